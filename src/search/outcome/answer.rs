//! Answers, and the evidence for them.

use super::argument::Argument;
use super::expressions::binary;
use super::finding::{Note, Reason, Refutation, Violation};
use super::reduction::Reduction;
use crate::Rat;
use crate::stage::kernel::rules::Derivation;
use crate::stage::kernel::{Certificate, Cover, Setting, Unreadable};
use crate::stage::syntax::{Binary, Claim, Expr, Interval, Kind, Span, Task};

/// A certificate that the twin has accepted.
#[derive(Clone, Debug)]
pub struct BoxEvidence {
    /// The arithmetic that encloses those ends of the domain that are not rational.
    pub ends: Setting,
    pub certificate: Certificate,
}

/// A derivation of `domain IMPLIES claim`, for the statement's `domain_claim`.
#[derive(Clone, Debug)]
pub struct Derived {
    /// Without the domain. Calls are not inlined.
    pub claim: Claim,
    pub derivation: Derivation,
}

/// Derivations that some point satisfies `domain AND claim`.
#[derive(Clone, Debug)]
pub struct Witnessed {
    /// Without the domain. Calls are not inlined.
    pub claim: Claim,
    /// For `check_rules`: the conjunction is defined everywhere.
    pub defined: Derivation,
    /// For `check_exists`.
    pub derivation: Derivation,
    /// Whether that is for `check_system` instead.
    pub is_fixed_point: bool,
}

/// What PVS checks. The twin has accepted all of it.
#[derive(Clone, Debug)]
pub enum Evidence {
    /// For a conjunction of inequalities on a closed box.
    Box(BoxEvidence),
    /// For a disjunction of inequalities on a closed box. `ends` is as in [`BoxEvidence`].
    Cases {
        ends: Setting,
        cover: Cover,
    },
    Rules(Derived),
    Exists(Witnessed),
    Logic(Box<Argument>),
    Floats(Box<super::rounding::Rounded>),
    Flow(Box<super::flow::Traced>),
    /// The derivation is for the proper form of the statement's claim.
    Improper(Box<Reduction>, Derivation),
    Roots {
        /// Every zero lies in one of the ranges.
        all: Derived,
        /// For each range, the zero in it, where one was shown.
        each: Vec<Option<Witnessed>>,
    },
}

impl Evidence {
    pub fn on_box(&self) -> Option<&BoxEvidence> {
        match self {
            Self::Box(evidence) => Some(evidence),
            Self::Cases { .. }
            | Self::Rules(_)
            | Self::Exists(_)
            | Self::Logic(_)
            | Self::Floats(_)
            | Self::Flow(_)
            | Self::Improper(..)
            | Self::Roots { .. } => None,
        }
    }

    pub fn witnessed(&self) -> Option<&Witnessed> {
        let Self::Exists(witnessed) = self else {
            return None;
        };
        Some(witnessed)
    }

    /// Where the integrals are written that it takes as improper.
    pub fn improper(&self) -> &[Span] {
        match self {
            Self::Improper(reduction, _) => &reduction.spans,
            _ => &[],
        }
    }
}

/// A polynomial in `x - center`, and an interval that holds the subject minus it.
#[derive(Clone, Debug)]
pub struct Model {
    pub center: Vec<Rat>,
    /// The powers of each variable with their coefficient: no zeros, by rising total degree.
    pub terms: Vec<(Vec<u32>, Rat)>,
    /// The terms as an expression. The evidence is for `subject - polynomial in remainder`, or for
    /// an `approx` that its error lies there.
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
    /// The claim holds at a point between the two values of each variable, which may be equal.
    Exists(Vec<(Rat, Rat)>),
    /// Disjoint ranges, in rising order, that hold every zero.
    Roots(Vec<(Rat, Rat)>),
}

impl Answer {
    /// The interval of a `bound`, or the remainder of a polynomial.
    pub fn range(&self) -> Option<(&Rat, &Rat)> {
        let (Self::Range(lo, hi)
        | Self::Model(Model {
            remainder: (lo, hi),
            ..
        })) = self
        else {
            return None;
        };
        Some((lo, hi))
    }

    pub fn model(&self) -> Option<&Model> {
        let Self::Model(model) = self else {
            return None;
        };
        Some(model)
    }
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Computed {
        answer: Answer,
        evidence: Evidence,
        notes: Vec<Note>,
    },
    /// Rigorously false at `point`, which has one value for each variable of the statement,
    /// unless the refutation [has no point](Refutation::has_point).
    Refuted {
        point: Vec<Rat>,
        refutation: Refutation,
    },
    /// The subexpression at `span` leaves its domain.
    Undefined {
        span: Span,
        point: Option<Vec<Rat>>,
        violation: Violation,
    },
    Undecided(Reason),
}

/// That the expression lies between two numbers.
pub fn within(e: Expr, lo: &Rat, hi: &Rat) -> Claim {
    let [lo, hi] = [lo, hi].map(|end| Expr::new(Kind::Number(end.clone()), 0..0));
    Claim::Within(e, Interval::between(lo, hi))
}

impl Outcome {
    /// What the lemma of a computed statement says of a point of its domain.
    pub fn stated(&self, task: &Task) -> Option<Claim> {
        let Self::Computed {
            answer, evidence, ..
        } = self
        else {
            return None;
        };
        match task {
            Task::Prove(claim) | Task::Exists(claim) => Some(claim.clone()),
            Task::Bound {
                subject, condition, ..
            } => (answer.range()).map(|(lo, hi)| {
                within(subject.body.clone(), lo, hi).given(Vec::from_iter(condition.clone()))
            }),
            Task::Model { subject, .. } => answer.model().map(
                |Model {
                     polynomial,
                     remainder: (lo, hi),
                     ..
                 }| {
                    within(
                        binary(Binary::Sub, subject.body.clone(), polynomial.clone()),
                        lo,
                        hi,
                    )
                },
            ),
            Task::Roots { .. } => {
                let Evidence::Roots { all, .. } = evidence else {
                    return None;
                };
                Some(all.claim.clone())
            }
        }
    }
}

/// The outcome of an attempt that gave no answer.
pub type Unsettled = Box<Outcome>;

impl From<Reason> for Unsettled {
    fn from(reason: Reason) -> Self {
        Box::new(Outcome::Undecided(reason))
    }
}

impl From<Unreadable> for Unsettled {
    fn from(error: Unreadable) -> Self {
        Reason::Unreadable(error).into()
    }
}
