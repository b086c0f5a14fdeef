//! `atan`, `asin`, `acos` and pi, from `atan(y) = atan(c) + atan((y - c) / (1 + y * c))`.

use super::series::{Fraction, alternating, constant_degree};
use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::model::Model;
use crate::stage::kernel::reals::{Int, Ratio, is_negative, ratio};
use crate::stage::kernel::scale::{Constant, Fault, Scale};

/// A series in the square of the argument.
fn atan_coefficient(n: usize) -> Fraction {
    (alternating(n), Int::from(2 * n + 1))
}

fn atan_rest(n: usize) -> Fraction {
    (Int::ONE, Int::from(2 * n + 3))
}

impl Model {
    fn atan_series(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let square = self.mul(self, d, s);
        Ok(self.mul(&square.series(atan_coefficient, atan_rest, 2, d, s)?, d, s))
    }

    fn atan_small(c: &Ratio, s: &Scale) -> Result<Self, Fault> {
        Self::memoised(Constant::AtanSmall(c.clone()), s, || {
            Self::constant(c, s).atan_series(constant_degree(s), s)
        })
    }

    /// Takes off `atan(1/2)` up to `k` times. Three times bring any `c` down to 1/2.
    fn atan_reduced(c: &Ratio, k: usize, s: &Scale) -> Result<Self, Fault> {
        let (half, two) = (ratio(1, 2), ratio(2, 1));
        if k == 0 || *c <= half {
            return Self::atan_small(c, s);
        }
        let reduced = (&two * c - Ratio::ONE) / (two + c);
        Ok(Self::atan_small(&half, s)?.add(&Self::atan_reduced(&reduced, k - 1, s)?))
    }

    /// `atan(c / S)`.
    fn atan_at(c: &Int, s: &Scale) -> Result<Self, Fault> {
        if is_negative(c) {
            Ok(Self::atan_reduced(&s.value(&-c), 3, s)?.neg())
        } else {
            Self::atan_reduced(&s.value(c), 3, s)
        }
    }
}

impl Enclosure {
    pub fn atan(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let lo = Model::atan_at(&self.lo, s)?.lower();
        let hi = Model::atan_at(&self.hi, s)?.upper();
        let c = self.model.poly.constant();
        let divisor = Self::one(s).add(&self.scale(&s.value(c)));
        if !divisor.is_positive() {
            return Ok(Self::range(lo, hi));
        }
        let h = self
            .model
            .offset()
            .mul(&divisor.reciprocal(d, s)?.model, d, s);
        if h.magnitude() > *s.one() {
            return Ok(Self::range(lo, hi));
        }
        Ok(Self::make(
            h.atan_series(d, s)?.add(&Model::atan_at(c, s)?),
            lo,
            hi,
        ))
    }

    pub fn pi(s: &Scale) -> Result<Self, Fault> {
        let pi = Model::atan_at(s.one(), s)?.scale(&ratio(4, 1));
        Ok(Self::range(pi.lower(), pi.upper()))
    }

    /// `2 * atan(y / (1 + sqrt(1 - y^2)))`, which holds at both ends too.
    pub fn asin(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let one = Self::one(s);
        let root = one.sub(&self.square(d, s)).sqrt(d, s)?;
        Ok(self
            .div(&one.add(&root), d, s)?
            .atan(d, s)?
            .scale(&ratio(2, 1)))
    }

    pub fn acos(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let angle = Self::pi(s)?.scale(&ratio(1, 2)).sub(&self.asin(d, s)?);
        Ok(angle.at_least(Int::ZERO))
    }
}
