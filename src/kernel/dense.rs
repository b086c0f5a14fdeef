//! The product of polynomials in several variables whose coefficients fit a machine word. Each
//! monomial is a number with one digit for each variable, so a product of two is their sum.

use super::poly::Poly;
use super::reals::Int;
use std::cell::RefCell;

/// The bits of a coefficient. Sums of up to 2^14 products of two then fit an `i128`.
const MAX_BITS: usize = 56;
const MAX_TERMS: usize = 1 << 14;
/// The largest table of sums. It takes 16 MB.
const MAX_PLACES: usize = 1 << 20;
/// With fewer terms in a factor, the tree is as fast.
const MIN_TERMS: usize = 12;

thread_local! {
    /// All zero between two products.
    static SUMS: RefCell<Vec<i128>> = RefCell::default();
}

/// The terms of each total degree, as their monomials and coefficients.
type Terms = Vec<Vec<(usize, i64)>>;

fn depth(p: &Poly) -> u32 {
    match p {
        Poly::Const(_) => 0,
        Poly::Sum(parts) => 1 + parts.iter().map(depth).max().unwrap_or(0),
    }
}

/// `unit` is the monomial of this level's variable.
fn collect(p: &Poly, (monomial, degree): (usize, usize), unit: usize, terms: &mut Terms) {
    let base = terms.len();
    match p {
        Poly::Const(c) if c.is_zero() => {}
        Poly::Const(c) => terms[degree].extend(i64::try_from(c).ok().map(|c| (monomial, c))),
        Poly::Sum(parts) => {
            for (j, part) in parts.iter().enumerate().take(base - degree) {
                collect(part, (monomial + j * unit, degree + j), unit / base, terms);
            }
        }
    }
}

/// Moves the sums of degree up to `d` out of the table.
fn gather(sums: &mut [i128], monomial: usize, d: usize, unit: usize, base: usize) -> Poly {
    if d == 0 || unit == 0 {
        return Poly::Const(Int::from(std::mem::take(&mut sums[monomial])));
    }
    let part = |j| gather(sums, monomial + j * unit, d - j, unit / base, base);
    let mut p = Poly::Sum((0..=d).map(part).collect());
    p.trim();
    p
}

/// The terms of the product up to degree `d` and the number of products taken, if this way pays.
pub(super) fn product(p: &Poly, q: &Poly, d: usize, bits: usize) -> Option<(Poly, usize)> {
    let sizes = MIN_TERMS..=MAX_TERMS;
    if bits > MAX_BITS || d == 0 || !sizes.contains(&p.size()) || !sizes.contains(&q.size()) {
        return None;
    }
    let (variables, base) = (depth(p).max(depth(q)), d + 1);
    let places = base
        .checked_pow(variables)
        .filter(|&places| places <= MAX_PLACES)?;
    let [left, right] = [p, q].map(|factor| {
        let mut terms = vec![Vec::new(); base];
        collect(factor, (0, 0), places / base, &mut terms);
        terms
    });
    let pairs = || (0..base).flat_map(|i| (0..base - i).map(move |j| (i, j)));
    let count: usize = pairs().map(|(i, j)| left[i].len() * right[j].len()).sum();
    let monomials = (1..=variables as usize).fold(1, |count, k| count * (d + k) / k);
    if variables < 2 || 2 * count < monomials {
        return None;
    }
    SUMS.with_borrow_mut(|sums| {
        sums.resize(sums.len().max(places), 0);
        for (i, j) in pairs() {
            for &(first, a) in &left[i] {
                for &(second, b) in &right[j] {
                    sums[first + second] += i128::from(a) * i128::from(b);
                }
            }
        }
        Some((gather(sums, 0, d, places / base, base), count))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random(rng: &mut fastrand::Rng, levels: usize) -> Poly {
        if levels == 0 || rng.u8(..8) == 0 {
            let largest = (1 << MAX_BITS) - 1;
            return Poly::Const(Int::from(rng.i64(-largest..=largest) * rng.i64(0..=1)));
        }
        Poly::Sum(
            (0..rng.usize(1..5))
                .map(|_| random(rng, levels - 1))
                .collect(),
        )
    }

    #[test]
    fn products_agree_with_the_tree() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut compared = 0;
        for _ in 0..400 {
            let (levels, d) = (rng.usize(2..6), rng.usize(1..8));
            let (p, q) = (random(&mut rng, levels), random(&mut rng, levels));
            if let Some((mut dense, _)) = product(&p, &q, d, MAX_BITS) {
                let mut tree = Poly::ZERO;
                tree.add_product(&p, &q, d);
                dense.add_signed(&tree, false);
                assert_eq!(dense.norm(), Int::ZERO);
                compared += 1;
            }
        }
        assert!(compared > 30, "{compared}");
    }
}
