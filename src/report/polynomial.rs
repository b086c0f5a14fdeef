//! A model's polynomial as people write one.

use super::number;
use crate::Rat;
use crate::big::{One, Signed, Zero};
use crate::decimal::Rounding;
use crate::stage::search::Model;
use crate::stage::syntax::Variable;

const LINE_WIDTH: usize = 76;
const MOST_TERMS: usize = 201;
/// The longest coefficient that is shown exactly, and the digits of the others.
const EXACT_CHARACTERS: u32 = 26;
const ROUNDED_DIGITS: u32 = 17;

pub struct Written {
    pub lines: Vec<String>,
    /// Whether the lines are the model's very polynomial, and not a rounding or a part of it.
    pub is_exact: bool,
}

fn monomial(bases: &[String], powers: &[u32]) -> Vec<String> {
    let factors = bases.iter().zip(powers).filter(|(_, power)| **power > 0);
    factors
        .map(|(base, &power)| {
            if power == 1 {
                base.clone()
            } else {
                format!("{base}^{power}")
            }
        })
        .collect()
}

pub fn write(model: &Model, variables: &[Variable]) -> Written {
    let mut is_exact = model.terms.len() <= MOST_TERMS;
    let mut magnitude = |x: &Rat| {
        number::exact(&x.abs(), EXACT_CHARACTERS).unwrap_or_else(|| {
            is_exact = false;
            number::rounded(&x.abs(), ROUNDED_DIGITS, Rounding::Nearest)
        })
    };
    let bases: Vec<String> = (variables.iter().zip(&model.center))
        .map(|(Variable { name, .. }, center)| match center {
            _ if center.is_zero() => name.clone(),
            _ if center.is_negative() => format!("({name} + {})", magnitude(center)),
            _ => format!("({name} - {})", magnitude(center)),
        })
        .collect();
    let mut lines: Vec<String> = Vec::new();
    for (powers, coefficient) in model.terms.iter().take(MOST_TERMS) {
        let mut factors = monomial(&bases, powers);
        if factors.is_empty() || !coefficient.abs().is_one() {
            factors.insert(0, magnitude(coefficient));
        }
        let (term, sign) = (
            factors.join("*"),
            if coefficient.is_negative() { "-" } else { "+" },
        );
        match lines.last_mut() {
            None => lines.push(format!("{}{term}", sign.trim_matches('+'))),
            Some(line) if line.len() + term.len() + 3 <= LINE_WIDTH => {
                *line += &format!(" {sign} {term}")
            }
            // A line that ends in an operator goes on, so the text can be pasted into a `.tm` file.
            Some(line) => {
                *line += &format!(" {sign}");
                lines.push(term);
            }
        }
    }
    match model.terms.len() {
        0 => lines.push("0".to_owned()),
        1..=MOST_TERMS => {}
        all => lines.push(format!("... and {} more terms", all - MOST_TERMS)),
    }
    Written { lines, is_exact }
}
