//! The mean value rule: a term falls where its slope is negative.

use super::sequent::{Fact, Sequent, Signs};
use super::syntax::{Op, Term};
use crate::stage::syntax::{Binary, Unary};

/// A term, as one of its variables runs from `start` to `stop`.
#[derive(Clone, Debug)]
pub(crate) struct Fall {
    pub term: Term,
    pub variable: usize,
    pub start: Term,
    pub stop: Term,
    pub is_strict: bool,
}

impl Term {
    /// Whether the checker has each of its operations, all of which are continuous.
    pub fn is_continuous(&self) -> bool {
        self.subterms(|_| false).iter().all(|part| match part.op() {
            Op::Num(_) | Op::Var(_) | Op::Pi | Op::E | Op::Power(_) => true,
            Op::Unary(function) => !Unary::jumps(*function),
            Op::Binary(operator) => *operator != Binary::Atan2,
            _ => false,
        })
    }
}

impl Fall {
    /// That the variable lies between the ends, by these signs of its distances from them.
    pub fn between(&self, signs: Signs) -> [Fact; 2] {
        let running = Term::var(self.variable);
        [&running - &self.start, &self.stop - &running].map(|gap| Fact::new(&gap, signs))
    }

    /// Those of the slope, and of the difference.
    pub fn signs(&self) -> Signs {
        match self.is_strict {
            true => Signs::NEGATIVE,
            false => Signs::NONPOSITIVE,
        }
    }

    pub fn at(&self, end: &Term) -> Term {
        self.term
            .replaced(&[(Term::var(self.variable), end.clone())])
    }

    /// From a sequent for the term being defined, also at the ends, and one for its slope.
    pub(super) fn sequent(&self, defined: &Sequent, falling: &Sequent) -> Option<Sequent> {
        let mut hypotheses = vec![Fact::new(&(&self.stop - &self.start), Signs::POSITIVE)];
        let slope = Fact::defined(&self.term.slope(self.variable)?, self.signs());
        for (shown, wanted, signs) in [
            (
                defined,
                Fact::defined(&self.term, Signs::ANY),
                Signs::NONNEGATIVE,
            ),
            (falling, slope, Signs::POSITIVE),
        ] {
            shown.conclusion.implies(&wanted).then_some(())?;
            let between = self.between(signs);
            let is_open = |h: &&Fact| !between.iter().any(|fact| fact.implies(h));
            hypotheses.extend(shown.hypotheses.iter().filter(is_open).cloned());
        }
        let is_apart = |h: &Fact| h.term.is_apart(self.variable);
        (self.term.is_continuous() && hypotheses.iter().all(is_apart)).then(|| Sequent {
            hypotheses,
            conclusion: Fact::new(&(self.at(&self.stop) - self.at(&self.start)), self.signs()),
        })
    }
}
