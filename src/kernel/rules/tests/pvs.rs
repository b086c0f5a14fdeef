//! Real PVS evaluates the tables, in one process.

use super::build::{assume, by, has, x};
use super::hints;
use super::sequents;
use crate::prover::{Options, Prover};
use crate::stage::kernel::rules::digits::Derivation;
use crate::stage::kernel::rules::exists::Root;
use crate::stage::kernel::rules::sequent::Signs;
use crate::stage::kernel::rules::steps::{Rule, Theorem};
use std::collections::HashSet;
use std::env;

const CHUNK: usize = 900;

fn tree(digits: &str) -> String {
    if digits.len() <= CHUNK {
        return format!("rl_chunk(1{digits})");
    }
    let (front, back) = digits.split_at(digits.len() / 2);
    format!("rl_join({},\n{})", tree(front), tree(back))
}

fn written(last: &Theorem, roots: &[Root]) -> String {
    tree(Derivation::written(last, roots).digits())
}

/// The step, with premises that assume the twin's conclusion and then its hypotheses.
fn with_its_sequent(rule: Rule) -> Theorem {
    let twin = by(rule.clone(), &[]);
    let facts = [twin.fact()].into_iter().chain(twin.hypotheses());
    by(rule, &facts.map(assume).collect::<Vec<_>>())
}

/// The name and the statement of each lemma.
fn lemmas() -> Vec<(String, String)> {
    let hints = hints::rows().map(|(good, name, offer)| {
        let verdict = if good { "accepts?" } else { "rejects?" };
        let claim = written(&assume(&has(offer.claim, Signs::TRUE)), &[]);
        let (n, digits) = (offer.roots.len(), written(&offer.last, &offer.roots));
        (name, format!("{verdict}({claim}, {n},\n{digits})"))
    });
    let sequents = sequents::groups().into_iter().map(|(name, rules)| {
        let steps: Vec<Theorem> = rules.into_iter().map(with_its_sequent).collect();
        // Equal steps are written once.
        let distinct: HashSet<String> = steps.iter().map(|step| written(step, &[])).collect();
        let all = written(&by(Rule::Assume(has(x(), Signs::ANY)), &steps), &[]);
        (name, format!("agree?({}, {all})", distinct.len()))
    });
    hints.chain(sequents).collect()
}

#[test]
#[ignore = "needs PVS"]
fn pvs_judges_each_hint_and_yields_each_sequent_as_the_twin_does() {
    let lemmas = lemmas();
    let mut theory = include_str!("hints.pvs").to_owned();
    for (name, statement) in &lemmas {
        theory += &format!("  row_{name}: LEMMA {statement}\n");
    }
    theory += "END hints\n";

    // The cache that the tests in `tests/` share. Cargo does not tell a unit test where it is.
    let binary = env::current_exe().unwrap();
    let profile = (binary.ancestors()).find(|f| f.ends_with("debug") || f.ends_with("release"));
    let options = Options {
        cache: profile.map(|folder| folder.with_file_name("tmp/cache")),
        reuse: false,
        ..Options::default()
    };
    let run = Prover::new(options).unwrap().run(&[("hints", &theory)]);
    let run = run.unwrap();
    let summary = (run.summary).unwrap_or_else(|cause| panic!("{cause}\n{}", run.log));
    println!("{}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
    let formulas = &summary.theory("hints").unwrap().formulas;
    let rows = formulas.iter().filter(|formula| !formula.is_tcc());
    assert_eq!(rows.count(), lemmas.len());
}
