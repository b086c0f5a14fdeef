//! Ten times the statements, files, steps or terms.

use crate::bench::{Bench, File, scratch};
use crate::table::Row;
use crate::watch::Watcher;
use crate::{Result, problems, process};
use tm2pvs::kernel::{Certificate, Plan};
use tm2pvs::search::{self, Outcome};

/// An input, and how many statements, files or steps it has.
type Input = (usize, Vec<File>);
type Maker = fn(usize) -> Result<Input>;

const DOMAIN: &str = "var x in [0, 1]\n";

/// No two are the same, so none can reuse another's work.
fn claim(index: usize) -> String {
    format!("prove p{index}: sin(x) * (1 - x) <= 0.25{index:04}1\n")
}

fn statements(count: usize) -> Result<Input> {
    let text = DOMAIN.to_owned() + &(0..count).map(claim).collect::<String>();
    Ok((count, vec![(format!("statements_{count}.tm"), text)]))
}

fn files(count: usize) -> Result<Input> {
    let file = |i: usize| {
        (
            format!("file_{count}_{i}.tm"),
            DOMAIN.to_owned() + &claim(i),
        )
    };
    Ok((count, (0..count).map(file).collect()))
}

fn terms(count: usize) -> Result<Input> {
    let text = format!("{DOMAIN}bound r = sum(1/k^2, k, 1, {count})\n");
    Ok((count, vec![(format!("terms_{count}.tm"), text)]))
}

fn plan_steps(plan: &Plan) -> usize {
    1 + match plan {
        Plan::Direct => 0,
        Plan::Halve(_, a, b) => plan_steps(a) + plan_steps(b),
        Plan::Face(_, _, next) => plan_steps(next),
    }
}

fn count_steps(certificate: &Certificate) -> usize {
    1 + match certificate {
        Certificate::Piece(_, low, high) => plan_steps(low) + plan_steps(high),
        Certificate::Cut(_, _, a, b) | Certificate::Each(a, b) => count_steps(a) + count_steps(b),
    }
}

/// A claim that is nearly tight once in each period. The search chooses the steps, so they are
/// counted.
fn steps(periods: usize) -> Result<Input> {
    let end = periods * 44 / 7;
    let text = format!("var x in [0, {end}]\nprove p: sin(x) + cos(x) <= 1.415\n");
    let statements = problems::statements(&text)?;
    let outcome = search::decide(&statements[0], &search::Options::default());
    let Outcome::Computed { evidence, .. } = outcome else {
        return Err(format!("no certificate for {periods} periods: {outcome:?}").into());
    };
    let count = count_steps(&evidence.certificate);
    Ok((count, vec![(format!("steps_{periods}.tm"), text)]))
}

fn compare(
    place: &str,
    sizes: [usize; 4],
    measure: impl Fn(&[File]) -> Result<f64>,
) -> Result<Vec<Row>> {
    let makers: [(&str, Maker); 4] = [
        ("statements", statements),
        ("files", files),
        ("steps", steps),
        ("terms of a sum", terms),
    ];
    let mut rows = Vec::new();
    for ((noun, make), size) in makers.into_iter().zip(sizes) {
        let ((few, small), (many, large)) = (make(size)?, make(10 * size)?);
        let base = (&*format!("{few} {noun}"), measure(&small)?);
        let allowance = if noun.starts_with("terms") { 1.1 } else { 1.2 };
        let target = allowance * many as f64 / few as f64;
        let work = format!("{many} {noun}, in {place}");
        rows.push(Row::times(&work, measure(&large)?, base, target));
    }
    Ok(rows)
}

pub fn in_rust(bench: &Bench) -> Result<Vec<Row>> {
    compare("Rust", [100, 100, 50, 1000], |files| {
        let folder = scratch(files)?;
        process::best(3, || Ok(bench.time(&[], folder.path())?.0))
    })
}

/// Under `--watch`, as the time to load PVS would hide any growth.
pub fn in_pvs(bench: &Bench) -> Result<Vec<Row>> {
    let loader = format!("{DOMAIN}prove p: sin(x) + cos(x) <= 2\n");
    let watcher = Watcher::start(bench, &[("loader.tm".into(), loader)])?;
    compare("PVS", [4, 4, 50, 1000], |files| watcher.save(files))
}
