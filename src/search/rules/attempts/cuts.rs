//! Where to cut a goal that no rule settles.

use super::enclosures::seems_to_miss;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Term, Theorem};
use crate::stage::search::budget::{FAR_CUTS, WIDE_RATIO};
use crate::stage::search::evaluate::Span;
use crate::stage::search::numbers::{lg, power_of_two, roundest, simplest};
use crate::stage::search::rules::steps::boxes::rational;
use crate::stage::search::rules::steps::goal::{Goal, Side};
use crate::stage::search::rules::steps::survey::Spans;

/// The side on which the unknown has no bound, and the magnitude of its other bound if that lies on
/// the same side of 0.
pub fn open_side(goal: &Goal, x: &Term) -> Option<(Side, Option<Ratio>)> {
    let side = Side::BOTH
        .into_iter()
        .find(|&side| goal.bound(x, side).is_none())?;
    let start = goal
        .bound(x, side.flipped_if(true))
        .map(|bound| outwards(side, bound.value.clone()));
    Some((side, start.filter(|start| *start >= Ratio::ZERO)))
}

/// The magnitude as a position on this side of 0, and the other way round.
pub fn outwards(side: Side, magnitude: Ratio) -> Ratio {
    if side == Side::Upper {
        magnitude
    } else {
        -magnitude
    }
}

/// A place past which intervals seem to refute the literal.
pub fn far_enough(
    goal: &Goal,
    literal: &Theorem,
    x: &Term,
    side: Side,
    start: &Ratio,
) -> Option<Ratio> {
    let spans = Spans::new(goal, &[literal.term()]);
    let first = lg(start).floor() as i64 + 1;
    let misses = |at: &Ratio| {
        let far = Span::new(Span::of(at).lo, f64::INFINITY);
        let range = if side == Side::Upper { far } else { -far };
        let span = spans.with(goal, &[(x, range)])[spans.tape.position(literal.term())];
        seems_to_miss(span, literal.signs()) && span != Span::point(0.0)
    };
    (first..first + FAR_CUTS)
        .map(power_of_two)
        .find(misses)
        .map(|at| outwards(side, at))
}

/// Whether a range spans many orders of magnitude, or is just very long.
pub fn is_wide(span: Span) -> bool {
    let least = span.lo.max(-span.hi);
    span.magnitude() > WIDE_RATIO * if least > 0.0 { least } else { 1.0 }
}

/// A short number near the middle of a range: 0 if that is well inside, and the middle order of
/// magnitude of a wide range.
fn middle(lo: &Ratio, hi: &Ratio, alone: bool) -> Ratio {
    let span = Span::of(lo).hull(Span::of(hi));
    if is_wide(span) || !span.is_finite() {
        if *lo < Ratio::ZERO && *hi > Ratio::ZERO {
            return Ratio::ZERO;
        }
        let size = |end: &Ratio| if end.is_zero() { 0.0 } else { lg(end) };
        let side = if *hi > Ratio::ZERO {
            Side::Upper
        } else {
            Side::Lower
        };
        return outwards(side, power_of_two(((size(lo) + size(hi)) / 2.0) as i64));
    }
    let margin = (hi - lo) * rational(if alone { 0.25 } else { 0.4 });
    let (a, b) = (lo + &margin, hi - &margin);
    // In one unknown the simplest number comes to hit a rational root.
    if alone {
        simplest(&a, &b)
    } else {
        roundest(&a, &b, 2)
    }
}

/// The unknown that widens the estimates of the literals most, and where to cut it. Where none
/// does, they take turns.
pub fn best_cut(goal: &Goal, spans: &Spans) -> Option<(Term, Ratio)> {
    let open: Vec<(&Term, (Ratio, Ratio))> = (spans.unknowns.iter())
        .filter_map(|x| Some((x, goal.ends(x).filter(|(lo, hi)| lo < hi)?)))
        .collect();
    let plain = |pinned: Option<&Term>| {
        let range = |x: &Term| {
            if Some(x) == pinned {
                Span::point(goal.span(x).middle())
            } else {
                goal.span(x)
            }
        };
        goal.charge(spans.tape.terms.len() as u64);
        spans.tape.over(
            &spans.unknowns.iter().map(range).collect::<Vec<_>>(),
            |_, span| span,
        )
    };
    let whole = plain(None);
    let gain = |x: &Term| {
        let pinned = plain(Some(x));
        let share = |literal: &Theorem| {
            let at = spans.tape.position(literal.term());
            Some(1.0 - pinned[at].width() / whole[at].width())
                .filter(|share| share.is_finite())
                .unwrap_or(0.0)
        };
        goal.literals.iter().map(share).sum::<f64>() + f64::from(u8::from(is_wide(goal.span(x))))
    };
    let gains: Vec<f64> = open.iter().map(|(x, _)| gain(x)).collect();
    let turn = goal.depth.cuts as usize;
    let best = (0..open.len()).max_by(|&a, &b| gains[a].total_cmp(&gains[b]))?;
    let chosen = if gains[best] <= 0.0 {
        turn % open.len()
    } else {
        best
    };
    let (x, (lo, hi)) = &open[chosen];
    Some(((*x).clone(), middle(lo, hi, open.len() == 1)))
}
