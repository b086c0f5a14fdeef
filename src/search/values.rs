//! Questions about single values.

use super::decide::{decide_task, load, on_large_stack};
use super::probe::Aim;
use super::{Evidence, Options, Outcome};
use crate::Rat;
use crate::stage::kernel::reals::{Ratio, from_rat, to_rat};
use crate::stage::syntax::{Atom, ClosedVariable, Expr, Kind, Task};

/// Evidence for [`Atom::Defined`] of an expression without variables.
pub fn defined(e: &Expr) -> Option<Evidence> {
    let task = Task::Prove(Atom::Defined(e.clone()).into());
    match on_large_stack(|| decide_task(&[], &task, &Options::default())) {
        Outcome::Computed { evidence, .. } => Some(evidence),
        _ => None,
    }
}

/// The value at a point to about six significant digits, however much cancels. It is 0 for a value
/// under 1e-400, and missing where the expression is undefined or too costly.
pub fn sample(e: &Expr, point: &[(String, Rat)]) -> Option<Rat> {
    on_large_stack(|| sample_here(e, point))
}

fn sample_here(e: &Expr, point: &[(String, Rat)]) -> Option<Rat> {
    let variable = |(name, x): &(String, Rat)| {
        let end = Expr::new(Kind::Number(x.clone()), 0..0);
        ClosedVariable {
            name: name.clone(),
            span: 0..0,
            lo: end.clone(),
            hi: end,
        }
    };
    let (engine, node) = load(&point.iter().map(variable).collect::<Vec<_>>(), e, 1).ok()?;
    engine.refill(50);
    let point: Vec<Ratio> = point.iter().map(|(_, x)| from_rat(x)).collect();
    let aim = Aim {
        absolute: -1330.0,
        ..Aim::relative(20.0)
    };
    let probe = engine
        .probe(node, &point, &aim, &engine.first_setting(&[node]))
        .ok()?;
    Some(to_rat(&if probe.compare(&Ratio::ZERO).is_some() {
        probe.middle()
    } else {
        Ratio::ZERO
    }))
}
