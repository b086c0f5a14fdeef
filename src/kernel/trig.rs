//! `sin`, `cos` and `tan`. A large argument is halved and then doubled back, which needs no value
//! of pi.

use super::enclosure::Enclosure;
use super::model::Model;
use super::poly::Poly;
use super::reals::Int;
use super::scale::{Constant, Fault, Scale};
use super::series::{alternating, constant_degree};

impl Model {
    fn sincos(self, d: usize, s: &Scale) -> Result<(Self, Self), Fault> {
        let halvings = self.halvings(s);
        let h = self.halved(halvings)?;
        let square = h.mul(&h, d, s);
        let series = |first: usize| {
            let coefficient = |n| (alternating(n), s.factorial(2 * n + first));
            square.series(
                coefficient,
                |n| (Int::ONE, s.factorial(2 * n + first + 2)),
                2,
                d,
                s,
            )
        };
        let (mut sin, mut cos) = (h.mul(&series(1)?, d, s), series(0)?);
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
        if let Some(known) = s.recall(&keys.0).zip(s.recall(&keys.1)) {
            return Ok(known);
        }
        let (sin, cos) = Self::exact(Poly::Const(c.clone())).sincos(constant_degree(s), s)?;
        Ok((s.remember(keys.0, sin), s.remember(keys.1, cos)))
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
        let doublings = Model::exact(Poly::Const(c.clone())).halvings(s);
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
