//! Reads the signs of operands off the sign of the whole: of connectives, products and quotients.

use crate::stage::kernel::rules::{Fact, Op, Signs, Term, Theorem, conclusion, operands};
use crate::stage::search::rules::steps::derive::by_contradiction;
use crate::stage::search::rules::steps::facts::{assume, is_claim};
use crate::stage::search::rules::steps::goal::{Found, Goal, is_unknown};
use crate::stage::search::rules::steps::signs::{ByForm, forward};

/// The signs that the whole can have, when its operands have these.
fn outcome(whole: &Term, signs: &[Signs]) -> Signs {
    conclusion(
        whole,
        [0, 1, 2].map(|i| (signs.get(i).copied().unwrap_or(Signs::ANY), false)),
    )
    .signs
}

/// The signs of each operand by its form. A claim is true or false, and no more.
fn operand_signs(goal: &Goal, whole: &Term) -> Vec<Signs> {
    let mut form = ByForm::new(goal, &[]);
    operands(whole)
        .iter()
        .map(|operand| form.signs(operand))
        .collect()
}

/// The signs that operand `i` must have.
fn needed(choice: &Theorem, signs: &[Signs], i: usize) -> Signs {
    let mut signs = signs.to_vec();
    let allowed = Signs::ANY.each().map(Signs::single).filter(|&sign| {
        signs[i] = sign;
        outcome(choice.term(), &signs).meets(choice.signs())
    });
    allowed.fold(Signs::NONE, |all, sign| all | sign)
}

/// That operand `i` has the signs that it needs.
fn force(goal: &Goal, choice: &Theorem, i: usize, signs: Signs) -> Found<Theorem> {
    let operands = operands(choice.term());
    by_contradiction(goal, &Fact::new(&operands[i], signs), |_, contrary| {
        let mut form = ByForm::new(goal, &[]);
        let mut known = Vec::new();
        for (j, operand) in operands.iter().enumerate() {
            known.push(if j == i {
                Some(contrary.clone())
            } else {
                form.theorem(operand)?
            });
        }
        goal.meet(&forward(goal, choice.term(), &known)?, choice)
    })
}

/// Draws from each choice what needs no cases, and drops those that are then settled.
pub fn propagate(goal: &mut Goal) -> Found<()> {
    let mut at = 0;
    while let Some(choice) = goal
        .choices
        .get(at)
        .cloned()
        .filter(|_| goal.contradiction.is_none())
    {
        let signs = operand_signs(goal, choice.term());
        let forced = (0..signs.len())
            .map(|i| (i, needed(&choice, &signs, i)))
            .find(|&(i, needed)| !signs[i].within(needed));
        if let Some((i, needed)) = forced {
            let theorem = force(goal, &choice, i, needed)?;
            assume(goal, &theorem)?;
            at = 0;
        } else if outcome(choice.term(), &signs).within(choice.signs()) {
            goal.choices.remove(at);
            // An operand's sign may be known only from the fact that this choice has replaced.
            let own = choice
                .term()
                .args()
                .iter()
                .filter(|a| !is_claim(choice.term()) && !is_unknown(a));
            let is_active = |goal: &Goal, known: &Theorem| {
                (goal.literals.iter().chain(&goal.choices))
                    .any(|fact| fact.term() == known.term() && fact.signs().within(known.signs()))
            };
            for known in own
                .filter_map(|operand| goal.recall(operand))
                .collect::<Vec<_>>()
            {
                if !is_active(goal, &known) {
                    assume(goal, &known)?;
                }
            }
        } else {
            at += 1;
        }
    }
    Ok(())
}

/// The case to take next for an open choice: an operand, and some of its signs.
pub fn case_of(goal: &Goal, choice: &Theorem) -> Option<(Term, Signs)> {
    let whole = choice.term();
    let mut open: Vec<(Term, Signs)> = operands(whole)
        .into_iter()
        .zip(operand_signs(goal, whole))
        .collect();
    if !is_claim(whole) {
        open.sort_by_key(|(operand, _)| operand.size());
    }
    let parts: &[Signs] = match whole.op() {
        Op::Within => &[Signs::NEGATIVE],
        _ if is_claim(whole) => &[Signs::FALSE],
        _ => &[Signs::POSITIVE, Signs::NEGATIVE],
    };
    open.into_iter().find_map(|(operand, signs)| {
        let part = parts
            .iter()
            .find(|&&part| signs.meets(part) && !signs.within(part))?;
        Some((operand, *part))
    })
}
