//! Starts PVS, afresh or from an image.

pub mod samples;
pub mod saving;
pub mod session;
pub mod setup;
