//! The `.tm` language.
//!
//! Bytes are decoded, cut into statements of tokens, parsed into trees, and resolved.

mod ast;
mod builtin;
mod claims;
mod closed;
mod cursor;
mod declared;
mod decode;
mod display;
mod error;
mod expand;
mod exponents;
mod file;
mod flow;
mod formula;
pub mod function;
mod guard;
mod hints;
mod improper;
mod keyword;
mod lexer;
pub mod limits;
mod literal;
mod ode;
mod ode_grammar;
mod options;
mod parser;
mod program;
mod resolve;
mod scope;
mod skipped;
mod solutions;
mod spelling;
#[cfg(test)]
mod tests;
mod tree;

pub use ast::*;
pub use closed::{Atom, ClosedVariable};
pub use decode::decode;
pub use error::Error;
pub use file::parse;
pub use flow::{Call, Equation, Flow};
pub use function::Unary;
pub use program::{Item, Program, Statement, Task, Variable};
