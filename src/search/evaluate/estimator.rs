//! Plain intervals of nodes in floating point. They are far cheaper than enclosures, rank cuts and
//! points, and decide nothing.

use super::estimate::Span;
use super::evaluator::Evaluator;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Id, Node};
use crate::stage::search::budget::ENCLOSURE_OVERHEAD;
use std::f64::consts::PI;

/// The nodes that some roots need, ready to be estimated many times.
pub struct Estimator<'a> {
    evaluator: &'a Evaluator,
    /// Each node, with the number that it holds.
    steps: Vec<(Id, Span)>,
    values: Vec<Span>,
}

pub fn to_float(x: &Ratio) -> f64 {
    x.to_f64().value()
}

pub fn to_spans(region: &[(Ratio, Ratio)]) -> Vec<Span> {
    region
        .iter()
        .map(|(lo, hi)| Span::new(to_float(lo), to_float(hi)))
        .collect()
}

impl<'a> Estimator<'a> {
    pub fn new(evaluator: &'a Evaluator, roots: &[Id]) -> Self {
        let number = |id: Id| match &evaluator.graph[id] {
            Node::Num(c) | Node::Scale(c, _) => (id, Span::point(to_float(c))),
            _ => (id, Span::ALL),
        };
        let needed = evaluator.graph.needed(roots);
        evaluator
            .budget
            .spend(ENCLOSURE_OVERHEAD + 10 * needed.len() as u64);
        Self {
            evaluator,
            values: vec![Span::ALL; needed.last().map_or(0, |last| last + 1)],
            steps: needed.into_iter().map(number).collect(),
        }
    }

    /// The interval of each needed node on the region, by its number.
    pub fn estimate(&mut self, region: &[Span]) -> &[Span] {
        self.evaluator.budget.spend(4 + self.steps.len() as u64);
        for &(id, c) in &self.steps {
            let at = |operand: Id| self.values[operand];
            self.values[id] = match self.evaluator.graph[id] {
                Node::Num(_) => c,
                Node::Var(i) => region[i],
                Node::Pi => Span::point(PI),
                Node::Unary(function, a) => at(a).call(function),
                Node::Binary(operator, a, b) => at(a).binary(operator, at(b)),
                Node::Scale(_, a) => c * at(a),
                Node::Square(a) => at(a).power(2),
                Node::Reciprocal(a) => at(a).reciprocal(),
                Node::One(_) => Span::point(1.0),
                Node::Integral { .. } => Span::ALL,
            };
        }
        &self.values
    }
}
