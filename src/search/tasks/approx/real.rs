//! Floating point of a chosen precision, rounded to nearest.

use crate::big::{BitTest, FBig, HalfEven, UnsignedAbs};
use crate::stage::kernel::reals::{Int, Ratio, denominator};
use crate::stage::search::numbers::power_of_two;

/// A result has the precision of its longer operand.
pub type Real = FBig<HalfEven, 2>;

pub fn real(x: &Ratio, bits: usize) -> Real {
    let part = |n: &Int| Real::from(n.clone()).with_precision(bits).value();
    part(x.numerator()) / part(denominator(x))
}

pub fn exact(x: &Real) -> Ratio {
    power_of_two(x.repr().exponent() as i64) * x.repr().significand()
}

/// The least `n` with `|x| < 2^n`, unless `x` is 0.
pub fn top(x: &Real) -> Option<isize> {
    let digits = x.repr().significand().unsigned_abs().bit_len();
    (digits > 0).then(|| x.repr().exponent() + digits as isize)
}

pub fn nearest_integer(x: &Real) -> Int {
    match top(x) {
        Some(0..) => x.to_int().value(),
        Some(..0) | None => Int::ZERO,
    }
}

pub fn horner(coefficients: &[Real], t: &Real) -> Real {
    (coefficients.iter().rev()).fold(Real::ZERO, |inner, c| inner * t + c)
}
