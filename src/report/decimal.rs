//! Rationals as short decimals.

use crate::Rat;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, Zero};

#[derive(Clone, Copy)]
pub enum Rounding {
    Down,
    Up,
    Nearest,
}

/// `x * 10^power` as a fraction that is not reduced.
fn shifted(x: &Rat, power: i64) -> (BigInt, BigInt) {
    let scale = num_traits::pow(BigInt::from(10), power.unsigned_abs() as usize);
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

/// `x / 10^exponent`, for drawing.
pub fn scaled(x: &Rat, exponent: i64) -> f64 {
    let (numerator, denominator) = shifted(x, -exponent);
    num_traits::ToPrimitive::to_f64(&Rat::new_raw(numerator, denominator)).unwrap_or(0.0)
}

/// `x` to so many significant digits, without trailing zeros.
pub fn rounded(x: &Rat, digits: u32, rounding: Rounding) -> String {
    let places = i64::from(digits) - 1 - exponent(x);
    let (numerator, denominator) = shifted(x, places);
    let mantissa: BigInt = match rounding {
        Rounding::Down => numerator.div_floor(&denominator),
        Rounding::Up => Integer::div_ceil(&numerator, &denominator),
        Rounding::Nearest => (numerator * 2u32 + &denominator).div_floor(&(denominator * 2u32)),
    };
    if mantissa.is_zero() {
        return "0".to_owned();
    }
    let all = mantissa.abs().to_string();
    let leading = all.len() as i64 - 1 - places;
    let figures = all.trim_end_matches('0');
    let (head, text) = match leading {
        -4..0 => (
            "0",
            format!("{}{figures}", "0".repeat((-1 - leading) as usize)),
        ),
        0.. if leading < 7.max(figures.len() as i64 + 3) => {
            let padded = format!("{figures:0<width$}", width = leading as usize + 1);
            let (whole, fraction) = padded.split_at(leading as usize + 1);
            return join(&mantissa, whole, fraction);
        }
        _ => {
            return format!(
                "{}e{leading}",
                join(&mantissa, &figures[..1], &figures[1..])
            );
        }
    };
    join(&mantissa, head, &text)
}

fn join(signed: &BigInt, whole: &str, fraction: &str) -> String {
    let sign = if signed.is_negative() { "-" } else { "" };
    format!(
        "{sign}{whole}{}{fraction}",
        if fraction.is_empty() { "" } else { "." }
    )
}

/// An interval that holds `[lo, hi]`.
pub fn outward(lo: &Rat, hi: &Rat, digits: u32) -> String {
    format!(
        "[{}, {}]",
        rounded(lo, digits, Rounding::Down),
        rounded(hi, digits, Rounding::Up)
    )
}

/// The exact value as a decimal or a fraction, whichever reads better, if either fits in `most` characters.
pub fn exact(x: &Rat, most: u32) -> Option<String> {
    let below = rounded(x, most, Rounding::Down);
    let decimal = (below == rounded(x, most, Rounding::Up)).then_some(below);
    let fraction =
        (x.numer().bits() + x.denom().bits() <= 4 * u64::from(most)).then(|| x.to_string());
    let forms = decimal
        .map(|text| (text.len(), text))
        .into_iter()
        .chain(fraction.map(|text| (text.len() + 2, text)));
    forms
        .min()
        .map(|(_, text)| text)
        .filter(|text| text.len() <= most as usize)
}

/// The exact value if it is short, and else a near one.
pub fn readable(x: &Rat) -> String {
    exact(x, 12).unwrap_or_else(|| rounded(x, 8, Rounding::Nearest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn intervals_are_rounded_outward() {
        for (value, expected) in [
            ("0", "[0, 0]"),
            ("1/3", "[0.333, 0.334]"),
            ("-1/3", "[-0.334, -0.333]"),
            ("9999/10000", "[0.999, 1]"),
            ("-99999", "[-100000, -99900]"),
            ("1/1000", "[0.001, 0.001]"),
            ("2/3000000", "[6.66e-7, 6.67e-7]"),
            ("123456789012", "[1.23e11, 1.24e11]"),
            ("25/2", "[12.5, 12.5]"),
        ] {
            let x: Rat = value.parse().unwrap();
            assert_eq!(outward(&x, &x, 3), expected);
        }
    }

    #[test]
    fn exact_forms_are_exact_and_short() {
        for (value, expected) in [
            ("1/2", Some("0.5")),
            ("-1/6", Some("-1/6")),
            ("1/1024", Some("1/1024")),
            ("21/2000000000", Some("1.05e-8")),
            ("123456789/987654323", None),
        ] {
            assert_eq!(exact(&value.parse().unwrap(), 12).as_deref(), expected);
        }
    }
}
