//! Exact values at points, where they are a rational plus a rational multiple of pi. They settle
//! what no enclosure can: that two sides are equal, or that a divisor is 0.

use crate::big::{Abs, NthRoot, RemEuclid};
use crate::stage::kernel::reals::{Int, Ratio, denominator, ratio};
use crate::stage::kernel::{Id, Node};
use crate::stage::search::budget::MAX_EXACT_VALUE_BITS;
use crate::stage::search::numbers::length;
use crate::stage::syntax::function::Zeros;
use crate::stage::syntax::{Binary, Unary};

/// The number `plain + pis * pi`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exact {
    pub plain: Ratio,
    pub pis: Ratio,
}

impl From<Ratio> for Exact {
    fn from(plain: Ratio) -> Self {
        Self {
            plain,
            pis: Ratio::ZERO,
        }
    }
}

pub fn exact_point(point: &[Ratio]) -> Vec<Exact> {
    point.iter().cloned().map(Exact::from).collect()
}

impl Exact {
    pub fn pi_times(pis: Ratio) -> Self {
        Self {
            plain: Ratio::ZERO,
            pis,
        }
    }

    pub fn rational(&self) -> Option<&Ratio> {
        self.pis.is_zero().then_some(&self.plain)
    }

    pub fn is_zero(&self) -> bool {
        self.plain.is_zero() && self.pis.is_zero()
    }

    /// Rational bounds, which are equal for a rational.
    pub fn bounds(&self) -> (Ratio, Ratio) {
        const DIGITS: u128 = 3_141_592_653_589_793_238_462_643_383_279_502_884;
        let at = |digits: u128| &self.plain + &self.pis * ratio(digits, 10u128.pow(36));
        let (a, b) = (at(DIGITS), at(DIGITS + 1));
        if a <= b { (a, b) } else { (b, a) }
    }

    fn scale(&self, c: &Ratio) -> Self {
        Self {
            plain: &self.plain * c,
            pis: &self.pis * c,
        }
    }

    fn add(&self, other: &Self) -> Self {
        Self {
            plain: &self.plain + &other.plain,
            pis: &self.pis + &other.pis,
        }
    }

    fn neg(&self) -> Self {
        self.scale(&Ratio::NEG_ONE)
    }

    fn mul(&self, other: &Self) -> Option<Self> {
        let by_self = || self.rational().map(|c| other.scale(c));
        other.rational().map(|c| self.scale(c)).or_else(by_self)
    }

    fn sin(&self) -> Option<Self> {
        let sixths = &self.pis * ratio(6, 1);
        if !self.plain.is_zero() || !sixths.is_int() {
            return None;
        }
        let halves = match u8::try_from(sixths.numerator().rem_euclid(Int::from(12))).ok()? {
            0 | 6 => 0,
            1 | 5 => 1,
            3 => 2,
            7 | 11 => -1,
            9 => -2,
            _ => return None,
        };
        Some(ratio(halves, 2).into())
    }

    pub fn unary(&self, function: Unary) -> Option<Self> {
        let quarter_turn = || Self::pi_times(ratio(1, 2));
        let is = |n: i8, d: u8| self.rational() == Some(&ratio(n, d));
        let odd = |pis: Ratio| Self::pi_times(pis * self.plain.signum());
        match function {
            Unary::Neg => Some(self.neg()),
            Unary::Abs => Some(self.rational()?.clone().abs().into()),
            Unary::Sqrt => power(self.rational()?, &ratio(1, 2)).map(Self::from),
            Unary::Exp | Unary::Cosh | Unary::Erfc => self.is_zero().then(|| Ratio::ONE.into()),
            Unary::Cbrt => {
                let root = power(&self.rational()?.clone().abs(), &ratio(1, 3))?;
                Some((root * self.plain.signum()).into())
            }
            Unary::Log2 => logarithm(self.rational()?, 2).map(Self::from),
            Unary::Log10 => logarithm(self.rational()?, 10).map(Self::from),
            Unary::Floor => Some(Ratio::from(self.rational()?.floor()).into()),
            Unary::Ceil => Some(Ratio::from(self.rational()?.ceil()).into()),
            Unary::Sign => Some(self.rational()?.signum().into()),
            Unary::Sin => self.sin(),
            Unary::Cos => self.add(&quarter_turn()).sin(),
            Unary::Tan if self.sin().is_some_and(|sin| sin.is_zero()) => Some(Ratio::ZERO.into()),
            Unary::Tan => self
                .add(self)
                .sin()
                .filter(|sin| sin.plain.clone().abs().is_one()),
            Unary::Asin if is(1, 1) || is(-1, 1) => Some(odd(ratio(1, 2))),
            Unary::Asin if is(1, 2) || is(-1, 2) => Some(odd(ratio(1, 6))),
            Unary::Atan if is(1, 1) || is(-1, 1) => Some(odd(ratio(1, 4))),
            Unary::Acos => Some(quarter_turn().add(&self.unary(Unary::Asin)?.neg())),
            // Of any other function, only the zero that its row gives is known exactly.
            other => match other.row().zeros {
                Zeros::At(zero) => {
                    (self.rational() == Some(&zero.into())).then(|| Ratio::ZERO.into())
                }
                Zeros::Nowhere | Zeros::Many => None,
            },
        }
    }

    pub fn binary(&self, operator: Binary, other: &Self) -> Option<Self> {
        match operator {
            Binary::Add => Some(self.add(other)),
            Binary::Sub => Some(self.add(&other.neg())),
            Binary::Mul => self.mul(other),
            Binary::Div | Binary::Atan2 => None,
            Binary::Pow => power(self.rational()?, other.rational()?).map(Self::from),
            Binary::Min => Some(self.rational()?.min(other.rational()?).clone().into()),
            Binary::Max => Some(self.rational()?.max(other.rational()?).clone().into()),
        }
    }
}

/// The logarithm of an integer power of `base`.
fn logarithm(x: &Ratio, base: u8) -> Option<Ratio> {
    let whole = x.numerator().max(denominator(x));
    let n = (*x > Ratio::ZERO).then(|| whole.ilog(&base.into()))? as isize;
    let n = if *x < Ratio::ONE { -n } else { n };
    (Ratio::from(base).pow(n) == *x).then(|| n.into())
}

/// The real power, where it is defined and rational.
fn power(base: &Ratio, exponent: &Ratio) -> Option<Ratio> {
    if base.is_one() || (base.is_zero() && *exponent > Ratio::ZERO) {
        return Some(base.clone());
    }
    let times = i16::try_from(exponent.numerator()).ok()?;
    let order = usize::from(u8::try_from(exponent.denominator()).ok()?);
    if *base <= Ratio::ZERO
        || length(base) * usize::from(times.unsigned_abs()) > MAX_EXACT_VALUE_BITS
    {
        return None;
    }
    let root = ratio(
        NthRoot::nth_root(base.numerator(), order),
        NthRoot::nth_root(denominator(base), order),
    );
    (root.pow(order as isize) == *base).then(|| root.pow(times.into()))
}

/// The value of a node from those of its operands.
pub fn exact_step(node: &Node, values: &[Option<Exact>], point: &[Exact]) -> Option<Exact> {
    let at = |id: &Id| values[*id].as_ref();
    let is_zero = |id: &Id| at(id).is_some_and(Exact::is_zero);
    let zero = || Some(Ratio::ZERO.into());
    match node {
        Node::Num(c) => Some(c.clone().into()),
        Node::Var(i) => point.get(*i).cloned(),
        Node::Pi => Some(Exact::pi_times(Ratio::ONE)),
        Node::Unary(function, a) => at(a)?.unary(*function),
        Node::Binary(Binary::Sub, a, b) if a == b => zero(),
        Node::Binary(Binary::Mul, a, b) if is_zero(a) || is_zero(b) => zero(),
        Node::Binary(operator, a, b) => at(a)?.binary(*operator, at(b)?),
        Node::Scale(c, _) if c.is_zero() => zero(),
        Node::Scale(c, a) => Some(at(a)?.scale(c)),
        Node::Square(a) => at(a)?.mul(at(a)?),
        Node::Reciprocal(a) => {
            Some((Ratio::ONE / at(a)?.rational().filter(|c| !c.is_zero())?).into())
        }
        Node::One(_) => Some(Ratio::ONE.into()),
        Node::Integral { from, to, .. } if at(from)? == at(to)? => zero(),
        Node::Integral { .. } => None,
    }
}
