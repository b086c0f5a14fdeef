//! The ranges of a claim's variables, and what hypotheses say of them.

use super::enclose::{Enclosed, Encloser, Stuck};
use super::syntax::Arithmetic;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::kernel::{Enclosure, Scale};
use crate::stage::syntax::Relation;
use std::rc::Rc;

/// The lower and the upper end of each variable, where it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ranges(Vec<[Option<Ratio>; 2]>);

/// The first term is at most the second.
pub(super) type Order = (Term, Term);

impl Ranges {
    pub fn everywhere(count: usize) -> Self {
        Self(vec![[None, None]; count])
    }

    /// The ends of a variable that has both.
    pub fn bounded(&self, i: usize) -> Option<(&Ratio, &Ratio)> {
        let [lo, hi] = self.0.get(i)?;
        lo.as_ref().zip(hi.as_ref())
    }

    /// The one end of a variable that lacks the other, or else 0.
    pub fn end(&self, i: usize) -> Ratio {
        self.0[i]
            .iter()
            .flatten()
            .next()
            .cloned()
            .unwrap_or_default()
    }

    /// A variable that has no value left.
    pub fn empty(&self) -> Option<usize> {
        (0..self.0.len()).find(|&i| self.bounded(i).is_some_and(|(lo, hi)| hi < lo))
    }

    pub fn above(mut self, i: usize, x: &Ratio) -> Self {
        let lo = &mut self.0[i][0];
        *lo = Some(lo.as_ref().map_or(x, |lo| lo.max(x)).clone());
        self
    }

    pub fn under(mut self, i: usize, x: &Ratio) -> Self {
        let hi = &mut self.0[i][1];
        *hi = Some(hi.as_ref().map_or(x, |hi| hi.min(x)).clone());
        self
    }

    /// Variable `i` as variable `i + shift` of the polynomials.
    pub(super) fn variable(&self, i: usize, shift: usize, s: &Scale) -> Enclosed {
        let (lo, hi) = self.bounded(i).ok_or_else(|| Stuck::unknown(i))?;
        Ok(Rc::new(Enclosure::var(i + shift, lo, hi, s)))
    }

    /// By each order between a variable and a constant.
    pub(super) fn narrowed(mut self, orders: &[Order], at: &Arithmetic) -> Result<Self, Stuck> {
        for (a, b) in orders {
            match (a.op(), b.op()) {
                (Op::Var(i), _) => {
                    if let Some([_, hi]) = range_of(b, at)? {
                        self = self.under(*i, &hi);
                    }
                }
                (_, Op::Var(i)) => {
                    if let Some([lo, _]) = range_of(a, at)? {
                        self = self.above(*i, &lo);
                    }
                }
                _ => {}
            }
        }
        Ok(self)
    }
}

/// Bounds of a constant. A number is its own.
fn range_of(term: &Term, at: &Arithmetic) -> Result<Option<[Ratio; 2]>, Stuck> {
    if let Some(c) = term.number() {
        return Ok(Some([c.clone(), c.clone()]));
    }
    match Encloser::of_constants(at.degree, &at.scale).enclose(term) {
        Ok(value) => Ok(Some([&value.lo, &value.hi].map(|end| at.scale.value(end)))),
        Err(stuck) if stuck.is_shared() => Ok(None),
        Err(stuck) => Err(stuck),
    }
}

/// What follows from a claim by its form.
pub(super) fn orders_of(claim: &Term) -> Vec<Order> {
    let order = |a: &Term, b: &Term| (a.clone(), b.clone());
    match (claim.op(), claim.args()) {
        (Op::And, [a, b]) => [orders_of(a), orders_of(b)].concat(),
        (Op::Compare(Relation::Lt | Relation::Le), [a, b]) => vec![order(a, b)],
        (Op::Compare(Relation::Gt | Relation::Ge), [a, b]) => vec![order(b, a)],
        (Op::Compare(Relation::Eq), [a, b]) => vec![order(a, b), order(b, a)],
        (Op::Within, [z, lo, hi]) => vec![order(lo, z), order(z, hi)],
        _ => Vec::new(),
    }
}
