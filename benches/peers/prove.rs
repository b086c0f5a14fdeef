//! `tm2pvs prove` against the load floor.

use crate::bench::{Bench, scratch};
use crate::process::{self, Missing};
use crate::table::Row;
use crate::{Result, memory, problems};
use std::process::Command;

const ONE_CORE: &str = "`prove --no-cache` on the 41, on one core";
const CLAIM: &str = "var x in [1, 2]\nprove p: exp(-x) * sin(3*x) + atan(x) * ln(1 + x) <= 1.19\n";

pub fn claim(bench: &Bench) -> Result<Vec<Row>> {
    bench.warm_up()?;
    let folder = scratch(&[("claim.tm".into(), CLAIM.into())])?;
    let ours = bench.prove(folder.path())?.seconds;
    let work = "`prove` on one new claim with `exp`, `sin`, `atan` and `ln`";
    Ok(vec![Row::times(work, ours, bench.floor()?, 0.1)])
}

/// `coqc` uses one core, so tm2pvs and its PVS are held to one too.
fn on_one_core(bench: &Bench) -> Result<f64> {
    let (taskset, (binary, cache)) = (process::find("taskset", "util-linux")?, bench.places());
    process::best(2, || {
        let (out, mut command) = (scratch(&[])?, Command::new(&taskset));
        command
            .args(["-c", "0"])
            .arg(binary)
            .env("TM2PVS_CACHE_DIR", cache);
        command
            .args(["prove", "--no-cache", "-j1", "-o"])
            .arg(out.path());
        Ok(process::time(command.arg(problems::folder("published")))?.0)
    })
}

pub fn published(bench: &Bench) -> Result<Vec<Row>> {
    bench.warm_up()?;
    let process::Measured {
        seconds, megabytes, ..
    } = bench.prove(&problems::folder("published"))?;
    let work = "`prove --no-cache` on the 41";
    let mut rows = vec![Row::times(work, seconds, bench.floor()?, 0.6)];
    match bench.coq() {
        Ok(coq) => rows.push(Row::times(ONE_CORE, on_one_core(bench)?, coq, 1.0)),
        Err(error) if error.is::<Missing>() => eprintln!("skipped the 41 against coqc: {error}"),
        Err(error) => return Err(error),
    }
    rows.push(memory::of_worker("the 41", megabytes));
    Ok(rows)
}
