//! The attempts for literals that fail only together.

use super::cells::by_cells;
use super::charts::{along_wall, split};
use super::contact::on_wall;
use super::enclosures::by_checker;
use super::factoring::shared_factor;
use super::piecewise::{case_for, innermost, is_kink};
use super::visit::{Attempted, Visit, is_met};
use super::walls::walls_of;
use super::{linear, multiplier};
use crate::stage::kernel::rules::Theorem;
use crate::stage::search::budget::QUICK_WORK;
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, refute};

fn with_replaced(goal: &Goal, old: &Theorem, new: &Theorem) -> Found<Theorem> {
    let mut goal = goal.without(old);
    assume(&mut goal, new)?;
    refute(goal)
}

/// Takes the cases of an `abs`, `min` or `max`.
pub fn by_kink(visit: &Visit) -> Attempted {
    let case = innermost(visit.terms(), is_kink).and_then(|kink| case_for(&visit.goal, &kink));
    (case.map(|(guard, signs)| split(&visit.goal, &guard, signs))).transpose()
}

pub fn by_roots(visit: &Visit) -> Attempted {
    match visit.unknowns() {
        [x] => by_cells(&visit.goal, x),
        _ => Ok(None),
    }
}

pub fn by_shared_factor(Visit { goal, .. }: &Visit) -> Attempted {
    let replaced = |(old, new)| with_replaced(goal, &old, &new);
    shared_factor(goal)?.map(replaced).transpose()
}

/// Eliminates an unknown in which the literals are linear.
pub fn by_elimination(Visit { goal, .. }: &Visit) -> Attempted {
    let refuted = |mut weaker: Goal| {
        weaker.depth.side_conditions += 1;
        refute(weaker)
    };
    linear::without_unknown(goal)?.map(refuted).transpose()
}

/// Measures from a wall of the other literals, on which one that fails inside them is 0.
pub fn by_wall(visit: &Visit) -> Attempted {
    let (goal, survey) = (&visit.goal, visit.survey());
    let wall = |literal: &Theorem| {
        let others = goal.without(literal);
        let inside =
            |point: &usize| !(others.literals.iter()).any(|other| survey.fails(*point, other));
        let is_flat = || {
            walls_of(goal, literal)
                .iter()
                .any(|wall| wall.is_flat(goal))
        };
        let fails = !is_flat() && !is_met(survey, literal, (0..survey.points.len()).filter(inside));
        fails.then(|| on_wall(&others, literal.term())).flatten()
    };
    let found = goal.literals.iter().rev().find_map(wall);
    found.map(|wall| along_wall(goal, &wall)).transpose()
}

/// Has the checker refute a weighted sum of the literals.
pub fn by_multipliers(visit: &Visit) -> Attempted {
    let Some(sum) = multiplier::combination(&visit.goal, visit.survey())? else {
        return Ok(None);
    };
    let checked = by_checker(&visit.goal.bare(), &sum, &[], QUICK_WORK)?;
    checked.map(Some).or(Err(Cause::TooWide))
}
