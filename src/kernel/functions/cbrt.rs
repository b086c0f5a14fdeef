//! The cube root. Its ends are integer roots, and away from 0 its model is `exp(ln(y) / 3)`.

use crate::big::{NthRoot, UnsignedAbs};
use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::reals::{Int, is_negative, ratio};
use crate::stage::kernel::scale::{Fault, Scale};

/// The cube root of `|n|`, rounded down.
fn cbrt_floor(n: &Int) -> Int {
    NthRoot::nth_root(&n.unsigned_abs(), 3).into()
}

/// The cube root of `n`, rounded down.
fn cbrt_below(n: &Int) -> Int {
    let root = cbrt_floor(n);
    if !is_negative(n) {
        root
    } else if root.pow(3) == -n {
        -root
    } else {
        -root - 1
    }
}

impl Enclosure {
    fn positive_cbrt(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        self.positive_ln(d, s)?.scale(&ratio(1, 3)).exp(d, s)
    }

    /// `(S * cbrt(y))^3 = S^2 * (S * y)`.
    pub fn cbrt(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let square = s.one() * s.one();
        let lo = cbrt_below(&(&square * &self.lo));
        let hi = -cbrt_below(&-(square * &self.hi));
        Ok(if self.is_positive() {
            Self::make(self.positive_cbrt(d, s)?.model, lo, hi)
        } else if is_negative(&self.hi) {
            Self::make(self.neg().positive_cbrt(d, s)?.neg().model, lo, hi)
        } else {
            Self::range(lo, hi)
        })
    }
}
