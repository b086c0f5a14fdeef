//! Turns a point in floating point into exact ones near it, the shortest first.

use super::axis::{Axis, Shortening, from_f64, to_f64};
use super::bracket::Line;
use super::rigorous::spot::{Position, Spot};
use super::scenario::variables;
use super::terrain::Terrain;
use crate::stage::kernel::rules::Signs;

/// A descent finds a contact of the second order to about this part of each coordinate.
const CONTACT: f64 = 1e-6;

const SHORTENINGS: [Shortening; 10] = [
    Shortening::Decimal(1),
    Shortening::Decimal(2),
    Shortening::Fraction(3),
    Shortening::Decimal(4),
    Shortening::Fraction(6),
    Shortening::Constant,
    Shortening::Decimal(8),
    Shortening::Fraction(13),
    Shortening::Decimal(15),
    Shortening::None,
];

/// Is given each point, and says whether it will do.
pub type Accept<'a> = &'a mut dyn FnMut(&Spot) -> bool;

/// The point shortened, exactly and in floating point. What is negligible for its axis becomes 0
/// among constants.
fn shortened(terrain: &Terrain, point: &[f64], how: Shortening) -> (Spot, Vec<f64>) {
    let position = |(&x, axis): (&f64, &Axis)| {
        let is_negligible = how == Shortening::Constant && x.abs() < CONTACT * axis.scale(x, false);
        axis.shorten(if is_negligible { axis.clamp(0.0) } else { x }, how)
    };
    let positions: Vec<Position> = point.iter().zip(&terrain.axes).map(position).collect();
    let near = |(position, &x): (&Position, &f64)| position.rational().map_or(x, to_f64);
    let near = positions.iter().zip(point).map(near).collect();
    (
        Spot {
            positions,
            known: Vec::new(),
        },
        near,
    )
}

/// Whether each literal may hold within `blur` of the point.
fn is_plausible(terrain: &Terrain, point: &[f64], blur: f64) -> bool {
    let spans = terrain.spans(point, blur);
    (spans.iter().zip(&terrain.literals)).all(|(span, (_, signs))| span.signs().meets(*signs))
}

/// A variable for each equation that can have one, in an order in which they can be solved: no
/// equation uses the variable of a later one.
fn unknowns(terrain: &Terrain, point: &[f64], equations: &[usize]) -> Vec<(usize, usize)> {
    let free: Vec<usize> = (0..point.len()).collect();
    let slopes = terrain.slopes(point, equations, &free);
    let mut left: Vec<_> = (equations.iter().zip(slopes))
        .map(|(&k, row)| (k, variables(&terrain.literals[k].0), row))
        .collect();
    let mut order = Vec::new();
    while !left.is_empty() {
        let is_own = |i: &usize| {
            !terrain.axes[*i].is_integer
                && left.iter().filter(|other| other.1.contains(i)).count() == 1
        };
        let choice = left
            .iter()
            .enumerate()
            .rev()
            .find_map(|(at, (_, uses, row))| {
                let merit = |i: usize| (!terrain.axes[i].is_at_end(point[i]), row[i].abs());
                let best = |a, b| if merit(b) > merit(a) { b } else { a };
                Some((at, uses.iter().copied().filter(is_own).reduce(best)?))
            });
        let (k, ..) = left.remove(choice.map_or(left.len() - 1, |(at, _)| at));
        order.extend(choice.map(|(_, i)| (k, i)));
    }
    order.reverse();
    order
}

fn solved(
    terrain: &Terrain,
    mut spot: Spot,
    mut near: Vec<f64>,
    point: &[f64],
    order: &[(usize, usize)],
) -> Option<Spot> {
    let (equations, free): (Vec<usize>, Vec<usize>) = order.iter().copied().unzip();
    free.iter().for_each(|&i| near[i] = point[i]);
    terrain.project(&mut near, &equations, &free);
    is_plausible(terrain, &near, CONTACT).then_some(())?;
    for &(k, variable) in order {
        let line = Line {
            judge: terrain.judge,
            spot: &spot,
            variable,
            term: &terrain.literals[k].0,
        };
        spot = line.solve(&from_f64(near[variable]))?;
    }
    Some(spot)
}

/// Offers the one short point that the floats stand for.
pub fn offer(terrain: &Terrain, point: &[f64], accept: Accept) -> bool {
    accept(&shortened(terrain, point, Shortening::Decimal(15)).0)
}

/// Offers points near this one that may meet the scenario, until one is accepted. Equations are
/// solved for one variable each, and at last so are the inequalities that leave no room.
pub fn settle(terrain: &Terrain, point: &[f64], accept: Accept) -> bool {
    let nearby = || {
        SHORTENINGS
            .iter()
            .map(|&how| (how, shortened(terrain, point, how)))
    };
    let blur = |how| {
        if how == Shortening::Constant {
            CONTACT
        } else {
            2.0 * f64::EPSILON
        }
    };
    if nearby().any(|(how, (spot, near))| is_plausible(terrain, &near, blur(how)) && accept(&spot))
    {
        return true;
    }
    let (equations, spans) = (terrain.equations(), terrain.spans(point, CONTACT));
    let is_tight = |&k: &usize| {
        (spans[k].signs() & terrain.literals[k].1).meets(Signs::ZERO) && !equations.contains(&k)
    };
    let tight = (0..terrain.literals.len())
        .filter(is_tight)
        .filter(|_| !terrain.has_objective());
    let systems = tight.map(|k| [&equations[..], &[k]].concat());
    [equations.clone()]
        .into_iter()
        .chain(systems)
        .any(|system| {
            let order = unknowns(terrain, point, &system);
            let mut tried = Vec::new();
            !order.is_empty()
                && nearby().any(|(_, (mut spot, near))| {
                    order
                        .iter()
                        .for_each(|&(_, i)| spot.positions[i] = Position::Rational(0.into()));
                    let is_new = !tried.contains(&spot);
                    tried.push(spot.clone());
                    is_new
                        && solved(terrain, spot, near, point, &order)
                            .is_some_and(|spot| accept(&spot))
                })
        })
}
