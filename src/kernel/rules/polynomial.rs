//! Polynomials in atoms, with rational coefficients.

use super::syntax::Term;
use crate::stage::kernel::reals::{Ratio, denominator, log2};
use std::cell::Cell;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

/// The most work that one product may take, in products of machine words, with a fixed charge
/// for each pair of terms. PVS needs about a second for as much.
const MAX_PRODUCT_WORK: u64 = 12_000_000;
const WORK_OF_A_PAIR: u64 = 60;

/// Atoms with their positive powers, the greatest atom first. So the order is lexicographic.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Monomial(Vec<(Term, u32)>);

impl Monomial {
    pub fn new(powers: impl IntoIterator<Item = (Term, u32)>) -> Self {
        let mut powers: Vec<_> = powers.into_iter().filter(|(_, n)| *n > 0).collect();
        powers.sort_by(|a, b| b.0.cmp(&a.0));
        powers.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 = kept.1.saturating_add(if same { next.1 } else { 0 });
            same
        });
        Self(powers)
    }

    pub fn powers(&self) -> &[(Term, u32)] {
        &self.0
    }

    pub fn degree(&self, atom: &Term) -> u32 {
        let found = self.0.iter().find(|(own, _)| own == atom);
        found.map_or(0, |(_, n)| *n)
    }

    pub fn times(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(&other.0).cloned())
    }

    pub fn over(&self, other: &Self) -> Option<Self> {
        let divides = other.0.iter().all(|(atom, n)| self.degree(atom) >= *n);
        let lowered = |(atom, n): &(Term, u32)| (atom.clone(), n - other.degree(atom));
        divides.then(|| Self::new(self.0.iter().map(lowered)))
    }
}

/// No coefficient is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Polynomial(BTreeMap<Monomial, Ratio>);

impl FromIterator<(Monomial, Ratio)> for Polynomial {
    fn from_iter<I: IntoIterator<Item = (Monomial, Ratio)>>(terms: I) -> Self {
        let mut sum = Self::default();
        terms.into_iter().for_each(|(m, c)| sum.add_term(m, c));
        sum
    }
}

impl Polynomial {
    pub fn constant(c: Ratio) -> Self {
        [(Monomial::default(), c)].into_iter().collect()
    }

    pub fn one() -> Self {
        Self::constant(Ratio::ONE)
    }

    pub fn atom(atom: &Term) -> Self {
        Self::monomial(Monomial::new([(atom.clone(), 1)]))
    }

    pub fn monomial(monomial: Monomial) -> Self {
        Self([(monomial, Ratio::ONE)].into())
    }

    /// The terms, the least monomial first.
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = (&Monomial, &Ratio)> + Clone {
        self.0.iter()
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn total_degree(&self) -> u64 {
        let degree = |m: &Monomial| m.0.iter().map(|(_, n)| u64::from(*n)).sum();
        self.0.keys().map(degree).max().unwrap_or(0)
    }

    pub fn coefficient(&self, monomial: &Monomial) -> Ratio {
        self.0.get(monomial).cloned().unwrap_or_default()
    }

    /// The value, if there is no atom.
    pub fn number(&self) -> Option<Ratio> {
        let constant = self.0.keys().all(|monomial| monomial.0.is_empty());
        constant.then(|| self.coefficient(&Monomial::default()))
    }

    pub fn add_term(&mut self, monomial: Monomial, c: Ratio) {
        match self.0.entry(monomial) {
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

    pub fn plus(mut self, other: &Self) -> Self {
        for (monomial, c) in other.terms() {
            self.add_term(monomial.clone(), c.clone());
        }
        self
    }

    pub fn minus(self, other: &Self) -> Self {
        self.plus(&other.scaled(&-Ratio::ONE))
    }

    pub fn scaled(&self, factor: &Ratio) -> Self {
        self.terms().map(|(m, c)| (m.clone(), c * factor)).collect()
    }

    /// The machine words of all coefficients.
    fn words(&self) -> u64 {
        let words = |c: &Ratio| (log2(c.numerator()) + log2(denominator(c))) as u64 / 64 + 1;
        self.0.values().map(words).sum()
    }

    /// The product, unless it takes too much work. What it takes is added to `work`.
    pub fn times(&self, other: &Self, work: &Cell<u64>) -> Option<Self> {
        let pairs = (self.len() * other.len()) as u64;
        let cost = pairs * WORK_OF_A_PAIR + 4 * self.words() * other.words();
        if cost > MAX_PRODUCT_WORK {
            return None;
        }
        work.set(work.get() + cost);
        let row = |(m, c): (&Monomial, &Ratio)| -> Vec<_> {
            other.terms().map(|(n, d)| (m.times(n), c * d)).collect()
        };
        Some(self.terms().flat_map(row).collect())
    }

    pub fn power(&self, n: u64, work: &Cell<u64>) -> Option<Self> {
        match n {
            0 => Some(Self::one()),
            1 => Some(self.clone()),
            _ if n > u64::from(u16::MAX) => None,
            _ if n.is_multiple_of(2) => {
                let half = self.power(n / 2, work)?;
                half.times(&half, work)
            }
            _ => self.times(&self.power(n - 1, work)?, work),
        }
    }
}
