//! What the search finds out about a statement, as data.

mod answer;
mod argument;
pub(super) mod expressions;
mod finding;
mod flow;
mod reduction;
mod rounding;

pub use answer::{
    Answer, BoxEvidence, Derived, Evidence, Model, Outcome, Unsettled, Witnessed, within,
};
pub use argument::{Argument, Citation, Crossing, Instance, Instantiated, Witness};
pub use finding::{Divergence, Location, Note, Reason, Refutation, Value, Violation};
pub use flow::{Checked, Passage, Schedule, Traced, Unsolved};
pub use reduction::{Cut, Reduction, Split};
pub use rounding::{Obstacle, Rounded, Seen};
