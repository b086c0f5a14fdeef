//! The arithmetic of integrals. Between two ends, which may vary, the variable of integration is
//! a new variable 0 of the polynomial.

use super::enclosure::Enclosure;
use super::model::Model;
use super::poly::Poly;
use super::reals::{Int, ratio};
use crate::big::Gcd;

/// `common` times the mean of `u^k` on [-1, 1], for an even `k` and a multiple `common` of `k + 1`.
fn power_mean(k: usize, common: &Int) -> Int {
    common / (k + 1)
}

impl Poly {
    /// The mean over variable 0, as a polynomial in the others and its denominator.
    fn mean(&self) -> (Self, Int) {
        let parts = self.parts();
        let common = (1..=parts.len()).step_by(2).fold(Int::ONE, |common, k| {
            let shared = (&common).gcd(Int::from(k));
            common * k / shared
        });
        let even = parts.iter().enumerate().step_by(2);
        let sum = even.fold(Self::ZERO, |sum, (k, part)| {
            sum.add(&part.clone().scale(&power_mean(k, &common)))
        });
        (sum, common)
    }
}

impl Enclosure {
    /// The same enclosure, with every variable moved up by one.
    pub fn lift(&self) -> Self {
        let mut lifted = self.clone();
        lifted.model.poly = Poly::Sum(vec![lifted.model.poly]);
        lifted.model.poly.trim();
        lifted
    }

    pub fn middle(&self, other: &Self) -> Self {
        self.add(other).scale(&ratio(1, 2))
    }

    /// Runs from `self` to `to` as variable 0 runs from -1 to 1.
    pub fn sweep(&self, to: &Self) -> Self {
        let (middle, radius) = (
            self.middle(to).model,
            to.sub(self).scale(&ratio(1, 2)).model,
        );
        let mut poly = Poly::Sum(vec![middle.poly, radius.poly]);
        poly.trim();
        let model = Model {
            poly,
            err: middle.err + radius.err,
        };
        Self::make(
            model,
            (&self.lo).min(&to.lo).clone(),
            (&self.hi).max(&to.hi).clone(),
        )
    }

    /// The mean over variable 0. The other variables move down by one.
    pub fn mean(&self) -> Self {
        let (sum, common) = self.model.poly.mean();
        let model = Model::round_down(sum, &self.model.err * &common, &common);
        Self::make(model, self.lo.clone(), self.hi.clone())
    }
}
