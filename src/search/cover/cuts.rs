//! Where to cut a piece.

use super::piece::{Cut, Piece, Threshold};
use crate::big::Abs;
use crate::stage::kernel::reals::{Int, Ratio, ratio};
use crate::stage::kernel::{Id, Setting, times_ceiling};
use crate::stage::search::budget::{
    CUTS_PER_BIT, INTERVAL_GAIN_BITS, INTERVAL_WEIGHT, MAX_BITS, MENDABLE_BITS, NEAR_ZERO_BITS,
    WIDE_RANGE_BITS, trial_degree,
};
use crate::stage::search::evaluate::{Enclosed, Evaluator, Shape};
use crate::stage::search::numbers::{lg, lg_int, midpoint, power_of_two, roundest, simplest};

/// The logarithm that stands for the error of a failed enclosure.
const FAILED: f64 = 1e6;

impl Threshold {
    /// The logarithm of how many units the plain interval reaches past it, and whether a few
    /// halvings could mend that.
    fn overshoot(&self, enclosed: &Enclosed) -> (f64, bool) {
        let (value, one) = (&enclosed.values[0], enclosed.scale.one());
        let least = if self.negated {
            -&value.hi
        } else {
            value.lo.clone()
        };
        let overshoot = lg_int(&(times_ceiling(&self.floor, one) - least).max(Int::ONE));
        (
            overshoot,
            overshoot - lg_int(one) < self.tightest + MENDABLE_BITS,
        )
    }
}

/// A cut through the point, unless it is a vertex in the variables that `uses` selects.
pub fn cut_through(
    region: &[(Ratio, Ratio)],
    point: &[Ratio],
    uses: impl Fn(usize) -> bool,
) -> Option<Cut> {
    let inside = |&i: &usize| uses(i) && region[i].0 < point[i] && point[i] < region[i].1;
    (0..region.len())
        .find(inside)
        .map(|i| (i, point[i].clone()))
}

/// A short dyadic near the middle, or near the geometric mean across many orders of magnitude.
pub fn cut_point(lo: &Ratio, hi: &Ratio) -> Ratio {
    let (a, b) = (lo.clone().abs(), hi.clone().abs());
    let (near, far) = if a <= b { (a, hi) } else { (b, lo) };
    if near.is_zero() && (NEAR_ZERO_BITS..MAX_BITS as f64).contains(&-lg(far)) {
        return power_of_two(2 * lg(far) as i64) * far.signum();
    }
    if lo * hi >= Ratio::ZERO {
        let small = if near.is_zero() { 0.0 } else { lg(&near) };
        if lg(far) - small > WIDE_RANGE_BITS {
            return power_of_two(((lg(far) + small) / 2.0) as i64) * far.signum();
        }
    } else if lg(far) > WIDE_RANGE_BITS {
        return Ratio::ZERO;
    }
    let (middle, reach) = (midpoint(lo, hi), (hi - lo) / ratio(8, 1));
    roundest(&(&middle - &reach), &(&middle + &reach), 2)
}

/// A cut of each variable that the shape uses and that has a range, the least often cut first.
pub fn middle_cuts(shape: &Shape, piece: &Piece) -> Vec<Cut> {
    let region = &piece.region;
    let open = |&i: &usize| shape.uses(i) && region[i].0 < region[i].1;
    let cut = |i: usize| (i, cut_point(&region[i].0, &region[i].1));
    let mut cuts: Vec<Cut> = (0..region.len()).filter(open).map(cut).collect();
    cuts.sort_by_key(|cut| piece.times_cut[cut.0]);
    cuts
}

/// Cuts the variable whose halving narrows the node's model most around `point`, or brings its
/// interval nearest to `threshold`. Failing that, it is the one that has been cut least.
pub fn best_cut(
    evaluator: &Evaluator,
    node: Id,
    piece: &Piece,
    point: &[Ratio],
    threshold: Option<&Threshold>,
) -> Option<Cut> {
    let Piece {
        region,
        times_cut,
        setting,
        ..
    } = piece;
    let mut cuts = middle_cuts(&evaluator.shapes[node], piece);
    if cuts.len() < 2 {
        return cuts.pop();
    }
    let degree = setting.degree.min(trial_degree(cuts.len()));
    let trial = Setting {
        degree,
        ..setting.clone()
    };
    let logarithms = |(i, at): &Cut| {
        let half = |top: bool| {
            let mut half = region.clone();
            *(if top {
                &mut half[*i].0
            } else {
                &mut half[*i].1
            }) = at.clone();
            evaluator.enclose(&[node], &half, &trial).ok()
        };
        let near = half(point[*i] > *at)?;
        let overshoot = |threshold: &Threshold| {
            let (overshoot, _) =
                Some(threshold.overshoot(&near)).filter(|(_, mendable)| *mendable)?;
            let (far, mendable) = threshold.overshoot(&half(point[*i] <= *at)?);
            mendable.then_some(overshoot.max(far))
        };
        Some((
            lg_int(&near.values[0].model.err).max(0.0),
            threshold.and_then(overshoot).unwrap_or(FAILED),
        ))
    };
    let trials: Vec<(f64, f64)> = cuts
        .iter()
        .map(|cut| logarithms(cut).unwrap_or((FAILED, FAILED)))
        .collect();
    // A half can have a wider interval than the whole. Beating such a half is no gain.
    let now = threshold
        .zip(evaluator.enclose(&[node], region, &trial).ok())
        .map_or(FAILED, |(threshold, whole)| threshold.overshoot(&whole).0);
    let widest = trials
        .iter()
        .map(|trial| trial.1)
        .filter(|&overshoot| overshoot < FAILED)
        .fold(0.0, f64::max)
        .min(now);
    let score = |k: usize| {
        let (error, overshoot) = trials[k];
        // The interval counts where it gains much, and is about as near to passing as the model.
        let gain = Some(widest - overshoot)
            .filter(|gain| *gain > INTERVAL_GAIN_BITS && overshoot < error + 2.0);
        // A variable that is left behind gets its turn.
        error - INTERVAL_WEIGHT * gain.unwrap_or(0.0)
            + f64::from(times_cut[cuts[k].0]) / CUTS_PER_BIT
    };
    let best = (0..cuts.len()).min_by(|&a, &b| score(a).total_cmp(&score(b)))?;
    Some(cuts.swap_remove(best))
}

/// A cut on which the node, a function of one variable, is exactly 0.
pub fn cut_at_zero(evaluator: &Evaluator, node: Id, region: &[(Ratio, Ratio)]) -> Option<Cut> {
    let shape = evaluator.shapes[node];
    let i = (0..region.len()).find(|&i| shape.uses(i) && shape.dimension() == 1)?;
    let (lo, hi) = &region[i];
    let value = |x: &Ratio| evaluator.exact_rational(node, &vec![x.clone(); region.len()]);
    let secant = || {
        let (a, b) = (value(lo)?, value(hi)?);
        (a != b).then(|| lo + (hi - lo) * &a / (&a - b))
    };
    let margin = (hi - lo) * power_of_two(-20);
    let candidates = [Some(simplest(&(lo + &margin), &(hi - &margin))), secant()];
    let is_zero = |x: &Ratio| lo < x && x < hi && value(x).is_some_and(|y| y.is_zero());
    candidates
        .into_iter()
        .flatten()
        .find(is_zero)
        .map(|x| (i, x))
}
