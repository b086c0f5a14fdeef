//! Finds a plan that bounds a model from below, by branch and bound on its polynomial.

use super::descent::descend;
use crate::big::Abs;
use crate::stage::kernel::Model;
use crate::stage::kernel::reals::{Int, Ratio, add_magnitude, is_negative, ratio};
use crate::stage::kernel::{Enclosure, Plan, Poly};
use crate::stage::search::budget::{
    DESCENT_STEPS, LAST_PLAN_STEPS, MAX_PLAN_STEPS, MAX_PLAN_WORDS, SHARPENING_WORK,
};
use crate::stage::search::evaluate::Evaluator;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub enum Planned {
    /// The plan, and the lower bound that it gives.
    Found(Plan, Int),
    Failed(Worst),
}

pub struct Worst {
    /// Where the polynomial is least, on the unit box.
    pub point: Vec<Ratio>,
    /// Whether the model is too low there. Otherwise the plan grew too long.
    pub too_low: bool,
    /// Whether the work allowed for the plan ran out.
    pub costly: bool,
    /// The plan as far as it got, and its bound.
    pub best: (Plan, Int),
}

/// A part of the unit box.
struct Cell {
    model: Model,
    /// What the faces on the way here have cost.
    loss: Int,
    /// The center and the radius in each variable.
    place: Vec<(Ratio, Ratio)>,
}

enum Step {
    Open(Cell),
    /// A cell that is being replaced, or that nothing improves.
    Closed,
    Halve(usize, usize, usize),
    Face(usize, bool, usize),
}

/// How each variable occurs in a polynomial.
#[derive(Clone, Default)]
struct Role {
    linear: Int,
    /// The norm of the terms in which it is alone.
    alone: Int,
    /// The sum of the coefficients of its odd powers alone.
    odd: Int,
    /// Its share of the terms that `Poly::lower` bounds by 0, and of the other curved terms.
    squares: Int,
    curved: Int,
}

impl Role {
    /// Roughly what `Poly::lower` loses on this variable.
    fn looseness(&self) -> Int {
        let tilt = (&self.linear).abs() + &self.curved;
        tilt.min(self.squares.clone()) + &self.curved
    }
}

fn roles(poly: &Poly, dimension: usize) -> Vec<Role> {
    let mut roles = vec![Role::default(); dimension];
    poly.for_each_term(&mut |powers, c| {
        let degree: u32 = powers.iter().sum();
        let square = !is_negative(c) && powers.iter().all(|power| power % 2 == 0);
        for (role, &power) in roles
            .iter_mut()
            .zip(powers)
            .filter(|(_, power)| **power > 0)
        {
            if power == degree {
                add_magnitude(&mut role.alone, c);
            }
            if power == degree && power % 2 == 1 {
                role.odd += c;
            }
            let share = if square {
                &mut role.squares
            } else {
                &mut role.curved
            };
            match degree {
                1 => role.linear = c.clone(),
                _ if power == degree => add_magnitude(share, c),
                _ => *share += (c.abs() * power + degree - 1u8) / degree,
            }
        }
    });
    roles
}

/// The value where each variable is -1, 0 or 1.
fn value_at(poly: &Poly, signs: &[i8]) -> Int {
    let (Poly::Sum(parts), [sign, rest @ ..]) = (poly, signs) else {
        return poly.constant().clone();
    };
    let parts = if *sign == 0 { &parts[..1] } else { parts };
    parts.iter().rev().fold(Int::ZERO, |sum, part| {
        if *sign < 0 {
            value_at(part, rest) - sum
        } else {
            value_at(part, rest) + sum
        }
    })
}

struct Planner<'a> {
    evaluator: &'a Evaluator,
    need: &'a Int,
    steps: Vec<Step>,
    open: BinaryHeap<Reverse<(Int, usize)>>,
    /// The least that the model is known to reach, and where.
    best: (Int, Vec<Ratio>),
}

/// Looks for a plan whose bound is at least `need`. Where there is none, the worst point is
/// within `resolution` of the least value, or roughly there without one. The search may take one
/// part in `parts` of the budget.
pub fn find_plan(
    evaluator: &Evaluator,
    value: &Enclosure,
    dimension: usize,
    need: &Int,
    resolution: Option<&Int>,
    parts: u64,
) -> Planned {
    if value.lo >= *need {
        return Planned::Found(Plan::Direct, value.lo.clone());
    }
    let model = &value.model;
    let words = model.poly.size() * (4 + model.poly.bits() / 64) + 16 * dimension;
    let most = evaluator
        .budget
        .limit(MAX_PLAN_STEPS)
        .min(2 * MAX_PLAN_WORDS / words);
    let mut planner = Planner::new(evaluator, value, dimension, need);
    let mut last_steps = LAST_PLAN_STEPS + 4 * dimension;
    let reserve = evaluator.budget.left() - evaluator.budget.left() / parts;
    let mut descended = dimension < 2;
    let mut least = value.lo.clone();
    while let Some(Reverse((lower, index))) = planner.open.pop() {
        if lower >= *need {
            return Planned::Found(planner.assemble(0), lower);
        }
        least = lower;
        if !descended && planner.steps.len() >= DESCENT_STEPS {
            descended = true;
            evaluator
                .budget
                .spend((40 * dimension * (model.poly.size() + 30)) as u64);
            let (value, point) = descend(&model.poly, dimension);
            planner.best = planner.best.min((value - &model.err, point));
            if planner.best.0 < *need {
                break;
            }
        }
        let shortfall = need - &planner.best.0;
        if shortfall > Int::ZERO {
            let near = resolution
                .cloned()
                .unwrap_or(shortfall >> 3)
                .max(&value.model.err >> 3);
            last_steps -= usize::from(resolution.is_none());
            if (index > 0 && &planner.best.0 - &least <= near) || last_steps == 0 {
                break;
            }
        }
        if planner.steps.len() >= most
            || evaluator.budget.left() <= reserve
            || !planner.expand(index)
        {
            break;
        }
    }
    let best = if least > value.lo {
        (planner.assemble(0), least)
    } else {
        (Plan::Direct, value.lo.clone())
    };
    Planned::Failed(Worst {
        too_low: planner.best.0 < *need,
        costly: evaluator.budget.left() <= reserve,
        point: planner.best.1,
        best,
    })
}

/// A lower bound that is within an eighth of its distance from `floor` of the model's own, if
/// that comes cheaply. It is at least `known`.
pub fn sharpen(
    evaluator: &Evaluator,
    value: &Enclosure,
    dimension: usize,
    floor: &Int,
    known: Int,
) -> Int {
    let mut planner = Planner::new(evaluator, value, dimension, &value.hi);
    let reserve = evaluator.budget.left().saturating_sub(SHARPENING_WORK);
    while let Some(Reverse((lower, index))) = planner.open.pop() {
        let near = index > 0 && &planner.best.0 - &lower <= (&lower - floor) >> 3;
        if near || evaluator.budget.left() <= reserve || !planner.expand(index) {
            return lower.max(known);
        }
    }
    known
}

impl<'a> Planner<'a> {
    fn new(evaluator: &'a Evaluator, value: &Enclosure, dimension: usize, need: &'a Int) -> Self {
        let model = value.model.clone();
        let best = (
            model.poly.constant() - &model.err,
            vec![Ratio::ZERO; dimension],
        );
        let mut planner = Self {
            evaluator,
            need,
            steps: Vec::new(),
            open: BinaryHeap::new(),
            best,
        };
        planner.push(Cell {
            model,
            loss: Int::ZERO,
            place: vec![(Ratio::ZERO, Ratio::ONE); dimension],
        });
        planner
    }

    fn push(&mut self, cell: Cell) -> usize {
        let index = self.steps.len();
        self.open
            .push(Reverse((cell.model.lower() - &cell.loss, index)));
        self.steps.push(Step::Open(cell));
        index
    }

    /// Replaces an open cell by a face or by its halves. Returns whether there was one to take.
    fn expand(&mut self, index: usize) -> bool {
        let Step::Open(cell) = std::mem::replace(&mut self.steps[index], Step::Closed) else {
            return false;
        };
        let poly = &cell.model.poly;
        let roles = roles(poly, cell.place.len());
        self.sample(&cell, &roles);
        let mut loose: Vec<(Int, usize)> = roles.iter().map(Role::looseness).zip(0..).collect();
        loose.retain(|(looseness, _)| !looseness.is_zero());
        loose.sort_by(|a, b| b.0.cmp(&a.0));
        // The slope towards a face has no one sign where mixed terms outweigh the others.
        let steep: Vec<usize> = loose
            .iter()
            .map(|&(_, i)| i)
            .filter(|&i| roles[i].curved <= &roles[i].alone * 3)
            .collect();
        let passes = 32 + 8 * steep.len() + poly.degree() / roles.len().max(1);
        self.evaluator
            .budget
            .spend(200 + (poly.size() * passes * (1 + poly.bits() / 256)) as u64);
        let Some(&(_, loosest)) = loose.first() else {
            return false;
        };
        let face = steep
            .iter()
            .find_map(|&i| self.face(&cell, i, roles[i].odd <= Int::ZERO));
        self.steps[index] = face.unwrap_or_else(|| {
            let [lower, upper] = [false, true].map(|top| {
                let mut place = cell.place.clone();
                let (center, radius) = &mut place[loosest];
                *radius /= ratio(2, 1);
                *center = if top {
                    &*center + &*radius
                } else {
                    &*center - &*radius
                };
                self.push(Cell {
                    model: cell.model.half(loosest, top),
                    loss: cell.loss.clone(),
                    place,
                })
            });
            Step::Halve(loosest, lower, upper)
        });
        true
    }

    /// Takes a face that loses no more than rounding does, or that ends the branch.
    fn face(&mut self, cell: &Cell, i: usize, top: bool) -> Option<Step> {
        let (model, loss) = cell.model.face(i, top);
        let slight = loss <= model.err && loss <= Int::from(2 * cell.model.poly.size());
        let loss = loss + &cell.loss;
        if !slight && model.lower() - &loss < *self.need {
            return None;
        }
        let mut place = cell.place.clone();
        let (center, radius) = &cell.place[i];
        place[i] = (
            if top {
                center + radius
            } else {
                center - radius
            },
            Ratio::ZERO,
        );
        Some(Step::Face(i, top, self.push(Cell { model, loss, place })))
    }

    /// Tries the center of the cell, and the vertex that its slopes point to.
    fn sample(&mut self, cell: &Cell, roles: &[Role]) {
        let downhill = |role: &Role| -(role.odd.cmp(&Int::ZERO) as i8);
        for signs in [vec![0; roles.len()], roles.iter().map(downhill).collect()] {
            let value = value_at(&cell.model.poly, &signs) - &cell.model.err - &cell.loss;
            if value < self.best.0 {
                let places = cell.place.iter().zip(signs);
                self.best = (
                    value,
                    places
                        .map(|((c, r), sign)| c + r * ratio(sign, 1))
                        .collect(),
                );
            }
        }
    }

    fn assemble(&self, index: usize) -> Plan {
        let child = |index| Box::new(self.assemble(index));
        match self.steps[index] {
            Step::Open(_) | Step::Closed => Plan::Direct,
            Step::Halve(i, lower, upper) => Plan::Halve(i, child(lower), child(upper)),
            Step::Face(i, top, next) => Plan::Face(i, top, child(next)),
        }
    }
}

impl Plan {
    pub(crate) fn steps(&self) -> usize {
        match self {
            Self::Direct => 1,
            Self::Halve(_, lower, upper) => 1 + lower.steps() + upper.steps(),
            Self::Face(_, _, next) => 1 + next.steps(),
        }
    }
}
