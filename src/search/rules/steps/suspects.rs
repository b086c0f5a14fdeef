//! Points at which a goal seems satisfiable, in the statement's own variables, for the caller to check.

use super::boxes::{rational, value_at};
use super::goal::{Cause, Goal, unknowns};
use super::survey::inner_point;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::Term;
use crate::stage::search::budget::{ASKING_WORK, CONTACT_BITS, SUSPECT_LADDER};
use crate::stage::search::numbers::{lg, midpoint, power_of_two};

/// Records the place, and asks the caller about it. The unknowns that are not given get some value
/// in their ranges. Returns `otherwise` unless it is a counterexample.
pub fn suspect(goal: &Goal, given: &[(Term, Ratio)], otherwise: Cause) -> Cause {
    if goal.depth.side_conditions > 0 {
        return otherwise;
    }
    let all = unknowns(&goal.origin);
    let value = |(unknown, fallback): (&Term, f64)| {
        let own = given.iter().find(|(other, _)| other == unknown);
        own.map_or_else(|| rational(fallback), |(_, value)| value.clone())
    };
    let point: Vec<Ratio> = all
        .iter()
        .zip(inner_point(goal, &all, 0))
        .map(value)
        .collect();
    let smallest = point
        .iter()
        .filter(|x| !x.is_zero())
        .map(lg)
        .fold(0.0, f64::min);
    let bits = CONTACT_BITS + (-smallest) as u32;
    let original =
        |term: &Term| value_at(goal, term, &all, &point, bits).map(|(lo, hi)| midpoint(&lo, &hi));
    let Some(point) = goal
        .origin
        .iter()
        .map(original)
        .collect::<Option<Vec<Ratio>>>()
    else {
        return otherwise;
    };
    goal.search
        .near
        .replace(Some(point.iter().map(|x| x.to_f64().value()).collect()));
    goal.charge(ASKING_WORK);
    if (goal.search.is_counterexample)(&point) {
        Cause::Counterexample
    } else {
        otherwise
    }
}

/// The same for points ever nearer to where the unknown is 0.
pub fn suspect_towards_zero(goal: &Goal, small: &Term, otherwise: Cause) -> Cause {
    let reach = goal.ends(small).map_or(Ratio::ONE, |(_, hi)| hi);
    let at = |k: &i64| {
        suspect(
            goal,
            &[(small.clone(), &reach * power_of_two(-k))],
            otherwise,
        )
    };
    SUSPECT_LADDER
        .iter()
        .map(at)
        .find(|cause| *cause == Cause::Counterexample)
        .unwrap_or(otherwise)
}
