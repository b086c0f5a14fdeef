//! Intervals of binary fractions, and the whole line.

use super::dyadic::Dyadic;
use crate::stage::kernel::reals::{Ratio, denominator};
use std::cmp::{max, min};

/// No range reaches beyond this binade, or has a finer place. PVS would go on, so a table that
/// has met such a number proves nothing.
const MAX_PLACES: i64 = 1 << 15;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Range {
    Any,
    /// It is empty if the first end is the greater.
    Span(Dyadic, Dyadic),
}

use Range::{Any, Span};

/// The last place that a trimmed number of this binade keeps.
fn place(binade: i64) -> i64 {
    if binade >= -24 { -96 } else { binade - 72 }
}

/// A quotient, trimmed downwards.
fn quotient_below(n: &Dyadic, d: &Dyadic) -> Dyadic {
    if n.is_zero() {
        Dyadic::ZERO
    } else {
        n.quotient_below(d, place(n.quotient_binade(d)))
    }
}

fn quotient_above(n: &Dyadic, d: &Dyadic) -> Dyadic {
    -&quotient_below(&-n, d)
}

impl Range {
    pub const ZERO: Self = Span(Dyadic::ZERO, Dyadic::ZERO);

    pub fn point(c: impl Into<Dyadic>) -> Self {
        let c = c.into();
        Span(c.clone(), c)
    }

    pub fn around(c: Dyadic) -> Self {
        Span(-&c, c)
    }

    /// The trimmed range of one rational number.
    pub fn number(c: &Ratio) -> Self {
        let (n, d) = (
            Dyadic::new(c.numerator().clone(), 0),
            Dyadic::new(denominator(c).clone(), 0),
        );
        Span(quotient_below(&n, &d), quotient_above(&n, &d))
    }

    pub fn ends(&self) -> Option<(&Dyadic, &Dyadic)> {
        match self {
            Any => None,
            Span(lo, hi) => Some((lo, hi)),
        }
    }

    pub fn single(&self) -> Option<&Dyadic> {
        self.ends().filter(|(lo, hi)| lo == hi).map(|(lo, _)| lo)
    }

    pub fn is_empty(&self) -> bool {
        self.ends().is_some_and(|(lo, hi)| lo > hi)
    }

    pub fn is_zero(&self) -> bool {
        self.single().is_some_and(Dyadic::is_zero)
    }

    pub fn is_nonnegative(&self) -> bool {
        self.ends().is_some_and(|(lo, _)| !lo.is_negative())
    }

    pub fn is_nonpositive(&self) -> bool {
        self.ends().is_some_and(|(_, hi)| !hi.is_positive())
    }

    pub fn is_nonzero(&self) -> bool {
        self.ends()
            .is_some_and(|(lo, hi)| lo.is_positive() || hi.is_negative())
    }

    pub(super) fn is_too_large(&self) -> bool {
        let is_wild = |x: &Dyadic| x.binade() > MAX_PLACES || x.lowest_place() < -MAX_PLACES;
        self.ends()
            .is_some_and(|(lo, hi)| is_wild(lo) || is_wild(hi))
    }

    /// The least magnitude.
    pub fn least(&self) -> Dyadic {
        match self {
            Span(lo, _) if lo.is_positive() => lo.clone(),
            Span(_, hi) if hi.is_negative() => -hi,
            Any | Span(..) => Dyadic::ZERO,
        }
    }

    /// The greatest magnitude.
    pub fn most(&self) -> Option<Dyadic> {
        self.ends().map(|(lo, hi)| max(-lo, hi.clone()))
    }

    /// The range of a function that never falls.
    pub fn image(&self, rising: impl Fn(&Dyadic) -> Dyadic) -> Self {
        self.ends()
            .map_or(Any, |(lo, hi)| Span(rising(lo), rising(hi)))
    }

    fn with(&self, other: &Self, ends: impl FnOnce([&Dyadic; 4]) -> (Dyadic, Dyadic)) -> Self {
        let (Span(a, b), Span(c, d)) = (self, other) else {
            return Any;
        };
        let (lo, hi) = ends([a, b, c, d]);
        Span(lo, hi)
    }

    pub fn minus(&self) -> Self {
        self.ends().map_or(Any, |(lo, hi)| Span(-hi, -lo))
    }

    pub fn plus(&self, other: &Self) -> Self {
        self.with(other, |[a, b, c, d]| (a + c, b + d))
    }

    pub fn less(&self, other: &Self) -> Self {
        self.with(other, |[a, b, c, d]| (a - d, b - c))
    }

    pub fn times(&self, other: &Self) -> Self {
        self.with(other, |[a, b, c, d]| {
            match (
                a.is_negative(),
                b.is_positive(),
                c.is_negative(),
                d.is_positive(),
            ) {
                (false, _, false, _) => (a * c, b * d),
                (false, _, true, false) => (b * c, a * d),
                (false, _, true, true) => (b * c, b * d),
                (true, false, false, _) => (a * d, b * c),
                (true, false, true, false) => (b * d, a * c),
                (true, false, true, true) => (a * d, a * c),
                (true, true, false, _) => (a * d, b * d),
                (true, true, true, false) => (b * c, a * c),
                (true, true, true, true) => (min(a * d, b * c), max(a * c, b * d)),
            }
        })
    }

    pub fn size(&self) -> Self {
        self.most().map_or(Any, |most| Span(self.least(), most))
    }

    pub fn square(&self) -> Self {
        self.size().image(|x| x * x)
    }

    pub fn hull(&self, other: &Self) -> Self {
        self.with(other, |[a, b, c, d]| (min(a, c).clone(), max(b, d).clone()))
    }

    pub fn lesser(&self, other: &Self) -> Self {
        self.with(other, |[a, b, c, d]| (min(a, c).clone(), min(b, d).clone()))
    }

    pub fn greater(&self, other: &Self) -> Self {
        self.with(other, |[a, b, c, d]| (max(a, c).clone(), max(b, d).clone()))
    }

    pub fn meet(self, other: Self) -> Self {
        match (self, other) {
            (Any, range) | (range, Any) => range,
            (Span(a, b), Span(c, d)) => Span(max(a, c), min(b, d)),
        }
    }

    pub fn from(&self, c: &Dyadic) -> Self {
        self.ends()
            .map_or(Any, |(lo, hi)| Span(max(c, lo).clone(), hi.clone()))
    }

    pub fn upto(&self, c: &Dyadic) -> Self {
        self.ends()
            .map_or(Any, |(lo, hi)| Span(lo.clone(), min(c, hi).clone()))
    }

    /// Widens to 96 places after the point, and to 72 digits of a small number.
    pub fn trim(&self) -> Self {
        self.ends().map_or(Any, |(lo, hi)| {
            Span(lo.below(place(lo.binade())), hi.above(place(hi.binade())))
        })
    }

    pub fn product(&self, other: &Self) -> Self {
        self.times(other).trim()
    }

    pub fn reciprocal(&self) -> Self {
        Self::point(1).quotient(self)
    }

    pub fn quotient(&self, divisor: &Self) -> Self {
        match divisor {
            Span(_, hi) if hi.is_negative() => self.minus().quotient(&divisor.minus()),
            Span(lo, _) if lo.is_positive() => self.with(divisor, |[a, b, c, d]| {
                (
                    quotient_below(a, if a.is_negative() { c } else { d }),
                    quotient_above(b, if b.is_negative() { d } else { c }),
                )
            }),
            Any | Span(..) => Any,
        }
    }
}
