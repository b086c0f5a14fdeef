//! Finds derivations for the rules in front of the checker. `docs/rules.md` has the plan.

mod algebra;
mod boxes;
mod cells;
mod charts;
mod choices;
mod claim;
mod contact;
mod cuts;
mod derive;
mod enclosures;
mod equations;
mod exclude;
mod factoring;
mod facts;
mod goal;
mod identities;
mod limits;
mod linear;
mod multiplier;
mod normal;
mod piecewise;
mod ranges;
mod reductions;
mod refute;
mod rewriting;
mod settle;
mod signs;
mod slopes;
mod substitute;
mod survey;
mod suspects;
mod walls;

pub use claim::{Proof, Unproved, prove};
pub use goal::Cause;
