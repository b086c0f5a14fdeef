//! Prints the results.

use super::args::Files;
use super::compute::{Unit, statements};
use super::console::{self, shown};
use super::{Ending, Exit};
use crate::prover::{Prover, Verdict};
use crate::search::Outcome;
use serde_json::json;

pub fn all(units: &[Unit], files: &Files, _prover: Option<&Prover>) -> Ending {
    let (mut exit, mut text, mut documents) = (Exit::Success, String::new(), Vec::new());
    for unit in units {
        let name = shown(&unit.input.path);
        let errors = unit.errors.iter().map(|error| &error.message);
        for message in errors.chain(&unit.input.fault) {
            console::error(&format!("{name}: {message}"));
            exit = exit.max(Exit::BadInput);
        }
        let mut results = Vec::new();
        if let Some(work) = unit.sound() {
            for (place, statement) in statements(&work.program).into_iter().enumerate() {
                let verdict = unit.checked.as_ref().map(|all| &all.verdicts[place]);
                let (status, message) = match (&work.outcomes[place], verdict) {
                    (_, Some(Verdict::Proved)) => ("proved", ""),
                    (_, Some(Verdict::Failed(cause))) => ("failed", cause.as_str()),
                    (Outcome::Computed { .. }, _) => ("computed", ""),
                    (Outcome::Refuted { message, .. }, _) => ("refuted", message.as_str()),
                    (Outcome::Undefined { message, .. }, _) => ("undefined", message.as_str()),
                    (Outcome::Undecided { message }, _) => ("undecided", message.as_str()),
                };
                if !matches!(status, "proved" | "computed") {
                    exit = exit.max(Exit::Unsettled);
                }
                text += &format!("{name}: {} {status} {message}\n", statement.name);
                results.push(json!({"name": statement.name, "status": status, "message": message}));
            }
        }
        documents.push(json!({"input": name, "results": results}));
    }
    let document = format!("{}\n", json!({ "files": documents }));
    console::out(if files.json { &document } else { &text })?;
    Ok(exit)
}
