//! Cuts the parameters of the tubes and raises their degree, until a task is settled.

use super::posed::Posed;
use crate::stage::kernel::flow::Piece;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::search::budget::{
    FEW_PARAMETERS, MANY_TUBES, MAX_PARAMETER_CUTS, PROGRESS_PARTS,
};
use crate::stage::search::flow::{
    Atlas, Halt, HaltCause, Survey, Tree, arithmetic, check_trajectory,
};
use crate::stage::search::outcome::{Outcome, Reason, Unsettled};
use std::cell::{Cell, RefCell};

/// What a task makes of one atlas.
pub enum Attempt<T> {
    Final(Result<T, Unsettled>),
    /// The result stands unless a tube that is narrower at this point gives another.
    TooWide(Vec<Ratio>, Result<T, Unsettled>),
    /// The result stands unless a higher degree gives another.
    Coarse(Result<T, Unsettled>),
}

/// Skips the degrees that `is_enough` refuses, but for the last.
pub fn climb<T>(
    posed: &Posed,
    is_enough: impl Fn(usize) -> bool,
    task: impl for<'b> FnMut(&Atlas<'b>, &Piece<'b>) -> Result<Attempt<T>, Unsettled>,
) -> Result<T, Unsettled> {
    climb_unless(posed, is_enough, None, task)
}

/// Another way to the result, which is tried before the parameters' box is cut because a tube halts.
pub type Detour<'d, T> = &'d dyn Fn() -> Result<Option<T>, Unsettled>;

pub fn climb_unless<T>(
    posed: &Posed,
    is_enough: impl Fn(usize) -> bool,
    detour: Option<Detour<T>>,
    mut task: impl for<'b> FnMut(&Atlas<'b>, &Piece<'b>) -> Result<Attempt<T>, Unsettled>,
) -> Result<T, Unsettled> {
    let (course, parameters) = (&posed.course, posed.uncertain()?);
    let degrees = course.degrees(parameters);
    let start = degrees.iter().position(|&degree| is_enough(degree));
    let degrees = &degrees[start.unwrap_or(degrees.len() - 1)..];
    let (mut best, mut halted): (Option<Result<T, Unsettled>>, Option<Halt>) = (None, None);
    let (mut cuts, detour) = (Tree::Leaf(()), Cell::new(detour));
    for &degree in degrees {
        let at = arithmetic(course.system, degree, 0);
        let (hull, is_last) = (posed.piece(&at)?, Some(&degree) == degrees.last());
        let may_cut = is_last || parameters <= FEW_PARAMETERS;
        let more = if may_cut { MAX_PARAMETER_CUTS } else { 0 };
        let found = RefCell::new(None);
        let is_still_open = || {
            found.replace(detour.take().and_then(|detour| detour().transpose()));
            found.borrow().is_none()
        };
        let survey = Survey {
            may_cut: &is_still_open,
            ..Survey::new(course, &at)
        };
        let atlas = survey.atlas(&hull.ranges, (&cuts, more), None);
        if let Some(found) = found.take() {
            return found;
        }
        let mut atlas = match atlas {
            Ok(atlas) => atlas,
            Err(halt) => {
                let real = (!may_cut).then(|| check_trajectory(course, &hull.ranges, &halt).err());
                let goes_on = match real {
                    Some(None) => true,
                    _ => is_progress(posed, &hull, halted.as_ref(), &halt),
                };
                halted = Some(further(halted, real.flatten().unwrap_or(halt)));
                if goes_on && course.pay(&at) {
                    continue;
                }
                break;
            }
        };
        loop {
            let (point, outcome) = match task(&atlas, &hull)? {
                Attempt::Final(Err(outcome))
                    if is_computed(&best) && matches!(*outcome, Outcome::Undecided(_)) =>
                {
                    return best.unwrap_or(Err(outcome));
                }
                Attempt::Final(outcome) => return outcome,
                Attempt::TooWide(point, outcome) => (Some(point), Some(outcome)),
                Attempt::Coarse(outcome) => (None, Some(outcome)),
            };
            if is_computed(&outcome) || !is_computed(&best) {
                best = outcome;
            }
            // No cut narrows what inputs add.
            let Some(point) = point.filter(|_| course.system.inputs.is_empty()) else {
                break;
            };
            // Halving one of many tubes costs less than taking all of them again.
            let is_divided = atlas.leaves().len() >= MANY_TUBES;
            let cuts_help = is_last || is_divided || atlas.has_kink(&at, &point);
            if !(cuts_help && atlas.refine(course, &at, &point)) {
                break;
            }
        }
        cuts = atlas.cuts();
    }
    best.unwrap_or_else(|| Err(halted.map_or(Reason::Rejected.into(), |halt| posed.halted(halt))))
}

fn is_computed<T>(result: &Option<Result<T, Unsettled>>) -> bool {
    matches!(result, Some(Ok(_)))
}

/// A tube that runs out of work says less than an earlier one that got further.
fn further(earlier: Option<Halt>, halt: Halt) -> Halt {
    earlier
        .filter(|earlier| earlier.time > halt.time)
        .unwrap_or(halt)
}

/// Whether a higher degree may get past the halt, as the last one did.
fn is_progress(posed: &Posed, hull: &Piece, earlier: Option<&Halt>, halt: &Halt) -> bool {
    let span = posed
        .course
        .enclose(hull, &(&hull.system.stop - &hull.system.start));
    let least =
        span.map_or(Ratio::ZERO, |span| hull.at.scale.value(&span.hi)) / ratio(PROGRESS_PARTS, 1);
    !matches!(halt.cause, HaltCause::OutOfWork | HaltCause::Unknown(_))
        && earlier.is_none_or(|earlier| &halt.time - &earlier.time > least)
}
