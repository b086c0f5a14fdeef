//! Has the rules derive the claims of plans, each once and within one budget.

use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Op, Term, Terms, Theorem};
use crate::stage::search::budget::{PLAN_CLAIM_WORK, PLAN_WORK, SIDE_WORK};
use crate::stage::search::methods::improper::survey::samples;
use crate::stage::search::methods::rules::inquiry::Inquiry;
use crate::stage::search::options::Options;
use crate::stage::search::witness::Spot;
use crate::stage::syntax::{Claim, Statement, Task, Unary, Variable};
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

pub struct Prover<'a> {
    pub options: &'a Options,
    work: Cell<u64>,
    /// What to show on the way to a bound of an integrand.
    lemmas: RefCell<Vec<Term>>,
    found: RefCell<HashMap<Term, Option<Theorem>>>,
}

impl<'a> Prover<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self {
            options,
            work: Cell::new(PLAN_WORK),
            lemmas: RefCell::default(),
            found: RefCell::default(),
        }
    }

    /// Asks about variables that take all reals.
    pub fn inquire<T>(&self, names: &[String], ask: impl FnOnce(&Inquiry) -> T) -> T {
        let variables = names.iter().cloned().map(Variable::unbounded).collect();
        let statement = Statement::unnamed(variables, Task::Prove(Claim::constant(true)));
        ask(&Inquiry::new(&statement, self.options))
    }

    fn derive_within(&self, names: &[String], claim: &Term, work: u64) -> Option<Theorem> {
        if let Some(known) = self.found.borrow().get(claim) {
            return known.clone();
        }
        let theorem = self.inquire(names, |inquiry| {
            inquiry.allow(work.min(self.work.get()));
            let proof = inquiry.derive(claim, 1);
            let spent = inquiry.spent() / u64::from(inquiry.effort);
            self.work.update(|work| work.saturating_sub(spent));
            Some(proof.ok()?.theorem)
        });
        self.found
            .borrow_mut()
            .insert(claim.clone(), theorem.clone());
        theorem
    }

    pub fn derive(&self, names: &[String], claim: &Term) -> Option<Theorem> {
        let (lemmas, [given, last]) = (self.lemmas.borrow(), claim.args()) else {
            return None;
        };
        let is_bound = last
            .args()
            .first()
            .is_some_and(|side| matches!(side.op(), Op::Unary(Unary::Abs)));
        let Some((nearest, earlier)) = lemmas
            .split_last()
            .filter(|_| is_bound && !self.found.borrow().contains_key(claim))
        else {
            return self.derive_within(names, claim, PLAN_CLAIM_WORK);
        };
        let from = |facts: &[Term], goal: &Term| {
            let facts = facts
                .iter()
                .fold(given.clone(), |all, fact| all.join(Op::And, fact));
            self.derive_within(names, &facts.join(Op::Implies, goal), PLAN_CLAIM_WORK)
        };
        let steps = (earlier.iter().map(|lemma| from(&[], lemma))).chain([
            from(earlier, nearest),
            from(std::slice::from_ref(nearest), last),
        ]);
        let steps: Vec<Theorem> = steps.collect::<Option<_>>()?;
        let theorem = self.inquire(names, |inquiry| {
            inquiry.allow(PLAN_CLAIM_WORK);
            inquiry
                .conclude(claim, &steps)
                .ok()
                .map(|proof| proof.theorem)
        });
        self.found
            .borrow_mut()
            .insert(claim.clone(), theorem.clone());
        theorem
    }

    /// Runs a check whose bound of the integrand follows from the last lemma, and that from the others.
    pub fn with_lemmas<T>(&self, lemmas: &[Term], check: impl FnOnce() -> T) -> T {
        self.lemmas.replace(lemmas.to_vec());
        let found = check();
        self.lemmas.take();
        found
    }

    /// Whether the claim follows without much work.
    pub fn follows(&self, names: &[String], given: &Claim, claim: Claim) -> bool {
        let term =
            Terms::new(names.to_vec()).claim(&Claim::Implies(given.clone().into(), claim.into()));
        term.is_ok_and(|term| self.derive_within(names, &term, SIDE_WORK).is_some())
    }

    /// A few points of the guard: the outermost, and some between them.
    pub fn samples(&self, names: &[String], guard: &Claim) -> Option<Vec<Vec<Ratio>>> {
        self.inquire(names, |inquiry| {
            let (mut all, guard) = (samples(inquiry, guard).ok()?, inquiry.claim(guard).ok()?);
            let mixed = |pair: &[Vec<Ratio>], share: i64| {
                Vec::from_iter(
                    pair[0]
                        .iter()
                        .zip(&pair[1])
                        .map(|(a, b)| a + (b - a) * ratio(share, 16)),
                )
            };
            let between = all
                .windows(2)
                .flat_map(|pair| [3, 11].map(|share| mixed(pair, share)));
            let holds = |point: &Vec<Ratio>| {
                inquiry.with_points(SIDE_WORK, || inquiry.judge.holds(&guard, &Spot::at(point)))
            };
            all.extend(Vec::from_iter(between.filter(holds)));
            Some(all)
        })
    }
}
