//! Decides statements, and finds the certificates that PVS checks.

mod outcome;
mod twin;

pub use outcome::*;
pub use twin::{accepts, enclose};
