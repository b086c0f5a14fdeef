//! Finds where the laws of exactness and order apply, and what the hypotheses say of a sum's sign.

use super::work::{CALL_BITS, Work};
use crate::stage::kernel::rounding::{Dyadic, Halt, Id, Law, Node, Op1, Op2, Program, Range, Step};
use crate::stage::search::budget::MAX_LAWS;
use crate::stage::syntax::Format;

/// A law that may say something of a node.
pub struct Candidate {
    /// It is tried once this node is computed.
    pub node: Id,
    format: Format,
    /// The node of the law's own form, which should be the same but for its sign.
    stated: Id,
    law: Law,
    /// Nodes whose sign the law needs, each with another that may be equal to it.
    signs: Vec<(Id, Option<Id>)>,
}

fn rounded(program: &Program, i: Id) -> Option<(Format, Id)> {
    let Node::Unary(Op1::Rounded(format), a) = program.nodes[i] else {
        return None;
    };
    Some((format, a))
}

fn operands(program: &Program, i: Id, wanted: Op2) -> Option<(Id, Id)> {
    match &program.nodes[i] {
        Node::Binary(op, a, b) if *op == wanted => Some((*a, *b)),
        _ => None,
    }
}

/// `x - y`, with the differences of their factors drawn out.
fn by_factors(program: &mut Program, x: Id, y: Id) -> Option<Id> {
    let ((a, b), (c, d)) = (
        operands(program, x, Op2::Mul)?,
        operands(program, y, Op2::Mul)?,
    );
    let (left, right) = (
        program.binary(Op2::Sub, a, c),
        program.binary(Op2::Sub, b, d),
    );
    let (left, right) = (
        program.binary(Op2::Mul, left, b),
        program.binary(Op2::Mul, c, right),
    );
    Some(program.binary(Op2::Add, left, right))
}

/// The roundings that a sum is computed from, up to a few operations back.
fn roundings_near(program: &Program, i: Id, depth: u32) -> Vec<Id> {
    let below = program.nodes[i]
        .operands()
        .into_iter()
        .filter(|_| depth > 0);
    let mut found: Vec<Id> = below
        .flat_map(|a| roundings_near(program, a, depth - 1))
        .collect();
    found.extend(rounded(program, i).map(|_| i));
    found.sort_unstable();
    found.dedup();
    found
}

/// Adds the nodes that the laws speak of.
pub fn candidates(program: &mut Program, body: std::ops::Range<Id>) -> Vec<Candidate> {
    let mut found = Vec::new();
    for i in body {
        if found.len() >= MAX_LAWS {
            break;
        }
        if let Some((p, q)) = operands(program, i, Op2::Sub)
            && let (Some((format, x)), Some((_, y))) = (rounded(program, p), rounded(program, q))
        {
            let w = program.binary(Op2::Sub, x, y);
            let signs = vec![(w, by_factors(program, x, y))];
            found.push(Candidate {
                node: i,
                format,
                stated: i,
                law: Law::Ordered { x, y, p, q, w },
                signs,
            });
        }
        let Some((format, node)) = rounded(program, i) else {
            continue;
        };
        let (x, y) = match program.nodes[node] {
            Node::Binary(Op2::Sub, x, y) => (x, y),
            Node::Binary(Op2::Add, x, y) => (x, program.unary(Op1::Neg, y)),
            _ => continue,
        };
        let mut add = |stated, law, signs: &[Id]| {
            found.push(Candidate {
                node,
                format,
                stated,
                law,
                signs: signs.iter().map(|&sign| (sign, None)).collect(),
            });
        };
        let stated = program.binary(Op2::Sub, x, y);
        let (p, q) = (
            program.binary(Op2::Add, stated, x),
            program.binary(Op2::Sub, y, stated),
        );
        add(stated, Law::Near { x, y, p, q }, &[p, q]);
        for q in roundings_near(program, node, 3) {
            let Some((_, p)) = rounded(program, q) else {
                continue;
            };
            let sum = operands(program, p, Op2::Add);
            for (x, y) in sum.into_iter().flat_map(|(x, y)| [(x, y), (y, x)]) {
                if program.nodes[node].operands().contains(&q)
                    && program.nodes[node].operands().contains(&x)
                {
                    let (u, v) = (program.unary(Op1::Abs, x), program.unary(Op1::Abs, y));
                    let w = program.binary(Op2::Sub, u, v);
                    add(
                        program.binary(Op2::Sub, q, x),
                        Law::Regained {
                            x,
                            y,
                            p,
                            q,
                            u,
                            v,
                            w,
                        },
                        &[w],
                    );
                }
            }
            if let Some((x, y)) = sum.or_else(|| operands(program, p, Op2::Mul)) {
                add(
                    program.binary(Op2::Sub, p, q),
                    Law::Lost { x, y, p, q },
                    &[],
                );
            }
        }
    }
    found.sort_by_key(|candidate| candidate.node);
    found
}

fn has_sign(range: &Range) -> bool {
    range.is_nonnegative() || range.is_nonpositive()
}

impl Work<'_> {
    /// Takes a model of the node with one of these terms, if that gives it a sign.
    fn by_one_of(
        &mut self,
        i: Id,
        terms: impl Iterator<Item = (Dyadic, Id)>,
    ) -> Result<bool, Halt> {
        for term in terms.filter(|&(_, node)| node != i) {
            let Some(how) = self.exact_model(i, vec![term.clone()]) else {
                continue;
            };
            let residue = self.table.residue(i, &how).unwrap_or(Range::Any);
            if has_sign(&residue.less(&Range::point(term.0).times(self.table.range(term.1)))) {
                self.take(Step::Model(i, how))?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives a sign to a sum, if it is a small multiple of a constraint plus what has that sign.
    pub fn find_sign(&mut self, i: Id, constraints: &[Id]) -> Result<bool, Halt> {
        if has_sign(self.table.range(i)) {
            return Ok(false);
        }
        let ideal = self.table.program.ideals[i];
        if ideal != i && self.table.range(ideal).is_nonzero() {
            let error = self
                .table
                .charges(i, CALL_BITS)?
                .iter()
                .fold(Range::ZERO, |sum, (_, part)| sum.plus(part));
            if self.table.range(ideal).plus(&error).is_nonzero() {
                return self.take(Step::Errors(i, CALL_BITS)).map(|()| true);
            }
        }
        let weights = |&d: &Id| {
            [0, 1, -1]
                .into_iter()
                .flat_map(move |place| [1, -1].map(|sign| (Dyadic::new(sign, place), d)))
        };
        Ok(ideal == i && self.by_one_of(i, constraints.iter().flat_map(weights))?)
    }

    /// Tells the first node all that is known of the second, if they are equal but for their sign.
    fn equate(&mut self, i: Id, other: Id) -> Result<(), Halt> {
        for sign in [-1, 1] {
            if let Some(how) = self.exact_model(i, vec![(sign.into(), other)])
                && self
                    .table
                    .residue(i, &how)
                    .is_ok_and(|residue| residue.is_zero())
            {
                return self.take(Step::Model(i, how));
            }
        }
        Ok(())
    }

    /// The work after the law, if it says something new. `extra` are the nodes of the laws.
    pub fn with_law(
        &self,
        candidate: &Candidate,
        extra: std::ops::Range<Id>,
        constraints: &[Id],
    ) -> Result<Option<Self>, Halt> {
        let &Candidate {
            node,
            format,
            stated,
            law,
            ..
        } = candidate;
        let is_settled = |work: &Self| match law {
            Law::Ordered { .. } => has_sign(work.table.range(node)),
            Law::Near { .. } | Law::Lost { .. } | Law::Regained { .. } => {
                work.table.slip_of(format, node).is_zero()
            }
        };
        if is_settled(self) {
            return Ok(None);
        }
        let mut work = self.clone();
        work.compute(extra)?;
        for &(i, equal) in &candidate.signs {
            if let Some(equal) = equal.filter(|&equal| has_sign(work.table.range(equal))) {
                work.equate(i, equal)?;
            }
            work.find_sign(i, constraints)?;
        }
        work.take(Step::Cite(stated, format, law))?;
        if stated != node && work.table.at(stated).is_known(format) {
            work.equate(node, stated)?;
        }
        Ok(is_settled(&work).then_some(work))
    }
}
