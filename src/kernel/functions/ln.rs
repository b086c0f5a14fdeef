//! The logarithm, `ln(y) = ln(c) + ln(1 + (y / c - 1))`, and real powers.

use super::series::{Fraction, alternating, constant_degree};
use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::model::Model;
use crate::stage::kernel::reals::{Int, Ratio, denominator, div_floor, log2, ratio};
use crate::stage::kernel::scale::{Constant, Fault, Scale};

fn ln_coefficient(n: usize) -> Fraction {
    (alternating(n), Int::from(n + 1))
}

/// For `1 + h` at least `low`.
fn ln_rest(low: &Ratio) -> Fraction {
    let low = low.clone().min(Ratio::ONE);
    (denominator(&low).clone(), low.numerator().clone())
}

impl Model {
    /// `ln(1 + self)`, where `1 + self` is at least `low > 0`.
    fn ln_1p(&self, low: &Ratio, d: usize, s: &Scale) -> Result<Self, Fault> {
        let rest = ln_rest(low);
        let series = self.series(ln_coefficient, |_| rest.clone(), 1, d.saturating_sub(1), s)?;
        Ok(self.mul(&series, d, s))
    }

    fn ln_near_1(c: &Ratio, s: &Scale) -> Result<Self, Fault> {
        Self::memoised(Constant::LnNear1(c.clone()), s, || {
            Self::constant(&(c - Ratio::ONE), s).ln_1p(c, constant_degree(s), s)
        })
    }

    /// `ln(c / S)`. With a power of two taken out it lies in [2/3, 4/3], and
    /// `ln(2) = ln(4/3) - ln(2/3)`.
    fn ln_at(c: &Int, s: &Scale) -> Result<Self, Fault> {
        let (thrice, two): (Int, Int) = (c * 3, s.one() << 1);
        let (k, reduced) = if thrice >= two {
            let k = log2(&div_floor(thrice, &two)) - 1;
            (Int::from(k), ratio(c.clone(), s.one() << k))
        } else {
            let k = log2(&div_floor(two, &thrice));
            (-Int::from(k), s.value(&(c << k)))
        };
        let near = Self::ln_near_1(&reduced, s)?;
        if k.is_zero() {
            return Ok(near);
        }
        let ln_2 = Self::ln_near_1(&ratio(4, 3), s)?.sub(&Self::ln_near_1(&ratio(2, 3), s)?);
        Ok(near.add(&ln_2.scale(&k.into())))
    }
}

impl Enclosure {
    pub(crate) fn positive_ln(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let lo = Model::ln_at(&self.lo, s)?.lower();
        let hi = Model::ln_at((&self.lo).max(&self.hi), s)?.upper();
        let c = self.model.poly.constant().clone().max(Int::ONE);
        let h = self
            .model
            .clone()
            .scale(&ratio(s.one().clone(), c.clone()))
            .sub(&Model::one(s));
        if h.magnitude() >= *s.one() {
            return Ok(Self::range(lo, hi));
        }
        let series = h.ln_1p(&ratio(self.lo.clone(), c.clone()), d, s)?;
        Ok(Self::make(series.add(&Model::ln_at(&c, s)?), lo, hi))
    }

    pub fn ln(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        if self.is_positive() {
            self.positive_ln(d, s)
        } else {
            Err(Fault::Domain)
        }
    }

    fn positive_real_power(&self, exponent: &Self, d: usize, s: &Scale) -> Result<Self, Fault> {
        exponent.mul(&self.positive_ln(d, s)?, d, s).exp(d, s)
    }

    /// A base that reaches 0 needs a positive exponent, and then the power rises with it.
    pub fn real_power(&self, exponent: &Self, d: usize, s: &Scale) -> Result<Self, Fault> {
        if self.is_positive() {
            self.positive_real_power(exponent, d, s)
        } else if exponent.is_positive() && self.is_nonnegative() {
            let top = self.hi.clone().max(Int::ONE);
            let power = Self::range(top.clone(), top).positive_real_power(exponent, d, s)?;
            Ok(Self::range(Int::ZERO, power.hi))
        } else {
            Err(Fault::Domain)
        }
    }
}
