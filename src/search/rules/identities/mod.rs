//! The known facts that make an atom simpler: definitions, exact values, shifts and factors.

mod angles;
mod exponentials;
mod parts;
mod roots;

pub use exponentials::{ln_tangent, ln_times};
pub use parts::{of_sum, settle_sign, split_off};
pub use roots::root_as;

use super::attempts::piecewise::{case_for, is_kink, jumps, resolve};
use super::steps::derive::cite;
use super::steps::goal::{Found, Goal};
use super::steps::normal::fraction_of;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Known, Op, Term, Theorem};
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

/// As [`simplify`], and sines and cosines of sums and multiples are multiplied out.
pub fn expand_waves(goal: &mut Goal, atom: &Term) -> Found<Option<Theorem>> {
    match simplify(goal, atom)? {
        None => angles::expanded(goal, atom),
        simpler => Ok(simpler),
    }
}
