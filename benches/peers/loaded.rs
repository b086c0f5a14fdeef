//! Work in a PVS that has its libraries loaded, timed inside it.

use crate::bench::{Bench, File, proveit, scratch};
use crate::table::Row;
use crate::{Result, problems, process};
use std::path::PathBuf;
use std::{env, fs};
use tm2pvs::prover::{Options, Prover};

/// What a statement needs of NASALib, by the checker that its theory imports.
const BARE_IMPORTS: [(&str, &str); 3] = [
    ("check_elementary", ", lnexp@expt, trig@acos"),
    ("check_exponential", ", lnexp@expt"),
    ("check_algebraic", ""),
];
/// Small enough for `(interval)` to need no option.
const GOAL: &str = "FORALL (x: real): x ## [|0, 1|] IMPLIES exp(x) * cos(x) - x < 1.5";
/// The theories of each command. The first loads and compiles it.
const ATTEMPTS: usize = 4;

/// A function of `loaded.lisp`, and the names and texts of the theories that it takes.
type Job = (&'static str, Vec<File>);

/// The seconds of each job, all in one PVS.
fn seconds(bench: &Bench, jobs: &[Job]) -> Result<Vec<f64>> {
    bench.warm_up()?;
    let folder = scratch(&[("loaded.lisp".into(), include_str!("loaded.lisp").into())])?;
    let (lisp, times) = (
        folder.path().join("loaded.lisp"),
        folder.path().join("times"),
    );
    let job = |(work, theories): &Job| {
        let names: String = theories
            .iter()
            .map(|(name, _)| format!(" {name:?}"))
            .collect();
        format!(" '({work}{names})")
    };
    let listed: String = jobs.iter().map(job).collect();
    let form = format!("(progn (load {lisp:?}) (bench-run {times:?}{listed}))");
    let (binary, cache) = bench.places();
    let path = env::var_os("PATH").unwrap_or_default();
    let folders = (binary.parent().map(PathBuf::from).into_iter()).chain(env::split_paths(&path));
    let prover = Prover::new(Options {
        proveit: Some(proveit()?),
        cache: Some(cache.into()),
        environment: vec![
            ("PATH".into(), env::join_paths(folders)?),
            ("PVSEVALLOAD".into(), form.into()),
        ],
        ..Options::default()
    })?;
    let theories = jobs.iter().flat_map(|(_, theories)| theories);
    // The run ends before proveit starts, so it has no summary.
    prover.run(&Vec::from_iter(
        theories.map(|(name, text)| (&**name, &**text)),
    ))?;
    let printed = fs::read_to_string(times).map_err(|_| "PVS did not start from its image")?;
    let times: Vec<f64> = printed
        .lines()
        .map_while(|line| line.parse().ok())
        .collect();
    match times.len() == jobs.len() {
        true => Ok(times),
        false => Err(format!("PVS failed:\n{printed}").into()),
    }
}

/// An emitted theory with only its definitions and lemmas: no check, no proof, nothing of ours.
fn bare((name, text): &File) -> Result<File> {
    let needed = BARE_IMPORTS
        .iter()
        .find(|(checker, _)| text.contains(checker));
    let (_, imports) = needed.ok_or_else(|| format!("{name} has no box claim"))?;
    let body = text.split_once("BEGIN\n").map_or("", |(_, body)| body);
    let is_ours = |block: &&str| {
        ["_check: LEMMA", "IMPORTING", "END "]
            .iter()
            .any(|word| block.contains(word))
    };
    let lines = body
        .split("\n\n")
        .filter(|block| !is_ours(block))
        .flat_map(str::lines);
    let statements: Vec<&str> = lines.filter(|line| !line.starts_with('%')).collect();
    let (name, statements) = (format!("bare_{name}"), statements.join("\n"));
    let imports = format!("IMPORTING interval_arith@interval, reals@sqrt{imports}");
    let text = format!("{name}: THEORY\nBEGIN\n{imports}\n{statements}\nEND {name}\n");
    Ok((name, text))
}

pub fn published(bench: &Bench) -> Result<Vec<Row>> {
    let out = scratch(&[])?;
    let mut command = bench.tm2pvs();
    process::time(
        command
            .arg(problems::folder("published"))
            .arg("-o")
            .arg(out.path()),
    )?;
    let mut emitted = Vec::new();
    for problem in problems::read("published")? {
        let name = tm2pvs::emit::theory_name(&problem.name);
        let text = fs::read_to_string(out.path().join(format!("{name}.pvs")))?;
        emitted.push((name, text));
    }
    let statements = emitted.iter().map(bare).collect::<Result<_>>()?;
    let jobs = [("bench-typecheck", statements), ("bench-prove", emitted)];
    let times = seconds(bench, &jobs)?;
    let floor = ("statement floor", times[0]);
    Ok(vec![Row::times(
        "The 41 in a loaded PVS",
        times[1],
        floor,
        1.5,
    )])
}

pub fn strategy(bench: &Bench) -> Result<Vec<Row>> {
    let commands = [
        ("taylor_models", "taylor-model"),
        ("interval_arith", "interval"),
    ];
    let mut jobs = Vec::new();
    for (library, command) in commands {
        for attempt in 0..ATTEMPTS {
            let name = format!("by_{library}_{attempt}");
            let text = format!(
                "{name}: THEORY\nBEGIN\nIMPORTING {library}@strategies\ngoal: LEMMA {GOAL}\n\
                 %|- goal: PROOF ({command}) QED\nEND {name}\n"
            );
            let theory = vec![(name, text)];
            jobs.extend([("bench-typecheck", theory.clone()), ("bench-prove", theory)]);
        }
    }
    let times = seconds(bench, &jobs)?;
    let best = |times: &[f64]| {
        times
            .chunks(2)
            .map(|pair| pair[1])
            .fold(f64::INFINITY, f64::min)
    };
    let (ours, theirs) = times.split_at(2 * ATTEMPTS);
    let work = "`(taylor-model)` on a small goal, in a loaded PVS";
    Ok(vec![Row::times(
        work,
        best(ours),
        ("`(interval)`", best(theirs)),
        1.0,
    )])
}
