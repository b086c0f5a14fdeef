//! Rounding to a binary format, which mirrors `fp_rounding`. A power of two goes by its exponent.

use super::dyadic::Dyadic;
use crate::stage::syntax::Format;

impl Format {
    pub(crate) fn digits(self) -> i64 {
        match self {
            Self::Binary64 => 53,
            Self::Binary32 => 24,
        }
    }

    pub(crate) fn tiny(self) -> i64 {
        match self {
            Self::Binary64 => -1074,
            Self::Binary32 => -149,
        }
    }

    pub(crate) fn largest(self) -> Dyadic {
        let top = 3 - self.tiny() - self.digits();
        Dyadic::new((1i64 << self.digits()) - 1, top - self.digits())
    }

    /// From level 1 on a value fits binary64, and from 2 on binary32.
    pub(crate) fn level(self) -> u8 {
        match self {
            Self::Binary64 => 1,
            Self::Binary32 => 2,
        }
    }

    pub(crate) fn ulp(self, x: &Dyadic) -> i64 {
        match x.is_zero() {
            true => self.tiny(),
            false => self.tiny().max(x.binade() + 1 - self.digits()),
        }
    }

    pub(crate) fn round(self, x: &Dyadic) -> Dyadic {
        x.nearest(self.ulp(x))
    }

    /// The most that rounding moves a number up to `most` in magnitude. A power of two is not
    /// moved, so it counts with the binade below.
    pub(crate) fn slip(self, most: &Dyadic) -> Dyadic {
        let ulp = self.ulp(most);
        let is_edge = ulp > self.tiny() && *most == Dyadic::power(most.binade());
        Dyadic::power(ulp - 1 - i64::from(is_edge))
    }
}
