//! An unknown in which the literal is linear, with a slope of one sign, is put at the end of its range.

use crate::stage::kernel::rules::{Fact, Polynomial, Signs, Term, Theorem};
use crate::stage::search::rules::algebra::{atoms, polynomial_term};
use crate::stage::search::rules::attempts::walls::powers_of;
use crate::stage::search::rules::steps::derive::{as_form, obtain};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{
    Found, Goal, Side, depends, is_unknown, refute, unknowns,
};
use crate::stage::search::rules::steps::survey::seen_signs;

pub fn by_end(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let (term, holds) = (literal.term(), literal.signs() & Signs::NONZERO);
    let fraction = goal.fraction(term).filter(|f| f.bottom.is_empty());
    let Some(fraction) = fraction.filter(|_| unknowns([term]).len() > 2) else {
        return Ok(None);
    };
    let others = || goal.literals.iter().chain(&goal.choices);
    let is_own = |x: &Term| is_unknown(x) && !others().any(|fact| depends(fact.term(), x));
    for x in atoms(&fraction.top).into_iter().filter(is_own) {
        let Some([rest, slope]) =
            powers_of(&fraction, &x).and_then(|p| <[Polynomial; 2]>::try_from(p).ok())
        else {
            continue;
        };
        let factor = polynomial_term(&slope);
        let seen = seen_signs(goal, &factor) & Signs::NONZERO;
        let is_single = |signs: Signs| signs.each().count() == 1;
        let bound = goal.bound(&x, Side::Lower.flipped_if(seen == holds));
        let Some(bound) = bound.filter(|_| is_single(seen) && is_single(holds)) else {
            continue;
        };
        let sign = obtain(goal, &Fact::new(&factor, seen | Signs::ZERO))?;
        let at_end = polynomial_term(&rest.plus(&slope.scaled(&bound.value)));
        let form = term - bound.theorem.term() * factor;
        let simpler = as_form(goal, &at_end, &form, &[literal, &bound.theorem, &sign], &[])?;
        let mut goal = goal.inner();
        goal.depth.side_conditions += 1;
        assume(&mut goal, &simpler)?;
        return refute(goal).map(Some);
    }
    Ok(None)
}
