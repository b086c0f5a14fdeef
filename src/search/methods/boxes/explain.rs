//! Turns a search that has stopped into a finding about the true domain.

use super::domain::Boxes;
use crate::big::Abs;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::{Gap, Id};
use crate::stage::search::budget::{COUNTEREXAMPLE_SHARE, FINDING_SHARE, MISS_BITS, OPERAND_BITS};
use crate::stage::search::cover::certify_defined;
use crate::stage::search::evaluate::{
    Aim, Evaluator, Exact, Needs, Obstacle, Place, Stop, Stuck, Undefined,
};
use crate::stage::search::numbers::midpoint;
use crate::stage::search::outcome::{Location, Outcome, Reason, Refutation, Value, Violation};
use crate::stage::search::witness::check_exactly;
use crate::stage::syntax::{Binder, Expr, Kind, Span};

/// The outcome when an expression without variables has no value.
pub fn without_value(evaluator: &Evaluator, stop: Stop) -> Outcome {
    match stop {
        Stop::Undefined(found) => Outcome::Undefined {
            span: span(evaluator, &found),
            point: None,
            violation: operand_violation(evaluator, &[], &found),
        },
        Stop::Stuck(stuck) => Outcome::Undecided(stuck_reason(evaluator, stuck, None)),
        Stop::False { .. } => unreachable!("only a claim can be false"),
    }
}

/// A claim that is false at a point of the domain is not for this function: see [`refuted_at`].
pub fn explain(evaluator: &Evaluator, boxes: &Boxes, names: &[&str], stop: Stop) -> Outcome {
    evaluator.budget.refill(FINDING_SHARE);
    Outcome::Undecided(match stop {
        Stop::Undefined(found) if boxes.holds(&found.place) => {
            let point = match &found.place {
                Place::At(point) => {
                    let free = point[found.integrals.len()..].iter();
                    free.map(|x| x.rational().map(to_rat)).collect()
                }
                Place::Between(..) => None,
            };
            return Outcome::Undefined {
                span: span(evaluator, &found),
                point,
                violation: operand_violation(evaluator, names, &found),
            };
        }
        Stop::Undefined(found) => Reason::PastEnd(match found.place {
            Place::At(point) => point[found.integrals.len()..]
                .iter()
                .map(|x| x.bounds().0)
                .collect(),
            Place::Between(point, _) => point[found.integrals.len()..].to_vec(),
        }),
        Stop::False { point, .. } => Reason::PastEnd(point),
        Stop::Stuck(stuck) => stuck_reason(evaluator, stuck, None),
    })
}

/// A statement that is undefined somewhere is that, whatever else is wrong with it.
pub fn unless_undefined(
    evaluator: &Evaluator,
    boxes: &Boxes,
    names: &[&str],
    roots: &[Id],
    outcome: Outcome,
) -> Outcome {
    if matches!(outcome, Outcome::Undefined { .. }) {
        return outcome;
    }
    evaluator.budget.refill(COUNTEREXAMPLE_SHARE);
    let at_vertices = (boxes.vertices().into_iter())
        .filter_map(|vertex| check_exactly(evaluator, roots, &vertex).err());
    let inside = std::iter::once_with(|| {
        let region = boxes.has_interior().then(|| boxes.inner.clone())?;
        certify_defined(evaluator, roots, region).err()
    });
    let holds = |stop: &Stop| matches!(stop, Stop::Undefined(found) if boxes.holds(&found.place));
    at_vertices
        .chain(inside.flatten())
        .find(holds)
        .map_or(outcome, |stop| explain(evaluator, boxes, names, stop))
}

/// The outcome for a gap that fails at the point, or without one for two sides that are equal there.
pub fn refuted_at(evaluator: &Evaluator, gap: Option<&Gap>, point: &[Ratio]) -> Outcome {
    evaluator.budget.refill(FINDING_SHARE);
    Outcome::Refuted {
        point: point.iter().map(to_rat).collect(),
        refutation: gap.map_or(Refutation::Equal, |gap| refutation(evaluator, gap, point)),
    }
}

fn refutation(evaluator: &Evaluator, gap: &Gap, point: &[Ratio]) -> Refutation {
    let aim = Aim {
        relative: MISS_BITS,
        ..Aim::sign(&gap.floor)
    };
    let Ok(probe) = evaluator.probe(gap.node, point, &aim, &evaluator.first_setting(&[gap.node]))
    else {
        return Refutation::WrongOrder;
    };
    let exact = evaluator.exact_rational(gap.node, point);
    let (lo, hi) = exact.map_or((probe.lo, probe.hi), |value| (value.clone(), value));
    if hi >= gap.floor {
        return Refutation::Equal;
    }
    Refutation::MissesBy {
        amount: (midpoint(&lo, &hi) - &gap.floor).abs(),
        exact: lo == hi,
    }
}

pub fn span(evaluator: &Evaluator, found: &Undefined) -> Span {
    evaluator.graph.source(found.node).map_or(0..0, Expr::span)
}

pub fn operand_violation(evaluator: &Evaluator, names: &[&str], found: &Undefined) -> Violation {
    let graph = &evaluator.graph;
    let bound =
        found
            .integrals
            .iter()
            .map(|&integral| match graph.source(integral).map(Expr::kind) {
                Some(Kind::Bind {
                    binder: Binder::Integral,
                    variable,
                    ..
                }) => variable.as_str(),
                _ => "t",
            });
    let all: Vec<&str> = bound.chain(names.iter().copied()).collect();
    let used = || (0..all.len()).filter(|&i| evaluator.shapes[found.node].uses(i));
    let (value, location) = match &found.place {
        Place::At(point) => (
            operand_value(evaluator, found.node, point),
            Location::At(used().map(|i| point[i].clone()).collect()),
        ),
        Place::Between(a, b) => (
            Value::Edge,
            Location::Near(used().map(|i| (a[i].clone(), b[i].clone())).collect()),
        ),
    };
    let violation = Violation::Operand {
        term: graph.source(found.node).cloned(),
        value,
        names: used().map(|i| all[i].to_owned()).collect(),
        location,
    };
    match found.is_at_end {
        true => Violation::AtEnd(violation.into()),
        false => violation,
    }
}

fn operand_value(evaluator: &Evaluator, node: Id, point: &[Exact]) -> Value {
    let operand = evaluator.graph[node].operands().next().unwrap_or(node);
    if let Some((_, Needs::Nonzero)) = evaluator.requirement(node) {
        return Value::Edge;
    }
    if let Some(value) = evaluator.exact(operand, point) {
        return Value::Exact(value);
    }
    let point: Vec<Ratio> = point.iter().map(|x| x.bounds().0).collect();
    let setting = evaluator.first_setting(&[operand]);
    let probe = evaluator.probe(operand, &point, &Aim::relative(OPERAND_BITS), &setting);
    probe.map_or(Value::Outside, |probe| Value::About(probe.middle()))
}

/// `tightest` is the least room that the claim was seen to have, and where.
pub fn stuck_reason(
    evaluator: &Evaluator,
    Stuck { obstacle, region }: Stuck,
    tightest: Option<(Ratio, Vec<Ratio>)>,
) -> Reason {
    let term = |node| evaluator.graph.source(node).cloned();
    match obstacle {
        // More work does not help where there is no room.
        Obstacle::OutOfBudget if tightest.as_ref().is_none_or(|(room, _)| !room.is_zero()) => {
            Reason::OutOfBudget { region, tightest }
        }
        Obstacle::OutOfBudget | Obstacle::TooWide => Reason::TooWide { region, tightest },
        Obstacle::Crossing => Reason::Crossing { region },
        Obstacle::TooLarge(node) => Reason::TooLarge {
            term: term(node),
            region,
        },
        Obstacle::Domain(node) => Reason::Domain {
            term: term(node),
            region,
        },
    }
}
