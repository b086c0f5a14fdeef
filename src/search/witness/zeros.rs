//! Shows that a guard is 0 at a point that no rational one hits.

use crate::stage::kernel::reals::{Ratio, ratio};
use crate::stage::kernel::{Id, Node, Setting};
use crate::stage::search::budget::BISECTIONS;
use crate::stage::search::evaluate::{Evaluator, Exact, Place, exact_point, simple_point};
use crate::stage::search::numbers::{midpoint, simplest};
use crate::stage::syntax::Binary;
use crate::stage::syntax::function::Zeros;
use std::cmp::Ordering;

/// A zero of the guard at simple multiples of pi.
pub fn zero_at_pi(evaluator: &Evaluator, guard: Id, region: &[(Ratio, Ratio)]) -> Option<Place> {
    let coordinate = |(lo, hi): &(Ratio, Ratio)| {
        let pi = ratio(355, 113);
        let multiple = Exact::pi_times(simplest(&(lo / &pi), &(hi / &pi)));
        let (below, above) = multiple.bounds();
        if *lo <= below && above <= *hi {
            multiple
        } else {
            simplest(lo, hi).into()
        }
    };
    let point: Vec<Exact> = region.iter().map(coordinate).collect();
    evaluator
        .exact(guard, &point)?
        .is_zero()
        .then_some(Place::At(point))
}

/// The nodes whose zeros are the zeros of `node`.
fn factors(evaluator: &Evaluator, node: Id) -> Vec<Id> {
    let (mut pending, mut seen, mut factors) = (vec![node], Vec::new(), Vec::new());
    while let Some(id) = pending.pop() {
        if seen.contains(&id) {
            continue;
        }
        seen.push(id);
        match evaluator.graph[id] {
            Node::Binary(Binary::Mul, a, b) => pending.extend([a, b]),
            Node::Unary(function, a) if function.row().zeros == Zeros::At(0) => pending.push(a),
            Node::Binary(Binary::Pow, a, _) | Node::Scale(_, a) | Node::Square(a) => {
                pending.push(a)
            }
            Node::Reciprocal(_) | Node::Num(_) => {}
            _ => factors.push(id),
        }
    }
    factors
}

/// A change of sign in a factor of the guard. Every function is continuous where it is
/// defined, and the guard is defined on the piece, so a zero lies between.
pub fn crossing(
    evaluator: &Evaluator,
    guard: Id,
    points: &[Vec<Ratio>],
    region: &[(Ratio, Ratio)],
    setting: &Setting,
) -> Option<Place> {
    let factors = factors(evaluator, guard);
    let values = evaluator.enclose(&factors, region, setting).ok()?.values;
    let mut doubtful = factors
        .into_iter()
        .zip(values)
        .filter(|(_, value)| !value.is_nonzero());
    doubtful.find_map(|(factor, _)| {
        let signs: Vec<_> = points
            .iter()
            .map(|point| evaluator.sign(factor, point, setting))
            .collect();
        let with = |sign| Some(points[signs.iter().position(|s| *s == Some(sign))?].clone());
        Some(bisect(
            evaluator,
            factor,
            with(Ordering::Less)?,
            with(Ordering::Greater)?,
            setting,
        ))
    })
}

/// Closes in on the zero between a negative and a positive point.
fn bisect(
    evaluator: &Evaluator,
    node: Id,
    mut below: Vec<Ratio>,
    mut above: Vec<Ratio>,
    setting: &Setting,
) -> Place {
    for _ in 0..BISECTIONS {
        let middle: Vec<Ratio> = below
            .iter()
            .zip(&above)
            .map(|(a, b)| midpoint(a, b))
            .collect();
        match evaluator.sign(node, &middle, setting) {
            Some(Ordering::Less) => below = middle,
            Some(Ordering::Greater) => above = middle,
            _ => break,
        }
    }
    let span = |(a, b): (&Ratio, &Ratio)| (a.min(b).clone(), a.max(b).clone());
    let region: Vec<_> = below.iter().zip(&above).map(span).collect();
    let simple = simple_point(&region, &below, 0);
    if evaluator
        .exact_rational(node, &simple)
        .is_some_and(|value| value.is_zero())
    {
        return Place::At(exact_point(&simple));
    }
    Place::Between(below, above)
}
