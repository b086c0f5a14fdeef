//! Finds tubes around the solutions of differential equations, and certificates for claims about
//! them. `docs/guide/ode.md` has the method.

mod atlas;
mod axes;
mod barriers;
mod course;
mod cover;
mod cuts;
mod extent;
mod fences;
mod fit;
mod integrate;
mod pace;
mod points;
mod signs;
mod simulate;
mod steer;
mod template;

pub use atlas::{Atlas, Survey, Tree, check_trajectory};
pub use barriers::{Goal, Orbits, own, short};
pub use course::{Course, Halt, HaltCause, Halted, Hindrance, arithmetic, variables};
pub use cover::{Miss, cover};
pub use extent::{Extent, extent};
pub use integrate::{integrate, whole_tube};
pub use points::{Verdict, at_point, judge};
pub use signs::Scan;
pub use simulate::Formula;
pub use steer::{Steering, steer};
pub use template::Shape;
