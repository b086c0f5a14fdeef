//! Points at which several equations hold together, in floating point.

use super::axis::{Shortening, to_f64};
use super::rigorous::judge::Judge;
use super::scenario::scenarios;
use super::terrain::Terrain;
use crate::stage::kernel::rules::Term;
use crate::stage::search::budget::{MAX_WITNESSES, Thoroughness};
use fastrand::Rng;

pub struct Solution {
    pub point: Vec<f64>,
    pub equations: Vec<Term>,
    /// Of each equation by each variable, or 0 for one that is to keep its value.
    pub slopes: Vec<Vec<f64>>,
}

/// The point with short values for the variables that the equations can spare, and the others.
fn shortened(
    terrain: &Terrain,
    mut point: Vec<f64>,
    equations: &[usize],
) -> (Vec<f64>, Vec<usize>) {
    let mut free = Vec::from_iter(0..point.len());
    for i in 0..point.len() {
        let (mut moved, others) = (
            point.clone(),
            Vec::from_iter(free.iter().copied().filter(|&j| j != i)),
        );
        if others.len() < equations.len() {
            break;
        }
        moved[i] = terrain.axes[i]
            .shorten(point[i], Shortening::Decimal(3))
            .rational()
            .map_or(point[i], to_f64);
        terrain.project(&mut moved, equations, &others);
        if terrain.sample(moved.clone()).may_hold {
            (point, free) = (moved, others);
        }
    }
    (point, free)
}

/// A few points that seem to satisfy the claim by two equations or more.
pub fn solutions(judge: &Judge, claim: &Term, how: Thoroughness) -> Vec<Solution> {
    let (mut found, mut rng) = (Vec::<Solution>::new(), Rng::with_seed(0));
    for terrain in scenarios(claim, true)
        .iter()
        .filter_map(|scenario| Terrain::new(judge, scenario, None))
    {
        let (equations, all) = (terrain.equations(), Vec::from_iter(0..terrain.axes.len()));
        if !(2..=all.len()).contains(&equations.len()) {
            continue;
        }
        let samples = judge.within(judge.budget().left() / 2, || {
            terrain.survey(how.samples, &mut rng)
        });
        for point in samples
            .into_iter()
            .filter(|sample| sample.may_hold)
            .map(|sample| sample.point)
        {
            let is_known = |old: &Solution| {
                old.point
                    .iter()
                    .zip(&point)
                    .all(|(a, b)| (a - b).abs() <= 1e-6 * a.abs().max(1e-3))
            };
            if found.len() >= MAX_WITNESSES || found.iter().any(is_known) {
                continue;
            }
            let (point, free) = shortened(&terrain, point, &equations);
            let mut slopes = terrain.slopes(&point, &equations, &all);
            for row in &mut slopes {
                let unscaled =
                    |i: usize| f64::from(free.contains(&i)) / terrain.step_scale(i, point[i]);
                all.iter().for_each(|&i| row[i] *= unscaled(i));
            }
            let equations = equations
                .iter()
                .map(|&k| terrain.literals[k].0.clone())
                .collect();
            found.push(Solution {
                point,
                equations,
                slopes,
            });
        }
    }
    found
}
