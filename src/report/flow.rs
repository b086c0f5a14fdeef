//! Says in words what is found about the solutions of differential equations.

use super::number::readable;
use super::style::shortened;
use crate::Rat;
use crate::stage::syntax::{Equation, Expr, Flow, Kind, Statement};
use std::collections::HashMap;

/// The most characters of an initial value or a time.
const MAX_VALUE: usize = 40;

/// Such as "on the solution with x(0) = 1.5, y(0) = 0, at t = 7". A time that the point has is not repeated.
pub fn trajectory(statement: &Statement, flow: &Flow, point: &[Rat]) -> String {
    let number = |x: &Rat| Expr::new(Kind::Number(x.clone()), 0..0);
    let names = statement
        .variables
        .iter()
        .map(|variable| variable.name.clone());
    let values: HashMap<String, Expr> = names.zip(point.iter().map(number)).collect();
    let show = |e: &Expr| {
        let e = e.substitute(&values);
        (e.inline().rational()).map_or_else(|| shortened(&e.to_string(), MAX_VALUE), readable)
    };
    let initial = |one: &Equation| {
        format!(
            "{}({}) = {}",
            one.name,
            show(&flow.start),
            show(&one.initial)
        )
    };
    let initials: Vec<String> = flow.equations.iter().map(initial).collect();
    let mut times: Vec<String> = flow.calls.iter().map(|call| show(&call.time)).collect();
    times.sort();
    times.dedup();
    let at = if values.contains_key(&flow.time) {
        String::new()
    } else {
        format!(", at {} = {}", flow.time, times.join(" and "))
    };
    format!("on the solution with {}{at}", initials.join(", "))
}
