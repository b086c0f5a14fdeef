//! The exponential: `exp(c + h) = exp(c) * exp(h)`, each by halving and squaring.

use super::enclosure::Enclosure;
use super::model::Model;
use super::poly::Poly;
use super::reals::Int;
use super::scale::{Constant, Fault, Scale};
use super::series::constant_degree;

impl Model {
    fn exp(self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let halvings = self.halvings(s);
        let h = self.halved(halvings)?;
        let reach = s.unit.ceiling(h.magnitude()).max(Int::ZERO);
        let growth = Int::from(3).pow(u16::try_from(reach).map_err(|_| Fault::TooLarge)?.into());
        let coefficient = |n| (Int::ONE, s.factorial(n));
        let mut r = h.series(
            coefficient,
            |n| (growth.clone(), s.factorial(n + 1)),
            1,
            d,
            s,
        )?;
        for _ in 0..halvings {
            r = r.mul(&r, d, s);
            s.admit(&r.magnitude())?;
        }
        Ok(r)
    }

    /// `exp(c / S)`.
    fn exp_at(c: &Int, s: &Scale) -> Result<Self, Fault> {
        s.memoised(Constant::Exp(c.clone()), || {
            Self::exact(Poly::Const(c.clone())).exp(constant_degree(s), s)
        })
    }
}

impl Enclosure {
    pub fn exp(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let hi = Model::exp_at(&self.hi, s)?.upper();
        let lo = Model::exp_at(&self.lo, s)?.lower().max(Int::ZERO);
        let h = self.model.offset();
        if !h.is_moderate(s) {
            return Ok(Self::range(lo, hi));
        }
        let center = Model::exp_at(self.model.poly.constant(), s)?;
        Ok(Self::make(center.mul(&h.exp(d, s)?, d, s), lo, hi))
    }
}
