//! A goal as the attempts see it. What several of them ask is worked out once, when the first does.

use super::contact::{Contact, find, on_wall, vanishes};
use super::equations::{Solvable, solvable};
use super::factoring::{Simpler, is_rational, simpler};
use super::piecewise::{innermost, jumps};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Signs, Term, Theorem};
use crate::stage::search::rules::steps::boxes::rational;
use crate::stage::search::rules::steps::goal::{Found, Goal, unknowns};
use crate::stage::search::rules::steps::survey::Survey;
use std::cell::{OnceCell, RefCell};

/// What an attempt returns. `None` if it declines the goal.
pub type Attempted = Found<Option<Theorem>>;

/// Whether samples at these points show that the literal can hold, and not just where its term is 0.
pub fn is_met(survey: &Survey, literal: &Theorem, points: impl Iterator<Item = usize>) -> bool {
    let seen = survey.seen(literal.term(), points);
    match literal.signs() {
        Signs::ZERO => Signs::NONZERO.within(seen),
        signs => seen.meets(signs & Signs::NONZERO),
    }
}

pub struct Visit<'a> {
    pub goal: Goal<'a>,
    survey: OnceCell<Survey>,
    candidates: OnceCell<Vec<Theorem>>,
    equation: OnceCell<Option<Solvable>>,
}

impl<'a> Visit<'a> {
    pub fn new(goal: Goal<'a>) -> Self {
        Self {
            goal,
            survey: OnceCell::new(),
            candidates: OnceCell::new(),
            equation: OnceCell::new(),
        }
    }

    pub fn survey(&self) -> &Survey {
        self.survey.get_or_init(|| Survey::new(&self.goal))
    }

    pub fn unknowns(&self) -> &[Term] {
        &self.survey().spans.unknowns
    }

    /// The values of the unknowns at one of the survey's points.
    pub fn sample(&self, point: usize) -> Vec<(Term, Ratio)> {
        let values = self.survey().points[point].iter().copied().map(rational);
        self.unknowns().iter().cloned().zip(values).collect()
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.goal.literals.iter().map(Theorem::term)
    }

    /// The literals that hold at no sample, those that fail most often first, and then the newest.
    pub fn candidates(&self) -> &[Theorem] {
        self.candidates.get_or_init(|| {
            let survey = self.survey();
            let all = 0..survey.points.len();
            let is_candidate = |literal: &&Theorem| {
                !is_met(survey, literal, all.clone())
                    && innermost([literal.term()], jumps).is_none()
            };
            let newest_first = self.goal.literals.iter().rev();
            let mut found: Vec<Theorem> = newest_first.filter(is_candidate).cloned().collect();
            found.sort_by_key(|literal| !all.clone().any(|point| survey.fails(point, literal)));
            found
        })
    }

    pub fn equation(&self) -> Option<&Solvable> {
        self.equation.get_or_init(|| solvable(&self.goal)).as_ref()
    }

    /// Whether the goal is one literal.
    pub fn is_single(&self) -> bool {
        self.goal.literals.len() == 1 && self.goal.choices.is_empty()
    }

    /// Whether an equation or a choice will make the goal simpler.
    pub fn has_more_to_use(&self) -> bool {
        self.equation().is_some() || !self.goal.choices.is_empty()
    }

    /// Whether the literals can do together what none did alone.
    pub fn is_joint(&self) -> bool {
        self.goal.literals.len() > 1 || self.candidates().is_empty()
    }
}

/// A goal with one of its literals, which seems to hold nowhere on the box.
pub struct Focus<'a> {
    pub goal: Goal<'a>,
    pub literal: Theorem,
    pub unknowns: Vec<Term>,
    /// Where the checker last got stuck.
    pub stuck_at: RefCell<Vec<(Term, Ratio)>>,
    contact: OnceCell<Option<Contact>>,
    is_algebraic: OnceCell<bool>,
    simpler: OnceCell<Found<Simpler>>,
}

impl<'a> Focus<'a> {
    pub fn new(goal: Goal<'a>, literal: Theorem) -> Self {
        Self {
            goal,
            unknowns: unknowns([literal.term()]),
            literal,
            stuck_at: RefCell::default(),
            contact: OnceCell::new(),
            is_algebraic: OnceCell::new(),
            simpler: OnceCell::new(),
        }
    }

    pub fn term(&self) -> &Term {
        self.literal.term()
    }

    /// The goal without the literal.
    pub fn rest(&self) -> Goal<'a> {
        self.goal.without(&self.literal)
    }

    pub fn unbounded(&self) -> Option<&Term> {
        self.unknowns.iter().find(|x| self.goal.ends(x).is_none())
    }

    /// Where the term is 0 or has no value, on the edge of the goal's region.
    pub fn contact(&self) -> Option<&Contact> {
        let look = || match self.unbounded() {
            Some(_) => on_wall(&self.rest(), self.term()).map(|wall| vec![wall]),
            None => find(&self.goal, self.term()),
        };
        self.contact.get_or_init(look).as_ref()
    }

    /// Whether no enclosure can settle it, for want of a box or of room.
    pub fn is_hard(&self) -> bool {
        self.unbounded().is_some() || self.contact().is_some()
    }

    /// Whether algebra is likelier to settle it than the checker.
    pub fn is_algebraic(&self) -> bool {
        let (goal, term) = (&self.goal, self.term());
        *self.is_algebraic.get_or_init(|| {
            self.is_hard()
                || self.unknowns.len() == 1 && goal.fraction(term).is_some_and(|f| is_rational(&f))
                || goal.depth.floor_generalised
                || vanishes(goal, term)
        })
    }

    pub fn simpler(&self) -> &Found<Simpler> {
        self.simpler
            .get_or_init(|| simpler(&self.rest(), &self.literal))
    }
}
