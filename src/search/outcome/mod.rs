//! What the search finds out about a statement, as data.

mod answer;
pub(super) mod expressions;
mod finding;
mod reduction;

pub use answer::{Answer, BoxEvidence, Derived, Evidence, Model, Outcome, Unsettled, Witnessed};
pub use finding::{Divergence, Location, Note, Reason, Refutation, Value, Violation};
pub use reduction::{Reduction, Split};
