//! Hands a fact to the checker, and asks it for values at points.

use super::derive::{cite, derive};
use super::goal::{Bound, Found, Goal, Side, parts};
use super::signs::forward;
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{
    Coordinate, Fact, Known, Op, Rule, Term, Theorem, int, lower, lower_fact,
};
use crate::stage::kernel::{Graph, Region, Setting};
use crate::stage::search::budget::{POINT_WORK, SETUP_WORK};
use crate::stage::search::cover::{certify, new_evaluator};
use crate::stage::search::evaluate::{Enclosed, Place, Stop};
use crate::stage::search::numbers::midpoint;

/// Why the checker did not get a certificate. A point has a value for each coordinate.
pub enum Miss {
    False(Vec<Ratio>),
    /// Near this point, if it is known.
    Stuck(Option<Vec<Ratio>>),
}

/// Terms with both their bounds.
pub type Frame = Vec<(Term, [Bound; 2])>;

/// The unknowns with their bounds, unless one lacks any.
pub fn frame(goal: &Goal, unknowns: &[Term]) -> Option<Frame> {
    let bounded = |x: &Term| {
        let [lo, hi] = Side::BOTH.map(|side| goal.bound(x, side).cloned());
        Some((x.clone(), [lo?, hi?]))
    };
    unknowns.iter().map(bounded).collect()
}

/// An integral needs each variable at the place of its number. Constants fill the gaps.
fn in_place(goal: &Goal, term: &Term, mut frame: Frame) -> Found<Frame> {
    let last = |part: &Term| match part.op() {
        Op::Integral(integral) => integral.variables().max(),
        _ => None,
    };
    let mut placed = Vec::new();
    for i in 0..parts(term)
        .iter()
        .filter_map(last)
        .max()
        .map_or(0, |last| last + 1)
    {
        placed.push(match frame.iter().position(|(x, _)| *x == Term::var(i)) {
            Some(at) => frame.remove(at),
            None => {
                let theorem = cite(goal, Known::Opaque, &[&int(0)])?;
                let bound = Bound {
                    value: Ratio::ZERO,
                    theorem,
                };
                (int(0).opaque(), [bound.clone(), bound])
            }
        });
    }
    placed.extend(frame);
    Ok(placed)
}

/// Looks for a certificate of the fact on the frame's box, with at most so much work.
pub fn on_box(goal: &Goal, fact: &Fact, frame: &Frame, work: u64) -> Found<Result<Theorem, Miss>> {
    let placed = in_place(goal, &fact.term, frame.clone())?;
    let terms: Vec<Term> = placed.iter().map(|(term, _)| term.clone()).collect();
    let region: Region = placed
        .iter()
        .map(|(_, [lo, hi])| (lo.value.clone(), hi.value.clone()))
        .collect();
    let claim = lower_fact(&fact.term, fact.signs, &terms)
        .filter(|_| region.iter().all(|(lo, hi)| lo <= hi));
    let Some(claim) = claim else {
        return Ok(Err(Miss::Stuck(None)));
    };
    let certified = certify(
        &claim,
        region.clone(),
        work.min(goal.left()),
        goal.search.shared,
    );
    goal.charge(SETUP_WORK + certified.work);
    let reordered = |point: Vec<Ratio>| {
        let value =
            |(x, _): &(Term, _)| point.get(terms.iter().position(|term| term == x)?).cloned();
        frame
            .iter()
            .map(value)
            .collect::<Option<Vec<Ratio>>>()
            .filter(|_| point.len() == terms.len())
    };
    let certificate = match certified.result {
        Ok(certificate) => certificate,
        Err(Stop::False { point, .. }) => {
            return Ok(Err(reordered(point).map_or(Miss::Stuck(None), Miss::False)));
        }
        Err(Stop::Undefined(undefined)) => {
            let point = match undefined.place {
                Place::At(point) => point.iter().map(|x| x.bounds().0).collect(),
                Place::Between(a, b) => a.iter().zip(&b).map(|(a, b)| midpoint(a, b)).collect(),
            };
            return Ok(Err(Miss::Stuck(reordered(point))));
        }
        Err(Stop::Stuck(stuck)) => {
            let middle = stuck
                .region
                .iter()
                .map(|(lo, hi)| midpoint(lo, hi))
                .collect();
            let point = certified.tightest.map_or(middle, |(_, point)| point);
            return Ok(Err(Miss::Stuck(reordered(point))));
        }
    };
    let coordinates = terms
        .into_iter()
        .zip(region)
        .map(|(term, (lo, hi))| Coordinate { term, lo, hi });
    let given: Vec<&Theorem> = placed
        .iter()
        .flat_map(|(_, bounds)| bounds)
        .map(|bound| &bound.theorem)
        .collect();
    let mut fact = fact.clone();
    let mut defined = Vec::new();
    if fact.defined {
        let constant = forward(goal, &int(0), &[])?;
        defined.push(forward(goal, &int(0).opaque(), &[Some(constant)])?);
    }
    fact.defined |= placed.iter().all(|(x, _)| matches!(x.op(), Op::Var(_)));
    let rule = Rule::Box(fact, coordinates.collect(), certificate);
    derive(
        goal,
        rule,
        &given.into_iter().chain(&defined).collect::<Vec<_>>(),
    )
    .map(Ok)
}

/// An enclosure of the term at a point, with so many bits after the point. `None` where the term
/// may not be defined.
pub fn value_at(
    goal: &Goal,
    term: &Term,
    unknowns: &[Term],
    point: &[Ratio],
    bits: u32,
) -> Option<(Ratio, Ratio)> {
    let mut graph = Graph::default();
    let node = lower(&mut graph, term, unknowns)?;
    let evaluator = new_evaluator(graph, goal.search.shared);
    evaluator.budget.set(POINT_WORK);
    let region: Region = point.iter().map(|x| (x.clone(), x.clone())).collect();
    let enclosed = evaluator.enclose(&[node], &region, &Setting::new(bits, 0));
    let value = enclosed.ok().map(|Enclosed { values, scale, .. }| {
        let exact = evaluator.exact_rational(node, point);
        let ends = || (scale.value(&values[0].lo), scale.value(&values[0].hi));
        exact.map_or_else(ends, |value| (value.clone(), value))
    });
    goal.charge(SETUP_WORK + evaluator.budget.spent());
    value
}

/// The value of a finite number, and else 0.
pub fn rational(x: f64) -> Ratio {
    Ratio::try_from(x).unwrap_or_default()
}
