//! Polynomials in any number of variables.
//!
//! PVS holds the same polynomials as Horner trees. No value depends on a tree's shape, so
//! this side is free to use vectors.

use super::reals::{Divisor, Int, add_magnitude, is_negative};
use std::mem::take;

/// At level `k`, `Sum(v)` is the sum of `u(k)^j * v[j]`, with each `v[j]` at level `k + 1`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Poly {
    Const(Int),
    /// Never empty.
    Sum(Vec<Poly>),
}

impl Default for Poly {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Poly {
    pub const ZERO: Self = Self::Const(Int::ZERO);

    /// `c` times variable `i`.
    pub fn linear(i: usize, c: Int) -> Self {
        let inner = Self::Sum(vec![Self::ZERO, Self::Const(c)]);
        (0..i).fold(inner, |p, _| Self::Sum(vec![p]))
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Const(c) if c.is_zero())
    }

    /// The coefficients of the powers of this level's variable.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Const(_) => std::slice::from_ref(self),
            Self::Sum(parts) => parts,
        }
    }

    /// The [`parts`](Self::parts), padded with zeros to at least `length`.
    pub fn parts_mut(&mut self, length: usize) -> &mut Vec<Self> {
        if let Self::Const(_) = self {
            let mut parts = Vec::with_capacity(length);
            parts.push(take(self));
            *self = Self::Sum(parts);
        }
        let Self::Sum(parts) = self else {
            unreachable!("a constant has just become a sum")
        };
        if parts.len() < length {
            parts.resize(length, Self::ZERO);
        }
        parts
    }

    pub fn constant(&self) -> &Int {
        match self {
            Self::Const(c) => c,
            Self::Sum(parts) => parts[0].constant(),
        }
    }

    pub fn constant_mut(&mut self) -> &mut Int {
        match self {
            Self::Const(c) => c,
            Self::Sum(parts) => parts[0].constant_mut(),
        }
    }

    /// The number of stored coefficients.
    pub fn size(&self) -> usize {
        match self {
            Self::Const(_) => 1,
            Self::Sum(parts) => parts.iter().map(Self::size).sum(),
        }
    }

    /// Visits each term that is not zero. Powers past the end of the slice are 0.
    pub fn for_each_term(&self, visit: &mut impl FnMut(&[u32], &Int)) {
        self.walk(&mut Vec::new(), visit);
    }

    fn walk(&self, powers: &mut Vec<u32>, visit: &mut impl FnMut(&[u32], &Int)) {
        match self {
            Self::Const(c) if c.is_zero() => {}
            Self::Const(c) => visit(powers, c),
            Self::Sum(parts) => {
                for (power, part) in (0..).zip(parts) {
                    powers.push(power);
                    part.walk(powers, visit);
                    powers.pop();
                }
            }
        }
    }

    /// Maps each coefficient that is not zero, and drops last terms that become zero.
    pub fn map(&mut self, f: &mut impl FnMut(Int) -> Int) {
        match self {
            Self::Const(c) if c.is_zero() => {}
            Self::Const(c) => *c = f(take(c)),
            Self::Sum(parts) => {
                parts.iter_mut().for_each(|part| part.map(f));
                self.trim();
            }
        }
    }

    pub fn trim(&mut self) {
        let Self::Sum(parts) = self else { return };
        while parts.len() > 1 && parts.last().is_some_and(Self::is_zero) {
            parts.pop();
        }
        if let [only @ Self::Const(_)] = &mut parts[..] {
            *self = take(only);
        }
    }

    /// Adds `other`, or subtracts it when `positive` is false.
    pub fn add_signed(&mut self, other: &Self, positive: bool) {
        match other {
            Self::Const(c) if c.is_zero() => {}
            Self::Const(c) if positive => *self.constant_mut() += c,
            Self::Const(c) => *self.constant_mut() -= c,
            Self::Sum(others) => {
                for (part, other) in self.parts_mut(others.len()).iter_mut().zip(others) {
                    part.add_signed(other, positive);
                }
                self.trim();
            }
        }
    }

    pub fn add_constant(mut self, c: &Int) -> Self {
        *self.constant_mut() += c;
        self
    }

    pub fn add(mut self, other: &Self) -> Self {
        self.add_signed(other, true);
        self
    }

    pub fn neg(mut self) -> Self {
        self.map(&mut |c| -c);
        self
    }

    pub fn scale(mut self, c: &Int) -> Self {
        if !c.is_one() {
            self.map(&mut |x| x * c);
        }
        self
    }

    /// Divides by `w` to the nearest integers. Returns the norm of what is lost, times `w`.
    pub fn round(&mut self, w: &Divisor) -> Int {
        let mut lost = Int::ZERO;
        self.map(&mut |c| {
            let (quotient, rest) = w.split_nearest(c);
            lost += rest;
            quotient
        });
        lost
    }

    /// Divides by `w`, rounding down. Returns the norm of what is lost, times `w`.
    pub fn round_down(&mut self, w: &Divisor) -> Int {
        let mut lost = Int::ZERO;
        self.map(&mut |c| {
            let (quotient, rest) = w.split(c);
            lost += rest;
            quotient
        });
        lost
    }

    /// The sum of the magnitudes of the coefficients.
    pub fn norm(&self) -> Int {
        let mut sum = Int::ZERO;
        self.add_norm(&mut sum);
        sum
    }

    fn add_norm(&self, sum: &mut Int) {
        match self {
            Self::Const(c) => add_magnitude(sum, c),
            Self::Sum(parts) => parts.iter().for_each(|part| part.add_norm(sum)),
        }
    }

    /// A lower bound on the unit box.
    pub fn lower(&self) -> Int {
        -self.reach(false)
    }

    /// An upper bound on the unit box.
    pub fn upper(&self) -> Int {
        self.reach(true)
    }

    /// An upper bound of the polynomial, or of its negation.
    /// In `a + u * b1 + u^2 * b2`, `u^2` lies in [0, 1].
    pub fn reach(&self, positive: bool) -> Int {
        match self {
            Self::Const(c) if positive => c.clone(),
            Self::Const(c) => -c,
            Self::Sum(parts) => parts.chunks(2).rev().fold(Int::ZERO, |higher, pair| {
                let mut sum = pair[0].reach(positive);
                if !is_negative(&higher) {
                    sum += higher;
                }
                if let Some(odd) = pair.get(1) {
                    odd.add_norm(&mut sum);
                }
                sum
            }),
        }
    }
}
