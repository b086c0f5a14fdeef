//! An `approx`: what it asks for, and the polynomial that later statements use.
//!
//! Those statements need the coefficients when their names are resolved. So the reader of a file
//! is given a [`Fitter`], and an `approx` is then a `bound` of that polynomial's error.

use super::ast::{Binary, Def, Expr, Kind};
use super::function::Unary;
use super::machine::Format;
use super::program::Variable;
use crate::Rat;
use crate::big::{One, Signed, Zero};
use std::sync::Arc;

/// Finds the coefficients, from the constant term on. No proof rests on how.
pub type Fitter = fn(&Request) -> Result<Vec<Rat>, Unfit>;

#[derive(Clone, Debug)]
pub struct Request {
    pub target: Expr,
    /// It is real, and its domain has both ends.
    pub variable: Variable,
    pub degree: u32,
    pub is_relative: bool,
    /// Of the coefficients, unless they are real.
    pub format: Option<Format>,
}

#[derive(Clone, Debug)]
pub struct Approximation {
    pub request: Request,
    pub polynomial: Result<Polynomial, Unfit>,
}

#[derive(Clone, Debug)]
pub struct Polynomial {
    pub coefficients: Vec<Rat>,
    /// In Horner's form.
    pub def: Arc<Def>,
}

/// Why there is no polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unfit {
    #[error("the expression has no value that can be computed at some point of the domain")]
    NoValue,
    #[error("the expression has a zero, near which the relative error has no bound")]
    Zero,
    #[error("a coefficient is too large for its format")]
    Overflow,
    #[error("the domain is a single point, or too narrow")]
    Narrow,
    #[error("its values take too much work; lower the degree")]
    TooCostly,
    #[error("none was sought")]
    NotSought,
}

fn binary(operator: Binary, a: Expr, b: Expr) -> Expr {
    Expr::new(Kind::Binary(operator, a, b), 0..0)
}

fn number(c: &Rat) -> Expr {
    let magnitude = Expr::new(Kind::Number(c.abs()), 0..0);
    match c.is_negative() {
        true => Expr::new(Kind::Unary(Unary::Neg, magnitude), 0..0),
        false => magnitude,
    }
}

impl Request {
    /// `c0 + x*(c1 + x*(...))`, in which no 0 is added.
    pub(super) fn horner(&self, coefficients: &[Rat]) -> Expr {
        let x = Expr::variable(&self.variable.name);
        let step = |inner: Option<Expr>, c: &Rat| {
            let product = inner.map(|inner| binary(Binary::Mul, x.clone(), inner));
            let parts = (!c.is_zero()).then(|| number(c)).into_iter().chain(product);
            parts.reduce(|c, product| binary(Binary::Add, c, product))
        };
        (coefficients.iter().rev().fold(None, step)).unwrap_or_else(|| number(&Rat::zero()))
    }

    /// `e - q`, as in a model, or `q/e - 1`.
    pub(super) fn error(&self, polynomial: Expr) -> Expr {
        let e = self.target.clone();
        if !self.is_relative {
            return binary(Binary::Sub, e, polynomial);
        }
        let quotient = Expr::new(Kind::Binary(Binary::Div, polynomial, e), self.target.span());
        binary(Binary::Sub, quotient, number(&Rat::one()))
    }
}
