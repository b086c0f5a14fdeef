//! Single solutions under the worst inputs: they refute a claim, or show how sharp a range is.

use super::blame::described;
use super::posed::Posed;
use crate::stage::kernel::flow::Piece;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rules::Term;
use crate::stage::search::budget::flow_degrees;
use crate::stage::search::flow::{Steering, arithmetic, at_point, judge, steer, whole_tube};
use crate::stage::search::outcome::{Outcome, Refutation};
use std::rc::Rc;

/// Looks at the one solution on which simulation finds the term least.
fn on_worst<T>(
    posed: &Posed,
    hull: &Piece,
    term: &Term,
    look: impl FnOnce(&Posed, &Piece, &Steering) -> Option<T>,
) -> Option<T> {
    let steering = steer(&posed.course, &hull.ranges, term)?;
    (posed.course.is_inside)(&steering.point).then_some(())?;
    let system = steering.system(hull.system);
    let (single, at) = (
        posed.on(&system, None),
        arithmetic(&system, flow_degrees(0)[0], 0),
    );
    let piece = at_point(&Piece::new(&system, &at), &steering.point);
    let tube = whole_tube(&single.course, &at, piece.ranges.clone()).ok()?;
    look(&single, &piece.with(&Rc::new(tube)), &steering)
}

/// The outcome if some input makes the claim false or undefined.
pub fn driven(posed: &Posed, hull: &Piece, claim: &Term) -> Option<Outcome> {
    // Where the variables' ranges say all of a hypothesis, it would only blur how far the claim is from failing.
    let (ranges, goal) = posed.conclusion(hull, claim);
    on_worst(posed, &hull.on(ranges), &goal, |single, piece, steering| {
        let verdict = judge(&single.course, piece, claim);
        let exact = |schedule: &Vec<(Ratio, Ratio)>| {
            Vec::from_iter(schedule.iter().map(|(from, x)| (to_rat(from), to_rat(x))))
        };
        Some(
            match described(single, claim, &steering.point, piece, verdict)? {
                Outcome::Refuted { point, refutation } => {
                    let inputs = steering.schedules.iter().map(exact).collect();
                    let refutation = Refutation::Driven(refutation.into(), inputs);
                    Outcome::Refuted { point, refutation }
                }
                outcome => outcome,
            },
        )
    })
}

/// A number that the term gets down to.
pub fn reached(posed: &Posed, hull: &Piece, term: &Term) -> Option<Ratio> {
    on_worst(posed, hull, term, |single, piece, _| {
        Some(
            piece
                .at
                .scale
                .value(&single.course.enclose(piece, term).ok()?.hi),
        )
    })
}
