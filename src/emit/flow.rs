//! A lemma about every solution of a system, and its check.

use super::checks::check::{Check, Checker};
use super::checks::{rules, term};
use super::conditions::conditions;
use super::formula::Formula;
use super::plain::Printer;
use super::text::Level;
use crate::stage::syntax::{Call, Claim, Expr, Flow, Interval, Kind, Statement};
use std::slice;

/// The text of the lemma, and what its proof calls the variables and the functions.
pub struct Printed {
    pub text: String,
    pub at: Vec<String>,
    pub functions: Vec<String>,
    /// The calls, in terms of the proof's names.
    pub calls: Vec<String>,
}

pub fn check(
    printer: &mut Printer,
    name: String,
    (statement, flow): (&Statement, &Flow),
    formula: &Formula,
    digits: &str,
) -> Check {
    let (own, of_fields) = (&formula.variables, statement.field_variables(flow));
    let mut equations = "fl_solved".to_owned();
    for one in flow.equations.iter().rev() {
        let field = rules::expr(printer, &of_fields, &one.field);
        let initial = rules::expr(printer, own, &one.initial);
        equations = format!("fl_equation({field}, {initial}, {equations})");
    }
    let calls = (flow.calls.iter().rev()).fold("fl_called".to_owned(), |rest, call| {
        let time = rules::expr(printer, own, &call.time);
        format!("fl_call({}, {time}, {rest})", term::index(call.function))
    });
    let [start, stop] = [&flow.start, &flow.stop].map(|end| rules::expr(printer, own, end));
    let names = flow.calls.iter().map(|call| call.name.clone());
    let all: Vec<String> = own.iter().cloned().chain(names).collect();
    Check {
        name,
        checker: Checker::Flow,
        arguments: vec![
            format!("fl_ode({start}, {stop}, {equations})"),
            own.len().to_string(),
            calls,
            rules::claim(printer, &all, &formula.whole()),
            rules::digits(digits),
        ],
    }
}

/// `function` at a time, under the binders of both.
fn applied(printer: &mut Printer, function: &str, time: &Expr) -> String {
    format!("{}({})", printer.variable(function), printer.show(time))
}

fn calls(printer: &mut Printer, flow: &Flow) -> Vec<String> {
    let call = |call: &Call| applied(printer, &flow.equations[call.function].name, &call.time);
    flow.calls.iter().map(call).collect()
}

/// That the functions are differentiable and meet their equations at all times. A field's side
/// conditions stand before its equation, and so give its TCCs.
fn equations(printer: &mut Printer, flow: &Flow, functions: &[String]) -> String {
    let now = Expr::new(Kind::Var(flow.time.clone()), 0..0);
    let (bound, body) = printer.under(slice::from_ref(&flow.time), |printer| {
        let span = Interval::between(flow.start.clone(), flow.stop.clone());
        let span = printer.claim(&Claim::Within(now.clone(), span)).text;
        let time = printer.show(&now);
        let names: Vec<String> = functions.iter().map(|f| printer.variable(f)).collect();
        let values: Vec<String> = names.iter().map(|f| format!("{f}({time})")).collect();
        let parts = printer.standing_for(functions, &values, |printer| {
            let mut parts = Vec::new();
            for (one, name) in flow.equations.iter().zip(&names) {
                parts.push(format!("\n       derivable?({name}, {time})"));
                parts.extend(conditions(printer, &one.field));
                parts.push(format!(
                    "deriv({name}, {time}) = {}",
                    printer.show(&one.field)
                ));
            }
            parts
        });
        format!("{span} IMPLIES {}", parts.join(" AND ")).replace(" \n", "\n")
    });
    format!("(FORALL ({}: real): {body})", bound[0])
}

pub fn lemma(printer: &mut Printer, flow: &Flow, formula: &Formula) -> Printed {
    let functions: Vec<String> = flow.equations.iter().map(|one| one.name.clone()).collect();
    let of_calls: Vec<String> = flow.calls.iter().map(|call| call.name.clone()).collect();
    let bound = [&functions[..], &formula.variables].concat();
    let (mut names, body) = printer.under(&bound, |printer| {
        let values = calls(printer, flow);
        let (domain, claim) =
            printer.standing_for(&of_calls, &values, |printer| formula.sides(printer));
        let mut hypotheses = Vec::from_iter(domain);
        for one in &flow.equations {
            hypotheses.extend(conditions(printer, &one.initial));
            let value = applied(printer, &one.name, &flow.start);
            hypotheses.push(format!("{value} = {}", printer.show(&one.initial)));
        }
        let (hypotheses, equations) = (
            hypotheses.join(" AND "),
            equations(printer, flow, &functions),
        );
        format!(
            "\n    {hypotheses} AND\n    {equations}\n    IMPLIES {}",
            claim.at(Level::Or)
        )
    });
    let skolems: Vec<String> = names.iter().map(|name| format!("{name}!1")).collect();
    let calls = printer.standing_for(&bound, &skolems, |printer| calls(printer, flow));
    let at = names.split_off(functions.len());
    let reals = match &at[..] {
        [] => String::new(),
        _ => format!(", {}: real", at.join(", ")),
    };
    Printed {
        text: format!(
            "FORALL ({}: [real -> real]{reals}):{body}",
            names.join(", ")
        ),
        at,
        functions: names,
        calls,
    }
}
