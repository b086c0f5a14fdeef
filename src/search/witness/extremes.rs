//! The highest and the lowest value of a term where a condition holds, as far as points show them.

use super::axis::{Axis, from_f64, to_f64};
use super::descent::{descend, starts};
use super::rigorous::float::{Float, Toward};
use super::rigorous::judge::Judge;
use super::rigorous::spot::{Position, Spot};
use super::scenario::scenarios;
use super::settle::{offer, settle};
use super::terrain::{Sample, Terrain};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::Term;
use crate::stage::search::budget::{
    ESCAPE_BITS, ESCAPE_LADDER, FARTHEST, FIRST_POINT_BITS, FLOAT_SEARCH_BITS, Thoroughness,
    UNBOUNDED_RATIO,
};
use crate::stage::search::numbers::{power_of_ten, power_of_two, simplest};
use fastrand::Rng;

/// The best point of one side. Side 0 is that of the term's negation, and side 1 its own.
#[derive(Clone, Debug)]
pub struct Peak {
    /// The side is at least this high at the point.
    pub height: Float,
    pub spot: Spot,
    pub point: Vec<f64>,
}

/// Where one variable goes while a term grows.
#[derive(Clone, Debug)]
pub enum Heading {
    Stays(Ratio),
    Nears(Ratio),
    Infinity { is_upward: bool },
}

pub struct Extremes<'a> {
    judge: &'a Judge,
    condition: Term,
    sides: [Term; 2],
    /// The bits to which values matter.
    bits: usize,
    pub peaks: [Option<Peak>; 2],
    /// The median magnitude at random points, and the median width of its estimate.
    typical: f64,
    noise: f64,
    is_precise: bool,
    rng: Rng,
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}

impl<'a> Extremes<'a> {
    pub fn new(judge: &'a Judge, condition: &Term, term: &Term, bits: usize) -> Self {
        Self {
            judge,
            condition: condition.clone(),
            sides: [-term, term.clone()],
            bits,
            peaks: [None, None],
            typical: 0.0,
            noise: 0.0,
            is_precise: false,
            rng: Rng::with_seed(0),
        }
    }

    /// The largest magnitude seen.
    pub fn magnitude(&self) -> Float {
        let heights = self.peaks.iter().flatten().map(|peak| peak.height.clone());
        heights.fold(Float::ZERO, Float::max)
    }

    /// Takes in the value at the spot if the condition holds there, and returns each side's height.
    pub fn record(&mut self, spot: &Spot) -> Option<[Float; 2]> {
        self.judge.holds(&self.condition, spot).then_some(())?;
        let size = self.magnitude().top();
        let value = self.judge.value(&self.sides[1], spot, |value| {
            let range = &value.range;
            range.is_point() || range.width().top() + self.bits as i128 <= range.top().max(size)
        });
        let range = value.ok()?.range;
        let heights = [range.hi.negated(), range.lo];
        for (peak, height) in self.peaks.iter_mut().zip(heights.clone()) {
            if peak.as_ref().is_none_or(|peak| peak.height < height) {
                let region = self.judge.region(spot, FIRST_POINT_BITS)?;
                let point = region.iter().map(|(lo, _)| to_f64(lo)).collect();
                *peak = Some(Peak {
                    height,
                    spot: spot.clone(),
                    point,
                });
            }
        }
        Some(heights)
    }

    fn terrains(&self, side: usize) -> Vec<Terrain<'a>> {
        let of = |scenario| {
            let mut terrain = Terrain::new(self.judge, scenario, Some(&self.sides[side]))?;
            terrain.is_precise = self.is_precise;
            Some(terrain)
        };
        scenarios(&self.condition, true)
            .iter()
            .filter_map(of)
            .collect()
    }

    /// Descends from each start, and records the two best ends.
    fn improve(&mut self, terrain: &Terrain, samples: Vec<Sample>) {
        let (judge, count) = (self.judge, samples.len());
        let mut ends = Vec::new();
        for (k, start) in samples.into_iter().enumerate() {
            let work = judge.budget().left() / (count - k + 1) as u64;
            ends.push(judge.within(work, || descend(terrain, start, k % 2 == 1, &mut self.rng)));
        }
        for end in starts(terrain, ends, 2) {
            settle(terrain, &end.point, &mut |spot| {
                self.record(spot);
                false
            });
        }
    }

    fn sweep(&mut self, how: Thoroughness) {
        let judge = self.judge;
        let terrains: Vec<Terrain> = (0..2).flat_map(|side| self.terrains(side)).collect();
        for (k, terrain) in terrains.iter().enumerate() {
            judge.within(judge.budget().left() / (terrains.len() - k) as u64, || {
                let samples = judge.within(judge.budget().left() / 3, || {
                    terrain.survey(how.samples, &mut self.rng)
                });
                let met = || samples.iter().filter(|sample| terrain.is_met(sample.score));
                let spans: Vec<_> = (met().rev().take(15))
                    .filter_map(|sample| terrain.spans(&sample.point, 0.0).pop())
                    .collect();
                self.typical = self
                    .typical
                    .max(median(spans.iter().map(|span| span.magnitude())));
                self.noise = self
                    .noise
                    .max(median(spans.iter().map(|span| span.width())));
                // Simple points may be where estimates fail, or the only ones that meet the condition.
                for sample in samples.iter().filter(|sample| sample.may_hold).take(8) {
                    offer(terrain, &sample.point, &mut |spot| {
                        self.record(spot).is_some()
                    });
                }
                self.improve(terrain, starts(terrain, samples, how.starts));
            });
        }
    }

    /// Samples and descends, and does so again with rigorous values if rounding hides the peaks.
    pub fn search(&mut self, how: Thoroughness) {
        let judge = self.judge;
        judge.within(judge.budget().left() / 2, || self.sweep(how));
        let resolution = self
            .magnitude()
            .shifted(-(self.bits.min(FLOAT_SEARCH_BITS) as i128));
        if self.noise > resolution.estimate() {
            self.is_precise = true;
            judge.within(judge.budget().left() / 2, || self.sweep(how));
        }
        self.polish();
    }

    /// Descends on both sides from a point that may lie beyond the peaks.
    pub fn climb(&mut self, point: &[f64]) {
        for terrain in (0..2)
            .flat_map(|side| self.terrains(side))
            .collect::<Vec<_>>()
        {
            let start = terrain.visit(point.to_vec(), &mut self.rng);
            self.improve(&terrain, vec![start.clone(), start]);
        }
        self.polish();
    }

    /// Gains the digits that floating point lacks, by steps along one variable at a time.
    fn polish(&mut self) {
        for side in (0..2)
            .filter(|_| self.bits > FLOAT_SEARCH_BITS)
            .collect::<Vec<usize>>()
        {
            for bits in (FLOAT_SEARCH_BITS / 2..self.bits).map(|bits| bits as i64) {
                for _ in 0..4 {
                    if self.judge.is_spent() || !self.step(side, &power_of_two(-bits)) {
                        break;
                    }
                }
            }
        }
    }

    /// Whether a step of this relative size gains.
    fn step(&mut self, side: usize, size: &Ratio) -> bool {
        let Some((peak, point)) = self.peaks[side]
            .clone()
            .and_then(|peak| peak.spot.point().map(|point| (peak, point)))
        else {
            return false;
        };
        let spot = Spot::at(&point);
        let mut moves = (0..point.len()).flat_map(|i| [(i, 1), (i, -1)]);
        moves.any(|(i, direction)| {
            let moved = &point[i]
                + from_f64(peak.point[i].abs().log2().floor().exp2())
                    * size
                    * Ratio::from(direction);
            let heights = self.record(&spot.with(i, Position::Rational(moved)));
            heights.is_some_and(|heights| heights[side] > peak.height)
        })
    }

    /// Where a coordinate of a peak seems to go, and its signed distance from there, which for
    /// infinity is its reciprocal. Beyond `far` it goes to infinity if it can.
    fn heading(&self, axis: &Axis, x: f64, far: f64) -> (Heading, f64) {
        const CLOSE: f64 = 1e-9;
        if x.abs() > far && axis.limits[usize::from(x > 0.0)].is_none() {
            return (Heading::Infinity { is_upward: x > 0.0 }, 1.0 / x);
        }
        for (limit, inward) in axis.limits.iter().zip([1.0, -1.0]) {
            let distance =
                |end: f64| Some((x - end).abs()).filter(|&d| d <= CLOSE * end.abs().max(1.0));
            if let Some(limit) = limit
                && let Some(distance) =
                    distance(to_f64(&limit.value)).filter(|&d| limit.is_open || d > 0.0)
                && let Ok(value) = self
                    .judge
                    .accurate(&limit.term, &Spot::default(), ESCAPE_BITS)
                && let Some((end, _)) = value.ends()
            {
                return (
                    Heading::Nears(end),
                    inward * distance.max(f64::MIN_POSITIVE),
                );
            }
        }
        let reach = CLOSE * x.abs().max(1.0);
        let simple = simplest(&from_f64(x - reach), &from_f64(x + reach));
        match x - to_f64(&simple) {
            distance if distance != 0.0 && *simple.denominator() <= 1000u16.into() => {
                (Heading::Nears(simple), distance)
            }
            _ => (Heading::Stays(simple), 0.0),
        }
    }

    fn headings(&self, side: usize) -> Option<Vec<(Heading, f64)>> {
        let peak = self.peaks[side].as_ref()?;
        let holds_peak = |terrain: &Terrain| {
            (terrain.axes.iter().zip(&peak.point))
                .all(|(axis, &x)| (axis.clamp(x) - x).abs() <= 1e-9 * x.abs())
        };
        let terrain = self.terrains(side).into_iter().find(holds_peak)?;
        // A descent ends early where floating point overflows.
        let far = if peak.height.estimate() > FARTHEST {
            2.0
        } else {
            1e9
        };
        let each = terrain.axes.iter().zip(&peak.point);
        Some(each.map(|(axis, &x)| self.heading(axis, x, far)).collect())
    }

    /// Where the variables go at the peak of a side, if that towers over the typical values.
    pub fn spike(&self, side: usize) -> Option<Vec<Heading>> {
        let height = self.peaks[side].as_ref()?.height.estimate();
        (height > UNBOUNDED_RATIO * self.typical.max(1.0)).then_some(())?;
        Some(
            self.headings(side)?
                .into_iter()
                .map(|(heading, _)| heading)
                .collect(),
        )
    }

    /// Follows the peak of a side to its limit. Returns where the variables go if it grows without
    /// slowing down, although each rung is twice as many digits out as the last.
    pub fn escape(&mut self, side: usize) -> Option<Vec<Heading>> {
        let headings = self.headings(side)?;
        let depth = |distance: f64| {
            if distance == 0.0 {
                0.0
            } else {
                -libm::log10(distance.abs())
            }
        };
        let deepest = headings
            .iter()
            .map(|(_, distance)| depth(*distance))
            .fold(0.0, f64::max);
        (deepest > 0.0).then_some(())?;
        let rung = |power: i64| {
            let place = |(heading, distance): &(Heading, f64)| {
                let digits = (power as f64 * depth(*distance) / deepest).ceil() as i64;
                let small = power_of_ten(-digits) * from_f64(distance.signum());
                match heading {
                    Heading::Stays(x) => x.clone(),
                    Heading::Nears(x) => x + small,
                    Heading::Infinity { .. } => Ratio::ONE / small,
                }
            };
            Spot::at(&headings.iter().map(place).collect::<Vec<_>>())
        };
        let heights: Vec<Float> = (ESCAPE_LADDER.iter())
            .filter_map(|&power| Some(self.record(&rung(power))?[side].clone()))
            .collect();
        let [.., a, b, c] = &heights[..] else {
            return None;
        };
        let rise =
            |from: &Float, to: &Float| to.plus(&from.negated(), FIRST_POINT_BITS, Toward::Down);
        let (first, second) = (rise(a, b), rise(b, c));
        let is_growing = first.sign().is_gt()
            && second >= rise(&first.shifted(-6), &first)
            && second > c.magnitude().shifted(-12);
        is_growing.then(|| headings.into_iter().map(|(heading, _)| heading).collect())
    }
}
