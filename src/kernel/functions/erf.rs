//! The error function: a series at each end and at the center, and Taylor's around the center.

use super::series::constant_degree;
use crate::big::Abs;
use crate::stage::kernel::enclosure::Enclosure;
use crate::stage::kernel::model::Model;
use crate::stage::kernel::poly::Poly;
use crate::stage::kernel::reals::{Divisor, Int, div_ceiling, div_floor, is_negative, log2, ratio};
use crate::stage::kernel::scale::{Constant, Fault, Scale};

impl Model {
    /// Times `k / w`.
    fn rescale(self, k: &Int, w: Int, s: &Scale) -> Self {
        s.charge_products(4, log2(&self.magnitude()), log2(k).max(log2(&w)));
        Self::round(self.poly.scale(k), self.err * k.abs(), &Divisor::new(w))
    }

    fn radius(err: Int) -> Self {
        Self {
            poly: Poly::ZERO,
            err,
        }
    }

    fn is_gone(&self) -> bool {
        self.poly.norm().is_zero()
    }

    /// `exp(-(c / S)^2)`.
    fn bell_at(c: &Int, s: &Scale) -> Result<Self, Fault> {
        let x = Self::exact(Poly::Const(c.clone()));
        x.rescale(&-c, s.one().clone(), s)
            .exp(constant_degree(s), s)
    }

    /// The series at 0 after its first term, for `2 * x^2 = k / w`.
    fn near_sum(mut self, k: &Int, w: &Int, fuel: usize, s: &Scale) -> Result<Self, Fault> {
        let (mut sum, k) = (Self::radius(Int::ZERO), -k);
        for step in 0.. {
            self = self.rescale(&k, (2 * step + 2) * w, s);
            if step == fuel || self.is_gone() {
                break;
            }
            sum = sum.add(&self.clone().rescale(&Int::ONE, (2 * step + 3).into(), s));
            s.proceed()?;
        }
        Ok(sum.add(&Self::radius(self.magnitude())))
    }

    /// The area under the bell up to `n / S`. The terms rise to `exp((n / S)^2)` before they fall,
    /// so they are taken larger.
    fn near_at(n: &Int, s: &Scale) -> Result<Self, Fault> {
        let (square, unit) = (n * n, s.one() * s.one());
        let height = usize::try_from(div_ceiling(square.clone(), &unit) + 3);
        let w = Int::ONE << (2 * height.map_err(|_| Fault::TooLarge)?);
        let first = Self::exact(Poly::Const(&w * n));
        let rest = (first.clone()).near_sum(&(2 * square), &unit, 4 * log2(s.one()) + 16, s)?;
        Ok(first.add(&rest).rescale(&Int::ONE, w, s))
    }

    /// The asymptotic series from its first term, for `2 * x^2 = w / k`. Each rest lies between 0
    /// and the next term.
    fn far_sum(mut self, k: &Int, w: &Int, fuel: usize, s: &Scale) -> Result<Self, Fault> {
        let mut sum = Self::radius(Int::ZERO);
        for n in 0..fuel {
            if self.is_gone() {
                break;
            }
            sum = if n % 2 == 0 {
                sum.add(&self)
            } else {
                sum.sub(&self)
            };
            self = self.rescale(&((2 * n + 1) * k), w.clone(), s);
            s.proceed()?;
        }
        Ok(sum.add(&Self::radius(self.magnitude())))
    }

    /// The least term of the asymptotic series is about `exp(-2 * (n / S)^2)`.
    fn erf_above(n: &Int, factor: &Self, s: &Scale) -> Result<Self, Fault> {
        let (square, unit, bits) = (n * n, s.one() * s.one(), log2(s.one()));
        if 11 * &square < 4 * bits * &unit {
            return Ok(factor.mul(&Self::near_at(n, s)?, 0, s));
        }
        let first = (factor.mul(&Self::bell_at(n, s)?, 0, s)).rescale(s.one(), 2 * n, s);
        let fuel = usize::try_from(div_floor(square.clone(), &unit)).map_or(bits, |n| n.min(bits));
        Ok(Self::one(s).sub(&first.far_sum(&unit, &(2 * square), fuel, s)?))
    }

    /// `erf(c / S)`.
    fn erf_at(c: &Int, factor: &Self, s: &Scale) -> Result<Self, Fault> {
        let n = c.abs();
        let above = Self::memoised(Constant::Erf(n.clone()), s, || {
            Self::erf_above(&n, factor, s)
        })?;
        Ok(if is_negative(c) { above.neg() } else { above })
    }

    /// Taylor's series after its term `self`. Along the step the bell solves
    /// `g' + (p + q*t)*g = 0`, and `growth` bounds `exp(|p|)`.
    fn bell_rest(
        self,
        [p, q]: [&Self; 2],
        growth: Int,
        d: usize,
        s: &Scale,
    ) -> Result<Self, Fault> {
        let (mut b, mut a) = (p.mul(&self, d, s).neg(), self);
        let (mut sum, mut n) = (Self::radius(Int::ZERO), 0);
        loop {
            let t = q.mul(&a, d, s);
            if n == d + 2 || a.is_gone() && b.is_gone() {
                let rest = growth * ((n + 1) * b.magnitude() + t.magnitude());
                return Ok(sum.add(&Self::radius(div_ceiling(
                    rest,
                    &((n + 1) * (n + 2)).into(),
                ))));
            }
            sum = sum.add(&b.clone().rescale(&Int::ONE, (n + 2).into(), s));
            let next = (p.mul(&b, d, s).add(&t)).rescale(&Int::NEG_ONE, (n + 2).into(), s);
            (a, b, n) = (b, next, n + 1);
            s.proceed()?;
        }
    }

    /// The area from `c / S` over the step `self`, where `p` holds twice their product.
    fn bell_step(&self, c: &Int, p: &Self, d: usize, s: &Scale) -> Result<Self, Fault> {
        let first = Self::bell_at(c, s)?.mul(self, d, s);
        let q = self.mul(self, d, s).rescale(&2.into(), Int::ONE, s);
        let reach = usize::try_from(s.unit.ceiling(p.magnitude())).map_err(|_| Fault::TooLarge)?;
        let rest = (first.clone()).bell_rest([p, &q], Int::from(3).pow(reach), d, s)?;
        Ok(first.add(&rest))
    }
}

impl Enclosure {
    /// `2 / sqrt(pi)`.
    fn erf_factor(s: &Scale) -> Result<Model, Fault> {
        Model::memoised(Constant::ErfFactor, s, || {
            let root = Self::pi(s)?.sqrt(0, s)?;
            Ok(Self::constant(&ratio(2, 1), s).div(&root, 0, s)?.model)
        })
    }

    fn erf_lower(&self, factor: &Model, s: &Scale) -> Result<Int, Fault> {
        Ok(Model::erf_at(&self.lo, factor, s)?.lower().max(-s.one()))
    }

    fn erf_upper(&self, factor: &Model, s: &Scale) -> Result<Int, Fault> {
        Ok(Model::erf_at(&self.hi, factor, s)?
            .upper()
            .min(s.one().clone()))
    }

    fn erf_by(&self, factor: &Model, d: usize, s: &Scale) -> Result<Self, Fault> {
        let (lo, hi) = (self.erf_lower(factor, s)?, self.erf_upper(factor, s)?);
        let (c, step) = (self.model.poly.constant(), self.model.offset());
        let p = step.clone().rescale(&(2 * c), s.one().clone(), s);
        if step.is_gone() || step.magnitude() > 4 * s.one() || !p.is_moderate(s) {
            return Ok(Self::range(lo, hi));
        }
        let rise = factor.mul(&step.bell_step(c, &p, d, s)?, d, s);
        Ok(Self::make(Model::erf_at(c, factor, s)?.add(&rise), lo, hi))
    }

    pub fn erf(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        self.erf_by(&Self::erf_factor(s)?, d, s)
    }

    /// The series keep every unit of the scale, so a small value only needs a finer one.
    pub fn erfc(&self, d: usize, s: &Scale) -> Result<Self, Fault> {
        Ok(Self::one(s).sub(&self.erf(d, s)?))
    }
}
