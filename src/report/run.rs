//! What a command found out about its files and their statements.

use super::finding;
use super::trace::Explanation;
use crate::stage::search::{Outcome, Step};
use crate::stage::syntax::{Error, Statement, Task};
use anstyle::{AnsiColor, Style};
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
    /// The decoded text, which the spans of its errors point into.
    pub source: &'a str,
    /// Where it starts in the text of its project, which all other spans point into.
    pub start: usize,
    pub imported: Vec<Source<'a>>,
    pub errors: Vec<Error>,
    pub results: Vec<StatementReport<'a>>,
    /// In place of `results`, for a theory that the user wrote.
    pub formulas: Vec<FormulaReport>,
    pub pvs_time: Option<Duration>,
}

/// A file of a project.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    pub path: &'a std::path::Path,
    pub text: &'a str,
    pub start: usize,
}

/// A formula of a theory that the user wrote.
#[derive(Clone, Debug)]
pub struct FormulaReport {
    pub name: String,
    /// Why it is not proved.
    pub failure: Option<String>,
}

impl FormulaReport {
    pub fn status(&self) -> Status {
        (self.failure.as_ref()).map_or(Status::Proved, |_| Status::Failed)
    }
}

impl FileReport<'_> {
    pub fn statuses(&self) -> impl Iterator<Item = Status> {
        let of_formulas = self.formulas.iter().map(FormulaReport::status);
        (self.results.iter().map(StatementReport::status)).chain(of_formulas)
    }
}

#[derive(Clone, Debug)]
pub struct StatementReport<'a> {
    pub statement: &'a Statement,
    pub outcome: &'a Outcome,
    /// Absent if PVS was not asked. It counts only for a statement that was computed.
    pub verdict: Option<Verdict>,
    /// What the search tried, if the user asked.
    pub steps: Option<&'a [Step]>,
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
    pub(super) const ALL: [Self; 6] = [
        Self::Proved,
        Self::Computed,
        Self::Refuted,
        Self::Undefined,
        Self::Undecided,
        Self::Failed,
    ];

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

    pub(super) fn style(self) -> Style {
        let colour = match self {
            Self::Proved => AnsiColor::Green,
            Self::Computed => AnsiColor::Cyan,
            Self::Undecided => AnsiColor::Yellow,
            Self::Refuted | Self::Undefined | Self::Failed => AnsiColor::Red,
        };
        colour.on_default().bold()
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
        finding::message(self.statement, self.outcome).or_else(|| match &self.verdict {
            Some(Verdict::Failed { message, log: None }) => Some(message.clone()),
            Some(Verdict::Failed {
                message,
                log: Some(log),
            }) => Some(format!("{message}; see {log}")),
            _ => None,
        })
    }

    pub(super) fn explanation(&self) -> Option<Explanation> {
        let steps = self.steps.filter(|_| self.status() == Status::Undecided);
        steps.map(Explanation::new)
    }

    pub(super) fn is_cached(&self) -> bool {
        self.status() == Status::Proved
            && matches!(self.verdict, Some(Verdict::Proved { cached: true }))
    }

    pub(super) fn kind(&self) -> &'static str {
        match self.statement.task {
            Task::Model { .. } => "model",
            Task::Bound { .. } if self.statement.approx.is_some() => "approx",
            Task::Bound { .. } => "bound",
            Task::Prove(_) | Task::Exists(_) => "prove",
            Task::Roots { .. } => "roots",
        }
    }

    /// The counterexample, or the point at which the statement is undefined.
    pub(super) fn point(&self) -> Option<&[crate::Rat]> {
        match self.outcome {
            Outcome::Refuted { point, refutation } if refutation.has_point() => Some(point),
            Outcome::Undefined { point, .. } => point.as_deref(),
            _ => None,
        }
    }
}
