//! Facts about floats that no range shows. Each is about nodes of a certain form.

use super::dyadic::Dyadic;
use super::entry::{Entry, Table};
use super::program::{Id, Node, Op1, Op2};
use super::range::Range;
use crate::stage::syntax::Format;

/// The comments give the form of the node that the law is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Law {
    /// Sterbenz's lemma: `x - y` is a float, where `p = 2x - y` and `q = 2y - x` have one sign.
    Near { x: Id, y: Id, p: Id, q: Id },
    /// `p - q` is a float, where `q` rounds `p = x + y` or `x * y`.
    Lost { x: Id, y: Id, p: Id, q: Id },
    /// `q - x` is a float, where `q` rounds `p = x + y`, and `w = u - v = |x| - |y|` is not negative.
    Regained {
        x: Id,
        y: Id,
        p: Id,
        q: Id,
        u: Id,
        v: Id,
        w: Id,
    },
    /// `p - q`, which round `x` and `y`, does not have the opposite sign of `w = x - y`.
    Ordered { x: Id, y: Id, p: Id, q: Id, w: Id },
}

impl Table<'_> {
    pub fn by_law(&self, format: Format, i: Id, law: Law) -> Entry {
        let is = |i, op, a, b| self.program.is(i, op, a, b);
        let applies = |i: Id, op, a| self.program.nodes[i] == Node::Unary(op, a);
        let rounds = |q, p| applies(q, Op1::Rounded(format), p);
        let floats = |x, y| self.at(x).is_known(format) && self.at(y).is_known(format);
        let fits = match law {
            Law::Near { x, y, p, q } => {
                let both = self.range(p).hull(self.range(q));
                floats(x, y)
                    && is(i, Op2::Sub, x, y)
                    && is(p, Op2::Add, i, x)
                    && is(q, Op2::Sub, y, i)
                    && (both.is_nonnegative() || both.is_nonpositive())
            }
            Law::Lost { x, y, p, q } => {
                let is_large =
                    Dyadic::power(2 * format.digits() + format.tiny()) <= self.range(p).least();
                floats(x, y)
                    && is(i, Op2::Sub, p, q)
                    && rounds(q, p)
                    && (is(p, Op2::Add, x, y) || is(p, Op2::Mul, x, y) && is_large)
            }
            Law::Regained {
                x,
                y,
                p,
                q,
                u,
                v,
                w,
            } => {
                floats(x, y)
                    && is(i, Op2::Sub, q, x)
                    && rounds(q, p)
                    && (is(p, Op2::Add, x, y) || is(p, Op2::Add, y, x))
                    && applies(u, Op1::Abs, x)
                    && applies(v, Op1::Abs, y)
                    && is(w, Op2::Sub, u, v)
                    && self.range(w).is_nonnegative()
            }
            Law::Ordered { x, y, p, q, w } => {
                let has_form =
                    is(i, Op2::Sub, p, q) && rounds(p, x) && rounds(q, y) && is(w, Op2::Sub, x, y);
                return Entry::plain(match self.range(w) {
                    order if has_form && order.is_nonnegative() => {
                        self.range(i).from(&Dyadic::ZERO)
                    }
                    order if has_form && order.is_nonpositive() => {
                        self.range(i).upto(&Dyadic::ZERO)
                    }
                    _ => Range::Any,
                });
            }
        };
        Entry {
            level: if fits { format.level() } else { 0 },
            ..Entry::BLANK
        }
    }
}
