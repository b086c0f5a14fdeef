//! Files that import each other, without PVS.

use crate::common::Folder;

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
