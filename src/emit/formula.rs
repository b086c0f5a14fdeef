//! A statement as the formula of a lemma.

use super::plain::{Printer, binder, spelled_out};
use super::text::{Level, Text};
use crate::stage::syntax::{Claim, Expr, Quantifier, Sort, Statement};
use std::sync::Arc;

/// A claim about the points of a statement's domain.
pub struct Formula<'a> {
    quantifier: Quantifier,
    pub variables: Vec<String>,
    sorts: Vec<Sort>,
    domain: Option<Claim>,
    claim: &'a Claim,
}

impl<'a> Formula<'a> {
    pub fn new(quantifier: Quantifier, statement: &Statement, claim: &'a Claim) -> Self {
        Self {
            quantifier,
            variables: statement.variables.iter().map(|v| v.name.clone()).collect(),
            sorts: statement.variables.iter().map(|v| v.sort).collect(),
            domain: statement.domain_claim(),
            claim,
        }
    }

    /// The claim with its domain, as the rules read it.
    pub fn whole(&self) -> Claim {
        let (claim, Some(domain)) = (self.claim.clone(), self.domain.clone()) else {
            return self.claim.clone();
        };
        match self.quantifier {
            Quantifier::Forall => Claim::Implies(Arc::new(domain), Arc::new(claim)),
            Quantifier::Exists => Claim::And(vec![domain, claim]),
        }
    }

    pub fn expressions(&self) -> Vec<&Expr> {
        let claims = self.domain.iter().chain([self.claim]);
        claims.flat_map(Claim::expressions).collect()
    }

    /// The domain and the claim, under the binder of the variables.
    pub fn sides(&self, printer: &mut Printer) -> (Option<String>, Text) {
        let claim = printer.claim(&flat(self.claim));
        let domain = (self.domain.as_ref()).map(|domain| printer.claim(&flat(domain)).text);
        (domain, claim)
    }

    /// The PVS names of the variables, and the text.
    pub fn print(&self, printer: &mut Printer) -> (Vec<String>, String) {
        let (connective, level) = match self.quantifier {
            Quantifier::Forall => ("IMPLIES", Level::Or),
            Quantifier::Exists => ("AND", Level::And),
        };
        let (names, body) = printer.under(&self.variables, |printer| match self.sides(printer) {
            (None, claim) => claim.text,
            (Some(domain), claim) => format!("{domain} {connective} {}", claim.at(level)),
        });
        let text = match &names[..] {
            [] => body,
            _ => format!("{}: {body}", binder(self.quantifier, &names, &self.sorts)),
        };
        (names, text)
    }
}

/// A conjunction without brackets around its open intervals. The proof matches the outer
/// connectives by their truth, so they need not nest as the rules' do.
pub fn flat(claim: &Claim) -> Claim {
    let Claim::And(parts) = claim else {
        return claim.clone();
    };
    let conjuncts = |part| match spelled_out(part) {
        Claim::And(inner) => inner,
        single => vec![single],
    };
    Claim::And(parts.iter().flat_map(conjuncts).collect())
}
