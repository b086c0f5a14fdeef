//! What is known of each node's value on a piece, and how it is narrowed.

use super::dyadic::Dyadic;
use super::functions::{Arithmetic, TooLarge};
use super::program::{Id, Program};
use super::range::Range;
use crate::stage::syntax::Format;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub extent: Range,
    /// The exponent of a power of two that divides the value.
    pub unit: Option<i64>,
    /// As [`Format::level`].
    pub level: u8,
}

impl Entry {
    pub const BLANK: Self = Self::plain(Range::Any);

    pub const fn plain(extent: Range) -> Self {
        Self {
            extent,
            unit: None,
            level: 0,
        }
    }

    pub fn is_known(&self, format: Format) -> bool {
        self.level >= format.level()
    }

    /// The narrowest format that it is known to fit.
    pub fn format(&self) -> Option<Format> {
        [Format::Binary32, Format::Binary64]
            .into_iter()
            .find(|&format| self.is_known(format))
    }

    pub(super) fn both(self, other: Self) -> Self {
        Self {
            extent: self.extent.meet(other.extent),
            unit: self.unit.max(other.unit),
            level: self.level.max(other.level),
        }
    }

    pub(super) fn either(&self, other: &Self) -> Self {
        Self {
            extent: self.extent.hull(&other.extent),
            unit: self.unit.min(other.unit),
            level: self.level.min(other.level),
        }
    }

    /// Moves the ends inwards, to values that are possible.
    pub(super) fn snapped(mut self) -> Self {
        let Some((lo, hi)) = self.extent.ends() else {
            return self;
        };
        if let Some(format) = self.format() {
            self.extent = Range::Span(lo.above(format.ulp(lo)), hi.below(format.ulp(hi)));
            self.unit = self.unit.max(Some(format.ulp(&self.extent.least())));
        } else if let Some(unit) = self.unit {
            self.extent = Range::Span(lo.above(unit), hi.below(unit));
        }
        self
    }
}

/// Why a table takes no more steps.
#[derive(Clone, Copy, Debug)]
pub enum Halt {
    /// The range of this node is empty, so the piece has no point.
    Empty(Id),
    TooLarge,
}

impl From<TooLarge> for Halt {
    fn from(_: TooLarge) -> Self {
        Self::TooLarge
    }
}

#[derive(Clone)]
pub struct Table<'a> {
    pub program: &'a Program,
    pub arithmetic: &'a Arithmetic,
    entries: Vec<Entry>,
}

/// The work of computing one entry or one share of an error.
pub(super) const NODE_WORK: u64 = 30;

impl<'a> Table<'a> {
    pub fn new(program: &'a Program, arithmetic: &'a Arithmetic) -> Self {
        Self {
            program,
            arithmetic,
            entries: vec![Entry::BLANK; program.nodes.len()],
        }
    }

    pub fn at(&self, i: Id) -> &Entry {
        &self.entries[i]
    }

    pub fn range(&self, i: Id) -> &Range {
        &self.entries[i].extent
    }

    fn update(&mut self, i: Id, change: impl FnOnce(Entry) -> Entry) -> Result<(), Halt> {
        self.arithmetic.charge(NODE_WORK);
        self.entries[i] = change(std::mem::replace(&mut self.entries[i], Entry::BLANK));
        match self.range(i) {
            range if range.is_empty() => Err(Halt::Empty(i)),
            range if range.is_too_large() => Err(Halt::TooLarge),
            _ => Ok(()),
        }
    }

    pub(super) fn learn(&mut self, i: Id, entry: Entry) -> Result<(), Halt> {
        self.update(i, |old| old.both(entry))
    }

    pub(super) fn narrow(&mut self, i: Id, entry: Entry) -> Result<(), Halt> {
        self.update(i, |old| old.both(entry).snapped())
    }

    pub(super) fn confine(&mut self, i: Id, range: Range) -> Result<(), Halt> {
        self.narrow(i, Entry::plain(range))
    }

    /// Gives an input its value, to run the program.
    pub fn pin(&mut self, i: Id, value: &Dyadic) {
        self.entries[i] = Entry::plain(Range::point(value.clone()));
    }

    /// Keeps one side of a cut.
    pub fn cut(&mut self, i: Id, at: &Dyadic, is_above: bool) -> Result<(), Halt> {
        let range = self.range(i);
        self.confine(
            i,
            if is_above {
                range.from(at)
            } else {
                range.upto(at)
            },
        )
    }
}
