//! Picks the next step for a system.

use super::certify::{by_certificate, search, seems_consistent};
use super::eliminate::{easiest, eliminate};
use super::symmetry::{by_rotation, shift, vectors};
use super::system::{Row, System};
use super::tidy::tidy;
use crate::stage::kernel::rules::{Polynomial, Signs, Theorem};
use crate::stage::search::budget::{CERTIFICATE_WORK, GLANCE_WORK};
use crate::stage::search::rules::algebra::proper_divisor;
use crate::stage::search::rules::steps::goal::{Cause, Found};

/// How far the search for one system goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plan {
    /// Only what is quickly seen, since a case is still to be taken.
    Glance,
    /// Small certificates.
    Small,
    /// Small certificates, and between them the elimination of unknowns.
    Eliminate,
    /// Certificates as large as the work allows.
    Squares,
}

/// A factor of one of the rows whose cases would let it cancel.
fn factor(system: &System, wanted: fn(&Row) -> bool) -> Option<(Polynomial, Signs)> {
    let (work, mut rows) = (system.work(), system.rows.iter().filter(|row| wanted(row)));
    let limit = work.get() + GLANCE_WORK;
    rows.find_map(|row| {
        let factor = proper_divisor(&row.polynomial, work, limit)?;
        Some((factor, row.signs()))
    })
}

/// The systems that have no atom in common, the smallest first.
fn components<'a>(system: &System<'a>) -> Vec<System<'a>> {
    let mut groups = Vec::from_iter(system.rows.iter().map(|row| vec![row.clone()]));
    for x in system.atoms() {
        let has_it = |rows: &mut Vec<Row>| rows.iter().any(|row| row.degree(&x) > 0);
        let joined = groups.extract_if(.., has_it).flatten().collect();
        groups.push(joined);
    }
    groups.sort_by_key(|rows| rows.iter().map(|row| row.polynomial.len()).sum::<usize>());
    let alone = |rows| {
        let mut part = system.clone();
        part.rows = rows;
        part
    };
    groups.into_iter().map(alone).collect()
}

pub fn solve(mut system: System, plan: Plan) -> Found<Theorem> {
    system.step()?;
    tidy(&mut system)?;
    if let Some(contradiction) = system.contradiction {
        return Ok(contradiction);
    }
    let finish = |system: System| solve(system, plan);
    if let Some(certificate) = search(&system, false, GLANCE_WORK) {
        return by_certificate(&system, &certificate, &finish);
    }
    if plan == Plan::Glance {
        return Err(Cause::SidesMeet);
    }
    if let Some((factor, _)) = factor(&system, Row::is_equation) {
        return system.split(&factor, Signs::NONZERO, &finish);
    }
    let mut parts = components(&system);
    // Linear inequalities that contradict each other have had their certificate.
    let is_convex = |row: &Row| row.is_linear() && row.signs() != Signs::NONZERO;
    parts.retain(|part| !part.rows.iter().all(is_convex) && !seems_consistent(part));
    system = parts.pop().ok_or(Cause::SeemsFalse)?;
    for part in parts {
        if let Some(theorem) = system.goal.attempt(2 * CERTIFICATE_WORK, || finish(part))? {
            return Ok(theorem);
        }
    }
    if shift(&mut system)? {
        return finish(system);
    }

    if let Some(certificate) = search(&system, true, GLANCE_WORK) {
        return by_certificate(&system, &certificate, &finish);
    }
    if let Some(vectors) = vectors(&system) {
        return by_rotation(&system, &vectors, &finish);
    }
    if let Some((factor, signs)) = factor(&system, |row| !row.is_equation()) {
        return match signs {
            Signs::NONZERO => system.split(&factor, Signs::NONZERO, &finish),
            _ => system.each_sign(&factor, &finish),
        };
    }
    let unknown = easiest(&system).filter(|_| plan == Plan::Eliminate);
    let is_solved = |x| {
        system
            .rows_with(x)
            .iter()
            .any(|row| row.is_equation() && row.degree(x) == 1)
    };
    if !unknown.as_ref().is_some_and(is_solved) {
        let unsigned = |row: &&Row| row.signs() == Signs::NONZERO && !row.is_atom();
        if let Some(row) = system.rows.iter().find(unsigned) {
            return system.each_sign(&row.polynomial, &finish);
        }
    }
    // Cases multiply with each elimination, so the search before it gets less.
    let work = match (&unknown, plan) {
        (Some(_), _) => CERTIFICATE_WORK >> system.eliminated.min(u64::BITS - 1),
        (None, Plan::Small) => CERTIFICATE_WORK,
        (None, _) => u64::MAX,
    };
    if work > GLANCE_WORK
        && let Some(certificate) = search(&system, true, work)
    {
        return by_certificate(&system, &certificate, &finish);
    }
    system.eliminated += 1;
    eliminate(system, &unknown.ok_or(Cause::SidesMeet)?, &finish)
}
