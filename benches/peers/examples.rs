//! NASALib's examples for its own strategies, with each proof replaced by a bare `(taylor-model)`.
//! Their text is read from the user's NASALib.

use crate::Result;
use crate::bench::{Bench, proveit};
use crate::process::Missing;
use crate::table::{Row, duration};
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{env, fs};
use tm2pvs::prover::{Options, Prover};

const THEORIES: [&str; 9] = [
    "interval_examples",
    "interval_examples4Q",
    "affine_examples",
    "bernstein_examples",
    "sturm_examples",
    "tarski_examples",
    "hutch_examples",
    "metit_examples",
    "riemann_examples",
];
/// The share of all lemmas that may stay unproved.
const TARGET: f64 = 0.05;
/// The time for one theory, which may first have to typecheck a part of NASALib.
const TIMEOUT: Duration = Duration::from_secs(3600);

fn find(theory: &str) -> Result<PathBuf> {
    let libraries = env::var_os("PVS_LIBRARY_PATH").unwrap_or_default();
    let file = format!("examples/{theory}.pvs");
    let mut paths = env::split_paths(&libraries).map(|folder| folder.join(&file));
    (paths.find(|path| path.is_file()))
        .ok_or_else(|| Missing(format!("no folder of PVS_LIBRARY_PATH has {file}")).into())
}

/// The theory without its comments, which hold its scripts, and with our import and script.
fn with_our_proofs(text: &str) -> Result<String> {
    let code = |line: &str| line.split('%').next().unwrap_or_default().to_owned() + "\n";
    let code: String = text.lines().map(code).collect();
    let begin = code.to_ascii_uppercase().find("BEGIN");
    let (head, body) = code.split_at(begin.ok_or("the theory has no BEGIN")? + "BEGIN".len());
    let ours = "IMPORTING taylor_models@strategies\n%|- *: PROOF (taylor-model) QED";
    Ok(format!("{head}\n{ours}\n{body}"))
}

fn row(work: String, (missed, lemmas): (usize, usize), seconds: f64, target: Option<f64>) -> Row {
    Row {
        work,
        ours: format!("{} proved in {}", lemmas - missed, duration(seconds)),
        theirs: format!("{lemmas} lemmas"),
        ratio: missed as f64 / lemmas as f64,
        target,
    }
}

/// A row's ratio is the share of lemmas that stay unproved. TCCs do not count.
pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let (binary, cache) = bench.places();
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = (binary.parent().map(PathBuf::from).into_iter()).chain(env::split_paths(&path));
    let prover = Prover::new(Options {
        proveit: Some(proveit()?),
        timeout: TIMEOUT,
        cache: Some(cache.into()),
        environment: vec![("PATH".into(), env::join_paths(folders)?)],
        ..Options::default()
    })?;
    let (mut rows, mut all_missed, mut all_lemmas) = (Vec::new(), 0, 0);
    let start = Instant::now();
    for theory in THEORIES {
        let text = with_our_proofs(&fs::read_to_string(find(theory)?)?)?;
        let started = Instant::now();
        let summary = prover.run(&[(theory, &text)])?.summary?;
        let seconds = started.elapsed().as_secs_f64();
        let formulas = summary.theories.iter().flat_map(|theory| &theory.formulas);
        let lemmas: Vec<_> = formulas.filter(|f| !f.name.contains("_TCC")).collect();
        let mut missed = 0;
        for lemma in lemmas.iter().filter(|lemma| !lemma.is_proved()) {
            eprintln!("not proved: {theory}.{}", lemma.name);
            missed += 1;
        }
        let work = format!("`(taylor-model)` on `{theory}`");
        rows.push(row(work, (missed, lemmas.len()), seconds, None));
        all_missed += missed;
        all_lemmas += lemmas.len();
    }
    let work = "`(taylor-model)` on all of them".to_owned();
    let seconds = start.elapsed().as_secs_f64();
    rows.push(row(work, (all_missed, all_lemmas), seconds, Some(TARGET)));
    Ok(rows)
}
