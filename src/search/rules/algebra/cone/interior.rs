//! A primal-dual interior-point method, with Mehrotra's corrector, in the direction of Helmberg,
//! Kojima and Monteiro.
//!
//! It minimises `t >= 0` such that `A(X) = t * A(I)` and the trace of `X` and `t` add up to their
//! size. That starts inside, at `X = I`. The least `t` is 0 if there is a certificate, and the path
//! then ends at one of the greatest rank.

use super::matrix::{Matrix, dot};
use super::meter::Meter;
use super::program::{Program, Scales};
use crate::stage::search::budget::{FLOPS_PER_WORK, MAX_INTERIOR_STEPS, USUAL_INTERIOR_STEPS};
use std::collections::BTreeMap;

/// The `t` at which it stops, and the most that may stand for 0 where it gets no further.
const EXACT: f64 = 1e-11;
const NEARLY: f64 = 1e-6;
/// The share of the way to the boundary that a step takes, at most.
const STEP: f64 = 0.95;

/// The entries of a symmetric matrix, on both sides of the diagonal.
type Sparse = Vec<(usize, usize, f64)>;

/// For each block, the matrix of each row that it has. The last row is the trace, the last block `t`.
struct Constraints {
    blocks: Vec<(usize, BTreeMap<usize, Sparse>)>,
    rows: usize,
}

fn inner(a: &Sparse, x: &Matrix) -> f64 {
    a.iter().map(|&(i, j, c)| c * x[i][j]).sum()
}

impl Constraints {
    fn new(program: &Program, scales: &Scales) -> Self {
        let sizes = program.blocks.iter().map(|block| block.roots.len());
        let trace =
            |n: usize| BTreeMap::from([(program.rows, (0..n).map(|i| (i, i, 1.0)).collect())]);
        let mut blocks: Vec<(usize, BTreeMap<usize, Sparse>)> =
            sizes.chain([1]).map(|n| (n, trace(n))).collect();
        let mut traces = vec![0.0; program.rows];
        for entry in &program.entries {
            for term in &entry.column {
                let (i, j, c) = (entry.i, entry.j, scales.coefficient(entry, term));
                let own = blocks[entry.block].1.entry(term.0).or_default();
                if i == j {
                    own.push((i, i, c));
                    traces[term.0] += c;
                } else {
                    own.extend([(i, j, c / 2.0), (j, i, c / 2.0)]);
                }
            }
        }
        let shifts = traces.iter().enumerate();
        (blocks[program.blocks.len()].1).extend(shifts.map(|(row, c)| (row, vec![(0, 0, -c)])));
        let rows = program.rows + 1;
        Self { blocks, rows }
    }

    fn step_work(&self) -> usize {
        let block = |(n, rows): &(usize, BTreeMap<usize, Sparse>)| {
            let entries: usize = rows.values().map(Vec::len).sum();
            let products: usize = rows.values().map(|a| a.len().min(*n) * n * n + 200).sum();
            products + (entries + 4 * rows.len()) * rows.len() + 14 * n.pow(3) + 4000
        };
        (self.rows.pow(3) / 6 + self.blocks.iter().map(block).sum::<usize>()) / FLOPS_PER_WORK
    }

    fn apply(&self, x: &[Matrix]) -> Vec<f64> {
        let mut values = vec![0.0; self.rows];
        for ((_, rows), x) in self.blocks.iter().zip(x) {
            rows.iter().for_each(|(row, a)| values[*row] += inner(a, x));
        }
        values
    }

    /// Minus the sum of the rows with these weights.
    fn slack(&self, y: &[f64]) -> Vec<Matrix> {
        let block = |(n, rows): &(usize, BTreeMap<usize, Sparse>)| {
            let mut sum = Matrix::diagonal(*n, 0.0);
            for (row, a) in rows {
                a.iter().for_each(|&(i, j, c)| sum[i][j] -= c * y[*row]);
            }
            sum
        };
        self.blocks.iter().map(block).collect()
    }

    /// The lower triangle of the matrix of the traces of `A_k X A_l W`.
    fn schur(&self, x: &[Matrix], w: &[Matrix]) -> Matrix {
        let mut schur = Matrix::diagonal(self.rows, 0.0);
        for (((n, rows), x), w) in self.blocks.iter().zip(x).zip(w) {
            for (k, a) in rows {
                let mut left = Matrix::diagonal(*n, 0.0);
                for &(i, j, c) in a {
                    (0..*n).for_each(|row| left[row][j] += x[i][row] * c);
                }
                let (product, sums) = (left.times(w), &mut schur[*k]);
                (rows.range(..=k)).for_each(|(l, b)| sums[*l] += inner(b, &product));
            }
        }
        schur
    }
}

fn moved(x: &[Matrix], length: f64, step: &[Matrix]) -> Vec<Matrix> {
    (x.iter().zip(step).map(|(x, d)| x.clone().plus(length, d))).collect()
}

fn gap(x: &[Matrix], z: &[Matrix]) -> f64 {
    x.iter().zip(z).map(|(x, z)| x.dot(z)).sum()
}

/// A length up to 1 for the step, with which the matrices stay definite.
fn reach(x: &[Matrix], step: &[Matrix]) -> f64 {
    let mut length = 1.0 / STEP;
    for (x, d) in x.iter().zip(step) {
        while length > 1e-4 && x.clone().plus(length, d).definite().is_none() {
            length *= if length > 0.8 { 0.94 } else { 0.8 };
        }
    }
    if length > 1e-4 { STEP * length } else { 0.0 }
}

/// The point, with its dual and the dual's slack.
struct Point {
    x: Vec<Matrix>,
    y: Vec<f64>,
    z: Vec<Matrix>,
}

impl Point {
    /// `None` where it gets no further.
    fn next(&self, constraints: &Constraints, size: f64) -> Option<Self> {
        let Self { x, y, z } = self;
        let inverse = |z: &Matrix| Some(z.clone().definite()?.inverse());
        let w: Vec<Matrix> = z.iter().map(inverse).collect::<Option<_>>()?;
        let schur = constraints.schur(x, &w).semidefinite()?;
        // The step to `X + dX = aim - X dZ W` that meets the rows.
        let towards = |aim: Vec<Matrix>| {
            let mut dy = Vec::from_iter(constraints.apply(&aim).iter().map(|value| -value));
            dy[constraints.rows - 1] += size;
            schur.solve(&mut dy);
            let dz = constraints.slack(&dy);
            let change = |(k, aim): (usize, Matrix)| {
                let turn = x[k].times(&dz[k]).times(&w[k]);
                aim.plus(-1.0, &x[k]).plus(-1.0, &turn).symmetric()
            };
            let dx = Vec::from_iter(aim.into_iter().enumerate().map(change));
            (dx, dy, dz)
        };
        let zero = |x: &Matrix| Matrix::diagonal(x.size, 0.0);
        let (dx, _, dz) = towards(x.iter().map(zero).collect());
        let left = gap(&moved(x, reach(x, &dx), &dx), &moved(z, reach(z, &dz), &dz)) / gap(x, z);
        let centre = (left * left).clamp(0.02, 1.0) * gap(x, z) / size;
        let aim = |k: usize| {
            let second = dx[k].times(&dz[k]);
            (Matrix::diagonal(x[k].size, centre).plus(-1.0, &second)).times(&w[k])
        };
        let (dx, dy, dz) = towards((0..x.len()).map(aim).collect());
        let (primal, dual) = (reach(x, &dx), reach(z, &dz));
        (primal.max(dual) > 0.01).then(|| Self {
            x: moved(x, primal, &dx),
            y: y.iter().zip(dy).map(|(y, d)| y + dual * d).collect(),
            z: moved(z, dual, &dz),
        })
    }
}

/// The scaled matrix of each block, with entries of about 1, if there seems to be a certificate.
pub fn solve(program: &Program, scales: &Scales, meter: Meter) -> Option<Vec<Matrix>> {
    let constraints = Constraints::new(program, scales);
    let (work, last) = (constraints.step_work(), program.blocks.len());
    meter.spend(4 * program.coefficients())?;
    meter.affords(USUAL_INTERIOR_STEPS * work).then_some(())?;
    let identity = |(n, _): &(usize, _)| Matrix::diagonal(*n, 1.0);
    let x: Vec<Matrix> = constraints.blocks.iter().map(identity).collect();
    let size = x.iter().map(|x| x.size).sum::<usize>() as f64;
    let (mut y, mut z) = (vec![0.0; constraints.rows], x.clone());
    (y[program.rows], z[last][0][0]) = (-1.0, 2.0);
    let (mut point, mut best) = (Point { x, y, z }, (NEARLY, None));
    for _ in 0..MAX_INTERIOR_STEPS {
        meter.spend(work)?;
        let Some(next) = point.next(&constraints, size) else {
            break;
        };
        point = next;
        // The dual's value is a lower bound of `t`.
        if size * point.y[program.rows] > NEARLY / 100.0 {
            return None;
        }
        let missed = &constraints.apply(&point.x)[..program.rows];
        let error = point.x[last][0][0] + dot(missed, missed).sqrt();
        if error < best.0 {
            best = (error, Some(point.x[..last].to_vec()));
        }
        if error < EXACT || best.1.is_some() && error > 10.0 * best.0 {
            break;
        }
    }
    best.1
}
