//! The functions on floating intervals. Each takes out the size of its argument, and leaves the
//! rest to the kernel's fixed point.

use super::float::Float;
use super::float::Toward::{Down, Up};
use super::interval::Interval;
use crate::stage::kernel::reals::Int;
use crate::stage::kernel::rules::Signs;
use crate::stage::kernel::{Enclosure, Scale};
use crate::stage::search::budget::{Budget, MAX_BITS, MAX_FLOAT_EXPONENT, MAX_SCALES};
use crate::stage::syntax::Unary;
use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

/// Scales differ by whole machine words, so that they share their constants.
const WORD_BITS: usize = 64;
/// `exp` of an argument under 2 to this power needs no multiple of `ln(2)` taken out.
const SMALL_EXPONENT: i128 = 2;

/// The bits that keep a small argument's relative accuracy, or none if those are too many.
fn leading_zeros(x: &Interval) -> i128 {
    if -x.top() > 16 * x.bits as i128 {
        0
    } else {
        -x.top()
    }
}

/// Each function takes its argument to be in its domain, and gives `None` where the value is too
/// large, or the budget too small.
pub struct Functions {
    pub budget: Budget,
    scales: RefCell<HashMap<usize, Rc<Scale>>>,
}

impl Functions {
    pub fn new(effort: u32) -> Self {
        Self {
            budget: Budget::new(effort),
            scales: RefCell::default(),
        }
    }

    /// The kernel's enclosure, with `extra` bits after the point beyond the precision of `x`.
    fn fixed(&self, function: Unary, x: &Interval, extra: i128) -> Option<Interval> {
        let bits = (x.bits + extra.clamp(1, MAX_BITS as i128) as usize).next_multiple_of(WORD_BITS);
        let mut scales = self.scales.borrow_mut();
        if scales.len() >= MAX_SCALES {
            scales.clear();
        }
        let s = scales
            .entry(bits)
            .or_insert_with(|| Rc::new(Scale::new(&1u8.into(), bits as u32)));
        let unit = -(bits as i128);
        let argument = Enclosure::range(x.lo.in_units(unit, Down), x.hi.in_units(unit, Up));
        s.allow(self.budget.left());
        let value = argument.unary(function, 0, s);
        self.budget.spend(s.take_work());
        let value = x.with(
            Float::new(value.as_ref().ok()?.lo.clone(), unit),
            Float::new(value.ok()?.hi, unit),
        );
        Some(value.rising(|end, toward| end.rounded(x.bits, toward)))
    }

    pub fn pi(&self, bits: usize) -> Option<Interval> {
        let one = Interval {
            lo: Float::ONE,
            hi: Float::ONE,
            bits,
        };
        Some(self.fixed(Unary::Atan, &one, 0)?.shifted(2))
    }

    fn ln_2(&self, like: &Interval) -> Option<Interval> {
        self.fixed(Unary::Ln, &like.integer(2), 0)
    }

    /// A rising function of a wide interval, from its values at the ends. `narrow` may take the
    /// size and the sign of one end for those of the whole.
    fn by_ends(x: &Interval, narrow: impl Fn(&Interval) -> Option<Interval>) -> Option<Interval> {
        if x.is_point() || x.width().top() < x.top().min(0) - 4 {
            return narrow(x);
        }
        Some(narrow(&x.only(&x.lo))?.hull(&narrow(&x.only(&x.hi))?))
    }

    /// `exp(x) = 2^k * exp(x - k * ln(2))`.
    fn exp(&self, x: &Interval) -> Option<Interval> {
        Self::by_ends(x, |x| {
            if x.top() <= SMALL_EXPONENT {
                return self.fixed(Unary::Exp, x, 0);
            }
            if x.top() >= i128::from(MAX_FLOAT_EXPONENT.ilog2()) {
                // Here `x <= -MAX_FLOAT_EXPONENT / 4`, or it is too large.
                let tiny = Float::ONE.shifted(-MAX_FLOAT_EXPONENT / 4);
                return x.hi.sign().is_lt().then(|| x.with(Float::ZERO, tiny));
            }
            let fine = Interval {
                bits: x.bits + x.top() as usize,
                ..x.clone()
            };
            let ln_2 = self.ln_2(&fine)?;
            let k = fine.over(&ln_2)?.lo.in_units(0, Down);
            let rest = fine.minus(&ln_2.times(&fine.integer(k.clone())));
            let value = self.fixed(Unary::Exp, &x.with(rest.lo, rest.hi), 0)?;
            Some(value.shifted(k.try_into().ok()?))
        })
    }

    /// `ln(x) = k * ln(2) + ln(x / 2^k)`.
    fn ln(&self, x: &Interval) -> Option<Interval> {
        if x.lo.sign().is_le() {
            return None;
        }
        Self::by_ends(x, |x| {
            let k = if x.top() == 1 { 0 } else { x.top() };
            let rest = self.fixed(Unary::Ln, &x.shifted(-k), 0)?;
            Some(rest.plus(&self.ln_2(x)?.times(&x.integer(k))))
        })
    }

    /// The kernel loses two bits for each bit before the point.
    fn circular(&self, function: Unary, x: &Interval) -> Option<Interval> {
        if x.width().top() > 1 || 3 * x.top() > MAX_BITS as i128 {
            return Some(x.integer(-1).hull(&x.integer(1)));
        }
        self.fixed(function, x, (3 * x.top()).max(leading_zeros(x)))
    }

    /// `atan(x) = pi/2 - atan(1/x)` for `x > 0`, and it is odd.
    fn atan(&self, x: &Interval) -> Option<Interval> {
        Self::by_ends(x, |x| {
            if x.top() <= 1 {
                return self.fixed(Unary::Atan, x, leading_zeros(x));
            }
            let rest = self.fixed(Unary::Atan, &x.integer(1).over(x)?, 0)?;
            let quarter = self.pi(x.bits)?.shifted(-1);
            Some(quarter.times(&x.integer(x.lo.sign() as i8)).minus(&rest))
        })
    }

    /// Far out, each rest of the asymptotic series lies between 0 and its next term. Those fall by
    /// half or more, as long as there are fewer than `x^2`.
    fn erfc(&self, x: &Interval) -> Option<Interval> {
        Self::by_ends(x, |x| {
            let (square, is_above) = (x.square(), x.lo.sign().is_gt());
            if square.lo < Float::from(Int::from(x.bits)) {
                let lost = if is_above {
                    square.hi.in_units(-1, Up)
                } else {
                    Int::ZERO
                };
                return self.fixed(Unary::Erfc, x, lost.try_into().ok()?);
            }
            if !is_above {
                return Some(x.integer(2).minus(&self.erfc(&x.negated())?));
            }
            let (twice, count) = (
                square.shifted(1),
                x.bits / (square.top() - x.bits.ilog2() as i128).max(1) as usize,
            );
            let step = |rest: Interval, i| {
                Some(
                    x.integer(1)
                        .minus(&rest.times(&x.integer(2 * i + 1)).over(&twice)?),
                )
            };
            let sum = (0..count)
                .rev()
                .try_fold(x.integer(0).hull(&x.integer(1)), step)?;
            (self.exp(&square.negated())?.times(&sum)).over(&x.times(&self.pi(x.bits)?.root(2)))
        })
    }

    /// A rising odd function, from what it is where `x >= 0`.
    fn odd(x: &Interval, f: impl Fn(&Interval) -> Option<Interval>) -> Option<Interval> {
        Self::by_ends(x, |x| {
            if x.lo.sign().is_lt() {
                Some(f(&x.negated())?.negated())
            } else {
                f(x)
            }
        })
    }

    pub fn unary(&self, function: Unary, x: &Interval) -> Option<Interval> {
        let one = x.integer(1);
        let asin = || {
            let half = x.over(&one.plus(&one.minus(&x.square()).root(2)))?;
            Some(self.atan(&half)?.shifted(1))
        };
        let both = || self.exp(x).zip(self.exp(&x.negated()));
        match function {
            Unary::Neg => Some(x.negated()),
            Unary::Abs => Some(x.abs()),
            Unary::Sqrt => Some(x.root(2)),
            Unary::Cbrt => Self::odd(x, |x| Some(x.root(3))),
            Unary::Exp => self.exp(x),
            Unary::Ln => self.ln(x),
            Unary::Log2 => self.ln(x)?.over(&self.ln_2(x)?),
            Unary::Log10 => self.ln(x)?.over(&self.ln(&x.integer(10))?),
            Unary::Sin | Unary::Cos => self.circular(function, x),
            Unary::Tan => (self.circular(Unary::Sin, x)?).over(&self.circular(Unary::Cos, x)?),
            Unary::Atan => self.atan(x),
            Unary::Asin => asin(),
            Unary::Acos => Some(self.pi(x.bits)?.shifted(-1).minus(&asin()?)),
            Unary::Sinh => both().map(|(up, down)| up.minus(&down).shifted(-1)),
            Unary::Cosh => both().map(|(up, down)| up.plus(&down).shifted(-1)),
            Unary::Tanh => Self::odd(x, |x| {
                let small = self.exp(&x.shifted(1).negated())?;
                one.minus(&small).over(&one.plus(&small))
            }),
            Unary::Asinh => Self::odd(x, |x| self.ln(&x.plus(&x.square().plus(&one).root(2)))),
            Unary::Acosh => self.ln(&x.plus(&x.square().minus(&one).root(2))),
            Unary::Atanh => Some(self.ln(&one.plus(x).over(&one.minus(x))?)?.shifted(-1)),
            Unary::Expm1 if x.top() < 0 => self.fixed(function, x, leading_zeros(x)),
            Unary::Expm1 => Some(self.exp(x)?.minus(&one)),
            Unary::Log1p if x.top() < 0 => self.fixed(function, x, leading_zeros(x)),
            Unary::Log1p => self.ln(&one.plus(x)),
            Unary::Erf if x.top() <= SMALL_EXPONENT => self.fixed(function, x, leading_zeros(x)),
            Unary::Erf => Some(one.minus(&self.erfc(x)?)),
            Unary::Erfc => self.erfc(x),
            Unary::Floor => Some(x.rising(|end, _| end.whole(Down))),
            Unary::Ceil => Some(x.rising(|end, _| end.whole(Up))),
            Unary::Sign => Some(
                x.integer(x.lo.sign() as i8)
                    .hull(&x.integer(x.hi.sign() as i8)),
            ),
            // The arms above keep the digits of huge and tiny values. A new function needs none.
            #[allow(unreachable_patterns)]
            other => self.fixed(other, x, 0),
        }
    }

    /// A base that reaches 0 has a positive exponent, so the power rises with it.
    pub fn real_power(&self, base: &Interval, exponent: &Interval) -> Option<Interval> {
        let power = |base| self.exp(&exponent.times(&self.ln(base)?));
        if base.lo.sign().is_gt() {
            power(base)
        } else if base.hi.sign().is_gt() {
            Some(power(&base.only(&base.hi))?.hull(&base.integer(0)))
        } else {
            Some(base.integer(0))
        }
    }

    /// The angle, and whether it is continuous there.
    pub fn atan2(&self, y: &Interval, x: &Interval) -> Option<(Interval, bool)> {
        let pi = self.pi(y.bits)?;
        let steep = |quarter: Interval| Some((quarter.minus(&self.atan(&x.over(y)?)?), true));
        match (x.signs(), y.signs()) {
            (Signs::POSITIVE, _) => Some((self.atan(&y.over(x)?)?, true)),
            (_, Signs::POSITIVE) => steep(pi.shifted(-1)),
            (_, Signs::NEGATIVE) => steep(pi.shifted(-1).negated()),
            (Signs::NEGATIVE, Signs::ZERO | Signs::NONNEGATIVE) => {
                Some((self.atan(&y.over(x)?)?.plus(&pi), true))
            }
            _ => Some((pi.hull(&pi.negated()), false)),
        }
    }
}
