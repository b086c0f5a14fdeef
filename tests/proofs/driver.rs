//! The driver against real PVS, with theories written to go wrong. They import next to nothing.

use crate::common;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use tm2pvs::emit::Theory;
use tm2pvs::prover::{Checked, Event, Options, Prover, Verdict};

fn theory(name: &str, body: &str, rests_on: &[&[&str]]) -> Theory {
    let names = |names: &&[&str]| names.iter().map(|&name| name.to_owned()).collect();
    Theory {
        name: name.to_owned(),
        text: format!("{name}: THEORY\nBEGIN\n{body}\nEND {name}\n"),
        rests_on: rests_on.iter().map(names).collect(),
    }
}

/// A true lemma, whose proof first evaluates some Lisp.
fn running(name: &str, lisp: &str) -> Theory {
    let body = format!("a: LEMMA 1 < 2\n%|- a: PROOF (if {lisp} (assert) (assert)) QED");
    theory(name, &body, &[&["a"]])
}

/// The results, and how many times PVS was started.
fn prove(prover: &Prover, theories: &[Theory]) -> (Vec<Checked>, usize) {
    let starts = AtomicUsize::new(0);
    let count = |event| {
        starts.fetch_add(matches!(event, Event::Loading(_)).into(), Ordering::Relaxed);
    };
    let checked = prover.prove(&theories.iter().collect::<Vec<_>>(), &count);
    (checked.unwrap(), starts.into_inner())
}

#[track_caller]
fn assert_verdicts(checked: &Checked, expected: &[&str]) {
    assert_eq!(checked.verdicts.len(), expected.len());
    for (verdict, &expected) in checked.verdicts.iter().zip(expected) {
        let agrees = match verdict {
            Verdict::Proved => expected == "proved",
            Verdict::Skipped => expected == "skipped",
            Verdict::Failed(cause) => expected != "proved" && cause.contains(expected),
        };
        let log = common::last_lines(checked.log.as_deref().unwrap_or(""));
        assert!(agrees, "{verdict:?} is not {expected}\n{log}");
    }
}

#[test]
#[ignore = "needs PVS"]
fn what_pvs_calls_proved_is_not_enough() {
    let cites = "good: LEMMA 1 = 1
%|- good: PROOF (assert) QED
wrong: LEMMA 1 = 2
%|- wrong: PROOF (assert) QED
cites: LEMMA 3 = 4
%|- cites: PROOF (then (lemma \"wrong\") (assert)) QED
unscripted: LEMMA 2 = 2";
    let subsumed = "first: LEMMA FORALL (x: real): 1/x = 1/x
%|- first: PROOF (skeep) QED
second: LEMMA FORALL (x: real): 1/x = 1/x
%|- second: PROOF (skeep) QED";
    let rests_on: &[&[&str]] = &[
        &["good"],
        &["wrong"],
        &["cites", "wrong"],
        &["unscripted"],
        &["absent"],
        &[],
    ];
    let theories = [
        theory("same", cites, rests_on),
        theory("same", subsumed, &[&["first"], &["second"]]),
        running("same", "(sleep 0.3)"),
    ];
    let (checked, starts) = prove(&Prover::new(common::options()).unwrap(), &theories);
    let expected = [
        "proved",
        "left `wrong` unfinished",
        "rests on `wrong`",
        "untried",
        "lacks `absent`",
        "skipped",
    ];
    assert_verdicts(&checked[0], &expected);
    assert_verdicts(&checked[1], &["first_TCC1", "first_TCC1"]);
    assert_verdicts(&checked[2], &["proved"]);
    assert_eq!(starts, 1);
    // The summary's own times are a thousand times too small.
    assert!(checked[2].time >= Duration::from_millis(250));
}

#[test]
#[ignore = "needs PVS"]
fn a_failure_counts_against_just_those_that_rest_on_it() {
    let body = "a_check: LEMMA FORALL (x: real): x /= 0
%|- a_check: PROOF (skeep) QED
a: LEMMA FORALL (x: real): 1/x = 1/x
%|- a_TCC1: PROOF (then (lemma \"a_check\") (propax)) QED
%|- a: PROOF (skeep) QED
subsumed: LEMMA FORALL (x: real): 1/x = 1/x
%|- subsumed: PROOF (skeep) QED
f(x: real): real = 1/(x - 1)
g(x: real): real = f(x)
calls: LEMMA g(2) = g(2)
%|- calls: PROOF (assert) QED
cites: LEMMA 0 = 1
%|- cites: PROOF (then (lemma \"a_check\") (inst -1 0) (assert)) QED
apart: LEMMA FORALL (y: posreal): 1/(y + 1) = 1/(y + 1)
%|- apart*: PROOF (then (skeep) (assert)) QED
%|- apart: PROOF (skeep) QED";
    let rests_on: &[&[&str]] = &[&["a"], &["subsumed"], &["calls"], &["cites"], &["apart"]];
    let prover = Prover::new(common::options()).unwrap();
    let (checked, _) = prove(&prover, &[theory("chain", body, rests_on)]);
    let by_check = "it rests on `a_check`";
    let expected = [by_check, by_check, "on `f_TCC1`", by_check, "proved"];
    assert_verdicts(&checked[0], &expected);
}

#[test]
#[ignore = "needs PVS"]
fn a_bad_theory_costs_the_others_nothing() {
    let hog = "(set (gensym) (make-array 2000000000))";
    let cases = [
        (running("before", "1"), "proved"),
        (theory("ill_typed", "a: LEMMA 1 = TRUE", &[&["a"]]), "error"),
        (theory("ill_formed", "a: LEMMA LEMMA", &[&["a"]]), "error"),
        (running("hangs", "(loop (sleep 1))"), "timeout after 10 s"),
        (running("errs", "(error \"on purpose\")"), "on purpose"),
        (running("quits", "(bye 0)"), "no summary"),
        (
            running("dies", "(sb-unix:unix-kill (sb-unix:unix-getpid) 9)"),
            "signal 9",
        ),
        (running("debugs", "(break)"), "debugger"),
        (running("fills", hog), "heap exhausted"),
        (running("after", "1"), "proved"),
    ];
    let options = Options {
        timeout: Duration::from_secs(10),
        ..common::options()
    };
    let (theories, expected): (Vec<Theory>, Vec<&str>) = cases.into_iter().unzip();
    let (checked, _) = prove(&Prover::new(options).unwrap(), &theories);
    for (checked, expected) in checked.iter().zip(expected) {
        assert_verdicts(checked, &[expected]);
        assert_eq!(checked.log.is_some(), expected != "proved");
    }
}

#[test]
#[ignore = "needs PVS"]
fn a_resident_pvs_judges_each_new_text_and_is_replaced_when_it_dies() {
    let prover = Prover::new(Options {
        resident: true,
        ..common::options()
    })
    .unwrap();
    let claim = |claim: &str| {
        let body = format!("a: LEMMA {claim}\n%|- a: PROOF (assert) QED");
        theory("edited", &body, &[&["a"]])
    };
    let steps = [
        (claim("1 < 2"), "proved", 1),
        (claim("1 > 2"), "unfinished", 0),
        (claim("1 < 3"), "proved", 0),
        (claim("1 < TRUE"), "error", 0),
        (claim("1 < 4"), "proved", 1),
    ];
    for (theory, expected, expected_starts) in steps {
        let (checked, starts) = prove(&prover, &[theory]);
        assert_verdicts(&checked[0], &[expected]);
        assert_eq!(starts, expected_starts);
    }
}
