//! Numbers as people read them.

use crate::Rat;
use crate::big::Abs;
use crate::decimal::{Decimal, Rounding, shifted};
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::search::Exact;
use crate::stage::search::numbers::{length, round_down_to_digits};

/// `x` to so many significant digits.
pub fn rounded(x: &Rat, digits: u32, rounding: Rounding) -> String {
    Decimal::rounded(x, digits, rounding).to_string()
}

/// `x / 10^exponent`, for drawing.
pub fn scaled(x: &Rat, exponent: i64) -> f64 {
    let (numerator, denominator) = shifted(x, -exponent);
    crate::big::ToPrimitive::to_f64(&Rat::new_raw(numerator, denominator)).unwrap_or(0.0)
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

/// A number of a finding, to so many significant digits.
pub fn approximate(x: &Ratio, digits: u32) -> String {
    rounded(&to_rat(x), digits, Rounding::Nearest)
}

/// `x` exactly when that is short, and otherwise "about" a decimal.
pub fn show(x: &Ratio) -> String {
    if round_down_to_digits(x, 24) == *x && (length(x) > 24 || round_down_to_digits(x, 6) == *x) {
        approximate(x, 24)
    } else if length(x) <= 100 {
        x.to_string()
    } else {
        beside_short(x).unwrap_or_else(|| format!("about {}", approximate(x, 9)))
    }
}

/// Such as "1 + 5e-31", for a number that is a short way off a short one.
fn beside_short(x: &Ratio) -> Option<String> {
    let below = round_down_to_digits(x, 6);
    let above = -round_down_to_digits(&-x, 6);
    let written = |(short, sign, rest): (&Ratio, char, Ratio)| {
        (round_down_to_digits(&rest, 6) == rest)
            .then(|| format!("{} {sign} {}", approximate(short, 6), approximate(&rest, 6)))
    };
    [(&below, '+', x - &below), (&above, '-', &above - x)]
        .into_iter()
        .find_map(written)
}

/// As [`show`], with a multiple of pi.
pub fn show_exact(x: &Exact) -> String {
    if x.pis.is_zero() {
        return show(&x.plain);
    }
    let plain = match (x.plain.is_zero(), x.pis < Ratio::ZERO) {
        (true, false) => String::new(),
        (true, true) => "-".into(),
        (false, false) => format!("{} + ", show(&x.plain)),
        (false, true) => format!("{} - ", show(&x.plain)),
    };
    let (times, over) = (x.pis.numerator().abs(), x.pis.denominator());
    let times = if times.is_one() {
        String::new()
    } else {
        format!("{times}*")
    };
    let over = if over.is_one() {
        String::new()
    } else {
        format!("/{over}")
    };
    format!("{plain}{times}pi{over}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::stage::kernel::reals::ratio;
    use crate::stage::search::numbers::{power_of_ten, power_of_two};

    #[test]
    fn numbers_read_well() {
        let table = [
            (ratio(1, 3), "1/3"),
            (ratio(-1, 4), "-0.25"),
            (ratio(1200, 1), "1200"),
            (ratio(1, 1024), "1/1024"),
            (ratio(3, 2000), "0.0015"),
            (power_of_ten(-40), "1e-40"),
            (ratio(3, 2) - power_of_ten(-40), "1.5 - 1e-40"),
            (ratio(2, 3) + power_of_two(-90), "about 0.666666667"),
        ];
        for (number, text) in table {
            assert_eq!(show(&number), text);
        }
    }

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
