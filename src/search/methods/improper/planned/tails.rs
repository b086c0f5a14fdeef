//! The tails of a plan: how fast antiderivatives fade, and weights for an integrand that has none.

use super::peeled::Peeled;
use super::planner::{Estimate, Planner, declined};
use super::site::{Part, Site, above};
use super::terms::{T, at, graph, minus, over, plus, raised, times};
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::plans::Tail;
use crate::stage::kernel::rules::{Approach, Op, Term, int, num};
use crate::stage::search::budget::{
    FIRST_TAIL_SLACK, NEAREST_END_BITS, TAIL_SLACK_GROWTH, THOROUGH,
};
use crate::stage::search::evaluate::to_float;
use crate::stage::search::methods::improper::decay::Profile;
use crate::stage::search::methods::improper::split::at_gap;
use crate::stage::search::numbers::{lg, midpoint, power_of_two};
use crate::stage::search::outcome::{Divergence, Reason, Unsettled};
use crate::stage::search::witness::{Spot, Value};
use crate::stage::syntax::{Expr, Unary};
use std::collections::HashMap;

/// A weight `s^(k - 1)` at a finite end and `s^(-k - 1)` at an infinite one, times a power of `ln(s)`.
struct Weight {
    rate: Ratio,
    logs: u32,
}

/// Antiderivatives that bound a tail, from the gap `reach` on.
pub struct Weighed {
    pub form: Term,
    pub pair: [Term; 2],
    pub rates: Vec<Ratio>,
    pub reach: Ratio,
    /// At least the spread at the reach.
    pub mass: Term,
    pub lemmas: Vec<Term>,
}

impl Weight {
    /// The weight at the gap, and its integral from there to the end.
    fn at(&self, gap: &Term, is_finite: bool) -> [Term; 2] {
        let (k, sign) = (&self.rate, int(if is_finite { 1 } else { -1 }));
        let (power, log) = (
            times(&sign, &num(k.clone())),
            times(&int(-1), &times(&sign, &gap.call(Unary::Ln))),
        );
        let logs = |n: u32| raised(&log, &int(n.into()));
        let sum = (0..=self.logs).fold(int(0), |lower, n| {
            over(
                &plus(&logs(n), &times(&int(n.into()), &lower)),
                &num(k.clone()),
            )
        });
        [
            times(&raised(gap, &minus(&power, &int(1))), &logs(self.logs)),
            times(&raised(gap, &power), &sum),
        ]
    }
}

impl Site<'_> {
    pub fn approach(&self, side: usize) -> Result<Approach, Unsettled> {
        Ok(Approach {
            point: self.end(side)?,
            is_upwards: side == 1,
        })
    }

    /// The expression as a function of the gap from an end, which is variable 0.
    fn of_gap(&self, side: usize, e: &Expr) -> Result<Term, Unsettled> {
        let names = self.planner.scene.names;
        let t = at_gap(self.ends[side], side == 1, Expr::variable(&names[0]));
        self.term(&e.substitute(&HashMap::from([(names[T].clone(), t)])))
    }

    /// About the binary logarithm of the term's magnitude.
    pub fn magnitude(&self, term: &Term, point: &[Ratio]) -> Option<f64> {
        self.planner
            .prover
            .inquire(self.planner.scene.names, |inquiry| {
                let value = inquiry.with_points(THOROUGH.work, || {
                    inquiry.judge.accurate(term, &Spot::at(point), 4)
                });
                let range = value.ok()?.range;
                Some(range.top() as f64 + range.abs().hi.shifted(-range.top()).estimate().log2())
            })
    }

    /// The value of a term in the parameters, to so many bits after the point.
    pub fn value(&self, term: &Term, sample: &[Ratio], bits: usize) -> Option<Ratio> {
        let spot = Spot::at(&[&[Ratio::ZERO, Ratio::ZERO], sample].concat());
        self.planner
            .prover
            .inquire(self.planner.scene.names, |inquiry| {
                let is_sharp = |value: &Value| value.range.width().top() <= -(bits as i128);
                let value = inquiry
                    .with_points(THOROUGH.work, || inquiry.judge.value(term, &spot, is_sharp));
                value.ok()?.ends().map(|(lo, hi)| midpoint(&lo, &hi))
            })
    }

    fn ask<R>(&self, side: usize, question: impl FnOnce(&Profile) -> R) -> Result<R, Unsettled> {
        let (end, integrand) = (
            &self.approach(side)?,
            &self.of_gap(side, &self.expr(&self.outermost(side).model)?)?,
        );
        let samples = &Vec::from_iter(
            self.samples
                .iter()
                .map(|sample| [&[Ratio::ZERO], &sample[..]].concat()),
        );
        Ok(self
            .planner
            .prover
            .inquire(self.planner.scene.names, |inquiry| {
                let judge = &inquiry.judge;
                inquiry.with_points(THOROUGH.work, || {
                    question(&Profile {
                        judge,
                        end,
                        integrand,
                        samples,
                    })
                })
            }))
    }

    fn unsettled(&self, side: usize, cause: Divergence) -> Unsettled {
        let (integral, end) = (self.planner.shape.integral.clone(), self.ends[side].clone());
        Reason::Tail {
            integral,
            end,
            cause,
        }
        .into()
    }

    /// The powers of the gap that the integral up to the end seems to fall like.
    pub fn rates(&self, side: usize) -> Result<Vec<Ratio>, Unsettled> {
        let weights = self
            .ask(side, |at| at.weights())?
            .map_err(|cause| self.unsettled(side, cause))?;
        Ok(weights
            .into_iter()
            .filter(|weight| !weight.is_slow)
            .map(|weight| weight.rate)
            .collect())
    }

    /// What the parameters may add to a height: each divisor of the terms that they alone make up.
    fn growth(&self, pair: &[Term; 2]) -> Term {
        let parts = (&pair[0] + &pair[1]).subterms(|_| false);
        let mut parameters = parts
            .iter()
            .filter(|part| matches!(part.op(), Op::Var(i) if *i > T));
        let divisors = parts
            .iter()
            .filter_map(Term::divisor)
            .filter(|divisor| divisor.is_apart(T) && divisor.number().is_none());
        let all = divisors
            .map(|divisor| divisor.power(-4))
            .chain(parameters.by_ref().map(|x| x.power(4)));
        all.fold(int(1), |sum, one| sum + one)
    }

    /// The tail from the cut on, for antiderivatives that vanish at the end.
    pub fn fading(
        &self,
        side: usize,
        cut: &Term,
        form: &Term,
        pair: &[Term; 2],
        rates: &[Ratio],
    ) -> Result<Part<Tail>, Unsettled> {
        let primitive = self.primitive(form, pair)?;
        let size = self.of_gap(
            side,
            &self.expr(&(pair[0].call(Unary::Abs) + pair[1].call(Unary::Abs)))?,
        )?;
        let (cut_at, way) = (
            self.expr(cut)?,
            if self.end(side)?.is_some() { -1 } else { 1 },
        );
        let gap = self.approach(side)?.gap(cut);
        let tails = rates.iter().flat_map(|rate| {
            let mut most = 0f64;
            for sample in &self.samples {
                let first = (way as f64 * graph(&gap, sample)(0.0).max(1e-9).log2())
                    .ceil()
                    .max(if way == 1 { 0.0 } else { -60.0 }) as i64;
                for rung in [0, 1, 2, 4, 8, 16, 64].map(|step| first + step) {
                    let point = [&[power_of_two(way * rung), Ratio::ZERO], &sample[..]].concat();
                    most = self
                        .magnitude(&size, &point)
                        .map_or(most, |size| most.max(size + rung as f64 * to_float(rate)));
                }
            }
            // A logarithm peaks the later, the smaller the rate.
            let height = above((most + 4.0 - 2.0 * lg(rate).min(0.0)).min(900.0).exp2());
            let heights = [height.clone(), times(&height, &self.growth(pair))];
            let primitive = &primitive;
            heights.into_iter().filter_map(move |height| {
                Some(Tail::Fading {
                    primitive: primitive.clone(),
                    height: self.expr(&height).ok()?,
                    rate: rate.clone(),
                })
            })
        });
        let scene = &self.planner.scene;
        let part = tails.into_iter().find(|tail| {
            scene
                .tail_fits(&cut_at, self.ends[side], side == 1, tail)
                .is_some()
        });
        Ok(Part {
            part: part.ok_or_else(|| self.unsettled(side, Divergence::Unknown))?,
            value: at(&pair[0], cut),
            error: times(&int([1, -1][side]), &at(&pair[1], cut)),
        })
    }

    /// Bounds of the integrand by multiples of weights, the likeliest first.
    fn weighed(
        &self,
        side: usize,
        first: i64,
        tolerance: &Ratio,
    ) -> Result<impl Iterator<Item = Weighed>, Unsettled> {
        let powers = self
            .rates(side)?
            .into_iter()
            .map(|rate| Weight { rate, logs: 0 });
        let own = self
            .ask(side, |at| at.logarithms())?
            .map(|(rate, logs)| Weight { rate, logs });
        let (approach, weights) = (
            self.approach(side)?,
            Vec::from_iter(own.into_iter().chain(powers)),
        );
        let is_finite = approach.point.is_some();
        let guess = move |weight: &Weight, slack: Ratio| {
            let unmass = |gap: &Ratio| int(1) / &weight.at(&num(gap.clone()), is_finite)[1];
            let unweight = int(1) / &weight.at(&Term::var(0), is_finite)[0];
            let (reach, (low, high), _) = self
                .ask(side, |at| {
                    at.ratio(&unweight, &unmass, first, tolerance, &slack)
                })
                .ok()??;
            let mass = times(
                &int([1, -1][side]),
                &weight.at(&approach.gap(&Term::var(T)), is_finite)[1],
            );
            let (middle, radius) = (midpoint(&low, &high), (high - low) * ratio(1, 2));
            Some(Weighed {
                form: self.outermost(side).form.clone(),
                lemmas: Vec::new(),
                mass: above(to_float(&radius) / graph(&unmass(&reach), &[])(0.0)),
                pair: [middle, radius].map(|c| times(&num(c), &mass)),
                rates: vec![&weight.rate * ratio(1, if weight.logs == 0 { 1 } else { 2 })],
                reach,
            })
        };
        let slacks = [1, TAIL_SLACK_GROWTH * TAIL_SLACK_GROWTH].map(|more| more * FIRST_TAIL_SLACK);
        Ok(
            (0..2 * weights.len())
                .filter_map(move |i| guess(&weights[i / 2], slacks[i % 2].into())),
        )
    }

    /// The first rung that is well short of the segment's other end, unless that comes too near.
    fn first_rung(&self, side: usize) -> Result<Option<i64>, Unsettled> {
        let (approach, Some(other)) = (self.approach(side)?, self.opposite(side)?) else {
            return Ok(Some(1));
        };
        let (gap, way) = (
            approach.gap(&other),
            if approach.point.is_some() { -1 } else { 1 },
        );
        let rungs = self
            .samples
            .iter()
            .map(|sample| way as f64 * graph(&gap, sample)(0.0).max(1e-300).log2());
        let rung = rungs.fold(-1.0, f64::max).floor() as i64 + 2;
        let limit = num(power_of_two(way * (rung - 1)));
        let is_short = match way {
            1 => self.follows(&gap, false, &limit)?,
            _ => self.follows(&limit, false, &gap)?,
        };
        let is_fixed = graph(&gap, &[])(0.0).is_finite();
        Ok(Some(rung).filter(|rung| is_short && (is_fixed || *rung <= NEAREST_END_BITS)))
    }

    fn weighed_tail(
        &self,
        side: usize,
        weighed: &Weighed,
        cut: Option<Term>,
    ) -> Result<(Part<Tail>, Term), Unsettled> {
        let own = at_gap(
            self.ends[side],
            side == 1,
            self.expr(&num(weighed.reach.clone()))?,
        );
        let cut = cut.map_or_else(|| self.term(&own), Ok)?;
        let fading = || self.fading(side, &cut, &weighed.form, &weighed.pair, &weighed.rates);
        let tail = self.planner.prover.with_lemmas(&weighed.lemmas, fading)?;
        Ok((
            Part {
                error: weighed.mass.clone(),
                ..tail
            },
            cut,
        ))
    }

    pub fn by_quadrature(&self, tolerance: &Ratio) -> Result<Estimate, Unsettled> {
        let mut tails = Vec::new();
        for side in [0, 1] {
            if !self.is_open[side] {
                tails.push(self.closed(side)?);
                continue;
            }
            let first = self.first_rung(side)?;
            let peeled = Peeled::new(self, side)
                .and_then(|peeled| peeled.weighed(first.unwrap_or(1), tolerance));
            let mut each = peeled
                .into_iter()
                .chain(self.weighed(side, first.unwrap_or(2), tolerance)?)
                .peekable();
            let cause = if each.peek().is_some() {
                Divergence::Unknown
            } else {
                Divergence::Slow
            };
            if first.is_none() {
                let found = each.find_map(|weighed| self.by_reach(side, &weighed).ok());
                return found.ok_or_else(|| self.unsettled(side, cause));
            }
            let found = each.find_map(|weighed| self.weighed_tail(side, &weighed, None).ok());
            tails.push(found.ok_or_else(|| self.unsettled(side, cause))?);
        }
        let tails = tails.try_into().map_err(|_| declined())?;
        self.joined(tails, &|i, start, stop| self.quadrature(i, start, stop))
    }

    /// For a range whose other end may lie within the tail.
    fn by_reach(&self, side: usize, weighed: &Weighed) -> Result<Estimate, Unsettled> {
        let other = self
            .end(1 - side)?
            .filter(|_| self.segments.len() == 1 && !self.is_open[1 - side])
            .ok_or_else(declined)?;
        let (approach, reach) = (self.approach(side)?, num(weighed.reach.clone()));
        let gap = super::terms::folded(&approach.gap(&other));
        let edge = if approach.point.is_some() {
            minus(&gap, &reach)
        } else {
            minus(&reach, &gap)
        };
        let with = |cut: Option<Term>| {
            move |planner: &Planner| {
                let site = Site {
                    planner,
                    samples: self.samples.clone(),
                    segments: self.segments.clone(),
                    ..*self
                };
                let mut tails = [
                    site.weighed_tail(side, weighed, cut.clone())?,
                    site.closed(1 - side)?,
                ];
                tails.rotate_left(side);
                site.joined(tails, &|i, start, stop| site.quadrature(i, start, stop))
            }
        };
        self.planner
            .by_sides(self.expr(&edge)?, [&with(Some(other.clone())), &with(None)])
    }
}
