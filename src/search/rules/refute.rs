//! Picks the next rule for a goal.

use super::attempts::cells::by_cells;
use super::attempts::charts::{along_strip, along_wall, at_contact, at_infinity, cut, split};
use super::attempts::choices::case_of;
use super::attempts::contact::{Face, find_near, on_wall, shared_corner, strip};
use super::attempts::cuts::{best_cut, open_side, outwards};
use super::attempts::enclosures::{by_checker, by_intervals, seems_to_miss};
use super::attempts::equations::{solvable, solve};
use super::attempts::exclude::exclude;
use super::attempts::factoring::{shared_factor, squared};
use super::attempts::linear;
use super::attempts::multiplier;
use super::attempts::piecewise::{case_for, generalise_floor, innermost, is_kink, jumps};
use super::attempts::reductions::by_separation;
use super::attempts::slopes::{by_slopes, difference};
use super::attempts::walls::walls_of;
use super::steps::boxes::rational;
use super::steps::derive::{by_contradiction, restate, zero};
use super::steps::facts::assume;
use super::steps::goal::{Cause, Found, Goal};
use super::steps::settle::settle;
use super::steps::survey::{Survey, span_of};
use super::steps::suspects::suspect;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Op, Signs, Term, Theorem};
use crate::stage::search::budget::{
    CUTS_BEFORE_CELLS, CUTS_WITH_EXACT_SUMS, FAR_ENOUGH, FEW_FLOORS, GOAL_WORK, MAX_GOAL_CUTS,
    MAX_SIDE_CONDITIONS, MAX_SUBSTITUTIONS, QUICK_WORK,
};
use crate::stage::syntax::Unary;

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

/// Whether samples at these points show that the literal can hold, and not just where its term is 0.
fn is_met(survey: &Survey, literal: &Theorem, points: impl Iterator<Item = usize>) -> bool {
    match literal.signs() {
        Signs::ZERO => Signs::NONZERO.within(survey.seen(literal.term(), points)),
        signs => survey
            .seen(literal.term(), points)
            .meets(signs & Signs::NONZERO),
    }
}

/// The literals that hold at no sample point, those that fail most often first, and then the newest.
fn candidates<'g>(goal: &'g Goal, survey: &Survey) -> Vec<&'g Theorem> {
    let all = 0..survey.points.len();
    let is_candidate = |literal: &&Theorem| {
        !is_met(survey, literal, all.clone()) && innermost([literal.term()], jumps).is_none()
    };
    let mut found: Vec<&Theorem> = goal.literals.iter().rev().filter(is_candidate).collect();
    found.sort_by_key(|literal| !all.clone().any(|point| survey.fails(point, literal)));
    found
}

fn replaced<'a>(goal: &Goal<'a>, old: &Theorem, new: &Theorem) -> Found<Goal<'a>> {
    let mut goal = goal.without(old);
    assume(&mut goal, new)?;
    Ok(goal)
}

/// Takes a case of a discontinuous function. A `floor` with many values is first tried as its
/// argument less a fraction.
fn by_jump(goal: &Goal, jump: &Term) -> Found<Theorem> {
    let mut goal = goal.clone();
    if matches!(jump.op(), Op::Unary(Unary::Floor))
        && !goal.depth.floor_generalised
        && span_of(&goal, jump).width() > FEW_FLOORS
    {
        let mut general = goal.inner();
        general.depth.floor_generalised = true;
        general.depth.side_conditions += 1;
        let found = goal.attempt(goal.left() / 3, || {
            while let Some(floor) = innermost(general.literals.iter().map(Theorem::term), |part| {
                matches!(part.op(), Op::Unary(Unary::Floor))
            }) {
                generalise_floor(&mut general, &floor)?;
            }
            refute(general)
        })?;
        if let Some(theorem) = found {
            return Ok(theorem);
        }
        goal.depth.floor_generalised = true;
    }
    let (guard, signs) = case_for(&goal, jump).ok_or(Cause::TooWide)?;
    goal.depth.cuts += 1;
    split(&goal, &guard, signs, refute)
}

/// The rules for literals that fail only together.
fn by_several(goal: &Goal, survey: &Survey) -> Found<Option<Theorem>> {
    for literal in &goal.literals {
        if let Some(new) = squared(goal, literal)? {
            return refute(replaced(goal, literal, &new)?).map(Some);
        }
    }
    if let Some((guard, signs)) = innermost(goal.literals.iter().map(Theorem::term), is_kink)
        .and_then(|kink| case_for(goal, &kink))
    {
        return split(goal, &guard, signs, refute).map(Some);
    }
    if let ([x], true) = (
        &survey.spans.unknowns[..],
        goal.depth.cuts == CUTS_BEFORE_CELLS,
    ) && let Some(theorem) = by_cells(goal, x)?
    {
        return Ok(Some(theorem));
    }
    let is_due = goal.depth.cuts.is_multiple_of(4);
    let has_equation = goal
        .literals
        .iter()
        .any(|literal| literal.signs() == Signs::ZERO);
    if (is_due || has_equation)
        && let Some((old, new)) = shared_factor(goal)?
    {
        return refute(replaced(goal, &old, &new)?).map(Some);
    }
    if goal.depth.cuts == 0
        && let Some(mut weaker) = goal
            .attempt(QUICK_WORK, || linear::without_unknown(goal))?
            .flatten()
    {
        weaker.depth.side_conditions += 1;
        if let Some(theorem) = goal.attempt(goal.left() / 8, || refute(weaker))? {
            return Ok(Some(theorem));
        }
    }
    if goal.depth.cuts <= CUTS_WITH_EXACT_SUMS
        && survey.spans.unknowns.len() > 1
        && let Some(sum) = multiplier::without_constant(goal)?
    {
        let mut alone = goal.bare().inner();
        alone.depth.side_conditions += 1;
        assume(&mut alone, &sum)?;
        if let Some(theorem) = goal.attempt(QUICK_WORK, || refute(alone))? {
            return Ok(Some(theorem));
        }
    }
    if is_due {
        let is_flat = |literal: &Theorem| {
            walls_of(goal, literal)
                .iter()
                .any(|wall| wall.is_flat(goal))
        };
        for literal in goal
            .literals
            .iter()
            .rev()
            .filter(|literal| !is_flat(literal))
        {
            let others = goal.without(literal);
            let inside = |point: &usize| {
                !others
                    .literals
                    .iter()
                    .any(|other| survey.fails(*point, other))
            };
            if !is_met(survey, literal, (0..survey.points.len()).filter(inside))
                && let Some(wall) = on_wall(&others, literal.term())
                && let Some(theorem) =
                    goal.attempt(goal.left() / 2, || along_wall(goal, &wall, refute))?
            {
                return Ok(Some(theorem));
            }
        }
    }
    if let Some(sum) = multiplier::combination(goal, survey)?
        && let Some(Ok(theorem)) = goal.attempt(2 * QUICK_WORK, || {
            by_checker(&goal.bare(), &sum, &[], QUICK_WORK)
        })?
    {
        return Ok(Some(theorem));
    }
    if goal.depth.cuts % 4 == 2 {
        let contact = match &survey.spans.unknowns[..] {
            [x] => {
                let middle = [(x.clone(), goal.span(x).middle())];
                let inside = |faces: &Vec<Face>| faces[0].side.is_none();
                (goal.literals.iter())
                    .find_map(|literal| find_near(goal, literal.term(), &middle).filter(inside))
            }
            _ => shared_corner(goal).map(Vec::from),
        };
        if let Some((faces, literal)) = contact.zip(goal.literals.last()) {
            return goal.attempt(goal.left() / 2, || {
                at_contact(goal, literal, &faces, refute)
            });
        }
    }
    Ok(None)
}

fn by_cut(goal: &Goal, survey: &Survey) -> Found<Theorem> {
    let unbounded = survey
        .spans
        .unknowns
        .iter()
        .filter_map(|x| Some((x, open_side(goal, x)?)));
    match unbounded.min_by_key(|(_, (_, start))| start.clone()) {
        Some((x, (_, None))) => cut(goal, x, &Ratio::ZERO, refute),
        Some((x, (_, Some(start)))) if start >= Ratio::from(FAR_ENOUGH) => {
            at_infinity(goal, x, refute)
        }
        Some((x, (side, Some(start)))) => cut(
            goal,
            x,
            &outwards(side, Ratio::from(start.floor() * 7 + 1)),
            refute,
        ),
        None => {
            let (x, at) = best_cut(goal, &survey.spans).ok_or(Cause::SidesMeet)?;
            cut(goal, &x, &at, refute)
        }
    }
}

pub fn refute(mut goal: Goal) -> Found<Theorem> {
    goal.spend(GOAL_WORK)?;
    settle(&mut goal)?;
    if let Some(theorem) = goal
        .contradiction
        .clone()
        .map_or_else(|| linear::contradiction(&goal), |found| Ok(Some(found)))?
    {
        return Ok(theorem);
    }
    if goal.depth.substitutions == 0
        && let Some(edge) = strip(&goal)
    {
        let moved = || along_strip(&goal, &edge, refute);
        if let Some(theorem) = goal.attempt(goal.left() / 3 * 2, moved)? {
            return Ok(theorem);
        }
        goal.depth.substitutions += 1;
    }
    if !goal.depth.separated
        && goal.depth.cuts + goal.depth.substitutions <= 1
        && let Some(theorem) = by_separation(&mut goal, refute)?
    {
        return Ok(theorem);
    }
    if !goal.depth.sloped
        && let Some(difference) = difference(&goal)
    {
        goal.depth.sloped = true;
        let mut weaker = goal.inner();
        weaker.depth.side_conditions += 1;
        if let Some(theorem) =
            goal.attempt(goal.left() / 3, || by_slopes(&weaker, &difference, refute))?
        {
            return Ok(theorem);
        }
    }
    let (goal, survey) = (&goal, Survey::new(&goal));
    let at = |point: usize| {
        Vec::from_iter(
            survey
                .spans
                .unknowns
                .iter()
                .cloned()
                .zip(survey.points[point].iter().copied().map(rational)),
        )
    };
    let facts = || goal.literals.iter().chain(&goal.choices);
    if let Some(point) =
        (0..survey.points.len()).find(|&point| facts().all(|fact| survey.holds(point, fact)))
    {
        return Err(suspect(goal, &at(point), Cause::SeemsFalse));
    }
    if goal.depth.cuts > MAX_GOAL_CUTS || goal.depth.substitutions > MAX_SUBSTITUTIONS {
        return Err(suspect(goal, &at(0), Cause::SidesMeet));
    }

    let misses =
        |literal: &&Theorem| seems_to_miss(survey.spans.of(literal.term()), literal.signs());
    for literal in goal.literals.iter().filter(misses) {
        if let Some(theorem) = by_intervals(goal, literal)? {
            return Ok(theorem);
        }
    }
    let candidates = candidates(goal, &survey);
    if let ([literal], 1) = (&candidates[..], facts().count()) {
        return exclude(goal, literal, refute);
    }
    let equation = solvable(goal);
    if let Some(equation) = equation.as_ref().filter(|equation| equation.is_constant()) {
        return solve(goal, equation, refute);
    }
    let mut cause = None;
    for literal in &candidates {
        let share = if equation.is_some() || !goal.choices.is_empty() {
            16
        } else {
            2
        };
        match goal.within(goal.left() / share, || exclude(goal, literal, refute))? {
            Ok(theorem) => return Ok(theorem),
            Err(failure) => cause = cause.or(Some(failure)),
        }
    }
    if let Some((operand, signs)) = goal
        .choices
        .iter()
        .rev()
        .find_map(|choice| case_of(goal, choice))
    {
        return split(goal, &operand, signs, refute);
    }
    if let Some(jump) = innermost(goal.literals.iter().map(Theorem::term), jumps) {
        return by_jump(goal, &jump);
    }
    if let Some(equation) = equation
        && let Some(theorem) =
            goal.attempt(goal.left() / 3 * 2, || solve(goal, &equation, refute))?
    {
        return Ok(theorem);
    }
    if goal.literals.len() < 2
        && let Some(cause) = cause
    {
        return Err(cause);
    }
    by_several(goal, &survey)?.map_or_else(|| by_cut(goal, &survey), Ok)
}
