//! What PVS prints, and what that says of each formula.

pub mod faults;
pub mod monitor;
pub mod summary;
pub mod tail;
pub mod verdict;
