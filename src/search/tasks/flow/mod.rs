//! Statements about the solutions of differential equations.

mod claim;
mod expansion;
mod ladder;
mod posed;
mod range;
mod sketch;

pub use sketch::{Sketch, sketch};

use super::finding::Reason;
use super::job::Unsettled;
use super::outcome::Outcome;
use crate::stage::search::options::Options;
use crate::stage::syntax::{Flow, Statement, Task};
use posed::Posed;

/// `progress` is told which share of the time each tube has covered.
pub fn decide_flow(
    statement: &Statement,
    flow: &Flow,
    options: &Options,
    progress: &dyn Fn(f64),
) -> Result<Outcome, Unsettled> {
    Posed::run(
        statement,
        flow,
        options,
        progress,
        |posed| match &statement.task {
            Task::Prove(claim) => claim::decide_claim(posed, claim),
            Task::Bound {
                subject,
                digits,
                condition,
            } => range::decide_bound(posed, &subject.body, condition.as_ref(), *digits),
            Task::Model {
                subject,
                degree,
                center,
            } => expansion::decide_model(posed, &subject.body, *degree, center.as_deref()),
            Task::Exists(_) | Task::Roots { .. } => Err(Reason::BeyondBoxes.into()),
        },
    )
}
