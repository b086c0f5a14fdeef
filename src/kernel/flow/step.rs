//! One step of a flow: Picard's iteration proposes polynomials, and their defect bounds their error.
//!
//! Time is counted from the start, in units of `1/S`. A step covers `length` of them as variable 0
//! goes from 0 to 1. Variable `k + 1` stands for the claim's variable `k`.

use super::enclose::{Enclosed, Encloser, Stuck};
use super::syntax::{Arithmetic, System};
use crate::stage::kernel::reals::{Int, log2};
use crate::stage::kernel::rules::Term;
use crate::stage::kernel::{Enclosure, Model, Poly};
use std::rc::Rc;

/// What stays the same along a flow.
#[derive(Clone)]
pub(super) struct Setting<'a> {
    pub system: &'a System,
    pub at: &'a Arithmetic,
    /// Within a step, the held values and the inputs come first.
    pub parameters: Rc<[Enclosed]>,
    pub origin: Rc<Enclosure>,
    pub end: Rc<Enclosure>,
}

/// Polynomials for one step, and their errors once some walls have held.
pub(crate) struct Step<'a> {
    pub(super) setting: Setting<'a>,
    starts: Rc<[Enclosure]>,
    clock: Rc<Enclosure>,
    pub from: Int,
    pub length: Int,
    polys: Vec<Poly>,
    /// The walls and the drifts.
    pub(super) held: Option<(Vec<Int>, Vec<Int>)>,
    /// The largest field inside the walls that held.
    pub(super) steepest: Int,
    /// The terms that may change their case inside the last walls that were tried.
    pub jumps: Vec<Term>,
}

impl<'a> Step<'a> {
    pub(super) fn propose(
        setting: Setting<'a>,
        starts: Rc<[Enclosure]>,
        from: Int,
        length: Int,
    ) -> Result<Self, Stuck> {
        let origin = &setting.origin;
        let elapsed = Model::exact(Poly::linear(0, length.clone()).add_constant(&from));
        let hi = (&origin.hi + &from + &length).min(setting.end.hi.clone());
        let clock = Enclosure::make(elapsed.add(&origin.model), &origin.lo + &from, hi);
        let mut step = Self {
            setting,
            starts,
            clock: Rc::new(clock),
            from,
            length,
            polys: Vec::new(),
            held: None,
            steepest: Int::ZERO,
            jumps: Vec::new(),
        };
        step.polys = step.picard()?;
        Ok(step)
    }

    pub fn polys(&self) -> &[Poly] {
        &self.polys
    }

    /// Encloses each field at degree `d`, and tells the jumps on the way.
    fn slopes(&self, states: Vec<Enclosure>, d: usize) -> (Vec<Enclosed>, Vec<Term>) {
        self.values(&self.setting.system.fields, states, d)
    }

    /// The same for any terms in the variables of a field.
    pub fn values(
        &self,
        terms: &[Term],
        states: Vec<Enclosure>,
        d: usize,
    ) -> (Vec<Enclosed>, Vec<Term>) {
        let at = self.setting.at;
        let own = [self.clock.clone()].into_iter();
        let own: Vec<Rc<Enclosure>> = own.chain(states.into_iter().map(Rc::new)).collect();
        let variable = |i: usize| match i.checked_sub(own.len()) {
            None => Ok(own[i].clone()),
            Some(k) => (self.setting.parameters.get(k).cloned()).unwrap_or(Err(Stuck::unknown(k))),
        };
        let mut encloser = Encloser::new(variable, d, &at.scale);
        let slopes = terms.iter().map(|term| encloser.enclose(term));
        (slopes.collect(), encloser.jumps)
    }

    fn picard(&self) -> Result<Vec<Poly>, Stuck> {
        let Arithmetic { degree, scale, .. } = self.setting.at;
        let starts = |k: usize| self.starts.iter().map(move |x| x.model.poly.truncated(k));
        let mut polys: Vec<Poly> = starts(0).collect();
        for k in 0..=*degree {
            let states = polys.into_iter().map(Model::exact).map(Enclosure::whole);
            let (slopes, _) = self.slopes(states.collect(), k);
            polys = starts(k + 1).collect();
            for (poly, slope) in polys.iter_mut().zip(slopes) {
                match slope {
                    Ok(slope) => {
                        let rise = slope.model.poly.truncated(k);
                        poly.add_signed(&rise.primitive(&self.length, scale), true);
                    }
                    Err(stuck) if stuck.is_shared() => {}
                    Err(stuck) => return Err(stuck),
                }
                scale.charge_sums(20 + 16 * poly.size(), 2 * log2(scale.one()));
            }
        }
        Ok(polys)
    }

    fn around(&self, radii: &[Int]) -> Vec<Enclosure> {
        let model = |(poly, err): (&Poly, &Int)| Model {
            poly: poly.clone(),
            err: err.clone(),
        };
        let models = self.polys.iter().zip(radii).map(model);
        models.map(Enclosure::whole).collect()
    }

    /// How far a solution gets from each polynomial while it stays inside the walls: its distance
    /// at the start, and the defect over the step. The walls hold if each is above its drift.
    pub fn drifts(&mut self, walls: &[Int]) -> Result<Vec<Int>, Stuck> {
        let Arithmetic { degree, scale, .. } = self.setting.at;
        let (slopes, jumps) = self.slopes(self.around(walls), *degree);
        self.jumps = jumps;
        let mut drifts = Vec::new();
        let steepest = slopes.iter().flatten().map(|slope| slope.reach()).max();
        for ((poly, start), slope) in self.polys.iter().zip(&*self.starts).zip(slopes) {
            let offset = start.model.clone().sub(&Model::exact(poly.at_start()));
            let rate = Model::exact(poly.derivative().scale(scale.one()));
            let defect = slope?.model.times(&self.length).sub(&rate);
            let defect = scale.unit.ceiling(defect.magnitude());
            drifts.push(offset.magnitude() + defect.max(Int::ZERO));
            scale.charge_sums(20 + 16 * poly.size(), 2 * log2(scale.one()));
        }
        if walls.len() == drifts.len() && drifts.iter().zip(walls).all(|(a, b)| a < b) {
            self.held = Some((walls.to_vec(), drifts.clone()));
            self.steepest = steepest.unwrap_or_default();
        }
        Ok(drifts)
    }

    /// Each round narrows the plain intervals by the mean value theorem. That keeps an initial
    /// value as an exact end.
    pub(super) fn states(&self, drifts: &[Int], rounds: usize) -> Result<Vec<Enclosure>, Stuck> {
        let Arithmetic { degree, scale, .. } = self.setting.at;
        let mut states = self.around(drifts);
        for _ in 0..rounds {
            let (slopes, _) = self.slopes(states.clone(), *degree);
            for ((state, start), slope) in states.iter_mut().zip(&*self.starts).zip(slopes) {
                let slope = match slope {
                    Ok(slope) => slope,
                    Err(stuck) if stuck.is_shared() => continue,
                    Err(stuck) => return Err(stuck),
                };
                let fall = scale.unit.floor(&self.length * (&slope.lo).min(&Int::ZERO));
                let rise = (scale.unit).ceiling(&self.length * (&slope.hi).max(&Int::ZERO));
                state.lo = (&start.lo + fall).max(state.lo.clone());
                state.hi = (&start.hi + rise).min(state.hi.clone());
            }
        }
        Ok(states)
    }
}
