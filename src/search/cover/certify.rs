//! One goal on one box, for the rules in front of the checker.

use super::claim::ClaimTarget;
use super::integrand::new_evaluator;
use super::piece::Defined;
use super::pieces::cover;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Certificate, Claim, Goal, Id, Region};
use crate::stage::search::evaluate::{Evaluator, Shared, Stop};

/// What came of an attempt to certify a goal.
pub struct Certified {
    pub result: Result<Certificate, Stop>,
    /// The least room that the passed pieces have shown.
    pub room: Option<Ratio>,
    /// The least room seen at a point, with that point.
    pub tightest: Option<(Ratio, Vec<Ratio>)>,
    /// The work spent. The last step may take it a little past what was allowed.
    pub work: u64,
}

/// Looks for a certificate of the first goal of the claim on the region, within so much work.
pub fn certify(claim: &Claim, region: Region, work: u64, shared: &Shared) -> Certified {
    let evaluator = new_evaluator(claim.graph.clone(), shared);
    evaluator.budget.set(work);
    certify_goal(&evaluator, &claim.goals[0], region)
}

/// As [`certify`], within what is left of the evaluator's budget.
pub fn certify_goal(evaluator: &Evaluator, goal: &Goal, region: Region) -> Certified {
    let before = evaluator.budget.spent();
    let mut target = ClaimTarget::new(goal);
    let result = cover(
        evaluator,
        &mut target,
        region,
        evaluator.first_setting(&goal.roots()),
    );
    Certified {
        result,
        room: target.room,
        tightest: target.tightest,
        work: evaluator.budget.spent() - before,
    }
}

/// Shows that the roots are defined on the region.
pub fn certify_defined(
    evaluator: &Evaluator,
    roots: &[Id],
    region: Region,
) -> Result<Certificate, Stop> {
    cover(
        evaluator,
        &mut Defined(roots.to_vec()),
        region,
        evaluator.first_setting(roots),
    )
}
