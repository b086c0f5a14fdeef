//! Turns a claim that a tube does not show into a finding.

use super::crossing::false_at_crossing;
use super::inputs::driven;
use super::ladder::Attempt;
use super::posed::Posed;
use crate::stage::kernel::flow::{Piece, gap, parts};
use crate::stage::kernel::reals::{Ratio, ratio, to_rat};
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::search::budget::TRAJECTORY_DEGREE;
use crate::stage::search::flow::{Atlas, Miss, Verdict, arithmetic, at_point, judge, whole_tube};
use crate::stage::search::numbers::midpoint;
use crate::stage::search::outcome::{Outcome, Reason, Refutation, Value};
use crate::stage::search::rules::Cause;
use crate::stage::search::witness::simplified;
use crate::stage::syntax::Binary;
use std::rc::Rc;

/// What a miss says of the statement.
pub fn blame<'b, T>(
    posed: &Posed,
    atlas: &Atlas<'b>,
    hull: &Piece<'b>,
    claim: &Term,
    miss: Miss,
) -> Attempt<T> {
    let no_rule = |cause| Attempt::Final(Err(Reason::NoRule { cause, near: None }.into()));
    let (point, term) = match miss {
        Miss::OutOfWork => return no_rule(Cause::OutOfWork),
        Miss::Unknown => return no_rule(Cause::TooWide),
        Miss::Fails(point) => (point, None),
        Miss::Open(point, term) => (point, term),
    };
    let region = point.iter().map(|x| (x.clone(), x.clone())).collect();
    let open = Outcome::Undecided(match term {
        Some(term) => Reason::Domain {
            term: posed.inquiry.source(&term),
            region,
        },
        None => Reason::Close(point.clone()),
    });
    if !(posed.course.is_inside)(&point) {
        return Attempt::TooWide(point, Err(open.into()));
    }
    let spot = |point: &[Ratio]| at_point(hull, point).with(atlas.at(point));
    let has_inputs = !hull.system.inputs.is_empty();
    let is_first = hull.at.degree == posed.course.degrees(0)[0];
    let found = ((has_inputs && is_first)
        .then(|| driven(posed, hull, claim))
        .flatten())
    .or_else(|| failure(posed, claim, &point, &spot))
    .or_else(|| false_at_crossing(posed, atlas, hull, (claim, &point)));
    if let Some(outcome) = found {
        return Attempt::Final(Err(outcome.into()));
    }
    if has_inputs || posed.course.uncertain(&hull.ranges).is_empty() {
        return Attempt::TooWide(point, Err(open.into()));
    }
    // One trajectory is far cheaper than a narrower tube, and tells whether that is worth having.
    let at = arithmetic(hull.system, TRAJECTORY_DEGREE, 0);
    let single = posed.piece(&at).ok().map(|hull| at_point(&hull, &point));
    let single = single.and_then(|piece| {
        let tube = whole_tube(&posed.course, &at, piece.ranges.clone()).ok()?;
        Some(piece.with(&Rc::new(tube)))
    });
    let verdict = single
        .as_ref()
        .map(|single| (judge(&posed.course, single, claim), single));
    match verdict {
        None | Some((Verdict::True, _)) => Attempt::TooWide(point, Err(open.into())),
        Some((verdict, single)) => {
            Attempt::Final(Err(described(posed, claim, &point, single, verdict)
                .unwrap_or(open)
                .into()))
        }
    }
}

/// The outcome if the claim is false or undefined at the point, at a shorter one if that serves.
fn failure<'b>(
    posed: &Posed,
    claim: &Term,
    point: &[Ratio],
    spot: &dyn Fn(&[Ratio]) -> Piece<'b>,
) -> Option<Outcome> {
    let verdict = |point: &[Ratio]| judge(&posed.course, &spot(point), claim);
    let first = Some(verdict(point)).filter(|v| !matches!(v, Verdict::True | Verdict::Open))?;
    let point = simplified(point, |point| {
        (posed.course.is_inside)(point) && verdict(point) == first
    });
    described(posed, claim, &point, &spot(&point), first)
}

pub fn described(
    posed: &Posed,
    claim: &Term,
    point: &[Ratio],
    spot: &Piece,
    verdict: Verdict,
) -> Option<Outcome> {
    let ends = |term: &Term| {
        let value = posed.course.enclose(spot, term).ok()?;
        Some([&value.lo, &value.hi].map(|end| spot.at.scale.value(end)))
    };
    match verdict {
        Verdict::True | Verdict::Open => None,
        Verdict::Undefined(term) => {
            let value = match (term.op(), term.args().first().and_then(ends)) {
                (Op::Binary(Binary::Div) | Op::Power(_), _) => Value::Edge,
                (_, Some([lo, hi])) => Value::About(midpoint(&lo, &hi)),
                (_, None) => Value::Outside,
            };
            Some(posed.undefined(point, &term, value))
        }
        Verdict::False => {
            let is_false = |part: &Term| judge(&posed.course, spot, part) == Verdict::False;
            let mut blamed = claim.clone();
            while let Some(part) = match (blamed.op(), parts(&blamed)) {
                (Op::Implies, _) => Some(blamed.args()[1].clone()),
                (_, parts) => parts.into_iter().flatten().find(is_false),
            } {
                blamed = part;
            }
            let miss = gap(&blamed).and_then(|(a, b, _)| ends(&(a - b)));
            let refutation = match miss {
                Some([lo, hi]) if hi.is_zero() && lo.is_zero() => Refutation::Equal,
                Some([lo, hi]) if &hi - &lo < &lo / ratio(100, 1) => Refutation::MissesBy {
                    amount: midpoint(&lo, &hi),
                    exact: lo == hi,
                },
                Some(_) => Refutation::WrongOrder,
                None => Refutation::Fails,
            };
            let point = point.iter().map(to_rat).collect();
            Some(Outcome::Refuted { point, refutation })
        }
    }
}
