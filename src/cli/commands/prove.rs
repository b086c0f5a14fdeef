//! `tm2pvs prove`.

use super::cache;
use crate::stage::cli::args::{Files, Proving};
use crate::stage::cli::compute::{self, Unit};
use crate::stage::cli::console::{self, Progress, shown};
use crate::stage::cli::exit::{Ending, Exit};
use crate::stage::cli::logs::{self, Logs};
use crate::stage::cli::own::{self, Own};
use crate::stage::cli::{outputs, present, reports};
use crate::stage::emit::Theory;
use crate::stage::prover::{self, Error, Event, Linked, News, Prover, Start, Verdict, library};
use crate::stage::report::FormulaReport;
use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Once;
use std::sync::atomic::{AtomicBool, Ordering};

pub const UNIDENTIFIED: &str = "proveit is a wrapper, and the PVS behind it cannot be identified, \
                                so no verdict is cached and no image is saved";

pub fn run(files: &Files, proving: &Proving, how: Start, options: prover::Options) -> Ending {
    let (mut own, files) = own::split(files)?;
    let mut units = compute::all(reports::inputs(&files)?, &files);
    compute::check_names(&units, &files)?;
    outputs::write_all(&mut units, files.force);
    with_new_prover(&mut units, &mut own, &files, proving, how, options)
}

/// Proves and reports. Without PVS, what was computed is still reported.
pub fn with_new_prover(
    units: &mut [Unit],
    own: &mut [Own],
    files: &Files,
    proving: &Proving,
    how: Start,
    options: prover::Options,
) -> Ending {
    if units.iter().all(|unit| unit.sound().is_none()) && own.iter().all(|o| o.fault.is_some()) {
        return present::all(units, own, files, None);
    }
    match start(files, proving, how, options) {
        Ok(prover) => with_prover(units, own, files, proving, &prover),
        Err(error) => Ok(present::all(units, own, files, None)?.max(explain(&error))),
    }
}

pub fn with_prover(
    units: &mut [Unit],
    own: &mut [Own],
    files: &Files,
    proving: &Proving,
    prover: &Prover,
) -> Ending {
    let logs = Logs::of(files, proving);
    let checked = check(units, own, prover, logs)
        .and_then(|()| (own.iter_mut()).try_for_each(|own| check_own(own, units, prover, logs)));
    match checked {
        Ok(()) => present::all(units, own, files, Some(prover)),
        Err(error) => Ok(present::all(units, own, files, None)?.max(explain(&error))),
    }
}

pub fn explain(error: &Error) -> Exit {
    console::error(&error.to_string());
    console::help(error.help());
    Exit::NoPvs
}

/// Finds PVS, and has it prove the library if that was asked for.
pub fn start(
    files: &Files,
    proving: &Proving,
    how: Start,
    options: prover::Options,
) -> Result<Prover, Error> {
    let afresh = !options.reuse;
    let prover = Prover::starting(how, options)?;
    note_limits(&prover);
    if proving.pvs.prove_library && (afresh || prover.library_totals().is_none()) {
        prove_library(&prover, Logs::of(files, proving))?;
    }
    Ok(prover)
}

/// Says why nothing will be cached, if so.
pub fn note_limits(prover: &Prover) {
    if prover.is_hidden() {
        console::note(UNIDENTIFIED);
    }
    if let Some(refusal) = cache::refusal(prover) {
        console::note(&refusal);
    }
}

pub fn prove_library(prover: &Prover, logs: Logs) -> Result<(), Error> {
    let progress = Progress::new(library::theories().len());
    progress.say(format!("loading PVS for the library {}", library::NAME));
    let run = prover.prove_library(&|theory| {
        progress.advance(1);
        progress.say(format!("proving {}@{theory}", library::NAME));
    })?;
    run.summary.map(drop).map_err(|cause| {
        let log = logs.keep(&logs.path(library::NAME), &run.log);
        Error::Broken(format!(
            "it does not prove {}: {cause}; {log}",
            library::NAME
        ))
    })
}

/// Shows what the prover tells of anything but the theories of a batch.
pub fn reporter(progress: &Progress) -> impl Fn(News) + Sync {
    let first_use = Once::new();
    move |news| match news {
        News::Batch(Event::Typechecking) => first_use.call_once(|| {
            progress
                .say("typechecking libraries on their first use, which can take minutes".into());
        }),
        News::Batch(Event::Loading(_) | Event::Settled(_) | Event::Proving(_)) => {}
        News::LoadingImage => progress.say("preparing an image of PVS, once: loading".into()),
        News::Compiling => progress.say("preparing an image of PVS: compiling the checker".into()),
        News::SavingImage => progress.say("preparing an image of PVS: saving".into()),
        News::Note(note) => progress.note(&note),
    }
}

/// Gives each sound unit its verdicts, and keeps the log of each that failed.
fn check(units: &mut [Unit], own: &[Own], prover: &Prover, logs: Logs) -> Result<(), Error> {
    let (places, theories): (Vec<usize>, Vec<&Theory>) = (units.iter().enumerate())
        .filter_map(|(place, unit)| Some((place, &unit.sound()?.theory)))
        .unzip();
    let by_hand = own
        .iter()
        .flat_map(|own| own.imports(units).unwrap_or_default());
    let imported = HashSet::<usize>::from_iter(
        units
            .iter()
            .flat_map(|unit| unit.imports.clone())
            .chain(by_hand),
    );
    let linked = places.iter().zip(&theories).map(|(place, theory)| Linked {
        theory,
        imports: units[*place]
            .imports
            .iter()
            .filter_map(|other| places.binary_search(other).ok())
            .collect(),
        is_imported: imported.contains(place),
    });
    let progress = Progress::new(theories.len());
    let begun: Vec<AtomicBool> = theories.iter().map(|_| AtomicBool::new(false)).collect();
    let report = reporter(&progress);
    let results = prover.prove_changes(&Vec::from_iter(linked), &|news| match news {
        News::Batch(Event::Loading(1)) => progress.say("loading PVS for 1 file".to_owned()),
        News::Batch(Event::Loading(count)) => {
            progress.say(format!("loading PVS for {count} files"))
        }
        News::Batch(Event::Settled(count)) => progress.advance(count),
        News::Batch(Event::Proving(at)) => {
            progress.advance(usize::from(!begun[at].swap(true, Ordering::Relaxed)));
            progress.say(format!("proving {}", shown(&units[places[at]].input.path)));
        }
        other => report(other),
    })?;
    let paths: Vec<PathBuf> = (places.iter().zip(theories))
        .map(|(&place, theory)| logs.path_for(units[place].input.output.as_deref(), &theory.name))
        .collect();
    for ((place, (mut checked, is_cached)), path) in places.into_iter().zip(results).zip(paths) {
        match checked.log.take() {
            Some(log) => {
                let hint = logs.keep(&path, &log);
                for verdict in &mut checked.verdicts {
                    if let Verdict::Failed(cause) = verdict {
                        *cause = format!("{cause}; {hint}");
                    }
                }
            }
            None => logs::remove(&path),
        }
        units[place].checked = Some(checked);
        units[place].is_cached = is_cached;
    }
    Ok(())
}

/// Gives a file of the user's own a result for each formula, or one for the whole if PVS has none.
fn check_own(own: &mut Own, units: &[Unit], prover: &Prover, logs: Logs) -> Result<(), Error> {
    own.link(units);
    if own.fault.is_some() {
        return Ok(());
    }
    let progress = Progress::new(1);
    let report = reporter(&progress);
    let judged = prover.prove_own(&own.workspace, &|news| match news {
        News::Batch(Event::Loading(_)) => progress.say(format!("proving {}", shown(&own.path))),
        other => report(other),
    })?;
    let stem = &own.workspace.stem;
    let whole = |cause| vec![(String::new(), stem.clone(), Verdict::Failed(cause))];
    let formulas = judged.formulas.unwrap_or_else(whole);
    let path = logs.path_for(Some(&own.path), stem);
    let hint = match formulas.iter().all(|formula| formula.2 == Verdict::Proved) {
        true => {
            logs::remove(&path);
            String::new()
        }
        false => logs.keep(&path, &judged.log),
    };
    let has_several = formulas.iter().any(|formula| formula.0 != formulas[0].0);
    let result = |(theory, name, verdict): (String, String, Verdict)| FormulaReport {
        name: if has_several {
            format!("{theory}.{name}")
        } else {
            name
        },
        failure: match verdict {
            Verdict::Failed(cause) => Some(format!("{cause}; {hint}")),
            Verdict::Proved | Verdict::Skipped => None,
        },
    };
    own.results = formulas.into_iter().map(result).collect();
    own.time = Some(judged.time);
    own.proofs = judged.proofs;
    Ok(())
}
