//! Remez's exchange, on a grid that is refined around the peaks of the error.

use super::problem::{Problem, Sample};
use super::real::Real;
use crate::big::Abs;
use crate::stage::search::budget::{
    FIT_GUARD_BITS, LEVEL_BITS, MAX_EXCHANGES, MAX_GRID_HALVINGS, SAMPLES_PER_SWING,
};
use crate::stage::search::numbers::midpoint;
use crate::stage::syntax::approx::Unfit;

pub struct Best {
    pub coefficients: Vec<Real>,
    /// The largest on the grid.
    pub error: Real,
    /// The error of the polynomial 0.
    pub size: Real,
    /// Whether the error is only the noise of the samples.
    pub is_exact: bool,
    /// The first samples, and those at the peaks.
    pub grid: Vec<Sample>,
}

impl Best {
    /// For each coefficient, the most that a change of 1 adds to the error.
    pub fn reaches(&self) -> Vec<Real> {
        let mut terms = Vec::from_iter(self.grid.iter().map(|sample| sample.weight.clone()));
        let next = |_| {
            let reach = largest(terms.iter().cloned());
            (terms.iter_mut().zip(&self.grid)).for_each(|(term, sample)| *term *= &sample.t);
            reach
        };
        self.coefficients.iter().map(next).collect()
    }
}

pub fn largest(values: impl Iterator<Item = Real>) -> Real {
    values.map(Abs::abs).fold(Real::ZERO, Ord::max)
}

/// The error of 0, and the largest error that is still noise.
fn size_and_noise(problem: &Problem, grid: &[Sample]) -> (Real, Real) {
    let size = largest(grid.iter().map(|sample| sample.error(&[])));
    let noise = size.clone() >> (problem.bits - FIT_GUARD_BITS) as isize;
    (size, noise)
}

/// Whether the samples have bits enough to show the error.
pub fn is_resolved(problem: &mut Problem) -> Result<bool, Unfit> {
    let count = problem.unknowns() + 1;
    let grid = problem.grid(2 * count - 1, 2 * count)?;
    let reference = Vec::from_iter(grid.iter().skip(1).step_by(2));
    Ok(levelled(&reference).1.abs() > size_and_noise(problem, &grid).1)
}

/// The polynomial whose errors at the reference are `level`, `-level`, `level` and so on.
fn levelled(reference: &[&Sample]) -> (Vec<Real>, Real) {
    let differences = |mut column: Vec<Real>| {
        for gap in 1..column.len() {
            for i in (gap..column.len()).rev() {
                column[i] =
                    (&column[i] - &column[i - 1]) / (&reference[i].t - &reference[i - gap].t);
            }
        }
        column
    };
    let swings = (reference.iter().zip([1, -1].into_iter().cycle()))
        .map(|(sample, sign)| Real::from(sign) / &sample.weight);
    let values = differences(
        reference
            .iter()
            .map(|sample| sample.value.clone())
            .collect(),
    );
    let (swings, last) = (differences(swings.collect()), reference.len() - 1);
    // The level is what makes the highest divided difference vanish.
    let level = &values[last] / &swings[last];
    let mut coefficients: Vec<Real> = Vec::new();
    for i in (0..last).rev() {
        coefficients.insert(0, &values[i] - &level * &swings[i]);
        for k in 1..coefficients.len() {
            let lower = &coefficients[k] * &reference[i].t;
            coefficients[k - 1] -= lower;
        }
    }
    (coefficients, level)
}

/// The next reference: the largest peaks whose signs alternate. The old one counts with the signs
/// that it was given, so there are enough even if its level is 0.
fn exchanged(errors: &[Real], reference: &[usize], level: &Real) -> Vec<usize> {
    let height = |i: usize| errors[i].clone().abs();
    let is_up = |i: usize| match reference.binary_search(&i) {
        Ok(place) => (place % 2 == 0) == (*level >= Real::ZERO),
        Err(_) => errors[i] >= Real::ZERO,
    };
    let all = Vec::from_iter(0..errors.len());
    let runs = all.chunk_by(|&a, &b| is_up(a) == is_up(b));
    let mut peaks =
        Vec::from_iter(runs.flat_map(|run| run.iter().copied().max_by_key(|&i| height(i))));
    while peaks.len() > reference.len() {
        let (last, is_odd) = (peaks.len() - 1, peaks.len() == reference.len() + 1);
        let places = (0..=last).filter(|&k| !is_odd || k == 0 || k == last);
        let lowest = places.min_by_key(|&k| height(peaks[k])).unwrap_or(0);
        peaks.remove(lowest);
        if 0 < lowest && lowest < last {
            peaks.remove(lowest - usize::from(height(peaks[lowest - 1]) < height(peaks[lowest])));
        }
    }
    peaks
}

/// The best polynomial on the grid, with its errors there.
fn exchange(grid: &[Sample], reference: &mut Vec<usize>, noise: &Real) -> (Vec<Real>, Vec<Real>) {
    let mut left = MAX_EXCHANGES;
    loop {
        let (coefficients, level) = levelled(&Vec::from_iter(reference.iter().map(|&i| &grid[i])));
        let errors = Vec::from_iter(grid.iter().map(|sample| sample.error(&coefficients)));
        *reference = exchanged(&errors, reference, &level);
        let worst = largest(errors.iter().cloned());
        left -= 1;
        if left == 0 || worst <= *noise || &worst - level.abs() <= worst.clone() >> LEVEL_BITS {
            return (coefficients, errors);
        }
    }
}

pub fn best(problem: &mut Problem) -> Result<Best, Unfit> {
    let unknowns = problem.unknowns();
    let per_swing = SAMPLES_PER_SWING.max(8 * SAMPLES_PER_SWING / unknowns);
    let mut grid = problem.grid(unknowns * per_swing, unknowns * per_swing + 1)?;
    let first = Vec::from_iter(grid.iter().map(|sample| sample.x.clone()));
    let (size, noise) = size_and_noise(problem, &grid);
    // An end may have no weight, or make the reference symmetric.
    let mut reference = Vec::from_iter((0..=unknowns).map(|k| (k * per_swing).max(1)));
    let mut left = MAX_GRID_HALVINGS;
    loop {
        let (coefficients, errors) = exchange(&grid, &mut reference, &noise);
        let error = largest(errors.iter().cloned());
        let (is_exact, slack) = (error <= noise, error.clone() >> LEVEL_BITS);
        let height = |i: usize| errors.get(i).map(|error| error.clone().abs());
        // A peak may hide beside a sample that is higher than its neighbours, and not far too low.
        let is_peak = |i: usize| {
            let own = height(i);
            own >= height(i + 1)
                && own >= height(i.wrapping_sub(1))
                && own >= Some(error.clone() >> 1)
        };
        let is_steep = |&i: &usize| (&errors[i] - &errors[i - 1]).abs() > slack;
        let gaps = (1..grid.len()).filter(|&i| !is_exact && (is_peak(i - 1) || is_peak(i)));
        let middles = gaps
            .filter(is_steep)
            .map(|i| midpoint(&grid[i - 1].x, &grid[i].x));
        let found = Vec::from_iter(middles.filter_map(|x| problem.sample(x).ok()));
        let peaks = Vec::from_iter(reference.iter().map(|&i| grid[i].x.clone()));
        left -= 1;
        if found.is_empty() || left == 0 {
            grid.retain(|sample| {
                first.binary_search(&sample.x).is_ok() || peaks.contains(&sample.x)
            });
            return Ok(Best {
                coefficients,
                error,
                size,
                is_exact,
                grid,
            });
        }
        grid.extend(found);
        grid.sort_by(|a, b| a.x.cmp(&b.x));
        reference = Vec::from_iter(
            peaks
                .iter()
                .map(|x| grid.partition_point(|sample| sample.x < *x)),
        );
    }
}
