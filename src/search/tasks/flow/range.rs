//! A `bound` of solutions, and the range of a model's remainder.

use super::claim::blame;
use super::ladder::{Attempt, climb};
use super::posed::Posed;
use crate::stage::kernel::flow::Piece;
use crate::stage::kernel::reals::{Ratio, ratio, to_rat};
use crate::stage::kernel::rules::{Op, Term, num};
use crate::stage::search::budget::step_accuracy;
use crate::stage::search::cover::Looseness;
use crate::stage::search::flow::{Atlas, Course, Extent, Miss, cover, extent};
use crate::stage::search::numbers::{length, lg, power_of_ten, roundest};
use crate::stage::search::tasks::finding::{Note, Reason};
use crate::stage::search::tasks::job::Unsettled;
use crate::stage::search::tasks::outcome::{Answer, Outcome};
use crate::stage::syntax::{Claim, Expr};

/// The bits of an end that is stated as it is, since the values reach it.
const SHORT_END: usize = 40;

pub struct Range {
    pub lo: Ratio,
    pub hi: Ratio,
    /// Where the tube is too wide for the tolerance, and how far an end may be off.
    loose: Option<(Vec<Ratio>, Ratio)>,
}

/// Short ends, with the room that their certificate needs. There are none if the condition holds nowhere.
pub fn short_range<'b>(
    course: &Course,
    atlas: &Atlas<'b>,
    hull: &Piece<'b>,
    subject: (&Term, Option<&Term>),
    share: &Ratio,
) -> Result<Option<Range>, Miss> {
    let Some(Extent {
        least,
        excess,
        tolerance,
        too_wide,
    }) = extent(course, atlas, hull, subject, share)?
    else {
        return Ok(None);
    };
    let end = |side: usize| {
        let (least, excess) = (&least[side], &excess[side]);
        if excess * ratio(64, 1) <= tolerance && length(least) <= SHORT_END {
            return least.clone();
        }
        let unit = hull.at.scale.value(&64.into());
        let room = (&tolerance / ratio(2, 1)).max(excess.clone()).max(unit);
        roundest(&(least - &room), &(least - room / ratio(2, 1)), 10)
    };
    let (lo, hi) = (end(0), -end(1));
    let off = (&excess[0] + &least[0] - &lo).max(&excess[1] + &least[1] + &hi);
    let loose = too_wide.map(|point| (point, off));
    Ok(Some(Range { lo, hi, loose }))
}

/// The range of `subject` where the condition holds, to a `share` of its larger end.
pub fn decide_range(
    posed: &Posed,
    (subject, condition): (&Expr, Option<&Claim>),
    (share, least_degree): (&Ratio, usize),
    answer: impl Fn(&Range) -> Answer,
) -> Result<Outcome, Unsettled> {
    let subject = posed.claim(&Claim::Defined(subject.clone()))?.args()[0].clone();
    let condition = condition.map(|claim| posed.claim(claim)).transpose()?;
    let guarded =
        |claim: Term| (condition.iter()).fold(claim, |claim, h| h.join(Op::Implies, &claim));
    let is_enough =
        |degree| degree >= least_degree && f64::from(step_accuracy(degree)) > 8.0 - lg(share);
    let (course, defined) = (&posed.course, guarded(subject.under(Op::Any)));
    climb(posed, is_enough, |atlas, hull| {
        let range = match short_range(course, atlas, hull, (&subject, condition.as_ref()), share) {
            Ok(range) => range.ok_or(Reason::EmptyCondition)?,
            Err(miss) => {
                let miss = cover(course, atlas, hull, &defined).err().unwrap_or(miss);
                return Ok(blame(posed, atlas, hull, &defined, miss));
            }
        };
        let ends = [&range.lo, &range.hi].map(|end| num(end.clone()));
        let claim = guarded(Term::new(
            Op::Within,
            [std::slice::from_ref(&subject), &ends[..]].concat(),
        ));
        let inner = match cover(course, atlas, hull, &claim) {
            Ok(inner) => inner,
            Err(Miss::Fails(_)) => return Err(Reason::Rejected.into()),
            Err(miss) => return Ok(blame(posed, atlas, hull, &defined, miss)),
        };
        let note = |(_, off): &(_, Ratio)| Note::Loose(Looseness::OffBy(off.clone()));
        let outcome = Outcome::Computed {
            answer: answer(&range),
            evidence: posed.evidence(hull, &claim, &posed.under_domain(inner))?,
            notes: range.loose.iter().map(note).collect(),
        };
        Ok(match range.loose {
            Some((point, _)) => Attempt::TooWide(point, outcome),
            None => Attempt::Final(outcome),
        })
    })
}

pub fn decide_bound(
    posed: &Posed,
    subject: &Expr,
    condition: Option<&Claim>,
    digits: u32,
) -> Result<Outcome, Unsettled> {
    let share = power_of_ten(-i64::from(digits));
    decide_range(posed, (subject, condition), (&share, 0), |range| {
        Answer::Range(to_rat(&range.lo), to_rat(&range.hi))
    })
}
