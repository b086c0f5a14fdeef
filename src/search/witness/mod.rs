//! Counterexamples, and points where an expression is undefined.

mod counterexample;
mod undefined;
mod zeros;

pub use counterexample::{scattered_counterexample, simplest_counterexample};
pub use undefined::check_exactly;
pub use zeros::{crossing, zero_at_pi};
