//! Cuts until a claim holds on every piece, or a range is as sharp as the analysis can make it.

use super::cover::{Cover, State};
use super::points::{Region, Runner, ratios};
use crate::stage::kernel::rounding::{Dyadic, Range, Test};
use crate::stage::search::budget::{
    FAR_FROM_SHARP, HOPELESS_PIECES, MAX_FLOAT_PIECES, NARROWING_WORK, RUNNING_WORK, SETTLING_WORK,
    SHARPNESS, WORK, WORTHWHILE,
};
use crate::stage::search::outcome::{Obstacle, Reason, Unsettled};

/// The runs of the program before any cut, those for a plot, those on a piece that stays open, and at the end.
const FIRST_RUNS: (usize, u64) = (300, RUNNING_WORK / 8);
const EVEN_RUNS: (usize, u64) = (800, RUNNING_WORK / 6);
const PIECE_RUNS: (usize, u64) = (12, RUNNING_WORK / 200);
const LAST_RUNS: (usize, u64) = (1500, RUNNING_WORK / 3);

pub struct Search<'a, 'r> {
    pub cover: Cover<'a>,
    pub runner: Runner<'r>,
    pub effort: u32,
}

fn rational(region: &Region) -> crate::stage::kernel::Region {
    region
        .iter()
        .map(|(lo, hi)| (lo.ratio(), hi.ratio()))
        .collect()
}

impl Search<'_, '_> {
    /// Whether the search, or the work that it leaves to PVS, has reached its limit.
    fn is_spent(&self, checking: u64) -> bool {
        let (cover, effort) = (&self.cover, u64::from(self.effort));
        let pieces = cover.pieces.len();
        cover.root.table.arithmetic.work.get() > 2 * WORK * effort
            || pieces > 2 * MAX_FLOAT_PIECES * self.effort as usize
            || cover
                .leaves(pieces)
                .map(|(_, piece)| piece.work)
                .sum::<u64>()
                > checking * effort
    }

    fn hunt(&mut self, place: usize) -> Result<(), Unsettled> {
        self.runner
            .scatter(&self.cover.region(place), LAST_RUNS, false)?;
        self.runner.climb(&self.cover.region(0), LAST_RUNS)
    }

    /// Why a piece stays open, unless a point is found that fails.
    fn give_up(&mut self, place: usize, is_hopeless: bool) -> Unsettled {
        if let Err(found) = self
            .hunt(place)
            .and_then(|()| self.runner.scatter(&self.cover.region(0), LAST_RUNS, false))
        {
            return found;
        }
        let (posed, region) = (self.cover.posed, self.cover.region(place));
        let source = |atom: &Test| posed.sources.get(posed.guarded.get(atom)?).cloned();
        // An operation that has a value on a tiny piece lacked only more cuts.
        let is_coarse = !is_hopeless && !matches!(self.cover.tiny(place, false), State::Unsure(_));
        Unsettled::from(match &self.cover.pieces[place].state {
            State::Unsure(_) if is_coarse => Reason::OutOfBudget {
                region: rational(&region),
                tightest: None,
            },
            State::Unsure(Some(atom @ Test::Finite(..))) => {
                Reason::Rounding(Obstacle::Overflow(source(atom)))
            }
            State::Unsure(Some(atom)) => Reason::Domain {
                term: source(atom),
                region: rational(&region),
            },
            State::Unsure(None) => Reason::TooLarge {
                term: None,
                region: rational(&region),
            },
            _ if is_hopeless => {
                let middle: Vec<Dyadic> =
                    region.iter().map(|(lo, hi)| (lo + hi).scaled(-1)).collect();
                Reason::Rounding(Obstacle::Pessimistic(ratios(&middle)))
            }
            _ => Reason::OutOfBudget {
                region: rational(&region),
                tightest: None,
            },
        })
    }

    /// Until no piece is open, and each operation has a value on every piece.
    pub fn settle(&mut self) -> Result<(), Unsettled> {
        self.runner
            .scatter(&self.cover.region(0), FIRST_RUNS, false)?;
        self.runner
            .scatter(&self.cover.region(0), EVEN_RUNS, true)?;
        let is_open = |state: &State| matches!(state, State::Open(_) | State::Unsure(_));
        let mut hopeless = 0;
        for turn in 1.. {
            let place = self.cover.worst();
            if !is_open(&self.cover.pieces[place].state) {
                break;
            }
            if turn % 4 == 0 {
                self.runner
                    .scatter(&self.cover.region(place), PIECE_RUNS, false)?;
                hopeless = if is_open(&self.cover.tiny(place, false)) {
                    hopeless + 1
                } else {
                    0
                };
            }
            let is_spent = self.is_spent(SETTLING_WORK);
            if hopeless > HOPELESS_PIECES || is_spent || !self.cover.split(place) {
                return Err(self.give_up(place, !is_spent));
            }
        }
        Ok(())
    }

    /// The hull of the ranges of the first pieces, unless none has a point.
    pub fn range(&self, count: usize) -> Option<Range> {
        let ranges = self
            .cover
            .leaves(count)
            .filter_map(|(_, piece)| match &piece.state {
                State::Bounded(range, _) => Some(range.clone()),
                State::Vacant | State::Holds => None,
                State::Open(_) | State::Unsure(_) => Some(Range::Any),
            });
        ranges.reduce(|all, range| all.hull(&range))
    }

    fn extend_reach(&mut self, state: &State) {
        if let State::Bounded(_, [lo, hi]) = *state {
            self.cover.reach = [self.cover.reach[0].min(lo), self.cover.reach[1].max(hi)];
        }
    }

    /// Sharpens a range. Returns how many pieces are worth keeping, and whether it got sharp.
    pub fn sharpen(&mut self) -> Result<(usize, bool), Unsettled> {
        let (first, mut is_sharp) = (self.cover.pieces.len(), false);
        for turn in 0.. {
            let tiny = self.cover.tiny(self.cover.worst(), turn % 2 == 1);
            self.extend_reach(&tiny);
            let (place, [lo, hi]) = (self.cover.worst(), self.cover.reach);
            let allowed = if lo <= hi {
                SHARPNESS * lo.abs().max(hi.abs())
            } else {
                0.0
            };
            let excess = self.cover.badness(&self.cover.pieces[place]).exp2();
            is_sharp = excess <= allowed;
            let (is_far, more) = FAR_FROM_SHARP;
            if is_sharp
                || self.is_spent(NARROWING_WORK * if excess > is_far * allowed { more } else { 1 })
            {
                break;
            }
            if !self.cover.split(place) {
                let state = self.cover.pieces[place].state.clone();
                self.extend_reach(&state);
                if !matches!(state, State::Bounded(..)) {
                    break;
                }
            }
        }
        self.hunt(self.cover.worst())?;
        let width = |count: usize| {
            self.range(count)
                .as_ref()
                .and_then(Range::ends)
                .map_or(f64::INFINITY, |(lo, hi)| (hi - lo).estimate())
        };
        let size = |count: usize| {
            self.range(count)
                .and_then(|range| range.most())
                .map_or(f64::INFINITY, |most| most.estimate())
        };
        let counts: Vec<usize> = (first..=self.cover.pieces.len()).step_by(2).collect();
        let last = counts
            .iter()
            .rev()
            .copied()
            .find(|&count| width(count).is_finite())
            .unwrap_or(first);
        let is_worse = |&count: &usize| {
            count < last
                && (width(count) > width(last) * (1.0 + WORTHWHILE)
                    || size(count) > size(last) * (1.0 + WORTHWHILE))
        };
        let count = counts[counts.partition_point(is_worse)];
        Ok((if is_worse(&count) { last } else { count }, is_sharp))
    }
}
