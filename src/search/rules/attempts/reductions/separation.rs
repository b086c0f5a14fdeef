//! Writes the other unknowns relative to one, `x`, so that each literal is a term in `x` times a term
//! in the rest. That takes a line of equality, such as `y = x`, to a point.

use crate::stage::kernel::rules::{Signs, Term, Theorem, int};
use crate::stage::search::budget::{
    MAX_SEPARATED_UNKNOWNS, NODE_WORK, SEPARATION_TOLERANCE, SIDE_WORK,
};
use crate::stage::search::evaluate::Tape;
use crate::stage::search::rules::attempts::factoring::is_rational;
use crate::stage::search::rules::identities::root_as;
use crate::stage::search::rules::steps::derive::cases;
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Found, Goal, depends, refute, unknowns};
use crate::stage::search::rules::steps::normal::argument;
use crate::stage::search::rules::steps::rewriting::Rewriter;
use crate::stage::search::rules::steps::signs::signs_of;
use crate::stage::search::rules::steps::substitute::{introduce, inverted, is_pinned, substitute};
use crate::stage::syntax::Unary;

/// An old unknown `y` in terms of its new one `u`.
#[derive(Clone, Copy, PartialEq)]
enum Change {
    /// `y = x*u`
    Scale,
    /// `y = x + u`
    Shift,
    /// `y = ln(x) + u`
    LogShift,
}

impl Change {
    fn value(self, x: f64, u: f64) -> f64 {
        match self {
            Self::Scale => x * u,
            Self::Shift => x + u,
            Self::LogShift => libm::log(x) + u,
        }
    }

    /// The definition of `u`, and `y` in terms of it.
    fn terms(self, x: &Term, y: &Term) -> (Term, Term) {
        let base = match self {
            Self::Scale => return (y / x, x * (y / x).opaque()),
            Self::Shift => x.clone(),
            Self::LogShift => x.call(Unary::Ln),
        };
        (y - &base, &base + (y - &base).opaque())
    }

    /// Whether the table of the term's values, by `x` and by the rest, seems to have rank one.
    fn separates(self, tape: &Tape, term: &Term, (pivot, count): (usize, usize)) -> bool {
        let at = |x: f64, u: f64| {
            let coordinate = |i: usize| match i == pivot {
                true => x,
                false => self.value(x, u * (1.0 + 0.13 * u * i as f64)),
            };
            tape.at(&Vec::from_iter((0..count).map(coordinate)))[tape.position(term)].middle()
        };
        [(0.23, 0.61), (1.7, 2.3)].into_iter().any(|(u, v)| {
            let (a, b) = (at(0.7, u) * at(1.9, v), at(0.7, v) * at(1.9, u));
            a.is_normal() && (a - b).abs() <= SEPARATION_TOLERANCE * a.abs()
        })
    }
}

/// A root of a multiple of `x`, as a multiple of the root of `x`.
fn split_root(goal: &Goal, root: &Term, x: &Term) -> Found<Option<Theorem>> {
    let radicand = argument(root, Unary::Sqrt).or(argument(root, Unary::Cbrt));
    let rest = radicand
        .filter(|a| *a != x)
        .and_then(|a| goal.fraction(&(a / x)));
    match rest
        .map(|rest| rest.term())
        .filter(|rest| !depends(rest, x))
    {
        Some(rest) => goal.attempt(SIDE_WORK, || {
            root_as(goal, root, &int(1), &[x.clone(), rest])
        }),
        None => Ok(None),
    }
}

/// Rational goals are left to algebra, and those on a box to the checker.
fn choose(goal: &Goal) -> Option<(Change, Term, Vec<Term>)> {
    let terms = Vec::from_iter(goal.literals.iter().map(Theorem::term));
    let mut all = unknowns(terms.iter().copied());
    let is_open = |x: &Term| goal.ends(x).is_none() || goal.span(x).lo == 0.0;
    let has_function = |term: &&Term| goal.fraction(term).is_some_and(|f| !is_rational(&f));
    if !(2..=MAX_SEPARATED_UNKNOWNS).contains(&all.len())
        || !goal.choices.is_empty()
        || !all.iter().any(is_open)
        || all.iter().any(|x| is_pinned(goal, x))
        || !terms.iter().any(has_function)
    {
        return None;
    }
    let tape = Tape::new(terms.iter().copied(), &all);
    goal.charge(NODE_WORK * (tape.terms.len() * terms.len() * all.len()) as u64);
    let changes = [Change::Scale, Change::Shift, Change::LogShift];
    let mut options =
        (changes.into_iter()).flat_map(|change| (0..all.len()).map(move |i| (change, i)));
    let (change, pivot) = options.find(|&(change, i)| {
        (change == Change::Shift || signs_of(goal, &all[i]).within(Signs::NONNEGATIVE))
            && (terms.iter()).all(|term| change.separates(&tape, term, (i, all.len())))
    })?;
    Some((change, all.remove(pivot), all))
}

pub fn by_separation(goal: &Goal) -> Found<Option<Theorem>> {
    let Some((change, x, others)) = choose(goal) else {
        return Ok(None);
    };
    let changed = |mut goal: Goal| {
        goal.depth.side_conditions += 1;
        for y in &others {
            let (definition, value) = change.terms(&x, y);
            let named = introduce(&mut goal, &definition)?;
            let equation = inverted(&goal, y, &named, &value)?;
            substitute(&mut goal, &equation, false)?;
        }
        let context = goal.bare();
        Rewriter::new(|_: &Goal, part: &Term| split_root(&context, part, &x)).goal(&mut goal)?;
        refute(goal)
    };
    let found = match change {
        Change::Shift => changed(goal.inner()),
        _ => cases(goal, &x, Signs::POSITIVE, |mut goal, case| {
            assume(&mut goal, &case)?;
            match case.signs() {
                Signs::POSITIVE => changed(goal),
                _ => refute(goal),
            }
        }),
    };
    found.map(Some)
}
