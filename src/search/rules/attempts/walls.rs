//! Literals that can be solved for an unknown: the edges of a goal's region, and its equations.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Monomial, Op, Polynomial, Signs, Term, Theorem, num};
use crate::stage::search::budget::{FRACTION_WORK, SMALL_TERM};
use crate::stage::search::evaluate::Span;
use crate::stage::search::rules::algebra::{Fraction, atoms, coefficients, monic, polynomial_term};
use crate::stage::search::rules::steps::derive::{as_form, obtain};
use crate::stage::search::rules::steps::facts::set_bound;
use crate::stage::search::rules::steps::goal::{
    Bound, Cause, Found, Goal, Side, depends, is_unknown, parts, unknowns,
};
use crate::stage::search::rules::steps::ranges::Ranges;
use crate::stage::search::rules::steps::survey::span_of;
use crate::stage::syntax::Binary;
use std::collections::BTreeSet;

/// A literal that is `slope * (unknown - position)`, with a constant slope.
#[derive(Clone)]
pub struct Wall {
    pub literal: Theorem,
    pub unknown: Term,
    pub position: Term,
    slope: Term,
    /// Those of the unknown less the position.
    pub signs: Signs,
}

/// The coefficients of the unknown's powers in the top, unless an atom or the bottom has it too.
pub fn powers_of(fraction: &Fraction, unknown: &Term) -> Option<Vec<Polynomial>> {
    let elsewhere = |atom: &Term| atom != unknown && depends(atom, unknown);
    let below = fraction
        .bottom
        .keys()
        .flat_map(atoms)
        .any(|atom| depends(&atom, unknown));
    (!below && !atoms(&fraction.top).iter().any(elsewhere))
        .then(|| coefficients(&fraction.top, unknown))
}

pub fn walls_of(goal: &Goal, literal: &Theorem) -> Vec<Wall> {
    let Some(fraction) = goal.fraction(literal.term()) else {
        return Vec::new();
    };
    let wall = |unknown: Term| {
        let [rest, slope] = <[Polynomial; 2]>::try_from(powers_of(&fraction, &unknown)?).ok()?;
        let work = &goal.search.spent;
        let whole_slope = Fraction {
            top: slope.clone(),
            bottom: fraction.bottom.clone(),
        }
        .term();
        let sign = unknowns([&whole_slope])
            .is_empty()
            .then(|| span_of(goal, &whole_slope).signs())?;
        let position = Fraction::from(rest.scaled(&-Ratio::ONE)).over(&slope.into(), work)?;
        (!sign.meets(Signs::ZERO)).then(|| Wall {
            literal: literal.clone(),
            position: position.term(),
            slope: whole_slope,
            signs: literal.signs().times(sign),
            unknown,
        })
    };
    atoms(&fraction.top)
        .into_iter()
        .filter(is_unknown)
        .filter_map(wall)
        .collect()
}

pub fn walls(goal: &Goal) -> Vec<Wall> {
    goal.literals
        .iter()
        .flat_map(|literal| walls_of(goal, literal))
        .collect()
}

impl Wall {
    /// The signs of the unknown less the position.
    pub fn theorem(&self, goal: &Goal) -> Found<Theorem> {
        let sign = obtain(
            &goal.bare(),
            &Fact::new(&self.slope, span_of(goal, &self.slope).signs()),
        )?;
        let form = self.literal.term() / &self.slope;
        as_form(
            goal,
            &(&self.unknown - &self.position),
            &form,
            &[&self.literal, &sign],
            &[],
        )
    }

    /// The side of the unknown that it bounds, if it is an inequality.
    pub fn side(&self) -> Option<Side> {
        Side::BOTH
            .into_iter()
            .find(|side| self.signs.within(side.signs()))
    }

    pub fn is_constant(&self) -> bool {
        unknowns([&self.position]).is_empty()
    }

    /// Whether its position is linear in the unknowns.
    pub fn is_flat(&self, goal: &Goal) -> bool {
        let flat = |top: &Polynomial| {
            let degree = |(atom, n): &(Term, u32)| match unknowns([atom]).is_empty() {
                true => 0,
                false => {
                    if is_unknown(atom) {
                        *n
                    } else {
                        2
                    }
                }
            };
            top.terms()
                .all(|(monomial, _)| monomial.powers().iter().map(degree).sum::<u32>() <= 1)
        };
        let constant = |p: &Polynomial| unknowns([&polynomial_term(p)]).is_empty();
        goal.fraction(&self.position)
            .is_some_and(|f| flat(&f.top) && f.bottom.keys().all(constant))
    }
}

/// Gives each unknown the bounds that the walls show, where it has none or one that is much worse.
pub fn tighten(goal: &mut Goal) -> Found<()> {
    for wall in walls(goal) {
        let (Some(side), own) = (wall.side(), goal.span(&wall.unknown)) else {
            continue;
        };
        let end = side.of(span_of(goal, &wall.position));
        let gain = (end - side.of(own)) * [1.0, -1.0][side as usize];
        let enough = match (wall.is_constant(), own.is_finite()) {
            (true, _) => 1e-12 * end.abs(),
            (false, true) => own.width() / 2.0,
            (false, false) => end.abs() / 2.0,
        };
        if !(Span::point(end).is_finite() && gain > enough) || goal.contradiction.is_some() {
            continue;
        }
        let bound = goal.attempt(u64::MAX, || {
            let (theorem, end) = (
                wall.theorem(goal)?,
                Ranges::new(goal).bound(&wall.position, side)?,
            );
            let end = end.ok_or(Cause::TooWide)?;
            let (shifted, form) = (
                &wall.unknown - num(end.value.clone()),
                theorem.term() + end.theorem.term(),
            );
            let theorem = as_form(
                goal,
                &shifted,
                &form,
                &[&theorem, &end.theorem],
                &[&wall.position],
            )?;
            Ok(Bound {
                value: end.value,
                theorem,
            })
        })?;
        bound
            .map(|bound| set_bound(goal, &wall.unknown, side, bound))
            .transpose()?;
    }
    Ok(())
}

/// Gives each sum inside a literal the bound that another literal sets it: `x - y >= 1` bounds
/// `2*y - 2*x + 3`.
pub fn narrow_sums(goal: &mut Goal) -> Found<()> {
    let direction = |term: &Term| {
        let p = goal
            .fraction(term)
            .filter(|_| term.size() <= 4 * SMALL_TERM)?
            .polynomial()?
            .clone();
        let constant = p.coefficient(&Monomial::default());
        let (scale, rest) = monic(&p.minus(&Polynomial::constant(constant.clone())));
        (rest.len() > 1).then_some((rest, scale, constant))
    };
    let facts: Vec<_> = goal
        .literals
        .iter()
        .filter_map(|literal| Some((literal, direction(literal.term())?)))
        .collect();
    let all = goal
        .literals
        .iter()
        .chain(&goal.choices)
        .filter(|_| !facts.is_empty());
    let inner = all.flat_map(|fact| fact.term().args()).flat_map(parts);
    let mut found = Vec::new();
    for sum in inner
        .filter(|part| matches!(part.op(), Op::Binary(Binary::Add | Binary::Sub)))
        .collect::<BTreeSet<_>>()
    {
        let Some((own, scale, constant)) = direction(&sum) else {
            continue;
        };
        for (literal, (_, other_scale, other_constant)) in
            facts.iter().filter(|(_, (other, ..))| *other == own)
        {
            let ratio = &scale / other_scale;
            let value = &constant - &ratio * other_constant;
            let (shifted, form) = (&sum - num(value.clone()), num(ratio) * literal.term());
            let theorem = goal.attempt(FRACTION_WORK, || {
                as_form(&goal.bare(), &shifted, &form, &[literal], &[])
            })?;
            found.extend(theorem.map(|theorem| (sum.clone(), Bound { value, theorem })));
        }
    }
    for (sum, bound) in found {
        for side in Side::BOTH
            .into_iter()
            .filter(|side| bound.theorem.signs().within(side.signs()))
        {
            set_bound(goal, &sum, side, bound.clone())?;
        }
    }
    Ok(())
}
