//! Proves numeric bounds in PVS with Taylor models.

pub mod cli;
pub mod emit;
pub mod kernel;
pub mod prover;
pub mod report;
pub mod search;
pub mod syntax;

/// An exact rational number.
pub type Rat = num_rational::BigRational;
