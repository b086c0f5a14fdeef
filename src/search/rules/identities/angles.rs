//! Sines, cosines and arctangents: mirrors, shifts by quarter turns, exact values and sums.

use super::parts::split_off;
use crate::stage::kernel::reals::{Ratio, denominator, ratio};
use crate::stage::kernel::rules::{Known, Monomial, Term, Theorem, int, num};
use crate::stage::search::budget::{MAX_SPLIT_POWER, SIDE_WORK};
use crate::stage::search::rules::algebra::{Fraction, atoms};
use crate::stage::search::rules::steps::derive::{
    as_form, chain, cite, cite_with, right, sides, then_replace,
};
use crate::stage::search::rules::steps::goal::{Found, Goal};
use crate::stage::search::rules::steps::normal::{argument, fraction_of, with_argument};
use crate::stage::search::rules::steps::survey::span_of;
use crate::stage::syntax::Unary;

pub(super) fn leans_negative(a: &Fraction) -> bool {
    a.top
        .terms()
        .next_back()
        .is_some_and(|(_, c)| *c < Ratio::ZERO)
}

/// The atom by the fact for a negated argument.
pub(super) fn mirrored(goal: &Goal, atom: &Term, a: &Fraction, known: Known) -> Found<Theorem> {
    let opposite = a.scaled(&-Ratio::ONE).term();
    chain(
        goal,
        &with_argument(goal, atom, &-&opposite)?,
        &cite(goal, known, &[&opposite])?,
    )
}

pub(super) fn tangent_undone(goal: &Goal, atom: &Term, a: &Fraction) -> Found<Option<Theorem>> {
    let angle = atoms(&a.top)
        .into_iter()
        .find_map(|sine| argument(&sine, Unary::Sin).cloned());
    match angle.filter(|angle| atom.args()[0] == angle.call(Unary::Sin) / angle.call(Unary::Cos)) {
        Some(angle) => goal.attempt(SIDE_WORK, || cite(goal, Known::AtanTan, &[&angle])),
        None => Ok(None),
    }
}

/// `asin(x)` near 1 or -1, by the arctangent of a small multiple of `sqrt(1 - x^2)`. Its definition
/// has one of nearly 1, whose series is far longer.
pub(super) fn steep_arcsine(goal: &Goal, x: &Term) -> Found<Option<Theorem>> {
    let end = match span_of(goal, x) {
        span if span.lo >= 0.5 => int(1),
        span if span.hi <= -0.5 => int(-1),
        _ => return Ok(None),
    };
    goal.attempt(SIDE_WORK, || {
        let radicand = int(1) - x.power(2);
        let (root, above) = (radicand.call(Unary::Sqrt), int(1) + &end * x);
        let defined = cite(goal, Known::AsinAtan, &[x])?;
        let turned = cite(
            goal,
            Known::AtanDifference,
            &[&(x / (int(1) + &root)), &end],
        )?;
        let square = cite(goal, Known::SqrtSquare, &[&radicand])?;
        let long = &right(&turned).args()[1].args()[0];
        let form = &end * square.term() / ((&above + &root) * &above);
        let short = as_form(
            goal,
            &(long - -(end * root) / above),
            &form,
            &[&square],
            &[],
        )?;
        then_replace(goal, &defined, &[&then_replace(goal, &turned, &[&short])?])
    })
}

/// Sines and cosines: a multiple of `pi/2` goes from the argument, and what is left leans positive.
pub(super) fn wave(goal: &Goal, atom: &Term, a: &Fraction) -> Found<Option<Theorem>> {
    let pick = |facts: [Known; 2]| facts[usize::from(argument(atom, Unary::Cos).is_some())];
    let pi = Monomial::new([(Term::pi(), 1)]);
    let turns = a
        .polynomial()
        .map(|p| p.coefficient(&pi))
        .unwrap_or_default();
    let quarters = (&turns * Ratio::from(2) - ratio(1, 2)).ceil();
    if let Some(k) = i64::try_from(quarters)
        .ok()
        .filter(|&k| k != 0 || a.top.is_zero())
    {
        let shift = num(ratio(k, 2)) * Term::pi();
        let values =
            [Known::SinQuarter, Known::CosQuarter].map(|known| cite_with(goal, known, k, &[], &[]));
        let [sine, cosine] = values;
        let split = match fraction_of(goal, &(&atom.args()[0] - &shift))?
            .top
            .is_zero()
        {
            true => with_argument(goal, atom, &shift)?,
            false => split_off(goal, atom, &shift)?,
        };
        return then_replace(goal, &split, &[&sine?, &cosine?]).map(Some);
    }
    if leans_negative(a) && turns != ratio(1, 4) {
        return mirrored(goal, atom, a, pick([Known::SinNeg, Known::CosNeg])).map(Some);
    }
    let exact = [
        (6, [Known::SinSixth, Known::CosSixth]),
        (4, [Known::SinFourth, Known::CosFourth]),
    ];
    if let Some((_, facts)) = exact
        .into_iter()
        .find(|(d, _)| a.top.len() == 1 && turns == ratio(1, *d))
    {
        let value = cite(goal, pick(facts), &[])?;
        return chain(
            goal,
            &with_argument(goal, atom, &sides(&value).0.args()[0])?,
            &value,
        )
        .map(Some);
    }
    let tangent = argument(&atom.args()[0], Unary::Atan);
    tangent
        .map(|t| cite(goal, pick([Known::SinAtan, Known::CosAtan]), &[t]))
        .transpose()
}

/// Multiplies out the sine or cosine of a sum or a multiple.
pub fn expanded(goal: &Goal, atom: &Term) -> Found<Option<Theorem>> {
    let Some(angle) = argument(atom, Unary::Sin).or(argument(atom, Unary::Cos)) else {
        return Ok(None);
    };
    let a = fraction_of(goal, angle)?;
    let Some((monomial, c)) = a.top.terms().next_back() else {
        return Ok(None);
    };
    let share = match (a.top.len(), u32::try_from(c.numerator())) {
        (2.., _) => c.clone(),
        (_, Ok(n @ 2..=MAX_SPLIT_POWER)) => ratio(n / 2, denominator(c).clone()),
        _ => return Ok(None),
    };
    let part = Fraction {
        top: [(monomial.clone(), share)].into_iter().collect(),
        bottom: a.bottom.clone(),
    };
    split_off(goal, atom, &part.term()).map(Some)
}
