//! Turns a goal without room into one of a simpler kind: with fewer unknowns, or fewer functions.
//! Each way first tells cheaply whether it applies, and then gets a share of the work.

mod conjugates;
mod ends;
mod ordering;
mod repeated;
mod rising;
mod separation;
mod summands;

pub use separation::by_separation;

use super::charts::Refute;
use crate::stage::kernel::rules::Theorem;
use crate::stage::search::budget::{MAX_REDUCTIONS, REDUCTION_WORK};
use crate::stage::search::rules::steps::goal::{Found, Goal};

/// Refutes the literal, which the goal is without. `None` if the way does not apply.
type Reduction = fn(&Goal, &Theorem, Refute) -> Found<Option<Theorem>>;

const WAYS: [Reduction; 8] = [
    rising::by_arguments,
    rising::by_exponentiating,
    summands::by_summands,
    repeated::by_naming,
    repeated::by_shearing,
    conjugates::by_conjugate,
    ordering::by_ordering,
    ends::by_end,
];

pub fn by_reduction(goal: &Goal, literal: &Theorem, refute: Refute) -> Found<Option<Theorem>> {
    if goal.depth.reductions >= MAX_REDUCTIONS || goal.depth.cuts > 0 {
        return Ok(None);
    }
    let mut rest = goal.without(literal);
    rest.depth.reductions += 1;
    for way in WAYS {
        let fifth = goal.left() / 5;
        let found = goal.attempt(REDUCTION_WORK.clamp(fifth, 4 * fifth), || {
            way(&rest.inner(), literal, refute)
        })?;
        if let Some(theorem) = found.flatten() {
            return Ok(Some(theorem));
        }
    }
    Ok(None)
}
