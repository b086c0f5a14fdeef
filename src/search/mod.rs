//! Decides statements, and finds the certificates that PVS checks.
//!
//! Each layer uses only those before it.

mod budget;

pub mod numbers;

mod evaluate;

mod witness;

mod cover;

mod rules;

mod flow;

mod tasks;

mod choice;

pub use budget::MAX_ROOTS;
pub use choice::decide_statement;
pub use cover::Looseness;
pub use evaluate::{Exact, scattered_units};
pub use flow::Hindrance;
pub use rules::Cause;
pub use tasks::*;
pub use witness::{Excess, Heading};
