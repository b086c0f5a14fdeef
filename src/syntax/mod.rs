//! The `.tm` language.
//!
//! Bytes are decoded, cut into statements of tokens, parsed into trees, and resolved.

pub mod approx;
mod ast;
mod builtin;
mod calculus;
mod closed;
mod display;
mod error;
mod expand;
mod file;
mod flow;
mod fpcore;
pub mod function;
mod grammar;
mod improper;
pub mod limits;
mod logic;
mod machine;
mod names;
mod program;
mod spelling;
#[cfg(test)]
mod tests;

pub use ast::*;
pub use calculus::{Indices, Order, Whole};
pub use closed::{Atom, ClosedVariable};
pub use error::Error;
pub use file::{Module, Project, imports, parse, parse_fitted, parse_fpcore, parse_in, parse_with};
pub use flow::{Call, Equation, Flow, Hold, Input};
pub use function::Unary;
pub use grammar::decode::decode;
pub use logic::Quantified;
pub use machine::{Arithmetic, Format, Machine};
pub use program::{Item, Program, Statement, Task, Use, Variable, domain_claim};
