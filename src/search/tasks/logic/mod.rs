//! Statements with integers, quantifiers or facts. Each comes down to a claim about reals for the
//! rules. `docs/internals/quantifiers.md` has the plan.

mod candidates;
mod choice;
mod crossing;
mod definedness;
mod ground;
mod integers;
mod statement;

pub use ground::source_name;
pub use statement::decide_logic;
