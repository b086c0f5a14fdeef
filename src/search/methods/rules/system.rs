//! A solution of several equations, as the fixed point of a simplified Newton step on a small box.

use super::inquiry::Inquiry;
use crate::big::Abs;
use crate::stage::kernel::Region;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Derivation, Term, num};
use crate::stage::search::budget::{STEP_DIGITS, SYSTEM_DIGITS, THOROUGH};
use crate::stage::search::numbers::{decimal_exponent, power_of_ten, round_down};
use crate::stage::search::rules::{Contraction, claim_of, expression, prove_system};
use crate::stage::search::witness::{Solution, from_f64, solutions};

/// The last digit kept of numbers of this size.
fn unit(size: f64, digits: i64) -> Ratio {
    power_of_ten(
        if size == 0.0 {
            0
        } else {
            decimal_exponent(&from_f64(size))
        } + 1
            - digits,
    )
}

/// For each column: its row in the inverse of as many columns as there are rows, by Gauss and Jordan.
fn inverse(slopes: &[Vec<Ratio>]) -> Option<Vec<Option<Vec<Ratio>>>> {
    let (count, columns) = (slopes.len(), slopes.first()?.len());
    let unit_row = |i: usize| (0..count).map(move |j| Ratio::from(u8::from(i == j)));
    let beside = |(i, row): (usize, &Vec<Ratio>)| row.iter().cloned().chain(unit_row(i)).collect();
    let mut rows: Vec<Vec<Ratio>> = slopes.iter().enumerate().map(beside).collect();
    let mut pivots = Vec::new();
    for i in 0..count {
        let pivot = (0..columns).max_by_key(|&j| rows[i][j].clone().abs());
        let pivot = pivot.filter(|&j| !rows[i][j].is_zero())?;
        let row = Vec::from_iter(rows[i].iter().map(|x| x / &rows[i][pivot]));
        for other in &mut rows {
            let share = other[pivot].clone();
            other
                .iter_mut()
                .zip(&row)
                .for_each(|(x, r)| *x -= &share * r);
        }
        rows[i] = row;
        pivots.push(pivot);
    }
    let row_of =
        |column| Some(rows[pivots.iter().position(|&pivot| pivot == column)?][columns..].to_vec());
    Some((0..columns).map(row_of).collect())
}

/// A variable that no equation settles keeps its value. `folded` does arithmetic on numbers, as PVS does.
fn contraction(
    solution: &Solution,
    claim: &Term,
    digits: i64,
    folded: &dyn Fn(&Term) -> Option<Term>,
) -> Option<Contraction> {
    let short = |x: &f64| round_down(&from_f64(*x), &unit(x.abs(), STEP_DIGITS));
    let slopes = Vec::from_iter(
        solution
            .slopes
            .iter()
            .map(|row| Vec::from_iter(row.iter().map(short))),
    );
    let decimal = |x: &f64| {
        let last = unit(x.abs(), 15);
        round_down(&(from_f64(*x) + &last / Ratio::from(2)), &last)
    };
    let (steps, point) = (
        inverse(&slopes)?,
        Vec::from_iter(solution.point.iter().map(decimal)),
    );
    let last = unit(
        solution.point.iter().fold(0.0, |most, x| x.abs().max(most)),
        digits,
    );
    let kept = (0..point.len()).filter(|&i| steps[i].is_none());
    let kept = Vec::from_iter(kept.map(|i| (Term::var(i), num(point[i].clone()))));
    let equations = solution
        .equations
        .iter()
        .map(|equation| folded(&equation.replaced(&kept)));
    let equations: Vec<Term> = equations.collect::<Option<_>>()?;
    let unknown = |(i, step): (usize, &Option<Vec<Ratio>>)| {
        let Some(step) = step else {
            return (num(point[i].clone()), (point[i].clone(), point[i].clone()));
        };
        let shares = step
            .iter()
            .zip(&equations)
            .map(|(c, equation)| num(c.clone()) * equation);
        let below = round_down(&point[i], &last);
        (
            shares.fold(Term::var(i), |value, share| value - share),
            (&below - &last, below + &last * Ratio::from(2)),
        )
    };
    let settled = |row: Vec<Ratio>| {
        row.into_iter()
            .zip(&steps)
            .map(|(c, step)| step.as_ref().map_or(Ratio::ZERO, |_| c))
            .collect()
    };
    Some(Contraction {
        unknowns: steps.iter().enumerate().map(unknown).collect(),
        equations: equations
            .iter()
            .cloned()
            .zip(slopes.into_iter().map(settled))
            .collect(),
        claim: claim.clone(),
    })
}

/// Shows that a point of the region satisfies the claim, for `check_system`.
pub fn solve(inquiry: &Inquiry, claim: &Term) -> Option<(Derivation, Region)> {
    let names = Vec::from_iter(inquiry.names().into_iter().map(str::to_owned));
    let folded = |term: &Term| inquiry.expr(&expression(term, &names)?).ok();
    let attempt = |solution: &Solution, digits: i64| {
        let system = contraction(solution, claim, digits, &folded)?;
        let premise = inquiry.claim(&claim_of(&system.premise()?, &names)?).ok()?;
        let (proof, work) = prove_system(
            &premise,
            &system,
            &inquiry.options.watch(names.clone()),
            inquiry.share(4),
            &inquiry.shared,
        );
        inquiry.spend(work);
        let derivation = Derivation::contracting(&premise, &proof?.theorem, &system.unknowns)?;
        Some((
            derivation,
            system
                .unknowns
                .into_iter()
                .map(|(_, range)| range)
                .collect(),
        ))
    };
    let found = inquiry.with_points(THOROUGH.work / 4, || {
        solutions(&inquiry.judge, claim, THOROUGH)
    });
    found.iter().find_map(|solution| {
        SYSTEM_DIGITS
            .iter()
            .find_map(|&digits| attempt(solution, digits))
    })
}
