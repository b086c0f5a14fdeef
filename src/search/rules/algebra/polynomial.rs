//! Views of a polynomial, exact division, and the way back to a term.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Monomial, Polynomial, Term, int, num};
use std::cell::Cell;
use std::collections::BTreeSet;

pub fn atoms(p: &Polynomial) -> BTreeSet<Term> {
    let powers = p.terms().flat_map(|(monomial, _)| monomial.powers());
    powers.map(|(atom, _)| atom.clone()).collect()
}

/// The coefficient of each power of the atom, from 0 to the highest.
pub fn coefficients(p: &Polynomial, atom: &Term) -> Vec<Polynomial> {
    let mut all = vec![Polynomial::default()];
    for (monomial, c) in p.terms() {
        let degree = monomial.degree(atom) as usize;
        all.resize(all.len().max(degree + 1), Polynomial::default());
        let others = monomial.powers().iter().filter(|(other, _)| other != atom);
        all[degree].add_term(Monomial::new(others.cloned()), c.clone());
    }
    all
}

/// The greatest monomial that divides each term.
pub fn content(p: &Polynomial) -> Monomial {
    let least = |atom: &Term| p.terms().map(|(m, _)| m.degree(atom)).min().unwrap_or(0);
    let first = p.terms().take(1).flat_map(|(m, _)| m.powers());
    Monomial::new(first.map(|(atom, _)| (atom.clone(), least(atom))))
}

/// The greatest monomial's coefficient, and the polynomial over it.
pub fn monic(p: &Polynomial) -> (Ratio, Polynomial) {
    let leading = p.terms().next_back().map_or(Ratio::ONE, |(_, c)| c.clone());
    let scaled = p.scaled(&(Ratio::ONE / &leading));
    (leading, scaled)
}

/// `p / divisor`, if that is a polynomial.
pub fn quotient(p: &Polynomial, divisor: &Polynomial, work: &Cell<u64>) -> Option<Polynomial> {
    let (top, leading) = divisor.terms().next_back()?;
    if let Some(((least, _), (least_divisor, _))) = p.terms().next().zip(divisor.terms().next()) {
        least.over(least_divisor)?;
    }
    let (mut rest, mut found) = (p.clone(), Polynomial::default());
    loop {
        let Some((monomial, c)) = rest.terms().next_back() else {
            return Some(found);
        };
        let step: Polynomial = [(monomial.over(top)?, c / leading)].into_iter().collect();
        if found.len() > 4 * p.len() + 64 {
            return None;
        }
        rest = rest.minus(&divisor.times(&step, work)?);
        found = found.plus(&step);
    }
}

/// `q` and `r` with `p = q*(divisor - value) + r`, where the leading monomial of the divisor divides
/// none of `r`. The value is an atom that the divisor lacks.
pub fn divided(
    p: &Polynomial,
    divisor: &Polynomial,
    value: &Polynomial,
    work: &Cell<u64>,
) -> Option<(Polynomial, Polynomial)> {
    let (top, leading) = divisor.terms().next_back()?;
    let relation = divisor.clone().minus(value);
    let (mut rest, mut found) = (p.clone(), Polynomial::default());
    for _ in 0..4 * p.len() + 64 {
        let multiple =
            |(monomial, c): (&Monomial, &Ratio)| Some((monomial.over(top)?, c / leading));
        let Some(step) = rest.terms().rev().find_map(multiple) else {
            return Some((found, rest));
        };
        let step: Polynomial = [step].into_iter().collect();
        rest = rest.minus(&relation.times(&step, work)?);
        found = found.plus(&step);
    }
    None
}

/// As a balanced tree, which is not deep however long the sum.
pub fn sum(terms: &[Term]) -> Term {
    match terms {
        [] => int(0),
        [only] => only.clone(),
        _ => {
            let (first, second) = terms.split_at(terms.len() / 2);
            sum(first) + sum(second)
        }
    }
}

pub fn monomial_term(monomial: &Monomial) -> Term {
    let power = |(atom, n): &(Term, u32)| match n {
        1 => atom.clone(),
        _ => atom.power((*n).into()),
    };
    let product = monomial.powers().iter().map(power).reduce(|a, b| a * b);
    product.unwrap_or_else(|| int(1))
}

pub fn polynomial_term(p: &Polynomial) -> Term {
    let term = |(monomial, c): (&Monomial, &Ratio)| match monomial.powers() {
        [] => num(c.clone()),
        _ if c.is_one() => monomial_term(monomial),
        _ => num(c.clone()) * monomial_term(monomial),
    };
    sum(&p.terms().map(term).collect::<Vec<_>>())
}
