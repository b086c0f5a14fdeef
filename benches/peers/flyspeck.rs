//! Inequalities of the Flyspeck project, from the folder `TM2PVS_BENCH_FLYSPECK`. Its files
//! `sample_*.tm` are those that have published times.

use crate::bench::{Bench, scratch};
use crate::folder::all_are;
use crate::process::{self, Missing};
use crate::table::{Row, duration};
use crate::{Result, memory, problems};
use serde_json::Value;
use std::path::PathBuf;

fn files(samples: bool) -> Result<Vec<PathBuf>> {
    let folder = std::env::var_os("TM2PVS_BENCH_FLYSPECK");
    let folder = folder.ok_or_else(|| Missing("TM2PVS_BENCH_FLYSPECK names no folder".into()))?;
    let all = problems::read(&std::path::absolute(folder)?.to_string_lossy())?.into_iter();
    let chosen = all.filter(|problem| problem.name.starts_with("sample_") == samples);
    let files: Vec<PathBuf> = chosen.map(|problem| problem.path).collect();
    match files.is_empty() {
        true => Err("the folder has no such files".into()),
        false => Ok(files),
    }
}

/// One run that searches and proves. The ratio of the first row is the share that is not proved.
fn prove(bench: &Bench, files: &[PathBuf], what: &str, target: f64) -> Result<(Vec<Row>, f64)> {
    bench.warm_up()?;
    let (out, mut command) = (scratch(&[])?, bench.tm2pvs());
    command.args(["prove", "--no-cache", "--json"]).args(files);
    let run = process::measure(command.arg("-o").arg(out.path()))?;
    let report: Value = serde_json::from_str(&run.printed)?;
    let mut proved = 0;
    for file in report["files"].as_array().into_iter().flatten() {
        match all_are(file, &["proved"]) {
            true => proved += 1,
            false => eprintln!("not proved: {}", file["input"]),
        }
    }
    let share = Row {
        work: format!("Flyspeck, {what}"),
        ours: format!("{proved} proved in {}", duration(run.seconds)),
        theirs: format!("{} files", files.len()),
        ratio: (files.len() - proved) as f64 / files.len() as f64,
        target: Some(target),
    };
    let worker = memory::of_worker(&format!("Flyspeck, {what}"), run.megabytes);
    Ok((vec![share, worker], run.seconds))
}

pub fn samples(bench: &Bench) -> Result<Vec<Row>> {
    let files = files(true)?;
    let (mut rows, seconds) = prove(bench, &files, "the samples", 0.0)?;
    let work = "The samples together, search and proof";
    rows.insert(1, Row::times(work, seconds, bench.floor()?, 3.0));
    rows.push(memory::of_search(bench, "Flyspeck's samples", &files)?);
    Ok(rows)
}

pub fn others(bench: &Bench) -> Result<Vec<Row>> {
    Ok(prove(bench, &files(false)?, "the others", 0.1)?.0)
}
