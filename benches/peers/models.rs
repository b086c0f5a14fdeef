//! Sollya's `taylorform` on each of the models.

use crate::bench::{Bench, scratch};
use crate::notation::Peer;
use crate::problems::{self, Problem};
use crate::table::Row;
use crate::{Result, process};
use num_traits::{Signed, ToPrimitive};
use serde_json::Value;
use std::process::Command;
use tm2pvs::Rat;
use tm2pvs::syntax::Task;

const RUNS: usize = 10;

/// Sollya's default of 165 bits would drown the smallest remainders in rounding errors.
fn precision(remainder: f64) -> f64 {
    (64.0 - remainder.log2()).ceil().max(165.0)
}

/// Prints the polynomial, then the magnitude of the remainder.
fn script(problem: &Problem, center: &str, bits: f64) -> Result<String> {
    let statements = problems::statements(&problem.text)?;
    let model = statements.first().map(|s| (&s.task, &s.variables[..]));
    let Some((
        Task::Model {
            subject, degree, ..
        },
        [x],
    )) = model
    else {
        return Err(format!("{} is no model in one variable", problem.name).into());
    };
    let [f, lo, hi] = [&subject.body, &x.lo, &x.hi].map(|e| Peer::Sollya.expression(e));
    Ok(format!(
        "prec = {bits}!;\nt = taylorform({}, {degree}, {center}, [{}; {}], absolute);\n\
         t[0];\nsup(abs(t[2]));\nquit;\n",
        f?, lo?, hi?
    ))
}

/// The center of our model, and the magnitude of its remainder.
fn read(json: &str) -> Option<(String, f64)> {
    let document: Value = serde_json::from_str(json).ok()?;
    let model = &document["files"][0]["results"][0];
    let center = model["center"].as_object()?.values().next()?.as_str()?;
    let end = |i: usize| Some(model["remainder"][i].as_str()?.parse::<Rat>().ok()?.abs());
    Some((center.to_owned(), end(0)?.max(end(1)?).to_f64()?))
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let sollya = process::find("sollya", "sollya")?;
    let mut rows = Vec::new();
    for problem in problems::read("models")? {
        let json = bench.time(&["--json"], &problem.path)?.1;
        let (center, our_remainder) = read(&json).ok_or("tm2pvs printed no model")?;
        let script = script(&problem, &center, precision(our_remainder))?;
        let folder = scratch(&[("model.sollya".into(), script)])?;
        let mut peer = Command::new(&sollya);
        peer.arg("model.sollya").current_dir(&folder);
        let printed = process::time(&mut peer)?.1;
        let last = printed.lines().last().and_then(|l| l.parse::<f64>().ok());
        let their_remainder = last.ok_or_else(|| format!("Sollya printed:\n{printed}"))?;

        let ours = process::best(RUNS, || Ok(bench.time(&[], &problem.path)?.0))?;
        let theirs = process::best(RUNS, || Ok(process::time(&mut peer)?.0))?;
        let name = &problem.name;
        let work = format!("Model `{name}`");
        rows.push(Row::times(&work, ours, ("Sollya", theirs), 1.0));
        rows.push(Row {
            work: format!("Remainder of `{name}`"),
            ours: format!("{our_remainder:.4e}"),
            theirs: format!("Sollya: {their_remainder:.4e}"),
            ratio: our_remainder / their_remainder,
            // Where Sollya's is the true error, ours differs by its rounding to a short decimal.
            target: Some(1.001),
        });
    }
    rows.sort_by_key(|row| row.work.starts_with("Remainder"));
    Ok(rows)
}
