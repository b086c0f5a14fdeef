//! Linear arithmetic over monomials, by Fourier and Motzkin's elimination.

use super::walls::powers_of;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Monomial, Polynomial, Signs, Term, Theorem, num};
use crate::stage::search::budget::MAX_LINEAR_ROWS;
use crate::stage::search::rules::algebra::{monomial_term, polynomial_term, sum};
use crate::stage::search::rules::steps::derive::as_form;
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{
    Cause, Found, Goal, Side, depends, is_unknown, unknowns,
};
use crate::stage::search::rules::steps::signs::{ByForm, forward, signs_of};
use std::collections::{BTreeMap, BTreeSet};

/// A polynomial that is not negative, as a combination of the facts.
#[derive(Clone)]
struct Row {
    polynomial: Polynomial,
    strict: bool,
    weights: BTreeMap<usize, Ratio>,
}

impl Row {
    /// The sum in which the monomial cancels. It is positive in `self`, and negative in `other`.
    fn cancel(&self, other: &Self, monomial: &Monomial) -> Self {
        let ratio = -self.polynomial.coefficient(monomial) / other.polynomial.coefficient(monomial);
        let mut weights = self.weights.clone();
        for (fact, weight) in &other.weights {
            *weights.entry(*fact).or_default() += weight * &ratio;
        }
        Self {
            polynomial: other.polynomial.scaled(&ratio).plus(&self.polynomial),
            strict: self.strict || other.strict,
            weights,
        }
    }

    fn is_absurd(&self) -> bool {
        self.polynomial
            .number()
            .is_some_and(|c| c < Ratio::ZERO || c.is_zero() && self.strict)
    }
}

fn monomials(rows: &[Row]) -> BTreeSet<Monomial> {
    let all = rows.iter().flat_map(|row| row.polynomial.terms());
    all.map(|(monomial, _)| monomial.clone())
        .filter(|monomial| !monomial.powers().is_empty())
        .collect()
}

fn rows_of(goal: &Goal, number: usize, fact: &Theorem) -> Vec<Row> {
    let Some(polynomial) = goal
        .fraction(fact.term())
        .and_then(|f| f.polynomial().cloned())
    else {
        return Vec::new();
    };
    let sides = Side::BOTH
        .into_iter()
        .filter(|side| fact.signs().within(side.signs()));
    let row = |side: Side| {
        let weight = Ratio::from([1, -1][side as usize]);
        Row {
            polynomial: polynomial.scaled(&weight),
            strict: !fact.signs().meets(Signs::ZERO),
            weights: [(number, weight)].into(),
        }
    };
    sides.map(row).collect()
}

fn eliminate(goal: &Goal, mut rows: Vec<Row>) -> Option<Row> {
    loop {
        if let Some(absurd) = rows.iter().find(|row| row.is_absurd()) {
            return Some(absurd.clone());
        }
        let mut counts: BTreeMap<&Monomial, [usize; 2]> = BTreeMap::new();
        for (monomial, c) in rows.iter().flat_map(|row| row.polynomial.terms()) {
            if !monomial.powers().is_empty() {
                counts.entry(monomial).or_default()[usize::from(*c < Ratio::ZERO)] += 1;
            }
        }
        goal.charge(
            20 * rows
                .iter()
                .map(|row| row.polynomial.len() as u64)
                .sum::<u64>(),
        );
        let (monomial, [up, down]) = counts.into_iter().min_by_key(|(_, [up, down])| up * down)?;
        if rows.len() + up * down > MAX_LINEAR_ROWS {
            return None;
        }
        let monomial = monomial.clone();
        let with = |sign: Signs| {
            rows.iter()
                .filter(|row| Signs::of(&row.polynomial.coefficient(&monomial)) == sign)
                .collect::<Vec<_>>()
        };
        let (up, down) = (with(Signs::POSITIVE), with(Signs::NEGATIVE));
        let sums = up
            .iter()
            .flat_map(|a| down.iter().map(|b| a.cancel(b, &monomial)));
        rows = with(Signs::ZERO).into_iter().cloned().chain(sums).collect();
    }
}

/// A contradiction among the literals, the bounds and the signs of their monomials.
pub fn contradiction(goal: &Goal) -> Found<Option<Theorem>> {
    let mut facts = goal.literals.clone();
    let all_rows = |facts: &[Theorem]| -> Vec<Row> {
        facts
            .iter()
            .enumerate()
            .flat_map(|(i, fact)| rows_of(goal, i, fact))
            .collect()
    };
    let mut form = ByForm::new(goal, &[]);
    for monomial in monomials(&all_rows(&facts)) {
        let term = monomial_term(&monomial);
        let bounds = Side::BOTH
            .iter()
            .filter_map(|&side| goal.bound(&term, side));
        facts.extend(bounds.map(|bound| bound.theorem.clone()));
        if !is_unknown(&term) {
            facts.extend(form.theorem(&term)?);
        }
    }
    let Some(row) = eliminate(goal, all_rows(&facts)) else {
        return Ok(None);
    };
    let weighted: Vec<_> = row
        .weights
        .iter()
        .map(|(&i, weight)| num(weight.clone()) * facts[i].term())
        .collect();
    let total = num(row.polynomial.number().unwrap_or_default());
    let given: Vec<&Theorem> = row.weights.keys().map(|&i| &facts[i]).collect();
    let claimed = goal.attempt(u64::MAX, || {
        as_form(&goal.bare(), &total, &sum(&weighted), &given, &[])
    })?;
    let met = claimed
        .map(|claimed| goal.meet(&claimed, &forward(goal, &total, &[])?))
        .transpose()?;
    Ok(met.filter(|theorem| theorem.fact().is_absurd()))
}

/// For an unknown without bounds that is linear in each literal that has it, with coefficients whose
/// signs show: the goal with the sums of those literals in which it cancels, in their place.
pub fn without_unknown<'a>(goal: &Goal<'a>) -> Found<Option<Goal<'a>>> {
    let linear_in = |x: &Term| -> Option<Vec<(&Theorem, Term, Side)>> {
        let one = |literal: &'_ Theorem| {
            let fraction = goal
                .fraction(literal.term())
                .filter(|f| f.bottom.is_empty())?;
            let [_, slope] = <[Polynomial; 2]>::try_from(powers_of(&fraction, x)?).ok()?;
            let slope = polynomial_term(&slope);
            let sign = Some(signs_of(goal, &slope))
                .filter(|&sign| matches!(sign, Signs::POSITIVE | Signs::NEGATIVE))?;
            let side = Side::BOTH
                .into_iter()
                .find(|side| literal.signs().times(sign).within(side.signs()))?;
            Some((slope, side))
        };
        let own = goal
            .literals
            .iter()
            .filter(|literal| depends(literal.term(), x));
        own.map(|literal| one(literal).map(|(slope, side)| (literal, slope, side)))
            .collect()
    };
    let free = unknowns(goal.literals.iter().map(Theorem::term))
        .into_iter()
        .filter(|x| goal.ends(x).is_none());
    let is_useful = |all: &Vec<(&Theorem, Term, Side)>| {
        Side::BOTH
            .iter()
            .all(|side| all.iter().any(|(_, _, own)| own == side))
    };
    let Some(all) = free
        .filter_map(|x| linear_in(&x))
        .filter(is_useful)
        .min_by_key(Vec::len)
    else {
        return Ok(None);
    };
    let mut rest = all
        .iter()
        .fold(goal.clone(), |rest, (literal, ..)| rest.without(literal));
    let on = |side: Side| all.iter().filter(move |(_, _, own)| *own == side);
    for ((low, a, _), (high, b, _)) in
        on(Side::Lower).flat_map(|low| on(Side::Upper).map(move |high| (low, high)))
    {
        let form = b * low.term() - a * high.term();
        let sum = goal.fraction(&form).ok_or(Cause::TooLarge)?.term();
        let theorem = as_form(&goal.bare(), &sum, &form, &[low, high], &[])?;
        assume(&mut rest, &theorem)?;
    }
    Ok(Some(rest))
}
