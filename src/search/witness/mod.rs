//! Points that matter to a statement: counterexamples, witnesses, zeros, extremes, and points where
//! an expression is undefined.

mod algebraic;
mod axis;
mod bracket;
mod counterexample;
mod descent;
mod extremes;
mod hunt;
mod isolate;
mod low_point;
mod rigorous;
mod scenario;
mod settle;
mod simplify;
mod systems;
mod terrain;
mod undefined;
mod univariate;
mod zeros;

pub use algebraic::critical_spots;
pub use axis::{from_f64, to_f64};
pub use bracket::narrowed;
pub use counterexample::{scattered_counterexample, simplest_counterexample};
pub use extremes::{Extremes, Heading};
pub use hunt::hunt;
pub use isolate::{Excess, candidate_zeros};
pub use low_point::low_point;
pub use rigorous::float::Toward;
pub use rigorous::judge::{Judge, Truth};
pub use rigorous::spot::{Position, Spot};
pub use rigorous::value::Value;
pub use scenario::{faults, scenarios, variables};
pub use simplify::simplified;
pub use systems::{Solution, solutions};
pub use undefined::check_exactly;
pub use zeros::{crossing, zero_at_pi};
