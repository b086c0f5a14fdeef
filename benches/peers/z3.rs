//! Z3 beside tm2pvs, on the algebraic claims of the user's folders.

use crate::bench::{Bench, scratch};
use crate::folder::{expected, named};
use crate::table::{Row, duration};
use crate::{Result, problems, process, smt};
use std::process::Command;
use std::time::Instant;

/// The seconds that a command takes, if it prints one of these words.
fn timed(command: &mut Command, words: &[&str]) -> Result<Option<f64>> {
    let (start, output) = (Instant::now(), command.output()?);
    let printed = String::from_utf8_lossy(&output.stdout);
    let is_met = printed.split_whitespace().any(|word| words.contains(&word));
    Ok(is_met.then(|| start.elapsed().as_secs_f64()))
}

fn summary(mut times: Vec<f64>) -> String {
    times.sort_by(f64::total_cmp);
    let median = times.get(times.len() / 2).copied().unwrap_or_default();
    format!("{} decided, median {}", times.len(), duration(median))
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let (z3, mut rows) = (process::find("z3", "z3")?, Vec::new());
    for folder in named()? {
        let (mut ours, mut theirs, mut stated) = (Vec::new(), Vec::new(), 0);
        for problem in problems::read(&std::path::absolute(&folder)?.to_string_lossy())? {
            let Some(script) = smt::script(&problem.text) else {
                continue;
            };
            stated += 1;
            let (work, status) = (
                scratch(&[("claim.smt2".into(), script)])?,
                expected(&problem),
            );
            let answer = if status == ["computed"] {
                "unsat"
            } else {
                "sat"
            };
            let mut command = Command::new(&z3);
            theirs.extend(timed(
                command.args(["-T:10", "claim.smt2"]).current_dir(&work),
                &[answer],
            )?);
            let mut command = bench.tm2pvs();
            ours.extend(timed(
                command.arg(&problem.path).arg("-o").arg(work.path()),
                &status,
            )?);
        }
        let name = folder.file_name().unwrap_or_default().display();
        rows.push(Row {
            work: format!("The {stated} of `{name}` that Z3 can state"),
            ratio: ours.len() as f64 / theirs.len().max(1) as f64,
            ours: summary(ours),
            theirs: format!("Z3: {}", summary(theirs)),
            target: None,
        });
    }
    Ok(rows)
}
