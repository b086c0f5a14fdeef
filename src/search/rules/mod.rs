//! Finds derivations for the rules in front of the checker. `docs/internals/rules.md` has the plan.

mod algebra;
mod attempts;
mod claim;
mod contraction;
mod driver;
mod identities;
mod steps;
mod table;

pub use algebra::zeros::{differences, tidied, zeros};
pub use claim::{Proof, Unproved, holds_nowhere, prove, prove_system};
pub use steps::goal::Cause;
pub use steps::trace::{Attempts, Ending, Part, Step, Trace, Watch};
pub use steps::written::{claim_of, expression};
pub use table::{attempt_names, attempt_set};

#[cfg(test)]
mod algebra_tests;
pub use contraction::Contraction;
