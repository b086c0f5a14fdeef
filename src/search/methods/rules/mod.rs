//! The rules: any claim on any domain, with searches for points beside them.

pub(crate) mod blame;
mod differences;
mod expansion;
mod extent;
pub(crate) mod inquiry;
pub(crate) mod system;
pub(crate) mod universal;
pub(crate) mod witnessed;

pub use inquiry::Inquiry;

use super::method::{Accuracy, Around, Enclosed, Expansion, Method, Proved};
use crate::stage::search::outcome::Unsettled;
use crate::stage::syntax::{Claim, Expr};

impl Method for Inquiry<'_> {
    fn prove(&self, claim: &Claim, hypotheses: &[Claim]) -> Result<Proved, Unsettled> {
        universal::prove(self, claim, hypotheses)
    }

    fn enclose(
        &self,
        e: &Expr,
        condition: Option<&Claim>,
        accuracy: &Accuracy,
    ) -> Result<Enclosed, Unsettled> {
        extent::enclose(self, e, condition, accuracy.tolerance.required.clone())
    }

    fn expand(&self, e: &Expr, around: &[Around], degree: u32) -> Result<Expansion, Unsettled> {
        expansion::expand(self, e, around, degree)
    }
}
