//! Taylor coefficients, read off a model on a tiny box around the center.
//!
//! Nothing rests on them: the remainder is established for whichever polynomial comes out.

use crate::big::Abs;
use crate::stage::kernel::reals::{Int, Ratio, denominator, from_biguint, log2, ratio};
use crate::stage::kernel::{Id, Setting};
use crate::stage::search::budget::{
    CERTAINTY_BITS, COEFFICIENT_BITS, EXPANSION_ATTEMPTS, EXPANSION_SHARE,
    INTEGRAL_COEFFICIENT_BITS, MAX_EXPANSION_BITS, MAX_EXPANSION_TERMS, MAX_FRACTION_BITS,
    UNDER_ITSELF, UNDER_REMAINDER,
};
use crate::stage::search::evaluate::{Aim, Evaluator, generic_point, terms};
use crate::stage::search::methods::method::Expansion;
use crate::stage::search::numbers::{
    length, lg, lg_int, power_of_two, round_down_to_digits, roundest, simplest_within,
};
use std::cmp::Reverse;

/// One attempt: a box `2^-shrink` times the size of the domain, and `extra` more degrees.
#[derive(Clone)]
struct Attempt {
    shrink: u32,
    extra: u32,
    spare_bits: u32,
    /// Whether the box keeps to the side of the center where the domain is.
    one_sided: bool,
}

/// The coefficient `units * 2^exponent`, give or take the doubt of its model.
struct Term {
    powers: Vec<u32>,
    units: Int,
    exponent: i64,
    /// The logarithm of what one unit amounts to on the domain.
    weight: f64,
}

/// What an attempt shows.
struct Reading {
    terms: Vec<Term>,
    doubt: Int,
    /// The logarithm of a size that the remainder will hardly be under.
    smallest: f64,
    complete: bool,
}

struct Expander<'a> {
    evaluator: &'a Evaluator,
    node: Id,
    region: &'a [(Ratio, Ratio)],
    center: &'a [Ratio],
    degree: u32,
    /// The logarithms of the function's size and of its rounding error in units, at some point.
    size: f64,
    noise: f64,
}

pub fn taylor_expansion(
    evaluator: &Evaluator,
    node: Id,
    region: &[(Ratio, Ratio)],
    center: &[Ratio],
    degree: u32,
) -> Expansion {
    let shape = evaluator.shapes[node];
    let degree = shape.degree.map_or(degree, |whole| whole.min(degree));
    let first = evaluator.first_setting(&[node]);
    let probe = evaluator
        .probe(node, &generic_point(region), &Aim::relative(3.0), &first)
        .ok();
    let size = probe
        .as_ref()
        .map_or(f64::NEG_INFINITY, |probe| lg(&probe.distance(&Ratio::ZERO)));
    let noise = probe.map_or(0.0, |probe| probe.noise);
    let expander = Expander {
        evaluator,
        node,
        region,
        center,
        degree,
        size,
        noise,
    };

    let affordable = |extra: &u32| terms(shape.dimension(), degree + extra) <= MAX_EXPANSION_TERMS;
    let extra = if shape.has_integral {
        8
    } else {
        (degree / 6).max(2)
    };
    let extra = (0..=extra).rev().find(affordable).unwrap_or(0);
    let accuracy = if shape.has_integral {
        INTEGRAL_COEFFICIENT_BITS
    } else {
        COEFFICIENT_BITS
    };
    let attempt = match shape.degree {
        Some(whole) if whole <= degree + extra => Attempt {
            shrink: 0,
            extra,
            spare_bits: MAX_FRACTION_BITS as u32,
            one_sided: false,
        },
        _ => Attempt {
            shrink: accuracy.div_ceil(extra + 1).max(6),
            extra,
            spare_bits: 0,
            one_sided: false,
        },
    };
    let at_end = region
        .iter()
        .zip(center)
        .any(|((lo, hi), c)| c == lo || c == hi);
    evaluator.budget.refill(EXPANSION_SHARE);
    let mut found = expander.search(attempt.clone());
    if found.is_none() && shape.has_integral {
        // An integrand that is not smooth allows less accuracy.
        evaluator.budget.refill(EXPANSION_SHARE);
        found = expander.search(Attempt {
            shrink: 3,
            extra: extra.min(5),
            ..attempt.clone()
        });
    }
    evaluator.budget.refill(EXPANSION_SHARE);
    if at_end && !found.as_ref().is_some_and(|found| found.complete) {
        found = expander
            .search(Attempt {
                one_sided: true,
                ..attempt
            })
            .or(found);
    }
    found.unwrap_or_else(|| {
        let value = evaluator
            .probe(node, center, &Aim::relative(60.0), &first)
            .ok();
        let value =
            value.map(|probe| round_down_to_digits(&roundest(&probe.lo, &probe.hi, 10), 15));
        let constant = value
            .filter(|c| !c.is_zero())
            .map(|c| (vec![0; center.len()], c));
        Expansion {
            terms: constant.into_iter().collect(),
            complete: false,
        }
    })
}

impl Expander<'_> {
    fn search(&self, mut attempt: Attempt) -> Option<Expansion> {
        let mut found = None;
        for _ in 0..EXPANSION_ATTEMPTS {
            let reading = self.read(&attempt);
            if let Some(reading) = &reading {
                let (terms, promising) = reading.coefficients(self.degree);
                let again = promising
                    && attempt.shrink > 0
                    && attempt.shrink * (attempt.extra + 1) < 6 * COEFFICIENT_BITS;
                found = Some(Expansion {
                    terms,
                    complete: reading.complete,
                });
                if reading.complete && (!again || self.evaluator.shapes[self.node].has_integral) {
                    break;
                }
            }
            if reading.is_some_and(|reading| lg_int(&reading.doubt) < self.noise + 24.0) {
                // Coefficients may fall as fast as factorials do.
                let top = self.degree + attempt.extra;
                attempt.spare_bits = 2 * attempt.spare_bits + 64 + top * (top + 1).ilog2();
            } else {
                attempt.shrink = (2 * attempt.shrink).max(8);
            }
        }
        found
    }

    fn read(&self, attempt: &Attempt) -> Option<Reading> {
        let reach = |((lo, hi), c): (&(Ratio, Ratio), &Ratio)| {
            Some(lg(&(c - lo).max(hi - c))).filter(|r| r.is_finite())
        };
        let reaches: Vec<f64> = self
            .region
            .iter()
            .zip(self.center)
            .map(|x| reach(x).unwrap_or(0.0))
            .collect();
        let radii: Vec<i64> = reaches
            .iter()
            .map(|reach| reach.floor() as i64 - i64::from(attempt.shrink))
            .collect();
        let side = |i: usize| match &self.region[i] {
            (lo, _) if attempt.one_sided && *lo == self.center[i] => Some(false),
            (_, hi) if attempt.one_sided && *hi == self.center[i] => Some(true),
            _ => None,
        };
        let range = |i: usize| {
            let radius = power_of_two(radii[i]);
            let middle = &self.center[i]
                + &radius * ratio(side(i).map_or(0, |top| if top { -1 } else { 1 }), 1);
            (&middle - &radius, middle + radius)
        };
        let tiny: Vec<_> = (0..radii.len()).map(range).collect();
        let setting = self.setting(attempt, &reaches, &tiny)?;
        let mut model = self
            .evaluator
            .enclose(&[self.node], &tiny, &setting)
            .ok()?
            .values
            .pop()?
            .model;
        let mut doubt = &model.err << 2;
        for (i, top) in (0..tiny.len()).filter_map(|i| Some((i, side(i)?))) {
            model.poly.recenter(i, top);
            doubt <<= setting.degree as usize;
        }
        // The factor of the scale is for the ends of the box alone.
        if setting.factor.bits() > 1 {
            let factor = from_biguint(&setting.factor);
            model.poly.map(&mut |c| c / &factor);
            doubt = doubt / factor + 2;
        }
        let mut terms = Vec::new();
        model.poly.for_each_term(&mut |powers, units| {
            let mut term = Term {
                powers: powers.to_vec(),
                units: units.clone(),
                exponent: -i64::from(setting.bits),
                weight: -f64::from(setting.bits),
            };
            term.powers.resize(radii.len(), 0);
            for (i, &power) in powers.iter().enumerate() {
                term.exponent -= radii[i] * i64::from(power);
                term.weight += (reaches[i] - radii[i] as f64) * f64::from(power);
            }
            terms.extend((units.abs() > &doubt << 8).then_some(term));
        });
        terms.sort_by_key(|term| (term.degree(), Reverse(term.powers.clone())));
        let smallest = self.smallest(&terms);
        let stretch = (0..radii.len())
            .map(|i| reaches[i] - radii[i] as f64)
            .fold(0.0, f64::max);
        let unknown =
            lg_int(&doubt) + 8.0 - f64::from(setting.bits) + stretch * f64::from(self.degree);
        Some(Reading {
            complete: unknown <= smallest.min(self.size.max(0.0)) - UNDER_REMAINDER,
            terms,
            doubt,
            smallest,
        })
    }

    fn setting(
        &self,
        attempt: &Attempt,
        reaches: &[f64],
        tiny: &[(Ratio, Ratio)],
    ) -> Option<Setting> {
        let top = self.degree + attempt.extra;
        let narrow = reaches
            .iter()
            .fold(0.0, |most, reach| f64::max(most, -reach));
        let small = if self.size.is_finite() {
            (self.noise - self.size).max(0.0)
        } else {
            0.0
        };
        let bits = (f64::from(attempt.shrink + 1) + narrow) * f64::from(top + 1)
            + small
            + f64::from(attempt.spare_bits + 24);
        if bits > self.evaluator.budget.limit(MAX_EXPANSION_BITS) as f64 {
            return None;
        }
        let mut setting = Setting::new(bits as u32, top);
        if self.evaluator.shapes[self.node].has_integral {
            let aim = Aim {
                absolute: 20.0 - bits,
                ..Aim::relative(bits)
            };
            self.evaluator
                .probe(self.node, self.center, &aim, &setting)
                .ok()?
                .inform(&mut setting, 0.0);
            // The variable of integration takes a degree of its own for each degree of an end.
            setting.degree = (2 * top).max(setting.degree + 2);
        }
        if attempt.one_sided {
            self.evaluator
                .make_exact(&mut setting, self.node, tiny, &Ratio::ZERO);
        }
        Some(setting)
    }

    /// The least size on the domain of any degree up to the first one that is left out.
    fn smallest(&self, terms: &[Term]) -> f64 {
        let mut smallest = if self.size.is_finite() {
            self.size
        } else {
            f64::INFINITY
        };
        for group in terms.chunk_by(|a, b| a.degree() == b.degree()) {
            let sizes = group.iter().map(|term| lg_int(&term.units) + term.weight);
            smallest = smallest.min(sizes.fold(f64::NEG_INFINITY, f64::max));
            if group[0].degree() > self.degree {
                return smallest;
            }
        }
        smallest - 40.0
    }
}

impl Term {
    fn degree(&self) -> u32 {
        self.powers.iter().sum()
    }

    /// The fraction that the coefficient is, if `times` makes it one of at most `limit` bits.
    fn recognise(&self, doubt: &Int, times: &Ratio, limit: usize) -> Option<Ratio> {
        let known = (log2(&self.units) - log2(doubt)).checked_sub(CERTAINTY_BITS)?;
        let limit = limit.min(known);
        // The leading bits are enough to find the fraction, and the rest confirm it.
        let dropped = (known - limit).saturating_sub(8);
        let scale = times * power_of_two(self.exponent + dropped as i64);
        let end = |units: Int| (units * scale.numerator(), denominator(&scale).clone());
        let (lo, hi) = (
            (&self.units - doubt) >> dropped,
            ((&self.units + doubt) >> dropped) + 1,
        );
        let c = simplest_within(end(lo), end(hi), limit)? / times;
        let off = &c * power_of_two(-self.exponent) - Ratio::from(self.units.clone());
        (off.abs() <= Ratio::from(doubt.clone()) && length(&c) <= MAX_FRACTION_BITS).then_some(c)
    }

    /// A short decimal that differs by under `2^allowed` on the domain.
    fn round(&self, doubt: &Int, allowed: f64) -> Ratio {
        let slack = (allowed - self.weight)
            .min(lg_int(&self.units) - UNDER_ITSELF)
            .max(0.0);
        let slack = (Int::ONE << slack as usize).max(doubt.clone());
        let dropped = log2(&slack).saturating_sub(8);
        let end = |units: Int| {
            Ratio::from(units >> dropped) * power_of_two(self.exponent + dropped as i64)
        };
        roundest(&end(&self.units - &slack), &end(&self.units + slack), 10)
    }
}

impl Reading {
    /// The coefficients up to the degree, and whether they start as fractions but do not end so.
    /// Such a series is likely to go on with longer fractions.
    fn coefficients(&self, degree: u32) -> (Vec<(Vec<u32>, Ratio)>, bool) {
        let allowed = self.smallest - UNDER_REMAINDER - lg_int(&self.terms.len().into());
        let (mut coefficients, mut fractions) = (Vec::new(), 0);
        let (mut last, mut misses): (Option<Ratio>, u32) = (None, 0);
        for term in self.terms.iter().take_while(|term| term.degree() <= degree) {
            // A long fraction is often short beside the last one, or times its factorials.
            let by_last = || term.recognise(&self.doubt, &(Ratio::ONE / last.clone()?.abs()), 64);
            let factorials = || {
                term.powers
                    .iter()
                    .flat_map(|&power| 2..=power)
                    .map(Int::from)
                    .product::<Int>()
            };
            let by_factorials = || {
                term.recognise(
                    &self.doubt,
                    &factorials().into(),
                    if misses < 3 { 512 } else { 64 },
                )
            };
            let alone = || {
                term.recognise(
                    &self.doubt,
                    &Ratio::ONE,
                    if misses < 3 { MAX_FRACTION_BITS } else { 64 },
                )
            };
            let exact = by_last().or_else(by_factorials).or_else(alone);
            misses = if exact.is_some() { 0 } else { misses + 1 };
            fractions += usize::from(exact.is_some());
            last = exact.clone().or(last);
            let c = exact.unwrap_or_else(|| term.round(&self.doubt, allowed));
            coefficients.push((term.powers.clone(), c));
        }
        (coefficients, misses > 0 && fractions >= 3)
    }
}
