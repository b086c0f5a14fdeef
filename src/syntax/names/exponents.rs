//! Which parameters of a `def` end up in an exponent, or in another place for a whole number.
//!
//! In `def p(u, n) = u^n` the power is real, so `u` must not be negative, but `p(x, 2)` is `x^2`,
//! which is defined everywhere. Such a call is expanded where it stands, so that every call that
//! remains in a program has the same domain as its expansion.

use crate::stage::syntax::ast::{Binary, Binder, Def, Expr, Kind};
use std::collections::{HashMap, HashSet};

/// For each definition by name, a flag for each parameter.
#[derive(Default)]
pub struct Exponents(HashMap<String, Vec<bool>>);

impl Exponents {
    pub fn absorb(&mut self, other: &Self) {
        let used = other.0.iter().filter(|(_, flags)| flags.contains(&true));
        self.0
            .extend(used.map(|(name, flags)| (name.clone(), flags.clone())));
    }

    pub fn record(&mut self, def: &Def) {
        let (mut names, mut seen): (HashSet<&String>, HashSet<usize>) = Default::default();
        let mut pending: Vec<&Expr> = vec![&def.body];
        while let Some(expr) = pending.pop() {
            if !seen.insert(expr.address()) {
                continue;
            }
            if let Kind::Binary(Binary::Pow, _, exponent) = expr.kind() {
                names.extend(exponent.free_variables());
            }
            if let Kind::Bind {
                binder: Binder::Sum | Binder::Product | Binder::Factorial,
                from,
                to,
                ..
            } = expr.kind()
            {
                names.extend(from.free_variables().iter().chain(to.free_variables()));
            }
            names.extend(
                self.arguments(expr)
                    .into_iter()
                    .flat_map(Expr::free_variables),
            );
            pending.extend(expr.children());
        }
        let flags = def
            .parameters
            .iter()
            .map(|name| names.contains(name))
            .collect();
        self.0.insert(def.name.clone(), flags);
    }

    /// The arguments of a call that end up in an exponent. Other expressions have none.
    pub fn arguments<'e>(&self, expr: &'e Expr) -> Vec<&'e Expr> {
        let Kind::Call(def, arguments) = expr.kind() else {
            return Vec::new();
        };
        let flagged = arguments
            .iter()
            .zip(self.0.get(&def.name).into_iter().flatten());
        flagged
            .filter(|(_, flag)| **flag)
            .map(|(argument, _)| argument)
            .collect()
    }
}
