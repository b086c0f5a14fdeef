//! Takes the cases of a goal until its facts are signs of polynomials: those of connectives, of
//! piecewise functions, and of what an operation needs to be defined.

use super::reading::read;
use super::solve::{Plan, solve};
use crate::stage::kernel::rules::{Fact, Op, Signs, Term, Theorem, operands};
use crate::stage::search::budget::{GOAL_WORK, MAX_SYSTEM_STEPS, SMALL_TERM};
use crate::stage::search::rules::algebra::sum;
use crate::stage::search::rules::attempts::choices::case_of;
use crate::stage::search::rules::attempts::piecewise::{case_for, is_kink, jumps};
use crate::stage::search::rules::steps::derive::cases;
use crate::stage::search::rules::steps::facts::{assume, is_claim};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, is_unknown, parts};
use crate::stage::search::rules::steps::settle::settle;
use crate::stage::search::rules::steps::signs::{ByForm, signs_of};
use crate::stage::syntax::{Binary, Relation, Unary};

/// The terms of which the claim, if it has this truth, says only that not all are 0.
fn coordinates(claim: &Term, holds: bool) -> Option<Vec<Term>> {
    match (claim.op(), claim.args(), holds) {
        (Op::Not, [a], _) => coordinates(a, !holds),
        (Op::Or, [a, b], true) | (Op::And, [a, b], false) => {
            Some([coordinates(a, holds)?, coordinates(b, holds)?].concat())
        }
        (Op::Compare(Relation::Ne), .., true) | (Op::Compare(Relation::Eq), .., false) => {
            Some(operands(claim))
        }
        _ => None,
    }
}

/// That the sum of the squares is positive, or a contradiction, from the first of the rest that is not 0.
fn positive_length(goal: &Goal, choice: &Theorem, length: &Term, rest: &[Term]) -> Found<Theorem> {
    let shown = |goal: &Goal, term: &Term| {
        ByForm::new(goal, &[])
            .theorem(term)?
            .ok_or(Cause::SidesMeet)
    };
    let Some((first, rest)) = rest.split_first() else {
        return goal.meet(&shown(goal, choice.term())?, choice);
    };
    cases(goal, first, Signs::NONZERO, |goal, case| {
        match case.signs() {
            Signs::ZERO => positive_length(&goal, choice, length, rest),
            _ => shown(&goal, length),
        }
    })
}

/// Says by its length that a vector is not 0. That takes no cases, and singles out no coordinate.
fn measure_vectors(goal: &mut Goal) -> Found<()> {
    for choice in goal.choices.clone() {
        let is_linear = |term: &Term| {
            let polynomial = goal.fraction(term).and_then(|f| f.polynomial().cloned());
            polynomial.is_some_and(|p| {
                p.terms().all(|(m, _)| match m.powers() {
                    [(x, 1)] => is_unknown(x),
                    powers => powers.is_empty(),
                })
            })
        };
        let all = coordinates(choice.term(), choice.signs().within(Signs::TRUE));
        if let Some(all) = all.filter(|all| all.iter().all(is_linear)) {
            let length = sum(&Vec::from_iter(all.iter().map(|x| x.power(2))));
            let theorem = positive_length(goal, &choice, &length, &all)?;
            goal.choices.retain(|other| other.term() != choice.term());
            assume(goal, &theorem)?;
        }
    }
    Ok(())
}

/// What the operation needs to be defined.
fn requirements(term: &Term) -> Vec<Fact> {
    let of = |from: usize, signs: Signs| {
        Vec::from_iter(operands(term)[from..].iter().map(|a| Fact::new(a, signs)))
    };
    match (term.op(), term.divisor()) {
        (_, Some(divisor)) => vec![Fact::new(divisor, Signs::NONZERO)],
        (Op::Unary(Unary::Sqrt), _) => of(0, Signs::NONNEGATIVE),
        (Op::Unary(Unary::Ln | Unary::Log2 | Unary::Log10), _) => of(0, Signs::POSITIVE),
        (Op::Binary(Binary::Pow), _) => of(0, Signs::POSITIVE)[..1].to_vec(),
        (Op::Unary(Unary::Atanh), _) => of(1, Signs::POSITIVE),
        (Op::Unary(Unary::Tan), _) => of(1, Signs::NONZERO),
        (Op::Unary(Unary::Asin | Unary::Acos | Unary::Acosh), _) => of(1, Signs::NONNEGATIVE),
        _ => Vec::new(),
    }
}

fn is_piecewise(part: &Term) -> bool {
    (is_kink(part) || jumps(part)) && !matches!(part.op(), Op::Unary(Unary::Floor))
}

fn next_case(goal: &Goal) -> Option<(Term, Signs)> {
    let (claims, signs): (Vec<&Theorem>, Vec<_>) =
        (goal.literals.iter().chain(&goal.choices)).partition(|fact| is_claim(fact.term()));
    let signs = signs.into_iter().chain(&goal.passive);
    let all = Vec::from_iter(signs.flat_map(|fact| parts(fact.term())));
    let is_open = |fact: &Fact| {
        let known = signs_of(goal, &fact.term);
        known.meets(fact.signs) && !known.within(fact.signs)
    };
    (claims.iter().rev().find_map(|choice| case_of(goal, choice)))
        .or_else(|| {
            all.iter()
                .filter(|part| is_piecewise(part))
                .find_map(|part| case_for(goal, part))
        })
        .or_else(|| {
            all.iter()
                .flat_map(requirements)
                .find(is_open)
                .map(|fact| (fact.term, fact.signs))
        })
}

/// Finishes a goal that has no case left.
pub type Leaf = fn(&Goal) -> Found<Theorem>;

fn branch(mut goal: Goal, leaf: Leaf, depth: u32) -> Found<Theorem> {
    goal.spend(GOAL_WORK)?;
    settle(&mut goal)?;
    measure_vectors(&mut goal)?;
    if let Some(contradiction) = goal.contradiction {
        return Ok(contradiction);
    }
    let Some((term, signs)) = next_case(&goal).filter(|_| depth < MAX_SYSTEM_STEPS) else {
        return leaf(&goal);
    };
    // A long fact that is still to be rewritten is not worth multiplying out.
    let mut ready = goal.clone();
    let is_ready = |fact: &Theorem| {
        fact.term().size() <= 2 * SMALL_TERM || !parts(fact.term()).iter().any(is_piecewise)
    };
    for facts in [&mut ready.literals, &mut ready.choices, &mut ready.passive] {
        facts.retain(is_ready);
    }
    if let Some(theorem) = goal.attempt(u64::MAX, || solve(read(&ready)?, Plan::Glance))? {
        return Ok(theorem);
    }
    cases(&goal, &term, signs, |mut goal, case| {
        assume(&mut goal, &case)?;
        branch(goal, leaf, depth + 1)
    })
}

pub fn by_branches(goal: &Goal, leaf: Leaf) -> Found<Option<Theorem>> {
    branch(goal.inner(), leaf, 0).map(Some)
}
