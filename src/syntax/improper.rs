//! Finding and replacing the integrals of an expression.

use super::ast::{Expr, Kind};
use std::collections::{HashMap, HashSet};

impl Expr {
    /// For `inf` and `-inf`, whether it is the upper one.
    pub fn infinity(&self) -> Option<bool> {
        match self.kind() {
            Kind::Infinity { is_above } => Some(*is_above),
            _ => None,
        }
    }

    /// Whether it is an integral with an infinite end.
    pub fn has_infinite_end(&self) -> bool {
        matches!(self.kind(), Kind::Integral { from, to, .. } if from.infinity().or(to.infinity()).is_some())
    }

    /// Its integrals, also those inside others and in the bodies of calls.
    pub fn integrals(&self) -> Vec<&Expr> {
        let (mut seen, mut found, mut pending) = (HashSet::new(), Vec::new(), vec![self]);
        while let Some(e) = pending.pop() {
            if e.is_total() || !seen.insert(e.address()) {
                continue;
            }
            match e.kind() {
                Kind::Integral { .. } => found.push(e),
                Kind::Call(def, _) => pending.push(&def.body),
                _ => {}
            }
            pending.extend(e.children().into_iter().rev());
        }
        found
    }

    /// The expression without calls, and with what `change` gives in place of an integral. It is
    /// asked about the outer ones first, and must give nothing that a binder would capture.
    #[must_use]
    pub fn with_integrals(&self, change: &impl Fn(&Expr) -> Option<Expr>) -> Expr {
        replaced(&self.inline(), change, &mut HashMap::new())
    }
}

fn replaced(
    e: &Expr,
    change: &impl Fn(&Expr) -> Option<Expr>,
    done: &mut HashMap<usize, Expr>,
) -> Expr {
    if e.is_total() {
        return e.clone();
    }
    if let Some(known) = done.get(&e.address()) {
        return known.clone();
    }
    let mut part = |part: &Expr| replaced(part, change, done);
    let node = |kind| Expr::new(kind, e.span());
    let new = match e.kind() {
        Kind::Number(_)
        | Kind::Var(_)
        | Kind::Pi
        | Kind::E
        | Kind::Infinity { .. }
        | Kind::Call(..) => e.clone(),
        Kind::Unary(function, a) => node(Kind::Unary(*function, part(a))),
        Kind::Binary(operator, a, b) => node(Kind::Binary(*operator, part(a), part(b))),
        Kind::If(condition, a, b) => node(Kind::If(condition.map(&mut part), part(a), part(b))),
        Kind::Integral {
            body,
            variable,
            from,
            to,
        } => change(e).unwrap_or_else(|| {
            node(Kind::Integral {
                body: part(body),
                variable: variable.clone(),
                from: part(from),
                to: part(to),
            })
        }),
    };
    done.insert(e.address(), new.clone());
    new
}
