//! Looks in floating point for a point where all facts hold, since then there is no certificate.

use super::matrix::{add_multiple, dot};
use super::meter::Meter;
use super::packed::Packed;
use crate::stage::kernel::rules::Signs;
use crate::stage::search::budget::{POINT_STARTS, POINT_SWEEPS};

/// Relative to the size of a fact's terms: the error up to which an equation holds, and the room
/// that the other facts need, with equations and without.
const EQUAL: f64 = 1e-13;
const ROOM: [f64; 2] = [1e-9, 2e-3];

/// How far from 1 the values of a solution of equations may be.
const SPREAD: f64 = 300.0;

struct Fact {
    terms: Vec<(f64, Vec<(usize, u8)>)>,
    signs: Signs,
}

impl Fact {
    /// The value and the size of its terms. The gradient is written to `slopes`.
    fn at(&self, x: &[f64], slopes: &mut [f64]) -> (f64, f64) {
        slopes.fill(0.0);
        let (mut value, mut size) = (0.0, 0.0);
        for (c, powers) in &self.terms {
            let raised =
                |term: f64, &(i, n): &(usize, u8)| (0..n).fold(term, |term, _| term * x[i]);
            let term = powers.iter().fold(*c, raised);
            (powers.iter()).for_each(|&(i, n)| slopes[i] += f64::from(n) * term / x[i]);
            (value, size) = (value + term, size + term.abs());
        }
        (value, size)
    }

    /// The value to move to, unless the fact holds.
    fn aim(&self, value: f64, size: f64, room: f64, push: f64) -> Option<f64> {
        let (holds, aim) = match self.signs {
            Signs::ZERO => (value.abs() < EQUAL * size, 0.0),
            Signs::NONZERO => (value.abs() > room * size, push),
            signs if signs.meets(Signs::POSITIVE) => (value > room * size, push),
            _ => (value < -room * size, -push),
        };
        (!holds || !size.is_normal()).then_some(aim * size)
    }
}

/// The atom, its bound, and whether that is the upper one, if the fact is a bound.
fn bound(fact: &Fact) -> Option<(usize, f64, bool)> {
    let (constant, (slope, powers)) = match &fact.terms[..] {
        [(c, none), term] if none.is_empty() => (*c, term),
        [term] => (0.0, term),
        _ => return None,
    };
    let is_upper = fact.signs.meets(Signs::POSITIVE) != (*slope > 0.0);
    match powers[..] {
        [(i, 1)] if fact.signs != -fact.signs => Some((i, -constant / slope, is_upper)),
        _ => None,
    }
}

/// Takes out the bounds of each atom that has both, and gives its range, without the very ends.
fn ranges(atoms: usize, facts: &mut Vec<Fact>) -> Vec<Option<(f64, f64)>> {
    let mut ends = vec![(f64::NEG_INFINITY, f64::INFINITY); atoms];
    for (i, value, is_upper) in facts.iter().filter_map(bound) {
        let (lo, hi) = ends[i];
        ends[i] = if is_upper {
            (lo, hi.min(value))
        } else {
            (lo.max(value), hi)
        };
    }
    let inset = |(lo, hi): (f64, f64)| {
        let margin = (hi - lo) * ROOM[1];
        (margin.is_normal() && margin > 0.0).then_some((lo + margin, hi - margin))
    };
    let ranges = Vec::from_iter(ends.into_iter().map(inset));
    facts.retain(|fact| bound(fact).is_none_or(|(i, ..)| ranges[i].is_none()));
    ranges
}

/// From random starts, takes Newton's step for each fact that fails, in turn.
pub fn exists(atoms: usize, facts: &[(Packed, Signs)], meter: Meter) -> Option<()> {
    let float = |(p, signs): &(Packed, Signs)| Fact {
        terms: (p
            .0
            .iter()
            .map(|(m, c)| (c.to_f64().value(), m.each().collect())))
        .collect(),
        signs: *signs,
    };
    let mut facts: Vec<Fact> = facts.iter().map(float).collect();
    let ranges = ranges(atoms, &mut facts);
    let room = ROOM[usize::from(facts.iter().any(|fact| fact.signs == Signs::ZERO))];
    let (mut random, mut slopes) = (fastrand::Rng::with_seed(1), vec![0.0; atoms]);
    for start in 0..POINT_STARTS {
        let (reach, push) = ([2.0, 8.0, 0.5][start % 3], [0.2, 0.01][start % 2]);
        let pick = |range: &Option<(f64, f64)>| {
            let (lo, hi) = range.unwrap_or((-reach, reach));
            lo + (hi - lo) * random.f64()
        };
        let mut x = Vec::from_iter(ranges.iter().map(pick));
        for _ in 0..POINT_SWEEPS {
            let mut all_hold = true;
            for fact in &facts {
                meter.spend(1 + fact.terms.len())?;
                let (value, size) = fact.at(&x, &mut slopes);
                if let Some(aim) = fact.aim(value, size, room, push) {
                    // An atom with a narrow range moves as little.
                    let freedom = |range: &Option<(f64, f64)>| {
                        range.map_or(1.0, |(lo, hi)| (hi - lo).min(1.0))
                    };
                    let step = Vec::from_iter(
                        slopes
                            .iter()
                            .zip(&ranges)
                            .map(|(slope, range)| slope * freedom(range)),
                    );
                    add_multiple(&mut x, (aim - value) / dot(&step, &slopes), &step);
                    for (x, (lo, hi)) in x
                        .iter_mut()
                        .zip(&ranges)
                        .filter_map(|(x, range)| Some((x, (*range)?)))
                    {
                        *x = x.max(lo).min(hi);
                    }
                    all_hold = false;
                }
            }
            // Values of very different sizes can hide the error of an equation.
            let is_moderate = |x: &f64| (1.0 / SPREAD..SPREAD).contains(&x.abs());
            if all_hold && (room == ROOM[0] || x.iter().all(is_moderate)) {
                return Some(());
            }
            if all_hold || !x.iter().all(|x| x.is_normal()) {
                break;
            }
        }
    }
    None
}
