//! Improves a point by random steps whose size and shape adapt, after the (1+1) evolution strategy
//! for constraints of Arnold and Hansen. It only compares scores, so it needs no derivative, and
//! neither scales nor jumps mislead it.

use super::terrain::{Sample, Terrain};
use crate::stage::search::budget::{descent_patience, descent_steps};
use fastrand::Rng;

/// The share of steps that should succeed.
const TARGET_RATE: f64 = 2.0 / 11.0;
/// A gain under this part of the margin is no progress.
const SLIGHT_GAIN: f64 = 1e-12;

/// Turns a round random vector into a step.
struct Shape(Vec<Vec<f64>>);

impl Shape {
    fn apply(&self, z: &[f64]) -> Vec<f64> {
        let dot = |row: &Vec<f64>| row.iter().zip(z).map(|(a, z)| a * z).sum();
        self.0.iter().map(dot).collect()
    }

    /// Multiplies the steps along `z` by `1 + gain`.
    fn stretch(&mut self, z: &[f64], gain: f64) {
        let (image, length) = (self.apply(z), square(z));
        for (row, y) in self.0.iter_mut().zip(image).filter(|_| length > 0.0) {
            (row.iter_mut().zip(z)).for_each(|(a, z)| *a += gain * y * z / length);
        }
    }
}

fn square(z: &[f64]) -> f64 {
    z.iter().map(|z| z * z).sum()
}

fn fade(path: &mut [f64], kept: f64, z: &[f64], weight: f64) {
    (path.iter_mut().zip(z)).for_each(|(p, z)| *p = kept * *p + weight * z);
}

/// The best samples, best first, of which no two are near each other.
pub fn starts(terrain: &Terrain, mut samples: Vec<Sample>, count: usize) -> Vec<Sample> {
    samples.sort_by(|a, b| {
        (b.score.level.cmp(&a.score.level)).then(b.score.margin.total_cmp(&a.score.margin))
    });
    let mut chosen: Vec<Sample> = Vec::new();
    for sample in samples {
        let is_near = |other: &Sample| {
            let mut pairs = terrain
                .axes
                .iter()
                .zip(sample.point.iter().zip(&other.point));
            pairs.all(|(axis, (&a, &b))| {
                (a - b).abs() <= axis.scale(a, false).min(axis.scale(b, false)) / 8.0
            })
        };
        if chosen.len() < count && !chosen.iter().any(is_near) {
            chosen.push(sample);
        }
    }
    chosen
}

/// Ends when the scenario is met and there is no objective, or when nothing gains any more.
pub fn descend(terrain: &Terrain, mut best: Sample, is_local: bool, rng: &mut Rng) -> Sample {
    let (axes, n) = (&terrain.axes, terrain.axes.len());
    let row = |i: usize| {
        (0..n)
            .map(|j| {
                if i == j {
                    axes[i].scale(best.point[i], is_local)
                } else {
                    0.0
                }
            })
            .collect()
    };
    let mut shape = Shape((0..n).map(row).collect());
    let dimension = n as f64;
    let (memory, learning) = (2.0 / (dimension + 2.0), 2.0 / (dimension * dimension + 6.0));
    let (mut size, mut rate, mut idle) = (0.5, TARGET_RATE, 0);
    // The recent steps that gained, and for each literal those that broke it.
    let mut gains = vec![0.0; n];
    let mut walls = vec![vec![0.0; n]; terrain.literals.len()];
    for _ in 0..descent_steps(n) {
        let is_done = terrain.is_met(best.score) && !terrain.has_objective();
        if is_done || idle > descent_patience(n) || terrain.judge.is_spent() {
            break;
        }
        idle += 1;
        let z: Vec<f64> = (0..n)
            .map(|_| 2.0 * (rng.f64() + rng.f64() + rng.f64()) - 3.0)
            .collect();
        let mut point = best.point.clone();
        for ((x, step), axis) in point.iter_mut().zip(shape.apply(&z)).zip(axes) {
            // A variable at its end mostly belongs there.
            if n == 1 || !axis.is_at_end(*x) || rng.u8(0..4) == 0 {
                *x = axis.clamp(*x + size * step);
            }
        }
        if point == best.point {
            continue;
        }
        terrain.judge.budget().spend((n * n) as u64 / 4);
        let next = terrain.visit(point, rng);
        if next.score.level < best.score.level {
            let wall = &mut walls[next.score.level];
            fade(wall, 1.0 - memory / 2.0, &z, memory / 2.0);
            shape.stretch(wall, -memory / 10.0);
            continue;
        }
        let has_gained = next.score > best.score;
        rate += (f64::from(u8::from(has_gained)) - rate) / 12.0;
        size *= libm::exp((rate - TARGET_RATE) / (1.0 - TARGET_RATE) / (1.0 + dimension / 2.0));
        if has_gained {
            fade(
                &mut gains,
                1.0 - memory,
                &z,
                (memory * (2.0 - memory)).sqrt(),
            );
            shape.stretch(
                &gains,
                (1.0 + learning * square(&gains) / (1.0 - learning)).sqrt() - 1.0,
            );
            size *= (1.0 - learning).sqrt();
            let gain = next.score.margin - best.score.margin;
            if next.score.level > best.score.level || gain > SLIGHT_GAIN * next.score.margin.abs() {
                idle = 0;
            }
        }
        if next.score >= best.score {
            best = next;
        }
    }
    best
}
