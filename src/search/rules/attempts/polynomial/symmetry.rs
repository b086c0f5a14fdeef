//! Does away with an unknown where a shift or a rotation keeps every row: only differences of
//! positions count, and one vector may as well lie on an axis.

use super::system::{Finish, System, power_of};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{
    Known, Monomial, Op, Polynomial, Rule, Signs, Term, Theorem, int,
};
use crate::stage::search::budget::{GLANCE_WORK, MAX_ROTATED_ATOMS};
use crate::stage::search::rules::algebra::cone::{Echelon, Equation};
use crate::stage::search::rules::algebra::{atoms, derivative, polynomial_term, quotient};
use crate::stage::search::rules::steps::derive::{as_form, cite, forth, reflexive, right, sides};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal};
use crate::stage::search::rules::steps::normal::fraction_of;
use crate::stage::syntax::Unary;
use std::collections::BTreeMap;

/// The atoms that move, each with its velocity.
type Motion = Vec<(Term, Polynomial)>;

/// The combinations of the motions along which no row changes.
fn invariant(system: &System, motions: &[Motion]) -> Option<Vec<Vec<Ratio>>> {
    let (mut equations, meter) = (Vec::new(), system.meter(GLANCE_WORK));
    for row in &system.rows {
        let slope = |x: Term| (x.clone(), derivative(&row.polynomial, &x));
        let slopes = BTreeMap::from_iter(atoms(&row.polynomial).into_iter().map(slope));
        let mut rates: BTreeMap<Monomial, Equation> = BTreeMap::new();
        for (k, motion) in motions.iter().enumerate() {
            for (slope, velocity) in motion.iter().filter_map(|(x, v)| Some((slopes.get(x)?, v))) {
                let (shift, speed) = velocity.terms().next()?;
                meter.spend(10 * slope.len())?;
                for (monomial, c) in slope.terms() {
                    *rates
                        .entry(monomial.times(shift))
                        .or_default()
                        .entry(k)
                        .or_default() += c * speed;
                }
            }
        }
        equations.extend(rates.into_values());
    }
    equations.sort_by_key(Equation::len);
    Echelon::new(equations, &vec![0.0; motions.len()], meter)?.kernel(meter)
}

/// A new atom for the term, and the term that is 0 by that.
fn name(goal: &Goal, term: &Term) -> Found<(Term, Term)> {
    let named = goal.remember(&cite(goal, Known::Opaque, &[term])?)?;
    Ok((sides(&named).0.clone(), named.term().clone()))
}

/// Puts the right sides of the equations into each row. It then equals what it is with the `plain`
/// values, but for a multiple of `zero`.
fn change(
    system: &mut System,
    equations: &[Theorem],
    plain: &[(Term, Term)],
    zero: &Term,
) -> Found<()> {
    let goal = system.goal.clone();
    let expanded = |term: &Term| Ok::<_, Cause>(fraction_of(&goal, term)?.top);
    for row in system.rows.clone() {
        let own = atoms(&row.polynomial);
        if equations
            .iter()
            .all(|equation| !own.contains(sides(equation).0))
        {
            continue;
        }
        let mut premises = Vec::new();
        for atom in &own {
            let equation = equations.iter().find(|equation| sides(equation).0 == atom);
            premises.push(
                equation
                    .cloned()
                    .map_or_else(|| reflexive(&goal, atom), Ok)?,
            );
        }
        let pairs = premises
            .iter()
            .map(|e| (sides(e).0.clone(), right(e).clone()));
        let replaced = goal.apply(
            Rule::Replace(row.term().clone(), pairs.collect()),
            &Vec::from_iter(&premises),
        )?;
        let moved = goal.remember(&forth(&goal, &row.theorem, &replaced)?)?;
        let values = plain
            .iter()
            .cloned()
            .chain(own.iter().map(|x| (x.clone(), x.clone())));
        let new = expanded(&row.term().replaced(&Vec::from_iter(values)))?;
        let excess = expanded(moved.term())?.minus(&new);
        let multiple = match excess.is_zero() {
            true => excess,
            false => quotient(&excess, &expanded(zero)?, system.work()).ok_or(Cause::TooLarge)?,
        };
        system.remove(&row);
        system.derive_as(&new, &(moved.term() - polynomial_term(&multiple) * zero))?;
    }
    Ok(())
}

/// Returns whether a shift was found. All are made at once, from the earliest atoms that will do,
/// so that the coordinates of a vector share their origin.
pub fn shift(system: &mut System) -> Found<bool> {
    let mut all = system.atoms();
    let along =
        |all: &[Term]| Vec::from_iter(all.iter().map(|x| vec![(x.clone(), Polynomial::one())]));
    if invariant(system, &along(&all)).is_none_or(|found| found.is_empty()) {
        return Ok(false);
    }
    let pairs = vectors(system).unwrap_or_default();
    let number = |atom: &Term| match atom.op() {
        Op::Var(i) => Some(*i),
        _ => None,
    };
    all.sort_by_key(|atom| {
        (
            pairs.iter().position(|(x, y)| x == atom || y == atom),
            number(atom),
        )
    });
    let mut open = invariant(system, &along(&all)).ok_or(Cause::TooLarge)?;
    let (mut offsets, mut plain) = (vec![Polynomial::default(); all.len()], Vec::new());
    let mut origins: Vec<(usize, Vec<Ratio>)> = Vec::new();
    for i in 0..all.len() {
        if let Some(at) = open.iter().position(|speeds| !speeds[i].is_zero()) {
            let own = open.swap_remove(at);
            let own = Vec::from_iter(own.iter().map(|speed| speed / &own[i]));
            for other in open
                .iter_mut()
                .chain(origins.iter_mut().map(|(_, speeds)| speeds))
            {
                let c = other[i].clone();
                (other.iter_mut().zip(&own)).for_each(|(speed, d)| *speed -= &c * d);
            }
            origins.push((i, own));
        }
    }
    for (i, speeds) in &origins {
        plain.push((all[*i].clone(), int(0)));
        for (j, speed) in speeds.iter().enumerate().filter(|(j, _)| j != i) {
            offsets[j].add_term(Monomial::new([(all[*i].clone(), 1)]), speed.clone());
        }
    }
    let (goal, mut equations) = (&system.goal, Vec::new());
    for (x, offset) in all
        .iter()
        .zip(offsets)
        .filter(|(_, offset)| !offset.is_zero())
    {
        let offset = polynomial_term(&offset);
        let (y, zero) = name(goal, &(x - &offset))?;
        equations.push(as_form(goal, &(x - (&y + offset)), &-zero, &[], &[])?);
        plain.push((x.clone(), y));
    }
    change(system, &equations, &plain, &int(0)).map(|()| true)
}

/// The coordinates of plane vectors that can turn together. The first is the best for an axis.
pub fn vectors(system: &System) -> Option<Vec<(Term, Term)>> {
    let is_signed = |x: &Term| system.rows.iter().any(|row| row.term() == x);
    let free = Vec::from_iter(system.atoms().into_iter().filter(|x| !is_signed(x)));
    (free.len() <= MAX_ROTATED_ATOMS).then_some(())?;
    let degrees = |x: &Term| Vec::from_iter(system.rows.iter().map(|row| row.degree(x)));
    let (degrees, mut planes) = (Vec::from_iter(free.iter().map(degrees)), Vec::new());
    for (i, y) in free.iter().enumerate() {
        let alike = (0..i).filter(|&j| degrees[j] == degrees[i]);
        planes.extend(alike.map(|j| (&free[j], y)));
    }
    planes.first()?;
    let turn = |&(x, y): &(&Term, &Term)| {
        vec![
            (x.clone(), power_of(y, 1).scaled(&-Ratio::ONE)),
            (y.clone(), power_of(x, 1)),
        ]
    };
    let paired = |speeds: Vec<Ratio>| {
        let mut found: Vec<(Term, Term)> = Vec::new();
        for (&(x, y), speed) in planes
            .iter()
            .zip(speeds)
            .filter(|(_, speed)| !speed.is_zero())
        {
            let is_taken = found
                .iter()
                .any(|(a, b)| [x, y].contains(&a) || [x, y].contains(&b));
            (!is_taken && (&speed * &speed).is_one()).then_some(())?;
            found.push(if speed.is_one() {
                (x.clone(), y.clone())
            } else {
                (y.clone(), x.clone())
            });
        }
        Some(found)
    };
    let found = invariant(system, &Vec::from_iter(planes.iter().map(turn)))?;
    let mut vectors = found.into_iter().filter_map(paired).max_by_key(Vec::len)?;
    let uses = |x: &Term| {
        let terms = system.rows.iter().flat_map(|row| row.polynomial.terms());
        terms.map(|(m, _)| m.degree(x)).sum::<u32>()
    };
    vectors.sort_by_cached_key(|(x, _)| std::cmp::Reverse((system.rows_with(x).len(), uses(x))));
    Some(vectors)
}

/// The first vector is not 0. With its length `r`, it is `r` times `(c, s)`.
fn turn(system: &mut System, vectors: &[(Term, Term)], square: &Term) -> Found<()> {
    let (goal, (x, y)) = (&system.goal.clone(), &vectors[0]);
    let known = |term: Term, shown: Term| goal.remember(&as_form(goal, &term, &shown, &[], &[])?);
    let root = square.call(Unary::Sqrt);
    let squared = goal.remember(&cite(goal, Known::SqrtSquare, &[square])?)?;
    let (r, is_root) = name(goal, &root)?;
    known(r.clone(), &is_root + &root)?;
    let ((c, is_c), (s, is_s)) = (name(goal, &(x / &r))?, name(goal, &(y / &r))?);
    let mut equations = vec![
        known(x - &c * &r, -(&is_c * &r))?,
        known(y - &s * &r, -(&is_s * &r))?,
    ];
    let unit = c.power(2) + s.power(2) - int(1);
    let excess = squared.term() + is_root * (&r + root);
    known(
        unit.clone(),
        is_c * (&c + x / &r) + is_s * (&s + y / &r) - excess / r.power(2),
    )?;
    let mut plain = vec![(x.clone(), r.clone()), (y.clone(), int(0))];
    for (x, y) in &vectors[1..] {
        let (a, is_a) = name(goal, &(&c * x + &s * y))?;
        let (b, is_b) = name(goal, &(&c * y - &s * x))?;
        equations.push(known(
            x - (&c * &a - &s * &b),
            &s * &is_b - &c * &is_a - x * &unit,
        )?);
        equations.push(known(
            y - (&s * &a + &c * &b),
            -(&s * is_a + &c * is_b + y * &unit),
        )?);
        plain.extend([(x.clone(), a), (y.clone(), b)]);
    }
    change(system, &equations, &plain, &unit)?;
    system.derive(&r)
}

pub fn by_rotation(system: &System, vectors: &[(Term, Term)], finish: Finish) -> Found<Theorem> {
    let (x, y) = vectors.first().ok_or(Cause::TooLarge)?;
    let square = power_of(x, 2).plus(&power_of(y, 2));
    system.split(&square, Signs::POSITIVE, &|mut system| {
        if system.signs(&square) == Signs::POSITIVE {
            turn(&mut system, vectors, &polynomial_term(&square))?;
        }
        finish(system)
    })
}
