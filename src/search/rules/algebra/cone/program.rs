//! The program for one shape of certificate: a positive semidefinite matrix for each product of
//! facts, such that all monomials cancel.

use super::echelon::Equation;
use super::ideal::Ideal;
use super::meter::Meter;
use super::packed::{Packed, Powers};
use crate::stage::kernel::reals::Ratio;
use crate::stage::search::budget::TERM_WORK;
use crate::stage::search::numbers::lg;
use std::collections::HashMap;
use std::rc::Rc;

/// The rounds in which rows and roots are scaled in turn.
const SCALING_ROUNDS: usize = 6;

/// A product of facts, which is not negative.
pub struct Product {
    pub factors: Vec<usize>,
    /// Its remainder by the equations.
    pub value: Packed,
    pub is_strict: bool,
}

/// A product times a sum of squares of combinations of the roots.
#[derive(Clone)]
pub struct Block {
    pub product: Rc<Product>,
    pub roots: Vec<Packed>,
}

/// A product times a positive weight and a square.
pub struct Square {
    pub product: Rc<Product>,
    pub weight: Ratio,
    pub root: Packed,
}

/// An unknown: the entry of a block's matrix at `i <= j`, with what it adds to each row.
pub struct Entry {
    pub block: usize,
    pub i: usize,
    pub j: usize,
    pub column: Vec<(usize, Ratio)>,
}

/// Each row is a monomial.
pub struct Program {
    pub blocks: Vec<Block>,
    pub entries: Vec<Entry>,
    pub rows: usize,
}

/// The binary logarithms of factors that bring the coefficients near to 1.
pub struct Scales {
    pub rows: Vec<f64>,
    /// Whole numbers, for each root of each block.
    pub roots: Vec<Vec<f64>>,
}

impl Scales {
    pub fn of(&self, entry: &Entry) -> f64 {
        self.roots[entry.block][entry.i] + self.roots[entry.block][entry.j]
    }

    pub fn coefficient(&self, entry: &Entry, (row, c): &(usize, Ratio)) -> f64 {
        c.to_f64().value() * libm::exp2(self.rows[*row] + self.of(entry))
    }
}

impl Program {
    /// The work of `new`, about.
    pub fn work(blocks: &[Block]) -> usize {
        let terms = |block: &Block| block.roots.iter().map(|root| root.0.len()).sum::<usize>();
        let each = |block: &Block| terms(block) * (terms(block) + 1) * block.product.value.0.len();
        TERM_WORK * blocks.iter().map(each).sum::<usize>()
    }

    /// Without the roots that can have no weight.
    pub fn new(blocks: Vec<Block>, ideal: &Ideal, meter: Meter) -> Option<Self> {
        let (mut rows, mut entries) = (HashMap::<Powers, usize>::new(), Vec::new());
        for (block, Block { product, roots }) in blocks.iter().enumerate() {
            for (j, second) in roots.iter().enumerate() {
                for (i, first) in roots[..=j].iter().enumerate() {
                    let value = first.times(second, meter)?.times(&product.value, meter)?;
                    let mut column = Vec::new();
                    for (powers, c) in ideal.reduce(value, meter)?.0 {
                        let next = rows.len();
                        let c = if i == j { c } else { &c + &c };
                        column.push((*rows.entry(powers).or_insert(next), c));
                    }
                    meter.spend(TERM_WORK * column.len())?;
                    entries.push(Entry {
                        block,
                        i,
                        j,
                        column,
                    });
                }
            }
        }
        let rows = rows.len();
        let program = Self {
            blocks,
            entries,
            rows,
        };
        program.pruned(meter)
    }

    /// A monomial that only squares have, and all with one sign, leaves them no weight. For one
    /// polynomial that keeps the roots inside half of its Newton polytope.
    fn pruned(mut self, meter: Meter) -> Option<Self> {
        let all = |block: &Block| vec![true; block.roots.len()];
        let mut kept: Vec<Vec<bool>> = self.blocks.iter().map(all).collect();
        loop {
            let mut signs = vec![[false; 2]; self.rows];
            for entry in &self.entries {
                meter.spend(1 + entry.column.len() / 2)?;
                for (row, c) in &entry.column {
                    signs[*row][usize::from(*c < Ratio::ZERO)] = true;
                    if entry.i != entry.j {
                        signs[*row] = [true; 2];
                    }
                }
            }
            for entry in self.entries.iter().filter(|entry| entry.i == entry.j) {
                let cancels = |(row, _): &(usize, Ratio)| signs[*row] == [true; 2];
                kept[entry.block][entry.i] =
                    !entry.column.is_empty() && entry.column.iter().all(cancels);
            }
            let before = self.entries.len();
            (self.entries).retain(|entry| kept[entry.block][entry.i] && kept[entry.block][entry.j]);
            if self.entries.len() == before {
                return Some(self.renumbered(&kept));
            }
        }
    }

    fn renumbered(mut self, kept: &[Vec<bool>]) -> Self {
        let (mut rows, mut blocks, mut places) = (HashMap::new(), Vec::new(), Vec::new());
        for (mut block, kept) in self.blocks.into_iter().zip(kept) {
            let mut flags = kept.iter();
            block.roots.retain(|_| flags.next() == Some(&true));
            places.push(blocks.len());
            blocks.extend((!block.roots.is_empty()).then_some(block));
        }
        for entry in &mut self.entries {
            let place = |i: usize| kept[entry.block][..i].iter().filter(|kept| **kept).count();
            (entry.i, entry.j) = (place(entry.i), place(entry.j));
            entry.block = places[entry.block];
            for (row, _) in &mut entry.column {
                let next = rows.len();
                *row = *rows.entry(*row).or_insert(next);
            }
        }
        Self {
            blocks,
            entries: self.entries,
            rows: rows.len(),
        }
    }

    pub fn coefficients(&self) -> usize {
        self.entries.iter().map(|entry| entry.column.len()).sum()
    }

    /// The rows, in those entries that are listed, which are numbered anew.
    pub fn equations<'a>(&self, entries: impl IntoIterator<Item = &'a Entry>) -> Vec<Equation> {
        let mut equations = vec![Equation::new(); self.rows];
        for (k, entry) in entries.into_iter().enumerate() {
            for (row, c) in &entry.column {
                equations[*row].insert(k, c.clone());
            }
        }
        equations.sort_by_key(Equation::len);
        equations
    }

    /// Makes the geometric mean of each row, and of each root's square, about 1.
    pub fn scales(&self) -> Scales {
        let none = |block: &Block| vec![0.0; block.roots.len()];
        let mut scales = Scales {
            rows: vec![0.0; self.rows],
            roots: self.blocks.iter().map(none).collect(),
        };
        let sizes =
            |entry: &Entry| Vec::from_iter(entry.column.iter().map(|(row, c)| (*row, lg(c))));
        let all: Vec<_> = self
            .entries
            .iter()
            .map(|entry| (entry, sizes(entry)))
            .collect();
        for _ in 0..SCALING_ROUNDS {
            for (entry, sizes) in all.iter().filter(|(entry, _)| entry.i == entry.j) {
                let sum: f64 = sizes
                    .iter()
                    .map(|(row, size)| size + scales.rows[*row])
                    .sum();
                scales.roots[entry.block][entry.i] = (-sum / sizes.len() as f64 / 2.0).round();
            }
            let mut sums = vec![(0.0, 0.0); self.rows];
            for (entry, sizes) in &all {
                for (row, size) in sizes {
                    sums[*row] = (sums[*row].0 + size + scales.of(entry), sums[*row].1 + 1.0);
                }
            }
            scales.rows = sums.iter().map(|(sum, count)| -sum / count).collect();
        }
        scales
    }
}
