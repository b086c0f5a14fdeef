//! Finds derivations for the rules in front of the checker. `docs/internals/rules.md` has the plan.

mod algebra;
mod attempts;
mod claim;
mod identities;
mod refute;
mod steps;

pub use claim::{Proof, Unproved, prove};
pub use steps::goal::Cause;
