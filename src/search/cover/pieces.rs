//! Covers a region with pieces, each with the precision, degree and mesh that it needs.

use super::cuts::best_cut;
use super::degree::Degrees;
use super::guards::diagnose;
use super::narrow::narrow;
use super::piece::{Advice, Cut, Piece, Target, Verdict};
use crate::stage::kernel::reals::to_rat;
use crate::stage::kernel::{Certificate, Failure, Plan, Region, Setting};
use crate::stage::search::budget::{
    LOOSE_ALLOWANCE, MAX_ATTEMPTS, MAX_CUTS, MAX_PIECES, MAX_STEPS, MAX_TOUCHES, MAX_TOUCHES_EVER,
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
    Cut(Cut),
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
    };
    let mut slots = vec![Slot::Pending];
    let mut queue = VecDeque::from([(0, whole)]);
    let (mut steps, mut allowance) = (0, 1);
    while let Some((index, mut piece)) = queue.pop_front() {
        let crowded = slots.len() > allowance * evaluator.budget.limit(2 * MAX_PIECES)
            || steps > allowance * evaluator.budget.limit(MAX_STEPS);
        let settled = if crowded {
            Err(Obstacle::OutOfBudget.into())
        } else {
            settle(evaluator, target, &mut piece, first_degree)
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
                obstacle: Obstacle::OutOfBudget | Obstacle::TooWide,
                ..
            })) if target.loosen() => {
                evaluator.budget.refill(1);
                allowance = LOOSE_ALLOWANCE;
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
    evaluator: &Evaluator,
    target: &mut dyn Target,
    piece: &mut Piece,
    first_degree: u32,
) -> Result<Settled, Stop> {
    let roots = target.roots();
    let mut degrees = Degrees::new(&evaluator.shape(&roots), first_degree, piece.setting.degree);
    let (mut widened, mut threshold) = (false, None);
    for attempt in 0..MAX_ATTEMPTS {
        let (advice, obstacle) = match evaluator.enclose(&roots, &piece.region, &piece.setting) {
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
                    threshold = Some(short.threshold.clone()).filter(|_| !short.touch);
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
                || piece.touches as usize
                    > evaluator.budget.limit(MAX_TOUCHES).min(MAX_TOUCHES_EVER)
        };
        return cut
            .filter(|cut| !deep(cut))
            .map(Settled::Cut)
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
