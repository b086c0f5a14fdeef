//! A model together with a plain interval. Each tightens the other, and the interval stays exact
//! at the ends of a domain, where a model cannot.

use super::certificate::Plan;
use super::model::Model;
use super::poly::Poly;
use super::reals::{Int, Ratio, denominator, div_ceiling, div_floor, is_negative};
use super::scale::Scale;

/// Holds `y` when the model does, and `lo <= S * y <= hi`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Enclosure {
    pub model: Model,
    pub lo: Int,
    pub hi: Int,
}

impl Enclosure {
    pub fn range(lo: Int, hi: Int) -> Self {
        let center = (&lo + &hi) >> 1;
        let err = &hi - &center;
        let poly = Poly::Const(center);
        Self {
            model: Model { poly, err },
            lo,
            hi,
        }
    }

    /// Intersects, and drops a model that says less than the interval.
    pub fn make(model: Model, lo: Int, hi: Int) -> Self {
        let (lo, hi) = (lo.max(model.lower()), hi.min(model.upper()));
        if &model.err << 1 > &hi - &lo {
            Self::range(lo, hi)
        } else {
            Self { model, lo, hi }
        }
    }

    /// Adds a lower bound that is known by other means.
    pub fn at_least(self, lo: Int) -> Self {
        Self::make(self.model, self.lo.max(lo), self.hi)
    }

    pub fn constant(c: &Ratio, s: &Scale) -> Self {
        Self::range(times_floor(c, s.one()), times_ceiling(c, s.one()))
    }

    pub fn one(s: &Scale) -> Self {
        Self::range(s.one().clone(), s.one().clone())
    }

    /// Variable `i`, which ranges over `[a, b]`.
    pub fn var(i: usize, a: &Ratio, b: &Ratio, s: &Scale) -> Self {
        let low = s.one() * a.numerator() * denominator(b);
        let high = s.one() * b.numerator() * denominator(a);
        let poly = Poly::linear(i, &high - &low).add_constant(&(low + high));
        let model = Model::round_down(poly, Int::ZERO, &((denominator(a) * denominator(b)) << 1));
        Self::make(model, times_floor(a, s.one()), times_ceiling(b, s.one()))
    }

    pub fn neg(&self) -> Self {
        Self {
            model: self.model.clone().neg(),
            lo: -&self.hi,
            hi: -&self.lo,
        }
    }

    pub fn add(&self, other: &Self) -> Self {
        let model = self.model.clone().add(&other.model);
        Self::make(model, &self.lo + &other.lo, &self.hi + &other.hi)
    }

    pub fn sub(&self, other: &Self) -> Self {
        let model = self.model.clone().sub(&other.model);
        Self::make(model, &self.lo - &other.hi, &self.hi - &other.lo)
    }

    pub fn scale(&self, c: &Ratio) -> Self {
        let (x, y) = (c.numerator() * &self.lo, c.numerator() * &self.hi);
        let (lo, hi) = if x <= y { (x, y) } else { (y, x) };
        let w = denominator(c);
        Self::make(
            self.model.clone().scale(c),
            div_floor(lo, w),
            div_ceiling(hi, w),
        )
    }

    pub fn mul(&self, other: &Self, d: usize, s: &Scale) -> Self {
        let mut corners = [
            &self.lo * &other.lo,
            &self.lo * &other.hi,
            &self.hi * &other.lo,
            &self.hi * &other.hi,
        ];
        corners.sort_unstable();
        let [lo, _, _, hi] = corners;
        let model = self.model.mul(&other.model, d, s);
        Self::make(model, s.unit.floor(lo), s.unit.ceiling(hi))
    }

    /// Whether the interval has 0 inside, so that `abs` has a kink.
    pub fn straddles_zero(&self) -> bool {
        is_negative(&self.lo) && self.hi > Int::ZERO
    }

    fn abs_interval(&self) -> (Int, Int) {
        if !is_negative(&self.lo) {
            (self.lo.clone(), self.hi.clone())
        } else if self.hi <= Int::ZERO {
            (-&self.hi, -&self.lo)
        } else {
            (Int::ZERO, (-&self.lo).max(self.hi.clone()))
        }
    }

    pub fn abs(&self) -> Self {
        if self.straddles_zero() {
            let (lo, hi) = self.abs_interval();
            Self::range(lo, hi)
        } else if is_negative(&self.lo) {
            self.neg()
        } else {
            self.clone()
        }
    }

    pub fn square(&self, d: usize, s: &Scale) -> Self {
        let (lo, hi) = self.abs_interval();
        let model = self.model.mul(&self.model, d, s);
        Self::make(model, s.unit.floor(&lo * &lo), s.unit.ceiling(&hi * &hi))
    }

    pub fn max(&self, other: &Self) -> Self {
        let difference = self.sub(other);
        if difference.straddles_zero() {
            Self::range(
                (&self.lo).max(&other.lo).clone(),
                (&self.hi).max(&other.hi).clone(),
            )
        } else if is_negative(&difference.lo) {
            other.clone()
        } else {
            self.clone()
        }
    }

    pub fn min(&self, other: &Self) -> Self {
        Self::max(&self.neg(), &other.neg()).neg()
    }

    pub fn least(&self, plan: &Plan) -> Int {
        self.model.least(plan).max(self.lo.clone())
    }

    pub fn is_positive(&self) -> bool {
        self.lo > Int::ZERO
    }

    pub fn is_nonzero(&self) -> bool {
        self.is_positive() || is_negative(&self.hi)
    }

    /// The faces settle a polynomial that reaches 0 at an end, such as `x - x^2`.
    pub fn is_nonnegative(&self) -> bool {
        let on_face = |top| self.least(&Plan::Face(0, top, Box::new(Plan::Direct)));
        !is_negative(&self.lo) || !is_negative(&on_face(false)) || !is_negative(&on_face(true))
    }
}

pub(crate) fn times_floor(c: &Ratio, n: &Int) -> Int {
    div_floor(c.numerator() * n, denominator(c))
}

pub(crate) fn times_ceiling(c: &Ratio, n: &Int) -> Int {
    div_ceiling(c.numerator() * n, denominator(c))
}
