//! The polynomial of an `approx`, and its error.

use super::number;
use super::rounding::hexadecimal;
use crate::decimal::Rounding;
use crate::stage::kernel::reals::from_rat;
use crate::stage::kernel::rounding::Dyadic;
use crate::stage::search::Model;
use crate::stage::syntax::Format;
use crate::stage::syntax::approx::Request;

const ERROR_DIGITS: u32 = 6;
/// The most characters of a real coefficient that is shown exactly.
const EXACT_CHARACTERS: u32 = 500;

/// The floats from the constant term on, exactly as C writes them.
pub fn hexadecimals(request: &Request, coefficients: &[crate::Rat]) -> Option<Vec<String>> {
    let written = |c| Some(hexadecimal(&Dyadic::exactly(&from_rat(c))?));
    request
        .format
        .and(coefficients.iter().map(written).collect())
}

/// What follows the name on its line, and a line for each coefficient that is not 0.
pub fn describe(request: &Request, model: &Model, domain: &str) -> (String, Vec<String>) {
    let x = &request.variable.name;
    let line = |(powers, c): &(Vec<u32>, crate::Rat)| {
        let value = match (
            request.format,
            hexadecimals(request, std::slice::from_ref(c)),
        ) {
            (Some(format), Some(exact)) => {
                // So many digits name the float.
                let digits = if format == Format::Binary64 { 17 } else { 9 };
                format!(
                    "{} ({})",
                    number::rounded(c, digits, Rounding::Nearest),
                    exact[0]
                )
            }
            (None, _) | (_, None) => {
                number::exact(c, EXACT_CHARACTERS).unwrap_or_else(|| c.to_string())
            }
        };
        let sign = if value.starts_with('-') { "" } else { " " };
        format!(
            "{:1$} {sign}{value}",
            format!("{x}^{}", powers[0]),
            x.len() + 4
        )
    };
    let (lo, hi) = &model.remainder;
    let kind = if request.is_relative {
        "a relative"
    } else {
        "an"
    };
    let range = number::outward(lo, hi, ERROR_DIGITS);
    let lines = model.terms.iter().map(line);
    (
        format!(" has {kind} error in {range} for {domain}"),
        lines.collect(),
    )
}
