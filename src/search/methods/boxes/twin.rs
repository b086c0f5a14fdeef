//! The twin, on statements as they are parsed.

use crate::big::BigInt;
use crate::stage::kernel;
use crate::stage::kernel::reals::to_bigint;
use crate::stage::kernel::{Claim, Domain, Encloser, Plan, Setting};
use crate::stage::search::outcome::BoxEvidence;
use crate::stage::syntax::{Atom, ClosedVariable, Expr};

/// Whether the checker accepts the evidence for the conjunction of the atoms.
pub fn accepts(variables: &[ClosedVariable], atoms: &[Atom], evidence: &BoxEvidence) -> bool {
    match (Domain::new(variables), Claim::new(variables, atoms)) {
        (Ok(domain), Ok(claim)) => {
            kernel::check(&domain, &claim, &evidence.ends, &evidence.certificate)
        }
        _ => false,
    }
}

/// What the checker computes for an expression, in units of `1/S`: the two ends of its interval,
/// the radius of its model, and its lower bound by `plan`.
pub fn enclose(
    variables: &[ClosedVariable],
    e: &Expr,
    setting: &Setting,
    plan: &Plan,
) -> Option<(BigInt, BigInt, BigInt, BigInt)> {
    let region = Domain::new(variables).ok()?.hull_of(setting).ok()?;
    let claim = Claim::new(variables, &[Atom::Defined(e.clone())]).ok()?;
    let s = setting.scale();
    let mut encloser = Encloser::new(&claim.graph, &region, setting.degree, &s);
    let value = encloser
        .enclose(&claim.goals[0].roots(), &setting.mesh)
        .ok()?
        .pop()?;
    let least = to_bigint(&value.least(plan));
    Some((
        to_bigint(&value.lo),
        to_bigint(&value.hi),
        to_bigint(&value.model.err),
        least,
    ))
}
