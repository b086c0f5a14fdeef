//! Where a definition is defined. PVS functions are total, so these conditions become the type
//! of its last parameter.

use super::plain::{Of, Printer, spelled_out, with_free_binder};
use super::text::Level;
use crate::big::Zero;
use crate::stage::syntax::function::Domain;
use crate::stage::syntax::{Binary, Binder, Claim, Expr, Kind, Unary, Whole};
use indexmap::IndexSet;
use std::collections::HashSet;
use std::slice;
use std::sync::Arc;

/// The side conditions of `e`, each after those that it needs, in the form of PVS's TCCs.
pub fn conditions(printer: &mut Printer, e: &Expr) -> Vec<String> {
    beyond(printer, e, &[])
}

#[derive(Default)]
struct Found {
    texts: IndexSet<String>,
    /// The addresses of subterms whose conditions the caller has.
    settled: HashSet<usize>,
}

/// The conditions of `e` but for those of some subterms. Walking the arguments of a call again in
/// its body would double the work at each level of calls.
fn beyond(printer: &mut Printer, e: &Expr, settled: &[Expr]) -> Vec<String> {
    let mut found = Found {
        settled: settled.iter().map(Expr::address).collect(),
        ..Found::default()
    };
    collect(printer, e, &mut found);
    Vec::from_iter(found.texts)
}

fn collect(printer: &mut Printer, e: &Expr, found: &mut Found) {
    if e.rational().is_some() || e.is_total() || found.settled.contains(&e.address()) {
        return;
    }
    let e = with_free_binder(e);
    let parts = match e.kind() {
        Kind::Bind {
            binder: Binder::Integral,
            from,
            to,
            ..
        } => vec![from, to],
        // Their functions are total.
        Kind::Bind { binder, from, .. } if binder.is_computed() => vec![from],
        Kind::If(condition, then, otherwise) => {
            of_claim(printer, condition, found);
            guarded(printer, condition, found, |p, f| collect(p, then, f));
            let fails = negation(condition);
            return guarded(printer, &fails, found, |p, f| collect(p, otherwise, f));
        }
        _ => e.children(),
    };
    for part in parts {
        collect(printer, part, found);
    }
    let own = match e.kind() {
        Kind::Unary(function, a) => of_function(*function, &printer.show(a)),
        Kind::Binary(Binary::Div, _, b)
            if b.rational().is_none_or(Zero::is_zero) && !is_factorial(b) =>
        {
            vec![format!("{} /= 0", printer.show(b))]
        }
        Kind::Binary(Binary::Pow, a, b) => of_power(printer, a, b),
        Kind::Binary(Binary::Atan2, y, x) => {
            let (y, x) = (printer.show(y), printer.show(x));
            vec![format!("({y} /= 0 OR {x} /= 0)")]
        }
        Kind::Call(def, arguments) => {
            let values = def
                .parameters
                .iter()
                .cloned()
                .zip(arguments.iter().cloned());
            beyond(printer, &def.body.substitute(&values.collect()), arguments)
        }
        Kind::Bind {
            binder: Binder::Integral,
            body,
            variable,
            ..
        } => {
            let mut own = Vec::new();
            let (bound, inner) = printer.under(slice::from_ref(variable), |printer| {
                let inner = conditions(printer, body).join(" AND ");
                (!inner.is_empty() && !body.inline().is_total())
                    .then(|| format!("{} IMPLIES {inner}", printer.between(variable, &e)))
            });
            own.extend(inner.map(|inner| format!("(FORALL ({}: real): {inner})", bound[0])));
            own.push(printer.integral(Of::Existence, &e));
            own
        }
        Kind::Bind {
            binder: Binder::Derivative,
            ..
        } => vec![printer.computed(Of::Existence, &e)],
        _ => vec![],
    };
    found.texts.extend(own);
}

fn is_factorial(e: &Expr) -> bool {
    matches!(
        e.kind(),
        Kind::Bind {
            binder: Binder::Factorial,
            ..
        }
    )
}

fn negation(claim: &Claim) -> Claim {
    Claim::Not(Arc::new(claim.clone()))
}

fn of_claim(printer: &mut Printer, claim: &Claim, found: &mut Found) {
    let claim = spelled_out(claim);
    let (guard, rest) = match &claim {
        Claim::Compare(..) | Claim::Within(..) | Claim::Defined(_) | Claim::Holds(_) => {
            let sides = claim.expressions().into_iter();
            return sides.for_each(|e| collect(printer, e, found));
        }
        Claim::Not(_) | Claim::Iff(..) => {
            let parts = claim.parts().into_iter();
            return parts.for_each(|part| of_claim(printer, part, found));
        }
        Claim::And(parts) => (parts[0].clone(), joined(Claim::And, &parts[1..])),
        Claim::Or(parts) => (negation(&parts[0]), joined(Claim::Or, &parts[1..])),
        Claim::Implies(a, b) => (Claim::clone(a), Claim::clone(b)),
    };
    of_claim(printer, &guard, found);
    guarded(printer, &guard, found, |p, f| of_claim(p, &rest, f));
}

fn joined(connective: fn(Vec<Claim>) -> Claim, parts: &[Claim]) -> Claim {
    match parts {
        [only] => only.clone(),
        _ => connective(parts.to_vec()),
    }
}

/// Adds that the conditions which `add` finds hold wherever `guard` does, but for those that
/// it states itself.
fn guarded(
    printer: &mut Printer,
    guard: &Claim,
    found: &mut Found,
    add: impl FnOnce(&mut Printer, &mut Found),
) {
    let outer = found.texts.len();
    let assumed = match guard {
        Claim::And(parts) => &parts[..],
        _ => slice::from_ref(guard),
    };
    found
        .texts
        .extend(assumed.iter().map(|part| printer.claim(part).text));
    let given = found.texts.len();
    add(printer, found);
    let inner = Vec::from_iter(found.texts.split_off(given)).join(" AND ");
    found.texts.truncate(outer);
    if !inner.is_empty() {
        let guard = printer.claim(guard).at(Level::Or);
        found.texts.insert(format!("({guard} IMPLIES {inner})"));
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
        None if let Some(whole) = exponent.inline().wholeness(&printer.indices) => match whole {
            Whole::Integer if base.rational().is_none_or(Zero::is_zero) => {
                vec![format!(
                    "({a} /= 0 OR {} >= 0)",
                    printer.show(&exponent.inline())
                )]
            }
            Whole::Natural | Whole::Integer => vec![],
        },
        None => {
            let b = printer.show(exponent);
            vec![format!("{a} >= 0"), format!("({a} /= 0 OR {b} /= 0)")]
        }
    }
}
