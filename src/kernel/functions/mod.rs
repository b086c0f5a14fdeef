//! The models of the functions.

pub(super) mod atan;
pub(super) mod cbrt;
pub(super) mod constants;
pub(super) mod elementary;
pub(super) mod erf;
mod exp;
pub(super) mod hyperbolic;
pub(super) mod inverse_hyperbolic;
pub(super) mod ln;
pub(super) mod log;
pub(super) mod near_one;
mod quotient;
pub(super) mod root;
pub(super) mod series;
pub(super) mod trig;
