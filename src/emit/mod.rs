//! Writes PVS theories.
//!
//! A statement becomes two formulas: `NAME_check`, which says that the proved checker accepts
//! a certificate or a derivation, and the lemma `NAME` in ordinary PVS, which follows from it.

mod calculus;
mod checks;
mod conditions;
mod floats;
mod flow;
mod formula;
mod imports;
#[cfg(test)]
mod lisp;
mod logic;
mod names;
mod number;
mod output;
mod page;
mod plain;
mod record;
mod render;
mod scope;
mod seal;
mod text;
mod theory;
mod uses;

pub use checks::certificate::certificate;
pub use imports::{Exports, Import};
pub use names::theory_name;
pub use output::Theory;
pub use seal::is_pristine;
pub use theory::{theory, theory_among};
