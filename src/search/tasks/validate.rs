//! Faults of a program that take arithmetic to see.

use crate::stage::search::budget::{VALIDATION_SHARE, on_large_stack};
use crate::stage::search::methods::boxes::load;
use crate::stage::search::outcome::expressions::binary;
use crate::stage::syntax::{
    Binary, Call, ClosedVariable, End, Error, Expr, Interval, Item, Program, Statement, Task,
};
use std::cmp::Ordering;
use std::collections::{HashMap, HashSet};

/// Finds reversed and empty domains whose ends are not both rational, and centers and calls of
/// solutions outside their domain.
///
/// An end that is undefined is no error here: its statements are undefined.
pub fn validate(program: &Program) -> Vec<Error> {
    on_large_stack(|| {
        let (mut errors, mut checked) = (Vec::new(), HashSet::new());
        for item in &program.items {
            let Item::Statement(statement) = item else {
                continue;
            };
            for variable in &statement.variables {
                let (Some(lo), Some(hi)) = (variable.domain.lo.expr(), variable.domain.hi.expr())
                else {
                    continue;
                };
                if checked.insert((lo.span(), hi.span())) {
                    errors.extend(bad_ends(&variable.domain, lo, hi));
                }
            }
            errors.extend(stray_centers(statement));
            errors.extend(stray_calls(statement));
        }
        errors.sort_by_key(|error| error.span.start);
        errors.dedup_by(|a, b| a.span == b.span && a.message == b.message);
        errors
    })
}

fn stray_centers(statement: &Statement) -> Vec<Error> {
    let Task::Model {
        center: Some(center),
        ..
    } = &statement.task
    else {
        return Vec::new();
    };
    let mut errors = Vec::new();
    for (c, variable) in center.iter().zip(&statement.variables) {
        let (name, domain) = (&variable.name, &variable.domain);
        let (lo, hi) = (domain.lo.expr(), domain.hi.expr());
        let is_outside =
            lo.is_some_and(|lo| is_above(lo, c)) || hi.is_some_and(|hi| is_above(c, hi));
        if is_outside && !lo.zip(hi).is_some_and(|(lo, hi)| is_above(lo, hi)) {
            let default = if lo.and(hi).is_some() {
                "the midpoint"
            } else {
                "the end"
            };
            let error = Error::new(
                c.span(),
                format!("the center `{c}` is outside the domain of `{name}`"),
            );
            errors.push(error.with_help(format!(
                "choose a center in {domain}, or leave it out for {default}"
            )));
        }
    }
    errors
}

/// Whether all of the statement's expressions have to be defined on all of its domain.
fn has_no_guard(statement: &Statement) -> bool {
    match &statement.task {
        Task::Prove(claim) => {
            claim.atoms().is_some() && !claim.expressions().into_iter().any(Expr::jumps)
        }
        Task::Bound {
            subject,
            condition: None,
            ..
        }
        | Task::Model { subject, .. } => !subject.body.jumps(),
        Task::Bound { .. } | Task::Exists(_) | Task::Roots { .. } => false,
    }
}

/// Calls of solutions at a constant time outside the time's domain, or at one that leaves it where
/// all variables are at their lower or their upper ends.
fn stray_calls(statement: &Statement) -> Vec<Error> {
    let Some(flow) = &statement.flow else {
        return Vec::new();
    };
    let variables = (statement
        .closed_variables()
        .filter(|_| has_no_guard(statement)))
    .unwrap_or_default();
    let corner = |end: fn(&ClosedVariable) -> &Expr| -> HashMap<String, Expr> {
        (variables.iter().map(|v| (v.name.clone(), end(v).clone()))).collect()
    };
    let corners = [corner(|v| &v.lo), corner(|v| &v.hi)];
    let stray = |call: &Call| {
        let mut times = corners.iter().map(|corner| call.time.substitute(corner));
        let time = times.find(|time| {
            time.free_variables().is_empty()
                && (is_above(&flow.start, time) || !flow.is_endless && is_above(time, &flow.stop))
        })?;
        let message = format!(
            "`{}` calls a solution at {time}, outside the domain of `{}`",
            call.name, flow.time
        );
        let end = match flow.is_endless {
            true => "inf)".to_owned(),
            false => format!("{}]", flow.stop),
        };
        let help = format!(
            "the equations hold for `{}` in [{}, {end}",
            flow.time, flow.start
        );
        Some(Error::new(call.span.clone(), message).with_help(help))
    };
    flow.calls.iter().filter_map(stray).collect()
}

fn bad_ends(domain: &Interval, lo: &Expr, hi: &Expr) -> Option<Error> {
    let is_open = [&domain.lo, &domain.hi]
        .iter()
        .any(|end| matches!(end, End::Open(_)));
    let (message, help) = match compare(lo, hi)? {
        Ordering::Greater => {
            let turned = Interval {
                lo: domain.hi.clone(),
                hi: domain.lo.clone(),
            };
            (
                format!("the domain is reversed: `{lo}` is above `{hi}`"),
                format!("write `{turned}`"),
            )
        }
        Ordering::Equal if is_open => (
            "the domain is empty: its ends are equal, and one is left out".to_owned(),
            format!("a single point is `[{lo}, {hi}]`"),
        ),
        Ordering::Equal | Ordering::Less => return None,
    };
    Some(Error::new(lo.span().start..hi.span().end, message).with_help(help))
}

fn is_above(a: &Expr, b: &Expr) -> bool {
    compare(a, b) == Some(Ordering::Greater)
}

/// The order of two constants, where it can be shown.
fn compare(a: &Expr, b: &Expr) -> Option<Ordering> {
    if let Some((a, b)) = a.rational().zip(b.rational()) {
        return Some(a.cmp(b));
    }
    let (evaluator, node) = load(&[], &binary(Binary::Sub, a.clone(), b.clone()), 1).ok()?;
    evaluator.budget.refill(VALIDATION_SHARE);
    evaluator.sign(node, &[], &evaluator.first_setting(&[node]))
}
