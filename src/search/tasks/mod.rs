//! One search for each kind of statement, and what it finds out.

mod boxes;
mod claim;
mod constants;
mod decide;
mod explain;
mod finding;
mod job;
mod model;
mod outcome;
mod polynomial;
mod range;
mod sample;
mod taylor;
mod twin;
mod validate;

pub use constants::{Constants, constants, defined_on_box};
pub use decide::{Options, decide, decide_on_box};
pub use finding::{Location, Note, Reason, Refutation, Value, Violation};
pub use outcome::{Answer, BoxEvidence, Derived, Evidence, Model, Outcome, Witnessed};
pub use sample::sample;
pub use twin::{accepts, enclose};
pub use validate::validate;
