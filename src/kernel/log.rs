//! Logarithms to other bases, through `ln`.

use super::enclosure::Enclosure;
use super::reals::ratio;
use super::scale::{Fault, Scale};

impl Enclosure {
    /// `ln(y) / ln(base)`.
    pub fn log(&self, base: u8, d: usize, s: &Scale) -> Result<Self, Fault> {
        let divisor = Self::constant(&ratio(base, 1), s).ln(0, s)?;
        self.ln(d, s)?.div(&divisor, d, s)
    }
}
