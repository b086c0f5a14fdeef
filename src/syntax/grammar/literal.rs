//! Numbers as they are written: `12`, `0.25`, `1.5e-9`, `0x1.8p-3`.

use crate::Rat;
use crate::big::{BigInt, Integer, Zero};
use crate::stage::syntax::ast::Span;
use crate::stage::syntax::error::Error;
use crate::stage::syntax::limits;

/// The hyphen, and the dashes that typesetting puts in its place.
pub const MINUS_SIGNS: [char; 7] = ['-', '−', '–', '‐', '‑', '‒', '－'];

struct Parts<'a> {
    radix: u32,
    whole: &'a str,
    fraction: &'a str,
    negative_exponent: bool,
    exponent: &'a str,
    rest: &'a str,
}

fn digits(text: &str, radix: u32) -> (&str, &str) {
    text.split_at(
        text.find(|c: char| !c.is_digit(radix))
            .unwrap_or(text.len()),
    )
}

fn starts_number(text: &str, radix: u32) -> bool {
    text.strip_prefix('.')
        .unwrap_or(text)
        .starts_with(|c: char| c.is_digit(radix))
}

fn split(text: &str) -> Parts<'_> {
    let hex = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    let (radix, marks, text) = match hex.filter(|rest| starts_number(rest, 16)) {
        Some(rest) => (16, ['p', 'P'], rest),
        None => (10, ['e', 'E'], text),
    };
    let (whole, rest) = digits(text, radix);
    let (fraction, rest) = match rest.strip_prefix('.') {
        Some(after) if !after.starts_with('.') => digits(after, radix),
        _ => ("", rest),
    };
    let mut parts = Parts {
        radix,
        whole,
        fraction,
        negative_exponent: false,
        exponent: "",
        rest,
    };
    if let Some(signed) = rest.strip_prefix(marks) {
        let negative = signed.strip_prefix(MINUS_SIGNS);
        let (exponent, rest) = digits(
            negative
                .or_else(|| signed.strip_prefix('+'))
                .unwrap_or(signed),
            10,
        );
        if !exponent.is_empty() {
            (parts.negative_exponent, parts.exponent, parts.rest) =
                (negative.is_some(), exponent, rest);
        }
    }
    parts
}

/// The length in bytes of the number that the text starts with, if it does.
pub fn length(text: &str) -> Option<usize> {
    starts_number(text, 10).then(|| text.len() - split(text).rest.len())
}

/// The exact value of a text that [`length`] has measured.
pub fn value(text: &str, span: Span) -> Result<Rat, Error> {
    let parts = split(text);
    let (base, places_per_digit, limit): (u32, i64, i64) = match parts.radix {
        16 => (2, 4, limits::CONSTANT_BITS as i64),
        _ => (10, 1, limits::LITERAL_DIGITS as i64),
    };
    if parts.whole.len() + parts.fraction.len() > limits::LITERAL_DIGITS {
        let message = format!(
            "this number has more than {} digits, which is the limit",
            limits::LITERAL_DIGITS
        );
        return Err(Error::new(span, message));
    }
    let written: Option<i64> = if parts.exponent.is_empty() {
        Some(0)
    } else {
        parts.exponent.parse().ok()
    };
    let Some(written) = written.filter(|&exponent| exponent <= limit) else {
        return Err(Error::new(
            span,
            format!("the exponent of this number is past the limit of {limit}"),
        ));
    };
    let all_digits = [parts.whole, parts.fraction].concat();
    let mantissa = BigInt::parse_bytes(all_digits.as_bytes(), parts.radix).unwrap_or_default();
    if mantissa.is_zero() {
        return Ok(Rat::zero());
    }
    let exponent = if parts.negative_exponent {
        -written
    } else {
        written
    } - places_per_digit * parts.fraction.len() as i64;
    let scale = BigInt::from(base).pow(exponent.unsigned_abs() as u32);
    if exponent >= 0 {
        return Ok(Rat::from_integer(mantissa * scale));
    }
    // One division first, since the binary gcd is slow on operands of unlike length.
    let common = mantissa.gcd(&(&scale % &mantissa));
    Ok(Rat::new_raw(mantissa / &common, scale / &common))
}
