//! The proof command `(taylor-model)`, hand-written theories and stored ones, under real PVS.

use crate::common::{Folder, options, path_with, pvs, pvs_with};
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use tm2pvs::prover::Options;

const NEAR: &str =
    "FORALL (t: real): 0 <= t AND t <= 1/2 IMPLIES abs(1 / (1 + t) - 1 + t - t^2) <= ";

/// A theory with a lemma for each name, bound and proof.
fn theory(name: &str, import: &str, lemmas: &[(&str, &str, &str)]) -> String {
    let lemma = |(name, bound, proof): &(&str, &str, &str)| {
        format!("  {name}: LEMMA {NEAR}{bound}\n%|- {name}: PROOF {proof} QED\n")
    };
    let lemmas: String = lemmas.iter().map(lemma).collect();
    format!("{name}: THEORY\nBEGIN\n  IMPORTING taylor_models@{import}\n{lemmas}END {name}\n")
}

#[test]
#[ignore = "needs PVS"]
fn the_strategy_proves_what_is_true_and_no_liar_can_fool_it() {
    let folder = Folder::with(&[("tutorial.tm", include_str!("../../examples/tutorial.tm"))]);
    folder.tm2pvs(&["tutorial.tm"]).exits(0);
    let shown = theory(
        "shown",
        "strategies",
        &[
            ("holds", "0.0834", "(taylor-model :print? t)"),
            ("fails", "0.0833", "(taylor-model)"),
        ],
    );
    let (summary, log) = pvs(&[
        ("by_strategy", include_str!("../pvs/by_strategy.pvs")),
        ("tutorial", &folder.read("tutorial.pvs")),
        (
            "tutorial_use",
            include_str!("../../examples/tutorial_use.pvs"),
        ),
        ("shown", &shown),
        ("format1", include_str!("../stored/format1.pvs")),
    ]);
    println!("{}, of which one is false", summary.totals);
    assert_eq!(summary.missed(), ["shown.fails"]);
    assert!(
        log.contains("taylor-model: refuted") && log.contains("t!1 = "),
        "{log}"
    );
    let step = log
        .lines()
        .find(|line| line.starts_with("(taylor-model :certificate"));

    // This tm2pvs vouches for everything: first with the true certificate, then with a smuggled
    // formula. The printed step does not ask it.
    let certificate = step.unwrap().split('"').nth(1).unwrap();
    let liar = format!(
        "#!/bin/sh\necho certificate\n\
         if grep -q 833; then echo '{certificate}'; else echo '{certificate}) OR (TRUE'; fi\n"
    );
    folder.write("bin/tm2pvs", &liar);
    fs::set_permissions(folder.path("bin/tm2pvs"), Permissions::from_mode(0o755)).unwrap();
    let lied = theory(
        "lied",
        "check_algebraic",
        &[
            ("replayed", "0.0834", step.unwrap()),
            ("vouched", "0.0833", "(taylor-model)"),
            ("smuggled", "0.08", "(taylor-model)"),
        ],
    );
    let environment = vec![("PATH".into(), path_with(&folder.path("bin")))];
    let (summary, log) = pvs_with(
        Options {
            environment,
            ..options()
        },
        &[("lied", &lied)],
    );
    assert_eq!(summary.missed(), ["lied.vouched", "lied.smuggled"]);
    assert!(log.contains("that is not a certificate"), "{log}");
}

/// Each lemma's name, formula and proof, which prints its certificate.
const PRINTED: [(&str, &str, &str); 3] = [
    (
        "related",
        "FORALL (x, y: real): x^2 < y AND y < 2 IMPLIES x < 1.5",
        "(taylor-model :print? t)",
    ),
    (
        "root",
        "EXISTS (x: posreal): x^2 = 2",
        "(taylor-model :print? t)",
    ),
    (
        "range",
        "ln(pi) < 1.15",
        r###"(then (taylor-bound "ln(pi)" :print? t) (expand "##") (expand "[||]") (ground))"###,
    ),
];

fn lemmas(name: &str, lemmas: &[(&str, &str, &str)]) -> String {
    let lemma = |(name, formula, proof): &(&str, &str, &str)| {
        format!("  {name}: LEMMA {formula}\n%|- {name}: PROOF {proof} QED\n")
    };
    let lemmas: String = lemmas.iter().map(lemma).collect();
    format!("{name}: THEORY\nBEGIN\n  IMPORTING taylor_models@strategies\n{lemmas}END {name}\n")
}

#[test]
#[ignore = "needs PVS"]
fn the_rules_prove_what_is_true_and_their_certificates_replay() {
    let source = include_str!("../pvs/by_rules.pvs");
    let (summary, log) = pvs(&[
        ("by_rules", source),
        ("printed", &lemmas("printed", &PRINTED)),
    ]);
    println!("{}", summary.totals);
    let false_goals: Vec<String> = (source.lines())
        .filter_map(|line| line.strip_prefix("  false_")?.split_once(':'))
        .map(|(name, _)| format!("by_rules.false_{name}"))
        .collect();
    assert_eq!(summary.missed(), false_goals);
    assert!(log.contains("cannot be read: opaque?(x!1)"), "{log}");

    let is_step = |line: &&str| line.starts_with("(taylor-") && line.contains(":certificate");
    let steps: Vec<&str> = log.lines().filter(is_step).collect();
    let [related, root, range] = PRINTED;
    let [by_related, by_root, by_range] = steps[..] else {
        panic!("{steps:?}");
    };
    let ranged = format!(r###"(then {by_range} (expand "##") (expand "[||]") (ground))"###);
    let false_claim = related.1.replace("1.5", "1.4");

    // This tm2pvs answers everything with the true certificate and a smuggled formula.
    let folder = Folder::with(&[]);
    let certificate = by_related.split('"').nth(1).unwrap();
    let liar = format!("#!/bin/sh\necho certificate\necho '{certificate}))OR((TRUE'\n");
    folder.write("bin/tm2pvs", &liar);
    fs::set_permissions(folder.path("bin/tm2pvs"), Permissions::from_mode(0o755)).unwrap();
    let replayed = lemmas(
        "replayed",
        &[
            (related.0, related.1, by_related),
            (root.0, root.1, by_root),
            (range.0, range.1, &ranged),
            ("borrowed", &false_claim, by_related),
            ("smuggled", &false_claim, "(taylor-model)"),
        ],
    );
    let environment = vec![("PATH".into(), path_with(&folder.path("bin")))];
    let (summary, log) = pvs_with(
        Options {
            environment,
            ..options()
        },
        &[("replayed", &replayed)],
    );
    assert_eq!(summary.missed(), ["replayed.borrowed", "replayed.smuggled"]);
    assert!(log.contains("does not accept the certificate"), "{log}");
    assert!(log.contains("that is not a certificate"), "{log}");
}

#[test]
#[ignore = "needs PVS"]
fn goals_are_read_as_people_write_them() {
    let (summary, _) = pvs(&[
        ("as_written", include_str!("../pvs/as_written.pvs")),
        (
            "strategy_stored",
            include_str!("../pvs/strategy_stored.pvs"),
        ),
    ]);
    println!("{}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
}

fn messages(log: &str) -> Vec<&str> {
    let said = log
        .lines()
        .filter_map(|line| line.split_once("taylor-model: "));
    said.map(|(_, message)| message).collect()
}

#[test]
#[ignore = "needs PVS"]
fn a_true_goal_is_not_called_false_and_what_was_not_read_is_named() {
    let source = include_str!("../pvs/not_refuted.pvs");
    let on_box = "on_box: THEORY\nBEGIN\n  IMPORTING taylor_models@check_algebraic\n  \
        open_end: LEMMA FORALL (x: real): 0 < x AND x <= 1 IMPLIES x * x > 0\n  \
        whole: LEMMA FORALL (i: int): 0 <= i AND i <= 1 IMPLIES i * i >= i\n\
        %|- *: PROOF (taylor-model) QED\nEND on_box\n";
    let (summary, log) = pvs(&[("not_refuted", source), ("on_box", on_box)]);
    let named: Vec<&str> = (source.lines())
        .filter_map(|line| line.strip_prefix("  % names "))
        .chain(["bound that it gives: 0 < x!1", "within its bounds: i!1"])
        .collect();
    assert_eq!(summary.missed().len(), named.len(), "{log}");
    let messages = messages(&log);
    for words in named {
        let is_named = messages.iter().any(|message| message.contains(words));
        assert!(is_named, "no `{words}` in {messages:#?}");
    }
    for word in ["refuted", "false", "counterexample", "seems", "--effort"] {
        let untrue = messages.iter().find(|message| message.contains(word));
        assert_eq!(untrue, None);
    }
}

#[test]
#[ignore = "needs PVS"]
fn a_goal_that_is_read_in_full_is_refuted_at_values_of_its_types() {
    let goals = [
        (
            "whole",
            "FORALL (n: posnat): n < 3 IMPLIES n^2 < 2",
            "n!1 = 2",
        ),
        (
            "field",
            "FORALL (r: [# a: {x: real | x = 7} #]): r`a^2 < 2",
            "r!1`a = 7",
        ),
        ("signed", "FORALL (s: Sign): s^3 > 0", "s!1 = -1"),
    ];
    let theory = lemmas(
        "wrong",
        &goals.map(|(name, goal, _)| (name, goal, "(taylor-model :explain? t)")),
    );
    let (_, log) = pvs(&[("wrong", &theory)]);
    for (_, _, point) in goals {
        let refutes = |message: &&str| message.starts_with("refuted") && message.contains(point);
        assert!(messages(&log).iter().any(refutes), "no `{point}` in {log}");
    }
    let start = log.find("% var0_ is n!1").unwrap();
    let end = start + log[start..].find("prove goal:").unwrap();
    let left = [&log[start..end], log[end..].lines().next().unwrap()].concat();
    let folder = Folder::with(&[("left.tm", &left)]);
    assert_eq!(
        folder.tm2pvs(&["left.tm", "--json"]).statuses(),
        ["refuted"]
    );
}

#[test]
#[ignore = "needs PVS"]
fn the_conflict_test_of_the_guide_is_proved_by_the_strategy_alone() {
    let example = include_str!("../../examples/air_traffic.pvs");
    let scripts = Vec::from_iter(example.lines().filter(|line| line.starts_with("%|-")));
    assert_eq!(scripts, ["%|- *: PROOF (taylor-model) QED"]);
    let (summary, _) = pvs(&[("air_traffic", example)]);
    println!("{}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
    let formulas = &summary.theory("air_traffic").unwrap().formulas;
    assert!(formulas.len() > example.matches(": THEOREM").count());
}
