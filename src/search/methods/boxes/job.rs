//! What all searches on one closed box have in common.

use super::domain::Boxes;
use super::explain::without_value;
use crate::stage::kernel;
use crate::stage::kernel::{Certificate, Claim, Domain, Id, Unreadable};
use crate::stage::search::cover::new_evaluator;
use crate::stage::search::evaluate::{Evaluator, Shared};
use crate::stage::search::outcome::{BoxEvidence, Evidence, Reason, Unsettled};
use crate::stage::syntax::{Atom, ClosedVariable, Expr};

pub struct Job<'a> {
    pub variables: &'a [ClosedVariable],
    pub names: Vec<&'a str>,
    domain: Domain,
    pub boxes: Boxes,
    pub effort: u32,
}

impl<'a> Job<'a> {
    /// Irrational ends are enclosed to `bits`.
    pub fn new(variables: &'a [ClosedVariable], bits: f64, effort: u32) -> Result<Self, Unsettled> {
        let domain = Domain::new(variables)?;
        let evaluator = new_evaluator(domain.graph.clone(), &Shared::new(effort));
        let boxes = Boxes::new(&evaluator, &domain, bits)
            .map_err(|stop| without_value(&evaluator, stop))?;
        if let Some(i) = boxes.hull.iter().position(|(lo, hi)| lo > hi) {
            return Err(Reason::EmptyDomain(variables[i].name.clone()).into());
        }
        let names = variables
            .iter()
            .map(|variable| variable.name.as_str())
            .collect();
        Ok(Self {
            variables,
            names,
            domain,
            boxes,
            effort,
        })
    }

    /// The evidence, once the twin has accepted the certificate for the claim.
    pub fn evidence(&self, claim: &Claim, certificate: Certificate) -> Result<Evidence, Unsettled> {
        let ends = self.boxes.setting.clone();
        if !kernel::check(&self.domain, claim, &ends, &certificate) {
            return Err(Reason::Rejected.into());
        }
        Ok(Evidence::Box(BoxEvidence { ends, certificate }))
    }
}

/// An evaluator for one expression, and its node.
pub fn load(
    variables: &[ClosedVariable],
    e: &Expr,
    effort: u32,
) -> Result<(Evaluator, Id), Unreadable> {
    let claim = Claim::new(variables, &[Atom::Defined(e.clone())])?;
    Ok((
        new_evaluator(claim.graph, &Shared::new(effort)),
        claim.goals[0].roots()[0],
    ))
}
