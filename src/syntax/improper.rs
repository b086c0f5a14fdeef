//! Finding and replacing the integrals of an expression.

use super::ast::{Expr, Kind};
use crate::stage::syntax::ast::Binder;
use std::collections::{HashMap, HashSet};
use std::convert::Infallible;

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
        matches!(self.kind(), Kind::Bind { binder: Binder::Integral, from, to, .. } if from.infinity().or(to.infinity()).is_some())
    }

    /// Its integrals, also those inside others and in the bodies of calls.
    pub fn integrals(&self) -> Vec<&Expr> {
        let (mut seen, mut found, mut pending) = (HashSet::new(), Vec::new(), vec![self]);
        while let Some(e) = pending.pop() {
            if e.is_total() || !seen.insert(e.address()) {
                continue;
            }
            match e.kind() {
                Kind::Bind {
                    binder: Binder::Integral,
                    ..
                } => found.push(e),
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
    let is_integral = matches!(
        e.kind(),
        Kind::Bind {
            binder: Binder::Integral,
            ..
        }
    );
    let new = is_integral.then(|| change(e)).flatten().unwrap_or_else(|| {
        let mut part = |part: &Expr| Ok::<_, Infallible>(replaced(part, change, done));
        let Ok(kind) = e.kind().try_map(&mut part);
        Expr::new(kind, e.span())
    });
    done.insert(e.address(), new.clone());
    new
}
