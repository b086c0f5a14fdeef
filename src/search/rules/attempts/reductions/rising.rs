//! Rising functions keep signs: `f(a) - f(b)` has that of `a - b`, and a sum of logarithms that of a
//! product less 1.

use crate::big::Abs;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Known, Theorem, int, num};
use crate::stage::search::budget::MAX_SPLIT_POWER;
use crate::stage::search::rules::algebra::{common_denominator, monomial_term};
use crate::stage::search::rules::attempts::factoring::normalised;
use crate::stage::search::rules::identities::simplify;
use crate::stage::search::rules::steps::derive::{as_form, cases, cite_with};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Found, Goal, refute, unknowns};
use crate::stage::search::rules::steps::normal::argument;
use crate::stage::search::rules::steps::ranges::RISING;
use crate::stage::syntax::Unary;

/// The least multiple of the literal in which each logarithm has a whole weight, if it has several
/// and nothing else that varies.
fn whole_multiple(goal: &Goal, literal: &Theorem) -> Option<Ratio> {
    let fraction = goal.fraction(literal.term())?;
    let mut weights = Vec::new();
    for (monomial, c) in fraction.polynomial()?.terms() {
        match monomial.powers() {
            [(log, 1)] if argument(log, Unary::Ln).is_some() => weights.push(c.clone()),
            _ if unknowns([&monomial_term(monomial)]).is_empty() => {}
            _ => return None,
        }
    }
    let scale = common_denominator(&weights);
    let is_small = |c: &Ratio| (c * &scale).abs() <= Ratio::from(MAX_SPLIT_POWER);
    (weights.len() > 1 && weights.iter().all(is_small)).then_some(scale)
}

pub fn by_exponentiating(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let Some(scale) = whole_multiple(goal, literal) else {
        return Ok(None);
    };
    let (whole, zero) = (num(scale) * literal.term(), int(0));
    let order = as_form(goal, &(&whole - &zero), &whole, &[literal], &[&whole])?;
    let signs = order.signs().code().into();
    let raised = cite_with(goal, Known::ExpRises, signs, &[&whole, &zero], &[&order])?;
    let (_, product) = normalised(goal, &raised, &simplify)?;
    let mut goal = goal.inner();
    assume(&mut goal, &product)?;
    refute(goal).map(Some)
}

pub fn by_arguments(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let of_both = |(function, known): (Unary, Known)| {
        let (a, b) = literal.term().sides()?;
        Some((known, argument(a, function)?, argument(b, function)?))
    };
    let Some((known, a, b)) = RISING.into_iter().find_map(of_both) else {
        return Ok(None);
    };
    let found = cases(goal, &(a - b), literal.signs(), |mut goal, case| {
        if case.signs().within(literal.signs()) {
            assume(&mut goal, &case)?;
            return refute(goal);
        }
        let signs = case.signs().code().into();
        goal.meet(&cite_with(&goal, known, signs, &[a, b], &[&case])?, literal)
    });
    found.map(Some)
}
