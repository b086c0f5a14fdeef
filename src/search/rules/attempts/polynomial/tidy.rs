//! The steps on a system that need no cases and lose nothing.

use super::system::{Row, System, form, normal, power_of};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Monomial, Op, Polynomial, Signs, Term};
use crate::stage::search::budget::{GLANCE_WORK, MAX_SETTLE_ROUNDS};
use crate::stage::search::rules::algebra::{atoms, coefficients, polynomial_term, quotient};
use crate::stage::search::rules::steps::goal::{Cause, Found, is_unknown};
use crate::stage::syntax::Unary;

/// The row's remainder in `x` by the equation, whose leading coefficient is not 0, and a term for it
/// that shows its signs.
fn remainder(system: &System, row: &Row, equation: &Row, x: &Term) -> Found<(Polynomial, Term)> {
    let (work, degree) = (system.work(), equation.degree(x) as usize);
    let times = |a: &Polynomial, b: &Polynomial| a.times(b, work).ok_or(Cause::TooLarge);
    let leading = coefficients(&equation.polynomial, x).swap_remove(degree);
    let (mut rest, mut multiple, mut power) = ((*row.polynomial).clone(), Polynomial::default(), 0);
    while let mut parts = coefficients(&rest, x)
        && parts.len() > degree
        && let Some(top) = parts.pop()
    {
        system.goal.spend(0)?;
        let share = match quotient(&top, &leading, work) {
            Some(share) => share,
            None => {
                (rest, multiple) = (times(&rest, &leading)?, times(&multiple, &leading)?);
                power += 1;
                top
            }
        };
        let share = times(&share, &power_of(x, (parts.len() - degree) as u32))?;
        rest = rest.minus(&times(&share, &equation.polynomial)?);
        multiple = multiple.plus(&share);
    }
    if power % 2 == 1 && !keeps_sign(system.signs(&leading), row) {
        (rest, multiple) = (times(&rest, &leading)?, times(&multiple, &leading)?);
        power += 1;
    }
    let scaled = match power {
        0 => row.term().clone(),
        _ => row.term() * form(&leading).power(power),
    };
    Ok((rest, scaled - polynomial_term(&multiple) * equation.term()))
}

/// Replaces the row by that remainder.
pub fn reduce(system: &mut System, row: &Row, equation: &Row, x: &Term) -> Found<()> {
    let (rest, shown) = remainder(system, row, equation, x)?;
    system.remove(row);
    system.derive_as(&rest, &shown)
}

/// Reduces a row by a quadratic equation, such as that of a root or of a sine, if that shortens it.
fn shorten(system: &mut System) -> Found<bool> {
    let rows = system.rows.clone();
    for equation in rows.iter().filter(|row| row.is_equation()) {
        for x in atoms(&equation.polynomial) {
            if !matches!(&coefficients(&equation.polynomial, &x)[..], [_, _, c] if c.number().is_some())
            {
                continue;
            }
            let is_higher = |row: &&Row| row.term() != equation.term() && row.degree(&x) >= 2;
            for row in rows.iter().filter(is_higher) {
                let found = system
                    .goal
                    .attempt(GLANCE_WORK / 4, || remainder(system, row, equation, &x))?;
                if let Some((rest, shown)) =
                    found.filter(|(rest, _)| rest.len() < row.polynomial.len())
                {
                    system.remove(row);
                    return system.derive_as(&rest, &shown).map(|()| true);
                }
            }
        }
    }
    Ok(false)
}

/// Drops an inequality that another implies, which differs from it only in its constant.
fn drop_weaker(system: &mut System) {
    let parts = |row: &Row| {
        let constant = row.polynomial.coefficient(&Monomial::default());
        let (c, rest) = normal(
            &(*row.polynomial)
                .clone()
                .minus(&Polynomial::constant(constant.clone())),
        );
        (rest, constant / c, row.signs())
    };
    let all = Vec::from_iter(system.rows.iter().map(parts));
    let mut needed = all.iter().map(|(own, c, signs)| {
        !all.iter().any(|(other, d, known)| {
            let gap = Signs::of(&(c - d));
            other == own && c != d && known.within(gap | Signs::ZERO) && gap.within(*signs)
        })
    });
    system.rows.retain(|_| needed.next() != Some(false));
}

/// Whether the row says as much when it is multiplied or divided by a factor with these signs.
pub fn keeps_sign(factor: Signs, row: &Row) -> bool {
    !factor.meets(Signs::ZERO) && (factor != Signs::NONZERO || row.signs() == -row.signs())
}

/// Does away with an atom that an equation gives: as a polynomial in the others, or as a fraction
/// if it is the value of a function that the equation defines by smaller ones.
fn substitute(system: &mut System) -> Found<bool> {
    let mut found = Vec::new();
    for row in system.rows.iter().filter(|row| row.is_equation()) {
        let all = atoms(&row.polynomial);
        let is_function =
            |x: &&Term| !is_unknown(x) && !matches!(x.op(), Op::Pi | Op::Unary(Unary::Sqrt));
        let largest = all.iter().filter(is_function).map(Term::size).max();
        for x in all.iter().filter(|x| row.degree(x) == 1) {
            let slope = &coefficients(&row.polynomial, x)[1];
            let is_defined = is_function(&x) && Some(x.size()) == largest;
            if slope.number().is_some() || is_defined && !system.signs(slope).meets(Signs::ZERO) {
                let uses: u32 = system.rows.iter().map(|other| other.degree(x)).sum();
                let cost = (
                    !is_defined,
                    slope.number().is_none(),
                    row.polynomial.len(),
                    uses,
                );
                found.push((cost, row.clone(), x.clone()));
            }
        }
    }
    let Some((_, equation, x)) = found.into_iter().min_by_key(|(cost, ..)| *cost) else {
        return Ok(false);
    };
    system.remove(&equation);
    for row in system.rows_with(&x) {
        reduce(system, &row, &equation, &x)?;
    }
    Ok(true)
}

/// Divides a row by another that is not 0, or sees it vanish with an equation that divides it.
fn cancel(system: &mut System) -> Found<bool> {
    let (rows, work) = (system.rows.clone(), system.work());
    for row in rows.iter().filter(|row| !row.is_atom()) {
        let is_useful = |other: &&Row| other.is_equation() || !other.signs().meets(Signs::ZERO);
        let is_shorter = |other: &&Row| {
            other.term() != row.term() && other.polynomial.len() <= row.polynomial.len()
        };
        for other in rows.iter().filter(is_useful).filter(is_shorter) {
            let divided = |p: &Polynomial| {
                let (top, _) = p.terms().next_back()?;
                top.over(other.polynomial.terms().next_back()?.0)?;
                quotient(p, &other.polynomial, work)
            };
            let Some(once) = divided(&row.polynomial) else {
                continue;
            };
            let (p, shown) = if other.is_equation() {
                let zero = polynomial_term(&once) * other.term();
                (Polynomial::default(), row.term() - zero)
            } else if keeps_sign(other.signs(), row) {
                (once, row.term() / other.term())
            } else if let Some(twice) = divided(&once) {
                (twice, row.term() / other.term().power(2))
            } else {
                continue;
            };
            system.remove(row);
            system.derive_as(&p, &shown)?;
            return Ok(true);
        }
    }
    Ok(false)
}

/// Whether the signs of its atoms imply the row.
fn is_plain(system: &System, row: &Row) -> bool {
    let of_atom = |(atom, n): &(Term, u32)| {
        let own = system.rows.iter().find(|other| other.term() == atom);
        match (own.map_or(Signs::ANY, Row::signs), n % 2) {
            (signs, 0) => signs.times(signs) & Signs::NONNEGATIVE,
            (signs, _) => signs,
        }
    };
    let of_term = |(m, c): (&Monomial, &Ratio)| {
        m.powers()
            .iter()
            .map(of_atom)
            .fold(Signs::of(c), Signs::times)
    };
    let all = Vec::from_iter(row.polynomial.terms().map(of_term));
    let mut signs = all.iter().fold(Signs::NONE, |sum, signs| sum | *signs);
    if all.iter().any(|signs| !signs.meets(Signs::ZERO)) {
        signs = signs & Signs::NONZERO;
    }
    !row.is_atom() && !Signs::NONZERO.within(signs) && signs.within(row.signs())
}

/// Drops the rows of an atom that can go far enough to one side to meet them all.
fn release(system: &mut System) -> bool {
    let is_met = |row: &Row, x: &Term, side: Signs| {
        let mut parts = coefficients(&row.polynomial, x);
        let power = if parts.len() % 2 == 1 {
            Signs::POSITIVE
        } else {
            side
        };
        let leading = parts.pop().and_then(|leading| leading.number());
        leading.is_some_and(|c| Signs::of(&c).times(power).within(row.signs()))
    };
    let is_free = |x: &Term| {
        let own = system.rows_with(x);
        [Signs::POSITIVE, Signs::NEGATIVE]
            .iter()
            .any(|side| own.iter().all(|row| is_met(row, x, *side)))
    };
    let free = system.atoms().into_iter().find(is_free);
    free.inspect(|x| system.rows.retain(|row| row.degree(x) == 0))
        .is_some()
}

pub fn tidy(system: &mut System) -> Found<()> {
    for _ in 0..MAX_SETTLE_ROUNDS {
        let terms: usize = system.rows.iter().map(|row| row.polynomial.len()).sum();
        system.goal.spend(10 * (terms * system.rows.len()) as u64)?;
        if system.contradiction.is_some() {
            break;
        }
        if cancel(system)? {
            continue;
        }
        let needed = system.rows.iter().filter(|row| !is_plain(system, row));
        system.rows = needed.cloned().collect();
        if !(substitute(system)? || release(system) || shorten(system)?) {
            break;
        }
    }
    drop_weaker(system);
    Ok(())
}
