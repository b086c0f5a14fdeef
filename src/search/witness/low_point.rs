//! Looks for a point where a node is low, in floating point. It is only a suggestion.

use crate::stage::kernel::Id;
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::budget::{SHORTEST_STEP, WALK_STARTS, WALK_SWEEPS};
use crate::stage::search::evaluate::{Estimator, Evaluator, Span, scattered_units, to_spans};

/// A point of the region near which the node, or its negation, has a local minimum, and
/// about its value there.
///
/// It walks downhill from the lowest of some scattered points, which `seed` picks.
pub fn low_point(
    evaluator: &Evaluator,
    node: Id,
    negated: bool,
    region: &[(Ratio, Ratio)],
    seed: u64,
) -> Option<(f64, Vec<Ratio>)> {
    let mut estimator = Estimator::new(evaluator, &[node]);
    let mut value = |point: &[Span]| {
        let Span { lo, hi } = estimator.estimate(point)[node];
        if negated { -lo } else { hi }
    };
    let ends = to_spans(region);
    let start = |unit: Vec<i16>| {
        let place = |(&Span { lo, hi }, u): (&Span, i16)| {
            let share = f64::from(u) / f64::from(i16::MAX) / 2.0 + 0.5;
            Span::point(lo * (1.0 - share) + hi * share)
        };
        let point: Vec<Span> = ends.iter().zip(unit).map(place).collect();
        (value(&point), point)
    };
    let starts = scattered_units(region.len(), seed)
        .take(WALK_STARTS)
        .map(start);
    let (mut least, mut point) = starts.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let mut shares = vec![1.0; region.len()];
    for _ in 0..WALK_SWEEPS {
        let moving = |(i, share): &(usize, &mut f64)| {
            **share > SHORTEST_STEP && evaluator.shapes[node].uses(*i)
        };
        for (i, share) in shares.iter_mut().enumerate().filter(moving) {
            let (Span { lo, hi }, from) = (ends[i], point[i]);
            let step = *share * hi - *share * lo;
            let has_moved = [(from.lo - step).max(lo), (from.lo + step).min(hi)]
                .into_iter()
                .any(|x| {
                    point[i] = Span::point(x);
                    let there = value(&point);
                    let is_lower = there < least;
                    least = least.min(there);
                    is_lower
                });
            if has_moved {
                *share = f64::min(1.0, 2.0 * *share);
            } else {
                (point[i], *share) = (from, *share / 4.0);
            }
        }
    }
    let exact = |(x, (lo, hi)): (Span, &(Ratio, Ratio))| {
        Some(Ratio::try_from(x.lo).ok()?.max(lo.clone()).min(hi.clone()))
    };
    Some((
        least,
        point
            .into_iter()
            .zip(region)
            .map(exact)
            .collect::<Option<_>>()?,
    ))
}
