//! The checker of boxes: conjunctions of inequalities, ranges and models on closed domains.

mod claim;
mod domain;
pub(super) mod explain;
mod job;
mod range;
pub(super) mod taylor;
mod twin;

pub use explain::without_value;
pub use job::load;
pub use twin::{accepts, enclose};

use super::method::{Accuracy, Around, Enclosed, Expansion, Method, Proved, Run};
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::budget::{BITS_PER_DIGIT, END_BITS, FINE_END_BITS};
use crate::stage::search::cover::certify_defined;
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{Outcome, Reason, Unsettled};
use crate::stage::syntax::{Claim, Expr, Statement};
use job::Job;

/// Irrational ends are known to more bits than the digits that are asked for, and to yet more if
/// the statement fails just past one.
pub fn run(statement: &Statement, options: &Options, task: Run) -> Result<Outcome, Unsettled> {
    let variables = statement.closed_variables().ok_or(Reason::BeyondBoxes)?;
    let digits = BITS_PER_DIGIT * f64::from(statement.task.digits().unwrap_or(0));
    let attempt = |bits: f64| task(&Job::new(&variables, bits + digits, options.effort)?);
    attempt(END_BITS).or_else(|outcome| match *outcome {
        Outcome::Undecided(Reason::PastEnd(_)) => attempt(FINE_END_BITS),
        _ => Err(outcome),
    })
}

impl Method for Job<'_> {
    /// A conjunction of inequalities has no hypothesis.
    fn prove(&self, claim: &Claim, _: &[Claim]) -> Result<Proved, Unsettled> {
        claim::prove(self, &claim.atoms().ok_or(Reason::BeyondBoxes)?)
    }

    fn enclose(
        &self,
        e: &Expr,
        condition: Option<&Claim>,
        accuracy: &Accuracy,
    ) -> Result<Enclosed, Unsettled> {
        match condition {
            Some(_) => Err(Reason::BeyondBoxes.into()),
            None => range::enclose(self, e, accuracy),
        }
    }

    fn expand(&self, e: &Expr, around: &[Around], degree: u32) -> Result<Expansion, Unsettled> {
        let ((evaluator, node), hull) = (load(self.variables, e, self.effort)?, &self.boxes.hull);
        certify_defined(&evaluator, &[node], hull.clone())
            .map_err(|stop| range::explain_expression(self, &evaluator, node, stop))?;
        let center: Vec<Ratio> = around.iter().map(|one| one.center.clone()).collect();
        Ok(taylor::taylor_expansion(
            &evaluator, node, hull, &center, degree,
        ))
    }
}
