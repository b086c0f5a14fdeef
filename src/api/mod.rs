//! The library's interface: from text to results to a theory.

mod answer;
mod error;
mod problem;
mod result;
mod solution;
mod workers;

pub use answer::{Answer, Model};
pub use error::{InputError, InputErrors};
pub use problem::{Options, Problem};
pub use result::{StatementResult, Status};
pub use solution::{Solution, Theory};
