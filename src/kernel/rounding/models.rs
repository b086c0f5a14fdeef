//! Takes a weighted sum of nodes to the checker of Taylor models, with some nodes as its variables.

use super::dyadic::Dyadic;
use super::entry::{Entry, Table};
use super::functions::TooLarge;
use super::program::{Id, Node, Op1, Op2};
use super::range::Range;
use crate::stage::kernel::expr::{self, Graph, Node as Term};
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;

/// The most nodes of a model's term as a tree, which is how PVS encloses it.
const MAX_TREE: u64 = 3000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Modelling {
    pub terms: Vec<(Dyadic, Id)>,
    pub atoms: Vec<Id>,
    pub bits: u32,
    pub degree: u32,
}

/// A term, and its size as a tree.
type Sized = (expr::Id, u64);

struct Reader<'a> {
    table: &'a Table<'a>,
    atoms: &'a [Id],
    graph: Graph,
    read: HashMap<Id, Option<Sized>>,
}

impl Reader<'_> {
    /// As `enc_binary` takes it.
    fn binary(&mut self, operator: Binary, (a, left): Sized, (b, right): Sized) -> Sized {
        let term = match (operator, &self.graph[a], &self.graph[b]) {
            (Binary::Mul, Term::Num(c), _) => Term::Scale(c.clone(), b),
            (Binary::Div, _, Term::Num(c)) if !c.is_zero() => Term::Scale(Ratio::ONE / c, a),
            (Binary::Div, ..) => Term::Binary(Binary::Mul, a, self.graph.add(Term::Reciprocal(b))),
            _ => Term::Binary(operator, a, b),
        };
        (
            self.graph.add(term),
            left.saturating_add(right).saturating_add(1),
        )
    }

    fn leaf(&mut self, term: Term) -> Sized {
        (self.graph.add(term), 1)
    }

    /// The node in terms of the atoms. It looks through a rounding that is exact.
    fn expr(&mut self, i: Id) -> Option<Sized> {
        if let Some(known) = self.read.get(&i) {
            return *known;
        }
        let found = self.fresh(i);
        self.read.insert(i, found);
        found
    }

    fn fresh(&mut self, i: Id) -> Option<Sized> {
        let table = self.table;
        if let Some(place) = self.atoms.iter().position(|&atom| atom == i) {
            return Some(self.leaf(Term::Var(place)));
        }
        match (&table.program.nodes[i], table.range(i).single()) {
            (Node::Number(c), _) => Some(self.leaf(Term::Num(c.clone()))),
            (_, Some(c)) => Some(self.leaf(Term::Num(c.ratio()))),
            (Node::Input(_), _) => None,
            (Node::If(test, a, b), _) => self.expr(if table.truth(test)? { *a } else { *b }),
            (Node::Unary(_, a) | Node::Binary(_, a, _), _) if table.moved(i).is_zero() => {
                self.expr(*a)
            }
            (Node::Unary(op, a), _) => {
                let (a, size) = self.expr(*a)?;
                let term = match op {
                    Op1::Neg => Term::Unary(Unary::Neg, a),
                    Op1::Abs => Term::Unary(Unary::Abs, a),
                    Op1::Call(g) => g.applied(a),
                    Op1::Floor | Op1::Two | Op1::Rounded(_) | Op1::Gap(_) => return None,
                };
                Some((self.graph.add(term), size.saturating_add(1)))
            }
            (Node::Binary(op, a, b), _) => {
                let operator = match op {
                    Op2::Add => Binary::Add,
                    Op2::Sub => Binary::Sub,
                    Op2::Mul => Binary::Mul,
                    Op2::Div => Binary::Div,
                    Op2::Min => Binary::Min,
                    Op2::Max => Binary::Max,
                    Op2::Library(..) => return None,
                };
                let (a, b) = (self.expr(*a)?, self.expr(*b)?);
                Some(self.binary(operator, a, b))
            }
        }
    }

    fn sum(&mut self, i: Id, terms: &[(Dyadic, Id)]) -> Option<Sized> {
        let mut sum = self.expr(i)?;
        for (weight, node) in terms.iter().rev() {
            let (weight, node) = (self.leaf(Term::Num(weight.ratio())), self.expr(*node)?);
            let term = self.binary(Binary::Mul, weight, node);
            sum = self.binary(Binary::Add, term, sum);
        }
        Some(sum)
    }
}

impl Table<'_> {
    /// The range of the node plus the terms.
    pub fn residue(&self, i: Id, how: &Modelling) -> Result<Range, TooLarge> {
        let ends = |&atom: &Id| {
            self.range(atom)
                .ends()
                .map(|(lo, hi)| (lo.ratio(), hi.ratio()))
        };
        let mut reader = Reader {
            table: self,
            atoms: &how.atoms,
            graph: Graph::default(),
            read: HashMap::new(),
        };
        let region: Option<Vec<_>> = how.atoms.iter().map(ends).collect();
        match region.zip(reader.sum(i, &how.terms)) {
            None => Ok(Range::Any),
            Some((_, (_, size))) if size > MAX_TREE => Err(TooLarge),
            Some((region, (root, _))) => {
                self.arithmetic
                    .modelled((&reader.graph, root), &region, how.bits, how.degree)
            }
        }
    }

    /// What a model says of a node. If it is exactly the one node of the terms, it has all that
    /// is known of that.
    pub(super) fn by_model(&self, i: Id, how: &Modelling) -> Result<Entry, TooLarge> {
        let residue = self.residue(i, how)?;
        match &how.terms[..] {
            [(weight, twin)] if residue.is_zero() && *weight == (-1).into() => {
                Ok(self.at(*twin).clone())
            }
            [(weight, twin)] if residue.is_zero() && *weight == 1.into() => {
                self.of_unary(Op1::Neg, self.at(*twin), 0)
            }
            terms => {
                let less = |rest: Range, (weight, node): &(Dyadic, Id)| {
                    rest.less(&Range::point(weight.clone()).times(self.range(*node)))
                };
                Ok(Entry::plain(terms.iter().fold(residue, less).trim()))
            }
        }
    }
}
