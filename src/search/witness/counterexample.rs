//! Points at which a claim is false.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Gap, Goal, Setting};
use crate::stage::search::budget::SCATTERED_POINTS;
use crate::stage::search::evaluate::{Aim, Evaluator, Probe, Stop, scatter, simple_point};
use std::cmp::Ordering;

impl Gap {
    /// Whether a value in this order to the floor breaks the gap.
    pub fn fails(&self, order: Ordering) -> bool {
        order.is_lt() || (self.strict && order.is_eq())
    }
}

/// The gap's node at the point, if the gap rigorously fails there.
pub fn violation(
    evaluator: &Evaluator,
    gap: &Gap,
    point: &[Ratio],
    setting: &Setting,
) -> Option<Probe> {
    let probe = evaluator
        .probe(gap.node, point, &Aim::sign(&gap.floor), setting)
        .ok()?;
    gap.fails(probe.compare(&gap.floor)?).then_some(probe)
}

/// Tries scattered points, for when the pieces have got stuck before they met a counterexample.
pub fn scattered_counterexample(
    evaluator: &Evaluator,
    goal: &Goal,
    region: &[(Ratio, Ratio)],
) -> Option<Stop> {
    let Goal::Gaps(gaps) = goal else {
        return None;
    };
    let setting = evaluator.first_setting(&goal.roots());
    let mut tried = Vec::new();
    scatter(region, SCATTERED_POINTS).find_map(|point| {
        if tried.contains(&point) {
            return None;
        }
        tried.push(point.clone());
        let gap = gaps
            .iter()
            .position(|gap| violation(evaluator, gap, &point, &setting).is_some())?;
        Some(Stop::False { gap, point })
    })
}

/// The simplest point of the region near `point` at which the gap fails.
pub fn simplest_counterexample(
    evaluator: &Evaluator,
    gap: &Gap,
    region: &[(Ratio, Ratio)],
    point: &[Ratio],
    setting: &Setting,
) -> Option<Vec<Ratio>> {
    let closeness = (3..16)
        .chain((16..64).step_by(4))
        .chain((64..400).step_by(32));
    let mut candidates: Vec<_> = closeness
        .map(|bits| simple_point(region, point, bits))
        .collect();
    candidates.dedup();
    candidates
        .into_iter()
        .find(|candidate| violation(evaluator, gap, candidate, setting).is_some())
}
