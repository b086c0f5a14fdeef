//! Tubes around the solutions of differential equations.

mod blame;
mod claim;
mod continuity;
mod expansion;
mod ladder;
mod posed;
mod range;
mod sketch;

pub use sketch::{Sketch, sketch};

use super::method::{Accuracy, Around, Enclosed, Expansion, Method, Proved, Run};
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{Outcome, Unsettled};
use crate::stage::syntax::{Claim, Expr, Flow, Statement};
use posed::Posed;

/// `progress` is told which share of the time each tube has covered.
pub fn run(
    statement: &Statement,
    flow: &Flow,
    options: &Options,
    progress: &dyn Fn(f64),
    task: Run,
) -> Result<Outcome, Unsettled> {
    Posed::run(statement, flow, options, progress, |posed| task(posed))
}

impl Method for Posed<'_> {
    fn prove(&self, claim: &Claim, hypotheses: &[Claim]) -> Result<Proved, Unsettled> {
        claim::prove(self, claim, hypotheses)
    }

    fn enclose(
        &self,
        e: &Expr,
        condition: Option<&Claim>,
        accuracy: &Accuracy,
    ) -> Result<Enclosed, Unsettled> {
        range::enclose(self, e, condition, accuracy)
    }

    fn expand(&self, e: &Expr, around: &[Around], degree: u32) -> Result<Expansion, Unsettled> {
        expansion::expand(self, e, around, degree)
    }
}
