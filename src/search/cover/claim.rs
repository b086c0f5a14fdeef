//! Shows that the gaps of a claim hold on each piece, or finds a point where one does not.

use super::guards::{Examined, examine};
use super::piece::{Floor, Piece, Shortfall, Target, Threshold, Verdict};
use super::plan::{Planned, Worst, find_plan, sharpen};
use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Gap, Goal, Id, Plan};
use crate::stage::search::budget::{CLAIM_PLAN_SHARE, ROOM_BITS};
use crate::stage::search::evaluate::{
    Aim, Enclosed, Evaluator, Needs, Obstacle, Place, Stop, from_unit, ignore_stuck, simple_points,
};
use crate::stage::search::numbers::lg;

pub struct ClaimTarget<'a> {
    goal: &'a Goal,
    /// The least room that the passed pieces have shown.
    pub room: Option<Ratio>,
    /// The least room seen at a point, with that point.
    pub tightest: Option<(Ratio, Vec<Ratio>)>,
}

impl<'a> ClaimTarget<'a> {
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
        evaluator: &Evaluator,
        piece: &Piece,
        (index, gap): (usize, &Gap),
        worst: Worst,
    ) -> Result<Shortfall, Stop> {
        let mut point = from_unit(&piece.region, &worst.point);
        let tight = |simple: &Vec<Ratio>| {
            evaluator
                .exact_rational(gap.node, simple)
                .is_some_and(|value| value <= gap.floor)
        };
        if let Some(simple) = simple_points(&piece.region, &point).into_iter().find(tight) {
            point = simple;
        }
        let probe = ignore_stuck(evaluator.probe(
            gap.node,
            &point,
            &Aim::sign(&gap.floor),
            &piece.setting,
        ))?;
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
            .map_or(f64::NEG_INFINITY, |room| lg(room) - ROOM_BITS);
        let tightest = self
            .tightest
            .as_ref()
            .map_or(allowed, |tightest| lg(&tightest.0));
        Ok(Shortfall {
            root: index,
            touch: room.is_some_and(|room| room.is_zero()),
            threshold: Threshold {
                floor: gap.floor.clone(),
                negated: false,
                allowed,
                tightest,
            },
            long_plan: !worst.too_low,
            point,
            probe,
        })
    }
}

impl Target for ClaimTarget<'_> {
    fn roots(&self) -> Vec<Id> {
        self.goal.roots()
    }

    fn floors(&self) -> Vec<Floor> {
        let Goal::Gaps(gaps) = self.goal else {
            return Vec::new();
        };
        let floor = |(root, gap): (usize, &Gap)| Floor {
            root,
            negated: false,
            value: gap.floor.clone(),
        };
        gaps.iter().enumerate().map(floor).collect()
    }

    fn judge(
        &mut self,
        evaluator: &Evaluator,
        piece: &Piece,
        enclosed: &Enclosed,
    ) -> Result<Verdict, Stop> {
        let gaps = match self.goal {
            Goal::Gaps(gaps) => gaps,
            Goal::Nonzero(node) if !enclosed.values[0].is_nonzero() => {
                return match examine(evaluator, *node, Needs::Nonzero, piece)? {
                    Examined::Advised(advice) => Ok(Verdict::Advised(advice)),
                    Examined::Violated(Place::At(point))
                        if point.iter().all(|x| x.pis.is_zero()) =>
                    {
                        Err(Stop::False {
                            gap: 0,
                            point: point.into_iter().map(|x| x.plain).collect(),
                        })
                    }
                    Examined::Violated(_) => Err(Obstacle::Crossing.into()),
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
            match find_plan(
                evaluator,
                value,
                piece.region.len(),
                &gap.need(s),
                None,
                CLAIM_PLAN_SHARE,
            ) {
                Planned::Found(plan, least) => {
                    plans[index] = plan;
                    bounds.push(least);
                }
                Planned::Failed(worst) => {
                    let short = self.inspect(evaluator, piece, (index, gap), worst)?;
                    if hardest
                        .as_ref()
                        .is_none_or(|hardest| short.threshold.allowed < hardest.threshold.allowed)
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
                least = sharpen(evaluator, value, piece.region.len(), &gap.need(s), least);
            }
            self.room = self.room.take().into_iter().chain([room(&least)]).min();
        }
        let [low, high] = plans;
        Ok(Verdict::Pass(low, high))
    }
}
