//! Estimates the range of a term along the solutions, best piece first. `cover` then certifies it.

use super::atlas::Atlas;
use super::course::Course;
use super::cover::Miss;
use super::cuts::{center, narrowing_cut, open_gaps, step_cut};
use super::points::{at_point, placed};
use crate::big::Abs;
use crate::stage::kernel::Enclosure;
use crate::stage::kernel::flow::{Obstacle, Piece};
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::rules::Term;
use crate::stage::kernel::times_floor;
use crate::stage::search::budget::{FLOW_PLAN_SHARE, MAX_FLOW_CUTS, MAX_FLOW_PIECES};
use crate::stage::search::cover::{Planned, find_plan};
use std::collections::BTreeMap;

/// Side 0 is the term, and side 1 its negation.
pub struct Extent {
    /// A lower bound of each side, and how much higher its least value may be.
    pub least: [Ratio; 2],
    pub excess: [Ratio; 2],
    /// The share of the larger end that was asked for.
    pub tolerance: Ratio,
    /// Where the tube is too wide for half of that, if it is.
    pub too_wide: Option<Vec<Ratio>>,
}

struct Cell<'a> {
    piece: Piece<'a>,
    /// Of its side.
    value: Enclosure,
    depth: usize,
    /// Once it has a plan: the worst point, and the radius there.
    worst: Option<(Vec<Ratio>, Int)>,
}

struct Surveyor<'a, 'c> {
    course: &'c Course<'c>,
    subject: &'c Term,
    condition: Option<&'c Term>,
    share: &'c Ratio,
    /// By their lower bounds, and then by age.
    cells: [BTreeMap<(Int, usize), Cell<'a>>; 2],
    count: usize,
    /// A number that each side is known to get down to.
    seen: [Option<Int>; 2],
    pieces_left: usize,
}

/// The range on the part of the piece where the condition holds, to within half a `share` of its
/// larger end. There is none if the condition holds nowhere.
pub fn extent<'a>(
    course: &Course,
    atlas: &Atlas<'a>,
    whole: &Piece<'a>,
    (subject, condition): (&Term, Option<&Term>),
    share: &Ratio,
) -> Result<Option<Extent>, Miss> {
    let mut surveyor = Surveyor {
        course,
        subject,
        condition,
        share,
        cells: Default::default(),
        count: 0,
        seen: [None, None],
        pieces_left: course.evaluator.budget.limit(MAX_FLOW_PIECES) / 2,
    };
    for piece in atlas.pieces(whole) {
        let narrowed = condition.and_then(|condition| piece.narrowed(condition).ok());
        surveyor.add(narrowed.unwrap_or(piece), &[0, 1], 0)?;
    }
    let mut stuck: [Option<Vec<Ratio>>; 2] = [None, None];
    while let Some(side) = (0..2)
        .filter(|&side| stuck[side].is_none() && !surveyor.is_sharp(side))
        .max_by_key(|&side| {
            surveyor
                .excess(side)
                .map_or((true, Int::ZERO), |x| (false, x))
        })
    {
        stuck[side] = surveyor.improve(side)?;
    }
    let value = |n: &Int| whole.at.scale.value(n);
    let (Some(lo), Some(hi)) = (surveyor.least(0), surveyor.least(1)) else {
        return Ok(None);
    };
    let excess = |side: usize| value(&surveyor.excess(side).unwrap_or(-(lo + hi)));
    Ok(Some(Extent {
        least: [value(lo), value(hi)],
        excess: [excess(0), excess(1)],
        tolerance: value(&surveyor.tolerance()),
        too_wide: (0..2).find_map(|side| stuck[side].take().filter(|_| !surveyor.is_sharp(side))),
    }))
}

impl<'a> Surveyor<'a, '_> {
    fn least(&self, side: usize) -> Option<&Int> {
        self.cells[side].keys().next().map(|(least, _)| least)
    }

    fn excess(&self, side: usize) -> Option<Int> {
        Some(self.seen[side].as_ref()? - self.least(side)?)
    }

    /// Only an end that is known to be so large counts.
    fn tolerance(&self) -> Int {
        let size = |side: usize| Some(self.seen[side].as_ref()?.min(&Int::ZERO).abs());
        times_floor(
            self.share,
            &(0..2).filter_map(size).max().unwrap_or_default(),
        )
    }

    fn is_sharp(&self, side: usize) -> bool {
        self.cells[side].is_empty()
            || (self.excess(side)).is_some_and(|x| x * 2 <= self.tolerance())
    }

    fn push(&mut self, side: usize, least: Int, cell: Cell<'a>) {
        self.count += 1;
        self.cells[side].insert((least, self.count), cell);
    }

    fn is_excluded(&self, piece: &Piece) -> bool {
        let fails = |claim| (self.course.enclose(piece, claim)).is_ok_and(|truth| truth.is_false());
        piece.ranges.empty().is_some() || self.condition.is_some_and(fails)
    }

    /// Cuts the piece until the term has an enclosure on each part.
    fn add(&mut self, piece: Piece<'a>, sides: &[usize], depth: usize) -> Result<(), Miss> {
        if !self.course.pay(piece.at) {
            return Err(Miss::OutOfWork);
        }
        if self.is_excluded(&piece) {
            return Ok(());
        }
        let straddling = (self
            .condition
            .and_then(|claim| self.course.enclose(&piece, claim).err()))
        .filter(|stuck| stuck.obstacle == Obstacle::Straddles);
        let stuck = match straddling.map_or_else(|| self.course.enclose(&piece, self.subject), Err)
        {
            Ok(value) => {
                for &side in sides {
                    let value = [(*value).clone(), value.neg()][side].clone();
                    let (piece, least) = (piece.clone(), value.lo.clone());
                    let worst = None;
                    self.push(
                        side,
                        least,
                        Cell {
                            piece,
                            value,
                            depth,
                            worst,
                        },
                    );
                }
                return Ok(());
            }
            Err(stuck) => stuck,
        };
        let (cut, depth) = match stuck.obstacle {
            Obstacle::Unknown => return Err(Miss::Unknown),
            Obstacle::Straddles => (step_cut(self.course, &piece, &stuck.term), depth),
            Obstacle::Fault(_) | Obstacle::OutOfTime => (self.cut(&piece, &[], depth), depth + 1),
        };
        let (i, x) = cut.ok_or_else(|| Miss::Open(center(&piece), Some(stuck.term)))?;
        (piece.cut(i, &x).into_iter()).try_for_each(|half| self.add(half, sides, depth))
    }

    fn cut(
        &mut self,
        piece: &Piece,
        values: &[&Enclosure],
        depth: usize,
    ) -> Option<(usize, Ratio)> {
        self.pieces_left = self
            .pieces_left
            .checked_sub(1)
            .filter(|_| depth < MAX_FLOW_CUTS)?;
        let mut polys: Vec<_> = values
            .iter()
            .map(|value| value.model.poly.clone())
            .collect();
        let mut term = self.subject.clone();
        if let Some(condition) = self.condition {
            polys.extend(open_gaps(&mut piece.encloser(), condition));
            term = term + condition;
        }
        narrowing_cut(self.course, piece, &term, &polys, depth)
    }

    /// Gives the lowest cell a plan, or else cuts it. Returns its worst point if neither helps.
    fn improve(&mut self, side: usize) -> Result<Option<Vec<Ratio>>, Miss> {
        let Some(((least, _), mut cell)) = self.cells[side].pop_first() else {
            return Ok(None);
        };
        let Some((point, radius)) = &cell.worst else {
            let least = self.plan(side, &mut cell).max(least);
            self.push(side, least, cell);
            return Ok(None);
        };
        // What is left is the tube's own error, and no cut narrows that.
        let is_flat = (self.seen[side].as_ref()).is_some_and(|seen| seen - &least <= radius * 4);
        let cut = (!is_flat).then(|| self.cut(&cell.piece, &[&cell.value], cell.depth));
        let Some((i, x)) = cut.flatten() else {
            let point = point.clone();
            self.push(side, least, cell);
            return Ok(Some(point));
        };
        for half in cell.piece.cut(i, &x) {
            self.add(half, &[side], cell.depth + 1)?;
        }
        Ok(None)
    }

    /// The cell's lower bound by a plan. It takes the values at its middle and its worst point.
    fn plan(&mut self, side: usize, cell: &mut Cell<'a>) -> Int {
        cell.worst = self.visit(&cell.piece, &[]);
        let slack: Int = self.tolerance() / 8 + 1;
        let need = (self.seen[side].as_ref()).map_or(cell.value.hi.clone(), |seen| seen - &slack);
        let (evaluator, width) = (self.course.evaluator, self.course.system.width);
        let least = match find_plan(
            evaluator,
            &cell.value,
            width,
            &need,
            Some(&slack),
            FLOW_PLAN_SHARE,
        ) {
            Planned::Found(_, least) => least,
            Planned::Failed(worst) => {
                cell.worst = self.visit(&cell.piece, &worst.point).or(cell.worst.take());
                worst.best.1
            }
        };
        cell.worst
            .get_or_insert_with(|| (center(&cell.piece), Int::ZERO));
        least
    }

    /// Takes the value at a point of the unit box. Returns the point, and the radius there.
    fn visit(&mut self, piece: &Piece<'a>, unit: &[Ratio]) -> Option<(Vec<Ratio>, Int)> {
        let point = placed(self.course, &piece.ranges, unit)?;
        let spot = Some(at_point(piece, &point)).filter(|spot| !self.is_excluded(spot))?;
        let value = self.course.enclose(&spot, self.subject).ok()?;
        for (seen, reached) in self.seen.iter_mut().zip([value.hi.clone(), -&value.lo]) {
            *seen = Some(
                seen.take()
                    .map_or(reached.clone(), |seen| seen.min(reached)),
            );
        }
        Some((point, (&value.hi - &value.lo) / 2 + 1))
    }
}
