//! Decides statements, and finds the certificates that PVS checks.

mod outcome;

pub use outcome::*;
