//! The premise of `check_system`: a simplified Newton step contracts a box, and a claim holds at its
//! fixed points.

use super::attempts::choices::propagate;
use super::steps::derive::{as_form, cases, obtain};
use super::steps::facts::assume;
use super::steps::goal::{Cause, Found, Goal};
use super::steps::signs::by_form;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Op, Signs, Term, Theorem, int, num};
use crate::stage::syntax::Relation;

pub struct Contraction {
    /// Each variable's new value, and its range.
    pub unknowns: Vec<(Term, (Ratio, Ratio))>,
    /// Each equation, with its multiples of the variables' steps whose sum it is.
    pub equations: Vec<(Term, Vec<Ratio>)>,
    pub claim: Term,
}

fn all(terms: impl IntoIterator<Item = Term>) -> Term {
    let truth = int(0).join(Op::Compare(Relation::Le), &int(0));
    terms
        .into_iter()
        .fold(truth, |all, term| all.join(Op::And, &term))
}

fn ranged(term: Term, (lo, hi): &(Ratio, Ratio)) -> Term {
    Term::new(Op::Within, vec![term, num(lo.clone()), num(hi.clone())])
}

impl Contraction {
    /// As `rl_system`.
    pub fn premise(&self) -> Option<Term> {
        let (count, each) = (self.unknowns.len(), || self.unknowns.iter().enumerate());
        let most = Ratio::ONE / Ratio::from(2 * count);
        let gentle = |(map, _): &(Term, _)| {
            let slopes = (0..count).map(|j| Some(ranged(map.slope(j)?, &(-&most, most.clone()))));
            slopes.collect::<Option<Vec<_>>>().map(all)
        };
        let gentle = all(self
            .unknowns
            .iter()
            .map(gentle)
            .collect::<Option<Vec<_>>>()?);
        let inside = all(each().map(|(i, (_, range))| ranged(Term::var(i), range)));
        let stays = all(each().map(|(_, (map, range))| ranged(map.clone(), range)));
        let fixed =
            all(each().map(|(i, (map, _))| map.join(Op::Compare(Relation::Eq), &Term::var(i))));
        let rest = gentle.join(Op::And, &fixed.join(Op::Implies, &self.claim));
        Some(inside.join(Op::Implies, &stays.join(Op::And, &rest)))
    }

    /// Shows a conjunction or an implication true part by part, so that each goal has one claim.
    pub(super) fn show(&self, goal: &Goal, term: &Term) -> Found<Theorem> {
        let truth = Fact::new(term, Signs::TRUE);
        let joined =
            |goal: &Goal, parts: &[&Theorem]| by_form(goal, &truth, parts)?.ok_or(Cause::SidesMeet);
        match (term.op(), term.args()) {
            (Op::And, [a, b]) => joined(goal, &[&self.show(goal, a)?, &self.show(goal, b)?]),
            (Op::Implies, [a, b]) => cases(goal, a, Signs::TRUE, |mut inner, case| {
                if case.signs() != Signs::TRUE {
                    return joined(&inner, &[&case]);
                }
                assume(&mut inner, &case)?;
                propagate(&mut inner)?;
                let shown = match *b == self.claim {
                    true => obtain(&self.solved(goal, &inner)?, &Fact::new(b, Signs::TRUE))?,
                    false => self.show(&inner, b)?,
                };
                joined(&inner, &[&case, &shown])
            }),
            _ => obtain(goal, &truth),
        }
    }

    /// The goal with the equations, which follow from the steps being 0 in `fixed`.
    fn solved<'a>(&self, goal: &Goal<'a>, fixed: &Goal) -> Found<Goal<'a>> {
        let step =
            |(i, (map, _)): (usize, &(Term, _))| obtain(fixed, &Fact::equal(map, &Term::var(i)));
        let steps: Vec<Theorem> = self
            .unknowns
            .iter()
            .enumerate()
            .map(step)
            .collect::<Found<_>>()?;
        let wholes = Vec::from_iter(self.equations.iter().map(|(equation, _)| equation));
        let mut solved = goal.inner();
        for (equation, multiples) in &self.equations {
            let shares = multiples
                .iter()
                .zip(&steps)
                .map(|(c, step)| num(c.clone()) * step.term());
            let form = shares.fold(int(0), |sum, share| sum - share);
            assume(
                &mut solved,
                &as_form(fixed, equation, &form, &Vec::from_iter(&steps), &wholes)?,
            )?;
        }
        Ok(solved)
    }
}
