//! A sequent, which holds if at each point one of its statements does, as one statement.
//!
//! A prover's formulas come in any order, but a claim must be defined from left to right. So this
//! chooses the order, and leaves out what it cannot show to be defined. The claim is
//! `not A and not B implies C` for the statements A, B and C, with `not not` struck out, and
//! `0 < 1 implies C` for C alone. The proof commands build the same term.

use crate::Rat;
use crate::stage::search::Outcome;
use crate::stage::syntax::{Claim, Expr, Kind, Relation, Statement, Task, Variable, limits};
use std::sync::Arc;

pub struct Settled {
    pub statement: Statement,
    pub outcome: Outcome,
    /// The names of the statements that the claim is made of, in its order.
    pub used: Vec<String>,
    pub dropped: Vec<String>,
}

type Decide<'a> = &'a dyn Fn(&Statement) -> Outcome;

/// The last statement is the goal. It alone may be a `bound`, and an `exists` stands by itself.
pub fn settle(statements: &[&Statement], decide: Decide) -> Result<Settled, String> {
    let (&goal, others) = (statements.split_last()).ok_or("the sequent has no statement")?;
    let is_claim = |statement: &&Statement| matches!(statement.task, Task::Prove(_));
    let fits = match &goal.task {
        Task::Prove(_) => others.iter().all(is_claim),
        Task::Bound { condition, .. } => condition.is_none() && others.iter().all(is_claim),
        Task::Exists(_) => others.is_empty(),
        Task::Model { .. } | Task::Roots { .. } => false,
    };
    if !fits {
        return Err(
            "a sequent is some `prove`s and at most a last `bound`, or one `exists`".into(),
        );
    }
    if variables(statements).len() > limits::SEQUENT_VARIABLES {
        let most = limits::SEQUENT_VARIABLES;
        return Err(format!(
            "the formulas that bear on the goal have more than {most} variables, which is the limit"
        ));
    }
    let attempt = |order: &[&Statement]| {
        let statement = joined(order);
        let is_used = |name: &String| order.iter().any(|used| used.name == *name);
        let names = statements.iter().map(|statement| statement.name.clone());
        Settled {
            outcome: decide(&statement),
            statement,
            used: order.iter().map(|used| used.name.clone()).collect(),
            dropped: names.filter(|name| !is_used(name)).collect(),
        }
    };
    let (total, mut partial): (Vec<_>, Vec<_>) =
        (others.iter()).partition(|statement| definedness(statement).is_none());
    let is_ordered = partial.is_empty();
    partial.push(goal);
    let given = [&total[..], &partial].concat();
    let first = attempt(&given);
    if is_ordered || matches!(first.outcome, Outcome::Computed { .. }) {
        return Ok(first);
    }
    let order = defined_order(total, partial, decide);
    let is_new = !(order.iter().map(|used| &used.name)).eq(&first.used);
    let has_goal = order.iter().any(|used| used.name == goal.name);
    Ok(if is_new && has_goal {
        attempt(&order)
    } else {
        first
    })
}

/// Extends `order` by each of `pending` that is defined where those before it fail. The goal, which
/// is the last of `pending`, waits as long as it can, and nothing follows a `bound`.
fn defined_order<'a>(
    mut order: Vec<&'a Statement>,
    mut pending: Vec<&'a Statement>,
    decide: Decide,
) -> Vec<&'a Statement> {
    while let Some(next) = (pending.iter()).position(|next| is_defined(&order, next, decide)) {
        let next = pending.remove(next);
        order.push(next);
        if matches!(next.task, Task::Bound { .. }) {
            break;
        }
    }
    order
}

fn is_defined(before: &[&Statement], statement: &Statement, decide: Decide) -> bool {
    definedness(statement).is_none_or(|claim| {
        let defined = Statement {
            task: Task::Prove(claim),
            ..statement.clone()
        };
        let outcome = decide(&joined(&[before, &[&defined]].concat()));
        matches!(outcome, Outcome::Computed { .. })
    })
}

/// That the claim of a `prove` is defined, unless its form shows that.
fn definedness(statement: &Statement) -> Option<Claim> {
    let Task::Prove(claim) = &statement.task else {
        return None;
    };
    if claim.expressions().iter().all(|e| e.is_total()) {
        return None;
    }
    // The condition of an `if` is defined from left to right, as the claim itself must be.
    let truth = Kind::If(claim.clone(), number(1), number(0));
    Some(Claim::Defined(Expr::new(truth, statement.span.clone())))
}

fn number(value: i32) -> Expr {
    Expr::new(Kind::Number(Rat::from_integer(value.into())), 0..0)
}

/// In order of declaration.
fn variables(statements: &[&Statement]) -> Vec<Variable> {
    let all = statements.iter().flat_map(|statement| &statement.variables);
    let mut variables: Vec<Variable> = all.cloned().collect();
    variables.sort_by_key(|variable| variable.span.start);
    variables.dedup_by(|a, b| a.name == b.name);
    variables
}

fn joined(order: &[&Statement]) -> Statement {
    let (&goal, before) = order.split_last().expect("an order holds the goal");
    let denied = before.iter().filter_map(|statement| match &statement.task {
        Task::Prove(Claim::Not(claim)) => Some(Claim::clone(claim)),
        Task::Prove(claim) => Some(Claim::Not(Arc::new(claim.clone()))),
        _ => None,
    });
    let hypotheses = Claim::all(denied.collect())
        .unwrap_or_else(|| Claim::Compare(Relation::Lt, number(0), number(1)));
    let mut statement = goal.clone();
    statement.variables = variables(order);
    match &mut statement.task {
        Task::Prove(claim) => *claim = Claim::Implies(hypotheses.into(), claim.clone().into()),
        Task::Bound { condition, .. } => *condition = Some(hypotheses),
        Task::Exists(_) | Task::Model { .. } | Task::Roots { .. } => {}
    }
    statement
}
