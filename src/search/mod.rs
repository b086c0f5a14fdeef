//! Decides statements, and finds the certificates that PVS checks.

mod cuts;
mod decide;
mod degree;
mod descent;
mod engine;
mod exact;
mod mesh;
mod messages;
mod numbers;
mod outcome;
mod pieces;
mod planner;
mod polynomial;
mod probe;
mod prove;
mod range;
mod shape;
mod space;
mod taylor;
mod twin;
mod undefined;
mod values;

pub use decide::decide;
pub use outcome::*;
pub use twin::{accepts, enclose};
pub use values::{defined, sample};

/// How hard the search tries.
#[derive(Clone, Debug)]
pub struct Options {
    /// Multiplies the budget of work, and the limits on precision and on a certificate's size.
    pub effort: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { effort: 1 }
    }
}
