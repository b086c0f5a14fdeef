//! A `bound` for the rules. Points give the extreme values, and the rules prove a range that is
//! wider by the tolerance. Each point outside it moves an extreme, and the proof starts again.

use super::blame::{blame, undefined};
use super::finding::{Note, Reason};
use super::inquiry::{Inquiry, Miss};
use super::job::Unsettled;
use super::outcome::{Answer, Derived, Evidence, Outcome};
use super::polynomial::number;
use super::universal::derived;
use crate::stage::kernel::reals::{Ratio, ratio, to_rat};
use crate::stage::kernel::rules::{Op, Term};
use crate::stage::search::budget::{
    MAX_EXTENSIONS, QUICK, RELAXATIONS, SIDE_PROOF_SHARE, THOROUGH, TOLERANCE_BITS,
    vanishing_exponent,
};
use crate::stage::search::cover::Looseness;
use crate::stage::search::numbers::{lg, power_of_ten, roundest};
use crate::stage::search::witness::{Extremes, Spot, Toward, from_f64, to_f64};
use crate::stage::syntax::{Claim, End, Expr, Interval};

pub fn decide_extent(
    inquiry: &Inquiry,
    subject: &Expr,
    condition: Option<&Claim>,
    digits: u32,
) -> Result<Outcome, Unsettled> {
    let extent = find_extent(
        inquiry,
        subject,
        condition,
        power_of_ten(-i64::from(digits)),
    )?;
    Ok(Outcome::Computed {
        answer: Answer::Range(to_rat(&extent.lo), to_rat(&extent.hi)),
        evidence: Evidence::Rules(extent.derived),
        notes: Vec::from_iter(extent.looseness.map(Note::Loose)),
    })
}

pub struct Extent {
    pub lo: Ratio,
    pub hi: Ratio,
    pub derived: Derived,
    pub looseness: Option<Looseness>,
}

/// Each end is within `tolerance` times the largest magnitude of the true one, unless it is loose.
pub fn find_extent(
    inquiry: &Inquiry,
    e: &Expr,
    condition: Option<&Claim>,
    tolerance: Ratio,
) -> Result<Extent, Unsettled> {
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
    ranger.run().map_err(|outcome| match *outcome {
        Outcome::Undecided(_) => match inquiry.find_fault(&defined, THOROUGH, None) {
            Some((spot, part)) => undefined(inquiry, &defined, &spot, &part).into(),
            None => outcome,
        },
        _ => outcome,
    })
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
        let miss = match inquiry.prove(&nowhere, 2) {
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
            Some(Miss::False(spot)) => drop(self.extend(Some(&spot), None)),
            Some(miss) => return Err(blame(inquiry, &nowhere, miss).into()),
            None => {}
        }
        Ok(())
    }

    /// Takes in a point that may lie beyond the extremes. Returns whether one has moved.
    fn extend(&mut self, spot: Option<&Spot>, near: Option<&[f64]>) -> bool {
        let heights = |extremes: &Extremes| {
            extremes
                .peaks
                .clone()
                .map(|peak| peak.map(|peak| peak.height))
        };
        let (before, extremes) = (heights(&self.extremes), &mut self.extremes);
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
        heights(&self.extremes) != before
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

    /// That each side is at most its end, where it has one.
    fn claim(&self, [below, above]: [Option<&Ratio>; 2]) -> Claim {
        let end =
            |end: Option<Ratio>| end.map_or(End::Missing, |end| End::Closed(number(&to_rat(&end))));
        let within = Claim::Within(
            self.e.clone(),
            Interval {
                lo: end(below.map(|end| -end)),
                hi: end(above.cloned()),
            },
        );
        match self.condition {
            Some(condition) => Claim::Implies(condition.clone().into(), within.into()),
            None => within,
        }
    }

    /// A short end that a side seems to reach, or 0 for one that stays just short of it, if the
    /// rules prove it without much work.
    fn neat_end(&self, side: usize, height: &Ratio, slack: &Ratio) -> Option<Ratio> {
        let end = roundest(height, &(height + slack), 10);
        let mut ends = [None, None];
        ends[side] = Some(&end);
        (end.is_zero() || (&end - height) * ratio(1000, 1) <= *slack).then_some(())?;
        let term = self.inquiry.universal(&self.claim(ends)).ok()?;
        self.inquiry
            .prove(&term, 4 * SIDE_PROOF_SHARE)
            .is_ok()
            .then_some(end)
    }

    fn run(&mut self) -> Result<Extent, Unsettled> {
        let (inquiry, mut relaxations) = (self.inquiry, RELAXATIONS.iter().peekable());
        let (mut is_neat, mut reason) = (true, None);
        for _ in 0..MAX_EXTENSIONS {
            let Some(&&relaxation) = relaxations.peek() else {
                break;
            };
            let heights = self.heights()?;
            let magnitude = heights.iter().cloned().fold(Ratio::ZERO, Ratio::max);
            let vanishing = power_of_ten(vanishing_exponent(inquiry.judge.variables as u32));
            let slack = if magnitude.is_zero() {
                vanishing
            } else {
                &magnitude * &self.tolerance
            } * power_of_ten(relaxation);
            let neat = [0, 1].map(|side| {
                is_neat
                    .then(|| self.neat_end(side, &heights[side], &slack))
                    .flatten()
            });
            let wide = |side: usize| {
                roundest(
                    &(&heights[side] + &slack * ratio(3, 4)),
                    &(&heights[side] + &slack),
                    10,
                )
            };
            let [below, above] =
                [0, 1].map(|side| neat[side].clone().unwrap_or_else(|| wide(side)));
            let claim = self.claim([Some(&below), Some(&above)]);
            let term = inquiry.universal(&claim)?;
            let unproved = match inquiry.prove(&term, 2) {
                Ok(proof) => {
                    let looseness = match (magnitude.is_zero(), relaxation) {
                        (true, _) if below.is_zero() && above.is_zero() => None,
                        (true, _) => Some(Looseness::Vanishing),
                        (false, 0) => None,
                        (false, _) => Some(Looseness::OffBy(slack)),
                    };
                    return Ok(Extent {
                        lo: -below,
                        hi: above,
                        derived: derived(&claim, &term, &proof)?,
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
            reason = Some(unproved.into());
            let has_moved = (self.heights()?.iter().zip(&heights))
                .any(|(new, old)| (new - old) * ratio(4, 1) > slack);
            if !has_moved && !(std::mem::take(&mut is_neat) && neat.iter().any(Option::is_some)) {
                relaxations.next();
            }
        }
        let unbounded = [1, 0].into_iter().find_map(|side| {
            let headings = inquiry.with_points(THOROUGH.work, || self.extremes.spike(side))?;
            Some(Reason::Unbounded {
                is_above: side == 1,
                headings,
            })
        });
        let still_growing = Reason::OutOfBudget {
            region: Vec::new(),
            tightest: None,
        };
        Err(unbounded.or(reason).unwrap_or(still_growing).into())
    }
}
