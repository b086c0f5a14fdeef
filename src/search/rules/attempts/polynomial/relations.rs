//! What algebra says of an atom, as signs of polynomials in it and in others.

use crate::stage::kernel::rules::{Known, Op, Signs, Term, Theorem};
use crate::stage::search::budget::{ATOM_BOUND_DIGITS, QUICK_WORK};
use crate::stage::search::numbers::round_down_to_digits;
use crate::stage::search::rules::attempts::piecewise::{is_kink, resolve};
use crate::stage::search::rules::steps::derive::cite;
use crate::stage::search::rules::steps::goal::{Found, Goal, Side, unknowns};
use crate::stage::search::rules::steps::normal::with_argument;
use crate::stage::search::rules::steps::ranges::{constant, loosened};
use crate::stage::search::rules::steps::signs::{ByForm, signs_of};
use crate::stage::syntax::Unary;

/// The equation with an earlier atom that only writes its argument otherwise.
fn twin(goal: &Goal, atom: &Term, earlier: &[Term]) -> Found<Option<Theorem>> {
    let (Op::Unary(function), [a]) = (atom.op(), atom.args()) else {
        return Ok(None);
    };
    let is_twin = |other: &&Term| {
        matches!(other.op(), Op::Unary(f) if f == function)
            && (goal.fraction(a)).is_some_and(|own| goal.fraction(&other.args()[0]) == Some(own))
    };
    match earlier.iter().find(is_twin) {
        Some(twin) => goal.attempt(QUICK_WORK, || with_argument(goal, atom, &twin.args()[0])),
        None => Ok(None),
    }
}

/// A short bound of a constant.
fn rough_bound(goal: &Goal, atom: &Term, side: Side) -> Found<Option<Theorem>> {
    let Some(bound) = constant(goal, atom, side)? else {
        return Ok(None);
    };
    let value = match side {
        Side::Lower => round_down_to_digits(&bound.value, ATOM_BOUND_DIGITS),
        Side::Upper => -round_down_to_digits(&-&bound.value, ATOM_BOUND_DIGITS),
    };
    Ok(loosened(goal, atom, &bound, value)?.map(|bound| bound.theorem))
}

pub fn relations(goal: &Goal, atom: &Term, earlier: &[Term]) -> Found<Vec<Theorem>> {
    let mut found = Vec::from_iter(ByForm::new(goal, &[]).theorem(atom)?);
    found.extend(twin(goal, atom, earlier)?);
    if is_kink(atom) || matches!(atom.op(), Op::If) {
        found.extend(resolve(goal, atom)?);
    }
    let known: &[Known] = match (atom.op(), atom.args()) {
        (Op::Unary(Unary::Sqrt), [a]) if signs_of(goal, a).within(Signs::NONNEGATIVE) => {
            &[Known::SqrtSquare]
        }
        (Op::Unary(Unary::Cbrt), _) => &[Known::CbrtCube],
        (Op::Unary(Unary::Floor), _) => &[Known::FloorBelow, Known::FloorAbove],
        _ => &[],
    };
    for known in known {
        found.push(cite(goal, *known, &[&atom.args()[0]])?);
    }
    Ok(found)
}

/// The bounds of an atom that is a constant, unless an equation gives it exactly.
pub fn constant_bounds(goal: &Goal, atom: &Term) -> Found<Vec<Theorem>> {
    let is_exact = matches!(atom.op(), Op::Unary(Unary::Sqrt | Unary::Cbrt));
    let mut found = Vec::new();
    for side in Side::BOTH
        .into_iter()
        .filter(|_| !is_exact && unknowns([atom]).is_empty())
    {
        found.extend(
            goal.attempt(QUICK_WORK, || rough_bound(goal, atom, side))?
                .flatten(),
        );
    }
    Ok(found)
}
