//! Decides statements, and finds the certificates that PVS checks.
//!
//! Each layer uses only those before it.

mod budget;

pub mod numbers;

mod evaluate;

mod witness;

mod cover;

mod rules;

mod options;

mod flow;

mod tasks;

mod choice;

pub use budget::MAX_ROOTS;
pub use choice::decide_statement;
pub use cover::Looseness;
pub use evaluate::{Exact, scattered_units};
pub use flow::Hindrance;
pub use options::Options;
pub use rules::{Attempts, Cause, Ending, Part, Step, Trace, attempt_names, attempt_set};
pub use tasks::*;
pub use witness::{Excess, Heading};
