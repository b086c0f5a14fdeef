//! A literal whose term is 0 on a wall, and moves the wrong way from there, by its derivative.
//! That settles monotonicity, convexity, Lipschitz bounds and identities.

use super::piecewise::{case_for, innermost, is_kink};
use super::polynomial::is_transcendental;
use super::visit::{Attempted, Visit};
use super::walls::{tighten, walls};
use crate::stage::kernel::rules::{Fact, Fall, Rule, Signs, Term, Theorem, int};
use crate::stage::search::budget::MAX_SLOPES;
use crate::stage::search::evaluate::Span;
use crate::stage::search::rules::steps::derive::{as_form, by_contradiction, cases};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{
    Cause, Found, Goal, Side, depends, parts, refute, unknowns,
};
use crate::stage::search::rules::steps::settle::settle;
use crate::stage::search::rules::steps::substitute::with_values;
use crate::stage::search::rules::steps::survey::Survey;

/// Whether a function of an unknown is in it, so that algebra alone does not do.
fn has_function(term: &Term) -> bool {
    term.is_continuous() && (parts(term).iter()).any(is_transcendental)
}

/// The theorems about the unknown less each of its bounds and walls.
fn edges(goal: &Goal, x: &Term) -> Vec<Theorem> {
    let bounds = Side::BOTH
        .into_iter()
        .filter_map(|side| goal.bound(x, side));
    let walls = walls(goal)
        .into_iter()
        .filter(|wall| wall.unknown == *x && wall.side().is_some());
    let walls = walls.filter_map(|wall| wall.theorem(goal).ok());
    walls
        .chain(bounds.map(|bound| bound.theorem.clone()))
        .collect()
}

/// The ways to each unknown from a place where the literal's term seems to be 0.
fn ways(rest: &Goal, literal: &Theorem) -> Vec<Way> {
    let (term, all) = (literal.term(), unknowns([literal.term()]));
    let way = |x: &Term| {
        let edges = edges(rest, x);
        let positions = edges
            .iter()
            .filter_map(|edge| Some(edge.term().sides()?.1.clone()));
        let origin = rest.span(x).signs().meets(Signs::ZERO).then(|| int(0));
        let seems_zero = |at: &Term| {
            let there = with_values(term, &[(x.clone(), at.clone())]);
            let is_zero = |span: Span| span.signs().meets(Signs::ZERO) && span.is_finite();
            let survey = Survey::of(rest, &[&there]);
            survey
                .values(&there)
                .all(|span| is_zero(span) || !span.is_finite())
                && survey.values(&there).any(is_zero)
        };
        let others = all.iter().filter(|y| *y != x).cloned();
        let at = positions.chain(others).chain(origin).find(seems_zero)?;
        Some(Way {
            x: x.clone(),
            at,
            edges,
        })
    };
    all.iter().filter_map(way).collect()
}

/// In one unknown, series do as well, unless it is a derivative already.
pub fn may_fall(visit: &Visit) -> bool {
    let slopes = visit.goal.depth.slopes;
    slopes < MAX_SLOPES
        && (slopes > 0
            || visit.unknowns().len() > 1
            || visit
                .unknowns()
                .iter()
                .any(|x| visit.goal.ends(x).is_none()))
}

pub fn by_mean_value(visit: &Visit) -> Attempted {
    by_some_way(&visit.goal)
}

/// The table would give each case of a kink only a share of its work to come back here.
fn in_case(mut goal: Goal, case: Theorem) -> Found<Theorem> {
    assume(&mut goal, &case)?;
    settle(&mut goal)?;
    if goal.contradiction.is_none()
        && let Ok(Some(theorem)) = goal.within(goal.left() / 4 * 3, || by_some_way(&goal))?
    {
        return Ok(theorem);
    }
    refute(goal)
}

fn by_some_way(goal: &Goal) -> Attempted {
    let is_open =
        |literal: &&Theorem| literal.signs() != Signs::ZERO && has_function(literal.term());
    let ways_for = |literal| {
        ways(&goal.without(literal), literal)
            .into_iter()
            .map(move |way| (literal, way))
    };
    let ways = Vec::from_iter(
        goal.literals
            .iter()
            .rev()
            .filter(is_open)
            .flat_map(ways_for),
    );
    if ways.is_empty() {
        return Ok(None);
    }
    let mut goal = goal.inner();
    goal.depth.tried = 0;
    let kink = innermost(ways.iter().map(|(literal, _)| literal.term()), is_kink);
    if let Some((guard, signs)) = kink.and_then(|kink| case_for(&goal, &kink)) {
        return cases(&goal, &guard, signs, in_case).map(Some);
    }
    let mut failure = Cause::SidesMeet;
    for (number, (literal, way)) in ways.iter().enumerate() {
        let share = goal.left() / (ways.len() - number).min(2) as u64;
        match goal.within(share, || way.refute(&goal.without(literal), literal))? {
            Ok(theorem) => return Ok(Some(theorem)),
            Err(cause) => failure = cause,
        }
    }
    Err(failure)
}

/// From `at`, where the term is 0, to the unknown `x`.
struct Way {
    x: Term,
    at: Term,
    edges: Vec<Theorem>,
}

impl Way {
    fn refute(&self, rest: &Goal, literal: &Theorem) -> Found<Theorem> {
        if literal.signs() == Signs::NONZERO {
            let goal = rest.inner();
            goal.remember(literal)?;
            return cases(&goal, literal.term(), Signs::POSITIVE, |goal, case| {
                self.refute(&goal, &case)
            });
        }
        let (goal, gap) = (rest.inner(), &self.x - &self.at);
        self.edges
            .iter()
            .try_for_each(|edge| goal.remember(edge).map(drop))?;
        cases(&goal, &gap, Signs::POSITIVE, |goal, above| {
            match above.signs() {
                Signs::POSITIVE => self.along(goal, literal, &above),
                _ => cases(
                    &goal,
                    &gap,
                    Signs::NEGATIVE,
                    |mut goal, below| match below.signs() {
                        Signs::NEGATIVE => self.along(goal, literal, &below),
                        _ => {
                            [&below, literal]
                                .into_iter()
                                .try_for_each(|fact| assume(&mut goal, fact))?;
                            refute(goal)
                        }
                    },
                ),
            }
        })
    }

    /// `gap` has the one sign of `x - at`.
    fn along(&self, mut goal: Goal, literal: &Theorem, gap: &Theorem) -> Found<Theorem> {
        let is_above = gap.signs() == Signs::POSITIVE;
        let is_positive = literal.signs().meets(Signs::POSITIVE);
        let variable = goal.origin.len() + goal.depth.slopes as usize;
        let running = with_values(literal.term(), &[(self.x.clone(), Term::var(variable))]);
        let (start, stop) = if is_above {
            (&self.at, &self.x)
        } else {
            (&self.x, &self.at)
        };
        let fall = Fall {
            term: if is_above == is_positive {
                running
            } else {
                -running
            },
            variable,
            start: start.clone(),
            stop: stop.clone(),
            is_strict: literal.signs().meets(Signs::ZERO),
        };
        let slope = fall.term.slope(variable).ok_or(Cause::TooLarge)?;
        let inside = self.inside(&goal, &fall, is_above, Signs::POSITIVE)?;
        let falling = match &inside.contradiction {
            Some(absurd) => absurd.clone(),
            None => {
                let sign = by_contradiction(
                    &inside,
                    &Fact::new(&slope, fall.signs()),
                    |mut goal, contrary| {
                        assume(&mut goal, &contrary)?;
                        refute(goal)
                    },
                )?;
                inside.meet(&sign, &(goal.search.define)(&inside, &slope)?)?
            }
        };
        let closed = self.inside(&goal, &fall, is_above, Signs::NONNEGATIVE)?;
        let defined = (goal.search.define)(&closed, &fall.term)?;
        let length = as_form(
            &goal,
            &(stop - start),
            &(int(if is_above { 1 } else { -1 }) * gap.term()),
            &[gap],
            &[],
        )?;
        let fallen = goal.apply(Rule::Mean(fall, defined, falling), &[&length])?;
        let on_wall = with_values(literal.term(), &[(self.x.clone(), self.at.clone())]);
        let form = literal.term() - int(if is_positive { 1 } else { -1 }) * fallen.term();
        let theorem = as_form(
            &goal,
            &on_wall,
            &form,
            &[literal, &fallen],
            &[literal.term(), &on_wall],
        )?;
        [gap, &theorem]
            .into_iter()
            .try_for_each(|fact| assume(&mut goal, fact))?;
        refute(goal)
    }

    /// The goal with the running variable in place of the unknown, between the same edges.
    fn inside<'a>(
        &self,
        goal: &Goal<'a>,
        fall: &Fall,
        is_above: bool,
        signs: Signs,
    ) -> Found<Goal<'a>> {
        let mut inner = goal.inner();
        inner.depth.side_conditions += 1;
        inner.depth.slopes += 1;
        for facts in [&mut inner.literals, &mut inner.choices, &mut inner.passive] {
            facts.retain(|fact| !depends(fact.term(), &self.x));
        }
        let [first, second] = fall
            .between(signs)
            .map(|fact| goal.apply(Rule::Assume(fact), &[]));
        let (near, far) = if is_above {
            (first?, second?)
        } else {
            (second?, first?)
        };
        assume(&mut inner, &near)?;
        let side = Side::Upper.flipped_if(!is_above);
        for edge in self
            .edges
            .iter()
            .filter(|edge| edge.signs().within(side.signs()))
        {
            let term = with_values(edge.term(), &[(self.x.clone(), Term::var(fall.variable))]);
            let form = edge.term() - int(if is_above { 1 } else { -1 }) * far.term();
            assume(
                &mut inner,
                &as_form(goal, &term, &form, &[edge, &far], &[])?,
            )?;
        }
        tighten(&mut inner)?;
        Ok(inner)
    }
}
