//! Certificates as terms of the PVS checker (`ck_syntax`).

use super::rules;
use crate::stage::emit::number::number;
use crate::stage::kernel::{Certificate, Mesh, Plan, Setting};
use crate::stage::search::BoxEvidence;
use std::fmt::{self, Display, Formatter};

/// What opens a certificate in digits.
pub const READER: &str = "ck_certificate_of(";
/// The most characters of a certificate that is written as a term. Typechecking so many takes PVS
/// about as long as importing the reader of digits.
const LONGEST_TERM: usize = 2000;

/// The last two arguments of a checker, on one line.
pub fn certificate(evidence: &BoxEvidence) -> String {
    format!("{}, {}", Term(&evidence.ends), Term(&evidence.certificate))
}

/// As [`certificate`], with a long certificate in digits.
pub fn compact(evidence: &BoxEvidence) -> String {
    let terms = certificate(evidence);
    let digits = (terms.len() > LONGEST_TERM).then(|| evidence.certificate.digits());
    digits.flatten().map_or(terms, |digits| {
        let ends = Term(&evidence.ends);
        format!("{ends}, {READER}{})", rules::digits(&digits))
    })
}

pub fn setting(setting: &Setting) -> String {
    Term(setting).to_string()
}

struct Term<'a, T>(&'a T);

impl Display for Term<'_, Setting> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Setting {
            factor,
            bits,
            degree,
            mesh,
        } = self.0;
        write!(f, "setting({factor}, {bits}, {degree}, {})", Term(mesh))
    }
}

impl Display for Term<'_, Mesh> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Mesh::Whole => write!(f, "mesh_whole"),
            Mesh::Bisect(a, b) => write!(f, "mesh_bisect({}, {})", Term(&**a), Term(&**b)),
        }
    }
}

impl Display for Term<'_, Plan> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Plan::Direct => write!(f, "by_terms"),
            Plan::Halve(i, a, b) => write!(f, "by_halves({i}, {}, {})", Term(&**a), Term(&**b)),
            Plan::Face(i, top, next) => {
                let top = if *top { "TRUE" } else { "FALSE" };
                write!(f, "by_face({i}, {top}, {})", Term(&**next))
            }
        }
    }
}

impl Display for Term<'_, Certificate> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Certificate::Piece(setting, low, high) => {
                let (setting, low, high) = (Term(setting), Term(low), Term(high));
                write!(f, "on_piece({setting}, {low}, {high})")
            }
            Certificate::Cut(i, at, a, b) => {
                let at = number(at, false).text;
                write!(f, "on_cut({i}, {at}, {}, {})", Term(&**a), Term(&**b))
            }
            Certificate::Each(a, b) => write!(f, "on_each({}, {})", Term(&**a), Term(&**b)),
        }
    }
}
