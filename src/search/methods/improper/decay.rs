//! Guesses from values at points how an integrand decays at an end. The rules check the guess.

use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Approach, Decay, Signs, Term, Weight, num};
use crate::stage::search::budget::{
    EXACT_DECAY, FARTHEST_CUT_BITS, FIT_RUNGS, NEGLIGIBLE_BITS, NO_DECAY, ROUGH_DECAY,
    RUNG_SPACING, WAVY_DECAY, WAVY_LOGS,
};
use crate::stage::search::numbers::{lg, midpoint, power_of_two, roundest, simplest};
use crate::stage::search::outcome::Divergence;
use crate::stage::search::witness::{Judge, Spot, Value, from_f64};

/// An integrand as a function of its gap from one end, which is variable 0.
pub struct Profile<'a> {
    pub judge: &'a Judge,
    pub end: &'a Approach,
    pub integrand: &'a Term,
    /// Values of the other variables.
    pub samples: &'a [Vec<Ratio>],
}

/// The gap times the integrand falls like `2^(-rate*n) / n^logs` from rung to rung.
#[derive(Clone, Copy)]
struct Fit {
    rate: f64,
    logs: f64,
}

fn short(lo: f64, hi: f64) -> Ratio {
    simplest(&from_f64(lo), &from_f64(hi))
}

/// Round ends that lie about `near` times the width outside the range.
fn around(width: &Ratio, lo: Ratio, hi: Ratio, near: Ratio) -> (Ratio, Ratio) {
    let (near, far) = (width * &near, width * near * ratio(5, 4));
    (
        roundest(&(&lo - &far), &(&lo - &near), 10),
        roundest(&(&hi + &near), &(&hi + &far), 10),
    )
}

impl Profile<'_> {
    /// Each rung is twice as near to the end as the last.
    pub fn gap(&self, rung: i64) -> Ratio {
        power_of_two(if self.end.point.is_some() {
            -rung
        } else {
            rung
        })
    }

    fn spot(gap: &Ratio, sample: &[Ratio]) -> Spot {
        Spot::at(&[std::slice::from_ref(gap), sample].concat())
    }

    /// The binary logarithm of the gap times the integrand, and its signs. Several gaps near the
    /// rung keep a wave from hiding its height.
    fn height(&self, rung: i64, sample: &[Ratio]) -> Option<(f64, Signs)> {
        let term = Term::var(0) * self.integrand;
        let (mut most, mut signs) = (f64::NEG_INFINITY, Signs::NONE);
        for eighths in [8, 9, 11, 13] {
            let spot = Self::spot(&(self.gap(rung) * ratio(eighths, 8)), sample);
            let value = self.sharp(&term, &spot, 40)?;
            let (size, top) = (value.range.abs().hi, value.range.top());
            if value.signs != Signs::ZERO && top >= -NEGLIGIBLE_BITS {
                most = most.max(top as f64 + size.shifted(-top).estimate().log2());
                signs = signs | value.signs;
            }
        }
        Some((most, signs))
    }

    fn fit(&self, sample: &[Ratio]) -> Option<(Fit, Signs)> {
        let (rung, (mut fit, signs)) =
            (FIT_RUNGS.into_iter()).find_map(|rung| Some((rung, self.fit_at(rung, sample)?)))?;
        let is_wavy = |other: i64| {
            (self.fit_at(other, sample))
                .is_some_and(|(other, _)| (other.logs - fit.logs).abs() > WAVY_LOGS)
        };
        let quarters = (4.0 * fit.rate).round() / 4.0;
        if (fit.rate - quarters).abs() < WAVY_DECAY && [rung - 1, rung - 2].into_iter().any(is_wavy)
        {
            fit = Fit {
                rate: quarters,
                logs: 0.0,
            };
        }
        Some((fit, signs))
    }

    fn fit_at(&self, rung: i64, sample: &[Ratio]) -> Option<(Fit, Signs)> {
        let [a, b, c] = [rung, 2 * rung, 4 * rung].map(|rung| self.height(rung, sample));
        let ((a, first), (b, second), (c, third)) = (a?, b?, c?);
        let rate = match c {
            f64::NEG_INFINITY => f64::INFINITY,
            _ => (2.0 * b - a - c) / rung as f64,
        };
        let logs = a - b - rate * rung as f64;
        Some((Fit { rate, logs }, first | second | third))
    }

    /// The weights that are worth a try, the likeliest first. One of the integrand's own order
    /// bounds it from both sides, which lets the cut stay far from the end.
    pub fn weights(&self) -> Result<Vec<Weight>, Divergence> {
        let fits = self.samples.iter().filter_map(|sample| self.fit(sample));
        let slowest = fits.min_by(|a, b| a.0.rate.total_cmp(&b.0.rate));
        let (Fit { rate, logs }, signs) = slowest.ok_or(Divergence::Unknown)?;
        let weight = |is_slow| move |rate| Weight { is_slow, rate };
        let lower = |rate: f64| short(0.45 * rate, 0.8 * rate);
        // A fraction is believed if it is far shorter than the reading is sharp.
        let fraction = |off: f64| {
            Some(short(rate - off / 2.0, rate + off / 2.0)).filter(|c| {
                rate >= off && *c.denominator() <= ((1.0 / off).sqrt().round() as u32).into()
            })
        };
        let own = (rate < 2.0 && logs.abs() < ROUGH_DECAY)
            .then(|| fraction(EXACT_DECAY).or_else(|| fraction(NO_DECAY)))
            .flatten();
        if rate > 1.0 + 10.0 * ROUGH_DECAY {
            return Ok([Ratio::ONE, ratio(1, 2)].map(weight(false)).into());
        }
        if own.is_some() || rate > ROUGH_DECAY {
            let rates = own.into_iter().chain([lower(rate)]);
            return Ok(rates.map(weight(false)).collect());
        }
        let excess = logs + rate * FIT_RUNGS[0] as f64 - 1.0;
        if rate > -ROUGH_DECAY && excess > 10.0 * ROUGH_DECAY {
            let rates = [short(0.95 * excess, 1.05 * excess), lower(excess)];
            return Ok(rates.map(weight(true)).into());
        }
        if rate > NO_DECAY || rate > -ROUGH_DECAY && excess > EXACT_DECAY {
            return Err(Divergence::Unknown);
        }
        Err(
            match signs.meets(Signs::POSITIVE) && signs.meets(Signs::NEGATIVE) {
                true => Divergence::Oscillating,
                false => Divergence::Steady,
            },
        )
    }

    /// The rate of a slow power and the power of a logarithm, if the integrand is like their product.
    pub fn logarithms(&self) -> Option<(Ratio, u32)> {
        let (Fit { rate, logs }, _) = self.fit(&self.samples[0])?;
        let count = (-logs).round();
        let is_product = (1.0..=8.0).contains(&count) && (logs + count).abs() < WAVY_DECAY;
        let off = (rate / 8.0).min(ROUGH_DECAY);
        (is_product && rate > NO_DECAY && rate < 0.6)
            .then(|| (short(rate - off, rate + off), count as u32))
    }

    /// The binary logarithm of a rough size of the integral near this end.
    pub fn size(&self, first: i64) -> f64 {
        let rungs = (first..first + 4).flat_map(|rung| self.height(rung, &self.samples[0]));
        rungs.fold(f64::NEG_INFINITY, |most, (height, _)| most.max(height))
    }

    /// The value to so many bits, unless it is negligible.
    fn sharp(&self, term: &Term, spot: &Spot, bits: usize) -> Option<Value> {
        let enough = |Value { range, signs, .. }: &Value| {
            *signs == Signs::ZERO
                || range.top() < -NEGLIGIBLE_BITS
                || range.width().top() + bits as i128 <= range.top()
        };
        self.judge.value(term, spot, enough).ok()
    }

    fn value(&self, term: &Term, spot: &Spot, bits: usize) -> Option<Ratio> {
        let value = self.sharp(term, spot, bits)?;
        if value.range.top() < -NEGLIGIBLE_BITS {
            return Some(Ratio::ZERO);
        }
        value.ends().map(|(lo, hi)| midpoint(&lo, &hi))
    }

    /// The gap of the first rung, not before `first`, whose mass is known to about the tolerance,
    /// the range of the integrand over the weight from there on, and the reciprocal of the weight's
    /// mass. The range is `slack` times as wide as the values that were seen need.
    pub fn ratio(
        &self,
        unweight: &Term,
        unmass: &dyn Fn(&Ratio) -> Term,
        first: i64,
        tolerance: &Ratio,
        slack: &Ratio,
    ) -> Option<(Ratio, (Ratio, Ratio), Ratio)> {
        let term = self.integrand * unweight;
        let bits = (self.size(first) - lg(tolerance) + lg(slack)).clamp(0.0, 400.0) as usize + 24;
        let next = |rung: &i64| Some(rung + 1 + rung / RUNG_SPACING);
        let rungs = std::iter::successors(Some(first), next);
        let rungs: Vec<i64> = rungs
            .take_while(|rung| *rung <= FARTHEST_CUT_BITS)
            .collect();
        let (mut seen, mut best): (Option<(Ratio, Ratio)>, _) = (None, None);
        for (passed, &rung) in rungs.iter().rev().enumerate() {
            let gap = self.gap(rung);
            for sample in self.samples {
                if let Some(value) = self.value(&term, &Self::spot(&gap, sample), bits) {
                    let (lo, hi) = seen.unwrap_or_else(|| (value.clone(), value.clone()));
                    seen = Some((lo.min(value.clone()), hi.max(value)));
                }
            }
            // The last rungs have too few beyond them to show a range.
            let Some((lo, hi)) = seen.as_ref().filter(|_| passed > 1) else {
                continue;
            };
            let unmass = self.value(&unmass(&gap), &Spot::default(), bits)?;
            if (hi - lo) * slack > tolerance * &unmass {
                break;
            }
            best = Some((gap, midpoint(lo, hi), unmass));
        }
        let (reach, middle, unmass) = best?;
        let range = around(&(tolerance * &unmass), middle.clone(), middle, ratio(1, 2));
        Some((reach, range, unmass))
    }

    pub fn decay(
        &self,
        weight: &Weight,
        first: i64,
        tolerance: &Ratio,
        slack: &Ratio,
    ) -> Option<Decay> {
        let unweight = self.end.unweight(&Term::var(0), weight);
        let unmass = |gap: &Ratio| num(weight.rate.clone()) * self.end.unmass(gap, weight);
        let (reach, (low, high), unmass) =
            self.ratio(&unweight, &unmass, first, tolerance, slack)?;
        Some(Decay {
            weight: weight.clone(),
            reach,
            mass: around(tolerance, &low / &unmass, &high / &unmass, ratio(1, 16)),
            ratio: (low, high),
        })
    }
}
