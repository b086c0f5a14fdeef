//! What the known facts say of an atom, as signs of polynomials in it and in others.

use crate::stage::kernel::rules::{Known, Op, Signs, Term, Theorem};
use crate::stage::search::budget::QUICK_WORK;
use crate::stage::search::rules::steps::derive::cite;
use crate::stage::search::rules::steps::goal::{Found, Goal};
use crate::stage::search::rules::steps::normal::with_argument;
use crate::stage::search::rules::steps::signs::{ByForm, signs_of};
use crate::stage::syntax::Unary;

/// The atoms that have been seen.
#[derive(Clone, Default)]
pub struct Relations {
    atoms: Vec<Term>,
}

impl Relations {
    pub fn count(&self) -> usize {
        self.atoms.len()
    }

    /// The equation with an earlier atom that only writes its argument otherwise.
    fn twin(&self, goal: &Goal, atom: &Term) -> Found<Option<Theorem>> {
        let (Op::Unary(function), [a]) = (atom.op(), atom.args()) else {
            return Ok(None);
        };
        let own = goal.fraction(a).filter(|_| !self.atoms.is_empty());
        let is_twin = |other: &&Term| {
            matches!(other.op(), Op::Unary(f) if f == function)
                && own.is_some()
                && goal.fraction(&other.args()[0]) == own
        };
        match self.atoms.iter().find(is_twin) {
            Some(twin) => goal.attempt(QUICK_WORK, || with_argument(goal, atom, &twin.args()[0])),
            None => Ok(None),
        }
    }

    /// Nothing, if the atom has been seen.
    pub fn of(&mut self, goal: &Goal, atom: &Term) -> Found<Vec<Theorem>> {
        if self.atoms.contains(atom) {
            return Ok(Vec::new());
        }
        let mut found = Vec::from_iter(ByForm::new(goal, &[]).theorem(atom)?);
        found.extend(self.twin(goal, atom)?);
        self.atoms.push(atom.clone());
        let known: &[Known] = match (atom.op(), atom.args()) {
            (Op::Unary(Unary::Sqrt), [a]) if signs_of(goal, a).within(Signs::NONNEGATIVE) => {
                &[Known::SqrtSquare]
            }
            (Op::Unary(Unary::Cbrt), _) => &[Known::CbrtCube],
            (Op::Unary(Unary::Sin | Unary::Cos), _) => &[Known::Pythagoras],
            (Op::Unary(Unary::Floor), _) => &[Known::FloorBelow, Known::FloorAbove],
            _ => &[],
        };
        for known in known {
            found.push(cite(goal, *known, &[&atom.args()[0]])?);
        }
        Ok(found)
    }
}
