//! Initial value problems, and the arithmetic that one certificate uses throughout.

use crate::big::BigUint;
use crate::stage::kernel::Scale;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::Term;

/// The claim's first `width` variables are numbers, and the others are the `calls`.
#[derive(Clone)]
pub(crate) struct System {
    pub start: Term,
    pub stop: Term,
    pub is_endless: bool,
    /// Variable 0 is the time. Then come the states, the held values, the inputs and the claim's variables.
    pub fields: Vec<Term>,
    /// With their periods. Of the held values, each term sees only the later ones.
    pub holds: Vec<(Term, Ratio)>,
    pub inputs: Vec<[Ratio; 2]>,
    /// The times at which the equations need not hold, beside those of the samples.
    pub breaks: Vec<Ratio>,
    pub initials: Vec<Term>,
    pub width: usize,
    /// The state and the time of each.
    pub calls: Vec<(usize, Term)>,
}

impl System {
    /// The variable of a field that stands for the claim's first.
    pub fn first_parameter(&self) -> usize {
        1 + self.fields.len() + self.holds.len() + self.inputs.len()
    }

    /// The system up to a time.
    pub fn until(&self, stop: Term) -> Self {
        Self {
            stop,
            is_endless: false,
            ..self.clone()
        }
    }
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
