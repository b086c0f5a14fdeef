//! Looks over a curve before it is drawn: where its hypotheses hold, and where it is worst.

use super::curve::Curve;
use super::window::{Window, integer};
use crate::Rat;
use crate::big::Signed;
use crate::stage::search::{Sampler, scattered_units};
use crate::stage::syntax::Variable;

/// The scattered points that are tried, and the work that they and the walk may each take.
const SCATTERED: usize = 400;
const WORK: u64 = 20_000_000;
/// The powers of ten that a window reaches towards a missing end: the first where hypotheses hold.
const REACHES: [i32; 6] = [1, 0, 2, -2, 4, 7];
/// What is kept around the points where they hold, as a part of their spread. The first points may
/// be few, and those in the narrower window are many.
const MARGINS: [f64; 2] = [1.0, 0.15];
/// The shortest step towards the worst point, as a part of a window. It is under a pixel.
const SHORTEST_STEP: f64 = 1.0 / 2048.0;
/// An equation counts as holding within this part of a window, or no sample would meet it.
pub const THICKNESS: f64 = 1.0 / 100.0;

/// What a curve is at one point.
#[derive(Clone, PartialEq)]
pub enum Sample {
    Value(Rat),
    /// A hypothesis fails.
    Excluded,
    Undefined,
}

impl Sample {
    pub fn value(&self) -> Option<&Rat> {
        match self {
            Self::Value(y) => Some(y),
            Self::Excluded | Self::Undefined => None,
        }
    }
}

/// A curve over a window of each variable.
pub struct Survey {
    pub curve: Curve,
    pub windows: Vec<Window>,
    pub sampler: Sampler,
}

impl Survey {
    /// The windows take in the `marked` points.
    pub fn new(curve: Curve, variables: &[Variable], marked: &[Vec<Rat>]) -> Option<Self> {
        let windows = |power: i32| {
            let window = |(i, variable)| {
                let points: Vec<&Rat> = marked.iter().map(|point| &point[i]).collect();
                Window::new(variable, &integer(10).pow(power), &points)
            };
            variables
                .iter()
                .enumerate()
                .map(window)
                .collect::<Option<Vec<_>>>()
        };
        let first = windows(REACHES[0])?;
        let names = variables.iter().map(|variable| variable.name.clone());
        let mut survey = Self {
            curve,
            windows: first.clone(),
            sampler: Sampler::new(names),
        };
        if survey.curve.hypotheses.is_empty()
            || first.iter().all(|window| window.goes_on == [false; 2])
        {
            return Some(survey);
        }
        for power in REACHES {
            survey.windows = windows(power)?;
            if survey.crop(marked, MARGINS[0]) {
                survey.crop(marked, MARGINS[1]);
                return Some(survey);
            }
        }
        Some(Self {
            windows: first,
            ..survey
        })
    }

    /// Draws the missing ends in, to a margin around the marked points and those that meet the
    /// hypotheses. Returns whether any does.
    fn crop(&mut self, marked: &[Vec<Rat>], margin: f64) -> bool {
        let mut points: Vec<Vec<Rat>> = self
            .scattered()
            .into_iter()
            .map(|(point, _)| point)
            .collect();
        if points.is_empty() {
            return false;
        }
        points.extend_from_slice(marked);
        for (i, window) in self.windows.iter_mut().enumerate() {
            let positions = || points.iter().map(|point| window.position(&point[i]));
            let (lo, hi) = (
                positions().fold(1.0, f64::min),
                positions().fold(0.0, f64::max),
            );
            let margin = margin * (hi - lo) + 4.0 * THICKNESS;
            let (lo, hi) = (window.at(lo - margin), window.at(hi + margin));
            if window.goes_on[0] {
                window.lo = lo;
            }
            if window.goes_on[1] {
                window.hi = hi;
            }
        }
        true
    }

    pub fn sample(&mut self, point: &[Rat]) -> Sample {
        if !self.curve.hypotheses.is_empty() {
            let around = |(window, x): (&Window, &Rat)| {
                [-THICKNESS, THICKNESS].map(|step| window.at(window.position(x) + step))
            };
            let around: Vec<[Rat; 2]> = self.windows.iter().zip(point).map(around).collect();
            for hypothesis in &self.curve.hypotheses {
                match self.sampler.holds(hypothesis, point, &around) {
                    Some(true) => {}
                    Some(false) => return Sample::Excluded,
                    None => return Sample::Undefined,
                }
            }
        }
        let value = self.sampler.value(&self.curve.expr, point);
        value.map_or(Sample::Undefined, Sample::Value)
    }

    pub fn middle(&self) -> Vec<Rat> {
        self.windows.iter().map(|window| window.at(0.5)).collect()
    }

    /// The values at scattered points that have one. Some are vertices.
    pub fn scattered(&mut self) -> Vec<(Vec<Rat>, Rat)> {
        let end = self.sampler.work() + WORK;
        let mut found = Vec::new();
        for (k, units) in scattered_units(self.windows.len(), 1).enumerate() {
            if k >= 2 * SCATTERED || self.sampler.work() > end {
                break;
            }
            if k % 2 == 0 && k % 8 != 0 {
                continue;
            }
            let place = |(window, u): (&Window, i16)| {
                window.at(0.5 + f64::from(u) / f64::from(i16::MAX) / 2.0)
            };
            let point: Vec<Rat> = self.windows.iter().zip(units).map(place).collect();
            if let Sample::Value(y) = self.sample(&point) {
                found.push((point, y));
            }
        }
        found
    }

    /// Smaller where the curve is nearer to breaking a bound, or without one where it is larger.
    fn room(&self, y: &Rat) -> Rat {
        let rooms = self.curve.bounds.iter().map(|bound| bound.room(y));
        rooms.min().unwrap_or_else(|| -y.abs())
    }

    /// Walks from the worst of the values to where the curve has the least room.
    pub fn worst(&mut self, values: &[(Vec<Rat>, Rat)]) -> Option<Vec<Rat>> {
        let rooms = values.iter().map(|(point, y)| (self.room(y), point));
        let (mut least, mut point) = rooms.min().map(|(room, point)| (room, point.clone()))?;
        let (mut step, end) = (0.25, self.sampler.work() + WORK);
        while step >= SHORTEST_STEP && self.sampler.work() < end {
            let mut has_moved = false;
            for (i, step) in (0..point.len()).flat_map(|i| [(i, -step), (i, step)]) {
                let (window, mut next) = (&self.windows[i], point.clone());
                next[i] = window.at(window.position(&point[i]) + step);
                let room = self.sample(&next).value().map(|y| self.room(y));
                if let Some(room) = room.filter(|room| *room < least) {
                    (least, point, has_moved) = (room, next, true);
                }
            }
            if !has_moved {
                step /= 2.0;
            }
        }
        Some(point)
    }
}
