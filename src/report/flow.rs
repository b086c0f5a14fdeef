//! Says in words what is found about the solutions of differential equations.

use super::number::readable;
use super::style::shortened;
use crate::Rat;
use crate::stage::search::{Refutation, Schedule, Unsolved};
use crate::stage::syntax::{Equation, Expr, Flow, Kind, Statement};
use std::collections::HashMap;

/// The most characters of an initial value or a time.
const MAX_VALUE: usize = 40;

/// The most values of one input that a message lists.
const MAX_SWITCHES: usize = 24;

pub const NO_INVARIANT: &str = "no invariant was found that shows the claim for all time; one is sought \
    for a claim about one time, in a system without `hold`";

pub fn unsolved(cause: &Unsolved) -> String {
    let cause = match cause {
        Unsolved::Edge => "it starts on the edge of a root's domain".to_owned(),
        Unsolved::Rough(term) => format!(
            "`{}` is not continuous by its form",
            shortened(&term.to_string(), MAX_VALUE)
        ),
        Unsolved::Unbounded => "no bound of the fields was found".to_owned(),
    };
    format!("that a solution exists is not proved, since {cause}")
}

/// Such as "d = 0.1, then -0.1 from t = 3".
fn input(name: &str, time: &str, schedule: &Schedule) -> String {
    let mut values = schedule
        .iter()
        .take(MAX_SWITCHES)
        .enumerate()
        .map(|(k, (from, x))| match k {
            0 => format!("{name} = {}", readable(x)),
            _ => format!(", then {} from {time} = {}", readable(x), readable(from)),
        });
    let more = if schedule.len() > MAX_SWITCHES {
        ", and so on"
    } else {
        ""
    };
    values.by_ref().collect::<String>() + more
}

/// Such as "on the solution with x(0) = 1.5, y(0) = 0, at t = 7". A time that the point has is not repeated.
pub fn trajectory(statement: &Statement, flow: &Flow, point: &[Rat], how: &Refutation) -> String {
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
    let mut inputs = String::new();
    if let Refutation::Driven(_, schedules) = how {
        for (own, schedule) in flow.inputs.iter().zip(schedules) {
            inputs += &format!(
                ", under the input {}",
                input(&own.name, &flow.time, schedule)
            );
        }
    }
    format!("on the solution with {}{at}{inputs}", initials.join(", "))
}
