//! A system: the signs of polynomials, each with its theorem.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Monomial, Polynomial, Signs, Term, Theorem, num};
use crate::stage::search::budget::{MAX_ROW_TERMS, MAX_SYSTEM_STEPS};
use crate::stage::search::rules::algebra::cone::Meter;
use crate::stage::search::rules::algebra::{atoms, polynomial_term, primitive};
use crate::stage::search::rules::steps::derive::{as_form, cases};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal};
use crate::stage::search::rules::steps::normal::fraction_of;
use crate::stage::search::rules::steps::signs::{ByForm, signs_of};
use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;

/// The polynomial has whole coefficients without a common factor, and the leading one is positive.
#[derive(Clone)]
pub struct Row {
    pub polynomial: Rc<Polynomial>,
    pub theorem: Theorem,
}

impl Row {
    pub fn signs(&self) -> Signs {
        self.theorem.signs()
    }

    pub fn term(&self) -> &Term {
        self.theorem.term()
    }

    pub fn degree(&self, atom: &Term) -> u32 {
        let each = self.polynomial.terms().map(|(m, _)| m.degree(atom));
        each.max().unwrap_or(0)
    }

    pub fn is_equation(&self) -> bool {
        self.signs() == Signs::ZERO
    }

    pub fn is_linear(&self) -> bool {
        (self.polynomial.terms()).all(|(m, _)| matches!(m.powers(), [] | [(_, 1)]))
    }

    /// Whether it gives the signs of one atom.
    pub fn is_atom(&self) -> bool {
        self.term().is_atom()
    }
}

/// The goal remembers the theorem of each row, so a term that is built of rows shows its sign.
#[derive(Clone)]
pub struct System<'a> {
    pub goal: Goal<'a>,
    pub rows: Vec<Row>,
    pub contradiction: Option<Theorem>,
    /// The atoms whose relations have been added.
    pub related: Vec<Term>,
    /// The unknowns that have been eliminated on the way to it.
    pub eliminated: u32,
    steps: u32,
}

/// Finishes a system.
pub type Finish<'f> = &'f dyn for<'a> Fn(System<'a>) -> Found<Theorem>;

/// The polynomial of a row, and the number that it is multiplied by to give `p`.
pub fn normal(p: &Polynomial) -> (Ratio, Polynomial) {
    let whole = primitive(p);
    let leading = p.terms().next_back().zip(whole.terms().next_back());
    match leading.map(|((_, own), (_, c))| (own / c, *c > Ratio::ZERO)) {
        None => (Ratio::ONE, whole),
        Some((c, true)) => (c, whole),
        Some((c, false)) => (-c, whole.scaled(&-Ratio::ONE)),
    }
}

/// A term for the polynomial, which shows the signs that a row gives it.
pub fn form(p: &Polynomial) -> Term {
    match (p.number(), normal(p)) {
        (Some(c), _) => num(c),
        (_, (c, whole)) if c.is_one() => polynomial_term(&whole),
        (_, (c, whole)) => num(c) * polynomial_term(&whole),
    }
}

pub fn power_of(atom: &Term, n: u32) -> Polynomial {
    Polynomial::monomial(Monomial::new([(atom.clone(), n)]))
}

impl<'a> System<'a> {
    pub fn new(goal: &Goal<'a>) -> Self {
        Self {
            goal: goal.bare().inner(),
            rows: Vec::new(),
            contradiction: None,
            related: Vec::new(),
            eliminated: 0,
            steps: 0,
        }
    }

    pub fn work(&self) -> &'a Cell<u64> {
        &self.goal.search.spent
    }

    /// Allows at most so much work.
    pub fn meter(&self, work: u64) -> Meter<'a> {
        Meter::new(self.work(), work.min(self.goal.left()))
    }

    /// Counts a step, so that no search goes round.
    pub fn step(&mut self) -> Found<()> {
        self.steps += 1;
        self.goal.spend(0)?;
        (self.steps <= MAX_SYSTEM_STEPS)
            .then_some(())
            .ok_or(Cause::TooLarge)
    }

    pub fn atoms(&self) -> Vec<Term> {
        let all = self.rows.iter().flat_map(|row| atoms(&row.polynomial));
        Vec::from_iter(BTreeSet::from_iter(all))
    }

    pub fn rows_with(&self, atom: &Term) -> Vec<Row> {
        let own = self.rows.iter().filter(|row| row.degree(atom) > 0);
        own.cloned().collect()
    }

    pub fn signs(&self, p: &Polynomial) -> Signs {
        signs_of(&self.goal, &form(p))
    }

    pub fn remove(&mut self, row: &Row) {
        self.rows.retain(|other| other.term() != row.term());
    }

    /// The theorem is about the term of the polynomial, which is normal.
    fn insert(&mut self, polynomial: Polynomial, theorem: &Theorem) -> Found<()> {
        let mut theorem = self.goal.remember(theorem)?;
        if !theorem.fact().is_absurd() {
            let best = ByForm::new(&self.goal, &[]).theorem(theorem.term())?;
            theorem = self.goal.remember(&best.unwrap_or(theorem))?;
        }
        if theorem.fact().is_absurd() {
            self.contradiction = Some(theorem);
        } else if polynomial.number().is_none() && theorem.signs() != Signs::ANY {
            let polynomial = Rc::new(polynomial);
            let row = Row {
                polynomial,
                theorem,
            };
            self.remove(&row);
            self.rows.push(row);
        }
        Ok(())
    }

    /// Adds the signs of `p`, which equals a term that shows them.
    pub fn derive_as(&mut self, p: &Polynomial, shown: &Term) -> Found<()> {
        let signs = signs_of(&self.goal, shown);
        if self.contradiction.is_some() || signs == Signs::ANY {
            return Ok(());
        }
        if p.len() > MAX_ROW_TERMS {
            return Err(Cause::TooLarge);
        }
        let (c, whole) = normal(p);
        let (term, signs) = (polynomial_term(&whole), signs.times(Signs::of(&c)));
        if let Some(known) = (self.goal.recall(&term)).filter(|known| known.signs().within(signs)) {
            return self.insert(whole, &known);
        }
        let shown = if c.is_one() {
            shown.clone()
        } else {
            shown / num(c)
        };
        let theorem = as_form(&self.goal, &term, &shown, &[], &[])?;
        self.insert(whole, &theorem)
    }

    /// Adds the signs that the term shows. It is a polynomial.
    pub fn derive(&mut self, shown: &Term) -> Found<()> {
        let fraction = fraction_of(&self.goal, shown)?;
        self.derive_as(fraction.polynomial().ok_or(Cause::TooLarge)?, shown)
    }

    /// Takes the case that the polynomial has one of the signs, and the case that it has not.
    pub fn split(&self, p: &Polynomial, signs: Signs, finish: Finish) -> Found<Theorem> {
        let (c, whole) = normal(p);
        let (term, signs) = (polynomial_term(&whole), signs.times(Signs::of(&c)));
        cases(&self.goal, &term, signs, |goal, case| {
            let mut system = Self {
                goal,
                ..self.clone()
            };
            system.step()?;
            system.insert(whole.clone(), &case)?;
            system
                .contradiction
                .clone()
                .map_or_else(|| finish(system), Ok)
        })
    }

    /// Takes each sign that the polynomial can have by itself, 0 last.
    pub fn each_sign(&self, p: &Polynomial, finish: Finish) -> Found<Theorem> {
        let known = self.signs(p);
        match [Signs::POSITIVE, Signs::NEGATIVE]
            .into_iter()
            .find(|sign| known.meets(*sign))
        {
            Some(sign) if sign != known => {
                self.split(p, sign, &|system| system.each_sign(p, finish))
            }
            _ => {
                let mut system = self.clone();
                system.derive_as(p, &form(p))?;
                finish(system)
            }
        }
    }
}
