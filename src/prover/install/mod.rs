//! Which PVS and which libraries a run uses.

pub mod identity;
pub mod key;
pub mod places;
