//! The twin of the checker of floating-point programs.
//!
//! Each file mirrors the theory `fp_` of its name, and `f` is `fp_f`. Every range has binary
//! fractions as its ends, so the twin computes with those and needs no common divisors.

mod backward;
mod checker;
mod conditions;
mod digits;
mod dyadic;
mod entry;
mod format;
mod forward;
mod functions;
mod laws;
mod models;
mod program;
mod range;
mod shares;
mod slips;

pub(crate) use checker::{Part, Proof, Step, check_floats};
pub(crate) use conditions::truths;
pub(crate) use digits::digits;
pub(crate) use dyadic::Dyadic;
pub(crate) use entry::{Halt, Table};
pub(crate) use functions::{Arithmetic, Function};
pub(crate) use laws::Law;
pub(crate) use models::Modelling;
pub(crate) use program::{Id, Node, Op1, Op2, Program, Test};
pub(crate) use range::Range;
