//! Sums and products: which of their parts are whole numbers, and their terms written out.

use super::ast::{Binary, Binder, Expr, Kind, MAX_FACTORIAL};
use super::error::Error;
use super::expand::Builder;
use super::function::Unary;
use super::limits::{LISTED_SUMMANDS, SUMMANDS};
use super::names::guard::Guard;
use crate::Rat;
use crate::big::Signed;
use std::collections::HashMap;

/// What PVS knows of a whole number from its form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Whole {
    Natural,
    Integer,
}

/// The variables of the sums and products around an expression, innermost last.
pub type Indices = Vec<(String, Whole)>;

/// How the terms of a sum are joined.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// In halves, as `rl_spread` does.
    Balanced,
    /// As a program adds them.
    FromLeft,
}

impl Expr {
    /// `None` unless it is made of whole numbers and indices by `+ - *`, natural powers and `factorial`.
    pub fn wholeness(&self, indices: &Indices) -> Option<Whole> {
        let of = |e: &Expr| e.wholeness(indices);
        match self.kind() {
            Kind::Number(n) if !n.is_integer() => None,
            Kind::Number(n) if n.is_negative() => Some(Whole::Integer),
            Kind::Number(_) => Some(Whole::Natural),
            Kind::Var(name) => indices
                .iter()
                .rfind(|(index, _)| index == name)
                .map(|index| index.1),
            Kind::Unary(Unary::Neg, a) => of(a).and(Some(Whole::Integer)),
            Kind::Binary(Binary::Add | Binary::Mul, a, b) => Some(of(a)?.max(of(b)?)),
            Kind::Binary(Binary::Sub, a, b) => of(a).and(of(b)).and(Some(Whole::Integer)),
            Kind::Binary(Binary::Pow, a, b) => of(a).filter(|_| of(b) == Some(Whole::Natural)),
            Kind::Bind {
                binder: Binder::Factorial,
                to,
                ..
            } => of(to).and(Some(Whole::Natural)),
            _ => None,
        }
    }

    /// An end of a sum as PVS gets it: a constant is its value.
    pub fn as_end(&self) -> Expr {
        let end = self.inline();
        end.rational().map_or(end.clone(), |value| {
            Expr::new(Kind::Number(value.clone()), 0..0)
        })
    }

    /// What the index of a sum with these ends is.
    pub fn index_between(from: &Expr, to: &Expr, indices: &Indices) -> Option<Whole> {
        Some(
            from.as_end()
                .wholeness(indices)?
                .max(to.as_end().wholeness(indices)?),
        )
    }

    /// Without calls, and with each sum and product written out.
    pub fn summed(&self, order: Order) -> Result<Expr, Error> {
        if !self.has_calculus() {
            return Ok(self.clone());
        }
        let whole = self.inline();
        check_forms(&whole, &mut Indices::new())?;
        let mut writer = Writer {
            order,
            terms: 0,
            guard: Guard::default(),
        };
        writer.write(&whole)
    }

    /// The first derivative in it, also in the body of a call.
    pub fn first_derivative(&self) -> Option<&Expr> {
        match self.kind() {
            _ if !self.has_calculus() => None,
            Kind::Bind {
                binder: Binder::Derivative,
                ..
            } => Some(self),
            Kind::Call(def, _) if let Some(inner) = def.body.first_derivative() => Some(inner),
            _ => self.children().into_iter().find_map(Expr::first_derivative),
        }
    }
}

fn not_whole(e: &Expr, what: &str) -> Error {
    Error::new(e.span(), format!("{what} must be a constant whole number"))
        .with_help("it may have the index of a sum around it, with `+`, `-`, `*` and `^`")
}

fn is_arithmetic(e: &Expr) -> bool {
    use Binary::{Add, Div, Mul, Pow, Sub};
    match e.kind() {
        Kind::Number(_)
        | Kind::Var(_)
        | Kind::Bind {
            binder: Binder::Factorial,
            ..
        } => true,
        Kind::Unary(Unary::Neg, _) | Kind::Binary(Add | Sub | Mul | Div | Pow, ..) => {
            e.children().into_iter().all(is_arithmetic)
        }
        _ => false,
    }
}

/// The lemma has each term once, for any index, so its form must show what is a whole number.
fn check_forms(e: &Expr, indices: &mut Indices) -> Result<(), Error> {
    let is_index = |name: &String| indices.iter().any(|(index, _)| index == name);
    if !e.has_calculus() && !e.free_variables().iter().any(is_index) {
        return Ok(());
    }
    match e.kind() {
        Kind::Binary(Binary::Pow, _, n)
            if !n.free_variables().is_empty()
                && n.free_variables().iter().all(is_index)
                && is_arithmetic(n)
                && n.wholeness(indices).is_none() =>
        {
            let message = "an exponent made of an index must be a whole number by its form";
            return Err(Error::new(n.span(), message).with_help("write `a^(k/2)` as `sqrt(a)^k`"));
        }
        Kind::Bind {
            binder: Binder::Factorial,
            to,
            ..
        } if to.wholeness(indices).is_none() => {
            return Err(not_whole(to, "the argument of `factorial`"));
        }
        Kind::Bind {
            binder: Binder::Sum | Binder::Product,
            body,
            variable,
            from,
            to,
        } => {
            let Some(whole) = Expr::index_between(from, to, indices) else {
                let is_first = from.as_end().wholeness(indices).is_none();
                return Err(not_whole(
                    if is_first { from } else { to },
                    "an end of a sum or product",
                ));
            };
            indices.push((variable.clone(), whole));
            let checked = check_forms(body, indices);
            indices.pop();
            return checked;
        }
        _ => {}
    }
    e.children()
        .into_iter()
        .try_for_each(|part| check_forms(part, indices))
}

struct Writer {
    order: Order,
    terms: i64,
    guard: Guard,
}

fn whole(n: i64) -> Expr {
    Expr::new(Kind::Number(Rat::from_integer(n.into())), 0..0)
}

impl Writer {
    fn write(&mut self, e: &Expr) -> Result<Expr, Error> {
        match e.kind() {
            _ if !e.has_calculus() => Ok(e.clone()),
            Kind::Bind {
                binder: Binder::Factorial,
                to,
                ..
            } => {
                let message = format!(
                    "`factorial` takes a whole number from 0 to the limit of {MAX_FACTORIAL}, but is given {}",
                    to.as_end()
                );
                Err(Error::new(e.span(), message))
            }
            Kind::Bind {
                binder: binder @ (Binder::Sum | Binder::Product),
                body,
                variable,
                from,
                to,
            } => {
                let limit = if self.order == Order::Balanced {
                    SUMMANDS
                } else {
                    LISTED_SUMMANDS
                };
                let ends = from.integer().zip(to.integer());
                let count = ends.and_then(|(from, to)| to.checked_sub(from)?.checked_add(1));
                self.terms = self
                    .terms
                    .saturating_add(count.map_or(i64::MAX, |count| count.max(1)));
                let Some((from, to)) = ends.filter(|_| self.terms <= limit) else {
                    let message = format!(
                        "the sums and products of this expression have more terms than the limit of {limit}"
                    );
                    return Err(Error::new(e.span(), message));
                };
                let mut terms = Vec::new();
                for k in from..=to {
                    let term = self
                        .guard
                        .substitute(body, &HashMap::from([(variable.clone(), whole(k))]))?;
                    terms.push(self.write(&term)?);
                }
                let operator = if *binder == Binder::Sum {
                    Binary::Add
                } else {
                    Binary::Mul
                };
                self.joined(operator, &terms, e)
            }
            kind => {
                let kind = kind.try_map(&mut |part| self.write(part))?;
                self.guard.build(kind, e.span())
            }
        }
    }

    fn joined(&mut self, operator: Binary, terms: &[Expr], place: &Expr) -> Result<Expr, Error> {
        let (front, back) = match (terms, self.order) {
            ([], _) => return Ok(whole((operator == Binary::Mul).into())),
            ([only], _) => return Ok(only.clone()),
            (_, Order::Balanced) => terms.split_at(terms.len().div_ceil(2)),
            (_, Order::FromLeft) => terms.split_at(terms.len() - 1),
        };
        let (a, b) = (
            self.joined(operator, front, place)?,
            self.joined(operator, back, place)?,
        );
        self.guard.build(Kind::Binary(operator, a, b), place.span())
    }
}
