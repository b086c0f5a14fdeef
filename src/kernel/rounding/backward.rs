//! Bounds a node's error in one pass from that node down to the inputs.

use super::entry::{NODE_WORK, Table};
use super::functions::TooLarge;
use super::program::Id;
use super::range::Range;
use std::collections::BTreeMap;

/// What one node adds to the bound of an error.
pub type Charge = (Id, Range);

impl Table<'_> {
    /// The parts whose sum holds the node less its ideal.
    pub fn charges(&self, i: Id, bits: u32) -> Result<Vec<Charge>, TooLarge> {
        let one = Range::point(1);
        // Multiples of errors that are still to be bounded.
        let mut debts = BTreeMap::from([(i, one.clone())]);
        let mut charges = Vec::new();
        while let Some((debtor, factor)) = debts.pop_last() {
            self.arithmetic.charge(2 * NODE_WORK);
            if factor.is_too_large() {
                return Err(TooLarge);
            }
            let share = self.share(debtor, bits)?;
            for (operand, slope) in share.operands {
                if !slope.is_zero() && self.program.ideals[operand] != operand {
                    let owed = if slope == one {
                        factor.clone()
                    } else {
                        factor.product(&slope)
                    };
                    debts
                        .entry(operand)
                        .and_modify(|debt| *debt = debt.plus(&owed))
                        .or_insert(owed);
                }
            }
            if !share.own.is_zero() {
                charges.push((debtor, factor.times(&share.own)));
            }
        }
        Ok(charges)
    }

    /// The range of a node, as that of its ideal plus its error.
    pub(super) fn by_error(&self, i: Id, bits: u32) -> Result<Range, TooLarge> {
        let error = self
            .charges(i, bits)?
            .iter()
            .fold(Range::ZERO, |sum, (_, part)| sum.plus(part));
        Ok(self.range(self.program.ideals[i]).plus(&error.trim()))
    }
}
