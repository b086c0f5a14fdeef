//! The range of an expression in solutions.

use super::blame::blame;
use super::claim::certify;
use super::inputs::reached;
use super::ladder::{Attempt, climb};
use super::posed::Posed;
use crate::stage::kernel::flow::Piece;
use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::rules::{Op, Term, num};
use crate::stage::search::budget::{
    ENDLESS_ROOM_PARTS, INPUT_BOUND_PARTS, MANY_BOUND_PARTS, MANY_PARAMETERS, step_accuracy,
};
use crate::stage::search::cover::Looseness;
use crate::stage::search::flow::{Atlas, Course, Extent, Miss, cover, extent};
use crate::stage::search::methods::method::{Accuracy, Enclosed};
use crate::stage::search::numbers::{length, lg, roundest};
use crate::stage::search::outcome::{Evidence, Reason, Unsettled};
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
    let width = -(&least[0] + &least[1]);
    let end = |side: usize| {
        let (least, excess) = (&least[side], &excess[side]);
        if excess * ratio(64, 1) <= tolerance && length(least) <= SHORT_END {
            return least.clone();
        }
        let unit = hull.at.scale.value(&64.into());
        // What inputs add is no error of the tube, and takes no room.
        let room = match course.system.inputs.is_empty() {
            true => (&tolerance / ratio(2, 1)).max(excess.clone()).max(unit),
            false => (&width / ratio(256, 1)).max(unit),
        };
        roundest(&(least - &room), &(least - room / ratio(2, 1)), 10)
    };
    let (lo, hi) = (end(0), -end(1));
    let off = (&excess[0] + &least[0] - &lo).max(&excess[1] + &least[1] + &hi);
    let loose = too_wide.map(|point| (point, off));
    Ok(Some(Range { lo, hi, loose }))
}

/// The range that simulation suggests, with ever more room until a trap shows it.
fn for_all_time(
    posed: &Posed,
    subject: &Term,
    guarded: &dyn Fn(Term) -> Term,
) -> Result<Enclosed, Unsettled> {
    let [lo, hi] = super::trap::simulated_range(posed, subject).ok_or(Reason::NoInvariant)?;
    let size = (&hi - &lo)
        .max((&lo).max(&-&hi) / ratio(64, 1))
        .max(ratio(1, 1 << 20));
    let shown = |parts: &i64| {
        let room = &size / ratio(*parts, 1);
        let lo = roundest(&(&lo - &room), &(&lo - &room / ratio(2, 1)), 10);
        let hi = roundest(&(&hi + &room / ratio(2, 1)), &(&hi + &room), 10);
        let claim = Term::new(
            Op::Within,
            vec![subject.clone(), num(lo.clone()), num(hi.clone())],
        );
        let (checked, _) = certify(posed, &guarded(claim), &[]).ok()?;
        Some(Enclosed {
            lo,
            hi,
            evidence: Evidence::Flow(checked.into()),
            looseness: Some(Looseness::OffBy(room)),
        })
    };
    ENDLESS_ROOM_PARTS
        .iter()
        .find_map(shown)
        .ok_or_else(|| Reason::NoInvariant.into())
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
    let has_many = posed.uncertain()? >= MANY_PARAMETERS;
    let is_sharp = |degree| has_many || f64::from(step_accuracy(degree)) > 8.0 - lg(share);
    let is_enough = |degree| degree >= least_degree && is_sharp(degree);
    let (course, defined) = (&posed.course, guarded(subject.under(Op::Any)));
    if course.system.is_endless {
        return for_all_time(posed, &subject, &guarded);
    }
    let mut seen = None;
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
        let (mut point, mut off) = range.loose.unzip();
        let near_enough = (&range.hi - &range.lo)
            / ratio(MANY_BOUND_PARTS * i64::from(posed.inquiry.effort.max(1)), 1);
        point.take_if(|_| has_many && off.as_ref().is_some_and(|off| *off <= near_enough));
        if !course.system.inputs.is_empty() && condition.is_none() {
            let both = || reached(posed, hull, &subject).zip(reached(posed, hull, &-&subject));
            if let Some((lo, hi)) = &*seen.get_or_insert_with(both) {
                let gap = (lo - &range.lo).max(&range.hi + hi);
                point.take_if(|_| &gap * ratio(INPUT_BOUND_PARTS, 1) <= &range.hi - &range.lo);
                off = off.map(|off| off.min(gap));
            }
        }
        let enclosed = Ok(Enclosed {
            lo: range.lo,
            hi: range.hi,
            evidence: Evidence::Flow(
                posed
                    .checked(hull, &claim, &posed.under_domain(inner))?
                    .into(),
            ),
            looseness: off.map(Looseness::OffBy),
        });
        Ok(match point {
            Some(point) => Attempt::TooWide(point, enclosed),
            None => Attempt::Final(enclosed),
        })
    })
}
