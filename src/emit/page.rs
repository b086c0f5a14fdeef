//! What the templates are filled with.

use super::checks::check::{Check, Checker};
use super::flow::Script;
use super::imports::{Importing, Lemma};
use super::logic::Way;
use super::record::Record;
use serde::Serialize;
use std::collections::BTreeSet;

/// What the proofs of a declaration need.
#[derive(Default, Serialize)]
pub struct Proofs {
    /// The checks that stand before it.
    pub checks: Vec<Check>,
    /// The position among them of the one that gives its TCCs. Without one, types give them.
    pub tccs_from: Option<usize>,
    /// Its variables, in the order in which the checks number them.
    pub at: Vec<String>,
    /// For a lemma about solutions.
    pub script: Option<Script>,
    /// The definitions that it uses.
    pub expand: Vec<String>,
    /// For a lemma with integers, quantifiers or facts: the way to it from each of its first checks.
    pub ways: Vec<Way>,
    /// For a lemma about floats: each lemma that it cites, with the nodes that are its arguments.
    pub cited: Vec<(String, Vec<usize>)>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub enum Declaration {
    Definition {
        name: String,
        parameters: Vec<String>,
        conditions: Vec<String>,
        is_claim: bool,
        body: String,
        #[serde(flatten)]
        proofs: Proofs,
    },
    /// It follows from the first of its checks.
    Lemma {
        name: String,
        formula: String,
        #[serde(flatten)]
        proofs: Proofs,
    },
    Omitted {
        name: String,
        status: &'static str,
    },
}

impl Declaration {
    pub fn lemma(&self) -> Option<Lemma> {
        let Self::Lemma { name, proofs, .. } = self else {
            return None;
        };
        Some(Lemma {
            name: name.clone(),
            expand: proofs.expand.clone(),
        })
    }
}

#[derive(Default, Serialize)]
pub struct Page {
    pub name: String,
    /// Those whose theories the checks need.
    pub checkers: BTreeSet<Checker>,
    /// The theories of other files.
    pub imports: Vec<Importing>,
    pub declarations: Vec<Declaration>,
    pub records: Vec<Record>,
}

impl Page {
    pub fn add(&mut self, declaration: Declaration) {
        if let Declaration::Definition { proofs, .. } | Declaration::Lemma { proofs, .. } =
            &declaration
        {
            if !proofs.ways.is_empty() {
                self.checkers.insert(Checker::Logic);
            }
            for check in &proofs.checks {
                self.checkers.extend(check.imports());
            }
        }
        self.declarations.push(declaration);
    }

    /// Imports the checker for the sake of its functions, unless a larger one has them.
    pub fn need(&mut self, checker: Checker) {
        if self
            .checkers
            .range(checker..=Checker::Rules)
            .next()
            .is_none()
        {
            self.checkers.insert(checker);
        }
    }
}
