//! Writes PVS theories.
//!
//! A statement becomes two formulas: `NAME_check`, which says that the proved checker accepts
//! a certificate or a derivation, and the lemma `NAME` in ordinary PVS, which follows from it.

mod certificate;
mod check;
mod conditions;
mod flow;
mod formula;
mod improper;
#[cfg(test)]
mod lisp;
mod names;
mod number;
mod output;
mod page;
mod plain;
mod record;
mod render;
mod rules;
mod scope;
mod seal;
mod term;
mod text;
mod theory;
mod uses;

pub use certificate::certificate;
pub use names::theory_name;
pub use output::Theory;
pub use seal::is_pristine;
pub use theory::theory;
