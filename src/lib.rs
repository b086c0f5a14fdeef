//! Proves numeric bounds in PVS with Taylor models.

/// The stages, in the order in which data moves. Their paths at the root of the crate belong to
/// the items of release 0.1.
#[path = "."]
mod stage {
    pub mod syntax;

    pub mod kernel;

    pub mod search;

    pub mod emit;

    pub mod prover;

    pub mod report;

    pub mod cli;
}

pub use stage::{cli, emit, kernel, prover, report, search, syntax};

/// An exact rational number.
pub type Rat = num_rational::BigRational;
