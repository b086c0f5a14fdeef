//! That a claim with quantifiers is defined, as a claim without them.
//!
//! A body must be defined at every value, so each quantified variable is one more free variable.
//! It keeps its name, under which PVS has it in the TCCs.

use crate::stage::syntax::{Claim, Expr, Sort};
use indexmap::IndexSet;

#[derive(Default)]
pub struct Definedness {
    pub variables: IndexSet<String>,
    /// Whether a hypothesis with a quantifier was left out, so that a point may fail unjustly.
    pub is_strict: bool,
}

impl Definedness {
    /// `None` if its form shows it.
    pub fn of(&mut self, claim: &Claim) -> Option<Claim> {
        if claim.is_total() {
            return None;
        }
        if let Some(found) = claim.quantified() {
            let whole = (found.sort == Sort::Integer).then(|| Claim::whole(&found.variable));
            self.variables.insert(found.variable);
            return Some(self.of(&found.body)?.given(Vec::from_iter(whole)));
        }
        match claim {
            _ if claim.quantifiers() == 0 => Some(Claim::Defined(Expr::truth(claim.clone(), 0..0))),
            Claim::And(parts) => self.chain(&parts[0], true, &rest(parts, Claim::And)),
            Claim::Or(parts) => self.chain(&parts[0], false, &rest(parts, Claim::Or)),
            Claim::Implies(a, b) => self.chain(a, true, b),
            Claim::Not(_) | Claim::Iff(..) => Claim::all(
                claim
                    .parts()
                    .into_iter()
                    .filter_map(|part| self.of(part))
                    .collect(),
            ),
            // A predicate with a quantifier is left as a call only if it is total.
            Claim::Holds(_) | Claim::Compare(..) | Claim::Within(..) | Claim::Defined(_) => {
                let arguments = claim.expressions().into_iter().flat_map(Expr::children);
                Claim::all(arguments.cloned().map(Claim::Defined).collect())
            }
        }
    }

    /// `second` is reached where `first` has the truth.
    fn chain(&mut self, first: &Claim, truth: bool, second: &Claim) -> Option<Claim> {
        let (own, later) = (self.of(first), self.of(second));
        let later = later.map(|claim| claim.given(self.known(first, truth)));
        Claim::all(own.into_iter().chain(later).collect())
    }

    /// What follows without a quantifier, where the claim has the truth.
    fn known(&mut self, claim: &Claim, truth: bool) -> Vec<Claim> {
        match (claim, truth) {
            (_, true) if claim.quantifiers() == 0 => vec![claim.clone()],
            (_, false) if claim.quantifiers() == 0 => vec![Claim::Not(claim.clone().into())],
            (Claim::Not(a), _) => self.known(a, !truth),
            (Claim::And(parts), true) | (Claim::Or(parts), false) => parts
                .iter()
                .flat_map(|part| self.known(part, truth))
                .collect(),
            (Claim::Implies(a, b), false) => [self.known(a, true), self.known(b, false)].concat(),
            _ => {
                self.is_strict = true;
                Vec::new()
            }
        }
    }
}

fn rest(parts: &[Claim], join: fn(Vec<Claim>) -> Claim) -> Claim {
    match &parts[1..] {
        [only] => only.clone(),
        others => join(others.to_vec()),
    }
}
