//! The rule that two terms have the same sign when they are equal as rational functions of their
//! atoms.

use super::polynomial::Polynomial;
use super::sequent::{Fact, Sequent, Signs};
use super::syntax::{Op, Term};
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::{Binary, Unary};
use std::cell::Cell;

/// The most work of one step, as `Polynomial::times` counts it.
const MAX_WORK: u64 = 40_000_000;

/// The highest power and total degree. The stack of PVS is known to hold as much.
const MAX_DEGREE: u64 = 16_000;

/// A numerator and a denominator, which are never reduced. Like PVS, it walks the term as a tree,
/// so that the work counted here is the work that PVS will have.
fn fraction(term: &Term, work: &Cell<u64>) -> Option<(Polynomial, Polynomial)> {
    if work.get() > MAX_WORK {
        return None;
    }
    let times = |a: &Polynomial, b: &Polynomial| match (a.number(), b.number()) {
        (Some(c), _) if c.is_one() => Some(b.clone()),
        (_, Some(c)) if c.is_one() => Some(a.clone()),
        _ if a.total_degree() + b.total_degree() > MAX_DEGREE => None,
        _ => a.times(b, work),
    };
    let (top, bottom) = match (term.op(), term.args()) {
        (Op::Num(c), _) => (Polynomial::constant(c.clone()), Polynomial::one()),
        (Op::Unary(Unary::Neg), [a]) => {
            let (top, bottom) = fraction(a, work)?;
            (top.scaled(&-Ratio::ONE), bottom)
        }
        (Op::Power(n), [a]) => {
            let (top, bottom) = fraction(a, work)?;
            let degree = top.total_degree().max(bottom.total_degree()).max(1);
            if degree.saturating_mul(n.unsigned_abs()) > MAX_DEGREE {
                return None;
            }
            let [top, bottom] = [top, bottom].map(|part| part.power(n.unsigned_abs(), work));
            if *n < 0 {
                (bottom?, top?)
            } else {
                (top?, bottom?)
            }
        }
        (Op::Binary(operator), [a, b]) if !term.is_atom() => {
            let ((p, q), (r, s)) = (fraction(a, work)?, fraction(b, work)?);
            let combine = match operator {
                Binary::Sub => Polynomial::minus,
                _ => Polynomial::plus,
            };
            match operator {
                Binary::Mul => (times(&p, &r)?, times(&q, &s)?),
                Binary::Div => (times(&p, &s)?, times(&q, &r)?),
                _ if q == s => (combine(p, &r), q),
                _ => (combine(times(&p, &s)?, &times(&r, &q)?), times(&q, &s)?),
            }
        }
        _ => (Polynomial::atom(term), Polynomial::one()),
    };
    work.set(work.get() + 20);
    Some(match bottom.number() {
        Some(c) if !c.is_zero() && !c.is_one() => {
            (top.scaled(&(Ratio::ONE / c)), Polynomial::one())
        }
        _ => (top, bottom),
    })
}

fn divisors(term: &Term) -> impl Iterator<Item = Term> {
    let divisor = |part: Term| part.divisor().cloned();
    let all = term.subterms(Term::is_atom).into_iter().filter_map(divisor);
    all.filter(|d| d.number().is_none_or(Ratio::is_zero))
}

/// `None` if the two differ, or it takes too much work or too high a degree to tell.
pub(super) fn sequent(a: &Term, b: &Term, signs: Signs, work: &Cell<u64>) -> Option<Sequent> {
    let difference = a - b;
    fraction(&difference, work)?.0.is_zero().then(|| {
        let nonzero = divisors(&difference).map(|d| Fact::new(&d, Signs::NONZERO));
        Sequent {
            hypotheses: nonzero.chain([Fact::new(b, signs)]).collect(),
            conclusion: Fact::new(a, signs),
        }
    })
}
