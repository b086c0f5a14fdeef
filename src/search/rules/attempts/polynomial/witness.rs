//! Looks for a rational point of a system, one unknown after the other, in exact arithmetic. Each
//! value is simple, or at or between the roots of a row that has no other unknown left. That finds
//! counterexamples in slivers that no sample hits.

use super::system::System;
use crate::big::Abs;
use crate::stage::kernel::reals::{Ratio, denominator, ratio, sqrt_floor};
use crate::stage::kernel::rules::{Monomial, Polynomial, Signs, Term};
use crate::stage::search::budget::CERTIFICATE_WORK;
use crate::stage::search::numbers::{length, midpoint};
use crate::stage::search::rules::algebra::cone::Meter;
use crate::stage::search::rules::algebra::{atoms, coefficients};
use crate::stage::search::rules::steps::goal::is_unknown;

type Rows = Vec<(Polynomial, Signs)>;

/// Those of a polynomial of degree one or two, exactly if they are rational.
fn roots(powers: &[Ratio]) -> Vec<Ratio> {
    match powers {
        [c, b] => vec![-c / b],
        [c, b, a] => {
            let vertex = -b / a / Ratio::from(2);
            let square = &vertex * &vertex - c / a;
            let whole = square.numerator() * denominator(&square);
            let reach = ratio(sqrt_floor(&(whole.abs() << 32)), denominator(&square) << 16);
            vec![&vertex - &reach, vertex + reach]
        }
        _ => Vec::new(),
    }
}

/// The shortest first.
fn values(rows: &Rows, x: &Term) -> Vec<Ratio> {
    let numbers =
        |(p, _): &(Polynomial, Signs)| coefficients(p, x).iter().map(Polynomial::number).collect();
    let own = rows.iter().filter_map(numbers);
    let mut all = Vec::from_iter(
        own.flat_map(|powers: Vec<Ratio>| roots(&powers))
            .chain([Ratio::ZERO]),
    );
    all.sort();
    let between = all.windows(2).map(|pair| midpoint(&pair[0], &pair[1]));
    let beyond = [&all[0] - Ratio::ONE, &all[all.len() - 1] + Ratio::ONE];
    all.extend(Vec::from_iter(between.chain(beyond)));
    all.sort_by_key(|value| (!value.is_zero(), length(value), value.clone()));
    all.dedup();
    all
}

/// The rows that are left with the value for `x`, unless one of them fails.
fn with_value(rows: &Rows, x: &Term, value: &Ratio, meter: Meter) -> Option<Rows> {
    let mut left = Vec::new();
    for (p, signs) in rows {
        meter.spend(p.len() * (20 + length(value) / 4))?;
        let term = |(m, c): (&Monomial, &Ratio)| {
            let others = m.powers().iter().filter(|(atom, _)| atom != x).cloned();
            (
                Monomial::new(others),
                (0..m.degree(x)).fold(c.clone(), |c, _| c * value),
            )
        };
        let p = Polynomial::from_iter(p.terms().map(term));
        match p.number() {
            Some(c) => Signs::of(&c).within(*signs).then_some(())?,
            None => left.push((p, *signs)),
        }
    }
    Some(left)
}

fn assign(rows: &Rows, open: &[Term], meter: Meter) -> Option<Vec<(Term, Ratio)>> {
    // An unknown of the row that is nearest to being decided. One that only has bounds can wait.
    let own = Vec::from_iter(rows.iter().map(|(p, _)| (atoms(p), p.len())));
    meter.spend(40 * own.iter().map(|(_, terms)| terms).sum::<usize>())?;
    let is_bound =
        |(p, _): &(Polynomial, Signs)| p.terms().all(|(m, _)| matches!(m.powers(), [] | [(_, 1)]));
    let nearest = (own.iter().zip(rows))
        .min_by_key(|((atoms, _), row)| (atoms.len() == 1 && is_bound(row), atoms.len()));
    let Some(x) = nearest
        .and_then(|((atoms, _), _)| atoms.first())
        .or(open.first())
    else {
        return Some(Vec::new());
    };
    let rest = Vec::from_iter(open.iter().filter(|other| *other != x).cloned());
    values(rows, x).into_iter().find_map(|value| {
        let mut point = assign(&with_value(rows, x, &value, meter)?, &rest, meter)?;
        point.push((x.clone(), value));
        Some(point)
    })
}

/// A point where the rows in unknowns alone hold.
pub fn rational_point(system: &System) -> Option<Vec<(Term, Ratio)>> {
    let plain = system
        .rows
        .iter()
        .filter(|row| atoms(&row.polynomial).iter().all(is_unknown));
    let rows = plain
        .map(|row| ((*row.polynomial).clone(), row.signs()))
        .collect();
    let open = Vec::from_iter(system.atoms().into_iter().filter(is_unknown));
    assign(&rows, &open, system.meter(CERTIFICATE_WORK))
}
