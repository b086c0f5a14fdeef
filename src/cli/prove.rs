//! `tm2pvs prove`.

use super::args::{Files, Proving};
use super::compute::{self, Unit};
use super::console::{self, Progress, shown};
use super::{Ending, Exit, inputs, outputs, present};
use crate::stage::emit::Theory;
use crate::stage::prover::{self, Checked, Error, Event, Prover, Verdict, digest, library};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

pub fn run(files: &Files, proving: &Proving, options: prover::Options) -> Ending {
    let mut units = compute::all(inputs::collect(files), files.effort);
    outputs::write_all(&mut units, files.force);
    with_new_prover(&mut units, files, proving, options)
}

/// Proves and reports. Without PVS, what was computed is still reported.
pub fn with_new_prover(
    units: &mut [Unit],
    files: &Files,
    proving: &Proving,
    options: prover::Options,
) -> Ending {
    if units.iter().all(|unit| unit.sound().is_none()) {
        return present::all(units, files, None);
    }
    match start(proving, options) {
        Ok(prover) => with_prover(units, files, proving, &prover),
        Err(error) => Ok(present::all(units, files, None)?.max(explain(&error))),
    }
}

pub fn with_prover(
    units: &mut [Unit],
    files: &Files,
    proving: &Proving,
    prover: &Prover,
) -> Ending {
    match check(units, prover, proving.log_dir.as_deref()) {
        Ok(()) => present::all(units, files, Some(prover)),
        Err(error) => Ok(present::all(units, files, None)?.max(explain(&error))),
    }
}

pub fn explain(error: &Error) -> Exit {
    console::error(&error.to_string());
    console::help(error.help());
    Exit::NoPvs
}

/// Finds PVS, and has it prove the library if that was asked for.
pub fn start(proving: &Proving, options: prover::Options) -> Result<Prover, Error> {
    let afresh = !options.reuse;
    let prover = Prover::new(options)?;
    if proving.pvs.prove_library && (afresh || prover.library_totals().is_none()) {
        prove_library(&prover, proving.log_dir.as_deref())?;
    }
    Ok(prover)
}

pub fn prove_library(prover: &Prover, log_dir: Option<&Path>) -> Result<(), Error> {
    let progress = Progress::new(library::theories().len());
    progress.say(format!("loading PVS for the library {}", library::NAME));
    let run = prover.prove_library(&|theory| {
        progress.advance(1);
        progress.say(format!("proving {}@{theory}", library::NAME));
    })?;
    run.summary.map(drop).map_err(|cause| {
        let path = log_dir
            .unwrap_or(Path::new(""))
            .join(log_name(library::NAME));
        let log = keep_log(&path, &run.log);
        Error::Broken(format!(
            "it does not prove {}: {cause}; {log}",
            library::NAME
        ))
    })
}

pub fn log_name(stem: &str) -> String {
    format!("{stem}.tm2pvs.log")
}

/// Writes a log, and says where it is.
pub fn keep_log(path: &Path, log: &str) -> String {
    outputs::write(path, log).map_or_else(|fault| fault, |()| format!("see {}", shown(path)))
}

/// Beside the output. In one folder for all logs, files of one name are told apart by a digest.
fn log_path(unit: &Unit, theory: &str, log_dir: Option<&Path>) -> PathBuf {
    let output = unit.input.output.as_deref().unwrap_or(Path::new(""));
    match log_dir {
        None => output.with_file_name(log_name(theory)),
        Some(folder) => {
            let mark = digest([output.as_os_str().as_encoded_bytes()]);
            folder.join(log_name(&format!("{theory}-{}", &mark[..8])))
        }
    }
}

/// Gives each sound unit its verdicts, and keeps the log of each that failed.
fn check(units: &mut [Unit], prover: &Prover, log_dir: Option<&Path>) -> Result<(), Error> {
    let (places, theories): (Vec<usize>, Vec<&Theory>) = (units.iter().enumerate())
        .filter_map(|(place, unit)| Some((place, &unit.sound()?.theory)))
        .unzip();
    let progress = Progress::new(theories.len());
    let begun: Vec<AtomicBool> = theories.iter().map(|_| AtomicBool::new(false)).collect();
    let first_use = Once::new();
    let results: Vec<Checked> = prover.prove(&theories, &|event| match event {
        Event::Loading(1) => progress.say("loading PVS for 1 file".to_owned()),
        Event::Loading(count) => progress.say(format!("loading PVS for {count} files")),
        Event::Typechecking => first_use.call_once(|| {
            progress
                .say("typechecking libraries on their first use, which can take minutes".into());
        }),
        Event::Settled(count) => progress.advance(count),
        Event::Proving(at) => {
            progress.advance(usize::from(!begun[at].swap(true, Ordering::Relaxed)));
            progress.say(format!("proving {}", shown(&units[places[at]].input.path)));
        }
    })?;
    let logs: Vec<PathBuf> = (places.iter().zip(theories))
        .map(|(&place, theory)| log_path(&units[place], &theory.name, log_dir))
        .collect();
    for ((place, mut checked), path) in places.into_iter().zip(results).zip(logs) {
        match checked.log.take() {
            Some(log) => {
                let hint = keep_log(&path, &log);
                for verdict in &mut checked.verdicts {
                    if let Verdict::Failed(cause) = verdict {
                        *cause = format!("{cause}; {hint}");
                    }
                }
            }
            None => drop(fs::remove_file(path)),
        }
        units[place].checked = Some(checked);
    }
    Ok(())
}
