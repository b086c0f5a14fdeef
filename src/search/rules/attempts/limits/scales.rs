//! Divides a polynomial in terms of different growth by the one that grows most. What is left of
//! each other one is an exponential that vanishes at 0, and becomes an unknown with a sharp bound.

use super::growth::{Growth, Limit};
use crate::big::Abs;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{
    Fact, Known, Monomial, Polynomial, Rule, Signs, Term, Theorem, int, num,
};
use crate::stage::search::budget::{EXP_REACH, EXPONENT_MARGIN, MAX_GROWTHS};
use crate::stage::search::numbers::roundest;
use crate::stage::search::rules::algebra::{monomial_term, polynomial_term, sum};
use crate::stage::search::rules::identities::{ln_tangent, ln_times};
use crate::stage::search::rules::steps::boxes::rational;
use crate::stage::search::rules::steps::derive::{
    as_form, chain, cite, obtain, reflexive, restate, rewritten, right, sides, symmetric,
    then_replace,
};
use crate::stage::search::rules::steps::facts::{assume, set_bound};
use crate::stage::search::rules::steps::goal::{Bound, Cause, Found, Goal, Side, depends};
use crate::stage::search::rules::steps::normal::{
    Normaliser, argument, fraction_of, with_argument,
};
use crate::stage::search::rules::steps::signs::ByForm;
use crate::stage::search::rules::steps::substitute::introduce;
use crate::stage::search::rules::steps::survey::{Survey, seen_signs};
use crate::stage::syntax::Unary;
use std::collections::BTreeMap;

/// The terms of a polynomial that share their factors of growth, as `bounded * scale`.
struct Group {
    bounded: Polynomial,
    scale: Monomial,
    growth: Growth,
}

/// A scale takes the lowest power of the unknown in its group, and leaves the others.
fn groups(limit: &Limit, top: &Polynomial) -> Vec<Group> {
    let is_scale = |atom: &Term| atom != limit.small && limit.of_atom(atom).trend().is_ne();
    let mut shared: BTreeMap<Monomial, Vec<(&Monomial, &Ratio)>> = BTreeMap::new();
    for (monomial, c) in top.terms() {
        let scale = monomial.powers().iter().filter(|(atom, _)| is_scale(atom));
        let members = shared.entry(Monomial::new(scale.cloned())).or_default();
        members.push((monomial, c));
    }
    let group = |(scale, members): (Monomial, Vec<(&Monomial, &Ratio)>)| {
        let least = members
            .iter()
            .map(|(monomial, _)| monomial.degree(limit.small))
            .min();
        let own = least.filter(|n| *n > 0).map(|n| (limit.small.clone(), n));
        let scale = Monomial::new(scale.powers().iter().cloned().chain(own));
        let rest = |(monomial, c): (&Monomial, &Ratio)| {
            (monomial.over(&scale).unwrap_or_default(), c.clone())
        };
        Group {
            bounded: members.into_iter().map(rest).collect(),
            growth: limit.leading(&Polynomial::monomial(scale.clone())).1,
            scale,
        }
    };
    shared.into_iter().map(group).collect()
}

/// The atom as an exponential, or as the negation of one.
fn as_exponential(goal: &Goal, atom: &Term) -> Found<Theorem> {
    if seen_signs(goal, atom) != Signs::NEGATIVE {
        return symmetric(goal, &cite(goal, Known::ExpLn, &[atom])?);
    }
    let undone = cite(goal, Known::ExpLn, &[&-atom])?;
    restate(goal, &undone, &(atom - -sides(&undone).0))
}

/// Shows that the exponent stays under a number, and gives that bound.
fn ceiling(goal: &Goal, small: &Term, exponent: &Term) -> Found<Bound> {
    let (limit, fraction) = (Limit { goal, small }, fraction_of(goal, exponent)?);
    let most = limit.of(&fraction);
    // A logarithm that rises is held down by its tangent, which the falling terms outweigh.
    let (mut majorant, mut slack, mut given) = (exponent.clone(), int(0), Vec::new());
    for log in fraction
        .top
        .terms()
        .flat_map(|(monomial, _)| monomial.powers())
    {
        let (log, Some(a)) = (&log.0, argument(&log.0, Unary::Ln)) else {
            continue;
        };
        let growth = limit.of(&fraction_of(goal, a)?);
        let Some(c) = fraction_of(goal, &(exponent - with_zero(exponent, log)))?
            .over(&Polynomial::atom(log).into(), &goal.search.spent)
            .and_then(|factor| factor.number())
        else {
            continue;
        };
        let (rises, falls) = (growth.trend().is_gt(), growth.trend().is_lt());
        let (size, inverted) = match c > Ratio::ZERO {
            true if rises => (growth, None),
            false if falls => (Growth::default().over(growth), Some(int(1) / a)),
            _ => continue,
        };
        if size.over(most).trend().is_gt() || given.iter().any(|(known, _)| known == log) {
            continue;
        }
        let base = inverted.clone().unwrap_or_else(|| a.clone());
        let values = Survey::of(goal, &[&base]);
        let least = values
            .values(&base)
            .map(|span| span.lo)
            .fold(f64::INFINITY, f64::min);
        let at = roundest(&rational(least), &rational(least * 1.01), 2);
        let mut below = ln_tangent(goal, &base, &num(at))?;
        if let Some(q) = inverted {
            // ln(1/a) = ln(1) - ln(a).
            let flipped = ln_times(goal, &q.call(Unary::Ln), a)?;
            let one = with_argument(goal, &(&q * a).call(Unary::Ln), &int(1))?;
            below = rewritten(goal, &below, &[&then_replace(goal, &flipped, &[&one])?])?;
        }
        let weighted = num(-c.abs()) * below.term();
        (majorant, slack) = (majorant - &weighted, slack + weighted);
        given.push((log.clone(), below));
    }
    let majorant = fraction_of(goal, &majorant)?;
    // With each scale written once, intervals bound it sharply.
    let majorant = majorant.polynomial().map_or(majorant.term(), |p| {
        let product = |group: &Group| polynomial_term(&group.bounded) * monomial_term(&group.scale);
        sum(&Vec::from_iter(groups(&limit, p).iter().map(product)))
    });
    let values = Survey::of(goal, &[&majorant]);
    let highest = values.values(&majorant).map(|span| span.hi);
    let highest = highest
        .filter(|x| x.is_finite())
        .fold(-f64::from(EXP_REACH), f64::max);
    if highest > f64::from(EXP_REACH) {
        return Err(Cause::TooWide);
    }
    let near = rational(highest + EXPONENT_MARGIN);
    let value = roundest(&near, &(&near + rational(EXPONENT_MARGIN)), 2);
    let under = obtain(
        goal,
        &Fact::new(&(&majorant - num(value.clone())), Signs::NONPOSITIVE),
    )?;
    let given: Vec<&Theorem> = given
        .iter()
        .map(|(_, below)| below)
        .chain([&under])
        .collect();
    let theorem = as_form(
        goal,
        &(exponent - num(value.clone())),
        &(under.term() + slack),
        &given,
        &[],
    )?;
    Ok(Bound { value, theorem })
}

fn with_zero(term: &Term, atom: &Term) -> Term {
    let others = term
        .subterms(Term::is_atom)
        .into_iter()
        .filter(Term::is_atom);
    let values = others.map(|other| (other.clone(), if other == *atom { int(0) } else { other }));
    term.replaced(&values.collect::<Vec<_>>())
}

/// The quotient of two scales, as a number or as a bounded unknown, with a sign.
fn bounded(goal: &mut Goal, small: &Term, scale: &Monomial, lead: &Monomial) -> Found<Theorem> {
    let quotient = monomial_term(scale) / monomial_term(lead);
    let mut equations = Vec::new();
    for (atom, _) in scale.powers().iter().chain(lead.powers()) {
        equations.push(match argument(atom, Unary::Exp) {
            Some(_) => reflexive(goal, atom)?,
            None => as_exponential(goal, atom)?,
        });
    }
    // An exponential is replaced by itself, which keeps the others out of its argument.
    let pairs = equations
        .iter()
        .map(|e| (sides(e).0.clone(), right(e).clone()));
    let spelled = goal.apply(
        Rule::Replace(quotient, pairs.collect()),
        &Vec::from_iter(&equations),
    )?;
    let (fraction, merged) =
        Normaliser::new(goal.clone(), &|_, _| Ok(None), true).normal(right(&spelled))?;
    let equation = chain(goal, &spelled, &merged)?;
    let exponential = match (fraction.polynomial().map(|p| Vec::from_iter(p.terms()))).as_deref() {
        Some([(monomial, _)]) => monomial.powers().first().ok_or(Cause::Series)?.0.clone(),
        _ => return Err(Cause::Series),
    };
    let exponent = argument(&exponential, Unary::Exp).ok_or(Cause::Series)?;
    if !depends(exponent, small) {
        return Ok(equation);
    }
    let mut own = goal.bare().inner();
    let bound = ceiling(&own, small, exponent)?;
    set_bound(&mut own, exponent, Side::Upper, bound)?;
    let named = introduce(&mut own, &exponential)?;
    let unknown = sides(&named).0;
    for side in Side::BOTH {
        let bound = own.bound(unknown, side).ok_or(Cause::TooWide)?.clone();
        set_bound(goal, unknown, side, bound)?;
    }
    then_replace(goal, &equation, &[&symmetric(goal, &named)?])
}

/// The goal with the literal, which is about `top`, as one about bounded terms.
pub fn by_scales<'a>(
    goal: &Goal<'a>,
    literal: &Theorem,
    top: &Polynomial,
    small: &Term,
) -> Found<Goal<'a>> {
    let mut goal = goal.inner();
    let mut groups = groups(&Limit { goal: &goal, small }, top);
    groups.sort_by(|a, b| b.growth.over(a.growth).trend());
    let Some((lead, others)) = groups.split_first().filter(|_| groups.len() <= MAX_GROWTHS) else {
        return Err(Cause::TooLarge);
    };
    for (atom, _) in groups.iter().flat_map(|group| group.scale.powers()) {
        let signs = match seen_signs(&goal, atom) {
            Signs::NEGATIVE => Signs::NEGATIVE,
            _ => Signs::POSITIVE,
        };
        obtain(&goal, &Fact::new(atom, signs))?;
    }
    let divisor = monomial_term(&lead.scale);
    let (mut parts, mut equations) = (vec![polynomial_term(&lead.bounded)], Vec::new());
    for group in others {
        let equation = bounded(&mut goal, small, &group.scale, &lead.scale)?;
        parts.push(polynomial_term(&group.bounded) * sides(&equation).0);
        equations.push(equation);
    }
    let divided = ByForm::new(&goal, &[literal]).theorem(&(literal.term() / divisor))?;
    let divided = restate(&goal, &divided.ok_or(Cause::Series)?, &sum(&parts))?;
    let reduced = rewritten(&goal, &divided, &Vec::from_iter(&equations))?;
    assume(&mut goal, &reduced)?;
    Ok(goal)
}
