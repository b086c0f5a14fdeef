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

mod outcome;

mod methods;

mod tasks;

pub use budget::{MAX_ROOTS, on_large_stack};
pub use cover::Looseness;
pub use evaluate::{Exact, scattered_units};
pub use flow::Hindrance;
pub use methods::boxes::{accepts, enclose};
pub use methods::flows::{Sketch, sketch};
pub use options::Options;
pub use outcome::*;
pub use rules::{Attempts, Cause, Ending, Part, Step, Trace, attempt_names, attempt_set};
pub use tasks::*;
pub use witness::{Excess, Heading};
