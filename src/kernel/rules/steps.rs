//! The steps of a derivation, and the sequents that they yield.

use super::boxes::{self, Coordinate, MAX_BOX_DEPTH};
use super::known::{self, Known};
use super::mean::Fall;
use super::sequent::{Fact, Sequent, Signs};
use super::signs;
use super::syntax::Term;
use super::{replace, rewrite};
use crate::stage::kernel::certificate::Certificate;
use std::cell::Cell;
use std::collections::HashSet;
use std::rc::Rc;

/// The most nodes of a term as a tree. PVS does not see that its subterms are shared.
const MAX_TERM_SIZE: u32 = 200_000;

/// The deepest term. The stack of PVS is known to hold as much.
const MAX_TERM_DEPTH: u32 = 16_000;

/// A rule with its hints.
#[derive(Clone, Debug)]
pub(crate) enum Rule {
    /// An earlier step again, so that premises can discharge its hypotheses.
    Use(Theorem),
    Assume(Fact),
    /// Two facts about one term hold together.
    Meet(Fact, Fact),
    /// The last fact follows where the first holds, by the first theorem, and where it does not.
    Cases(Fact, Theorem, Theorem, Fact),
    /// The fact follows from the signs of its term's operands, and from which are defined.
    Signs(Fact, [(Signs, bool); 3]),
    /// The first term has the signs if the second has.
    Rewrite(Term, Term, Signs),
    Replace(Term, Vec<(Term, Term)>),
    Box(Fact, Vec<Coordinate>, Certificate),
    Known(Known, i64, [Term; 3]),
    /// The term is defined on the way, by the first theorem, and its slope negative by the second.
    Mean(Fall, Theorem, Theorem),
}

/// Why a rule does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rejection {
    /// The facts that meet are about different terms, or a case has another conclusion.
    Mismatch,
    /// The signs of the operands do not give the fact.
    Signs,
    /// The terms are not equal as rational functions, or it takes too long to tell.
    Unequal,
    /// The checker cannot read the fact, or does not accept the certificate.
    Certificate,
    /// The number of a known fact is outside its range.
    OutOfRange,
    /// A term is too large or too deep for PVS.
    TooLarge,
}

/// A sequent that is valid at every point, with its derivation.
#[derive(Clone, Debug)]
pub(crate) struct Theorem(Rc<Step>);

#[derive(Debug)]
struct Step {
    rule: Rule,
    premises: Vec<Theorem>,
    sequent: Sequent,
}

impl Rule {
    fn sequent(&self, work: &Cell<u64>) -> Result<Sequent, Rejection> {
        match self {
            Self::Use(theorem) => Ok(theorem.0.sequent.clone()),
            Self::Assume(fact) => Ok(Sequent {
                hypotheses: vec![fact.clone()],
                conclusion: fact.clone(),
            }),
            Self::Meet(a, b) if a.term != b.term => Err(Rejection::Mismatch),
            Self::Meet(a, b) => Ok(Sequent {
                hypotheses: vec![a.clone(), b.clone()],
                conclusion: Fact {
                    term: a.term.clone(),
                    signs: a.signs & b.signs,
                    defined: a.defined || b.defined,
                },
            }),
            Self::Cases(case, first, second, conclusion) => {
                let mut hypotheses = Vec::new();
                for (theorem, signs) in [(first, case.signs), (second, !case.signs)] {
                    if !theorem.fact().implies(conclusion) {
                        return Err(Rejection::Mismatch);
                    }
                    let assumed = Fact::new(&case.term, signs);
                    let open = theorem.hypotheses().iter().filter(|h| !assumed.implies(h));
                    hypotheses.extend(open.cloned());
                }
                Ok(Sequent {
                    hypotheses,
                    conclusion: conclusion.clone(),
                })
            }
            Self::Signs(fact, known) => signs::sequent(fact, *known).ok_or(Rejection::Signs),
            Self::Rewrite(a, b, _)
                if a.size().max(b.size()) > MAX_TERM_SIZE
                    || a.depth().max(b.depth()) > MAX_TERM_DEPTH =>
            {
                Err(Rejection::TooLarge)
            }
            Self::Rewrite(a, b, signs) => {
                rewrite::sequent(a, b, *signs, work).ok_or(Rejection::Unequal)
            }
            Self::Replace(term, pairs) => Ok(replace::sequent(term, pairs)),
            Self::Box(fact, ..) if fact.term.depth() > MAX_BOX_DEPTH => Err(Rejection::TooLarge),
            Self::Box(fact, coordinates, certificate) => {
                boxes::sequent(fact, coordinates, certificate).ok_or(Rejection::Certificate)
            }
            Self::Known(fact, n, terms) => {
                known::sequent(*fact, *n, terms).ok_or(Rejection::OutOfRange)
            }
            Self::Mean(fall, defined, falling) => {
                (fall.sequent(&defined.0.sequent, &falling.0.sequent)).ok_or(Rejection::Mismatch)
            }
        }
    }

    /// The steps that its hints name.
    pub(super) fn cited(&self) -> Vec<&Theorem> {
        match self {
            Self::Use(theorem) => vec![theorem],
            Self::Cases(_, first, second, _) | Self::Mean(_, first, second) => vec![first, second],
            Self::Assume(_) | Self::Meet(..) | Self::Signs(..) | Self::Rewrite(..) => vec![],
            Self::Replace(..) | Self::Box(..) | Self::Known(..) => vec![],
        }
    }
}

fn discharged(premises: &[Theorem], hypothesis: &Fact) -> bool {
    premises.iter().any(|p| p.fact().implies(hypothesis))
}

impl Theorem {
    /// Applies the rule. `premise` is asked for a theorem for each of the rule's hypotheses that
    /// none so far implies. The work of `rewrite` is added to `work`.
    pub fn apply<E: From<Rejection>>(
        rule: Rule,
        work: &Cell<u64>,
        mut premise: impl FnMut(&Fact) -> Result<Option<Theorem>, E>,
    ) -> Result<Self, E> {
        let own = Cell::new(0);
        let sequent = rule.sequent(&own);
        work.set(work.get() + own.get());
        let sequent = sequent?;
        let facts = || sequent.hypotheses.iter().chain([&sequent.conclusion]);
        if sequent.conclusion.term.size() > MAX_TERM_SIZE
            || facts().any(|fact| fact.term.depth() > MAX_TERM_DEPTH)
        {
            return Err(Rejection::TooLarge.into());
        }
        let mut premises: Vec<Theorem> = Vec::new();
        for hypothesis in &sequent.hypotheses {
            if !discharged(&premises, hypothesis) {
                premises.extend(premise(hypothesis)?);
            }
        }
        Ok(Self::step(rule, premises, sequent))
    }

    /// The step as it is given, whether or not its rule applies. As in PVS, one that does not
    /// apply says nothing.
    #[cfg(test)]
    pub(super) fn forced(rule: Rule, premises: Vec<Theorem>) -> Self {
        let applied = Self::apply::<Rejection>(rule.clone(), &Cell::new(0), |_| Ok(None));
        let nothing = Sequent {
            hypotheses: Vec::new(),
            conclusion: Fact::new(&super::syntax::int(0), Signs::ANY),
        };
        let sequent = applied.map_or(nothing, |theorem| theorem.0.sequent.clone());
        Self::step(rule, premises, sequent)
    }

    fn step(rule: Rule, premises: Vec<Theorem>, mut sequent: Sequent) -> Self {
        sequent.hypotheses.retain(|h| !discharged(&premises, h));
        let inherited = premises.iter().flat_map(Theorem::hypotheses);
        sequent.hypotheses.extend(inherited.cloned());
        let mut seen = HashSet::new();
        sequent.hypotheses.retain(|h| seen.insert(h.clone()));
        Self(Rc::new(Step {
            rule,
            premises,
            sequent,
        }))
    }

    pub fn fact(&self) -> &Fact {
        &self.0.sequent.conclusion
    }

    pub fn term(&self) -> &Term {
        &self.fact().term
    }

    pub fn signs(&self) -> Signs {
        self.fact().signs
    }

    pub fn hypotheses(&self) -> &[Fact] {
        &self.0.sequent.hypotheses
    }

    pub(super) fn rule(&self) -> &Rule {
        &self.0.rule
    }

    pub(super) fn premises(&self) -> &[Theorem] {
        &self.0.premises
    }

    /// The same for all clones of a theorem, and for no other that is alive.
    pub(super) fn address(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}
