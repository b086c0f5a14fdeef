//! Programs: numbered nodes, each computed from earlier ones, and claims about their values.

use super::functions::Function;
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::Format;
use crate::stage::syntax::Relation;
use std::collections::HashMap;
use std::sync::Arc;

pub type Id = usize;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// Two sides, and the node of their difference.
    Compare(Relation, Id, Id, Id),
    Within(Id, Id, Id),
    Float(Format, Id),
    Finite(Format, Id),
    Not(Arc<Test>),
    And(Arc<Test>, Arc<Test>),
    Or(Arc<Test>, Arc<Test>),
    Implies(Arc<Test>, Arc<Test>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op1 {
    Neg,
    Abs,
    Floor,
    /// 2 to the power of a whole number.
    Two,
    Call(Function),
    Rounded(Format),
    Gap(Format),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op2 {
    Add,
    Sub,
    Mul,
    Div,
    Min,
    Max,
    /// A float within so many ulps of the first operand. The second, an input, picks it.
    Library(Format, Ratio),
}

/// Each has a value everywhere: 0 stands in outside a domain, and no rounding overflows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Input(usize),
    Number(Ratio),
    Unary(Op1, Id),
    Binary(Op2, Id, Id),
    If(Test, Id, Id),
}

impl Test {
    /// The conjunction, as a balanced tree.
    pub fn all(tests: &[Test]) -> Option<Test> {
        if tests.len() <= 1 {
            return tests.first().cloned();
        }
        let (front, back) = tests.split_at(tests.len() / 2);
        Some(Self::And(Self::all(front)?.into(), Self::all(back)?.into()))
    }

    /// Its comparisons and the like, from left to right.
    pub fn atoms(&self) -> Vec<&Test> {
        match self {
            Self::Compare(..) | Self::Within(..) | Self::Float(..) | Self::Finite(..) => vec![self],
            Self::Not(p) => p.atoms(),
            Self::And(p, q) | Self::Or(p, q) | Self::Implies(p, q) => {
                [p.atoms(), q.atoms()].concat()
            }
        }
    }

    /// The nodes that its truth depends on.
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Self::Compare(_, a, b, _) => vec![*a, *b],
            Self::Within(i, a, b) => vec![*i, *a, *b],
            Self::Float(_, i) | Self::Finite(_, i) => vec![*i],
            Self::Not(p) => p.operands(),
            Self::And(p, q) | Self::Or(p, q) | Self::Implies(p, q) => {
                [p.operands(), q.operands()].concat()
            }
        }
    }

    pub fn renamed(&self, name: &impl Fn(Id) -> Id) -> Self {
        let part = |p: &Test| Arc::new(p.renamed(name));
        match self {
            Self::Compare(relation, a, b, d) => {
                Self::Compare(*relation, name(*a), name(*b), name(*d))
            }
            Self::Within(i, a, b) => Self::Within(name(*i), name(*a), name(*b)),
            Self::Float(format, i) => Self::Float(*format, name(*i)),
            Self::Finite(format, i) => Self::Finite(*format, name(*i)),
            Self::Not(p) => Self::Not(part(p)),
            Self::And(p, q) => Self::And(part(p), part(q)),
            Self::Or(p, q) => Self::Or(part(p), part(q)),
            Self::Implies(p, q) => Self::Implies(part(p), part(q)),
        }
    }
}

impl Node {
    pub fn operands(&self) -> Vec<Id> {
        match self {
            Self::Input(_) | Self::Number(_) => vec![],
            Self::Unary(_, a) => vec![*a],
            Self::Binary(_, a, b) => vec![*a, *b],
            Self::If(test, a, b) => [test.operands(), vec![*a, *b]].concat(),
        }
    }

    pub fn renamed(&self, name: &impl Fn(Id) -> Id) -> Self {
        match self {
            Self::Input(_) | Self::Number(_) => self.clone(),
            Self::Unary(op, a) => Self::Unary(*op, name(*a)),
            Self::Binary(op, a, b) => Self::Binary(op.clone(), name(*a), name(*b)),
            Self::If(test, a, b) => Self::If(test.renamed(name), name(*a), name(*b)),
        }
    }

    /// The format and the exact result, if it is a rounding or a library's result.
    pub fn rounding(&self) -> Option<(Format, Id)> {
        match self {
            Self::Unary(Op1::Rounded(format), a) | Self::Binary(Op2::Library(format, _), a, _) => {
                Some((*format, *a))
            }
            _ => None,
        }
    }
}

/// Equal nodes are one.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub nodes: Vec<Node>,
    /// For each node, the one that its error is measured against. Any choice is safe.
    pub ideals: Vec<Id>,
    ids: HashMap<Node, Id>,
}

impl Program {
    /// A new node is its own ideal.
    pub fn add(&mut self, node: Node) -> Id {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.ideals.push(self.nodes.len());
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    pub fn binary(&mut self, op: Op2, a: Id, b: Id) -> Id {
        self.add(Node::Binary(op, a, b))
    }

    pub fn unary(&mut self, op: Op1, a: Id) -> Id {
        self.add(Node::Unary(op, a))
    }

    pub fn compare(&mut self, relation: Relation, a: Id, b: Id) -> Test {
        Test::Compare(relation, a, b, self.binary(Op2::Sub, a, b))
    }

    pub(super) fn is(&self, i: Id, op: Op2, a: Id, b: Id) -> bool {
        self.nodes[i] == Node::Binary(op, a, b)
    }

    /// For each node, whether one of the roots is computed from it.
    pub fn needed(&self, roots: &[Id]) -> Vec<bool> {
        let mut needed = vec![false; self.nodes.len()];
        roots.iter().for_each(|&root| needed[root] = true);
        for i in (0..needed.len()).rev() {
            if needed[i] {
                self.nodes[i]
                    .operands()
                    .into_iter()
                    .for_each(|a| needed[a] = true);
            }
        }
        needed
    }
}
