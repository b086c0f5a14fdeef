//! Shows that a node is undefined at a point with exact coordinates.

use crate::stage::kernel::Id;
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::evaluate::{Evaluator, Exact, Place, Stop, undefined_at};

/// Checks every guard under the roots at a point that need not be rational.
pub fn check_exactly(evaluator: &Evaluator, roots: &[Id], point: &[Exact]) -> Result<(), Stop> {
    let nodes = evaluator.graph.needed(roots).into_iter();
    let guarded: Vec<_> = nodes
        .filter_map(|node| Some((node, evaluator.requirement(node)?)))
        .collect();
    let guards: Vec<Id> = guarded.iter().map(|(_, (guard, _))| *guard).collect();
    let values = evaluator.exact_values(&guards, point);
    for (node, (guard, needs)) in guarded {
        let sign = values[guard]
            .as_ref()
            .and_then(Exact::rational)
            .map(|x| x.cmp(&Ratio::ZERO));
        if sign.is_some_and(|sign| needs.forbids(sign)) {
            return Err(undefined_at(node, Place::At(point.to_vec())));
        }
    }
    Ok(())
}
