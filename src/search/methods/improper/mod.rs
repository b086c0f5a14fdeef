//! Statements with improper integrals. Each integral is split into a proper part and a rest, which
//! comparisons bound, or has a plan. The statement is then an ordinary one, with each rest as a further variable.

mod decay;
mod planned;
mod split;
mod statement;
mod survey;
#[cfg(test)]
mod tests;

pub use statement::run;
pub use survey::has_infinite_end;
