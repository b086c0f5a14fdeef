//! Evidence and findings about floating-point programs.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rounding::{Id, Program, Test};
use crate::stage::syntax::Expr;
use std::collections::HashMap;

/// A claim about a program, which the twin has accepted.
#[derive(Clone, Debug)]
pub struct Rounded {
    pub program: Program,
    pub claim: Test,
    /// The claim without the facts, which is the lemma.
    pub stated: Test,
    /// The statements that the claim takes as hypotheses, each with its arguments.
    pub cited: Vec<(String, Vec<Id>)>,
    /// The statement's variables, and then one for each result of the library.
    pub inputs: Vec<Id>,
    /// The names of definitions, for the nodes that are their values.
    pub labels: HashMap<Id, String>,
    pub digits: String,
    /// At points of the whole domain: the first variable, and the value or by how much the claim misses.
    pub runs: Vec<(f64, f64)>,
}

/// What a `bound` of a floating-point program has seen.
#[derive(Clone, Debug)]
pub struct Seen {
    /// The value of the largest magnitude.
    pub value: Ratio,
    pub point: Vec<(String, Ratio)>,
}

/// Why a floating-point statement is undecided.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// It is neither a `prove` for all points nor a `bound`.
    Task,
    /// It has a quantifier or a solution.
    Quantified,
    Unsupported(Expr),
    /// The reader of FPCore stopped on this line, for this cause.
    Refused(usize, String),
    /// The program has more nodes than this.
    TooLong(usize),
    /// The real variable of this name lacks an end.
    Unbounded(String),
    /// This operation was shown neither to overflow nor not to.
    Overflow(Option<Expr>),
    /// Near this point the bounds of the roundings add up to more than the claim allows.
    Pessimistic(Vec<Ratio>),
}
