//! What a term is by its form: defined, or continuous. It mirrors `fl_total` and `fl_extension`.

use super::syntax::System;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::syntax::Binary;

pub(crate) fn is_total(term: &Term) -> bool {
    term.subterms(|_| false).iter().all(|part| match part.op() {
        Op::Unary(function) => function.is_total(),
        Op::Power(n) => *n >= 0,
        Op::Binary(Binary::Div) => part.args()[1].number().is_some_and(|c| !c.is_zero()),
        Op::Binary(operator) => !matches!(operator, Binary::Pow | Binary::Atan2),
        Op::Integral(_) => false,
        Op::Num(_) | Op::Var(_) | Op::Pi | Op::E | Op::Opaque | Op::Tail(..) | Op::If => true,
        Op::Compare(_) | Op::Within | Op::Any => true,
        Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff => true,
    })
}

/// Whether a test compares only the time, and only with breaks.
pub(crate) fn is_timer(breaks: &[Ratio], test: &Term) -> bool {
    let is_clock = |t: &Term| matches!(t.op(), Op::Var(0));
    let is_mark = |t: &Term| t.number().is_some_and(|c| breaks.contains(c));
    match (test.op(), test.args()) {
        (Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff, parts) => {
            parts.iter().all(|part| is_timer(breaks, part))
        }
        (Op::Compare(_), [a, b]) => is_clock(a) && is_mark(b) || is_mark(a) && is_clock(b),
        (Op::Within, [z, lo, hi]) => is_clock(z) && is_mark(lo) && is_mark(hi),
        _ => false,
    }
}

/// The first subterm that is not continuous by its form, but for the breaks.
fn rough_part(breaks: &[Ratio], term: &Term) -> Option<Term> {
    let is_positive = |t: &Term| t.number().is_some_and(|c| *c > Ratio::ZERO);
    let is_rough = |part: &Term| match part.op() {
        Op::Unary(function) => function.jumps(),
        Op::Binary(Binary::Pow) => !part.args().iter().any(is_positive),
        Op::Binary(operator) => *operator == Binary::Atan2,
        Op::If => !is_timer(breaks, &part.args()[0]),
        Op::Integral(_) | Op::Opaque | Op::Tail(..) | Op::Any => true,
        Op::Num(_) | Op::Var(_) | Op::Pi | Op::E | Op::Power(_) => false,
        // These stand only in the test of an `if`.
        Op::Compare(_) | Op::Within | Op::Not | Op::And | Op::Or | Op::Implies | Op::Iff => false,
    };
    term.subterms(|_| false).into_iter().find(is_rough)
}

pub(crate) fn is_smooth(term: &Term) -> bool {
    rough_part(&[], term).is_none()
}

impl System {
    /// What keeps Peano's theorem from giving a solution.
    pub fn rough_part(&self) -> Option<Term> {
        let held = self.holds.iter().map(|(term, _)| term);
        (self.fields.iter().chain(held)).find_map(|term| rough_part(&self.breaks, term))
    }
}
