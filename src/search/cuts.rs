//! Points of a region, and where to cut it.

use super::engine::{Enclosed, Engine};
use super::numbers::{lg, lg_int, midpoint, power_of_two, roundest, simplest};
use super::pieces::Piece;
use crate::stage::kernel::reals::{Int, Ratio, ratio};
use crate::stage::kernel::{Id, Setting, times_ceiling};
use dashu_int::ops::Abs;

/// The logarithm that stands for the error of a failed enclosure.
const FAILED: f64 = 1e6;

/// A variable, and a point strictly inside its range.
pub type Cut = (usize, Ratio);

/// A bound that a node, or its negation, has to stay above.
#[derive(Clone)]
pub struct Wall {
    pub floor: Ratio,
    pub negated: bool,
    /// The logarithm of an error that would do.
    pub allowed: f64,
    /// The logarithm of the least room seen anywhere.
    pub tightest: f64,
}

impl Wall {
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
        (overshoot, overshoot - lg_int(one) < self.tightest + 6.0)
    }
}

/// The point of the region that a point of the unit box stands for.
pub fn from_unit(region: &[(Ratio, Ratio)], unit: &[Ratio]) -> Vec<Ratio> {
    let place = |((lo, hi), u): (&(Ratio, Ratio), &Ratio)| (lo + hi + (hi - lo) * u) / ratio(2, 1);
    region.iter().zip(unit).map(place).collect()
}

pub fn corner(region: &[(Ratio, Ratio)], top: bool) -> Vec<Ratio> {
    region
        .iter()
        .map(|(lo, hi)| if top { hi } else { lo }.clone())
        .collect()
}

/// A point where nothing is likely to vanish by accident.
pub fn generic_point(region: &[(Ratio, Ratio)]) -> Vec<Ratio> {
    let unit: Vec<Ratio> = (0..region.len())
        .map(|i| ratio(937 - i * 109 % 700, 1024))
        .collect();
    from_unit(region, &unit)
}

/// The simplest point of the region within `2^-closeness` of its width from `point`.
pub fn simple_point(region: &[(Ratio, Ratio)], point: &[Ratio], closeness: i64) -> Vec<Ratio> {
    let near = |((lo, hi), x): (&(Ratio, Ratio), &Ratio)| {
        let (x, reach) = (x.max(lo).min(hi), (hi - lo) * power_of_two(-closeness));
        simplest(lo.max(&(x - &reach)), hi.min(&(x + &reach)))
    };
    region.iter().zip(point).map(near).collect()
}

/// Simple points ever nearer to `point`.
pub fn simple_points(region: &[(Ratio, Ratio)], point: &[Ratio]) -> Vec<Vec<Ratio>> {
    let mut points: Vec<_> = [3, 6, 12, 24]
        .iter()
        .map(|&closeness| simple_point(region, point, closeness))
        .collect();
    points.dedup();
    points
}

/// Points spread over the region, the same ones each time.
pub fn scatter(region: &[(Ratio, Ratio)], count: usize) -> impl Iterator<Item = Vec<Ratio>> {
    let mut state: u64 = 1;
    (0..count).map(move |k| {
        let mut coordinate = || {
            state = state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1);
            let u = (state >> 48) as i16;
            // Every other point is a vertex.
            if k % 2 == 0 {
                ratio(u.signum(), 1)
            } else {
                ratio(u, 1 << 15)
            }
        };
        from_unit(
            region,
            &region.iter().map(|_| coordinate()).collect::<Vec<_>>(),
        )
    })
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
fn cut_point(lo: &Ratio, hi: &Ratio) -> Ratio {
    let (a, b) = (lo.clone().abs(), hi.clone().abs());
    let (near, far) = if a <= b { (a, hi) } else { (b, lo) };
    if lo * hi >= Ratio::ZERO {
        let small = if near.is_zero() { 0.0 } else { lg(&near) };
        if lg(far) - small > 8.0 {
            return power_of_two(((lg(far) + small) / 2.0) as i64) * far.signum();
        }
    } else if lg(far) > 8.0 {
        return Ratio::ZERO;
    }
    let (middle, reach) = (midpoint(lo, hi), (hi - lo) / ratio(8, 1));
    roundest(&(&middle - &reach), &(&middle + &reach), 2)
}

impl Engine {
    /// Cuts the variable whose halving narrows the node's model most around `point`, or brings its
    /// interval nearest to `wall`. Failing that, it is the one that has been cut least.
    pub fn best_cut(
        &self,
        node: Id,
        piece: &Piece,
        point: &[Ratio],
        wall: Option<&Wall>,
    ) -> Option<Cut> {
        let Piece {
            region,
            times_cut,
            setting,
            ..
        } = piece;
        let open = |&i: &usize| self.shapes[node].uses(i) && region[i].0 < region[i].1;
        let cut = |i: usize| (i, cut_point(&region[i].0, &region[i].1));
        let mut cuts: Vec<Cut> = (0..region.len()).filter(open).map(cut).collect();
        cuts.sort_by_key(|cut| times_cut[cut.0]);
        if cuts.len() < 2 {
            return cuts.pop();
        }
        let degree = setting.degree.min(if cuts.len() > 3 { 3 } else { 6 });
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
                self.enclose(&[node], &half, &trial).ok()
            };
            let near = half(point[*i] > *at)?;
            let overshoot = |wall: &Wall| {
                let (overshoot, _) =
                    Some(wall.overshoot(&near)).filter(|(_, mendable)| *mendable)?;
                let (far, mendable) = wall.overshoot(&half(point[*i] <= *at)?);
                mendable.then_some(overshoot.max(far))
            };
            Some((
                lg_int(&near.values[0].model.err).max(0.0),
                wall.and_then(overshoot).unwrap_or(FAILED),
            ))
        };
        let trials: Vec<(f64, f64)> = cuts
            .iter()
            .map(|cut| logarithms(cut).unwrap_or((FAILED, FAILED)))
            .collect();
        let widest = trials
            .iter()
            .map(|trial| trial.1)
            .filter(|&overshoot| overshoot < FAILED)
            .fold(0.0, f64::max);
        let score = |k: usize| {
            let (error, overshoot) = trials[k];
            // The interval counts where it gains much, and is about as near to passing as the model.
            let gain =
                Some(widest - overshoot).filter(|gain| *gain > 0.4 && overshoot < error + 2.0);
            // A variable that is left behind gets its turn.
            error - 3.0 * gain.unwrap_or(0.0) + f64::from(times_cut[cuts[k].0]) / 3.0
        };
        let best = (0..cuts.len()).min_by(|&a, &b| score(a).total_cmp(&score(b)))?;
        Some(cuts.swap_remove(best))
    }

    /// A cut on which the node, a function of one variable, is exactly 0.
    pub fn cut_at_zero(&self, node: Id, region: &[(Ratio, Ratio)]) -> Option<Cut> {
        let shape = self.shapes[node];
        let i = (0..region.len()).find(|&i| shape.uses(i) && shape.dimension() == 1)?;
        let (lo, hi) = &region[i];
        let value = |x: &Ratio| self.exact_rational(node, &vec![x.clone(); region.len()]);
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
}
