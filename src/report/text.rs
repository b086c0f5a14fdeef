//! The results of a file, for people.

use super::polynomial;
use super::run::{FileReport, StatementReport};
use super::style::{BOLD, printable, shortened};
use super::{finding, number};
use crate::decimal::Rounding;
use crate::stage::search::{Answer, Outcome};
use crate::stage::syntax::{Task, Variable};
use num_traits::Signed;
use std::io::{Result, Write};

const STATUS_WIDTH: usize = 9;
const REMAINDER_DIGITS: u32 = 6;
const ROOM_DIGITS: u32 = 2;

/// Writes a line for the file, and a few for each statement. A file without results gets none.
pub fn text(out: &mut dyn Write, file: &FileReport) -> Result<()> {
    if file.results.is_empty() {
        return Ok(());
    }
    let output = file
        .output
        .as_ref()
        .map_or(String::new(), |output| format!(" -> {}", printable(output)));
    writeln!(out, "{BOLD}{}{BOLD:#}{output}", printable(&file.input))?;
    for result in &file.results {
        let (status, style) = (result.status().name(), result.status().style());
        let (headline, details) = describe(result);
        let cached = if result.is_cached() { " (cached)" } else { "" };
        let name = &result.statement.name;
        writeln!(
            out,
            "  {style}{status:STATUS_WIDTH$}{style:#}  {BOLD}{name}{BOLD:#}{headline}{cached}"
        )?;
        for line in details {
            writeln!(out, "  {:STATUS_WIDTH$}    {line}", "")?;
        }
    }
    Ok(())
}

pub(super) fn domain(variable: &Variable) -> String {
    let Some(variable) = variable.closed() else {
        return format!(
            "{} in {}",
            variable.name,
            shortened(&variable.domain.to_string(), 84)
        );
    };
    let [lo, hi] = [&variable.lo, &variable.hi].map(|end| shortened(&end.to_string(), 40));
    format!("{} in [{lo}, {hi}]", variable.name)
}

/// What follows the statement's name on its line, and the lines below it.
pub(super) fn describe(result: &StatementReport) -> (String, Vec<String>) {
    let message = result.message().map(|message| printable(&message));
    let Outcome::Computed { answer, notes, .. } = result.outcome else {
        return (format!(": {}", message.unwrap_or_default()), Vec::new());
    };
    let mut details: Vec<String> = Vec::new();
    let headline = match (answer, &result.statement.task) {
        (Answer::Model(model), _) => {
            let variables = &result.statement.variables;
            let written = polynomial::write(model, variables);
            let margins = std::iter::once("P = ").chain(std::iter::repeat("    "));
            details.extend(
                margins
                    .zip(written.lines)
                    .map(|(margin, line)| format!("{margin}{line}")),
            );
            if !written.is_exact {
                details
                    .push("P is shortened here: the theory and --json have it exactly".to_owned());
            }
            let remainder =
                number::outward(&model.remainder.0, &model.remainder.1, REMAINDER_DIGITS);
            let domains: Vec<String> = variables.iter().map(domain).collect();
            format!(
                " in P + {remainder}{}{}",
                if domains.is_empty() { "" } else { " for " },
                domains.join(", ")
            )
        }
        (Answer::Range(lo, hi), task) => {
            let digits = if let Task::Bound { digits, .. } = task {
                *digits
            } else {
                0
            };
            format!(" in {}", number::outward(lo, hi, digits + 3))
        }
        (Answer::Holds { .. }, _) if message.is_some() => String::new(),
        (Answer::Holds { room: Some(room) }, _) if room.is_positive() => {
            format!(
                " is true, with room of at least {}",
                number::rounded(room, ROOM_DIGITS, Rounding::Down)
            )
        }
        (Answer::Holds { .. }, _) => " is true".to_owned(),
    };
    details.extend(finding::note(notes).map(|note| format!("note: {}", printable(&note))));
    details.extend(message);
    (headline, details)
}
