//! `if`, `abs`, `min`, `max`, `floor`, `ceil`, `sign` and `atan2`: the branch that holds on a goal,
//! or the case that decides it.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Known, Op, Signs, Term, Theorem, int};
use crate::stage::search::budget::QUICK_WORK;
use crate::stage::search::rules::steps::derive::{
    as_form, cite, cite_with, restate_over, sides, vanishing,
};
use crate::stage::search::rules::steps::facts::set_bound;
use crate::stage::search::rules::steps::goal::{Bound, Found, Goal, Side, parts};
use crate::stage::search::rules::steps::rewriting::by_equations;
use crate::stage::search::rules::steps::signs::signs_of;
use crate::stage::search::rules::steps::substitute::introduce;
use crate::stage::search::rules::steps::survey::span_of;
use crate::stage::syntax::{Binary, Unary};

/// A known fact that gives the value where each term has one of its signs.
type Branch = (Vec<(Term, Signs)>, Known);

fn branches(term: &Term) -> Vec<Branch> {
    let by = |guard: &Term, signs: Signs, known: Known| (vec![(guard.clone(), signs)], known);
    let (above, below) = (Signs::NONNEGATIVE, Signs::NONPOSITIVE);
    match (term.op(), term.args()) {
        (Op::If, [test, ..]) => vec![
            by(test, Signs::TRUE, Known::IfTrue),
            by(test, Signs::FALSE, Known::IfFalse),
        ],
        (Op::Unary(Unary::Abs), [a]) => {
            vec![by(a, above, Known::AbsAbove), by(a, below, Known::AbsBelow)]
        }
        (Op::Unary(Unary::Sign), [a]) => vec![
            by(a, Signs::POSITIVE, Known::SignAbove),
            by(a, Signs::NEGATIVE, Known::SignBelow),
        ],
        (Op::Unary(Unary::Ceil), _) => vec![(vec![], Known::CeilFloor)],
        (Op::Binary(Binary::Min), [a, b]) => vec![
            by(&(a - b), above, Known::MinRight),
            by(&(a - b), below, Known::MinLeft),
        ],
        (Op::Binary(Binary::Max), [a, b]) => vec![
            by(&(a - b), above, Known::MaxLeft),
            by(&(a - b), below, Known::MaxRight),
        ],
        (Op::Binary(Binary::Atan2), [y, x]) => {
            let left = |signs: Signs, known: Known| {
                (
                    vec![(x.clone(), Signs::NEGATIVE), (y.clone(), signs)],
                    known,
                )
            };
            vec![
                by(y, Signs::POSITIVE, Known::Atan2Up),
                by(y, Signs::NEGATIVE, Known::Atan2Down),
                by(x, Signs::POSITIVE, Known::Atan2Right),
                left(above, Known::Atan2LeftUp),
                left(Signs::NEGATIVE, Known::Atan2LeftDown),
            ]
        }
        _ => Vec::new(),
    }
}

/// Whether the checker cannot read the term's own operation.
pub fn jumps(term: &Term) -> bool {
    match term.op() {
        Op::Unary(function) => function.jumps(),
        op => matches!(op, Op::If | Op::Binary(Binary::Atan2)),
    }
}

pub fn is_kink(term: &Term) -> bool {
    matches!(
        term.op(),
        Op::Unary(Unary::Abs) | Op::Binary(Binary::Min | Binary::Max)
    )
}

/// The signs that the term seems to have on the whole goal.
fn likely(goal: &Goal, term: &Term) -> Signs {
    signs_of(goal, term) & span_of(goal, term).signs()
}

/// The least and the greatest value that `floor(a)` seems to take.
fn floor_range(goal: &Goal, a: &Term) -> (f64, f64) {
    let span = span_of(goal, a);
    let (mut lo, mut hi) = (span.lo.floor(), span.hi.floor());
    let has = |k: f64, signs: Signs| {
        let is_k = |bound: &&Bound| {
            bound.value.to_f64().value() == k && bound.theorem.signs().within(signs)
        };
        k.abs() < 1e15
            && (signs_of(goal, &(a - int(k as i64))).within(signs)
                || Side::BOTH
                    .iter()
                    .any(|&side| goal.bound(a, side).filter(is_k).is_some()))
    };
    if has(hi, Signs::NEGATIVE) {
        hi -= 1.0;
    }
    if has(lo + 1.0, Signs::NONNEGATIVE) {
        lo += 1.0;
    }
    (lo, hi)
}

/// The equation for the one branch of the term that the goal seems to take, if it can be had cheaply.
pub fn resolve(goal: &Goal, term: &Term) -> Found<Option<Theorem>> {
    let args: Vec<&Term> = term.args().iter().collect();
    if let (Op::Unary(Unary::Floor), [a]) = (term.op(), &args[..]) {
        let (lo, hi) = floor_range(goal, a);
        if lo != hi || lo.abs() >= 1e15 {
            return Ok(None);
        }
        let end = |known: Known| cite_with(goal, known, lo as i64, &[a], &[]);
        return goal.attempt(QUICK_WORK, || {
            goal.meet(&end(Known::FloorAtLeast)?, &end(Known::FloorAtMost)?)
        });
    }
    if jumps(term)
        && let Some(zero) = vanishing(goal, term)?
    {
        return Ok(Some(zero));
    }
    // A divisor that is known to stay away from 0 makes the best branch of `atan2`.
    let clear = |(guards, _): &&Branch| {
        guards
            .iter()
            .all(|(guard, signs)| span_of(goal, guard).signs().within(*signs))
    };
    let taken = |(guards, _): &&Branch| {
        guards
            .iter()
            .all(|(guard, signs)| likely(goal, guard).within(*signs))
    };
    let all = branches(term);
    match all.iter().find(clear).or_else(|| all.iter().find(taken)) {
        Some((_, known)) => goal.attempt(QUICK_WORK, || cite(goal, *known, &args)),
        None => Ok(None),
    }
}

/// A case that brings the term nearer to one branch.
pub fn case_for(goal: &Goal, term: &Term) -> Option<(Term, Signs)> {
    if let (Op::Unary(Unary::Floor), [a]) = (term.op(), term.args()) {
        let (lo, hi) = floor_range(goal, a);
        let is_open = |&k: &f64| {
            k.abs() < 1e15 && {
                let signs = signs_of(goal, &(a - int(k as i64)));
                signs.meets(Signs::NEGATIVE) && signs.meets(Signs::NONNEGATIVE)
            }
        };
        let middle = match (lo.is_finite(), hi.is_finite()) {
            (true, true) => ((lo + hi) / 2.0).floor() + 1.0,
            (true, false) => lo + 1.0 + lo.abs(),
            (false, true) => hi - hi.abs(),
            (false, false) => 0.0,
        };
        let k = [middle, lo].into_iter().find(is_open)?;
        return Some((a - int(k as i64), Signs::NEGATIVE));
    }
    let mut guards: Vec<(Term, Signs)> = branches(term)
        .into_iter()
        .flat_map(|(guards, _)| guards)
        .collect();
    // Left or right of the origin, only the cut of `atan2` needs a case.
    if let (Op::Binary(Binary::Atan2), [y, x]) = (term.op(), term.args())
        && likely(goal, x) == Signs::NEGATIVE
    {
        guards.insert(0, (y.clone(), Signs::NONNEGATIVE));
    }
    guards.into_iter().find(|(guard, signs)| {
        let known = signs_of(goal, guard);
        known.meets(*signs) && !known.within(*signs)
    })
}

/// The innermost part of the terms that `wanted` accepts.
pub fn innermost<'a>(
    terms: impl IntoIterator<Item = &'a Term>,
    wanted: fn(&Term) -> bool,
) -> Option<Term> {
    terms.into_iter().flat_map(parts).find(wanted)
}

/// Writes `floor(a)` as `a` less a new unknown in [0, 1), which forgets that it is an integer.
pub fn generalise_floor(goal: &mut Goal, floor: &Term) -> Found<()> {
    let a = &floor.args()[0];
    let equation = introduce(goal, &(a - floor))?;
    let fraction = sides(&equation).0.clone();
    let (below, above) = (
        cite(goal, Known::FloorBelow, &[a])?,
        cite(goal, Known::FloorAbove, &[a])?,
    );
    let ends = [
        (Side::Lower, 0, equation.term() + below.term()),
        (Side::Upper, 1, equation.term() - above.term()),
    ];
    for (side, value, form) in ends {
        let theorem = as_form(
            goal,
            &(&fraction - int(value)),
            &form,
            &[&equation, &below, &above],
            &[a],
        )?;
        set_bound(
            goal,
            &fraction,
            side,
            Bound {
                value: Ratio::from(value),
                theorem,
            },
        )?;
    }
    let solved = restate_over(goal, &equation, &(floor - (a - &fraction)), &[a])?;
    by_equations(vec![solved]).facts(goal)
}
