//! Chooses the degree of a piece. A higher degree is tried while it is cheaper than a cut.

use crate::stage::search::budget::{
    FAST_GAIN_BITS, LEAST_GAIN_BITS, MAX_DEGREE, MAX_TERMS, SLIGHT_WORK, cheap_degree,
};
use crate::stage::search::evaluate::{Shape, terms};

/// The degrees tried on one piece.
pub struct Degrees {
    dimension: u32,
    /// Up to here a higher degree beats a cut, however slowly it gains.
    cheap: u32,
    /// The last degree that has paid, which the halves of the piece start with.
    pub settled: u32,
    first: u32,
    last: Option<Trial>,
}

#[derive(Clone, Copy)]
struct Trial {
    degree: u32,
    /// The logarithm of the error.
    error: f64,
    work: f64,
}

impl Degrees {
    /// `first` is the degree that the whole region started with.
    pub fn new(shape: &Shape, first: u32, degree: u32) -> Self {
        let n = shape.dimension();
        let inner = shape.inner_degree.min(MAX_DEGREE);
        let cheap = cheap_degree(n, inner, shape.has_integral);
        Self {
            dimension: n + u32::from(shape.has_integral),
            cheap,
            settled: degree,
            first,
            last: None,
        }
    }

    /// Forgets the last error, after something other than the degree has changed.
    pub fn restart(&mut self, degree: u32) {
        (self.settled, self.last) = (degree, None);
    }

    /// The degree for the halves. A costly one is lowered, since many pieces need less.
    pub fn inherited(&self) -> u32 {
        let costly =
            self.dimension > 2 && self.last.is_some_and(|last| last.work > SLIGHT_WORK / 8.0);
        if costly {
            self.settled
                .saturating_sub(2)
                .max(self.first.min(self.settled))
        } else {
            self.settled
        }
    }

    /// The next degree to try, given the logarithms of the error and of an error that would do, the
    /// work that this degree took, and the most that the next may take.
    pub fn next(
        &mut self,
        degree: u32,
        error: f64,
        allowed: f64,
        work: u64,
        most: u64,
    ) -> Option<u32> {
        let deficit = (error - allowed).max(1.0);
        if !deficit.is_finite() || !error.is_finite() {
            return None;
        }
        let work = work as f64;
        let before = self.last.replace(Trial {
            degree,
            error,
            work,
        });
        let pairs = |degree| terms(2 * self.dimension, degree);
        // Sparse models grow more slowly than dense ones.
        let work_at = |next: u32| {
            let dense = work * pairs(next) / pairs(degree);
            before.map_or(dense, |before| {
                let steps = (next - degree).div_ceil(degree - before.degree).min(64);
                dense.min((0..steps).fold(work, |sum, _| sum * (work / before.work).max(1.5)))
            })
        };
        let next = match before {
            // Even and odd functions gain only every other degree.
            None => {
                let most = if self.dimension > 1 {
                    2
                } else {
                    (degree / 3).max(4)
                };
                let next = degree + ((deficit / 3.0) as u32).clamp(2, most).next_multiple_of(2);
                (self.dimension < 3 || degree < self.cheap || work_at(next) <= 2.0 * SLIGHT_WORK)
                    .then_some(next)?
            }
            Some(before) => {
                let gain = (before.error - error) / f64::from(degree - before.degree);
                if gain < LEAST_GAIN_BITS {
                    return None;
                }
                let steps = ((deficit / gain).ceil() as u32)
                    .clamp(if self.dimension > 2 { 1 } else { 2 }, MAX_DEGREE);
                let worthwhile = degree + steps <= self.cheap
                    || if self.dimension > 2 {
                        work_at(degree + steps) <= SLIGHT_WORK
                    } else {
                        gain >= FAST_GAIN_BITS || steps <= degree / 4
                    };
                if worthwhile || self.dimension > 1 && degree <= self.cheap && gain >= 1.0 {
                    self.settled = degree;
                }
                worthwhile.then_some(degree + steps.min(degree))?
            }
        };
        let fits = terms(self.dimension, next) <= MAX_TERMS || work_at(next) <= SLIGHT_WORK;
        (fits && work_at(next) <= most as f64 && next <= MAX_DEGREE).then_some(next)
    }
}
