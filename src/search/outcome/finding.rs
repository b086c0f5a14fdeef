//! Why a statement is false, undefined or undecided, as data. `report` has the words.
//!
//! A `Worded` finding is one that a caller of release 0.1 has handed in as text.

use super::rounding::{Obstacle, Seen};
use crate::Rat;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Region, Unreadable};
use crate::stage::search::cover::Looseness;
use crate::stage::search::evaluate::Exact;
use crate::stage::search::flow::Halted;
use crate::stage::search::rules::Cause;
use crate::stage::search::witness::{Excess, Heading};
use crate::stage::syntax::{Expr, Format};

/// How a claim fails at its counterexample.
#[derive(Clone, Debug)]
pub enum Refutation {
    /// The two sides are this far apart, in the wrong order.
    MissesBy {
        amount: Ratio,
        exact: bool,
    },
    WrongOrder,
    /// The two sides are equal, and must not be.
    Equal,
    /// No single comparison is to blame.
    Fails,
    /// It fails at some point of this region, though at no rational one that was found.
    Within(Region),
    /// No point of the domain satisfies the claim of an `exists`.
    Nowhere,
    /// It fails so under these inputs of a differential equation.
    Driven(Box<Refutation>, Vec<super::flow::Schedule>),
    Worded(String),
}

impl Refutation {
    pub fn has_point(&self) -> bool {
        !matches!(self, Self::Within(_) | Self::Nowhere)
    }
}

/// An operand outside the domain of its operation.
#[derive(Clone, Debug)]
pub enum Violation {
    Operand {
        /// The whole operation.
        term: Option<Expr>,
        value: Value,
        /// The variables that the term uses. Some may be bound by integrals.
        names: Vec<String>,
        location: Location,
    },
    /// It is at an end of an integral, which may yet converge as an improper one.
    AtEnd(Box<Violation>),
    /// This call of a solution is at a time outside the time's domain.
    OutOfTime(String),
    /// The function of this derivative has none at the point.
    Kink(Expr, Vec<(String, Rat)>),
    /// An operation of a floating-point program overflows this format, or else has an operand outside its domain.
    Computed {
        term: Option<Expr>,
        overflow: Option<Format>,
        operand: Ratio,
        point: Vec<(String, Ratio)>,
    },
    Worded(String),
}

/// What is known of an operand that is outside its domain.
#[derive(Clone, Debug)]
pub enum Value {
    Exact(Exact),
    About(Ratio),
    /// It is on the edge of the domain: a divisor is 0, or the argument of `tan` at a pole.
    Edge,
    Outside,
}

#[derive(Clone, Debug)]
pub enum Location {
    At(Vec<Exact>),
    /// Somewhere between the two values of each variable.
    Near(Vec<(Ratio, Ratio)>),
}

/// Why a statement is undecided. A region or a point has an entry for each variable, or none.
#[derive(Clone, Debug)]
pub enum Reason {
    OutOfBudget {
        region: Region,
        /// The least room seen at a point, with that point.
        tightest: Option<(Ratio, Vec<Ratio>)>,
    },
    /// The enclosures are too wide, and nothing narrows them.
    TooWide {
        region: Region,
        tightest: Option<(Ratio, Vec<Ratio>)>,
    },
    /// The two sides of `/=` cross.
    Crossing {
        region: Region,
    },
    /// The value of the term has too many digits.
    TooLarge {
        term: Option<Expr>,
        region: Region,
    },
    /// The operand of the term can be shown neither inside its domain nor outside.
    Domain {
        term: Option<Expr>,
        region: Region,
    },
    /// The statement fails at this point, between an irrational end and its rational bound.
    PastEnd(Vec<Ratio>),
    /// No value lies between the ends of this variable.
    EmptyDomain(String),
    EmptyClaim,
    /// A model's polynomial has so many terms, which is over the limit.
    TooManyTerms(usize),
    NoPolynomial(crate::stage::syntax::approx::Unfit),
    Unreadable(Unreadable),
    /// The statement is not a conjunction of inequalities on a closed box.
    BeyondBoxes,
    /// The rules found no proof, and no point refutes the claim.
    NoRule {
        cause: Cause,
        near: Option<Vec<f64>>,
    },
    /// No point was found that satisfies an `exists`, and none was ruled out.
    NoWitness,
    /// No set was found that solutions stay in, and that shows the claim.
    NoInvariant,
    /// A point of this region satisfies an `exists`, but the rules do not show it.
    UnprovedWitness(Region),
    /// The values of a `bound`, or a model's remainder, seem to have no end on one side.
    Unbounded {
        is_above: bool,
        headings: Vec<Heading>,
    },
    /// The domain has no point, or none that satisfies the `where`.
    EmptyCondition,
    /// No value was found where it holds, though it may hold somewhere.
    NoValue,
    Zeros(Excess),
    /// No tube reaches the end of the domain of the time, which has this name.
    Halted {
        time: String,
        halt: Halted<Option<Expr>>,
    },
    /// At this point the tubes do not tell whether the claim holds.
    Close(Vec<Ratio>),
    /// What an improper integral has near one of its ends was not bounded.
    Tail {
        integral: Expr,
        end: Expr,
        cause: Divergence,
    },
    /// An integrand has no value at an end, in an integral that is not taken as an improper one.
    Singular(Box<Violation>),
    /// The ends of this improper integral are equal somewhere, or change their order.
    EndsMeet(Expr),
    /// An integrand was not shown to be defined between its ends, for this variable of integration.
    Integrand(String),
    /// With its improper integrals known to so many digits, the claim may still hold or fail.
    TightIntegral(i64),
    /// An operand with an improper integral in it may be outside its domain.
    OperandIntegral,
    /// The statement of this name, which it uses, is not computed.
    Unsupported(String),
    /// No value was found for the quantified variable of this name, at this point if there is one.
    NoInstance(String, Vec<Ratio>),
    /// With values for its quantifiers, the statement has too many variables or cases.
    TooManyInstances,
    /// An expression is defined at best because of a quantified hypothesis.
    QuantifiedGuard,
    /// Written out, this expression is too long.
    LongExpansion(Expr),
    /// There is no rule for an operation in this derivative.
    NoDerivative(Expr),
    /// The formula for this derivative has no value somewhere, though the function may have one.
    NoSlope(Expr, Vec<(String, Rat)>),
    Rounding(Obstacle),
    /// The twin rejects what the search found, which is a bug.
    Rejected,
    /// The search panicked, which is a bug.
    Panicked,
    Worded(String),
}

/// Why a tail of an integral has no bound.
#[derive(Clone, Copy, Debug)]
pub enum Divergence {
    /// The integrand keeps its sign, and falls more slowly than any weight.
    Steady,
    /// Its magnitude does so, but its sign changes.
    Oscillating,
    /// It falls too slowly for the accuracy that is needed.
    Slow,
    /// The rules did not compare it with a weight.
    Unknown,
}

/// What the user should know about an answer.
#[derive(Clone, Debug)]
pub enum Note {
    Loose(Looseness),
    /// The polynomial lacks Taylor coefficients that do not exist, or were not found.
    IncompleteExpansion,
    /// This center is not rational, so a decimal near it stands in.
    RoundedCenter(Expr),
    /// The hypotheses of the claim, or of one of its parts, hold nowhere in the domain.
    Vacuous {
        is_whole: bool,
    },
    /// The other parts of an `or` hold everywhere, without its last.
    IdleAlternative,
    Unsolved(super::flow::Unsolved),
    Seen(Seen),
    /// The operations whose roundings give most of a bound, with their shares.
    Blamed(Vec<(Expr, f64)>),
    /// More pieces might give a smaller bound of a floating-point program.
    Unsharpened,
    /// Its elementary functions were taken as correctly rounded.
    CorrectlyRounded,
    Worded(String),
}
