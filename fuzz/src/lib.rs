//! The two parsers, compiled from tm2pvs's sources, so that nothing else is built or instrumented.

#[path = "../../src/decimal.rs"]
pub mod decimal;
#[path = "../../src/prover/output/summary.rs"]
pub mod summary;
#[path = "../../src/syntax/mod.rs"]
pub mod syntax;

pub type Rat = num_rational::BigRational;
