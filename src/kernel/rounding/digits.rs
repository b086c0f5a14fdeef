//! Writes a program and its certificate as `fp_read` reads them.

use super::checker::{Proof, Step};
use super::laws::Law;
use super::program::{Node, Op1, Op2, Program, Test};
use crate::stage::kernel::rules::Stream;
use crate::stage::syntax::Format;
use crate::stage::syntax::Relation;

fn code(format: Format) -> usize {
    usize::from(format.level()) - 1
}

fn test(out: &mut Stream, written: &Test) {
    let mut connective = |code: usize, parts: &[&Test]| {
        out.natural(code);
        parts.iter().for_each(|part| test(out, part));
    };
    match written {
        Test::Not(p) => connective(4, &[p]),
        Test::And(p, q) => connective(5, &[p, q]),
        Test::Or(p, q) => connective(6, &[p, q]),
        Test::Implies(p, q) => connective(7, &[p, q]),
        &Test::Compare(relation, a, b, d) => {
            let relation = match relation {
                Relation::Lt => 0,
                Relation::Le => 1,
                Relation::Gt => 2,
                Relation::Ge => 3,
                Relation::Ne => 4,
                Relation::Eq => 5,
            };
            out.naturals(&[0, relation, a, b, d]);
        }
        &Test::Within(i, a, b) => out.naturals(&[1, i, a, b]),
        &Test::Float(format, i) => out.naturals(&[2, code(format), i]),
        &Test::Finite(format, i) => out.naturals(&[3, code(format), i]),
    }
}

fn node(out: &mut Stream, node: &Node) {
    match node {
        Node::Input(place) => out.naturals(&[0, *place]),
        Node::Number(c) => {
            out.natural(1);
            out.rational(c);
        }
        Node::Unary(op, a) => {
            out.natural(2);
            match *op {
                Op1::Neg => out.naturals(&[0, 0]),
                Op1::Abs => out.naturals(&[1, 0]),
                Op1::Floor => out.naturals(&[2, 0]),
                Op1::Two => out.naturals(&[3, 0]),
                Op1::Call(g) => {
                    out.natural(4);
                    out.constructor(g.constructor());
                }
                Op1::Rounded(format) => out.naturals(&[5, code(format)]),
                Op1::Gap(format) => out.naturals(&[6, code(format)]),
            }
            out.natural(a);
        }
        Node::Binary(op, a, b) => {
            match op {
                Op2::Add => out.naturals(&[3, 0]),
                Op2::Sub => out.naturals(&[3, 1]),
                Op2::Mul => out.naturals(&[3, 2]),
                Op2::Div => out.naturals(&[3, 3]),
                Op2::Min => out.naturals(&[3, 4]),
                Op2::Max => out.naturals(&[3, 5]),
                Op2::Library(format, ulps) => {
                    out.naturals(&[4, code(*format)]);
                    out.rational(ulps);
                }
            }
            out.naturals(&[*a, *b]);
        }
        Node::If(condition, a, b) => {
            out.naturals(&[5, *a, *b]);
            test(out, condition);
        }
    }
}

fn step(out: &mut Stream, step: &Step) {
    match *step {
        Step::Compute(first, count, bits) => out.naturals(&[2, first, count, bits as usize]),
        Step::Hypotheses => out.natural(3),
        Step::Operands(i) => out.naturals(&[4, i]),
        Step::Divisor(i, exponent) => {
            out.naturals(&[5, i]);
            out.integer(exponent);
        }
        Step::Errors(i, bits) => out.naturals(&[6, i, bits as usize]),
        Step::Model(i, ref how) => {
            out.naturals(&[
                7,
                i,
                how.bits as usize,
                how.degree as usize,
                how.terms.len(),
            ]);
            for (weight, node) in &how.terms {
                out.rational(&weight.ratio());
                out.natural(node);
            }
            out.natural(how.atoms.len());
            out.naturals(&how.atoms);
        }
        Step::Cite(i, format, law) => {
            out.naturals(&[8, i, code(format)]);
            out.naturals(&match law {
                Law::Near { x, y, p, q } => [0, x, y, p, q, 0, 0, 0],
                Law::Lost { x, y, p, q } => [1, x, y, p, q, 0, 0, 0],
                Law::Regained {
                    x,
                    y,
                    p,
                    q,
                    u,
                    v,
                    w,
                } => [2, x, y, p, q, u, v, w],
                Law::Ordered { x, y, p, q, w } => [3, x, y, p, q, 0, 0, w],
            });
        }
    }
}

pub fn digits(program: &Program, proof: &Proof) -> String {
    let mut out = Stream::default();
    out.natural(program.nodes.len());
    for (computed, ideal) in program.nodes.iter().zip(&program.ideals) {
        out.natural(ideal);
        node(&mut out, computed);
    }
    let mut pending = vec![0];
    while let Some(place) = pending.pop() {
        let part = &proof.parts[place];
        part.steps.iter().for_each(|taken| step(&mut out, taken));
        match &part.cut {
            None => out.naturals(&[0, part.empty]),
            Some((i, at, [below, above])) => {
                out.naturals(&[1, *i]);
                out.rational(&at.ratio());
                pending.extend([above, below]);
            }
        }
    }
    out.0
}
