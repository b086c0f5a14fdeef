//! A range by the rules. Points give the extreme values, and the rules prove a range that is
//! wider by the tolerance. Each point outside it moves an extreme, and the proof starts again.

use super::blame::{blame, undefined, unless_undefined};
use super::inquiry::{Inquiry, Miss};
use super::universal::derived;
use crate::stage::kernel::reals::{Ratio, ratio, to_rat};
use crate::stage::kernel::rules::{Op, Term, Theorem};
use crate::stage::search::budget::{
    MAX_EXTENSIONS, QUICK, RANGE_ENDS, RULES_WORK, SHORT_FRACTION_BITS, SIDE_PROOF_SHARE, THOROUGH,
    TOLERANCE_BITS, vanishing_exponent,
};
use crate::stage::search::cover::Looseness;
use crate::stage::search::methods::method::Enclosed;
use crate::stage::search::numbers::{length, lg, power_of_ten, roundest, simplest};
use crate::stage::search::outcome::expressions::number;
use crate::stage::search::outcome::{Evidence, Reason, Unsettled};
use crate::stage::search::rules::{Cause, Proof};
use crate::stage::search::witness::{Extremes, Spot, Toward, from_f64, to_f64};
use crate::stage::syntax::{Claim, Expr, Interval, Relation};

/// Each end is within `tolerance` times the largest magnitude of the true one, unless it is loose.
pub fn enclose(
    inquiry: &Inquiry,
    e: &Expr,
    condition: Option<&Claim>,
    tolerance: Ratio,
) -> Result<Enclosed, Unsettled> {
    let (region, term) = (inquiry.region(condition)?, inquiry.expr(e)?);
    let defined = region.join(Op::Implies, &term.under(Op::Any));
    if let Some((spot, part)) = inquiry.find_fault(&defined, QUICK, None) {
        return Err(undefined(inquiry, &defined, &spot, &part).into());
    }
    let bits = (-lg(&tolerance)) as usize + TOLERANCE_BITS as usize / 2;
    let mut extremes = Extremes::new(&inquiry.judge, &region, &term, bits);
    inquiry.with_points(THOROUGH.work, || extremes.search(THOROUGH));
    let mut ranger = Ranger {
        inquiry,
        e,
        condition,
        tolerance,
        extremes,
    };
    if ranger.extremes.peaks[0].is_none() {
        ranger.first_value(&region)?;
    }
    (ranger.run()).map_err(|outcome| unless_undefined(inquiry, &defined, outcome))
}

/// The most that one side can be, and the proof of that.
struct Shown {
    end: Ratio,
    theorem: Theorem,
    looseness: Option<Looseness>,
}

struct Ranger<'a> {
    inquiry: &'a Inquiry<'a>,
    e: &'a Expr,
    condition: Option<&'a Claim>,
    tolerance: Ratio,
    extremes: Extremes<'a>,
}

impl Ranger<'_> {
    /// Asks the rules whether the region is empty, which may also bring up a point of it.
    fn first_value(&mut self, region: &Term) -> Result<(), Unsettled> {
        let (inquiry, nowhere) = (self.inquiry, region.under(Op::Not));
        let miss = match inquiry.derive(&nowhere, 2) {
            Ok(_) => return Err(Reason::EmptyCondition.into()),
            Err(Miss::Unproved(unproved)) => inquiry.find_miss(
                &nowhere,
                THOROUGH,
                unproved.near.as_deref(),
                &mut Vec::new(),
            ),
            Err(miss) => Some(miss),
        };
        match miss {
            Some(Miss::False(spot)) => self.extend(Some(&spot), None),
            Some(miss) => return Err(blame(inquiry, &nowhere, miss).into()),
            None => {}
        }
        Ok(())
    }

    /// Takes in a point that may lie beyond the extremes.
    fn extend(&mut self, spot: Option<&Spot>, near: Option<&[f64]>) {
        let extremes = &mut self.extremes;
        self.inquiry
            .with_points(THOROUGH.work / MAX_EXTENSIONS as u64, || {
                let region = spot.and_then(|spot| {
                    extremes
                        .record(spot)
                        .and(self.inquiry.judge.region(spot, 1))
                });
                let point: Option<Vec<f64>> =
                    region.map(|region| region.iter().map(|(lo, _)| to_f64(lo)).collect());
                point
                    .as_deref()
                    .or(near)
                    .into_iter()
                    .for_each(|point| extremes.climb(point));
            });
    }

    /// What each side is known to reach, unless one has no bound.
    fn heights(&mut self) -> Result<[Ratio; 2], Reason> {
        for side in [1, 0] {
            if let Some(headings) = self
                .inquiry
                .with_points(THOROUGH.work / 8, || self.extremes.escape(side))
            {
                return Err(Reason::Unbounded {
                    is_above: side == 1,
                    headings,
                });
            }
        }
        let height = |side: usize| {
            let peak = self.extremes.peaks[side].as_ref().ok_or(Reason::NoValue)?;
            let region = peak
                .point
                .iter()
                .map(|&x| (from_f64(x), from_f64(x)))
                .collect();
            (peak.height.to_ratio(Toward::Down)).ok_or(Reason::TooLarge {
                term: Some(self.e.clone()),
                region,
            })
        };
        Ok([height(0)?, height(1)?])
    }

    fn conditional(&self, claim: Claim) -> Claim {
        match self.condition {
            Some(condition) => Claim::Implies(condition.clone().into(), claim.into()),
            None => claim,
        }
    }

    /// That the side is at most `end`. Its difference is the one that `in` has for that side.
    fn one_sided(&self, side: usize, end: &Ratio) -> Result<Term, Unsettled> {
        let claim = match side {
            0 => Claim::Compare(Relation::Ge, self.e.clone(), number(&to_rat(&-end))),
            _ => Claim::Compare(Relation::Ge, number(&to_rat(end)), self.e.clone()),
        };
        self.inquiry.universal(&self.conditional(claim))
    }

    /// What a side is known to reach, how far its end may be from that, and whether only 0 was seen.
    fn target(&mut self, side: usize) -> Result<(Ratio, Ratio, bool), Reason> {
        let heights = self.heights()?;
        let magnitude = heights.iter().cloned().fold(Ratio::ZERO, Ratio::max);
        let slack = match magnitude.is_zero() {
            true => power_of_ten(vanishing_exponent(self.inquiry.judge.variables as u32)),
            false => &magnitude * &self.tolerance,
        };
        Ok((heights[side].clone(), slack, magnitude.is_zero()))
    }

    /// A short end that the side seems to reach, or 0 for one that stays just short of it, if the
    /// rules prove it without much work.
    fn neat_end(&mut self, side: usize) -> Result<Option<Shown>, Unsettled> {
        let (height, slack, _) = self.target(side)?;
        let (round, reached) = (
            roundest(&height, &(&height + &slack), 10),
            &height + slack * ratio(1, 1000),
        );
        let end = match simplest(&height, &reached) {
            _ if round.is_zero() || round <= reached => round,
            fraction if length(&fraction) <= SHORT_FRACTION_BITS => fraction,
            _ => return Ok(None),
        };
        let proof = self
            .inquiry
            .derive(&self.one_sided(side, &end)?, 4 * SIDE_PROOF_SHARE);
        Ok(proof.ok().map(|proof| Shown {
            end,
            theorem: proof.theorem,
            looseness: None,
        }))
    }

    /// Tries the ends of [`RANGE_ENDS`] in turn, and each again while points move the extreme.
    fn end(&mut self, side: usize) -> Result<Shown, Unsettled> {
        if let Some(shown) = self.neat_end(side)? {
            return Ok(shown);
        }
        let (inquiry, mut ends) = (self.inquiry, &RANGE_ENDS[..]);
        let mut reason = Reason::NoRule {
            cause: Cause::Counterexample,
            near: None,
        };
        for _ in 0..MAX_EXTENSIONS + RANGE_ENDS.len() {
            let Some(&percent) = ends.first() else {
                break;
            };
            let (height, slack, is_vanishing) = self.target(side)?;
            let reach = &slack * ratio(percent, 100);
            let end = roundest(&(&height + &reach * ratio(3, 4)), &(&height + &reach), 10);
            let term = self.one_sided(side, &end)?;
            let unproved = match inquiry.derive(&term, 3 - side as u64) {
                Ok(Proof { theorem }) => {
                    let missed = (percent > 100).then_some(Looseness::OffBy(reach));
                    let looseness = is_vanishing.then_some(Looseness::Vanishing).or(missed);
                    return Ok(Shown {
                        end,
                        theorem,
                        looseness,
                    });
                }
                Err(Miss::False(spot)) => {
                    self.extend(Some(&spot), None);
                    continue;
                }
                Err(Miss::Unproved(unproved)) => unproved,
                Err(miss) => return Err(blame(inquiry, &term, miss).into()),
            };
            self.extend(None, unproved.near.as_deref());
            if (self.target(side)?.0 - height) * ratio(4, 1) <= slack {
                // A nearer end may suit the rules better, but not if they lacked work.
                let is_skipped =
                    |next: &&u32| unproved.cause == Cause::OutOfWork && **next < percent;
                ends = &ends[1 + ends[1..].iter().take_while(is_skipped).count()..];
            }
            reason = unproved.into();
        }
        let spike = inquiry.with_points(THOROUGH.work, || self.extremes.spike(side));
        let is_above = side == 1;
        Err(spike
            .map_or(reason, |headings| Reason::Unbounded { is_above, headings })
            .into())
    }

    /// Proves each end by itself, and then the range from the two.
    fn run(&mut self) -> Result<Enclosed, Unsettled> {
        let inquiry = self.inquiry;
        let sides = [self.end(0)?, self.end(1)?];
        let (lo, hi) = (-&sides[0].end, sides[1].end.clone());
        let range = Interval::between(number(&to_rat(&lo)), number(&to_rat(&hi)));
        let claim = self.conditional(Claim::Within(self.e.clone(), range));
        let term = inquiry.universal(&claim)?;
        inquiry.allow(RULES_WORK / 3);
        let lemmas = sides.each_ref().map(|side| side.theorem.clone());
        let proof = inquiry.conclude(&term, &lemmas)?;
        let off_by = |looseness: &Looseness| match looseness {
            Looseness::OffBy(excess) => Some(excess.clone()),
            Looseness::Vanishing | Looseness::Unknown => None,
        };
        let looseness = sides
            .into_iter()
            .filter_map(|side| side.looseness)
            .max_by_key(off_by);
        Ok(Enclosed {
            lo,
            hi,
            evidence: Evidence::Rules(derived(&claim, &term, &proof)?),
            looseness,
        })
    }
}
