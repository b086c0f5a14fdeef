//! Evidence and findings about the solutions of differential equations.

use crate::Rat;
use crate::stage::syntax::{Call, Claim, Expr, Statement};

/// A certificate for `check_control`.
#[derive(Clone, Debug)]
pub struct Checked {
    pub digits: String,
    /// The calls that it needs after those of the statement.
    pub more_calls: Vec<Call>,
    /// Whether it is about the [eased](crate::stage::syntax::Flow::eased) system.
    pub is_eased: bool,
    /// Whether it also shows that a solution exists.
    pub is_solvable: bool,
}

/// A time at which a claim holds, for each solution.
#[derive(Clone, Debug)]
pub struct Passage {
    pub claim: Claim,
    /// The variable for that time, and the range in which it lies.
    pub variable: String,
    pub range: [Rat; 2],
    /// What changes its sign in the range, unless that is a point. Each call in it is at the variable.
    pub zero: Option<Expr>,
    /// The statement about all of the range from which the claim follows, and its certificate.
    pub around: Statement,
    pub checked: Checked,
}

#[derive(Clone, Debug)]
pub struct Traced {
    /// A claim about the whole domain. That of a `roots` is given here, since no task has it.
    pub all: Option<(Option<Claim>, Checked)>,
    pub passages: Vec<Passage>,
}

impl Traced {
    pub fn is_solvable(&self) -> bool {
        let passages = self.passages.iter().map(|passage| &passage.checked);
        (self.all.iter().map(|(_, checked)| checked).chain(passages)).any(|one| one.is_solvable)
    }
}

impl From<Checked> for Box<Traced> {
    fn from(checked: Checked) -> Self {
        Self::new(Traced {
            all: Some((None, checked)),
            passages: Vec::new(),
        })
    }
}

/// Why it is not proved that a solution exists.
#[derive(Clone, Debug)]
pub enum Unsolved {
    /// This part of a field is not continuous by its form.
    Rough(Expr),
    /// A solution starts where a radicand is 0.
    Edge,
    /// No bound of the fields was found.
    Unbounded,
}

/// The values of an input, each with the time from which it has it.
pub type Schedule = Vec<(Rat, Rat)>;
