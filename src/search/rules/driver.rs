//! Takes a goal down the table of attempts, and gives each its share of the work.

use super::attempts::exclude::obstacle;
use super::attempts::visit::{Attempted, Focus, Visit};
use super::steps::derive::{by_contradiction, restate, zero};
use super::steps::facts::assume;
use super::steps::goal::{Cause, Found, Goal};
use super::steps::settle::settle;
use super::steps::suspects::suspect;
use super::steps::trace::{Ending, Part};
use super::steps::written::written;
use super::table::{ATTEMPTS, Attempt, Share, When, Work};
use crate::stage::kernel::rules::{Fact, Signs, Theorem};
use crate::stage::search::budget::{
    AMPLE_WORK, CUT_PERIOD, GOAL_WORK, MAX_GOAL_CUTS, MAX_SIDE_CONDITIONS, MAX_SUBSTITUTIONS,
};
use std::sync::Arc;

const _: () = assert!(ATTEMPTS.len() <= u128::BITS as usize);

/// Proves a side condition of a rule.
pub fn prove_fact(goal: &Goal, fact: &Fact) -> Found<Theorem> {
    if goal.depth.side_conditions >= MAX_SIDE_CONDITIONS {
        return Err(Cause::TooLarge);
    }
    if goal
        .recall(&fact.term)
        .is_some_and(|known| !known.signs().meets(fact.signs))
    {
        return Err(Cause::SeemsFalse);
    }
    if fact.signs.meets(Signs::ZERO)
        && goal
            .fraction(&fact.term)
            .is_some_and(|fraction| fraction.top.is_zero())
    {
        return restate(goal, &zero(goal)?, &fact.term);
    }
    by_contradiction(goal, fact, |mut goal, contrary| {
        goal.depth.side_conditions += 1;
        goal.depth.cuts = 0;
        assume(&mut goal, &contrary)?;
        refute(goal)
    })
}

/// Whether it is the turn of the table's row, whose bit is given.
fn is_due(attempt: &Attempt, bit: u128, goal: &Goal) -> bool {
    let cuts = goal.depth.cuts;
    let is_time = match attempt.when {
        When::Always => true,
        When::Once => goal.depth.tried & bit == 0,
        When::Within(most) => cuts <= most,
        When::After(count) => cuts == count,
        When::Periodically => cuts.is_multiple_of(CUT_PERIOD),
    };
    is_time && goal.search.watch.without.0 & bit == 0
}

/// Runs an attempt within its share. The outer error ends the goal, and the inner one only the attempt.
fn spend(
    attempt: &Attempt,
    goal: &Goal,
    part: Option<&Arc<Part>>,
    run: impl FnOnce() -> Attempted,
) -> Found<Attempted> {
    let (left, spent) = (goal.left(), &goal.search.spent);
    let traced = || {
        let Some((trace, part)) = goal.search.watch.trace.as_ref().zip(part) else {
            return run();
        };
        let (place, before) = (trace.begin(part.clone(), attempt.name), spent.get());
        let result = run();
        let ending = match &result {
            Ok(Some(_)) => Ending::Proved,
            Ok(None) => Ending::Declined,
            Err(cause) => Ending::Failed(*cause),
        };
        trace.end(place, spent.get() - before, ending);
        result
    };
    let work = match attempt.share {
        Share::Rest => return traced().map(Ok),
        Share::Twelfths(count) => left / 12 * count,
        Share::OneIn(parts) => left / parts,
        Share::Work(work) => work,
        Share::Ample => AMPLE_WORK.clamp(left / 5, left / 5 * 4),
    };
    goal.within(work, traced)
}

fn rows() -> impl Iterator<Item = (u128, &'static Attempt)> {
    (ATTEMPTS.iter().enumerate()).map(|(i, attempt)| (1 << i, attempt))
}

/// Refutes one literal by the rows for that.
fn exclude(focus: &Focus, part: Option<&Arc<Part>>) -> Found<Theorem> {
    for (bit, attempt) in rows() {
        if let Work::Literal(applies, run) = attempt.work
            && is_due(attempt, bit, &focus.goal)
            && applies(focus)
            && let Ok(Some(theorem)) = spend(attempt, &focus.goal, part, || run(focus))?
        {
            return Ok(theorem);
        }
    }
    Err(obstacle(focus))
}

/// Shows that the goal's facts cannot all hold.
pub fn refute(mut goal: Goal) -> Found<Theorem> {
    goal.spend(GOAL_WORK)?;
    settle(&mut goal)?;
    if let Some(theorem) = goal.contradiction.take() {
        return Ok(theorem);
    }
    let part = (goal.search.watch.trace.as_ref()).map(|_| Arc::new(written(&goal)));
    let (part, depth) = (part.as_ref(), goal.depth);
    let mut visit = Visit::new(goal);
    if depth.cuts > MAX_GOAL_CUTS || depth.substitutions > MAX_SUBSTITUTIONS {
        return Err(suspect(&visit.goal, &visit.sample(0), Cause::SidesMeet));
    }
    let mut first_cause = None;
    for (bit, attempt) in rows() {
        if !is_due(attempt, bit, &visit.goal) {
            continue;
        }
        match attempt.work {
            Work::Goal(applies, run) if applies(&visit) => {
                // The goals that it leaves have to know that it ran.
                visit.goal.depth.tried |= bit;
                match spend(attempt, &visit.goal, part, || run(&visit))? {
                    Ok(Some(theorem)) => return Ok(theorem),
                    Ok(None) => visit.goal.depth.tried &= !bit,
                    Err(_) => {}
                }
            }
            Work::Candidates(applies) if applies(&visit) => {
                for literal in visit.candidates() {
                    let focus = Focus::new(visit.goal.clone(), literal.clone());
                    match spend(attempt, &visit.goal, part, || {
                        exclude(&focus, part).map(Some)
                    })? {
                        Ok(Some(theorem)) => return Ok(theorem),
                        Ok(None) => {}
                        Err(cause) => first_cause = first_cause.or(Some(cause)),
                    }
                }
            }
            Work::Goal(..) | Work::Candidates(_) | Work::Literal(..) => {}
        }
    }
    Err(first_cause.unwrap_or(Cause::TooWide))
}
