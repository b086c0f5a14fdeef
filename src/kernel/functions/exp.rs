//! The exponential: `exp(c + h) = exp(c) * exp(h)`, each by halving and squaring.

use super::series::{Fraction, constant_degree};
use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::model::Model;
use crate::stage::kernel::poly::Poly;
use crate::stage::kernel::reals::Int;
use crate::stage::kernel::scale::{Constant, Fault, Scale};

fn exp_coefficient(n: usize, s: &Scale) -> Fraction {
    (Int::ONE, s.factorial(n))
}

/// For an argument of magnitude at most `k`, where `exp` is at most `3^k`.
fn exp_rest(k: u16, n: usize, s: &Scale) -> Fraction {
    (Int::from(3).pow(k.into()), s.factorial(n + 1))
}

impl Model {
    pub(super) fn exp(self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let halvings = self.halvings(s);
        self.exp_halved(halvings, d, s)
    }

    fn exp_halved(self, halvings: usize, d: usize, s: &Scale) -> Result<Self, Fault> {
        let h = self.halved(halvings)?;
        let reach = s.unit.ceiling(h.magnitude()).max(Int::ZERO);
        let reach = u16::try_from(reach).map_err(|_| Fault::TooLarge)?;
        let mut r = h.series(
            |n| exp_coefficient(n, s),
            |n| exp_rest(reach, n, s),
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
        Self::memoised(Constant::Exp(c.clone()), s, || {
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
