//! Keeps a machine without PVS from passing PVS text that was never proved.

mod common;

use common::{Folder, root};
use std::path::Path;
use std::{env, fs};
use tm2pvs::prover::{digest, library};
use walkdir::WalkDir;

const RECORD: &str = "tests/proved.digest";

/// The path below `folder` and the text of each file with one of the endings, in a fixed order.
fn files(folder: &Path, endings: &[&str]) -> Vec<(String, String)> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter();
    let paths = entries.map(|entry| entry.unwrap().into_path());
    let name = |path: &Path| path.strip_prefix(folder).unwrap().display().to_string();
    paths
        .filter(|path| path.is_file() && endings.iter().any(|end| name(path).ends_with(end)))
        .map(|path| (name(&path), fs::read_to_string(path).unwrap()))
        .collect()
}

fn library() -> Vec<(String, String)> {
    let own = |&(name, text): &(&str, &str)| (name.to_owned(), text.to_owned());
    library::FILES.iter().map(own).collect()
}

/// The theories that the examples give today, and those written by hand beside them.
fn examples() -> Vec<(String, String)> {
    let folder = Folder::with(&[]);
    for (name, text) in files(&root().join("examples"), &[".tm", ".pvs"]) {
        if !tm2pvs::emit::is_pristine(&text) {
            folder.write(&name, &text);
        }
    }
    let done = folder.tm2pvs(&["."]);
    assert!(matches!(done.code, Some(0 | 1)), "{done:?}");
    files(&folder.path(""), &[".pvs"])
}

fn parts() -> [(&'static str, Vec<(String, String)>); 3] {
    [
        ("pvs-lib", library()),
        ("templates", files(&root().join("templates"), &[""])),
        ("examples", examples()),
    ]
}

#[test]
fn real_pvs_has_proved_this_text() {
    let mut current = String::new();
    for (part, files) in parts() {
        assert!(!files.is_empty(), "{part} is empty");
        let hash = digest(files.iter().flat_map(|(name, text)| [name, text]));
        current += &format!("{hash}  {part}\n");
    }
    if env::var_os("TM2PVS_RECORD_DIGEST").is_some() {
        fs::write(root().join(RECORD), &current).unwrap();
    }
    let recorded = fs::read_to_string(root().join(RECORD)).unwrap_or_default();
    assert!(
        recorded == current,
        "{RECORD} is stale: run ci/record-proofs where PVS is.\nrecorded:\n{recorded}now:\n{current}"
    );
}

fn assumes(line: &str) -> bool {
    let code = line.split('%').next().unwrap();
    let mut words = code.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '?');
    words.any(|word| word.eq_ignore_ascii_case("axiom") || word.eq_ignore_ascii_case("postulate"))
}

/// PVS calls a lemma that rests on an axiom `proved - complete`.
#[test]
fn nothing_is_assumed() {
    assert!(assumes("a: Axiom 1 = 2") && assumes("b:POSTULATE false"));
    assert!(!assumes("no_axiom: LEMMA true % not an AXIOM"));
    for (part, files) in parts() {
        let is_pvs = |name: &str| part == "templates" || name.ends_with(".pvs");
        for (name, text) in files.iter().filter(|(name, _)| is_pvs(name)) {
            let line = text.lines().find(|line| assumes(line));
            assert_eq!(line, None, "in {part}/{name}");
        }
    }
}

/// `proveit FOLDER` installs no ProofLite script.
#[test]
fn every_script_of_the_library_has_a_proof_file() {
    for (name, text) in library::FILES {
        if let Some(theory) = name.strip_suffix(".pvs").filter(|_| text.contains("\n%|-")) {
            let proofs = format!("{theory}.prf");
            let found = library::FILES.iter().any(|(name, _)| *name == proofs);
            assert!(found, "{proofs} is missing: run ci/record-proofs");
        }
    }
}
