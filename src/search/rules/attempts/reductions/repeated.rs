//! Where unknowns occur only through one function's argument, that argument becomes the unknown.

use crate::stage::kernel::rules::{Op, Polynomial, Term, Theorem, int, num};
use crate::stage::search::budget::QUICK_WORK;
use crate::stage::search::rules::algebra::{divided, polynomial_term};
use crate::stage::search::rules::attempts::factoring::normalised;
use crate::stage::search::rules::attempts::walls::powers_of;
use crate::stage::search::rules::identities::simplify;
use crate::stage::search::rules::steps::derive::{as_form, rewritten, symmetric};
use crate::stage::search::rules::steps::facts::assume;
use crate::stage::search::rules::steps::goal::{Found, Goal, depends, parts, refute, unknowns};
use crate::stage::search::rules::steps::substitute::{introduce, inverted, is_pinned, with_values};

/// The term in a new unknown for the argument, and the multiple of the argument less that unknown
/// by which it differs.
fn in_terms_of(goal: &Goal, term: &Term, argument: &Term) -> Option<(Term, Term)> {
    let (name, own) = (argument.opaque(), unknowns([argument]));
    let is_free = |term: &Term| own.iter().all(|x| !depends(term, x));
    let renamed = with_values(term, &[(argument.clone(), name.clone())]);
    if is_free(&renamed) {
        return Some((renamed, int(0)));
    }
    let (whole, divisor) = (goal.fraction(&renamed)?, goal.fraction(argument)?);
    let (multiple, rest) = divided(
        whole.polynomial()?,
        divisor.polynomial()?,
        &Polynomial::atom(&name),
        &goal.search.spent,
    )?;
    let rest = polynomial_term(&rest);
    is_free(&rest).then(|| (rest, polynomial_term(&multiple)))
}

/// A shifted or scaled unknown is no simpler under a name.
fn is_worth_naming(goal: &Goal, argument: &Term) -> bool {
    let is_linear = |x: &Term| {
        let fraction = goal.fraction(argument);
        let p = fraction.as_ref().and_then(|f| f.polynomial());
        let is_plain = |(atom, n): &(Term, u32)| (atom == x && *n == 1) || !depends(atom, x);
        p.is_some_and(|p| p.terms().all(|(m, _)| m.powers().iter().all(is_plain)))
    };
    match &unknowns([argument])[..] {
        [] => false,
        all if all.iter().any(|x| is_pinned(goal, x)) => false,
        // A chart has put such an argument there on purpose.
        [x] => goal.depth.substitutions == 0 && !is_linear(x),
        _ => true,
    }
}

/// The outermost first.
fn arguments(goal: &Goal, term: &Term) -> Vec<Term> {
    (parts(term).into_iter().rev())
        .filter(|part| part.is_atom() && matches!(part.op(), Op::Unary(_)))
        .map(|call| call.args()[0].clone())
        .filter(|argument| is_worth_naming(goal, argument))
        .collect()
}

pub fn by_argument_as_unknown(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    by_naming(goal, literal)
        .transpose()
        .or_else(|| by_shearing(goal, literal).transpose())
        .transpose()
}

fn by_naming(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let mut arguments = arguments(goal, literal.term()).into_iter();
    let found = arguments.find_map(|a| in_terms_of(goal, literal.term(), &a).zip(Some(a)));
    let Some(((rest, multiple), argument)) = found else {
        return Ok(None);
    };
    let mut goal = goal.bare();
    goal.depth.side_conditions += 1;
    let named = introduce(&mut goal, &argument)?;
    let mut simpler = rewritten(&goal, literal, &[&symmetric(&goal, &named)?])?;
    if *simpler.term() != rest {
        let form = simpler.term() + multiple * named.term();
        simpler = as_form(&goal, &rest, &form, &[&simpler, &named], &[])?;
    }
    assume(&mut goal, &simpler)?;
    refute(goal).map(Some)
}

/// The same where the unknowns occur only in multiples of a linear argument: it is solved for one
/// of them, and the others then cancel.
fn by_shearing(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    let solved = |argument: Term| {
        let own = unknowns([&argument]);
        let [rest, slope] = &powers_of(&*goal.fraction(&argument)?, own.first()?)?[..] else {
            return None;
        };
        let value = (argument.opaque() - polynomial_term(rest)) / num(slope.number()?);
        (own.len() > 1).then(|| (argument, own[0].clone(), value))
    };
    let Some((argument, x, value)) = arguments(goal, literal.term()).into_iter().find_map(solved)
    else {
        return Ok(None);
    };
    let mut goal = goal.bare();
    goal.depth.side_conditions += 1;
    let named = introduce(&mut goal, &argument)?;
    let moved = rewritten(&goal, literal, &[&inverted(&goal, &x, &named, &value)?])?;
    let Some((_, simpler)) = goal.attempt(QUICK_WORK, || normalised(&goal, &moved, &simplify))?
    else {
        return Ok(None);
    };
    if unknowns([simpler.term()]).len() >= unknowns([literal.term()]).len() {
        return Ok(None);
    }
    assume(&mut goal, &simpler)?;
    refute(goal).map(Some)
}
