//! Writes a model's terms as a person would.

use crate::Rat;
use crate::big::{One, Signed, Zero};
use crate::stage::syntax::{Binary, Expr, Kind, Unary};

pub fn binary(operator: Binary, a: Expr, b: Expr) -> Expr {
    Expr::new(Kind::Binary(operator, a, b), 0..0)
}

fn negate(e: Expr) -> Expr {
    Expr::new(Kind::Unary(Unary::Neg, e), 0..0)
}

pub fn number(value: &Rat) -> Expr {
    let magnitude = Expr::new(Kind::Number(value.abs()), 0..0);
    if value.is_negative() {
        negate(magnitude)
    } else {
        magnitude
    }
}

/// The sum of the terms `c * (x - x0)^k * (y - y0)^j`.
pub fn polynomial(names: &[&str], center: &[Rat], terms: &[(Vec<u32>, Rat)]) -> Expr {
    let offset = |(name, c): (&&str, &Rat)| {
        let variable = Expr::new(Kind::Var((*name).to_owned()), 0..0);
        let operator = if c.is_negative() {
            Binary::Add
        } else {
            Binary::Sub
        };
        if c.is_zero() {
            variable
        } else {
            binary(operator, variable, number(&c.abs()))
        }
    };
    let offsets: Vec<Expr> = names.iter().zip(center).map(offset).collect();
    let power = |(base, &k): (&Expr, &u32)| match k {
        0 => None,
        1 => Some(base.clone()),
        _ => Some(binary(
            Binary::Pow,
            base.clone(),
            number(&Rat::from_integer(k.into())),
        )),
    };
    let mut sum: Option<Expr> = None;
    for (powers, c) in terms {
        let mut factors: Vec<Expr> = offsets.iter().zip(powers).filter_map(power).collect();
        if factors.is_empty() || !c.abs().is_one() {
            factors.insert(0, number(&c.abs()));
        }
        if sum.is_none() && c.is_negative() {
            factors[0] = negate(factors[0].clone());
        }
        let term = factors.into_iter().reduce(|a, b| binary(Binary::Mul, a, b));
        let operator = if c.is_negative() {
            Binary::Sub
        } else {
            Binary::Add
        };
        sum = sum
            .into_iter()
            .chain(term)
            .reduce(|a, b| binary(operator, a, b));
    }
    sum.unwrap_or_else(|| number(&Rat::zero()))
}
