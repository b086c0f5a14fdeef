//! The rule that equals may stand for equals.

use super::sequent::{Fact, Sequent};
use super::syntax::Term;
use std::collections::HashMap;

impl Term {
    /// Each outermost occurrence of the first of a pair becomes its second.
    pub fn replaced(&self, pairs: &[(Term, Term)]) -> Term {
        let mut done: HashMap<Term, Term> = pairs.iter().rev().cloned().collect();
        for term in self.subterms(|term| pairs.iter().any(|(from, _)| from == term)) {
            if done.contains_key(&term) {
                continue;
            }
            let args: Vec<Term> = term.args().iter().map(|arg| done[arg].clone()).collect();
            let new = if args == term.args() {
                term.clone()
            } else {
                Term::new(term.op().clone(), args)
            };
            done.insert(term, new);
        }
        done[self].clone()
    }
}

pub(super) fn sequent(term: &Term, pairs: &[(Term, Term)]) -> Sequent {
    Sequent {
        hypotheses: pairs.iter().map(|(a, b)| Fact::equal(a, b)).collect(),
        conclusion: Fact::equal(term, &term.replaced(pairs)),
    }
}
