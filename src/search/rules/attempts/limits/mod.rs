//! The sign of a term as an unknown goes to 0: series, and orders of growth.

mod dominance;
mod far_erf;
mod growth;
mod scales;
mod series;

pub use dominance::reduce_at_zero;
