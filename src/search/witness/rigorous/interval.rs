//! Intervals in floating point, and their arithmetic. Each result holds every value that its
//! operands can give.

use super::float::Float;
use super::float::Toward::{self, Down, Up};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::rules::Signs;
use crate::stage::search::budget::MAX_FLOAT_EXPONENT;

#[derive(Clone, Debug)]
pub struct Interval {
    pub lo: Float,
    pub hi: Float,
    /// The precision of what is computed from it.
    pub bits: usize,
}

impl Interval {
    pub fn between(lo: &Ratio, hi: &Ratio, bits: usize) -> Self {
        Self {
            lo: Float::from_ratio(lo, bits, Down),
            hi: Float::from_ratio(hi, bits, Up),
            bits,
        }
    }

    /// Other ends, at the same precision.
    pub fn with(&self, lo: Float, hi: Float) -> Self {
        Self {
            lo,
            hi,
            bits: self.bits,
        }
    }

    /// One number, at the same precision.
    pub fn only(&self, x: &Float) -> Self {
        self.with(x.clone(), x.clone())
    }

    pub fn integer(&self, n: impl Into<Int>) -> Self {
        self.only(&n.into().into())
    }

    pub fn is_point(&self) -> bool {
        self.lo == self.hi
    }

    pub fn signs(&self) -> Signs {
        let signs = self.lo.sign() as i8..=self.hi.sign() as i8;
        signs.fold(Signs::NONE, |all, sign| all | Signs::single(sign))
    }

    /// The least `n` with `|x| < 2^n` throughout.
    pub fn top(&self) -> i128 {
        self.lo.top().max(self.hi.top())
    }

    pub fn width(&self) -> Float {
        self.hi.plus(&self.lo.negated(), self.bits, Up)
    }

    /// Itself, unless its exponent is so large that further products could overflow.
    pub fn admitted(self) -> Option<Self> {
        (self.top() <= MAX_FLOAT_EXPONENT).then_some(self)
    }

    /// Rational ends, unless they are too large to write.
    pub fn ends(&self) -> Option<(Ratio, Ratio)> {
        self.lo.to_ratio(Down).zip(self.hi.to_ratio(Up))
    }

    /// The image under a function that never falls.
    pub fn rising(&self, f: impl Fn(&Float, Toward) -> Float) -> Self {
        self.with(f(&self.lo, Down), f(&self.hi, Up))
    }

    pub fn hull(&self, other: &Self) -> Self {
        self.with(self.min(other).lo, self.max(other).hi)
    }

    pub fn min(&self, other: &Self) -> Self {
        self.with(
            (&self.lo).min(&other.lo).clone(),
            (&self.hi).min(&other.hi).clone(),
        )
    }

    pub fn max(&self, other: &Self) -> Self {
        self.with(
            (&self.lo).max(&other.lo).clone(),
            (&self.hi).max(&other.hi).clone(),
        )
    }

    pub fn negated(&self) -> Self {
        self.with(self.hi.negated(), self.lo.negated())
    }

    pub fn abs(&self) -> Self {
        self.max(&self.negated()).max(&self.integer(0))
    }

    /// `self * 2^n`.
    pub fn shifted(&self, n: i128) -> Self {
        self.rising(|x, _| x.shifted(n))
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.with(
            self.lo.plus(&other.lo, self.bits, Down),
            self.hi.plus(&other.hi, self.bits, Up),
        )
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    pub fn times(&self, other: &Self) -> Self {
        let mut corners = [
            self.lo.times(&other.lo),
            self.lo.times(&other.hi),
            self.hi.times(&other.lo),
            self.hi.times(&other.hi),
        ];
        corners.sort_unstable();
        self.with(
            corners[0].rounded(self.bits, Down),
            corners[3].rounded(self.bits, Up),
        )
    }

    pub fn square(&self) -> Self {
        self.abs()
            .rising(|x, toward| x.times(x).rounded(self.bits, toward))
    }

    /// `None` if the divisor may be 0.
    pub fn over(&self, other: &Self) -> Option<Self> {
        let inverse = |x: &Float, toward| Float::ONE.over(x, self.bits, toward);
        (other.signs().within(Signs::NONZERO))
            .then(|| self.times(&self.with(inverse(&other.hi, Down), inverse(&other.lo, Up))))
    }

    /// `None` if it is too large.
    pub fn power(&self, n: u64) -> Option<Self> {
        match n {
            0 => Some(self.integer(1)),
            1 => Some(self.clone()),
            _ if n.is_multiple_of(2) => self.power(n / 2)?.square().admitted(),
            _ => self.power(n - 1)?.times(self).admitted(),
        }
    }

    /// The root of the part that is not negative.
    pub fn root(&self, order: usize) -> Self {
        self.rising(|x, toward| x.root(order, self.bits, toward))
    }
}
