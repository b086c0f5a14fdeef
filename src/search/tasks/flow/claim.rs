//! A `prove` about solutions: a certificate, or a trajectory that refutes it.

use super::ladder::{Attempt, climb};
use super::posed::Posed;
use super::range::short_range;
use crate::stage::kernel::flow::{Certificate, Piece, gap, parts};
use crate::stage::kernel::reals::{Ratio, ratio, to_rat};
use crate::stage::kernel::rules::{Fact, Op, Signs, Term, int, num};
use crate::stage::search::budget::{CALL_RANGE_PARTS, FINDING_SHARE, TRAJECTORY_DEGREE};
use crate::stage::search::flow::{
    Atlas, Miss, Verdict, arithmetic, at_point, cover, judge, whole_tube,
};
use crate::stage::search::numbers::midpoint;
use crate::stage::search::rules::Cause;
use crate::stage::search::tasks::finding::{Note, Reason, Refutation, Value};
use crate::stage::search::tasks::job::Unsettled;
use crate::stage::search::tasks::outcome::{Answer, Evidence, Outcome};
use crate::stage::search::witness::simplified;
use crate::stage::syntax::{Binary, Claim};
use std::rc::Rc;

pub fn decide_claim(posed: &Posed, claim: &Claim) -> Result<Outcome, Unsettled> {
    let claim = posed.claim(claim)?;
    let mut has_asked_rules = false;
    climb(
        posed,
        |_| true,
        |atlas, hull| {
            let evidence = match cover(&posed.course, atlas, hull, &claim) {
                Ok(inner) => posed.evidence(hull, &claim, &posed.under_domain(inner))?,
                Err(miss) => {
                    let asks = !matches!(miss, Miss::Fails(_))
                        && !std::mem::replace(&mut has_asked_rules, true);
                    match asks.then(|| by_rules(posed, atlas, hull, &claim)).flatten() {
                        Some(evidence) => evidence,
                        None => return Ok(blame(posed, atlas, hull, &claim, miss)),
                    }
                }
            };
            let is_vacuous = matches!(claim.op(), Op::Implies) && {
                let never = claim.args()[0].join(Op::Implies, &int(0));
                posed.course.evaluator.budget.refill(FINDING_SHARE);
                cover(&posed.course, atlas, hull, &never).is_ok()
            };
            Ok(Attempt::Final(Outcome::Computed {
                answer: Answer::Holds { room: None },
                evidence,
                notes: Vec::from_iter(is_vacuous.then_some(Note::Vacuous)),
            }))
        },
    )
}

/// The rules, given only the range of each call. They take the logic that no cut settles, and
/// variables without an end.
fn by_rules<'b>(
    posed: &Posed,
    atlas: &Atlas<'b>,
    hull: &Piece<'b>,
    claim: &Term,
) -> Option<Evidence> {
    let (course, system) = (&posed.course, hull.system);
    let before = course.evaluator.budget.left();
    course.evaluator.budget.set(before / 4);
    let within = |call: usize| {
        let value = Term::var(system.width + call);
        let share = ratio(1, CALL_RANGE_PARTS);
        let range = short_range(course, atlas, hull, (&value, None), &share).ok()??;
        Some(Term::new(
            Op::Within,
            vec![value, num(range.lo), num(range.hi)],
        ))
    };
    let ranges: Option<Vec<Term>> = (0..system.calls.len()).map(within).collect();
    let premise = ranges.and_then(|all| all.into_iter().reduce(|a, b| a.join(Op::And, &b)));
    let found = premise.and_then(|premise| {
        let given = [Fact::new(&posed.whole(&premise), Signs::TRUE)];
        let proof = (posed.inquiry)
            .ask(&posed.whole(claim), &given, 8, &|_| false)
            .ok()?;
        let inner = match proof.theorem.hypotheses() {
            [] => Certificate::Value,
            _ => posed.under_domain(cover(course, atlas, hull, &premise).ok()?),
        };
        Some(Certificate::Rules(proof.theorem, Box::new(inner)))
    });
    course
        .evaluator
        .budget
        .set(before - before / 4 + course.evaluator.budget.left());
    posed.evidence(hull, claim, &found?).ok()
}

/// What a miss says of the statement.
pub fn blame<'b>(
    posed: &Posed,
    atlas: &Atlas<'b>,
    hull: &Piece<'b>,
    claim: &Term,
    miss: Miss,
) -> Attempt {
    let no_rule = |cause| Attempt::Final(Outcome::Undecided(Reason::NoRule { cause, near: None }));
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
        return Attempt::TooWide(point, open);
    }
    let spot = |point: &[Ratio]| at_point(hull, point).with(atlas.at(point));
    if let Some(outcome) = failure(posed, claim, &point, &spot) {
        return Attempt::Final(outcome);
    }
    if posed.course.uncertain(&hull.ranges).is_empty() {
        return Attempt::TooWide(point, open);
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
        None | Some((Verdict::True, _)) => Attempt::TooWide(point, open),
        Some((verdict, single)) => {
            Attempt::Final(described(posed, claim, &point, single, verdict).unwrap_or(open))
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

fn described(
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
