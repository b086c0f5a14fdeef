//! A goal: facts that have to be shown contradictory, and the search that they belong to.

use super::trace::Watch;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Op, Rule, Signs, Term, Theorem};
use crate::stage::search::budget::{FRACTION_WORK, STEP_WORK};
use crate::stage::search::evaluate::{Shared, Span};
use crate::stage::search::rules::algebra::Fraction;
use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

pub use super::cause::{Cause, Found};

/// What all goals of one claim share.
pub struct Search<'a> {
    pub shared: &'a Shared,
    pub is_counterexample: &'a dyn Fn(&[Ratio]) -> bool,
    /// Proves a fact by all the attempts. Each needs that for its side conditions.
    pub prove: fn(&Goal, &Fact) -> Found<Theorem>,
    /// Refutes a goal by all the attempts. Each needs that for the goals that it leaves.
    pub refute: for<'g> fn(Goal<'g>) -> Found<Theorem>,
    /// Shows a term defined.
    pub define: fn(&Goal, &Term) -> Found<Theorem>,
    pub watch: &'a Watch,
    pub spent: Cell<u64>,
    pub limit: Cell<u64>,
    /// The side conditions of the claim, each under the hypotheses that guard it.
    pub conditions: RefCell<Vec<Theorem>>,
    pub fractions: RefCell<HashMap<Term, Option<Rc<Fraction>>>>,
    /// Where the last goal failed, in the statement's variables.
    pub near: RefCell<Option<Vec<f64>>>,
}

/// The theorems that hold in one case of the proof, by their terms.
#[derive(Default)]
struct Scope {
    theorems: RefCell<HashMap<Term, Theorem>>,
    outer: Option<Rc<Scope>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Lower, Self::Upper];

    /// The signs of a term less its bound on this side.
    pub fn signs(self) -> Signs {
        match self {
            Self::Lower => Signs::NONNEGATIVE,
            Self::Upper => Signs::NONPOSITIVE,
        }
    }

    pub fn flipped_if(self, flip: bool) -> Self {
        Self::BOTH[self as usize ^ usize::from(flip)]
    }

    pub fn of(self, span: Span) -> f64 {
        [span.lo, span.hi][self as usize]
    }

    /// Whether `a` is a better bound on this side than `b`.
    pub fn prefers(self, a: &Ratio, b: &Ratio) -> bool {
        a != b && (a > b) == (self == Self::Lower)
    }
}

/// The theorem is about a term less the value.
#[derive(Clone, Debug)]
pub struct Bound {
    pub value: Ratio,
    pub theorem: Theorem,
}

impl Bound {
    pub fn is_strict(&self) -> bool {
        !self.theorem.signs().meets(Signs::ZERO)
    }
}

/// What a goal and those that it came from have been through, so that no search goes round.
#[derive(Clone, Copy, Debug, Default)]
pub struct Depth {
    pub cuts: u32,
    pub substitutions: u32,
    /// Counts each step after which the goal may be satisfiable though the claim is true.
    pub side_conditions: u32,
    /// Whether each `floor` stands as its argument less a fraction.
    pub floor_generalised: bool,
    /// Whether an unbounded range has been cut where intervals seem to do.
    pub cut_far: bool,
    pub reductions: u32,
    /// How many of the side conditions are claims about a derivative.
    pub slopes: u32,
    /// Whether long terms stand as unknowns, which also may make the goal satisfiable.
    pub has_names: bool,
    /// A bit for each row of the table that runs once, and has.
    pub tried: u128,
}

#[derive(Clone)]
pub struct Goal<'a> {
    pub search: &'a Search<'a>,
    scope: Rc<Scope>,
    /// Of each unknown, and of other terms where a fact gives one.
    pub bounds: BTreeMap<Term, [Option<Bound>; 2]>,
    /// The signs of expressions, but for the bounds of unknowns. The newest is last.
    pub literals: Vec<Theorem>,
    /// Claims that are true or false, and leave a choice among their parts.
    pub choices: Vec<Theorem>,
    /// Signs that hold wherever the literals do, so that they can refute nothing.
    pub passive: Vec<Theorem>,
    /// Each variable of the statement, in terms of the unknowns.
    pub origin: Vec<Term>,
    pub contradiction: Option<Theorem>,
    pub depth: Depth,
}

/// Finishes a goal that an attempt has left.
pub fn refute(goal: Goal) -> Found<Theorem> {
    (goal.search.refute)(goal)
}

/// Whether the search takes the term as a variable, and never looks inside it.
pub fn is_unknown(term: &Term) -> bool {
    matches!(term.op(), Op::Var(_) | Op::Opaque | Op::Tail(..))
}

/// The subterms, operands first.
pub fn parts(term: &Term) -> Vec<Term> {
    term.subterms(is_unknown)
}

/// The unknowns of the terms, each once.
pub fn unknowns<'a>(terms: impl IntoIterator<Item = &'a Term>) -> Vec<Term> {
    let mut found: Vec<Term> = Vec::new();
    for part in terms.into_iter().flat_map(parts) {
        let own = match part.op() {
            Op::Integral(integral) => integral.variables().map(Term::var).collect(),
            _ if is_unknown(&part) => vec![part],
            _ => continue,
        };
        for unknown in own {
            if !found.contains(&unknown) {
                found.push(unknown);
            }
        }
    }
    found
}

pub fn depends(term: &Term, unknown: &Term) -> bool {
    unknowns([term]).contains(unknown)
}

impl<'a> Goal<'a> {
    pub fn new(search: &'a Search<'a>, variables: usize) -> Self {
        Self {
            search,
            scope: Rc::default(),
            bounds: BTreeMap::new(),
            literals: Vec::new(),
            choices: Vec::new(),
            passive: Vec::new(),
            origin: (0..variables).map(Term::var).collect(),
            contradiction: None,
            depth: Depth::default(),
        }
    }

    /// A copy whose new theorems stay its own.
    pub fn inner(&self) -> Self {
        let scope = Rc::new(Scope {
            theorems: RefCell::default(),
            outer: Some(self.scope.clone()),
        });
        Self {
            scope,
            ..self.clone()
        }
    }

    /// The best theorem about the term that has been remembered.
    pub fn recall(&self, term: &Term) -> Option<Theorem> {
        let mut scopes = std::iter::successors(Some(&*self.scope), |scope| scope.outer.as_deref());
        scopes.find_map(|scope| scope.theorems.borrow().get(term).cloned())
    }

    /// Returns all that is now known of the theorem's term.
    pub fn remember(&self, theorem: &Theorem) -> Found<Theorem> {
        let best = match self.recall(theorem.term()) {
            Some(old) => self.meet(&old, theorem)?,
            None => theorem.clone(),
        };
        (self.scope.theorems.borrow_mut()).insert(theorem.term().clone(), best.clone());
        Ok(best)
    }

    /// Both theorems, which are about one term.
    pub fn meet(&self, a: &Theorem, b: &Theorem) -> Found<Theorem> {
        match (a.fact().implies(b.fact()), b.fact().implies(a.fact())) {
            (true, _) => Ok(a.clone()),
            (_, true) => Ok(b.clone()),
            _ => self.apply(Rule::Meet(a.fact().clone(), b.fact().clone()), &[a, b]),
        }
    }

    /// Applies a rule. Its hypotheses stay, but for those that `given` implies.
    pub fn apply(&self, rule: Rule, given: &[&Theorem]) -> Found<Theorem> {
        self.spend(STEP_WORK)?;
        let premise = |h: &Fact| Ok(given.iter().find(|t| t.fact().implies(h)).copied().cloned());
        Theorem::apply(rule, &self.search.spent, premise)
    }

    pub fn bound(&self, term: &Term, side: Side) -> Option<&Bound> {
        self.bounds.get(term)?[side as usize].as_ref()
    }

    /// What the bounds say of the term.
    pub fn span(&self, term: &Term) -> Span {
        let end = |side: Side| {
            let bound = self.bound(term, side);
            side.of(bound.map_or(Span::ALL, |bound| Span::of(&bound.value)))
        };
        Span::new(end(Side::Lower), end(Side::Upper))
    }

    /// The two bounds of an unknown.
    pub fn ends(&self, unknown: &Term) -> Option<(Ratio, Ratio)> {
        let [lo, hi] = Side::BOTH.map(|side| self.bound(unknown, side).map(|b| b.value.clone()));
        lo.zip(hi)
    }

    pub fn without(&self, literal: &Theorem) -> Self {
        let mut goal = self.inner();
        goal.literals.retain(|other| other.term() != literal.term());
        goal
    }

    /// The goal with its bounds alone.
    pub fn bare(&self) -> Self {
        let mut goal = self.clone();
        goal.literals.clear();
        goal.choices.clear();
        goal
    }

    /// The term as a fraction, if that is cheap to work out.
    pub fn fraction(&self, term: &Term) -> Option<Rc<Fraction>> {
        let (spent, mut known) = (&self.search.spent, self.search.fractions.borrow_mut());
        let work_out = || Fraction::of(term, spent, spent.get() + FRACTION_WORK).map(Rc::new);
        known.entry(term.clone()).or_insert_with(work_out).clone()
    }

    pub fn charge(&self, work: u64) {
        let spent = &self.search.spent;
        spent.set(spent.get() + work);
    }

    /// Charges the work, and fails if none is left.
    pub fn spend(&self, work: u64) -> Found<()> {
        self.charge(work);
        if self.left() == 0 {
            Err(Cause::OutOfWork)
        } else {
            Ok(())
        }
    }

    pub fn left(&self) -> u64 {
        self.search
            .limit
            .get()
            .saturating_sub(self.search.spent.get())
    }

    /// Tries one way with at most so much work. The outer error is one that ends the other ways too.
    pub fn within<T>(&self, work: u64, way: impl FnOnce() -> Found<T>) -> Found<Found<T>> {
        let limit = self.search.limit.get();
        self.search
            .limit
            .set(limit.min(self.search.spent.get().saturating_add(work)));
        let result = way();
        self.search.limit.set(limit);
        match result {
            Err(Cause::Counterexample) => Err(Cause::Counterexample),
            Err(_) => self.spend(0).map(|()| result),
            Ok(_) => Ok(result),
        }
    }

    /// As [`within`](Self::within), where it does not matter why the way failed.
    pub fn attempt<T>(&self, work: u64, way: impl FnOnce() -> Found<T>) -> Found<Option<T>> {
        self.within(work, way).map(Result::ok)
    }
}
