//! A sum of a term in one unknown and a term in another has the sign that both have.

use crate::stage::kernel::rules::{Fact, Signs, Term, Theorem, int};
use crate::stage::search::budget::SIDE_WORK;
use crate::stage::search::rules::steps::derive::{as_form, obtain};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, unknowns};
use crate::stage::search::rules::steps::substitute::{is_pinned, with_values};
use crate::stage::search::rules::steps::survey::seen_signs;

/// It takes `f(x, y)` as `f(x, 0) + (f(0, y) - f(0, 0))`.
pub fn by_summands(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let (term, goal) = (literal.term(), goal.bare());
    let [x, y] = &unknowns([term])[..] else {
        return Ok(None);
    };
    let at_zero = |term: &Term, x: &Term| with_values(term, &[(x.clone(), int(0))]);
    let first = at_zero(term, y);
    let second = at_zero(term, x) - at_zero(&first, x);
    let sum = &first + &second;
    let is_sum = || (goal.fraction(&(term - &sum))).is_some_and(|rest| rest.top.is_zero());
    let wanted = !literal.signs() | Signs::ZERO;
    let seems_signed = |part: &Term| seen_signs(&goal, part).within(wanted);
    if is_pinned(&goal, x)
        || is_pinned(&goal, y)
        || !(seems_signed(&first) && seems_signed(&second) && is_sum())
    {
        return Ok(None);
    }
    let sign = |part: &Term| {
        let strictly = || obtain(&goal, &Fact::new(part, !literal.signs()));
        (goal.attempt(SIDE_WORK, strictly)?)
            .map_or_else(|| obtain(&goal, &Fact::new(part, wanted)), Ok)
    };
    let signed = as_form(&goal, term, &sum, &[&sign(&first)?, &sign(&second)?], &[])?;
    match goal.meet(&signed, literal)? {
        absurd if absurd.fact().is_absurd() => Ok(Some(absurd)),
        _ => Err(Cause::SidesMeet),
    }
}
