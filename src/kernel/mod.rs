//! The twin of the PVS checker.

mod certificate;

pub use certificate::*;
