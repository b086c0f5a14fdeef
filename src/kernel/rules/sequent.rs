//! Facts about the signs of terms, and sequents of them.

use super::syntax::Term;
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::Relation;
use std::ops::{BitAnd, BitOr, Neg, Not};

/// A set of signs: bit 0 for negative, 1 for zero and 2 for positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Signs(u8);

impl Signs {
    pub const NONE: Self = Self(0);
    pub const NEGATIVE: Self = Self(1);
    pub const ZERO: Self = Self(2);
    pub const NONPOSITIVE: Self = Self(3);
    pub const POSITIVE: Self = Self(4);
    pub const NONZERO: Self = Self(5);
    pub const NONNEGATIVE: Self = Self(6);
    pub const ANY: Self = Self(7);
    /// A claim is true when its value is positive.
    pub const TRUE: Self = Self::POSITIVE;
    pub const FALSE: Self = Self::NONPOSITIVE;

    pub fn from_code(code: i64) -> Option<Self> {
        u8::try_from(code).ok().filter(|&code| code < 8).map(Self)
    }

    pub fn code(self) -> u8 {
        self.0
    }

    /// The sign of a value that is -1, 0 or 1.
    pub fn single(sign: i8) -> Self {
        Self(1 << (sign + 1))
    }

    pub fn of(c: &Ratio) -> Self {
        Self::single(c.cmp(&Ratio::ZERO) as i8)
    }

    /// The signs of `a - b` at which `a` has the relation to `b`.
    pub fn holding(relation: Relation) -> Self {
        match relation {
            Relation::Lt => Self::NEGATIVE,
            Relation::Le => Self::NONPOSITIVE,
            Relation::Gt => Self::POSITIVE,
            Relation::Ge => Self::NONNEGATIVE,
            Relation::Ne => Self::NONZERO,
            Relation::Eq => Self::ZERO,
        }
    }

    pub fn each(self) -> impl Iterator<Item = i8> {
        (-1..=1).filter(move |&sign| Self::single(sign).within(self))
    }

    pub fn within(self, other: Self) -> bool {
        self & other == self
    }

    pub fn meets(self, other: Self) -> bool {
        self & other != Self::NONE
    }

    /// The signs of a product.
    pub fn times(self, other: Self) -> Self {
        let products = self.each().flat_map(|a| other.each().map(move |b| a * b));
        products.fold(Self::NONE, |all, sign| all | Self::single(sign))
    }
}

impl BitAnd for Signs {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Signs {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The other signs.
impl Not for Signs {
    type Output = Self;

    fn not(self) -> Self {
        Self(7 - self.0)
    }
}

/// The signs of the negated value.
impl Neg for Signs {
    type Output = Self;

    fn neg(self) -> Self {
        self.times(Self::NEGATIVE)
    }
}

/// The value of `term` has one of the `signs`, and if `defined` is set, the term is defined.
/// Where it is not, 0 stands in for each operation that is outside its domain.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fact {
    pub term: Term,
    pub signs: Signs,
    pub defined: bool,
}

impl Fact {
    pub fn new(term: &Term, signs: Signs) -> Self {
        Self {
            term: term.clone(),
            signs,
            defined: false,
        }
    }

    pub fn defined(term: &Term, signs: Signs) -> Self {
        Self {
            defined: true,
            ..Self::new(term, signs)
        }
    }

    pub fn equal(a: &Term, b: &Term) -> Self {
        Self::new(&(a - b), Signs::ZERO)
    }

    pub fn code(&self) -> u8 {
        self.signs.code() + 8 * u8::from(self.defined)
    }

    pub fn is_absurd(&self) -> bool {
        self.signs == Signs::NONE
    }

    pub fn implies(&self, other: &Self) -> bool {
        self.is_absurd()
            || self.term == other.term
                && self.signs.within(other.signs)
                && self.defined >= other.defined
    }
}

/// Wherever the hypotheses hold, so does the conclusion.
#[derive(Clone, Debug)]
pub(crate) struct Sequent {
    pub hypotheses: Vec<Fact>,
    pub conclusion: Fact,
}
