//! A `roots`: ranges around the zeros that points show, the proof that there are no others, and
//! the proof of a zero in each range.

use super::exists::definedness;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rules::Op;
use crate::stage::search::budget::{
    BITS_PER_DIGIT, MAX_EXTENSIONS, MAX_ROOTS, QUICK, SEPARATING_DIGITS, SIDE_PROOF_SHARE,
    THOROUGH, TOLERANCE_BITS, WORK,
};
use crate::stage::search::methods::rules::blame::{blame, undefined, unless_undefined};
use crate::stage::search::methods::rules::inquiry::{Inquiry, Miss};
use crate::stage::search::methods::rules::universal::derived;
use crate::stage::search::methods::rules::witnessed::{holds_at, widened};
use crate::stage::search::outcome::expressions::number;
use crate::stage::search::outcome::{
    Answer, Derived, Evidence, Outcome, Reason, Unsettled, Witnessed,
};
use crate::stage::search::rules::Cause;
use crate::stage::search::witness::{Excess, Judge, Spot, candidate_zeros, narrowed};
use crate::stage::syntax::{Claim, Expr, Interval, Kind, Relation};

/// A candidate, what is known of its place, and the digits of the range that is given for it.
struct Zero {
    spot: Spot,
    place: (Ratio, Ratio),
    digits: i64,
}

fn bits(digits: i64) -> usize {
    (digits as f64 * BITS_PER_DIGIT) as usize + TOLERANCE_BITS as usize
}

impl Zero {
    fn new(judge: &Judge, spot: &Spot, digits: i64) -> Option<Self> {
        let spot = narrowed(judge, spot, bits(digits));
        Some(Self {
            place: judge.region(&spot, bits(digits))?.pop()?,
            spot,
            digits,
        })
    }

    fn range(&self) -> (Ratio, Ratio) {
        widened(&self.place.0, &self.place.1, self.digits)
    }
}

/// In rising order, with so many digits that the ranges are disjoint. Candidates that no digits
/// keep apart are one.
fn separated(judge: &Judge, spots: &[Spot], digits: i64) -> Vec<Zero> {
    let mut zeros: Vec<Zero> = spots
        .iter()
        .filter_map(|spot| Zero::new(judge, spot, digits))
        .collect();
    zeros.sort_by(|a, b| a.place.cmp(&b.place));
    while let Some(k) = (1..zeros.len()).find(|&k| zeros[k - 1].range().1 >= zeros[k].range().0) {
        let [a, b] = [k - 1, k].map(|k| &zeros[k]);
        let finer = |zero: &Zero| {
            Zero::new(judge, &zero.spot, zero.digits + 2)
                .filter(|_| zero.digits < digits + SEPARATING_DIGITS)
        };
        match (finer(a), finer(b)) {
            (Some(first), Some(second)) if first.place.1 < second.place.0 => {
                (zeros[k - 1], zeros[k]) = (first, second)
            }
            _ => {
                let place = (a.place.0.clone(), a.place.1.clone().max(b.place.1.clone()));
                zeros.remove(if a.spot.point().is_some() { k } else { k - 1 });
                zeros[k - 1].place = place;
            }
        }
    }
    zeros
}

struct Rooter<'a> {
    inquiry: &'a Inquiry<'a>,
    subject: &'a Expr,
}

impl Rooter<'_> {
    fn compared(&self, relation: Relation) -> Claim {
        Claim::Compare(
            relation,
            self.subject.clone(),
            number(&to_rat(&Ratio::ZERO)),
        )
    }

    fn within(&self, zero: &Zero) -> Claim {
        let variable = Expr::new(Kind::Var(self.inquiry.names().concat()), 0..0);
        let (lo, hi) = zero.range();
        Claim::Within(
            variable,
            Interval::between(number(&to_rat(&lo)), number(&to_rat(&hi))),
        )
    }

    /// That every zero lies in one of the ranges.
    fn claim(&self, zeros: &[Zero]) -> Claim {
        let ranges = match zeros {
            [] => return self.compared(Relation::Ne),
            [zero] => self.within(zero),
            _ => Claim::Or(zeros.iter().map(|zero| self.within(zero)).collect()),
        };
        Claim::Implies(self.compared(Relation::Eq).into(), ranges.into())
    }

    /// The ranges and the proof that they hold every zero. A zero outside them joins them.
    fn all(&self, mut spots: Vec<Spot>, digits: i64) -> Result<(Vec<Zero>, Derived), Unsettled> {
        let inquiry = self.inquiry;
        for _ in 0..MAX_EXTENSIONS {
            let zeros = inquiry.with_points(THOROUGH.work / 4, || {
                separated(&inquiry.judge, &spots, digits)
            });
            if zeros.len() > MAX_ROOTS {
                return Err(Reason::Zeros(Excess::TooMany).into());
            }
            let claim = self.claim(&zeros);
            let term = inquiry.universal(&claim)?;
            let miss = match inquiry.derive(&term, 1) {
                Ok(proof) => return Ok((zeros, derived(&claim, &term, &proof)?)),
                Err(Miss::Unproved(unproved)) => {
                    let how = if inquiry.share(1) > 0 {
                        QUICK
                    } else {
                        THOROUGH
                    };
                    inquiry
                        .find_miss(&term, how, unproved.near.as_deref(), &mut Vec::new())
                        .unwrap_or(Miss::Unproved(unproved))
                }
                Err(miss) => miss,
            };
            match miss {
                Miss::False(spot) => spots.push(spot),
                miss => return Err(blame(inquiry, &term, miss).into()),
            }
        }
        Err(Reason::NoRule {
            cause: Cause::Counterexample,
            near: None,
        }
        .into())
    }

    fn witnessed(&self, zero: &Zero) -> Option<Witnessed> {
        let claim = Claim::And(vec![self.within(zero), self.compared(Relation::Eq)]);
        let term = self.inquiry.existential(&claim).ok()?;
        let (derivation, _) = holds_at(self.inquiry, &term, &zero.spot, SIDE_PROOF_SHARE)?;
        let defined = definedness(self.inquiry, &term, SIDE_PROOF_SHARE).ok()?;
        Some(Witnessed {
            claim,
            defined,
            derivation,
            is_fixed_point: false,
        })
    }
}

pub fn decide_roots(inquiry: &Inquiry, subject: &Expr, digits: u32) -> Result<Outcome, Unsettled> {
    let (domain, term) = (inquiry.region(None)?, inquiry.expr(subject)?);
    let defined = domain.join(Op::Implies, &term.under(Op::Any));
    if let Some((spot, part)) = inquiry.find_fault(&defined, QUICK, None) {
        return Err(undefined(inquiry, &defined, &spot, &part).into());
    }
    // A range is at most four units of its last digit wide.
    let digits = i64::from(digits) + 2;
    let spots = inquiry.with_points(THOROUGH.work, || {
        candidate_zeros(&inquiry.judge, &domain, &term, bits(digits))
    });
    let rooter = Rooter { inquiry, subject };
    let found = (spots.map_err(|excess| Reason::Zeros(excess).into()))
        .and_then(|spots| rooter.all(spots, digits));
    let (zeros, all) = found.map_err(|outcome| unless_undefined(inquiry, &defined, outcome))?;
    inquiry.allow(WORK / 2);
    let each = zeros.iter().map(|zero| rooter.witnessed(zero)).collect();
    let ranges = zeros
        .iter()
        .map(Zero::range)
        .map(|(lo, hi)| (to_rat(&lo), to_rat(&hi)));
    Ok(Outcome::Computed {
        answer: Answer::Roots(ranges.collect()),
        evidence: Evidence::Roots { all, each },
        notes: Vec::new(),
    })
}
