//! Finds weights for several models whose sum is positive, and halves the unit box where none do.
//!
//! Floating point only proposes the weights and the low points.

use super::descent::descend;
use super::plan::{Planned, find_plan};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::{Enclosure, Mixture, Model, Plan, halved, weighted};
use crate::stage::search::budget::{
    CASE_ROUNDING_BITS, LEAST_WEIGHT, SEGMENT_POINTS, WEIGHT_ROUNDS, WEIGHT_UNITS,
};
use crate::stage::search::evaluate::Evaluator;
use microlp::{ComparisonOp, OptimizationDirection, Problem};

/// Why there is no mixture.
pub enum Unmixed {
    /// No model is positive at some point. The one with this index comes nearest, and its
    /// polynomial there is `ratio` times its radius.
    Low { index: usize, ratio: f64 },
    /// The work has run out.
    Long,
}

/// A model in floating point, over the most that it varies by.
struct Rough {
    terms: Vec<(Vec<u32>, f64)>,
    err: f64,
    unit: f64,
}

impl Rough {
    fn new(model: &Model) -> Self {
        let unit = model.offset().magnitude().to_f64().value().max(1.0);
        let mut terms = Vec::new();
        (model.poly).for_each_term(&mut |powers, c| {
            terms.push((powers.to_vec(), c.to_f64().value() / unit))
        });
        let err = model.err.to_f64().value() / unit;
        Self { terms, err, unit }
    }

    /// The lower end of the model.
    fn at(&self, point: &[f64]) -> f64 {
        let term = |(powers, c): &(Vec<u32>, f64)| {
            let factors = powers.iter().zip(point);
            factors.fold(*c, |value, (&power, u)| {
                (0..power).fold(value, |value, _| value * u)
            })
        };
        self.terms.iter().map(term).sum::<f64>() - self.err
    }

    /// How much it can vary with variable `i`.
    fn slope(&self, i: usize) -> f64 {
        let share =
            |(powers, c): &(Vec<u32>, f64)| f64::from(*powers.get(i).unwrap_or(&0)) * c.abs();
        self.terms.iter().map(share).sum()
    }
}

/// A point, and the lower end of each model there.
struct Sample {
    point: Vec<f64>,
    values: Vec<f64>,
}

struct Cell<'a> {
    evaluator: &'a Evaluator,
    rough: Vec<Rough>,
    samples: Vec<Sample>,
}

/// Looks for a mixture within what is left of the evaluator's budget.
pub fn find_mixture(
    evaluator: &Evaluator,
    models: &[Model],
    dimension: usize,
) -> Result<Mixture, Unmixed> {
    if let Some(alone) = models.iter().position(|model| model.lower() > Int::ZERO) {
        let weights = (0..models.len()).map(|k| u64::from(k == alone));
        return Ok(Mixture::Weights(weights.collect(), Plan::Direct));
    }
    let mut cell = Cell {
        evaluator,
        rough: models.iter().map(Rough::new).collect(),
        samples: Vec::new(),
    };
    cell.add(vec![0.0; dimension])?;
    for _ in 0..WEIGHT_ROUNDS {
        let Some(weights) = cell.weights() else { break };
        let sum = weighted(models, &weights);
        evaluator
            .budget
            .spend((40 * dimension * sum.poly.size()) as u64);
        let (least, mut low) = descend(&sum.poly, dimension);
        if least > sum.err {
            let whole = Enclosure::make(sum.clone(), sum.lower(), sum.upper());
            match find_plan(evaluator, &whole, dimension, &Int::ONE, None, 1) {
                Planned::Found(plan, _) => return Ok(Mixture::Weights(weights, plan)),
                Planned::Failed(worst) if worst.too_low => low = worst.point,
                Planned::Failed(_) => return Err(Unmixed::Long),
            }
        }
        cell.add(low.iter().map(|u: &Ratio| u.to_f64().value()).collect())?;
    }
    let i = cell.widest().filter(|_| evaluator.budget.left() > 0);
    let i = i.ok_or(Unmixed::Long)?;
    let size: usize = models.iter().map(|model| model.poly.size()).sum();
    evaluator.budget.spend(200 + 40 * size as u64);
    let half = |top| find_mixture(evaluator, &halved(models, i, top), dimension).map(Box::new);
    Ok(Mixture::Parts(i, half(false)?, half(true)?))
}

impl Cell<'_> {
    /// Fails if no model is positive at the point.
    fn sample(&self, point: Vec<f64>) -> Result<Sample, Unmixed> {
        let values: Vec<f64> = self.rough.iter().map(|model| model.at(&point)).collect();
        let terms: usize = self.rough.iter().map(|model| model.terms.len()).sum();
        self.evaluator.budget.spend(terms as u64);
        if values.iter().any(|&value| value > 0.0) {
            return Ok(Sample { point, values });
        }
        let ratio = |k: usize| 1.0 + values[k] / self.rough[k].err.max(1.0 / self.rough[k].unit);
        // An exact model may be 0 at the point, and then only another can gain from a remedy.
        let can_gain = |k: usize| {
            let Rough { err, unit, .. } = self.rough[k];
            ratio(k) > -1.0 && err * unit >= f64::from(1 << CASE_ROUNDING_BITS)
        };
        let order = |&a: &usize, &b: &usize| {
            (can_gain(a).cmp(&can_gain(b))).then(ratio(a).total_cmp(&ratio(b)))
        };
        let index = (0..values.len()).max_by(order);
        Err(index.map_or(Unmixed::Long, |index| Unmixed::Low {
            index,
            ratio: ratio(index),
        }))
    }

    /// Also looks between it and the last point, since all fail first where two take turns.
    fn add(&mut self, point: Vec<f64>) -> Result<(), Unmixed> {
        let sample = self.sample(point)?;
        if let Some(last) = self.samples.last() {
            for k in 1..SEGMENT_POINTS {
                let t = f64::from(k) / f64::from(SEGMENT_POINTS);
                let between = last.point.iter().zip(&sample.point);
                self.sample(between.map(|(a, b)| a + t * (b - a)).collect())?;
            }
        }
        self.samples.push(sample);
        Ok(())
    }

    /// The weights whose sum is highest at its lowest sample, if it is positive there.
    fn weights(&self) -> Option<Vec<u64>> {
        let mut problem = Problem::new(OptimizationDirection::Maximize);
        let least = problem.add_var(1.0, (0.0, f64::INFINITY));
        let shares: Vec<_> =
            (self.rough.iter().map(|_| problem.add_var(0.0, (0.0, 1.0)))).collect();
        let total: Vec<_> = shares.iter().map(|&share| (share, 1.0)).collect();
        problem.add_constraint(total, ComparisonOp::Eq, 1.0);
        for Sample { values, .. } in &self.samples {
            if !values.iter().all(|value| value.is_finite()) {
                return None;
            }
            let sum = shares.iter().copied().zip(values.iter().copied());
            let row: Vec<_> = [(least, -1.0)].into_iter().chain(sum).collect();
            problem.add_constraint(row, ComparisonOp::Ge, 0.0);
        }
        let solution = problem.solve().ok()?.into_solution().ok()?;
        let real = shares.iter().zip(&self.rough).map(|(&share, model)| {
            let share = solution.var_value(share);
            (share > LEAST_WEIGHT).then_some(share / model.unit)
        });
        let real: Vec<Option<f64>> = real.collect();
        let smallest = real.iter().flatten().copied().reduce(f64::min)?;
        let units = if real.iter().flatten().count() > 1 {
            WEIGHT_UNITS
        } else {
            1.0
        };
        let whole =
            |weight: &Option<f64>| weight.map_or(0, |w| (w / smallest * units).round() as u64);
        Some(real.iter().map(whole).collect())
    }

    /// The variable that parts the low points most, by how much the models vary with it.
    fn widest(&self) -> Option<usize> {
        let low = &self.samples[self.samples.len().saturating_sub(3)..];
        let score = |i: usize| {
            let along = || low.iter().map(|sample| sample.point[i]);
            let spread = along().fold(-1.0, f64::max) - along().fold(1.0, f64::min);
            (0.25 + spread) * self.rough.iter().map(|model| model.slope(i)).sum::<f64>()
        };
        (0..low[0].point.len()).max_by(|&a, &b| score(a).total_cmp(&score(b)))
    }
}
