//! Values at points, and enclosures on pieces.

mod estimate;
mod estimator;
mod evaluator;
mod exact;
mod exactness;
mod guard;
mod mesh;
mod points;
mod probe;
mod shape;
mod stop;

pub use estimate::{Span, Tape};
pub use estimator::{Estimator, to_float, to_spans};
pub use evaluator::{Enclosed, Evaluator, Shared};
pub use exact::{Exact, exact_point};
pub use guard::Needs;
pub use points::{
    corner, from_unit, generic_point, scatter, scattered_units, simple_point, simple_points,
};
pub use probe::{Aim, Probe};
pub use shape::{Shape, terms};
pub use stop::{Obstacle, Place, Stop, Stuck, Undefined, ignore_stuck, undefined_at};
