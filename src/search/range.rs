//! Encloses the range of an expression, to a tolerance relative to its largest magnitude.
//!
//! Each piece must stay within the tolerance of the extreme values seen so far. Those only move
//! outward, so a piece that has passed stays good.

use super::cuts::{Wall, corner, from_unit, generic_point};
use super::engine::{Enclosed, Engine, Obstacle, Stop};
use super::numbers::{decimal_exponent, length, lg, power_of_ten, round_down, show_rounded};
use super::pieces::{Piece, Shortfall, Target, Verdict};
use super::planner::Planned;
use super::probe::{Aim, Probe};
use super::undefined::ignore_stuck;
use crate::stage::kernel::reals::{Int, Ratio, denominator, ratio, to_biguint};
use crate::stage::kernel::{
    Certificate, Enclosure, Id, Node, Plan, Region, Setting, times_ceiling, times_floor,
};
use dashu_int::ops::PowerOfTwo;

/// The most times that one piece may move an extreme value before it is enclosed again.
const MAX_ROUNDS: usize = 8;
/// The steps for the plans of a range that has reached its limits, at effort 1.
const SPARE_STEPS: usize = 2000;

/// How far an end may be off, as a part of the largest magnitude.
#[derive(Clone)]
pub struct Tolerance {
    pub required: Ratio,
    /// What is tried as long as it takes no cut.
    pub wished: Ratio,
}

pub struct Range {
    pub lo: Ratio,
    pub hi: Ratio,
    pub certificate: Certificate,
    pub note: Option<String>,
}

/// Side 0 bounds the node from below, and side 1 its negation.
struct Extent {
    node: Id,
    tolerance: Tolerance,
    /// Stands in for the tolerance until a value other than 0 is seen.
    vanishing: Ratio,
    /// An upper bound of each side's least value.
    seen: [Option<Ratio>; 2],
    /// A lower bound of each side on the pieces that have passed.
    shown: [Option<Ratio>; 2],
    surrendered: bool,
    /// The steps that plans may still take after that.
    spare_steps: usize,
}

impl Engine {
    pub fn range(
        &self,
        node: Id,
        region: Region,
        tolerance: Tolerance,
        mut setting: Setting,
    ) -> Result<Range, Stop> {
        if let Node::Num(c) = &self.graph[node] {
            let setting = Setting {
                factor: to_biguint(denominator(c)),
                ..Setting::new(0, 0)
            };
            let certificate = Certificate::Piece(setting, Plan::Direct, Plan::Direct);
            return Ok(Range {
                lo: c.clone(),
                hi: c.clone(),
                certificate,
                note: None,
            });
        }
        let shape = self.shapes[node];
        let vanishing = power_of_ten(if shape.dimension() > 1 { -6 } else { -20 });
        let mut extent = Extent {
            node,
            tolerance,
            vanishing,
            seen: [None, None],
            shown: [None, None],
            surrendered: false,
            spare_steps: self.limit(SPARE_STEPS),
        };
        let mut seeds = vec![
            generic_point(&region),
            corner(&region, false),
            corner(&region, true),
        ];
        seeds.dedup();
        for point in &seeds {
            if let Some(probe) = extent.visit(self, point, &setting)? {
                probe.inform(&mut setting, lg(&extent.slack()) - 2.0);
            }
        }
        // Exact arithmetic gives exact ends, which is worth some bits, and more for a polynomial.
        let spare = match shape.degree {
            Some(_) if extent.magnitude().is_zero() => u64::MAX,
            Some(_) => 64,
            None => 20,
        };
        let short = |value: &Ratio| length(value) <= 24;
        let at_ends = seeds
            .iter()
            .skip(1)
            .filter_map(|point| self.exact_rational(node, point))
            .filter(short);
        let plain = u64::from(setting.bits);
        for value in [Ratio::ZERO].into_iter().chain(at_ends) {
            let mut exact = setting.clone();
            self.make_exact(&mut exact, node, &region, &value);
            if exact.factor.bits() + u64::from(exact.bits) - plain <= spare {
                setting = exact;
            }
        }
        let certificate = self.cover(&mut extent, region, setting)?;
        let [Some(lo), Some(negated_hi)] = extent
            .shown
            .clone()
            .map(|end| end.map(|end| extent.round_down(end)))
        else {
            return Err(Obstacle::Width.into());
        };
        let note = extent.note([&lo, &negated_hi]);
        Ok(Range {
            lo,
            hi: -negated_hi,
            certificate,
            note,
        })
    }
}

impl Extent {
    /// A lower bound of the largest magnitude.
    fn magnitude(&self) -> Ratio {
        self.seen
            .iter()
            .flatten()
            .map(|least| -least)
            .fold(Ratio::ZERO, Ratio::max)
    }

    /// How far the pieces may reach past the values seen. Rounding the ends takes as much again.
    fn slack(&self) -> Ratio {
        let magnitude = self.magnitude();
        if magnitude.is_zero() {
            self.vanishing.clone()
        } else {
            magnitude * &self.tolerance.wished / ratio(2, 1)
        }
    }

    fn visit(
        &mut self,
        engine: &Engine,
        point: &[Ratio],
        setting: &Setting,
    ) -> Result<Option<Probe>, Stop> {
        let first = self.seen[0].is_none();
        let aim = Aim {
            absolute: if first {
                f64::NEG_INFINITY
            } else {
                lg(&self.slack()) - 3.0
            },
            ..Aim::relative(4.0 - lg(&self.tolerance.wished))
        };
        let mut probe = ignore_stuck(engine.probe(self.node, point, &aim, setting))?;
        if first
            && let Some(found) = &probe
            && found.compare(&Ratio::ZERO).is_none()
        {
            // The value may be 0, and the setting that failed to tell is needlessly fine.
            let aim = Aim {
                absolute: lg(&self.vanishing) - 3.0,
                ..aim
            };
            probe = ignore_stuck(engine.probe(self.node, point, &aim, setting))?;
        }
        if let Some(probe) = &probe {
            for (seen, value) in self.seen.iter_mut().zip([probe.hi.clone(), -&probe.lo]) {
                *seen = seen.take().into_iter().chain([value]).min();
            }
        }
        Ok(probe)
    }

    /// A plan for one side with its bound, after moving the extreme value as far as this piece can.
    fn side(
        &mut self,
        engine: &Engine,
        piece: &Piece,
        side: usize,
        value: &Enclosure,
        one: &Int,
    ) -> Result<Result<(Plan, Int), Shortfall>, Stop> {
        if self.spare_steps == 0 {
            return Ok(Ok((Plan::Direct, value.lo.clone())));
        }
        let mut round = 0;
        loop {
            let slack = self.slack();
            let floor = self.seen[side].as_ref().map(|seen| seen - &slack);
            let need = floor
                .as_ref()
                .map_or(&value.hi + Int::ONE, |floor| times_ceiling(floor, one));
            let resolution = times_floor(&slack, one) >> 2;
            let wishing = self.tolerance.wished != self.tolerance.required;
            let parts = if wishing {
                16
            } else if self.surrendered {
                8
            } else {
                2
            };
            let worst =
                match engine.plan(value, piece.region.len(), &need, Some(&resolution), parts) {
                    Planned::Found(plan, least) => return Ok(Ok((plan, least))),
                    Planned::Failed(worst) if self.surrendered => return Ok(Ok(worst.best)),
                    // The halves of the piece would need plans as long.
                    Planned::Failed(worst) if worst.costly && !worst.hopeless && !wishing => {
                        return Err(Obstacle::Budget.into());
                    }
                    Planned::Failed(worst) => worst,
                };
            let point = from_unit(&piece.region, &worst.point);
            let probe = self.visit(engine, &point, &piece.setting)?;
            if value.model.poly.size() == 1 && round == 0 {
                // A plain interval does not tell where the extreme is, and often it is at an end.
                for top in [false, true] {
                    self.visit(engine, &corner(&piece.region, top), &piece.setting)?;
                }
            }
            let moved = match (&floor, &self.seen[side]) {
                (Some(floor), Some(seen)) => seen - self.slack() < floor - slack / ratio(8, 1),
                (_, seen) => seen.is_some(),
            };
            round += 1;
            let usable = ratio(value.model.err.clone(), one.clone()) < self.slack() * ratio(2, 1)
                || self.seen[side].as_ref().is_some_and(|seen| {
                    seen - self.slack() <= ratio(value.lo.clone(), one.clone())
                });
            if !(moved && usable) || round == MAX_ROUNDS {
                let floor = self.seen[side].clone().unwrap_or(Ratio::ZERO) - self.slack();
                let there = probe.as_ref().map(|probe| {
                    if side == 0 {
                        probe.lo.clone()
                    } else {
                        -&probe.hi
                    }
                });
                let room = there
                    .into_iter()
                    .map(|there| there - &floor)
                    .fold(self.slack(), Ratio::max);
                let wall = Wall {
                    floor,
                    negated: side == 1,
                    allowed: lg(&room) - 1.5,
                    tightest: lg(&self.slack()),
                };
                return Ok(Err(Shortfall {
                    root: 0,
                    point,
                    probe,
                    wall,
                    touch: false,
                    intricate: !worst.hopeless,
                }));
            }
        }
    }

    /// A short number at most the slack below `end`.
    fn round_down(&self, end: Ratio) -> Ratio {
        if end.is_zero() {
            return end;
        }
        let magnitude = self
            .shown
            .iter()
            .flatten()
            .map(decimal_exponent_or_least)
            .max()
            .unwrap_or(0);
        let by_slack = if self.surrendered || self.magnitude().is_zero() {
            magnitude - 3
        } else {
            decimal_exponent(&self.slack())
        };
        let by_slack = if self.surrendered {
            by_slack.min(decimal_exponent(&self.slack()))
        } else {
            by_slack
        };
        // Two digits of its own keep the sign of an end that is near 0.
        let rounded = round_down(
            &end,
            &power_of_ten(by_slack.min(decimal_exponent(&end) - 1)),
        );
        let attained = self.seen.iter().flatten().any(|seen| *seen == end);
        // A short end that is no multiple of a power of two comes from exact arithmetic.
        let exact = attained || !end.denominator().is_power_of_two();
        if exact && length(&end) <= 32.min(length(&rounded)) {
            end
        } else {
            rounded
        }
    }

    /// What to tell the user when the ends are not within the required tolerance.
    fn note(&self, ends: [&Ratio; 2]) -> Option<String> {
        let excess = |(seen, end): (&Option<Ratio>, &Ratio)| Some(seen.as_ref()? - end);
        let excess = self
            .seen
            .iter()
            .zip(ends)
            .map(excess)
            .collect::<Option<Vec<_>>>()
            .and_then(|all| all.into_iter().max());
        let magnitude = self.magnitude();
        match excess {
            Some(excess) if excess <= &magnitude * &self.tolerance.required => None,
            _ if ends.iter().all(|end| end.is_zero()) => None,
            Some(_) if magnitude.is_zero() && ends.iter().all(|&end| -end <= &self.vanishing * ratio(2, 1)) => {
                Some("no value other than 0 was found, so the interval is small but has no relative accuracy".into())
            }
            Some(excess) if !magnitude.is_zero() => Some(format!(
                "the search reached its limits: the interval holds, but an end may be off by {}",
                show_rounded(&excess, 2)
            )),
            _ => Some("the search reached its limits: the interval holds, but may be far too wide".into()),
        }
    }
}

fn decimal_exponent_or_least(x: &Ratio) -> i64 {
    if x.is_zero() {
        i64::MIN / 2
    } else {
        decimal_exponent(x)
    }
}

impl Target for Extent {
    fn roots(&self) -> Vec<Id> {
        vec![self.node]
    }

    fn judge(
        &mut self,
        engine: &Engine,
        piece: &Piece,
        enclosed: &Enclosed,
    ) -> Result<Verdict, Stop> {
        let (value, s) = (&enclosed.values[0], &enclosed.scale);
        let slack = self.slack();
        let mut low = self.side(engine, piece, 0, value, s.one())?;
        let high = self.side(engine, piece, 1, &value.neg(), s.one())?;
        if low.is_err() && high.is_ok() && self.slack() > slack * ratio(5, 4) {
            low = self.side(engine, piece, 0, value, s.one())?;
        }
        match (low, high) {
            (Ok(low), Ok(high)) => {
                if self.surrendered {
                    self.spare_steps = self
                        .spare_steps
                        .saturating_sub(low.0.steps() + high.0.steps());
                }
                for (shown, least) in self.shown.iter_mut().zip([&low.1, &high.1]) {
                    *shown = shown.take().into_iter().chain([s.value(least)]).min();
                }
                Ok(Verdict::Pass(low.0, high.0))
            }
            (Err(low), Err(high)) if low.wall.allowed < high.wall.allowed => {
                Ok(Verdict::Short(Box::new(low)))
            }
            (_, Err(short)) | (Err(short), _) => Ok(Verdict::Short(Box::new(short))),
        }
    }

    fn relax(&mut self) -> bool {
        let Tolerance { required, wished } = &mut self.tolerance;
        std::mem::replace(wished, required.clone()) != *required
    }

    fn surrender(&mut self) -> bool {
        !std::mem::replace(&mut self.surrendered, true)
    }
}
