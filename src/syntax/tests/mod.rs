//! What the released tree cannot hold, which `tests/stages/syntax.rs` therefore cannot see.

mod meaning;
mod mistakes;
mod reading;
