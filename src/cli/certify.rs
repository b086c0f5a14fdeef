//! `tm2pvs certify`, which the `(taylor-model)` strategy calls. It prints two lines: a word, then
//! the certificate or a message.

use super::args::Effort;
use super::exit::{Ending, Exit};
use super::{compute, console};
use crate::Rat;
use crate::stage::emit;
use crate::stage::search::Outcome;
use crate::stage::syntax::{Statement, Task};

pub fn run(effort: Effort) -> Ending {
    let (exit, word, text) = answer(effort).unwrap_or_else(|text| (Exit::BadInput, "error", text));
    console::raw(format!("{word}\n{}\n", text.replace(['\n', '\r'], " ")).as_bytes())?;
    Ok(exit)
}

fn at(statement: &Statement, point: &[Rat], message: &str) -> String {
    let values: Vec<String> = (statement.variables.iter().zip(point))
        .map(|(variable, value)| format!("{} = {value}", variable.name))
        .collect();
    match values.iter().all(|value| message.contains(value)) {
        true => message.to_owned(),
        false => format!("{message} (counterexample: {})", values.join(", ")),
    }
}

fn answer(effort: Effort) -> Result<(Exit, &'static str, String), String> {
    let source = compute::source("-".as_ref()).map_err(|error| error.message)?;
    let program = compute::parse(&source).map_err(|errors| {
        let messages: Vec<String> = errors.iter().map(ToString::to_string).collect();
        messages.join("; ")
    })?;
    let statement = match compute::statements(&program)[..] {
        [statement] if matches!(statement.task, Task::Prove(_)) => statement,
        _ => return Err("certify takes exactly one statement, and that a `prove`".to_owned()),
    };
    let outcome = compute::decide(statement, effort);
    let message = crate::stage::report::message(statement, &outcome).unwrap_or_default();
    let (word, message) = match outcome {
        Outcome::Computed { evidence, .. } => {
            let evidence = evidence
                .on_box()
                .ok_or("the claim is not for the checker of boxes")?;
            return Ok((Exit::Success, "certificate", emit::certificate(evidence)));
        }
        Outcome::Refuted { point, .. } => ("refuted", at(statement, &point, &message)),
        Outcome::Undefined { point, .. } => (
            "undefined",
            at(statement, &point.unwrap_or_default(), &message),
        ),
        Outcome::Undecided(_) => ("undecided", message),
    };
    Ok((Exit::Unsettled, word, message))
}
