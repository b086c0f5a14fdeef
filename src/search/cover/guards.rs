//! Finds out why an argument may leave its domain: either it does, with rigorous evidence, or the
//! enclosure must be narrower.

use super::cuts::cut_through;
use super::piece::{Advice, Piece};
use super::plan::{Planned, find_plan};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::{Enclosure, Failure, Fault, Id, Node};
use crate::stage::search::budget::SPARE_PLAN_SHARE;
use crate::stage::search::evaluate::{
    Aim, Evaluator, Needs, Obstacle, Place, Stop, corner, exact_point, from_unit, ignore_stuck,
    simple_point, simple_points, undefined_at,
};
use crate::stage::search::numbers::lg;
use crate::stage::search::witness::{crossing, zero_at_pi};
use crate::stage::syntax::Binary;

/// What the points of a piece tell about a guard.
pub enum Examined {
    Violated(Place),
    Advised(Advice),
}

/// How to go on after a node has failed on a piece, and what to blame if there is no way.
pub fn diagnose(
    evaluator: &Evaluator,
    node: Id,
    fault: Fault,
    within: &[(Id, usize)],
    piece: &Piece,
    attempt: usize,
) -> Result<(Advice, Obstacle), Stop> {
    let obstacle = if fault == Fault::Domain {
        Obstacle::Domain(node)
    } else {
        Obstacle::TooLarge(node)
    };
    let requirement = evaluator
        .requirement(node)
        .filter(|_| fault == Fault::Domain && within.is_empty());
    let Some((guard, needs)) = requirement else {
        return Ok((
            learn_from_points(evaluator, node, within, piece, attempt)?,
            obstacle,
        ));
    };
    let advice = match examine(evaluator, guard, needs, piece)? {
        Examined::Violated(place) => return Err(undefined_at(node, place)),
        Examined::Advised(Advice::Halve { point, touch, .. })
            if matches!(evaluator.graph[node], Node::Binary(Binary::Pow, ..)) =>
        {
            for point in [
                &point,
                &corner(&piece.region, false),
                &corner(&piece.region, true),
            ] {
                ignore_stuck(evaluator.check_point(node, point, &piece.setting))?;
            }
            Advice::Halve { node, point, touch }
        }
        Examined::Advised(advice) => advice,
    };
    Ok((advice, obstacle))
}

/// After a failure inside an integrand, or one for size, takes on what single points need.
fn learn_from_points(
    evaluator: &Evaluator,
    node: Id,
    within: &[(Id, usize)],
    piece: &Piece,
    attempt: usize,
) -> Result<Advice, Stop> {
    let node = within.last().map_or(node, |outermost| outermost.0);
    let region = &piece.region;
    let point = simple_point(region, &corner(region, false), 0);
    let mut points = vec![point.clone(), corner(region, false), corner(region, true)];
    points.dedup();
    let mut setting = piece.setting.clone();

    for point in &points {
        evaluator
            .probe(node, point, &Aim::any(), &setting)?
            .inform(&mut setting, 0.0);
    }
    if setting == piece.setting && attempt == 0 {
        evaluator.make_exact(&mut setting, node, region, &Ratio::ZERO);
        setting
            .mesh
            .split(|leaf| within.iter().any(|failed| failed.1 == leaf));
    }
    Ok(if setting == piece.setting {
        Advice::Halve {
            node,
            point,
            touch: false,
        }
    } else {
        Advice::Retry(setting)
    })
}

/// Looks for a point of the piece where the guard has a wrong sign.
pub fn examine(
    evaluator: &Evaluator,
    guard: Id,
    needs: Needs,
    piece: &Piece,
) -> Result<Examined, Stop> {
    let region = &piece.region;
    let value = match evaluator.enclose(&[guard], region, &piece.setting) {
        Ok(mut enclosed) => enclosed.values.remove(0),
        Err(Failure::Exhausted) => return Err(Obstacle::OutOfBudget.into()),
        Err(Failure::At { node, .. }) => return Err(Obstacle::TooLarge(node).into()),
    };
    let points = suspects(evaluator, guard, &value, needs, region);
    let mut setting = piece.setting.clone();
    let mut nearest: Option<(Ratio, &Vec<Ratio>)> = None;
    for point in &points {
        let Some(probe) =
            ignore_stuck(evaluator.probe(guard, point, &Aim::sign(&Ratio::ZERO), &piece.setting))?
        else {
            continue;
        };
        if probe
            .compare(&Ratio::ZERO)
            .is_some_and(|sign| needs.forbids(sign))
        {
            return Ok(Examined::Violated(Place::At(exact_point(point))));
        }
        let distance = probe.distance(&Ratio::ZERO);
        probe.inform(&mut setting, lg(&distance));
        if nearest.as_ref().is_none_or(|nearest| distance < nearest.0) {
            nearest = Some((distance, point));
        }
    }
    if needs != Needs::Nonnegative
        && let Some(place) = zero_at_pi(evaluator, guard, region)
            .or_else(|| crossing(evaluator, guard, &points, region, &piece.setting))
    {
        return Ok(Examined::Violated(place));
    }
    let (touch, point) = nearest.map_or((false, &points[0]), |(distance, point)| {
        (distance.is_zero(), point)
    });
    if touch {
        evaluator.make_exact(&mut setting, guard, region, &Ratio::ZERO);
    }
    let through = cut_through(region, point, |i| touch && evaluator.shapes[guard].uses(i));
    Ok(Examined::Advised(match through {
        _ if setting != piece.setting => Advice::Retry(setting),
        Some(cut) if evaluator.exact_rational(guard, point).is_some() => Advice::CutAt(cut),
        _ => Advice::Halve {
            node: guard,
            point: point.clone(),
            touch,
        },
    }))
}

/// The points most likely to have a wrong sign, simple ones first.
fn suspects(
    evaluator: &Evaluator,
    guard: Id,
    value: &Enclosure,
    needs: Needs,
    region: &[(Ratio, Ratio)],
) -> Vec<Vec<Ratio>> {
    let ends = [corner(region, false), corner(region, true)];
    let mut points = vec![simple_point(region, &ends[0], 0)];
    points.extend(ends);
    let negated = (needs == Needs::Nonzero).then(|| value.neg());
    for value in [Some(value), negated.as_ref()].into_iter().flatten() {
        let unreachable = &value.hi + Int::ONE;
        if let Planned::Failed(worst) = find_plan(
            evaluator,
            value,
            region.len(),
            &unreachable,
            None,
            SPARE_PLAN_SHARE,
        ) {
            let point = from_unit(region, &worst.point);
            let mut simple = simple_points(region, &point).into_iter();
            let is_zero = |point: &Vec<Ratio>| {
                evaluator
                    .exact_rational(guard, point)
                    .is_some_and(|value| value.is_zero())
            };
            points.extend(
                [simple.next(), simple.find(is_zero), Some(point)]
                    .into_iter()
                    .flatten(),
            );
        }
    }
    let mut distinct = Vec::new();
    for point in points {
        if !distinct.contains(&point) {
            distinct.push(point);
        }
    }
    distinct
}
