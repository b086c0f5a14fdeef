//! A `model` for the rules: on a domain that is open or unbounded, or of a subject with cases.

use super::differences::{Terms, expansion};
use super::extent::find_extent;
use super::finding::{Note, Reason};
use super::inquiry::Inquiry;
use super::job::Unsettled;
use super::model::given_center;
use super::outcome::{Answer, Evidence, Model, Outcome};
use super::polynomial::{binary, polynomial};
use super::taylor::taylor_expansion;
use crate::stage::kernel::Graph;
use crate::stage::kernel::reals::{Ratio, ratio, to_rat};
use crate::stage::search::budget::{
    CENTER_SHIFT_PARTS, FIRST_POINT_BITS, MAX_CENTER_BITS, WORK, remainder_tolerance,
};
use crate::stage::search::cover::new_evaluator;
use crate::stage::search::numbers::{length, midpoint, roundest};
use crate::stage::search::witness::Spot;
use crate::stage::syntax::{Binary, End, Expr, Variable, limits};

/// An end, and whether it is exactly that.
type Near = Option<(Ratio, bool)>;

fn ends(inquiry: &Inquiry, variable: &Variable) -> [Near; 2] {
    let near = |end: &End| {
        let term = inquiry.expr(end.expr()?).ok()?;
        let (lo, hi) = inquiry
            .judge
            .accurate(&term, &Spot::default(), FIRST_POINT_BITS)
            .ok()?
            .ends()?;
        Some((midpoint(&lo, &hi), lo == hi))
    };
    [&variable.domain.lo, &variable.domain.hi].map(near)
}

/// The midpoint or a short decimal near it. Without one it is the only end, or else 0.
fn default_center(ends: &[Near; 2]) -> Ratio {
    let (middle, is_exact, width) = match ends {
        [Some((lo, a)), Some((hi, b))] => (midpoint(lo, hi), *a && *b, hi - lo),
        [Some((end, is_exact)), None] | [None, Some((end, is_exact))] => {
            (end.clone(), *is_exact, Ratio::ONE)
        }
        [None, None] => return Ratio::ZERO,
    };
    let reach = width / ratio(CENTER_SHIFT_PARTS, 1);
    if is_exact && length(&middle) <= MAX_CENTER_BITS {
        middle
    } else {
        roundest(&(&middle - &reach), &(middle + reach), 10)
    }
}

/// From the center into the domain: to its upper end, unless it lies there.
fn reach(center: &Ratio, ends: &[Near; 2]) -> Ratio {
    let to = |end: &Near, missing: i8| end.as_ref().map_or(missing.into(), |(end, _)| end - center);
    let (down, up) = (to(&ends[0], -1), to(&ends[1], 1));
    if &up * ratio(CENTER_SHIFT_PARTS, 1) > -&down {
        up
    } else {
        down
    }
}

/// The expansion that the checker of boxes finds, where the subject is smooth at the center.
fn smooth_expansion(
    inquiry: &Inquiry,
    subject: &Expr,
    center: &[Ratio],
    reaches: &[Ratio],
    degree: u32,
) -> Option<(Terms, bool)> {
    let mut graph = Graph::default();
    let node = graph.lower(&subject.inline(), &inquiry.names()).ok()?;
    let evaluator = new_evaluator(graph, &inquiry.shared);
    let around =
        |(c, reach): (&Ratio, &Ratio)| (c.clone().min(c + reach), c.clone().max(c + reach));
    let region: Vec<_> = center.iter().zip(reaches).map(around).collect();
    let found = taylor_expansion(&evaluator, node, &region, center, degree);
    found.complete.then_some((found.terms, true))
}

/// The model with a remainder of 0, which is yet to be found.
pub fn open_polynomial(
    inquiry: &Inquiry,
    subject: &Expr,
    degree: u32,
    center: Option<&[Expr]>,
) -> Result<(Model, Vec<Note>), Unsettled> {
    let (term, variables) = (inquiry.expr(subject)?, &inquiry.statement.variables);
    let ends: Vec<_> = variables
        .iter()
        .map(|variable| ends(inquiry, variable))
        .collect();
    let mut notes = Vec::new();
    let center: Vec<Ratio> = match center {
        Some(center) => center
            .iter()
            .map(|c| given_center(c, inquiry.effort, &mut notes))
            .collect::<Result<_, _>>()?,
        None => ends.iter().map(default_center).collect(),
    };
    let reaches: Vec<Ratio> = center
        .iter()
        .zip(&ends)
        .map(|(c, ends)| reach(c, ends))
        .collect();
    let (terms, is_complete) = smooth_expansion(inquiry, subject, &center, &reaches, degree)
        .unwrap_or_else(|| {
            inquiry.with_points(WORK, || {
                expansion(&inquiry.judge, &term, &center, &reaches, degree)
            })
        });
    if terms.len() > limits::DEPTH as usize {
        return Err(Reason::TooManyTerms(terms.len()).into());
    }
    notes.extend((!is_complete).then_some(Note::IncompleteExpansion));
    let center: Vec<_> = center.iter().map(to_rat).collect();
    let terms: Vec<_> = terms
        .into_iter()
        .map(|(powers, c)| (powers, to_rat(&c)))
        .collect();
    let polynomial = polynomial(&inquiry.names(), &center, &terms);
    let model = Model {
        center,
        terms,
        polynomial,
        remainder: Default::default(),
    };
    Ok((model, notes))
}

pub fn decide_open_model(
    inquiry: &Inquiry,
    subject: &Expr,
    degree: u32,
    center: Option<&[Expr]>,
) -> Result<Outcome, Unsettled> {
    let (mut model, mut notes) = open_polynomial(inquiry, subject, degree, center)?;
    let error = binary(Binary::Sub, subject.clone(), model.polynomial.clone());
    let (_, required) = remainder_tolerance(inquiry.judge.variables as u32);
    let extent = find_extent(inquiry, &error, None, ratio(required, 1_000_000))?;
    notes.extend(extent.looseness.map(Note::Loose));
    model.remainder = (to_rat(&extent.lo), to_rat(&extent.hi));
    Ok(Outcome::Computed {
        answer: Answer::Model(model),
        evidence: Evidence::Rules(extent.derived),
        notes,
    })
}
