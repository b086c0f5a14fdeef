//! The rule that gives a term the signs that its operands give it, and shows it defined.

use super::sequent::{Fact, Sequent, Signs};
use super::syntax::{Op, Term, int};
use crate::stage::syntax::function::{Domain, Sign};
use crate::stage::syntax::{Binary, Unary};

/// The terms whose signs decide that of `term`, and whether it is defined. There are at most three.
pub(crate) fn operands(term: &Term) -> Vec<Term> {
    match (term.op(), term.args()) {
        (Op::Compare(_), [a, b]) => vec![a - b],
        (Op::Within, [z, a, b]) => vec![z - a, b - z],
        (Op::Unary(function), [a]) => match function.row().domain {
            Domain::Reals | Domain::From { end: 0, .. } => vec![a.clone()],
            Domain::From { end: end @ ..0, .. } => vec![a.clone(), a + int((-end).into())],
            Domain::From { end, .. } => vec![a.clone(), a - int(end.into())],
            Domain::Unit { .. } => vec![a.clone(), a + int(1), int(1) - a],
            Domain::OffPoles => vec![a.clone(), a.call(Unary::Cos)],
        },
        (_, args) => args.to_vec(),
    }
}

fn truth(holds: bool) -> Signs {
    Signs::single(holds.into())
}

fn sum(a: i8, b: i8) -> Signs {
    if a * b < 0 {
        Signs::ANY
    } else {
        Signs::single((a + b).signum())
    }
}

/// The signs that a node can have, given those of its operands.
fn possible(op: &Op, [a, b, c]: [i8; 3]) -> Signs {
    let one = Signs::single;
    match op {
        Op::Num(value) => Signs::of(value),
        Op::Var(_) | Op::Integral(_) | Op::Tail(..) => Signs::ANY,
        Op::Pi | Op::E | Op::Any | Op::Power(0) => Signs::POSITIVE,
        Op::Opaque => one(a),
        Op::Power(n) => one(if n % 2 == 0 { a.abs() } else { a }),
        Op::Unary(function) => match function.row().sign {
            Sign::Unknown => Signs::ANY,
            Sign::Same => one(a),
            Sign::Opposite => one(-a),
            Sign::Magnitude => one(a.abs()),
            Sign::Positive => Signs::POSITIVE,
            Sign::Nonnegative => Signs::NONNEGATIVE,
            Sign::PositiveIfPositive => truth(a > 0),
            Sign::SameOrZero(side) => one(a) | one(if a == side { 0 } else { a }),
        },
        Op::Binary(operator) => match operator {
            Binary::Add => sum(a, b),
            Binary::Sub => sum(a, -b),
            Binary::Mul | Binary::Div => one(a * b),
            Binary::Min => one(a.min(b)),
            Binary::Max => one(a.max(b)),
            Binary::Pow => truth(a > 0),
            Binary::Atan2 => Signs::ANY,
        },
        Op::Compare(relation) => truth(one(a).within(Signs::holding(*relation))),
        Op::Within => truth(a >= 0 && b >= 0),
        Op::Not => truth(a <= 0),
        Op::And => truth(a > 0 && b > 0),
        Op::Or => truth(a > 0 || b > 0),
        Op::Implies => truth(a <= 0 || b > 0),
        Op::Iff => truth((a > 0) == (b > 0)),
        Op::If => one(if a > 0 { b } else { c }),
    }
}

/// Whether a node is defined, given the signs of its operands and which of them are defined.
fn safe(op: &Op, [a, b, c]: [i8; 3], [first, second, third]: [bool; 3]) -> bool {
    match op {
        Op::Num(_) | Op::Var(_) => true,
        Op::Integral(_) => false,
        Op::Pi | Op::E | Op::Any | Op::Not | Op::Opaque | Op::Tail(..) | Op::Compare(_) => first,
        Op::Power(n) => first && (*n >= 0 || a != 0),
        Op::Unary(function) => {
            first
                && match function.row().domain {
                    Domain::Reals => true,
                    Domain::From { end: 0, strict } => a >= strict.into(),
                    Domain::From { strict, .. } => b >= strict.into(),
                    Domain::Unit { strict } => b.min(c) >= strict.into(),
                    Domain::OffPoles => b != 0,
                }
        }
        Op::Binary(operator) => {
            first
                && second
                && match operator {
                    Binary::Div => b != 0,
                    Binary::Pow => a > 0 || (a == 0 && b > 0),
                    Binary::Atan2 => a != 0 || b != 0,
                    Binary::Add | Binary::Sub | Binary::Mul | Binary::Min | Binary::Max => true,
                }
        }
        Op::Within | Op::Iff => first && second,
        Op::And | Op::Implies => first && (a <= 0 || second),
        Op::Or => first && (a > 0 || second),
        Op::If => first && if a > 0 { second } else { third },
    }
}

/// The most that follows for `term` from what is known of each operand: its signs, and whether it
/// is defined.
pub(crate) fn conclusion(term: &Term, known: [(Signs, bool); 3]) -> Fact {
    let mut fact = Fact::defined(term, Signs::NONE);
    let [first, second, third] = known.map(|(signs, _)| signs);
    for a in first.each() {
        for b in second.each() {
            for c in third.each() {
                fact.signs = fact.signs | possible(term.op(), [a, b, c]);
                fact.defined &= safe(term.op(), [a, b, c], known.map(|(_, defined)| defined));
            }
        }
    }
    fact
}

pub(super) fn sequent(fact: &Fact, mut known: [(Signs, bool); 3]) -> Option<Sequent> {
    let operands = operands(&fact.term);
    known[operands.len()..].fill((Signs::ANY, false));
    let hypotheses = (operands.into_iter().zip(known))
        .filter(|(_, known)| *known != (Signs::ANY, false))
        .map(|(term, (signs, defined))| Fact {
            term,
            signs,
            defined,
        });
    conclusion(&fact.term, known)
        .implies(fact)
        .then(|| Sequent {
            hypotheses: hypotheses.collect(),
            conclusion: fact.clone(),
        })
}
