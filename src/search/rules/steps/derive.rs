//! Steps that many rules take: side conditions, equations, and cases.

use super::goal::{Cause, Found, Goal, is_unknown, parts};
use super::signs::{ByForm, by_form, forward};
use crate::stage::kernel::rules::{
    Fact, Known, Op, Rule, Signs, Term, Theorem, conclusion, int, operands,
};
use crate::stage::search::budget::{SMALL_TERM, STEP_WORK};
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashSet;

/// Proves a fact, by the cheapest way that will do, and remembers it.
pub fn obtain(goal: &Goal, fact: &Fact) -> Found<Theorem> {
    if let Some(known) = goal
        .recall(&fact.term)
        .filter(|known| known.fact().implies(fact))
    {
        return Ok(known);
    }
    let theorem = match by_form(goal, fact, &[])? {
        Some(theorem) => theorem,
        None => (goal.search.prove)(goal, fact)?,
    };
    if !theorem.fact().is_absurd() {
        goal.remember(&theorem)?;
    }
    Ok(theorem)
}

/// Applies a rule, and proves each of its hypotheses that `given` does not imply.
pub fn derive(goal: &Goal, rule: Rule, given: &[&Theorem]) -> Found<Theorem> {
    goal.spend(STEP_WORK)?;
    let premise = |h: &Fact| match given.iter().find(|t| t.fact().implies(h)) {
        Some(&theorem) => Ok(Some(theorem.clone())),
        None => obtain(goal, h).map(Some),
    };
    Theorem::apply(rule, &goal.search.spent, premise)
}

/// A known fact with a number, such as an order or a set of signs.
pub fn cite_with(
    goal: &Goal,
    known: Known,
    n: i64,
    terms: &[&Term],
    given: &[&Theorem],
) -> Found<Theorem> {
    let terms = [0, 1, 2].map(|i| terms.get(i).map_or_else(|| int(0), |&term| term.clone()));
    derive(goal, Rule::Known(known, n, terms), given)
}

pub fn cite(goal: &Goal, known: Known, terms: &[&Term]) -> Found<Theorem> {
    cite_with(goal, known, 0, terms, &[])
}

/// The sides of an equation.
pub fn sides(equation: &Theorem) -> (&Term, &Term) {
    let sides = equation.term().sides();
    sides.expect("an equation is about a difference")
}

pub fn right(equation: &Theorem) -> &Term {
    sides(equation).1
}

pub fn reflexive(goal: &Goal, term: &Term) -> Found<Theorem> {
    cite(goal, Known::Reflexive, &[term])
}

pub fn symmetric(goal: &Goal, equation: &Theorem) -> Found<Theorem> {
    let (a, b) = sides(equation);
    cite_with(goal, Known::Symmetric, 0, &[a, b], &[equation])
}

/// `a = c`, from `a = b` and `b = c`.
pub fn chain(goal: &Goal, first: &Theorem, second: &Theorem) -> Found<Theorem> {
    let ((a, b), c) = (sides(first), right(second));
    match (a == b, b == c) {
        (true, _) => Ok(second.clone()),
        (_, true) => Ok(first.clone()),
        _ => cite_with(goal, Known::Transitive, 0, &[a, b, c], &[first, second]),
    }
}

/// The signs of `a`, from `a = b` and those of `b`.
pub fn back(goal: &Goal, equation: &Theorem, theorem: &Theorem) -> Found<Theorem> {
    let (a, b) = sides(equation);
    if a == b {
        return Ok(theorem.clone());
    }
    if theorem.signs() == Signs::ANY {
        return forward(goal, a, &[]);
    }
    let signs = theorem.signs().code().into();
    cite_with(goal, Known::Transfer, signs, &[a, b], &[equation, theorem])
}

/// The signs of `b`, from `a = b` and those of `a`.
pub fn forth(goal: &Goal, theorem: &Theorem, equation: &Theorem) -> Found<Theorem> {
    let (a, b) = sides(equation);
    if a == b {
        return Ok(theorem.clone());
    }
    back(goal, &symmetric(goal, equation)?, theorem)
}

/// The term equals itself with the left side of each equation replaced, outside the unknowns.
pub fn replace(goal: &Goal, term: &Term, equations: &[&Theorem]) -> Found<Theorem> {
    let present = parts(term);
    let known: HashSet<&Term> = present.iter().collect();
    let used = |e: &&Theorem| sides(e).0 != right(e) && known.contains(sides(e).0);
    let mut premises: Vec<Theorem> = equations.iter().copied().filter(used).cloned().collect();
    match &premises[..] {
        [] => return reflexive(goal, term),
        [only] if sides(only).0 == term => return Ok(only.clone()),
        _ => {}
    }
    let replaced: HashSet<Term> = premises.iter().map(|e| sides(e).0.clone()).collect();
    let at_risk = |part: &&Term| {
        is_unknown(part)
            && !replaced.contains(*part)
            && part
                .subterms(|_| false)
                .iter()
                .any(|inner| replaced.contains(inner))
    };
    for unknown in present.iter().filter(at_risk) {
        premises.push(reflexive(goal, unknown)?);
    }
    let pairs = premises
        .iter()
        .map(|e| (sides(e).0.clone(), right(e).clone()));
    let rule = Rule::Replace(term.clone(), pairs.collect());
    goal.apply(rule, &premises.iter().collect::<Vec<_>>())
}

/// The theorem, with the left side of each equation replaced.
pub fn rewritten(goal: &Goal, theorem: &Theorem, equations: &[&Theorem]) -> Found<Theorem> {
    forth(goal, theorem, &replace(goal, theorem.term(), equations)?)
}

/// `a = b`, continued with the left side of each equation replaced in `b`.
pub fn then_replace(goal: &Goal, first: &Theorem, equations: &[&Theorem]) -> Found<Theorem> {
    chain(goal, first, &replace(goal, right(first), equations)?)
}

/// The theorem, said of a term that equals its own as a rational function.
pub fn restate(goal: &Goal, theorem: &Theorem, term: &Term) -> Found<Theorem> {
    if theorem.term() == term {
        return Ok(theorem.clone());
    }
    let rule = Rule::Rewrite(term.clone(), theorem.term().clone(), theorem.signs());
    derive(goal, rule, &[theorem])
}

/// Whether `rewrite` would have much to multiply out in the term, or a divisor to care for.
fn is_heavy(term: &Term) -> bool {
    let heavy = |part: &Term| match (part.op(), part.args()) {
        (Op::Binary(Binary::Div), [_, divisor]) => divisor.number().is_none(),
        (Op::Power(n), _) => !(0..=2).contains(n),
        _ => false,
    };
    !term.is_atom() && (term.size() > SMALL_TERM || term.subterms(Term::is_atom).iter().any(heavy))
}

/// As [`restate`], where the two terms are equal whatever the `wholes` are.
pub fn restate_over(
    goal: &Goal,
    theorem: &Theorem,
    term: &Term,
    wholes: &[&Term],
) -> Found<Theorem> {
    let mut wrappings = Vec::new();
    for whole in wholes.iter().filter(|whole| is_heavy(whole)) {
        wrappings.push(symmetric(goal, &cite(goal, Known::Opaque, &[whole])?)?);
    }
    if wrappings.is_empty() || theorem.term() == term {
        return restate(goal, theorem, term);
    }
    let wrappings: Vec<&Theorem> = wrappings.iter().collect();
    let mut given = vec![rewritten(goal, theorem, &wrappings)?];
    for wrapping in &wrappings {
        if let Some(sign) = ByForm::new(goal, &[]).theorem(sides(wrapping).0)? {
            given.push(forth(goal, &sign, wrapping)?);
        }
    }
    let wrapped = replace(goal, term, &wrappings)?;
    let inner = goal.inner();
    given
        .iter()
        .try_for_each(|theorem| inner.remember(theorem).map(drop))?;
    match restate(&inner, &given[0], right(&wrapped)) {
        Err(Cause::TooLarge) => restate(goal, theorem, term),
        restated => back(goal, &wrapped, &restated?),
    }
}

pub fn zero(goal: &Goal) -> Found<Theorem> {
    forward(goal, &int(0), &[])
}

/// `a = b`, for terms that are equal as rational functions.
pub fn equal(goal: &Goal, a: &Term, b: &Term) -> Found<Theorem> {
    if a == b {
        return reflexive(goal, a);
    }
    restate(goal, &zero(goal)?, &(a - b))
}

/// `a = c`, from `a = b`, where `b` and `c` are equal as rational functions.
pub fn then_equal(goal: &Goal, first: &Theorem, c: &Term) -> Found<Theorem> {
    chain(goal, first, &equal(goal, right(first), c)?)
}

/// The signs of `term`, which equals `form` whatever the `wholes` are. `form` has its signs by
/// the theorems that are given.
pub fn as_form(
    goal: &Goal,
    term: &Term,
    form: &Term,
    given: &[&Theorem],
    wholes: &[&Term],
) -> Found<Theorem> {
    let mut merged: Vec<Theorem> = Vec::new();
    for &theorem in given {
        match merged.iter_mut().find(|old| old.term() == theorem.term()) {
            Some(old) => *old = goal.meet(old, theorem)?,
            None => merged.push(theorem.clone()),
        }
    }
    let theorem = ByForm::new(goal, &Vec::from_iter(&merged)).theorem(form)?;
    restate_over(goal, &theorem.ok_or(Cause::SidesMeet)?, term, wholes)
}

/// The goal in which the term has one of the signs, and the theorem that says so.
pub fn suppose<'a>(goal: &Goal<'a>, term: &Term, signs: Signs) -> Found<(Goal<'a>, Theorem)> {
    let inner = goal.inner();
    let assumed = goal.apply(Rule::Assume(Fact::new(term, signs)), &[])?;
    let theorem = inner.remember(&assumed)?;
    Ok((inner, theorem))
}

/// What follows both where the term has one of the signs, by `first`, and where it has not.
/// `second` is not called if `first` did without its case.
pub fn join(
    goal: &Goal,
    (term, signs): (&Term, Signs),
    first: Theorem,
    second: impl FnOnce() -> Found<Theorem>,
) -> Found<Theorem> {
    let uses = |theorem: &Theorem, signs: Signs| {
        let case = Fact::new(term, signs);
        theorem.hypotheses().iter().any(|h| case.implies(h))
    };
    if !uses(&first, signs) {
        return Ok(first);
    }
    let second = second()?;
    let conclusion = match (first.fact(), second.fact()) {
        _ if !uses(&second, !signs) => return Ok(second),
        (a, b) if a.is_absurd() => b.clone(),
        (a, b) if b.is_absurd() => a.clone(),
        (a, b) => Fact {
            term: a.term.clone(),
            signs: a.signs | b.signs,
            defined: a.defined && b.defined,
        },
    };
    goal.apply(
        Rule::Cases(Fact::new(term, signs), first, second, conclusion),
        &[],
    )
}

/// Takes the case that the term has one of the signs, then the case that it has not.
pub fn cases<'a>(
    goal: &Goal<'a>,
    term: &Term,
    signs: Signs,
    mut branch: impl FnMut(Goal<'a>, Theorem) -> Found<Theorem>,
) -> Found<Theorem> {
    let mut take = |signs: Signs| match suppose(goal, term, signs)? {
        (_, theorem) if theorem.fact().is_absurd() => Ok(theorem),
        (inner, theorem) => branch(inner, theorem),
    };
    let first = take(signs)?;
    join(goal, (term, signs), first, || take(!signs))
}

/// The fact, from a contradiction in the case that it fails.
pub fn by_contradiction<'a>(
    goal: &Goal<'a>,
    fact: &Fact,
    refute: impl FnOnce(Goal<'a>, Theorem) -> Found<Theorem>,
) -> Found<Theorem> {
    let absurd = match suppose(goal, &fact.term, !fact.signs)? {
        (_, theorem) if theorem.fact().is_absurd() => theorem,
        (inner, theorem) => refute(inner, theorem)?,
    };
    let holds = goal.apply(Rule::Assume(fact.clone()), &[])?;
    goal.apply(Rule::Cases(fact.clone(), holds, absurd, fact.clone()), &[])
}

/// The signs of `a + b` and of `a - b`, in this order, from those of `b - abs(a)`: the first is
/// not negative, and the second not positive.
pub fn without_abs(goal: &Goal, theorem: &Theorem) -> Found<[Theorem; 2]> {
    let (b, magnitude) = sides(theorem);
    let a = &magnitude.args()[0];
    let beyond = |term: Term| {
        cases(goal, a, Signs::NONNEGATIVE, |inner, sign| {
            let known = if sign.signs().within(Signs::NONNEGATIVE) {
                Known::AbsAbove
            } else {
                Known::AbsBelow
            };
            let equation = replace(&inner, &term, &[&cite(&inner, known, &[a])?])?;
            let forms = [int(0), int(2) * a, int(-2) * a];
            let signed = forms
                .iter()
                .find_map(|form| as_form(&inner, right(&equation), form, &[], &[a]).ok());
            back(&inner, &equation, &signed.ok_or(Cause::OutOfWork)?)
        })
    };
    let (sum, difference) = (
        beyond(a.call(Unary::Abs) + a)?,
        beyond(a.call(Unary::Abs) - a)?,
    );
    Ok([
        as_form(
            goal,
            &(a + b),
            &(theorem.term() + sum.term()),
            &[theorem, &sum],
            &[],
        )?,
        as_form(
            goal,
            &(a - b),
            &-(theorem.term() + difference.term()),
            &[theorem, &difference],
            &[],
        )?,
    ])
}

/// `term = 0`, if the signs of its operands show that. What is known of the term itself does not
/// count: a literal must not be rewritten away by itself.
pub fn vanishing(goal: &Goal, term: &Term) -> Found<Option<Theorem>> {
    let (mut form, operands) = (ByForm::new(goal, &[]), operands(term));
    let signs = [0, 1, 2].map(|i| {
        (
            operands
                .get(i)
                .map_or(Signs::ANY, |operand| form.signs(operand)),
            false,
        )
    });
    if is_unknown(term) || conclusion(term, signs).signs != Signs::ZERO {
        return Ok(None);
    }
    let known: Vec<Option<Theorem>> = operands
        .iter()
        .map(|operand| form.theorem(operand))
        .collect::<Found<_>>()?;
    restate(goal, &forward(goal, term, &known)?, &(term - int(0))).map(Some)
}
