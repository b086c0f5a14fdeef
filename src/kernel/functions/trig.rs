//! `sin`, `cos` and `tan`. A large argument is halved and then doubled back, which needs no value
//! of pi.

use super::series::{Fraction, alternating, constant_degree};
use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::model::Model;
use crate::stage::kernel::poly::Poly;
use crate::stage::kernel::reals::Int;
use crate::stage::kernel::scale::{Constant, Fault, Scale};

// Series in the square of the argument.

fn sin_coefficient(n: usize, s: &Scale) -> Fraction {
    (alternating(n), s.factorial(2 * n + 1))
}

fn cos_coefficient(n: usize, s: &Scale) -> Fraction {
    (alternating(n), s.factorial(2 * n))
}

fn sin_rest(n: usize, s: &Scale) -> Fraction {
    (Int::ONE, s.factorial(2 * n + 3))
}

fn cos_rest(n: usize, s: &Scale) -> Fraction {
    (Int::ONE, s.factorial(2 * n + 2))
}

impl Model {
    fn sincos(self, d: usize, s: &Scale) -> Result<(Self, Self), Fault> {
        let halvings = self.halvings(s);
        self.sincos_halved(halvings, d, s)
    }

    fn sincos_halved(self, halvings: usize, d: usize, s: &Scale) -> Result<(Self, Self), Fault> {
        let h = self.halved(halvings)?;
        let square = h.mul(&h, d, s);
        let sinc = square.series(|n| sin_coefficient(n, s), |n| sin_rest(n, s), 2, d, s)?;
        let mut sin = h.mul(&sinc, d, s);
        let mut cos = square.series(|n| cos_coefficient(n, s), |n| cos_rest(n, s), 2, d, s)?;
        for _ in 0..halvings {
            let twice = sin.clone().add(&sin);
            (sin, cos) = (
                twice.mul(&cos, d, s),
                Self::one(s).sub(&twice.mul(&sin, d, s)),
            );
            s.admit(&sin.err)?;
        }
        Ok((sin, cos))
    }

    /// The sine and cosine of `c / S`.
    fn sincos_at(c: &Int, s: &Scale) -> Result<(Self, Self), Fault> {
        let keys = (Constant::Sin(c.clone()), Constant::Cos(c.clone()));
        if let Some(known) = Self::recalled(&keys.0, s).zip(Self::recalled(&keys.1, s)) {
            return Ok(known);
        }
        let (sin, cos) = Self::exact(Poly::Const(c.clone())).sincos(constant_degree(s), s)?;
        Ok((sin.remembered(keys.0, s), cos.remembered(keys.1, s)))
    }
}

/// An argument `c + h`, as the sines and cosines of its two parts.
pub(crate) struct Circle<'a> {
    argument: &'a Enclosure,
    /// Absent when the argument is too wide, or too large for the scale.
    parts: Option<[(Model, Model); 2]>,
    d: usize,
    s: &'a Scale,
}

impl Circle<'_> {
    /// The sine keeps its sign on [0, 3] and on [-3, 0].
    pub fn sin(&self) -> Enclosure {
        let &Self { argument, d, s, .. } = self;
        let three: Int = s.one() * 3;
        let within = |lo: &Int, hi: &Int| *lo <= argument.lo && argument.hi <= *hi;
        let lo = if within(&Int::ZERO, &three) {
            Int::ZERO
        } else {
            -s.one()
        };
        let hi = if within(&-three, &Int::ZERO) {
            Int::ZERO
        } else {
            s.one().clone()
        };
        match &self.parts {
            Some([c, h]) => Enclosure::make(c.0.mul(&h.1, d, s).add(&c.1.mul(&h.0, d, s)), lo, hi),
            None => Enclosure::range(lo, hi),
        }
    }

    pub fn cos(&self) -> Enclosure {
        let &Self { d, s, .. } = self;
        let (lo, hi) = (-s.one(), s.one().clone());
        match &self.parts {
            Some([c, h]) => Enclosure::make(c.1.mul(&h.1, d, s).sub(&c.0.mul(&h.0, d, s)), lo, hi),
            None => Enclosure::range(lo, hi),
        }
    }
}

impl Enclosure {
    /// Each doubling may cost two bits.
    pub fn sincos<'a>(&'a self, d: usize, s: &'a Scale) -> Result<Circle<'a>, Fault> {
        let c = self.model.poly.constant();
        let h = self.model.offset();
        let doublings = self.model.center().halvings(s);
        let parts = if h.is_moderate(s) && 2 * doublings + 8 <= constant_degree(s) {
            Some([Model::sincos_at(c, s)?, h.sincos(d, s)?])
        } else {
            None
        };
        Ok(Circle {
            argument: self,
            parts,
            d,
            s,
        })
    }

    pub fn tan(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let circle = self.sincos(d, s)?;
        circle.sin().div(&circle.cos(), d, s)
    }
}
