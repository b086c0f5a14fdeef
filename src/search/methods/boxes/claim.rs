//! A certificate for each atom, or a counterexample to one.

use super::domain::Boxes;
use super::explain::{explain, refuted_at, stuck_reason, unless_undefined};
use super::job::Job;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::{Certificate, Claim, Goal, Id};
use crate::stage::search::budget::{COUNTEREXAMPLE_SHARE, ROOM_DIGITS};
use crate::stage::search::cover::{certify_goal, new_evaluator};
use crate::stage::search::evaluate::{Evaluator, Shared, Stop};
use crate::stage::search::methods::method::Proved;
use crate::stage::search::numbers::round_down_to_digits;
use crate::stage::search::outcome::{Outcome, Reason, Unsettled};
use crate::stage::search::witness::{scattered_counterexample, simplest_counterexample};
use crate::stage::syntax::Atom;

pub fn prove(job: &Job, atoms: &[Atom]) -> Result<Proved, Unsettled> {
    let claim = Claim::new(job.variables, atoms)?;
    let evaluator = new_evaluator(claim.graph.clone(), &Shared::new(job.effort));
    let (mut certificates, mut rooms, mut unsettled) = (Vec::new(), Vec::new(), None);
    for goal in &claim.goals {
        // Once an atom is undecided, the others are only searched for a counterexample.
        let parts = if unsettled.is_some() {
            2 * claim.goals.len()
        } else {
            1
        };
        evaluator.budget.refill(parts as u64);
        let certified = certify_goal(&evaluator, goal, job.boxes.hull.clone());
        rooms.extend(certified.room);
        match certified.result {
            Ok(certificate) => certificates.push(certificate),
            Err(stop) => match explain_goal(job, &evaluator, goal, stop, certified.tightest) {
                outcome @ Outcome::Undecided(_) => unsettled = unsettled.or(Some(outcome)),
                outcome => {
                    unsettled = Some(outcome);
                    break;
                }
            },
        }
    }
    if let Some(outcome) = unsettled {
        let roots: Vec<Id> = claim.goals.iter().flat_map(Goal::roots).collect();
        return Err(unless_undefined(&evaluator, &job.boxes, &job.names, &roots, outcome).into());
    }
    let each = |rest, first| Certificate::Each(Box::new(first), Box::new(rest));
    let certificate = certificates
        .into_iter()
        .rev()
        .reduce(each)
        .ok_or(Reason::EmptyClaim)?;
    let room = rooms
        .into_iter()
        .min()
        .map(|room| to_rat(&round_down_to_digits(&room, ROOM_DIGITS)));
    Ok(Proved {
        evidence: job.evidence(&claim, certificate)?,
        room,
        empty: None,
    })
}

fn explain_goal(
    job: &Job,
    evaluator: &Evaluator,
    goal: &Goal,
    stop: Stop,
    tightest: Option<(Ratio, Vec<Ratio>)>,
) -> Outcome {
    let boxes = &job.boxes;
    let refute = |stop: &Stop| refute(evaluator, boxes, goal, stop);
    evaluator.budget.refill(COUNTEREXAMPLE_SHARE);
    if let Stop::Stuck(stuck) = stop {
        let found = scattered_counterexample(evaluator, goal, &boxes.inner);
        evaluator.budget.refill(COUNTEREXAMPLE_SHARE);
        let refuted = found.as_ref().and_then(refute);
        return refuted
            .unwrap_or_else(|| Outcome::Undecided(stuck_reason(evaluator, stuck, tightest)));
    }
    if let Some(refuted) = refute(&stop) {
        return refuted;
    }
    let outcome = explain(evaluator, boxes, &job.names, stop);
    if matches!(outcome, Outcome::Undecided(Reason::PastEnd(_))) && boxes.has_interior() {
        // The claim may also fail inside the domain.
        let inside = certify_goal(evaluator, goal, boxes.inner.clone()).result;
        return inside.as_ref().err().and_then(refute).unwrap_or(outcome);
    }
    outcome
}

/// A counterexample in the domain, as simple as can be found near the one that stopped the search.
fn refute(evaluator: &Evaluator, boxes: &Boxes, goal: &Goal, stop: &Stop) -> Option<Outcome> {
    let Stop::False { gap, point } = stop else {
        return None;
    };
    let gap = match goal {
        Goal::Gaps(gaps) => gaps.get(*gap),
        Goal::Nonzero(_) | Goal::Defined(_) => None,
    };
    let setting = evaluator.first_setting(&goal.roots());
    let simpler = gap
        .filter(|_| boxes.has_interior() && !point.is_empty())
        .and_then(|gap| simplest_counterexample(evaluator, gap, &boxes.inner, point, &setting));
    let point = simpler.or_else(|| boxes.contains(point).then(|| point.clone()))?;
    Some(refuted_at(evaluator, gap, &point))
}
