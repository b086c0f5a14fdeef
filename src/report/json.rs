//! `--json`.

use super::diagnostic::Lines;
use super::run::{FileReport, Library, Run, StatementReport, Status, Verdict};
use super::trace::Explanation;
use super::{approx, finding};
use crate::Rat;
use crate::stage::kernel::reals::to_rat;
use crate::stage::search::{Answer, Evidence, Model, Outcome, Refutation};
use crate::stage::syntax::{Statement, Task};
use serde::{Serialize, Serializer};
use std::io::{Result, Write};

/// Writes the run as one document.
pub fn json(out: &mut dyn Write, run: &Run) -> Result<()> {
    let library = run.library.as_ref().map(|library| match library {
        Library::Proved(totals) => LibraryEntry {
            proved: true,
            totals: Some(totals),
        },
        Library::NotProved => LibraryEntry {
            proved: false,
            totals: None,
        },
    });
    serde_json::to_writer_pretty(
        &mut *out,
        &Document {
            files: run.files.iter().map(file).collect(),
            library,
        },
    )?;
    writeln!(out)
}

#[derive(Serialize)]
struct Document<'a> {
    files: Vec<FileEntry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    library: Option<LibraryEntry<'a>>,
}

#[derive(Serialize)]
struct LibraryEntry<'a> {
    proved: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    totals: Option<&'a str>,
}

#[derive(Serialize)]
struct FileEntry<'a> {
    input: &'a str,
    output: Option<&'a str>,
    results: Vec<ResultEntry<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    errors: Vec<ErrorEntry<'a>>,
}

#[derive(Serialize)]
struct ErrorEntry<'a> {
    message: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    column: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    help: Option<&'a str>,
}

#[derive(Serialize, Default)]
struct ResultEntry<'a> {
    name: &'a str,
    kind: &'a str,
    status: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    cached: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    center: Option<ByVariable<'a, String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coefficients: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hexadecimal: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    relative: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    terms: Option<Vec<Term<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remainder: Option<[String; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    range: Option<[String; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    region: Option<ByVariable<'a, [String; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    ranges: Option<Vec<[String; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    has_zero: Option<Vec<bool>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    room: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    point: Option<ByVariable<'a, String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    log: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
    /// The fields that the lemma does not state.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    not_in_lemma: Vec<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanation: Option<Explanation>,
}

fn ends((lo, hi): &(Rat, Rat)) -> [String; 2] {
    [lo, hi].map(Rat::to_string)
}

impl<'a> ResultEntry<'a> {
    /// A point that is known only to lie in the region.
    fn locate(&mut self, statement: &'a Statement, region: &[(Rat, Rat)]) {
        let irrational: Vec<_> = region.iter().filter(|(lo, hi)| lo != hi).collect();
        if let [range] = irrational[..] {
            self.range = Some(ends(range));
        }
        self.region = Some(ByVariable(statement, region.iter().map(ends).collect()));
    }
}

#[derive(Serialize)]
struct Term<'a> {
    powers: ByVariable<'a, u32>,
    coefficient: String,
}

/// An object with a value for each variable, in order of declaration.
struct ByVariable<'a, T>(&'a Statement, Vec<T>);

impl<T: Serialize> Serialize for ByVariable<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.0
                .variables
                .iter()
                .map(|variable| &variable.name)
                .zip(&self.1),
        )
    }
}

fn point<'a>(statement: &'a Statement, values: &[Rat]) -> ByVariable<'a, String> {
    ByVariable(statement, values.iter().map(Rat::to_string).collect())
}

fn file<'a>(file: &'a FileReport) -> FileEntry<'a> {
    let lines = Lines::new(file.source);
    let errors = file.errors.iter().map(|error| {
        let (line, column) = (error.span != (0..0))
            .then(|| lines.place(error.span.start))
            .unzip();
        ErrorEntry {
            message: &error.message,
            line,
            column,
            help: error.help.as_deref(),
        }
    });
    let formulas = file.formulas.iter().map(|formula| ResultEntry {
        name: &formula.name,
        kind: "formula",
        status: formula.status().name(),
        cached: formula.failure.is_none().then_some(false),
        message: formula.failure.clone(),
        ..ResultEntry::default()
    });
    FileEntry {
        input: &file.input,
        output: file.output.as_deref(),
        results: (file.results.iter().map(result).chain(formulas)).collect(),
        errors: errors.collect(),
    }
}

fn result<'a>(result: &'a StatementReport) -> ResultEntry<'a> {
    let statement = result.statement;
    let mut entry = ResultEntry {
        name: &statement.name,
        kind: result.kind(),
        status: result.status().name(),
        cached: (result.status() == Status::Proved).then(|| result.is_cached()),
        point: result.point().map(|values| point(statement, values)),
        message: result.message(),
        explanation: result.explanation(),
        ..ResultEntry::default()
    };
    if let Outcome::Refuted {
        refutation: Refutation::Within(region),
        ..
    } = result.outcome
    {
        let region: Vec<_> = region
            .iter()
            .map(|(lo, hi)| (to_rat(lo), to_rat(hi)))
            .collect();
        entry.locate(statement, &region);
    }
    let Outcome::Computed {
        answer,
        evidence,
        notes,
    } = result.outcome
    else {
        return entry;
    };
    entry.note = finding::note(notes);
    if let Evidence::Roots { each, .. } = evidence {
        entry.has_zero = Some(each.iter().map(Option::is_some).collect());
    }
    if let Some(Verdict::Failed { log, .. }) = &result.verdict {
        entry.log = log.as_deref();
    }
    match answer {
        Answer::Model(model) => {
            entry.center = Some(point(statement, &model.center));
            entry.remainder = Some([&model.remainder.0, &model.remainder.1].map(Rat::to_string));
            if let Some(found) = &statement.approx
                && let Ok(polynomial) = &found.polynomial
            {
                entry.relative = Some(found.request.is_relative);
                entry.hexadecimal = approx::hexadecimals(&found.request, &polynomial.coefficients);
            }
            if statement.variables.len() <= 1 {
                entry.coefficients = Some(dense(statement, model));
            } else {
                let term = |(powers, coefficient): &(Vec<u32>, Rat)| Term {
                    powers: ByVariable(statement, powers.clone()),
                    coefficient: coefficient.to_string(),
                };
                entry.terms = Some(model.terms.iter().map(term).collect());
            }
        }
        Answer::Range(lo, hi) => entry.range = Some([lo, hi].map(Rat::to_string)),
        Answer::Exists(region) if region.iter().all(|(lo, hi)| lo == hi) => {
            let values: Vec<Rat> = region.iter().map(|(lo, _)| lo.clone()).collect();
            entry.point = Some(point(statement, &values));
        }
        Answer::Exists(region) => entry.locate(statement, region),
        Answer::Roots(ranges) => entry.ranges = Some(ranges.iter().map(ends).collect()),
        Answer::Holds { room } => entry.room = room.as_ref().map(Rat::to_string),
    }
    let is_witness = matches!(answer, Answer::Exists(_));
    let found = [
        ("room", entry.room.is_some()),
        ("point", is_witness && entry.point.is_some()),
        ("range", is_witness && entry.range.is_some()),
        ("region", is_witness && entry.region.is_some()),
    ];
    entry.not_in_lemma = (found
        .into_iter()
        .filter_map(|(name, is)| is.then_some(name)))
    .collect();
    entry
}

/// One coefficient for each degree up to the model's.
fn dense(statement: &Statement, model: &Model) -> Vec<String> {
    let degree = if let Task::Model { degree, .. } = statement.task {
        degree
    } else {
        (statement.approx.as_ref()).map_or(0, |approx| approx.request.degree)
    };
    let coefficient = |power: u32| {
        model
            .terms
            .iter()
            .find(|(powers, _)| powers.iter().sum::<u32>() == power)
    };
    (0..=degree)
        .map(|power| coefficient(power).map_or("0".to_owned(), |(_, value)| value.to_string()))
        .collect()
}
