//! The results of a file, for people.

use super::run::{FileReport, StatementReport};
use super::style::{BOLD, printable, shortened};
use super::{approx, finding, number, polynomial};
use crate::Rat;
use crate::big::Signed;
use crate::decimal::{Rounding, exponent};
use crate::stage::search::{Answer, Evidence, Note, Outcome};
use crate::stage::syntax::{Statement, Task, Variable};
use std::io::{Result, Write};

const STATUS_WIDTH: usize = 9;
const REMAINDER_DIGITS: u32 = 6;
const ROOM_DIGITS: u32 = 2;
const WITNESS_DIGITS: u32 = 10;
/// The most characters of a number that is shown exactly.
const EXACT_LENGTH: u32 = 40;

/// Writes a line for the file, and a few for each statement. A file without results gets none.
pub fn text(out: &mut dyn Write, file: &FileReport) -> Result<()> {
    if file.statuses().next().is_none() {
        return Ok(());
    }
    let output = file
        .output
        .as_ref()
        .map_or(String::new(), |output| format!(" -> {}", printable(output)));
    writeln!(out, "{BOLD}{}{BOLD:#}{output}", printable(&file.input))?;
    for formula in &file.formulas {
        let (status, style) = (formula.status().name(), formula.status().style());
        let name = printable(&formula.name);
        let cause = (formula.failure.iter()).map(|cause| format!(": {}", printable(cause)));
        let cause: String = cause.collect();
        writeln!(
            out,
            "  {style}{status:STATUS_WIDTH$}{style:#}  {BOLD}{name}{BOLD:#}{cause}"
        )?;
    }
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
    let Outcome::Computed {
        answer,
        evidence,
        notes,
    } = result.outcome
    else {
        let lines = result.explanation().map(|found| found.lines());
        return (
            format!(": {}", message.unwrap_or_default()),
            lines.unwrap_or_default(),
        );
    };
    let mut details: Vec<String> = Vec::new();
    let headline = match (answer, &result.statement.task) {
        (Answer::Model(model), _) if let Some(found) = &result.statement.approx => {
            let (headline, lines) =
                approx::describe(&found.request, model, &domain(&found.request.variable));
            details.extend(lines);
            headline
        }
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
        (Answer::Roots(ranges), _) => {
            let (headline, lines) = zeros(result.statement, ranges, evidence);
            details.extend(lines);
            headline
        }
        (Answer::Holds { .. } | Answer::Exists(_), _) if message.is_some() => String::new(),
        (Answer::Exists(region), _) => witness(&result.statement.variables, region),
        (Answer::Holds { room: Some(room) }, _) if room.is_positive() => {
            format!(
                " is true, with room of at least {} (the room is found, not proved)",
                number::rounded(room, ROOM_DIGITS, Rounding::Down)
            )
        }
        (Answer::Holds { .. }, _) => " is true".to_owned(),
    };
    let label = if notes
        .iter()
        .any(|note| matches!(note, Note::Vacuous { .. } | Note::IdleAlternative))
    {
        "warning"
    } else {
        "note"
    };
    // What is said of a floating-point program is long, and gets a line for each note.
    let together = if matches!(evidence, Evidence::Floats(_)) {
        1
    } else {
        notes.len().max(1)
    };
    details.extend(
        notes
            .chunks(together)
            .filter_map(finding::note)
            .map(|note| format!("{label}: {}", printable(&note))),
    );
    details.extend(message);
    (headline, details)
}

/// Such as "x = 0.5" or "x in [0.739, 0.74]".
fn placed(variable: &Variable, (lo, hi): &(Rat, Rat), digits: u32) -> String {
    match number::exact(lo, EXACT_LENGTH).filter(|_| lo == hi) {
        Some(value) => format!("{} = {value}", variable.name),
        None => format!("{} in {}", variable.name, number::outward(lo, hi, digits)),
    }
}

fn witness(variables: &[Variable], region: &[(Rat, Rat)]) -> String {
    let place = |(variable, range)| placed(variable, range, WITNESS_DIGITS);
    let places: Vec<String> = variables.iter().zip(region).map(place).collect();
    let some = if region.iter().all(|(lo, hi)| lo == hi) {
        ""
    } else {
        "some "
    };
    match places.is_empty() {
        true => " is true".to_owned(),
        false => format!(
            " is true for {some}{} (this witness is found, not proved)",
            places.join(", ")
        ),
    }
}

/// How many ranges hold the zeros, and a line for each.
fn zeros(
    statement: &Statement,
    ranges: &[(Rat, Rat)],
    evidence: &Evidence,
) -> (String, Vec<String>) {
    let (Task::Roots { digits, .. }, [variable], Evidence::Roots { each, .. }) =
        (&statement.task, &statement.variables[..], evidence)
    else {
        return (String::new(), Vec::new());
    };
    // Rounding outward then takes at most a tenth of a gap from each side.
    let needed = |two: &[(Rat, Rat)]| {
        let (hi, lo) = (&two[0].1, &two[1].0);
        u32::try_from(exponent(&hi.abs().max(lo.abs())) - exponent(&(lo - hi)) + 2).ok()
    };
    let digits = ranges
        .windows(2)
        .filter_map(needed)
        .fold(digits + 3, u32::max);
    let line = |(range, zero): (&(Rat, Rat), &Option<_>)| {
        let doubt = if zero.is_some() {
            ""
        } else {
            ", which may hold none"
        };
        format!("{}{doubt}", placed(variable, range, digits))
    };
    let headline = match ranges.len() {
        0 => format!(" has no zero for {}", domain(variable)),
        1 => " has its zeros in 1 interval".to_owned(),
        count => format!(" has its zeros in {count} intervals"),
    };
    (headline, ranges.iter().zip(each).map(line).collect())
}
