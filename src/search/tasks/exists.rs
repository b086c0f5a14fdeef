//! An `exists`: a witness with its derivation, or a proof that there is none.

use crate::stage::kernel::Region;
use crate::stage::kernel::reals::to_rat;
use crate::stage::kernel::rules::{Derivation, Op, Term};
use crate::stage::search::budget::{
    FIRST_POINT_BITS, MAX_WITNESSES, QUICK, SIDE_PROOF_SHARE, THOROUGH, Thoroughness,
};
use crate::stage::search::methods::rules::blame::{blame, shortest, undefined};
use crate::stage::search::methods::rules::inquiry::{Inquiry, Miss, note_doubt};
use crate::stage::search::methods::rules::system::solve;
use crate::stage::search::methods::rules::witnessed::holds_at;
use crate::stage::search::outcome::{
    Answer, Evidence, Outcome, Reason, Refutation, Unsettled, Witnessed,
};
use crate::stage::search::witness::{Spot, Truth, hunt, scenarios};
use crate::stage::syntax::Claim;

pub fn decide_exists(inquiry: &Inquiry, claim: &Claim) -> Result<Outcome, Unsettled> {
    let term = inquiry.existential(claim)?;
    if let Some((spot, part)) = inquiry.find_fault(&term, QUICK, None) {
        return Err(undefined(inquiry, &term, &spot, &part).into());
    }
    let defined = definedness(inquiry, &term, 2)?;
    let mut seeker = Seeker {
        inquiry,
        claim: &term,
        unproved: Vec::new(),
        doubts: Vec::new(),
    };
    let quick = seeker.hunt(QUICK, None);
    let solved = quick.is_none().then(|| solve(inquiry, &term)).flatten();
    let is_fixed_point = solved.is_some();
    let (derivation, region) = quick.or(solved).map_or_else(|| seeker.seek(claim), Ok)?;
    Ok(Outcome::Computed {
        answer: Answer::Exists(
            region
                .iter()
                .map(|(lo, hi)| (to_rat(lo), to_rat(hi)))
                .collect(),
        ),
        evidence: Evidence::Exists(Witnessed {
            claim: claim.clone(),
            defined,
            derivation,
            is_fixed_point,
        }),
        notes: Vec::new(),
    })
}

/// The derivation that the term is defined everywhere, within one part in so many of the work.
pub fn definedness(inquiry: &Inquiry, term: &Term, parts: u64) -> Result<Derivation, Unsettled> {
    let any = term.under(Op::Any);
    match inquiry.derive(&any, parts) {
        Ok(proof) => Ok(Derivation::universal(&any, &proof.theorem).ok_or(Reason::Rejected)?),
        Err(Miss::Unproved(unproved)) => Err(
            match inquiry.find_fault(term, THOROUGH, unproved.near.as_deref()) {
                Some((spot, part)) => undefined(inquiry, term, &spot, &part).into(),
                None => Reason::from(unproved).into(),
            },
        ),
        Err(miss) => Err(blame(inquiry, &any, miss).into()),
    }
}

struct Seeker<'a> {
    inquiry: &'a Inquiry<'a>,
    claim: &'a Term,
    /// Witnesses that the rules have not shown.
    unproved: Vec<Spot>,
    /// Points that no evaluation can judge.
    doubts: Vec<Spot>,
}

impl Seeker<'_> {
    fn seek(&mut self, claim: &Claim) -> Result<(Derivation, Region), Unsettled> {
        let inquiry = self.inquiry;
        // A claim that is plainly false should not wait for the long search.
        let negation = inquiry.universal(&Claim::Not(claim.clone().into()))?;
        for (parts, how) in [(SIDE_PROOF_SHARE, THOROUGH), (2, QUICK)] {
            let result = self
                .unproved
                .is_empty()
                .then(|| inquiry.derive(&negation, parts));
            let (spot, near) = match result {
                Some(Ok(_)) => {
                    return Err(Box::new(Outcome::Refuted {
                        point: Vec::new(),
                        refutation: Refutation::Nowhere,
                    }));
                }
                Some(Err(Miss::False(spot))) => (Some(spot), None),
                Some(Err(Miss::Unproved(unproved))) => (None, unproved.near),
                Some(Err(Miss::Undefined(..))) | None => (None, None),
            };
            if let Some(found) = (spot.and_then(|spot| self.attempt(&spot)))
                .or_else(|| self.hunt(how, near.as_deref()))
            {
                return Ok(found);
            }
        }
        let shown = |spot: &Spot| holds_at(inquiry, self.claim, spot, 3);
        let region =
            |spot| inquiry.with_points(QUICK.work, || inquiry.judge.region(spot, FIRST_POINT_BITS));
        let reason = || {
            self.unproved
                .first()
                .and_then(region)
                .map_or(Reason::NoWitness, Reason::UnprovedWitness)
        };
        self.doubts
            .iter()
            .find_map(shown)
            .ok_or_else(|| reason().into())
    }

    fn attempt(&mut self, spot: &Spot) -> Option<(Derivation, Region)> {
        let spot = shortest(self.inquiry, spot, |spot| {
            self.inquiry.judge.holds(self.claim, spot)
        });
        if self.unproved.len() >= MAX_WITNESSES || self.unproved.contains(&spot) {
            return None;
        }
        self.unproved.push(spot.clone());
        holds_at(self.inquiry, self.claim, &spot, 4)
    }

    fn hunt(&mut self, how: Thoroughness, near: Option<&[f64]>) -> Option<(Derivation, Region)> {
        let (inquiry, claim, mut found) = (self.inquiry, self.claim, None);
        let mut accept = |spot: &Spot| {
            let truth = inquiry.judge.truth(claim, spot);
            note_doubt(&inquiry.judge, &truth, spot, &mut self.doubts);
            found = matches!(truth, Truth::True)
                .then(|| self.attempt(spot))
                .flatten();
            found.is_some() || self.unproved.len() >= MAX_WITNESSES
        };
        inquiry.with_points(how.work, || {
            hunt(
                &inquiry.judge,
                &scenarios(claim, true),
                how,
                near,
                &mut accept,
            )
        });
        found
    }
}
