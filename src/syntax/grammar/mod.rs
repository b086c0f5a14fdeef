//! From bytes to the trees of statements as they are written.

pub(super) mod cursor;
pub(super) mod declared;
pub(super) mod decode;
pub(super) mod formula;
pub(super) mod hints;
pub(super) mod keyword;
pub(super) mod lexer;
pub(super) mod literal;
pub(super) mod ode_grammar;
pub(super) mod parser;
pub(super) mod tree;
