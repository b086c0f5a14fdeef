//! What every attempt is made of: goals, their facts, and the steps of a derivation.

pub(super) mod boxes;
pub(super) mod cause;
pub(super) mod derive;
pub(super) mod facts;
pub(super) mod goal;
pub(super) mod normal;
pub(super) mod ranges;
pub(super) mod rewriting;
pub(super) mod settle;
pub(super) mod signs;
pub(super) mod substitute;
pub(super) mod survey;
pub(super) mod suspects;
pub(super) mod trace;
pub(super) mod written;
