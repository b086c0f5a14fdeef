//! The public items of release 0.1, at their paths and with their signatures.
//!
//! A type that a stage has outgrown has its copy here, and is converted on the way in and out.
//! No stage imports this module.

mod bridge;
pub mod cli;
pub mod emit;
pub mod kernel;
pub mod prover;
pub mod report;
pub mod search;
pub mod syntax;
mod taylor_model;
mod tree;
