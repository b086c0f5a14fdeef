//! The values that a scenario leaves to one variable, and those among them that are worth trying.

use super::rigorous::judge::Judge;
use super::rigorous::spot::{Position, Spot};
use super::scenario::{Literal, variables};
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Op, Signs, Term, num};
use crate::stage::search::budget::{FARTHEST, LADDER, LIMIT_BITS, PI_PARTS};
use crate::stage::search::evaluate::Span;
use crate::stage::search::numbers::{midpoint, power_of_ten, roundest, simplest};
use crate::stage::syntax::Unary;
use fastrand::Rng;

pub fn to_f64(x: &Ratio) -> f64 {
    x.to_f64().value().clamp(-FARTHEST, FARTHEST)
}

/// The same number, or 0 for one that is not finite.
pub fn from_f64(x: f64) -> Ratio {
    Ratio::try_from(x).unwrap_or_default()
}

#[derive(Clone, Debug)]
pub struct Limit {
    pub term: Term,
    pub is_open: bool,
    /// The limit if it is rational, and else a near number on its inner side.
    pub value: Ratio,
    /// The outermost float that keeps to it.
    inner: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Axis {
    /// The lower and the upper.
    pub limits: [Option<Limit>; 2],
    pub is_integer: bool,
}

/// How a float is turned into a rational.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shortening {
    Decimal(u8),
    Fraction(u8),
    /// To a closed end or a simple multiple of pi where one is near, and else to a fraction.
    Constant,
    None,
}

impl Limit {
    fn new(judge: &Judge, term: &Term, is_upper: bool, is_open: bool) -> Option<Self> {
        let (lo, hi) = judge
            .accurate(term, &Spot::default(), LIMIT_BITS)
            .ok()?
            .ends()?;
        let value = if is_upper { lo } else { hi };
        let (span, step) = (Span::of(&value), f64::from(u8::from(is_open)) / FARTHEST);
        let inner = match (is_upper, is_open) {
            (false, false) => span.hi,
            (false, true) => span.hi.next_up() + step,
            (true, false) => span.lo,
            (true, true) => span.lo.next_down() - step,
        };
        Some(Self {
            term: term.clone(),
            is_open,
            value,
            inner: inner.clamp(-FARTHEST, FARTHEST),
        })
    }

    fn position(&self) -> Position {
        match self.term.number() {
            Some(c) => Position::Rational(c.clone()),
            None => Position::Constant(self.term.clone()),
        }
    }
}

/// Takes the literal into the axes if it bounds one variable by a constant, or makes it an integer.
pub fn absorb(judge: &Judge, axes: &mut [Axis], (term, signs): &Literal) -> bool {
    let Some((a, b)) = term.sides() else {
        return false;
    };
    let (i, other, signs) = match (a.op(), b.op()) {
        (Op::Var(i), _) => (*i, b, *signs),
        (_, Op::Var(i)) => (*i, a, -*signs),
        _ => return false,
    };
    let is_rounded = [Unary::Floor, Unary::Ceil]
        .iter()
        .any(|&f| *other == Term::var(i).call(f));
    if is_rounded && signs == Signs::ZERO {
        axes[i].is_integer = true;
        return true;
    }
    if signs == Signs::NONZERO || !variables(other).is_empty() {
        return false;
    }
    for (is_upper, outside) in [(false, Signs::NEGATIVE), (true, Signs::POSITIVE)] {
        if signs.meets(outside) {
            continue;
        }
        let Some(limit) = Limit::new(judge, other, is_upper, !signs.meets(Signs::ZERO)) else {
            return false;
        };
        let slot = &mut axes[i].limits[usize::from(is_upper)];
        let is_tighter = |old: &Limit| match old.value == limit.value {
            true => limit.is_open,
            false => (limit.value < old.value) == is_upper,
        };
        if slot.as_ref().is_none_or(is_tighter) {
            *slot = Some(limit);
        }
    }
    true
}

impl Axis {
    /// Whether its limits plainly leave no value.
    pub fn is_empty(&self) -> bool {
        let [Some(lo), Some(hi)] = &self.limits else {
            return false;
        };
        let is_open = lo.is_open || hi.is_open;
        lo.value >= hi.value && is_open || Span::of(&lo.value).lo > Span::of(&hi.value).hi
    }

    /// The outermost floats in it. They are equal if it is narrower than floats can tell.
    pub fn ends(&self) -> (f64, f64) {
        let end = |side: usize, missing| {
            self.limits[side]
                .as_ref()
                .map_or(missing, |limit| limit.inner)
        };
        let (lo, hi) = (end(0, -FARTHEST), end(1, FARTHEST));
        let (lo, hi) = if self.is_integer {
            (lo.ceil(), hi.floor())
        } else {
            (lo, hi)
        };
        (lo, hi.max(lo))
    }

    pub fn clamp(&self, x: f64) -> f64 {
        let (lo, hi) = self.ends();
        let x = if self.is_integer { x.round() } else { x };
        x.max(lo).min(hi)
    }

    pub fn is_at_end(&self, x: f64) -> bool {
        let (lo, hi) = self.ends();
        x <= lo || x >= hi
    }

    /// The places that ladders start from: its limits, and 0.
    fn anchors(&self) -> impl Iterator<Item = f64> {
        let limits = self
            .limits
            .iter()
            .flatten()
            .map(|limit| to_f64(&limit.value));
        limits.chain([0.0])
    }

    /// A step that explores the neighbourhood of `x`, or if `is_local` only up to the nearest anchor.
    pub fn scale(&self, x: f64, is_local: bool) -> f64 {
        let (lo, hi) = self.ends();
        let broad = if self.limits.iter().all(Option::is_some) {
            (hi - lo) / 4.0
        } else {
            x.abs().max(1.0)
        };
        let distances = self.anchors().map(|anchor| (x - anchor).abs());
        let scale = distances
            .filter(|&d| is_local && d > 0.0)
            .fold(broad, f64::min);
        scale.max(f64::from(u8::from(self.is_integer)))
    }

    /// Simple values first, then ladders from each anchor, inward and outward.
    pub fn marks(&self) -> Vec<f64> {
        let (lo, hi) = self.ends();
        let mut marks = vec![0.0, 1.0, -1.0];
        if self.limits.iter().all(Option::is_some) {
            marks.push(lo / 2.0 + hi / 2.0);
        }
        let closed = self.limits.iter().flatten().filter(|limit| !limit.is_open);
        marks.extend(closed.map(|limit| self.clamp(limit.inner)));
        marks.extend([2.0, -2.0, 0.5, -0.5, 3.0, -3.0, 5.0, -5.0]);
        for power in LADDER.iter().flat_map(|&k| [-k, k]) {
            let step: f64 = format!("1e{power}").parse().unwrap_or(1.0);
            marks.extend(
                self.anchors()
                    .flat_map(|anchor| [anchor + step, anchor - step]),
            );
        }
        marks.extend([lo, hi]);
        let mut seen = std::collections::HashSet::new();
        marks.retain(|&x| self.clamp(x) == x && seen.insert(x.to_bits()));
        marks
    }

    /// Evenly spread where it is bounded, and else mostly within a few units of an anchor.
    pub fn random(&self, rng: &mut Rng) -> f64 {
        let (lo, hi) = self.ends();
        let reach = rng.f64() * f64::from(1u32 << rng.u32(0..4).pow(2).min(rng.u32(0..12)));
        self.clamp(match &self.limits {
            [Some(_), Some(_)] if rng.u8(0..4) > 0 || hi - lo < 16.0 => lo + (hi - lo) * rng.f64(),
            _ => match self.clamp(0.0) {
                origin if origin >= hi || origin > lo && rng.bool() => origin - 2.0 * reach,
                origin => origin + 2.0 * reach,
            },
        })
    }

    /// A short position near `x`.
    pub fn shorten(&self, x: f64, how: Shortening) -> Position {
        let (lo, hi) = self.ends();
        let exact = from_f64(x);
        let reached = |side: usize, has: bool| {
            self.limits[side]
                .as_ref()
                .filter(|limit| has && !limit.is_open)
        };
        match (reached(0, x <= lo).or(reached(1, x >= hi)), &self.limits) {
            _ if self.is_integer && x.abs() < 1.0 / f64::EPSILON => {
                return Position::Rational(exact);
            }
            (Some(limit), _) if how == Shortening::Constant || limit.term.number().is_some() => {
                return limit.position();
            }
            (_, [Some(a), Some(b)]) if lo == hi => {
                return Position::Rational(midpoint(&a.value, &b.value));
            }
            _ => {}
        }
        let around = |digits: u8| {
            let reach = from_f64(x.abs()) * power_of_ten(-i64::from(digits));
            (
                (&exact - &reach).max(from_f64(lo)),
                (&exact + reach).min(from_f64(hi)),
            )
        };
        let fraction =
            |(lo, hi): (Ratio, Ratio)| Position::Rational(simplest(&lo.min(hi.clone()), &hi));
        match how {
            Shortening::Decimal(digits) => {
                let (lo, hi) = around(digits);
                Position::Rational(roundest(&lo, &hi, 10))
            }
            Shortening::Fraction(digits) => fraction(around(digits)),
            Shortening::Constant => multiple_of_pi(x).unwrap_or_else(|| fraction(around(6))),
            Shortening::None => Position::Rational(exact),
        }
    }
}

/// A simple multiple of pi that is as near to `x` as a descent comes to a contact.
pub fn multiple_of_pi(x: f64) -> Option<Position> {
    let parts = x / std::f64::consts::PI * f64::from(PI_PARTS);
    let whole = parts.round();
    ((parts - whole).abs() < 1e-3 && whole != 0.0 && whole.abs() < 1e9)
        .then(|| Position::Constant(num(ratio(whole as i64, PI_PARTS)) * Term::pi()))
}
