//! Each request in one form: the least maximum of `|weight * (value - p(t))|` over polynomials `p`.
//!
//! The polynomial that was asked for is `(x - zero)^order * p(t)`, where `t` is `x`, or `x^2` if the
//! function and its domain are symmetric. The factor holds an odd function's `x`, and the zero that
//! a finite relative error needs.

use super::real::{Real, horner, real};
use crate::big::Abs;
use crate::stage::kernel::reals::{Ratio, from_rat, ratio, to_rat};
use crate::stage::search::budget::{FIRST_FIT_BITS, FIT_GUARD_BITS, LAST_FIT_BITS, MAX_FIT_WORK};
use crate::stage::search::numbers::{lg, power_of_two, round_nearest};
use crate::stage::search::tasks::calculus::without_calculus;
use crate::stage::search::tasks::sample::Sampler;
use crate::stage::syntax::approx::{Request, Unfit};
use crate::stage::syntax::{End, Expr};

pub struct Sample {
    pub x: Ratio,
    pub t: Real,
    pub value: Real,
    /// Positive.
    pub weight: Real,
}

impl Sample {
    pub fn error(&self, coefficients: &[Real]) -> Real {
        (&self.value - horner(coefficients, &self.t)) * &self.weight
    }
}

pub struct Problem<'a> {
    request: &'a Request,
    target: Expr,
    sampler: Sampler,
    lo: Ratio,
    hi: Ratio,
    zero: Ratio,
    order: usize,
    /// The power of `x` that `t` is.
    stride: usize,
    /// The accuracy of the samples.
    pub bits: usize,
}

impl<'a> Problem<'a> {
    pub fn new(request: &'a Request) -> Result<Self, Unfit> {
        let end = |e: &Expr| {
            let e = e.inline();
            let sampled = || Sampler::new([].into_iter()).precise(&e, &[], 4 * FIRST_FIT_BITS);
            e.rational().cloned().or_else(sampled).map(|x| from_rat(&x))
        };
        let ends: Option<Vec<Ratio>> = request.variable.domain.ends().map(end).collect();
        let [lo, hi] = (ends.and_then(|ends| ends.try_into().ok())).ok_or(Unfit::NoValue)?;
        let mut problem = Self {
            request,
            target: without_calculus(&request.target)
                .ok_or(Unfit::NoValue)?
                .inline(),
            sampler: Sampler::new([request.variable.name.clone()].into_iter()),
            lo,
            hi,
            zero: Ratio::ZERO,
            order: 0,
            stride: 1,
            bits: FIRST_FIT_BITS,
        };
        if problem.lo >= problem.hi || problem.offset_bits() > LAST_FIT_BITS {
            return Err(Unfit::Narrow);
        }
        problem.use_symmetry();
        if request.is_relative {
            problem.use_zero()?;
        }
        Ok(problem)
    }

    /// How many coefficients `p` has.
    pub fn unknowns(&self) -> usize {
        (self.request.degree as usize - self.order) / self.stride + 1
    }

    /// The bits that the domain's width lies below its distance from 0.
    fn offset_bits(&self) -> usize {
        let far = self.lo.clone().abs().max(self.hi.clone().abs());
        lg(&(far / (&self.hi - &self.lo))) as usize
    }

    /// The bits that cancel in a sum of powers of `t`.
    pub fn cancelled_bits(&self) -> usize {
        self.unknowns() * (4 + self.offset_bits())
    }

    /// Of the arithmetic.
    pub fn precision(&self) -> usize {
        self.bits + self.cancelled_bits()
    }

    fn value(&mut self, x: &Ratio) -> Option<Ratio> {
        let value = self.sampler.precise(&self.target, &[to_rat(x)], self.bits);
        value.map(|value| from_rat(&value))
    }

    /// The best polynomial of an even or odd function is so too.
    fn use_symmetry(&mut self) {
        if self.lo != -&self.hi {
            return;
        }
        // A function that is only nearly symmetric must not pass.
        self.bits = LAST_FIT_BITS / 4;
        let orders = 0..=self.request.degree.min(1);
        let order = orders.into_iter().find(|&order| self.mirrors(order == 1));
        self.bits = FIRST_FIT_BITS;
        if let Some(order) = order {
            (self.lo, self.order, self.stride) = (Ratio::ZERO, order as usize, 2);
        }
    }

    fn mirrors(&mut self, is_odd: bool) -> bool {
        let count = 2 * self.request.degree + 17;
        (1..count).all(|k| {
            let x = &self.hi * ratio(k, count);
            self.value(&x).zip(self.value(&-x)).is_some_and(|(a, b)| {
                let gap = if is_odd { &a + b } else { &a - b };
                gap.is_zero() || lg(&gap) < lg(&a) - (self.bits - FIT_GUARD_BITS) as f64
            })
        })
    }

    /// Looks for a zero at 0 and at the ends, and reads its order off two values beside it.
    fn use_zero(&mut self) -> Result<(), Unfit> {
        let step = (&self.hi - &self.lo) * power_of_two(-(FIRST_FIT_BITS as i64) / 2);
        for zero in [Ratio::ZERO, self.lo.clone(), self.hi.clone()] {
            let step = if zero == self.hi {
                -&step
            } else {
                step.clone()
            };
            if zero < self.lo || zero > self.hi {
                continue;
            }
            let (near, far) = (&zero + &step, &zero + &step + &step);
            let values = self.value(&near).zip(self.value(&far));
            let (near, far) = values.ok_or(Unfit::NoValue)?;
            let order = (lg(&far) - lg(&near)).round() as usize;
            if order == 0 {
                continue;
            }
            // Floats cannot be held to a zero elsewhere, nor a symmetric polynomial to one alone.
            let is_plain = self.request.format.is_none() && self.stride == 1;
            if order > self.request.degree as usize || !(zero.is_zero() || is_plain) {
                return Err(Unfit::Zero);
            }
            (self.zero, self.order) = (zero, order);
            break;
        }
        Ok(())
    }

    pub fn sample(&mut self, x: Ratio) -> Result<Sample, Unfit> {
        if self.sampler.work() > MAX_FIT_WORK {
            return Err(Unfit::TooCostly);
        }
        let (f, bits) = (self.value(&x).ok_or(Unfit::NoValue)?, self.precision());
        let factor = (&x - &self.zero).pow(self.order as _);
        if factor.is_zero() || (self.request.is_relative && f.is_zero()) {
            return Err(Unfit::Zero);
        }
        let (f, factor) = (real(&f, bits), real(&factor, bits));
        let weight = match self.request.is_relative {
            true => &factor / &f,
            false => factor.clone(),
        };
        Ok(Sample {
            t: real(&x.pow(self.stride as _), bits),
            value: f / factor,
            weight: weight.abs(),
            x,
        })
    }

    /// Whether it is an end that is open, or that is only near an irrational one.
    fn is_left_out(&self, x: &Ratio) -> bool {
        let is_held = |end: &End| matches!(end, End::Closed(e) if e.inline().rational().is_some());
        let domain = &self.request.variable.domain;
        *x == self.lo && !is_held(&domain.lo) || *x == self.hi && !is_held(&domain.hi)
    }

    /// Samples at the peaks of a Chebyshev polynomial with so many swings, of which the first
    /// `count`. The factor's zero, or an end without a value, gives way to a point beside it.
    pub fn grid(&mut self, swings: usize, count: usize) -> Result<Vec<Sample>, Unfit> {
        let width = &self.hi - &self.lo;
        let nudge = &width * power_of_two(-(FIRST_FIT_BITS as i64));
        let unit = power_of_two(lg(&width) as i64 - 40);
        let mut grid: Vec<Sample> = Vec::new();
        for k in 0..count {
            let sine = libm::sin(std::f64::consts::FRAC_PI_2 * k as f64 / swings as f64);
            let share = if self.stride == 1 { sine * sine } else { sine };
            let inner = &self.lo + &width * ratio((share * 2f64.powi(52)) as i64, 1i64 << 52);
            let (x, beside) = match k {
                0 => (self.lo.clone(), nudge.clone()),
                _ if k == swings => (self.hi.clone(), -&nudge),
                _ => (round_nearest(&inner, &unit), nudge.clone()),
            };
            grid.push(match self.sample(x.clone()) {
                Err(cause) if cause == Unfit::Zero || self.is_left_out(&x) => {
                    self.sample(x + beside)
                }
                sample => sample,
            }?);
        }
        let is_positive = |sample: &Sample| sample.value > Real::ZERO;
        if self.request.is_relative && grid.iter().any(is_positive) && !grid.iter().all(is_positive)
        {
            return Err(Unfit::Zero);
        }
        Ok(grid)
    }

    /// The coefficients in `x`, from those of `p`.
    pub fn expanded(&self, free: &[Ratio]) -> Vec<Ratio> {
        let mut all = vec![Ratio::ZERO; self.request.degree as usize + 1];
        for (power, c) in free.iter().enumerate() {
            all[power * self.stride] = c.clone();
        }
        for _ in 0..self.order {
            let below = [Ratio::ZERO].into_iter().chain(all.clone());
            all = (below.zip(&all).map(|(below, c)| below - c * &self.zero)).collect();
        }
        all
    }
}
