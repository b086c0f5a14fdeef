//! NASALib's `(interval)` on the published problems, with its default options.

use crate::bench::{Bench, proveit, scratch};
use crate::notation::Peer;
use crate::table::{Row, duration};
use crate::{Result, problems, process};
use std::fmt::Write;
use std::process::Command;
use std::time::Instant;
use tm2pvs::prover::summary;

/// The seconds for each goal, unless `TM2PVS_BENCH_CAP` says otherwise.
const CAP: usize = 180;
/// The seconds allowed for loading the strategy, and for its first use.
const LOADING: usize = 900;

/// The theory, and the names of its lemmas.
fn theory(cap: usize) -> Result<(String, Vec<String>)> {
    let mut text = "published: THEORY\nBEGIN\nIMPORTING interval_arith@strategies\n".to_owned();
    // The first use compiles the evaluator, which no goal should be charged for.
    text += "first_use: LEMMA FORALL (x: real): x ## [|0, 1|] IMPLIES exp(x) + sin(x) < 4\n";
    text += "%|- first_use: PROOF (interval) QED\n";
    let mut lemmas = Vec::new();
    for problem in problems::read("published")? {
        for statement in problems::statements(&problem.text)? {
            let (mut names, mut domains) = (Vec::new(), Vec::new());
            for variable in &statement.variables {
                let lo = Peer::Pvs.expression(&variable.lo)?;
                let hi = Peer::Pvs.expression(&variable.hi)?;
                names.push(variable.name.as_str());
                domains.push(format!("{} ## [|{lo}, {hi}|]", variable.name));
            }
            let lemma = format!("{}_{}", problem.name, statement.name);
            let (names, domains) = (names.join(", "), domains.join(" AND "));
            let claim = Peer::Pvs.claim(&statement)?;
            writeln!(text, "{lemma}: LEMMA FORALL ({names}: real):")?;
            writeln!(text, "  {domains} IMPLIES {claim}")?;
            let proof = format!("(apply (interval) :timeout {cap})");
            writeln!(text, "%|- {lemma}: PROOF {proof} QED")?;
            lemmas.push(lemma);
        }
    }
    Ok((text + "END published\n", lemmas))
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let cap = match std::env::var("TM2PVS_BENCH_CAP") {
        Ok(text) => (text.parse()).map_err(|_| "TM2PVS_BENCH_CAP must be whole seconds")?,
        Err(_) => CAP,
    };
    let (text, lemmas) = theory(cap)?;
    let folder = scratch(&[("published.pvs".into(), text)])?;
    let mut command = Command::new(process::find("timeout", "coreutils")?);
    command.args(["-k", "10", &(LOADING + cap * lemmas.len()).to_string()]);
    command.arg(proveit()?).arg("published.pvs");
    bench.warm_up()?;

    let start = Instant::now();
    let status = command.current_dir(&folder).output()?.status;
    let theirs = start.elapsed().as_secs_f64();
    let printed = std::fs::read_to_string(folder.path().join("published.summary"));
    let summary = summary::parse(&printed.unwrap_or_default());
    let summary = summary.map_err(|error| format!("{error}, and ended with {status}"))?;
    let formulas = summary.theories.iter().flat_map(|theory| &theory.formulas);
    let proved = formulas.filter(|f| f.is_proved() && lemmas.contains(&f.name));
    let (proved, goals) = (proved.count(), lemmas.len());

    let ours = bench.prove(&problems::folder("published"))?.seconds;
    Ok(vec![Row {
        work: format!("`prove --no-cache` on the {goals} goals of the 41"),
        ours: duration(ours),
        theirs: format!(
            "`(interval)`, {cap} s a goal: {proved} in {}",
            duration(theirs)
        ),
        ratio: ours / theirs,
        target: None,
    }])
}
