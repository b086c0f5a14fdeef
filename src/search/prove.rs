//! Shows that the gaps of a claim hold on each piece, or finds a point where one does not.

use super::cuts::{Wall, from_unit, scatter, simple_points};
use super::engine::{Enclosed, Engine, Obstacle, Stop};
use super::numbers::lg;
use super::pieces::{Piece, Shortfall, Target, Verdict};
use super::planner::{Planned, Worst};
use super::probe::{Aim, Probe};
use super::undefined::{Finding, Needs, Place, ignore_stuck};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Gap, Goal, Id, Plan, Setting};
use std::cmp::Ordering;

pub struct Proof<'a> {
    goal: &'a Goal,
    /// The least room that the passed pieces have shown.
    pub room: Option<Ratio>,
    /// The least room seen at a point, with that point.
    pub tightest: Option<(Ratio, Vec<Ratio>)>,
}

impl Gap {
    fn fails(&self, order: Ordering) -> bool {
        order.is_lt() || (self.strict && order.is_eq())
    }
}

impl Engine {
    /// The gap's node at the point, if the gap rigorously fails there.
    pub fn violation(&self, gap: &Gap, point: &[Ratio], setting: &Setting) -> Option<Probe> {
        let probe = self
            .probe(gap.node, point, &Aim::sign(&gap.floor), setting)
            .ok()?;
        gap.fails(probe.compare(&gap.floor)?).then_some(probe)
    }

    /// Tries scattered points, for when the pieces have got stuck before they met a counterexample.
    pub fn stumble(&self, goal: &Goal, region: &[(Ratio, Ratio)]) -> Option<Stop> {
        let Goal::Gaps(gaps) = goal else {
            return None;
        };
        let setting = self.first_setting(&goal.roots());
        let mut tried = Vec::new();
        scatter(region, 128).find_map(|point| {
            if tried.contains(&point) {
                return None;
            }
            tried.push(point.clone());
            let gap = gaps
                .iter()
                .position(|gap| self.violation(gap, &point, &setting).is_some())?;
            Some(Stop::False { gap, point })
        })
    }
}

impl<'a> Proof<'a> {
    pub fn new(goal: &'a Goal) -> Self {
        Self {
            goal,
            room: None,
            tightest: None,
        }
    }

    /// Looks at the worst point of a gap that has no plan, and at the simplest point near it.
    fn inspect(
        &mut self,
        engine: &Engine,
        piece: &Piece,
        (index, gap): (usize, &Gap),
        worst: Worst,
    ) -> Result<Shortfall, Stop> {
        let mut point = from_unit(&piece.region, &worst.point);
        let tight = |simple: &Vec<Ratio>| {
            engine
                .exact_rational(gap.node, simple)
                .is_some_and(|value| value <= gap.floor)
        };
        if let Some(simple) = simple_points(&piece.region, &point).into_iter().find(tight) {
            point = simple;
        }
        let probe =
            ignore_stuck(engine.probe(gap.node, &point, &Aim::sign(&gap.floor), &piece.setting))?;
        if probe
            .as_ref()
            .and_then(|probe| probe.compare(&gap.floor))
            .is_some_and(|order| gap.fails(order))
        {
            return Err(Stop::False { gap: index, point });
        }
        let room = probe.as_ref().map(|probe| probe.distance(&gap.floor));
        if let Some(room) = &room
            && self
                .tightest
                .as_ref()
                .is_none_or(|tightest| *room < tightest.0)
        {
            self.tightest = Some((room.clone(), point.clone()));
        }
        let allowed = room
            .as_ref()
            .map_or(f64::NEG_INFINITY, |room| lg(room) - 2.0);
        let tightest = self
            .tightest
            .as_ref()
            .map_or(allowed, |tightest| lg(&tightest.0));
        Ok(Shortfall {
            root: index,
            touch: room.is_some_and(|room| room.is_zero()),
            wall: Wall {
                floor: gap.floor.clone(),
                negated: false,
                allowed,
                tightest,
            },
            intricate: !worst.hopeless,
            point,
            probe,
        })
    }
}

impl Target for Proof<'_> {
    fn roots(&self) -> Vec<Id> {
        self.goal.roots()
    }

    fn judge(
        &mut self,
        engine: &Engine,
        piece: &Piece,
        enclosed: &Enclosed,
    ) -> Result<Verdict, Stop> {
        let gaps = match self.goal {
            Goal::Gaps(gaps) => gaps,
            Goal::Nonzero(node) if !enclosed.values[0].is_nonzero() => {
                return match engine.examine(*node, Needs::Nonzero, piece)? {
                    Finding::Advised(advice) => Ok(Verdict::Advised(advice)),
                    Finding::Violated(Place::At(point))
                        if point.iter().all(|x| x.pis.is_zero()) =>
                    {
                        Err(Stop::False {
                            gap: 0,
                            point: point.into_iter().map(|x| x.plain).collect(),
                        })
                    }
                    Finding::Violated(_) => Err(Obstacle::Crossing.into()),
                };
            }
            Goal::Nonzero(_) | Goal::Defined(_) => {
                return Ok(Verdict::Pass(Plan::Direct, Plan::Direct));
            }
        };
        let s = &enclosed.scale;
        let mut plans = [Plan::Direct, Plan::Direct];
        let mut bounds = Vec::new();
        let mut hardest: Option<Shortfall> = None;
        for (index, (gap, value)) in gaps.iter().zip(&enclosed.values).enumerate() {
            match engine.plan(value, piece.region.len(), &gap.need(s), None, 4) {
                Planned::Found(plan, least) => {
                    plans[index] = plan;
                    bounds.push(least);
                }
                Planned::Failed(worst) => {
                    let short = self.inspect(engine, piece, (index, gap), worst)?;
                    if hardest
                        .as_ref()
                        .is_none_or(|hardest| short.wall.allowed < hardest.wall.allowed)
                    {
                        hardest = Some(short);
                    }
                }
            }
        }
        if let Some(short) = hardest {
            return Ok(Verdict::Short(Box::new(short)));
        }
        for ((gap, value), mut least) in gaps.iter().zip(&enclosed.values).zip(bounds) {
            let room = |least| s.value(least) - &gap.floor;
            if self
                .room
                .as_ref()
                .is_none_or(|known| s.value(&least) - &gap.floor < *known)
            {
                least = engine.sharpen(value, piece.region.len(), &gap.need(s), least);
            }
            self.room = self.room.take().into_iter().chain([room(&least)]).min();
        }
        let [low, high] = plans;
        Ok(Verdict::Pass(low, high))
    }
}
