//! Evidence that constants are defined. A `def` without parameters has none to carry its side
//! conditions in PVS, so its declaration needs a check of its own.

use super::decide::{decide, decide_on_box};
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{BoxEvidence, Evidence, Outcome};
use crate::stage::syntax::{Arithmetic, Claim, Def, Expr, Item, Kind, Program, Statement, Task};
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// The evidence for each constant of a program that the search shows to be defined.
#[derive(Clone, Debug, Default)]
pub struct Constants {
    /// By the address of the body, which the entry keeps alive.
    found: HashMap<usize, (Expr, Evidence)>,
}

impl Constants {
    /// Evidence that the body of a definition without parameters is defined.
    pub fn evidence(&self, def: &Def) -> Option<&Evidence> {
        self.found.get(&def.body.address()).map(|entry| &entry.1)
    }
}

/// Searches for the evidence of every constant that the program declares or uses, or has as a subject.
pub fn constants(program: &Program, options: &Options) -> Constants {
    let search = |body: Expr| {
        let evidence = defined(&body, options)?;
        Some((body.address(), (body, evidence)))
    };
    Constants {
        found: bodies(program).into_par_iter().filter_map(search).collect(),
    }
}

/// Evidence that an expression without variables is defined.
fn defined(e: &Expr, options: &Options) -> Option<Evidence> {
    evidence(decide(&definedness(e), options))
}

/// As [`defined`], by the checker of boxes alone.
pub fn defined_on_box(e: &Expr, options: &Options) -> Option<BoxEvidence> {
    evidence(decide_on_box(&definedness(e), options))?
        .on_box()
        .cloned()
}

/// The statement that an expression without variables is defined.
pub fn definedness(e: &Expr) -> Statement {
    Statement {
        span: e.span(),
        ..Statement::unnamed(Vec::new(), Task::Prove(Claim::Defined(e.clone())))
    }
}

fn evidence(outcome: Outcome) -> Option<Evidence> {
    match outcome {
        Outcome::Computed { evidence, .. } => Some(evidence),
        Outcome::Refuted { .. } | Outcome::Undefined { .. } | Outcome::Undecided(_) => None,
    }
}

/// The bodies of the constants that the statements reach, but for plain numbers.
fn bodies(program: &Program) -> Vec<Expr> {
    let (mut pending, mut defs): (Vec<&Expr>, Vec<&Def>) = (Vec::new(), Vec::new());
    for item in &program.items {
        let statement = match item {
            Item::Statement(statement) => statement,
            Item::Def(def) => {
                defs.push(def);
                continue;
            }
        };
        pending.extend(statement.arguments());
        pending.extend(
            statement
                .variables
                .iter()
                .flat_map(|variable| variable.domain.ends()),
        );
        let (subject, claim) = statement.task.parts();
        defs.extend(subject.map(Arc::as_ref));
        pending.extend(claim.into_iter().flat_map(Claim::expressions));
    }
    pending.extend(defs.iter().map(|def| &def.body));
    let mut seen = HashSet::new();
    while let Some(e) = pending.pop() {
        if !seen.insert(e.address()) {
            continue;
        }
        if let Kind::Call(def, _) = e.kind() {
            defs.push(def);
            pending.push(&def.body);
        }
        pending.extend(e.children());
    }
    seen.clear();
    defs.into_iter()
        .filter(|def| def.parameters.is_empty() && def.body.rational().is_none() && !def.is_claim)
        .filter(|def| def.body.arithmetic() == Arithmetic::Real)
        .filter(|def| !def.body.has_calculus() || def.body.first_derivative().is_some())
        .filter(|def| seen.insert(def.body.address()))
        .map(|def| def.body.clone())
        .collect()
}
