//! What is kept between runs.

pub mod binaries;
pub mod folder;
pub mod image;
pub mod privacy;
pub mod root;
