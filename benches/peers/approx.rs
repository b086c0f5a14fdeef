//! Sollya's `remez` and `fpminimax` beside `approx`.

use crate::bench::{Bench, scratch};
use crate::table::{Row, duration};
use crate::{Result, process};
use num_traits::{Signed, ToPrimitive};
use serde_json::Value;
use std::process::Command;
use tm2pvs::Rat;

const RUNS: usize = 2;
/// Sollya's working precision is so many bits below our error.
const SPARE_BITS: f64 = 165.0;

/// The function, the domain, the degree and the further options.
const CASES: [(&str, [&str; 2], u32, &str); 18] = [
    ("exp(x)", ["0", "1"], 5, ""),
    ("exp(x)", ["-1", "1"], 30, ""),
    ("ln(x)", ["1", "2"], 20, ""),
    ("sqrt(x)", ["0", "1"], 5, ""),
    ("sqrt(x)", ["1", "4"], 12, ", relative"),
    ("atan(x)", ["0", "1"], 30, ""),
    ("1/(1 + 25*x^2)", ["-1/2", "1"], 30, ""),
    ("erfc(x)", ["1", "3"], 24, ", relative"),
    ("exp(x)", ["0", "1"], 6, ", coefficients float32"),
    (
        "cos(x)",
        ["0", "3/4"],
        8,
        ", relative, coefficients float32",
    ),
    ("log2(x)", ["1", "2"], 10, ", coefficients float32"),
    (
        "exp(x)",
        ["-0.35", "0.35"],
        11,
        ", relative, coefficients float64",
    ),
    (
        "exp(x)",
        ["-0.35", "0.35"],
        14,
        ", relative, coefficients float64",
    ),
    ("sin(x)", ["0", "3/2"], 15, ", coefficients float64"),
    ("ln(x)", ["1", "2"], 20, ", coefficients float64"),
    ("erf(x)", ["0", "2"], 22, ", coefficients float64"),
    ("atan(x)", ["0", "1"], 30, ", coefficients float64"),
    (
        "sqrt(x)",
        ["1", "4"],
        30,
        ", relative, coefficients float64",
    ),
];

/// Finds the polynomial, and prints the largest error that sampling shows.
fn script((f, [lo, hi], degree, options): (&str, [&str; 2], u32, &str), bits: f64) -> String {
    let (f, is_relative) = (f.replace("ln(", "log("), options.contains("relative"));
    let (kind, error) = match is_relative {
        true => ("relative", "p/f - 1"),
        false => ("absolute", "p - f"),
    };
    let search = match options.split_once("float") {
        Some((_, "32")) => format!("fpminimax(f, {degree}, [|SG...|], I, {kind})"),
        Some(_) => format!("fpminimax(f, {degree}, [|D...|], I, {kind})"),
        None if is_relative => format!("remez(1, {degree}, I, 1/f)"),
        None => format!("remez(f, {degree}, I)"),
    };
    format!(
        "verbosity = 0!;\nprec = {bits}!;\nf = {f};\nI = [{lo}; {hi}];\np = {search};\n\
         dirtyinfnorm({error}, I);\nquit;\n"
    )
}

fn our_error(json: &str) -> Option<f64> {
    let document: Value = serde_json::from_str(json).ok()?;
    let remainder = &document["files"][0]["results"][0]["remainder"];
    let end = |i: usize| Some(remainder[i].as_str()?.parse::<Rat>().ok()?.abs());
    end(0)?.max(end(1)?).to_f64()
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let (sollya, mut rows) = (process::find("sollya", "sollya")?, Vec::new());
    for case @ (f, [lo, hi], degree, options) in CASES {
        let statement = format!("{f} with degree {degree}{options}");
        let text = format!("var x in [{lo}, {hi}]\napprox q = {statement}\n");
        let ours = scratch(&[("best.tm".into(), text)])?;
        let path = ours.path().join("best.tm");
        let error = our_error(&bench.time(&["--json"], &path)?.1).ok_or("no remainder")?;
        let bits = (SPARE_BITS - error.log2()).ceil();
        let theirs = scratch(&[("best.sollya".into(), script(case, bits))])?;
        let (mut peer, mut printed) = (Command::new(&sollya), String::new());
        peer.arg("best.sollya").current_dir(&theirs);
        let our_time = process::best(RUNS, || Ok(bench.time(&[], &path)?.0))?;
        let their_time = process::best(RUNS, || {
            let seconds;
            (seconds, printed) = process::time(&mut peer)?;
            Ok(seconds)
        })?;
        let last = printed.lines().last().and_then(|l| l.parse::<f64>().ok());
        let their_error = last.ok_or_else(|| format!("Sollya printed:\n{printed}"))?;
        let (name, target) = match options.contains("float") {
            true => ("fpminimax", 1.1),
            false => ("remez", 1.01),
        };
        rows.push(Row {
            work: format!("`{statement}` on [{lo}, {hi}]"),
            ours: format!("{error:.4e} in {}", duration(our_time)),
            theirs: format!("`{name}`: {their_error:.4e} in {}", duration(their_time)),
            ratio: error / their_error,
            target: Some(target),
        });
    }
    Ok(rows)
}
