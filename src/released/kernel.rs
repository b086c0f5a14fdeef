//! The twin of the PVS checker of boxes.

use super::bridge::Inward;
use super::tree::{Atom, Variable};
use crate::stage::kernel as stage;

pub use super::taylor_model::TaylorModel;
pub use stage::{Certificate, Mesh, Plan, Setting, Unreadable};

/// The box of a statement: the two ends of each variable.
#[derive(Clone, Debug)]
pub struct Domain(stage::Domain);

/// A conjunction of atoms.
#[derive(Clone, Debug, Default)]
pub struct Claim(stage::Claim);

impl Domain {
    /// Fails when an end has a free variable, or an integer exponent past 64 bits.
    pub fn new(variables: &[Variable]) -> Result<Self, Unreadable> {
        stage::Domain::new(&Inward::default().variables(variables)).map(Self)
    }
}

impl Claim {
    /// Fails on a variable that is not listed, or an integer exponent past 64 bits.
    pub fn new(variables: &[Variable], atoms: &[Atom]) -> Result<Self, Unreadable> {
        let mut inward = Inward::default();
        stage::Claim::new(&inward.variables(variables), &inward.atoms(atoms)).map(Self)
    }
}

/// Whether the certificate shows that the claim is defined and true on the domain.
pub fn check(domain: &Domain, claim: &Claim, ends: &Setting, certificate: &Certificate) -> bool {
    stage::check(&domain.0, &claim.0, ends, certificate)
}
