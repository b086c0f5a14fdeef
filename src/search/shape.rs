//! What the form of an expression tells the search.

use super::engine::Engine;
use crate::stage::kernel::reals::{Int, Ratio, denominator, from_biguint, log2, to_biguint};
use crate::stage::kernel::{Graph, Id, Node, Setting};
use crate::stage::syntax::function::{Continuity, Domain};
use crate::stage::syntax::{Binary, Unary};
use dashu_int::ops::Gcd;

/// The longest denominator that a scale takes on to stay exact.
const MAX_EXACT_BITS: usize = 1024;

#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    /// One bit for each variable used. The last bit stands for all from there on.
    variables: u128,
    /// The degree of a polynomial, whose coefficients may be any constants.
    pub degree: Option<u32>,
    /// The highest degree of a polynomial inside.
    pub inner_degree: u32,
    pub has_integral: bool,
    /// The node whose sign decides whether this one is defined, or has a kink.
    pub guard: Option<Id>,
}

impl Shape {
    pub fn uses(&self, variable: usize) -> bool {
        self.variables >> variable.min(127) & 1 == 1
    }

    pub fn dimension(&self) -> u32 {
        self.variables.count_ones()
    }

    /// The shape of something made of both.
    pub fn join(self, other: Self) -> Self {
        Self {
            variables: self.variables | other.variables,
            degree: self.degree.zip(other.degree).map(|(a, b)| a.max(b)),
            inner_degree: self.inner_degree.max(other.inner_degree),
            has_integral: self.has_integral || other.has_integral,
            guard: None,
        }
    }

    pub const CONSTANT: Self = Self {
        variables: 0,
        degree: Some(0),
        inner_degree: 0,
        has_integral: false,
        guard: None,
    };
}

/// The shape of each node. Guards that are not in the graph yet are added.
pub fn shapes(graph: &mut Graph) -> Vec<Shape> {
    let mut shapes: Vec<Shape> = Vec::new();
    while let Some(node) = graph.get(shapes.len()).cloned() {
        let mut shape = node
            .operands()
            .map(|a| shapes[a])
            .fold(Shape::CONSTANT, Shape::join);
        let product = |a: Id, b: Id| Some(shapes[a].degree?.saturating_add(shapes[b].degree?));
        match node {
            Node::Var(i) => (shape.variables, shape.degree) = (1 << i.min(127), Some(1)),
            Node::Binary(Binary::Mul, a, b) => shape.degree = product(a, b),
            Node::Square(a) => shape.degree = product(a, a),
            Node::Binary(Binary::Add | Binary::Sub, ..)
            | Node::Unary(Unary::Neg, _)
            | Node::Scale(..) => {}
            Node::Integral { body, .. } => {
                let inner = shapes[body].variables;
                shape.variables |= inner >> 1 | inner & 1 << 127;
                (shape.degree, shape.has_integral) = (None, true);
            }
            _ => shape.degree = shape.degree.filter(|&degree| degree == 0),
        }
        shape.inner_degree = shape.inner_degree.max(shape.degree.unwrap_or(0));
        shape.guard = guard(graph, &node);
        shapes.push(shape);
    }
    shapes
}

fn guard(graph: &mut Graph, node: &Node) -> Option<Id> {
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
        _ => None,
    }
}

fn lcm(a: &Int, b: &Int) -> Int {
    a / a.gcd(b) * b
}

impl Engine {
    /// Extends the scale so that sums and products of the constants and the ends of the region are
    /// exact, and `also` is too. Returns whether the setting changed.
    pub fn make_exact(
        &self,
        setting: &mut Setting,
        node: Id,
        region: &[(Ratio, Ratio)],
        also: &Ratio,
    ) -> bool {
        let of_variable = |(lo, hi): &(Ratio, Ratio)| lcm(denominator(lo), denominator(hi)) << 1;
        let variables: Vec<Int> = region.iter().map(of_variable).collect();
        let Some(common) = self.common_denominator(node, &variables) else {
            return false;
        };
        let common = lcm(&common, denominator(also));
        let twos = common.trailing_zeros().unwrap_or(0);
        let factor = to_biguint(&lcm(&(common >> twos), &from_biguint(&setting.factor)));
        let bits = setting.bits.max(twos as u32);
        let changed = factor != setting.factor || bits != setting.bits;
        if !changed || factor.bits() > MAX_EXACT_BITS as u64 {
            return false;
        }
        (setting.factor, setting.bits) = (factor, bits);
        true
    }

    fn common_denominator(&self, root: Id, variables: &[Int]) -> Option<Int> {
        let mut of = vec![Int::ONE; root + 1];
        for id in self.graph.needed(&[root]) {
            let node = &self.graph[id];
            let shared = node.operands().fold(Int::ONE, |all, a| lcm(&all, &of[a]));
            of[id] = match node {
                Node::Num(c) => denominator(c).clone(),
                Node::Var(i) => variables[*i].clone(),
                Node::Scale(c, _) => shared * denominator(c),
                Node::Square(_) => &shared * &shared,
                Node::Binary(Binary::Mul, a, b) => &of[*a] * &of[*b],
                Node::Integral { body, .. } => {
                    let inner = [&[&shared << 1], variables].concat();
                    lcm(&shared, &self.common_denominator(*body, &inner)?)
                }
                _ => shared,
            };
            self.spend(20 + log2(&of[id]) as u64 / 4);
            if log2(&of[id]) > MAX_EXACT_BITS {
                return None;
            }
        }
        of.pop()
    }
}
