//! Tubes around the solutions of differential equations.

mod blame;
mod claim;
mod continuity;
mod crossing;
mod expansion;
mod inputs;
mod ladder;
mod posed;
mod range;
mod sketch;
mod trap;

pub use sketch::{Sketch, sketch};

use super::method::{Accuracy, Around, Enclosed, Expansion, Method, Proved, Run};
use crate::stage::kernel::reals::from_rat;
use crate::stage::search::flow::Hindrance;
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{Evidence, Note, Outcome, Reason, Unsettled, Unsolved};
use crate::stage::syntax::{Claim, Expr, Flow, Statement, Task};
use posed::Posed;

/// `progress` is told which share of the time each tube has covered.
pub fn run(
    statement: &Statement,
    flow: &Flow,
    options: &Options,
    progress: &dyn Fn(f64),
    task: Run,
) -> Result<Outcome, Unsettled> {
    let first = run_on(statement, flow, options, progress, task);
    let Err(Outcome::Undecided(Reason::Halted { halt, .. })) = first.as_ref().map_err(|e| &**e)
    else {
        return first;
    };
    let is_at_start = flow
        .start
        .rational()
        .is_some_and(|start| from_rat(start) == halt.time);
    if !(is_at_start && matches!(halt.cause, Hindrance::Domain(_))) {
        return first;
    }
    match run_on(statement, &flow.eased(), options, progress, task) {
        Err(outcome) if matches!(*outcome, Outcome::Undecided(_)) => first,
        second => second,
    }
}

fn run_on(
    statement: &Statement,
    flow: &Flow,
    options: &Options,
    progress: &dyn Fn(f64),
    task: Run,
) -> Result<Outcome, Unsettled> {
    let prove = |other: &Statement, claim: &Claim| {
        Posed::run(other, flow, options, progress, |posed| {
            Ok(claim::certify(posed, &posed.claim(claim)?, &[])?.0)
        })
    };
    Posed::run(statement, flow, options, progress, |posed| {
        let mut outcome = match &statement.task {
            Task::Exists(claim) => crossing::exists(posed, claim, &prove),
            Task::Roots { subject, digits } => {
                crossing::roots(posed, &subject.body, *digits, &prove)
            }
            Task::Prove(_) | Task::Bound { .. } | Task::Model { .. } => task(posed),
        }?;
        if let Outcome::Computed {
            evidence: Evidence::Flow(traced),
            notes,
            ..
        } = &mut outcome
            && !traced.is_solvable()
        {
            notes.push(Note::Unsolved(match posed.rough_part() {
                _ if flow.is_eased => Unsolved::Edge,
                Some(part) => Unsolved::Rough(part),
                None => Unsolved::Unbounded,
            }));
        }
        Ok(outcome)
    })
}

impl Method for Posed<'_> {
    fn prove(&self, claim: &Claim, hypotheses: &[Claim]) -> Result<Proved, Unsettled> {
        claim::prove(self, claim, hypotheses)
    }

    fn enclose(
        &self,
        e: &Expr,
        condition: Option<&Claim>,
        accuracy: &Accuracy,
    ) -> Result<Enclosed, Unsettled> {
        range::enclose(self, e, condition, accuracy)
    }

    fn expand(&self, e: &Expr, around: &[Around], degree: u32) -> Result<Expansion, Unsettled> {
        expansion::expand(self, e, around, degree)
    }
}
