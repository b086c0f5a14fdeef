//! Reads the facts of a goal as a system: divisors are cleared, and each atom brings its relations.

use super::relations::{constant_bounds, relations};
use super::system::{System, form};
use crate::stage::kernel::rules::{Fact, Polynomial, Signs, Term, Theorem};
use crate::stage::search::budget::{FRACTION_WORK, MAX_SYSTEM_ATOMS};
use crate::stage::search::rules::algebra::{polynomial_term, quotient};
use crate::stage::search::rules::steps::derive::{as_form, by_contradiction};
use crate::stage::search::rules::steps::facts::is_claim;
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal};
use crate::stage::search::rules::steps::signs::signs_of;
use std::collections::BTreeSet;

/// Shows that a factor of a divisor is not 0, by the row that it divides.
fn nonzero(system: &mut System, factor: &Polynomial) -> Found<()> {
    if !system.signs(factor).meets(Signs::ZERO) {
        return Ok(());
    }
    let strict = system
        .rows
        .iter()
        .filter(|row| !row.signs().meets(Signs::ZERO));
    let mut multiples =
        strict.filter_map(|row| Some((row, quotient(&row.polynomial, factor, system.work())?)));
    let (row, rest) = multiples.next().ok_or(Cause::TooWide)?;
    let term = form(factor);
    let theorem = by_contradiction(
        &system.goal,
        &Fact::new(&term, Signs::NONZERO),
        |goal, _| {
            let zero = as_form(
                &goal,
                row.term(),
                &(polynomial_term(&rest) * &term),
                &[],
                &[],
            )?;
            goal.meet(&zero, &row.theorem)
        },
    )?;
    system.goal.remember(&theorem)?;
    system.derive_as(factor, &term)
}

/// Adds the signs that the term shows, times its divisors, which have been read.
fn clear(system: &mut System, term: &Term) -> Found<()> {
    let fraction = system.goal.fraction(term).ok_or(Cause::TooLarge)?;
    let (mut top, mut shown) = (fraction.top.clone(), term.clone());
    let signs = signs_of(&system.goal, term);
    for (factor, n) in &fraction.bottom {
        nonzero(system, factor)?;
        let loses_sign = n % 2 == 1 && system.signs(factor) == Signs::NONZERO && signs != -signs;
        if loses_sign {
            top = top.times(factor, system.work()).ok_or(Cause::TooLarge)?;
        }
        shown = shown * form(factor).power(i64::from(*n) + i64::from(loses_sign));
    }
    system.derive_as(&top, &shown)
}

/// Leaves out a term that is too large, or has a divisor that may be 0.
fn read_term(system: &mut System, term: &Term, seen: &mut BTreeSet<Term>) -> Found<()> {
    let parts = term.subterms(Term::is_atom);
    let divisors = Vec::from_iter(
        parts
            .iter()
            .filter_map(Term::divisor)
            .filter(|d| d.number().is_none()),
    );
    if divisors
        .iter()
        .any(|divisor| signs_of(&system.goal, divisor).meets(Signs::ZERO))
    {
        return Ok(());
    }
    let goal = system.goal.clone();
    for term in divisors
        .into_iter()
        .filter(|d| seen.insert((*d).clone()))
        .chain([term])
    {
        goal.attempt(4 * FRACTION_WORK, || clear(system, term))?;
    }
    Ok(())
}

/// Adds the theorems, with their atoms as they are.
fn add(system: &mut System, theorems: Vec<Theorem>) -> Found<()> {
    let mut divisors = BTreeSet::new();
    for theorem in theorems {
        let theorem = system.goal.remember(&theorem)?;
        if theorem.fact().is_absurd() {
            system.contradiction = Some(theorem.clone());
        }
        if system.contradiction.is_some() {
            break;
        }
        read_term(system, theorem.term(), &mut divisors)?;
    }
    Ok(())
}

/// Gives theorems about an atom, beyond those of algebra.
pub type Relate<'r> = &'r mut dyn FnMut(&Goal, &Term) -> Found<Vec<Theorem>>;

/// Adds the theorems, and the relations of each atom that has had none.
pub fn extend(system: &mut System, mut open: Vec<Theorem>, more: Relate) -> Found<()> {
    loop {
        add(system, std::mem::take(&mut open))?;
        for atom in system.atoms() {
            if system.related.len() < MAX_SYSTEM_ATOMS && !system.related.contains(&atom) {
                open.extend(relations(&system.goal, &atom, &system.related)?);
                open.extend(more(&system.goal, &atom)?);
                system.related.push(atom);
            }
        }
        if open.is_empty() || system.contradiction.is_some() {
            return Ok(());
        }
    }
}

/// The goal's own facts, without the relations of their atoms.
pub fn stated<'a>(goal: &Goal<'a>) -> Found<System<'a>> {
    let bounds = goal.bounds.iter().filter(|(term, _)| term.is_atom());
    let bounds = bounds.flat_map(|(_, bounds)| bounds.iter().flatten());
    let others = goal
        .passive
        .iter()
        .chain(&goal.literals)
        .chain(&goal.choices);
    let facts = bounds.map(|bound| &bound.theorem).chain(others);
    let facts = facts.filter(|fact| !is_claim(fact.term())).cloned();
    let mut system = System::new(goal);
    // The goal itself remembers the rows, so that its cases need not derive them again.
    system.goal = goal.bare();
    add(&mut system, facts.collect())?;
    system.goal = system.goal.inner();
    Ok(system)
}

pub fn read<'a>(goal: &Goal<'a>) -> Found<System<'a>> {
    let mut system = stated(goal)?;
    extend(&mut system, Vec::new(), &mut constant_bounds).map(|()| system)
}
