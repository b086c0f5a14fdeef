//! From written statements to a program, in which every name is resolved.

mod calculus;
pub(super) mod claims;
pub(super) mod exponents;
pub(super) mod guard;
pub(super) mod imports;
pub(super) mod logic;
pub(super) mod machine;
mod ode;
pub(super) mod options;
pub(super) mod resolve;
pub(super) mod scope;
pub(super) mod skipped;
pub(super) mod solutions;
