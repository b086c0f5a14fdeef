//! The signs that a term has by its form, from what is known of its parts.

use super::goal::{Found, Goal, is_unknown};
use crate::stage::kernel::rules::{Fact, Rule, Signs, Term, Theorem, conclusion, operands};
use crate::stage::search::budget::NODE_WORK;
use std::collections::HashMap;

/// One step of the rule, from a theorem for each operand that has one.
pub fn forward(goal: &Goal, term: &Term, known: &[Option<Theorem>]) -> Found<Theorem> {
    let of = |i: usize| {
        let theorem = known.get(i).and_then(Option::as_ref);
        theorem.map_or((Signs::ANY, false), |t| (t.signs(), t.fact().defined))
    };
    let facts = [0, 1, 2].map(of);
    let given: Vec<&Theorem> = known.iter().flatten().collect();
    goal.apply(Rule::Signs(conclusion(term, facts), facts), &given)
}

/// Finds the signs first, and builds a theorem only if it is wanted.
pub struct ByForm<'a> {
    goal: &'a Goal<'a>,
    given: &'a [&'a Theorem],
    /// The signs, and whether the operands add to what is known of the term itself.
    signs: HashMap<Term, (Signs, bool)>,
    theorems: HashMap<Term, Option<Theorem>>,
}

impl<'a> ByForm<'a> {
    /// A term that one of `given` is about is not looked into.
    pub fn new(goal: &'a Goal<'a>, given: &'a [&'a Theorem]) -> Self {
        Self {
            goal,
            given,
            signs: HashMap::new(),
            theorems: HashMap::new(),
        }
    }

    fn given(&self, term: &Term) -> Option<Theorem> {
        self.given
            .iter()
            .find(|t| t.term() == term)
            .copied()
            .cloned()
    }

    fn known(&self, term: &Term) -> Option<Theorem> {
        self.given(term).or_else(|| self.goal.recall(term))
    }

    pub fn signs(&mut self, term: &Term) -> Signs {
        if let Some((signs, _)) = self.signs.get(term) {
            return *signs;
        }
        self.goal.charge(NODE_WORK);
        let own = self
            .known(term)
            .map_or(Signs::ANY, |theorem| theorem.signs());
        let mut signs = own;
        if !is_unknown(term) && self.given(term).is_none() {
            let operands = operands(term);
            let facts =
                [0, 1, 2].map(|i| (operands.get(i).map_or(Signs::ANY, |t| self.signs(t)), false));
            signs = own & conclusion(term, facts).signs;
        }
        self.signs.insert(term.clone(), (signs, signs != own));
        signs
    }

    /// `None` if the term may have any sign.
    pub fn theorem(&mut self, term: &Term) -> Found<Option<Theorem>> {
        if let Some(theorem) = self.theorems.get(term) {
            return Ok(theorem.clone());
        }
        let signs = self.signs(term);
        let mut theorem = self.known(term).filter(|_| signs != Signs::ANY);
        if self.signs[term].1 {
            let by_itself = conclusion(term, [(Signs::ANY, false); 3]).signs == signs;
            let mut known = Vec::new();
            for operand in operands(term).iter().filter(|_| !by_itself) {
                known.push(self.theorem(operand)?);
            }
            let derived = forward(self.goal, term, &known)?;
            theorem = Some(match theorem {
                Some(own) => self.goal.meet(&derived, &own)?,
                None => derived,
            });
        }
        self.theorems.insert(term.clone(), theorem.clone());
        Ok(theorem)
    }
}

pub fn signs_of(goal: &Goal, term: &Term) -> Signs {
    ByForm::new(goal, &[]).signs(term)
}

/// The fact, if the form of its term shows it.
pub fn by_form(goal: &Goal, fact: &Fact, given: &[&Theorem]) -> Found<Option<Theorem>> {
    let mut form = ByForm::new(goal, given);
    if !form.signs(&fact.term).within(fact.signs) {
        return Ok(None);
    }
    Ok(form
        .theorem(&fact.term)?
        .filter(|theorem| theorem.fact().implies(fact)))
}
