//! Fits a polynomial barrier to samples.

use super::barriers::{Goal, Orbits, combination, product, short};
use super::fit::{dot, monomials, separating};
use super::simulate::float;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Term, num};
use crate::stage::search::budget::{FIT_BATCHES, FIT_SAMPLES, MAX_FIT_TERMS, WALL_SAMPLES};

/// What a fitted barrier is like.
pub struct Shape {
    pub degree: usize,
    /// Whether it depends on the time.
    pub is_timed: bool,
    /// The box is so many times as wide as the solutions spread.
    pub room: f64,
    pub decay: f64,
}

pub struct Fitted {
    pub walls: Vec<Term>,
    pub barrier: Term,
    pub margin: Ratio,
    pub decay: Ratio,
}

/// The ends of the time and of each state, and whether the field points inward at each.
pub struct Frame {
    pub ends: Vec<[Ratio; 2]>,
    pub bounds: Vec<[f64; 2]>,
    pub holds: Vec<[bool; 2]>,
}

pub fn hull<'p>(points: impl Iterator<Item = &'p Vec<f64>>, i: usize) -> [f64; 2] {
    points.fold([f64::MAX, f64::MIN], |[lo, hi], point| {
        [lo.min(point[i]), hi.max(point[i])]
    })
}

impl Orbits<'_> {
    /// A point of the box, which is more often near its sides, and on them now and then.
    fn sample(&self, bounds: &[[f64; 2]]) -> Vec<f64> {
        let own = |&[lo, hi]: &[f64; 2]| {
            let share = (1.0 - 1.02 * libm::cos(self.random([0.0, std::f64::consts::PI]))) / 2.0;
            (lo + (hi - lo) * share).min(hi).max(lo)
        };
        [bounds.iter().map(own).collect(), self.parameters()].concat()
    }

    /// A box around the solutions from a time on. A side at which the field points inward lies close to them.
    pub fn frame(&self, since: f64, room: f64) -> Option<Frame> {
        let later = |i| hull(self.points.iter().filter(|point| point[0] >= since), i);
        let spread = |i| {
            let ([lo, hi], [least, most]) = (later(i), hull(self.points.iter(), i));
            (hi - lo).max((most - least) / 8.0).max(1e-3)
        };
        let end = |i: usize, side: usize, share: f64| {
            let gap = share * spread(i);
            short(later(i)[side] + [-gap, gap][side], gap / 4.0)
        };
        let both = |i, share| Some([end(i, 0, share)?, end(i, 1, share)?]);
        let share = |i: usize| if i == 0 { 1e-3 } else { (room - 1.0) / 2.0 };
        let mut ends: Vec<[Ratio; 2]> = (0..=self.size())
            .map(|i| both(i, share(i)))
            .collect::<Option<_>>()?;
        let mut bounds: Vec<[f64; 2]> =
            ends.iter().map(|pair| pair.each_ref().map(float)).collect();
        let mut holds = vec![[false; 2]; ends.len()];
        for (i, side) in (1..ends.len()).flat_map(|i| [(i, 0), (i, 1)]) {
            let close = end(i, side, 1.0 / 512.0)?;
            let mut wall = bounds.clone();
            wall[i] = [float(&close); 2];
            let is_inward = |_| self.rates(&self.sample(&wall))[i] * [1.0, -1.0][side] > 0.0;
            if (0..WALL_SAMPLES).all(is_inward) {
                (bounds[i][side], ends[i][side], holds[i][side]) = (wall[i][0], close, true);
            }
        }
        Some(Frame {
            ends,
            bounds,
            holds,
        })
    }

    /// A box, and a polynomial `B` of the time and the states that is negative where the solutions are at
    /// the time `since`. It is positive where they may leave the box and where the claim fails, and
    /// `B' + decay*B` is negative in all of the box.
    pub fn fitted(&self, goal: &Goal, since: f64, shape: &Shape) -> Option<Fitted> {
        let mut powers = monomials(self.size() + usize::from(shape.is_timed), shape.degree);
        if !shape.is_timed {
            powers.iter_mut().for_each(|powers| powers.insert(0, 0));
        }
        (powers.len() <= MAX_FIT_TERMS).then_some(())?;
        let Frame {
            ends,
            bounds,
            holds,
        } = self.frame(since, shape.room)?;
        // Of each monomial: `a` times its value, and `b` times its derivative along the field.
        let row = |point: &[f64], a: f64, b: f64| {
            let rates = if b == 0.0 {
                vec![0.0; ends.len()]
            } else {
                self.rates(point)
            };
            let entry = |powers: &Vec<usize>| {
                let (mut value, mut rate) = (1.0, 0.0);
                for (i, (&power, [lo, hi])) in powers.iter().zip(&bounds).enumerate() {
                    let (u, du) = (
                        (2.0 * point[i] - lo - hi) / (hi - lo),
                        2.0 * rates[i] / (hi - lo),
                    );
                    (0..power).for_each(|_| (value, rate) = (value * u, rate * u + value * du));
                }
                a * value + b * rate
            };
            let row: Vec<f64> = powers.iter().map(entry).collect();
            let length = dot(&row, &row).sqrt();
            length
                .is_normal()
                .then(|| Vec::from_iter(row.iter().map(|x| x / length)))
        };
        let first = hull(self.points.iter().filter(|point| point[0] >= since), 0)[0];
        let entering = self.points.iter().filter(|point| point[0] == first);
        let mut rows: Vec<Vec<f64>> = entering
            .map(|point| row(point, -1.0, 0.0))
            .collect::<Option<_>>()?;
        let decay = short(shape.decay, shape.decay / 8.0)?;
        let demands = |k: usize| {
            let point = self.sample(&bounds);
            let then = [&[goal.time.unwrap_or(point[0])], &point[1..]].concat();
            let is_exit =
                |i: usize| (0..2).any(|side| !holds[i][side] && point[i] == bounds[i][side]);
            [
                Some(row(&point, -float(&decay), -1.0)),
                (1..ends.len()).any(is_exit).then(|| row(&point, 1.0, 0.0)),
                (goal.claim.at(&then) < 0.0).then(|| row(&then, 1.0, 0.0)),
                (since == self.start() && k.is_multiple_of(16))
                    .then(|| row(&self.first_point(), -1.0, 0.0)),
            ]
        };
        let batch = || {
            (0..FIT_SAMPLES)
                .flat_map(demands)
                .flatten()
                .collect::<Option<Vec<_>>>()
        };
        rows.extend(batch()?);
        let mut weights = separating(&rows)?;
        // New samples that the fit nearly misses join the others.
        let mut passed = 0;
        for _ in 0..FIT_BATCHES {
            let (margin, count) = (
                rows.iter()
                    .map(|row| dot(row, &weights))
                    .fold(1.0, f64::min),
                rows.len(),
            );
            rows.extend(
                batch()?
                    .into_iter()
                    .filter(|row| dot(row, &weights) < margin / 2.0),
            );
            passed = if rows.len() == count { passed + 1 } else { 0 };
            match passed {
                0 => weights = separating(&rows)?,
                1 => {}
                _ => break,
            }
        }
        let margin = rows
            .iter()
            .map(|row| dot(row, &weights))
            .fold(1.0, f64::min);
        let slack = margin / 16.0 / powers.len() as f64;
        let unit = |(i, [lo, hi]): (usize, &[Ratio; 2])| {
            (Term::var(i) - num((lo + hi) / ratio(2, 1))) / num((hi - lo) / ratio(2, 1))
        };
        let basis = powers
            .iter()
            .map(|powers| product(ends.iter().enumerate().map(unit), powers));
        let weights = weights
            .iter()
            .map(|&w| short(w, slack))
            .collect::<Option<_>>()?;
        let walls = |(i, [lo, hi]): (usize, &[Ratio; 2])| {
            [
                Term::var(i) - num(hi.clone()),
                num(lo.clone()) - Term::var(i),
            ]
        };
        let margin = slack
            * bounds[1..]
                .iter()
                .map(|[lo, hi]| (hi - lo) / 2.0)
                .fold(1.0, f64::min);
        Some(Fitted {
            walls: ends.iter().enumerate().skip(1).flat_map(walls).collect(),
            barrier: combination(weights, &Vec::from_iter(basis))?,
            margin: short(margin / 2.0, margin / 4.0).filter(|margin| *margin > Ratio::ZERO)?,
            decay,
        })
    }
}
