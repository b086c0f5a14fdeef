//! Covers a box with pieces, and finds the cuts, degrees, meshes and plans that they need.

mod cases;
mod certify;
mod claim;
mod cuts;
mod degree;
mod descent;
mod guards;
mod integrand;
mod intervals;
mod mixture;
mod narrow;
mod piece;
mod pieces;
mod plan;
mod range;

pub use cases::cover_cases;
pub use certify::{certify, certify_defined, certify_goal};
pub use integrand::new_evaluator;
pub use plan::{Planned, find_plan};
pub use range::{Looseness, Tolerance, find_range};
