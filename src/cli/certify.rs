//! `tm2pvs certify`, which the proof commands call. It prints two lines: a word, then the
//! certificate or a message. With `--sequent`, a failure has a third, which names the statements
//! that were left out because they may be undefined.

use super::args::Effort;
use super::exit::{Ending, Exit};
use super::sequent::{self, Settled};
use super::{compute, console, inputs, project};
use crate::Rat;
use crate::stage::emit;
use crate::stage::search::{self, Answer, Evidence, Outcome};
use crate::stage::syntax::{self, Program, Statement, Task, limits};

struct Reply {
    exit: Exit,
    lines: Vec<String>,
}

impl Reply {
    fn new(exit: Exit, word: &str, text: String) -> Self {
        let lines = vec![word.to_owned(), text.replace(['\n', '\r'], " ")];
        Self { exit, lines }
    }
}

pub fn run(effort: Effort, is_sequent: bool) -> Ending {
    let variables = if is_sequent {
        limits::SEQUENT_VARIABLES
    } else {
        limits::VARIABLES
    };
    let reply = program(variables).and_then(|program| {
        let has_floats = program
            .statements()
            .any(|s| s.arithmetic() != syntax::Arithmetic::Real);
        match (has_floats, is_sequent) {
            (true, _) => by_floats(&program, effort),
            (false, true) => by_rules(&program, effort),
            (false, false) => on_box(&program, effort),
        }
    });
    let reply = reply.unwrap_or_else(|text| Reply::new(Exit::BadInput, "error", text));
    console::raw(format!("{}\n", reply.lines.join("\n")).as_bytes())?;
    Ok(reply.exit)
}

fn program(variables: usize) -> Result<Program, String> {
    let source = inputs::source("-".as_ref()).map_err(|error| error.message)?;
    let program = syntax::parse_with(&source, variables)
        .and_then(project::validated)
        .map_err(|errors| {
            let messages: Vec<String> = errors.iter().map(ToString::to_string).collect();
            messages.join("; ")
        })?;
    let has_logic = program
        .statements()
        .any(|s| s.has_logic() && s.arithmetic() == syntax::Arithmetic::Real);
    (!has_logic)
        .then_some(program)
        .ok_or_else(|| "certify takes no integer variable, inner quantifier or `using`".into())
}

fn only_claim(program: &Program) -> Result<&Statement, String> {
    match compute::statements(program)[..] {
        [statement] if matches!(statement.task, Task::Prove(_)) => Ok(statement),
        _ => Err("certify takes exactly one statement, and that a `prove`".to_owned()),
    }
}

fn by_floats(program: &Program, effort: Effort) -> Result<Reply, String> {
    let statement = only_claim(program)?;
    let outcome = compute::guarded(effort, |options| {
        let options = search::Options {
            is_verbatim: true,
            ..options.clone()
        };
        search::decide_statement(statement, &[], &options, &|_| {})
    });
    reply(statement, &outcome, |_, evidence| {
        let Evidence::Floats(rounded) = evidence else {
            return None;
        };
        Some(emit::float_certificate(rounded))
    })
}

fn on_box(program: &Program, effort: Effort) -> Result<Reply, String> {
    let statement = only_claim(program)?;
    if statement.flow.is_some() {
        return by_flow(program, statement, effort);
    }
    let outcome = compute::guarded(effort, |options| search::decide_on_box(statement, options));
    reply(statement, &outcome, |_, evidence| {
        evidence.on_box().map(emit::certificate)
    })
}

/// The certificate is the whole check, and a third line has the command that leads from it to the claim.
fn by_flow(program: &Program, statement: &Statement, effort: Effort) -> Result<Reply, String> {
    let outcome = compute::guarded(effort, |options| search::decide(statement, options));
    let outcomes = std::slice::from_ref(&outcome);
    let text = emit::theory("goal", program, outcomes, &search::Constants::default()).text;
    let between = |before: &str, after: &str| {
        let rest = text.split_once(before)?.1;
        Some(rest.split_once(after)?.0.to_owned())
    };
    let mut reply = reply(statement, &outcome, |_, _| between("_check: LEMMA", "%|-"))?;
    let command = between(&format!("%|- {}: PROOF ", statement.name), " QED");
    reply.lines.extend(command);
    Ok(reply)
}

fn by_rules(program: &Program, effort: Effort) -> Result<Reply, String> {
    let decide = |statement: &Statement| {
        compute::guarded(effort, |options| search::decide(statement, options))
    };
    let Settled {
        statement,
        outcome,
        used,
        dropped,
    } = sequent::settle(&compute::statements(program), &decide)?;
    let mut reply = reply(&statement, &outcome, |answer, evidence| {
        let derivation = match evidence {
            Evidence::Rules(derived) => &derived.derivation,
            Evidence::Exists(witnessed) => &witnessed.derivation,
            Evidence::Box(_)
            | Evidence::Cases { .. }
            | Evidence::Flow(_)
            | Evidence::Logic(_)
            | Evidence::Floats(_)
            | Evidence::Improper(..)
            | Evidence::Roots { .. } => return None,
        };
        let entry = format!("rules {}: {}", used.join(" "), derivation.digits());
        Some(match answer {
            Answer::Range(lo, hi) => format!("range {lo} {hi}; {entry}"),
            _ => entry,
        })
    })?;
    if !matches!(outcome, Outcome::Computed { .. }) {
        reply.lines.push(dropped.join(" "));
    }
    Ok(reply)
}

fn reply(
    statement: &Statement,
    outcome: &Outcome,
    certificate: impl FnOnce(&Answer, &Evidence) -> Option<String>,
) -> Result<Reply, String> {
    let message = crate::stage::report::message(statement, outcome).unwrap_or_default();
    let (word, message) = match outcome {
        Outcome::Computed {
            answer, evidence, ..
        } => {
            let text = certificate(answer, evidence).ok_or("the proof is for another checker")?;
            return Ok(Reply::new(Exit::Success, "certificate", text));
        }
        Outcome::Refuted { point, .. } => ("refuted", at(statement, point, &message)),
        Outcome::Undefined { point, .. } => (
            "undefined",
            at(statement, point.as_deref().unwrap_or_default(), &message),
        ),
        Outcome::Undecided(_) => ("undecided", message),
    };
    Ok(Reply::new(Exit::Unsettled, word, message))
}

fn at(statement: &Statement, point: &[Rat], message: &str) -> String {
    let values: Vec<String> = (statement.variables.iter().zip(point))
        .map(|(variable, value)| format!("{} = {value}", variable.name))
        .collect();
    // The message has the floats of a counterexample exactly, in hexadecimal.
    let has_floats = statement.arithmetic() != syntax::Arithmetic::Real;
    match has_floats || values.iter().all(|value| message.contains(value)) {
        true => message.to_owned(),
        false => format!("{message} (counterexample: {})", values.join(", ")),
    }
}
