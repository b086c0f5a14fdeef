//! The kernel's numbers, and directed rounding.

use crate::Rat;
use crate::big::{
    Abs, BigInt, BigUint, BitTest, DivEuclid, DivRemEuclid, IBig, SquareRoot, UBig, UnsignedAbs,
};

/// The kernel's integer. It is faster than `BigInt`, which statements use.
pub(crate) type Int = IBig;
/// The kernel's rational.
pub(crate) type Ratio = crate::big::RBig;

/// `x / w` rounded down, for `w > 0`.
pub(crate) fn div_floor(x: Int, w: &Int) -> Int {
    x.div_euclid(w)
}

/// `x / w` rounded up, for `w > 0`.
pub(crate) fn div_ceiling(x: Int, w: &Int) -> Int {
    -div_floor(-x, w)
}

/// The square root of `max(0, n)`, rounded down.
pub(crate) fn sqrt_floor(n: &Int) -> Int {
    n.as_ubig().map_or(Int::ZERO, |n| n.sqrt().into())
}

/// The square root of `max(0, n)`, rounded up.
pub(crate) fn sqrt_ceiling(n: &Int) -> Int {
    let root = sqrt_floor(n);
    if &root * &root >= *n { root } else { root + 1 }
}

/// The bit length of `|n|`, which the PVS prelude calls `log2`.
pub(crate) fn log2(n: &Int) -> usize {
    let words = n.as_sign_words().1;
    words.last().map_or(0, |top| {
        (words.len() - 1) * crate::big::Word::BITS as usize + top.bit_len()
    })
}

pub(crate) fn is_negative(n: &Int) -> bool {
    n.as_ubig().is_none()
}

/// `sum += |n|`.
pub(crate) fn add_magnitude(sum: &mut Int, n: &Int) {
    if is_negative(n) {
        *sum -= n;
    } else {
        *sum += n;
    }
}

/// `n / d`, for `d != 0`.
pub(crate) fn ratio(n: impl Into<Int>, d: impl Into<Int>) -> Ratio {
    Ratio::from_parts_signed(n.into(), d.into())
}

pub(crate) fn denominator(c: &Ratio) -> &Int {
    c.denominator().as_ibig()
}

pub(crate) fn from_biguint(n: &BigUint) -> Int {
    UBig::from_le_bytes(&n.to_bytes_le()).into()
}

/// The magnitude of `n`.
pub(crate) fn to_biguint(n: &Int) -> BigUint {
    BigUint::from_bytes_le(&n.unsigned_abs().to_le_bytes())
}

pub(crate) fn from_bigint(n: &BigInt) -> Int {
    Int::from_le_bytes(&n.to_signed_bytes_le())
}

pub(crate) fn to_bigint(n: &Int) -> BigInt {
    BigInt::from_signed_bytes_le(&n.to_le_bytes())
}

pub(crate) fn from_rat(c: &Rat) -> Ratio {
    ratio(from_bigint(c.numer()), from_bigint(c.denom()))
}

pub(crate) fn to_rat(c: &Ratio) -> Rat {
    Rat::new_raw(to_bigint(c.numerator()), to_bigint(denominator(c)))
}

/// A positive integer to divide by. A power of two divides by a shift.
#[derive(Clone, Debug)]
pub(crate) struct Divisor {
    pub value: Int,
    half: Int,
    shift: Option<usize>,
}

impl Divisor {
    pub fn new(value: Int) -> Self {
        Self {
            half: &value >> 1,
            shift: value.trailing_zeros().filter(|&n| n + 1 == log2(&value)),
            value,
        }
    }

    pub fn floor(&self, x: Int) -> Int {
        match self.shift {
            Some(shift) => x >> shift,
            None => div_floor(x, &self.value),
        }
    }

    pub fn ceiling(&self, x: Int) -> Int {
        -self.floor(-x)
    }

    /// The quotient rounded down, and the remainder.
    pub fn split(&self, x: Int) -> (Int, Int) {
        match self.shift {
            Some(shift) => {
                let quotient = &x >> shift;
                let rest = x - (&quotient << shift);
                (quotient, rest)
            }
            None => {
                let (quotient, rest) = x.div_rem_euclid(&self.value);
                (quotient, rest.into())
            }
        }
    }

    /// The nearest quotient, with ties rounded up, and the magnitude of the remainder.
    pub fn split_nearest(&self, x: Int) -> (Int, Int) {
        let Some(shift) = self.shift.filter(|&shift| shift > 0) else {
            let (quotient, rest) = self.split(x + &self.half);
            return (quotient, (rest - &self.half).abs());
        };
        let negative = is_negative(&x);
        let (sign, magnitude) = x.into_parts();
        let (rest, quotient) = magnitude.split_bits(shift);
        let rest = Int::from(rest);
        if rest > self.half || rest == self.half && !negative {
            (
                Int::from_parts(sign, quotient + UBig::ONE),
                &self.value - rest,
            )
        } else {
            (Int::from_parts(sign, quotient), rest)
        }
    }
}
