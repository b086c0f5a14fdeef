//! A node's error, as multiples of its operands' errors and a part of its own.
//!
//! The error of a node is its value less its ideal's. Slopes stand in for derivatives, so nothing
//! of second order is left over.

use super::entry::Table;
use super::forward::library_slip;
use super::functions::TooLarge;
use super::program::{Id, Node, Op1, Op2, Test};
use super::range::Range;

pub(super) struct Share {
    pub operands: Vec<(Id, Range)>,
    pub own: Range,
}

fn passed(operands: Vec<(Id, Range)>) -> Option<Share> {
    (operands[0].1 != Range::Any).then_some(Share {
        operands,
        own: Range::ZERO,
    })
}

fn fraction() -> Range {
    Range::Span(0.into(), 1.into())
}

impl Table<'_> {
    /// The range of a node less its first operand, if it only rounds that.
    pub fn moved(&self, i: Id) -> Range {
        match &self.program.nodes[i] {
            Node::Unary(Op1::Rounded(format), a) => self.slip_of(*format, *a),
            Node::Unary(Op1::Floor, a) if self.at(*a).unit >= Some(0) => Range::ZERO,
            Node::Binary(Op2::Library(format, ulps), a, _) => {
                library_slip(*format, ulps, self.range(*a)).unwrap_or(Range::Any)
            }
            _ => Range::Any,
        }
    }

    fn ideal_range(&self, i: Id) -> &Range {
        self.range(self.program.ideals[i])
    }

    fn unary_share(&self, i: Id, op: Op1, a: Id, bits: u32) -> Result<Option<Share>, TooLarge> {
        let ranges = [
            self.range(a),
            self.ideal_range(a),
            self.range(i),
            self.ideal_range(i),
        ];
        let slope = match op {
            Op1::Neg => Range::point(-1),
            Op1::Abs => match ranges[0].hull(ranges[1]) {
                both if both.is_nonnegative() => Range::point(1),
                both if both.is_nonpositive() => Range::point(-1),
                _ => Range::around(1.into()),
            },
            Op1::Call(g) => self.arithmetic.call_slope(g, ranges, bits)?,
            Op1::Floor | Op1::Two | Op1::Rounded(_) | Op1::Gap(_) => Range::Any,
        };
        Ok(passed(vec![(a, slope)]))
    }

    fn binary_share(&self, i: Id, op: &Op2, a: Id, b: Id) -> Option<Share> {
        let (left, right) = match op {
            Op2::Add => (Range::point(1), Range::point(1)),
            Op2::Sub => (Range::point(1), Range::point(-1)),
            // xy - x'y' = y (x - x') + x' (y - y')
            Op2::Mul => (self.range(b).clone(), self.ideal_range(a).clone()),
            // x/y - x'/y' = ((x - x') - (x'/y') (y - y')) / y
            Op2::Div if self.ideal_range(b).is_nonzero() => {
                let inverse = self.range(b).reciprocal();
                let right = self.ideal_range(i).product(&inverse).minus();
                (inverse, right)
            }
            Op2::Min | Op2::Max => (fraction(), fraction()),
            Op2::Div | Op2::Library(..) => return None,
        };
        passed(vec![(a, left), (b, right)])
    }

    fn if_share(&self, (test, ideal): (&Test, &Test), a: Id, b: Id) -> Option<Share> {
        match (self.truth(test), self.truth(ideal)) {
            (Some(true), Some(true)) => passed(vec![(a, Range::point(1))]),
            (Some(false), Some(false)) => passed(vec![(b, Range::point(1))]),
            _ if test == ideal => passed(vec![(a, fraction()), (b, fraction())]),
            _ => None,
        }
    }

    pub(super) fn share(&self, i: Id, bits: u32) -> Result<Share, TooLarge> {
        let (nodes, ideals) = (&self.program.nodes, &self.program.ideals);
        let share = match (&nodes[i], &nodes[ideals[i]]) {
            (&(Node::Unary(_, a) | Node::Binary(_, a, _)), _) if ideals[i] == ideals[a] => {
                Some(Share {
                    operands: vec![(a, Range::point(1))],
                    own: self.moved(i).meet(self.range(i).less(self.range(a))),
                })
            }
            (&Node::Unary(op, a), ideal) if *ideal == Node::Unary(op, ideals[a]) => {
                self.unary_share(i, op, a, bits)?
            }
            (Node::Binary(op, a, b), Node::Binary(same, c, d))
                if op == same && (*c, *d) == (ideals[*a], ideals[*b]) =>
            {
                self.binary_share(i, op, *a, *b)
            }
            (Node::If(test, a, b), Node::If(ideal, c, d))
                if (*c, *d) == (ideals[*a], ideals[*b]) =>
            {
                self.if_share((test, ideal), *a, *b)
            }
            _ => None,
        };
        Ok(share.unwrap_or_else(|| Share {
            operands: Vec::new(),
            own: self.range(i).less(self.ideal_range(i)),
        }))
    }
}
