//! Proposes the barriers of a trap: the claim's own sides, conserved quantities, and polynomials
//! that are fitted to samples.
//!
//! In a barrier and in the claims here, variable 0 is the time. The states come next, and then the
//! claim's variables.

use super::fit::{dot, kernel, monomials, separating};
use super::simulate::{Formula, Simulator, float};
use crate::stage::kernel::flow::{Ranges, System, Trap, gap, is_analytic, parts, put};
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Op, Term, int, num};
use crate::stage::search::budget::{
    FIT_SAMPLES, MAX_FIT_TERMS, ORBIT_SAMPLES, ORBIT_STEPS, ORBIT_STEPS_PER_UNIT, STRICT_PARTS,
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
            let parameters = this.extreme(&this.bounds);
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

    fn random(&self, [lo, hi]: [f64; 2]) -> f64 {
        self.seed.update(|seed| {
            seed.wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1_442_695_040_888_963_407)
        });
        lo + (hi - lo) * (self.seed.get() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A point of a box, whose coordinates are often at their ends.
    fn extreme(&self, bounds: &[[f64; 2]]) -> Vec<f64> {
        let wide =
            |&[lo, hi]: &[f64; 2]| self.random([2.0 * lo - hi, 2.0 * hi - lo]).min(hi).max(lo);
        bounds.iter().map(wide).collect()
    }

    fn inputs(&self) -> Vec<f64> {
        let end = |ends: &[Ratio; 2]| float(&ends[usize::from(self.random([0.0, 1.0]) < 0.5)]);
        self.system.inputs.iter().map(end).collect()
    }

    /// The rates of the time and the states at a point, under some input.
    fn rates(&self, point: &[f64]) -> Vec<f64> {
        let (own, parameters) = point.split_at(self.system.fields.len() + 1);
        let others = [&self.inputs(), parameters].concat();
        [vec![1.0], self.simulator.field(own[0], &own[1..], &others)].concat()
    }

    fn first_point(&self) -> Vec<f64> {
        let parameters = self.extreme(&self.bounds);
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

    /// A box around the solutions from a time on, and a polynomial `B` of the time and the states
    /// that is negative where they are then. It is positive on the sides of the box and where the
    /// claim fails, and `B' + decay*B` is negative in all of the box.
    pub fn fitted(&self, claim: &Term, since: f64, shape: &Shape) -> Option<Fitted> {
        let (size, claim) = (self.system.fields.len(), Formula::new(claim));
        let later: Vec<&Vec<f64>> = self
            .points
            .iter()
            .filter(|point| point[0] >= since)
            .collect();
        let hull = |points: &[&Vec<f64>], i: usize| {
            let values = || points.iter().map(|point| point[i]);
            [
                values().fold(f64::MAX, f64::min),
                values().fold(f64::MIN, f64::max),
            ]
        };
        let all: Vec<&Vec<f64>> = self.points.iter().collect();
        let side = |i: usize| {
            let ([lo, hi], [least, most]) = (hull(&later, i), hull(&all, i));
            let reach = shape.room * (hi - lo).max((most - least) / 8.0).max(1e-3) / 2.0;
            short((lo + hi) / 2.0, reach / 16.0).zip(short(reach, reach / 16.0))
        };
        let mut sides: Vec<(Ratio, Ratio)> = (1..=size).map(side).collect::<Option<_>>()?;
        let times = [
            since,
            if shape.is_timed {
                self.end
            } else {
                hull(&later, 0)[1]
            },
        ];
        let (middle, reach) = ((times[0] + times[1]) / 2.0, (times[1] - times[0]) / 2.0);
        sides.insert(
            0,
            short(middle, reach / 16.0).zip(short(reach, reach / 16.0))?,
        );
        let frame: Vec<(f64, f64)> = sides.iter().map(|(c, r)| (float(c), float(r))).collect();
        let mut bounds: Vec<[f64; 2]> = frame.iter().map(|(c, r)| [c - r, c + r]).collect();
        bounds[0] = times;
        let mut powers = monomials(size + usize::from(shape.is_timed), shape.degree);
        if !shape.is_timed {
            powers.iter_mut().for_each(|powers| powers.insert(0, 0));
        }
        (powers.len() <= MAX_FIT_TERMS).then_some(())?;
        // Of each monomial: `a` times its value, and `b` times its derivative along the field.
        let row = |point: &[f64], a: f64, b: f64| {
            let rates = if b == 0.0 {
                vec![0.0; size + 1]
            } else {
                self.rates(point)
            };
            let entry = |powers: &Vec<usize>| {
                let (mut value, mut rate) = (1.0, 0.0);
                for (i, &power) in powers.iter().enumerate() {
                    let (u, du) = ((point[i] - frame[i].0) / frame[i].1, rates[i] / frame[i].1);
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
        let first = hull(&later, 0)[0];
        let entering = later.iter().filter(|point| point[0] == first);
        let mut rows: Vec<Vec<f64>> = entering
            .map(|point| row(point, -1.0, 0.0))
            .collect::<Option<_>>()?;
        let decay = short(shape.decay, shape.decay / 8.0)?;
        for k in 0..FIT_SAMPLES {
            let own = |&[lo, hi]: &[f64; 2]| {
                self.random([lo - (hi - lo) / 16.0, hi + (hi - lo) / 16.0])
                    .min(hi)
                    .max(lo)
            };
            let point = [bounds.iter().map(own).collect(), self.extreme(&self.bounds)].concat();
            let is_edge = (1..=size).any(|i| bounds[i].contains(&point[i]));
            rows.push(row(&point, -float(&decay), -1.0)?);
            if is_edge || claim.at(&point) < 0.0 {
                rows.push(row(&point, 1.0, 0.0)?);
            }
            if since == self.start() && k % 16 == 0 {
                rows.push(row(&self.first_point(), -1.0, 0.0)?);
            }
        }
        let weights = separating(&rows)?;
        let margin = rows
            .iter()
            .map(|row| dot(row, &weights))
            .fold(1.0, f64::min);
        let slack = margin / 16.0 / powers.len() as f64;
        let units = || {
            (sides.iter().enumerate())
                .map(|(i, (c, r))| (Term::var(i) - num(c.clone())) / num(r.clone()))
        };
        let basis: Vec<Term> = powers
            .iter()
            .map(|powers| product(units(), powers))
            .collect();
        let weights = weights
            .iter()
            .map(|&w| short(w, slack))
            .collect::<Option<_>>()?;
        let walls = |(i, (c, r)): (usize, &(Ratio, Ratio))| {
            [Term::var(i) - num(c + r), num(c - r) - Term::var(i)]
        };
        let least_reach = frame[1..].iter().map(|(_, r)| *r).fold(1.0, f64::min);
        Some(Fitted {
            walls: sides.iter().enumerate().skip(1).flat_map(walls).collect(),
            barrier: combination(weights, &basis)?,
            margin: short(slack * least_reach / 2.0, slack * least_reach / 4.0)
                .filter(|m| *m > ratio(0, 1))?,
            decay,
        })
    }
}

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

fn product(factors: impl Iterator<Item = Term>, powers: &[usize]) -> Term {
    let raised = factors.zip(powers).filter(|(_, power)| **power > 0);
    let raised = raised.map(|(x, &power)| if power == 1 { x } else { x.power(power as i64) });
    raised.reduce(|a, b| a * b).unwrap_or(int(1))
}

fn combination(weights: Vec<Ratio>, basis: &[Term]) -> Option<Term> {
    let terms = weights.into_iter().zip(basis).filter(|(w, _)| !w.is_zero());
    terms.map(|(w, term)| num(w) * term).reduce(|a, b| a + b)
}
