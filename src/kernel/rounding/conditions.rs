//! Decides tests from what is known, and learns from those that are assumed. It mirrors `fp_tests`.

use super::dyadic::Dyadic;
use super::entry::{Entry, Halt, Table};
use super::program::{Op2, Test};
use super::range::Range;
use crate::stage::syntax::Relation;

/// Whether the relation holds for a negative difference, for 0, and for a positive one.
pub fn truths(relation: Relation) -> [bool; 3] {
    match relation {
        Relation::Lt => [true, false, false],
        Relation::Le => [true, true, false],
        Relation::Gt => [false, false, true],
        Relation::Ge => [false, true, true],
        Relation::Ne => [true, false, true],
        Relation::Eq => [false, true, false],
    }
}

fn settles(relation: Relation, want: bool, difference: &Range) -> bool {
    difference.ends().is_some_and(|(lo, hi)| {
        let possible = [lo.is_negative(), !difference.is_nonzero(), hi.is_positive()];
        (possible.into_iter().zip(truths(relation)))
            .all(|(is_possible, truth)| !is_possible || truth == want)
    })
}

/// What is left of a difference where the relation has the wanted truth.
fn allowed(relation: Relation, want: bool, difference: &Entry) -> Range {
    let [below, equal, above] = truths(relation).map(|truth| truth == want);
    let edge = difference
        .unit
        .filter(|_| !equal)
        .map_or(Dyadic::ZERO, Dyadic::power);
    let range = if below {
        difference.extent.clone()
    } else {
        difference.extent.from(&edge)
    };
    if above { range } else { range.upto(&-&edge) }
}

impl Table<'_> {
    pub fn is_sure(&self, test: &Test, want: bool) -> bool {
        match (test, want) {
            (&Test::Compare(relation, a, b, d), _) => {
                self.program.is(d, Op2::Sub, a, b) && settles(relation, want, self.range(d))
            }
            (&Test::Within(i, a, b), _) => match [i, a, b].map(|node| self.range(node).ends()) {
                [Some(x), Some(a), Some(b)] if want => a.1 <= x.0 && x.1 <= b.0,
                [Some(x), Some(a), Some(b)] => x.1 < a.0 || b.1 < x.0,
                _ => false,
            },
            (Test::Float(..), _) => false,
            (&Test::Finite(format, i), _) => {
                want && self
                    .range(i)
                    .most()
                    .is_some_and(|most| most <= format.largest())
            }
            (Test::Not(p), _) => self.is_sure(p, !want),
            (Test::And(p, q), true) | (Test::Or(p, q), false) => {
                self.is_sure(p, want) && self.is_sure(q, want)
            }
            (Test::And(p, q), false) | (Test::Or(p, q), true) => {
                self.is_sure(p, want) || self.is_sure(q, want)
            }
            (Test::Implies(p, q), true) => self.is_sure(p, false) || self.is_sure(q, true),
            (Test::Implies(p, q), false) => self.is_sure(p, true) && self.is_sure(q, false),
        }
    }

    pub fn truth(&self, test: &Test) -> Option<bool> {
        [true, false]
            .into_iter()
            .find(|&want| self.is_sure(test, want))
    }

    fn assume(&mut self, test: &Test, want: bool) -> Result<(), Halt> {
        match (test, want) {
            (&Test::Compare(relation, a, b, d), _) if self.program.is(d, Op2::Sub, a, b) => {
                self.confine(d, allowed(relation, want, self.at(d)))
            }
            (&Test::Within(i, a, b), true) => self.confine(i, self.range(a).hull(self.range(b))),
            (&Test::Float(format, i), true) => self.narrow(
                i,
                Entry {
                    extent: Range::around(format.largest()),
                    unit: None,
                    level: format.level(),
                },
            ),
            (Test::Not(p), _) => self.assume(p, !want),
            (Test::And(p, q), true) | (Test::Or(p, q), false) => {
                self.assume(p, want)?;
                self.assume(q, want)
            }
            _ => Ok(()),
        }
    }

    /// Assumes the hypotheses of a claim, as far as the conclusions between them are settled.
    pub(super) fn suppose(&mut self, claim: &Test) -> Result<(), Halt> {
        match claim {
            Test::Implies(p, q) => {
                self.assume(p, true)?;
                self.suppose(q)
            }
            Test::And(p, q) if self.is_sure(p, true) => self.suppose(q),
            _ => Ok(()),
        }
    }
}
