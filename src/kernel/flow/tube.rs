//! A tube holds every solution for the parameters of one box, step by step.
//!
//! The next step starts after some sixteenths of the last. Where they overlap, a short range of
//! times lies in one of them.

use super::enclose::{Enclosed, Encloser, Stuck};
use super::ranges::Ranges;
use super::signals::signals;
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
    pub(super) handover: Handover,
    pub(super) axes: Axes,
}

/// How a step goes on to the next.
#[derive(Clone, Copy)]
pub(crate) struct Handover {
    /// Of narrowing by the mean value theorem.
    pub rounds: usize,
    /// The sixteenths after which the next step starts.
    pub parts: u8,
    /// How many of the held values go on to it.
    pub carried: usize,
    /// The errors go to the variables from this one after the parameters on.
    pub slot: usize,
    /// And so do the terms in so many more.
    pub dropped: usize,
}

pub(crate) struct Tube<'a> {
    setting: Setting<'a>,
    ranges: Ranges,
    segments: Vec<Segment>,
    /// Where the next step starts, and the states there.
    from: Int,
    starts: Rc<[Enclosure]>,
    /// Where the last step started, and some values that were held there.
    before: Int,
    carried: Vec<Enclosure>,
    /// The largest field in any step.
    steepest: Int,
}

impl<'a> Tube<'a> {
    /// The parts of a step's length.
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
            before: Int::ZERO,
            carried: Vec::new(),
            steepest: Int::ZERO,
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

    /// Whether the steps have passed the end of the time's domain.
    pub fn is_whole(&self) -> bool {
        !self.segments.is_empty() && self.from > self.span()
    }

    /// A whole number above each field's magnitude.
    pub fn speed_limit(&self) -> Int {
        self.setting.at.scale.unit.floor(self.steepest.clone()) + 1
    }

    /// The next step. No sample may fall inside it.
    pub fn propose(&self, length: Int) -> Result<Step<'a>, Stuck> {
        let (mut setting, length) = (self.setting.clone(), length.max(Int::ONE));
        let (old, now) = ((&self.before, &*self.carried), (&self.from, &*self.starts));
        setting.parameters = signals(&self.setting, old, now, &length)?;
        Step::propose(setting, self.starts.clone(), self.from.clone(), length)
    }

    /// Adds the step that was proposed last, if some walls have held. `choose` sees the states
    /// where the next one starts.
    pub fn advance(
        &mut self,
        step: &Step,
        handover: Handover,
        choose: impl FnOnce(&[Model]) -> Axes,
    ) -> Result<(), Stuck> {
        let Some((walls, drifts)) = step.held.as_ref().filter(|_| step.from == self.from) else {
            return Ok(());
        };
        let states = step.states(drifts, handover.rounds)?;
        let at_end = |state: &Enclosure| state.model.at_time(handover.parts, Self::PARTS);
        let mut ends: Vec<Model> = states.iter().map(at_end).collect();
        for held in &step.setting.parameters[..handover.carried] {
            ends.push(held.clone()?.model.clone());
        }
        let (axes, first) = (choose(&ends), self.setting.system.width + 1 + handover.slot);
        let mut starts = turn(&ends, first, handover.dropped, &axes);
        self.carried = starts.split_off(states.len());
        self.starts = starts.into();
        self.before = self.from.clone();
        // The search keeps this a whole number.
        self.from += &step.length * handover.parts / Self::PARTS;
        self.steepest = (&self.steepest).max(&step.steepest).clone();
        self.segments.push(Segment {
            from: step.from.clone(),
            length: step.length.clone(),
            states,
            walls: walls.clone(),
            handover,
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
