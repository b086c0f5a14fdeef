//! `tm2pvs prove` against the load floor.

use crate::bench::{Bench, scratch};
use crate::table::Row;
use crate::{Result, problems};

const ARITHMETIC: &str = "var x in [0, 1]\nprove p: x * (1 - x) / (1 + x) <= 0.172\n";

pub fn published(bench: &Bench) -> Result<Vec<Row>> {
    bench.warm_up()?;
    let ours = bench.prove(&problems::folder("published"))?;
    let work = "`prove --no-cache` on the 41";
    Ok(vec![Row::times(work, ours, bench.floor()?, 2.0)])
}

pub fn arithmetic(bench: &Bench) -> Result<Vec<Row>> {
    bench.warm_up()?;
    let folder = scratch(&[("arithmetic.tm".into(), ARITHMETIC.into())])?;
    let ours = bench.prove(folder.path())?;
    let work = "`prove --no-cache` on one claim with only `+ - * /`";
    Ok(vec![Row::times(work, ours, bench.floor()?, 1.0 / 3.0)])
}
