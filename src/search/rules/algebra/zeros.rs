//! Solves for one unknown, as far as closed forms go. The results are guesses, and may be undefined.

use super::{Fraction, atoms, coefficients, polynomial_term, sum};
use crate::stage::kernel::rules::{Op, Polynomial, Term, int};
use crate::stage::search::budget::{FRACTION_WORK, MAX_INVERSIONS};
use crate::stage::syntax::{Binary, Unary};
use std::cell::Cell;
use std::collections::HashMap;

/// The term multiplied out, if that shortens it.
pub fn tidied(term: Term) -> Term {
    let fraction = Fraction::of(&term, &Cell::new(0), FRACTION_WORK).map(|f| f.term());
    fraction
        .filter(|short| short.size() <= term.size())
        .unwrap_or(term)
}

fn has(term: &Term, unknown: &Term) -> bool {
    term.subterms(|_| false).contains(unknown)
}

fn replaced(term: &Term, old: &Term, new: &Term) -> Term {
    let mut done = HashMap::from([(old.clone(), new.clone())]);
    for part in term
        .subterms(|part| part == old)
        .into_iter()
        .filter(|part| part != old)
    {
        let operands = part.args().iter().map(|arg| done[arg].clone()).collect();
        done.insert(part.clone(), Term::new(part.op().clone(), operands));
    }
    done[term].clone()
}

/// The terms whose signs decide the comparisons in a claim.
pub fn differences(claim: &Term) -> Vec<Term> {
    let of = |part: Term| match (part.op(), part.args()) {
        (Op::Compare(_), [a, b]) => vec![a - b],
        (Op::Within, [x, lo, hi]) => vec![x - lo, x - hi],
        _ => Vec::new(),
    };
    claim.subterms(|_| false).into_iter().flat_map(of).collect()
}

/// The arguments at which the function has the value.
fn preimages(function: Unary, y: &Term) -> Vec<Term> {
    use Unary::{Acos, Acosh, Asin, Asinh, Atan, Atanh, Cos, Cosh, Exp, Ln, Sin, Sinh, Tan, Tanh};
    const PAIRS: [(Unary, Unary); 7] = [
        (Exp, Ln),
        (Sin, Asin),
        (Cos, Acos),
        (Tan, Atan),
        (Sinh, Asinh),
        (Cosh, Acosh),
        (Tanh, Atanh),
    ];
    let mut both_ways = PAIRS.into_iter().flat_map(|(f, g)| [(f, g), (g, f)]);
    let inverse = both_ways
        .find(|(f, _)| *f == function)
        .map(|(_, g)| y.call(g));
    match (function, inverse) {
        (Cos | Cosh, Some(x)) => vec![-&x, x],
        (Sin, Some(x)) => vec![Term::pi() - &x, x],
        (_, Some(x)) => vec![x],
        (Unary::Sqrt, _) => vec![y.power(2)],
        (Unary::Cbrt, _) => vec![y.power(3)],
        (Unary::Log2, _) => vec![(y * int(2).call(Ln)).call(Exp)],
        (Unary::Log10, _) => vec![(y * int(10).call(Ln)).call(Exp)],
        _ => vec![y.clone()],
    }
}

/// The roots of a polynomial with these coefficients, and its vertex. Where they have no closed
/// form, two values that they lie between.
fn roots(powers: &[Polynomial]) -> Vec<Term> {
    let skipped = powers.iter().take_while(|c| c.is_zero()).count();
    let all = Vec::from_iter(powers[skipped..].iter().map(polynomial_term));
    let is_binomial = powers.iter().filter(|c| !c.is_zero()).count() == 2;
    let mut found = match &all[..] {
        [] | [_] => Vec::new(),
        [c, b] => vec![-c / b],
        [c, _, a] if is_binomial => {
            let root = tidied(-c / a).call(Unary::Sqrt);
            vec![root.clone(), -root, int(0)]
        }
        [c, b, a] => {
            let root = tidied(b.power(2) - int(4) * a * c).call(Unary::Sqrt);
            [-b, &root - b, -root - b]
                .map(|top| top / (int(2) * a))
                .into()
        }
        [c, _, _, a] if is_binomial => vec![tidied(-c / a).call(Unary::Cbrt)],
        [lower @ .., a] => {
            let sizes = Vec::from_iter(lower.iter().map(|c| tidied(c / a).call(Unary::Abs)));
            let far = int(1) + sum(&sizes);
            vec![-&far, far]
        }
    };
    found.extend((skipped > 0).then(|| int(0)));
    found
}

/// The values of the unknown at which the term may change its sign, and those at which it turns.
pub fn zeros(term: &Term, unknown: &Term) -> Vec<Term> {
    solve(term, unknown, MAX_INVERSIONS)
        .into_iter()
        .map(tidied)
        .collect()
}

fn solve(term: &Term, unknown: &Term, steps: u32) -> Vec<Term> {
    let fraction =
        (steps > 0 && has(term, unknown)).then(|| Fraction::of(term, &Cell::new(0), FRACTION_WORK));
    let Some(fraction) = fraction.flatten() else {
        return Vec::new();
    };
    let each =
        |terms: Vec<Term>| Vec::from_iter(terms.iter().flat_map(|t| solve(t, unknown, steps - 1)));
    let of_factor = |p: &Polynomial| {
        let own = Vec::from_iter(atoms(p).into_iter().filter(|atom| has(atom, unknown)));
        let branches = |atom: &Term| match (atom.op(), atom.args()) {
            (Op::Unary(Unary::Abs), [a]) => Some([a.clone(), -a]),
            (Op::Binary(Binary::Min | Binary::Max), [a, b]) | (Op::If, [_, a, b]) => {
                Some([a.clone(), b.clone()])
            }
            _ => None,
        };
        if let Some((atom, [a, b])) = own.iter().find_map(|atom| Some((atom, branches(atom)?))) {
            let whole = polynomial_term(p);
            return each(vec![
                replaced(&whole, atom, &a),
                replaced(&whole, atom, &b),
                a - b,
            ]);
        }
        let [atom] = &own[..] else {
            return each(
                own.iter()
                    .filter_map(|atom| atom.args().first().cloned())
                    .collect(),
            );
        };
        let values = roots(&coefficients(p, atom));
        match (atom.op(), atom.args()) {
            (Op::Unary(function), [a]) => {
                let arguments = values
                    .iter()
                    .flat_map(|y| preimages(*function, &tidied(y.clone())));
                each(arguments.map(|x| a - x).chain([a.clone()]).collect())
            }
            _ if atom == unknown => values,
            _ => Vec::new(),
        }
    };
    [&fraction.top]
        .into_iter()
        .chain(fraction.bottom.keys())
        .flat_map(of_factor)
        .collect()
}
