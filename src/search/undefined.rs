//! Finds out why an argument may leave its domain: either it does, with rigorous evidence, or the
//! enclosure must be narrower.

use super::cuts::{Cut, corner, cut_through, from_unit, simple_point, simple_points};
use super::engine::{Engine, Obstacle, Stop};
use super::exact::{Exact, exact_point};
use super::numbers::lg;
use super::pieces::{Defined, Piece};
use super::planner::Planned;
use super::probe::{Aim, Probe};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::{Certificate, Enclosure, Failure, Fault, Id, Node, Setting};
use crate::stage::syntax::Binary;
use crate::stage::syntax::function::Domain;
use std::cmp::Ordering;

/// Evidence that a node is not defined everywhere.
#[derive(Clone, Debug)]
pub struct Undefined {
    pub node: Id,
    pub place: Place,
    /// The integrals around the node, innermost first. Their variables come first in a point.
    pub integrals: Vec<Id>,
}

#[derive(Clone, Debug)]
pub enum Place {
    At(Vec<Exact>),
    /// The guard is 0 somewhere on the segment between two points.
    Between(Vec<Ratio>, Vec<Ratio>),
}

/// How to go on with a piece.
pub enum Advice {
    Retry(Setting),
    CutAt(Cut),
    /// Cut a variable of `node`. `touch` tells that there is no room at `point`.
    Halve {
        node: Id,
        point: Vec<Ratio>,
        touch: bool,
    },
}

/// The signs that a guard may have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Needs {
    Nonzero,
    Positive,
    Nonnegative,
}

impl Needs {
    fn forbids(self, sign: Ordering) -> bool {
        match sign {
            Ordering::Less => self != Self::Nonzero,
            Ordering::Equal => self != Self::Nonnegative,
            Ordering::Greater => false,
        }
    }
}

/// What the points of a piece tell about a guard.
pub enum Finding {
    Violated(Place),
    Advised(Advice),
}

fn undefined(node: Id, place: Place) -> Stop {
    Stop::Undefined(Box::new(Undefined {
        node,
        place,
        integrals: Vec::new(),
    }))
}

impl Engine {
    /// The guard of a node with a domain, and what it needs.
    fn requirement(&self, node: Id) -> Option<(Id, Needs)> {
        let needs = match self.graph[node] {
            Node::Reciprocal(_) => Needs::Nonzero,
            Node::Unary(function, _) => match function.row().domain {
                Domain::Reals => return None,
                Domain::From { strict: true, .. } | Domain::Unit { strict: true } => {
                    Needs::Positive
                }
                Domain::From { .. } | Domain::Unit { .. } => Needs::Nonnegative,
                Domain::OffPoles => Needs::Nonzero,
            },
            Node::Binary(Binary::Pow, _, b) if matches!(&self.graph[b], Node::Num(c) if *c <= Ratio::ZERO) => {
                Needs::Positive
            }
            Node::Binary(Binary::Pow, ..) => Needs::Nonnegative,
            _ => return None,
        };
        Some((self.shapes[node].guard?, needs))
    }

    /// The node's guard at a point, unless that shows the node to be undefined.
    pub fn check_point(&self, node: Id, point: &[Ratio], setting: &Setting) -> Result<Probe, Stop> {
        let (guard, needs) = self.requirement(node).ok_or(Obstacle::Domain(node))?;
        let probe = self.probe(guard, point, &Aim::sign(&Ratio::ZERO), setting)?;
        let sign = probe.compare(&Ratio::ZERO);
        let bad_exponent = || match self.graph[node] {
            Node::Binary(Binary::Pow, _, b) => {
                self.sign(b, point, setting).is_some_and(Ordering::is_le)
            }
            _ => false,
        };
        if sign.is_some_and(|sign| needs.forbids(sign) || sign.is_eq() && bad_exponent()) {
            return Err(undefined(node, Place::At(exact_point(point))));
        }
        Ok(probe)
    }

    /// Checks every guard under the roots at a point that need not be rational.
    pub fn check_exactly(&self, roots: &[Id], point: &[Exact]) -> Result<(), Stop> {
        let nodes = self.graph.needed(roots).into_iter();
        let guarded: Vec<_> = nodes
            .filter_map(|node| Some((node, self.requirement(node)?)))
            .collect();
        let guards: Vec<Id> = guarded.iter().map(|(_, (guard, _))| *guard).collect();
        let values = self.exact_values(&guards, point);
        for (node, (guard, needs)) in guarded {
            let sign = values[guard]
                .as_ref()
                .and_then(Exact::rational)
                .map(|x| x.cmp(&Ratio::ZERO));
            if sign.is_some_and(|sign| needs.forbids(sign)) {
                return Err(undefined(node, Place::At(point.to_vec())));
            }
        }
        Ok(())
    }

    /// Checks that an integrand is defined between its ends, and returns the precision that took.
    pub fn check_integrand(
        &self,
        integral: Id,
        point: &[Ratio],
        setting: &Setting,
    ) -> Result<u32, Stop> {
        let Node::Integral { body, from, to } = self.graph[integral] else {
            return Ok(0);
        };
        let inside = |mut stop: Stop| {
            if let Stop::Undefined(found) = &mut stop {
                found.integrals.push(integral);
            }
            stop
        };
        let outer = exact_point(point);
        let mut ends = Vec::new();
        for end in [from, to] {
            let exact = self.exact(end, &outer);
            if let Some(exact) = &exact {
                self.check_exactly(&[body], &[std::slice::from_ref(exact), &outer].concat())
                    .map_err(inside)?;
            }
            ends.push(match exact {
                Some(exact) => exact.bounds(),
                None => self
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
        let certificate = self.cover(
            &mut Defined(vec![body]),
            region,
            self.first_setting(&[body]),
        );
        Ok(most_bits(&certificate.map_err(inside)?))
    }

    /// How to go on after a node has failed on a piece, and what to blame if there is no way.
    pub fn diagnose(
        &self,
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
        let requirement = self
            .requirement(node)
            .filter(|_| fault == Fault::Domain && within.is_empty());
        let Some((guard, needs)) = requirement else {
            return Ok((self.retreat(node, within, piece, attempt)?, obstacle));
        };
        let advice = match self.examine(guard, needs, piece)? {
            Finding::Violated(place) => return Err(undefined(node, place)),
            Finding::Advised(Advice::Halve { point, touch, .. })
                if matches!(self.graph[node], Node::Binary(Binary::Pow, ..)) =>
            {
                for point in [
                    &point,
                    &corner(&piece.region, false),
                    &corner(&piece.region, true),
                ] {
                    ignore_stuck(self.check_point(node, point, &piece.setting))?;
                }
                Advice::Halve { node, point, touch }
            }
            Finding::Advised(advice) => advice,
        };
        Ok((advice, obstacle))
    }

    /// After a failure inside an integrand, or one for size, takes on what single points need.
    fn retreat(
        &self,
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
            self.probe(node, point, &Aim::any(), &setting)?
                .inform(&mut setting, 0.0);
        }
        if setting == piece.setting && attempt == 0 {
            self.make_exact(&mut setting, node, region, &Ratio::ZERO);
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
    pub fn examine(&self, guard: Id, needs: Needs, piece: &Piece) -> Result<Finding, Stop> {
        let region = &piece.region;
        let value = match self.enclose(&[guard], region, &piece.setting) {
            Ok(mut enclosed) => enclosed.values.remove(0),
            Err(Failure::Exhausted) => return Err(Obstacle::Budget.into()),
            Err(Failure::At { node, .. }) => return Err(Obstacle::TooLarge(node).into()),
        };
        let points = self.suspects(guard, &value, needs, region);
        let mut setting = piece.setting.clone();
        let mut nearest: Option<(Ratio, &Vec<Ratio>)> = None;
        for point in &points {
            let Some(probe) =
                ignore_stuck(self.probe(guard, point, &Aim::sign(&Ratio::ZERO), &piece.setting))?
            else {
                continue;
            };
            if probe
                .compare(&Ratio::ZERO)
                .is_some_and(|sign| needs.forbids(sign))
            {
                return Ok(Finding::Violated(Place::At(exact_point(point))));
            }
            let distance = probe.distance(&Ratio::ZERO);
            probe.inform(&mut setting, lg(&distance));
            if nearest.as_ref().is_none_or(|nearest| distance < nearest.0) {
                nearest = Some((distance, point));
            }
        }
        if needs != Needs::Nonnegative
            && let Some(place) = self
                .zero_at_pi(guard, region)
                .or_else(|| self.crossing(guard, &points, piece))
        {
            return Ok(Finding::Violated(place));
        }
        let (touch, point) = nearest.map_or((false, &points[0]), |(distance, point)| {
            (distance.is_zero(), point)
        });
        if touch {
            self.make_exact(&mut setting, guard, region, &Ratio::ZERO);
        }
        let through = cut_through(region, point, |i| touch && self.shapes[guard].uses(i));
        Ok(Finding::Advised(match through {
            _ if setting != piece.setting => Advice::Retry(setting),
            Some(cut) if self.exact_rational(guard, point).is_some() => Advice::CutAt(cut),
            _ => Advice::Halve {
                node: guard,
                point: point.clone(),
                touch,
            },
        }))
    }

    /// The points most likely to have a wrong sign, simple ones first.
    fn suspects(
        &self,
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
            if let Planned::Failed(worst) = self.plan(value, region.len(), &unreachable, None, 16) {
                let point = from_unit(region, &worst.point);
                let mut simple = simple_points(region, &point).into_iter();
                let is_zero = |point: &Vec<Ratio>| {
                    self.exact_rational(guard, point)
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
}

/// A point that gives no value is no reason to stop, unless it shows a fault of the statement.
pub fn ignore_stuck<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Stuck(_)) => Ok(None),
        Err(stop) => Err(stop),
    }
}

fn most_bits(certificate: &Certificate) -> u32 {
    match certificate {
        Certificate::Piece(setting, ..) => setting.bits,
        Certificate::Cut(_, _, a, b) | Certificate::Each(a, b) => most_bits(a).max(most_bits(b)),
    }
}
