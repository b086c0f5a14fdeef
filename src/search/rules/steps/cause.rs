//! Why a goal is not refuted.

use crate::stage::kernel::rules::Rejection;

/// Why the rules did not prove a claim.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// The caller has confirmed a counterexample.
    Counterexample,
    OutOfWork,
    /// The claim seems to fail, but at no point that the caller has confirmed.
    SeemsFalse,
    /// The two sides meet, at a point or along a set that no rule moves to the edge of a box.
    SidesMeet,
    /// The series at a point or at infinity did not settle the sign.
    Series,
    /// The enclosures stay too wide, or an argument cannot be kept inside its domain.
    TooWide,
    /// A term or a polynomial grew past its limit.
    TooLarge,
}

pub type Found<T> = Result<T, Cause>;

impl From<Rejection> for Cause {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Certificate => Self::TooWide,
            Rejection::Mismatch | Rejection::Signs | Rejection::OutOfRange => Self::SidesMeet,
            Rejection::Unequal | Rejection::TooLarge => Self::TooLarge,
        }
    }
}
