//! Logarithms to other bases, through `ln`.

use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::reals::ratio;
use crate::stage::kernel::scale::{Fault, Scale};

impl Enclosure {
    /// `ln(y) / ln(base)`.
    pub fn log(&self, base: u8, d: usize, s: &Scale) -> Result<Self, Fault> {
        let divisor = Self::constant(&ratio(base, 1), s).ln(0, s)?;
        self.ln(d, s)?.div(&divisor, d, s)
    }
}
