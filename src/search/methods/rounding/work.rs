//! A table, with the steps that have led to it.

use crate::stage::kernel::rounding::{Dyadic, Halt, Id, Modelling, Node, Range, Step, Table, Test};
use std::collections::HashSet;

/// The most variables of a model.
const MAX_ATOMS: usize = 8;
/// The bits of the elementary functions in ranges and slopes.
pub const CALL_BITS: u32 = 36;
/// Enough to round the value of a function correctly, but for a rare tie.
pub const FINE_BITS: u32 = 88;

#[derive(Clone)]
pub struct Work<'a> {
    pub table: Table<'a>,
    pub claim: &'a Test,
    pub steps: Vec<Step>,
}

pub fn width(range: &Range) -> Option<Dyadic> {
    range.ends().map(|(lo, hi)| hi - lo)
}

impl Work<'_> {
    pub fn take(&mut self, step: Step) -> Result<(), Halt> {
        let taken = self.table.take(self.claim, &step);
        // PVS would go on past an empty range, with numbers that the twin has not seen.
        self.steps.push(match (step, taken) {
            (Step::Compute(first, _, bits), Err(Halt::Empty(i))) => {
                Step::Compute(first, i + 1 - first, bits)
            }
            (step, _) => step,
        });
        taken
    }

    pub fn compute(&mut self, nodes: std::ops::Range<Id>) -> Result<(), Halt> {
        if nodes.is_empty() {
            Ok(())
        } else {
            self.take(Step::Compute(nodes.start, nodes.len(), CALL_BITS))
        }
    }

    /// The nodes that a model of these must take as its variables, unless they are too many.
    pub fn atoms(&self, roots: &[Id]) -> Option<Vec<Id>> {
        use crate::stage::kernel::rounding::{Op1, Op2};
        let (mut pending, mut seen, mut atoms) = (roots.to_vec(), HashSet::new(), Vec::new());
        while let Some(i) = pending.pop() {
            if !seen.insert(i) || self.table.range(i).single().is_some() {
                continue;
            }
            match &self.table.program.nodes[i] {
                Node::If(test, a, b) if let Some(truth) = self.table.truth(test) => {
                    pending.push(if truth { *a } else { *b })
                }
                Node::Unary(_, a) | Node::Binary(_, a, _) if self.table.moved(i).is_zero() => {
                    pending.push(*a)
                }
                Node::Input(_)
                | Node::If(..)
                | Node::Unary(Op1::Floor | Op1::Two | Op1::Rounded(_) | Op1::Gap(_), _)
                | Node::Binary(Op2::Library(..), ..) => atoms.push(i),
                node => pending.extend(node.operands()),
            }
        }
        atoms.sort_unstable();
        (atoms.len() <= MAX_ATOMS).then_some(atoms)
    }

    /// A model of the node plus the terms that rounds nothing, if that sum is quadratic at most.
    pub fn exact_model(&self, i: Id, terms: Vec<(Dyadic, Id)>) -> Option<Modelling> {
        let roots: Vec<Id> = terms.iter().map(|(_, node)| *node).chain([i]).collect();
        let atoms = self.atoms(&roots)?;
        let mut places = 0;
        for &atom in &atoms {
            let (lo, hi) = self.table.range(atom).ends()?;
            places = places.max(-lo.lowest_place()).max(-hi.lowest_place());
        }
        Some(Modelling {
            terms,
            atoms,
            bits: u32::try_from(2 * places + 128).ok()?,
            degree: 2,
        })
    }
}
