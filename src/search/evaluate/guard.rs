//! Guards: the nodes whose signs decide where another is defined, or has a kink.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Graph, Id, Node};
use crate::stage::syntax::function::{Continuity, Domain};
use crate::stage::syntax::{Binary, Unary};
use std::cmp::Ordering;

/// The signs that a guard may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nonzero,
    Positive,
    Nonnegative,
}

impl Needs {
    pub fn forbids(self, sign: Ordering) -> bool {
        match sign {
            Ordering::Less => self != Self::Nonzero,
            Ordering::Equal => self != Self::Nonnegative,
            Ordering::Greater => false,
        }
    }
}

/// Adds the guard of a node to the graph.
pub fn add_guard(graph: &mut Graph, node: &Node) -> Option<Id> {
    match *node {
        Node::Reciprocal(a) | Node::Binary(Binary::Pow, a, _) => Some(a),
        Node::Unary(function, a) => match function.row().domain {
            Domain::Reals => (function.row().continuity == Continuity::KinkAtZero).then_some(a),
            Domain::From { end: 0, .. } => Some(a),
            Domain::From { end, .. } => {
                let end = graph.add(Node::Num(end.into()));
                Some(graph.add(Node::Binary(Binary::Sub, a, end)))
            }
            Domain::Unit { .. } => {
                let (one, square) = (graph.add(Node::Num(Ratio::ONE)), graph.add(Node::Square(a)));
                Some(graph.add(Node::Binary(Binary::Sub, one, square)))
            }
            Domain::OffPoles => Some(graph.add(Node::Unary(Unary::Cos, a))),
        },
        Node::Binary(Binary::Min | Binary::Max, a, b) => {
            Some(graph.add(Node::Binary(Binary::Sub, a, b)))
        }
        Node::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Div | Binary::Atan2, ..)
        | Node::Num(_)
        | Node::Var(_)
        | Node::Pi
        | Node::Scale(..)
        | Node::Square(_)
        | Node::One(_)
        | Node::Integral { .. } => None,
    }
}

/// What a node with a domain needs of its guard.
pub fn needs(graph: &Graph, node: Id) -> Option<Needs> {
    let needs = match graph[node] {
        Node::Reciprocal(_) => Needs::Nonzero,
        Node::Unary(function, _) => match function.row().domain {
            Domain::Reals => return None,
            Domain::From { strict: true, .. } | Domain::Unit { strict: true } => Needs::Positive,
            Domain::From { .. } | Domain::Unit { .. } => Needs::Nonnegative,
            Domain::OffPoles => Needs::Nonzero,
        },
        Node::Binary(Binary::Pow, _, b) if matches!(&graph[b], Node::Num(c) if *c <= Ratio::ZERO) => {
            Needs::Positive
        }
        Node::Binary(Binary::Pow, ..) => Needs::Nonnegative,
        // The graph has no `Div`, and the checker does not read `atan2`.
        Node::Binary(
            Binary::Add
            | Binary::Sub
            | Binary::Mul
            | Binary::Div
            | Binary::Min
            | Binary::Max
            | Binary::Atan2,
            ..,
        )
        | Node::Num(_)
        | Node::Var(_)
        | Node::Pi
        | Node::Scale(..)
        | Node::Square(_)
        | Node::One(_)
        | Node::Integral { .. } => return None,
    };
    Some(needs)
}
