//! Looks for a certificate, and turns it into steps.
//!
//! One with a positive summand is a contradiction. Any other shows that each summand is 0, and the
//! search goes on with those equations.

use super::system::{Finish, System, form, normal};
use crate::stage::kernel::rules::{Fact, Op, Polynomial, Signs, Term, Theorem, num};
use crate::stage::search::budget::{CONSISTENCY_WORK, MAX_DRAWN_EQUATIONS};
use crate::stage::search::rules::algebra::cone::{Certificate, Combination, Facts, Summand};
use crate::stage::search::rules::algebra::{polynomial_term, sum};
use crate::stage::search::rules::steps::derive::{as_form, by_contradiction};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal};
use crate::stage::search::rules::steps::signs::{ByForm, signs_of};
use crate::stage::syntax::Unary;

fn facts(system: &System) -> Option<Facts> {
    // A root counts for half of the degree of its square, so that its equation takes the square away.
    let weight = |atom: &Term| {
        let own = system
            .rows
            .iter()
            .filter(|row| row.is_equation() && row.degree(atom) == 2);
        let terms = own.flat_map(|row| row.polynomial.terms());
        let degrees = terms.map(|(m, _)| m.powers().iter().map(|(_, n)| n).sum::<u32>());
        match atom.op() {
            Op::Unary(Unary::Sqrt) => degrees.max().map_or(1, |n| n.div_ceil(2).min(8) as u8),
            _ => 1,
        }
    };
    let mut atoms = system.atoms();
    atoms.sort_by_key(|atom| {
        (
            !matches!(atom.op(), Op::Unary(_)),
            std::cmp::Reverse(atom.size()),
        )
    });
    let atoms = atoms.into_iter().map(|atom| (atom.clone(), weight(&atom)));
    let rows = system
        .rows
        .iter()
        .map(|row| (&*row.polynomial, row.signs()));
    Facts::new(atoms.collect(), rows)
}

pub fn seems_consistent(system: &System) -> bool {
    facts(system).is_some_and(|facts| facts.seem_consistent(system.meter(CONSISTENCY_WORK)))
}

fn combined(combination: &Combination) -> Term {
    let product = |(factor, zero): &(Polynomial, Polynomial)| polynomial_term(factor) * form(zero);
    sum(&Vec::from_iter(combination.iter().map(product)))
}

fn product(summand: &Summand) -> Term {
    let (mut weight, mut factors) = (summand.weight.clone(), Vec::new());
    for (p, n) in &summand.factors {
        let (c, whole) = normal(p);
        (0..*n).for_each(|_| weight *= &c);
        match n {
            _ if whole.number().is_some() => {}
            1 => factors.push(polynomial_term(&whole)),
            _ => factors.push(polynomial_term(&whole).power((*n).into())),
        }
    }
    factors
        .into_iter()
        .fold(num(weight), |all, factor| all * factor)
}

/// The contradiction, if the goal shows that the sum is not 0.
fn against(goal: &Goal, zero: &Theorem) -> Found<Option<Theorem>> {
    let shown = ByForm::new(goal, &[]).theorem(zero.term())?;
    let met = shown.map(|shown| goal.meet(&shown, zero)).transpose()?;
    Ok(met.filter(|theorem| theorem.fact().is_absurd()))
}

/// `zero` says that the summands add up to 0.
fn conclude(
    mut system: System,
    summands: &[Summand],
    zero: &Theorem,
    finish: Finish,
) -> Found<Theorem> {
    if let Some(contradiction) = against(&system.goal, zero)? {
        return Ok(contradiction);
    }
    let open = |summand: &'_ Summand| {
        let factors = summand.factors.iter().map(|(p, _)| normal(p).1);
        Vec::from_iter(factors.filter(|p| system.signs(p).meets(Signs::ZERO)))
    };
    let is_live = |summand: &&Summand| signs_of(&system.goal, &product(summand)) != Signs::ZERO;
    let mut all = Vec::from_iter(summands.iter().filter(is_live).map(open));
    all.sort_by_key(|factors| {
        (
            factors.len(),
            factors.iter().map(Polynomial::len).sum::<usize>(),
        )
    });
    all.dedup();
    if let [factor, _, ..] = &all.first().ok_or(Cause::SidesMeet)?[..] {
        return system.split(
            factor,
            Signs::NONZERO,
            &|system| match system.signs(factor) {
                Signs::ZERO => finish(system),
                _ => conclude(system, summands, zero, finish),
            },
        );
    }
    for factors in all.iter().take(MAX_DRAWN_EQUATIONS) {
        if let [factor] = &factors[..] {
            let fact = Fact::new(&polynomial_term(factor), Signs::ZERO);
            let vanishes = by_contradiction(&system.goal, &fact, |goal, _| {
                against(&goal, zero)?.ok_or(Cause::SidesMeet)
            })?;
            system.goal.remember(&vanishes)?;
            system.derive_as(factor, &fact.term)?;
        }
    }
    system.step()?;
    finish(system)
}

/// With `multiplies` unset, only by the equations and sums of the rows.
pub fn search(system: &System, multiplies: bool, work: u64) -> Option<Certificate> {
    facts(system)?.certificate(multiplies, system.meter(work))
}

pub fn by_certificate(
    system: &System,
    certificate: &Certificate,
    finish: Finish,
) -> Found<Theorem> {
    let mut system = system.clone();
    let goal = system.goal.inner();
    for (lemma, combination) in &certificate.lemmas {
        let (c, whole) = normal(lemma);
        let shown = combined(combination) / num(c);
        goal.remember(&as_form(&goal, &polynomial_term(&whole), &shown, &[], &[])?)?;
    }
    let total = sum(&Vec::from_iter(certificate.summands.iter().map(product)));
    let zero = as_form(&goal, &total, &combined(&certificate.zero), &[], &[])?;
    if zero.fact().is_absurd() {
        return Ok(zero);
    }
    system.goal = system.goal.inner();
    conclude(system, &certificate.summands, &zero, finish)
}
