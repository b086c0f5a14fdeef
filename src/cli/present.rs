//! Prints the results, and writes the reports that were asked for.

use super::args::Files;
use super::compute::{Unit, statements};
use super::exit::{Ending, Exit};
use super::own::Own;
use super::{console, outputs};
use crate::stage::prover::{Checked, Prover, Verdict};
use crate::stage::report::{self, FileReport, Library, Run, Source, StatementReport};
use crate::stage::search::Outcome;
use crate::stage::syntax;
use std::io::{self, Write};

/// The verdict on a statement that was computed. Anything short of a proof is a failure.
fn verdict(checked: &Checked, is_cached: &[bool], place: usize) -> report::Verdict {
    let message = match checked.verdicts.get(place) {
        Some(Verdict::Proved) => {
            let cached = is_cached[place];
            return report::Verdict::Proved { cached };
        }
        Some(Verdict::Failed(cause)) => cause.clone(),
        Some(Verdict::Skipped) | None => "the theory has no lemma for it".to_owned(),
    };
    report::Verdict::Failed { message, log: None }
}

fn file_report<'a>(unit: &'a Unit, units: &'a [Unit]) -> FileReport<'a> {
    let source = |other: &'a Unit| Source {
        path: &other.input.path,
        text: other.source(),
        start: other.span.start,
    };
    let mut file = FileReport {
        input: unit.input.path.display().to_string(),
        source: unit.source(),
        start: unit.span.start,
        imported: unit
            .imports
            .iter()
            .map(|place| source(&units[*place]))
            .collect(),
        errors: unit.errors.clone(),
        ..FileReport::default()
    };
    (file.errors).extend(unit.input.fault.iter().map(syntax::Error::of_file));
    let Some(work) = unit.sound() else {
        return file;
    };
    let checked = unit.checked.as_ref();
    file.output = (unit.input.output.as_ref()).map(|path| path.display().to_string());
    file.pvs_time = checked.map(|c| c.time).filter(|time| !time.is_zero());
    let pairs = statements(&work.program).into_iter().zip(&work.outcomes);
    for (place, (statement, outcome)) in pairs.enumerate() {
        let is_computed = matches!(outcome, Outcome::Computed { .. });
        file.results.push(StatementReport {
            statement,
            outcome,
            steps: work.steps[place].as_deref(),
            verdict: (checked.filter(|_| is_computed))
                .map(|checked| verdict(checked, &unit.is_cached, place)),
        });
    }
    file
}

fn own_report(own: &Own) -> FileReport<'_> {
    FileReport {
        input: own.path.display().to_string(),
        source: &own.source,
        errors: own.fault.iter().map(syntax::Error::of_file).collect(),
        formulas: own.results.clone(),
        pvs_time: own.time,
        ..FileReport::default()
    }
}

fn rendered(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<String, String> {
    let mut bytes = Vec::new();
    write(&mut bytes).map_err(|error| format!("cannot make the report: {error}"))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn exit(file: &FileReport) -> Exit {
    if !file.errors.is_empty() {
        Exit::BadInput
    } else if file.statuses().all(|status| status.is_success()) {
        Exit::Success
    } else {
        Exit::Unsettled
    }
}

/// `prover` is the one that gave the verdicts, if any did.
pub fn all(units: &[Unit], own: &[Own], files: &Files, prover: Option<&Prover>) -> Ending {
    let run = Run {
        files: (units
            .iter()
            .filter(|unit| !unit.is_foreign)
            .map(|unit| file_report(unit, units))
            .chain(own.iter().map(own_report)))
        .collect(),
        library: prover.map(|p| {
            p.library_totals()
                .map_or(Library::NotProved, Library::Proved)
        }),
    };
    for file in &run.files {
        if !files.json {
            console::out(&rendered(|out| report::text(out, file))?)?;
        }
        console::err(&rendered(|out| report::diagnostics(out, file))?);
    }
    match files.json {
        true => console::raw(rendered(|out| report::json(out, &run))?.as_bytes())?,
        false => console::out(&rendered(|out| report::table(out, &run))?)?,
    }
    if let Some(path) = &files.junit {
        outputs::write(path, &rendered(|out| report::junit(out, &run))?)?;
    }
    let has_results = run.files.iter().any(|file| !file.results.is_empty());
    if let Some(path) = files.plot.as_ref().filter(|_| has_results) {
        outputs::write(path, &report::plot(&run.files)?)?;
    }
    Ok(run.files.iter().map(exit).max().unwrap_or(Exit::Success))
}
