//! A tube holds every solution for the parameters of one box, step by step.
//!
//! The next step starts at 15/16 of the last. So they overlap, and a short range of times lies in
//! one of them.

use super::enclose::{Enclosed, Encloser, Stuck};
use super::ranges::Ranges;
use super::step::{Setting, Step};
use super::syntax::{Arithmetic, System};
use super::turn::{Axes, turn};
use crate::stage::kernel::reals::Int;
use crate::stage::kernel::{Enclosure, Model};
use std::rc::Rc;

/// A step that has passed, with its hints.
#[derive(Clone)]
pub(crate) struct Segment {
    pub from: Int,
    pub length: Int,
    pub states: Vec<Enclosure>,
    pub(super) walls: Vec<Int>,
    pub(super) rounds: usize,
    pub(super) axes: Axes,
}

pub(crate) struct Tube<'a> {
    setting: Setting<'a>,
    ranges: Ranges,
    segments: Vec<Segment>,
    /// Where the next step starts, and the states there.
    from: Int,
    starts: Rc<[Enclosure]>,
}

impl<'a> Tube<'a> {
    /// The parts of a step's length. The next one starts one part before its end.
    pub const PARTS: u8 = 16;

    /// With no step yet.
    pub fn new(system: &'a System, at: &'a Arithmetic, ranges: Ranges) -> Result<Self, Stuck> {
        let (d, s) = (at.degree, &at.scale);
        let parameters = (0..system.width).map(|k| ranges.variable(k, 1, s));
        let parameters: Rc<[Enclosed]> = parameters.collect();
        let variable = |k: usize| (parameters.get(k).cloned()).unwrap_or(Err(Stuck::unknown(k)));
        let mut encloser = Encloser::new(variable, d, s);
        let initial = |term| encloser.enclose(term).map(|value| (*value).clone());
        let starts: Result<Rc<[Enclosure]>, Stuck> = system.initials.iter().map(initial).collect();
        let mut constants = Encloser::of_constants(d, s);
        Ok(Self {
            starts: starts?,
            setting: Setting {
                system,
                at,
                parameters: parameters.clone(),
                origin: constants.enclose(&system.start)?,
                end: constants.enclose(&system.stop)?,
            },
            ranges,
            segments: Vec::new(),
            from: Int::ZERO,
        })
    }

    pub fn ranges(&self) -> &Ranges {
        &self.ranges
    }

    /// The earliest first.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Where the next step starts, and the states there.
    pub fn front(&self) -> (&Int, &[Enclosure]) {
        (&self.from, &self.starts)
    }

    pub fn origin(&self) -> &Enclosure {
        &self.setting.origin
    }

    /// At least the length of the time's domain.
    pub fn span(&self) -> Int {
        &self.setting.end.hi - &self.setting.origin.lo
    }

    /// The next step, whose length is [`PARTS`](Self::PARTS) times `part`.
    pub fn propose(&self, part: &Int) -> Result<Step<'a>, Stuck> {
        let (setting, starts) = (self.setting.clone(), self.starts.clone());
        let length = part.max(&Int::ONE) * Self::PARTS;
        Step::propose(setting, starts, self.from.clone(), length)
    }

    /// Adds the step that was proposed last, if some walls have held. `choose` sees the states
    /// where the next one starts.
    pub fn advance(
        &mut self,
        step: &Step,
        rounds: usize,
        choose: impl FnOnce(&[Model]) -> Axes,
    ) -> Result<(), Stuck> {
        let Some((walls, drifts)) = step.held.as_ref().filter(|_| step.from == self.from) else {
            return Ok(());
        };
        let states = step.states(drifts, rounds)?;
        let at_end = |state: &Enclosure| state.model.at_time(Self::PARTS - 1, Self::PARTS);
        let ends: Vec<Model> = states.iter().map(at_end).collect();
        let axes = choose(&ends);
        self.starts = turn(&ends, self.setting.system.width + 1, &axes).into();
        self.from += &step.length - &step.length / Self::PARTS;
        self.segments.push(Segment {
            from: step.from.clone(),
            length: step.length.clone(),
            states,
            walls: walls.clone(),
            rounds,
            axes,
        });
        Ok(())
    }

    /// The latest segment that holds these times.
    pub fn find(&self, lo: &Int, hi: &Int) -> Option<&Segment> {
        let begun = self.segments.partition_point(|segment| segment.from <= *lo);
        let mut earlier = self.segments[..begun].iter().rev();
        earlier.find(|segment| *hi <= &segment.from + &segment.length)
    }
}
