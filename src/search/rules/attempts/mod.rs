//! The ways to refute a goal.

pub(super) mod cells;
pub(super) mod charts;
pub(super) mod choices;
pub(super) mod contact;
pub(super) mod cuts;
pub(super) mod enclosures;
pub(super) mod equations;
pub(super) mod exclude;
pub(super) mod factoring;
pub(super) mod joint;
pub(super) mod limits;
pub(super) mod linear;
pub(super) mod mean;
pub(super) mod multiplier;
pub(super) mod piecewise;
pub(super) mod polynomial;
pub(super) mod reductions;
pub(super) mod slopes;
pub(super) mod transcendental;
pub(super) mod visit;
pub(super) mod walls;
pub(super) mod whole;
