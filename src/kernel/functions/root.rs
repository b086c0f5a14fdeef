//! The square root. Newton's iteration proposes a polynomial `q`, and the error follows from the
//! residual `y - q * q`.

use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::model::Model;
use crate::stage::kernel::poly::Poly;
use crate::stage::kernel::reals::{Divisor, Int, div_ceiling, div_floor, sqrt_ceiling, sqrt_floor};
use crate::stage::kernel::scale::{Fault, Scale};

impl Poly {
    fn reciprocal_root(&self, d: usize, s: &Scale) -> Self {
        if d == 0 {
            let square = div_floor(s.one().pow(3), self.constant().max(&Int::ONE));
            return Self::Const(sqrt_floor(&square));
        }
        let r = self.reciprocal_root(d / 2, s);
        let excess = self
            .mul_rounded(&r, d, s)
            .mul_rounded(&r, d, s)
            .one_minus(s);
        let mut step = r.mul(&excess, d, s);
        step.round(&Divisor::new(s.one() << 1));
        step.add(&r)
    }
}

impl Enclosure {
    /// The root of a value that is known not to be negative.
    pub(crate) fn root(&self, d: usize, s: &Scale) -> Self {
        let lo = sqrt_floor(&(s.one() * &self.lo));
        let hi = sqrt_ceiling(&(s.one() * &self.hi));
        if lo.is_zero() {
            return Self::range(lo, hi);
        }
        let p = &self.model.poly;
        let mut q = Model::exact(p.mul_rounded(&p.reciprocal_root(d, s), d, s));
        let sum = &lo + q.poly.lower();
        if sum <= Int::ZERO {
            return Self::range(lo, hi);
        }
        let residual = q.mul(&q, d, s).sub(&self.model);
        q.err = div_ceiling(residual.magnitude() * s.one(), &sum);
        Self::make(q, lo, hi)
    }

    pub fn sqrt(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        if self.is_nonnegative() {
            Ok(self.root(d, s))
        } else {
            Err(Fault::Domain)
        }
    }
}
