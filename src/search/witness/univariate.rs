//! Polynomials in one variable with integer coefficients, and their real roots.

use crate::big::{Gcd, RemEuclid};
use crate::stage::kernel::reals::{Int, Ratio, denominator, is_negative, log2, ratio};
use crate::stage::kernel::rules::{Op, Signs, Term, num};
use crate::stage::search::budget::{Budget, MAX_EXACT_DEGREE};
use crate::stage::search::numbers::power_of_two;
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;

/// The coefficients by rising power. The last is not 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Univariate(Vec<Int>);

/// A range that has one root of its polynomial inside, or is that root.
#[derive(Clone, Debug)]
pub struct Isolated {
    pub lo: Ratio,
    pub hi: Ratio,
    pub rises: bool,
}

/// Counts operations on integers of so many words. `None` once the budget is spent.
fn charge(budget: &Budget, operations: usize, words: usize) -> Option<()> {
    budget.spend((operations * (2 + words / 16)) as u64);
    (budget.left() > 0).then_some(())
}

impl Univariate {
    fn new(mut coefficients: Vec<Int>) -> Self {
        while coefficients.last().is_some_and(Int::is_zero) {
            coefficients.pop();
        }
        Self(coefficients)
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    pub fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    fn bits(&self) -> usize {
        self.0.iter().map(log2).max().unwrap_or(0)
    }

    fn words(&self) -> usize {
        self.bits() / 64 + 1
    }

    fn content(&self) -> Int {
        let nonzero = self.0.iter().filter(|c| !c.is_zero());
        nonzero.fold(Int::ZERO, |all, c| {
            if all.is_one() {
                all
            } else {
                (&all).gcd(c).into()
            }
        })
    }

    fn over(&self, c: &Int) -> Self {
        Self(self.0.iter().map(|own| own / c).collect())
    }

    /// Without a common factor, and with a positive leading coefficient.
    fn primitive(&self) -> Self {
        let is_falling = self.0.last().is_some_and(is_negative);
        self.over(&if is_falling {
            -self.content()
        } else {
            self.content()
        })
    }

    pub fn negated(&self) -> Self {
        self.over(&Int::NEG_ONE)
    }

    fn plus(&self, other: &Self) -> Self {
        let at = |p: &Self, i: usize| p.0.get(i).cloned().unwrap_or_default();
        Self::new(
            (0..self.0.len().max(other.0.len()))
                .map(|i| at(self, i) + at(other, i))
                .collect(),
        )
    }

    fn times(&self, other: &Self, budget: &Budget) -> Option<Self> {
        (self.degree() + other.degree() <= MAX_EXACT_DEGREE).then_some(())?;
        let mut product = vec![Int::ZERO; self.0.len() + other.0.len()];
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            charge(budget, other.0.len(), (log2(a) / 64 + 1) * other.words())?;
            (product[i..].iter_mut().zip(&other.0)).for_each(|(sum, b)| *sum += a * b);
        }
        Some(Self::new(product))
    }

    fn power(&self, n: u64, budget: &Budget) -> Option<Self> {
        match n {
            0 => Some(Self(vec![Int::ONE])),
            _ if n.is_multiple_of(2) => self
                .power(n / 2, budget)
                .and_then(|half| half.times(&half, budget)),
            _ => self.power(n - 1, budget)?.times(self, budget),
        }
    }

    /// The numerator and the denominator of a rational function of variable `i` alone.
    pub fn fraction(term: &Term, i: usize, budget: &Budget) -> Option<(Self, Self)> {
        let constant = |c: &Int| Self::new(vec![c.clone()]);
        let parts = term.subterms(Term::is_atom);
        (parts
            .iter()
            .all(|part| !part.is_atom() || *part == Term::var(i)))
        .then_some(())?;
        let mut done: HashMap<&Term, (Self, Self)> = HashMap::new();
        for part in &parts {
            let times = |a: &Self, b: &Self| a.times(b, budget);
            let args: Vec<&(Self, Self)> = part.args().iter().map(|arg| &done[arg]).collect();
            let (top, bottom) = match (part.op(), &args[..]) {
                (Op::Num(c), _) => (constant(c.numerator()), constant(denominator(c))),
                (Op::Var(_), _) => (Self(vec![Int::ZERO, Int::ONE]), constant(&Int::ONE)),
                (Op::Unary(Unary::Neg), [(p, q)]) => (p.negated(), q.clone()),
                (Op::Power(n), [(p, q)]) => {
                    let (p, q) = if *n < 0 { (q, p) } else { (p, q) };
                    (
                        p.power(n.unsigned_abs(), budget)?,
                        q.power(n.unsigned_abs(), budget)?,
                    )
                }
                (Op::Binary(Binary::Mul), [(p, q), (r, s)])
                | (Op::Binary(Binary::Div), [(p, q), (s, r)]) => (times(p, r)?, times(q, s)?),
                (Op::Binary(Binary::Add), [(p, q), (r, s)]) => {
                    (times(p, s)?.plus(&times(r, q)?), times(q, s)?)
                }
                (Op::Binary(Binary::Sub), [(p, q), (r, s)]) => {
                    (times(p, s)?.plus(&times(r, q)?.negated()), times(q, s)?)
                }
                _ => return None,
            };
            if bottom.is_zero() {
                return None;
            }
            let common = Self([&[bottom.content()], &top.0[..]].concat()).content();
            done.insert(part, (top.over(&common), bottom.over(&common)));
        }
        done.remove(term)
    }

    /// As a sum of powers of variable `i`.
    pub fn term(&self, i: usize) -> Term {
        let power = |(k, c): (usize, &Int)| match k {
            0 => num(c.clone().into()),
            1 => num(c.clone().into()) * Term::var(i),
            _ => num(c.clone().into()) * Term::var(i).power(k as i64),
        };
        let terms = self.0.iter().enumerate().filter(|(_, c)| !c.is_zero());
        terms
            .map(power)
            .reduce(|sum, term| sum + term)
            .unwrap_or_else(|| num(Ratio::ZERO))
    }

    /// The quotient, if it leaves no remainder and has integer coefficients.
    pub fn divided(&self, divisor: &Self, budget: &Budget) -> Option<Self> {
        let (lead, mut rest) = (divisor.0.last()?, self.0.clone());
        let mut quotient = vec![Int::ZERO; (rest.len() + 1).saturating_sub(divisor.0.len())];
        for k in (0..quotient.len()).rev() {
            let top = &rest[k + divisor.degree()];
            (top % lead).is_zero().then_some(())?;
            let c = top / lead;
            charge(
                budget,
                divisor.0.len(),
                (log2(&c) / 64 + 1) * divisor.words(),
            )?;
            (rest[k..].iter_mut().zip(&divisor.0)).for_each(|(r, d)| *r -= &c * d);
            quotient[k] = c;
        }
        rest.iter().all(Int::is_zero).then(|| Self::new(quotient))
    }

    /// The greatest common divisor of two primitive polynomials, read off that of their values at
    /// a large power of two. By Char, Geddes and Gonnet, what is read is right if it divides both.
    pub fn gcd(&self, other: &Self, budget: &Budget) -> Option<Self> {
        let mut bits = self.bits().max(other.bits()) + 32;
        loop {
            let words = bits * self.0.len().max(other.0.len()) / 64 + 1;
            charge(budget, words, words)?;
            let value = |p: &Self| p.0.iter().rev().fold(Int::ZERO, |sum, c| (sum << bits) + c);
            let (mut rest, mut digits) = (Int::from(value(self).gcd(value(other))), Vec::new());
            let (base, half) = (Int::ONE << bits, Int::ONE << (bits - 1));
            while !rest.is_zero() {
                let digit = Int::from((&rest + &half).rem_euclid(&base)) - &half;
                rest = (rest - &digit) >> bits;
                digits.push(digit);
            }
            let found = Self::new(digits).primitive();
            if self.divided(&found, budget).is_some() && other.divided(&found, budget).is_some() {
                return Some(found);
            }
            bits *= 2;
        }
    }

    /// The primitive polynomial with the same roots, each once. `None` for a constant.
    pub fn square_free(&self, budget: &Budget) -> Option<Self> {
        let own = Some(self.primitive()).filter(|p| p.degree() > 0)?;
        let slope = Self(
            (own.0.iter().enumerate().skip(1))
                .map(|(k, c)| c * k)
                .collect(),
        );
        own.divided(&own.gcd(&slope.primitive(), budget)?, budget)
    }

    pub fn sign_at(&self, x: &Ratio, budget: &Budget) -> Option<Signs> {
        let size = log2(x.numerator()).max(log2(denominator(x))) / 64 + 1;
        charge(
            budget,
            2 * self.0.len(),
            size * (self.words() + size * self.0.len() / 2),
        )?;
        let (mut sum, mut scale) = (Int::ZERO, Int::ONE);
        for c in self.0.iter().rev() {
            sum = sum * x.numerator() + c * &scale;
            scale *= denominator(x);
        }
        Some(Signs::of(&sum.into()))
    }

    /// `p(x + 1)`.
    fn shifted(mut self, budget: &Budget) -> Option<Self> {
        let n = self.0.len();
        charge(budget, n * n / 4 + 1, self.words() + n / 64)?;
        for i in 1..n {
            for k in (i - 1..n - 1).rev() {
                let (low, high) = self.0.split_at_mut(k + 1);
                low[k] += &high[0];
            }
        }
        Some(self)
    }

    /// The roots of a square-free polynomial, in no order. Ranges may share their ends.
    pub fn roots(&self, budget: &Budget) -> Option<Vec<Isolated>> {
        let has_zero = self.0.first()?.is_zero();
        let own = &self.0[usize::from(has_zero)..];
        // By Fujiwara's bound, every root is under 2 to this power.
        let (n, lead) = (own.len() - 1, log2(own.last()?));
        let reach = (0..n)
            .map(|k| (log2(&own[k]) + 1).saturating_sub(lead).div_ceil(n - k) + 2)
            .max()
            .unwrap_or(0);
        let mut found = Vec::from_iter(has_zero.then_some(Isolated {
            lo: Ratio::ZERO,
            hi: Ratio::ZERO,
            rises: true,
        }));
        for side in [1i8, -1] {
            let scaled = own
                .iter()
                .enumerate()
                .map(|(k, c)| (c << (k * reach)) * side.pow(k as u32));
            let unit = power_of_two(reach as i64) * Ratio::from(side);
            for Isolated { lo, hi, rises } in Self(scaled.collect()).unit_roots(budget)? {
                let (a, b) = (lo * &unit, hi * &unit);
                // The mirror turns a rise into a fall, and so does a factor x that is negative.
                let rises = rises ^ (side < 0 && !has_zero);
                found.push(Isolated {
                    lo: a.clone().min(b.clone()),
                    hi: a.max(b),
                    rises,
                });
            }
        }
        Some(found)
    }

    /// The roots in (0, 1), by halving until Descartes' rule of signs allows one at most.
    fn unit_roots(self, budget: &Budget) -> Option<Vec<Isolated>> {
        let (mut found, mut pending) = (Vec::new(), vec![(self, Ratio::ZERO, Ratio::ONE)]);
        while let Some((mut p, lo, width)) = pending.pop() {
            if p.0[0].is_zero() {
                found.push(Isolated {
                    lo: lo.clone(),
                    hi: lo.clone(),
                    rises: true,
                });
                p.0.remove(0);
            }
            let test = Self(p.0.iter().rev().cloned().collect()).shifted(budget)?;
            let mut signs: Vec<bool> = test
                .0
                .iter()
                .filter(|c| !c.is_zero())
                .map(is_negative)
                .collect();
            signs.dedup();
            if signs.len() == 2 {
                found.push(Isolated {
                    hi: &lo + width,
                    lo,
                    rises: is_negative(&p.0[0]),
                });
            } else if signs.len() > 2 {
                let n = p.degree();
                let left = Self(
                    p.0.into_iter()
                        .enumerate()
                        .map(|(k, c)| c << (n - k))
                        .collect(),
                );
                let half = width / ratio(2, 1);
                pending.push((left.clone().shifted(budget)?, &lo + &half, half.clone()));
                pending.push((left, lo, half));
            }
        }
        Some(found)
    }
}
