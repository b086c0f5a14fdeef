//! One routine for every power series: Horner's rule on a model.

use crate::stage::kernel::model::Model;
use crate::stage::kernel::poly::Poly;
use crate::stage::kernel::reals::{Int, div_ceiling, log2};
use crate::stage::kernel::scale::{Fault, Scale};

/// The most halvings of one argument.
const MAX_HALVINGS: usize = 1 << 12;

/// A numerator and a positive denominator.
pub(crate) type Fraction = (Int, Int);

/// `(-1)^n`.
pub(crate) fn alternating(n: usize) -> Int {
    if n.is_multiple_of(2) {
        Int::ONE
    } else {
        Int::NEG_ONE
    }
}

/// Constants have no degree to cut, so their series get one term for each bit.
pub(crate) fn constant_degree(s: &Scale) -> usize {
    log2(s.one())
}

impl Model {
    /// The series with coefficients `a`. After term `n` the rest is at most
    /// `rest(n) * |self|^(n + 1)`. Each factor uses up `step` degrees, and the sum stops early
    /// once the rest is under one unit.
    pub(crate) fn series(
        &self,
        a: impl Fn(usize) -> Fraction,
        rest: impl Fn(usize) -> Fraction,
        step: usize,
        d: usize,
        s: &Scale,
    ) -> Result<Self, Fault> {
        let magnitude = self.magnitude();
        let mut power = s.one().clone();
        let mut last = 0;
        let err = loop {
            power = s.unit.floor(power * &magnitude);
            let (numerator, denominator) = rest(last);
            if d < (last + 1) * step || &numerator * &power <= denominator {
                break div_ceiling(numerator * s.one(), &denominator);
            }
            last += 1;
            s.charge_products(2, log2(s.one()), log2(&power));
            s.proceed()?;
        };
        self.horner(a, (last, err), step, d, s)
    }

    /// The terms up to `last`, where `err` bounds the rest over `self^(last + 1)`.
    fn horner(
        &self,
        a: impl Fn(usize) -> Fraction,
        (last, err): (usize, Int),
        step: usize,
        d: usize,
        s: &Scale,
    ) -> Result<Self, Fault> {
        let start = Self {
            poly: Poly::ZERO,
            err,
        };
        (0..=last).rev().try_fold(start, |inner, i| {
            s.proceed()?;
            let (numerator, denominator) = a(i);
            Ok(self
                .mul(&inner, d - i * step, s)
                .add(&Self::fraction(&numerator, &denominator, s)))
        })
    }

    /// How often to halve the model until it is at most 1 in magnitude.
    pub(crate) fn halvings(&self, s: &Scale) -> usize {
        log2(&s.unit.floor(self.magnitude() - 1).max(Int::ZERO))
    }

    pub(crate) fn halved(mut self, times: usize) -> Result<Self, Fault> {
        if times > MAX_HALVINGS {
            return Err(Fault::TooLarge);
        }
        for _ in 0..times {
            self = Self::round_down(self.poly, self.err, &Int::from(2));
        }
        Ok(self)
    }

    /// Past this magnitude a series of exp, sin or cos is of no use.
    pub(crate) fn is_moderate(&self, s: &Scale) -> bool {
        self.magnitude() <= s.one() << 6
    }
}
