//! Expressions and claims as `.tm` text.

use super::ast::{Binary, Binder, Claim, End, Expr, Interval, Kind, Quantifier, Relation};
use super::closed::Atom;
use super::function::Unary;
use crate::Rat;
use crate::big::Signed;
use crate::decimal::Decimal;
use std::fmt::{Display, Formatter, Result};

impl Display for Relation {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        f.write_str(match self {
            Self::Lt => "<",
            Self::Le => "<=",
            Self::Gt => ">",
            Self::Ge => ">=",
            Self::Ne => "/=",
            Self::Eq => "=",
        })
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Self::Compare(relation, a, b) => write!(f, "{a} {relation} {b}"),
            Self::Within(e, lo, hi) => write!(f, "{e} in [{lo}, {hi}]"),
            Self::Defined(e) => write!(f, "{e} is defined"),
        }
    }
}

impl Display for Interval {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match &self.lo {
            End::Closed(lo) => write!(f, "[{lo}, "),
            End::Open(lo) => write!(f, "({lo}, "),
            End::Missing => f.write_str("(-inf, "),
        }?;
        match &self.hi {
            End::Closed(hi) => write!(f, "{hi}]"),
            End::Open(hi) => write!(f, "{hi})"),
            End::Missing => f.write_str("inf)"),
        }
    }
}

/// How tightly a connective binds.
fn rank(claim: &Claim) -> u8 {
    match claim {
        Claim::Iff(..) => 0,
        Claim::Implies(..) => 1,
        Claim::Or(_) => 2,
        Claim::And(_) => 3,
        Claim::Not(_) => 4,
        Claim::Compare(..) | Claim::Within(..) | Claim::Defined(_) | Claim::Holds(_) => 5,
    }
}

impl Display for Claim {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        let word = match self {
            Self::Compare(relation, a, b) => return write!(f, "{a} {relation} {b}"),
            Self::Within(e, interval) => return write!(f, "{e} in {interval}"),
            Self::Defined(e) => return write!(f, "{e} is defined"),
            Self::Holds(e) => return e.fmt(f),
            Self::Not(a) => return write!(f, "not ({a})"),
            Self::And(_) => " and ",
            Self::Or(_) => " or ",
            Self::Implies(..) => " implies ",
            Self::Iff(..) => " iff ",
        };
        for (place, part) in self.parts().into_iter().enumerate() {
            f.write_str(if place == 0 { "" } else { word })?;
            let groups_right = place == 1 && matches!(self, Self::Implies(..));
            if rank(part) + u8::from(groups_right) > rank(self) {
                part.fmt(f)?;
            } else {
                write!(f, "({part})")?;
            }
        }
        Ok(())
    }
}

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// The exact decimal of a magnitude, if it has one.
fn decimal(value: &Rat) -> Option<String> {
    let decimal = Decimal::exact(&value.abs())?;
    Some(if decimal.exponent() < -5 {
        decimal.scientific()
    } else {
        decimal.positional()
    })
}

fn level(expr: &Expr) -> Level {
    match expr.kind() {
        Kind::Number(value) if decimal(value).is_none() => Level::Product,
        Kind::Number(value) if value.is_negative() => Level::Sign,
        Kind::Unary(Unary::Neg, _) => Level::Sign,
        Kind::Binary(Binary::Add | Binary::Sub, ..) => Level::Sum,
        Kind::Binary(Binary::Mul | Binary::Div, ..) => Level::Product,
        Kind::Binary(Binary::Pow, ..) => Level::Power,
        _ => Level::Atom,
    }
}

/// An operand, in brackets if it binds less tightly than its place needs.
struct At<'a>(Level, &'a Expr);

impl Display for At<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        if level(self.1) < self.0 {
            write!(f, "({})", self.1)
        } else {
            self.1.fmt(f)
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        use Level::{Atom, Power, Product, Sign};
        match self.kind() {
            Kind::Number(value) => match decimal(value) {
                Some(digits) if value.is_negative() => write!(f, "-{digits}"),
                Some(digits) => f.write_str(&digits),
                None => write!(f, "{value}"),
            },
            Kind::Var(name) => f.write_str(name),
            Kind::Pi => f.write_str("pi"),
            Kind::E => f.write_str("e"),
            Kind::Infinity { is_above } => f.write_str(if *is_above { "inf" } else { "-inf" }),
            Kind::Unary(Unary::Neg, a) => write!(f, "-{}", At(Power, a)),
            Kind::Unary(function, a) => write!(f, "{}({a})", function.name()),
            Kind::Binary(operator, a, b) => match operator {
                Binary::Add => write!(f, "{a} + {}", At(Product, b)),
                Binary::Sub => write!(f, "{a} - {}", At(Product, b)),
                Binary::Mul => write!(f, "{}*{}", At(Product, a), At(Sign, b)),
                Binary::Div => write!(f, "{}/{}", At(Product, a), At(Sign, b)),
                Binary::Pow => write!(f, "{}^{}", At(Atom, a), At(Atom, b)),
                Binary::Min => write!(f, "min({a}, {b})"),
                Binary::Max => write!(f, "max({a}, {b})"),
                Binary::Atan2 => write!(f, "atan2({a}, {b})"),
            },
            Kind::If(condition, a, b) => write!(f, "if {condition} then {a} else {b} endif"),
            Kind::Call(def, arguments) => {
                // The `var`s that a `def` takes by itself are passed by nodes without a span.
                let implied = |(argument, parameter): &(&Expr, &String)| {
                    argument.span().is_empty()
                        && matches!(argument.kind(), Kind::Var(name) if name == *parameter)
                };
                let hidden = arguments
                    .iter()
                    .zip(&def.parameters)
                    .rev()
                    .take_while(implied)
                    .count();
                let written = &arguments[..arguments.len() - hidden];
                f.write_str(&def.name)?;
                for (place, argument) in written.iter().enumerate() {
                    write!(f, "{}{argument}", if place == 0 { "(" } else { ", " })?;
                }
                f.write_str(if written.is_empty() { "" } else { ")" })
            }
            Kind::Machine(machine, operands) => {
                write!(
                    f,
                    "{}({})",
                    machine.name(),
                    Vec::from_iter(operands.iter().map(Expr::to_string)).join(", ")
                )
            }
            Kind::Bind {
                binder: Binder::Factorial,
                to,
                ..
            } => write!(f, "factorial({to})"),
            Kind::Bind {
                binder: Binder::Derivative,
                body,
                variable,
                from,
                ..
            } => match from.kind() {
                Kind::Var(name) if name == variable => write!(f, "deriv({body}, {variable})"),
                _ => write!(f, "(deriv({body}, {variable}) at {variable} = {from})"),
            },
            Kind::Bind {
                binder: binder @ (Binder::Sum | Binder::Product),
                body,
                variable,
                from,
                to,
            } => {
                let name = if *binder == Binder::Sum {
                    "sum"
                } else {
                    "product"
                };
                write!(f, "{name}({body}, {variable}, {from}, {to})")
            }
            Kind::Bind {
                binder: Binder::Iterate,
                body,
                variable,
                from,
                to,
            } => write!(f, "iterate({body}, {variable}, {from}, {to})"),
            Kind::Bind {
                binder: Binder::Integral,
                body,
                variable,
                from,
                to,
            } => write!(f, "integral({body}, {variable}, {from}, {to})"),
            Kind::Bind {
                binder: Binder::Quantifier(quantifier, _),
                body,
                variable,
                ..
            } => {
                let word = match quantifier {
                    Quantifier::Forall => "forall",
                    Quantifier::Exists => "exists",
                };
                write!(f, "({word} {variable}: {})", Claim::of(body.clone()))
            }
        }
    }
}
