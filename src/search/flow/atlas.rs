//! Tubes for all parameters: one for their whole box, or for each part where that is too wide.

use super::course::{Course, Halt, HaltCause, arithmetic};
use super::cuts::{influences, middle};
use super::integrate::{integrate, whole_tube};
use crate::stage::kernel::flow::{Arithmetic, Piece, Ranges, Tube};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::search::budget::{
    KINK_EXCESS, MAX_FLOW_STEPS, MAX_PARAMETER_CUTS, PROGRESS_PARTS, flow_degrees, step_accuracy,
};
use crate::stage::search::numbers::midpoint;
use std::rc::Rc;

/// A box that is cut into parts.
pub enum Tree<T> {
    Leaf(T),
    Cut(usize, Ratio, Box<[Self; 2]>),
}

pub type Atlas<'a> = Tree<Rc<Tube<'a>>>;

/// Fails if the halt is not for the width of the ranges, since their middle halts too.
pub fn check_trajectory(course: &Course, ranges: &Ranges, halt: &Halt) -> Result<(), Halt> {
    if matches!(halt.cause, HaltCause::OutOfWork | HaltCause::Unknown(_)) {
        return Err(halt.clone());
    }
    let fixed = |ranges: Ranges, i: usize| match ranges.bounded(i).map(|(a, b)| midpoint(a, b)) {
        Some(x) => ranges.above(i, &x).under(i, &x),
        None => ranges,
    };
    let point = course.parameters().into_iter().fold(ranges.clone(), fixed);
    let at = arithmetic(course.system, flow_degrees(0)[0], 0);
    match whole_tube(course, &at, point) {
        Ok(_) => Ok(()),
        Err(own) if matches!(own.cause, HaltCause::OutOfWork) => Err(halt.clone()),
        Err(own) => Err(Halt {
            time: halt.time.clone().min(own.time),
            cause: own.cause,
        }),
    }
}

/// For each variable of the claim, its share of a tube's terms of the highest degree, at the
/// starts of the steps.
fn truncation(tube: &Tube, width: usize, degree: usize) -> Vec<Int> {
    let mut sums = vec![Int::ZERO; width];
    for state in tube.segments().iter().flat_map(|step| &step.states) {
        let own = influences(&state.model.poly.parts()[0], width, degree);
        sums.iter_mut().zip(own).for_each(|(sum, own)| *sum += own);
    }
    sums
}

/// The parameter to cut. The degree falls until some terms have it, and without any they take turns.
fn culprit(course: &Course, tube: &Tube, degree: usize, depth: usize) -> Option<usize> {
    let wide = course.uncertain(tube.ranges());
    let largest = |degree: usize| {
        let sums = truncation(tube, course.system.width, degree);
        (wide.iter().filter(|&&i| !sums[i].is_zero())).max_by_key(|&&i| sums[i].clone())
    };
    let turn = wide.get(depth % wide.len().max(1));
    (1..=degree).rev().find_map(largest).or(turn).copied()
}

impl<T> Tree<T> {
    pub fn leaves(&self) -> Vec<&T> {
        match self {
            Self::Leaf(leaf) => vec![leaf],
            Self::Cut(.., sides) => sides.iter().flat_map(Self::leaves).collect(),
        }
    }

    /// The part that holds a point.
    pub fn at(&self, point: &[Ratio]) -> &T {
        match self {
            Self::Leaf(leaf) => leaf,
            Self::Cut(i, x, sides) => sides[usize::from(point[*i] > *x)].at(point),
        }
    }

    pub fn cuts(&self) -> Tree<()> {
        match self {
            Self::Leaf(_) => Tree::Leaf(()),
            Self::Cut(i, x, sides) => {
                Tree::Cut(*i, x.clone(), Box::new(sides.each_ref().map(Self::cuts)))
            }
        }
    }
}

/// Takes tubes, and cuts the parameters' box where one halts.
pub struct Survey<'a, 's> {
    pub course: &'s Course<'a>,
    pub at: &'a Arithmetic,
    /// Is asked before each such cut.
    pub may_cut: &'s dyn Fn() -> bool,
}

impl<'a, 's> Survey<'a, 's> {
    pub fn new(course: &'s Course<'a>, at: &'a Arithmetic) -> Self {
        Self {
            course,
            at,
            may_cut: &|| true,
        }
    }

    /// With these cuts, and up to so many more towards one point. `earlier` is the halt of a wider tube.
    pub fn atlas(
        &self,
        ranges: &Ranges,
        (cuts, more): (&Tree<()>, usize),
        earlier: Option<&Halt>,
    ) -> Result<Atlas<'a>, Halt> {
        let Self { course, at, .. } = *self;
        if let Tree::Cut(i, x, sides) = cuts {
            let lower = self.atlas(&ranges.clone().under(*i, x), (&sides[0], more), earlier)?;
            let upper = self.atlas(&ranges.clone().above(*i, x), (&sides[1], more), earlier)?;
            return Ok(Tree::Cut(*i, x.clone(), Box::new([lower, upper])));
        }
        let (tube, halt) = integrate(course, at, ranges.clone())?;
        let Some(halt) = halt else {
            return Ok(Tree::Leaf(Rc::new(tube)));
        };
        let i = culprit(course, &tube, at.degree, more).filter(|_| more > 0 && (self.may_cut)());
        let i = i.ok_or(halt.clone())?;
        // A cut that took the tube further has shown that the width is the cause.
        let least = at.scale.value(&(tube.span() / PROGRESS_PARTS));
        let has_gained = matches!(halt.cause, HaltCause::TooWide | HaltCause::Steep)
            && earlier.is_some_and(|earlier| &halt.time - &earlier.time > least);
        if !has_gained {
            check_trajectory(course, ranges, &halt)?;
        }
        (self.halves(ranges, i, more - 1, Some(&halt))).map_err(|inner| match inner.cause {
            HaltCause::OutOfWork => halt,
            _ => inner,
        })
    }

    fn halves(
        &self,
        ranges: &Ranges,
        i: usize,
        more: usize,
        earlier: Option<&Halt>,
    ) -> Result<Atlas<'a>, Halt> {
        let sides = Box::new([Tree::Leaf(()), Tree::Leaf(())]);
        self.atlas(
            ranges,
            (&Tree::Cut(i, middle(ranges, i), sides), more),
            earlier,
        )
    }
}

impl<'a> Atlas<'a> {
    /// Whether the tube that holds a point owes its error to a kink, which only a cut narrows.
    pub fn has_kink(&self, at: &Arithmetic, point: &[Ratio]) -> bool {
        let (mut radii, mut expected) = (Int::ZERO, Int::ZERO);
        for state in self
            .at(point)
            .segments()
            .iter()
            .flat_map(|step| &step.states)
        {
            let size = state.reach().max(at.scale.one().clone());
            radii += &state.model.err;
            expected += size >> step_accuracy(at.degree) as usize;
            expected += state
                .model
                .poly
                .grades()
                .iter()
                .skip(at.degree)
                .sum::<Int>();
        }
        radii > expected * KINK_EXCESS
    }

    /// Halves the tube that holds a point. Returns whether it could.
    pub fn refine(&mut self, course: &Course<'a>, at: &'a Arithmetic, point: &[Ratio]) -> bool {
        let steps: usize = self.leaves().iter().map(|tube| tube.segments().len()).sum();
        steps < course.evaluator.budget.limit(MAX_FLOW_STEPS)
            && self.refine_tube(course, at, point, 0).is_some()
    }

    fn refine_tube(
        &mut self,
        course: &Course<'a>,
        at: &'a Arithmetic,
        point: &[Ratio],
        depth: usize,
    ) -> Option<()> {
        let tube = match self {
            Self::Cut(i, x, sides) => {
                return sides[usize::from(point[*i] > *x)].refine_tube(
                    course,
                    at,
                    point,
                    depth + 1,
                );
            }
            Self::Leaf(tube) => tube.clone(),
        };
        let i = culprit(course, &tube, at.degree, depth)?;
        let more = MAX_PARAMETER_CUTS.checked_sub(depth)?;
        *self = (Survey::new(course, at).halves(tube.ranges(), i, more, None)).ok()?;
        Some(())
    }

    /// The part of a piece that each tube holds.
    pub fn pieces(&self, whole: &Piece<'a>) -> Vec<Piece<'a>> {
        let piece = |tube: &Rc<Tube<'a>>| whole.on(tube.ranges().clone()).with(tube);
        self.leaves().into_iter().map(piece).collect()
    }
}
