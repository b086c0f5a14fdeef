//! What the form of an expression tells the search.

use super::guard::add_guard;
use crate::stage::kernel::{Graph, Id, Node};
use crate::stage::search::budget::{MAX_FIRST_DEGREE, MAX_TERMS, base_degree};
use crate::stage::syntax::{Binary, Unary};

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
        shape.guard = add_guard(graph, &node);
        shapes.push(shape);
    }
    shapes
}

/// The number of monomials up to a degree.
pub fn terms(dimension: u32, degree: u32) -> f64 {
    (1..=dimension)
        .map(|k| f64::from(degree + k) / f64::from(k))
        .product()
}

/// The degree to start with. A polynomial that is not too large is kept whole.
pub fn first_degree(shape: &Shape) -> u32 {
    let n = shape.dimension();
    let fits = |degree: u32, most: f64| degree <= MAX_FIRST_DEGREE && terms(n, degree) <= most;
    let inner = shape.inner_degree.saturating_add(2);
    let base = base_degree(n);
    match shape.degree {
        Some(degree) if degree <= 2 || fits(degree, 20.0 * MAX_TERMS) && degree <= 6 => {
            degree.max(1)
        }
        Some(degree) if fits(degree, MAX_TERMS) => degree,
        _ if fits(inner, MAX_TERMS / 20.0) => inner.max(base),
        _ => base,
    }
}
