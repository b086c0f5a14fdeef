//! Refutes one literal by enclosures: by intervals, or by the checker. A bounded term that the
//! checker cannot enclose becomes a variable over its range.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Fact, Known, Op, Signs, Term, Theorem, num};
use crate::stage::search::budget::{EXP_REACH, QUICK_WORK};
use crate::stage::search::evaluate::Span;
use crate::stage::search::rules::steps::boxes::{Frame, Miss, on_box};
use crate::stage::search::rules::steps::derive::{
    chain, cite_with, reflexive, rewritten, sides, symmetric,
};
use crate::stage::search::rules::steps::goal::{Cause, Found, Goal, Side, is_unknown, unknowns};
use crate::stage::search::rules::steps::normal::argument;
use crate::stage::search::rules::steps::ranges::{Ranges, sign_from};
use crate::stage::search::rules::steps::rewriting::{Rewriter, congruence};
use crate::stage::search::rules::steps::survey::{Spans, seen_signs, span_of};
use crate::stage::syntax::function::Domain;
use crate::stage::syntax::{Binary, Unary};
use std::collections::HashSet;

/// Whether a term with this span seems never to have the signs, if it is kept off 0 by a strict bound.
pub fn seems_to_miss(span: Span, signs: Signs) -> bool {
    span.signs() != Signs::ANY && !(span.signs() & Signs::NONZERO).meets(signs)
}

pub fn by_intervals(goal: &Goal, literal: &Theorem) -> Found<Option<Theorem>> {
    if !seems_to_miss(span_of(goal, literal.term()), literal.signs()) {
        return Ok(None);
    }
    let mut goal = goal.without(literal);
    goal.literals.clear();
    let met = goal.attempt(QUICK_WORK, || {
        let mut ranges = Ranges::new(&goal);
        for side in Side::BOTH
            .into_iter()
            .filter(|side| !literal.signs().meets(side.signs() & Signs::NONZERO))
        {
            if let Some(bound) = ranges.of_operands(literal.term(), side)?
                && let Some(sign) = sign_from(&goal, literal.term(), side, &bound)?
            {
                return goal.meet(&sign, literal);
            }
        }
        Err(Cause::TooWide)
    })?;
    Ok(met.filter(|theorem| theorem.fact().is_absurd()))
}

/// The operand that has to be inside a domain, and that domain.
fn guarded(term: &Term) -> Option<(usize, Span)> {
    let positive = Span::new(f64::MIN_POSITIVE, f64::INFINITY);
    match term.op() {
        Op::Unary(function) => match function.row().domain {
            Domain::From { end, strict } => Some((
                0,
                if strict {
                    positive
                } else {
                    Span::new(end.into(), f64::INFINITY)
                },
            )),
            Domain::Unit { .. } => Some((0, Span::new(-1.0, 1.0))),
            Domain::Reals | Domain::OffPoles => None,
        },
        Op::Binary(Binary::Pow) => Some((0, Span::new(0.0, f64::INFINITY))),
        Op::Binary(Binary::Div) => Some((1, positive)),
        _ => None,
    }
}

/// Where the box reaches past the domain of an operation, holds its operand inside by `max` or
/// `min` with a bound that the goal's facts give it.
fn clamp(goal: &Goal, term: &Term) -> Found<Option<Theorem>> {
    let Some((i, domain)) = guarded(term) else {
        return Ok(None);
    };
    let operand = &term.args()[i];
    let spans = Spans::new(goal, &[operand]);
    let inputs: Vec<Span> = spans.unknowns.iter().map(|x| goal.span(x)).collect();
    let plain = spans.tape.over(&inputs, |_, span| span)[spans.tape.position(operand)];
    let mut held = reflexive(goal, operand)?;
    for side in Side::BOTH {
        let inside = |end: f64| Span::point(end).within(domain) == Span::point(end);
        let leaves = [
            plain.lo < domain.lo && (i == 0 || plain.hi > 0.0),
            plain.hi > domain.hi,
        ][side as usize];
        let current = sides(&held).1.clone();
        if !leaves {
            continue;
        }
        let bound = Ranges::new(goal)
            .bound(operand, side)?
            .filter(|bound| inside(side.of(Span::of(&bound.value))));
        if let Some(bound) = bound {
            let theorem = rewritten(goal, &bound.theorem, &[&held])?;
            let known = [Known::MaxLeft, Known::MinLeft][side as usize];
            let equation = cite_with(goal, known, 0, &[&current, &num(bound.value)], &[&theorem])?;
            held = chain(goal, &held, &symmetric(goal, &equation)?)?;
        }
    }
    if sides(&held).1 == operand {
        return Ok(None);
    }
    let equations: Vec<Option<Theorem>> = (0..term.args().len())
        .map(|j| (j == i).then(|| held.clone()))
        .collect();
    congruence(goal, term, &equations).map(Some)
}

/// The least parts of the term that are bounded, though something in them is not, or is too large
/// to enclose. `None` if the whole term is of that kind.
pub fn wild_parts(goal: &Goal, term: &Term) -> Option<Vec<Term>> {
    let spans = Spans::new(goal, &[term]);
    let (mut wild, mut found) = (HashSet::new(), Vec::new());
    for part in &spans.tape.terms {
        let inside = !is_unknown(part) && part.args().iter().any(|arg| wild.contains(arg));
        let far = matches!(part.op(), Op::Unary(Unary::Exp))
            && spans.of(&part.args()[0]).width() > 4.0 * f64::from(EXP_REACH);
        let unbounded = is_unknown(part) && goal.ends(part).is_none();
        let pole = (part.divisor().or(argument(part, Unary::Ln))).is_some_and(|d| {
            matches!(spans.of(d).signs(), Signs::NONNEGATIVE | Signs::NONPOSITIVE)
        });
        if inside || far || unbounded || pole {
            match spans.of(part).is_finite() {
                true => found.push(part.clone()),
                false => drop(wild.insert(part.clone())),
            }
        }
    }
    (!wild.contains(term)).then_some(found)
}

/// The sign that refutes the literal. For an equation it is the one that samples show.
fn refuting(goal: &Goal, literal: &Theorem) -> Signs {
    match (literal.signs(), seen_signs(&goal.bare(), literal.term())) {
        (Signs::ZERO, seen @ (Signs::POSITIVE | Signs::NEGATIVE)) => seen,
        (signs, _) => !signs,
    }
}

/// What came of the checker's attempt, and the terms that a point of a miss is in.
pub type Checked = Result<Theorem, (Miss, Vec<Term>)>;

/// Has the checker refute the literal, with the `wholes` as variables.
pub fn by_checker(goal: &Goal, literal: &Theorem, wholes: &[Term], work: u64) -> Found<Checked> {
    let rest = goal.without(literal);
    let wanted = refuting(goal, literal);
    let mut literal = literal.clone();
    if !rest.literals.is_empty() && wholes.is_empty() {
        let mut rest = rest.clone();
        rest.literals.clear();
        literal = Rewriter::new(clamp).theorem(&rest, &literal)?;
    }
    let mut terms: Vec<Term> = literal
        .term()
        .subterms(|part| is_unknown(part) || wholes.contains(part));
    let integrals: Vec<Term> = terms
        .iter()
        .filter(|part| matches!(part.op(), Op::Integral(_)))
        .cloned()
        .collect();
    terms.retain(|part| is_unknown(part) || wholes.contains(part));
    for variable in unknowns(&integrals) {
        if !terms.contains(&variable) {
            terms.push(variable);
        }
    }
    let (mut frame, mut ranges) = (Frame::new(), Ranges::new(&rest));
    for term in &terms {
        match ranges.both(term)? {
            Some(bounds)
                if *term != *literal.term()
                    || bounds[0].value > Ratio::ZERO
                    || bounds[1].value < Ratio::ZERO =>
            {
                frame.push((term.clone(), bounds));
            }
            _ => return Ok(Err((Miss::Stuck(None), Vec::new()))),
        }
    }
    Ok(
        match on_box(&rest, &Fact::new(literal.term(), wanted), &frame, work)? {
            Ok(theorem) => Ok(goal.meet(&theorem, &literal)?),
            Err(miss) => Err((miss, terms)),
        },
    )
}
