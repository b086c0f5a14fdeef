//! Sharper lower bounds of a model, by a plan that halves the unit box and moves to its faces.
//! Only the polynomial is recomputed, never the function.

use super::certificate::Plan;
use super::model::Model;
use super::poly::Poly;
use super::reals::{Divisor, Int};
use std::mem::take;

impl Poly {
    /// The exponent of a power of two that keeps [`half`](Self::half) in the integers.
    fn weight(&self, i: usize) -> usize {
        match self {
            Self::Const(_) => 0,
            Self::Sum(parts) if i == 0 => parts.len() - 1,
            Self::Sum(parts) => parts.iter().map(|p| p.weight(i - 1)).max().unwrap_or(0),
        }
    }

    /// Puts `(u(i) ± 1) / 2` in the place of `u(i)`, and multiplies by `2^n`.
    fn half(&mut self, i: usize, top: bool, n: usize) {
        match self {
            Self::Const(c) => *c <<= n,
            Self::Sum(parts) if i > 0 => parts.iter_mut().for_each(|p| p.half(i - 1, top, n)),
            Self::Sum(parts) => {
                for (j, part) in parts.iter_mut().enumerate() {
                    part.map(&mut |c| c << (n - j));
                }
                self.recenter(0, top);
            }
        }
    }

    /// Puts `u(i) ± 1` in the place of `u(i)`.
    pub fn recenter(&mut self, i: usize, top: bool) {
        match self {
            Self::Const(_) => {}
            Self::Sum(parts) if i > 0 => parts.iter_mut().for_each(|p| p.recenter(i - 1, top)),
            Self::Sum(parts) => (0..parts.len()).for_each(|start| divide(&mut parts[start..], top)),
        }
    }

    /// Becomes the remainder of the division by `u(i) ∓ 1`, and returns the quotient, `p_slope`.
    fn face(&mut self, i: usize, top: bool) -> Self {
        let Self::Sum(parts) = self else {
            return Self::ZERO;
        };
        let slope = if i > 0 {
            parts.iter_mut().map(|p| p.face(i - 1, top)).collect()
        } else {
            divide(parts, top);
            parts.split_off(1)
        };
        self.trim();
        if slope.is_empty() {
            return Self::ZERO;
        }
        let mut slope = Self::Sum(slope);
        slope.trim();
        slope
    }
}

/// Synthetic division by `u - 1` (`top`) or `u + 1`: the remainder, then the quotient.
fn divide(parts: &mut [Poly], top: bool) {
    for j in (1..parts.len()).rev() {
        let higher = take(&mut parts[j]);
        parts[j - 1].add_signed(&higher, top);
        parts[j] = higher;
    }
}

impl Model {
    /// The model on the upper (`top`) or lower half of variable `i`.
    pub fn half(&self, i: usize, top: bool) -> Self {
        let n = self.poly.weight(i);
        let mut poly = self.poly.clone();
        poly.half(i, top, n);
        Self::round(poly, &self.err << n, &Divisor::new(Int::ONE << n))
    }

    /// The model on a face, and how much lower the polynomial can be elsewhere.
    ///
    /// With `s = ±1`, `(u(i) - s) * slope = (1 - s * u(i)) * (-s * slope)`, whose first factor
    /// lies in [0, 2].
    pub fn face(&self, i: usize, top: bool) -> (Self, Int) {
        let mut face = self.clone();
        let slope = face.poly.face(i, top);
        (face, slope.reach(top).max(Int::ZERO) << 1)
    }

    pub fn least(&self, plan: &Plan) -> Int {
        match plan {
            Plan::Direct => self.lower(),
            Plan::Halve(i, lower, upper) => {
                let least = self.half(*i, false).least(lower);
                least.min(self.half(*i, true).least(upper))
            }
            Plan::Face(i, top, next) => {
                let (face, loss) = self.face(*i, *top);
                face.least(next) - loss
            }
        }
    }
}
