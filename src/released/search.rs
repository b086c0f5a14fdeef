//! Decides statements by the checker of boxes alone, whose evidence these types can hold.

use super::bridge::{Inward, Outward};
use super::kernel::{Certificate, Plan, Setting};
use super::syntax::{Atom, Error, Expr, Program, Span, Statement, Variable};
use crate::Rat;
use crate::big::BigInt;
use crate::stage::{report, search as stage, syntax};

/// How hard the search tries.
#[derive(Clone, Debug)]
pub struct Options {
    /// Multiplies the budget of work, and the limits on precision and on a certificate's size.
    pub effort: u32,
}

impl Default for Options {
    fn default() -> Self {
        Self { effort: 1 }
    }
}

/// A certificate that the twin has accepted.
#[derive(Clone, Debug)]
pub struct Evidence {
    /// The arithmetic that encloses those ends of the domain that are not rational.
    pub ends: Setting,
    pub certificate: Certificate,
}

/// A polynomial in `x - center`, and an interval that holds the subject minus it.
#[derive(Clone, Debug)]
pub struct Model {
    pub center: Vec<Rat>,
    /// The powers of each variable with their coefficient: no zeros, by rising total degree.
    pub terms: Vec<(Vec<u32>, Rat)>,
    /// The terms as an expression. The evidence is for `subject - polynomial in remainder`.
    pub polynomial: Expr,
    pub remainder: (Rat, Rat),
}

#[derive(Clone, Debug)]
pub enum Answer {
    Model(Model),
    /// The evidence is for `subject in range`.
    Range(Rat, Rat),
    /// The claim holds, with at least this much room between its two sides.
    Holds {
        room: Option<Rat>,
    },
}

#[derive(Clone, Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "the large variant is the usual one"
)]
pub enum Outcome {
    Computed {
        answer: Answer,
        evidence: Evidence,
        /// What the user should know about the answer, such as an accuracy that was not reached.
        note: Option<String>,
    },
    /// Rigorously false at `point`, which has one value for each variable of the statement.
    Refuted { point: Vec<Rat>, message: String },
    /// The subexpression at `span` leaves its domain.
    Undefined {
        span: Span,
        point: Option<Vec<Rat>>,
        message: String,
    },
    /// The message says where the search is stuck and how near it came.
    Undecided { message: String },
}

/// Establishes a statement, or says why not. The same input always gives the same outcome.
pub fn decide(statement: &Statement, options: &Options) -> Outcome {
    let options = stage::Options::with_effort(options.effort);
    let statement = Inward::default().statement(statement);
    Outcome::released(&statement, stage::decide_on_box(&statement, &options))
}

/// Finds reversed domains whose ends are not both rational, and centers outside their domain.
pub fn validate(program: &Program) -> Vec<Error> {
    stage::validate(&Inward::default().program(program))
}

/// Whether the checker accepts the evidence for the conjunction of the atoms.
pub fn accepts(variables: &[Variable], atoms: &[Atom], evidence: &Evidence) -> bool {
    let mut inward = Inward::default();
    stage::accepts(
        &inward.variables(variables),
        &inward.atoms(atoms),
        &evidence.staged(),
    )
}

/// What the checker computes for an expression, in units of `1/S`: the two ends of its interval,
/// the radius of its model, and its lower bound by `plan`.
pub fn enclose(
    variables: &[Variable],
    e: &Expr,
    setting: &Setting,
    plan: &Plan,
) -> Option<(BigInt, BigInt, BigInt, BigInt)> {
    let mut inward = Inward::default();
    stage::enclose(&inward.variables(variables), &inward.expr(e), setting, plan)
}

/// Evidence for [`Atom::Defined`] of an expression without variables.
pub fn defined(e: &Expr) -> Option<Evidence> {
    stage::defined_on_box(&Inward::default().expr(e), &stage::Options::default())
        .map(Evidence::released)
}

/// The value at a point to about six significant digits, however much cancels. It is 0 for a value
/// under 1e-400, and missing where the expression is undefined or too costly.
pub fn sample(e: &Expr, point: &[(String, Rat)]) -> Option<Rat> {
    stage::sample(&Inward::default().expr(e), point)
}

impl Evidence {
    fn released(stage::BoxEvidence { ends, certificate }: stage::BoxEvidence) -> Self {
        Self { ends, certificate }
    }

    pub(super) fn staged(&self) -> stage::BoxEvidence {
        let Self { ends, certificate } = self.clone();
        stage::BoxEvidence { ends, certificate }
    }
}

impl Answer {
    fn released(answer: stage::Answer) -> Option<Self> {
        Some(match answer {
            stage::Answer::Model(model) => Self::Model(Model {
                polynomial: Outward::default()
                    .expr(&model.polynomial)
                    .expect("a polynomial has only sums, products and powers"),
                center: model.center,
                terms: model.terms,
                remainder: model.remainder,
            }),
            stage::Answer::Range(lo, hi) => Self::Range(lo, hi),
            stage::Answer::Holds { room } => Self::Holds { room },
            stage::Answer::Exists(_) | stage::Answer::Roots(_) => return None,
        })
    }

    fn staged(&self, inward: &mut Inward) -> stage::Answer {
        match self.clone() {
            Self::Model(model) => stage::Answer::Model(stage::Model {
                polynomial: inward.expr(&model.polynomial),
                center: model.center,
                terms: model.terms,
                remainder: model.remainder,
            }),
            Self::Range(lo, hi) => stage::Answer::Range(lo, hi),
            Self::Holds { room } => stage::Answer::Holds { room },
        }
    }
}

impl Outcome {
    fn released(statement: &syntax::Statement, outcome: stage::Outcome) -> Self {
        let message = report::message(statement, &outcome).unwrap_or_default();
        match outcome {
            stage::Outcome::Computed {
                answer,
                evidence,
                notes,
            } => match (Answer::released(answer), evidence) {
                (Some(answer), stage::Evidence::Box(evidence)) => Self::Computed {
                    answer,
                    evidence: Evidence::released(evidence),
                    note: report::note(&notes),
                },
                _ => Self::released(
                    statement,
                    stage::Outcome::Undecided(stage::Reason::BeyondBoxes),
                ),
            },
            stage::Outcome::Refuted { point, .. } => Self::Refuted { point, message },
            stage::Outcome::Undefined { span, point, .. } => Self::Undefined {
                span,
                point,
                message,
            },
            stage::Outcome::Undecided(_) => Self::Undecided { message },
        }
    }

    pub(super) fn staged(&self, inward: &mut Inward) -> stage::Outcome {
        match self.clone() {
            Self::Computed {
                answer,
                evidence,
                note,
            } => stage::Outcome::Computed {
                answer: answer.staged(inward),
                evidence: stage::Evidence::Box(evidence.staged()),
                notes: note.into_iter().map(stage::Note::Worded).collect(),
            },
            Self::Refuted { point, message } => stage::Outcome::Refuted {
                point,
                refutation: stage::Refutation::Worded(message),
            },
            Self::Undefined {
                span,
                point,
                message,
            } => stage::Outcome::Undefined {
                span,
                point,
                violation: stage::Violation::Worded(message),
            },
            Self::Undecided { message } => {
                stage::Outcome::Undecided(stage::Reason::Worded(message))
            }
        }
    }
}
