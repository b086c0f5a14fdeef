//! Taylor models in fixed point: a polynomial on the unit box and a radius, both counted in
//! units of `1/S`.

use super::poly::Poly;
use super::reals::{Divisor, Int, Ratio, denominator};
use super::scale::Scale;
use crate::big::Abs;

/// Holds `y` at `u` when `|S * y - poly(u)| <= err`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Model {
    pub poly: Poly,
    pub err: Int,
}

impl Model {
    pub fn exact(poly: Poly) -> Self {
        Self {
            poly,
            err: Int::ZERO,
        }
    }

    /// `poly` and `err` over `w`. What rounding loses joins the radius.
    pub fn round(mut poly: Poly, err: Int, w: &Divisor) -> Self {
        let err = w.ceiling(err + poly.round(w));
        Self { poly, err }
    }

    /// What PVS computes as `m_round(poly / w, err / w, 1)`.
    pub fn round_down(mut poly: Poly, err: Int, w: &Int) -> Self {
        if w.is_one() {
            return Self { poly, err };
        }
        let w = Divisor::new(w.clone());
        let err = w.ceiling(err + poly.round_down(&w));
        Self { poly, err }
    }

    pub fn fraction(numerator: &Int, denominator: &Int, s: &Scale) -> Self {
        Self::round_down(Poly::Const(s.one() * numerator), Int::ZERO, denominator)
    }

    pub fn constant(c: &Ratio, s: &Scale) -> Self {
        Self::fraction(c.numerator(), denominator(c), s)
    }

    pub fn one(s: &Scale) -> Self {
        Self::exact(Poly::Const(s.one().clone()))
    }

    pub fn add(mut self, other: &Self) -> Self {
        self.poly.add_signed(&other.poly, true);
        self.err += &other.err;
        self
    }

    pub fn neg(self) -> Self {
        Self {
            poly: self.poly.neg(),
            err: self.err,
        }
    }

    pub fn sub(mut self, other: &Self) -> Self {
        self.poly.add_signed(&other.poly, false);
        self.err += &other.err;
        self
    }

    pub fn scale(self, c: &Ratio) -> Self {
        let n = c.numerator();
        Self::round_down(self.poly.scale(n), self.err * n.abs(), denominator(c))
    }

    pub fn magnitude(&self) -> Int {
        self.poly.norm() + &self.err
    }

    pub fn mul(&self, other: &Self, d: usize, s: &Scale) -> Self {
        let mut err = self.poly.dropped(&other.poly, d);
        if !self.err.is_zero() {
            err += &self.err * other.magnitude();
        }
        if !other.err.is_zero() {
            err += &other.err * self.poly.norm();
        }
        Self::round(self.poly.mul(&other.poly, d, s), err, &s.unit)
    }

    pub fn lower(&self) -> Int {
        self.poly.lower() - &self.err
    }

    pub fn upper(&self) -> Int {
        self.poly.upper() + &self.err
    }

    pub fn center(&self) -> Self {
        Self::exact(Poly::Const(self.poly.constant().clone()))
    }

    /// What varies around the constant term.
    pub fn offset(&self) -> Self {
        let mut offset = self.clone();
        *offset.poly.constant_mut() = Int::ZERO;
        offset
    }
}
