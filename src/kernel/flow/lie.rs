//! The derivative of a term along a curve, as a term.

use crate::stage::kernel::rules::{Op, Term, int};
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashMap;

type Images<'a> = &'a dyn Fn(usize) -> Term;

/// The image of a term, given that of each node from those of its operands.
fn fold(term: &Term, node: impl Fn(&Term, Vec<Term>) -> Term) -> Term {
    let mut images: HashMap<Term, Term> = HashMap::new();
    for part in term.subterms(|_| false) {
        let operands = part.args().iter().map(|arg| images[arg].clone());
        let image = node(&part, operands.collect());
        images.insert(part, image);
    }
    images[term].clone()
}

/// With `image(i)` for variable `i`.
pub(crate) fn put(term: &Term, image: Images) -> Term {
    fold(term, |part, operands| match part.op() {
        Op::Var(i) => image(*i),
        op => Term::new(op.clone(), operands),
    })
}

/// With `new` for each occurrence of `old`.
pub(crate) fn replaced(term: &Term, old: &Term, new: &Term) -> Term {
    fold(term, |part, operands| match part == old {
        true => new.clone(),
        false => Term::new(part.op().clone(), operands),
    })
}

pub(crate) fn is_analytic(term: &Term) -> bool {
    term.subterms(|_| false).iter().all(|part| match part.op() {
        Op::Binary(Binary::Div) => part.args()[1].number().is_some_and(|c| !c.is_zero()),
        op => matches!(
            op,
            Op::Num(_)
                | Op::Var(_)
                | Op::Pi
                | Op::E
                | Op::Power(1..)
                | Op::Unary(Unary::Neg | Unary::Sin | Unary::Cos | Unary::Exp)
                | Op::Binary(Binary::Add | Binary::Sub | Binary::Mul)
        ),
    })
}

/// Of an analytic term, whose variable `i` has the value `image(i)` and the derivative `rate(i)`.
pub(crate) fn lie(term: &Term, image: Images, rate: Images) -> Term {
    let times = |a: &Term, b: &Term| a.join(Op::Binary(Binary::Mul), b);
    fold(term, |part, rates| match (part.op(), part.args()) {
        (Op::Var(i), _) => rate(*i),
        // In PVS they are functions of 0.
        (Op::Pi | Op::E, _) => times(&int(0), &int(0)),
        (op, [a]) => {
            let a = put(a, image);
            let outer = match op {
                Op::Power(n) => times(&int(*n), &a.under(Op::Power(n - 1))),
                Op::Unary(Unary::Sin) => a.under(Op::Unary(Unary::Cos)),
                Op::Unary(Unary::Cos) => {
                    a.under(Op::Unary(Unary::Sin)).under(Op::Unary(Unary::Neg))
                }
                Op::Unary(Unary::Exp) => a.under(op.clone()),
                _ => int(-1),
            };
            times(&outer, &rates[0])
        }
        (Op::Binary(Binary::Mul), [a, b]) => times(&rates[0], &put(b, image))
            .join(Op::Binary(Binary::Add), &times(&rates[1], &put(a, image))),
        (op @ Op::Binary(Binary::Div), [_, b]) => rates[0].join(op.clone(), b),
        (op, [_, _]) => Term::new(op.clone(), rates),
        _ => int(0),
    })
}
