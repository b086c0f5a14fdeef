//! Binary floating point of any precision, with directed rounding. Its exponent reaches far enough
//! for `exp(-1e21)`.

use crate::big::NthRoot;
use crate::stage::kernel::reals::{
    Int, Ratio, denominator, div_floor, is_negative, log2, ratio, sqrt_floor,
};
use crate::stage::search::budget::{MAX_FLOAT_EXPONENT, MAX_WRITTEN_BITS};
use std::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Toward {
    Down,
    Up,
}

/// The number `mantissa * 2^exponent`.
#[derive(Clone, Debug)]
pub struct Float {
    mantissa: Int,
    exponent: i128,
}

impl From<Int> for Float {
    fn from(mantissa: Int) -> Self {
        Self::new(mantissa, 0)
    }
}

impl Float {
    pub const ZERO: Self = Self::new(Int::ZERO, 0);
    pub const ONE: Self = Self::new(Int::ONE, 0);

    pub const fn new(mantissa: Int, exponent: i128) -> Self {
        Self { mantissa, exponent }
    }

    pub fn from_ratio(c: &Ratio, bits: usize, toward: Toward) -> Self {
        Self::from(c.numerator().clone()).over(&denominator(c).clone().into(), bits, toward)
    }

    pub fn sign(&self) -> Ordering {
        self.mantissa.cmp(&Int::ZERO)
    }

    /// The least `n` with `|self| < 2^n`. For 0 it is below that of any other number.
    pub fn top(&self) -> i128 {
        if self.mantissa.is_zero() {
            return -4 * MAX_FLOAT_EXPONENT;
        }
        self.exponent + log2(&self.mantissa) as i128
    }

    pub fn negated(&self) -> Self {
        Self::new(-&self.mantissa, self.exponent)
    }

    pub fn magnitude(&self) -> Self {
        self.clone().max(self.negated())
    }

    /// `self * 2^n`.
    pub fn shifted(&self, n: i128) -> Self {
        Self::new(self.mantissa.clone(), self.exponent + n)
    }

    /// `self / 2^unit` as an integer. The caller sees to it that this fits in the memory.
    pub fn in_units(&self, unit: i128, toward: Toward) -> Int {
        let shift = self.exponent - unit;
        if self.mantissa.is_zero() {
            return Int::ZERO;
        }
        if shift >= 0 {
            return &self.mantissa << shift as usize;
        }
        let dropped = (-shift).min(log2(&self.mantissa) as i128 + 1) as usize;
        match toward {
            Toward::Down => &self.mantissa >> dropped,
            Toward::Up => -(-&self.mantissa >> dropped),
        }
    }

    /// To so many bits. What is too small for the exponent becomes 0 or the least number.
    pub fn rounded(&self, bits: usize, toward: Toward) -> Self {
        if self.mantissa.is_zero() {
            return Self::ZERO;
        }
        let unit = (self.top() - bits as i128)
            .max(self.exponent)
            .max(-MAX_FLOAT_EXPONENT);
        Self::new(self.in_units(unit, toward), unit)
    }

    /// The nearest integer on that side.
    pub fn whole(&self, toward: Toward) -> Self {
        let unit = self.exponent.max(0);
        Self::new(self.in_units(unit, toward), unit)
    }

    pub fn plus(&self, other: &Self, bits: usize, toward: Toward) -> Self {
        // Both parts are rounded the same way, well below the last bit of the sum.
        let last = self.top().max(other.top()) - 2 * bits as i128;
        let unit = last.max(self.exponent.min(other.exponent));
        let sum = self.in_units(unit, toward) + other.in_units(unit, toward);
        Self::new(sum, unit).rounded(bits, toward)
    }

    /// The exact product.
    pub fn times(&self, other: &Self) -> Self {
        let exponent = self.exponent + other.exponent;
        Self::new(&self.mantissa * &other.mantissa, exponent)
    }

    /// For a divisor other than 0.
    pub fn over(&self, other: &Self, bits: usize, toward: Toward) -> Self {
        if is_negative(&other.mantissa) {
            return self.negated().over(&other.negated(), bits, toward);
        }
        if toward == Toward::Up {
            return self.negated().over(other, bits, Toward::Down).negated();
        }
        let shift = bits + log2(&other.mantissa);
        let quotient = div_floor(&self.mantissa << shift, &other.mantissa);
        Self::new(quotient, self.exponent - other.exponent - shift as i128).rounded(bits, toward)
    }

    /// The root of this order, which is 2 or 3, of `max(self, 0)`.
    pub fn root(&self, order: usize, bits: usize, toward: Toward) -> Self {
        if self.sign().is_le() {
            return Self::ZERO;
        }
        let unit = self.top().div_euclid(order as i128) - bits as i128;
        let n = self.in_units(unit * order as i128, toward);
        let below = if order == 2 {
            sqrt_floor(&n)
        } else {
            NthRoot::nth_root(&n, order)
        };
        let is_short = toward == Toward::Up && below.pow(order) < n;
        Self::new(below + u8::from(is_short), unit)
    }

    /// A rational on that side, which is the number itself unless it is tiny. `None` if it is too
    /// large to write.
    pub fn to_ratio(&self, toward: Toward) -> Option<Ratio> {
        let limit = MAX_WRITTEN_BITS as i128;
        let unit = self.exponent.clamp(-limit, 0);
        (self.top() <= limit)
            .then(|| ratio(self.in_units(unit, toward), Int::ONE << -unit as usize))
    }

    /// A number near it, which may be infinite.
    pub fn estimate(&self) -> f64 {
        let short = self.rounded(f64::MANTISSA_DIGITS as usize, Toward::Down);
        // In two halves, since the power alone may be out of range where the product is not.
        let exponent = short.exponent.clamp(-2000, 2000) as i32;
        short.mantissa.to_f64().value()
            * 2f64.powi(exponent / 2)
            * 2f64.powi(exponent - exponent / 2)
    }
}

impl Ord for Float {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_size = || match self.sign() {
            Ordering::Less => other.top().cmp(&self.top()),
            Ordering::Equal | Ordering::Greater => self.top().cmp(&other.top()),
        };
        let unit = self.exponent.min(other.exponent);
        let aligned = |x: &Self| x.in_units(unit, Toward::Down);
        (self.sign().cmp(&other.sign()))
            .then_with(by_size)
            .then_with(|| aligned(self).cmp(&aligned(other)))
    }
}

impl PartialOrd for Float {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Float {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Float {}
