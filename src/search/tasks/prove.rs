//! A `prove`: its claim, and whether that says anything.

use crate::stage::search::budget::MAX_HYPOTHESES;
use crate::stage::search::methods::Method;
use crate::stage::search::outcome::{Answer, Note, Outcome, Unsettled};
use crate::stage::syntax::Claim;

/// A claim, or its negation.
#[derive(Clone, Copy)]
struct Signed<'a> {
    claim: &'a Claim,
    holds: bool,
}

impl<'a> Signed<'a> {
    fn new(claim: &'a Claim, holds: bool) -> Self {
        match claim {
            Claim::Not(inner) => Self::new(inner, !holds),
            _ => Self { claim, holds },
        }
    }

    fn denied(self) -> Claim {
        match self.holds {
            true => Claim::Not(self.claim.clone().into()),
            false => self.claim.clone(),
        }
    }

    /// Its parts, and whether one of them is enough.
    fn parts(self) -> Option<(Vec<Self>, bool)> {
        let each = |parts: &'a [Claim]| {
            parts
                .iter()
                .map(|part| Self::new(part, self.holds))
                .collect()
        };
        match self.claim {
            Claim::And(parts) => Some((each(parts), !self.holds)),
            Claim::Or(parts) => Some((each(parts), self.holds)),
            Claim::Implies(a, b) => Some((
                vec![Self::new(a, !self.holds), Self::new(b, self.holds)],
                self.holds,
            )),
            Claim::Compare(..)
            | Claim::Within(..)
            | Claim::Defined(_)
            | Claim::Holds(_)
            | Claim::Not(_)
            | Claim::Iff(..) => None,
        }
    }

    /// The alternatives that it offers, however they are bracketed.
    fn alternatives(self) -> Vec<Self> {
        match self.parts() {
            Some((parts, true)) => parts.into_iter().flat_map(Self::alternatives).collect(),
            Some((_, false)) | None => vec![self],
        }
    }
}

/// Gathers the conditions under which a part of the claim says something, each with the note for
/// when it holds nowhere. Of several alternatives the negated ones are hypotheses, as in `not A or B`.
/// Where none is negated, or all are, the last is the conclusion.
fn gather(claim: Signed, outer: &[Claim], is_whole: bool, found: &mut Vec<(Claim, Note)>) {
    let (mut conclusions, mut hypotheses): (Vec<_>, Vec<_>) = claim
        .alternatives()
        .into_iter()
        .partition(|part| part.holds);
    let is_plain = hypotheses.is_empty();
    if conclusions.is_empty() {
        conclusions.extend(hypotheses.pop());
    } else if is_plain && outer.is_empty() {
        hypotheses.extend(conclusions.drain(..conclusions.len() - 1));
    }
    let mut given = outer.to_vec();
    given.extend(hypotheses.iter().map(|part| part.denied()));
    if let Some(all) = Claim::all(given.clone()).filter(|_| !hypotheses.is_empty()) {
        found.push(match is_plain {
            true => (all, Note::IdleAlternative),
            false => (all, Note::Vacuous { is_whole }),
        });
    }
    for (parts, _) in conclusions.into_iter().filter_map(Signed::parts) {
        for part in parts {
            if found.len() < MAX_HYPOTHESES {
                gather(part, &given, false, found);
            }
        }
    }
}

/// The conditions under which the parts of the claim say something.
pub fn hypotheses(claim: &Claim) -> Vec<(Claim, Note)> {
    let mut found = Vec::new();
    gather(Signed::new(&claim.inline(), true), &[], true, &mut found);
    found
}

pub fn decide_claim(method: &dyn Method, claim: &Claim) -> Result<Outcome, Unsettled> {
    let (hypotheses, notes): (Vec<Claim>, Vec<Note>) = hypotheses(claim).into_iter().unzip();
    let proved = method.prove(claim, &hypotheses)?;
    Ok(Outcome::Computed {
        answer: Answer::Holds { room: proved.room },
        evidence: proved.evidence,
        notes: Vec::from_iter(proved.empty.map(|place| notes[place].clone())),
    })
}
