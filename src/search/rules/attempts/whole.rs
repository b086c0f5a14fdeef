//! The attempts that change a whole goal, or take its cases.

use super::charts::{at_infinity, cut, split};
use super::choices::case_of;
use super::cuts::{best_cut, open_side, outwards};
use super::enclosures::{by_intervals, seems_to_miss};
use super::equations::solve;
use super::piecewise::{case_for, generalise_floor, innermost, jumps};
use super::slopes::{by_slopes, difference};
use super::visit::{Attempted, Visit};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Signs, Term, Theorem};
use crate::stage::search::budget::{FAR_ENOUGH, FEW_FLOORS};
use crate::stage::search::rules::steps::goal::{Cause, refute, unknowns};
use crate::stage::search::rules::steps::survey::span_of;
use crate::stage::search::rules::steps::suspects::suspect;
use crate::stage::syntax::Unary;

/// Writes `f(a) - f(b)` as `a - b` times a slope.
pub fn by_difference(Visit { goal, .. }: &Visit) -> Attempted {
    let sloped = |difference| {
        let mut weaker = goal.inner();
        weaker.depth.side_conditions += 1;
        by_slopes(&weaker, &difference)
    };
    difference(goal).map(sloped).transpose()
}

/// Whether the goal is on a box, and no literal denies an equation, so that enclosures may do.
pub fn may_have_room(Visit { goal, .. }: &Visit) -> bool {
    let facts = || goal.literals.iter().chain(&goal.choices);
    let is_bounded = |x: &Term| goal.ends(x).is_some();
    unknowns(facts().map(Theorem::term)).iter().all(is_bounded)
        && facts().all(|fact| fact.signs() != Signs::NONZERO)
}

/// Tries the goal as a side condition, which the dear rows of algebra leave alone.
pub fn without_algebra(Visit { goal, .. }: &Visit) -> Attempted {
    let mut goal = goal.inner();
    goal.depth.side_conditions += 1;
    refute(goal).map(Some)
}

/// Gives up on a goal whose facts all hold at a sample.
pub fn by_samples(visit: &Visit) -> Attempted {
    let (goal, survey) = (&visit.goal, visit.survey());
    let facts = || goal.literals.iter().chain(&goal.choices);
    match (0..survey.points.len()).find(|&point| facts().all(|fact| survey.holds(point, fact))) {
        Some(point) => Err(suspect(goal, &visit.sample(point), Cause::SeemsFalse)),
        None => Ok(None),
    }
}

pub fn by_ranges(visit: &Visit) -> Attempted {
    let spans = &visit.survey().spans;
    let misses = |literal: &&Theorem| seems_to_miss(spans.of(literal.term()), literal.signs());
    let literals = visit.goal.literals.iter().filter(misses);
    let mut found = literals.filter_map(|literal| by_intervals(&visit.goal, literal).transpose());
    found.next().transpose()
}

pub fn by_equation(visit: &Visit) -> Attempted {
    let solved = |equation| solve(&visit.goal, equation);
    visit.equation().map(solved).transpose()
}

pub fn by_choice(Visit { goal, .. }: &Visit) -> Attempted {
    let case = (goal.choices.iter().rev()).find_map(|choice| case_of(goal, choice));
    (case.map(|(operand, signs)| split(goal, &operand, signs))).transpose()
}

fn is_floor(term: &Term) -> bool {
    matches!(term.op(), Op::Unary(Unary::Floor))
}

/// Whether the next jump is a `floor` with many values.
pub fn has_wide_floor(visit: &Visit) -> bool {
    innermost(visit.terms(), jumps)
        .is_some_and(|jump| is_floor(&jump) && span_of(&visit.goal, &jump).width() > FEW_FLOORS)
}

/// Takes each `floor` as its argument less a fraction.
pub fn by_fractions(Visit { goal, .. }: &Visit) -> Attempted {
    let mut general = goal.inner();
    general.depth.floor_generalised = true;
    general.depth.side_conditions += 1;
    while let Some(floor) = innermost(general.literals.iter().map(Theorem::term), is_floor) {
        generalise_floor(&mut general, &floor)?;
    }
    refute(general).map(Some)
}

/// Takes the cases of a discontinuous function.
pub fn by_jump(visit: &Visit) -> Attempted {
    let Some(jump) = innermost(visit.terms(), jumps) else {
        return Ok(None);
    };
    let mut goal = visit.goal.clone();
    let (guard, signs) = case_for(&goal, &jump).ok_or(Cause::TooWide)?;
    goal.depth.cuts += 1;
    split(&goal, &guard, signs).map(Some)
}

/// Cuts the range of an unknown: an unbounded one first, and ever further out.
pub fn by_cut(visit: &Visit) -> Attempted {
    let goal = &visit.goal;
    let unbounded = (visit.unknowns().iter()).filter_map(|x| Some((x, open_side(goal, x)?)));
    let found = match unbounded.min_by_key(|(_, (_, start))| start.clone()) {
        Some((x, (_, None))) => cut(goal, x, &Ratio::ZERO),
        Some((x, (_, Some(start)))) if start >= Ratio::from(FAR_ENOUGH) => at_infinity(goal, x),
        Some((x, (side, Some(start)))) => {
            cut(goal, x, &outwards(side, Ratio::from(start.floor() * 7 + 1)))
        }
        None => {
            let (x, at) = best_cut(goal, &visit.survey().spans).ok_or(Cause::SidesMeet)?;
            cut(goal, &x, &at)
        }
    };
    found.map(Some)
}
