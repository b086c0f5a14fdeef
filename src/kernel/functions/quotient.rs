//! The reciprocal. Newton's iteration proposes a polynomial `r`, and the error follows from the
//! residual `1 - y * r`.

use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::model::Model;
use crate::stage::kernel::poly::Poly;
use crate::stage::kernel::reals::{Int, div_ceiling, div_floor};
use crate::stage::kernel::scale::{Fault, Scale};

impl Poly {
    pub(crate) fn mul_rounded(&self, other: &Self, d: usize, s: &Scale) -> Self {
        let mut product = self.mul(other, d, s);
        product.round(&s.unit);
        product
    }

    pub(crate) fn one_minus(self, s: &Scale) -> Self {
        self.neg().add_constant(s.one())
    }

    fn reciprocal(&self, d: usize, s: &Scale) -> Self {
        if d == 0 {
            return Self::Const(div_floor(s.one() * s.one(), self.constant().max(&Int::ONE)));
        }
        let r = self.reciprocal(d / 2, s);
        let residual = self.mul_rounded(&r, d, s).one_minus(s);
        r.mul_rounded(&residual, d, s).add(&r)
    }
}

impl Enclosure {
    fn positive_reciprocal(&self, d: usize, s: &Scale) -> Self {
        let mut r = Model::exact(self.model.poly.reciprocal(d, s));
        let residual = Model::one(s).sub(&self.model.mul(&r, d, s));
        r.err = div_ceiling(residual.magnitude() * s.one(), &self.lo);
        let square = s.one() * s.one();
        let lo = div_floor(square.clone(), (&self.lo).max(&self.hi));
        Self::make(r, lo, div_ceiling(square, &self.lo))
    }

    pub fn reciprocal(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        if self.is_positive() {
            Ok(self.positive_reciprocal(d, s))
        } else if self.is_nonzero() {
            Ok(self.neg().positive_reciprocal(d, s).neg())
        } else {
            Err(Fault::Domain)
        }
    }

    pub fn div(&self, other: &Self, d: usize, s: &Scale) -> Result<Self, Fault> {
        Ok(self.mul(&other.reciprocal(d, s)?, d, s))
    }
}
