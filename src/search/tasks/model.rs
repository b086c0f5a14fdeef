//! A `model`: its center, its polynomial, and the range of what is left.

use super::boxes::Boxes;
use super::explain::without_value;
use super::finding::{Note, Reason};
use super::job::{Job, Unsettled, load};
use super::outcome::{Answer, Model, Outcome};
use super::polynomial::{binary, polynomial};
use super::range::{explain_expression, finish_range, range_on_domain};
use super::taylor::taylor_expansion;
use crate::stage::kernel::reals::{Ratio, ratio, to_rat};
use crate::stage::search::budget::{
    CENTER_BITS, CENTER_DIGITS, CENTER_SHIFT_PARTS, MAX_CENTER_BITS, SMALLEST_CENTER_BITS,
    remainder_tolerance,
};
use crate::stage::search::cover::{Tolerance, certify_defined};
use crate::stage::search::evaluate::Aim;
use crate::stage::search::numbers::{length, midpoint, round_down_to_digits, roundest};
use crate::stage::syntax::limits;
use crate::stage::syntax::{Binary, Expr};

pub fn decide_model(
    job: &Job,
    subject: &Expr,
    degree: u32,
    center: Option<&[Expr]>,
) -> Result<Outcome, Unsettled> {
    let (evaluator, node) = load(job.variables, subject, job.effort)?;
    let hull = &job.boxes.hull;
    certify_defined(&evaluator, &[node], hull.clone())
        .map_err(|stop| explain_expression(job, &evaluator, node, stop))?;

    let mut notes = Vec::new();
    let center: Vec<Ratio> = match center {
        Some(center) => center
            .iter()
            .map(|c| given_center(c, job.effort, &mut notes))
            .collect::<Result<_, _>>()?,
        None => (0..hull.len())
            .map(|i| default_center(&job.boxes, i))
            .collect(),
    };
    let expansion = taylor_expansion(&evaluator, node, hull, &center, degree);
    if expansion.terms.len() > limits::DEPTH as usize {
        return Err(Reason::TooManyTerms(expansion.terms.len()).into());
    }
    if !expansion.complete {
        notes.push(Note::IncompleteExpansion);
    }
    let center: Vec<_> = center.iter().map(to_rat).collect();
    let terms: Vec<_> = expansion
        .terms
        .into_iter()
        .map(|(powers, c)| (powers, to_rat(&c)))
        .collect();
    let polynomial = polynomial(&job.names, &center, &terms);
    let error = binary(Binary::Sub, subject.clone(), polynomial.clone());
    let (wished, required) = remainder_tolerance(evaluator.shapes[node].dimension());
    let tolerance = Tolerance {
        wished: ratio(wished, 1_000_000),
        required: ratio(required, 1_000_000),
    };
    let order = if expansion.complete { degree } else { 0 };
    let range = range_on_domain(job, &error, tolerance, order)?;
    let remainder = (to_rat(&range.lo), to_rat(&range.hi));
    let model = Model {
        center,
        terms,
        polynomial,
        remainder,
    };
    finish_range(job, &error, range, Answer::Model(model), notes)
}

/// The midpoint, or a short decimal near an irrational one.
fn default_center(boxes: &Boxes, i: usize) -> Ratio {
    let (lo, hi) = &boxes.hull[i];
    if let [Some(a), Some(b)] = &boxes.exact[i]
        && (&a.pis + &b.pis).is_zero()
        && let middle = midpoint(&a.plain, &b.plain)
        && length(&middle) <= MAX_CENTER_BITS
    {
        return middle;
    }
    let (middle, reach) = (midpoint(lo, hi), (hi - lo) / ratio(CENTER_SHIFT_PARTS, 1));
    roundest(&(&middle - &reach), &(middle + reach), 10)
}

pub fn given_center(c: &Expr, effort: u32, notes: &mut Vec<Note>) -> Result<Ratio, Unsettled> {
    let (evaluator, node) = load(&[], c, effort)?;
    let aim = Aim {
        absolute: -SMALLEST_CENTER_BITS,
        ..Aim::relative(CENTER_BITS)
    };
    let probe = evaluator.probe(node, &[], &aim, &evaluator.first_setting(&[node]));
    let probe = probe.map_err(|stop| without_value(&evaluator, stop))?;
    Ok(evaluator.exact_rational(node, &[]).unwrap_or_else(|| {
        notes.push(Note::RoundedCenter(c.clone()));
        round_down_to_digits(&roundest(&probe.lo, &probe.hi, 10), CENTER_DIGITS)
    }))
}
