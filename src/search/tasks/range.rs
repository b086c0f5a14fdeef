//! A `bound`: the range of an expression, to so many digits.

use super::explain::{explain, unless_undefined};
use super::finding::Note;
use super::job::{Job, Unsettled, load};
use super::outcome::{Answer, Outcome};
use super::polynomial::number;
use crate::stage::kernel::reals::to_rat;
use crate::stage::kernel::{Claim, Id};
use crate::stage::search::budget::{TOLERANCE_BITS, remainder_degree};
use crate::stage::search::cover::{Range, Tolerance, find_range};
use crate::stage::search::evaluate::{Evaluator, Stop};
use crate::stage::search::numbers::{lg, power_of_ten};
use crate::stage::syntax::{Atom, Expr};

pub fn decide_bound(job: &Job, subject: &Expr, digits: u32) -> Result<Outcome, Unsettled> {
    let required = power_of_ten(-i64::from(digits));
    let range = range_on_domain(
        job,
        subject,
        Tolerance {
            wished: required.clone(),
            required,
        },
        0,
    )?;
    let answer = Answer::Range(to_rat(&range.lo), to_rat(&range.hi));
    finish_range(job, subject, range, answer, Vec::new())
}

/// `order` is a degree up to which the terms of `e` cancel.
pub fn range_on_domain(
    job: &Job,
    e: &Expr,
    tolerance: Tolerance,
    order: u32,
) -> Result<Range, Unsettled> {
    let (evaluator, node) = load(job.variables, e, job.effort)?;
    let mut setting = evaluator.first_setting(&[node]);
    if evaluator.shapes[node].degree.is_none() && order > 0 {
        setting.degree = setting.degree.max(remainder_degree(job.names.len(), order));
    }
    setting.bits = setting
        .bits
        .max(TOLERANCE_BITS + -lg(&tolerance.wished) as u32);
    find_range(&evaluator, node, job.boxes.hull.clone(), tolerance, setting)
        .map_err(|stop| explain_expression(job, &evaluator, node, stop))
}

/// Why the search for the values of a node has stopped.
pub fn explain_expression(job: &Job, evaluator: &Evaluator, node: Id, stop: Stop) -> Unsettled {
    let outcome = explain(evaluator, &job.boxes, &job.names, stop);
    unless_undefined(evaluator, &job.boxes, &job.names, &[node], outcome).into()
}

/// The answer, once the twin has accepted that `e` lies in the range.
pub fn finish_range(
    job: &Job,
    e: &Expr,
    range: Range,
    answer: Answer,
    mut notes: Vec<Note>,
) -> Result<Outcome, Unsettled> {
    let [lo, hi] = [&range.lo, &range.hi].map(|end| number(&to_rat(end)));
    let claim = Claim::new(job.variables, &[Atom::Within(e.clone(), lo, hi)])?;
    notes.extend(range.looseness.map(Note::Loose));
    job.finish(&claim, range.certificate, answer, notes)
}
