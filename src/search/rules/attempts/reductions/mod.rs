//! Turns a goal without room into one of a simpler kind: with fewer unknowns, or fewer functions.

mod conjugates;
mod ends;
mod repeated;
mod rising;
mod separation;
mod shared;
mod summands;

pub use conjugates::by_conjugate;
pub use ends::by_end;
pub use repeated::by_argument_as_unknown;
pub use rising::by_arguments;
pub use separation::by_separation;
pub use shared::by_shared_terms;
pub use summands::by_summands;

use super::visit::{Attempted, Focus};
use crate::stage::kernel::rules::Theorem;
use crate::stage::search::budget::MAX_REDUCTIONS;
use crate::stage::search::rules::steps::goal::Goal;

pub fn may_reduce(focus: &Focus) -> bool {
    focus.goal.depth.reductions < MAX_REDUCTIONS
}

/// Runs a reduction, which takes the literal and the goal without it.
pub fn reduce(focus: &Focus, reduction: fn(&Goal, &Theorem) -> Attempted) -> Attempted {
    let mut rest = focus.rest();
    rest.depth.reductions += 1;
    reduction(&rest, &focus.literal)
}
