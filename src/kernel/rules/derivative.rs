//! The derivative of a term by one variable, as a term that is defined only where that exists.

use super::syntax::{Op, Term, int, num};
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;

/// A term without a value.
fn nothing() -> Term {
    int(0) / int(0)
}

fn is(term: &Term, n: i64) -> bool {
    term.number() == Some(&Ratio::from(n))
}

fn added(da: &Term, db: &Term) -> Term {
    match (is(da, 0), is(db, 0)) {
        (true, _) => db.clone(),
        (_, true) => da.clone(),
        _ => da + db,
    }
}

fn subtracted(da: &Term, db: &Term) -> Term {
    match (is(da, 0), is(db, 0)) {
        (_, true) => da.clone(),
        (true, _) => -db,
        _ => da - db,
    }
}

fn chained(a: &Term, da: &Term) -> Term {
    if is(da, 1) { a.clone() } else { a * da }
}

fn scaled(a: &Term, da: &Term) -> Term {
    if is(da, 0) { int(0) } else { chained(a, da) }
}

fn call_slope(function: Unary, a: &Term) -> Term {
    let inverse = |term: Term| int(1) / term;
    let root = |term: Term| term.call(Unary::Sqrt);
    match function {
        Unary::Neg => int(-1),
        Unary::Abs => a / a.call(Unary::Abs),
        Unary::Floor | Unary::Ceil => int(0) / (a - a.call(Unary::Floor)),
        Unary::Sign => int(0) / a,
        Unary::Sqrt => inverse(int(2) * a.call(Unary::Sqrt)),
        Unary::Exp => a.call(Unary::Exp),
        Unary::Ln => inverse(a.clone()),
        Unary::Sinh => a.call(Unary::Cosh),
        Unary::Cosh => a.call(Unary::Sinh),
        Unary::Tanh => inverse(a.call(Unary::Cosh).power(2)),
        Unary::Sin => a.call(Unary::Cos),
        Unary::Cos => -a.call(Unary::Sin),
        Unary::Tan => inverse(a.call(Unary::Cos).power(2)),
        Unary::Asin => inverse(root(int(1) - a.power(2))),
        Unary::Acos => int(-1) / root(int(1) - a.power(2)),
        Unary::Atan => inverse(int(1) + a.power(2)),
        Unary::Log2 => inverse(a * int(2).call(Unary::Ln)),
        Unary::Log10 => inverse(a * int(10).call(Unary::Ln)),
        Unary::Cbrt => inverse(int(3) * a.call(Unary::Cbrt).power(2)),
        Unary::Asinh => inverse(root(int(1) + a.power(2))),
        Unary::Acosh => inverse(root(a.power(2) - int(1))),
        Unary::Atanh => inverse(int(1) - a.power(2)),
    }
}

/// The slope of the difference of two terms, with the sign of that difference.
fn turn(a: &Term, b: &Term, da: &Term, db: &Term) -> Term {
    let gap = a - b;
    &gap / gap.call(Unary::Abs) * subtracted(da, db)
}

fn binary_slope(operator: Binary, [a, b]: [&Term; 2], [da, db]: [&Term; 2]) -> Option<Term> {
    Some(match operator {
        Binary::Add => added(da, db),
        Binary::Sub => subtracted(da, db),
        Binary::Mul => added(&scaled(b, da), &scaled(a, db)),
        Binary::Div if is(db, 0) => da / b,
        Binary::Div => subtracted(&scaled(b, da), &scaled(a, db)) / b.power(2),
        Binary::Min => (added(da, db) - turn(a, b, da, db)) / int(2),
        Binary::Max => (added(da, db) + turn(a, b, da, db)) / int(2),
        Binary::Pow => {
            let relative = added(&chained(&(b / a), da), &scaled(&a.call(Unary::Ln), db));
            a.join(Op::Binary(Binary::Pow), b) * relative
        }
        Binary::Atan2 => return None,
    })
}

impl Term {
    /// Whether it is without the variable, and without integrals.
    pub fn is_apart(&self, variable: usize) -> bool {
        !self
            .subterms(|_| false)
            .iter()
            .any(|part| part.runs_with(variable))
    }

    fn runs_with(&self, variable: usize) -> bool {
        matches!(self.op(), Op::Integral(_)) || matches!(self.op(), Op::Var(i) if *i == variable)
    }

    /// As `rl_slope`. `None` where that has a term without a value, for want of a rule.
    pub fn slope(&self, variable: usize) -> Option<Term> {
        // A part that is apart from the variable has no entry.
        let mut slopes: HashMap<Term, Option<Term>> = HashMap::new();
        for part in self.subterms(|_| false) {
            if part.runs_with(variable) || part.args().iter().any(|a| slopes.contains_key(a)) {
                let slope = node_slope(&part, &slopes);
                slopes.insert(part, slope);
            }
        }
        slopes.remove(self).unwrap_or(Some(int(0)))
    }

    /// As `rl_deriv`: the derivative by variable 0 at a point. The other variables move down.
    pub fn derivative_at(&self, point: &Term) -> Option<Term> {
        let slope = self.slope(0)?.needing(self);
        let moved = |part: Term| match part.op() {
            Op::Var(0) => Some((part.clone(), point.clone())),
            Op::Var(i) => Some((part.clone(), Term::var(i - 1))),
            Op::Integral(_) => Some((part.clone(), nothing())),
            _ => None,
        };
        let pairs = Vec::from_iter(slope.subterms(|_| false).into_iter().filter_map(moved));
        Some(slope.replaced(&pairs).needing(point))
    }

    /// With the same value, but defined only where the other is.
    fn needing(self, other: &Term) -> Term {
        let is_total = |part: &Term| match (part.op(), part.args()) {
            (Op::Unary(function), _) => function.is_total(),
            (Op::Power(n), _) => *n >= 0,
            (Op::Binary(Binary::Div), [_, b]) => b.number().is_some_and(|c| !c.is_zero()),
            (
                Op::Binary(Binary::Pow | Binary::Atan2) | Op::Integral(_) | Op::If | Op::Within,
                _,
            ) => false,
            _ => true,
        };
        match other.subterms(|_| false).iter().all(is_total) {
            true => self,
            false => self + num(Ratio::ZERO) * other,
        }
    }
}

fn node_slope(term: &Term, slopes: &HashMap<Term, Option<Term>>) -> Option<Term> {
    let of = |a: &Term| slopes.get(a).cloned().unwrap_or(Some(int(0)));
    Some(match (term.op(), term.args()) {
        (Op::Var(_), _) => int(1),
        (Op::Unary(function), [a]) => chained(&call_slope(*function, a), &of(a)?),
        (Op::Opaque, [a]) => chained(&int(1), &of(a)?),
        (Op::Power(n @ (0 | 1)), [a]) => chained(&int(*n), &of(a)?),
        (Op::Power(2), [a]) => chained(&(int(2) * a), &of(a)?),
        (Op::Power(n), [a]) => chained(&(int(*n) * a.power(n.checked_sub(1)?)), &of(a)?),
        (Op::Binary(operator), [a, b]) => binary_slope(*operator, [a, b], [&of(a)?, &of(b)?])?,
        (Op::Compare(_), [a, b]) => int(0) * turn(a, b, &of(a)?, &of(b)?),
        (Op::If, [test, a, b])
            if !slopes.contains_key(test) || matches!(test.op(), Op::Compare(_)) =>
        {
            added(
                &Term::new(Op::If, vec![test.clone(), of(a)?, of(b)?]),
                &of(test)?,
            )
        }
        _ => return None,
    })
}
