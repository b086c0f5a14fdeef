//! How far one rounding can move a node.

use super::dyadic::Dyadic;
use super::entry::{Entry, Table};
use super::program::{Id, Node, Op2};
use super::range::Range;
use crate::stage::syntax::Format;

/// A float plus or minus a number is rounded by no more than that number.
fn by_term(format: Format, float: &Entry, term: &Entry) -> Range {
    (term.extent.most().filter(|_| float.is_known(format))).map_or(Range::Any, Range::around)
}

/// Scaling by a power of two loses digits only among the subnormals. `sense` is -1 for a divisor.
fn by_factor(
    format: Format,
    float: &Entry,
    (factor, sense): (&Entry, i64),
    result: &Range,
) -> Range {
    let is_power = |unit: &i64| {
        factor
            .extent
            .single()
            .is_some_and(|c| c.abs() == Dyadic::power(*unit))
    };
    match factor
        .unit
        .filter(is_power)
        .filter(|_| float.is_known(format))
    {
        None => Range::Any,
        Some(unit) if unit * sense >= 0 || format.ulp(&result.least()) > format.tiny() => {
            Range::ZERO
        }
        Some(_) => Range::around(Dyadic::power(format.tiny() - 1)),
    }
}

impl Table<'_> {
    /// The range of the rounded value of a node less that value.
    pub fn slip_of(&self, format: Format, a: Id) -> Range {
        let (entry, range) = (self.at(a), self.range(a));
        let most = range.most();
        // A multiple of the unit that needs no more digits than the format has.
        let is_short = |(unit, most): (i64, &Dyadic)| {
            unit >= format.tiny() && *most <= Dyadic::power(unit + format.digits())
        };
        if entry.is_known(format) || entry.unit.zip(most.as_ref()).is_some_and(is_short) {
            return Range::ZERO;
        }
        let by_size = most.map_or(Range::Any, |most| {
            Range::around(format.slip(&most).min(most))
        });
        let Node::Binary(op, x, y) = &self.program.nodes[a] else {
            return by_size;
        };
        let (x, y) = (self.at(*x), self.at(*y));
        by_size.meet(match op {
            Op2::Add | Op2::Sub => by_term(format, x, y).meet(by_term(format, y, x)),
            Op2::Mul => {
                by_factor(format, x, (y, 1), range).meet(by_factor(format, y, (x, 1), range))
            }
            Op2::Div => by_factor(format, x, (y, -1), range),
            Op2::Min | Op2::Max | Op2::Library(..) => Range::Any,
        })
    }
}
