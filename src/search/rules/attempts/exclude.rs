//! The attempts on one literal that seems to hold nowhere on its goal's box.

use super::charts::{at_contact, at_infinity, cut, split};
use super::contact::{Face, corner_of, find_near};
use super::cuts::{far_enough, open_side, outwards};
use super::enclosures::{by_checker, by_intervals, wild_parts};
use super::factoring::{Simpler, normalised};
use super::piecewise::{case_for, innermost, is_kink};
use super::visit::{Attempted, Focus};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::Term;
use crate::stage::search::budget::{FAR_ENOUGH, FIRST_BOX_WORK, QUICK_WORK, WIDE_RATIO};
use crate::stage::search::evaluate::Span;
use crate::stage::search::rules::identities::{definition, simplify};
use crate::stage::search::rules::steps::boxes::Miss;
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Cause, Side, refute};
use crate::stage::search::rules::steps::rewriting::Rewriter;
use crate::stage::search::rules::steps::survey::span_of;
use crate::stage::search::rules::steps::suspects::suspect;

/// Hands the checker each bounded part with something unbounded in it as a variable.
pub fn by_bounded_parts(focus: &Focus) -> Attempted {
    let Some(wholes) = wild_parts(&focus.goal, focus.term()).filter(|all| !all.is_empty()) else {
        return Ok(None);
    };
    let checked = by_checker(&focus.goal, &focus.literal, &wholes, 2 * QUICK_WORK)?;
    checked.map(Some).or(Err(Cause::TooWide))
}

/// Intervals on unbounded ranges know only the basic functions.
pub fn by_definitions(focus: &Focus) -> Attempted {
    let rest = focus.rest();
    let unfolded = Rewriter::new(definition).theorem(&rest, &focus.literal)?;
    match unfolded.term() == focus.term() {
        true => Ok(None),
        false => by_intervals(&rest, &unfolded),
    }
}

pub fn by_kink(focus: &Focus) -> Attempted {
    let case = innermost([focus.term()], is_kink).and_then(|kink| case_for(&focus.goal, &kink));
    (case.map(|(guard, signs)| split(&focus.goal, &guard, signs))).transpose()
}

fn by_simpler(focus: &Focus, wants_weaker: bool) -> Attempted {
    let (simpler, is_weaker) = match focus.simpler().as_ref().map_err(|cause| *cause)? {
        Simpler::Equivalent(simpler) => (simpler, false),
        Simpler::Weaker(simpler) => (simpler, true),
    };
    if is_weaker != wants_weaker {
        return Ok(None);
    }
    let mut goal = focus.rest();
    goal.depth.substitutions += 1;
    assume(&mut goal, simpler)?;
    goal.depth.side_conditions += u32::from(is_weaker);
    refute(goal).map(Some)
}

/// Refutes the literal as a product or a sum of squares.
pub fn by_factors(focus: &Focus) -> Attempted {
    by_simpler(focus, false)
}

/// Refutes what is left of the literal without its squares.
pub fn by_remainder(focus: &Focus) -> Attempted {
    by_simpler(focus, true)
}

/// Cuts off the far part of an unbounded unknown, or turns infinity into 0.
pub fn outward(focus: &Focus) -> Attempted {
    let (goal, Some(x)) = (&focus.goal, focus.unbounded()) else {
        return Ok(None);
    };
    let found = match open_side(goal, x).ok_or(Cause::TooWide)? {
        (_, None) => cut(goal, x, &Ratio::ZERO),
        (side, Some(start)) if start < Ratio::ONE => cut(goal, x, &outwards(side, Ratio::ONE)),
        (side, Some(start)) => {
            match far_enough(goal, &focus.literal, x, side, &start).filter(|_| !goal.depth.cut_far)
            {
                Some(at) => {
                    let mut goal = goal.clone();
                    goal.depth.cut_far = true;
                    cut(&goal, x, &at)
                }
                None => at_infinity(goal, x),
            }
        }
    };
    found.map(Some)
}

/// A corner of the literal's one face, at which its term vanishes faster.
pub fn corner(focus: &Focus) -> Option<[Face; 2]> {
    match &focus.contact()?[..] {
        [face] => corner_of(&focus.goal, focus.term(), face),
        _ => None,
    }
}

/// Measures from where the literal's term is 0.
pub fn by_face(focus: &Focus) -> Attempted {
    let moved = |faces: &Vec<Face>| at_contact(&focus.goal, &focus.literal, faces);
    focus.contact().map(moved).transpose()
}

/// The same, from the face's corner if it has one.
pub fn by_contact(focus: &Focus) -> Attempted {
    match corner(focus) {
        Some(corner) => at_contact(&focus.goal, &focus.literal, &corner).map(Some),
        None => by_face(focus),
    }
}

/// Where the checker gets stuck beside a contact, the search goes on from there.
fn checked(focus: &Focus, work: u64) -> Attempted {
    let (goal, literal) = (&focus.goal, &focus.literal);
    let place = |terms: Vec<Term>, point: Vec<Ratio>| Vec::from_iter(terms.into_iter().zip(point));
    let stuck_at = match by_checker(goal, literal, &[], work)? {
        Ok(theorem) => return Ok(Some(theorem)),
        Err((Miss::False(point), terms)) => {
            return Err(suspect(goal, &place(terms, point), Cause::SeemsFalse));
        }
        Err((Miss::Stuck(point), terms)) => place(terms, point.unwrap_or_default()),
    };
    goal.spend(0)?;
    let estimate = |(x, value): &(Term, Ratio)| (x.clone(), value.to_f64().value());
    let near: Vec<(Term, f64)> = stuck_at.iter().map(estimate).collect();
    focus.stuck_at.replace(stuck_at);
    match find_near(goal, focus.term(), &near) {
        Some(faces) => by_kink(focus)?
            .map_or_else(|| at_contact(goal, literal, &faces), Ok)
            .map(Some),
        None => Ok(None),
    }
}

pub fn by_short_check(focus: &Focus) -> Attempted {
    checked(focus, FIRST_BOX_WORK)
}

pub fn by_long_check(focus: &Focus) -> Attempted {
    checked(focus, focus.goal.left())
}

/// Multiplies the term out, if so much cancels that its enclosure gets far narrower.
pub fn by_cancelling(focus: &Focus) -> Attempted {
    let mut goal = focus.rest();
    let (_, normal) = normalised(&goal, &focus.literal, &simplify)?;
    let [before, after] = [focus.term(), normal.term()].map(|term| span_of(&goal, term).width());
    if after * WIDE_RATIO >= before {
        return Ok(None);
    }
    goal.depth.substitutions += 1;
    assume(&mut goal, &normal)?;
    refute(goal).map(Some)
}

/// Forgets each far end of a range, so that growth decides where no enclosure is narrow enough.
pub fn without_far_ends(focus: &Focus) -> Attempted {
    let mut goal = focus.goal.inner();
    let mut is_wider = false;
    for (x, side) in (focus.unknowns.iter()).flat_map(|x| Side::BOTH.map(|side| (x, side))) {
        let outwards = side.of(Span::new(-1.0, 1.0)) * side.of(goal.span(x));
        if let Some(bounds) = goal
            .bounds
            .get_mut(x)
            .filter(|_| outwards > FAR_ENOUGH.into())
        {
            is_wider |= bounds[side as usize].take().is_some();
        }
    }
    goal.depth.side_conditions += 1;
    is_wider.then(|| refute(goal)).transpose()
}

/// Why the literal stands, once no attempt is left.
pub fn obstacle(focus: &Focus) -> Cause {
    let stuck_at = focus.stuck_at.borrow();
    let cause = match stuck_at.is_empty() {
        true => Cause::TooWide,
        false => Cause::SidesMeet,
    };
    suspect(&focus.goal, &stuck_at, cause)
}
