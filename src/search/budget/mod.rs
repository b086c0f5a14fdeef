//! The budget of a search, and every limit and tolerance with its reason.
//!
//! The budget counts work, never time, so results are the same on every machine.

mod algebra;
mod approx;
mod boxes;
mod cases;
mod flow;
mod logic;
mod rounding;
mod rules;
mod stack;

pub use algebra::*;
pub use approx::*;
pub use boxes::*;
pub use cases::*;
pub use flow::*;
pub use logic::*;
pub use rounding::*;
pub use rules::*;
pub use stack::on_large_stack;

use std::cell::Cell;

/// The work that a search may still do.
pub struct Budget {
    effort: u32,
    left: Cell<u64>,
    spent: Cell<u64>,
}

impl Budget {
    /// A whole budget.
    pub fn new(effort: u32) -> Self {
        let budget = Self {
            effort: effort.max(1),
            left: Cell::new(0),
            spent: Cell::new(0),
        };
        budget.refill(1);
        budget
    }

    /// Sets what is left to one part in `parts` of a whole budget.
    pub fn refill(&self, parts: u64) {
        self.set(WORK * u64::from(self.effort) / parts);
    }

    pub fn set(&self, work: u64) {
        self.left.set(work);
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    /// All the work so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn spend(&self, work: u64) {
        self.left.set(self.left().saturating_sub(work));
        self.spent.set(self.spent().saturating_add(work));
    }

    /// A limit that is `base` at effort 1.
    pub fn limit(&self, base: usize) -> usize {
        base.saturating_mul(self.effort as usize)
    }
}

// Work

/// The work of one search at effort 1, in products of small integers. It takes a few seconds.
pub const WORK: u64 = 120_000_000;
/// The work of setting up an enclosure, which also makes a loop of trivial ones end.
pub const ENCLOSURE_OVERHEAD: u64 = 100;
/// A failed search gets one part in so many again, to look for a counterexample or an undefined
/// point. Single points cost far less than pieces.
pub const COUNTEREXAMPLE_SHARE: u64 = 4;
/// One part in so many goes to the values that a finding quotes.
pub const FINDING_SHARE: u64 = 8;
/// One part in so many goes to comparing two ends. Every statement of a file may ask.
pub const VALIDATION_SHARE: u64 = 20;
/// One part in so many goes to a sample of a plot, which takes hundreds.
pub const SAMPLE_SHARE: u64 = 50;
/// The most scales whose constants are kept. A search seldom uses more than a dozen.
pub const MAX_SCALES: usize = 24;
