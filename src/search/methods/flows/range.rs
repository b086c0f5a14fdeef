//! The range of an expression in solutions.

use super::blame::blame;
use super::ladder::{Attempt, climb};
use super::posed::Posed;
use crate::stage::kernel::flow::Piece;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Op, Term, num};
use crate::stage::search::budget::step_accuracy;
use crate::stage::search::cover::Looseness;
use crate::stage::search::flow::{Atlas, Course, Extent, Miss, cover, extent};
use crate::stage::search::methods::method::{Accuracy, Enclosed};
use crate::stage::search::numbers::{length, lg, roundest};
use crate::stage::search::outcome::{Reason, Unsettled};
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

pub fn enclose(
    posed: &Posed,
    subject: &Expr,
    condition: Option<&Claim>,
    accuracy: &Accuracy,
) -> Result<Enclosed, Unsettled> {
    let (share, least_degree) = (
        &accuracy.tolerance.required,
        accuracy.order.map_or(0, |order| order as usize + 1),
    );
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
        let (point, off) = range.loose.unzip();
        let enclosed = Ok(Enclosed {
            lo: range.lo,
            hi: range.hi,
            evidence: posed.evidence(hull, &claim, &posed.under_domain(inner))?,
            looseness: off.map(Looseness::OffBy),
        });
        Ok(match point {
            Some(point) => Attempt::TooWide(point, enclosed),
            None => Attempt::Final(enclosed),
        })
    })
}
