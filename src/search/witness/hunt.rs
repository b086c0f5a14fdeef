//! Looks for a point that meets one of several scenarios.

use super::algebraic::critical_spots;
use super::axis::{Axis, Shortening};
use super::bracket::narrowed;
use super::descent::{descend, starts};
use super::rigorous::judge::Judge;
use super::rigorous::spot::{Position, Spot};
use super::scenario::Scenario;
use super::settle::{Accept, offer, settle};
use super::terrain::{Sample, Terrain};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::Term;
use crate::stage::search::budget::{
    BRACKET_BITS, FAR_LADDER, LEAST_SCENARIO_WORK, SURE_SAMPLES, Thoroughness,
};
use crate::stage::search::numbers::power_of_ten;
use fastrand::Rng;
use std::collections::HashSet;

/// Offers points until one is accepted, or the judge's budget is spent. `near` is a point that is
/// suspect already.
pub fn hunt(
    judge: &Judge,
    scenarios: &[Scenario],
    how: Thoroughness,
    near: Option<&[f64]>,
    accept: Accept,
) -> bool {
    let mut offered = HashSet::new();
    let mut once = |spot: &Spot| offered.insert(spot.clone()) && accept(spot);
    let mut rng = Rng::with_seed(how.samples as u64);
    let is_line = judge.variables == 1 && !scenarios.is_empty();
    let kept = if is_line {
        judge.budget().left() / 2
    } else {
        0
    };
    let found = scenarios.iter().enumerate().any(|(k, scenario)| {
        let share = judge.budget().left().saturating_sub(kept) / (scenarios.len() - k) as u64;
        judge.within(share.max(LEAST_SCENARIO_WORK), || {
            let terrain = (!judge.is_spent()).then(|| Terrain::new(judge, scenario, None));
            terrain
                .flatten()
                .is_some_and(|terrain| explore(&terrain, how, near, &mut rng, &mut once))
        })
    });
    found || is_line && exactly(judge, scenarios, &mut once)
}

fn explore(
    terrain: &Terrain,
    how: Thoroughness,
    near: Option<&[f64]>,
    rng: &mut Rng,
    accept: Accept,
) -> bool {
    let judge = terrain.judge;
    let part = |parts: u64| judge.budget().left() / parts;
    let samples = judge.within(part(3), || terrain.survey(how.samples, rng));
    let (sure, unsure): (Vec<&Sample>, Vec<&Sample>) =
        (samples.iter().filter(|sample| sample.may_hold))
            .partition(|sample| terrain.is_met(sample.score));
    // An equation among integers that holds within rounding may still be far off.
    let mut sure = sure
        .into_iter()
        .take(SURE_SAMPLES * (1 + terrain.equations().len()));
    if judge.within(part(2), || {
        sure.any(|sample| settle(terrain, &sample.point, accept))
    }) || judge.within(part(2), || {
        unsure
            .iter()
            .any(|sample| !judge.is_spent() && offer(terrain, &sample.point, accept))
    }) {
        return true;
    }
    let suspect = near
        .filter(|near| near.len() == terrain.axes.len())
        .map(|near| terrain.visit(near.to_vec(), rng));
    if suspect
        .as_ref()
        .is_some_and(|sample| settle(terrain, &sample.point, accept))
    {
        return true;
    }
    let starts: Vec<Sample> = suspect
        .into_iter()
        .chain(starts(terrain, samples, how.starts))
        .collect();
    if how.goes_far
        && judge.within(part(4), || {
            starts
                .first()
                .is_some_and(|best| far_out(terrain, &best.point, accept))
        })
    {
        return true;
    }
    starts.into_iter().enumerate().any(|(k, start)| {
        let end = judge.within(part(2), || descend(terrain, start, k % 2 == 1, rng));
        !judge.is_spent() && settle(terrain, &end.point, accept)
    })
}

/// Ladders beyond the reach of floating point: towards each limit and 0, and towards infinity.
fn far_out(terrain: &Terrain, point: &[f64], accept: Accept) -> bool {
    let shortened = |(axis, &x): (&Axis, _)| axis.shorten(x, Shortening::Decimal(8));
    let base = Spot {
        positions: terrain.axes.iter().zip(point).map(shortened).collect(),
        known: Vec::new(),
    };
    FAR_LADDER.iter().any(|&power| {
        let (small, large) = (power_of_ten(-power), power_of_ten(power));
        terrain.axes.iter().enumerate().any(|(i, axis)| {
            let [lo, hi] = axis
                .limits
                .each_ref()
                .map(|limit| limit.as_ref().map(|limit| &limit.value));
            let rungs = [
                lo.map_or(-&large, |lo| lo + &small),
                hi.map_or(large.clone(), |hi| hi - &small),
                small.clone(),
                -&small,
            ];
            let is_inside = |x: &Ratio| lo.is_none_or(|lo| lo < x) && hi.is_none_or(|hi| x < hi);
            (rungs.into_iter().filter(is_inside))
                .any(|x| !terrain.judge.is_spent() && accept(&base.with(i, Position::Rational(x))))
        })
    })
}

/// The roots of the polynomials among the literals, and the stretches between them.
fn exactly(judge: &Judge, scenarios: &[Scenario], accept: Accept) -> bool {
    let mut seen = HashSet::new();
    let terms = scenarios.iter().flatten().map(|(term, _)| term);
    let terms: Vec<Term> = terms.filter(|term| seen.insert(*term)).cloned().collect();
    let spots = critical_spots(&terms, judge.budget()).unwrap_or_default();
    let (rational, irrational): (Vec<Spot>, Vec<Spot>) =
        spots.into_iter().partition(|spot| spot.point().is_some());
    let may_meet = |spot: &&Spot| {
        let allows = |(term, signs): &(Term, _)| {
            spot.known
                .iter()
                .all(|(known, sign)| known != term || sign.meets(*signs))
        };
        scenarios.iter().any(|scenario| scenario.iter().all(allows))
    };
    rational.iter().any(&mut *accept)
        || (irrational.iter().filter(may_meet))
            .any(|spot| accept(&narrowed(judge, spot, BRACKET_BITS)))
}
