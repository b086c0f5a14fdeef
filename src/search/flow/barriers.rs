//! Proposes the barriers of a trap: the claim's own sides, and conserved quantities. Simulated
//! solutions guide the choice.
//!
//! In a barrier and in the claims here, variable 0 is the time. The states come next, and then the
//! claim's variables.

use super::fit::{kernel, monomials};
use super::simulate::{Formula, Simulator, float};
use crate::stage::kernel::flow::{Ranges, System, Trap, gap, is_analytic, parts, put};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Term, int, num};
use crate::stage::search::budget::{
    MAX_FIT_TERMS, ORBIT_SAMPLES, ORBIT_STEPS, ORBIT_STEPS_PER_UNIT, STRICT_PARTS,
};
use crate::stage::search::numbers::{roundest, simplest};
use crate::stage::syntax::{Relation, Unary};
use std::cell::Cell;

/// A short number within `slack` of `x`.
pub fn short(x: f64, slack: f64) -> Option<Ratio> {
    let [lo, hi] = [x - slack, x + slack].map(|end| Ratio::try_from(end).ok());
    Some(roundest(&lo?, &hi?, 10))
}

/// Barriers that are at most 0 only where the claim holds.
pub fn own(claim: &Term) -> Vec<Term> {
    if let Some(parts) = parts(claim) {
        return parts.iter().flat_map(own).collect();
    }
    let barriers = match (claim.op(), claim.args(), gap(claim)) {
        (Op::Implies, [_, conclusion], _) => own(conclusion),
        (Op::Compare(Relation::Eq), [a, b], _) => vec![a - b, b - a],
        (.., Some((a, b, need))) if need.is_zero() => vec![a - b],
        (.., Some((a, b, _))) => {
            let sizes = [a, b].into_iter().filter_map(Term::number);
            let size = sizes
                .map(|c| float(c).abs())
                .find(|size| *size > 0.0)
                .unwrap_or(1.0);
            let slack = size / f64::from(STRICT_PARTS);
            Vec::from_iter(short(slack, slack / 2.0).map(|slack| a - b + num(slack)))
        }
        _ => Vec::new(),
    };
    barriers.into_iter().filter(is_analytic).collect()
}

/// Some solutions in floating point, and the random numbers to find more samples with.
pub struct Orbits<'a> {
    system: &'a System,
    simulator: Simulator,
    /// Of the claim's variables. One without both ends is fixed.
    bounds: Vec<[f64; 2]>,
    /// The time in which the field changes much.
    pub unit: f64,
    pub end: f64,
    /// The time, the states and the claim's variables, at each step of each solution.
    pub points: Vec<Vec<f64>>,
    seed: Cell<u64>,
}

impl<'a> Orbits<'a> {
    pub fn new(system: &'a System, ranges: &Ranges) -> Self {
        let ends = |i| match ranges.bounded(i) {
            Some((lo, hi)) => [float(lo), float(hi)],
            None => [float(&ranges.end(i)); 2],
        };
        let mut this = Self {
            system,
            simulator: Simulator::new(system),
            bounds: (0..system.width).map(ends).collect(),
            unit: 1.0,
            end: f64::INFINITY,
            points: Vec::new(),
            seed: Cell::new(1),
        };
        let start = this.simulator.start;
        this.unit = 1.0
            / (0..ORBIT_SAMPLES)
                .map(|_| this.stiffness())
                .fold(0.25, f64::max);
        let mut h = this.unit / f64::from(ORBIT_STEPS_PER_UNIT);
        if !system.is_endless {
            this.end = Formula::new(&system.stop).at(&[]);
            h = (this.end - start) / ORBIT_STEPS as f64;
        }
        for k in 0..ORBIT_SAMPLES {
            let parameters = this.parameters();
            let levels: Vec<Vec<f64>> = (0..ORBIT_STEPS).map(|_| this.inputs()).collect();
            let inputs = |step: usize| levels[step >> (2 + k % 8)].clone();
            let path = this.simulator.run(&parameters, (h, ORBIT_STEPS), &inputs);
            let point = |(step, x): (usize, &Vec<f64>)| {
                [&[start + h * step as f64], &x[..], &parameters].concat()
            };
            this.points.extend(path.iter().enumerate().map(point));
        }
        this
    }

    pub fn size(&self) -> usize {
        self.system.fields.len()
    }

    pub fn start(&self) -> f64 {
        self.simulator.start
    }

    /// The largest field that the solutions meet.
    pub fn speed(&self) -> f64 {
        let rates = self
            .points
            .iter()
            .step_by(7)
            .flat_map(|point| self.rates(point));
        rates.map(f64::abs).fold(0.0, f64::max)
    }

    pub fn random(&self, [lo, hi]: [f64; 2]) -> f64 {
        self.seed.update(|seed| {
            seed.wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407)
        });
        lo + (hi - lo) * (self.seed.get() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Values of the claim's variables, which are often at their ends.
    pub fn parameters(&self) -> Vec<f64> {
        let wide =
            |&[lo, hi]: &[f64; 2]| self.random([2.0 * lo - hi, 2.0 * hi - lo]).min(hi).max(lo);
        self.bounds.iter().map(wide).collect()
    }

    fn inputs(&self) -> Vec<f64> {
        let end = |ends: &[Ratio; 2]| float(&ends[usize::from(self.random([0.0, 1.0]) < 0.5)]);
        self.system.inputs.iter().map(end).collect()
    }

    /// The rates of the time and the states at a point, under some input.
    pub fn rates(&self, point: &[f64]) -> Vec<f64> {
        let (own, parameters) = point.split_at(self.system.fields.len() + 1);
        let others = [&self.inputs(), parameters].concat();
        [vec![1.0], self.simulator.field(own[0], &own[1..], &others)].concat()
    }

    pub fn first_point(&self) -> Vec<f64> {
        let parameters = self.parameters();
        [
            vec![self.start()],
            self.simulator.initial(&parameters),
            parameters,
        ]
        .concat()
    }

    /// The largest slope of a field by a state, at some start.
    fn stiffness(&self) -> f64 {
        let point = self.first_point();
        let (seed, here) = (self.seed.get(), self.rates(&point));
        let slope = |i: usize| {
            let mut moved = point.clone();
            moved[i] += 1e-6;
            self.seed.set(seed);
            let changes = self
                .rates(&moved)
                .into_iter()
                .zip(&here)
                .map(|(a, b)| (a - b).abs());
            changes.fold(0.0, f64::max) * 1e6
        };
        (1..here.len()).map(slope).fold(0.0, f64::max)
    }

    /// The first time at which a solution seems to break the claim.
    pub fn first_failure(&self, goal: &Goal) -> Option<f64> {
        let step = self.points[1][0] - self.points[0][0];
        let is_due = |time: f64| goal.time.is_none_or(|due| (time - due).abs() <= step / 2.0);
        let failing = (self.points.iter()).filter(|p| is_due(p[0]) && goal.claim.at(p) < -1e-6);
        failing.map(|point| point[0]).min_by(f64::total_cmp)
    }

    /// Whether the solutions stay beneath the barriers from a time on.
    pub fn keep(&self, barriers: &[Term], since: f64) -> bool {
        let holds = |barrier: &Term| {
            let formula = Formula::new(barrier);
            let later = self.points.iter().filter(|point| point[0] >= since);
            later.step_by(7).all(|point| formula.at(point) < 1e-3)
        };
        !barriers.is_empty() && barriers.iter().all(holds)
    }

    /// Each sum of monomials in the states, and of the fields' sines and cosines, that no solution
    /// changes, less its initial value. A parameter may be a factor.
    pub fn conserved(&self, trap: &Trap, parameters: &[usize]) -> Vec<Term> {
        let (size, first) = (self.system.fields.len(), self.system.first_parameter());
        let power = |powers: &Vec<usize>| product((1..=size).map(Term::var), powers);
        let fits = |all: &Vec<Vec<usize>>| all.len() <= MAX_FIT_TERMS;
        let powers = [4, 2, 1].into_iter().map(|d| monomials(size, d)).find(fits);
        let mut basis: Vec<Term> = powers.iter().flatten().skip(1).map(power).collect();
        basis.sort_by_key(Term::size);
        for part in self
            .system
            .fields
            .iter()
            .flat_map(|field| field.subterms(|_| false))
        {
            if let (Op::Unary(Unary::Sin | Unary::Cos), [a]) = (part.op(), part.args()) {
                let a = put(a, &|i| {
                    Term::var(if i < first { i } else { i + size + 1 - first })
                });
                basis.extend([Unary::Sin, Unary::Cos].map(|f| a.call(f)));
            }
        }
        let scaled = |&k: &usize| basis.iter().map(move |b| Term::var(size + 1 + k) * b);
        let scaled: Vec<Term> = parameters.iter().flat_map(scaled).collect();
        basis.extend(scaled);
        basis.retain(is_analytic);
        basis.truncate(2 * MAX_FIT_TERMS);
        let rates: Vec<Formula> = basis.iter().map(|b| Formula::new(&trap.rate(b))).collect();
        let row = |_| {
            let point =
                Vec::from_iter((0..first + self.system.width).map(|_| self.random([-1.5, 1.5])));
            rates.iter().map(|rate| rate.at(&point)).collect()
        };
        let at_start = |i: usize| match i.checked_sub(1) {
            None => self.system.start.clone(),
            Some(k) if k < size => put(&self.system.initials[k], &|j| Term::var(size + 1 + j)),
            Some(_) => Term::var(i),
        };
        let quantity = |weights: Vec<f64>| {
            let exact = |x: f64| {
                Some(simplest(
                    &(x - 1e-7).try_into().ok()?,
                    &(x + 1e-7).try_into().ok()?,
                ))
            };
            let sum = combination(
                weights.into_iter().map(exact).collect::<Option<_>>()?,
                &basis,
            )?;
            Some(&sum - put(&sum, &at_start)).filter(is_analytic)
        };
        let rows = (0..2 * basis.len() + 8).map(row).collect();
        // The later ones are mostly powers and multiples of the first.
        kernel(rows, basis.len())
            .into_iter()
            .take(size - 1)
            .filter_map(quantity)
            .collect()
    }
}

/// A claim, and its time if that is a constant.
pub struct Goal {
    pub claim: Formula,
    pub time: Option<f64>,
}

pub fn product(factors: impl Iterator<Item = Term>, powers: &[usize]) -> Term {
    let raised = factors.zip(powers).filter(|(_, power)| **power > 0);
    let raised = raised.map(|(x, &power)| if power == 1 { x } else { x.power(power as i64) });
    raised.reduce(|a, b| a * b).unwrap_or(int(1))
}

pub fn combination(weights: Vec<Ratio>, basis: &[Term]) -> Option<Term> {
    let terms = weights.into_iter().zip(basis).filter(|(w, _)| !w.is_zero());
    terms.map(|(w, term)| num(w) * term).reduce(|a, b| a + b)
}
