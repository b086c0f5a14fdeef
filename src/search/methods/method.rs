//! What every statement is made of: claims, ranges and expansions.

use crate::Rat;
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::cover::{Looseness, Tolerance};
use crate::stage::search::outcome::{Evidence, Outcome, Reason, Unsettled};
use crate::stage::syntax::{Claim, Expr};

pub struct Proved {
    pub evidence: Evidence,
    /// The least distance that was found between the two sides.
    pub room: Option<Rat>,
    /// The place of the first hypothesis that was shown to hold nowhere.
    pub empty: Option<usize>,
}

/// How sharp a range has to be.
pub struct Accuracy {
    pub tolerance: Tolerance,
    /// The degree up to which the terms of the expression cancel, if it is a remainder.
    pub order: Option<u32>,
}

pub struct Enclosed {
    pub lo: Ratio,
    pub hi: Ratio,
    pub evidence: Evidence,
    /// Present if the ends are not as sharp as was asked.
    pub looseness: Option<Looseness>,
}

/// Where to expand in one variable.
pub struct Around {
    pub center: Ratio,
    /// A step from the center that stays in the domain.
    pub reach: Ratio,
}

/// The powers of each variable with their coefficient: no zeros, by rising total degree.
pub type Terms = Vec<(Vec<u32>, Ratio)>;

pub struct Expansion {
    pub terms: Terms,
    /// Whether every coefficient up to the degree could be found.
    pub complete: bool,
}

/// A way to find evidence about the domain of one statement. An error is a refutation, a point
/// where something is undefined, or the reason why the method cannot tell.
pub trait Method {
    /// Proves or refutes the claim. After a proof it tries to show that a hypothesis holds nowhere.
    fn prove(&self, claim: &Claim, hypotheses: &[Claim]) -> Result<Proved, Unsettled>;

    /// The range of the expression where the condition holds.
    fn enclose(
        &self,
        _e: &Expr,
        _condition: Option<&Claim>,
        _accuracy: &Accuracy,
    ) -> Result<Enclosed, Unsettled> {
        Err(Reason::BeyondBoxes.into())
    }

    /// Taylor coefficients. Nothing rests on them.
    fn expand(&self, _e: &Expr, _around: &[Around], _degree: u32) -> Result<Expansion, Unsettled> {
        Err(Reason::BeyondBoxes.into())
    }
}

/// A statement's search, which a method runs once it is set up.
pub type Run<'a> = &'a dyn Fn(&dyn Method) -> Result<Outcome, Unsettled>;
