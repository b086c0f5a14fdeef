//! The scalings and the changes of sign that keep all facts. A certificate can keep them too, which
//! cuts one large program into many small ones.

use super::echelon::{Echelon, Equation};
use super::meter::Meter;
use super::packed::{Packed, Powers};
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::rules::algebra::factor::common_denominator;

/// The degree of a monomial under each scaling.
pub type Grade = Vec<i64>;

pub struct Grading {
    /// For each scaling, the weight of each atom.
    scalings: Vec<Vec<i64>>,
    /// A basis of the parities that no change of sign affects, each with a highest bit of its own.
    even: Vec<u32>,
}

impl Grading {
    /// A change of sign may negate an equation, but none of the `signed` polynomials.
    pub fn new(atoms: usize, signed: &[&Packed], zero: &[&Packed], meter: Meter) -> Option<Self> {
        let mut grading = Self {
            scalings: Vec::new(),
            even: Vec::new(),
        };
        let mut equations = Vec::new();
        for p in signed.iter().chain(zero) {
            let first = p.leading();
            for powers in p.0.keys() {
                let gap = |i: usize| i64::from(powers.of(i)) - i64::from(first.of(i));
                let gaps = (0..atoms).filter(|&i| gap(i) != 0);
                equations.push(Equation::from_iter(gaps.map(|i| (i, gap(i).into()))));
                grading.keep(powers.parity() ^ first.parity());
            }
        }
        (signed.iter()).for_each(|p| grading.keep(p.leading().parity()));
        for weights in Echelon::new(equations, &vec![0.0; atoms], meter)?.kernel(meter)? {
            let scale = common_denominator(&weights);
            let whole = |c: &Ratio| i32::try_from((c * &scale).numerator()).ok().map(i64::from);
            (grading.scalings).extend(weights.iter().map(whole).collect::<Option<Vec<_>>>());
        }
        Some(grading)
    }

    fn reduced(&self, parity: u32) -> u32 {
        self.even.iter().fold(parity, |p, even| p.min(p ^ even))
    }

    fn keep(&mut self, parity: u32) {
        let new = self.reduced(parity);
        self.even.extend((new != 0).then_some(new));
    }

    /// Two monomials have the same class if each change of sign keeps their product.
    pub fn class(&self, powers: &Powers) -> u32 {
        self.reduced(powers.parity())
    }

    pub fn grade(&self, powers: &Powers) -> Grade {
        let degree =
            |weights: &Vec<i64>| powers.each().map(|(i, n)| weights[i] * i64::from(n)).sum();
        self.scalings.iter().map(degree).collect()
    }
}
