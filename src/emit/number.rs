//! Exact numbers as PVS text.

use super::plain::{Level, Text};
use crate::Rat;
use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, Zero};

/// A decimal may have this many zeros in a row at its edge before it takes a power of ten.
const MAX_ZEROS: usize = 12;
/// In characters.
const SHORT_DECIMAL: usize = 10;
const LONG_FRACTION: usize = 24;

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

fn decimal(numerator: &BigUint, denominator: &BigUint) -> Option<Text> {
    let (twos, rest) = split_off(denominator.clone(), 2);
    let (fives, rest) = split_off(rest, 5);
    if !rest.is_one() {
        return None;
    }
    let places = twos.max(fives);
    let digits = (numerator * BigUint::from(10u8).pow(places) / denominator).to_string();
    if places > digits.len() + MAX_ZEROS {
        let (first, rest) = digits.split_at(1);
        let point = if rest.is_empty() { "" } else { "." };
        let text = format!("{first}{point}{rest} / 10^{}", places - rest.len());
        return Some(Text::new(text, Level::Product));
    }
    let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = padded.split_at(padded.len() - places);
    Some(Text::new(format!("{whole}.{fraction}"), Level::Atom))
}

fn fraction(numerator: &BigUint, denominator: &BigUint) -> Text {
    let text = match split_off(denominator.clone(), 2) {
        (twos, rest) if rest.is_one() && twos > 16 => format!("{numerator}/2^{twos}"),
        _ => format!("{numerator}/{denominator}"),
    };
    Text::new(text, Level::Product)
}

/// A decimal if the user wrote one, if it is short, or if it is shorter than a long fraction. A
/// hexadecimal literal has a decimal form several times as long as its fraction.
pub fn number(value: &Rat, written: bool) -> Text {
    let (numerator, denominator) = (value.numer().magnitude(), value.denom().magnitude());
    let magnitude = if denominator.is_one() {
        integer(numerator)
    } else {
        let fraction = fraction(numerator, denominator);
        let allowed = match fraction.text.len() {
            length if written => length + MAX_ZEROS,
            length if length > LONG_FRACTION => length,
            _ => SHORT_DECIMAL,
        };
        decimal(numerator, denominator)
            .filter(|decimal| decimal.text.len() <= allowed)
            .unwrap_or(fraction)
    };
    if value.is_negative() {
        magnitude.negated_number()
    } else {
        magnitude
    }
}
