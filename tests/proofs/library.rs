//! Plain `proveit`, without the driver, on the library and on the paper's example.
//!
//! The record has a line for each theory that real PVS has proved, with [its key](Sources::keys) at
//! that time. `ci/library` sets the variables that choose other theories and write the record.

use crate::common::{Folder, root};
use crate::reach::Sources;
use std::collections::BTreeMap;
use std::{env, fs};
use tm2pvs::prover::library;
use tm2pvs::prover::summary::Summary;

const RECORD: &str = "tests/library.digest";

fn sources() -> Sources<'static> {
    Sources(library::FILES.iter().copied().collect())
}

fn recorded() -> BTreeMap<String, String> {
    let text = fs::read_to_string(root().join(RECORD)).unwrap_or_default();
    let lines = text.lines().filter_map(|line| line.split_once("  "));
    (lines.map(|(key, theory)| (theory.to_owned(), key.to_owned()))).collect()
}

/// The theories that a change has reached since they were proved.
fn reached() -> Vec<&'static str> {
    let (record, mut keys) = (recorded(), sources().keys());
    keys.retain(|&theory, key| record.get(theory) != Some(key));
    keys.into_keys().collect()
}

fn passed(summary: &Summary, theory: &str) -> bool {
    (summary.theory(theory)).is_some_and(|found| found.formulas.iter().all(|f| f.is_proved()))
}

/// Records those of the theories that passed, and forgets the others.
fn record(theories: &[&str], passed: impl Fn(&str) -> bool) {
    let (mut record, keys) = (recorded(), sources().keys());
    for &theory in theories {
        match passed(theory) {
            true => record.insert(theory.to_owned(), keys[theory].clone()),
            false => record.remove(theory),
        };
    }
    record.retain(|theory, _| keys.contains_key(&**theory));
    let lines = record.iter().map(|(name, key)| format!("{key}  {name}\n"));
    fs::write(root().join(RECORD), lines.collect::<String>()).unwrap();
}

/// The keys rest on our own reading of the imports. These are the theories of which PVS knows more.
fn misread(folder: &Folder, theories: &[&'static str]) -> Vec<&'static str> {
    let mut lists = folder.list("taylor_models/pvsbin");
    lists.retain(|name| name.ends_with(".dep"));
    let list = folder.read(&format!("taylor_models/pvsbin/{}", lists[0]));
    let own = |name: &'_ str| Some(name.rsplit_once("taylor_models/")?.1.to_owned());
    let lines = list.lines().filter_map(|line| line.split_once(':'));
    let imports: BTreeMap<String, &str> =
        (lines.filter_map(|(name, imports)| Some((own(name)?, imports)))).collect();
    let is_known = |theory: &'static str| {
        let known = sources().imported(theory);
        let is_known = |import: String| known.contains(&*import);
        (imports.get(theory)).is_some_and(|list| list.split(',').filter_map(own).all(is_known))
    };
    theories.iter().copied().filter(|t| !is_known(t)).collect()
}

#[test]
fn top_imports_every_theory() {
    let (mut theories, imported) = (sources().theories(), sources().imported("top"));
    assert!(theories.len() > 100);
    theories.retain(|theory| !imported.contains(theory));
    assert_eq!(theories, [""; 0]);
}

#[test]
fn real_pvs_has_proved_each_theory_as_it_is() {
    let reached = reached();
    // `ci/library` reads this line.
    println!("\nreached: {}", reached.join(" "));
    assert!(
        reached.is_empty(),
        "{RECORD} is stale: run ci/record-proofs where PVS is"
    );
}

#[test]
#[ignore = "needs PVS"]
fn a_plain_proveit_proves_what_a_change_has_reached() {
    let all = sources().theories();
    let known = |name| *(all.iter().find(|&&theory| theory == name)).expect(name);
    let theories: Vec<&str> = match env::var("TM2PVS_THEORIES") {
        Ok(names) => names.leak().split_whitespace().map(known).collect(),
        Err(_) => reached(),
    };
    println!("proving {} of {} theories", theories.len(), all.len());
    if theories.is_empty() {
        return;
    }
    // The whole is proved as a user proves it.
    let target = match all.iter().all(|theory| theories.contains(theory)) {
        true => library::NAME.to_owned(),
        false => format!("{}@{}", library::NAME, theories.join(",")),
    };
    let folder = Folder::with(&[]);
    folder.tm2pvs(&["lib", "."]).exits(0);
    let options = ["--no-scripts", "--dependencies", "relative"];
    let arguments = [&options[..], &["-o", "run.summary", &target]].concat();
    let summary = folder.plain_proveit_with(&arguments, "run.summary");
    println!("{}: {}", library::NAME, summary.totals);
    let misread = misread(&folder, &theories);
    if env::var_os("TM2PVS_RECORD_DIGEST").is_some() {
        record(&theories, |t| passed(&summary, t) && !misread.contains(&t));
    }
    assert_eq!(summary.missed(), [""; 0]);
    assert_eq!(misread, [""; 0], "importings.rs misses an import of each");
    for theory in theories {
        assert!(passed(&summary, theory), "the summary lacks {theory}");
    }
}

#[test]
#[ignore = "needs PVS"]
fn a_plain_proveit_proves_the_papers_example() {
    let folder = Folder::with(&[("example.tm", include_str!("../../examples/example.tm"))]);
    folder.tm2pvs(&["lib", "."]).exits(0);
    folder.tm2pvs(&["example.tm"]).exits(0);
    let summary = folder.plain_proveit("example.pvs");
    println!("example: {}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
    let formulas = &summary.theory("example").unwrap().formulas;
    assert!(formulas.iter().any(|f| f.name == "example1_containment"));
}
