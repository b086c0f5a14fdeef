//! Changes of variable: an unknown gives way to an expression, often in a new one.

use super::derive::{back, chain, cite, equal, obtain, replace, right, sides, symmetric};
use super::facts::{assume, set_bound};
use super::goal::{Found, Goal, Side, depends, is_unknown, unknowns};
use super::ranges::Ranges;
use super::rewriting::by_equations;
use crate::stage::kernel::rules::{Fact, Known, Op, Signs, Term, Theorem};

/// The term with values for some of its unknowns. The others are not looked into.
pub fn with_values(term: &Term, values: &[(Term, Term)]) -> Term {
    let kept = unknowns([term]).into_iter().map(|x| (x.clone(), x));
    term.replaced(&values.iter().cloned().chain(kept).collect::<Vec<_>>())
}

/// Whether an integral of the goal has the unknown in it, where it cannot be replaced.
pub fn is_pinned(goal: &Goal, unknown: &Term) -> bool {
    let facts = goal.literals.iter().chain(&goal.choices);
    let mut all = facts.flat_map(|fact| fact.term().subterms(is_unknown));
    all.any(|part| matches!(part.op(), Op::Integral(_)) && depends(&part, unknown))
}

/// A new unknown that stands for the term, with the bounds that interval arithmetic gives it.
/// Returns the equation of the two.
pub fn introduce(goal: &mut Goal, definition: &Term) -> Found<Theorem> {
    let equation = cite(goal, Known::Opaque, &[definition])?;
    for side in Side::BOTH {
        if let Some(bound) = Ranges::new(goal).through(&equation, side)? {
            set_bound(goal, sides(&equation).0, side, bound)?;
        }
    }
    Ok(equation)
}

/// Gives a new unknown a bound that its definition is known or can be shown to have.
pub fn bound_by(goal: &mut Goal, equation: &Theorem, value: &Term, signs: Signs) -> Found<()> {
    let shifted = replace(goal, &(sides(equation).0 - value), &[equation])?;
    let theorem = obtain(goal, &Fact::new(right(&shifted), signs))?;
    assume(goal, &back(goal, &shifted, &theorem)?)
}

/// Puts the right side of the equation for its left, an unknown, throughout the goal. The unknown's
/// bounds become literals if they are to be kept.
pub fn substitute(goal: &mut Goal, equation: &Theorem, keep_bounds: bool) -> Found<()> {
    let (unknown, value) = sides(equation);
    let bounds = goal
        .bounds
        .get(unknown)
        .cloned()
        .into_iter()
        .flatten()
        .flatten();
    let bounds: Vec<Theorem> = bounds
        .map(|bound| bound.theorem)
        .filter(|_| keep_bounds)
        .collect();
    goal.literals.splice(0..0, bounds);
    if let Some(sign) = goal
        .recall(unknown)
        .filter(|sign| sign.signs() != Signs::ANY)
    {
        goal.passive.push(sign);
    }
    goal.bounds
        .retain(|term, _| term == unknown || !depends(term, unknown));
    goal.depth.substitutions += 1;
    let values = [(unknown.clone(), value.clone())];
    goal.origin = goal
        .origin
        .iter()
        .map(|term| with_values(term, &values))
        .collect();
    by_equations(vec![equation.clone()]).facts(goal)
}

/// `old = inverse`, where `inverse` is a term in a new unknown that gives back `old` as a rational
/// function, and `new` is that unknown's equation.
pub fn inverted(goal: &Goal, old: &Term, new: &Theorem, inverse: &Term) -> Found<Theorem> {
    let unfolded = replace(goal, inverse, &[new])?;
    symmetric(
        goal,
        &chain(goal, &unfolded, &equal(goal, right(&unfolded), old)?)?,
    )
}
