//! Square and cube roots, out of which whole powers are taken.

use super::parts::{PRIMES, of_sum, settle_sign};
use crate::big::{NthRoot, UnsignedAbs};
use crate::stage::kernel::reals::{Int, Ratio, denominator, ratio};
use crate::stage::kernel::rules::{Known, Signs, Term, Theorem, int, num};
use crate::stage::search::budget::{FRACTION_WORK, SIDE_WORK};
use crate::stage::search::rules::algebra::{Fraction, factors, polynomial_term};
use crate::stage::search::rules::steps::derive::{
    cite, cite_with, equal, symmetric, then_equal, then_replace,
};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal};
use crate::stage::search::rules::steps::normal::{argument, fraction_of};
use crate::stage::syntax::Unary;

/// A square or cube root as a product: of `plain`, and of the roots of the radicands.
pub fn root_as(goal: &Goal, atom: &Term, plain: &Term, radicands: &[Term]) -> Found<Theorem> {
    let (n, power, unique) = match argument(atom, Unary::Sqrt) {
        Some(_) => (2, Known::SqrtSquare, Known::SqrtUnique),
        None => (3, Known::CbrtCube, Known::CbrtUnique),
    };
    let roots = radicands
        .iter()
        .map(|radicand| radicand.under(atom.op().clone()));
    let product = roots
        .clone()
        .fold(plain.clone(), |product, root| product * root);
    let spread = roots.fold(plain.power(n), |product, root| product * root.power(n));
    let undone: Vec<Theorem> = radicands
        .iter()
        .map(|radicand| cite(goal, power, &[radicand]))
        .collect::<Found<_>>()?;
    let raised = then_replace(
        goal,
        &equal(goal, &product.power(n), &spread)?,
        &Vec::from_iter(&undone),
    )?;
    let raised = then_equal(goal, &raised, &atom.args()[0])?;
    cite_with(goal, unique, 0, &[&atom.args()[0], &product], &[&raised])
}

/// The greatest number found whose `n`th power divides the integer.
fn integer_root(whole: &Int, n: u32) -> Int {
    let (mut rest, mut root) = (whole.unsigned_abs(), Int::ONE);
    for p in PRIMES {
        let power = crate::big::UBig::from(p).pow(n as usize);
        while !rest.is_zero() && (&rest % &power).is_zero() {
            (rest, root) = (rest / &power, root * p);
        }
    }
    let last = NthRoot::nth_root(&rest, n as usize);
    if last.pow(n as usize) == rest {
        root * last
    } else {
        root
    }
}

pub(super) fn root(goal: &Goal, atom: &Term, a: &Fraction, n: u32) -> Found<Option<Theorem>> {
    let work = &goal.search.spent;
    let whole = &atom.args()[0];
    if let Some(exponent) = argument(whole, Unary::Exp).filter(|_| n == 2) {
        let half = (exponent / int(2)).call(Unary::Exp);
        let product = of_sum(goal, whole, &half.args()[0], &half.args()[0])?;
        let squared = symmetric(goal, &then_equal(goal, &product, &half.power(2))?)?;
        return cite_with(goal, Known::SqrtUnique, 0, &[whole, &half], &[&squared]).map(Some);
    }
    let above = factors(&a.top, work, work.get() + FRACTION_WORK)
        .into_iter()
        .map(|(factor, k)| (factor, i64::from(k / n)));
    let below = a
        .bottom
        .iter()
        .filter(|(factor, k)| factor.len() == 1 || **k >= n);
    let below = below.map(|(factor, k)| (factor.clone(), -i64::from(k.div_ceil(n))));
    let mut taken = Vec::new();
    for (factor, k) in above.chain(below).filter(|(_, k)| *k != 0) {
        let factor = polynomial_term(&factor);
        match if n == 3 || k % 2 == 0 {
            Signs::POSITIVE
        } else {
            settle_sign(goal, &factor)?
        } {
            signs if signs.within(Signs::NONNEGATIVE) => taken.push(factor.power(k)),
            signs if signs.within(Signs::NONPOSITIVE) => taken.push((-factor).power(k)),
            _ => {}
        }
    }
    if let (1, Some((_, c))) = (a.top.len(), a.top.terms().next()) {
        let whole = c.numerator() * denominator(c).pow(n as usize - 1);
        let sign = if n == 3 && *c < Ratio::ZERO { -1 } else { 1 };
        let number = ratio(integer_root(&whole, n) * sign, denominator(c).clone());
        taken.extend((!number.is_one() || a.number() == Some(Ratio::ONE)).then(|| num(number)));
    }
    let Some(plain) = taken.into_iter().reduce(|a, b| a * b) else {
        return Ok(None);
    };
    let rest = a
        .over(&fraction_of(goal, &plain.power(n.into()))?, work)
        .ok_or(Cause::TooLarge)?
        .term();
    let radicands = Vec::from_iter((rest != int(1)).then_some(rest));
    goal.attempt(SIDE_WORK, || root_as(goal, atom, &plain, &radicands))
}
