//! `expm1` and `log1p`. Numbers are exact here, so they are `exp` and `ln`, moved by 1.

use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::scale::{Fault, Scale};

impl Enclosure {
    pub fn expm1(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        Ok(self.exp(d, s)?.sub(&Self::one(s)))
    }

    pub fn log1p(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        Self::one(s).add(self).ln(d, s)
    }
}
