//! What is known of the value of a term at a point, and the operations on that.

use super::functions::Functions;
use super::interval::Interval;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::Signs;
use crate::stage::search::budget::EXACT_BITS_PER_BIT;
use crate::stage::search::evaluate::Exact;
use crate::stage::search::numbers::length;
use crate::stage::syntax::function::{Continuity, Domain};
use crate::stage::syntax::{Binary, Unary};

/// A claim has the value 1 or 0.
#[derive(Clone, Debug)]
pub struct Value {
    pub range: Interval,
    pub exact: Option<Exact>,
    pub signs: Signs,
    /// Whether the term is continuous on the ranges that the variables were given.
    pub is_continuous: bool,
}

/// Why an operation has no value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lack {
    /// An operand is outside the domain.
    Undefined,
    /// An operand may be. More bits may tell.
    Unsure,
    /// The value is too large, or the work too much.
    OutOfReach,
}

/// Whether an operand with these signs has one of those that are needed.
fn require(signs: Signs, needed: Signs) -> Result<(), Lack> {
    match (signs.within(needed), signs.meets(needed)) {
        (true, _) => Ok(()),
        (false, true) => Err(Lack::Unsure),
        (false, false) => Err(Lack::Undefined),
    }
}

impl From<Interval> for Value {
    fn from(range: Interval) -> Self {
        let is_short = range.top().abs() <= range.bits as i128 || range.signs() == Signs::ZERO;
        let exact = (range.is_point() && is_short).then(|| range.ends());
        Self {
            exact: exact
                .flatten()
                .filter(|(lo, hi)| lo == hi)
                .map(|(c, _)| c.into()),
            signs: range.signs(),
            range,
            is_continuous: true,
        }
    }
}

impl Value {
    pub fn number(c: &Ratio, bits: usize) -> Self {
        Self {
            range: Interval::between(c, c, bits),
            exact: Some(c.clone().into()),
            signs: Signs::of(c),
            is_continuous: true,
        }
    }

    /// A claim that may be true, or false, or both.
    pub fn truth(may_hold: bool, may_fail: bool, bits: usize) -> Self {
        let [lo, hi] = [!may_fail, may_hold].map(|end| u8::from(end).into());
        Interval::between(&lo, &hi, bits).into()
    }

    pub fn may_hold(&self) -> bool {
        self.signs.meets(Signs::TRUE)
    }

    pub fn may_fail(&self) -> bool {
        self.signs.meets(Signs::FALSE)
    }

    pub fn rational(&self) -> Option<&Ratio> {
        self.exact.as_ref()?.rational()
    }

    /// Rational bounds, which are equal where it is known exactly.
    pub fn ends(&self) -> Option<(Ratio, Ratio)> {
        (self.rational().map(|c| (c.clone(), c.clone()))).or_else(|| self.range.ends())
    }

    fn like(&self, n: i8) -> Self {
        Self::number(&n.into(), self.range.bits)
    }

    /// The exact value is kept while it is short for the precision.
    fn new(
        range: impl FnOnce() -> Option<Interval>,
        exact: Option<Exact>,
        bits: usize,
    ) -> Result<Self, Lack> {
        let exact =
            exact.filter(|x| length(&x.plain) + length(&x.pis) <= EXACT_BITS_PER_BIT * bits);
        if let Some(c) = exact.as_ref().and_then(Exact::rational) {
            return Ok(Self::number(c, bits));
        }
        let value = Self::from(
            range()
                .and_then(Interval::admitted)
                .ok_or(Lack::OutOfReach)?,
        );
        Ok(Self {
            exact: exact.or(value.exact),
            ..value
        })
    }

    fn check_domain(&self, domain: Domain, functions: &Functions) -> Result<(), Lack> {
        let above = |a: &Self, b: &Self, strict| {
            let needed = if strict {
                Signs::POSITIVE
            } else {
                Signs::NONNEGATIVE
            };
            require(a.binary(Binary::Sub, b, functions)?.signs, needed)
        };
        match domain {
            Domain::Reals => Ok(()),
            Domain::From { end, strict } => above(self, &self.like(end), strict),
            Domain::Unit { strict } => {
                above(&self.like(1), &self.unary(Unary::Abs, functions)?, strict)
            }
            Domain::OffPoles => require(self.unary(Unary::Cos, functions)?.signs, Signs::NONZERO),
        }
    }

    pub fn unary(&self, function: Unary, functions: &Functions) -> Result<Self, Lack> {
        let row = function.row();
        self.check_domain(row.domain, functions)?;
        match (function, self.signs) {
            (Unary::Abs, Signs::POSITIVE) => return Ok(self.clone()),
            (Unary::Abs, Signs::NEGATIVE) => return self.unary(Unary::Neg, functions),
            _ => {}
        }
        let exact = self.exact.as_ref().and_then(|x| x.unary(function));
        let range = || functions.unary(function, &self.range);
        let mut value =
            Self::new(range, exact, self.range.bits).map_err(|lack| match row.domain {
                Domain::Reals => lack,
                Domain::From { .. } | Domain::Unit { .. } | Domain::OffPoles => Lack::Unsure,
            })?;
        value.is_continuous = match row.continuity {
            Continuity::Smooth | Continuity::KinkAtZero => self.is_continuous,
            Continuity::JumpAtZero | Continuity::JumpsAtIntegers => value.range.is_point(),
        };
        if function == Unary::Exp {
            value.signs = Signs::POSITIVE;
        }
        Ok(value)
    }

    pub fn power(&self, n: i64, functions: &Functions) -> Result<Self, Lack> {
        if n < 0 {
            let inverse = self.like(1).binary(Binary::Div, self, functions)?;
            return inverse.power(n.checked_neg().ok_or(Lack::OutOfReach)?, functions);
        }
        let bits = self.range.bits;
        let is_short =
            |c: &&Ratio| length(c).saturating_mul(n as usize) <= EXACT_BITS_PER_BIT * bits;
        let exact = self
            .rational()
            .filter(is_short)
            .map(|c| c.pow(n as isize).into());
        let value = Self::new(|| self.range.power(n as u64), exact, bits)?;
        Ok(Self {
            is_continuous: self.is_continuous,
            ..value
        })
    }

    fn exact_binary(&self, operator: Binary, other: &Self) -> Option<Exact> {
        let zero = || Some(Ratio::ZERO.into());
        match (operator, self.signs, other.signs) {
            (Binary::Mul | Binary::Div, Signs::ZERO, _) | (Binary::Mul, _, Signs::ZERO) => zero(),
            (Binary::Atan2, Signs::ZERO, Signs::POSITIVE) => zero(),
            (Binary::Atan2, Signs::ZERO, Signs::NEGATIVE) => Some(Exact::pi_times(Ratio::ONE)),
            (Binary::Atan2, Signs::POSITIVE, Signs::ZERO) => Some(Exact::pi_times(ratio(1, 2))),
            (Binary::Atan2, Signs::NEGATIVE, Signs::ZERO) => Some(Exact::pi_times(ratio(-1, 2))),
            (Binary::Div, ..) => {
                let (a, b) = (self.exact.as_ref()?, other.exact.as_ref()?);
                match b.rational() {
                    Some(c) => a.binary(Binary::Mul, &(Ratio::ONE / c).into()),
                    None => {
                        (a.plain.is_zero() && b.plain.is_zero()).then(|| (&a.pis / &b.pis).into())
                    }
                }
            }
            _ => self.exact.as_ref()?.binary(operator, other.exact.as_ref()?),
        }
    }

    fn check_operands(&self, operator: Binary, other: &Self) -> Result<(), Lack> {
        let either = |a: Result<(), Lack>, b: Result<(), Lack>| match (a, b) {
            (Err(a), Err(b)) if a != b => Err(Lack::Unsure),
            _ => a.or(b),
        };
        match operator {
            Binary::Add | Binary::Sub | Binary::Mul | Binary::Min | Binary::Max => Ok(()),
            Binary::Div => require(other.signs, Signs::NONZERO),
            Binary::Pow => require(self.signs, Signs::NONNEGATIVE).and(either(
                require(self.signs, Signs::POSITIVE),
                require(other.signs, Signs::POSITIVE),
            )),
            Binary::Atan2 => either(
                require(self.signs, Signs::NONZERO),
                require(other.signs, Signs::NONZERO),
            ),
        }
    }

    pub fn binary(
        &self,
        operator: Binary,
        other: &Self,
        functions: &Functions,
    ) -> Result<Self, Lack> {
        self.check_operands(operator, other)?;
        if matches!(operator, Binary::Add | Binary::Sub) && other.signs == Signs::ZERO {
            return Ok(self.clone());
        }
        let (a, b) = (&self.range, &other.range);
        let mut is_continuous = self.is_continuous && other.is_continuous;
        let range = || match operator {
            Binary::Add => Some(a.plus(b)),
            Binary::Sub => Some(a.minus(b)),
            Binary::Mul => Some(a.times(b)),
            Binary::Div => a.over(b),
            Binary::Min => Some(a.min(b)),
            Binary::Max => Some(a.max(b)),
            Binary::Pow if a.lo.sign().is_le() && b.lo.sign().is_le() => None,
            Binary::Pow => functions.real_power(a, b),
            Binary::Atan2 => functions.atan2(a, b).map(|(angle, is_steady)| {
                is_continuous &= is_steady;
                angle
            }),
        };
        let value = Self::new(range, self.exact_binary(operator, other), a.bits)?;
        let signs = match operator {
            Binary::Mul | Binary::Div => value.signs & self.signs.times(other.signs),
            _ => value.signs,
        };
        Ok(Self {
            is_continuous,
            signs,
            ..value
        })
    }
}
