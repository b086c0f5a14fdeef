//! The lemmas that PVS proves by evaluating one call of a checker.

use super::certificate::{READER, compact, setting};
use super::rules;
use super::term::Terms;
use crate::stage::emit::plain::Printer;
use crate::stage::kernel::rules::Derivation;
use crate::stage::kernel::{Cover, Setting};
use crate::stage::search::{BoxEvidence, Crossing, Witnessed};
use crate::stage::syntax::function::Tier;
use crate::stage::syntax::{Atom, Claim, ClosedVariable};
use serde::Serialize;

/// The PVS function `check_NAME`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Checker {
    Algebraic,
    Exponential,
    Elementary,
    Rules,
    Exists,
    Improper,
    /// No function, but the theory that reads a certificate from digits.
    Digits,
    Cases,
    Crossing,
    /// No function, but the theory that integers and quantifiers need.
    Logic,
    Control,
    Floats,
    /// No function, but the theory of sums and products.
    Sums,
    Calculus,
    #[serde(rename = "calculus_exists")]
    CalculusExists,
    System,
    Integral,
}

impl From<Tier> for Checker {
    fn from(tier: Tier) -> Self {
        match tier {
            Tier::Algebraic => Self::Algebraic,
            Tier::Exponential => Self::Exponential,
            Tier::Elementary => Self::Elementary,
        }
    }
}

#[derive(Serialize)]
pub struct Check {
    pub name: String,
    pub checker: Checker,
    pub arguments: Vec<String>,
}

impl Check {
    /// The checkers whose theories it needs.
    pub fn imports(&self) -> Vec<Checker> {
        let reads_digits = self.arguments.iter().any(|a| a.contains(READER));
        match self.checker {
            Checker::Exists => vec![Checker::Rules],
            Checker::Calculus | Checker::CalculusExists => {
                vec![Checker::Rules, Checker::Sums, Checker::Calculus]
            }
            Checker::System => vec![Checker::Rules, Checker::Sums, Checker::System],
            Checker::Crossing => vec![Checker::Rules, Checker::Logic],
            Checker::Improper | Checker::Integral | Checker::Control => {
                vec![Checker::Rules, self.checker]
            }
            checker if reads_digits => vec![checker, Checker::Digits],
            checker => vec![checker],
        }
    }

    /// That one of the inequalities of a disjunction holds at each point of the box.
    pub fn by_cases(
        printer: &mut Printer,
        name: String,
        variables: &[ClosedVariable],
        claim: &Claim,
        (ends, cover): (&Setting, &Cover),
    ) -> Self {
        let names: Vec<String> = variables.iter().map(|v| v.name.clone()).collect();
        let mut terms = Terms::new(printer, &names);
        Self {
            name,
            checker: Checker::Cases,
            arguments: vec![
                terms.domain(variables),
                terms.choice(claim),
                setting(ends),
                rules::digits(&cover.digits()),
            ],
        }
    }

    /// That the atoms hold on the box.
    pub fn on_box(
        printer: &mut Printer,
        name: String,
        variables: &[ClosedVariable],
        atoms: &[Atom],
        evidence: &BoxEvidence,
    ) -> Self {
        let names: Vec<String> = variables.iter().map(|v| v.name.clone()).collect();
        let mut terms = Terms::new(printer, &names);
        let (domain, claim) = (terms.domain(variables), terms.claim(atoms));
        Self {
            name,
            checker: terms.tier.into(),
            arguments: vec![domain, claim, compact(evidence)],
        }
    }

    /// That a claim is defined and true at every point.
    pub fn everywhere(
        printer: &mut Printer,
        name: String,
        variables: &[String],
        claim: &Claim,
        derivation: &Derivation,
    ) -> Self {
        Self::by_rules(name, rules::claim(printer, variables, claim), derivation).about(claim)
    }

    pub fn by_rules(name: String, term: String, derivation: &Derivation) -> Self {
        Self {
            name,
            checker: Checker::Rules,
            arguments: vec![term, rules::digits(derivation.digits())],
        }
    }

    /// That a term has a zero between two ends.
    pub fn crossing(printer: &mut Printer, name: String, crossing: &Crossing) -> Self {
        let Crossing {
            variable,
            variables,
            hypothesis,
            term,
            lo,
            hi,
            derivation,
        } = crossing;
        let names = [std::slice::from_ref(variable), variables].concat();
        let mut arguments = vec![rules::claim(printer, &names, hypothesis)];
        arguments.extend([lo, hi, term].map(|e| rules::expr(printer, &names, e)));
        arguments.extend([
            Terms::new(printer, &names).expr(term),
            rules::digits(derivation.digits()),
        ]);
        Self {
            name,
            checker: Checker::Crossing,
            arguments,
        }
    }

    /// That a claim is defined at every point.
    pub fn defined(
        printer: &mut Printer,
        name: String,
        variables: &[String],
        claim: &Claim,
        derivation: &Derivation,
    ) -> Self {
        let term = rules::claim(printer, variables, claim);
        Self::by_rules(name, format!("rl_unary(rl_any, {term})"), derivation).about(claim)
    }

    /// That a claim is defined and true at some point.
    pub fn somewhere(
        printer: &mut Printer,
        name: String,
        variables: &[String],
        claim: &Claim,
        Witnessed {
            derivation,
            is_fixed_point,
            ..
        }: &Witnessed,
    ) -> Self {
        if *is_fixed_point {
            let term = rules::claim(printer, variables, claim);
            return Self {
                checker: Checker::System,
                ..Self::by_rules(name, term, derivation)
            };
        }
        Self {
            name,
            checker: Checker::Exists,
            arguments: vec![
                rules::claim(printer, variables, claim),
                variables.len().to_string(),
                rules::digits(derivation.digits()),
            ],
        }
        .about(claim)
    }

    /// A claim with calculus has terms for PVS to compute first.
    fn about(self, claim: &Claim) -> Self {
        let checker = match (
            claim.expressions().iter().any(|e| e.has_calculus()),
            self.checker,
        ) {
            (true, Checker::Exists) => Checker::CalculusExists,
            (true, _) => Checker::Calculus,
            (false, checker) => checker,
        };
        Self { checker, ..self }
    }
}
