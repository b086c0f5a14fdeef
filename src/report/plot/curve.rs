//! The expressions of a statement that are worth drawing, and what is said of them.

use crate::Rat;
use crate::big::{Signed, Zero};
use crate::stage::report::run::StatementReport;
use crate::stage::report::style::shortened;
use crate::stage::search::{self, Answer, Outcome};
use crate::stage::syntax::{Binary, Claim, End, Expr, Kind, Relation, Task};
use std::sync::Arc;

const LABEL_LENGTH: usize = 60;
/// The most parts of a claim that are looked at. A plot has room for far fewer.
const MOST_CALLS: usize = 2000;

#[derive(Clone)]
pub struct Curve {
    pub label: String,
    /// Calls are inlined, here and in the hypotheses.
    pub expr: Expr,
    pub bounds: Vec<Bound>,
    /// The bounds are meant only where all of these hold.
    pub hypotheses: Vec<Claim>,
}

/// That a curve stands in this relation to a constant.
#[derive(Clone)]
pub struct Bound {
    pub relation: Relation,
    pub value: Rat,
}

impl Bound {
    /// How far a value is from breaking the bound. It is negative for one that does.
    pub fn room(&self, y: &Rat) -> Rat {
        let above = y - &self.value;
        match self.relation {
            Relation::Gt | Relation::Ge => above,
            Relation::Lt | Relation::Le => -above,
            Relation::Ne => above.abs(),
            Relation::Eq => -above.abs(),
        }
    }
}

pub fn difference(a: &Expr, b: &Expr) -> Expr {
    Expr::new(Kind::Binary(Binary::Sub, a.clone(), b.clone()), 0..0)
}

fn curve(expr: &Expr, bounds: Vec<Bound>, hypotheses: &[Claim]) -> Curve {
    Curve {
        label: shortened(&expr.to_string(), LABEL_LENGTH),
        expr: expr.inline(),
        bounds,
        hypotheses: hypotheses.iter().map(Claim::inline).collect(),
    }
}

fn between(lo: &Rat, hi: &Rat) -> Vec<Bound> {
    let bound = |relation, value: &Rat| Bound {
        relation,
        value: value.clone(),
    };
    vec![bound(Relation::Ge, lo), bound(Relation::Le, hi)]
}

/// The curves of a statement that depend on a variable.
pub fn curves(result: &StatementReport) -> Vec<Curve> {
    let answer = match result.outcome {
        Outcome::Computed { answer, .. } => Some(answer),
        _ => None,
    };
    let mut curves = match (&result.statement.task, answer) {
        (Task::Model { subject, .. }, Some(Answer::Model(model))) => {
            let (error, (lo, hi)) = (
                difference(&subject.body, &model.polynomial),
                &model.remainder,
            );
            let label = format!("{} - P", subject.name);
            vec![Curve {
                label,
                ..curve(&error, between(lo, hi), &[])
            }]
        }
        (Task::Model { subject, .. }, _) => vec![curve(&subject.body, Vec::new(), &[])],
        (
            Task::Bound {
                subject, condition, ..
            },
            answer,
        ) => {
            let range = answer.and_then(Answer::range);
            let bounds = range.map_or_else(Vec::new, |(lo, hi)| between(lo, hi));
            vec![curve(&subject.body, bounds, condition.as_slice())]
        }
        (Task::Roots { subject, .. }, _) => {
            let zero = Bound {
                relation: Relation::Eq,
                value: Rat::zero(),
            };
            vec![curve(&subject.body, vec![zero], &[])]
        }
        (Task::Prove(claim) | Task::Exists(claim), _) => {
            let mut found = Comparisons::default();
            found.collect(claim, true, &[]);
            found.curves
        }
    };
    curves.retain(|curve| !curve.expr.free_variables().is_empty());
    curves
}

#[derive(Default)]
struct Comparisons {
    curves: Vec<Curve>,
    calls: usize,
    /// The expression of the last curve as it was written, and the text of its hypotheses.
    last: Option<(Expr, Vec<String>)>,
}

impl Comparisons {
    /// Adds what has to hold under the hypotheses for the claim to have this truth. Of
    /// alternatives that is the last one, where the others fail.
    fn collect(&mut self, claim: &Claim, truth: bool, hypotheses: &[Claim]) {
        // Each `iff` of a chain doubles the calls.
        self.calls += 1;
        if self.calls > MOST_CALLS {
            return;
        }
        let given = |claim: &Claim, truth: bool| match truth {
            true => claim.clone(),
            false => Claim::Not(Arc::new(claim.clone())),
        };
        let with = |more: Vec<Claim>| [hypotheses, &more].concat();
        match (claim, truth) {
            (Claim::Compare(relation, a, b), true) => self.add(*relation, a, b, hypotheses),
            (Claim::Compare(relation, a, b), false) => {
                self.add(negation(*relation), a, b, hypotheses)
            }
            (Claim::Within(e, interval), _) => {
                let side = |end: &End, closed, open| match end {
                    End::Closed(end) => Some(Claim::Compare(closed, e.clone(), end.clone())),
                    End::Open(end) => Some(Claim::Compare(open, e.clone(), end.clone())),
                    End::Missing => None,
                };
                let sides = [
                    side(&interval.lo, Relation::Ge, Relation::Gt),
                    side(&interval.hi, Relation::Le, Relation::Lt),
                ];
                if let Some(sides) = Claim::all(sides.into_iter().flatten().collect()) {
                    self.collect(&sides, truth, hypotheses);
                }
            }
            (Claim::Holds(_), _) if claim.quantifiers() == 0 => {
                self.collect(&claim.inline(), truth, hypotheses)
            }
            (Claim::Defined(_) | Claim::Holds(_), _) => {}
            (Claim::Not(inner), _) => self.collect(inner, !truth, hypotheses),
            (Claim::And(parts), true) | (Claim::Or(parts), false) => {
                parts
                    .iter()
                    .for_each(|part| self.collect(part, truth, hypotheses));
            }
            (Claim::And(parts), false) | (Claim::Or(parts), true) => {
                if let Some((last, others)) = parts.split_last() {
                    let others = others.iter().map(|part| given(part, !truth));
                    self.collect(last, truth, &with(others.collect()));
                }
            }
            (Claim::Implies(a, b), true) => self.collect(b, true, &with(vec![given(a, true)])),
            (Claim::Implies(a, b), false) => {
                self.collect(a, true, hypotheses);
                self.collect(b, false, hypotheses);
            }
            (Claim::Iff(a, b), _) => {
                for first in [true, false] {
                    self.collect(b, first == truth, &with(vec![given(a, first)]));
                }
            }
        }
    }

    /// A side against a constant, or the difference of two sides against 0. A chain shares its middle.
    fn add(&mut self, relation: Relation, a: &Expr, b: &Expr, hypotheses: &[Claim]) {
        let is_constant = |e: &Expr| e.free_variables().is_empty();
        let (expr, relation, value) = match relation {
            _ if is_constant(b) => (a.clone(), relation, search::constant(b)),
            _ if is_constant(a) => (b.clone(), converse(relation), search::constant(a)),
            Relation::Lt | Relation::Le => {
                (difference(b, a), converse(relation), Some(Rat::zero()))
            }
            _ => (difference(a, b), relation, Some(Rat::zero())),
        };
        let bounds = Vec::from_iter(value.map(|value| Bound { relation, value }));
        let texts: Vec<String> = hypotheses.iter().map(Claim::to_string).collect();
        let is_same =
            |last: &(Expr, Vec<String>)| last.0.address() == expr.address() && last.1 == texts;
        match self.curves.last_mut() {
            Some(last) if self.last.as_ref().is_some_and(is_same) => last.bounds.extend(bounds),
            _ => self.curves.push(curve(&expr, bounds, hypotheses)),
        }
        self.last = Some((expr, texts));
    }
}

/// The relation that holds where this one does not.
fn negation(relation: Relation) -> Relation {
    match relation {
        Relation::Lt => Relation::Ge,
        Relation::Le => Relation::Gt,
        Relation::Gt => Relation::Le,
        Relation::Ge => Relation::Lt,
        Relation::Ne => Relation::Eq,
        Relation::Eq => Relation::Ne,
    }
}

/// The same relation, with its sides swapped.
fn converse(relation: Relation) -> Relation {
    match relation {
        Relation::Lt => Relation::Gt,
        Relation::Le => Relation::Ge,
        Relation::Gt => Relation::Lt,
        Relation::Ge => Relation::Le,
        Relation::Ne | Relation::Eq => relation,
    }
}
