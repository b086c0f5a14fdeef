//! The PVS names that users' own theories and proofs may cite.

use crate::common::Folder;
use crate::stored::{SECOND, stored};
use std::collections::HashSet;
use tm2pvs::prover::library;

/// The first word of each line that is indented no further than a declaration.
fn declared(text: &str, indent: usize) -> HashSet<&str> {
    let lines = text.lines().map(|line| (line.len(), line.trim_start()));
    let outer = lines.filter(|(length, code)| length - code.len() <= indent);
    let is_in_name = |c: char| c.is_alphanumeric() || "_?".contains(c);
    let words = outer.filter_map(|(_, code)| code.split(|c| !is_in_name(c)).next());
    words.collect()
}

#[test]
fn each_theory_of_the_library_keeps_its_names() {
    let list = stored("second/library.txt").replace("\n  ", " ");
    assert!(list.lines().count() > 100);
    for (theory, names) in list.lines().map(|line| line.split_once(':').unwrap()) {
        let file = format!("{theory}.pvs");
        let found = library::FILES.iter().find(|(name, _)| *name == file);
        let today = declared(found.unwrap_or_else(|| panic!("{file} is gone")).1, 4);
        let mut lost: Vec<&str> = names.split_whitespace().collect();
        lost.retain(|name| !today.contains(name));
        assert_eq!(lost, [""; 0], "in {file}");
    }
}

/// The parameters of a proof command without their defaults, with `&key` and its kin among them.
fn parameters(command: &str) -> Vec<&'static str> {
    let opening = format!("(defstep {command} (");
    let found = (library::FILES.iter()).find_map(|(_, text)| text.split_once(&opening));
    let rest = found.unwrap_or_else(|| panic!("{command} is gone")).1;
    let (mut names, mut depth) = (Vec::new(), 1);
    for word in rest.split_whitespace() {
        if depth == 1 {
            names.push(word.trim_matches(['(', ')']));
        }
        depth = depth + word.matches('(').count() - word.matches(')').count();
        if depth == 0 {
            break;
        }
    }
    names
}

#[test]
fn each_proof_command_keeps_its_parameters() {
    let list = stored("second/commands.txt");
    assert!(list.lines().count() > 10);
    for line in list.lines() {
        let mut words = line.split(' ');
        let command = words.next().unwrap();
        let (old, mut new): (Vec<&str>, _) = (words.collect(), parameters(command));
        let positional = |names: &[&str]| names.iter().take_while(|n| !n.starts_with('&')).count();
        assert_eq!(positional(&new), positional(&old), "{command}");
        new.retain(|name| old.contains(name));
        assert_eq!(new, old, "{command}");
    }
}

#[test]
fn a_stored_source_gives_a_theory_with_the_same_names() {
    for name in SECOND {
        let [source, theory] = ["tm", "pvs"].map(|end| format!("{name}.{end}"));
        let old = stored(&format!("second/{theory}"));
        let text = stored(&format!("second/{source}"));
        // That the old theory is replaced shows that it is known as unedited.
        let folder = Folder::with(&[(&source, &text), (&theory, &old)]);
        folder.tm2pvs(&[&source]).exits(0);
        let new = folder.read(&theory);
        let today = declared(&new, 2);
        let mut lost = Vec::from_iter(declared(&old, 2));
        assert!(lost.len() > 6, "{lost:?}");
        // The lemmas that hold certificates depend on the method.
        lost.retain(|n| !today.contains(n) && !n.ends_with("_check") && !n.ends_with("_defined"));
        assert_eq!(lost, [""; 0], "in {theory}");
    }
}
