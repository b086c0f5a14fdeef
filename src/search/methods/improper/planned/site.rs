//! Cuts a range of integration into parts, once it is known which way it goes.

use super::jumps::{Cutter, Segment, along};
use super::planner::{Estimate, Mode, Planner, declined};
use super::primitive::{Table, limit};
use super::shape::before;
use super::terms::{self, T, at, changed, graph, minus, plus, times};
use crate::stage::kernel::Unreadable;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::plans::{Parts, Piece, Plan, Primitive, Tail, integral};
use crate::stage::kernel::rules::{Op, Term, Terms, int, num};
use crate::stage::search::numbers::roundest;
use crate::stage::search::outcome::Unsettled;
use crate::stage::search::witness::from_f64;
use crate::stage::syntax::{Binary, Expr};
use std::collections::HashMap;

/// A part of a plan, with terms for its value and for how far off that may be.
pub struct Part<P> {
    pub part: P,
    pub value: Term,
    pub error: Term,
}

/// The piece of a segment, by its place, from one cut to another.
type NewPiece<'a> = &'a dyn Fn(usize, &Term, &Term) -> Result<Part<Piece>, Unsettled>;

pub struct Site<'a> {
    pub planner: &'a Planner<'a>,
    pub is_upwards: bool,
    /// The lower end and the upper one, and which of them are open.
    pub ends: [&'a Expr; 2],
    pub is_open: [bool; 2],
    /// Points of the guard. The segments were read at the first.
    pub samples: Vec<Vec<Ratio>>,
    pub segments: Vec<Segment>,
}

/// The smallest round number that is well above `x`.
pub fn above(x: f64) -> Term {
    num(roundest(&from_f64(x * 1.1), &from_f64(x * 1.3), 10))
}

impl<'a> Site<'a> {
    pub fn new(planner: &'a Planner<'a>, is_upwards: bool) -> Result<Self, Unsettled> {
        let Planner {
            prover,
            shape,
            scene,
            mode,
            ..
        } = planner;
        let order = if is_upwards { [0, 1] } else { [1, 0] };
        let ends = order.map(|side| &shape.ends[side]);
        let apart = super::shape::both(scene.guard, before(ends[0], true, ends[1]));
        let samples = prover
            .samples(&scene.names[2..], &apart)
            .ok_or_else(declined)?;
        let is_open = order.map(|side| shape.is_open[side]);
        let mut site = Self {
            planner,
            is_upwards,
            ends,
            is_open,
            samples,
            segments: Vec::new(),
        };
        let value = scene
            .inner
            .map(|inner| (scene.names[0].clone(), inner.estimate.clone()));
        let model = site.term(&scene.body.substitute(&HashMap::from_iter(value)))?;
        let is_exact = scene
            .inner
            .is_some_and(|inner| inner.error.integer() == Some(0));
        let integrand = [
            if is_exact {
                model.clone()
            } else {
                site.term(scene.body)?
            },
            model,
        ];
        let cut = |(place, sample): (usize, &Vec<Ratio>)| {
            let cutter = Cutter {
                sample,
                takes_kinks: matches!(mode, Mode::Exact),
            };
            Some((
                place,
                cutter.segments(&integrand, site.range(sample).ok()?)?,
            ))
        };
        let finest = site
            .samples
            .iter()
            .enumerate()
            .rev()
            .filter_map(cut)
            .max_by_key(|found| found.1.len());
        let (place, segments) = finest.ok_or_else(Unreadable::jump_in_integral)?;
        site.samples.swap(0, place);
        site.segments = segments;
        site.keep_cuts_inside()?;
        Ok(site)
    }

    pub fn term(&self, e: &Expr) -> Result<Term, Unsettled> {
        Ok(Terms::new(self.planner.scene.names.to_vec()).expr(e)?)
    }

    pub fn expr(&self, term: &Term) -> Result<Expr, Unsettled> {
        terms::expr(term, self.planner.scene.names).ok_or_else(declined)
    }

    /// `None` for an infinite end.
    pub fn end(&self, side: usize) -> Result<Option<Term>, Unsettled> {
        (self.ends[side]
            .infinity()
            .is_none()
            .then(|| self.term(self.ends[side])))
        .transpose()
    }

    pub fn range(&self, sample: &[Ratio]) -> Result<[f64; 2], Unsettled> {
        let value = |side: usize, far: f64| {
            Ok::<_, Unsettled>(self.end(side)?.map_or(far, |end| graph(&end, sample)(0.0)))
        };
        Ok([value(0, f64::NEG_INFINITY)?, value(1, f64::INFINITY)?])
    }

    pub fn follows(&self, a: &Term, is_strict: bool, b: &Term) -> Result<bool, Unsettled> {
        let Planner { prover, scene, .. } = self.planner;
        Ok(before(&self.expr(a)?, is_strict, &self.expr(b)?)
            .is_some_and(|claim| prover.follows(&scene.names[2..], scene.guard, claim)))
    }

    /// A cut that moves with the parameters stops at the last cut, and at the upper end.
    fn keep_cuts_inside(&mut self) -> Result<(), Unsettled> {
        let (mut last, end) = (self.end(0)?, self.end(1)?);
        for i in 0..self.segments.len() {
            let Some(mut cut) = self.segments[i].stop.clone() else {
                break;
            };
            if let Some(last) = &last
                && !self.follows(last, false, &cut)?
            {
                cut = cut.join(Op::Binary(Binary::Max), last);
            }
            if let Some(end) = &end
                && !self.follows(&cut, false, end)?
            {
                cut = cut.join(Op::Binary(Binary::Min), end);
            }
            (self.segments[i].stop, last) = (Some(cut.clone()), Some(cut));
        }
        Ok(())
    }

    /// The segment at an end.
    pub fn outermost(&self, side: usize) -> &Segment {
        &self.segments[side * (self.segments.len() - 1)]
    }

    /// Where the segment at an end has its other end, unless that is infinite.
    pub fn opposite(&self, side: usize) -> Result<Option<Term>, Unsettled> {
        match (self.segments.len(), side) {
            (1, _) => self.end(1 - side),
            (count, _) => Ok(self.segments[side * (count - 2)].stop.clone()),
        }
    }

    pub fn primitive(
        &self,
        form: &Term,
        [main, spread]: &[Term; 2],
    ) -> Result<Primitive, Unsettled> {
        Ok(Primitive {
            form: self.expr(form)?,
            main: self.expr(main)?,
            spread: self.expr(spread)?,
        })
    }

    pub fn estimate(&self) -> Result<Estimate, Unsettled> {
        match self.planner.mode {
            Mode::Exact => {
                let of = |segment: &Segment| {
                    Some([
                        Table::new(&self.samples[0], segment.inside).primitive(&segment.form)?,
                        int(0),
                    ])
                };
                self.by_primitives(
                    &self
                        .segments
                        .iter()
                        .map(of)
                        .collect::<Option<Vec<_>>>()
                        .ok_or_else(declined)?,
                )
            }
            Mode::Compared(bounds) => {
                let each =
                    |pair: [Term; 2]| self.by_primitives(&vec![pair; self.segments.len()]).ok();
                bounds
                    .primitives(self)?
                    .into_iter()
                    .find_map(each)
                    .ok_or_else(declined)
            }
            Mode::Numeric(tolerance) => self.by_quadrature(tolerance),
        }
    }

    /// With a main antiderivative and a spread for each segment.
    fn by_primitives(&self, primitives: &[[Term; 2]]) -> Result<Estimate, Unsettled> {
        let middle = match (self.end(0)?, self.end(1)?) {
            (Some(a), Some(b)) => times(&num(ratio(1, 2)), &plus(&a, &b)),
            (Some(a), None) => plus(&a, &int(1)),
            (None, Some(b)) => minus(&b, &int(1)),
            (None, None) => int(0),
        };
        let tail = |side: usize| {
            if !self.is_open[side] {
                return self.closed(side);
            }
            let is_shared = self.segments.len() == 1 && self.is_open[1 - side];
            let cut = self
                .opposite(side)?
                .filter(|_| !is_shared)
                .unwrap_or(middle.clone());
            let (end, near) = (
                self.end(side)?,
                along(self.range(&self.samples[0])?, [1e-9, 1.0 - 1e-9][side]),
            );
            let pair = primitives[side * (primitives.len() - 1)].each_ref();
            let pair = pair.map(|one| minus(one, &limit(one, end.as_ref(), &self.samples, near)));
            Ok((
                self.fading(
                    side,
                    &cut,
                    &self.outermost(side).form,
                    &pair,
                    &self.rates(side)?,
                )?,
                cut,
            ))
        };
        self.joined([tail(0)?, tail(1)?], &|i, start, stop| {
            let [value, spread] = primitives[i]
                .each_ref()
                .map(|one| minus(&at(one, stop), &at(one, start)));
            let part = Piece::Primitive {
                stop: self.expr(stop)?,
                primitive: self.primitive(&self.segments[i].form, &primitives[i])?,
            };
            Ok(Part {
                part,
                value,
                error: spread,
            })
        })
    }

    /// A tail of no length, and its cut.
    pub fn closed(&self, side: usize) -> Result<(Part<Tail>, Term), Unsettled> {
        let part = Part {
            part: Tail::Closed,
            value: int(0),
            error: int(0),
        };
        Ok((part, self.end(side)?.ok_or_else(declined)?))
    }

    /// How far the inner integral's error can move the form on a piece.
    fn slack(
        &self,
        form: &Term,
        model: &Expr,
        [start, stop]: [&Term; 2],
    ) -> Result<Term, Unsettled> {
        let Some(inner) = self
            .planner
            .scene
            .inner
            .filter(|_| form.subterms(|_| false).contains(&Term::var(0)))
        else {
            return Ok(int(0));
        };
        let (value, error) = (self.term(&inner.estimate)?, self.term(&inner.error)?);
        let with =
            |value: Term| changed(form, &|part| (*part == Term::var(0)).then(|| value.clone()));
        let moved = match terms::linear(form, 0) {
            Some([slope, _]) => slope * error,
            None => with(&value + error) - self.term(model)?,
        };
        let mut most = 0f64;
        for sample in &self.samples {
            let range = [start, stop].map(|end| graph(end, sample)(0.0));
            for eighth in 0..=8 {
                let point = [
                    &[Ratio::ZERO, from_f64(along(range, f64::from(eighth) / 8.0))],
                    &sample[..],
                ]
                .concat();
                most = most.max(self.magnitude(&moved, &point).ok_or_else(declined)?.exp2());
            }
        }
        Ok(above(1.5 * most))
    }

    pub fn quadrature(
        &self,
        i: usize,
        start: &Term,
        stop: &Term,
    ) -> Result<Part<Piece>, Unsettled> {
        let (segment, scene) = (&self.segments[i], &self.planner.scene);
        let model = self.expr(&segment.model)?;
        let (slack, stop_at) = (
            self.slack(&segment.form, &model, [start, stop])?,
            self.expr(stop)?,
        );
        let value = self.term(&integral(
            model.clone(),
            &scene.names[T],
            [self.expr(start)?, stop_at.clone()],
        ))?;
        let part = Piece::Quadrature {
            stop: stop_at,
            form: self.expr(&segment.form)?,
            model,
            slack: self.expr(&slack)?,
        };
        Ok(Part {
            part,
            value,
            error: times(&slack, &minus(stop, start)),
        })
    }

    /// From the tails with their cuts, and a piece for what they leave of each segment.
    pub fn joined(
        &self,
        [(lowest, start), (highest, stop)]: [(Part<Tail>, Term); 2],
        piece: NewPiece,
    ) -> Result<Estimate, Unsettled> {
        let (mut value, mut error) = (
            minus(&lowest.value, &highest.value),
            plus(&lowest.error, &highest.error),
        );
        let (mut middle, mut last) = (Vec::new(), start.clone());
        for (i, segment) in self.segments.iter().enumerate() {
            let next = segment.stop.as_ref().unwrap_or(&stop);
            if *next != last {
                let one = piece(i, &last, next)?;
                self.planner
                    .scene
                    .piece_fits(&self.expr(&last)?, &one.part)
                    .ok_or_else(declined)?;
                (value, error, last) = (
                    plus(&value, &one.value),
                    plus(&error, &one.error),
                    next.clone(),
                );
                middle.push(one.part);
            }
        }
        let parts = Parts {
            lowest: lowest.part,
            start: self.expr(&start)?,
            middle,
            highest: highest.part,
        };
        Ok(Estimate {
            plan: Plan::Parts {
                is_upwards: self.is_upwards,
                parts: Box::new(parts),
            },
            value: self.expr(&times(&int(if self.is_upwards { 1 } else { -1 }), &value))?,
            error: self.expr(&error)?,
        })
    }
}
