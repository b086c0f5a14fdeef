//! What the search finds out about a statement.

use super::finding::{Note, Reason, Refutation, Violation};
use crate::Rat;
use crate::stage::kernel::{Certificate, Setting};
use crate::stage::syntax::{Expr, Span};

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
pub enum Outcome {
    Computed {
        answer: Answer,
        evidence: Evidence,
        notes: Vec<Note>,
    },
    /// Rigorously false at `point`, which has one value for each variable of the statement.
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
