//! What the proved checkers read: certificates, derivations, and the lemmas that evaluate them.

pub(super) mod certificate;
pub(super) mod check;
pub(super) mod improper;
mod integral;
pub(super) mod rules;
pub(super) mod term;
