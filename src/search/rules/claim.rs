//! Proves a claim: that it is defined, from left to right, and that it cannot be false.

use super::attempts::choices::propagate;
use super::attempts::walls::tighten;
use super::contraction::Contraction;
use super::driver::{prove_fact, refute};
use super::steps::boxes::{frame, on_box};
use super::steps::derive::{by_contradiction, cases};
use super::steps::facts::assume;
use super::steps::goal::{Cause, Found, Goal, Search, unknowns};
use super::steps::signs::{by_form, forward};
use super::steps::trace::Watch;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Op, Rule, Signs, Term, Theorem, conclusion, operands};
use crate::stage::search::evaluate::Shared;
use crate::stage::syntax::Binary;
use crate::stage::syntax::function::Domain;
use std::cell::{Cell, RefCell};

pub struct Proof {
    /// The claim is defined and true, if the facts that were given hold.
    pub theorem: Theorem,
}

pub struct Unproved {
    pub cause: Cause,
    /// Where the search got stuck, in the statement's variables.
    pub near: Option<Vec<f64>>,
}

pub struct Tried {
    pub result: Result<Proof, Unproved>,
    pub work: u64,
}

fn show(goal: &Goal, fact: &Fact) -> Found<Theorem> {
    by_contradiction(goal, fact, |mut goal, contrary| {
        assume(&mut goal, &contrary)?;
        refute(goal)
    })
}

/// Proves a side condition, and keeps it for the proof of the claim itself.
fn condition(goal: &Goal, term: &Term, signs: Signs) -> Found<Theorem> {
    let fact = Fact::new(term, signs);
    let theorem = by_form(goal, &fact, &[])?.map_or_else(|| show(goal, &fact), Ok)?;
    if term.number().is_none() && !theorem.fact().is_absurd() {
        goal.search.conditions.borrow_mut().push(theorem.clone());
    }
    goal.remember(&theorem)
}

/// The signs that each operand needs for the node to be defined.
fn requirements(term: &Term) -> Vec<(usize, Signs)> {
    let above = |strict: bool| {
        if strict {
            Signs::POSITIVE
        } else {
            Signs::NONNEGATIVE
        }
    };
    match term.op() {
        Op::Binary(Binary::Div) => vec![(1, Signs::NONZERO)],
        Op::Power(..0) => vec![(0, Signs::NONZERO)],
        Op::Binary(Binary::Pow) => vec![(0, Signs::NONNEGATIVE)],
        Op::Unary(function) => match function.row().domain {
            Domain::Reals => vec![],
            Domain::From { end, strict } => vec![(usize::from(end != 0), above(strict))],
            Domain::Unit { strict } => vec![(1, above(strict)), (2, above(strict))],
            Domain::OffPoles => vec![(1, Signs::NONZERO)],
        },
        _ => vec![],
    }
}

/// Whether the term is defined everywhere by its form.
fn is_total(term: &Term) -> bool {
    term.subterms(|_| false).iter().all(|part| {
        let signs = |i: usize| {
            part.args()
                .get(i)
                .and_then(Term::number)
                .map_or(Signs::ANY, Signs::of)
        };
        conclusion(
            part,
            [(Signs::ANY, true), (signs(1), true), (Signs::ANY, true)],
        )
        .defined
    })
}

/// The step for the node, from what is remembered of its operands.
fn from_operands(goal: &Goal, term: &Term) -> Found<Theorem> {
    let known: Vec<Option<Theorem>> = operands(term)
        .iter()
        .map(|operand| goal.recall(operand))
        .collect();
    forward(goal, term, &known)
}

fn defined(goal: &Goal, term: &Term) -> Found<Theorem> {
    if let Some(known) = goal
        .recall(term)
        .filter(|known| known.fact().implies(&Fact::defined(term, Signs::ANY)))
    {
        return Ok(known);
    }
    let operands = operands(term);
    let theorem = match (term.op(), &operands[..]) {
        (Op::Integral(_), _) => {
            let frame = frame(goal, &unknowns([term])).ok_or(Cause::TooWide)?;
            on_box(goal, &Fact::defined(term, Signs::ANY), &frame, goal.left())?
                .map_err(|_| Cause::TooWide)?
        }
        (Op::And | Op::Implies | Op::Or | Op::If, [test, branches @ ..])
            if !branches.iter().all(is_total) =>
        {
            defined(goal, test)?;
            cases(goal, test, Signs::TRUE, |mut goal, case| {
                let reached = match (term.op(), case.signs() == Signs::TRUE) {
                    (Op::If, false) => branches.last(),
                    (Op::Or, holds) => branches.first().filter(|_| !holds),
                    (_, holds) => branches.first().filter(|_| holds),
                };
                if let Some(branch) = reached {
                    assume(&mut goal, &case)?;
                    propagate(&mut goal)?;
                    tighten(&mut goal)?;
                    if let Some(absurd) = goal.contradiction {
                        return Ok(absurd);
                    }
                    defined(&goal, branch)?;
                }
                from_operands(&goal, term)
            })?
        }
        _ => {
            let own = if matches!(term.op(), Op::Unary(_)) {
                &operands[..1]
            } else {
                &operands[..]
            };
            own.iter()
                .try_for_each(|operand| defined(goal, operand).map(drop))?;
            for (i, signs) in requirements(term) {
                condition(goal, &operands[i], signs)?;
            }
            match (from_operands(goal, term)?, term.op()) {
                (theorem, _) if theorem.fact().defined || theorem.fact().is_absurd() => theorem,
                (_, op) => cases(goal, &operands[0], Signs::NONZERO, |mut goal, case| {
                    if case.signs() == Signs::ZERO {
                        assume(&mut goal, &case)?;
                        let is_power = matches!(op, Op::Binary(Binary::Pow));
                        condition(
                            &goal,
                            &operands[1],
                            if is_power {
                                Signs::POSITIVE
                            } else {
                                Signs::NONZERO
                            },
                        )?;
                    }
                    from_operands(&goal, term)
                })?,
            }
        }
    };
    let wanted = Fact::defined(
        term,
        if theorem.term() == term {
            theorem.signs()
        } else {
            Signs::ANY
        },
    );
    let theorem = if *theorem.fact() == wanted {
        theorem
    } else {
        goal.apply(Rule::Assume(wanted), &[&theorem])?
    };
    goal.remember(&theorem)
}

fn proof(
    mut goal: Goal,
    claim: &Term,
    given: &[Fact],
    system: Option<&Contraction>,
) -> Found<Proof> {
    for fact in given {
        let assumed = goal.apply(Rule::Assume(fact.clone()), &[])?;
        assume(&mut goal, &assumed)?;
    }
    let is_defined = defined(&goal.inner(), claim)?;
    let holds = match system {
        Some(system) => system.show(&goal, claim)?,
        None => show(&goal, &Fact::new(claim, Signs::TRUE))?,
    };
    let theorem = goal.meet(&is_defined, &holds)?;
    Ok(Proof { theorem })
}

fn search<'a>(
    watch: &'a Watch,
    work: u64,
    shared: &'a Shared,
    is_counterexample: &'a dyn Fn(&[Ratio]) -> bool,
) -> Search<'a> {
    Search {
        shared,
        is_counterexample,
        prove: prove_fact,
        refute,
        define: defined,
        watch,
        spent: Cell::new(0),
        limit: Cell::new(work),
        conditions: RefCell::default(),
        fractions: RefCell::default(),
        near: RefCell::default(),
    }
}

/// Whether the claim is shown to be true nowhere, and the work that this took.
pub fn holds_nowhere(claim: &Term, watch: &Watch, work: u64, shared: &Shared) -> (bool, u64) {
    let search = search(watch, work, shared, &|_| false);
    let mut goal = Goal::new(&search, watch.names.len());
    goal.depth.side_conditions += 1;
    let is_shown = show(&goal, &Fact::new(claim, Signs::FALSE)).is_ok();
    (is_shown, search.spent.get())
}

/// Shows that the claim is defined and true wherever the facts that are given hold, with at most
/// so much work. It asks about each point that it suspects, and stops at a counterexample.
pub fn prove(
    claim: &Term,
    watch: &Watch,
    given: &[Fact],
    work: u64,
    shared: &Shared,
    is_counterexample: &dyn Fn(&[Ratio]) -> bool,
) -> Tried {
    let search = search(watch, work, shared, is_counterexample);
    let result = proof(Goal::new(&search, watch.names.len()), claim, given, None);
    Tried {
        result: result.map_err(|cause| Unproved {
            cause,
            near: search.near.take(),
        }),
        work: search.spent.get(),
    }
}

/// Proves the premise of a system, and says how much work that took.
pub fn prove_system(
    premise: &Term,
    system: &Contraction,
    watch: &Watch,
    work: u64,
    shared: &Shared,
) -> (Option<Proof>, u64) {
    let search = search(watch, work, shared, &|_| false);
    let proof = proof(
        Goal::new(&search, watch.names.len()),
        premise,
        &[],
        Some(system),
    );
    (proof.ok(), search.spent.get())
}
