//! The edits of a project: a user's own theory, one more statement, and ten times the files.

use crate::bench::{Bench, File, scratch};
use crate::process::{self, Measured};
use crate::table::Row;
use crate::{Result, memory};
use std::fs;
use std::path::Path;

/// One `prove` with the cache. It fails unless all is proved.
fn prove(bench: &Bench, path: &Path) -> Result<Measured> {
    process::measure(bench.tm2pvs().arg("prove").arg(path))?.proved()
}

/// Digits that no earlier run has used, so that no verdict on them is in the cache.
fn fresh() -> String {
    format!("{:06}", fastrand::u32(..1_000_000))
}

fn own_theory(bench: &Bench) -> Result<Row> {
    let folder = scratch(&[])?;
    let path = folder.path().join("mine.pvs");
    let edit = || -> Result<f64> {
        let lemma = format!("FORALL (x: posreal): sin(x) <= exp(x) + 0.{}", fresh());
        let text = format!(
            "mine: THEORY\nBEGIN\n  IMPORTING taylor_models@strategies\n  small: LEMMA {lemma}\n\
             %|- small: PROOF (taylor-model) QED\nEND mine\n"
        );
        fs::write(&path, text)?;
        Ok(prove(bench, &path)?.seconds)
    };
    edit()?;
    let (work, ours) = (
        "A user's own small theory, after an edit",
        process::best(2, edit)?,
    );
    Ok(Row::times(work, ours, bench.floor()?, 0.1))
}

fn one_more_statement(bench: &Bench) -> Result<Row> {
    let claim = |i: usize| format!("prove p{i}: sin(x)*(1 - x) <= 0.25{}\n", fresh());
    let mut text = "var x in [0, 1]\n".to_owned() + &String::from_iter((0..40).map(claim));
    let folder = scratch(&[("many.tm".into(), text.clone())])?;
    let whole = prove(bench, folder.path())?.seconds;
    text += &claim(40);
    fs::write(folder.path().join("many.tm"), text)?;
    let (work, ours) = (
        "One new statement in a file of 40",
        prove(bench, folder.path())?,
    );
    Ok(Row::times(
        work,
        ours.seconds,
        ("the whole file", whole),
        0.25,
    ))
}

/// Files that each import a shared one, and use its lemma.
fn project(files: usize) -> Vec<File> {
    let shared =
        "var r in [-1, 1]\ndef q(u) = u - u^3/6\nprove close: abs(q(r) - sin(r)) <= 0.01\n";
    let user = |i: usize| {
        let claim = format!("abs(2*q(x/2) - 2*sin(x/2)) <= 0.02{}", fresh());
        let text = format!(
            "import \"shared.tm\"\nvar x in [0, 1]\nprove p: {claim} using close(r = x/2)\n"
        );
        (format!("user_{i}.tm"), text)
    };
    (1..files)
        .map(user)
        .chain([("shared.tm".into(), shared.into())])
        .collect()
}

fn ten_times(bench: &Bench) -> Result<[Row; 2]> {
    let measure = |files: usize| -> Result<Measured> {
        let (folder, mut command) = (scratch(&project(files))?, bench.tm2pvs());
        command.args(["prove", "--no-cache", "-j1"]);
        process::measure(command.arg(folder.path()))?.proved()
    };
    let (small, large) = (measure(4)?, measure(40)?);
    let memory = memory::growth(
        "Peak memory on a project of 40 files",
        large.megabytes,
        ("4 files", small.megabytes),
        11.0,
    );
    let base = ("4 files", small.seconds);
    Ok([
        Row::times("A project of 40 files", large.seconds, base, 11.0),
        memory,
    ])
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    bench.warm_up()?;
    let edits = [own_theory(bench)?, one_more_statement(bench)?];
    Ok(edits.into_iter().chain(ten_times(bench)?).collect())
}
