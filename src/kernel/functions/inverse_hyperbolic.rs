//! `asinh`, `acosh` and `atanh`, through `ln`.

use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::reals::{Int, is_negative, ratio};
use crate::stage::kernel::scale::{Fault, Scale};

impl Enclosure {
    /// `ln(y + sqrt(y^2 + c))`, where `y^2 + c` is not negative.
    fn ln_root(&self, c: i8, d: usize, s: &Scale) -> Result<Self, Fault> {
        let radicand = self.square(d, s).add(&Self::constant(&ratio(c, 1), s));
        self.add(&radicand.root(d, s)).ln(d, s)
    }

    /// The sum under the logarithm cancels below 0, so there `asinh` is taken as odd. Across 0 it
    /// is rising, so its ends bound it even where the sum is too wide for `ln`.
    pub fn asinh(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        if !is_negative(&self.lo) {
            return self.ln_root(1, d, s);
        }
        if self.hi <= Int::ZERO {
            return Ok(self.neg().ln_root(1, d, s)?.neg());
        }
        let above = |end: Int| Ok(Self::range(end.clone(), end).ln_root(1, 0, s)?.hi);
        let (lo, hi) = (-above(-&self.lo)?, above(self.hi.clone())?);
        match self.ln_root(1, d, s) {
            Ok(whole) => Ok(Self::make(whole.model, lo, hi)),
            Err(Fault::Domain) => Ok(Self::range(lo, hi)),
            Err(fault) => Err(fault),
        }
    }

    pub fn acosh(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        if !self.sub(&Self::one(s)).is_nonnegative() {
            return Err(Fault::Domain);
        }
        let argument = self.clone().at_least(s.one().clone());
        Ok(argument.ln_root(-1, d, s)?.at_least(Int::ZERO))
    }

    /// `(ln(1 + y) - ln(1 - y)) / 2`, in which both terms rise with `y`.
    pub fn atanh(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let one = Self::one(s);
        let (above, below) = (one.add(self).ln(d, s)?, one.sub(self).ln(d, s)?);
        Ok(above.sub(&below).scale(&ratio(1, 2)))
    }
}
