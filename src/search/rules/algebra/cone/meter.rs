//! Counts the work of a search against its limit.

use std::cell::Cell;

#[derive(Clone, Copy)]
pub struct Meter<'a> {
    spent: &'a Cell<u64>,
    limit: u64,
}

impl<'a> Meter<'a> {
    /// Allows so much more work.
    pub fn new(spent: &'a Cell<u64>, work: u64) -> Self {
        let limit = spent.get().saturating_add(work);
        Self { spent, limit }
    }

    /// The same count, with at most so much more work.
    pub fn at_most(self, work: u64) -> Self {
        Self::new(self.spent, work.min(self.left()))
    }

    pub fn left(self) -> u64 {
        self.limit.saturating_sub(self.spent.get())
    }

    /// `None` once the limit has been reached.
    pub fn spend(self, work: usize) -> Option<()> {
        self.spent.set(self.spent.get().saturating_add(work as u64));
        (self.left() > 0).then_some(())
    }

    /// Whether so much work is left. It charges nothing.
    pub fn affords(self, work: usize) -> bool {
        (work as u64) < self.left()
    }
}
