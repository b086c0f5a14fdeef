//! Uses an equation to do away with an unknown.

use super::walls::{powers_of, walls_of};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Known, Signs, Term, Theorem, num};
use crate::stage::search::rules::algebra::{Fraction, atoms, polynomial_term};
use crate::stage::search::rules::steps::derive::{as_form, cases, cite_with, obtain, restate};
use crate::stage::search::rules::steps::facts::{assume, note};
use crate::stage::search::rules::steps::goal::{
    Cause, Found, Goal, Side, depends, is_unknown, refute, unknowns,
};
use crate::stage::search::rules::steps::signs::signs_of;
use crate::stage::search::rules::steps::substitute::{is_pinned, substitute};
use crate::stage::syntax::Unary;

/// Those that lack bounds go first, as no box can hold them.
fn bound_count(goal: &Goal, unknown: &Term) -> usize {
    Side::BOTH
        .iter()
        .filter(|&&side| goal.bound(unknown, side).is_some())
        .count()
}

fn equations(goal: &Goal) -> Vec<Theorem> {
    goal.literals
        .iter()
        .filter(|literal| literal.signs() == Signs::ZERO)
        .cloned()
        .collect()
}

/// Replaces an unknown whose range is a point, or that an equation gives with no cases.
pub fn eliminate(goal: &mut Goal) -> Found<bool> {
    let facts = goal.literals.iter().chain(&goal.choices);
    for unknown in unknowns(facts.map(Theorem::term)) {
        if let Some([Some(lo), Some(hi)]) = goal.bounds.get(&unknown)
            && lo.value == hi.value
            && !is_pinned(goal, &unknown)
        {
            let equation = goal.meet(&lo.theorem, &hi.theorem)?;
            substitute(goal, &equation, false)?;
            return Ok(true);
        }
    }
    let walls = equations(goal)
        .into_iter()
        .flat_map(|literal| walls_of(goal, &literal));
    let free = walls.filter(|wall| !is_pinned(goal, &wall.unknown));
    let Some(wall) = free.min_by_key(|wall| bound_count(goal, &wall.unknown)) else {
        return Ok(false);
    };
    *goal = goal.without(&wall.literal);
    let equation = wall.theorem(goal)?;
    substitute(goal, &equation, true)?;
    Ok(true)
}

/// An equation whose top is linear or quadratic in an unknown.
pub struct Solvable {
    literal: Theorem,
    unknown: Term,
    /// The coefficients of its powers.
    powers: Vec<Fraction>,
    bottom: Option<Term>,
}

impl Solvable {}

pub fn solvable(goal: &Goal) -> Option<Solvable> {
    let mut found = Vec::new();
    for literal in equations(goal) {
        let Some(fraction) = goal.fraction(literal.term()) else {
            continue;
        };
        for unknown in atoms(&fraction.top).into_iter().filter(is_unknown) {
            let powers = powers_of(&fraction.top.clone().into(), &unknown).filter(|p| p.len() <= 3);
            if let Some(powers) = powers.filter(|_| !is_pinned(goal, &unknown)) {
                let powers = powers.into_iter().map(Fraction::from).collect();
                found.push(Solvable {
                    literal: literal.clone(),
                    unknown,
                    powers,
                    bottom: fraction.bottom_term(),
                });
            }
        }
    }
    let cost = |s: &Solvable| {
        let one_sided = signs_of(goal, &s.unknown).each().count() < 3;
        let atoms = goal
            .literals
            .iter()
            .flat_map(|literal| literal.term().subterms(Term::is_atom));
        let is_inside = atoms
            .filter(|atom| atom.is_atom() && *atom != s.unknown)
            .any(|atom| depends(&atom, &s.unknown));
        (
            is_inside,
            bound_count(goal, &s.unknown) == 2,
            s.powers.len(),
            !one_sided,
        )
    };
    found.into_iter().min_by_key(cost)
}

/// Takes the cases that the leading coefficient is 0 or not, and those of a square root's sign.
pub fn solve(goal: &Goal, equation: &Solvable) -> Found<Theorem> {
    let Solvable {
        literal,
        unknown: x,
        powers,
        bottom,
    } = equation;
    let goal = goal.without(literal);
    let work = &goal.search.spent;
    let terms: Vec<Term> = powers.iter().map(|p| polynomial_term(&p.top)).collect();
    let (leading, lower) = terms.split_last().ok_or(Cause::TooLarge)?;
    let rest = lower
        .iter()
        .rev()
        .cloned()
        .reduce(|high, c| high * x + c)
        .ok_or(Cause::TooLarge)?;
    let highest = x.power(lower.len() as i64);
    let cleared = bottom
        .iter()
        .fold(literal.term().clone(), |term, bottom| term * bottom);
    let top = as_form(
        &goal,
        &(leading * &highest + &rest),
        &cleared,
        &[literal],
        &[],
    )?;
    cases(&goal, leading, Signs::NONZERO, |mut goal, sign| {
        assume(&mut goal, &sign)?;
        if sign.signs() == Signs::ZERO {
            let left = as_form(
                &goal,
                &rest,
                &(top.term() - leading * &highest),
                &[&top, &sign],
                &[],
            )?;
            assume(&mut goal, &left)?;
            return refute(goal);
        }
        let over_leading = |i: usize| {
            powers[i]
                .over(&powers[lower.len()], work)
                .ok_or(Cause::TooLarge)
        };
        let monic = top.term() / leading;
        if lower.len() == 1 {
            let value = over_leading(0)?.scaled(&-Ratio::ONE).term();
            let solved = as_form(&goal, &(x - value), &monic, &[&top, &sign], &[])?;
            substitute(&mut goal, &solved, true)?;
            return refute(goal);
        }
        let half = over_leading(1)?.scaled(&(Ratio::ONE / Ratio::from(2)));
        let radicand = half
            .power(2, work)
            .and_then(|square| square.minus(&over_leading(0).ok()?, work));
        let (half, radicand) = (half.term(), radicand.ok_or(Cause::TooLarge)?.term());
        let shifted = if half == num(Ratio::ZERO) {
            x.clone()
        } else {
            x + &half
        };
        cases(&goal, &shifted, Signs::NONNEGATIVE, |mut goal, side| {
            let above = side.signs().within(Signs::NONNEGATIVE);
            let (size, root) = match above {
                true => (shifted.clone(), radicand.call(Unary::Sqrt)),
                false => (-&shifted, -radicand.call(Unary::Sqrt)),
            };
            let squared = as_form(
                &goal,
                &(size.power(2) - &radicand),
                &monic,
                &[&top, &sign],
                &[],
            )?;
            let positive = as_form(
                &goal,
                &radicand,
                &(size.power(2) - squared.term()),
                &[&squared],
                &[],
            )?;
            let nonnegative = obtain(&goal, &Fact::new(&size, Signs::NONNEGATIVE))?;
            let unique = cite_with(
                &goal,
                Known::SqrtUnique,
                0,
                &[&radicand, &size],
                &[&squared, &nonnegative],
            )?;
            let value = if shifted == *x { root } else { root - &half };
            let solved = match above {
                true => as_form(&goal, &(x - value), &-unique.term(), &[&unique], &[])?,
                false => restate(&goal, &unique, &(x - value))?,
            };
            assume(&mut goal, &positive)?;
            note(&mut goal, &positive)?;
            substitute(&mut goal, &solved, true)?;
            refute(goal)
        })
    })
}
