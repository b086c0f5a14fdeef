//! Proves numeric bounds in PVS with Taylor models.

/// The stages, in the order in which data moves.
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

mod decimal;
mod released;

#[doc(hidden)]
pub use released::{cli, emit, kernel, prover, report, search, syntax};

/// An exact rational number.
pub type Rat = num_rational::BigRational;
