//! A program whose blocks have one root each is linear. A vertex of it has few squares, and
//! their weights follow exactly from which they are.

use super::echelon::Echelon;
use super::meter::Meter;
use super::program::{Entry, Program, Square};
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::budget::{MAX_SIMPLEX_ROWS, simplex_work};
use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// A smaller weight counts as 0. They add up to 1.
const LEAST_WEIGHT: f64 = 1e-10;

/// It prefers weight on strict products.
pub fn solve(program: &Program, meter: Meter) -> Option<Vec<Square>> {
    let work = simplex_work(program.rows, program.coefficients());
    if program.entries.is_empty() || program.rows > MAX_SIMPLEX_ROWS || !meter.affords(work) {
        return None;
    }
    meter.spend(work)?;
    let scales = program.scales();
    let mut problem = Problem::new(OptimizationDirection::Maximize);
    let (mut rows, mut weights) = (vec![Vec::new(); program.rows], Vec::new());
    for entry in &program.entries {
        let block = &program.blocks[entry.block];
        let gain = match (block.product.is_strict, block.roots[0].degree()) {
            (true, 0) => 1.0,
            (true, _) => 1e-2,
            (false, _) => 0.0,
        };
        let weight = problem.add_var(gain, (0.0, f64::INFINITY));
        for term in &entry.column {
            let c = Some(scales.coefficient(entry, term)).filter(|c| c.is_normal())?;
            rows[term.0].push((weight, c));
        }
        weights.push(weight);
    }
    problem.add_constraint(weights.iter().map(|&w| (w, 1.0)), ComparisonOp::Eq, 1.0);
    for row in rows {
        problem.add_constraint(row, ComparisonOp::Eq, 0.0);
    }
    let solution = problem.solve().ok()?.into_solution().ok()?;
    let all = program.entries.iter().zip(weights);
    let used = all.filter(|(_, weight)| solution.var_value(*weight) > LEAST_WEIGHT);
    let used: Vec<&Entry> = used.map(|(entry, _)| entry).collect();
    let equations = program.equations(used.iter().copied());
    let rays = Echelon::new(equations, &vec![0.0; used.len()], meter)?.kernel(meter)?;
    let ray = (rays.into_iter()).find(|ray| ray.iter().all(|weight| *weight >= Ratio::ZERO))?;
    let square = |(entry, weight): (&&Entry, Ratio)| Square {
        product: program.blocks[entry.block].product.clone(),
        root: program.blocks[entry.block].roots[0].clone(),
        weight,
    };
    let squares = used.iter().zip(ray).map(square);
    Some(squares.filter(|square| !square.weight.is_zero()).collect())
}
