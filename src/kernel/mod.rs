//! The twin of the PVS checker.
//!
//! Each file mirrors the theory `ck_` of the same name, and computes the same integers under the
//! same names: `Poly::f` is `p_f`, `Model::f` is `m_f` and `Enclosure::f` is `enc_f`.
//! `docs/internals/checker.md` has the whole rule, and `tests/stages/kernel_names.rs` checks it.

mod cases;
mod certificate;
mod checker;
mod claim;
mod dense;
mod digits;
mod dot;
mod enclose;
mod enclosure;
mod expr;
pub(crate) mod flow;
mod functions;
mod mixture;
mod model;
mod plan;
mod poly;
mod product;
mod quadrature;
pub(crate) mod reals;
pub(crate) mod rounding;
pub(crate) mod rules;
mod scale;

pub use certificate::*;
pub use checker::check;
pub use claim::{Claim, Domain};
pub use expr::Unreadable;

pub(crate) use cases::{Choice, cases, check_cases};
pub(crate) use claim::{Gap, Goal};
pub(crate) use enclose::{Encloser, Failure, Region};
pub(crate) use enclosure::{Enclosure, times_ceiling, times_floor};
pub(crate) use expr::{Graph, Id, Node};
pub(crate) use mixture::{halved, weighted};
pub(crate) use model::Model;
pub(crate) use poly::Poly;
pub(crate) use scale::{Fault, Scale};
