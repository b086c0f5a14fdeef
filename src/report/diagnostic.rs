//! Errors with their place and source line.

use super::run::{FileReport, Source};
use super::style::{BOLD, printable, shortened};
use crate::stage::search::Outcome;
use crate::stage::syntax::{Error, Span, Statement};
use codespan_reporting::diagnostic::{Diagnostic, Label};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, termcolor::Ansi};
use std::io::{self, Write};

/// The characters of a long line that are shown before, within and after the marked part.
const BEFORE: usize = 50;
const WITHIN: usize = 70;
const AFTER: usize = 30;

/// Writes the file's errors, and the place of each statement that is undefined.
pub fn diagnostics(out: &mut dyn Write, file: &FileReport) -> io::Result<()> {
    let lines = Lines::new(file.source);
    for error in &file.errors {
        render(out, &file.input, &lines, error)?;
    }
    for result in &file.results {
        let (Outcome::Undefined { span, .. }, Some(message)) = (result.outcome, result.message())
        else {
            continue;
        };
        let help = context(file, &lines, result.statement, span);
        let span = if span.is_empty() {
            &result.statement.span
        } else {
            span
        };
        let other = imported(file, span.start);
        let start = other.map_or(file.start, |other| other.start);
        let error = Error {
            span: span.start - start..span.end - start,
            message,
            help,
        };
        match other {
            Some(other) => render(
                out,
                &other.path.display().to_string(),
                &Lines::new(other.text),
                &error,
            ),
            None => render(out, &file.input, &lines, &error),
        }?;
    }
    Ok(())
}

fn imported<'f, 'a>(file: &'f FileReport<'a>, offset: usize) -> Option<&'f Source<'a>> {
    (file.imported.iter())
        .find(|other| (other.start..other.start + other.text.len()).contains(&offset))
}

/// Where the variables are declared, and which statement it is if the place lies in a `def`.
fn context(file: &FileReport, lines: &Lines, statement: &Statement, span: &Span) -> Option<String> {
    let line = |offset: usize| match imported(file, offset) {
        Some(other) => format!(
            "{} of {}",
            Lines::new(other.text).place(offset - other.start).0,
            other.path.display()
        ),
        None if imported(file, span.start).is_some() => {
            format!("{} of {}", lines.place(offset - file.start).0, file.input)
        }
        None => lines.place(offset - file.start).0.to_string(),
    };
    let mut facts: Vec<String> = Vec::new();
    if !span.is_empty() && !statement.span.contains(&span.start) {
        facts.push(format!(
            "this is reached from `{}` on line {}",
            statement.name,
            line(statement.span.start)
        ));
    }
    facts.extend(statement.variables.iter().take(3).map(|variable| {
        let declared = super::text::domain(variable).replacen(" in ", " is declared in ", 1);
        format!("{declared} on line {}", line(variable.span.start))
    }));
    (!facts.is_empty()).then(|| facts.join("; "))
}

fn render(out: &mut dyn Write, input: &str, lines: &Lines, error: &Error) -> io::Result<()> {
    let excerpt = Excerpt::new(input, lines, &error.span);
    let message = printable(&error.message);
    let diagnostic = if error.span == (0..0) {
        Diagnostic::error().with_message(format!("{}: {message}", excerpt.name))
    } else {
        Diagnostic::error()
            .with_message(message)
            .with_label(Label::primary((), excerpt.marked.clone()))
    };
    let config = term::Config {
        chars: term::Chars::ascii(),
        ..term::Config::default()
    };
    let mut buffer = Ansi::new(Vec::new());
    term::emit_to_write_style(&mut buffer, &config, &excerpt, &diagnostic)
        .map_err(io::Error::other)?;
    writeln!(
        out,
        "{}",
        String::from_utf8_lossy(&buffer.into_inner()).trim_end()
    )?;
    if let Some(help) = &error.help {
        writeln!(out, "{BOLD}help{BOLD:#}: {}", printable(help))?;
    }
    writeln!(out)
}

/// A text, and the offset of each line.
pub(super) struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            starts: files::line_starts(text).collect(),
        }
    }

    /// The line's number from 1, and its text before and from the offset.
    fn split(&self, offset: usize) -> (usize, &'a str, &'a str) {
        let offset = (0..=offset.min(self.text.len()))
            .rfind(|&at| self.text.is_char_boundary(at))
            .unwrap_or(0);
        let line = self.starts.partition_point(|&start| start <= offset);
        let end = self
            .starts
            .get(line)
            .map_or(self.text.len(), |next| next - 1);
        (
            line,
            &self.text[self.starts[line - 1]..offset],
            &self.text[offset..end],
        )
    }

    /// Line and column, both from 1. Columns count characters.
    pub fn place(&self, offset: usize) -> (usize, usize) {
        let (line, before, _) = self.split(offset);
        (line, before.chars().count() + 1)
    }
}

/// The part of one line around a span, which passes for the whole file with the renderer.
struct Excerpt {
    name: String,
    text: String,
    marked: Span,
    place: (usize, usize),
}

impl Excerpt {
    fn new(input: &str, lines: &Lines, span: &Span) -> Self {
        let (_, before, rest) = lines.split(span.start);
        let (within, after) = rest.split_at_checked(span.len()).unwrap_or((rest, ""));
        let mut text = match before.char_indices().nth_back(BEFORE) {
            Some((start, _)) if start > 3 => format!("...{}", printable(&before[start..])),
            _ => printable(before),
        };
        let start = text.len();
        text += &printable(&shortened(within, WITHIN));
        let marked = start..text.len();
        if within.chars().nth(WITHIN).is_none() {
            text += &printable(&shortened(
                after,
                AFTER.max(BEFORE + WITHIN - marked.end.min(BEFORE + WITHIN)),
            ));
        }
        Self {
            name: printable(input),
            text,
            marked,
            place: lines.place(span.start),
        }
    }
}

impl<'a> Files<'a> for Excerpt {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, files::Error> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), _: usize) -> Result<usize, files::Error> {
        Ok(0)
    }

    fn line_number(&'a self, (): (), _: usize) -> Result<usize, files::Error> {
        Ok(self.place.0)
    }

    fn column_number(&'a self, (): (), _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.place.1)
    }

    fn line_range(&'a self, (): (), _: usize) -> Result<Span, files::Error> {
        Ok(0..self.text.len())
    }
}
