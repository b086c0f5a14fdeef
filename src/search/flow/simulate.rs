//! Solutions in floating point. They only suggest witnesses and invariants.

use crate::stage::kernel::flow::System;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::syntax::{Binary, Relation};
use std::collections::HashMap;

pub fn float(x: &Ratio) -> f64 {
    x.to_f64().value()
}

/// A term as a list of operations. The value of a claim is how far it is from failing.
pub struct Formula(Vec<(Op, f64, [usize; 3])>);

impl Formula {
    pub fn new(term: &Term) -> Self {
        let parts = term.subterms(|_| false);
        let places: HashMap<&Term, usize> = parts.iter().zip(0..).collect();
        let node = |part: &Term| {
            let operand = |k| part.args().get(k).map_or(0, |arg| places[arg]);
            let number = part.number().map_or(0.0, float);
            (part.op().clone(), number, std::array::from_fn(operand))
        };
        Self(parts.iter().map(node).collect())
    }

    pub fn at(&self, point: &[f64]) -> f64 {
        let mut values = vec![0.0; self.0.len()];
        for (k, (op, number, operands)) in self.0.iter().enumerate() {
            let (a, b, c): (f64, f64, f64) = (
                values[operands[0]],
                values[operands[1]],
                values[operands[2]],
            );
            values[k] = match op {
                Op::Num(_) => *number,
                Op::Var(i) => point.get(*i).copied().unwrap_or(0.0),
                Op::Pi => std::f64::consts::PI,
                Op::E => std::f64::consts::E,
                Op::Unary(function) => (function.row().estimate)(a),
                Op::Power(n) => libm::pow(a, *n as f64),
                Op::Binary(Binary::Add) => a + b,
                Op::Binary(Binary::Sub) | Op::Compare(Relation::Gt | Relation::Ge) => a - b,
                Op::Binary(Binary::Mul) => a * b,
                Op::Binary(Binary::Div) => a / b,
                Op::Binary(Binary::Pow) => libm::pow(a, b),
                Op::Binary(Binary::Min) | Op::And => a.min(b),
                Op::Binary(Binary::Max) | Op::Or => a.max(b),
                Op::Binary(Binary::Atan2) => libm::atan2(a, b),
                Op::Compare(Relation::Lt | Relation::Le) => b - a,
                Op::Compare(Relation::Eq) => -(a - b).abs(),
                Op::Compare(Relation::Ne) => (a - b).abs(),
                Op::Within => (a - b).min(c - a),
                Op::Any => 1.0,
                Op::Not => -a,
                Op::Implies => b.max(-a),
                Op::Iff => a.min(b).max(-a.max(b)),
                Op::If if a >= 0.0 => b,
                Op::If => c,
                Op::Opaque => a,
                Op::Integral(_) | Op::Tail(..) => f64::NAN,
            };
        }
        values.last().copied().unwrap_or(f64::NAN)
    }
}

pub struct Simulator {
    pub start: f64,
    fields: Vec<Formula>,
    initials: Vec<Formula>,
    holds: Vec<(Formula, f64)>,
}

impl Simulator {
    pub fn new(system: &System) -> Self {
        let hold = |(term, period): &(Term, Ratio)| (Formula::new(term), float(period));
        Self {
            start: Formula::new(&system.start).at(&[]),
            fields: system.fields.iter().map(Formula::new).collect(),
            initials: system.initials.iter().map(Formula::new).collect(),
            holds: system.holds.iter().map(hold).collect(),
        }
    }

    pub fn initial(&self, parameters: &[f64]) -> Vec<f64> {
        self.initials.iter().map(|e| e.at(parameters)).collect()
    }

    /// `others` has the held values, the inputs and the parameters.
    pub fn field(&self, time: f64, states: &[f64], others: &[f64]) -> Vec<f64> {
        let point = [&[time], states, others].concat();
        self.fields.iter().map(|field| field.at(&point)).collect()
    }

    /// The states at the start and after each step, by the classical Runge-Kutta method.
    pub fn run(
        &self,
        parameters: &[f64],
        (h, steps): (f64, usize),
        inputs: &dyn Fn(usize) -> Vec<f64>,
    ) -> Vec<Vec<f64>> {
        let mut path = vec![self.initial(parameters)];
        let mut held = vec![(-1.0, 0.0); self.holds.len()];
        for step in 0..steps {
            let (x, time) = (&path[step], self.start + h * step as f64);
            let mut others = [&inputs(step), parameters].concat();
            for ((term, period), (sample, value)) in self.holds.iter().zip(&mut held).rev() {
                let now = ((step as f64 + 0.5) * h / period).floor();
                if now > *sample {
                    (*sample, *value) = (now, term.at(&[&[time], &x[..], &others].concat()));
                }
                others.insert(0, *value);
            }
            let (mut slope, mut next) = (vec![0.0; x.len()], x.clone());
            for (ahead, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
                let probe = x.iter().zip(&slope).map(|(x, k)| x + ahead * h * k);
                slope = self.field(time + ahead * h, &Vec::from_iter(probe), &others);
                (next.iter_mut().zip(&slope)).for_each(|(x, k)| *x += h * weight / 6.0 * k);
            }
            path.push(next);
        }
        path
    }
}
