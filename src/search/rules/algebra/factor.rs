//! Common and repeated factors of polynomials, and quadratic forms as sums of squares.

use super::polynomial::{atoms, coefficients, content, monic, quotient};
use crate::big::{Abs, Gcd, RemEuclid};
use crate::stage::kernel::reals::{Int, Ratio, denominator, ratio, sqrt_floor};
use crate::stage::kernel::rules::{Monomial, Polynomial, Term};
use std::cell::Cell;

/// A prime below 2^31, so that products fit in a word.
const PRIME: u64 = 2_147_483_629;

fn power_mod(base: u64, n: u64) -> u64 {
    let bits = (0..u64::BITS - n.leading_zeros()).rev();
    bits.fold(1, |x, bit| {
        x * x % PRIME * if n >> bit & 1 == 1 { base } else { 1 } % PRIME
    })
}

/// The coefficients of the atom's powers modulo the prime, with a fixed value for each other atom.
fn image(p: &Polynomial, atom: &Term, all: &[Term]) -> Vec<u64> {
    let residue = |n: &Int| u64::try_from(n.rem_euclid(Int::from(PRIME))).unwrap_or(0);
    let term = |(monomial, c): (&Monomial, &Ratio)| {
        let inverse = power_mod(residue(denominator(c)), PRIME - 2);
        let powers = (2..)
            .zip(all)
            .map(|(i, other)| power_mod(power_mod(7919, i * i + 5), monomial.degree(other).into()));
        powers.fold(residue(c.numerator()) * inverse % PRIME, |x, y| {
            x * y % PRIME
        })
    };
    let value = |c: &Polynomial| c.terms().map(term).fold(0, |x, y| (x + y) % PRIME);
    coefficients(p, atom).iter().map(value).collect()
}

/// Whether the two may have a common factor with the atom in it. It spares the exact test.
fn may_share(a: &Polynomial, b: &Polynomial, atom: &Term) -> bool {
    let all: Vec<Term> = atoms(a).union(&atoms(b)).cloned().collect();
    let (mut a, mut b) = (image(a, atom, &all), image(b, atom, &all));
    let trim = |p: &mut Vec<u64>| p.truncate(p.iter().rposition(|&c| c != 0).map_or(0, |i| i + 1));
    loop {
        trim(&mut a);
        trim(&mut b);
        let Some(&leading) = b.last() else {
            return a.len() != 1;
        };
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
            continue;
        }
        let (shift, ratio) = (
            a.len() - b.len(),
            a[a.len() - 1] * power_mod(leading, PRIME - 2) % PRIME,
        );
        for (i, c) in b.iter().enumerate() {
            a[shift + i] = (a[shift + i] + (PRIME - c) * ratio) % PRIME;
        }
    }
}

/// The least positive integer that makes each of the numbers whole.
pub fn common_denominator<'a>(numbers: impl IntoIterator<Item = &'a Ratio>) -> Ratio {
    let mut scale = Ratio::ONE;
    for c in numbers {
        scale *= Ratio::from((c * &scale).denominator().clone());
    }
    scale
}

/// With integer coefficients that have no common factor.
pub fn primitive(p: &Polynomial) -> Polynomial {
    let whole = p.scaled(&common_denominator(p.terms().map(|(_, c)| c)));
    let divisor = whole
        .terms()
        .map(|(_, c)| c.numerator().clone())
        .reduce(|a, b| a.gcd(b).into());
    whole.scaled(&(Ratio::ONE / Ratio::from(divisor.unwrap_or(Int::ONE))))
}

/// The factor of `p` that is free of the atom.
fn content_in(p: &Polynomial, atom: &Term, work: &Cell<u64>, limit: u64) -> Option<Polynomial> {
    let mut parts = coefficients(p, atom);
    parts.sort_by_key(Polynomial::len);
    parts.iter().try_fold(Polynomial::default(), |all, c| {
        common_factor(&all, c, work, limit)
    })
}

/// The greatest common divisor, monic. `None` once `work` has passed `limit`.
pub fn common_factor(
    a: &Polynomial,
    b: &Polynomial,
    work: &Cell<u64>,
    limit: u64,
) -> Option<Polynomial> {
    if a.is_zero() || b.is_zero() {
        return Some(monic(&a.clone().plus(b)).1);
    }
    let shared: Vec<Term> = atoms(a).intersection(&atoms(b)).cloned().collect();
    work.set(work.get() + 200 * (shared.len() * (a.len() + b.len())) as u64);
    let degree =
        |p: &Polynomial, atom: &Term| p.terms().map(|(m, _)| m.degree(atom)).max().unwrap_or(0);
    let candidates = shared.iter().filter(|atom| may_share(a, b, atom));
    let Some(atom) = candidates.min_by_key(|atom| degree(a, atom).min(degree(b, atom))) else {
        return Some(Polynomial::one());
    };
    let contents = [
        content_in(a, atom, work, limit)?,
        content_in(b, atom, work, limit)?,
    ];
    let (mut a, mut b) = (
        primitive(&quotient(a, &contents[0], work)?),
        primitive(&quotient(b, &contents[1], work)?),
    );
    while !b.is_zero() {
        let leading = coefficients(&b, atom).pop()?;
        while let Some(shift) = degree(&a, atom)
            .checked_sub(degree(&b, atom))
            .filter(|_| !a.is_zero())
        {
            if work.get() > limit {
                return None;
            }
            let shift = Polynomial::monomial(Monomial::new([(atom.clone(), shift)]));
            let multiple = coefficients(&a, atom).pop()?.times(&shift, work)?;
            a = a.times(&leading, work)?.minus(&b.times(&multiple, work)?);
        }
        if !a.is_zero() {
            a = primitive(&quotient(&a, &content_in(&a, atom, work, limit)?, work)?);
        }
        std::mem::swap(&mut a, &mut b);
    }
    let outer = common_factor(&contents[0], &contents[1], work, limit)?;
    Some(monic(&a.times(&outer, work)?).1)
}

pub fn derivative(p: &Polynomial, atom: &Term) -> Polynomial {
    let once = Monomial::new([(atom.clone(), 1)]);
    let term =
        |(m, c): (&Monomial, &Ratio)| Some((m.over(&once)?, c * Ratio::from(m.degree(atom))));
    p.terms().filter_map(term).collect()
}

/// A factor that is neither a number nor all of `p`: one that lacks an atom, or a repeated one.
fn proper_factor(p: &Polynomial, work: &Cell<u64>, limit: u64) -> Option<Polynomial> {
    atoms(p).iter().find_map(|atom| {
        let proper = |factor: &Polynomial| factor.number().is_none();
        (content_in(p, atom, work, limit).filter(proper))
            .or_else(|| common_factor(p, &derivative(p, atom), work, limit).filter(proper))
    })
}

/// Monic factors with their powers, whose product is `p` but for a number. Within the limit on
/// work, none has a repeated factor.
pub fn factors(p: &Polynomial, work: &Cell<u64>, limit: u64) -> Vec<(Polynomial, u32)> {
    let content = content(p);
    let mut found: Vec<_> = content
        .powers()
        .iter()
        .map(|(atom, n)| (Polynomial::atom(atom), *n))
        .collect();
    let Some(mut rest) = quotient(p, &Polynomial::monomial(content), work) else {
        return vec![(monic(p).1, 1)];
    };
    while rest.number().is_none() {
        let mut factor = monic(&rest).1;
        while let Some(smaller) = (work.get() < limit)
            .then(|| proper_factor(&factor, work, limit))
            .flatten()
        {
            factor = smaller;
        }
        let mut power = 0;
        while let Some(left) = quotient(&rest, &factor, work) {
            (rest, power) = (left, power + 1);
        }
        if power == 0 {
            return vec![(monic(p).1, 1)];
        }
        found.push((factor, power));
    }
    found
}

/// Completes the square in each atom that `p` has only in a quadratic with a number in front:
/// the squares with their weights, and what is left.
pub fn squares(p: &Polynomial, work: &Cell<u64>) -> Option<(Vec<(Ratio, Polynomial)>, Polynomial)> {
    let (mut found, mut rest) = (Vec::new(), p.clone());
    loop {
        let pivot = |atom: &Term| {
            let parts = coefficients(&rest, atom);
            let half = (parts.len() - 1) / 2;
            let others_vanish = (1..parts.len() - 1).all(|i| i == half || parts[i].is_zero());
            let weight = parts
                .last()?
                .number()
                .filter(|_| parts.len() % 2 == 1 && others_vanish)?;
            let root = Polynomial::monomial(Monomial::new([(atom.clone(), half as u32)]));
            Some((
                root.plus(&parts[half].scaled(&(Ratio::ONE / (&weight * Ratio::from(2))))),
                weight,
            ))
        };
        let Some((root, weight)) = atoms(&rest).iter().find_map(pivot) else {
            return Some((found, rest));
        };
        rest = rest.minus(&root.power(2, work)?.scaled(&weight));
        found.push((weight, root));
    }
}

/// The polynomial whose square this is, term by term from the greatest.
fn square_root(p: &Polynomial, work: &Cell<u64>) -> Option<Polynomial> {
    let (top, c) = p.terms().next_back()?;
    let half = Monomial::new(top.powers().iter().map(|(atom, n)| (atom.clone(), n / 2)));
    let [above, below] = [c.numerator(), denominator(c)].map(|n| sqrt_floor(&n.clone().abs()));
    let leading = ratio(above, below);
    (half.times(&half) == *top && &leading * &leading == *c).then_some(())?;
    let mut root = Polynomial::from_iter([(half.clone(), leading.clone())]);
    for _ in 0..=p.len() {
        let rest = p.clone().minus(&root.power(2, work)?);
        let Some((monomial, c)) = rest.terms().next_back() else {
            return Some(root);
        };
        root.add_term(monomial.over(&half)?, c / &leading / Ratio::from(2));
    }
    None
}

/// A factor that is neither a number nor all of `p`. Beyond those of [`factors`], it finds those of
/// a quadratic whose discriminant is a square.
pub fn proper_divisor(p: &Polynomial, work: &Cell<u64>, limit: u64) -> Option<Polynomial> {
    let found = factors(p, work, limit);
    if found.iter().map(|(_, n)| n).sum::<u32>() > 1 {
        return found
            .into_iter()
            .map(|(factor, _)| factor)
            .min_by_key(Polynomial::len);
    }
    let is_quadratic = |atom: &Term| p.terms().map(|(m, _)| m.degree(atom)).max() == Some(2);
    let x = atoms(p).into_iter().find(is_quadratic)?;
    let [c, b, a] = <[Polynomial; 3]>::try_from(coefficients(p, &x)).ok()?;
    (work.get() + 100 * (b.len().pow(2) + a.len() * c.len()) as u64 <= limit).then_some(())?;
    let discriminant = (b.power(2, work)?).minus(&a.times(&c, work)?.scaled(&Ratio::from(4)));
    let linear = derivative(p, &x).plus(&square_root(&discriminant, work)?);
    let factor = quotient(&linear, &content_in(&linear, &x, work, limit)?, work)?;
    quotient(p, &factor, work).map(|_| factor)
}
