//! Integrands, which need pieces even where the other variables are fixed.

use super::piece::Defined;
use super::pieces::cover;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Certificate, Graph, Id, Node, Setting};
use crate::stage::search::evaluate::{Aim, Evaluator, Place, Shared, Stop, exact_point};
use crate::stage::search::witness::check_exactly;

/// An evaluator for the graph, with a whole budget.
pub fn new_evaluator(graph: Graph, shared: &Shared) -> Evaluator {
    Evaluator::new(graph, shared, check_integrand)
}

/// Checks that an integrand is defined between its ends, and returns the precision that took.
fn check_integrand(
    evaluator: &Evaluator,
    integral: Id,
    point: &[Ratio],
    setting: &Setting,
) -> Result<u32, Stop> {
    let Node::Integral { body, from, to } = evaluator.graph[integral] else {
        return Ok(0);
    };
    let inside = |mut stop: Stop, between: Option<(&Ratio, &Ratio)>| {
        if let Stop::Undefined(found) = &mut stop {
            let i = found.integrals.len();
            found.is_at_end |= !between.is_some_and(|(lo, hi)| match &found.place {
                Place::At(point) => *lo < point[i].bounds().0 && point[i].bounds().1 < *hi,
                // The guard changes its sign strictly inside the segment.
                Place::Between(a, b) => a[i] != b[i] || *lo < a[i] && a[i] < *hi,
            });
            found.integrals.push(integral);
        }
        stop
    };
    let outer = exact_point(point);
    let mut ends = Vec::new();
    for end in [from, to] {
        let exact = evaluator.exact(end, &outer);
        if let Some(exact) = &exact {
            check_exactly(
                evaluator,
                &[body],
                &[std::slice::from_ref(exact), &outer].concat(),
            )
            .map_err(|stop| inside(stop, None))?;
        }
        ends.push(match exact {
            Some(exact) => exact.bounds(),
            None => evaluator
                .probe(end, point, &Aim::relative(40.0), setting)
                .map(|p| (p.lo, p.hi))?,
        });
    }
    let (lo, hi) = ((&ends[0].1).min(&ends[1].1), (&ends[0].0).max(&ends[1].0));
    if lo > hi {
        return Ok(0);
    }
    let fixed = point.iter().map(|x| (x.clone(), x.clone()));
    let region = [(lo.clone(), hi.clone())]
        .into_iter()
        .chain(fixed)
        .collect();
    let certificate = cover(
        evaluator,
        &mut Defined(vec![body]),
        region,
        evaluator.first_setting(&[body]),
    );
    Ok(most_bits(
        &certificate.map_err(|stop| inside(stop, Some((lo, hi))))?,
    ))
}

fn most_bits(certificate: &Certificate) -> u32 {
    match certificate {
        Certificate::Piece(setting, ..) => setting.bits,
        Certificate::Cut(_, _, a, b) | Certificate::Each(a, b) => most_bits(a).max(most_bits(b)),
    }
}
