//! What the identities of several functions share.

use crate::stage::kernel::rules::{Fact, Known, Op, Signs, Term, Theorem};
use crate::stage::search::budget::SIDE_WORK;
use crate::stage::search::rules::steps::derive::{chain, cite, obtain};
use crate::stage::search::rules::steps::goal::{Found, Goal};
use crate::stage::search::rules::steps::normal::{fraction_of, with_argument};
use crate::stage::search::rules::steps::signs::signs_of;
use crate::stage::search::rules::steps::survey::seen_signs;
use crate::stage::syntax::Unary;

/// The primes that are taken out of a logarithm or a root.
pub const PRIMES: [u8; 10] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];

/// Proves the one sign that samples show the term to have, if there is one, 0 aside.
pub fn settle_sign(goal: &Goal, term: &Term) -> Found<Signs> {
    let known = signs_of(goal, term);
    let seen = if known.meets(Signs::POSITIVE) && known.meets(Signs::NEGATIVE) {
        seen_signs(goal, term)
    } else {
        Signs::NONE
    };
    if matches!(seen & Signs::NONZERO, Signs::POSITIVE | Signs::NEGATIVE) {
        goal.attempt(SIDE_WORK, || {
            obtain(goal, &Fact::new(term, seen | Signs::ZERO))
        })?;
    }
    Ok(signs_of(goal, term))
}

/// The atom as its function of `a + b`, by the fact for a sum.
pub fn of_sum(goal: &Goal, atom: &Term, a: &Term, b: &Term) -> Found<Theorem> {
    let known = match atom.op() {
        Op::Unary(Unary::Sin) => Known::SinSum,
        Op::Unary(Unary::Cos) => Known::CosSum,
        _ => Known::ExpSum,
    };
    chain(
        goal,
        &with_argument(goal, atom, &(a + b))?,
        &cite(goal, known, &[a, b])?,
    )
}

/// The atom with the part of its argument split off.
pub fn split_off(goal: &Goal, atom: &Term, part: &Term) -> Found<Theorem> {
    of_sum(
        goal,
        atom,
        part,
        &fraction_of(goal, &(&atom.args()[0] - part))?.term(),
    )
}
