//! A witness without a closed form: the zero of a continuous term that changes its sign.

use super::candidates::{Choice, Line};
use super::choice::{Chooser, Point};
use super::ground::{Ground, Slot, assuming};
use crate::stage::search::budget::MAX_BRACKETS;
use crate::stage::search::outcome::expressions::binary;
use crate::stage::search::outcome::{Crossing, Witness};
use crate::stage::syntax::{Binary, Claim, Expr, Interval, Kind, Relation, Sort, Unary};
use std::collections::HashMap;
use std::slice;

/// The comparisons that the body needs, each with the others.
fn needs(body: &Claim, holds: bool) -> Vec<Claim> {
    match (body, holds) {
        (Claim::Not(a), _) => needs(a, !holds),
        (Claim::And(parts), true) | (Claim::Or(parts), false) => {
            parts.iter().flat_map(|part| needs(part, holds)).collect()
        }
        (Claim::Implies(a, b), false) => [needs(a, true), needs(b, false)].concat(),
        (Claim::Compare(Relation::Ne, a, b), false) => {
            vec![Claim::Compare(Relation::Eq, a.clone(), b.clone())]
        }
        (_, true) => vec![body.clone()],
        (_, false) => vec![Claim::Not(body.clone().into())],
    }
}

/// The landmarks, and values far from them and near to them, as the other variables grow.
fn ends(variable: &str, others: &[Claim], body: &Claim) -> Vec<Expr> {
    let call = |function, a: &Expr| Expr::new(Kind::Unary(function, a.clone()), 0..0);
    let free = body
        .free_variables()
        .into_iter()
        .filter(|name| name != variable);
    let sizes = free.map(|name| call(Unary::Abs, &Expr::variable(&name)));
    let far = sizes.fold(Expr::whole_number(1), |sum, size| {
        binary(Binary::Add, sum, size)
    });
    let steps = [
        Expr::whole_number(1),
        far.clone(),
        call(Unary::Exp, &far),
        call(Unary::Exp, &call(Unary::Neg, &far)),
    ];
    let line = Line::new(variable, others, &[], &Claim::constant(true));
    let mut all = Vec::from_iter(line.landmarks.iter().filter_map(|term| line.value(term)));
    all.push(Expr::whole_number(0));
    let moves = steps
        .iter()
        .flat_map(|step| [Binary::Add, Binary::Sub].map(|operator| (operator, step)));
    let moved = moves.flat_map(|(operator, step)| {
        all.iter()
            .map(move |x| binary(operator, x.clone(), step.clone()))
    });
    [all.clone(), moved.collect()].concat()
}

/// What `check_crossing` asks the rules to show.
fn obligation(hypothesis: &Claim, variable: &str, term: &Expr, [lo, hi]: [&Expr; 2]) -> Claim {
    let x = Expr::variable(variable);
    let at = |end: &Expr, relation| {
        let is_there = Claim::Compare(Relation::Eq, x.clone(), end.clone());
        Claim::Compare(relation, term.clone(), Expr::whole_number(0)).given(vec![is_there])
    };
    let between = Claim::Within(x.clone(), Interval::between(lo.clone(), hi.clone()));
    let parts = vec![
        Claim::Compare(Relation::Le, lo.clone(), hi.clone()),
        Claim::Defined(term.clone()).given(vec![between]),
        at(lo, Relation::Le),
        at(hi, Relation::Ge),
    ];
    Claim::And(parts).given(vec![hypothesis.clone()])
}

impl Chooser<'_> {
    /// `points` are counterexamples to other choices. They rule out most ends without a search.
    pub fn crossing(&self, slot: &Slot, variables: &[String], points: &[Point]) -> Option<Choice> {
        let (variable, body) = (&slot.quantified.variable, &slot.quantified.body);
        let given = self.domain().into_iter().chain(slot.guards.iter().cloned());
        let hypothesis = Claim::all(given.collect())
            .unwrap_or(Claim::constant(true))
            .inline();
        let has_integral = |claim: &Claim| {
            claim
                .expressions()
                .iter()
                .any(|e| !e.integrals().is_empty())
        };
        if slot.quantified.sort != Sort::Real || body.quantifiers() > 0 || has_integral(&hypothesis)
        {
            return None;
        }
        let points = Vec::from_iter(
            points
                .iter()
                .filter(|point| self.truth(&hypothesis, point) == Some(true)),
        );
        let all = needs(body, slot.is_goal());
        let mut brackets = Vec::new();
        for (place, need) in all.iter().enumerate() {
            let Claim::Compare(Relation::Eq, a, b) = need else {
                continue;
            };
            let others = [&all[..place], &all[place + 1..]].concat();
            let ends = ends(variable, &others, body);
            for term in [
                binary(Binary::Sub, a.clone(), b.clone()),
                binary(Binary::Sub, b.clone(), a.clone()),
            ] {
                let serving = |relation| {
                    let sign = Claim::Compare(relation, term.clone(), Expr::whole_number(0));
                    let wanted =
                        Claim::all([&others, slice::from_ref(&sign)].concat()).unwrap_or(sign);
                    let serves = |end: &&Expr| {
                        let there =
                            wanted.substitute(&HashMap::from([(variable.clone(), (*end).clone())]));
                        end.integrals().is_empty()
                            && points
                                .iter()
                                .all(|point| self.truth(&there, point) == Some(true))
                    };
                    Vec::from_iter(
                        ends.iter()
                            .filter(serves)
                            .take(MAX_BRACKETS)
                            .cloned()
                            .enumerate(),
                    )
                };
                let (lows, highs) = (serving(Relation::Le), serving(Relation::Ge));
                for ((i, lo), (j, hi)) in lows
                    .iter()
                    .flat_map(|lo| highs.iter().map(move |hi| (lo, hi)))
                {
                    let order = Claim::Compare(Relation::Le, lo.clone(), hi.clone());
                    if !term.jumps()
                        && points
                            .iter()
                            .all(|point| self.truth(&order, point) == Some(true))
                    {
                        brackets.push((i + j, term.clone(), lo.clone(), hi.clone()));
                    }
                }
            }
        }
        brackets.sort_by_key(|bracket| bracket.0);
        let names = [slice::from_ref(variable), variables].concat();
        let crossing = brackets
            .into_iter()
            .take(MAX_BRACKETS * MAX_BRACKETS)
            .find_map(|(_, term, lo, hi)| {
                let claim = obligation(&hypothesis, variable, &term, [&lo, &hi]);
                Some(Crossing {
                    derivation: self.derive(&names, &claim, MAX_BRACKETS as u64).ok()?,
                    variable: variable.clone(),
                    variables: variables.to_vec(),
                    hypothesis: hypothesis.clone(),
                    term,
                    lo,
                    hi,
                })
            })?;
        let between = Interval::between(crossing.lo.clone(), crossing.hi.clone());
        let vanishes = Claim::Compare(Relation::Eq, crossing.term.clone(), Expr::whole_number(0));
        let known = Claim::And(vec![
            Claim::Within(Expr::variable(variable), between),
            vanishes,
        ]);
        let mut ground = Ground::plain(assuming(
            known.given(vec![hypothesis]),
            body.clone(),
            slot.is_goal(),
        ));
        ground.variables.push((variable.clone(), Sort::Real));
        Some(Choice {
            ground: ground.under(slot.place, Witness::Zero(Box::new(crossing))),
            tests: Vec::new(),
        })
    }
}
