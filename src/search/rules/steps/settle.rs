//! The steps that need no cases and lose nothing, taken until none is left.

use super::derive::{restate_over, zero};
use super::facts::{assume, note};
use super::goal::{Found, Goal};
use super::rewriting::Rewriter;
use super::survey::Spans;
use crate::stage::kernel::rules::{Fact, Op, Rule, Term, Theorem};
use crate::stage::search::budget::MAX_SETTLE_ROUNDS;
use crate::stage::search::evaluate::Span;
use crate::stage::search::rules::attempts::choices::propagate;
use crate::stage::search::rules::attempts::equations::eliminate;
use crate::stage::search::rules::attempts::factoring::cleared;
use crate::stage::search::rules::attempts::piecewise::resolve;
use crate::stage::search::rules::attempts::walls::{narrow_sums, tighten};
use crate::stage::syntax::Binary;

/// `a*a = a^2` and `b*a*a = b*a^2`: a square is never negative, which the product does not show.
fn written_square(goal: &Goal, term: &Term) -> Found<Option<Theorem>> {
    let (Op::Binary(Binary::Mul), [left, a]) = (term.op(), term.args()) else {
        return Ok(None);
    };
    let (square, wholes) = match (left.op(), left.args()) {
        _ if left == a => (a.power(2), vec![a]),
        (Op::Binary(Binary::Mul), [b, other]) if other == a => (b * a.power(2), vec![a, b]),
        _ => return Ok(None),
    };
    let is_whole = |whole: &&Term| whole.number().is_none();
    let wholes: Vec<&Term> = wholes.into_iter().filter(is_whole).collect();
    restate_over(goal, &zero(goal)?, &(term - square), &wholes).map(Some)
}

/// Notes the claim's side conditions whose guards hold in the goal.
fn import_conditions(goal: &mut Goal) -> Found<()> {
    let conditions = goal.search.conditions.borrow().clone();
    for condition in conditions {
        let known = |h: &Fact| goal.recall(&h.term).filter(|known| known.fact().implies(h));
        let guards: Option<Vec<Theorem>> = condition.hypotheses().iter().map(known).collect();
        if let Some(guards) = guards.filter(|_| {
            !goal
                .passive
                .iter()
                .any(|old| old.fact().implies(condition.fact()))
        }) {
            let theorem = goal.apply(Rule::Use(condition), &Vec::from_iter(&guards))?;
            note(goal, &theorem)?;
        }
    }
    Ok(())
}

/// Sets aside the literals that hold on the whole box.
fn retire(goal: &mut Goal) {
    let spans = Spans::new(
        goal,
        &goal.literals.iter().map(Theorem::term).collect::<Vec<_>>(),
    );
    let inputs: Vec<Span> = spans.unknowns.iter().map(|x| goal.span(x)).collect();
    let plain = spans.tape.over(&inputs, |_, span| span);
    let holds = |literal: &mut Theorem| {
        plain[spans.tape.position(literal.term())]
            .signs()
            .within(literal.signs())
    };
    goal.passive.extend(goal.literals.extract_if(.., holds));
}

fn clear_one(goal: &mut Goal) -> Found<bool> {
    for literal in goal.literals.clone() {
        if let Some(theorem) = cleared(goal, &literal)? {
            *goal = goal.without(&literal);
            assume(goal, &theorem)?;
            return Ok(true);
        }
    }
    Ok(false)
}

pub fn settle(goal: &mut Goal) -> Found<()> {
    for _ in 0..MAX_SETTLE_ROUNDS {
        propagate(goal)?;
        if goal.depth.cuts + goal.depth.substitutions + goal.depth.side_conditions == 0 {
            import_conditions(goal)?;
        }
        tighten(goal)?;
        if goal.contradiction.is_some() {
            break;
        }
        let context = goal.bare();
        let simpler = |_: &Goal, part: &Term| {
            written_square(&context, part)?
                .map_or_else(|| resolve(&context, part), |found| Ok(Some(found)))
        };
        if !(Rewriter::new(simpler).goal(goal)? || eliminate(goal)? || clear_one(goal)?) {
            break;
        }
    }
    if goal.depth.cuts == 0 {
        narrow_sums(goal)?;
    }
    retire(goal);
    Ok(())
}
