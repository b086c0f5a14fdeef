//! Values at points, for plots.

use super::job::{load, on_large_stack};
use crate::Rat;
use crate::stage::kernel::reals::{Ratio, from_rat, to_rat};
use crate::stage::search::budget::{SAMPLE_BITS, SAMPLE_SHARE, SMALLEST_SAMPLE_BITS};
use crate::stage::search::evaluate::Aim;
use crate::stage::syntax::{ClosedVariable, Expr, Kind};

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
    let (evaluator, node) = load(&point.iter().map(variable).collect::<Vec<_>>(), e, 1).ok()?;
    evaluator.budget.refill(SAMPLE_SHARE);
    let point: Vec<Ratio> = point.iter().map(|(_, x)| from_rat(x)).collect();
    let aim = Aim {
        absolute: -SMALLEST_SAMPLE_BITS,
        ..Aim::relative(SAMPLE_BITS)
    };
    let probe = evaluator
        .probe(node, &point, &aim, &evaluator.first_setting(&[node]))
        .ok()?;
    Some(to_rat(&if probe.compare(&Ratio::ZERO).is_some() {
        probe.middle()
    } else {
        Ratio::ZERO
    }))
}
