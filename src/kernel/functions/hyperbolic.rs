//! `sinh`, `cosh` and `tanh`, through `exp`.

use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::reals::{Int, ratio};
use crate::stage::kernel::scale::{Fault, Scale};

impl Enclosure {
    pub fn sinh(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        Ok(self
            .exp(d, s)?
            .sub(&self.neg().exp(d, s)?)
            .scale(&ratio(1, 2)))
    }

    pub fn cosh(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let mean = self.exp(d, s)?.middle(&self.neg().exp(d, s)?);
        Ok(mean.at_least(s.one().clone()))
    }

    /// `2 / (1 + exp(-2 * y)) - 1`, in which `y` occurs once.
    fn tanh_rising(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let one = Self::one(s);
        let divisor = one.add(&self.scale(&ratio(-2, 1)).exp(d, s)?);
        Ok(Self::constant(&ratio(2, 1), s)
            .div(&divisor, d, s)?
            .sub(&one))
    }

    /// `tanh` is odd, so the exponential need not be large.
    pub fn tanh(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        if self.hi > Int::ZERO {
            self.tanh_rising(d, s)
        } else {
            Ok(self.neg().tanh_rising(d, s)?.neg())
        }
    }
}
