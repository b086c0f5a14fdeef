//! Exact numbers as PVS text.

use super::text::{Level, Text};
use crate::Rat;
use crate::big::{BigUint, Integer, One, Signed, Zero};
use crate::decimal::Decimal;
use crate::stage::syntax::{Expr, Kind};

/// A number may have this many zeros in a row at its edge before it takes a power of ten.
const MAX_ZEROS: usize = 12;
/// A decimal of this many characters is easier to read than any fraction.
const SHORT_DECIMAL: usize = 10;
/// More zeros than this after the point of a longer one, which tm2pvs computed, are hard to count.
const MAX_COMPUTED_ZEROS: usize = 4;

/// How many times `n` is divisible by `factor`, and what is left.
fn split_off(mut n: BigUint, factor: u8) -> (usize, BigUint) {
    let factor = BigUint::from(factor);
    let mut count = 0;
    loop {
        let (quotient, remainder) = n.div_rem(&factor);
        if !remainder.is_zero() || n.is_zero() {
            return (count, n);
        }
        (count, n) = (count + 1, quotient);
    }
}

fn integer(n: &BigUint) -> Text {
    match split_off(n.clone(), 10) {
        (zeros, _) if zeros <= MAX_ZEROS => Text::new(n.to_string(), Level::Atom),
        (zeros, rest) if rest.is_one() => Text::new(format!("10^{zeros}"), Level::Power),
        (zeros, rest) => Text::new(format!("{rest} * 10^{zeros}"), Level::Product),
    }
}

/// With a power of ten if more than `max_zeros` zeros would follow the point.
fn decimal(value: &Decimal, max_zeros: usize) -> Text {
    let places = -value.exponent();
    if places - 1 > max_zeros as i64 {
        Text::new(
            format!("{} / 10^{places}", value.mantissa()),
            Level::Product,
        )
    } else {
        Text::atom(value.positional())
    }
}

fn fraction(numerator: &BigUint, denominator: &BigUint) -> Text {
    let text = match split_off(denominator.clone(), 2) {
        (twos, rest) if rest.is_one() && twos > 16 => format!("{numerator}/2^{twos}"),
        _ => format!("{numerator}/{denominator}"),
    };
    Text::new(text, Level::Product)
}

/// A decimal if the user wrote one, if it is short, or if it is no longer than the fraction. A
/// hexadecimal literal has a decimal form several times as long as its fraction.
fn magnitude(value: &Rat, written: bool) -> Text {
    let (numerator, denominator) = (value.numer().magnitude(), value.denom().magnitude());
    if denominator.is_one() {
        return integer(numerator);
    }
    let fraction = fraction(numerator, denominator);
    let Some(exact) = Decimal::exact(&value.abs()) else {
        return fraction;
    };
    let (plain, length) = (decimal(&exact, MAX_ZEROS), fraction.text.len());
    let (decimal, allowed) = match written {
        true => (plain, length + MAX_ZEROS),
        false if plain.text.len() <= SHORT_DECIMAL => return plain,
        false => (decimal(&exact, MAX_COMPUTED_ZEROS), length),
    };
    if decimal.text.len() <= allowed {
        decimal
    } else {
        fraction
    }
}

pub fn number(value: &Rat, written: bool) -> Text {
    let magnitude = magnitude(value, written);
    if value.is_negative() {
        magnitude.negated_number()
    } else {
        magnitude
    }
}

/// A number that the user did not write.
pub fn computed(value: &Rat) -> Expr {
    Expr::new(Kind::Number(value.clone()), 0..0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn computed_numbers_take_their_most_readable_form() {
        for (value, text) in [
            ("9009/10000000000000000", "9.009 / 10^13"),
            ("-1/2000000000", "-5 / 10^10"),
            ("3/1000000", "0.000003"),
            ("12345678901/100000000000", "0.12345678901"),
            ("1/2048", "1/2048"),
            ("3/1099511627776", "3/2^40"),
            ("-2/3", "-2/3"),
            ("25000000000000000", "25 * 10^15"),
        ] {
            assert_eq!(number(&value.parse().unwrap(), false).text, text);
        }
    }
}
