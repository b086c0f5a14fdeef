//! Eliminates an unknown of degree one or two, with cases on the signs of its coefficients.
//!
//! An equation reduces the other rows. Linear rows are added in pairs, as Fourier and Motzkin do.
//! A quadratic is moved to its axis, and the linear rows are squared, so that all are linear in the
//! square. Those are the tests of virtual substitution (Weispfenning), as steps that the rules check.

use super::system::{Finish, Row, System, form, power_of};
use super::tidy::{keeps_sign, reduce};
use crate::big::Integer;
use crate::stage::kernel::rules::{Known, Polynomial, Signs, Term, Theorem, int};
use crate::stage::search::budget::MAX_ELIMINATION_PAIRS;
use crate::stage::search::rules::algebra::{coefficients, derivative, polynomial_term};
use crate::stage::search::rules::steps::derive::{cite, sides};
use crate::stage::search::rules::steps::goal::{Cause, Found};

fn leading(row: &Row, x: &Term) -> Polynomial {
    coefficients(&row.polynomial, x).pop().unwrap_or_default()
}

/// The highest power of `x` that the rows are polynomials in, but for the one that gives its sign.
fn stride(rows: &[Row], x: &Term) -> u32 {
    let terms = rows
        .iter()
        .filter(|row| !row.is_atom())
        .flat_map(|row| row.polynomial.terms());
    terms.fold(0, |all, (m, _)| m.degree(x).gcd(&all)).max(1)
}

fn lowest_equation<'r>(rows: &'r [Row], x: &Term) -> Option<&'r Row> {
    let equations = rows.iter().filter(|row| row.is_equation());
    equations.min_by_key(|row| (row.degree(x), leading(row, x).len(), row.polynomial.len()))
}

/// A guess at the size of what eliminating `x` leaves. `None` if it cannot be eliminated.
fn cost(system: &System, x: &Term) -> Option<usize> {
    let rows = system.rows_with(x);
    let stride = stride(&rows, x);
    let size: usize = rows.iter().map(|row| row.polynomial.len()).sum();
    let cases = |row: &Row| system.signs(&leading(row, x)).each().count();
    if let Some(equation) = lowest_equation(&rows, x) {
        let growth = equation.polynomial.len() * cases(equation).min(2);
        return match equation.degree(x) {
            n if n <= stride => Some(size * growth / 4),
            2 => Some(size * growth * 3usize.saturating_pow(rows.len() as u32 - 1).min(1000)),
            _ => None,
        };
    }
    let branches = rows
        .iter()
        .fold(1usize, |all, row| (all * cases(row)).min(1000));
    (rows.len().pow(2) <= 4 * MAX_ELIMINATION_PAIRS).then_some(())?;
    if rows.iter().all(|row| row.degree(x) <= stride) {
        return Some(size * rows.len() * branches);
    }
    let quadratics = rows.iter().filter(|row| row.degree(x) > 1);
    let parts: Vec<[Polynomial; 3]> = (quadratics
        .map(|row| coefficients(&row.polynomial, x).try_into().ok()))
    .collect::<Option<_>>()?;
    let ([_, b, a], work) = (parts.first()?, system.work());
    let has_same_axis = |[_, d, c]: &[Polynomial; 3]| a.times(d, work) == b.times(c, work);
    let squarings = 3usize.pow((rows.len() - parts.len()).min(6) as u32);
    (parts.iter().all(has_same_axis)).then_some(size * size * branches * squarings)
}

/// The unknown that is cheapest to eliminate.
pub fn easiest(system: &System) -> Option<Term> {
    let costs = system
        .atoms()
        .into_iter()
        .filter_map(|x| Some((cost(system, &x)?, x)));
    costs.min().map(|(_, x)| x)
}

/// Takes cases on the row's leading coefficient: whether it is 0, or with `signed` each sign.
fn on_leading(
    system: &System,
    row: &Row,
    x: &Term,
    signed: bool,
    finish: Finish,
) -> Found<Theorem> {
    let top = leading(row, x);
    let go_on = |mut system: System| {
        if system.signs(&top) != Signs::ZERO {
            return eliminate(system, x, finish);
        }
        system.remove(row);
        system.derive(&(row.term() - form(&top) * x.power(row.degree(x).into())))?;
        finish(system)
    };
    match signed {
        true => system.each_sign(&top, &go_on),
        false if system.signs(&top) == Signs::ZERO => go_on(system.clone()),
        false => system.split(&top, Signs::NONZERO, &go_on),
    }
}

/// The rows are linear in one power of `x`, and none is an equation.
fn by_pairs(mut system: System, rows: &[Row], x: &Term, finish: Finish) -> Found<Theorem> {
    let is_open = |row: &&Row| !keeps_sign(system.signs(&leading(row, x)), row);
    if let Some(row) = rows.iter().find(is_open) {
        return on_leading(&system, row, x, true, finish);
    }
    let side = |row: &Row| row.signs().times(system.signs(&leading(row, x)));
    let on = |signs: Signs| Vec::from_iter(rows.iter().filter(|row| side(row).within(signs)));
    let (below, above) = (on(Signs::NONNEGATIVE), on(Signs::NONPOSITIVE));
    // One value less matters only between two ends that may be reached.
    let is_closed = |rows: &[&Row]| rows.iter().any(|row| row.signs().meets(Signs::ZERO));
    if let Some(row) = rows.iter().find(|row| row.signs() == Signs::NONZERO)
        && is_closed(&below)
        && is_closed(&above)
    {
        return system.each_sign(&row.polynomial, &|system| eliminate(system, x, finish));
    }
    system.rows.retain(|row| row.degree(x) == 0);
    for low in &below {
        for high in &above {
            system.derive(
                &(form(&leading(high, x)) * low.term() - form(&leading(low, x)) * high.term()),
            )?;
        }
    }
    finish(system)
}

/// Puts the slope of the quadratic in place of `x`.
fn by_axis(mut system: System, row: &Row, x: &Term, finish: Finish) -> Found<Theorem> {
    if system.signs(&leading(row, x)).meets(Signs::ZERO) {
        return on_leading(&system, row, x, false, finish);
    }
    let slope = polynomial_term(&derivative(&row.polynomial, x));
    let named = system
        .goal
        .remember(&cite(&system.goal, Known::Opaque, &[&slope])?)?;
    system.derive(named.term())?;
    let y = sides(&named).0;
    let equation = system.rows_with(y).pop().ok_or(Cause::TooLarge)?;
    system.remove(&equation);
    for row in system.rows_with(x) {
        reduce(&mut system, &row, &equation, x)?;
    }
    eliminate(system, y, finish)
}

/// Makes the row `a + b*x` even in `x`.
fn by_squaring(mut system: System, row: &Row, x: &Term, finish: Finish) -> Found<Theorem> {
    let again = |system: System| eliminate(system, x, finish);
    let [a, b] = <[Polynomial; 2]>::try_from(coefficients(&row.polynomial, x))
        .map_err(|_| Cause::TooLarge)?;
    let is_open = |p: &&Polynomial| Signs::NONZERO.within(system.signs(p));
    if let Some(p) = [&power_of(x, 1), &b].into_iter().find(is_open) {
        return system.split(p, Signs::NONNEGATIVE, &again);
    }
    let (even, odd) = (form(&a), form(&b) * x);
    let same = match system.signs(&b).times(system.signs(&power_of(x, 1))) {
        signs if signs.within(Signs::NONNEGATIVE) => Signs::NONNEGATIVE,
        _ => Signs::NONPOSITIVE,
    };
    let known = system.signs(&a);
    if known.meets(same) && !known.within(same) {
        return system.split(&a, same, &again);
    }
    system.remove(row);
    if !known.meets(same) {
        system.derive(&(row.term() * (&odd - &even)))?;
        return again(system);
    }
    // The two parts have one sign, so their sum is 0 just where that of their squares is.
    system.derive_as(&row.polynomial, &(&even + &odd))?;
    let signs = system.signs(&row.polynomial);
    system.remove(row);
    if signs == Signs::ZERO {
        system.derive(&(row.term().power(2) - int(2) * &even * &odd))?;
    } else if !signs.meets(Signs::ZERO) {
        system.derive(&(row.term().power(2) + (even - odd).power(2)))?;
    }
    again(system)
}

pub fn eliminate(mut system: System, x: &Term, finish: Finish) -> Found<Theorem> {
    system.step()?;
    let mut rows = system.rows_with(x);
    let stride = stride(&rows, x);
    if system.contradiction.is_some() || rows.is_empty() {
        return finish(system);
    }
    if stride > 1 && rows.iter().all(|row| row.degree(x) <= stride) {
        system.rows.retain(|row| row.term() != x);
        system.derive(&x.power(stride.into()))?;
        rows = system.rows_with(x);
    }
    if let Some(equation) = lowest_equation(&rows, x) {
        let is_higher =
            |row: &&Row| row.term() != equation.term() && row.degree(x) >= equation.degree(x);
        if system.signs(&leading(equation, x)).meets(Signs::ZERO) {
            return on_leading(&system, equation, x, false, finish);
        }
        for row in rows.iter().filter(is_higher) {
            reduce(&mut system, row, equation, x)?;
        }
        if system.rows_with(x).len() == 1
            && equation.degree(x) <= stride
            && rows
                .iter()
                .all(|row| row.degree(x) <= stride || stride % 2 == 1)
        {
            system.remove(equation);
            return finish(system);
        }
        if rows.iter().any(|row| is_higher(&row)) {
            if stride.is_multiple_of(2) && rows.iter().any(|row| row.degree(x) > stride) {
                system.derive(&x.power(stride.into()))?;
            }
            return eliminate(system, x, finish);
        }
    } else if rows.iter().all(|row| row.degree(x) <= stride) {
        return by_pairs(system, &rows, x, finish);
    }
    let is_off_axis =
        |row: &&Row| matches!(&coefficients(&row.polynomial, x)[..], [_, b, _] if !b.is_zero());
    if let Some(row) = rows.iter().find(is_off_axis) {
        return by_axis(system, row, x, finish);
    }
    let linear = rows.iter().find(|row| row.degree(x) == 1 && !row.is_atom());
    by_squaring(system, linear.ok_or(Cause::TooLarge)?, x, finish)
}
