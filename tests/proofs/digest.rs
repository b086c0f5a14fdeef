//! Keeps a machine without PVS from passing PVS text that was never proved.

use crate::common::{Folder, root};
use std::collections::HashSet;
use std::path::Path;
use std::{env, fs};
use tm2pvs::prover::{digest, library};
use walkdir::WalkDir;

const RECORD: &str = "tests/proved.digest";
/// Sources with every construct that the printer has. The real proofs include them.
const CONSTRUCTS: &str = "tests/pvs";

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

/// The theories that the sources in a folder give today, and those written by hand beside them.
fn theories(sources: &str) -> Vec<(String, String)> {
    let folder = Folder::with(&[]);
    for (name, text) in files(&root().join(sources), &[".tm", ".pvs"]) {
        if !tm2pvs::emit::is_pristine(&text) {
            folder.write(&name, &text);
        }
    }
    let done = folder.tm2pvs(&["."]);
    assert!(matches!(done.code, Some(0 | 1)), "{done:?}");
    files(&folder.path(""), &[".pvs"])
}

fn parts() -> [(&'static str, Vec<(String, String)>); 4] {
    [
        ("pvs-lib", library()),
        ("templates", files(&root().join("templates"), &[""])),
        ("examples", theories("examples")),
        ("constructs", theories(CONSTRUCTS)),
    ]
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '?')
}

/// The constructors of a datatype or an enumeration of the library.
fn constructors(file: &str, datatype: &str) -> Vec<&'static str> {
    let text = library::FILES.iter().find(|(name, _)| *name == file);
    let rest = text
        .unwrap()
        .1
        .split_once(&format!(" {datatype}: "))
        .unwrap()
        .1;
    let found: Vec<&str> = match rest.strip_prefix("TYPE") {
        Some(rest) => words(rest.split_once('}').unwrap().0).collect(),
        None => (words(rest.split_once("END").unwrap().0))
            .filter_map(|word| word.strip_suffix('?'))
            .collect(),
    };
    found.into_iter().filter(|word| !word.is_empty()).collect()
}

/// A new constructor, function or proof command needs a use in those files, or the digest would
/// not see its text change.
#[test]
fn the_digest_covers_every_construct() {
    let emitted = theories(CONSTRUCTS).into_iter().map(|(_, text)| text);
    let emitted = emitted.filter(|text| tm2pvs::emit::is_pristine(text));
    let emitted = emitted.collect::<Vec<_>>().join("\n");
    assert!(!emitted.contains("so it is not stated"));

    let checker = [
        "ck_function",
        "ck_extent",
        "ck_index",
        "ck_expr",
        "ck_relation",
        "ck_claim",
        "ck_box",
        "ck_certificate",
    ];
    let rules = ["rl_op1", "rl_op2", "rl_op3", "rl_term", "rl_digits"];
    let all = [("ck_syntax.pvs", &checker[..]), ("rl_syntax.pvs", &rules)].map(|(file, types)| {
        let of_each = types.iter().map(|datatype| constructors(file, datatype));
        of_each
            .inspect(|found| assert!(found.len() > 1))
            .collect::<Vec<_>>()
            .concat()
    });
    let inside_derivations = ["rl_opaque", "rl_tail"];
    let used: HashSet<&str> = words(&emitted).chain(inside_derivations).collect();
    let mut missing: Vec<&str> = all.concat();
    missing.retain(|name| !used.contains(name));

    let phrases = "check_algebraic( check_exponential( check_elementary( check_rules( check_exists( \
        (tm-claim (tm-tcc (tm-containment (tm-rules-claim (tm-rules-exists (tm-rules-tcc :expand \
        FORALL EXISTS IMPLIES IFF ELSIF NOT Integrable? Tan? ^^ ^(- 10^ /2^ mesh_bisect by_halves by_face";
    missing.extend(
        phrases
            .split(' ')
            .filter(|phrase| !emitted.contains(phrase)),
    );
    assert_eq!(missing, [""; 0]);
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
    let mut words = words(line.split('%').next().unwrap());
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
