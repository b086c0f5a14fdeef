//! What a claim comes to at one point of its domain.

use super::course::Course;
use crate::stage::kernel::Enclosure;
use crate::stage::kernel::flow::{Encloser, Obstacle, Piece, Ranges};
use crate::stage::kernel::reals::{Int, Ratio, ratio};
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::search::numbers::midpoint;
use crate::stage::syntax::Binary;
use crate::stage::syntax::function::Domain;

/// A point on an open or irrational end moves inward by one part in so many.
const INWARD_PARTS: i64 = 256;

#[derive(PartialEq, Eq)]
pub enum Verdict {
    True,
    False,
    /// This subterm has an operand outside its domain, or is a call outside the time's.
    Undefined(Term),
    Open,
}

/// The point of a piece that a point of the unit box stands for, if it lies in the domain, or one
/// near it that does. A variable without a range gets some value.
pub fn placed(course: &Course, ranges: &Ranges, unit: &[Ratio]) -> Option<Vec<Ratio>> {
    let at = |(shrink, step): (Ratio, &Ratio)| -> Vec<Ratio> {
        let coordinate = |i: usize| {
            let Some((lo, hi)) = ranges.bounded(i) else {
                return ranges.end(i) + step;
            };
            let offset = unit.get(i).map_or(Ratio::ZERO, |u| u * &shrink * (hi - lo));
            midpoint(lo, hi) + offset / ratio(2, 1)
        };
        (0..course.system.width).map(coordinate).collect()
    };
    let (inward, steps) = (
        ratio(INWARD_PARTS - 1, INWARD_PARTS),
        [0, 1, -1].map(Ratio::from),
    );
    ([Ratio::ONE, inward.clone(), inward]
        .into_iter()
        .zip(&steps)
        .map(at))
    .find(|point| (course.is_inside)(point))
}

/// The point has to lie in the ranges of the piece's tube.
pub fn at_point<'a>(piece: &Piece<'a>, point: &[Ratio]) -> Piece<'a> {
    let all = Ranges::everywhere(point.len() + piece.system.calls.len());
    let fixed = |ranges: Ranges, (i, x)| ranges.above(i, x).under(i, x);
    piece.on(point.iter().enumerate().fold(all, fixed))
}

/// For a piece that is one point.
pub fn judge(course: &Course, point: &Piece, claim: &Term) -> Verdict {
    let mut encloser = point.encloser();
    let verdict = match encloser.enclose(claim) {
        Ok(value) if value.is_positive() => Verdict::True,
        Ok(value) if value.is_false() => Verdict::False,
        Ok(_) => Verdict::Open,
        Err(_) => culprit(&mut encloser, claim)
            .filter(|term| is_outside(point, &mut encloser, term) == Some(true))
            .map_or(Verdict::Open, Verdict::Undefined),
    };
    course.pay(point.at);
    verdict
}

/// The first subterm that surely has to be defined, and has no enclosure though its operands do.
fn culprit(encloser: &mut Encloser, term: &Term) -> Option<Term> {
    let mut needed = term.args();
    if let (Op::And | Op::Or | Op::Implies | Op::If, [test, rest @ ..]) = (term.op(), needed)
        && let Ok(test) = encloser.enclose(test)
    {
        // A connective that its test had settled would have an enclosure.
        needed = match (test.is_positive(), test.is_false()) {
            (true, _) => &rest[..1],
            (_, true) => &rest[rest.len() - 1..],
            _ => return None,
        };
    }
    match needed.iter().find(|part| encloser.enclose(part).is_err()) {
        Some(part) => culprit(encloser, part),
        None => Some(term.clone()),
    }
}

fn is_outside(point: &Piece, encloser: &mut Encloser, term: &Term) -> Option<bool> {
    if let Op::Var(_) = term.op() {
        let stuck = encloser.enclose(term).err()?;
        let time = (stuck.obstacle == Obstacle::OutOfTime).then_some(stuck.term)?;
        let [start, time, stop] = [&point.system.start, &time, &point.system.stop];
        let mut is_below =
            |a: &Term, b: &Term| Some(encloser.enclose(&(b - a)).ok()?.is_positive());
        return Some(is_below(time, start)? || is_below(stop, time)?);
    }
    let mut operand = |i: usize| encloser.enclose(term.args().get(i)?).ok();
    let is_zero = |x: &Enclosure| x.reach().is_zero();
    let is_under = |x: &Int, end: &Int, strict: bool| x < end || strict && x == end;
    let one = point.at.scale.one();
    Some(match term.op() {
        Op::Binary(Binary::Div) => is_zero(&*operand(1)?),
        Op::Binary(Binary::Pow) => operand(0)?.hi < Int::ZERO,
        Op::Power(..0) => is_zero(&*operand(0)?),
        Op::Unary(function) => match (function.row().domain, operand(0)?) {
            (Domain::From { end, strict }, x) => is_under(&x.hi, &(one * end), strict),
            (Domain::Unit { strict }, x) => {
                is_under(&x.hi, &-one, strict) || is_under(one, &x.lo, strict)
            }
            (Domain::Reals | Domain::OffPoles, _) => false,
        },
        _ => false,
    })
}
