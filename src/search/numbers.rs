//! Sizes of numbers, and short numbers in an interval.

use crate::big::{Abs, UnsignedAbs};
use crate::stage::kernel::reals::{Int, Ratio, denominator, is_negative, log2, ratio};

/// `log2 |n|` to within 0.01. It only steers the search, and is the same on every machine.
pub fn lg_int(n: &Int) -> f64 {
    let bits = log2(n);
    if bits == 0 {
        return f64::NEG_INFINITY;
    }
    let dropped = bits.saturating_sub(16);
    let top = u32::try_from(n.unsigned_abs() >> dropped).unwrap_or(u32::MAX);
    let fraction = f64::from(top) / f64::from(1u32 << (bits - dropped - 1)) - 1.0;
    (bits - 1) as f64 + fraction * (1.0 + 0.346 * (1.0 - fraction))
}

/// As [`lg_int`].
pub fn lg(x: &Ratio) -> f64 {
    lg_int(x.numerator()) - lg_int(denominator(x))
}

/// The bits that it takes to write `x`.
pub fn length(x: &Ratio) -> usize {
    log2(x.numerator()) + log2(denominator(x))
}

pub fn power_of_two(exponent: i64) -> Ratio {
    ratio(2, 1).pow(exponent as isize)
}

pub fn power_of_ten(exponent: i64) -> Ratio {
    ratio(10, 1).pow(exponent as isize)
}

pub fn midpoint(lo: &Ratio, hi: &Ratio) -> Ratio {
    (lo + hi) / ratio(2, 1)
}

/// The largest `e` with `10^e <= |x|`, for `x != 0`.
pub fn decimal_exponent(x: &Ratio) -> i64 {
    let x = x.clone().abs();
    let mut exponent = (lg(&x) * std::f64::consts::LOG10_2).floor() as i64 + 1;
    while power_of_ten(exponent) > x {
        exponent -= 1;
    }
    exponent
}

/// The largest multiple of `unit` that is at most `x`.
pub fn round_down(x: &Ratio, unit: &Ratio) -> Ratio {
    Ratio::from((x / unit).floor()) * unit
}

pub fn round_nearest(x: &Ratio, unit: &Ratio) -> Ratio {
    Ratio::from((x / unit).round()) * unit
}

/// `x` rounded down to so many significant digits.
pub fn round_down_to_digits(x: &Ratio, digits: i64) -> Ratio {
    if x.is_zero() {
        return Ratio::ZERO;
    }
    round_down(x, &power_of_ten(decimal_exponent(x) + 1 - digits))
}

/// The rational in `[lo, hi]` with the smallest denominator, and then nearest to 0.
pub fn simplest(lo: &Ratio, hi: &Ratio) -> Ratio {
    let parts = |x: &Ratio| (x.numerator().clone(), denominator(x).clone());
    simplest_within(parts(lo), parts(hi), usize::MAX).unwrap_or_else(|| lo.clone())
}

/// As [`simplest`] on fractions with positive denominators, unless it is longer than `limit` bits.
pub fn simplest_within(mut lo: (Int, Int), mut hi: (Int, Int), limit: usize) -> Option<Ratio> {
    if is_negative(&hi.0) {
        return simplest_within((-hi.0, hi.1), (-lo.0, lo.1), limit).map(|x| -x);
    }
    if lo.0 <= Int::ZERO {
        return Some(Ratio::ZERO);
    }
    // The last two convergents of the continued fraction that both ends share.
    let (mut last, mut before) = ((Int::ONE, Int::ZERO), (Int::ZERO, Int::ONE));
    loop {
        let mut whole = &lo.0 / &lo.1;
        let (low_rest, high_rest) = (lo.0 - &whole * &lo.1, hi.0 - &whole * &hi.1);
        let done = low_rest.is_zero() || high_rest >= hi.1;
        if done && !low_rest.is_zero() {
            whole += 1;
        }
        let next = (&whole * &last.0 + before.0, &whole * &last.1 + before.1);
        if log2(&next.0) + log2(&next.1) > limit {
            return None;
        }
        if done {
            return Some(ratio(next.0, next.1));
        }
        (before, last) = (last, next);
        (lo, hi) = ((hi.1, high_rest), (lo.1, low_rest));
    }
}

/// The multiple of the largest power of `base` in `[lo, hi]`.
pub fn roundest(lo: &Ratio, hi: &Ratio, base: u8) -> Ratio {
    if lo >= hi {
        return lo.clone();
    }
    if *lo <= Ratio::ZERO && *hi >= Ratio::ZERO {
        return Ratio::ZERO;
    }
    let width = hi - lo;
    // The first unit is over the width, so at most one of its multiples fits.
    let mut unit = match base {
        2 => power_of_two(lg(&width) as i64 + 2),
        _ => power_of_ten(decimal_exponent(&width) + 1),
    };
    let middle = midpoint(lo, hi);
    loop {
        let candidate = round_nearest(&middle, &unit);
        if *lo <= candidate && candidate <= *hi {
            return candidate;
        }
        unit /= ratio(base, 1);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_numbers_lie_in_their_interval() {
        let (lo, hi) = (ratio(31, 100), ratio(34, 100));
        assert_eq!(simplest(&lo, &hi), ratio(1, 3));
        assert_eq!(simplest(&-hi.clone(), &-lo.clone()), ratio(-1, 3));
        assert_eq!(simplest(&lo, &lo), lo);
        assert_eq!(simplest(&ratio(5, 2), &ratio(3, 1)), ratio(3, 1));
        assert_eq!(roundest(&lo, &hi, 2), ratio(5, 16));
        assert_eq!(
            roundest(&ratio(149, 100), &ratio(158, 100), 10),
            ratio(3, 2)
        );
    }
}
