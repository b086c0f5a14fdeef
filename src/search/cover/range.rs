//! Encloses the range of an expression, to a tolerance relative to its largest magnitude.
//!
//! Each piece must stay within the tolerance of the extreme values seen so far. Those only move
//! outward, so a piece that has passed stays good.

use super::piece::{Floor, Piece, Shortfall, Target, Threshold, Verdict};
use super::pieces::cover;
use super::plan::{Planned, find_plan};
use crate::big::PowerOfTwo;
use crate::stage::kernel::reals::{Int, Ratio, denominator, ratio, to_biguint};
use crate::stage::kernel::{
    Certificate, Enclosure, Id, Node, Plan, Region, Setting, times_ceiling, times_floor,
};
use crate::stage::search::budget::{
    EXACT_POLYNOMIAL_BITS, EXACT_RANGE_BITS, LOOSE_PLAN_SHARE, MAX_ROUNDS, RANGE_PLAN_SHARE,
    SHORT_END_BITS, SHORT_VALUE_BITS, SPARE_PLAN_SHARE, SPARE_STEPS, WALK_SHARE,
    vanishing_exponent,
};
use crate::stage::search::evaluate::{
    Aim, Enclosed, Evaluator, Obstacle, Probe, Stop, corner, from_unit, generic_point,
    ignore_stuck, to_float,
};
use crate::stage::search::numbers::{decimal_exponent, length, lg, power_of_ten, round_down};
use crate::stage::search::witness::low_point;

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
    /// Present if the ends are not within the required tolerance.
    pub looseness: Option<Looseness>,
}

/// How a range misses its tolerance. It holds all the same.
#[derive(Clone, Debug)]
pub enum Looseness {
    /// No value other than 0 was found, so the ends are small but have no relative accuracy.
    Vanishing,
    /// The search reached its limits, and an end may be off by so much.
    OffBy(Ratio),
    /// The search reached its limits before it saw a value to compare the ends with.
    Unknown,
}

/// Side 0 bounds the node from below, and side 1 its negation.
struct RangeTarget {
    node: Id,
    tolerance: Tolerance,
    /// Stands in for the tolerance until a value other than 0 is seen.
    vanishing: Ratio,
    /// An upper bound of each side's least value.
    seen: [Option<Ratio>; 2],
    /// A lower bound of each side on the pieces that have passed.
    shown: [Option<Ratio>; 2],
    loose: bool,
    /// The steps that plans may still take after that.
    spare_steps: usize,
    /// The work that walks towards the extremes have taken.
    walked: u64,
}

pub fn find_range(
    evaluator: &Evaluator,
    node: Id,
    region: Region,
    tolerance: Tolerance,
    mut setting: Setting,
) -> Result<Range, Stop> {
    if let Node::Num(c) = &evaluator.graph[node] {
        let setting = Setting {
            factor: to_biguint(denominator(c)),
            ..Setting::new(0, 0)
        };
        let certificate = Certificate::Piece(setting, Plan::Direct, Plan::Direct);
        return Ok(Range {
            lo: c.clone(),
            hi: c.clone(),
            certificate,
            looseness: None,
        });
    }
    let shape = evaluator.shapes[node];
    let vanishing = power_of_ten(vanishing_exponent(shape.dimension()));
    let mut target = RangeTarget {
        node,
        tolerance,
        vanishing,
        seen: [None, None],
        shown: [None, None],
        loose: false,
        walked: 0,
        spare_steps: evaluator.budget.limit(SPARE_STEPS),
    };
    let mut seeds = vec![
        generic_point(&region),
        corner(&region, false),
        corner(&region, true),
    ];
    seeds.dedup();
    for point in &seeds {
        if let Some(probe) = target.visit(evaluator, point, &setting)? {
            probe.inform(&mut setting, lg(&target.slack()) - 2.0);
        }
    }
    // Exact arithmetic gives exact ends, which is worth some bits, and more for a polynomial.
    let spare = match shape.degree {
        Some(_) if target.magnitude().is_zero() => u64::MAX,
        Some(_) => EXACT_POLYNOMIAL_BITS,
        None => EXACT_RANGE_BITS,
    };
    let short = |value: &Ratio| length(value) <= SHORT_VALUE_BITS;
    let at_ends = seeds
        .iter()
        .skip(1)
        .filter_map(|point| evaluator.exact_rational(node, point))
        .filter(short);
    let plain = u64::from(setting.bits);
    for value in [Ratio::ZERO].into_iter().chain(at_ends) {
        let mut exact = setting.clone();
        evaluator.make_exact(&mut exact, node, &region, &value);
        if exact.factor.bits() + u64::from(exact.bits) - plain <= spare {
            setting = exact;
        }
    }
    let certificate = cover(evaluator, &mut target, region, setting)?;
    let [Some(lo), Some(negated_hi)] = target
        .shown
        .clone()
        .map(|end| end.map(|end| target.round_down(end)))
    else {
        return Err(Obstacle::TooWide.into());
    };
    let looseness = target.looseness([&lo, &negated_hi]);
    Ok(Range {
        lo,
        hi: -negated_hi,
        certificate,
        looseness,
    })
}

impl RangeTarget {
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
        evaluator: &Evaluator,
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
        let mut probe = ignore_stuck(evaluator.probe(self.node, point, &aim, setting))?;
        if first
            && let Some(found) = &probe
            && found.compare(&Ratio::ZERO).is_none()
        {
            // The value may be 0, and the setting that failed to tell is needlessly fine.
            let aim = Aim {
                absolute: lg(&self.vanishing) - 3.0,
                ..aim
            };
            probe = ignore_stuck(evaluator.probe(self.node, point, &aim, setting))?;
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
        evaluator: &Evaluator,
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
                SPARE_PLAN_SHARE
            } else if self.loose {
                LOOSE_PLAN_SHARE
            } else {
                RANGE_PLAN_SHARE
            };
            let worst = match find_plan(
                evaluator,
                value,
                piece.region.len(),
                &need,
                Some(&resolution),
                parts,
            ) {
                Planned::Found(plan, least) => return Ok(Ok((plan, least))),
                Planned::Failed(worst) if self.loose => return Ok(Ok(worst.best)),
                // The halves of the piece would need plans as long.
                Planned::Failed(worst) if worst.costly && !worst.too_low && !wishing => {
                    return Err(Obstacle::OutOfBudget.into());
                }
                Planned::Failed(worst) => worst,
            };
            let point = from_unit(&piece.region, &worst.point);
            let probe = self.visit(evaluator, &point, &piece.setting)?;
            if value.model.poly.size() == 1 && round == 0 {
                // A plain interval does not tell where the extreme is, and often it is at an end.
                for top in [false, true] {
                    self.visit(evaluator, &corner(&piece.region, top), &piece.setting)?;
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
                let threshold = Threshold {
                    floor,
                    negated: side == 1,
                    allowed: lg(&room) - 1.5,
                    tightest: lg(&self.slack()),
                };
                return Ok(Err(Shortfall {
                    root: 0,
                    point,
                    probe,
                    threshold,
                    touch: false,
                    long_plan: !worst.too_low,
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
        let by_slack = if self.loose || self.magnitude().is_zero() {
            magnitude - 3
        } else {
            decimal_exponent(&self.slack())
        };
        let by_slack = if self.loose {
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
        if exact && length(&end) <= SHORT_END_BITS.min(length(&rounded)) {
            end
        } else {
            rounded
        }
    }

    /// How the ends miss the required tolerance, if they do.
    fn looseness(&self, ends: [&Ratio; 2]) -> Option<Looseness> {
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
            Some(_)
                if magnitude.is_zero()
                    && ends
                        .iter()
                        .all(|&end| -end <= &self.vanishing * ratio(2, 1)) =>
            {
                Some(Looseness::Vanishing)
            }
            Some(excess) if !magnitude.is_zero() => Some(Looseness::OffBy(excess)),
            _ => Some(Looseness::Unknown),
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

impl Target for RangeTarget {
    fn roots(&self) -> Vec<Id> {
        vec![self.node]
    }

    fn floors(&self) -> Vec<Floor> {
        let floor = |side: usize| {
            Some(Floor {
                root: 0,
                negated: side == 1,
                value: self.seen[side].as_ref()? - self.slack(),
            })
        };
        let is_firm = !self.loose && self.tolerance.wished == self.tolerance.required;
        [0, 1]
            .into_iter()
            .filter(|_| is_firm)
            .filter_map(floor)
            .collect()
    }

    /// The further out the values seen, the more pieces pass at once.
    fn explore(&mut self, evaluator: &Evaluator, piece: &Piece) -> Result<(), Stop> {
        let before = evaluator.budget.spent();
        if self.walked * WALK_SHARE > before {
            return Ok(());
        }
        for floor in self.floors() {
            let low = low_point(evaluator, self.node, floor.negated, &piece.region, before);
            // A point that moves the extreme by a small part of the slack is not worth a probe.
            if let Some((value, point)) = low
                && value < to_float(&(floor.value + self.slack() * ratio(63, 64)))
            {
                self.visit(evaluator, &point, &piece.setting)?;
            }
        }
        self.walked += evaluator.budget.spent() - before;
        Ok(())
    }

    fn judge(
        &mut self,
        evaluator: &Evaluator,
        piece: &Piece,
        enclosed: &Enclosed,
    ) -> Result<Verdict, Stop> {
        let (value, s) = (&enclosed.values[0], &enclosed.scale);
        let slack = self.slack();
        let mut low = self.side(evaluator, piece, 0, value, s.one())?;
        let high = self.side(evaluator, piece, 1, &value.neg(), s.one())?;
        if low.is_err() && high.is_ok() && self.slack() > slack * ratio(5, 4) {
            low = self.side(evaluator, piece, 0, value, s.one())?;
        }
        match (low, high) {
            (Ok(low), Ok(high)) => {
                if self.loose {
                    self.spare_steps = self
                        .spare_steps
                        .saturating_sub(low.0.steps() + high.0.steps());
                }
                for (shown, least) in self.shown.iter_mut().zip([&low.1, &high.1]) {
                    *shown = shown.take().into_iter().chain([s.value(least)]).min();
                }
                Ok(Verdict::Pass(low.0, high.0))
            }
            (Err(low), Err(high)) if low.threshold.allowed < high.threshold.allowed => {
                Ok(Verdict::Short(Box::new(low)))
            }
            (_, Err(short)) | (Err(short), _) => Ok(Verdict::Short(Box::new(short))),
        }
    }

    fn relax(&mut self) -> bool {
        let Tolerance { required, wished } = &mut self.tolerance;
        std::mem::replace(wished, required.clone()) != *required
    }

    fn can_loosen(&self) -> bool {
        !self.loose
    }

    fn loosen(&mut self) {
        self.loose = true;
    }
}
