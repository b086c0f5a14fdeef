//! The theories that PVS proves before it is saved, so that an image has the checker compiled and
//! the proof commands loaded. They are all that an image has ever proved.

use crate::stage::emit;
use crate::stage::prover::library;
use crate::stage::search;
use crate::stage::syntax::{self, Item};
use std::collections::BTreeSet;

const SAMPLES: [&str; 11] = [
    "var x in [1, 2]\nprove p: sqrt(x) / (1 + x^2) <= 0.6",
    "var x in [1, 2]\nmodel m = 1/x with degree 1",
    "var x in [1, 2]\nprove p: exp(x) * ln(x) <= 6",
    "var x in [1, 2]\nprove p: abs(sin(x) * atan(x) / exp(x)) <= 1",
    "var x in (0, 1)\nprove p: x > 1/2 or x * x < 1/2",
    "var x in (0, inf)\nprove p: sin(x) < 1 + exp(-x)",
    "var x in [1, 2]\nprove p: exists x: x * x = 2",
    "var t in [0, 1]\node y'(t) = -y, y(0) = 1\nprove p: y(t) < 2",
    "var a in [0, 1]\nvar b in [0, 1]\nvar c in [0, 1]\nvar d in [0, 1]\nvar f in [1, 2]\n\
     prove p: a + b < 1 or atan2(a + b - c * d, f) > -0.1",
    "var x in [1, 2]\nprove p: deriv(sum(x^k, k, 0, 2), x) > 0",
    "var x: float64 in [1, 2]\nprove p: abs(float64(sqrt(x) / (x + 0.1)) - exp(-x)) <= 1",
];

/// Whatever imports one of these has loaded most of what the whole library needs.
const LARGE: [&str; 5] = [
    "check_cases",
    "check_elementary",
    "check_floats",
    "check_rules",
    "strategies",
];
/// Theories import these, besides the checkers `check_*`.
const COMPANIONS: [&str; 4] = ["ck_record", "rl_text_meaning", "strategies", "taylor_model"];

/// What an image is to hold for a run with these imports: as little as the run loads anyway, or
/// else all that any emitted theory needs, so that it is not made again.
pub(crate) fn wanted(imports: &BTreeSet<&str>) -> BTreeSet<String> {
    let is_imported = |name: &str| imports.contains(format!("{}@{name}", library::NAME).as_str());
    let is_large = LARGE.into_iter().any(is_imported);
    let is_common = |name: &str| name.starts_with("check_") || COMPANIONS.contains(&name);
    (library::theories().into_iter())
        .filter(|name| is_imported(name) || (is_large && is_common(name)))
        .map(|name| format!("{}@{name}", library::NAME))
        .collect()
}

fn sample(name: &str, source: &str) -> Option<emit::Theory> {
    let program = syntax::parse(source).ok()?;
    let options = search::Options::default();
    let outcomes = program.items.iter().filter_map(|item| match item {
        Item::Statement(statement) => {
            Some(search::decide_statement(statement, &[], &options, &|_| {}))
        }
        _ => None,
    });
    let outcomes: Vec<_> = outcomes.collect();
    let constants = search::constants(&program, &options);
    Some(emit::theory(name, &program, &outcomes, &constants))
}

/// The name and text of a theory that imports `wanted`, and of each sample that needs no more.
pub(crate) fn theories(wanted: &BTreeSet<String>) -> Vec<(String, String)> {
    let name = "tm2pvs_imports";
    let imports: String = wanted.iter().map(|i| format!("IMPORTING {i}\n")).collect();
    let text = format!("{name}: THEORY\nBEGIN\n{imports}END {name}\n");
    let is_loaded = |import: &str| wanted.contains(import) || !import.starts_with(library::NAME);
    let samples = (SAMPLES.iter().enumerate())
        .filter_map(|(place, source)| sample(&format!("tm2pvs_sample_{place}"), source))
        .filter(|theory| library::imports(&theory.text).all(is_loaded))
        .map(|theory| (theory.name, theory.text));
    [(name.to_owned(), text)]
        .into_iter()
        .chain(samples)
        .collect()
}
