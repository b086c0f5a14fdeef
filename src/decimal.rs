//! Rationals as decimals, for every stage that prints one.

use crate::Rat;
use crate::big::{BigInt, Integer, One, Signed, Zero};
use std::fmt;

#[derive(Clone, Copy, Debug)]
pub enum Rounding {
    Down,
    Up,
    /// A tie goes away from 0.
    Nearest,
}

/// A number with finitely many digits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    negative: bool,
    /// The significant digits, with no 0 at either end, or "0".
    figures: String,
    /// The power of ten of the first of them.
    exponent: i64,
}

impl Decimal {
    /// `units / 10^places`.
    fn new(units: &BigInt, places: i64) -> Self {
        let all = units.magnitude().to_string();
        let (figures, exponent) = match all.trim_end_matches('0') {
            "" => ("0", 0),
            figures => (figures, all.len() as i64 - 1 - places),
        };
        Self {
            negative: units.is_negative(),
            figures: figures.to_owned(),
            exponent,
        }
    }

    /// `None` if the denominator has a prime other than 2 and 5.
    pub fn exact(x: &Rat) -> Option<Self> {
        let twos = x.denom().trailing_zeros().unwrap_or(0) as i64;
        let (mut rest, mut fives) = (x.denom() >> twos, 0);
        while (&rest % 5u32).is_zero() {
            rest /= 5u32;
            fives += 1;
        }
        rest.is_one().then(|| {
            let places = twos.max(fives);
            let (numerator, denominator) = shifted(x, places);
            Self::new(&(numerator / denominator), places)
        })
    }

    /// `x` to so many significant digits.
    pub fn rounded(x: &Rat, digits: u32, rounding: Rounding) -> Self {
        let places = i64::from(digits) - 1 - exponent(x);
        let (numerator, denominator) = shifted(x, places);
        let units = match rounding {
            Rounding::Down => numerator.div_floor(&denominator),
            Rounding::Up => Integer::div_ceil(&numerator, &denominator),
            Rounding::Nearest => {
                (numerator.abs() * 2u32 + &denominator) / (denominator * 2u32) * numerator.signum()
            }
        };
        Self::new(&units, places)
    }

    /// The number of significant digits.
    pub fn digits(&self) -> usize {
        self.figures.len()
    }

    /// The power of ten of the first significant digit.
    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    /// With no power of ten, such as `-0.00125`.
    pub fn positional(&self) -> String {
        self.with_point_after(self.exponent + 1)
    }

    /// The number divided by ten to its [exponent](Self::exponent), such as `-1.25`.
    pub fn mantissa(&self) -> String {
        self.with_point_after(1)
    }

    /// Such as `-1.25e-3`.
    pub fn scientific(&self) -> String {
        format!("{}e{}", self.mantissa(), self.exponent)
    }

    fn with_point_after(&self, digits: i64) -> String {
        let (sign, figures) = (if self.negative { "-" } else { "" }, &self.figures);
        let zeros = |count: i64| "0".repeat(count as usize);
        if digits <= 0 {
            return format!("{sign}0.{}{figures}", zeros(-digits));
        }
        match figures.split_at_checked(digits as usize) {
            Some((whole, fraction)) if !fraction.is_empty() => format!("{sign}{whole}.{fraction}"),
            _ => format!("{sign}{figures}{}", zeros(digits - figures.len() as i64)),
        }
    }
}

/// For people: with a power of ten where the zeros would be hard to count.
impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let is_plain = (-4..7.max(self.digits() as i64 + 3)).contains(&self.exponent);
        f.write_str(&if is_plain {
            self.positional()
        } else {
            self.scientific()
        })
    }
}

/// `x * 10^power` as a fraction that is not reduced.
pub fn shifted(x: &Rat, power: i64) -> (BigInt, BigInt) {
    let scale = crate::big::pow(BigInt::from(10), power.unsigned_abs() as usize);
    if power >= 0 {
        (x.numer() * scale, x.denom().clone())
    } else {
        (x.numer().clone(), x.denom() * scale)
    }
}

/// The largest `e` with `10^e <= |x|`, and 0 for 0.
pub fn exponent(x: &Rat) -> i64 {
    if x.is_zero() {
        return 0;
    }
    let bits = x.numer().bits() as f64 - x.denom().bits() as f64;
    let mut exponent = (bits * std::f64::consts::LOG10_2) as i64 + 2;
    loop {
        let (numerator, denominator) = shifted(x, -exponent);
        if numerator.abs() >= denominator {
            return exponent;
        }
        exponent -= 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_decimals_have_each_form() {
        for (value, positional, scientific, shown) in [
            ("0", "0", "0e0", "0"),
            ("-1/800", "-0.00125", "-1.25e-3", "-0.00125"),
            ("25/2", "12.5", "1.25e1", "12.5"),
            ("120000000", "120000000", "1.2e8", "1.2e8"),
            ("1/100000", "0.00001", "1e-5", "1e-5"),
        ] {
            let decimal = Decimal::exact(&value.parse().unwrap()).unwrap();
            assert_eq!(decimal.positional(), positional);
            assert_eq!(decimal.scientific(), scientific);
            assert_eq!(decimal.to_string(), shown);
        }
        assert_eq!(Decimal::exact(&"1/15".parse().unwrap()), None);
    }

    #[test]
    fn rounding_goes_the_way_that_is_asked() {
        for (value, expected) in [
            ("2/3", ["0.66", "0.67", "0.67"]),
            ("-1/8", ["-0.13", "-0.12", "-0.13"]),
            ("999/1000", ["0.99", "1", "1"]),
        ] {
            let x: Rat = value.parse().unwrap();
            let ways = [Rounding::Down, Rounding::Up, Rounding::Nearest];
            assert_eq!(
                ways.map(|way| Decimal::rounded(&x, 2, way).to_string()),
                expected
            );
        }
    }
}
