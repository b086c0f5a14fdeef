//! The checker of cases: inequalities and their disjunctions in many variables.

use super::method::{Method, Proved, Run};
use super::rules::Inquiry;
use crate::stage::kernel::{Choice, Domain, Node, Setting, check_cases};
use crate::stage::search::budget::{
    CASE_VARIABLES, CASE_WORK, CASE_WORK_PER_NODE, FIRST_BITS, MAX_CASE_NODES, SLIGHT_CASE_WORK,
};
use crate::stage::search::cover::cover_cases;
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{Evidence, Outcome, Reason, Unsettled};
use crate::stage::syntax::{Claim, Statement};

struct Cases<'a>(&'a Statement, &'a Options);

/// It only ever succeeds. Counterexamples and reasons come from the other methods.
pub fn run(statement: &Statement, options: &Options, task: Run) -> Result<Outcome, Unsettled> {
    match CASE_VARIABLES.contains(&statement.variables.len()) {
        true => task(&Cases(statement, options)),
        false => Err(Reason::BeyondBoxes.into()),
    }
}

impl Method for Cases<'_> {
    fn prove(&self, claim: &Claim, hypotheses: &[Claim]) -> Result<Proved, Unsettled> {
        let Self(statement, options) = self;
        Ok(Proved {
            evidence: evidence(statement, claim, options).ok_or(Reason::BeyondBoxes)?,
            room: None,
            empty: Inquiry::new(statement, options).first_empty(hypotheses, 0),
        })
    }
}

fn evidence(statement: &Statement, claim: &Claim, options: &Options) -> Option<Evidence> {
    let variables = statement.closed_variables()?;
    let effort = u64::from(options.effort);
    let sizes = claim
        .expressions()
        .into_iter()
        .map(|e| u64::from(e.inline().size()));
    if sizes.sum::<u64>() > MAX_CASE_NODES * effort {
        return None;
    }
    let domain = Domain::new(&variables).ok()?;
    let choice = Choice::new(&variables, claim).ok()?;
    let nodes: Vec<&Node> = (0..).map_while(|id| choice.graph.get(id)).collect();
    let ends = Setting::new(FIRST_BITS, 0);
    let region = domain.hull_of(&ends).ok()?;
    if nodes
        .iter()
        .any(|node| matches!(node, Node::Integral { .. }))
        || region.iter().any(|(lo, hi)| lo > hi)
    {
        return None;
    }
    let allowed = CASE_WORK.min(CASE_WORK_PER_NODE * nodes.len() as u64);
    let (cover, work) = cover_cases(&choice, region, allowed * effort)?;
    let is_slight = work < SLIGHT_CASE_WORK && claim.atoms().is_some();
    (!is_slight && check_cases(&domain, &choice, &ends, &cover))
        .then_some(Evidence::Cases { ends, cover })
}
