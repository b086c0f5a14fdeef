//! Points that matter to a statement: counterexamples, witnesses, zeros, extremes, and points where
//! an expression is undefined.

mod algebraic;
mod axis;
mod bracket;
mod counterexample;
mod descent;
mod extremes;
mod float;
mod functions;
mod hunt;
mod integrals;
mod interval;
mod isolate;
mod judge;
mod low_point;
mod scenario;
mod settle;
mod simplify;
mod spot;
mod terrain;
mod undefined;
mod univariate;
mod value;
mod zeros;

pub use algebraic::critical_spots;
pub use axis::{from_f64, to_f64};
pub use bracket::narrowed;
pub use counterexample::{scattered_counterexample, simplest_counterexample};
pub use extremes::{Extremes, Heading};
pub use float::Toward;
pub use hunt::hunt;
pub use isolate::{Excess, candidate_zeros};
pub use judge::{Judge, Truth};
pub use low_point::low_point;
pub use scenario::{faults, scenarios, variables};
pub use simplify::simplified;
pub use spot::{Position, Spot};
pub use undefined::check_exactly;
pub use value::Value;
pub use zeros::{crossing, zero_at_pi};
