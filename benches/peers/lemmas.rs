//! NASALib's lemmas of real arithmetic, each given to a bare `(taylor-model)`. They are read from
//! the user's NASALib by `lemmas.lisp`.

use crate::Result;
use crate::bench::{Bench, proveit, scratch};
use crate::process::Missing;
use crate::table::{Row, duration};
use std::path::PathBuf;
use std::time::Duration;
use std::{env, fs};
use tm2pvs::prover::{Options, Prover};

const LIBRARIES: [&str; 6] = ["reals", "trig", "lnexp", "vectors", "aviation", "ACCoRD"];
/// The seconds for one lemma.
const CAP: u32 = 60;
/// The time for all of them, which includes typechecking the libraries.
const TIMEOUT: Duration = Duration::from_secs(8 * 3600);
/// A lemma is hard if its own proof has this many steps.
const HARD: usize = 20;
/// The shares of all lemmas, and of the hard ones, that may stay unproved.
const TARGETS: [f64; 2] = [0.03, 0.15];

const LOADER: &str = "loader: THEORY\nBEGIN\nIMPORTING taylor_models@strategies\nEND loader\n";

struct Lemma {
    name: String,
    is_proved: bool,
    steps: usize,
    seconds: f64,
}

impl Lemma {
    fn parse(line: &str) -> Option<Self> {
        let [name, verdict, steps, seconds] = line.split(' ').collect::<Vec<_>>()[..] else {
            return None;
        };
        Some(Self {
            name: name.to_owned(),
            is_proved: verdict == "proved",
            steps: steps.parse().ok()?,
            seconds: seconds.parse().ok()?,
        })
    }
}

fn setting(name: &str, default: u32) -> Result<u32> {
    match env::var(name) {
        Ok(text) => (text.parse().ok().filter(|&number| number > 0))
            .ok_or_else(|| format!("{name} must be a positive integer").into()),
        Err(_) => Ok(default),
    }
}

/// The theories that have proofs, as `library@theory`.
fn theories_of(library: &str) -> Result<Vec<String>> {
    let path = env::var_os("PVS_LIBRARY_PATH").unwrap_or_default();
    let mut folders = env::split_paths(&path).map(|folder| folder.join(library));
    let folder = (folders.find(|folder| folder.is_dir()))
        .ok_or_else(|| Missing(format!("no folder of PVS_LIBRARY_PATH has {library}")))?;
    let mut theories = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.extension() == Some("pvs".as_ref()) && path.with_extension("prf").is_file() {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            theories.push(format!("{library}@{stem}"));
        }
    }
    theories.sort();
    Ok(theories)
}

fn theories() -> Result<Vec<String>> {
    if let Some(file) = env::var_os("TM2PVS_BENCH_THEORIES") {
        let listed = fs::read_to_string(file)?;
        return Ok(listed.split_whitespace().map(str::to_owned).collect());
    }
    let lists: Result<Vec<_>> = LIBRARIES.into_iter().map(theories_of).collect();
    Ok(lists?.concat())
}

fn try_lemmas(bench: &Bench) -> Result<Vec<Lemma>> {
    let every = setting("TM2PVS_BENCH_EVERY", 1)?;
    let seed = setting("TM2PVS_BENCH_SEED", 1)?;
    let cap = setting("TM2PVS_BENCH_CAP", CAP)?;
    let listed: String = theories()?
        .iter()
        .map(|name| format!(" {name:?}"))
        .collect();
    bench.warm_up()?;

    let folder = scratch(&[("lemmas.lisp".into(), include_str!("lemmas.lisp").into())])?;
    let [lisp, results] = ["lemmas.lisp", "results"].map(|name| folder.path().join(name));
    let form = format!(
        "(progn (load {lisp:?}) (bench-lemmas {results:?} '({listed}) {every} {seed} {cap}))"
    );
    let (binary, cache) = bench.places();
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = (binary.parent().map(PathBuf::from).into_iter()).chain(env::split_paths(&path));
    let prover = Prover::new(Options {
        proveit: Some(proveit()?),
        timeout: TIMEOUT,
        cache: Some(cache.into()),
        environment: vec![
            ("PATH".into(), env::join_paths(folders)?),
            ("PVSEVALLOAD".into(), form.into()),
        ],
        ..Options::default()
    })?;
    // The run ends before proveit starts, so it has no summary.
    prover.run(&[("loader", LOADER)])?;
    let printed = fs::read_to_string(results).map_err(|_| "PVS did not start from its image")?;
    let lines = printed.strip_suffix("end\n").map(str::lines);
    (lines.and_then(|lines| lines.map(Lemma::parse).collect()))
        .ok_or_else(|| format!("PVS failed:\n{printed}").into())
}

fn row(work: &str, lemmas: &[&Lemma], target: Option<f64>) -> Option<Row> {
    let proved = lemmas.iter().filter(|lemma| lemma.is_proved).count();
    let seconds = lemmas.iter().map(|lemma| lemma.seconds).sum();
    (!lemmas.is_empty()).then(|| Row {
        work: format!("`(taylor-model)` on {work}"),
        ours: format!("{proved} proved in {}", duration(seconds)),
        theirs: format!("{} lemmas", lemmas.len()),
        ratio: 1.0 - proved as f64 / lemmas.len() as f64,
        target,
    })
}

/// A row's ratio is the share of lemmas that stay unproved.
pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let lemmas = try_lemmas(bench)?;
    for lemma in lemmas.iter().filter(|lemma| !lemma.is_proved) {
        eprintln!("not proved: {}", lemma.name);
    }
    let those = |test: &dyn Fn(&Lemma) -> bool| Vec::from_iter(lemmas.iter().filter(|l| test(l)));
    let of_library = |library: &str| {
        let own = those(&|lemma| lemma.name.split('@').next() == Some(library));
        row(&format!("the lemmas of `{library}`"), &own, None)
    };
    let hard = format!("those whose own proof has {HARD} steps or more");
    let totals = [
        row("all of them", &those(&|_| true), Some(TARGETS[0])),
        row(&hard, &those(&|l| l.steps >= HARD), Some(TARGETS[1])),
    ];
    let rows = LIBRARIES.into_iter().map(of_library).chain(totals);
    Ok(rows.flatten().collect())
}
