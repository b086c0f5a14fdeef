//! Rewrites the parts of a term, and all the facts of a goal.

use super::derive::{chain, forth, reflexive, right, sides};
use super::facts::{assume, note};
use super::goal::{Found, Goal, is_unknown, parts};
use crate::stage::kernel::rules::{Rule, Term, Theorem};
use std::collections::HashMap;
use std::mem::take;

/// The term equals itself with each operand replaced by its equation's right side. An operand
/// without an equation stays.
pub fn congruence(goal: &Goal, term: &Term, equations: &[Option<Theorem>]) -> Found<Theorem> {
    let changes = |equation: &Theorem| sides(equation).0 != right(equation);
    if !equations.iter().flatten().any(changes) {
        return reflexive(goal, term);
    }
    let mut premises = Vec::new();
    for (operand, equation) in term.args().iter().zip(equations) {
        premises.push(
            equation
                .clone()
                .map_or_else(|| reflexive(goal, operand), Ok)?,
        );
    }
    let pairs = premises
        .iter()
        .map(|e| (sides(e).0.clone(), right(e).clone()));
    goal.apply(
        Rule::Replace(term.clone(), pairs.collect()),
        &premises.iter().collect::<Vec<_>>(),
    )
}

/// Rewrites terms from the inside out, by a rule that may give an equation for a part.
pub struct Rewriter<R> {
    rule: R,
    done: HashMap<Term, Option<Theorem>>,
}

impl<R: FnMut(&Goal, &Term) -> Found<Option<Theorem>>> Rewriter<R> {
    pub fn new(rule: R) -> Self {
        Self {
            rule,
            done: HashMap::new(),
        }
    }

    /// `None` if nothing changes.
    pub fn equation(&mut self, goal: &Goal, term: &Term) -> Found<Option<Theorem>> {
        for part in parts(term) {
            if self.done.contains_key(&part) {
                continue;
            }
            let operands = part.args().iter().filter(|_| !is_unknown(&part));
            let inner: Vec<Option<Theorem>> =
                operands.map(|operand| self.done[operand].clone()).collect();
            let equation = if inner.iter().any(Option::is_some) {
                let first = congruence(goal, &part, &inner)?;
                if let Some(known) = goal.recall(&part).filter(|known| !known.fact().is_absurd()) {
                    goal.remember(&forth(goal, &known, &first)?)?;
                }
                let second = (self.rule)(goal, right(&first))?;
                Some(second.map_or(Ok(first.clone()), |second| chain(goal, &first, &second))?)
            } else {
                (self.rule)(goal, &part)?
            };
            self.done.insert(part, equation);
        }
        Ok(self.done[term].clone())
    }

    pub fn theorem(&mut self, goal: &Goal, theorem: &Theorem) -> Found<Theorem> {
        match self.equation(goal, theorem.term())? {
            Some(equation) => forth(goal, theorem, &equation),
            None => Ok(theorem.clone()),
        }
    }

    /// Rewrites every fact of the goal. Returns whether a literal or a choice has changed.
    pub fn goal(&mut self, goal: &mut Goal) -> Found<bool> {
        let mut changed = false;
        for fact in goal.literals.iter().chain(&goal.choices) {
            changed |= self.equation(goal, fact.term())?.is_some();
        }
        if changed {
            self.facts(goal)?;
        }
        Ok(changed)
    }

    /// The same, whether or not one changes.
    pub fn facts(&mut self, goal: &mut Goal) -> Found<()> {
        let (passive, active) = (
            take(&mut goal.passive),
            [take(&mut goal.literals), take(&mut goal.choices)].concat(),
        );
        for fact in &passive {
            note(goal, &self.theorem(goal, fact)?)?;
        }
        active
            .iter()
            .try_for_each(|fact| assume(goal, &self.theorem(goal, fact)?))
    }
}

/// Rewrites by equations whose left sides have no other's inside them.
pub fn by_equations(
    equations: Vec<Theorem>,
) -> Rewriter<impl FnMut(&Goal, &Term) -> Found<Option<Theorem>>> {
    Rewriter::new(move |_: &Goal, part: &Term| {
        Ok(equations.iter().find(|e| sides(e).0 == part).cloned())
    })
}
