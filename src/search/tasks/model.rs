//! A `model`: its center, its polynomial, and the range of what is left.

use super::center::around;
use crate::stage::kernel::reals::{ratio, to_rat};
use crate::stage::search::budget::remainder_tolerance;
use crate::stage::search::cover::Tolerance;
use crate::stage::search::methods::rules::Inquiry;
use crate::stage::search::methods::{Accuracy, Method};
use crate::stage::search::outcome::expressions::{binary, polynomial};
use crate::stage::search::outcome::{Answer, Model, Note, Outcome, Reason, Unsettled};
use crate::stage::syntax::{Binary, Expr, limits};

/// The inquiry is asked only about the ends of the domain.
pub fn decide_model(
    method: &dyn Method,
    inquiry: &Inquiry,
    subject: &Expr,
    degree: u32,
    center: Option<&[Expr]>,
) -> Result<Outcome, Unsettled> {
    let mut notes = Vec::new();
    let around = around(inquiry, center, &mut notes)?;
    let expansion = method.expand(subject, &around, degree)?;
    if expansion.terms.len() > limits::DEPTH as usize {
        return Err(Reason::TooManyTerms(expansion.terms.len()).into());
    }
    notes.extend((!expansion.complete).then_some(Note::IncompleteExpansion));
    let center: Vec<_> = around.iter().map(|one| to_rat(&one.center)).collect();
    let terms = expansion.terms.into_iter();
    let terms: Vec<_> = terms.map(|(powers, c)| (powers, to_rat(&c))).collect();
    let polynomial = polynomial(&inquiry.names(), &center, &terms);
    let (wished, required) = remainder_tolerance(center.len() as u32);
    let accuracy = Accuracy {
        tolerance: Tolerance {
            wished: ratio(wished, 1_000_000),
            required: ratio(required, 1_000_000),
        },
        order: expansion.complete.then_some(degree),
    };
    let error = binary(Binary::Sub, subject.clone(), polynomial.clone());
    let range = method.enclose(&error, None, &accuracy)?;
    notes.extend(range.looseness.map(Note::Loose));
    Ok(Outcome::Computed {
        answer: Answer::Model(Model {
            center,
            terms,
            polynomial,
            remainder: (to_rat(&range.lo), to_rat(&range.hi)),
        }),
        evidence: range.evidence,
        notes,
    })
}
