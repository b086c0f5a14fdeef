//! Sparse homogeneous linear equations, solved exactly.

use super::meter::Meter;
use super::packed::work_with;
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::numbers::lg;
use std::collections::BTreeMap;

/// The coefficient of each unknown that it has.
pub type Equation = BTreeMap<usize, Ratio>;

/// A pivot is within so many bits of the largest coefficient, so that errors in the others stay small.
const PIVOT_BITS: f64 = 2.0;

/// Each equation gives its pivot by free unknowns and the pivots of later equations.
pub struct Echelon {
    solved: Vec<(usize, Equation)>,
    unknowns: usize,
}

impl Echelon {
    /// `sizes` has the binary logarithm of each unknown's expected size.
    pub fn new(equations: Vec<Equation>, sizes: &[f64], meter: Meter) -> Option<Self> {
        let mut uses = vec![0usize; sizes.len()];
        (equations.iter().flat_map(Equation::keys)).for_each(|&i| uses[i] += 1);
        let mut solved: Vec<(usize, Equation)> = Vec::new();
        for mut equation in equations {
            meter.spend(solved.len() + 1)?;
            for (pivot, value) in &solved {
                let Some(c) = equation.remove(pivot) else {
                    continue;
                };
                for (i, d) in value {
                    let own = equation.entry(*i).or_default();
                    *own += &c * d;
                    meter.spend(work_with(own))?;
                }
                equation.retain(|_, c| !c.is_zero());
            }
            equation.retain(|_, c| !c.is_zero());
            let size = |(i, c): (&usize, &Ratio)| lg(c) + sizes[*i];
            let largest = equation.iter().map(size).fold(f64::MIN, f64::max);
            let large = equation.iter().filter(|&e| size(e) >= largest - PIVOT_BITS);
            if let Some(pivot) = large.map(|(i, _)| *i).min_by_key(|i| uses[*i]) {
                let c = -equation.remove(&pivot)?;
                equation.values_mut().for_each(|d| *d /= &c);
                solved.push((pivot, equation));
            }
        }
        let unknowns = sizes.len();
        Some(Self { solved, unknowns })
    }

    /// Keeps the values of the free unknowns, and gives the others theirs.
    pub fn complete(&self, values: &mut [Ratio], meter: Meter) -> Option<()> {
        for (pivot, value) in self.solved.iter().rev() {
            let mut sum = Ratio::ZERO;
            for (i, c) in value.iter().filter(|(i, _)| !values[**i].is_zero()) {
                sum += c * &values[*i];
                meter.spend(work_with(&sum))?;
            }
            values[*pivot] = sum;
        }
        Some(())
    }

    /// A basis of the solutions.
    pub fn kernel(&self, meter: Meter) -> Option<Vec<Vec<Ratio>>> {
        let is_free = |i: &usize| self.solved.iter().all(|(pivot, _)| pivot != i);
        let solution = |free: usize| {
            let mut values = vec![Ratio::ZERO; self.unknowns];
            values[free] = Ratio::ONE;
            self.complete(&mut values, meter).map(|()| values)
        };
        (0..self.unknowns).filter(is_free).map(solution).collect()
    }
}
