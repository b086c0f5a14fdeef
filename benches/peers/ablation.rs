//! What each row of the table of attempts alone wins, and what it costs.

use crate::Result;
use crate::bench::{Bench, scratch};
use crate::folder::{all_are, expected, named};
use crate::problems::{self, Problem};
use crate::table::Row;
use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};

/// A row that wins so many files has earned its place, and is not tried on more.
const ENOUGH: usize = 3;

/// One run of a file.
#[derive(Default)]
struct Trial {
    is_met: bool,
    /// The attempts that are part of a proof.
    used: BTreeSet<String>,
    work: BTreeMap<String, u64>,
}

fn trial(bench: &Bench, problem: &Problem, flags: &[&str]) -> Result<Trial> {
    let (out, mut command) = (scratch(&[])?, bench.tm2pvs());
    command.args(flags).arg(&problem.path).arg("--json");
    let output = command.arg("-o").arg(out.path()).output()?;
    let report: Value = serde_json::from_slice(&output.stdout)?;
    let mut trial = Trial {
        is_met: all_are(&report["files"][0], &expected(problem)),
        ..Trial::default()
    };
    for line in String::from_utf8_lossy(&output.stderr).lines() {
        let words: Vec<&str> = line.split_whitespace().collect();
        if let ["=", name, _, "runs", used, "used", work, "work"] = words[..] {
            *trial.work.entry(name.to_owned()).or_default() += work.parse::<u64>()?;
            trial.used.extend((used != "0").then(|| name.to_owned()));
        }
    }
    Ok(trial)
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let mut trials = Vec::new();
    for folder in named()? {
        for problem in problems::read(&std::path::absolute(folder)?.to_string_lossy())? {
            trials.push((trial(bench, &problem, &["-v"])?, problem));
        }
    }
    trials.sort_by_key(|(trial, _)| trial.work.values().sum::<u64>());
    let mut costs: BTreeMap<&str, u64> = BTreeMap::new();
    for (name, work) in trials.iter().flat_map(|(trial, _)| &trial.work) {
        *costs.entry(name).or_default() += work;
    }
    // The methods beside the rules are traced with no work, and are no rows.
    costs.retain(|_, work| *work > 0);
    let (total, mut rows) = (costs.values().sum::<u64>(), Vec::new());
    for (name, work) in costs {
        // Leaving out an attempt loses no proof that it has no part in.
        let users = (trials.iter()).filter(|(trial, _)| trial.is_met && trial.used.contains(name));
        let mut lost = Vec::new();
        for (_, problem) in users.clone() {
            if lost.len() < ENOUGH && !trial(bench, problem, &["--without", name])?.is_met {
                lost.push(&*problem.name);
            }
        }
        eprintln!("without {name}: {}", lost.join(" "));
        let more = if lost.len() < ENOUGH { "" } else { " or more" };
        rows.push(Row {
            work: format!("`{name}`"),
            ours: format!("alone wins {}{more}", lost.len()),
            theirs: format!("used in {}", users.count()),
            ratio: work as f64 / total as f64,
            target: None,
        });
    }
    Ok(rows)
}
