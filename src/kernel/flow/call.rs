//! Encloses a solution at a time that is a term, by putting models for the variables of a tube.

use super::enclose::{Enclosed, Encloser, Obstacle, Stuck};
use super::ranges::{Order, Ranges};
use super::syntax::{Arithmetic, System};
use super::tube::{Segment, Tube};
use crate::stage::kernel::reals::{Divisor, Int, is_negative, ratio};
use crate::stage::kernel::rules::Term;
use crate::stage::kernel::{Enclosure, Model};
use std::rc::Rc;

/// All that is known of a claim's variables.
#[derive(Clone)]
pub(crate) struct Piece<'a> {
    pub system: &'a System,
    pub at: &'a Arithmetic,
    pub tube: Option<Rc<Tube<'a>>>,
    pub ranges: Ranges,
    pub(super) orders: Rc<[Order]>,
}

impl Piece<'_> {
    /// Encloses terms in the claim's variables.
    pub fn encloser(&self) -> Encloser<'_> {
        let variable = |i: usize| match i.checked_sub(self.system.width) {
            None => self.ranges.variable(i, 0, &self.at.scale),
            Some(call) => self.solution(call),
        };
        Encloser::new(variable, self.at.degree, &self.at.scale)
    }

    /// Encloses terms in the variables that are no calls.
    fn plain(&self) -> Encloser<'_> {
        let variable = |i: usize| {
            if i < self.system.width {
                self.ranges.variable(i, 0, &self.at.scale)
            } else {
                Err(Stuck::unknown(i))
            }
        };
        Encloser::new(variable, self.at.degree, &self.at.scale)
    }

    fn solution(&self, call: usize) -> Enclosed {
        let System { start, stop, .. } = self.system;
        let unknown = || Stuck::unknown(self.system.width + call);
        let (state, time) = self.system.calls.get(call).ok_or_else(unknown)?;
        let stuck = |obstacle| Stuck {
            term: time.clone(),
            obstacle,
        };
        let mut plain = self.plain();
        let (origin, end) = (plain.enclose(start)?, plain.enclose(stop)?);
        let now = plain.enclose(time)?;
        if time == start {
            return plain.enclose(&self.system.initials[*state]);
        }
        let elapsed = now.sub(&origin);
        let is_ordered = |a: &Term, b: &Term, gap: &Enclosure| {
            a == b || self.orders.contains(&(a.clone(), b.clone())) || !is_negative(&gap.lo)
        };
        if !(is_ordered(start, time, &elapsed) && is_ordered(time, stop, &end.sub(&now))) {
            return Err(stuck(Obstacle::OutOfTime));
        }
        let tube = self.tube.as_ref().ok_or_else(unknown)?;
        let hi = (&end.hi - &origin.lo).min(elapsed.hi.clone());
        let segment = tube.find((&elapsed.lo).max(&Int::ZERO), &hi);
        let segment = segment.ok_or_else(|| stuck(Obstacle::Straddles))?;
        let held = &segment.states[*state];
        let images = self.images(tube, segment, elapsed.model);
        let mut model = Model::compose(&held.model.poly, &images, self.at.degree, &self.at.scale);
        model.err += &held.model.err;
        let value = Enclosure::make(model, held.lo.clone(), held.hi.clone());
        Ok(Rc::new(value))
    }

    /// Models of the tube's variables, but for those that stand for errors.
    fn images(&self, tube: &Tube, segment: &Segment, mut elapsed: Model) -> Vec<Model> {
        let s = &self.at.scale;
        *elapsed.poly.constant_mut() -= &segment.from;
        let Model { poly, err } = elapsed.times(s.one());
        let time = Model::round(poly, err, &Divisor::new(segment.length.clone()));
        let parameter = |k: usize| match (tube.ranges().bounded(k), self.ranges.variable(k, 0, s)) {
            (Some((lo, hi)), Ok(value)) if lo < hi => {
                let middle = Model::constant(&((lo + hi) / ratio(2, 1)), s);
                (value.model.clone().sub(&middle)).scale(&(ratio(2, 1) / (hi - lo)))
            }
            _ => Model::unknown(s),
        };
        let parameters = (0..self.system.width).map(parameter);
        [time].into_iter().chain(parameters).collect()
    }
}
