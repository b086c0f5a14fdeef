//! The peak memory of tm2pvs itself, and of a PVS that it starts.

use crate::bench::{Bench, scratch};
use crate::table::Row;
use crate::{Result, problems, process};
use std::path::PathBuf;

const OWN_MB: f64 = 200.0;
const WORKER_MB: f64 = 3000.0;

fn row(work: String, megabytes: f64, limit: f64) -> Row {
    Row {
        work,
        ours: format!("{megabytes:.0} MB"),
        theirs: format!("{limit} MB"),
        ratio: megabytes / limit,
        target: Some(1.0),
    }
}

/// Compares the peaks of a larger and a smaller run.
pub fn growth(work: &str, ours: f64, (other, theirs): (&str, f64), target: f64) -> Row {
    Row {
        work: work.to_owned(),
        ours: format!("{ours:.0} MB"),
        theirs: format!("{other}: {theirs:.0} MB"),
        ratio: ours / theirs,
        target: Some(target),
    }
}

/// `megabytes` is the peak of a run of `prove`, whose largest process is a worker.
pub fn of_worker(what: &str, megabytes: f64) -> Row {
    row(
        format!("Peak memory of a worker: {what}"),
        megabytes,
        WORKER_MB,
    )
}

/// The most that computing one of the files takes.
pub fn of_search(bench: &Bench, what: &str, files: &[PathBuf]) -> Result<Row> {
    let mut peaks = Vec::new();
    for file in files {
        let out = scratch(&[])?;
        let run = process::measure(bench.tm2pvs().arg(file).arg("-o").arg(out.path()))?;
        peaks.push((
            run.megabytes,
            file.file_stem().unwrap_or_default().display(),
        ));
    }
    let greatest = peaks.iter().max_by(|a, b| a.0.total_cmp(&b.0));
    let (megabytes, name) = greatest.ok_or("no problems")?;
    Ok(row(
        format!("Peak memory of tm2pvs: {what} (`{name}`)"),
        *megabytes,
        OWN_MB,
    ))
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let files: Vec<PathBuf> = problems::read("")?.into_iter().map(|p| p.path).collect();
    Ok(vec![of_search(
        bench,
        &format!("{} problems", files.len()),
        &files,
    )?])
}
