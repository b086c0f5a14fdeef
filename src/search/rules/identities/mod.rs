//! The known facts that make an atom simpler: definitions, exact values, shifts and factors.

mod angles;
mod exponentials;
mod roots;

pub use angles::expand_waves;
pub use exponentials::ln_times;
pub use roots::root_as;

use super::attempts::piecewise::{case_for, is_kink, jumps, resolve};
use super::steps::derive::{chain, cite, obtain};
use super::steps::goal::{Found, Goal};
use super::steps::normal::{fraction_of, with_argument};
use super::steps::signs::signs_of;
use super::steps::survey::seen_signs;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Known, Op, Signs, Term, Theorem};
use crate::stage::search::budget::SIDE_WORK;
use crate::stage::syntax::{Binary, Unary};
use angles::{leans_negative, mirrored, steep_arcsine, tangent_undone, wave};
use exponentials::{exponential, logarithm};
use roots::root;

/// The functions that the rules know by their definitions in others.
const DEFINITIONS: [(Unary, Known); 11] = [
    (Unary::Sinh, Known::SinhExp),
    (Unary::Cosh, Known::CoshExp),
    (Unary::Tanh, Known::TanhExp),
    (Unary::Log2, Known::Log2Ln),
    (Unary::Log10, Known::Log10Ln),
    (Unary::Asinh, Known::AsinhLn),
    (Unary::Acosh, Known::AcoshLn),
    (Unary::Atanh, Known::AtanhLn),
    (Unary::Tan, Known::TanQuotient),
    (Unary::Asin, Known::AsinAtan),
    (Unary::Acos, Known::AcosAsin),
];

/// The functions that a known fact shows to rise.
pub const RISING: [(Unary, Known); 5] = [
    (Unary::Exp, Known::ExpRises),
    (Unary::Ln, Known::LnRises),
    (Unary::Sqrt, Known::SqrtRises),
    (Unary::Atan, Known::AtanRises),
    (Unary::Cbrt, Known::CbrtRises),
];

/// The primes that are taken out of a logarithm or a root.
const PRIMES: [u8; 10] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29];

/// The definition of the term's function, if the rules have no facts of its own for it.
pub fn definition(goal: &Goal, term: &Term) -> Found<Option<Theorem>> {
    let known = match term.op() {
        Op::E => Known::EExp,
        Op::Binary(Binary::Pow) => Known::RealPowerExp,
        Op::Unary(function) => match DEFINITIONS.iter().find(|(defined, _)| defined == function) {
            Some((_, known)) => *known,
            None => return Ok(None),
        },
        _ => return Ok(None),
    };
    goal.attempt(SIDE_WORK, || {
        cite(goal, known, &Vec::from_iter(term.args()))
    })
}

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

pub fn simplify(goal: &mut Goal, atom: &Term) -> Found<Option<Theorem>> {
    if is_kink(atom) || jumps(atom) {
        if let Some((guard, _)) = case_for(goal, atom).filter(|_| is_kink(atom)) {
            settle_sign(goal, &guard)?;
        }
        return resolve(goal, atom);
    }
    let (Op::Unary(function), [a]) = (atom.op(), atom.args()) else {
        return definition(goal, atom);
    };
    let fraction = fraction_of(goal, a)?;
    match function {
        Unary::Exp => exponential(goal, atom, &fraction),
        Unary::Ln => logarithm(goal, atom, &fraction),
        Unary::Sqrt => root(goal, atom, &fraction, 2),
        Unary::Cbrt => root(goal, atom, &fraction, 3),
        Unary::Sin | Unary::Cos => wave(goal, atom, &fraction),
        Unary::Atan if fraction.number() == Some(Ratio::ONE) => {
            cite(goal, Known::AtanOne, &[]).map(Some)
        }
        Unary::Atan if leans_negative(&fraction) => {
            mirrored(goal, atom, &fraction, Known::AtanNeg).map(Some)
        }
        Unary::Asin => {
            steep_arcsine(goal, a)?.map_or_else(|| definition(goal, atom), |e| Ok(Some(e)))
        }
        Unary::Atan => tangent_undone(goal, atom, &fraction),
        _ => definition(goal, atom),
    }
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
