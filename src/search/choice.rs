//! Inequalities and their disjunctions in many variables, which try the checker of cases first.

use super::budget::{
    CASE_VARIABLES, CASE_WORK, CASE_WORK_PER_NODE, FIRST_BITS, MAX_CASE_NODES, SLIGHT_CASE_WORK,
};
use super::cover::cover_cases;
use super::options::Options;
use super::tasks::{Answer, Evidence, Outcome, decide_watched};
use crate::stage::kernel::{Choice, Domain, Node, Setting, check_cases};
use crate::stage::syntax::{Statement, Task};

/// As [`decide_watched`], with the checker of cases too.
pub fn decide_statement(
    statement: &Statement,
    options: &Options,
    progress: &(dyn Fn(f64) + Sync),
) -> Outcome {
    by_cases(statement, options).unwrap_or_else(|| decide_watched(statement, options, progress))
}

/// It only ever succeeds. Counterexamples and reasons come from the other searches.
fn by_cases(statement: &Statement, options: &Options) -> Option<Outcome> {
    let (Task::Prove(claim), None) = (&statement.task, &statement.flow) else {
        return None;
    };
    let variables = statement.closed_variables()?;
    let effort = u64::from(options.effort.max(1));
    let sizes = claim
        .expressions()
        .into_iter()
        .map(|e| u64::from(e.inline().size()));
    if !CASE_VARIABLES.contains(&variables.len()) || sizes.sum::<u64>() > MAX_CASE_NODES * effort {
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
    (!is_slight && check_cases(&domain, &choice, &ends, &cover)).then(|| Outcome::Computed {
        answer: Answer::Holds { room: None },
        evidence: Evidence::Cases { ends, cover },
        notes: Vec::new(),
    })
}
