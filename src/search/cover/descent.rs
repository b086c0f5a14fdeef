//! Finds a low point of a polynomial in several variables, one coordinate at a time.
//!
//! The point is only a suggestion, so floating point is good enough.

use crate::stage::kernel::Poly;
use crate::stage::kernel::reals::{Int, Ratio, log2, ratio};
use crate::stage::search::budget::DESCENT_SWEEPS;

/// The bits of the coefficients that are kept, and how many of the result's are not trusted.
const KEPT_BITS: usize = 52;
const DOUBTFUL_BITS: usize = 12;

type Term = (Vec<u32>, f64);

/// A point of the unit box, and a number that the polynomial is hardly above there.
pub fn descend(poly: &Poly, dimension: usize) -> (Int, Vec<Ratio>) {
    let dropped = log2(&poly.norm()).saturating_sub(KEPT_BITS);
    let mut terms: Vec<Term> = Vec::new();
    poly.for_each_term(&mut |powers, c| {
        terms.push((powers.to_vec(), (c >> dropped).to_f64().value()))
    });
    let from = |start: f64| {
        let mut point = vec![start; dimension];
        let mut value = f64::INFINITY;
        for _ in 0..DESCENT_SWEEPS {
            let before = value;
            for i in 0..dimension {
                (value, point[i]) = least(&restrict(&terms, &point, i), point[i]);
            }
            if value >= before {
                break;
            }
        }
        (value, point)
    };
    let lower = |a: (f64, Vec<f64>), b: (f64, Vec<f64>)| if b.0 < a.0 { b } else { a };
    let (value, point) = [0.75, -0.75].map(from).into_iter().fold(from(0.0), lower);
    let doubt = if dropped > 0 { 1 << DOUBTFUL_BITS } else { 1 };
    let coordinate = |u: f64| ratio((u * f64::from(1 << 30)) as i64, 1 << 30);
    (
        Int::from(value as i64 + doubt) << dropped,
        point.into_iter().map(coordinate).collect(),
    )
}

/// The coefficients in variable `i`, with the others fixed.
fn restrict(terms: &[Term], point: &[f64], i: usize) -> Vec<f64> {
    let mut coefficients = Vec::new();
    for (powers, c) in terms {
        let others = powers
            .iter()
            .zip(point)
            .enumerate()
            .filter(|(j, _)| *j != i);
        let value = others.fold(*c, |value, (_, (&power, u))| {
            (0..power).fold(value, |value, _| value * u)
        });
        let power = powers.get(i).map_or(0, |&power| power as usize);
        coefficients.resize(coefficients.len().max(power + 1), 0.0);
        coefficients[power] += value;
    }
    coefficients
}

/// The least value found on [-1, 1], on ever finer grids, and where.
fn least(coefficients: &[f64], start: f64) -> (f64, f64) {
    let at = |u: f64| (coefficients.iter().rev().fold(0.0, |sum, c| sum * u + c), u);
    let (mut best, mut center, mut step) = (at(start), 0.0, 0.125);
    for _ in 0..9 {
        let grid = (-8..=8).map(|k| at(f64::clamp(center + f64::from(k) * step, -1.0, 1.0)));
        best = grid.fold(best, |best, next| if next.0 < best.0 { next } else { best });
        (center, step) = (best.1, step / 8.0);
    }
    best
}
