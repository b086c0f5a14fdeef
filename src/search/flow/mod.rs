//! Finds tubes around the solutions of differential equations, and certificates for claims about
//! them. `docs/guide/ode.md` has the method.

mod atlas;
mod axes;
mod course;
mod cover;
mod cuts;
mod extent;
mod integrate;
mod points;

pub use atlas::{Atlas, Tree, check_trajectory};
pub use course::{Course, Halt, HaltCause, Halted, Hindrance, arithmetic};
pub use cover::{Miss, cover};
pub use extent::{Extent, extent};
pub use integrate::{integrate, whole_tube};
pub use points::{Verdict, at_point, judge};
