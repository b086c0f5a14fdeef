//! Evidence for a statement with integers, quantifiers or facts: a claim without them, and the
//! values that lead from the one to the other.

use crate::stage::kernel::rules::Derivation;
use crate::stage::syntax::{Claim, Expr};
use std::collections::HashMap;

/// A value for one quantifier.
#[derive(Clone, Debug)]
pub struct Instance {
    /// Which one it is, from the left, among those of its formula that stand under no other.
    pub place: usize,
    pub value: Witness,
    /// For the quantifiers of its body.
    pub inner: Vec<Instance>,
}

#[derive(Clone, Debug)]
pub enum Witness {
    /// A new variable, where the claim is about every value.
    Any(String),
    Term(Expr),
    Zero(Box<Crossing>),
}

/// Where the hypothesis holds, `term` rises through 0 as `variable` goes from `lo` to `hi`.
#[derive(Clone, Debug)]
pub struct Crossing {
    pub variable: String,
    /// The others.
    pub variables: Vec<String>,
    pub hypothesis: Claim,
    pub term: Expr,
    pub lo: Expr,
    pub hi: Expr,
    pub derivation: Derivation,
}

/// A lemma that a proof starts from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Citation {
    Statement(String),
    /// No integer lies between two that follow each other.
    Gap,
}

/// A derivation of a claim without quantifiers, for all reals.
#[derive(Clone, Debug)]
pub struct Instantiated {
    pub variables: Vec<String>,
    pub claim: Claim,
    pub derivation: Derivation,
    /// Their quantifiers come first in the count of places, and then the statement's.
    pub cited: Vec<Citation>,
    pub instances: Vec<Instance>,
}

#[derive(Clone, Debug)]
pub struct Argument {
    pub claim: Instantiated,
    /// That the statement is defined, unless its form shows that.
    pub defined: Option<Instantiated>,
}

impl Instance {
    /// Its terms with values for variables. A crossing stands under no variable that gets one.
    #[must_use]
    pub fn substitute(&self, values: &HashMap<String, Expr>) -> Self {
        Self {
            place: self.place,
            value: match &self.value {
                Witness::Term(term) => Witness::Term(term.substitute(values)),
                other @ (Witness::Any(_) | Witness::Zero(_)) => other.clone(),
            },
            inner: self
                .inner
                .iter()
                .map(|inner| inner.substitute(values))
                .collect(),
        }
    }

    /// Its value, and those under it.
    pub fn values(&self) -> Vec<&Witness> {
        [&self.value]
            .into_iter()
            .chain(self.inner.iter().flat_map(Self::values))
            .collect()
    }
}
