//! A rational function that is 0 where all its unknowns are equal, written in the least of them and
//! the gaps between them. Its coefficients then often show its sign.

use crate::stage::kernel::rules::{Signs, Term, Theorem};
use crate::stage::search::budget::ORDERED_UNKNOWNS;
use crate::stage::search::rules::attempts::charts::shift;
use crate::stage::search::rules::attempts::contact::Face;
use crate::stage::search::rules::attempts::factoring::{is_rational, normalised};
use crate::stage::search::rules::identities::simplify;
use crate::stage::search::rules::steps::derive::{as_form, cases};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Found, Goal, Side, refute, unknowns};
use crate::stage::search::rules::steps::rewriting::by_equations;
use crate::stage::search::rules::steps::substitute::with_values;

fn in_gaps(mut goal: Goal, literal: &Theorem, sorted: &[Term]) -> Found<Theorem> {
    let mut literal = literal.clone();
    for pair in sorted.windows(2).rev() {
        let face = Face {
            unknown: pair[1].clone(),
            position: pair[0].clone(),
            side: Some(Side::Lower),
        };
        let (_, equation) = shift(&mut goal, &face, Side::Lower, true)?;
        literal = by_equations(equation.into_iter().collect()).theorem(&goal, &literal)?;
    }
    let (_, expanded) = normalised(&goal, &literal, &simplify)?;
    assume(&mut goal, &expanded)?;
    refute(goal)
}

/// Sorts by insertion, with a case for each comparison. Those before `next` are in order, and that
/// one is known to be above those before `at`.
fn sorting(
    goal: Goal,
    literal: &Theorem,
    all: &[Term],
    (at, next): (usize, usize),
) -> Found<Theorem> {
    if next == all.len() {
        return in_gaps(goal, literal, all);
    } else if at == next {
        return sorting(goal, literal, all, (0, next + 1));
    }
    let gap = &all[next] - &all[at];
    cases(&goal, &gap, Signs::NONNEGATIVE, |goal, case| {
        if case.signs().within(Signs::NONNEGATIVE) {
            return sorting(goal, literal, all, (at + 1, next));
        }
        let opposite = &all[at] - &all[next];
        goal.remember(&as_form(&goal, &opposite, &-&gap, &[&case], &[])?)?;
        let mut all = all.to_vec();
        all[at..=next].rotate_right(1);
        sorting(goal, literal, &all, (0, next + 1))
    })
}

pub fn by_ordering(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let (term, all) = (literal.term(), unknowns([literal.term()]));
    if !ORDERED_UNKNOWNS.contains(&all.len())
        || !goal.fraction(term).is_some_and(|f| is_rational(&f))
    {
        return Ok(None);
    }
    let equal = Vec::from_iter(all.iter().map(|x| (x.clone(), all[0].clone())));
    if !(goal.fraction(&with_values(term, &equal))).is_some_and(|f| f.top.is_zero()) {
        return Ok(None);
    }
    sorting(goal.inner(), literal, &all, (0, 1)).map(Some)
}
