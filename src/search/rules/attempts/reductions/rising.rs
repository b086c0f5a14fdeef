//! Rising functions keep signs: `f(a) - f(b)` has that of `a - b`.

use crate::stage::kernel::rules::{Known, Theorem};
use crate::stage::search::rules::steps::derive::{cases, cite_with};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Found, Goal, refute};
use crate::stage::search::rules::steps::normal::argument;
use crate::stage::search::rules::steps::ranges::RISING;
use crate::stage::syntax::Unary;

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
