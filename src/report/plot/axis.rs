//! Maps exact values to floating point, which has neither their range nor their precision.

use super::window::{Window, integer, log10};
use crate::Rat;
use crate::big::{Signed, Zero};
use crate::decimal::{self, Rounding};
use crate::stage::report::number::{rounded, scaled};
use std::ops::Range;

/// Values within one part in so many of each other are shown as their distance from the least.
const NARROW_PARTS: i64 = 10_000;

pub struct Axis {
    origin: Rat,
    /// The power of ten of one unit, or `None` for a logarithmic axis.
    exponent: Option<i64>,
    pub range: Range<f64>,
}

impl Axis {
    /// It reaches past the values by `margin` times their spread.
    pub fn around<'a>(values: impl Iterator<Item = &'a Rat> + Clone, margin: f64) -> Self {
        let zero = Rat::zero();
        let (lo, hi) = (
            values.clone().min().unwrap_or(&zero),
            values.max().unwrap_or(&zero),
        );
        let is_narrow = lo < hi && (hi - lo) * integer(NARROW_PARTS) < lo.abs();
        let origin = if is_narrow { lo.clone() } else { Rat::zero() };
        let exponent = decimal::exponent(&(lo - &origin).abs().max((hi - &origin).abs()));
        let [lo, hi] = [lo, hi].map(|end| scaled(&(end - &origin), exponent));
        let margin = if lo < hi { margin * (hi - lo) } else { 1.0 };
        Self {
            origin,
            exponent: Some(exponent),
            range: lo - margin..hi + margin,
        }
    }

    pub fn of(window: &Window) -> Self {
        if !window.is_logarithmic() {
            return Self::around([&window.lo, &window.hi].into_iter(), 0.0);
        }
        Self {
            origin: Rat::zero(),
            exponent: None,
            range: log10(&window.lo)..log10(&window.hi),
        }
    }

    pub fn at(&self, value: &Rat) -> f64 {
        match self.exponent {
            Some(exponent) => scaled(&(value - &self.origin), exponent),
            None if value.is_positive() => log10(value),
            None => self.range.start,
        }
    }

    /// The position at this part of the way along it.
    pub fn along(&self, share: f64) -> f64 {
        self.range.start + share * (self.range.end - self.range.start)
    }

    pub fn tick(&self, position: f64) -> String {
        let (mantissa, exponent, digits) = match self.exponent {
            Some(exponent) => (position, exponent, 8),
            None => (
                libm::exp10(position - position.floor()),
                position.floor() as i64,
                2,
            ),
        };
        let mantissa = Rat::new(
            ((mantissa * 1e9).round() as i64).into(),
            1_000_000_000.into(),
        );
        rounded(
            &(mantissa * integer(10).pow(exponent as i32)),
            digits,
            Rounding::Nearest,
        )
    }

    pub fn label(&self, name: &str) -> String {
        if self.origin.is_zero() {
            return name.to_owned();
        }
        let sign = if self.origin.is_negative() { "+" } else { "-" };
        format!(
            "{name} {sign} {}",
            rounded(&self.origin.abs(), 30, Rounding::Nearest)
        )
    }
}
