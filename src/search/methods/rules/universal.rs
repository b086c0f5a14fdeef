//! A derivation of a claim, or a point that refutes it.

use super::blame::blame;
use super::inquiry::{Inquiry, Miss};
use super::system::solve;
use super::witnessed::holds_at;
use crate::stage::kernel::rules::{Derivation, Op, Term};
use crate::stage::search::budget::{QUICK, SIDE_PROOF_SHARE, THOROUGH, WORK};
use crate::stage::search::methods::method::Proved;
use crate::stage::search::outcome::{Derived, Evidence, Outcome, Reason, Refutation, Unsettled};
use crate::stage::search::rules::{Proof, Unproved};
use crate::stage::syntax::Claim;

pub fn prove(inquiry: &Inquiry, claim: &Claim, hypotheses: &[Claim]) -> Result<Proved, Unsettled> {
    let (term, before) = (inquiry.universal(claim)?, inquiry.share(1));
    let proof = settle(inquiry, &term).map_err(|miss| {
        let is_open = matches!(miss, Miss::Unproved(_));
        inquiry.allow(WORK);
        match is_open
            .then(|| solve(inquiry, &term.under(Op::Not)))
            .flatten()
        {
            Some((_, region)) => Outcome::Refuted {
                point: Vec::new(),
                refutation: Refutation::Within(region),
            },
            None => blame(inquiry, &term, miss),
        }
    })?;
    Ok(Proved {
        evidence: Evidence::Rules(derived(claim, &term, &proof)?),
        room: None,
        empty: inquiry.first_empty(hypotheses, before - inquiry.share(1)),
    })
}

/// `term` is the claim under its domain.
pub fn derived(claim: &Claim, term: &Term, proof: &Proof) -> Result<Derived, Unsettled> {
    let derivation = Derivation::universal(term, &proof.theorem).ok_or(Reason::Rejected)?;
    Ok(Derived {
        claim: claim.clone(),
        derivation,
    })
}

fn settle(inquiry: &Inquiry, claim: &Term) -> Result<Proof, Miss> {
    let mut doubts = Vec::new();
    if let Some(miss) = inquiry.find_miss(claim, QUICK, None, &mut doubts) {
        return Err(miss);
    }
    let unproved: Unproved = match inquiry.derive(claim, 1) {
        Err(Miss::Unproved(unproved)) => unproved,
        settled => return settled,
    };
    if let Some(miss) = inquiry.find_miss(claim, THOROUGH, unproved.near.as_deref(), &mut doubts) {
        return Err(miss);
    }
    // Where the sides are equal at an irrational value, only the rules can show it.
    inquiry.allow(WORK / SIDE_PROOF_SHARE);
    let negation = claim.under(Op::Not);
    let refuting = doubts
        .into_iter()
        .find(|spot| holds_at(inquiry, &negation, spot, 2).is_some());
    Err(refuting.map_or(Miss::Unproved(unproved), Miss::False))
}
