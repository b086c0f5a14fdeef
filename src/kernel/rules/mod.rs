//! The twin of the rules in front of the checker.
//!
//! A rule that has a file here has the theory `rl_` of that name, and `boxes` has `rl_box`. The
//! other rules are in `steps`. `digits` and `stream` write what `rl_read` reads.
//!
//! A [`Theorem`] can only be made by a rule that applies, so whatever the search builds from
//! them has been checked by the time that it is written as a [`Derivation`].

mod boxes;
mod derivative;
mod digits;
mod exists;
mod improper;
mod integral;
mod known;
mod mean;
mod polynomial;
mod reading;
mod replace;
mod rewrite;
mod sequent;
mod signs;
mod steps;
mod stream;
mod syntax;
#[cfg(test)]
mod tests;

pub(crate) use boxes::{Coordinate, lower, lower_fact};
pub use digits::Derivation;
pub(crate) use exists::Root;
pub(crate) use improper::{Approach, Integrand};
pub use improper::{Convergence, Decay, Weight};
pub(crate) use known::{Known, Series};
pub(crate) use mean::Fall;
pub(crate) use polynomial::{Monomial, Polynomial};
pub(crate) use reading::Terms;
pub(crate) use sequent::{Fact, Signs};
pub(crate) use signs::{conclusion, operands};
pub(crate) use steps::{Rejection, Rule, Theorem};
pub(crate) use stream::Stream;
pub(crate) use syntax::{Op, Term, int, num};
