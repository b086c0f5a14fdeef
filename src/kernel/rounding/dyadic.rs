//! Exact binary fractions, and the grids of powers of two.

use crate::big::BitTest;
use crate::stage::kernel::reals::{Int, Ratio, denominator, div_floor, is_negative, log2, ratio};
use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

/// `digits * 2^exponent`, where `digits` is odd or the number is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Dyadic {
    digits: Int,
    exponent: i64,
}

impl Dyadic {
    pub const ZERO: Self = Self {
        digits: Int::ZERO,
        exponent: 0,
    };

    pub fn new(digits: impl Into<Int>, exponent: i64) -> Self {
        let digits: Int = digits.into();
        match digits.trailing_zeros() {
            None => Self::ZERO,
            Some(0) => Self { digits, exponent },
            Some(zeros) => Self {
                digits: digits >> zeros,
                exponent: exponent + zeros as i64,
            },
        }
    }

    pub fn power(exponent: i64) -> Self {
        Self {
            digits: Int::ONE,
            exponent,
        }
    }

    pub fn exactly(c: &Ratio) -> Option<Self> {
        let places = log2(denominator(c)) - 1;
        (denominator(c).trailing_zeros() == Some(places))
            .then(|| Self::new(c.numerator().clone(), -(places as i64)))
    }

    /// A finite number.
    pub fn from_f64(x: f64) -> Self {
        let (fraction, exponent) = libm::frexp(x);
        Self::new(libm::scalbn(fraction, 53) as i64, i64::from(exponent) - 53)
    }

    pub fn ratio(&self) -> Ratio {
        let shift = self.exponent.unsigned_abs() as usize;
        match self.exponent >= 0 {
            true => Ratio::from(&self.digits << shift),
            false => ratio(self.digits.clone(), Int::ONE << shift),
        }
    }

    /// Exact for a float of binary64. Otherwise it only ranks guesses.
    pub fn estimate(&self) -> f64 {
        let excess = log2(&self.digits).saturating_sub(60);
        let exponent = (self.exponent + excess as i64).clamp(-5000, 5000);
        libm::scalbn((&self.digits >> excess).to_f64().value(), exponent as i32)
    }

    pub fn is_zero(&self) -> bool {
        self.digits.is_zero()
    }

    pub fn is_negative(&self) -> bool {
        is_negative(&self.digits)
    }

    pub fn is_positive(&self) -> bool {
        !self.is_zero() && !self.is_negative()
    }

    pub fn abs(&self) -> Self {
        if self.is_negative() {
            -self
        } else {
            self.clone()
        }
    }

    /// The exponent of the largest power of two that is at most its magnitude. It is not 0.
    pub fn binade(&self) -> i64 {
        self.exponent + log2(&self.digits) as i64 - 1
    }

    /// The exponent of the largest power of two that divides it.
    pub fn lowest_place(&self) -> i64 {
        self.exponent
    }

    pub fn scaled(&self, places: i64) -> Self {
        Self::new(self.digits.clone(), self.exponent + places)
    }

    /// The nearest multiple of `2^place` below.
    pub fn below(&self, place: i64) -> Self {
        match place - self.exponent {
            ..=0 => self.clone(),
            shift if shift as usize > log2(&self.digits) => {
                Self::new(-i8::from(self.is_negative()), place)
            }
            shift => Self::new(&self.digits >> shift as usize, place),
        }
    }

    pub fn above(&self, place: i64) -> Self {
        -&(-self).below(place)
    }

    /// The nearest multiple of `2^place`, with ties to the even one.
    pub fn nearest(&self, place: i64) -> Self {
        if self.exponent >= place || self.is_zero() {
            return self.clone();
        }
        let up = (self + &Self::power(place - 1)).below(place);
        let is_odd = up.exponent == place && up.digits.bit(0);
        if self.exponent == place - 1 && is_odd {
            &up - &Self::power(place)
        } else {
            up
        }
    }

    /// The binade of a quotient that is not 0.
    pub fn quotient_binade(&self, divisor: &Self) -> i64 {
        let guess = self.binade() - divisor.binade();
        guess - i64::from(self.abs() < divisor.abs().scaled(guess))
    }

    /// The nearest multiple of `2^place` below a quotient.
    pub fn quotient_below(&self, divisor: &Self, place: i64) -> Self {
        let (n, d) = match divisor.is_negative() {
            true => (-&self.digits, -&divisor.digits),
            false => (self.digits.clone(), divisor.digits.clone()),
        };
        let shift = self.exponent - divisor.exponent - place;
        let by = shift.unsigned_abs() as usize;
        Self::new(
            if shift >= 0 {
                div_floor(n << by, &d)
            } else {
                div_floor(n, &(d << by))
            },
            place,
        )
    }

    /// Its floor, if that is a machine integer.
    pub fn whole(&self) -> Option<i64> {
        let floor = self.below(0);
        (floor.is_zero() || floor.binade() < 62)
            .then(|| i64::try_from(floor.digits << floor.exponent as usize).ok())?
    }

    /// Both numbers' digits over the lower exponent.
    fn aligned(&self, other: &Self) -> (Int, Int, i64) {
        let exponent = self.exponent.min(other.exponent);
        let shifted = |x: &Self| &x.digits << (x.exponent - exponent) as usize;
        (shifted(self), shifted(other), exponent)
    }
}

impl From<i64> for Dyadic {
    fn from(n: i64) -> Self {
        Self::new(n, 0)
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        let sign = |x: &Self| i8::from(x.is_positive()) - i8::from(x.is_negative());
        match (sign(self), sign(other)) {
            (0, 0) => Ordering::Equal,
            (a, b) if a != b => a.cmp(&b),
            (1, _) if self.binade() != other.binade() => self.binade().cmp(&other.binade()),
            _ if self.binade() != other.binade() => other.binade().cmp(&self.binade()),
            _ => {
                let (a, b, _) = self.aligned(other);
                a.cmp(&b)
            }
        }
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for &Dyadic {
    type Output = Dyadic;

    fn neg(self) -> Dyadic {
        Dyadic {
            digits: -&self.digits,
            exponent: self.exponent,
        }
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;

    fn add(self, other: Self) -> Dyadic {
        let (a, b, exponent) = self.aligned(other);
        Dyadic::new(a + b, exponent)
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;

    fn sub(self, other: Self) -> Dyadic {
        let (a, b, exponent) = self.aligned(other);
        Dyadic::new(a - b, exponent)
    }
}

impl Mul for &Dyadic {
    type Output = Dyadic;

    fn mul(self, other: Self) -> Dyadic {
        Dyadic::new(&self.digits * &other.digits, self.exponent + other.exponent)
    }
}
