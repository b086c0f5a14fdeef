//! Differential equations: times, and widths against a fine numerical integration.

use crate::Result;
use crate::bench::{Bench, proveit, scratch};
use crate::problems;
use crate::table::Row;
use serde_json::Value;

const VAN_DER_POL: &str = "ode x'(t) = y, y'(t) = (1 - x^2)*y - x";
/// The steps of the classical Runge-Kutta method over [0, 7], and the initial values on each side of the box.
const STEPS: u32 = 14_000;
const GRID: u32 = 12;

/// The states after each step from one initial point.
fn trajectory(start: [f64; 2]) -> impl Iterator<Item = [f64; 2]> {
    let h = 7.0 / f64::from(STEPS);
    let field = |[x, y]: [f64; 2]| [y, (1.0 - x * x) * y - x];
    let step = move |z: &[f64; 2]| {
        let along = |k: [f64; 2], share: f64| field([0, 1].map(|i| z[i] + share * h * k[i]));
        let a = field(*z);
        let b = along(a, 0.5);
        let c = along(b, 0.5);
        let d = along(c, 1.0);
        Some([0, 1].map(|i| z[i] + h * (a[i] + 2.0 * (b[i] + c[i]) + d[i]) / 6.0))
    };
    std::iter::successors(Some(start), step).take(STEPS as usize + 1)
}

fn hull(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::MAX, f64::MIN], |[lo, hi], x| [lo.min(x), hi.max(x)])
}

/// The range of the text's one `bound`.
fn range(bench: &Bench, text: String) -> Result<[f64; 2]> {
    let folder = scratch(&[("a.tm".into(), text)])?;
    let report: Value = serde_json::from_str(&bench.time(&["--json"], folder.path())?.1)?;
    let end = |i: usize| -> Result<f64> {
        let text = report["files"][0]["results"][0]["range"][i]
            .as_str()
            .ok_or("no range")?;
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        Ok(above.parse::<f64>()? / below.parse::<f64>()?)
    };
    Ok([end(0)?, end(1)?])
}

fn width(
    work: &str,
    [lo, hi]: [f64; 2],
    sampled: [f64; 2],
    (theirs, size): (&str, f64),
    target: f64,
) -> Result<Row> {
    // The numerical integration is itself off by about 1e-13.
    if sampled[0] < lo - 1e-12 || hi + 1e-12 < sampled[1] {
        return Err(format!("{work}: [{lo}, {hi}] misses {sampled:?}").into());
    }
    Ok(Row {
        work: work.to_owned(),
        ours: format!("{:.4e}", hi - lo),
        theirs: format!("{theirs}: {size:.4e}"),
        ratio: (hi - lo) / size,
        target: Some(target),
    })
}

fn widths(bench: &Bench) -> Result<Vec<Row>> {
    let text = format!(
        "var t in [0, 7]\n{VAN_DER_POL}, x(0) = 1.4, y(0) = 2.4\nbound b = x(7) with digits 10"
    );
    let last = hull(trajectory([1.4, 2.4]).last().map(|z| z[0]).into_iter());
    let work = "Width of van der Pol's `x(7)`, from a point";
    let mut rows = vec![width(
        work,
        range(bench, text)?,
        last,
        ("limit", 1e-8),
        1.0,
    )?];
    let share = |k: u32| f64::from(k) / f64::from(GRID);
    let starts = || {
        (0..=GRID)
            .flat_map(|i| (0..=GRID).map(move |j| [1.25 + 0.3 * share(i), 2.35 + 0.1 * share(j)]))
    };
    let ends = |i: usize| {
        hull(
            starts()
                .filter_map(|start| trajectory(start).last())
                .map(|z| z[i]),
        )
    };
    let all = hull(starts().flat_map(trajectory).map(|z| z[1]));
    for (call, sampled) in [("x(7)", ends(0)), ("y(7)", ends(1)), ("y(t)", all)] {
        let head = "var t in [0, 7]\nvar a in [1.25, 1.55]\nvar b in [2.35, 2.45]";
        let text = format!("{head}\n{VAN_DER_POL}, x(0) = a, y(0) = b\nbound r = {call}");
        let (work, size) = (
            format!("Width of its `{call}`, from a set"),
            sampled[1] - sampled[0],
        );
        rows.push(width(
            &work,
            range(bench, text)?,
            sampled,
            ("sampled", size),
            1.02,
        )?);
    }
    Ok(rows)
}

/// A square of initial values that turns for so long.
fn rotation(bench: &Bench, span: u32, arguments: &[&str]) -> Result<f64> {
    let text = format!(
        "var t in [0, {span}]\nvar a in [0.9, 1.1]\nvar b in [-0.1, 0.1]\n\
         ode x'(t) = y, y'(t) = -x, x(0) = a, y(0) = b\nprove p: x(t)^2 + y(t)^2 <= 1.221"
    );
    Ok(bench
        .time(arguments, scratch(&[("a.tm".into(), text)])?.path())?
        .0)
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let mut rows = widths(bench)?;
    let mut commands: Vec<(&str, &[&str])> = vec![("Rust", &[])];
    if proveit().is_ok() {
        bench.warm_up()?;
        rotation(bench, 1, &["prove"])?;
        commands.push(("PVS", &["prove", "--no-cache"]));
    }
    let mut all = problems::read("ode")?;
    all.retain(|problem| !problem.text.contains("% expect:"));
    let (large, others): (Vec<_>, Vec<_>) = all
        .iter()
        .partition(|problem| problem.name == "laub_loomis");
    for (place, arguments) in commands {
        for (group, seconds, floors) in [(&others, 10.0, 3.0), (&large, 60.0, 20.0)] {
            let mut times = Vec::new();
            for problem in group {
                times.push((bench.time(arguments, &problem.path)?.0, &problem.name));
            }
            let (time, name) =
                (times.into_iter().max_by(|a, b| a.0.total_cmp(&b.0))).ok_or("no problem")?;
            let work = match group.len() {
                1 => format!("`{name}`, in {place}"),
                count => format!("The slowest of {count} other systems (`{name}`), in {place}"),
            };
            rows.push(match arguments {
                [] => Row::times(&work, time, ("limit", seconds), 1.0),
                _ => Row::times(&work, time, bench.floor()?, floors),
            });
        }
        let (short, long) = (
            rotation(bench, 100, arguments)?,
            rotation(bench, 1000, arguments)?,
        );
        rows.push(Row::times(
            &format!("A rotation up to 1000, in {place}"),
            long,
            ("up to 100", short),
            15.0,
        ));
    }
    Ok(rows)
}
