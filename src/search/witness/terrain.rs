//! A scenario in floating point: how near a point comes to meeting it.

use super::axis::{Axis, absorb, from_f64};
use super::rigorous::judge::Judge;
use super::rigorous::spot::Spot;
use super::rigorous::value::Value;
use super::scenario::{Literal, Scenario};
use crate::stage::kernel::rules::{Op, Signs, Term};
use crate::stage::search::budget::{ESTIMATE_STEP_WORK, FIRST_POINT_BITS, NEWTON_STEPS};
use crate::stage::search::evaluate::{Span, Tape};
use fastrand::Rng;

/// The literals that a point surely meets before the first that it may not, and the margin of that
/// one. Past the last literal, the margin is the least that the objective can be.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Score {
    pub level: usize,
    pub margin: f64,
}

#[derive(Clone, Debug)]
pub struct Sample {
    pub point: Vec<f64>,
    pub score: Score,
    /// Whether rounding leaves it possible that every literal holds.
    pub may_hold: bool,
}

pub struct Terrain<'a> {
    pub judge: &'a Judge,
    pub axes: Vec<Axis>,
    /// Those that the axes do not stand for.
    pub literals: Vec<Literal>,
    /// The terms of the literals, then the objective if there is one.
    terms: Vec<Term>,
    integrals: Vec<Term>,
    tape: Tape,
    /// Whether an estimate that has lost its digits is replaced by a rigorous value.
    pub is_precise: bool,
}

/// An estimate has lost its digits when its width is more than this part of its size.
const NOISY: f64 = 1e-7;

fn span(value: &Value) -> Span {
    Span::new(
        value.range.lo.estimate().next_down(),
        value.range.hi.estimate().next_up(),
    )
}

/// How far inside its signs a literal surely is, and whether that is enough.
fn margin(span: Span, signs: Signs) -> (f64, bool) {
    let margin = match signs {
        Signs::ZERO if span.is_finite() => {
            return (-span.middle().abs(), span.signs().meets(signs));
        }
        Signs::ZERO => return (f64::NEG_INFINITY, false),
        Signs::POSITIVE | Signs::NONNEGATIVE => span.lo,
        Signs::NEGATIVE | Signs::NONPOSITIVE => -span.hi,
        _ => span.lo.max(-span.hi),
    };
    (margin, span.signs().within(signs))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl<'a> Terrain<'a> {
    /// `None` if the scenario plainly has no point.
    pub fn new(judge: &'a Judge, scenario: &Scenario, objective: Option<&Term>) -> Option<Self> {
        let mut axes = vec![Axis::default(); judge.variables];
        let literals: Vec<Literal> = (scenario.iter())
            .filter(|literal| !absorb(judge, &mut axes, literal))
            .cloned()
            .collect();
        if axes.iter().any(Axis::is_empty) {
            return None;
        }
        let terms: Vec<Term> = literals
            .iter()
            .map(|(term, _)| term)
            .chain(objective)
            .cloned()
            .collect();
        let mut integrals = Tape::new(&terms, &[]).terms;
        judge
            .budget()
            .spend(ESTIMATE_STEP_WORK * 10 * integrals.len() as u64);
        integrals.retain(|term| matches!(term.op(), Op::Integral(_)));
        let inputs: Vec<Term> = (0..axes.len())
            .map(Term::var)
            .chain(integrals.clone())
            .collect();
        let tape = Tape::new(&terms, &inputs);
        Some(Self {
            judge,
            axes,
            literals,
            terms,
            integrals,
            tape,
            is_precise: false,
        })
    }

    pub fn has_objective(&self) -> bool {
        self.terms.len() > self.literals.len()
    }

    pub fn is_met(&self, score: Score) -> bool {
        score.level == self.literals.len()
    }

    /// The numbers of the literals that are equations.
    pub fn equations(&self) -> Vec<usize> {
        (0..self.literals.len())
            .filter(|&i| self.literals[i].1 == Signs::ZERO)
            .collect()
    }

    /// An estimate of each literal's term and of the objective, within `blur` times the size of
    /// each coordinate that is no integer.
    pub fn spans(&self, point: &[f64], blur: f64) -> Vec<Span> {
        let judge = self.judge;
        judge
            .budget()
            .spend(ESTIMATE_STEP_WORK * (8 + self.tape.terms.len() as u64));
        let spot = || Spot::at(&point.iter().copied().map(from_f64).collect::<Vec<_>>());
        let variable = |(&x, axis): (&f64, &Axis)| match x.abs() * blur {
            reach if axis.is_integer || reach == 0.0 => Span::point(x),
            reach => Span::new(x - reach, x + reach),
        };
        let integral = |term| {
            judge
                .value_at(term, &spot(), FIRST_POINT_BITS)
                .as_ref()
                .map_or(Span::ALL, span)
        };
        let inputs: Vec<Span> = (point.iter().zip(&self.axes).map(variable))
            .chain(self.integrals.iter().map(integral))
            .collect();
        let all = self.tape.over(&inputs, |_, span| span);
        let estimate = |term| match all[self.tape.position(term)] {
            rough
                if self.is_precise
                    && blur == 0.0
                    && (!rough.is_finite() || rough.width() > NOISY * rough.magnitude()) =>
            {
                judge
                    .accurate(term, &spot(), 40)
                    .as_ref()
                    .map_or(rough, span)
            }
            estimate => estimate,
        };
        self.terms.iter().map(estimate).collect()
    }

    /// An equation counts as met within the rounding of the point itself.
    pub fn sample(&self, point: Vec<f64>) -> Sample {
        let has_equation = self.literals.iter().any(|(_, signs)| *signs == Signs::ZERO);
        let spans = self.spans(
            &point,
            if has_equation {
                8.0 * f64::EPSILON
            } else {
                0.0
            },
        );
        let each = || {
            spans
                .iter()
                .zip(&self.literals)
                .map(|(span, (_, signs))| (*span, *signs))
        };
        let level = each()
            .take_while(|&(span, signs)| margin(span, signs).1)
            .count();
        let margin = match each().nth(level) {
            Some((span, signs)) => margin(span, signs).0,
            None => spans.get(level).map_or(0.0, |objective| objective.lo),
        };
        Sample {
            may_hold: each().all(|(span, signs)| span.signs().meets(signs)),
            score: Score {
                level,
                margin: if margin.is_nan() {
                    f64::NEG_INFINITY
                } else {
                    margin
                },
            },
            point,
        }
    }

    /// The point, brought onto the axes and as near to the equations as Newton's method gets.
    pub fn visit(&self, mut point: Vec<f64>, rng: &mut Rng) -> Sample {
        (point.iter_mut().zip(&self.axes)).for_each(|(x, axis)| *x = axis.clamp(*x));
        let equations = self.equations();
        if !equations.is_empty() {
            // Integers that all move at once would seldom land on a solution.
            let chosen = rng.usize(..point.len().max(1));
            let free: Vec<usize> = (0..point.len())
                .filter(|&i| !self.axes[i].is_integer || i == chosen)
                .collect();
            self.project(&mut point, &equations, &free);
        }
        self.sample(point)
    }

    /// The change of each equation for one [`Axis::scale`] of each of the `free` variables.
    pub fn slopes(&self, point: &[f64], equations: &[usize], free: &[usize]) -> Vec<Vec<f64>> {
        let here = self.spans(point, 0.0);
        let mut rows = vec![Vec::new(); equations.len()];
        for &i in free {
            let (axis, mut moved) = (&self.axes[i], point.to_vec());
            let scale = self.step_scale(i, point[i]);
            let step = (1e-7 * scale).max(point[i].abs() * 1e-10);
            moved[i] += if point[i] + step > axis.ends().1 {
                -step
            } else {
                step
            };
            let there = self.spans(&moved, 0.0);
            for (row, &k) in rows.iter_mut().zip(equations) {
                let slope = (there[k].middle() - here[k].middle()) / (moved[i] - point[i]) * scale;
                row.push(if slope.is_finite() { slope } else { 0.0 });
            }
        }
        rows
    }

    pub fn step_scale(&self, i: usize, x: f64) -> f64 {
        let broad = self.axes[i].scale(x, false);
        if x == 0.0 {
            broad.min(1.0)
        } else {
            broad.min(100.0 * x.abs())
        }
    }

    /// Each step is the shortest that solves the linear equations, by Gram and Schmidt.
    pub fn project(&self, point: &mut [f64], equations: &[usize], free: &[usize]) {
        let mut free = free.to_vec();
        for _ in 0..NEWTON_STEPS {
            let spans = self.spans(point, 0.0);
            let is_solved = |&k: &usize| spans[k].signs().meets(Signs::ZERO);
            if equations.iter().all(is_solved) {
                return;
            }
            let (mut step, mut basis) = (vec![0.0; free.len()], Vec::<Vec<f64>>::new());
            for (mut row, &k) in self
                .slopes(point, equations, &free)
                .into_iter()
                .zip(equations)
            {
                let missing = -spans[k].middle() - dot(&row, &step);
                let length = dot(&row, &row).sqrt();
                for unit in &basis {
                    let share = dot(&row, unit);
                    row.iter_mut().zip(unit).for_each(|(x, u)| *x -= share * u);
                }
                let rest = dot(&row, &row).sqrt();
                if rest > 1e-6 * length && (missing / rest).is_finite() {
                    row.iter_mut().for_each(|x| *x /= rest);
                    (step.iter_mut().zip(&row)).for_each(|(s, u)| *s += missing / rest * u);
                    basis.push(row);
                }
            }
            let (before, mut blocked) = (point.to_vec(), Vec::new());
            for (&i, share) in free.iter().zip(step) {
                let wanted = point[i] + share * self.step_scale(i, point[i]);
                point[i] = self.axes[i].clamp(wanted);
                if point[i] == before[i] && wanted != point[i] {
                    blocked.push(i);
                }
            }
            free.retain(|i| !blocked.contains(i));
            if blocked.is_empty() && before == point || free.is_empty() {
                return;
            }
        }
    }

    /// Points of the axes, the simple ones first, for as long as the budget lasts.
    pub fn survey(&self, count: usize, rng: &mut Rng) -> Vec<Sample> {
        let marks: Vec<Vec<f64>> = self.axes.iter().map(Axis::marks).collect();
        let most = marks.iter().map(Vec::len).max().unwrap_or(0);
        let mut samples = Vec::new();
        for k in 0..if self.axes.is_empty() {
            1
        } else {
            count.max(2 * most)
        } {
            if self.judge.is_spent() {
                break;
            }
            let kind = rng.u8(0..4);
            let coordinate = |(axis, marks): (&Axis, &Vec<f64>)| match kind {
                _ if marks.is_empty() => axis.random(rng),
                _ if k < 2 * most && k % 2 == 0 => marks[k / 2 % marks.len()],
                0 if self.axes.len() > 1 => marks[rng.usize(..marks.len().min(8))],
                1 if self.axes.len() > 1 && rng.bool() => marks[rng.usize(..marks.len())],
                _ => axis.random(rng),
            };
            let point = self.axes.iter().zip(&marks).map(coordinate).collect();
            samples.push(self.visit(point, rng));
        }
        samples
    }
}
