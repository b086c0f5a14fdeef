//! Brings claims about the trigonometric, exponential and inverse functions to polynomials in their
//! values: exactly by the functions' identities, or near an equilibrium by sectors.

mod expansions;
mod inverses;
mod lifts;
mod sectors;

pub use sectors::has_equilibrium;

use super::polynomial::{by_branches, is_stated, is_transcendental, terms};
use crate::stage::kernel::rules::{Op, Signs, Term, Theorem};
use crate::stage::search::rules::steps::goal::{Found, Goal, parts, unknowns};
use crate::stage::syntax::{Relation, Unary};

/// Whether the goal has such a function, and either an equation or several unknowns. An inequality
/// in one unknown is left to the enclosures.
pub fn may_be_identity(goal: &Goal) -> bool {
    let all = Vec::from_iter(terms(goal).flat_map(parts));
    let is_function = |part: &Term| {
        is_transcendental(part)
            || matches!(part.op(), Op::Unary(f) if !matches!(f, Unary::Neg | Unary::Abs | Unary::Sqrt) && !f.jumps())
            || matches!(part.op(), Op::Binary(_)) && part.is_atom() && unknowns([part]).is_empty()
    };
    let mut facts = goal.literals.iter().chain(&goal.choices);
    let has_equation = facts.any(|fact| matches!(fact.signs(), Signs::ZERO | Signs::NONZERO))
        || (all.iter()).any(|part| matches!(part.op(), Op::Compare(Relation::Eq | Relation::Ne)));
    is_stated(goal)
        && all.iter().any(is_function)
        && (has_equation || unknowns(terms(goal)).len() > 1)
}

pub fn by_identities(goal: &Goal) -> Found<Option<Theorem>> {
    by_branches(goal, lifts::refute)
}

pub fn by_sectors(goal: &Goal) -> Found<Option<Theorem>> {
    by_branches(goal, sectors::refute)
}
