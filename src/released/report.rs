//! Results for people and for programs: text, diagnostics, JSON, JUnit XML and plots.

use super::bridge::Inward;
use super::search::Outcome;
use super::syntax::{Error, Statement};
use crate::stage::report as stage;
use std::io::{self, Write};
use std::time::Duration;

/// All that one command found out.
#[derive(Clone, Debug, Default)]
pub struct Run<'a> {
    pub files: Vec<FileReport<'a>>,
    /// Absent if PVS was not asked.
    pub library: Option<Library>,
}

/// Whether the PVS in use has proved `taylor_models` itself.
#[derive(Clone, Debug)]
pub enum Library {
    /// With proveit's totals.
    Proved(String),
    NotProved,
}

#[derive(Clone, Debug, Default)]
pub struct FileReport<'a> {
    pub input: String,
    pub output: Option<String>,
    /// The decoded text, which all spans point into.
    pub source: &'a str,
    pub errors: Vec<Error>,
    pub results: Vec<StatementReport<'a>>,
    pub pvs_time: Option<Duration>,
}

#[derive(Clone, Debug)]
pub struct StatementReport<'a> {
    pub statement: &'a Statement,
    pub outcome: &'a Outcome,
    /// Absent if PVS was not asked. It counts only for a statement that was computed.
    pub verdict: Option<Verdict>,
}

#[derive(Clone, Debug)]
pub enum Verdict {
    Proved {
        cached: bool,
    },
    Failed {
        message: String,
        log: Option<String>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Proved,
    Computed,
    Refuted,
    Undefined,
    Undecided,
    Failed,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Computed => "computed",
            Self::Refuted => "refuted",
            Self::Undefined => "undefined",
            Self::Undecided => "undecided",
            Self::Failed => "failed",
        }
    }

    pub fn is_success(self) -> bool {
        matches!(self, Self::Proved | Self::Computed)
    }
}

impl StatementReport<'_> {
    pub fn status(&self) -> Status {
        match (self.outcome, &self.verdict) {
            (Outcome::Refuted { .. }, _) => Status::Refuted,
            (Outcome::Undefined { .. }, _) => Status::Undefined,
            (Outcome::Undecided { .. }, _) => Status::Undecided,
            (Outcome::Computed { .. }, None) => Status::Computed,
            (Outcome::Computed { .. }, Some(Verdict::Proved { .. })) => Status::Proved,
            (Outcome::Computed { .. }, Some(Verdict::Failed { .. })) => Status::Failed,
        }
    }

    /// Why the statement is not a success.
    pub fn message(&self) -> Option<String> {
        match (self.outcome, &self.verdict) {
            (
                Outcome::Refuted { message, .. }
                | Outcome::Undefined { message, .. }
                | Outcome::Undecided { message },
                _,
            )
            | (_, Some(Verdict::Failed { message, log: None })) => Some(message.clone()),
            (
                _,
                Some(Verdict::Failed {
                    message,
                    log: Some(log),
                }),
            ) => Some(format!("{message}; see {log}")),
            _ => None,
        }
    }
}

pub fn diagnostics(out: &mut dyn Write, file: &FileReport) -> io::Result<()> {
    staged(std::slice::from_ref(file), None, |run| {
        stage::diagnostics(out, &run.files[0])
    })
}

pub fn text(out: &mut dyn Write, file: &FileReport) -> io::Result<()> {
    staged(std::slice::from_ref(file), None, |run| {
        stage::text(out, &run.files[0])
    })
}

pub fn table(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    staged(&run.files, run.library.clone(), |run| {
        stage::table(out, run)
    })
}

pub fn json(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    staged(&run.files, run.library.clone(), |run| stage::json(out, run))
}

pub fn junit(out: &mut dyn Write, run: &Run) -> io::Result<()> {
    staged(&run.files, run.library.clone(), |run| {
        stage::junit(out, run)
    })
}

/// An SVG document with the curves of all statements, or the reason that there is none.
pub fn plot(files: &[FileReport]) -> Result<String, String> {
    staged(files, None, |run| stage::plot(&run.files))
}

/// Lends `write` the same run in the stage's types.
fn staged<T>(
    files: &[FileReport],
    library: Option<Library>,
    write: impl FnOnce(&stage::Run) -> T,
) -> T {
    let mut inward = Inward::default();
    let mut convert = |result: &StatementReport| {
        (
            inward.statement(result.statement),
            result.outcome.staged(&mut inward),
        )
    };
    let owned: Vec<Vec<_>> = (files.iter())
        .map(|file| file.results.iter().map(&mut convert).collect())
        .collect();
    let files = files.iter().zip(&owned).map(|(file, owned)| {
        let results = file
            .results
            .iter()
            .zip(owned)
            .map(|(result, (statement, outcome))| stage::StatementReport {
                steps: None,
                statement,
                outcome,
                verdict: result.verdict.clone().map(|verdict| match verdict {
                    Verdict::Proved { cached } => stage::Verdict::Proved { cached },
                    Verdict::Failed { message, log } => stage::Verdict::Failed { message, log },
                }),
            });
        stage::FileReport {
            input: file.input.clone(),
            output: file.output.clone(),
            source: file.source,
            start: 0,
            imported: Vec::new(),
            errors: file.errors.clone(),
            results: results.collect(),
            formulas: Vec::new(),
            pvs_time: file.pvs_time,
        }
    });
    write(&stage::Run {
        files: files.collect(),
        library: library.map(|library| match library {
            Library::Proved(totals) => stage::Library::Proved(totals),
            Library::NotProved => stage::Library::NotProved,
        }),
    })
}
