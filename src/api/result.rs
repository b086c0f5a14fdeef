//! What the search found out about one statement.

use super::answer::Answer;
use crate::Rat;
use crate::stage::report;
use crate::stage::search::Outcome;
use crate::stage::syntax::Statement;

/// How a statement came out. Only PVS can make it proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It has an answer, and a certificate that the twin of the PVS checker accepts.
    Computed,
    /// The claim is false.
    Refuted,
    /// An expression leaves its domain.
    Undefined,
    /// The search gave up.
    Undecided,
}

/// The result of one statement.
///
/// ```
/// use tm2pvs::{Options, Problem, Rat, Status};
///
/// let problem = Problem::parse("var x in [0, 2]\nprove small: x^2 < 3")?;
/// let solution = problem.solve(&Options::default());
/// let small = &solution.results()[0];
/// assert_eq!(small.status(), Status::Refuted);
///
/// let x = &small.point().unwrap()[0];
/// assert!(x * x >= Rat::from_integer(3.into()));
/// # Ok::<(), tm2pvs::InputErrors>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StatementResult {
    name: String,
    variables: Vec<String>,
    status: Status,
    answer: Option<Answer>,
    point: Option<Vec<Rat>>,
    message: Option<String>,
}

impl StatementResult {
    pub(super) fn new(statement: &Statement, outcome: &Outcome) -> Self {
        let (status, answer, point, note) = match outcome {
            Outcome::Computed { answer, notes, .. } => (
                Status::Computed,
                Some(Answer::new(answer)),
                None,
                report::note(notes),
            ),
            Outcome::Refuted { point, refutation } => (
                Status::Refuted,
                None,
                refutation.has_point().then(|| point.clone()),
                None,
            ),
            Outcome::Undefined { point, .. } => (Status::Undefined, None, point.clone(), None),
            Outcome::Undecided(_) => (Status::Undecided, None, None, None),
        };
        Self {
            name: statement.name.clone(),
            variables: statement.variables.iter().map(|v| v.name.clone()).collect(),
            status,
            answer,
            point,
            message: report::message(statement, outcome).or(note),
        }
    }

    /// The name of the statement.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The statement's variables, in order of declaration. Points, centers and powers follow it.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// How it came out.
    pub fn status(&self) -> Status {
        self.status
    }

    /// What was found, if it is computed.
    pub fn answer(&self) -> Option<&Answer> {
        self.answer.as_ref()
    }

    /// A counterexample, or a point at which it is undefined, where a rational one is known.
    pub fn point(&self) -> Option<&[Rat]> {
        self.point.as_deref()
    }

    /// For people: why it is not computed, or a note on its answer, such as an accuracy that was
    /// not reached. The wording may change.
    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }
}
