//! What the released tree cannot hold, which `tests/syntax.rs` therefore cannot see.

mod meaning;
mod mistakes;
mod reading;
