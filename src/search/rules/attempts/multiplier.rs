//! Adds up literals, with weights under which the sum fails on the whole box. That settles an
//! optimum on the edge of a hypothesis without cutting along the edge.

use super::piecewise::{innermost, jumps};
use crate::stage::kernel::rules::{Signs, Theorem, num};
use crate::stage::search::budget::{LEAST_MARGIN, PROGRAM_WORK};
use crate::stage::search::numbers::round_down_to_digits;
use crate::stage::search::rules::algebra::sum;
use crate::stage::search::rules::steps::boxes::rational;
use crate::stage::search::rules::steps::goal::{Found, Goal};
use crate::stage::search::rules::steps::signs::ByForm;
use crate::stage::search::rules::steps::survey::Survey;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// The weights that make the largest weighted sum at the sample points least, by a linear program,
/// and that sum. Each column is a value at each point, of magnitude at most 1.
fn weights(columns: &[Vec<f64>]) -> Option<(Vec<f64>, f64)> {
    let mut program = Problem::new(OptimizationDirection::Minimize);
    let weights: Vec<_> = columns
        .iter()
        .map(|_| program.add_var(0.0, (0.0, 1.0)))
        .collect();
    let largest = program.add_var(1.0, (-2.0, 2.0));
    program.add_constraint(weights.iter().map(|&w| (w, 1.0)), ComparisonOp::Eq, 1.0);
    for point in 0..columns.first()?.len() {
        let row = weights
            .iter()
            .zip(columns)
            .map(|(&w, column)| (w, column[point]));
        program.add_constraint(row.chain([(largest, -1.0)]), ComparisonOp::Le, 0.0);
    }
    let solution = program.solve().ok()?.into_solution().ok()?;
    Some((
        weights.iter().map(|&w| solution.var_value(w)).collect(),
        solution.objective(),
    ))
}

/// A sum of the literals that is not negative by them, and is negative at each sample point.
pub fn combination(goal: &Goal, survey: &Survey) -> Found<Option<Theorem>> {
    let (mut facts, mut columns) = (Vec::new(), Vec::new());
    for literal in &goal.literals {
        let values = survey.values(literal.term());
        let size = values
            .clone()
            .map(|span| span.magnitude())
            .fold(0.0, f64::max);
        if !size.is_normal() || innermost([literal.term()], jumps).is_some() {
            continue;
        }
        for (signs, scale) in [
            (Signs::NONNEGATIVE, 1.0 / size),
            (Signs::NONPOSITIVE, -1.0 / size),
        ] {
            if literal.signs().within(signs) {
                facts.push((literal, scale));
                columns.push(values.clone().map(|span| span.middle() * scale).collect());
            }
        }
    }
    if facts.len() < 2 {
        return Ok(None);
    }
    goal.spend(PROGRAM_WORK)?;
    let Some((weights, _)) = weights(&columns).filter(|(_, largest)| *largest < -LEAST_MARGIN)
    else {
        return Ok(None);
    };
    let used = facts
        .iter()
        .zip(weights)
        .filter(|(_, weight)| *weight > LEAST_MARGIN / 100.0);
    let weighted = |((literal, scale), weight): (&(&Theorem, f64), f64)| {
        num(round_down_to_digits(&rational(scale * weight), 12)) * literal.term()
    };
    let total = sum(&used.map(weighted).collect::<Vec<_>>());
    let given: Vec<&Theorem> = goal.literals.iter().collect();
    ByForm::new(goal, &given).theorem(&total)
}
