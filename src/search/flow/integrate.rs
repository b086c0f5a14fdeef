//! Chooses the steps of a tube, and walls that hold in each.

use super::axes;
use super::course::{Course, Halt, HaltCause};
use super::pace::Pace;
use crate::big::Abs;
use crate::stage::kernel::flow::{Arithmetic, Obstacle, Ranges, Step, Stuck, Tube, is_timer};
use crate::stage::kernel::reals::{Int, Ratio, add_magnitude, div_ceiling, log2};
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::kernel::{Enclosure, Fault, Poly};
use crate::stage::search::budget::{
    BLOW_UP_FACTOR, CEILING_GROWTH, EASY_CEILING_GROWTH, FIRST_STEP_PARTS, HALVING_GAIN,
    INPUT_ERROR_PARTS, LEAST_STEP_BITS, LEAST_STEP_GROWTH, MAX_FLOW_STEPS, MOST_STEP_GROWTH,
    ROUGH_EXCESS, STEP_EXCESS, WALL_TRIES, WIDEST_TUBE_PARTS, step_accuracy, truncation_share,
};
use crate::stage::search::numbers::lg_int;
use crate::stage::syntax::{Binary, Unary};

/// Steps have so many leading bits, which keeps cuts between them short.
const LENGTH_BITS: usize = 6;

/// What the terms of the highest degree say of a step's error in one state.
struct Forecast {
    /// The sum of those terms for each power of the time.
    by_power: Vec<Int>,
    /// What a shorter step does not reduce: rounding, and what is cut in the parameters.
    floor: Int,
    tolerance: Int,
}

impl Forecast {
    fn new(poly: &Poly, at: &Arithmetic, share: u8, least: &Int) -> Self {
        let mut by_power = vec![Int::ZERO; at.degree + 2];
        poly.for_each_term(&mut |powers, c| {
            if powers.iter().sum::<u32>() as usize > at.degree {
                add_magnitude(&mut by_power[powers[0] as usize], c);
            }
        });
        let size = poly.constant().abs().max(at.scale.one().clone());
        let floor = &by_power[1] + (poly.size() + at.degree) * 2;
        Self {
            tolerance: (size >> step_accuracy(at.degree) as usize)
                .max(&floor + &by_power[1] * share)
                .max(least.clone()),
            by_power,
            floor,
        }
    }

    /// The terms that fall faster than the step, over the tolerance, were the step so many times as long.
    fn excess(&self, growth: f64) -> f64 {
        let term = |(power, sum): (usize, &Int)| {
            libm::exp2(lg_int(sum) - lg_int(&self.tolerance) + libm::log2(growth) * power as f64)
        };
        self.by_power.iter().enumerate().skip(2).map(term).sum()
    }

    /// The growth at which the excess is about 1.
    fn growth(&self) -> f64 {
        let mut growth = MOST_STEP_GROWTH;
        while growth > LEAST_STEP_GROWTH && self.excess(growth) > 1.0 {
            growth *= 0.95;
        }
        growth
    }

    fn error(&self) -> Int {
        self.by_power.iter().sum::<Int>() + &self.floor
    }
}

struct Integrator<'a, 'c> {
    course: &'c Course<'c>,
    at: &'a Arithmetic,
    tube: Tube<'a>,
    /// A sixteenth of the next step, and the bits of the most that it may be.
    part: Int,
    ceiling: f64,
    /// The bits of the error per time that halving did not reduce.
    roughness: f64,
    /// See [`truncation_share`].
    share: u8,
    pace: Pace<'c>,
    /// What the inputs added to the error in the last step.
    disturbance: Int,
}

/// A tube over the whole time, or as far as it gets. There is none if an initial value has no enclosure.
pub fn integrate<'a>(
    course: &Course<'a>,
    at: &'a Arithmetic,
    ranges: Ranges,
) -> Result<(Tube<'a>, Option<Halt>), Halt> {
    let tube = Tube::new(course.system, at, ranges).map_err(|stuck| Halt {
        time: course.system.start.number().cloned().unwrap_or(Ratio::ZERO),
        cause: stuck.into(),
    })?;
    let mut integrator = Integrator {
        course,
        at,
        part: tube.span().min(at.scale.one().clone()) / FIRST_STEP_PARTS / Tube::PARTS,
        share: truncation_share(course.uncertain(tube.ranges()).len()),
        pace: Pace::new(course.system, at, tube.origin()),
        disturbance: Int::ZERO,
        tube,
        ceiling: f64::INFINITY,
        roughness: f64::NEG_INFINITY,
    };
    let cause = integrator.run().err();
    let tube = integrator.tube;
    let time = at.scale.value(&(&tube.origin().lo + tube.front().0));
    Ok((tube, cause.map(|cause| Halt { time, cause })))
}

/// A tube that reaches the end.
pub fn whole_tube<'a>(
    course: &Course<'a>,
    at: &'a Arithmetic,
    ranges: Ranges,
) -> Result<Tube<'a>, Halt> {
    let (tube, halt) = integrate(course, at, ranges)?;
    halt.map_or(Ok(tube), Err)
}

fn largest(states: &[Enclosure]) -> Int {
    states
        .iter()
        .map(Enclosure::reach)
        .max()
        .unwrap_or_default()
}

impl<'a> Integrator<'a, '_> {
    fn run(&mut self) -> Result<(), HaltCause> {
        let (span, one) = (self.tube.span(), self.at.scale.one());
        let first = self.course.system.width + 1;
        let huge = largest(self.tube.front().1).max(one.clone()) * BLOW_UP_FACTOR;
        let has_inputs = self.pace.fineness.is_some();
        while !self.tube.is_whole() {
            let (from, states) = self.tube.front();
            (self.course.progress)(libm::exp2(lg_int(from) - lg_int(&span)));
            let error = |state: &Enclosure| {
                let poly = &state.model.poly;
                poly.norm() - poly.upto(first).norm() + &state.model.err
            };
            let (error, size) = (states.iter().map(error).max(), largest(states));
            let is_wide = match has_inputs {
                true => error.unwrap_or_default() > &huge * BLOW_UP_FACTOR,
                false => error.unwrap_or_default() * WIDEST_TUBE_PARTS > *(&size).max(one),
            };
            let step = if is_wide {
                Err(HaltCause::TooWide)
            } else {
                self.next(&span)
            };
            let step = step.map_err(|cause| self.blame(cause, size > huge))?;
            let mut handover = self.pace.handover(&self.tube, &step);
            // Only rounds show that a state which rises from 0 does not fall below it.
            handover.rounds = handover.rounds.max(self.course.is_eased.into());
            let slot = (
                first + handover.slot,
                step.polys().len() + self.course.system.holds.len(),
            );
            (self.tube).advance(&step, handover, |ends| axes::choose(ends, slot, has_inputs))?;
            if self.course.is_eased {
                self.check_roots(&step)?;
            }
        }
        Ok(())
    }

    /// Fails with a root whose radicand may be negative in the step that was added last.
    fn check_roots(&self, step: &Step) -> Result<(), HaltCause> {
        let parts = self
            .course
            .system
            .fields
            .iter()
            .flat_map(|field| field.subterms(|_| false));
        for root in parts {
            if let (Op::Unary(Unary::Sqrt) | Op::Binary(Binary::Pow), [eased, ..]) =
                (root.op(), root.args())
                && let (Op::Binary(Binary::Max), Some(last)) =
                    (eased.op(), self.tube.segments().last())
            {
                let (values, _) =
                    step.values(&eased.args()[..1], last.states.clone(), self.at.degree);
                (values[0].as_ref().is_ok_and(|value| value.lo >= Int::ZERO))
                    .ok_or(HaltCause::Domain(root.clone()))?;
            }
        }
        Ok(())
    }

    /// Steps that give out may do so at the edge of a field's domain, which a longer one shows.
    fn blame(&self, cause: HaltCause, is_huge: bool) -> HaltCause {
        match cause {
            HaltCause::Steep | HaltCause::TooWide if is_huge => HaltCause::BlowsUp,
            HaltCause::Steep => {
                let longer = self.propose(&(&self.part << LENGTH_BITS));
                let walls = vec![Int::ONE; self.course.system.fields.len()];
                match longer.and_then(|mut step| step.drifts(&walls)) {
                    Err(stuck) if stuck.obstacle == Obstacle::Fault(Fault::Domain) => stuck.into(),
                    _ => HaltCause::Steep,
                }
            }
            _ => cause,
        }
    }

    /// The step with this sixteenth, or a shorter one that ends where it has to.
    fn propose(&self, part: &Int) -> Result<Step<'a>, Stuck> {
        let length = part.max(&Int::ONE) * Tube::PARTS;
        self.tube
            .propose(match self.pace.room(self.tube.front().0) {
                Some(room) if room <= &length + (&length >> 3) => room,
                // Two equal steps, and no stub.
                Some(room) if room < &length * 2u8 => {
                    (room / (2 * Tube::PARTS) + 1u8) * Tube::PARTS
                }
                _ => length,
            })
    }

    fn scale_step(&mut self, growth: f64) {
        let growth = growth.min(libm::exp2(self.ceiling - lg_int(&self.part)));
        let part: Int = (&self.part * (growth * 1024.0) as u32) >> 10;
        let dropped = log2(&part).saturating_sub(LENGTH_BITS);
        self.part = ((part >> dropped) << dropped).max(Int::ONE);
    }

    fn halve_step(&mut self) {
        self.ceiling = lg_int(&self.part) - 0.5;
        self.scale_step(0.5);
    }

    /// The next step, with walls that hold.
    fn next(&mut self, span: &Int) -> Result<Step<'a>, HaltCause> {
        let left = div_ceiling(span + 1 - self.tube.front().0, &Tube::PARTS.into());
        self.part = left.max(Int::ONE).min(self.part.clone().max(Int::ONE));
        let mut longer_rate = f64::INFINITY;
        loop {
            let most = self.course.evaluator.budget.limit(MAX_FLOW_STEPS);
            if !self.course.pay(self.at) || self.tube.segments().len() >= most {
                return Err(HaltCause::OutOfWork);
            }
            let is_shortest = log2(&self.part) <= LEAST_STEP_BITS;
            let cause = match self.attempt(is_shortest, &mut longer_rate) {
                Ok(Some(step)) => return Ok(step),
                Ok(None) => HaltCause::Steep,
                Err(cause @ (HaltCause::Unknown(_) | HaltCause::OutOfWork)) => return Err(cause),
                Err(cause) => {
                    self.halve_step();
                    cause
                }
            };
            if is_shortest {
                return Err(cause);
            }
        }
    }

    /// Tries the step at hand, and sets the next one to try.
    fn attempt(
        &mut self,
        is_shortest: bool,
        longer_rate: &mut f64,
    ) -> Result<Option<Step<'a>>, HaltCause> {
        let mut step = self.propose(&self.part)?;
        // A step that was cut short says little of how long the next may be.
        let is_stub = &step.length * 2u8 < &self.part * Tube::PARTS;
        if !is_stub {
            self.part = div_ceiling(step.length.clone(), &Tube::PARTS.into());
        }
        let least = &self.disturbance / INPUT_ERROR_PARTS;
        let forecast = |poly: &Poly| Forecast::new(poly, self.at, self.share, &least);
        let forecasts: Vec<Forecast> = step.polys().iter().map(forecast).collect();
        let growth = forecasts
            .iter()
            .map(Forecast::growth)
            .fold(f64::MAX, f64::min);
        if forecasts.iter().any(|one| one.excess(1.0) > STEP_EXCESS) {
            self.scale_step(growth);
            return Ok(None);
        }
        let Some((drifts, tries)) = self.hold(&mut step, &forecasts)? else {
            self.halve_step();
            return Ok(None);
        };
        let breaks = &self.course.system.breaks;
        let is_timed =
            |jump: &Term| matches!(jump.op(), Op::If) && is_timer(breaks, &jump.args()[0]);
        step.jumps.retain(|jump| !is_timed(jump));
        if let Some(jump) = (self.course.real_jump)(&step.jumps) {
            return Err(HaltCause::Jump(jump));
        }
        if is_stub {
            return Ok(Some(step));
        } else if self.pace.fineness.is_some() {
            return self.under_inputs(step, growth, is_shortest);
        }
        let added = (drifts.iter().zip(self.tube.front().1)).map(|(d, start)| d - &start.model.err);
        let tolerance = forecasts.iter().map(|one| &one.tolerance).max();
        let error = lg_int(&added.max().unwrap_or_default());
        let expected = lg_int(&(tolerance.cloned().unwrap_or_default() * (self.at.degree + 2)));
        let rate = error - lg_int(&self.part);
        let is_rough = error > expected + libm::log2(ROUGH_EXCESS);
        if !is_rough {
            self.roughness = f64::NEG_INFINITY;
        } else if rate > self.roughness + 1.0 && !is_shortest {
            if rate < *longer_rate + libm::log2(HALVING_GAIN) {
                *longer_rate = rate;
                self.ceiling = lg_int(&self.part) - 0.5;
                self.scale_step(0.5);
                return Ok(None);
            }
            self.roughness = rate;
        }
        let is_easy = growth >= MOST_STEP_GROWTH && tries < WALL_TRIES - 1 && error < expected;
        self.ceiling += libm::log2(if is_easy {
            EASY_CEILING_GROWTH
        } else {
            CEILING_GROWTH
        });
        self.scale_step(growth.min(if tries < WALL_TRIES { f64::MAX } else { 1.0 }));
        Ok(Some(step))
    }

    /// Sizes the step by how much of the inputs' error the field feeds back, and draws its walls tight.
    fn under_inputs(
        &mut self,
        mut step: Step<'a>,
        growth: f64,
        is_shortest: bool,
    ) -> Result<Option<Step<'a>>, HaltCause> {
        let first = step.drifts(&vec![Int::ZERO; step.polys().len()])?;
        let second = step.drifts(&first)?;
        let third = step.drifts(&second)?;
        let gain = |a: &[Int], b: &[Int]| {
            a.iter()
                .zip(b)
                .map(|(a, b)| b - a)
                .max()
                .unwrap_or_default()
        };
        self.disturbance = first.iter().max().cloned().unwrap_or_default();
        let share = |gain: Int| libm::exp2(lg_int(&gain.max(Int::ONE)) - lg_int(&self.disturbance));
        let feedback = share(gain(&first, &second)).max(share(gain(&second, &third)).sqrt());
        let wished = self.pace.fineness.map_or(1.0, |f| f.feedback) / feedback;
        // Where the inputs add no more than rounding does, there is nothing to gain.
        let is_felt = log2(&self.disturbance) > 2 * LEAST_STEP_BITS && !is_shortest;
        self.ceiling += libm::log2(EASY_CEILING_GROWTH);
        self.scale_step(if is_felt {
            growth.min(wished).max(LEAST_STEP_GROWTH)
        } else {
            growth
        });
        let spare = gain(&second, &third) / 4u8 + 2u8;
        let wall = |(a, b): (&Int, &Int)| b * 2u8 - a + &spare;
        step.drifts(&Vec::from_iter(second.iter().zip(&third).map(wall)))?;
        Ok((!is_felt || wished > 0.7).then_some(step))
    }

    /// Widens walls until they hold. Returns the drifts, and the tries that it took.
    fn hold(
        &self,
        step: &mut Step,
        forecasts: &[Forecast],
    ) -> Result<Option<(Vec<Int>, usize)>, Stuck> {
        let wall = |(one, start): (&Forecast, &Enclosure)| (one.error() + &start.model.err) * 4;
        let mut walls: Vec<Int> = forecasts
            .iter()
            .zip(self.tube.front().1)
            .map(wall)
            .collect();
        for tries in 1..=WALL_TRIES + walls.len() / 2 {
            let drifts = step.drifts(&walls)?;
            if drifts.iter().zip(&walls).all(|(drift, wall)| drift < wall) {
                return Ok(Some((drifts, tries)));
            }
            for (wall, drift) in walls.iter_mut().zip(drifts) {
                *wall = (drift * 2u8).max(wall.clone());
            }
        }
        Ok(None)
    }
}
