//! `erf` of an argument that grows without end, by the asymptotic series of `erfc`.

use crate::stage::kernel::reals::ratio;
use crate::stage::kernel::rules::{Fact, Known, Signs, Term, Theorem, int, num};
use crate::stage::search::rules::identities::settle_sign;
use crate::stage::search::rules::steps::derive::{
    chain, cite, cite_with, equal, obtain, rewritten, sides, symmetric, then_replace, without_abs,
};
use crate::stage::search::rules::steps::goal::{Found, Goal};
use crate::stage::search::rules::steps::normal::with_argument;
use crate::stage::syntax::Unary;

/// A new unknown, which the limits put between -1 and 1, and the atom in terms of it.
pub struct Far {
    pub tail: Term,
    pub limits: [Theorem; 2],
    pub equation: Theorem,
}

/// With `n` terms before the tail.
pub fn far_erf(goal: &Goal, atom: &Term, n: u32) -> Found<Far> {
    let a = &atom.args()[0];
    if !settle_sign(goal, a)?.within(Signs::NONPOSITIVE) {
        return above(goal, a, n);
    }
    let odd = cite(goal, Known::ErfNeg, &[&-a])?;
    let (mirrored, far) = (
        chain(goal, &with_argument(goal, atom, &-(-a))?, &odd)?,
        above(goal, &-a, n)?,
    );
    Ok(Far {
        equation: then_replace(goal, &mirrored, &[&far.equation])?,
        ..far
    })
}

fn above(goal: &Goal, a: &Term, n: u32) -> Found<Far> {
    obtain(goal, &Fact::new(a, Signs::POSITIVE))?;
    let small = cite_with(goal, Known::ErfFar, n.into(), &[a], &[])?;
    let share = &sides(&small).1.args()[0];
    let named = cite(goal, Known::Opaque, &[share])?;
    let wrap = symmetric(goal, &named)?;
    let step = |rest: Term, i: u32| int(1) - num(ratio(2 * i + 1, 2)) * rest / a.power(2);
    let first = (-a.power(2)).call(Unary::Exp) / (a * Term::pi().call(Unary::Sqrt));
    let value = int(1) - first * (0..n).rev().fold(share.clone(), step);
    let [lo, hi] = without_abs(goal, &small)?.map(|limit| rewritten(goal, &limit, &[&wrap]));
    Ok(Far {
        tail: sides(&named).0.clone(),
        limits: [lo?, hi?],
        equation: then_replace(goal, &equal(goal, &a.call(Unary::Erf), &value)?, &[&wrap])?,
    })
}
