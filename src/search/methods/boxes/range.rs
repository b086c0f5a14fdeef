//! The range of an expression on a box.

use super::explain::{explain, unless_undefined};
use super::job::{Job, load};
use crate::stage::kernel::reals::to_rat;
use crate::stage::kernel::{Claim, Id};
use crate::stage::search::budget::{TOLERANCE_BITS, remainder_degree};
use crate::stage::search::cover::find_range;
use crate::stage::search::evaluate::{Evaluator, Stop};
use crate::stage::search::methods::method::{Accuracy, Enclosed};
use crate::stage::search::numbers::lg;
use crate::stage::search::outcome::Unsettled;
use crate::stage::search::outcome::expressions::number;
use crate::stage::syntax::{Atom, Expr};

pub fn enclose(job: &Job, e: &Expr, accuracy: &Accuracy) -> Result<Enclosed, Unsettled> {
    let (tolerance, order) = (accuracy.tolerance.clone(), accuracy.order.unwrap_or(0));
    let (evaluator, node) = load(job.variables, e, job.effort)?;
    let mut setting = evaluator.first_setting(&[node]);
    if evaluator.shapes[node].degree.is_none() && order > 0 {
        setting.degree = setting.degree.max(remainder_degree(job.names.len(), order));
    }
    setting.bits = setting
        .bits
        .max(TOLERANCE_BITS + -lg(&tolerance.wished) as u32);
    let range = find_range(&evaluator, node, job.boxes.hull.clone(), tolerance, setting)
        .map_err(|stop| explain_expression(job, &evaluator, node, stop))?;
    let [lo, hi] = [&range.lo, &range.hi].map(|end| number(&to_rat(end)));
    let claim = Claim::new(job.variables, &[Atom::Within(e.clone(), lo, hi)])?;
    Ok(Enclosed {
        evidence: job.evidence(&claim, range.certificate)?,
        lo: range.lo,
        hi: range.hi,
        looseness: range.looseness,
    })
}

/// Why the search for the values of a node has stopped.
pub fn explain_expression(job: &Job, evaluator: &Evaluator, node: Id, stop: Stop) -> Unsettled {
    let outcome = explain(evaluator, &job.boxes, &job.names, stop);
    unless_undefined(evaluator, &job.boxes, &job.names, &[node], outcome).into()
}
