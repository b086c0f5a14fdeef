//! Adds a fact to a goal: as a bound, a literal or a choice.

use super::derive::{as_form, restate_over};
use super::goal::{Bound, Found, Goal, Side, is_unknown, parts};
use super::ranges::sign_from;
use super::signs::{ByForm, forward, signs_of};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Monomial, Op, Signs, Term, Theorem, num};
use crate::stage::search::rules::algebra::atoms;
use crate::stage::syntax::function::Sign;
use crate::stage::syntax::{Binary, Unary};

pub fn is_claim(term: &Term) -> bool {
    matches!(
        term.op(),
        Op::Compare(_) | Op::Within | Op::Any | Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff
    )
}

/// Whether the signs of the operands decide the sign of the term.
fn is_choice(term: &Term) -> bool {
    match term.op() {
        Op::Binary(operator) => matches!(
            operator,
            Binary::Mul | Binary::Div | Binary::Min | Binary::Max
        ),
        Op::Power(_) => true,
        Op::Unary(function) => matches!(
            function.row().sign,
            Sign::Same
                | Sign::Opposite
                | Sign::Magnitude
                | Sign::Positive
                | Sign::PositiveIfPositive
        ),
        _ => is_claim(term),
    }
}

/// Keeps the bound if it is better than the goal's.
pub fn set_bound(goal: &mut Goal, term: &Term, side: Side, bound: Bound) -> Found<()> {
    let better = |old: &Bound| match old.value == bound.value {
        true => bound.is_strict() && !old.is_strict(),
        false => side.prefers(&bound.value, &old.value),
    };
    if goal.contradiction.is_some() || !goal.bound(term, side).is_none_or(better) {
        return Ok(());
    }
    let known = goal
        .recall(term)
        .map_or(Signs::ANY, |theorem| theorem.signs());
    if !known.within(side.signs() & Signs::NONZERO)
        && let Some(sign) = sign_from(goal, term, side, &bound)?
    {
        goal.remember(&sign)?;
    }
    goal.bounds.entry(term.clone()).or_default()[side as usize] = Some(bound);
    if let [Some(lo), Some(hi)] = &goal.bounds[term]
        && (lo.value > hi.value || lo.value == hi.value && (lo.is_strict() || hi.is_strict()))
    {
        let (width, form) = (
            num(&hi.value - &lo.value),
            lo.theorem.term() - hi.theorem.term(),
        );
        let claimed = as_form(goal, &width, &form, &[&lo.theorem, &hi.theorem], &[term])?;
        let actual = forward(goal, &width, &[])?;
        goal.contradiction = Some(goal.meet(&claimed, &actual)?);
    }
    Ok(())
}

fn has_divisor(term: &Term) -> bool {
    term.subterms(Term::is_atom)
        .iter()
        .filter_map(Term::divisor)
        .any(|divisor| parts(divisor).iter().any(Term::is_atom))
}

/// The term as `slope * (whole - value)`.
fn as_bound(goal: &Goal, term: &Term) -> Option<(Ratio, Term, Ratio)> {
    if let Some(fraction) = goal.fraction(term).filter(|_| !has_divisor(term))
        && let Some(p) = fraction.polynomial()
        && let [unknown] = &Vec::from_iter(atoms(p))[..]
        && is_unknown(unknown)
        && p.terms().all(|(monomial, _)| monomial.degree(unknown) <= 1)
    {
        let slope = p.coefficient(&Monomial::new([(unknown.clone(), 1)]));
        let value = -p.coefficient(&Monomial::default()) / &slope;
        return Some((slope, unknown.clone(), value));
    }
    let (a, b) = term.sides()?;
    match (a.number(), b.number()) {
        (None, Some(c)) => Some((Ratio::ONE, a.clone(), c.clone())),
        (Some(c), None) => Some((-Ratio::ONE, b.clone(), c.clone())),
        _ => None,
    }
}

/// Records the bounds that a theorem gives. Returns whether they say all that it does.
fn record(goal: &mut Goal, theorem: &Theorem) -> Found<bool> {
    let Some((slope, whole, value)) = as_bound(goal, theorem.term()) else {
        return Ok(false);
    };
    let shifted = &whole - num(value.clone());
    let mut theorem = match shifted == *theorem.term() {
        true => theorem.clone(),
        false => as_form(
            goal,
            &shifted,
            &(theorem.term() / num(slope)),
            &[theorem],
            &[&whole],
        )?,
    };
    let mut recorded = false;
    for side in Side::BOTH {
        if let Some(old) = goal.bound(&whole, side).filter(|old| old.value == value) {
            theorem = goal.meet(&theorem, &old.theorem)?;
        }
    }
    if theorem.fact().is_absurd() {
        goal.contradiction = Some(theorem);
        return Ok(true);
    }
    for side in Side::BOTH
        .into_iter()
        .filter(|side| theorem.signs().within(side.signs()))
    {
        let bound = Bound {
            value: value.clone(),
            theorem: theorem.clone(),
        };
        set_bound(goal, &whole, side, bound)?;
        recorded = true;
    }
    Ok(recorded && is_unknown(&whole))
}

/// Drops a side that is 0.
fn tidy(goal: &Goal, theorem: &Theorem) -> Found<Theorem> {
    let is_zero = |term: &Term| term.number().is_some_and(Ratio::is_zero);
    match theorem.term().sides() {
        Some((a, b)) if is_zero(b) => restate_over(goal, theorem, a, &[a]),
        Some((a, b)) if is_zero(a) => restate_over(goal, theorem, &b.call(Unary::Neg), &[b]),
        _ => Ok(theorem.clone()),
    }
}

/// All that is known of the theorem's term, unless that is a contradiction, which the goal then has.
fn strongest(goal: &mut Goal, theorem: &Theorem) -> Found<Option<Theorem>> {
    if goal.contradiction.is_some() {
        return Ok(None);
    }
    let mut theorem = goal.remember(theorem)?;
    if !theorem.fact().is_absurd() {
        theorem = goal.remember(&tidy(goal, &theorem)?)?;
    }
    if !theorem.fact().is_absurd() {
        let mut form = ByForm::new(goal, &[]);
        if form.signs(theorem.term()) != theorem.signs() {
            theorem = form.theorem(theorem.term())?.unwrap_or(theorem);
        }
    }
    if theorem.fact().is_absurd() {
        goal.contradiction = Some(theorem);
        return Ok(None);
    }
    goal.remember(&theorem).map(Some)
}

pub fn assume(goal: &mut Goal, theorem: &Theorem) -> Found<()> {
    let Some(theorem) = strongest(goal, theorem)? else {
        return Ok(());
    };
    let term = theorem.term();
    let said = term.number().is_some()
        || theorem.signs() == Signs::ANY
        || !is_claim(term) && record(goal, &theorem)?;
    // Terms of one sign whose sum is 0 are 0.
    let is_split = theorem.signs() == Signs::ZERO
        && matches!(term.op(), Op::Binary(Binary::Add))
        && Side::BOTH.iter().any(|side| {
            term.args()
                .iter()
                .all(|a| signs_of(goal, a).within(side.signs()))
        });
    let list = if is_choice(term) || is_split {
        &mut goal.choices
    } else {
        &mut goal.literals
    };
    list.retain(|other| other.term() != term);
    if !said {
        list.push(theorem);
    }
    Ok(())
}

/// As [`assume`], for a fact that cannot help to refute the goal but as a side condition.
pub fn note(goal: &mut Goal, theorem: &Theorem) -> Found<()> {
    if let Some(theorem) = strongest(goal, theorem)?
        && theorem.term().number().is_none()
        && !record(goal, &theorem)?
    {
        goal.passive.retain(|other| other.term() != theorem.term());
        goal.passive.push(theorem);
    }
    Ok(())
}
