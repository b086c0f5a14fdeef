//! A claim about solutions: a certificate, or a trajectory that refutes it.

use super::blame::blame;
use super::ladder::{Attempt, Detour, climb_unless};
use super::posed::Posed;
use super::range::short_range;
use super::trap::{Reach, by_trap};
use crate::stage::kernel::flow::{Certificate, Chart, Piece};
use crate::stage::kernel::reals::ratio;
use crate::stage::kernel::rules::{Fact, Op, Signs, Term, int, num};
use crate::stage::search::budget::{CALL_RANGE_PARTS, FINDING_SHARE};
use crate::stage::search::flow::{Atlas, Miss, cover};
use crate::stage::search::methods::method::Proved;
use crate::stage::search::outcome::{Checked, Evidence, Outcome, Reason, Unsettled};
use crate::stage::syntax::{Claim, Relation};
use std::cell::Cell;

pub fn prove(posed: &Posed, claim: &Claim, hypotheses: &[Claim]) -> Result<Proved, Unsettled> {
    let (checked, empty) = certify(posed, &posed.claim(claim)?, hypotheses)?;
    Ok(Proved {
        evidence: Evidence::Flow(checked.into()),
        room: None,
        empty,
    })
}

/// A certificate, and the first of the hypotheses that holds nowhere.
pub fn certify(
    posed: &Posed,
    claim: &Term,
    hypotheses: &[Claim],
) -> Result<(Checked, Option<usize>), Unsettled> {
    let trapped = |reach| {
        let found = by_trap(posed, claim, reach)?;
        Ok::<_, Unsettled>(found.map(|checked| (checked, posed.inquiry.first_empty(hypotheses, 0))))
    };
    if posed.course.system.is_endless {
        return trapped(Reach::All)?.ok_or_else(|| Reason::NoInvariant.into());
    }
    // No tube shows an equation.
    let mut goal = claim;
    while let (Op::Implies, [_, conclusion]) = (goal.op(), goal.args()) {
        goal = conclusion;
    }
    if matches!(goal.op(), Op::Compare(Relation::Eq))
        && let Some(found) = trapped(Reach::Own)?
    {
        return Ok(found);
    }
    let is_tried = Cell::new(false);
    let once = || match is_tried.replace(true) {
        true => Ok(None),
        false => trapped(Reach::All),
    };
    match by_tubes(posed, claim, hypotheses, &once) {
        Err(outcome) if matches!(*outcome, Outcome::Undecided(_)) => once()?.ok_or(outcome),
        found => found,
    }
}

fn by_tubes(
    posed: &Posed,
    claim: &Term,
    hypotheses: &[Claim],
    detour: Detour<(Checked, Option<usize>)>,
) -> Result<(Checked, Option<usize>), Unsettled> {
    let mut has_asked_rules = false;
    climb_unless(
        posed,
        |_| true,
        Some(detour),
        |atlas, hull| {
            let evidence = match cover(&posed.course, atlas, hull, claim) {
                Ok(inner) => posed.checked(hull, claim, &posed.under_domain(inner))?,
                Err(miss) => {
                    let asks = !matches!(miss, Miss::Fails(_))
                        && !std::mem::replace(&mut has_asked_rules, true);
                    match asks.then(|| by_rules(posed, atlas, hull, claim)).flatten() {
                        Some(evidence) => evidence,
                        None => return Ok(blame(posed, atlas, hull, claim, miss)),
                    }
                }
            };
            posed.course.evaluator.budget.refill(FINDING_SHARE);
            let is_empty = |hypothesis: &Claim| {
                let never = posed
                    .claim(hypothesis)
                    .map(|h| h.join(Op::Implies, &int(0)));
                never.is_ok_and(|never| cover(&posed.course, atlas, hull, &never).is_ok())
            };
            let empty = (hypotheses.iter().position(is_empty))
                .or_else(|| posed.inquiry.first_empty(hypotheses, 0));
            Ok(Attempt::Final(Ok((evidence, empty))))
        },
    )
}

/// The rules, given only the range of each call. They take the logic that no cut settles, and
/// variables without an end.
fn by_rules<'b>(
    posed: &Posed,
    atlas: &Atlas<'b>,
    hull: &Piece<'b>,
    claim: &Term,
) -> Option<Checked> {
    let (course, system) = (&posed.course, hull.system);
    let before = course.evaluator.budget.left();
    course.evaluator.budget.set(before / 4);
    let within = |call: usize| {
        let value = Term::var(system.width + call);
        let share = ratio(1, CALL_RANGE_PARTS);
        let range = short_range(course, atlas, hull, (&value, None), &share).ok()??;
        Some(Term::new(
            Op::Within,
            vec![value, num(range.lo), num(range.hi)],
        ))
    };
    let ranges: Option<Vec<Term>> = (0..system.calls.len()).map(within).collect();
    let premise = ranges.and_then(|all| all.into_iter().reduce(|a, b| a.join(Op::And, &b)));
    let found = premise.and_then(|premise| {
        let given = [Fact::new(&posed.whole(&premise), Signs::TRUE)];
        let proof = (posed.inquiry)
            .ask(&posed.whole(claim), &given, 8, &|_| false)
            .ok()?;
        let inner: Chart = match proof.theorem.hypotheses() {
            [] => cover(course, atlas, hull, &int(1)).ok()?,
            _ => posed.under_domain(cover(course, atlas, hull, &premise).ok()?),
        };
        Some(inner.map(&|inner| Certificate::Rules(proof.theorem.clone(), Box::new(inner))))
    });
    course
        .evaluator
        .budget
        .set(before - before / 4 + course.evaluator.budget.left());
    posed.checked(hull, claim, &found?).ok()
}
