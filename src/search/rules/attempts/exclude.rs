//! Refutes a literal that seems to hold nowhere on its goal's box.

use super::charts::{Refute, at_contact, at_infinity, cut, split};
use super::contact::{Face, corner_of, find, find_near, on_wall, vanishes};
use super::cuts::{best_cut, far_enough, is_wide, open_side, outwards};
use super::enclosures::{by_checker, by_intervals, wild_parts};
use super::factoring::{Simpler, is_rational, simpler};
use super::piecewise::{case_for, innermost, is_kink};
use super::reductions::by_reduction;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Term, Theorem};
use crate::stage::search::budget::{FIRST_BOX_WORK, QUICK_WORK, SIDE_WORK};
use crate::stage::search::rules::identities::definition;
use crate::stage::search::rules::steps::boxes::Miss;
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, unknowns};
use crate::stage::search::rules::steps::rewriting::Rewriter;
use crate::stage::search::rules::steps::survey::Spans;
use crate::stage::search::rules::steps::suspects::suspect;

fn with_literal<'a>(goal: &Goal<'a>, literal: &Theorem) -> Found<Goal<'a>> {
    let mut goal = goal.inner();
    goal.depth.substitutions += 1;
    assume(&mut goal, literal)?;
    Ok(goal)
}

/// Refutes a simpler form of the literal, if algebra finds one.
fn by_algebra(goal: &Goal, literal: &Theorem, refute: Refute) -> Found<Option<Theorem>> {
    match by_factors(goal, literal, refute)? {
        None => by_reduction(goal, literal, refute),
        found => Ok(found),
    }
}

fn by_factors(goal: &Goal, literal: &Theorem, refute: Refute) -> Found<Option<Theorem>> {
    let rest = goal.without(literal);
    match goal.attempt(goal.left() / 4, || simpler(&rest, literal))? {
        Some(Simpler::Equivalent(simpler)) => goal.attempt(goal.left() / 3 * 2, || {
            refute(with_literal(&rest, &simpler)?)
        }),
        Some(Simpler::Weaker(weaker)) => {
            let mut rest = with_literal(&rest, &weaker)?;
            rest.depth.side_conditions += 1;
            goal.attempt(SIDE_WORK, || refute(rest))
        }
        None => Ok(None),
    }
}

/// Intervals on unbounded ranges know only the basic functions.
fn by_definitions(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let rest = goal.without(literal);
    let unfolded = Rewriter::new(definition).theorem(&rest, literal)?;
    if unfolded.term() == literal.term() {
        Ok(None)
    } else {
        by_intervals(&rest, &unfolded)
    }
}

fn by_kink(goal: &Goal, literal: &Theorem, refute: Refute) -> Option<Found<Theorem>> {
    let (guard, signs) = case_for(goal, &innermost([literal.term()], is_kink)?)?;
    Some(split(goal, &guard, signs, refute))
}

/// Cuts off the far part of an unbounded unknown, or turns infinity into 0.
fn outward(goal: &Goal, literal: &Theorem, x: &Term, refute: Refute) -> Found<Theorem> {
    match open_side(goal, x).ok_or(Cause::TooWide)? {
        (_, None) => cut(goal, x, &Ratio::ZERO, refute),
        (side, Some(start)) if start < Ratio::ONE => {
            cut(goal, x, &outwards(side, Ratio::ONE), refute)
        }
        (side, Some(start)) => {
            match far_enough(goal, literal, x, side, &start).filter(|_| !goal.depth.cut_far) {
                Some(at) => {
                    let mut goal = goal.clone();
                    goal.depth.cut_far = true;
                    cut(&goal, x, &at, refute)
                }
                None => at_infinity(goal, x, refute),
            }
        }
    }
}

pub fn exclude(goal: &Goal, literal: &Theorem, refute: Refute) -> Found<Theorem> {
    let term = literal.term();
    if let Some(wholes) = wild_parts(goal, term).filter(|wholes| !wholes.is_empty())
        && let Some(Ok(theorem)) = goal.attempt(4 * QUICK_WORK, || {
            by_checker(goal, literal, &wholes, 2 * QUICK_WORK)
        })?
    {
        return Ok(theorem);
    }
    let own = unknowns([term]);
    let unbounded = own.iter().find(|x| goal.ends(x).is_none());
    let contact = match unbounded {
        Some(_) => on_wall(&goal.without(literal), term).map(|wall| vec![wall]),
        None => find(goal, term),
    };
    let is_hard = unbounded.is_some() || contact.is_some();
    if is_hard
        && let Some(found) = by_definitions(goal, literal)?
            .map(Ok)
            .or_else(|| by_kink(goal, literal, refute))
    {
        return found;
    }
    let is_plain = own.len() == 1
        && goal
            .fraction(term)
            .is_some_and(|fraction| is_rational(&fraction));
    let by_algebra_first =
        is_hard || is_plain || goal.depth.floor_generalised || vanishes(goal, term);
    if by_algebra_first && let Some(theorem) = by_algebra(goal, literal, refute)? {
        return Ok(theorem);
    }
    if let Some(x) = unbounded {
        let along_wall = |wall: &Vec<Face>| {
            goal.attempt(goal.left() / 4, || at_contact(goal, literal, wall, refute))
        };
        let found = contact.as_ref().map(along_wall).transpose()?.flatten();
        return found.map_or_else(|| outward(goal, literal, x, refute), Ok);
    }
    if let Some(faces) = contact {
        let corner = match &faces[..] {
            [face] => corner_of(goal, term, face),
            _ => None,
        };
        let Some(corner) = corner else {
            return at_contact(goal, literal, &faces, refute);
        };
        let by_face = goal.attempt(goal.left() / 8, || {
            at_contact(goal, literal, &faces, refute)
        })?;
        return by_face.map_or_else(|| at_contact(goal, literal, &corner, refute), Ok);
    }

    let is_alone = goal.literals.len() == 1 && goal.choices.is_empty();
    let mut stuck_at = Vec::new();
    for work in [FIRST_BOX_WORK, goal.left()] {
        let (miss, terms) = match by_checker(goal, literal, &[], work)? {
            Ok(theorem) => return Ok(theorem),
            Err(missed) => missed,
        };
        match miss {
            Miss::False(point) => {
                return Err(suspect(
                    goal,
                    &Vec::from_iter(terms.into_iter().zip(point)),
                    Cause::SeemsFalse,
                ));
            }
            Miss::Stuck(point) => {
                stuck_at = terms.into_iter().zip(point.unwrap_or_default()).collect()
            }
        }
        goal.spend(0)?;
        let near: Vec<(Term, f64)> = stuck_at
            .iter()
            .map(|(x, value)| (x.clone(), value.to_f64().value()))
            .collect();
        if let Some(faces) = find_near(goal, term, &near) {
            return by_kink(goal, literal, refute)
                .unwrap_or_else(|| at_contact(goal, literal, &faces, refute));
        }
        if work != FIRST_BOX_WORK {
            break;
        }
        if !by_algebra_first && let Some(theorem) = by_algebra(goal, literal, refute)? {
            return Ok(theorem);
        }
        let is_too_wide = own.iter().any(|x| is_wide(goal.span(x)));
        if let Some((x, at)) = best_cut(
            goal,
            &Spans::new(
                goal,
                &Vec::from_iter(goal.literals.iter().map(Theorem::term)),
            ),
        )
        .filter(|_| is_too_wide)
        {
            return cut(goal, &x, &at, refute);
        }
        if !is_alone && !goal.depth.cuts.is_multiple_of(4) {
            break;
        }
    }
    Err(suspect(
        goal,
        &stuck_at,
        if stuck_at.is_empty() {
            Cause::TooWide
        } else {
            Cause::SidesMeet
        },
    ))
}
