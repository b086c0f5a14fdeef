//! Divides a literal by its leading term at 0, so that what is left has room there.

use super::growth::Limit;
use super::scales::by_scales;
use super::series::Expansion;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::Monomial;
use crate::stage::kernel::rules::{Fact, Known, Polynomial, Signs, Term, Theorem, int, num};
use crate::stage::search::budget::{MAX_DOMINATED_POWER, MAX_SERIES_ORDER, SIDE_WORK};
use crate::stage::search::rules::algebra::{
    Fraction, atoms, content, monomial_term, polynomial_term, quotient,
};
use crate::stage::search::rules::identities::simplify;
use crate::stage::search::rules::steps::derive::{
    as_form, chain, cite, cite_with, forth, obtain, replace, restate, right, sides, symmetric,
};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, depends, refute};
use crate::stage::search::rules::steps::normal::{Normaliser, argument, exp_inverse, fraction_of};
use crate::stage::search::rules::steps::rewriting::by_equations;
use crate::stage::search::rules::steps::signs::{ByForm, signs_of};
use crate::stage::search::rules::steps::substitute::{introduce, inverted, substitute};
use crate::stage::search::rules::steps::survey::seen_signs;
use crate::stage::syntax::Unary;
use std::cell::Cell;

/// The literal, which is about the fraction, as one about its top less the factors that have a sign.
fn numerator(goal: &Goal, literal: &Theorem, fraction: &Fraction) -> Found<(Polynomial, Theorem)> {
    let content = content(&fraction.top);
    let signed = content
        .powers()
        .iter()
        .filter(|(atom, _)| matches!(signs_of(goal, atom), Signs::POSITIVE | Signs::NEGATIVE));
    let common = Monomial::new(signed.cloned());
    let top = quotient(
        &fraction.top,
        &Polynomial::monomial(common.clone()),
        &goal.search.spent,
    )
    .ok_or(Cause::TooLarge)?;
    for factor in fraction.bottom.keys().map(polynomial_term) {
        if !matches!(signs_of(goal, &factor), Signs::POSITIVE | Signs::NEGATIVE) {
            match seen_signs(goal, &factor) {
                seen @ (Signs::POSITIVE | Signs::NEGATIVE) => {
                    obtain(goal, &Fact::new(&factor, seen))?
                }
                _ => return Err(Cause::TooWide),
            };
        }
    }
    let (top_term, scale) = (
        polynomial_term(&top),
        monomial_term(&common) / fraction.bottom_term().unwrap_or_else(|| int(1)),
    );
    let sign = ByForm::new(goal, &[])
        .theorem(&scale)?
        .ok_or(Cause::TooWide)?;
    let product = restate(goal, literal, &(&top_term * &scale))?;
    let theorem = as_form(
        goal,
        &top_term,
        &(product.term() / &scale),
        &[&product, &sign],
        &[&top_term, &scale],
    )?;
    Ok((top, theorem))
}

/// What came of the series.
enum Expanded<'a> {
    /// The goal with the bounds of the tails, and the literal as one about the fraction.
    Fraction(Box<Goal<'a>>, Fraction, Theorem),
    /// The series is in this root of the unknown.
    Ramified(Unary),
}

/// Expands to rising orders, from the one in `order`, until the leading term is known.
fn expanded<'a>(
    goal: &Goal<'a>,
    literal: &Theorem,
    small: &Term,
    order: &Cell<u32>,
) -> Found<Expanded<'a>> {
    while order.get() <= MAX_SERIES_ORDER {
        let expansion = Expansion::new(small, order.get());
        let rule = |goal: &mut Goal, atom: &Term| expansion.rule(goal, atom);
        let mut normaliser = Normaliser::new(goal.inner(), &rule, false);
        let found = normaliser
            .normal(literal.term())
            .and_then(|(fraction, equation)| {
                let limit = Limit {
                    goal: &normaliser.goal,
                    small,
                };
                expansion.check_known(&limit.lead(&fraction)?.term())?;
                Ok((fraction, forth(&normaliser.goal, literal, &equation)?))
            });
        match (found, expansion.root.get()) {
            (Ok((fraction, literal)), _) => {
                return Ok(Expanded::Fraction(
                    Box::new(normaliser.goal),
                    fraction,
                    literal,
                ));
            }
            (Err(Cause::Series), Some(root)) => return Ok(Expanded::Ramified(root)),
            (Err(Cause::Series), _) if expansion.too_short.get() => {
                order.set(order.get() + order.get().div_ceil(2))
            }
            (Err(cause), _) => return Err(cause),
        }
    }
    Err(Cause::Series)
}

/// `exp(b) = t / (-b)^n`, for a new unknown `t` between 0 and `n!`.
fn dominated(goal: &mut Goal, exponential: &Term, n: i64) -> Found<Theorem> {
    let b = &exponential.args()[0];
    let (power, positive) = ((-b).power(n), obtain(goal, &Fact::new(b, Signs::NEGATIVE))?);
    let named = introduce(goal, &(exponential * &power))?;
    let t = sides(&named).0.clone();
    let factorial = num((1..=n).fold(Ratio::ONE, |product, i| product * Ratio::from(i)));
    let (dominates, one) = (
        cite_with(goal, Known::ExpDominates, n, &[&-b], &[])?,
        exp_inverse(goal, b)?,
    );
    let form = named.term() + &factorial * (one.term() - exponential * dominates.term());
    let upper = as_form(
        goal,
        &(&t - &factorial),
        &form,
        &[&named, &one, &dominates],
        &[b],
    )?;
    assume(goal, &upper)?;
    as_form(
        goal,
        &(exponential - &t / &power),
        &(-named.term() / &power),
        &[&named, &positive],
        &[b],
    )
}

/// Takes the exponentials that outgrow every power out of the literal, which is about `top`.
fn without_fast(
    goal: &mut Goal,
    literal: &Theorem,
    top: &Polynomial,
    small: &Term,
) -> Found<(Polynomial, Theorem)> {
    let is_fast = |goal: &Goal, atom: &Term| {
        argument(atom, Unary::Exp).is_some() && Limit { goal, small }.of_atom(atom).fast != 0.0
    };
    let leading = Limit { goal, small }.leading(top).0;
    let fast = leading
        .terms()
        .take(1)
        .flat_map(|(monomial, _)| monomial.powers())
        .filter(|(atom, _)| is_fast(goal, atom));
    let exponent = fast.fold(int(0), |sum, (atom, n)| {
        sum - int((*n).into()) * &atom.args()[0]
    });
    let scaled = ByForm::new(goal, &[literal])
        .theorem(&(literal.term() * exponent.call(Unary::Exp)))?
        .ok_or(Cause::Series)?;
    let mut normaliser = Normaliser::new(goal.clone(), &simplify, true);
    let (fraction, equation) = normaliser.normal(scaled.term())?;
    let (top, literal) = numerator(goal, &forth(goal, &scaled, &equation)?, &fraction)?;

    let mut equations = Vec::new();
    for atom in atoms(&top)
        .into_iter()
        .filter(|atom| is_fast(goal, atom))
        .collect::<Vec<_>>()
    {
        let limit = Limit { goal, small };
        let most = limit.leading(&top).1;
        let own = limit
            .of_terms(&top)
            .into_iter()
            .filter(|(monomial, _)| monomial.degree(&atom) > 0);
        let deficit = own
            .map(|(_, growth)| growth.pole - most.pole)
            .fold(0.0, f64::max);
        let rate = limit.of(&fraction_of(goal, &atom.args()[0])?).pole;
        let n = (deficit / if rate > 0.0 { rate } else { 1.0 }).floor() as i64 + 1;
        if n > MAX_DOMINATED_POWER || most.fast != 0.0 {
            return Err(Cause::Series);
        }
        equations.push(dominated(goal, &atom, n)?);
    }
    let literal = by_equations(equations).theorem(goal, &literal)?;
    numerator(goal, &literal, &fraction_of(goal, literal.term())?)
}

/// `u = v^k` for a root `v` of `u`.
fn ramified(goal: &mut Goal, small: &Term, root: Unary) -> Found<Theorem> {
    let (known, k) = if root == Unary::Sqrt {
        (Known::SqrtSquare, 2)
    } else {
        (Known::CbrtCube, 3)
    };
    let named = introduce(goal, &small.call(root))?;
    let unfolded = replace(goal, &sides(&named).0.power(k), &[&named])?;
    symmetric(
        goal,
        &chain(goal, &unfolded, &cite(goal, known, &[small])?)?,
    )
}

/// `u = exp(-1/v)`, under which `ln(u)` is a pole and each power of `u` is fast.
fn logarithmic(goal: &mut Goal, small: &Term) -> Found<Theorem> {
    let log = small.call(Unary::Ln);
    obtain(&goal.bare(), &Fact::new(&log, Signs::NEGATIVE))?;
    let named = introduce(goal, &(int(-1) / &log))?;
    let exponent = inverted(goal, &log, &named, &(int(-1) / sides(&named).0))?;
    let undone = symmetric(goal, &cite(goal, Known::ExpLn, &[small])?)?;
    chain(goal, &undone, &replace(goal, right(&undone), &[&exponent])?)
}

/// The goal, in which `small` is positive and near 0, with the literal in a form that has room at 0,
/// or in a new unknown that brings it nearer to one. It has a contradiction if the sizes of its terms
/// give one.
pub fn reduce_at_zero<'a>(
    goal: &Goal<'a>,
    literal: &Theorem,
    small: &Term,
    order: &Cell<u32>,
) -> Found<Goal<'a>> {
    let (mut goal, fraction, expansion) = match expanded(goal, literal, small, order)? {
        Expanded::Fraction(goal, fraction, expansion) => (*goal, fraction, expansion),
        Expanded::Ramified(root) => {
            let mut goal = goal.inner();
            assume(&mut goal, literal)?;
            let equation = ramified(&mut goal, small, root)?;
            substitute(&mut goal, &equation, false)?;
            return Ok(goal);
        }
    };
    let growing = |goal: &Goal, p: &Polynomial| {
        let moving = atoms(p)
            .into_iter()
            .filter(|atom| atom != small && depends(atom, small));
        moving
            .filter(|atom| Limit { goal, small }.of_atom(atom).trend().is_ne())
            .collect::<Vec<Term>>()
    };
    let (mut top, mut reduced) = numerator(&goal, &expansion, &fraction)?;
    if !growing(&goal, &top).is_empty() {
        let scaled = || refute(by_scales(&goal, &reduced, &top, small)?);
        goal.contradiction = goal.attempt(SIDE_WORK.min(goal.left() / 2), scaled)?;
        if goal.contradiction.is_some() {
            return Ok(goal);
        }
    }
    if growing(&goal, &top)
        .iter()
        .any(|atom| Limit { goal: &goal, small }.of_atom(atom).fast != 0.0)
    {
        (top, reduced) = without_fast(&mut goal, &reduced, &top, small)?;
    }
    assume(&mut goal, &reduced)?;
    if !growing(&goal, &top).is_empty() {
        let equation = logarithmic(&mut goal, small)?;
        substitute(&mut goal, &equation, false)?;
    } else if reduced.term() == literal.term() {
        return Err(Cause::Series);
    }
    Ok(goal)
}
