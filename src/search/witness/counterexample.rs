//! Points at which a claim is false.

use super::low_point::low_point;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Gap, Goal, Setting};
use crate::stage::search::budget::{MAX_TIES, SCATTERED_POINTS, TIE_BITS};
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

/// Tries scattered points and a local minimum, for when the pieces have got stuck before they met
/// a counterexample.
pub fn scattered_counterexample(
    evaluator: &Evaluator,
    goal: &Goal,
    region: &[(Ratio, Ratio)],
) -> Option<Stop> {
    let Goal::Gaps(gaps) = goal else {
        return None;
    };
    let setting = evaluator.first_setting(&goal.roots());
    let lows = gaps
        .iter()
        .filter_map(|gap| low_point(evaluator, gap.node, false, region, 1));
    let points = scatter(region, SCATTERED_POINTS).chain(lows.map(|(_, point)| point));
    let (mut tried, mut ties) = (Vec::new(), 0);
    for point in points {
        if tried.contains(&point) {
            continue;
        }
        for (index, gap) in gaps.iter().enumerate() {
            let mut aim = Aim::sign(&gap.floor);
            if ties >= MAX_TIES {
                aim.absolute = -TIE_BITS;
            }
            let probe = evaluator.probe(gap.node, &point, &aim, &setting);
            match probe.map(|probe| probe.compare(&gap.floor)) {
                Ok(Some(order)) if gap.fails(order) => {
                    return Some(Stop::False { gap: index, point });
                }
                Ok(None) => ties += 1,
                Ok(Some(_)) | Err(_) => {}
            }
        }
        tried.push(point);
    }
    None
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
