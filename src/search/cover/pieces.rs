//! Covers a region with pieces, each with the precision, degree and mesh that it needs.

use super::cuts::best_cut;
use super::degree::Degrees;
use super::guards::diagnose;
use super::intervals::{cut_without_model, pass_by_intervals};
use super::narrow::narrow;
use super::piece::{Advice, Cut, Piece, Target, Verdict};
use crate::stage::kernel::reals::to_rat;
use crate::stage::kernel::{Certificate, Failure, Plan, Region, Setting};
use crate::stage::search::budget::{
    Budget, FREE_TOUCHES, LOOSE_ALLOWANCE, LOOSE_SHARE, MANY_VARIABLES, MAX_ATTEMPTS, MAX_CUTS,
    MAX_PIECES, MAX_STEPS, MAX_TOUCHES, MAX_TOUCHES_EVER, MAX_TOUCHING_CUTS, TOUCHING_WORK,
};
use crate::stage::search::evaluate::{Evaluator, Obstacle, Stop, Stuck};
use std::collections::VecDeque;

enum Slot {
    Pending,
    Piece(Setting, Plan, Plan),
    /// The halves are at this index and the next.
    Cut(Cut, usize),
}

enum Settled {
    Pass(Plan, Plan),
    /// `touch` tells that the piece has a point without room.
    Cut {
        cut: Cut,
        touch: bool,
    },
}

/// What a cover has used of its limits, other than work.
#[derive(Default)]
struct Tally {
    /// Multiplies the limits on the size of the certificate.
    allowance: usize,
    steps: usize,
    /// The pieces that were cut for a point without room, those of them that were cut towards
    /// it and not through it, and the work on all.
    touching_pieces: usize,
    touching_cuts: usize,
    touching_work: u64,
}

impl Tally {
    fn is_too_large(&self, budget: &Budget, slots: usize) -> bool {
        slots > self.allowance * budget.limit(2 * MAX_PIECES)
            || self.steps > self.allowance * budget.limit(MAX_STEPS)
    }

    fn is_hopeless(&self, budget: &Budget) -> bool {
        self.touching_cuts > budget.limit(MAX_TOUCHING_CUTS)
            || self.touching_pieces > FREE_TOUCHES
                && self.touching_work > budget.limit(TOUCHING_WORK) as u64
    }
}

/// Works breadth first, so that a hard spot cannot hide a counterexample elsewhere.
pub fn cover(
    evaluator: &Evaluator,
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
        for_intervals: false,
    };
    let mut slots = vec![Slot::Pending];
    let mut queue = VecDeque::from([(0, whole)]);
    let granted = evaluator.budget.left();
    let mut has_second_budget =
        evaluator.shape(&target.roots()).dimension() >= MANY_VARIABLES && target.can_loosen();
    let mut tally = Tally {
        allowance: 1,
        ..Tally::default()
    };
    while let Some((index, mut piece)) = queue.pop_front() {
        let before = evaluator.budget.spent();
        let is_too_large = tally.is_too_large(&evaluator.budget, slots.len());
        let settled = if is_too_large {
            Err(Obstacle::OutOfBudget.into())
        } else {
            let is_hopeless = tally.is_hopeless(&evaluator.budget);
            settle(evaluator, target, &mut piece, first_degree, is_hopeless)
        };
        match settled {
            Ok(Settled::Pass(low, high)) => {
                tally.steps += low.steps() + high.steps();
                slots[index] = Slot::Piece(piece.setting, low, high);
            }
            Ok(Settled::Cut { cut, touch }) => {
                if touch {
                    tally.touching_pieces += 1;
                    tally.touching_cuts += usize::from(piece.touches > 0);
                    tally.touching_work += evaluator.budget.spent() - before;
                }
                let first = slots.len();
                queue.extend((first..).zip(piece.halves(&cut)));
                slots.extend([Slot::Pending, Slot::Pending]);
                slots[index] = Slot::Cut(cut, first);
            }
            Err(Stop::Stuck(Stuck {
                obstacle: Obstacle::OutOfBudget,
                ..
            })) if has_second_budget && !is_too_large => {
                has_second_budget = false;
                evaluator.budget.set(granted);
                queue.push_front((index, piece));
            }
            Err(Stop::Stuck(Stuck {
                obstacle: Obstacle::OutOfBudget | Obstacle::TooWide,
                ..
            })) if target.can_loosen() => {
                target.loosen();
                has_second_budget = false;
                evaluator.budget.set(granted / LOOSE_SHARE);
                tally = Tally {
                    allowance: LOOSE_ALLOWANCE,
                    steps: tally.steps,
                    ..Tally::default()
                };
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

/// Changes the setting until the piece passes, or a cut is the better way on. Once the cover
/// `is_hopeless`, a piece without room is not cut again.
fn settle(
    evaluator: &Evaluator,
    target: &mut dyn Target,
    piece: &mut Piece,
    first_degree: u32,
    is_hopeless: bool,
) -> Result<Settled, Stop> {
    let roots = target.roots();
    if std::mem::take(&mut piece.for_intervals)
        && let Some((low, high)) = pass_by_intervals(evaluator, target, piece)?
    {
        return Ok(Settled::Pass(low, high));
    }
    let mut degrees = Degrees::new(&evaluator.shape(&roots), first_degree, piece.setting.degree);
    let (mut widened, mut threshold) = (false, None);
    for attempt in 0..MAX_ATTEMPTS {
        let enclosed = evaluator.enclose(&roots, &piece.region, &piece.setting);
        if attempt == 0
            && let Ok(enclosed) = &enclosed
            && let Some(cut) = cut_without_model(evaluator, target, piece, enclosed)?
        {
            (piece.for_intervals, piece.touches) = (true, 0);
            return Ok(Settled::Cut { cut, touch: false });
        }
        let mut is_touching = false;
        let (advice, obstacle) = match enclosed {
            Err(Failure::Exhausted) => return Err(Obstacle::OutOfBudget.into()),
            Err(Failure::At {
                node,
                fault,
                within,
            }) => diagnose(evaluator, node, fault, &within, piece, attempt)?,
            Ok(enclosed) => match target.judge(evaluator, piece, &enclosed)? {
                Verdict::Pass(low, high) => return Ok(Settled::Pass(low, high)),
                Verdict::Advised(advice) => (advice, Obstacle::TooWide),
                Verdict::Short(short) => {
                    let root = roots[short.root];
                    is_touching = short.touch;
                    threshold = (!short.touch).then(|| short.threshold.clone());
                    let advice = narrow(
                        evaluator,
                        root,
                        &short,
                        &enclosed,
                        piece,
                        &mut degrees,
                        &mut widened,
                    );
                    (advice, Obstacle::TooWide)
                }
            },
        };
        let cut = match advice {
            Advice::Retry(setting) => {
                piece.setting = setting;
                continue;
            }
            _ if target.relax() => {
                degrees.restart(piece.setting.degree);
                continue;
            }
            Advice::CutAt(cut) => Some(cut),
            Advice::Halve { node, point, touch } => {
                is_touching = touch;
                piece.touches = if touch { piece.touches + 1 } else { 0 };
                best_cut(
                    evaluator,
                    node,
                    piece,
                    &point,
                    threshold.as_ref().filter(|_| roots.contains(&node)),
                )
            }
        };
        piece.setting.degree = degrees.inherited();
        let deep = |cut: &Cut| {
            piece.times_cut[cut.0] >= MAX_CUTS
                || is_hopeless && is_touching
                || piece.touches as usize
                    > evaluator.budget.limit(MAX_TOUCHES).min(MAX_TOUCHES_EVER)
        };
        return cut
            .filter(|cut| !deep(cut))
            .map(|cut| Settled::Cut {
                cut,
                touch: is_touching,
            })
            .ok_or_else(|| obstacle.into());
    }
    Err(Obstacle::TooWide.into())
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
