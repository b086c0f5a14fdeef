//! Where a definition is defined. PVS functions are total, so these conditions become the type
//! of its last parameter.

use super::plain::{Printer, is_total, with_free_binder};
use crate::stage::syntax::function::Domain;
use crate::stage::syntax::{Binary, Expr, Kind, Unary};

/// The side conditions of `e`, each after those that it needs, in the form of PVS's TCCs.
pub fn conditions(printer: &mut Printer, e: &Expr) -> Vec<String> {
    let mut found = Vec::new();
    collect(printer, e, &mut found);
    found
}

fn collect(printer: &mut Printer, e: &Expr, found: &mut Vec<String>) {
    if e.rational().is_some() {
        return;
    }
    let e = with_free_binder(e);
    let parts = match e.kind() {
        Kind::Integral { from, to, .. } => vec![from, to],
        _ => e.children(),
    };
    for part in parts {
        collect(printer, part, found);
    }
    let own = match e.kind() {
        Kind::Unary(function, a) => of_function(*function, &printer.show(a)),
        Kind::Binary(Binary::Div, _, b) if b.rational().is_none() => {
            vec![format!("{} /= 0", printer.show(b))]
        }
        Kind::Binary(Binary::Pow, a, b) => of_power(printer, a, b),
        Kind::Call(def, arguments) => {
            let values = def
                .parameters
                .iter()
                .cloned()
                .zip(arguments.iter().cloned());
            conditions(printer, &def.body.substitute(&values.collect()))
        }
        Kind::Integral {
            body,
            variable,
            from,
            to,
        } => {
            let mut own = Vec::new();
            let inner = conditions(printer, body);
            if !inner.is_empty() && !is_total(&body.inline()) {
                let t = printer.names.written(variable);
                let (guard, inner) = (printer.between(variable, from, to), inner.join(" AND "));
                own.push(format!("(FORALL ({t}: real): {guard} IMPLIES {inner})"));
            }
            own.push(printer.integral("Integrable?", &e));
            own
        }
        _ => vec![],
    };
    for condition in own {
        if !found.contains(&condition) {
            found.push(condition);
        }
    }
}

fn of_function(function: Unary, a: &str) -> Vec<String> {
    let or_equal = |strict| if strict { "" } else { "=" };
    match function.row().domain {
        Domain::Reals => vec![],
        Domain::From { end, strict } => vec![format!("{a} >{} {end}", or_equal(strict))],
        Domain::Unit { strict } => {
            let equal = or_equal(strict);
            vec![format!("-1 <{equal} {a}"), format!("{a} <{equal} 1")]
        }
        Domain::OffPoles => vec![format!("Tan?({a})")],
    }
}

fn of_power(printer: &mut Printer, base: &Expr, exponent: &Expr) -> Vec<String> {
    let a = printer.show(base);
    match exponent.inline().integer() {
        Some(0..) => vec![],
        Some(_) => vec![format!("{a} /= 0")],
        None => {
            let b = printer.show(exponent);
            vec![format!("{a} >= 0"), format!("({a} /= 0 OR {b} /= 0)")]
        }
    }
}
