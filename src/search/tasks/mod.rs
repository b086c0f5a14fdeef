//! One search for each kind of statement, and what it finds out.

mod blame;
mod boxes;
mod claim;
mod constants;
mod decide;
mod differences;
mod exists;
mod explain;
mod extent;
mod finding;
mod flow;
mod inquiry;
mod job;
mod model;
mod open_model;
mod outcome;
mod polynomial;
mod range;
mod roots;
mod sample;
mod taylor;
mod twin;
mod universal;
mod validate;
mod witnessed;

pub use constants::{Constants, constants, defined_on_box};
pub use decide::{Options, decide, decide_on_box, decide_watched};
pub use finding::{Location, Note, Reason, Refutation, Value, Violation};
pub use flow::{Sketch, sketch};
pub use job::on_large_stack;
pub use outcome::{Answer, BoxEvidence, Evidence, Model, Outcome, Witnessed};
pub use sample::{Sampler, constant, sample};
pub use twin::{accepts, enclose};
pub use validate::validate;
