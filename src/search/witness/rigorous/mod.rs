//! Values and truths at one point, with directed rounding.

pub(super) mod float;
pub(super) mod functions;
pub(super) mod integrals;
pub(super) mod interval;
pub(super) mod judge;
pub(super) mod spot;
pub(super) mod value;
