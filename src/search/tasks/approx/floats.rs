//! Floats as coefficients. With their exponents fixed, the polynomials form a lattice, in which a
//! point near the best one is sought (Brisebarre and Chevillard).

use super::lattice::Lattice;
use super::problem::{Problem, Sample};
use super::real::{Real, exact, horner, nearest_integer, top};
use super::remez::{Best, largest};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::search::budget::{
    LEVEL_BITS, MAX_EXPONENT_ROUNDS, MAX_LATTICE_WORK, REWEIGHTINGS,
};
use crate::stage::syntax::Format;

pub struct Floats {
    pub coefficients: Vec<Ratio>,
    /// The largest on the grid.
    pub error: Real,
}

/// The exponent of the last digit of a float of this size.
fn place(c: &Real, format: Format) -> isize {
    let tiny = format.tiny() as isize;
    top(c).map_or(tiny, |top| tiny.max(top - format.digits() as isize))
}

fn rounded(c: &Real, format: Format) -> Real {
    let place = place(c, format);
    Real::from(nearest_integer(&(c.clone() >> place))) << place
}

pub fn nearest(problem: &Problem, best: &Best, format: Format) -> Floats {
    let judged = |coefficients: &[Real]| {
        let floats = Vec::from_iter(coefficients.iter().map(|c| rounded(c, format)));
        let error = largest(best.grid.iter().map(|sample| sample.error(&floats)));
        (error, floats)
    };
    // A step far below the error gains nothing, and a coefficient below that is as good as 0.
    let finest = |error: &Real| -> Vec<isize> {
        let step = |reach| top(&(error / reach)).map_or(isize::MIN, |top| top - 2 * LEVEL_BITS);
        best.reaches().into_iter().map(step).collect()
    };
    let noise = best.size.clone() >> (problem.bits / 2) as isize;
    let floor = finest(if best.is_exact { &noise } else { &best.error });
    let cleared = (best.coefficients.iter().zip(&floor)).map(|(c, &floor)| {
        if top(c) < Some(floor) {
            Real::ZERO
        } else {
            c.clone()
        }
    });
    let mut guess = Vec::from_iter(cleared);
    let (mut found, mut work) = (judged(&guess), MAX_LATTICE_WORK);
    let products = products(best, problem.precision() + problem.cancelled_bits());
    let mut places = Vec::<isize>::new();
    for round in 0..MAX_EXPONENT_ROUNDS {
        let wanted = (guess.iter().zip(&floor)).map(|(c, &floor)| place(c, format).max(floor));
        let mut next = Vec::from_iter(wanted);
        // From the third round on the exponents only rise, so that they settle.
        if round > 1 {
            (next.iter_mut().zip(&places)).for_each(|(new, old)| *new = (*old).max(*new));
        }
        let is_best = found.0 <= noise && best.is_exact
            || found.0 <= &best.error + (best.error.clone() >> 12);
        if next == places || is_best || work == 0 {
            break;
        }
        places = next;
        let Some(near) = near(best, &products, &places, &mut work) else {
            break;
        };
        found = found.min(judged(&near));
        guess = near;
    }
    Floats {
        coefficients: problem.expanded(&Vec::from_iter(found.1.iter().map(exact))),
        error: found.0,
    }
}

/// The inner products on the grid of the weighted powers and of the best polynomial.
fn products(best: &Best, bits: usize) -> Vec<Vec<Real>> {
    let size = best.coefficients.len();
    let mut moments = vec![Real::ZERO; 2 * size - 1];
    for Sample { t, weight, .. } in &best.grid {
        let mut term = weight.clone().with_precision(bits).value() * weight;
        for moment in &mut moments {
            *moment += &term;
            term *= t;
        }
    }
    let with_best = |j: usize| {
        (best.coefficients.iter().zip(&moments[j..]))
            .map(|(c, m)| c * m)
            .sum()
    };
    let powers = (0..size).map(|i| moments[i..=2 * i].to_vec());
    powers
        .chain([(0..size).map(with_best).chain([Real::ZERO]).collect()])
        .collect()
}

/// Good coefficients that are multiples of 2 to these powers.
fn near(
    best: &Best,
    products: &[Vec<Real>],
    places: &[isize],
    work: &mut u64,
) -> Option<Vec<Real>> {
    let place = |i: usize| places.get(i).copied().unwrap_or(0);
    let scaled = |(i, row): (usize, &Vec<Real>)| {
        Vec::from_iter(
            (row.iter().enumerate()).map(|(j, product)| product.clone() << (place(i) + place(j))),
        )
    };
    let mut lattice = Lattice::new(&Vec::from_iter(products.iter().enumerate().map(scaled)))?;
    lattice.reduce(work);
    let mut basis = lattice.multiples();
    let mut point = Vec::from_iter(basis.pop()?.into_iter().map(|n| -n));
    let polynomial = |multiples: &[Int]| {
        Vec::from_iter(
            (multiples.iter().zip(places)).map(|(n, &place)| Real::from(n.clone()) << place),
        )
    };
    let start = polynomial(&point);
    let errors = Vec::from_iter(best.grid.iter().map(|sample| sample.error(&start)));
    let unit = top(&largest(errors.iter().cloned())).unwrap_or(0);
    let estimate = |x: Real| (x >> unit).to_f64().value();
    let on_grid = |vector: &Vec<Int>| {
        let p = polynomial(vector);
        Vec::from_iter((best.grid.iter()).map(|at| estimate(horner(&p, &at.t) * &at.weight)))
    };
    let vectors = Vec::from_iter(basis.iter().map(on_grid));
    let steps = flattened(&vectors, &Vec::from_iter(errors.into_iter().map(estimate)));
    for (step, vector) in steps.into_iter().zip(&basis) {
        let step = Int::from(step as i128);
        (point.iter_mut().zip(vector)).for_each(|(n, multiple)| *n += &step * multiple);
    }
    Some(polynomial(&point))
}

fn take(from: &mut [f64], times: f64, vector: &[f64]) {
    (from.iter_mut().zip(vector)).for_each(|(a, b)| *a -= times * b);
}

/// Whole multiples of the vectors that leave a small maximum of the errors. Babai's rounding gives a
/// small sum of squares, so it is repeated with more weight where the error is large (Lawson).
fn flattened(vectors: &[Vec<f64>], errors: &[f64]) -> Vec<f64> {
    let peak = |errors: &[f64]| errors.iter().fold(0.0, |peak: f64, e| peak.max(e.abs()));
    let (mut least, mut found) = (peak(errors), vec![0.0; vectors.len()]);
    let mut weights = vec![1.0; errors.len()];
    for _ in 0..REWEIGHTINGS {
        let dot = |a: &[f64], b: &[f64]| -> f64 {
            (a.iter().zip(b).zip(&weights))
                .map(|((a, b), w)| a * b * w)
                .sum()
        };
        let mut parts: Vec<(Vec<f64>, f64)> = Vec::new();
        for vector in vectors {
            let mut part = vector.clone();
            for (other, height) in &parts {
                let share = dot(&part, other) / height;
                take(&mut part, share, other);
            }
            let height = dot(&part, &part);
            parts.push((part, height));
        }
        let (mut rest, mut steps) = (errors.to_vec(), vec![0.0; vectors.len()]);
        for (k, (part, height)) in parts.iter().enumerate().rev() {
            steps[k] = (dot(&rest, part) / height).round();
            take(&mut rest, steps[k], &vectors[k]);
        }
        let worst = peak(&rest);
        if !rest.iter().all(|e| e.is_finite()) || worst == 0.0 {
            break;
        }
        if worst < least {
            (least, found) = (worst, steps);
        }
        (weights.iter_mut().zip(&rest)).for_each(|(w, e)| *w *= 0.25 + e.abs() / worst);
    }
    found
}
