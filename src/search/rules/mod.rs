//! Finds derivations for the rules in front of the checker.

mod derive;
mod goal;
mod signs;

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Term, Theorem};
use crate::stage::search::evaluate::Shared;
pub use goal::Cause;

pub struct Proof {
    pub theorem: Theorem,
    pub vacuous: bool,
}
pub struct Unproved {
    pub cause: Cause,
    pub near: Option<Vec<f64>>,
}
pub struct Attempt {
    pub result: Result<Proof, Unproved>,
    pub work: u64,
}
pub fn prove(
    _: &Term,
    _: usize,
    _: &[Fact],
    _: u64,
    _: &Shared,
    _: &dyn Fn(&[Ratio]) -> bool,
) -> Attempt {
    Attempt {
        result: Err(Unproved {
            cause: Cause::OutOfWork,
            near: None,
        }),
        work: 0,
    }
}
