//! Files that import each other, without PVS.

use crate::common::Folder;
use crate::common::fake::{Bench, HONEST};
use rustix::process::{Pid, Signal, kill_process};
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

const SHARED: &str =
    "var r in [0, 1]\ndef f(u) = u^2\nprove below: f(r) <= r\nprove other: r < 2\n";
const USER: &str =
    "import \"sub/shared.tm\"\nvar x in [0, 2]\nprove half: f(x/2) <= x/2 using below(r = x/2)\n";

#[test]
fn a_theory_imports_the_theory_of_an_imported_file() {
    let folder = Folder::with(&[("sub/shared.tm", SHARED), ("user.tm", USER)]);
    let done = folder.tm2pvs(&["user.tm", "--json"]).exits(0);
    assert_eq!(done.statuses(), ["computed"; 3]);
    let theory = folder.read("user.pvs");
    assert!(
        theory.contains("shared.f(x / 2)") && theory.contains("\"shared.below\""),
        "{theory}"
    );
    assert!(folder.read("sub/shared.pvs").contains("below: LEMMA"));
    folder.tm2pvs(&["--check", "."]).exits(0);
}

#[test]
fn an_import_reads_as_people_paste_it() {
    for line in [
        "import “shared.tm”\r\n",
        "\u{feff}IMPORT './shared.tm' % here\n",
    ] {
        let user = format!("{line}prove p: f(r) <= 1\n");
        Folder::with(&[("shared.tm", SHARED), ("user.tm", &user)])
            .tm2pvs(&["user.tm"])
            .exits(0);
    }
}

#[test]
fn only_takes_what_a_statement_uses_and_writes_nothing() {
    let folder = Folder::with(&[("sub/shared.tm", SHARED), ("user.tm", USER)]);
    let done = folder.tm2pvs(&["user.tm", "--only", "half"]).exits(0);
    assert!(!done.says("below is true").out.contains("other"));
    assert_eq!(folder.list("."), ["sub", "user.tm"]);
}

#[test]
fn a_shard_reads_the_imports_of_its_files_and_leaves_them_to_their_own() {
    let folder = Folder::with(&[("sub/shared.tm", SHARED), ("user.tm", USER)]);
    let done = folder.tm2pvs(&[".", "--shard", "2/2"]).exits(0);
    assert!(!done.says("half is true").out.contains("below"));
    assert_eq!(folder.list("sub"), ["shared.tm"]);
}

#[test]
fn an_error_between_files_shows_both_places() {
    for (a, b, places) in [
        (
            "import \"b.tm\"",
            "\nimport \"a.tm\"",
            ["a.tm:1:8", "circle", "b.tm on line 2"],
        ),
        (
            "import \"b.tm\"\ndef c = 2",
            "\n\ndef c = 1",
            ["a.tm:2:5", "`c`", "b.tm on line 3"],
        ),
        (
            "\nimport \"none.tm\"",
            "",
            ["a.tm:2:8", "none.tm", "does not exist"],
        ),
    ] {
        let folder = Folder::with(&[("a.tm", a), ("b.tm", b)]);
        let done = folder.tm2pvs(&["a.tm"]).exits(2);
        assert!(
            places.iter().all(|text| done.err.contains(text)),
            "{}",
            done.err
        );
        assert!(!folder.path("a.pvs").exists());
    }
}

/// `in/user.tm` reaches `base.tm` through `shared.tm`. `fake/lemmas` gets those that PVS is given.
fn chain() -> Bench {
    let script =
        format!("sed -n 's/^  \\([a-z]*\\): LEMMA.*/\\1/p' *.pvs >> $home/lemmas; {HONEST}");
    let bench = Bench::new(&script, &[]);
    for (file, text) in [
        ("base.tm", "var r in [0, 1]\ndef c = 2\n"),
        ("shared.tm", "import \"base.tm\"\nprove small: c*r < 4\n"),
        (
            "user.tm",
            "import \"shared.tm\"\nvar x in [0, 2]\nprove cites: c*(x/2) < 5 using small(r = x/2)\nprove apart: x < 3\n",
        ),
    ] {
        bench.0.write(&format!("in/{file}"), text);
    }
    bench
}

/// The lemmas that PVS has been given since the last call.
fn given(bench: &Bench) -> Vec<String> {
    let mut lemmas = Vec::from_iter(bench.0.read("fake/lemmas").lines().map(String::from));
    bench.0.write("fake/lemmas", "");
    lemmas.sort();
    lemmas.dedup();
    lemmas
}

#[test]
fn watch_follows_the_imports_as_they_change() {
    let bench = chain();
    let mut command = bench.command(&["prove", "in/user.tm", "--watch"]);
    let (reader, writer) = std::io::pipe().unwrap();
    command.stdout(writer.try_clone().unwrap()).stderr(writer);
    let mut child = command.stdin(Stdio::null()).spawn().unwrap();
    drop(command);
    let mut lines = BufReader::new(reader).lines().map(Result::unwrap);
    let mut round = || {
        Vec::from_iter(
            lines
                .by_ref()
                .take_while(|line| !line.starts_with("watching")),
        )
        .join("\n")
    };
    round();
    assert_eq!(given(&bench), ["apart", "cites", "small"]);
    let moved = "import \"later.tm\"\nprove small: c*r < 4\n";
    for (file, text, said, is_proved) in [
        ("base.tm", "var r in [0, 1]\ndef c = 3\n", "3 proved", true),
        (
            "base.tm",
            "var r in [0, 1]\ndef c = 4.5\n",
            "it uses `small`",
            false,
        ),
        ("base.tm", "var r in [0, 1]\ndef c =\n", "base.tm:", false),
        ("shared.tm", moved, "does not exist", false),
        ("later.tm", "var r in [0, 1]\ndef c = 1\n", "3 proved", true),
        (
            "later.tm",
            "var r in [0, 1]\ndef c = 1.5\n",
            "3 proved",
            true,
        ),
    ] {
        // An editor's save, in one step.
        bench.0.write("draft", text);
        fs::rename(bench.0.path("draft"), bench.0.path(&format!("in/{file}"))).unwrap();
        let printed = round();
        assert!(printed.contains(said), "{text}\n{printed}");
        assert_eq!(
            given(&bench).contains(&"cites".into()),
            is_proved,
            "{text}\n{printed}"
        );
    }
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    child.wait().unwrap();
}

#[test]
fn an_edit_of_a_library_ends_every_verdict_of_a_project() {
    let bench = chain();
    bench.0.write("mine/.keep", "");
    let prove = || {
        let mut command = bench.command(&["prove", "in"]);
        command.env("PVS_LIBRARY_PATH", "mine:fake/nasalib");
        assert!(command.output().unwrap().status.success());
        given(&bench)
    };
    prove();
    for file in [
        "fake/nasalib/reals/sq.pvs",
        "fake/lib/prelude.pvs",
        "mine/reals/sq.pvs",
        "mine/tools/own.pvs",
    ] {
        assert_eq!(prove(), [""; 0]);
        bench.0.write(file, "% edited");
        assert_eq!(prove(), ["apart", "cites", "small"], "{file}");
    }
    // The cache's own copy of the library is put right before PVS reads it.
    let copies = Vec::from_iter(
        bench
            .0
            .list("cache")
            .into_iter()
            .map(|key| format!("cache/{key}/lib/taylor_models/ck_checker.pvs")),
    );
    let original = bench.0.read(&copies[0]);
    copies
        .iter()
        .for_each(|copy| bench.0.write(copy, "% edited"));
    bench.0.write("in/base.tm", "var r in [0, 1]\ndef c = 3\n");
    assert!(prove().contains(&"cites".into()));
    assert!(copies.iter().any(|copy| bench.0.read(copy) == original));
}
