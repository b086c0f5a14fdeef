//! Faults of a program that take arithmetic to see.

use super::job::{load, on_large_stack};
use super::polynomial::binary;
use crate::stage::search::budget::VALIDATION_SHARE;
use crate::stage::syntax::{Binary, Error, Expr, Item, Program, Statement, Task};
use std::cmp::Ordering;
use std::collections::HashSet;

/// Finds reversed domains whose ends are not both rational, and centers outside their domain.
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
                if checked.insert((lo.span(), hi.span())) && is_above(lo, hi) {
                    let message = format!("the domain is reversed: `{lo}` is above `{hi}`");
                    let error = Error::new(lo.span().start..hi.span().end, message);
                    errors.push(error.with_help(format!("write `[{hi}, {lo}]`")));
                }
            }
            errors.extend(stray_centers(statement));
        }
        errors.sort_by_key(|error| error.span.start);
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
        let name = &variable.name;
        let (Some(lo), Some(hi)) = (variable.domain.lo.expr(), variable.domain.hi.expr()) else {
            continue;
        };
        if (is_above(lo, c) || is_above(c, hi)) && !is_above(lo, hi) {
            let error = Error::new(
                c.span(),
                format!("the center `{c}` is outside the domain of `{name}`"),
            );
            errors.push(error.with_help(format!(
                "choose a center in [{lo}, {hi}], or leave it out for the midpoint"
            )));
        }
    }
    errors
}

/// Whether one constant is rigorously above another.
fn is_above(a: &Expr, b: &Expr) -> bool {
    if let Some((a, b)) = a.rational().zip(b.rational()) {
        return a > b;
    }
    load(&[], &binary(Binary::Sub, a.clone(), b.clone()), 1).is_ok_and(|(evaluator, node)| {
        evaluator.budget.refill(VALIDATION_SHARE);
        evaluator.sign(node, &[], &evaluator.first_setting(&[node])) == Some(Ordering::Greater)
    })
}
