//! Rewrites a literal into a form whose sign shows: a product, or a sum of squares.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Polynomial, Signs, Term, Theorem, int, num};
use crate::stage::search::budget::{FRACTION_WORK, SHORT_POLYNOMIAL};
use crate::stage::search::rules::algebra::{
    Fraction, atoms, common_factor, content, factors, monomial_term, polynomial_term, quotient,
    squares, sum,
};
use crate::stage::search::rules::identities::{expand_waves, simplify};
use crate::stage::search::rules::steps::derive::{as_form, forth, restate};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, is_unknown, unknowns};
use crate::stage::search::rules::steps::normal::{AtomRule, Normaliser, argument};
use crate::stage::search::rules::steps::signs::{ByForm, signs_of};
use crate::stage::search::rules::steps::survey::seen_signs;
use crate::stage::syntax::Unary;

pub fn over_bottom(top: Term, fraction: &Fraction) -> Term {
    fraction
        .bottom_term()
        .map_or(top.clone(), |bottom| top / bottom)
}

/// The fraction with its top as a product of these factors and a number.
fn as_product(goal: &Goal, fraction: &Fraction, factors: &[(Polynomial, u32)]) -> Option<Term> {
    let (mut rest, mut product) = (fraction.top.clone(), None::<Term>);
    for (factor, n) in factors {
        rest = quotient(
            &rest,
            &factor.power((*n).into(), &goal.search.spent)?,
            &goal.search.spent,
        )?;
        let power = if *n == 1 {
            polynomial_term(factor)
        } else {
            polynomial_term(factor).power((*n).into())
        };
        product = Some(product.map_or(power.clone(), |product| product * power));
    }
    Some(over_bottom(
        polynomial_term(&rest) * product.unwrap_or_else(|| int(1)),
        fraction,
    ))
}

/// Whether each atom is an unknown or a constant.
pub fn is_rational(fraction: &Fraction) -> bool {
    let mut all = fraction
        .bottom
        .keys()
        .chain([&fraction.top])
        .flat_map(atoms);
    all.all(|atom| is_unknown(&atom) || unknowns([&atom]).is_empty())
}

/// A short rational literal with its divisors and its common monomial set apart, if it has any.
pub fn cleared(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let Some(fraction) = goal
        .fraction(literal.term())
        .filter(|f| f.top.len() <= SHORT_POLYNOMIAL && is_rational(f))
    else {
        return Ok(None);
    };
    let common = content(&fraction.top);
    let term = match quotient(
        &fraction.top,
        &Polynomial::monomial(common.clone()),
        &goal.search.spent,
    ) {
        Some(rest) if !unknowns([&monomial_term(&common)]).is_empty() => {
            monomial_term(&common) * polynomial_term(&rest)
        }
        _ if fraction.top.number().is_some() => polynomial_term(&fraction.top),
        _ if fraction
            .bottom_term()
            .is_some_and(|bottom| !unknowns([&bottom]).is_empty()) =>
        {
            polynomial_term(&fraction.top)
        }
        _ => return Ok(None),
    };
    let term = over_bottom(term, &fraction);
    if term == *literal.term() {
        return Ok(None);
    }
    goal.attempt(FRACTION_WORK, || {
        restate(&goal.without(literal), literal, &term)
    })
}

/// Two polynomial literals with a common factor: the one that can be written with it, and how.
pub fn shared_factor(goal: &Goal) -> Found<Option<(Theorem, Theorem)>> {
    let work = &goal.search.spent;
    let polynomial = |literal: &Theorem| {
        Some((
            literal.clone(),
            goal.fraction(literal.term())
                .filter(|f| f.bottom.is_empty())?,
        ))
    };
    let all: Vec<_> = goal.literals.iter().filter_map(polynomial).collect();
    for (i, (first, a)) in all.iter().enumerate() {
        for (second, b) in &all[..i] {
            let common = common_factor(&a.top, &b.top, work, goal.search.limit.get());
            let Some(common) =
                common.filter(|common| !unknowns([&polynomial_term(common)]).is_empty())
            else {
                continue;
            };
            for (literal, fraction) in [(first, a), (second, b)] {
                let product = as_product(goal, fraction, &[(common.clone(), 1)]);
                if let Some(product) =
                    product.filter(|_| polynomial_term(&common) != *literal.term())
                {
                    return Ok(Some((
                        literal.clone(),
                        restate(&goal.without(literal), literal, &product)?,
                    )));
                }
            }
        }
    }
    Ok(None)
}

/// The literal as a fraction of atoms that the rule leaves alone.
pub fn normalised(goal: &Goal, literal: &Theorem, rule: AtomRule) -> Found<(Fraction, Theorem)> {
    let (fraction, equation) = Normaliser::new(goal.clone(), rule, true).normal(literal.term())?;
    Ok((fraction, forth(goal, literal, &equation)?))
}

/// Facts that follow from the literal, and are simpler to refute. `goal` is without the literal.
pub enum Simpler {
    /// It says all that the literal does.
    Equivalent(Theorem),
    /// The literal less some squares.
    Weaker(Theorem),
}

pub fn simpler(goal: &Goal, literal: &Theorem) -> Found<Simpler> {
    let work = &goal.search.spent;
    let (mut fraction, mut normal) = normalised(goal, literal, &simplify)?;
    if !fraction.top.is_zero() && !seen_signs(&goal.bare(), normal.term()).meets(Signs::NONZERO) {
        let (expanded, theorem) = normalised(goal, &normal, &expand_waves)?;
        if expanded.top.is_zero() {
            (fraction, normal) = (expanded, theorem);
        }
    }
    let count = unknowns([literal.term()]).len();
    if fraction.top.number().is_some() && normal.term() != literal.term()
        || unknowns([normal.term()]).len() < count
    {
        return Ok(Simpler::Equivalent(normal));
    }
    if let Some(exponent) = atoms(&fraction.top)
        .iter()
        .find_map(|atom| argument(atom, Unary::Exp))
        .filter(|_| count > 1)
    {
        let scaled = ByForm::new(goal, &[&normal])
            .theorem(&(normal.term() * (-exponent).call(Unary::Exp)))?;
        let (_, scaled) = normalised(goal, &scaled.ok_or(Cause::SidesMeet)?, &simplify)?;
        if unknowns([scaled.term()]).len() < count {
            return Ok(Simpler::Equivalent(scaled));
        }
    }
    let mut found = factors(
        &fraction.top,
        work,
        goal.search.limit.get() - goal.left() / 2,
    );
    found.retain(|(factor, _)| !unknowns([&polynomial_term(factor)]).is_empty());
    if found.iter().map(|(_, n)| n).sum::<u32>() > 1
        && let Some(product) = as_product(goal, &fraction, &found)
    {
        return restate(goal, &normal, &product).map(Simpler::Equivalent);
    }
    less_squares(goal, &normal, &fraction)
}

fn less_squares(goal: &Goal, literal: &Theorem, fraction: &Fraction) -> Found<Simpler> {
    let (found, rest) = squares(&fraction.top, &goal.search.spent).ok_or(Cause::TooLarge)?;
    let signs = found
        .iter()
        .fold(Signs::NONE, |all, (weight, _)| all | Signs::of(weight));
    if !matches!(signs, Signs::POSITIVE | Signs::NEGATIVE) {
        return Err(Cause::SidesMeet);
    }
    let square =
        |(weight, root): &(Ratio, Polynomial)| num(weight.clone()) * polynomial_term(root).power(2);
    let (all, rest) = (
        sum(&found.iter().map(square).collect::<Vec<_>>()),
        polynomial_term(&rest),
    );
    let whole = over_bottom(&all + &rest, fraction);
    if signs_of(goal, &rest).within(signs | Signs::ZERO) && whole != *literal.term() {
        return restate(goal, literal, &whole).map(Simpler::Equivalent);
    }
    if !fraction.bottom.is_empty() || literal.signs().meets(signs) || rest.number().is_some() {
        return Err(Cause::SidesMeet);
    }
    as_form(goal, &rest, &(literal.term() - all), &[literal], &[]).map(Simpler::Weaker)
}
