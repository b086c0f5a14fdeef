//! Rounding errors beside those of FPTaylor and Gappa. `TM2PVS_BENCH_FPCORE` names a folder of
//! FPCore files with a table `peers.tsv` of the errors seen and the peers' bounds.

use crate::bench::{Bench, scratch};
use crate::folder::all_are;
use crate::process::{self, Missing};
use crate::table::{Row, duration};
use crate::{Result, memory};
use serde_json::Value;
use std::path::{Path, PathBuf};

/// How much larger than the better peer's a bound may be.
const NEAR: f64 = 1.05;

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
}

/// The magnitude of the bound if it is proved, and the run.
fn prove(bench: &Bench, file: &Path) -> Result<(Option<f64>, process::Measured)> {
    let (out, mut command) = (scratch(&[])?, bench.tm2pvs());
    let run = process::measure(
        command
            .args(["prove", "--no-cache", "--json"])
            .arg(file)
            .arg("-o")
            .arg(out.path()),
    )?;
    let report: Value = serde_json::from_str(&run.printed)?;
    let size = |end: &Value| {
        let exact: tm2pvs::Rat = end.as_str()?.parse().ok()?;
        num_traits::ToPrimitive::to_f64(&exact).map(f64::abs)
    };
    let ends = report["files"][0]["results"][0]["range"]
        .as_array()
        .into_iter()
        .flatten();
    let bound = ends
        .filter_map(size)
        .reduce(f64::max)
        .filter(|_| all_are(&report["files"][0], &["proved"]));
    Ok((bound, run))
}

fn share(work: &str, (ours, all): (usize, usize), target: f64) -> Row {
    Row {
        work: work.to_owned(),
        ours: ours.to_string(),
        theirs: format!("{all} programs"),
        ratio: (all - ours) as f64 / all as f64,
        target: Some(target),
    }
}

pub fn peers(bench: &Bench) -> Result<Vec<Row>> {
    let folder = std::env::var_os("TM2PVS_BENCH_FPCORE").map(PathBuf::from);
    let folder = std::path::absolute(
        folder.ok_or_else(|| Missing("TM2PVS_BENCH_FPCORE names no folder".into()))?,
    )?;
    bench.warm_up()?;
    let (mut seconds, mut proved, mut compared, mut near) = (Vec::new(), 0, 0, 0);
    // For each peer: its bounds and ours, over the error seen.
    let mut ratios = [("FPTaylor", 4), ("Gappa", 6)]
        .map(|(name, column)| (name, column, Vec::new(), Vec::new()));
    for line in std::fs::read_to_string(folder.join("peers.tsv"))?
        .lines()
        .skip(1)
    {
        let cells: Vec<&str> = line.split('\t').collect();
        let number = |column: usize| cells.get(column)?.parse::<f64>().ok();
        let (bound, run) = prove(bench, &folder.join(format!("{}.fpcore", cells[0])))?;
        let seen = number(3).ok_or("a line has no error seen")?;
        let bound = bound
            .filter(|&bound| bound >= seen * 0.9999)
            .unwrap_or(f64::INFINITY);
        eprintln!("{}: {bound:.4e} in {}", cells[0], duration(run.seconds));
        seconds.push(run.seconds);
        proved += usize::from(bound.is_finite());
        if let Some(best) = number(4).into_iter().chain(number(6)).reduce(f64::min) {
            compared += 1;
            near += usize::from(bound <= NEAR * best);
        }
        for (_, column, theirs, ours) in &mut ratios {
            theirs.extend(number(*column).map(|bound| bound / seen));
            ours.extend(number(*column).and(Some(bound / seen)));
        }
    }
    let mut rows = vec![
        share("FPCore, bounded and proved", (proved, seconds.len()), 0.05),
        share(
            "FPCore, within 5% of the better peer",
            (near, compared),
            0.1,
        ),
        Row::times(
            "FPCore, search and proof at the median",
            median(seconds),
            bench.floor()?,
            0.1,
        ),
    ];
    for (name, _, theirs, ours) in ratios {
        let (theirs, ours) = (median(theirs), median(ours));
        let work = "FPCore, median bound over the error seen".to_owned();
        rows.push(Row {
            work,
            ours: format!("{ours:.2}"),
            theirs: format!("{name}: {theirs:.2}"),
            ratio: ours / theirs,
            target: None,
        });
    }
    Ok(rows)
}

/// A loop of the usual length, and one of ten times as many steps.
pub fn length(bench: &Bench) -> Result<Vec<Row>> {
    bench.warm_up()?;
    let folder = scratch(&[])?;
    let run = |steps: u32| {
        let file = folder.path().join(format!("loop_{steps}.fpcore"));
        let body = format!("(while (< i {steps}) ([u x (+ (* u 0.9) x)] [i 0 (+ i 1)]) u)");
        std::fs::write(&file, format!("(FPCore (x) :pre (<= 1 x 2) {body})"))?;
        bench.prove(&file)
    };
    let (short, long) = (run(10)?, run(100)?);
    let memory = memory::growth(
        "A program of 200 operations, memory",
        long.megabytes,
        ("20 operations", short.megabytes),
        10.0,
    );
    Ok(vec![
        Row::times(
            "A program of 200 operations, search and proof",
            long.seconds,
            ("20 operations", short.seconds),
            10.0,
        ),
        memory,
    ])
}
