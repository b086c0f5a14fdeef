//! What all searches through the rules have in common: the terms of one statement, the judge of
//! its points, and the work that is left.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Rejection, Rule, Term, Terms, Theorem, int};
use crate::stage::search::budget::{
    MAX_DOUBTS, RULES_WORK, SUSPECT_WORK, Thoroughness, VACUITY_WORK,
};
use crate::stage::search::cover::new_evaluator;
use crate::stage::search::evaluate::Shared;
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{Reason, Unsettled};
use crate::stage::search::rules::{Proof, Unproved, holds_nowhere, prove};
use crate::stage::search::witness::{Judge, Spot, Truth, faults, hunt, scenarios};
use crate::stage::syntax::{Claim, Expr, Statement};
use std::cell::{Cell, RefCell};

/// Why a claim has no proof.
pub enum Miss {
    False(Spot),
    /// The subterm has an operand outside its domain there.
    Undefined(Spot, Term),
    Unproved(Unproved),
}

impl From<Unproved> for Reason {
    fn from(Unproved { cause, near }: Unproved) -> Self {
        Self::NoRule { cause, near }
    }
}

pub struct Inquiry<'a> {
    pub statement: &'a Statement,
    pub options: Options,
    pub effort: u32,
    pub judge: Judge,
    pub shared: Shared,
    terms: RefCell<Terms>,
    /// What the rules may still spend.
    work: Cell<u64>,
    spent: Cell<u64>,
}

impl<'a> Inquiry<'a> {
    pub fn new(statement: &'a Statement, options: &Options) -> Self {
        let (effort, variables) = (options.effort, &statement.variables);
        let shared = Shared::new(effort);
        Self {
            statement,
            options: options.clone(),
            effort,
            judge: Judge::new(variables.len(), effort, &shared, new_evaluator),
            shared,
            terms: RefCell::new(Terms::new(
                variables.iter().map(|variable| variable.name.clone()),
            )),
            work: Cell::new(RULES_WORK * u64::from(effort)),
            spent: Cell::new(0),
        }
    }

    pub fn names(&self) -> Vec<&'a str> {
        self.statement
            .variables
            .iter()
            .map(|variable| variable.name.as_str())
            .collect()
    }

    pub fn source(&self, term: &Term) -> Option<Expr> {
        self.terms.borrow().source(term).cloned()
    }

    pub fn expr(&self, e: &Expr) -> Result<Term, Unsettled> {
        Ok(self.terms.borrow_mut().expr(e)?)
    }

    pub fn claim(&self, claim: &Claim) -> Result<Term, Unsettled> {
        Ok(self.terms.borrow_mut().claim(claim)?)
    }

    fn under_domain(
        &self,
        claim: &Claim,
        join: fn(Claim, Claim) -> Claim,
    ) -> Result<Term, Unsettled> {
        let whole = self
            .statement
            .domain_claim()
            .into_iter()
            .fold(claim.clone(), |claim, domain| join(domain, claim));
        self.claim(&whole)
    }

    /// `domain IMPLIES claim`.
    pub fn universal(&self, claim: &Claim) -> Result<Term, Unsettled> {
        self.under_domain(claim, |domain, claim| {
            Claim::Implies(domain.into(), claim.into())
        })
    }

    /// `domain AND claim`.
    pub fn existential(&self, claim: &Claim) -> Result<Term, Unsettled> {
        self.under_domain(claim, |domain, claim| Claim::And(vec![domain, claim]))
    }

    /// The domain, or its part where the condition holds.
    pub fn region(&self, condition: Option<&Claim>) -> Result<Term, Unsettled> {
        match (condition, self.statement.domain_claim()) {
            (Some(condition), _) => self.existential(condition),
            (None, Some(domain)) => self.claim(&domain),
            (None, None) => Ok(int(1)),
        }
    }

    /// Runs a search for points, with so much work of its own at effort 1.
    pub fn with_points<T>(&self, work: u64, search: impl FnOnce() -> T) -> T {
        let budget = self.judge.budget();
        let before = budget.left();
        budget.set(work * u64::from(self.effort));
        let found = search();
        budget.set(before);
        found
    }

    /// One part in so many of the work that the rules have left.
    pub fn share(&self, parts: u64) -> u64 {
        self.work.get() / parts
    }

    /// Gives the rules so much work at effort 1, in place of what they have left.
    pub fn allow(&self, work: u64) {
        self.work.set(work * u64::from(self.effort));
    }

    pub fn spend(&self, work: u64) {
        self.work.set(self.work.get().saturating_sub(work));
        self.spent.update(|spent| spent + work);
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// Asks the rules, which stop at a point that `is_counterexample` confirms.
    pub fn ask(
        &self,
        claim: &Term,
        given: &[Fact],
        parts: u64,
        is_counterexample: &dyn Fn(&[Ratio]) -> bool,
    ) -> Result<Proof, Unproved> {
        let names = self.names().into_iter().map(str::to_owned);
        let (watch, work) = (self.options.watch(names), self.share(parts));
        let attempt = self.with_points(SUSPECT_WORK / parts, || {
            prove(claim, &watch, given, work, &self.shared, is_counterexample)
        });
        self.spend(attempt.work);
        attempt.result
    }

    /// Proves the claim everywhere, within one part in so many of the work.
    pub fn derive(&self, claim: &Term, parts: u64) -> Result<Proof, Miss> {
        let found = RefCell::new(None);
        let is_counterexample = |point: &[Ratio]| {
            let spot = Spot::at(point);
            let miss = miss(self.judge.truth(claim, &spot), &spot);
            miss.map(|miss| found.replace(Some(miss))).is_some()
        };
        let result = self.ask(claim, &[], parts, &is_counterexample);
        result.map_err(|unproved| found.into_inner().unwrap_or(Miss::Unproved(unproved)))
    }

    /// The first of the hypotheses that the rules show to hold nowhere in the domain. Each gets the
    /// work that the claim's own proof took, since that is enough if the proof rests on it alone.
    pub fn first_empty(&self, hypotheses: &[Claim], proof_work: u64) -> Option<usize> {
        let watch = Options::default().watch(self.names().into_iter().map(str::to_owned));
        let mut left = 2 * VACUITY_WORK.max(proof_work);
        hypotheses.iter().position(|hypothesis| {
            self.existential(hypothesis).is_ok_and(|term| {
                let (is_empty, work) = holds_nowhere(&term, &watch, left / 2, &self.shared);
                left = left.saturating_sub(work);
                is_empty
            })
        })
    }

    /// Proves the claim with the help of theorems that have no hypotheses.
    pub fn conclude(&self, claim: &Term, lemmas: &[Theorem]) -> Result<Proof, Reason> {
        let given: Vec<Fact> = lemmas.iter().map(|lemma| lemma.fact().clone()).collect();
        let proof = self.ask(claim, &given, 1, &|_| false)?;
        let lemma = |fact: &Fact| {
            Ok(lemmas
                .iter()
                .find(|lemma| lemma.fact().implies(fact))
                .cloned())
        };
        let theorem = Theorem::apply::<Rejection>(Rule::Use(proof.theorem), &Cell::new(0), lemma);
        Ok(Proof {
            theorem: theorem.or(Err(Reason::Rejected))?,
        })
    }

    /// Looks for a point where the term is undefined.
    pub fn find_fault(
        &self,
        term: &Term,
        how: Thoroughness,
        near: Option<&[f64]>,
    ) -> Option<(Spot, Term)> {
        let mut found = None;
        let mut accept = |spot: &Spot| {
            if let Some(part) = self.judge.fault(term, spot) {
                found = Some((spot.clone(), part));
            }
            found.is_some()
        };
        self.with_points(how.work / 2, || {
            hunt(&self.judge, &faults(term), how, near, &mut accept)
        });
        found
    }

    /// Looks for a point where the claim is undefined, and then for one where it is false. The
    /// first points that no evaluation can judge go to `doubts`.
    pub fn find_miss(
        &self,
        claim: &Term,
        how: Thoroughness,
        near: Option<&[f64]>,
        doubts: &mut Vec<Spot>,
    ) -> Option<Miss> {
        if let Some((spot, part)) = self.find_fault(claim, how, near) {
            return Some(Miss::Undefined(spot, part));
        }
        let mut found = None;
        let mut accept = |spot: &Spot| {
            let truth = self.judge.truth(claim, spot);
            note_doubt(&self.judge, &truth, spot, doubts);
            found = miss(truth, spot);
            found.is_some()
        };
        self.with_points(how.work, || {
            hunt(
                &self.judge,
                &scenarios(claim, false),
                how,
                near,
                &mut accept,
            )
        });
        found
    }
}

/// Keeps a point that the best precision has left open.
pub fn note_doubt(judge: &Judge, truth: &Truth, spot: &Spot, doubts: &mut Vec<Spot>) {
    let alike = doubts
        .iter()
        .filter(|doubt| doubt.point().is_some() == spot.point().is_some());
    if matches!(truth, Truth::Unknown)
        && !judge.is_spent()
        && alike.count() < MAX_DOUBTS / 2
        && !doubts.contains(spot)
    {
        doubts.push(spot.clone());
    }
}

fn miss(truth: Truth, spot: &Spot) -> Option<Miss> {
    match truth {
        Truth::False => Some(Miss::False(spot.clone())),
        Truth::Undefined(part) => Some(Miss::Undefined(spot.clone(), part)),
        Truth::True | Truth::Unknown => None,
    }
}
