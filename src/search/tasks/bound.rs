//! A `bound`: the range of an expression, to so many digits.

use crate::stage::kernel::reals::to_rat;
use crate::stage::search::cover::Tolerance;
use crate::stage::search::methods::{Accuracy, Method};
use crate::stage::search::numbers::power_of_ten;
use crate::stage::search::outcome::{Answer, Note, Outcome, Unsettled};
use crate::stage::syntax::{Claim, Expr};

pub fn decide_bound(
    method: &dyn Method,
    subject: &Expr,
    condition: Option<&Claim>,
    digits: u32,
) -> Result<Outcome, Unsettled> {
    let required = power_of_ten(-i64::from(digits));
    let tolerance = Tolerance {
        wished: required.clone(),
        required,
    };
    let range = method.enclose(
        subject,
        condition,
        &Accuracy {
            tolerance,
            order: None,
        },
    )?;
    Ok(Outcome::Computed {
        answer: Answer::Range(to_rat(&range.lo), to_rat(&range.hi)),
        evidence: range.evidence,
        notes: Vec::from_iter(range.looseness.map(Note::Loose)),
    })
}
