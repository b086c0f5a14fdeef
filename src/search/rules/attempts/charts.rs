//! Moves the hard place of a goal to where one new unknown is 0: a face, a corner, or infinity.

use super::contact::Face;
use super::enclosures::by_intervals;
use super::limits::reduce_at_zero;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Signs, Term, Theorem, int, num};
use crate::stage::search::budget::{FIRST_SERIES_ORDER, NEIGHBOURHOODS};
use crate::stage::search::numbers::{lg, power_of_two, roundest};
use crate::stage::search::rules::steps::derive::{as_form, cases, join, obtain, sides, suppose};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, Side, refute, unknowns};
use crate::stage::search::rules::steps::rewriting::by_equations;
use crate::stage::search::rules::steps::substitute::{bound_by, introduce, inverted, substitute};
use crate::stage::search::rules::steps::survey::span_of;
use crate::stage::search::rules::steps::suspects::suspect_towards_zero;
use std::cell::Cell;

/// Takes the case that the term has one of the signs, and the case that it has not.
pub fn split(goal: &Goal, term: &Term, signs: Signs) -> Found<Theorem> {
    cases(goal, term, signs, |mut goal, case| {
        assume(&mut goal, &case)?;
        refute(goal)
    })
}

/// Puts the distance from the face in place of its unknown. Returns that distance, and the equation
/// that was used, if it is not the unknown itself.
pub fn shift(
    goal: &mut Goal,
    face: &Face,
    side: Side,
    keep_bounds: bool,
) -> Found<(Term, Option<Theorem>)> {
    let Face {
        unknown, position, ..
    } = face;
    if side == Side::Lower && *position == int(0) {
        return Ok((unknown.clone(), None));
    }
    let offset = unknown - position;
    obtain(goal, &Fact::new(&offset, side.signs()))?;
    let named = introduce(goal, &if side == Side::Lower { offset } else { -offset })?;
    let distance = sides(&named).0.clone();
    let value = match (side, *position == int(0)) {
        (Side::Lower, _) => position + &distance,
        (Side::Upper, true) => -&distance,
        (Side::Upper, false) => position - &distance,
    };
    let equation = inverted(goal, unknown, &named, &value)?;
    substitute(goal, &equation, keep_bounds)?;
    Ok((distance, Some(equation)))
}

/// Refutes the goal in the distance from a wall between its unknowns.
pub fn along_wall(goal: &Goal, face: &Face) -> Found<Theorem> {
    let mut goal = goal.inner();
    shift(&mut goal, face, face.side.ok_or(Cause::SidesMeet)?, true)?;
    refute(goal)
}

/// Refutes the literal by series near a constant face that the goal does not reach, and as before
/// elsewhere. The neighbourhood shrinks until the series will do.
fn off_face(goal: &Goal, literal: &Theorem, face: &Face, side: Side) -> Found<Theorem> {
    let x = &face.unknown;
    let (lo, hi) = goal.ends(x).ok_or(Cause::TooWide)?;
    let (end, direction) = if side == Side::Lower {
        (&lo, Ratio::ONE)
    } else {
        (&hi, -Ratio::ONE)
    };
    let width = lg(&(&hi - &lo)).min(0.0).floor() as i64;
    let (order, mut cause) = (Cell::new(FIRST_SERIES_ORDER), Cause::Series);
    let (mut widest, mut exhausted) = (None, 0);
    for halvings in NEIGHBOURHOODS {
        let reach = |k: i64| end + &direction * power_of_two(width - k);
        let (a, b) = (
            reach(halvings),
            reach(halvings) + &direction * power_of_two(width - halvings - 2),
        );
        let cut =
            (halvings > 0).then(|| x - num(roundest(&a.clone().min(b.clone()), &a.max(b), 2)));
        let near_side = side.flipped_if(true).signs();
        // In one unknown the other literals add nothing near a point, and would only distract.
        let is_alone = unknowns(goal.literals.iter().map(Theorem::term)).len() == 1;
        let mut near = if is_alone {
            goal.bare().inner()
        } else {
            goal.without(literal)
        };
        if let Some(cut) = &cut {
            let (inner, case) = suppose(&near, cut, near_side)?;
            near = inner;
            assume(&mut near, &case)?;
        }
        let (small, equation) = shift(&mut near, face, side, cut.is_none())?;
        let moved = by_equations(equation.into_iter().collect()).theorem(&near, literal)?;
        widest.get_or_insert_with(|| (near.clone(), small.clone()));
        near.depth.side_conditions += 1;
        near.depth.substitutions += 1;
        let mut is_hopeless = false;
        let found = goal.within(goal.left() / 3, || {
            if let Some(theorem) = by_intervals(&near, &moved)? {
                return Ok(theorem);
            }
            let reduced = reduce_at_zero(&near, &moved, &small, &order);
            is_hopeless = matches!(reduced, Err(Cause::Series | Cause::TooLarge));
            refute(reduced?)
        })?;
        exhausted += u32::from(matches!(found, Err(Cause::OutOfWork)));
        match (found, cut) {
            (Ok(theorem), None) => return Ok(theorem),
            (Ok(theorem), Some(cut)) => {
                return join(goal, (&cut, near_side), theorem, || {
                    let (mut far, case) = suppose(goal, &cut, !near_side)?;
                    far.depth.cuts += 1;
                    assume(&mut far, &case)?;
                    refute(far)
                });
            }
            (Err(failure), _) => {
                cause = if failure == Cause::SeemsFalse {
                    failure
                } else {
                    Cause::Series
                }
            }
        }
        if is_hopeless && halvings > 0 || exhausted > 1 {
            break;
        }
    }
    Err(widest.map_or(cause, |(near, small)| {
        suspect_towards_zero(&near, &small, cause)
    }))
}

fn at_face(goal: &Goal, literal: &Theorem, face: &Face, side: Side) -> Found<Theorem> {
    let offset = &face.unknown - &face.position;
    obtain(&goal.without(literal), &Fact::new(&offset, side.signs()))
        .and_then(|sign| goal.remember(&sign))?;
    cases(goal, &offset, Signs::ZERO, |mut goal, case| {
        if case.signs() != Signs::ZERO {
            assume(&mut goal, &case)?;
            return goal
                .contradiction
                .clone()
                .map_or_else(|| off_face(&goal, literal, face, side), Ok);
        }
        substitute(&mut goal, &case, true)?;
        refute(goal)
    })
}

/// Near the corner where two unknowns are 0, the smaller is a fraction of the larger. In the larger
/// and that fraction, the corner is a face.
fn blow_up(goal: &Goal, [a, b]: [&Term; 2]) -> Found<Theorem> {
    cases(goal, &(b - a), Signs::NONPOSITIVE, |goal, order| {
        let (large, small) = if order.signs().within(Signs::NONPOSITIVE) {
            (a, b)
        } else {
            (b, a)
        };
        cases(&goal, large, Signs::POSITIVE, |mut goal, size| {
            assume(&mut goal, &size)?;
            if size.signs() != Signs::POSITIVE {
                assume(&mut goal, &order)?;
                return refute(goal);
            }
            let excess = if large == a {
                order.term().clone()
            } else {
                -order.term()
            };
            goal.remember(&as_form(
                &goal,
                &(small / large - int(1)),
                &(excess / large),
                &[&order, &size],
                &[],
            )?)?;
            let named = introduce(&mut goal, &(small / large))?;
            bound_by(&mut goal, &named, &int(1), Signs::NONPOSITIVE)?;
            let equation = inverted(&goal, small, &named, &(large * sides(&named).0))?;
            substitute(&mut goal, &equation, true)?;
            refute(goal)
        })
    })
}

/// Refutes a goal whose literal is 0, or has no value, where the faces meet.
pub fn at_contact(goal: &Goal, literal: &Theorem, faces: &[Face]) -> Found<Theorem> {
    let is_constant = |face: &Face| unknowns([&face.position]).is_empty();
    if let Some(face) = faces.iter().find(|face| face.side.is_none()) {
        return cases(
            goal,
            &(&face.unknown - &face.position),
            Signs::NONNEGATIVE,
            |mut goal, case| {
                goal.depth.cuts += 1;
                assume(&mut goal, &case)?;
                refute(goal)
            },
        );
    }
    match faces {
        [
            face @ Face {
                side: Some(side), ..
            },
        ] if is_constant(face) => at_face(goal, literal, face, *side),
        [face] => along_wall(goal, face),
        _ => {
            let (mut goal, mut distances) = (goal.inner(), Vec::new());
            for face in faces.iter().take(2) {
                distances.push(shift(&mut goal, face, face.side.ok_or(Cause::SidesMeet)?, true)?.0);
            }
            blow_up(&goal, [&distances[0], &distances[1]])
        }
    }
}

/// Refutes the goal in `1/|x|`, for an unknown that stays away from 0.
pub fn at_infinity(goal: &Goal, x: &Term) -> Found<Theorem> {
    let mut goal = goal.inner();
    let one = int(if span_of(&goal, x).lo > 0.0 { 1 } else { -1 });
    let named = introduce(&mut goal, &(&one / x))?;
    let equation = inverted(&goal, x, &named, &(one / sides(&named).0))?;
    substitute(&mut goal, &equation, false)?;
    refute(goal)
}

/// Cuts the range of an unknown, and takes the side nearer to 0 first.
pub fn cut(goal: &Goal, x: &Term, at: &Ratio) -> Found<Theorem> {
    let mut goal = goal.clone();
    goal.depth.cuts += 1;
    let towards_zero = if *at < Ratio::ZERO {
        Signs::NONNEGATIVE
    } else {
        Signs::NONPOSITIVE
    };
    split(&goal, &(x - num(at.clone())), towards_zero)
}
