//! Chooses the degree of a piece. A higher degree is tried while it is cheaper than a cut.

use super::shape::Shape;

/// The most terms that a dense model may have.
const MAX_TERMS: f64 = 50_000.0;
const MAX_DEGREE: u32 = 1500;

/// The number of monomials up to a degree.
pub fn terms(dimension: u32, degree: u32) -> f64 {
    (1..=dimension)
        .map(|k| f64::from(degree + k) / f64::from(k))
        .product()
}

/// The degree to start with. A polynomial that is not too large is kept whole.
pub fn first_degree(shape: &Shape) -> u32 {
    let n = shape.dimension();
    let fits = |degree: u32, most: f64| degree <= 160 && terms(n, degree) <= most;
    let inner = shape.inner_degree.saturating_add(2);
    let base = match n {
        0 | 1 => 8,
        2 => 6,
        3 | 4 => 4,
        5..=12 => 3,
        _ => 2,
    };
    match shape.degree {
        Some(degree) if degree <= 2 || fits(degree, 20.0 * MAX_TERMS) && degree <= 6 => {
            degree.max(1)
        }
        Some(degree) if fits(degree, MAX_TERMS) => degree,
        _ if fits(inner, MAX_TERMS / 20.0) => inner.max(base),
        _ => base,
    }
}

/// The degrees tried on one piece.
pub struct Ladder {
    dimension: u32,
    /// Up to here a higher degree beats a cut, however slowly it gains.
    cheap: u32,
    /// The last degree that has paid, which the halves of the piece start with.
    pub settled: u32,
    /// The last degree tried, and the logarithm of its error.
    last: Option<(u32, f64)>,
}

impl Ladder {
    pub fn new(shape: &Shape, degree: u32) -> Self {
        let n = shape.dimension();
        let inner = shape.inner_degree.min(MAX_DEGREE);
        let cheap = match n {
            0 | 1 if shape.has_integral => 4 * inner + 32,
            0 | 1 => (2 * inner + 16).max(24),
            2 => (inner + 12).max(18),
            3 => (inner + 8).max(12),
            _ => (inner + 4).max(14u32.saturating_sub(n)).max(5),
        };
        Self {
            dimension: n + u32::from(shape.has_integral),
            cheap,
            settled: degree,
            last: None,
        }
    }

    /// Forgets the last error, after something other than the degree has changed.
    pub fn restart(&mut self, degree: u32) {
        (self.settled, self.last) = (degree, None);
    }

    /// The next degree to try, given the logarithms of the error and of an error that would do.
    /// `room` is how many times the last attempt's work can be afforded.
    pub fn next(&mut self, degree: u32, error: f64, allowed: f64, room: f64) -> Option<u32> {
        let deficit = (error - allowed).max(1.0);
        if !deficit.is_finite() || !error.is_finite() {
            return None;
        }
        let next = match self.last.replace((degree, error)) {
            // Even and odd functions gain only every other degree.
            None => {
                let most = if self.dimension > 1 {
                    2
                } else {
                    (degree / 3).max(4)
                };
                degree + ((deficit / 3.0) as u32).clamp(2, most).next_multiple_of(2)
            }
            Some((before, error_before)) => {
                let gain = (error_before - error) / f64::from(degree - before);
                if gain < 0.2 {
                    return None;
                }
                let predicted = degree.saturating_add(((deficit / gain).ceil() as u32).max(2));
                let steep = gain >= 2.0 && self.dimension <= 2;
                if predicted > self.cheap.max(degree + degree / 4) && !steep {
                    if self.dimension > 1 && degree <= self.cheap && gain >= 1.0 {
                        self.settled = degree;
                    }
                    return None;
                }
                self.settled = degree;
                predicted.min(2 * degree)
            }
        };
        let pairs = |degree| terms(2 * self.dimension, degree);
        let affordable =
            pairs(next) / pairs(degree) <= room && terms(self.dimension, next) <= MAX_TERMS;
        (affordable && next <= MAX_DEGREE).then_some(next)
    }
}
