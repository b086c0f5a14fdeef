//! Runs tm2pvs beside its peers and prints a table. See `docs/internals/benchmarks.md`.

mod ablation;
mod approx;
mod bench;
mod coq;
mod examples;
mod floats;
mod flyspeck;
mod folder;
mod lemmas;
mod loaded;
mod memory;
mod models;
mod nasalib;
mod notation;
mod ode;
mod problems;
mod process;
mod project;
mod prove;
mod scaling;
mod smt;
mod table;
mod watch;
mod z3;

use bench::Bench;
use std::process::ExitCode;
use table::Row;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
type Section = (&'static str, fn(&Bench) -> Result<Vec<Row>>);

const DEFAULT: [Section; 14] = [
    ("published", coq::published),
    ("models", models::run),
    ("approx", approx::run),
    ("claim", prove::claim),
    ("prove", prove::published),
    ("loaded", loaded::published),
    ("strategy", loaded::strategy),
    ("samples", flyspeck::samples),
    ("watch", watch::run),
    ("project", project::run),
    ("scaling", scaling::in_rust),
    ("scaling-pvs", scaling::in_pvs),
    ("memory", memory::run),
    ("ode", ode::run),
];
const OPT_IN: [Section; 9] = [
    ("fpcore", floats::peers),
    ("float-length", floats::length),
    ("flyspeck", flyspeck::others),
    ("nasalib", nasalib::run),
    ("folders", folder::run),
    ("ablation", ablation::run),
    ("z3", z3::run),
    ("examples", examples::run),
    ("lemmas", lemmas::run),
];

fn select(names: &[String]) -> Result<Vec<Section>> {
    if names.is_empty() {
        return Ok(DEFAULT.to_vec());
    }
    let all = [&DEFAULT[..], &OPT_IN].concat();
    let find = |name: &String| {
        let section = all.iter().find(|section| section.0 == name).copied();
        section.ok_or_else(|| {
            let known: Vec<_> = all.iter().map(|section| section.0).collect();
            format!("no section `{name}`: choose from {}", known.join(", ")).into()
        })
    };
    names.iter().map(find).collect()
}

/// Whether every section ran to its end or was skipped. A missed target is no failure.
fn run() -> Result<bool> {
    let (flags, names): (Vec<_>, Vec<_>) = std::env::args().skip(1).partition(|a| a == "--bench");
    if flags.is_empty() {
        // `cargo test --all-targets` runs benchmarks too, without this flag.
        return Ok(true);
    }
    let sections = select(&names)?;
    let bench = Bench::new()?;
    let mut sound = true;
    println!("{}", table::HEAD);
    for (name, section) in sections {
        match section(&bench) {
            Ok(rows) => rows.iter().for_each(|row| println!("{row}")),
            Err(error) if error.is::<process::Missing>() => eprintln!("skipped {name}: {error}"),
            Err(error) => {
                eprintln!("error in {name}: {error}");
                sound = false;
            }
        }
    }
    Ok(sound)
}

fn main() -> ExitCode {
    match run() {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}
