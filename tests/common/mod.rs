//! What the tests share.

#![allow(dead_code, unused_imports)]

pub mod fake;
pub mod floats;
mod folder;
mod paths;
mod real;
pub mod schema;
pub mod small;

pub use folder::{Done, Folder, emitted};
pub use paths::{BINARY, cache, path_with, root};
pub use real::{last_lines, options, pvs, pvs_with};
