//! What is known of a node, from what is known of its operands.

use super::dyadic::Dyadic;
use super::entry::{Entry, Table};
use super::functions::TooLarge;
use super::program::{Id, Node, Op1, Op2};
use super::range::Range;
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::Format;

/// The largest magnitude of an exponent of 2.
const MAX_POWER: i64 = 8000;

/// How far a library's result lies from an exact one in the range.
pub(super) fn library_slip(format: Format, ulps: &Ratio, exact: &Range) -> Result<Range, TooLarge> {
    let ulps = Dyadic::exactly(ulps)
        .ok_or(TooLarge)?
        .max(Dyadic::power(-1));
    Ok(exact.most().map_or(Range::Any, |most| {
        Range::around(ulps.scaled(format.ulp(&most)))
    }))
}

impl Table<'_> {
    pub(super) fn of_unary(&self, op: Op1, x: &Entry, bits: u32) -> Result<Entry, TooLarge> {
        let range = &x.extent;
        Ok(match op {
            Op1::Neg => Entry {
                extent: range.minus(),
                ..*x
            },
            Op1::Abs => Entry {
                extent: range.size(),
                ..*x
            },
            Op1::Floor => Entry {
                extent: range.image(|end| end.below(0)),
                unit: Some(0),
                level: 0,
            },
            Op1::Two if range.most().is_some_and(|most| most > MAX_POWER.into()) => {
                return Err(TooLarge);
            }
            Op1::Two => Entry::plain(range.image(|end| Dyadic::power(end.whole().unwrap_or(0)))),
            Op1::Call(g) => Entry::plain(self.arithmetic.call_range(g, range, bits)?.trim()),
            Op1::Rounded(format) => {
                let extent = range.image(|end| format.round(end));
                Entry {
                    unit: x.unit.max(Some(format.ulp(&extent.least()))),
                    extent,
                    level: format.level(),
                }
            }
            Op1::Gap(format) => {
                Entry::plain(range.size().image(|end| Dyadic::power(format.ulp(end))))
            }
        })
    }

    fn of_binary(&self, op: &Op2, a: Id, b: Id) -> Result<Entry, TooLarge> {
        let (x, y) = (self.at(a), self.at(b));
        let (left, right) = (&x.extent, &y.extent);
        let sum = |extent| Entry {
            extent,
            unit: x.unit.min(y.unit),
            level: 0,
        };
        Ok(match op {
            Op2::Add => sum(left.plus(right)),
            Op2::Sub => sum(if a == b {
                Range::ZERO
            } else {
                left.less(right)
            }),
            Op2::Mul => Entry {
                extent: if a == b {
                    left.square().trim()
                } else {
                    left.product(right)
                },
                unit: (x.unit.zip(y.unit).map(|(u, v)| u + v))
                    .filter(|&unit| unit >= Format::Binary64.tiny()),
                level: 0,
            },
            Op2::Div => Entry::plain(left.quotient(right)),
            Op2::Min => Entry {
                extent: left.lesser(right),
                ..x.either(y)
            },
            Op2::Max => Entry {
                extent: left.greater(right),
                ..x.either(y)
            },
            Op2::Library(format, ulps) => {
                let extent = left.plus(&library_slip(*format, ulps, left)?);
                Entry {
                    extent,
                    unit: None,
                    level: format.level(),
                }
                .snapped()
            }
        })
    }

    pub(super) fn forward(&self, i: Id, bits: u32) -> Result<Entry, TooLarge> {
        Ok(match &self.program.nodes[i] {
            Node::Input(_) => Entry::BLANK,
            Node::Number(c) => Entry::plain(Range::number(c)),
            Node::Unary(op, a) => self.of_unary(*op, self.at(*a), bits)?,
            Node::Binary(op, a, b) => self.of_binary(op, *a, *b)?,
            Node::If(test, a, b) => match self.truth(test) {
                Some(true) => self.at(*a).clone(),
                Some(false) => self.at(*b).clone(),
                None => self.at(*a).either(self.at(*b)),
            },
        })
    }
}
