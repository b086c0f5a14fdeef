//! Points of a region, and where to cut it.

use super::engine::Engine;
use super::numbers::{lg, midpoint, power_of_two, roundest, simplest};
use crate::kernel::reals::{Ratio, ratio};
use crate::kernel::{Id, Setting};
use dashu_int::ops::Abs;

/// A variable, and a point strictly inside its range.
pub type Cut = (usize, Ratio);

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
    /// Cuts the variable whose halving narrows the node's model most around `point`, and failing
    /// that the one that has been cut least.
    pub fn best_cut(
        &self,
        node: Id,
        region: &[(Ratio, Ratio)],
        times_cut: &[u32],
        point: &[Ratio],
        setting: &Setting,
    ) -> Option<Cut> {
        let open = |&i: &usize| self.shapes[node].uses(i) && region[i].0 < region[i].1;
        let cut = |i: usize| (i, cut_point(&region[i].0, &region[i].1));
        let mut cuts: Vec<Cut> = (0..region.len()).filter(open).map(cut).collect();
        cuts.sort_by_key(|cut| times_cut[cut.0]);
        if cuts.len() < 2 {
            return cuts.pop();
        }
        let trial = Setting {
            degree: setting.degree.min(6),
            ..setting.clone()
        };
        let error = |(i, at): &Cut| {
            let mut half = region.to_vec();
            *(if point[*i] <= *at {
                &mut half[*i].1
            } else {
                &mut half[*i].0
            }) = at.clone();
            let Ok(enclosed) = self.enclose(&[node], &half, &trial) else {
                return f64::INFINITY;
            };
            // A variable that is left behind gets its turn.
            lg(&enclosed.values[0].model.err.clone().into()).max(0.0)
                + f64::from(times_cut[*i]) / 16.0
        };
        let scored = cuts.into_iter().map(|cut| (error(&cut), cut));
        scored.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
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
