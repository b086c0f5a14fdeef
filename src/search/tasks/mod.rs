//! Each kind of statement, written once over any method.

mod bound;
mod calculus;
mod center;
mod constants;
mod decide;
mod exists;
mod logic;
mod model;
mod order;
mod prove;
mod roots;
mod sample;
mod validate;

pub use constants::{Constants, constants, defined_on_box, definedness};
pub use decide::{decide, decide_on_box, decide_statement};
pub use logic::source_name;
pub use order::decide_all;
pub use sample::{Sampler, constant, sample};
pub use validate::validate;
