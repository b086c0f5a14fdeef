//! Hands each statement to the search for its kind.

use super::claim::decide_claim;
use super::exists::decide_exists;
use super::extent::decide_extent;
use super::finding::{Note, Reason};
use super::flow::decide_flow;
use super::improper::{decide_improper, has_infinite_end};
use super::inquiry::Inquiry;
use super::job::{Job, Unsettled, on_large_stack};
use super::model::decide_model;
use super::open_model::decide_open_model;
use super::outcome::Outcome;
use super::range::decide_bound;
use super::roots::decide_roots;
use super::universal::decide_universal;
use crate::stage::search::budget::{BITS_PER_DIGIT, END_BITS, FINE_END_BITS};
use crate::stage::search::options::Options;
use crate::stage::syntax::{ClosedVariable, Statement, Task};

/// Establishes a statement, or says why not. The same input always gives the same outcome.
pub fn decide(statement: &Statement, options: &Options) -> Outcome {
    decide_watched(statement, options, &|_| {})
}

/// As [`decide`]. `progress` is told which share of the time each integration has covered.
pub fn decide_watched(
    statement: &Statement,
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Outcome {
    if let Some(flow) = &statement.flow {
        let decided = || decide_flow(statement, flow, options, progress);
        return on_large_stack(|| decided().unwrap_or_else(|outcome| *outcome));
    }
    let proper = (!has_infinite_end(statement)).then(|| decide_proper(statement, options));
    match proper {
        Some(outcome @ (Outcome::Computed { .. } | Outcome::Refuted { .. })) => outcome,
        _ => on_large_stack(|| decide_improper(statement, options))
            .or(proper)
            .unwrap_or(Outcome::Undecided(Reason::Rejected)),
    }
}

/// Takes each integral as an ordinary one.
fn decide_proper(statement: &Statement, options: &Options) -> Outcome {
    let first = decide_on_box(statement, options);
    if !is_open(&first) {
        return first;
    }
    let second = on_large_stack(|| {
        by_rules(&Inquiry::new(statement, options)).unwrap_or_else(|outcome| *outcome)
    });
    if is_better(&second, &first) {
        second
    } else {
        first
    }
}

/// Whether the rules may improve on what the checker of boxes has found.
fn is_open(outcome: &Outcome) -> bool {
    match outcome {
        Outcome::Computed { notes, .. } => is_loose(notes),
        Outcome::Refuted { .. } | Outcome::Undefined { .. } => false,
        Outcome::Undecided(reason) => !matches!(
            reason,
            Reason::EmptyDomain(_) | Reason::EmptyClaim | Reason::TooManyTerms(_)
        ),
    }
}

fn is_loose(notes: &[Note]) -> bool {
    notes.iter().any(|note| matches!(note, Note::Loose(_)))
}

fn is_better(second: &Outcome, first: &Outcome) -> bool {
    match (second, first) {
        (Outcome::Computed { notes, .. }, Outcome::Computed { .. }) => !is_loose(notes),
        (_, Outcome::Computed { .. }) => false,
        // The checker of boxes names the operation or the piece that it is stuck on.
        (
            Outcome::Undecided(Reason::NoRule { .. } | Reason::NoValue),
            Outcome::Undecided(reason),
        ) => !matches!(
            reason,
            Reason::OutOfBudget { .. } | Reason::TooLarge { .. } | Reason::Domain { .. }
        ),
        _ => true,
    }
}

fn by_rules(inquiry: &Inquiry) -> Result<Outcome, Unsettled> {
    match &inquiry.statement.task {
        Task::Prove(claim) => decide_universal(inquiry, claim),
        Task::Exists(claim) => decide_exists(inquiry, claim),
        Task::Bound {
            subject,
            digits,
            condition,
        } => decide_extent(inquiry, &subject.body, condition.as_ref(), *digits),
        Task::Model {
            subject,
            degree,
            center,
        } => decide_open_model(inquiry, &subject.body, *degree, center.as_deref()),
        Task::Roots { subject, digits } => decide_roots(inquiry, &subject.body, *digits),
    }
}

/// Decides a statement by the checker of boxes alone.
pub fn decide_on_box(statement: &Statement, options: &Options) -> Outcome {
    let Some(variables) = statement.closed_variables() else {
        return Outcome::Undecided(Reason::BeyondBoxes);
    };
    let attempt = |bits| {
        attempt(&variables, &statement.task, bits, options.effort)
            .unwrap_or_else(|outcome| *outcome)
    };
    on_large_stack(|| match attempt(END_BITS) {
        Outcome::Undecided(Reason::PastEnd(_)) => attempt(FINE_END_BITS),
        outcome => outcome,
    })
}

/// Irrational ends are known to `bits` more than the digits that are asked for.
fn attempt(
    variables: &[ClosedVariable],
    task: &Task,
    bits: f64,
    effort: u32,
) -> Result<Outcome, Unsettled> {
    let job = |digits: u32| Job::new(variables, bits + BITS_PER_DIGIT * f64::from(digits), effort);
    match task {
        Task::Prove(claim) => {
            let atoms = claim.atoms().ok_or(Reason::BeyondBoxes)?;
            decide_claim(&job(0)?, &atoms)
        }
        Task::Bound {
            subject,
            digits,
            condition: None,
        } => decide_bound(&job(*digits)?, &subject.body, *digits),
        Task::Model {
            subject,
            degree,
            center,
        } => decide_model(&job(0)?, &subject.body, *degree, center.as_deref()),
        Task::Bound {
            condition: Some(_), ..
        }
        | Task::Exists(_)
        | Task::Roots { .. } => Err(Reason::BeyondBoxes.into()),
    }
}
