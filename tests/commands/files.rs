//! No command costs the user a file.

use crate::common::Folder;
use std::os::unix::fs::symlink;

const CLAIM: &str = "var x in [0, 1]\nprove p: x * x <= 2\n";

#[test]
fn no_report_replaces_an_input_or_a_foreign_file() {
    let files = [
        ("a.tm", CLAIM),
        ("b.tm", CLAIM),
        ("empty.tm", ""),
        ("pom.xml", "<?xml version=\"1.0\"?>\n<project/>\n"),
        ("logo.svg", "<svg width=\"1\">\n<circle/></svg>\n"),
        ("pages/tm2pvs-prove.1", "my own page"),
    ];
    let folder = Folder::with(&files);
    symlink("a.tm", folder.path("link.svg")).unwrap();
    let before = folder.list("");
    let lines = [
        "--junit a.tm b.tm",
        "prove --junit a.tm b.tm",
        "export --junit a.tm b.tm -o out",
        "--junit empty.tm .",
        "--junit pom.xml a.tm",
        "--junit a.pvs a.tm",
        "--junit new.svg --plot new.svg a.tm",
        "--plot logo.svg a.tm",
        "--plot link.svg a.tm",
        "prove --watch --plot logo.svg a.tm",
        "man --out-dir pages",
    ];
    for line in lines {
        let words: Vec<&str> = line.split(' ').collect();
        folder.tm2pvs(&words).exits(2).says("--force");
    }
    assert_eq!(folder.list(""), before);
    assert_eq!(folder.list("pages").len(), 1);
    for (name, text) in files {
        assert_eq!(folder.read(name), text);
    }
}

#[test]
fn a_report_replaces_its_own_kind_and_under_force_any() {
    let lines = [
        ("a.tm --junit report", "report"),
        ("a.tm --plot a.svg", "a.svg"),
        ("man --out-dir .", "tm2pvs-lib.1"),
    ];
    for (line, file) in lines {
        let folder = Folder::with(&[("a.tm", CLAIM), (file, "mine")]);
        let words: Vec<&str> = line.split(' ').collect();
        folder.tm2pvs(&[&words[..], &["--force"]].concat()).exits(0);
        let written = folder.read(file);
        for old in [format!("{written}\n"), String::new()] {
            folder.write(file, &old);
            folder.tm2pvs(&words).exits(0);
            assert_eq!(folder.read(file), written);
        }
    }
    let folder = Folder::with(&[("a.tm", CLAIM)]);
    let piped = folder.tm2pvs(&["a.tm", "--junit", "/dev/stdout"]);
    piped.exits(0).says("<testcase ");
}

#[test]
fn every_proof_file_that_is_moved_aside_is_kept() {
    let folder = Folder::with(&[]);
    for (bound, proofs) in [
        ("3", "first"),
        ("4", "second"),
        ("5", "first"),
        ("6", "third"),
    ] {
        folder.write("a.tm", &CLAIM.replace('2', bound));
        folder.write("a.prf", proofs);
        folder.tm2pvs(&["a.tm"]).exits(0);
    }
    let kept = ["a.prf.old", "a.prf.old.2", "a.prf.old.3"];
    assert_eq!(folder.list(""), [&kept[..], &["a.pvs", "a.tm"]].concat());
    assert_eq!(kept.map(|n| folder.read(n)), ["first", "second", "third"]);

    for proofs in ["first", "second"] {
        folder.write("taylor_models/ck_poly.prf", proofs);
        folder.tm2pvs(&["lib", "."]).exits(0);
    }
    assert_eq!(folder.read("taylor_models/ck_poly.prf.old"), "first");
    assert_eq!(folder.read("taylor_models/ck_poly.prf.old.2"), "second");
}

#[test]
fn names_that_differ_only_in_case_are_reported() {
    let files = ["x/Gain.tm", "y/gain.tm", "y/other.tm", "z/Top.tm"];
    let folder = Folder::with(&files.map(|name| (name, CLAIM)));
    let together = folder.tm2pvs(&["x", "y", "-o", "out"]).exits(2);
    let together = together.says("differ only in case");
    together.says("x/Gain.tm").says("y/gain.tm");
    assert_eq!(folder.list("out"), ["other.pvs"]);
    folder.tm2pvs(&["x", "y"]).exits(0);
    folder.tm2pvs(&["x", "-o", "out"]).exits(0);
    let later = folder.tm2pvs(&["y", "-o", "out"]).exits(0);
    later.says("out/gain.pvs and out/Gain.pvs differ only in case");
    folder.tm2pvs(&["x", "y", "-o", "out", "--force"]).exits(0);
    let export = folder.tm2pvs(&["export", "z", "-o", "library"]);
    export.exits(2).says("rename this file");
}
