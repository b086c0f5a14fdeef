//! A long term that several facts share becomes an unknown, so that nothing looks into it.
//!
//! That is how a lemma is used: its own proof has looked into the term already.

use crate::stage::kernel::rules::{Op, Term, Theorem};
use crate::stage::search::budget::{LONG_TERM, MAX_SHARED_TERMS};
use crate::stage::search::rules::attempts::visit::{Attempted, Visit};
use crate::stage::search::rules::steps::derive::{sides, symmetric};
use crate::stage::search::rules::steps::facts::is_claim;
use crate::stage::search::rules::steps::goal::{Goal, is_unknown, parts, refute, unknowns};
use crate::stage::search::rules::steps::rewriting::by_equations;
use crate::stage::search::rules::steps::substitute::{introduce, inverted};
use crate::stage::syntax::Unary;

/// The oldest first.
fn facts(goal: &Goal) -> Vec<Term> {
    let all = goal.choices.iter().chain(&goal.literals);
    all.map(Theorem::term).cloned().collect()
}

/// What a fact bounds on both sides, if that is a difference.
fn error(part: &Term) -> Option<(&Term, &Term, &Term)> {
    let is_bounded = matches!(part.op(), Op::Within | Op::Unary(Unary::Abs));
    let difference = part.args().first().filter(|_| is_bounded)?;
    difference.sides().map(|(a, b)| (difference, a, b))
}

/// The longest such term. An unknown without bounds counts too, if a fact says that it is near another term.
fn shared(goal: &Goal) -> Option<Term> {
    let all = Vec::from_iter(facts(goal).iter().map(parts));
    let is_near = |x: &Term| {
        all.iter()
            .flatten()
            .filter_map(error)
            .any(|(_, a, b)| (a == x && !is_unknown(b)) || (b == x && !is_unknown(a)))
    };
    let is_worth = |part: &Term| match part.op() {
        Op::Var(_) => goal.ends(part).is_none() && is_near(part),
        _ => {
            part.size() >= LONG_TERM
                && !is_claim(part)
                && !is_unknown(part)
                && !unknowns([part]).is_empty()
        }
    };
    let is_shared = |part: &&Term| all.iter().filter(|own| own.contains(part)).count() > 1;
    let found = all
        .iter()
        .flatten()
        .filter(is_shared)
        .filter(|part| is_worth(part));
    found.max_by_key(|part| (part.size(), *part)).cloned()
}

pub fn by_shared_terms(visit: &Visit) -> Attempted {
    let mut goal = visit.goal.inner();
    for _ in 0..MAX_SHARED_TERMS {
        let Some(term) = shared(&goal) else { break };
        let all = Vec::from_iter(facts(&goal).iter().flat_map(parts));
        let near = all
            .iter()
            .filter_map(error)
            .find(|(_, a, b)| **a == term || **b == term);
        let named = introduce(&mut goal, near.map_or(&term, |(difference, ..)| difference))?;
        by_equations(vec![symmetric(&goal, &named)?]).facts(&mut goal)?;
        // With its error as the unknown, the term is the other one and a little more.
        if let Some((_, a, b)) = near {
            let value = if *a == term {
                b + sides(&named).0
            } else {
                a - sides(&named).0
            };
            by_equations(vec![inverted(&goal, &term, &named, &value)?]).facts(&mut goal)?;
        }
        goal.depth.has_names = true;
    }
    goal.depth.has_names.then(|| refute(goal)).transpose()
}
