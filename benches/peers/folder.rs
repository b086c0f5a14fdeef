//! Any folder of problems: how many come out as they should, how many PVS proves, and the times.

use crate::Result;
use crate::bench::{Bench, proveit, scratch};
use crate::problems::{self, Problem};
use crate::process::Missing;
use crate::table::{Row, duration};
use serde_json::Value;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// The time and the report of a run, in which statements may fail.
fn report(bench: &Bench, arguments: &[&str], paths: &[&Path]) -> Result<(f64, Value)> {
    let (out, start) = (scratch(&[])?, Instant::now());
    let mut command = bench.tm2pvs();
    command.args(arguments).args(paths).arg("--json");
    let output = command.arg("-o").arg(out.path()).output()?;
    let seconds = start.elapsed().as_secs_f64();
    Ok((seconds, serde_json::from_slice(&output.stdout)?))
}

/// Whether the file has results, and each has one of these statuses.
pub fn all_are(file: &Value, wanted: &[&str]) -> bool {
    let results = file["results"].as_array().map_or(&[][..], Vec::as_slice);
    let is_wanted = |result: &Value| wanted.iter().any(|status| result["status"] == *status);
    !results.is_empty() && results.iter().all(is_wanted)
}

pub fn expected(problem: &Problem) -> Vec<&str> {
    let stated = problem.text.split("% expect:").nth(1);
    match stated.and_then(|rest| rest.split_whitespace().next()) {
        Some("unproved") => vec!["refuted", "undefined", "undecided"],
        status => vec![status.unwrap_or("computed")],
    }
}

fn share(work: String, ours: String, met: usize, all: usize) -> Row {
    Row {
        work,
        ours,
        theirs: format!("{all} files"),
        ratio: (all - met) as f64 / all.max(1) as f64,
        target: None,
    }
}

fn rows(bench: &Bench, folder: &Path) -> Result<Vec<Row>> {
    let name = folder.file_name().unwrap_or_default().display();
    let all = problems::read(&std::path::absolute(folder)?.to_string_lossy())?;
    let (mut times, mut computed, mut met) = (Vec::new(), Vec::new(), 0);
    for problem in &all {
        let (seconds, found) = report(bench, &[], &[&problem.path])?;
        let file = &found["files"][0];
        let is_met = all_are(file, &expected(problem));
        eprintln!(
            "{}: {}{}",
            problem.name,
            duration(seconds),
            if is_met { "" } else { ", missed" }
        );
        met += usize::from(is_met);
        times.push(seconds);
        computed.extend(all_are(file, &["computed"]).then_some(&*problem.path));
    }
    times.sort_by(f64::total_cmp);
    let longest = times.last().ok_or("the folder has no .tm file")?;
    let (median, longest) = (duration(times[times.len() / 2]), duration(*longest));
    let ours = format!("{met} as expected, median {median}, longest {longest}");
    let mut rows = vec![share(format!("`{name}`, in Rust"), ours, met, all.len())];
    if proveit().is_ok() && !computed.is_empty() {
        bench.warm_up()?;
        let (seconds, found) = report(bench, &["prove", "--no-cache"], &computed)?;
        let files = found["files"].as_array().into_iter().flatten();
        let proved = files.filter(|file| all_are(file, &["proved"])).count();
        let ours = format!("{proved} proved in {}", duration(seconds));
        rows.push(share(
            format!("`{name}`, in PVS"),
            ours,
            proved,
            computed.len(),
        ));
    }
    Ok(rows)
}

/// The folders that the user has named.
pub fn named() -> Result<Vec<PathBuf>> {
    let named = std::env::var_os("TM2PVS_BENCH_FOLDERS");
    let named = named.ok_or_else(|| Missing("TM2PVS_BENCH_FOLDERS names no folder".into()))?;
    Ok(std::env::split_paths(&named).collect())
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let folders = named()?;
    let each = folders.iter().map(|folder| rows(bench, folder));
    Ok(each
        .collect::<Result<Vec<_>>>()?
        .into_iter()
        .flatten()
        .collect())
}
