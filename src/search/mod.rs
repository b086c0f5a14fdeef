//! Decides statements, and finds the certificates that PVS checks.
//!
//! Each layer uses only those before it.

mod budget;

pub mod numbers;

mod evaluate;

mod witness;

mod cover;

mod tasks;

pub use cover::Looseness;
pub use evaluate::Exact;
pub use tasks::*;
