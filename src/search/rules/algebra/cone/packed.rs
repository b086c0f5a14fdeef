//! Polynomials in numbered atoms, whose monomials are small arrays in a graded order.

use super::meter::Meter;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Monomial, Polynomial, Term};
use crate::stage::search::budget::{MAX_CONE_DEGREE, TERM_WORK};
use crate::stage::search::numbers::length;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

const MAX_ATOMS: usize = 31;

/// The weighted degree, and then the power of each atom.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Powers([u8; MAX_ATOMS + 1]);

impl Powers {
    pub fn degree(&self) -> usize {
        self.0[0].into()
    }

    pub fn of(&self, atom: usize) -> u8 {
        self.0[atom + 1]
    }

    /// The atoms that it has, with their powers.
    pub fn each(&self) -> impl Iterator<Item = (usize, u8)> {
        let all = self.0[1..].iter().copied().enumerate();
        all.filter(|(_, n)| *n > 0)
    }

    pub fn times(mut self, other: &Self) -> Self {
        for (own, n) in self.0.iter_mut().zip(&other.0) {
            *own = own.saturating_add(*n);
        }
        self
    }

    pub fn over(mut self, other: &Self) -> Option<Self> {
        for (own, n) in self.0.iter_mut().zip(&other.0) {
            *own = own.checked_sub(*n)?;
        }
        Some(self)
    }

    /// The atoms with an odd power, as bits.
    pub fn parity(&self) -> u32 {
        self.each().map(|(i, n)| u32::from(n % 2) << i).sum()
    }
}

/// No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Packed(pub BTreeMap<Powers, Ratio>);

/// The work of a product and a sum with a coefficient like this.
pub fn work_with(c: &Ratio) -> usize {
    let words = length(c) / 64;
    TERM_WORK * (1 + 4 * words + words * words / 4)
}

impl Packed {
    pub fn monomial(powers: Powers) -> Self {
        Self([(powers, Ratio::ONE)].into())
    }

    pub fn one() -> Self {
        Self::monomial(Powers::default())
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn leading(&self) -> Powers {
        self.0.keys().next_back().copied().unwrap_or_default()
    }

    pub fn degree(&self) -> usize {
        self.leading().degree()
    }

    pub fn add_term(&mut self, powers: Powers, c: Ratio) {
        match self.0.entry(powers) {
            Entry::Vacant(_) if c.is_zero() => {}
            Entry::Vacant(slot) => drop(slot.insert(c)),
            Entry::Occupied(mut slot) => {
                *slot.get_mut() += c;
                if slot.get().is_zero() {
                    slot.remove();
                }
            }
        }
    }

    /// Adds `c * shift * other`.
    pub fn add(&mut self, c: &Ratio, shift: &Powers, other: &Self, meter: Meter) -> Option<()> {
        for (powers, d) in &other.0 {
            let product = if c.is_one() { d.clone() } else { c * d };
            meter.spend(work_with(&product))?;
            self.add_term(powers.times(shift), product);
        }
        Some(())
    }

    pub fn times(&self, other: &Self, meter: Meter) -> Option<Self> {
        let mut product = Self::default();
        for (shift, c) in &self.0 {
            product.add(c, shift, other, meter)?;
        }
        Some(product)
    }
}

/// The atoms with their weights. Among monomials of one degree, earlier atoms make the greater.
pub struct Ring(Vec<(Term, u8)>);

impl Ring {
    pub fn new(atoms: Vec<(Term, u8)>) -> Option<Self> {
        (atoms.len() <= MAX_ATOMS).then_some(Self(atoms))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn power(&self, atom: usize, n: u8) -> Powers {
        let mut powers = Powers::default();
        powers.0[0] = self.0[atom].1.saturating_mul(n);
        powers.0[atom + 1] = n;
        powers
    }

    pub fn common_multiple(&self, a: &Powers, b: &Powers) -> Powers {
        let each = (0..self.len()).map(|i| self.power(i, a.of(i).max(b.of(i))));
        each.fold(Powers::default(), |all, power| all.times(&power))
    }

    /// `None` if the degree is too high.
    pub fn pack(&self, p: &Polynomial) -> Option<Packed> {
        let mut packed = Packed::default();
        for (monomial, c) in p.terms() {
            let mut powers = Powers::default();
            for (atom, n) in monomial.powers() {
                let i = self.0.iter().position(|(own, _)| own == atom)?;
                powers = powers.times(&self.power(i, u8::try_from(*n).ok()?));
            }
            packed.add_term(powers, c.clone());
        }
        (packed.degree() <= MAX_CONE_DEGREE).then_some(packed)
    }

    pub fn unpack(&self, p: &Packed) -> Polynomial {
        let atom = |(i, n): (usize, u8)| (self.0[i].0.clone(), u32::from(n));
        let term = |(m, c): (&Powers, &Ratio)| (Monomial::new(m.each().map(atom)), c.clone());
        p.0.iter().map(term).collect()
    }
}
