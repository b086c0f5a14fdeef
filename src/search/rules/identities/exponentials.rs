//! Exponentials and logarithms: each undoes the other, and a logarithm splits its factors.

use super::parts::{PRIMES, of_sum, split_off};
use crate::big::UnsignedAbs;
use crate::stage::kernel::reals::{Ratio, denominator};
use crate::stage::kernel::rules::{Fact, Known, Polynomial, Signs, Term, Theorem, int, num};
use crate::stage::search::budget::MAX_SPLIT_POWER;
use crate::stage::search::rules::algebra::{Fraction, content, polynomial_term};
use crate::stage::search::rules::steps::derive::{
    as_form, chain, cite, equal, obtain, replace, rewritten, symmetric, then_replace,
};
use crate::stage::search::rules::steps::goal::{Found, Goal};
use crate::stage::search::rules::steps::normal::{argument, fraction_of};
use crate::stage::search::rules::steps::signs::signs_of;
use crate::stage::syntax::Unary;

pub(super) fn exponential(goal: &Goal, atom: &Term, a: &Fraction) -> Found<Option<Theorem>> {
    if a.top.is_zero() {
        return cite(goal, Known::ExpZero, &[]).map(Some);
    }
    for (monomial, c) in a.polynomial().into_iter().flat_map(Polynomial::terms) {
        if let [(log, 1)] = monomial.powers()
            && let Some(b) = argument(log, Unary::Ln)
            && c.is_int()
            && c.numerator().unsigned_abs() <= MAX_SPLIT_POWER.into()
        {
            let undone = cite(goal, Known::ExpLn, &[b])?;
            if *c > Ratio::ZERO {
                return then_replace(goal, &split_off(goal, atom, log)?, &[&undone]).map(Some);
            }
            let (whole, raised) = (
                &atom.args()[0],
                fraction_of(goal, &(&atom.args()[0] + log))?
                    .term()
                    .call(Unary::Exp),
            );
            let product = then_replace(goal, &of_sum(goal, &raised, whole, log)?, &[&undone])?;
            let form = -product.term() / b;
            return as_form(goal, &(atom - raised / b), &form, &[&product], &[b]).map(Some);
        }
    }
    Ok(None)
}

/// `ln(a) = ln(a*q) - ln(q)`.
pub fn ln_times(goal: &Goal, atom: &Term, q: &Term) -> Found<Theorem> {
    let a = &atom.args()[0];
    let product = cite(goal, Known::LnProduct, &[a, q])?;
    let wanted = atom - ((a * q).call(Unary::Ln) - q.call(Unary::Ln));
    as_form(goal, &wanted, &-product.term(), &[&product], &[])
}

pub(super) fn logarithm(goal: &Goal, atom: &Term, a: &Fraction) -> Found<Option<Theorem>> {
    let whole = &atom.args()[0];
    if let Some(exponent) = argument(whole, Unary::Exp) {
        return cite(goal, Known::LnExp, &[exponent]).map(Some);
    }
    let is_positive = |term: &Term| signs_of(goal, term) == Signs::POSITIVE;
    let multiplier = match a.number() {
        Some(c) if c.is_one() => {
            let one = symmetric(goal, &cite(goal, Known::ExpZero, &[])?)?;
            return chain(
                goal,
                &replace(goal, atom, &[&one])?,
                &cite(goal, Known::LnExp, &[&int(0)])?,
            )
            .map(Some);
        }
        Some(c)
            if c <= Ratio::ZERO
                || c.numerator().unsigned_abs() * c.denominator() > u32::MAX.into() =>
        {
            None
        }
        Some(c) if !c.is_int() => Some(num(denominator(&c).clone().into())),
        Some(c) => (PRIMES.iter().map(|&p| Ratio::from(p)))
            .find(|p| *p != c && (&c / p).is_int())
            .map(|p| num(Ratio::ONE / p)),
        None => {
            let below = a
                .bottom
                .iter()
                .filter(|(_, n)| **n <= MAX_SPLIT_POWER)
                .map(|(factor, _)| polynomial_term(factor));
            let content = content(&a.top);
            let above = content
                .powers()
                .iter()
                .filter(|(factor, n)| factor != whole && *n <= MAX_SPLIT_POWER);
            below
                .chain(above.map(|(factor, _)| int(1) / factor))
                .find(is_positive)
        }
    };
    match (multiplier, argument(whole, Unary::Sqrt)) {
        (Some(q), _) => ln_times(goal, atom, &q).map(Some),
        (_, Some(square)) => {
            let product = cite(goal, Known::LnProduct, &[whole, whole])?;
            let squared = then_replace(
                goal,
                &equal(goal, &(whole * whole), &whole.power(2))?,
                &[&cite(goal, Known::SqrtSquare, &[square])?],
            )?;
            let doubled = rewritten(goal, &product, &[&squared])?;
            let wanted = atom - square.call(Unary::Ln) / int(2);
            as_form(goal, &wanted, &(doubled.term() / int(-2)), &[&doubled], &[]).map(Some)
        }
        _ => Ok(None),
    }
}

/// `exp(a) - exp(at) - (a - at)*exp(at)`, which is not negative.
fn exp_tangent(goal: &Goal, a: &Term, at: &Term) -> Found<Theorem> {
    let (value, base) = (a.call(Unary::Exp), at.call(Unary::Exp));
    let product = of_sum(goal, &value, &(a - at), at)?;
    let above = cite(goal, Known::ExpTangent, &[&(a - at)])?;
    let form = product.term() + above.term() * &base;
    as_form(
        goal,
        &(value - &base - (a - at) * base),
        &form,
        &[&product, &above],
        &[],
    )
}

/// `(a - at)/at - (ln(a) - ln(at))`, which is not negative.
pub fn ln_tangent(goal: &Goal, a: &Term, at: &Term) -> Found<Theorem> {
    let [log, base] = [a, at].map(|x| x.call(Unary::Ln));
    let [whole, part] = [a, at].map(|x| cite(goal, Known::ExpLn, &[x]));
    let above = rewritten(goal, &exp_tangent(goal, &log, &base)?, &[&whole?, &part?])?;
    let sign = obtain(goal, &Fact::new(at, Signs::POSITIVE))?;
    as_form(
        goal,
        &((a - at) / at - (log - base)),
        &(above.term() / at),
        &[&above, &sign],
        &[],
    )
}
