//! What one theory offers to those that import it.
//!
//! They name it with its theory, as `geometry.norm`: PVS would not know it from a function of the
//! same name in NASALib.

use crate::stage::syntax::{Def, Span};
use serde::Serialize;
use std::collections::HashMap;
use std::sync::Arc;

/// A lemma, and the definitions that it uses.
#[derive(Clone)]
pub struct Lemma {
    pub name: String,
    pub expand: Vec<String>,
}

/// A definition, with its name and its improper integrals if the theory declares it.
pub type Defined = (Arc<Def>, Option<(String, Vec<Span>)>);

#[derive(Default)]
pub struct Exports {
    pub(super) theory: String,
    pub(super) definitions: Vec<Defined>,
    /// By the name of the statement.
    pub(super) lemmas: HashMap<String, Lemma>,
}

/// A theory that another imports, directly or not.
#[derive(Clone)]
pub struct Import<'a> {
    pub exports: &'a Exports,
    pub is_direct: bool,
    /// Its folder, from that of the other. Empty if they are the same.
    pub folder: String,
}

#[derive(Serialize)]
pub struct Importing {
    pub theory: String,
    /// The name that the theory gives the other's folder, and its path.
    pub library: Option<(String, String)>,
}

impl Exports {
    /// A name that this theory uses, as others write it.
    pub(super) fn qualified(&self, name: &str) -> String {
        match name.contains('.') {
            true => name.to_owned(),
            false => format!("{}.{name}", self.theory),
        }
    }

    pub(super) fn lemma(&self, statement: &str) -> Option<Lemma> {
        let Lemma { name, expand } = self.lemmas.get(statement)?;
        Some(Lemma {
            name: self.qualified(name),
            expand: expand.iter().map(|def| self.qualified(def)).collect(),
        })
    }
}
