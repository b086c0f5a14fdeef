//! The parsers, compiled from tm2pvs's sources, so that nothing else is built or instrumented.

#[path = "../../src/big.rs"]
pub mod big;
#[path = "../../src/decimal.rs"]
pub mod decimal;
#[path = "../../src/prover/output/summary.rs"]
pub mod summary;
#[path = "../../src/syntax/mod.rs"]
pub mod syntax;

pub type Rat = num_rational::BigRational;

/// The path by which the sources name their stage.
mod stage {
    pub use crate::syntax;
}
