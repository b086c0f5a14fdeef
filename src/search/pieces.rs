//! Covers a region with pieces, each with the precision, degree and mesh that it needs.

use super::cuts::{Cut, Wall, corner, cut_through};
use super::degree::{Ladder, first_degree};
use super::engine::{Enclosed, Engine, Obstacle, Stop, Stuck};
use super::numbers::lg_int;
use super::probe::{FIRST_BITS, Probe};
use super::undefined::Advice;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::{Certificate, Failure, Id, Plan, Region, Setting};
use std::collections::VecDeque;

/// The most pieces, and the most steps of all their plans, at effort 1.
/// PVS takes minutes to typecheck a larger certificate.
const MAX_PIECES: usize = 1500;
const MAX_STEPS: usize = 10_000;
/// The most cuts of one variable.
const MAX_CUTS: u32 = 200;
/// The most cuts towards a point where the two sides meet.
const MAX_TOUCHES: usize = 12;
/// The most settings tried on one piece.
const MAX_ATTEMPTS: usize = 40;

pub struct Piece {
    pub region: Region,
    pub setting: Setting,
    pub times_cut: Vec<u32>,
    touches: u32,
}

/// Why a piece has not passed.
pub struct Shortfall {
    /// Which of the roots is too wide.
    pub root: usize,
    /// The worst point, and the value there if it could be had.
    pub point: Vec<Ratio>,
    pub probe: Option<Probe>,

    pub wall: Wall,
    /// Whether the root has no room at all at the point.
    pub touch: bool,
    /// Whether the model would do, but its plan is too long.
    pub intricate: bool,
}

pub enum Verdict {
    Pass(Plan, Plan),
    Short(Box<Shortfall>),
    /// A root may be 0.
    Advised(Advice),
}

/// What each piece has to show.
pub trait Target {
    fn roots(&self) -> Vec<Id>;

    fn judge(
        &mut self,
        engine: &Engine,
        piece: &Piece,
        enclosed: &Enclosed,
    ) -> Result<Verdict, Stop>;

    /// Gives up a wish that is not worth a cut. Returns whether there was one.
    fn relax(&mut self) -> bool {
        false
    }

    /// Takes whatever the remaining pieces give. Returns whether the target can, and had not yet.
    fn surrender(&mut self) -> bool {
        false
    }
}

/// Asks only that the roots are defined.
pub struct Defined(pub Vec<Id>);

impl Target for Defined {
    fn roots(&self) -> Vec<Id> {
        self.0.clone()
    }

    fn judge(&mut self, _: &Engine, _: &Piece, _: &Enclosed) -> Result<Verdict, Stop> {
        Ok(Verdict::Pass(Plan::Direct, Plan::Direct))
    }
}

enum Slot {
    Pending,
    Piece(Setting, Plan, Plan),
    /// The halves are at this index and the next.
    Cut(Cut, usize),
}

enum Settled {
    Pass(Plan, Plan),
    Cut(Cut),
}

impl Engine {
    pub fn first_setting(&self, roots: &[Id]) -> Setting {
        Setting::new(FIRST_BITS, first_degree(&self.shape(roots)))
    }

    /// Works breadth first, so that a hard spot cannot hide a counterexample elsewhere.
    pub fn cover(
        &self,
        target: &mut dyn Target,
        region: Region,
        setting: Setting,
    ) -> Result<Certificate, Stop> {
        let first_degree = setting.degree;
        let whole = Piece {
            times_cut: vec![0; region.len()],
            region,
            setting,
            touches: 0,
        };
        let mut slots = vec![Slot::Pending];
        let mut queue = VecDeque::from([(0, whole)]);
        let (mut steps, mut allowance) = (0, 1);
        while let Some((index, mut piece)) = queue.pop_front() {
            let crowded = slots.len() > allowance * self.limit(2 * MAX_PIECES)
                || steps > allowance * self.limit(MAX_STEPS);
            let settled = if crowded {
                Err(Obstacle::Budget.into())
            } else {
                self.settle(target, &mut piece, first_degree)
            };
            match settled {
                Ok(Settled::Pass(low, high)) => {
                    steps += low.steps() + high.steps();
                    slots[index] = Slot::Piece(piece.setting, low, high);
                }
                Ok(Settled::Cut(cut)) => {
                    let first = slots.len();
                    queue.extend((first..).zip(piece.halves(&cut)));
                    slots.extend([Slot::Pending, Slot::Pending]);
                    slots[index] = Slot::Cut(cut, first);
                }
                Err(Stop::Stuck(Stuck {
                    obstacle: Obstacle::Budget | Obstacle::Width,
                    ..
                })) if target.surrender() => {
                    self.refill(1);
                    allowance = 3;
                    queue.push_front((index, piece));
                }
                Err(Stop::Stuck(stuck)) => {
                    return Err(Stop::Stuck(Stuck {
                        region: piece.region,
                        ..stuck
                    }));
                }
                Err(stop) => return Err(stop),
            }
        }
        Ok(assemble(&mut slots, 0))
    }

    /// Changes the setting until the piece passes, or a cut is the better way on.
    fn settle(
        &self,
        target: &mut dyn Target,
        piece: &mut Piece,
        first_degree: u32,
    ) -> Result<Settled, Stop> {
        let roots = target.roots();
        let mut ladder = Ladder::new(&self.shape(&roots), first_degree, piece.setting.degree);
        let (mut widened, mut wall) = (false, None);
        for attempt in 0..MAX_ATTEMPTS {
            let (advice, obstacle) = match self.enclose(&roots, &piece.region, &piece.setting) {
                Err(Failure::Exhausted) => return Err(Obstacle::Budget.into()),
                Err(Failure::At {
                    node,
                    fault,
                    within,
                }) => self.diagnose(node, fault, &within, piece, attempt)?,
                Ok(enclosed) => match target.judge(self, piece, &enclosed)? {
                    Verdict::Pass(low, high) => return Ok(Settled::Pass(low, high)),
                    Verdict::Advised(advice) => (advice, Obstacle::Width),
                    Verdict::Short(short) => {
                        let root = roots[short.root];
                        wall = Some(short.wall.clone()).filter(|_| !short.touch);
                        let advice =
                            self.narrow(root, &short, &enclosed, piece, &mut ladder, &mut widened);
                        (advice, Obstacle::Width)
                    }
                },
            };
            let cut = match advice {
                Advice::Retry(setting) => {
                    piece.setting = setting;
                    continue;
                }
                _ if target.relax() => {
                    ladder.restart(piece.setting.degree);
                    continue;
                }
                Advice::CutAt(cut) => Some(cut),
                Advice::Halve { node, point, touch } => {
                    piece.touches = if touch { piece.touches + 1 } else { 0 };
                    self.best_cut(
                        node,
                        piece,
                        &point,
                        wall.as_ref().filter(|_| roots.contains(&node)),
                    )
                }
            };
            piece.setting.degree = ladder.inherited();
            let deep = |cut: &Cut| {
                piece.times_cut[cut.0] >= MAX_CUTS
                    || piece.touches as usize > self.limit(MAX_TOUCHES).min(100)
            };
            return cut
                .filter(|cut| !deep(cut))
                .map(Settled::Cut)
                .ok_or_else(|| obstacle.into());
        }
        Err(Obstacle::Width.into())
    }

    /// The cheapest remedy for a model that is too wide: precision, exactness, degree, or a cut.
    fn narrow(
        &self,
        root: Id,
        short: &Shortfall,
        enclosed: &Enclosed,
        piece: &Piece,
        ladder: &mut Ladder,
        widened: &mut bool,
    ) -> Advice {
        let region = &piece.region;
        let mut setting = piece.setting.clone();
        let units = lg_int(&enclosed.values[short.root].model.err);
        let noise = short.probe.as_ref().map_or(0.0, |probe| probe.noise);
        let informed = short
            .probe
            .as_ref()
            .is_some_and(|probe| probe.inform(&mut setting, short.wall.allowed));
        if informed && (units < noise + 16.0 || self.shapes[root].has_integral) {
            ladder.restart(setting.degree);
            return Advice::Retry(setting);
        }
        for guard in enclosed
            .kinks
            .iter()
            .filter_map(|&kink| self.shapes[kink].guard)
        {
            if let Some(cut) = self.cut_at_zero(guard, region) {
                return Advice::CutAt(cut);
            }
            if self.vanishes_at_corner(guard, region)
                && self.make_exact(&mut setting, guard, region, &Ratio::ZERO)
            {
                ladder.restart(setting.degree);
                return Advice::Retry(setting);
            }
        }
        let halve = Advice::Halve {
            node: root,
            point: short.point.clone(),
            touch: short.touch,
        };
        if short.touch {
            let value = &short.wall.floor;
            if self.make_exact(&mut setting, root, region, value) {
                return Advice::Retry(setting);
            }
            let through = cut_through(region, &short.point, |i| self.shapes[root].uses(i));
            return through
                .filter(|_| self.exact_rational(root, &short.point).as_ref() == Some(value))
                .map_or(halve, Advice::CutAt);
        }
        let error = units - lg_int(enclosed.scale.one());
        if short.intricate && error < short.wall.allowed {
            return halve;
        }
        let whole = self.shapes[root]
            .degree
            .is_some_and(|degree| degree <= setting.degree);

        if !whole
            && let Some(degree) = ladder.next(
                setting.degree,
                error,
                short.wall.allowed,
                enclosed.work,
                self.left() / 3,
            )
        {
            return Advice::Retry(Setting { degree, ..setting });
        }
        // Rounding can take more from a model than from a point.
        if !informed
            && !*widened
            && (whole || units < noise + 20.0)
            && error > short.wall.allowed - 4.0
            && short.wall.allowed.is_finite()
        {
            *widened = true;
            setting.bits =
                (setting.bits + 16 + (error - short.wall.allowed) as u32).next_multiple_of(8);
        }
        if setting == piece.setting {
            return halve;
        }
        setting.degree = ladder.settled;
        ladder.restart(setting.degree);
        Advice::Retry(setting)
    }

    fn vanishes_at_corner(&self, node: Id, region: &[(Ratio, Ratio)]) -> bool {
        let value = |top| self.exact_rational(node, &corner(region, top));
        [false, true]
            .into_iter()
            .filter_map(value)
            .any(|value| value.is_zero())
    }
}

impl Piece {
    fn halves(mut self, (i, at): &Cut) -> [Self; 2] {
        self.times_cut[*i] += 1;
        let mut upper = Self {
            region: self.region.clone(),
            setting: self.setting.clone(),
            times_cut: self.times_cut.clone(),
            touches: self.touches,
        };
        (self.region[*i].1, upper.region[*i].0) = (at.clone(), at.clone());
        [self, upper]
    }
}

fn assemble(slots: &mut [Slot], index: usize) -> Certificate {
    match std::mem::replace(&mut slots[index], Slot::Pending) {
        Slot::Piece(setting, low, high) => Certificate::Piece(setting, low, high),
        Slot::Cut((i, at), first) => {
            let [below, above] = [first, first + 1].map(|half| Box::new(assemble(slots, half)));
            Certificate::Cut(i, to_rat(&at), below, above)
        }
        Slot::Pending => unreachable!("the queue held every pending slot"),
    }
}
