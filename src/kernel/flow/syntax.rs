//! Initial value problems, and the arithmetic that one certificate uses throughout.

use crate::big::BigUint;
use crate::stage::kernel::Scale;
use crate::stage::kernel::rules::Term;

/// The claim's first `width` variables are numbers, and the others are the `calls`.
pub(crate) struct System {
    pub start: Term,
    pub stop: Term,
    /// Variable 0 is the time. The states come next, and then the claim's variables.
    pub fields: Vec<Term>,
    pub initials: Vec<Term>,
    pub width: usize,
    /// The state and the time of each.
    pub calls: Vec<(usize, Term)>,
}

/// Numbers are integers over `factor * 2^bits`, and polynomials are cut at the degree.
pub(crate) struct Arithmetic {
    pub factor: BigUint,
    pub bits: u32,
    pub degree: usize,
    pub scale: Scale,
}

impl Arithmetic {
    pub fn new(factor: BigUint, bits: u32, degree: usize) -> Self {
        Self {
            scale: Scale::new(&factor, bits),
            factor,
            bits,
            degree,
        }
    }
}
