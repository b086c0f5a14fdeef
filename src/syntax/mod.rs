//! The `.tm` language.

mod ast;

pub use ast::*;
