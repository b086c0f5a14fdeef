//! The points at which rational functions of one variable change their signs, and one between each
//! two. A claim about such functions alone has no other truth value anywhere.

use super::rigorous::spot::{Position, Spot};
use super::univariate::{Isolated, Univariate};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Signs, Term};
use crate::stage::search::budget::Budget;
use crate::stage::search::numbers::{midpoint, simplest};

/// Square-free polynomials without a common root, which have all the roots of the given ones.
fn basis<'a>(
    polynomials: impl Iterator<Item = &'a Univariate>,
    budget: &Budget,
) -> Option<Vec<Univariate>> {
    let mut basis: Vec<Univariate> = Vec::new();
    for polynomial in polynomials.filter(|p| p.degree() > 0) {
        let (mut rest, mut next) = (polynomial.square_free(budget)?, Vec::new());
        for factor in basis {
            let common = rest.gcd(&factor, budget)?;
            rest = rest.divided(&common, budget)?;
            next.extend([factor.divided(&common, budget)?, common]);
        }
        next.push(rest);
        next.retain(|factor| factor.degree() > 0);
        basis = next;
    }
    Some(basis)
}

fn halve(root: &mut Isolated, factor: &Univariate, budget: &Budget) -> Option<()> {
    let middle = midpoint(&root.lo, &root.hi);
    match factor.sign_at(&middle, budget)? {
        Signs::ZERO => (root.lo, root.hi) = (middle.clone(), middle),
        sign if (sign == Signs::POSITIVE) == root.rises => root.hi = middle,
        _ => root.lo = middle,
    }
    Some(())
}

/// The roots of the basis in rising order, each with its factor, in ranges that do not touch.
fn separated(basis: &[Univariate], budget: &Budget) -> Option<Vec<(Isolated, usize)>> {
    let mut roots = Vec::new();
    for (k, factor) in basis.iter().enumerate() {
        roots.extend(factor.roots(budget)?.into_iter().map(|root| (root, k)));
    }
    loop {
        roots.sort_by(|a, b| a.0.lo.cmp(&b.0.lo));
        let touching: Vec<usize> = (1..roots.len())
            .filter(|&i| roots[i - 1].0.hi >= roots[i].0.lo)
            .collect();
        if touching.is_empty() {
            return Some(roots);
        }
        for i in touching.into_iter().flat_map(|i| [i - 1, i]) {
            let (root, k) = &mut roots[i];
            halve(root, &basis[*k], budget)?;
        }
    }
}

/// The points in rising order, with the sign of each term that is a rational function of variable
/// 0. The roots are at the odd places. `None` if the budget does not last.
pub fn critical_spots(terms: &[Term], budget: &Budget) -> Option<Vec<Spot>> {
    let read = |term: &Term| Some((term.clone(), Univariate::fraction(term, 0, budget)?));
    let fractions: Vec<_> = terms.iter().filter_map(read).collect();
    let basis = basis(fractions.iter().flat_map(|(_, (p, q))| [p, q]), budget)?;
    let roots = separated(&basis, budget)?;
    let divides = |factor: &Univariate| -> Vec<[bool; 2]> {
        let each = fractions
            .iter()
            .map(|(_, (p, q))| [p, q].map(|p| p.divided(factor, budget).is_some()));
        each.collect()
    };
    let vanishing: Vec<_> = basis.iter().map(divides).collect();
    let mut spots = Vec::new();
    let mut last: Option<&Ratio> = None;
    for (root, k) in &roots {
        spots.push(Spot::at(&[between(last, Some(&root.lo))]));
        last = Some(&root.hi);
        let factor = &basis[*k];
        let simple = simplest(&root.lo, &root.hi);
        if factor.sign_at(&simple, budget)? == Signs::ZERO {
            spots.push(Spot::at(&[simple]));
            continue;
        }
        let term = if root.rises {
            factor.term(0)
        } else {
            factor.negated().term(0)
        };
        let mut known = Vec::new();
        for ((term, (p, q)), vanishes) in fractions.iter().zip(&vanishing[*k]) {
            let sign = match vanishes {
                [_, true] => continue,
                [true, _] => Signs::ZERO,
                _ => p
                    .sign_at(&root.lo, budget)?
                    .times(q.sign_at(&root.lo, budget)?),
            };
            known.push((term.clone(), sign));
        }
        let (lo, hi) = (root.lo.clone(), root.hi.clone());
        spots.push(Spot {
            positions: vec![Position::Zero { term, lo, hi }],
            known,
        });
    }
    spots.push(Spot::at(&[between(last, None)]));
    // A division that ran out of work looks like one that left a remainder.
    (budget.left() > 0).then_some(spots)
}

/// A simple number strictly between the two.
fn between(lo: Option<&Ratio>, hi: Option<&Ratio>) -> Ratio {
    match (lo, hi) {
        (Some(lo), Some(hi)) => {
            let step = (hi - lo) / Ratio::from(4);
            simplest(&(lo + &step), &(hi - step))
        }
        (Some(lo), None) => Ratio::from(lo.floor() + 1),
        (None, Some(hi)) => Ratio::from(hi.ceil() - 1),
        (None, None) => Ratio::ZERO,
    }
}
