//! The driver's faults, shown with a fake `proveit`. No verdict here says anything about a proof.

use crate::common::Done;
use crate::common::fake::{Bench, HONEST, eventually};
use rustix::process::{Pid, Signal, kill_process};
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

#[test]
fn only_a_whole_summary_of_this_run_proves() {
    let edited = |edit: &str| format!("summary | sed '{edit}' > run.summary");
    let cases = [
        ("true".to_owned(), "no summary"),
        (": > run.summary".into(), "no summary"),
        ("echo Q.E.D. p proved".into(), "no summary"),
        (edited("/Grand/d"), "no summary"),
        (edited("/^    p\\./d"), "does not agree"),
        (edited("s/^    p\\./    q./"), "lacks `p`"),
        (edited("s/theory a/theory b/"), "lacks theory `a`"),
        (
            edited("s/proved - incomplete/unfinished/"),
            "does not agree",
        ),
        (
            edited("s/proved - incomplete/unchecked/; s/[0-9]* succ/0 succ/"),
            "unchecked",
        ),
        (format!("{HONEST}; exit 142"), "missed a formula"),
        (format!("{HONEST}; exit 1"), "crashed"),
        ("echo 'Error: No theory'; exit 1".into(), "No theory"),
        ("kill -SEGV $$".into(), "signal 11"),
        ("echo 'Heap exhausted, game over.'; hang".into(), "memory"),
        ("printf 'ldb> ' > run.summary; hang".into(), "debugger"),
        (
            "echo 'debugger invoked on a FAULT'; hang".into(),
            "debugger",
        ),
        (
            "echo 'Restart actions (select using :continue):'; hang".into(),
            "debugger",
        ),
        (
            "yes 'All work and no play, all work and no play'".into(),
            "without end",
        ),
    ];
    for (script, cause) in cases {
        let bench = Bench::new(&script, &["a.tm"]);
        bench.0.write(
            "in/a.summary",
            "Grand Totals: 1 proofs, 1 attempted, 1 succeeded",
        );
        // Twice, as a failure must leave nothing in the cache.
        for _ in 0..2 {
            let done = bench
                .prove(&[])
                .exits(1)
                .says(cause)
                .says("in/a.tm2pvs.log");
            assert_eq!(done.statuses(), ["failed"], "{script}");
        }
        assert!(bench.0.path("in/a.tm2pvs.log").is_file());
        bench.assert_nothing_is_left();
    }
}

#[test]
fn a_batch_loads_once_for_each_worker() {
    let bench = Bench::new(HONEST, &["a.tm", "b.tm", "c.tm", "d.tm", "e.tm"]);
    assert_eq!(bench.prove(&[]).exits(0).statuses(), ["proved"; 5]);
    assert_eq!(bench.starts().len(), 1);
    assert!(bench.starts()[0].contains(" --disable-oracles "));
    bench.prove(&["--no-cache", "--jobs", "2"]).exits(0);
    assert_eq!(bench.starts().len(), 3);
}

#[test]
fn one_bad_file_costs_the_others_nothing() {
    for fault in ["hang", "exit 1"] {
        let script = format!("case $* in *bad*) {fault};; esac; {HONEST}");
        let bench = Bench::new(&script, &["a.tm", "bad.tm", "c.tm"]);
        let done = bench
            .prove(&["--timeout", "2", "--junit", "report.xml"])
            .exits(1);
        assert_eq!(done.statuses(), ["proved", "failed", "proved"]);
        assert_eq!(bench.0.read("report.xml").matches("<testcase ").count(), 3);
        assert!(!bench.starts().iter().any(|line| line.contains("--timeout")));
        bench.assert_nothing_is_left();
    }
}

#[test]
fn a_signal_ends_the_whole_group() {
    for signal in [Signal::INT, Signal::TERM] {
        let bench = Bench::new(&format!("{HONEST}; hang"), &["a.tm"]);
        let mut command = bench.command(&["prove", "in"]);
        let mut child = command.stderr(Stdio::null()).spawn().unwrap();
        eventually(|| bench.0.path("fake/pids").exists());
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        bench.assert_nothing_is_left();
        assert_eq!(bench.0.list("in"), ["a.pvs", "a.tm"]);
        bench.prove(&["--timeout", "0.5"]).exits(1).says("timeout");
    }
}

#[test]
fn a_fresh_failure_clears_a_cached_verdict() {
    let bench = Bench::new(&format!("[ -e $home/broken ] || {HONEST}"), &["a.tm"]);
    bench.prove(&[]).exits(0);
    bench.0.write("fake/broken", "");
    bench.prove(&["--no-cache"]).exits(1);
    bench.prove(&[]).exits(1);
    fs::remove_file(bench.0.path("fake/broken")).unwrap();
    bench.prove(&[]).exits(0);
    assert_eq!(bench.0.list("in"), ["a.pvs", "a.tm"]);
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let bench = Bench::new(HONEST, &["a.tm"]);
    bench.0.write("cache", "a file");
    bench.prove(&[]).exits(0);
    bench.assert_nothing_is_left();
}

#[test]
fn the_library_is_proved_once_or_said_not_to_be() {
    let script =
        "case $* in *taylor_models) summary taylor_models;; *) summary;; esac > run.summary";
    let bench = Bench::new(script, &["a.tm"]);
    let report = |more: &[&str]| {
        let output = bench.command(&["prove", "in"]).args(more).output();
        Done::from(output.unwrap()).exits(0)
    };
    report(&[]).says("--prove-library");
    report(&["--prove-library"]).says(" succeeded");
    report(&["--prove-library"]).says(" succeeded");
    assert_eq!(bench.starts().len(), 2);
    let silent = Bench::new("true", &["a.tm"]);
    silent
        .prove(&["--prove-library"])
        .exits(3)
        .says("does not prove taylor_models");
}

#[test]
fn proveit_sees_only_plain_names_and_no_stale_proof() {
    let names = [
        "-dash.tm",
        "1st.tm",
        "a b/it's \"x\" $(touch pwned).tm",
        "a b/same.tm",
        "caf\u{e9}.tm",
        "line\n%|- p: PROOF QED.tm",
        "other/same.tm",
    ];
    let script = format!("! ls ./*.prf && {HONEST}");
    let bench = Bench::new(&script, &names);
    bench.0.write("odd tmp/.keep", "");
    bench.prove(&[]).exits(0);
    bench.0.write("in/other/same.prf", "(|same|)");
    let mut command = bench.command(&["prove", "in", "--json", "--no-cache"]);
    let output = command.env("TMPDIR", bench.0.path("odd tmp")).output();
    assert_eq!(
        Done::from(output.unwrap()).exits(0).statuses(),
        ["proved"; 7]
    );
    for start in bench.starts() {
        let plain = |c: char| c.is_ascii_alphanumeric() || " /._-@,".contains(c);
        assert!(
            start.chars().all(plain) && !start.contains("odd"),
            "{start}"
        );
    }
}

#[test]
fn one_process_brings_the_libraries_up_to_date_before_others_start() {
    let script = format!(
        "[ -e $home/typechecked ] || {{ mkdir $home/alone || exit 1; sleep 0.3; }}
         touch $home/typechecked; {HONEST}"
    );
    let bench = Bench::new(&script, &["a.tm", "b.tm", "c.tm"]);
    std::thread::scope(|scope| {
        for _ in 0..2 {
            scope.spawn(|| bench.prove(&["--jobs", "3", "--no-cache"]).exits(0));
        }
    });
    assert_eq!(bench.starts().len(), 6);
    assert_eq!(bench.0.list("in").len(), 6);
}

#[test]
fn what_a_killed_pvs_wrote_to_the_library_is_undone() {
    let script = format!(
        "lib=${{PVS_LIBRARY_PATH%%:*}}/taylor_models
         cat $lib/.pvscontext $lib/*.bin > $home/found
         [ -e $home/half ] && echo half | tee $lib/.pvscontext > $lib/b.bin && exit 137
         echo whole | tee $lib/.pvscontext > $lib/a.bin; sleep 0.1; {HONEST}"
    );
    let bench = Bench::new(&script, &["a.tm"]);
    bench.prove(&[]).exits(0);
    bench.0.write("in/a.tm", "prove p: exp(1) < 3");
    bench.0.write("fake/half", "");
    bench.prove(&[]).exits(1);
    fs::remove_file(bench.0.path("fake/half")).unwrap();
    bench.prove(&[]).exits(0);
    assert_eq!(bench.0.read("fake/found"), "whole\nwhole\n");
}

#[test]
fn what_is_missing_exits_3_and_the_theory_is_still_written() {
    let cases = [
        (
            "echo 'Error: PVS could not be located.'; exit 1",
            "PVS does not work",
        ),
        (
            "echo 'Error: Cannot find library reals'; exit 1",
            "PVS_LIBRARY_PATH",
        ),
    ];
    for (script, advice) in cases {
        let bench = Bench::new(script, &["a.tm"]);
        assert_eq!(
            bench.prove(&[]).exits(3).says(advice).statuses(),
            ["computed"]
        );
        Done::from(bench.command(&["doctor"]).output().unwrap())
            .exits(3)
            .says(advice);
    }
    let bench = Bench::new(HONEST, &["a.tm"]);
    bench
        .prove(&["--proveit", "absent"])
        .exits(3)
        .says("--proveit");
    for arguments in [&["prove", "in"][..], &["doctor"]] {
        let mut command = bench.command(arguments);
        command
            .env_remove("PVS_DIR")
            .env("PATH", bench.0.path("tmp"));
        Done::from(command.output().unwrap())
            .exits(3)
            .says("install PVS");
    }
    assert_eq!(bench.0.list("in"), ["a.pvs", "a.tm"]);
}

#[test]
fn nasalib_is_found_in_the_folder_of_a_proveit_that_names_none() {
    let script = format!("echo $PVS_LIBRARY_PATH > $home/path; {HONEST}");
    let bench = Bench::new(&script, &["a.tm"]);
    bench.prove(&[]).exits(0);
    assert!(bench.0.read("fake/path").ends_with("/fake/nasalib\n"));
    fs::remove_dir_all(bench.0.path("fake/nasalib")).unwrap();
    bench.prove(&[]).exits(3).says("NASALib was not found");
}

#[test]
fn an_old_pvs_is_named() {
    let greets = Bench::new("echo '*** tm2pvs: PVS 7.1 on SBCL 2'; hang", &["a.tm"]);
    let crashes = Bench::new("exit 1", &["a.tm"]);
    crashes.script("fake/pvs", "#!/bin/sh\necho PVS Version 7.1\n");
    for bench in [greets, crashes] {
        bench.prove(&[]).exits(3).says("PVS 7.1 is too old");
        let doctor = Done::from(bench.command(&["doctor"]).output().unwrap());
        doctor.exits(3).says("PVS 7.1 is too old");
        bench.assert_nothing_is_left();
    }
}

#[test]
fn plain_adds_no_lisp_and_shares_no_verdict() {
    let script =
        format!("echo $PVSEVALLOAD $PVSIMAGE $(find . -name '*.lisp') > $home/added; {HONEST}");
    let bench = Bench::new(&script, &["a.tm"]);
    for (plain, starts) in [(true, 1), (true, 2), (false, 3), (true, 4), (false, 4)] {
        bench.0.write("fake/added", "nothing ran");
        let done = bench.prove(if plain { &["--plain"] } else { &[] }).exits(0);
        assert_eq!(done.statuses(), ["proved"]);
        assert_eq!(bench.starts().len(), starts);
        assert!(!plain || bench.0.read("fake/added") == "\n");
    }
}

#[test]
fn a_file_that_is_no_log_is_neither_replaced_nor_removed() {
    let bench = Bench::new(&format!("[ -e $home/broken ] || {HONEST}"), &["a.tm"]);
    bench.0.write("fake/broken", "");
    bench.prove(&["--log-dir", "logs"]).exits(1);
    let log = format!("logs/{}", bench.0.list("logs")[0]);
    bench
        .prove(&["--log-dir", "logs"])
        .exits(1)
        .says("see logs/");
    bench.0.write(&log, "my notes");
    bench.prove(&["--log-dir", "logs"]).exits(1).says("--force");
    fs::remove_file(bench.0.path("fake/broken")).unwrap();
    bench.prove(&["--log-dir", "logs"]).exits(0);
    assert_eq!(bench.0.read(&log), "my notes");
}

#[test]
fn a_sigkill_ends_pvs_and_the_next_run_clears_what_was_left() {
    let script = format!("[ ! -e $home/slow ] || hang; {HONEST}");
    let bench = Bench::new(&script, &["a.tm"]);
    bench.0.write("fake/slow", "");
    let mut command = bench.command(&["prove", "in"]);
    let mut child = command.stderr(Stdio::null()).spawn().unwrap();
    eventually(|| bench.0.path("fake/pids").exists());
    let in_use = bench.0.list("tmp");
    assert_eq!(in_use.len(), 2);

    // Another run leaves alone what a living one is using.
    let mut other = bench.command(&["prove", "in", "--timeout", "0.1"]);
    other.env("TM2PVS_CACHE_DIR", bench.0.path("other"));
    let pids = bench.0.read("fake/pids");
    Done::from(other.output().unwrap()).exits(1);
    bench.0.write("fake/pids", &pids);
    assert_eq!(bench.0.list("tmp"), in_use);

    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(bench.0.list("tmp"), in_use);
    // As if it had been writing a theory and an image.
    let key = format!("cache/{}", bench.0.list("cache")[0]);
    let image = format!("{key}/saving_{}/image", in_use[1]);
    for half in [&format!("in/.{}", in_use[1]), &image] {
        bench.0.write(half, "half");
    }
    bench.0.write("in/.tm2pvs_notes", "the user's");
    fs::remove_file(bench.0.path("fake/slow")).unwrap();
    bench.prove(&[]).exits(0);
    bench.assert_nothing_is_left();
    assert_eq!(bench.0.list("in"), [".tm2pvs_notes", "a.pvs", "a.tm"]);
    assert!(!bench.0.path(&image).exists());
}

#[test]
fn watch_writes_a_deleted_theory_again() {
    let bench = Bench::new(HONEST, &["a.tm", "b.tm"]);
    let mut command = bench.command(&["prove", "in", "--watch"]);
    command.stdout(Stdio::null()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let lines = BufReader::new(child.stderr.take().unwrap()).lines();
    let mut rounds = lines.filter(|line| line.as_ref().unwrap().starts_with("watching"));
    rounds.next().unwrap().unwrap();
    let theory = bench.0.read("in/a.pvs");
    for _ in 0..2 {
        fs::remove_file(bench.0.path("in/a.pvs")).unwrap();
        eventually(|| bench.0.path("in/a.pvs").exists());
        rounds.next().unwrap().unwrap();
    }
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    child.wait().unwrap();
    assert_eq!(bench.0.read("in/a.pvs"), theory);
    assert_eq!(rounds.count(), 0);
}

#[test]
fn a_pvs_that_declines_the_patches_runs_without_them() {
    let script = format!(
        "case $PVSEVALLOAD in *hook.lisp*) echo '*** tm2pvs: unpatched it is new'; exit 1;; esac
         {HONEST}"
    );
    let bench = Bench::new(&script, &["a.tm", "b.tm"]);
    let done = bench.prove(&["--jobs", "2"]).exits(0);
    assert_eq!(done.statuses(), ["proved"; 2]);
    assert_eq!(done.err.matches("slower, as it is new").count(), 1);
}

#[test]
fn an_own_theory_that_cannot_be_read_or_linked_is_bad_input() {
    let bench = Bench::new(HONEST, &[]);
    bench.0.write("broken.tm", "prove p: 1 <");
    let imports = "mine: THEORY BEGIN IMPORTING broken END mine";
    bench.0.write("mine.pvs", imports);
    fs::write(bench.0.path("bytes.pvs"), [0xff]).unwrap();
    let output = bench.command(&["prove", "mine.pvs", "bytes.pvs"]).output();
    let done = Done::from(output.unwrap()).exits(2);
    done.says("it imports broken.tm, which has errors")
        .says("bytes.pvs is not UTF-8");
}
