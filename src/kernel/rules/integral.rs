//! An integral, which the rules hand to the checker without looking inside.

use super::stream::Stream;
use crate::stage::kernel::expr::Unreadable;
use crate::stage::kernel::reals::from_rat;
use crate::stage::syntax::function::Term as Written;
use crate::stage::syntax::{Binary, Binder, Expr, Kind, Unary};
use std::sync::Arc;

/// An integral without calls, over the variables of its statement.
#[derive(Debug)]
pub(crate) struct Integral {
    pub expr: Expr,
    pub names: Arc<[String]>,
    /// The integral as a `ck_expr`, in the digits of a derivation.
    pub digits: String,
    pub depth: u32,
}

impl Integral {
    pub(super) fn new(expr: &Expr, names: &Arc<[String]>) -> Result<Self, Unreadable> {
        let mut stream = Stream::default();
        write(expr, &mut names.iter().map(|n| &**n).collect(), &mut stream)?;
        Ok(Self {
            expr: expr.clone(),
            names: names.clone(),
            digits: stream.0,
            depth: depth(expr),
        })
    }

    /// The numbers of the variables that it uses.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        (0..self.names.len()).filter(|&i| self.expr.free_variables().contains(&self.names[i]))
    }
}

impl Unreadable {
    pub(crate) fn jump_in_integral() -> Self {
        Self::new("an integral may not hold `if`, `floor`, `ceil`, `sign` or `atan2`")
    }

    pub(crate) fn infinite_end() -> Self {
        Self::new("an integral with an infinite end cannot stand here")
    }

    pub(crate) fn quantifier() -> Self {
        Self::new("a quantifier cannot stand here")
    }
}

fn depth(e: &Expr) -> u32 {
    match e.rational() {
        Some(_) => 1,
        None => 1 + e.children().into_iter().map(depth).max().unwrap_or(0),
    }
}

/// In prefix form, with each constructor's position in `ck_expr`.
fn write<'a>(e: &'a Expr, scope: &mut Vec<&'a str>, out: &mut Stream) -> Result<(), Unreadable> {
    let jump = Unreadable::jump_in_integral;
    if let Some(c) = e.rational() {
        out.natural(0);
        out.rational(&from_rat(c));
        return Ok(());
    }
    match e.kind() {
        Kind::Var(name) => out.naturals(&[1, scope.iter().take_while(|n| *n != name).count()]),
        Kind::Pi | Kind::E => {
            out.natural(12);
            out.constructor(if matches!(e.kind(), Kind::Pi) {
                "f_pi"
            } else {
                "f_e"
            });
            out.naturals(&[0, 0, 1]);
        }
        Kind::Unary(function, _) => match function.row().term {
            Written::Operator(_) => out.natural(if *function == Unary::Neg { 2 } else { 3 }),
            Written::Call(name, _) => {
                out.natural(12);
                out.constructor(name);
            }
            Written::Absent => return Err(jump()),
        },
        Kind::Binary(operator, a, b) => match (operator, b.integer()) {
            (Binary::Add, _) => out.natural(4),
            (Binary::Sub, _) => out.natural(5),
            (Binary::Mul, _) => out.natural(6),
            (Binary::Div, _) => out.natural(7),
            (Binary::Min, _) => out.natural(8),
            (Binary::Max, _) => out.natural(9),
            (Binary::Pow, Some(n)) => {
                out.natural(10);
                out.integer(n);
                return write(a, scope, out);
            }
            (Binary::Pow, None) => out.natural(11),
            (Binary::Atan2, _) => return Err(jump()),
        },
        Kind::Bind {
            binder: Binder::Quantifier(..),
            ..
        } => return Err(Unreadable::quantifier()),
        Kind::Bind {
            binder: Binder::Integral,
            body,
            variable,
            from,
            to,
        } => {
            out.naturals(&[13, usize::from(!body.is_total())]);
            scope.insert(0, variable);
            write(body, scope, out)?;
            scope.remove(0);
            return [from, to].iter().try_for_each(|end| write(end, scope, out));
        }
        Kind::Machine(..)
        | Kind::Bind {
            binder:
                Binder::Iterate | Binder::Derivative | Binder::Sum | Binder::Product | Binder::Factorial,
            ..
        } => return Err(Unreadable::machine()),
        Kind::Infinity { .. } => return Err(Unreadable::infinite_end()),
        Kind::If(..) => return Err(jump()),
        Kind::Number(_) | Kind::Call(..) => return Err(Unreadable::new("a call was not inlined")),
    }
    (e.children().into_iter()).try_for_each(|child| write(child, scope, out))
}
