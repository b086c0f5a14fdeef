//! The part of a variable's domain that a plot shows.

use crate::Rat;
use crate::big::{One, Signed, Zero};
use crate::decimal;
use crate::stage::report::number::scaled;
use crate::stage::search;
use crate::stage::syntax::{End, Variable};

/// A window whose ends differ by so many powers of ten is spaced by logarithms.
const LOGARITHMIC_ORDERS: i64 = 5;
/// Positions are multiples of one part in so many, which keeps points short.
const RESOLUTION: i64 = 1 << 24;

#[derive(Clone)]
pub struct Window {
    pub lo: Rat,
    pub hi: Rat,
    /// Whether the domain goes on for ever below, and above.
    pub goes_on: [bool; 2],
}

pub fn integer(n: i64) -> Rat {
    Rat::from_integer(n.into())
}

/// For a positive number of any size.
pub fn log10(x: &Rat) -> f64 {
    let exponent = decimal::exponent(x);
    exponent as f64 + libm::log10(scaled(x, exponent))
}

impl Window {
    /// Reaches `reach` towards a missing end, or further to take in the points. `None` if an end
    /// has no value.
    pub fn new(variable: &Variable, reach: &Rat, points: &[&Rat]) -> Option<Self> {
        let end = |end: &End| match end.expr() {
            Some(e) => search::constant(e).map(Some),
            None => Some(None),
        };
        let (lo, hi) = (end(&variable.domain.lo)?, end(&variable.domain.hi)?);
        let from = lo.clone().or(hi.clone()).unwrap_or_else(Rat::zero);
        let distances = points
            .iter()
            .map(|&x| (x - &from).abs() * integer(3) / integer(2));
        let reach = distances.fold(reach.clone().max(from.abs()), Rat::max);
        Some(Self {
            goes_on: [lo.is_none(), hi.is_none()],
            lo: lo.unwrap_or_else(|| &from - &reach),
            hi: hi.unwrap_or_else(|| &from + &reach),
        })
    }

    pub fn is_logarithmic(&self) -> bool {
        self.lo.is_positive() && decimal::exponent(&(&self.hi / &self.lo)) >= LOGARITHMIC_ORDERS
    }

    /// The point at a position from 0 to 1.
    pub fn at(&self, position: f64) -> Rat {
        let fraction = |x: f64| {
            Rat::new(
                ((x * RESOLUTION as f64).round() as i64).into(),
                RESOLUTION.into(),
            )
        };
        let share = fraction(position.clamp(0.0, 1.0));
        if !self.is_logarithmic() || share.is_zero() || share.is_one() {
            return &self.lo + (&self.hi - &self.lo) * share;
        }
        let power = log10(&self.lo) * (1.0 - position) + log10(&self.hi) * position;
        let x =
            fraction(libm::exp10(power - power.floor())) * integer(10).pow(power.floor() as i32);
        x.clamp(self.lo.clone(), self.hi.clone())
    }

    /// The inverse of [`at`](Self::at), for a point of the window.
    pub fn position(&self, x: &Rat) -> f64 {
        if self.lo >= self.hi || *x <= self.lo {
            0.0
        } else if self.is_logarithmic() {
            (log10(x) - log10(&self.lo)) / (log10(&self.hi) - log10(&self.lo))
        } else {
            scaled(&((x - &self.lo) / (&self.hi - &self.lo)), 0)
        }
    }
}
