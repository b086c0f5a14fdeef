//! The proofs in real PVS, and the digest that stands in for them on a machine without it.

#[path = "../common/mod.rs"]
mod common;
#[allow(dead_code)]
#[path = "../../src/syntax/function.rs"]
mod function;
#[path = "../../src/prover/importings.rs"]
mod importings;

mod calculus;
mod checker;
mod digest;
mod driver;
mod floats;
mod image;
mod library;
mod ode;
mod own;
mod partial;
mod patches;
mod problems;
mod project;
mod reach;
mod strategy;
