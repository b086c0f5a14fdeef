//! The scale `S` of the fixed-point arithmetic, with the constants computed at it.

use super::reals::{Divisor, Int, Ratio, from_biguint, log2, ratio};
use crate::big::BigUint;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;

/// The most bits that a value may have before the point.
const MAX_MAGNITUDE_BITS: usize = 1 << 17;
/// The most constants that one scale remembers.
const MAX_CONSTANTS: usize = 256;

/// Why an operation gave no enclosure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    /// The argument may leave the domain. PVS fails too.
    Domain,
    /// The numbers are too large to compute with. PVS would try.
    TooLarge,
    /// The work that the search allows has run out.
    Exhausted,
}

/// A function at one point.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Exp(Int),
    LnNear1(Ratio),
    AtanSmall(Ratio),
    Sin(Int),
    Cos(Int),
    Erf(Int),
    ErfFactor,
}

/// A center and a radius.
pub(super) type Ball = (Int, Int);

/// Numbers are integers over this scale.
#[derive(Debug)]
pub(crate) struct Scale {
    pub unit: Divisor,
    work: Cell<u64>,
    allowance: Cell<u64>,
    factorials: RefCell<Vec<Int>>,
    constants: RefCell<HashMap<Constant, Ball>>,
}

impl Scale {
    pub fn new(factor: &BigUint, bits: u32) -> Self {
        Self {
            unit: Divisor::new(from_biguint(factor).max(Int::ONE) << bits as usize),
            work: Cell::new(0),
            allowance: Cell::new(u64::MAX),
            factorials: RefCell::new(vec![Int::ONE]),
            constants: RefCell::default(),
        }
    }

    /// `S`, which stands for the number 1.
    pub fn one(&self) -> &Int {
        &self.unit.value
    }

    /// The number that `n` stands for.
    pub fn value(&self, n: &Int) -> Ratio {
        ratio(n.clone(), self.one().clone())
    }

    /// The work done since the last call, in products of small integers.
    pub fn take_work(&self) -> u64 {
        self.work.take()
    }

    /// Lets a long series stop once so much work has been done since [`take_work`](Self::take_work).
    pub fn allow(&self, work: u64) {
        self.allowance.set(work);
    }

    pub(super) fn proceed(&self) -> Result<(), Fault> {
        if self.work.get() > self.allowance.get() {
            Err(Fault::Exhausted)
        } else {
            Ok(())
        }
    }

    /// Counts products of integers of these bit lengths.
    pub fn charge_products(&self, count: usize, left: usize, right: usize) {
        let (left, right) = (left.div_ceil(64), right.div_ceil(64));
        let each = if left + right <= 2 {
            1
        } else {
            3 + left * right / 20
        };
        self.work.set(self.work.get() + count as u64 * each as u64);
    }

    /// Counts sums, shifts and copies of integers of this bit length.
    pub fn charge_sums(&self, count: usize, bits: usize) {
        let each = if bits <= 128 { 1 } else { 2 + bits / 1024 };
        self.work.set(self.work.get() + count as u64 * each as u64);
    }

    /// Stops repeated squaring before it fills the memory.
    pub(super) fn admit(&self, n: &Int) -> Result<(), Fault> {
        if log2(n) > log2(self.one()) + MAX_MAGNITUDE_BITS {
            return Err(Fault::TooLarge);
        }
        Ok(())
    }

    pub(super) fn factorial(&self, n: usize) -> Int {
        let mut table = self.factorials.borrow_mut();
        for k in table.len()..=n {
            let next = &table[k - 1] * k;
            table.push(next);
        }
        table[n].clone()
    }

    pub(super) fn recall(&self, constant: &Constant) -> Option<Ball> {
        self.constants.borrow().get(constant).cloned()
    }

    pub(super) fn remember(&self, constant: Constant, value: Ball) {
        let mut constants = self.constants.borrow_mut();
        if constants.len() >= MAX_CONSTANTS {
            constants.clear();
        }
        constants.insert(constant, value);
    }
}
