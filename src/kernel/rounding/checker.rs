//! Certificates for claims about programs, and their check.

use super::dyadic::Dyadic;
use super::entry::{Entry, Halt, Table};
use super::functions::Arithmetic;
use super::laws::Law;
use super::models::Modelling;
use super::program::{Id, Node, Op1, Op2, Program, Test};
use super::range::Range;
use crate::stage::syntax::Format;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Step {
    /// Computes so many nodes from this one on. Functions are taken to so many bits.
    Compute(Id, usize, u32),
    Hypotheses,
    /// Narrows the operands of a difference or an absolute value by its range.
    Operands(Id),
    /// Notes that a node of one value is a multiple of this power of two, and which formats it fits.
    Divisor(Id, i64),
    Errors(Id, u32),
    Model(Id, Modelling),
    Cite(Id, Format, Law),
}

/// Steps, and then the end of a branch or a cut. The branches are those of [`Proof::parts`].
#[derive(Clone, Debug, Default)]
pub struct Part {
    pub steps: Vec<Step>,
    /// The node whose range is empty, where the claim is not settled.
    pub empty: Id,
    pub cut: Option<(Id, Dyadic, [usize; 2])>,
}

/// A tree whose root is the first part.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    pub parts: Vec<Part>,
}

impl Table<'_> {
    fn by_point(&self, i: Id, exponent: i64) -> Entry {
        let Some(c) = self.range(i).single().filter(|c| c.below(exponent) == **c) else {
            return Entry::BLANK;
        };
        let format = [Format::Binary32, Format::Binary64]
            .into_iter()
            .find(|format| format.round(c) == *c);
        Entry {
            unit: Some(exponent),
            level: format.map_or(0, Format::level),
            ..Entry::BLANK
        }
    }

    /// It stops at an empty range. PVS goes on, but a range never grows.
    pub fn take(&mut self, claim: &Test, step: &Step) -> Result<(), Halt> {
        match *step {
            Step::Compute(first, count, bits) => {
                (first..first + count).try_for_each(|i| self.learn(i, self.forward(i, bits)?))
            }
            Step::Hypotheses => self.suppose(claim),
            Step::Operands(i) => {
                if let Node::Unary(Op1::Abs, a) = self.program.nodes[i]
                    && let Some((_, most)) = self.range(i).ends()
                {
                    return self.confine(a, Range::around(most.clone()));
                }
                let Node::Binary(Op2::Sub, a, b) = self.program.nodes[i] else {
                    return Ok(());
                };
                let (left, right) = (
                    self.range(i).plus(self.range(b)),
                    self.range(a).less(self.range(i)),
                );
                self.confine(a, left)?;
                self.confine(b, right)
            }
            Step::Divisor(i, exponent) => self.learn(i, self.by_point(i, exponent)),
            Step::Errors(i, bits) => self.confine(i, self.by_error(i, bits)?),
            Step::Model(i, ref how) => self.narrow(i, self.by_model(i, how)?),
            Step::Cite(i, format, law) => self.learn(i, self.by_law(format, i, law)),
        }
    }
}

/// What this accepts, `check_floats` accepts in PVS.
pub fn check_floats(program: &Program, claim: &Test, proof: &Proof) -> bool {
    let arithmetic = Arithmetic::default();
    let mut pending = vec![(0, Table::new(program, &arithmetic), Ok(()))];
    while let Some((place, mut table, entered)) = pending.pop() {
        let part = &proof.parts[place];
        let taken = entered.and_then(|()| {
            part.steps
                .iter()
                .try_for_each(|step| table.take(claim, step))
        });
        match (taken, &part.cut) {
            (Err(Halt::Empty(i)), None) if i == part.empty => {}
            (Ok(()), None) if table.is_sure(claim, true) => {}
            (Ok(()), Some((i, at, sides))) => {
                for (side, is_above) in sides.iter().zip([false, true]) {
                    let mut table = table.clone();
                    let entered = table.cut(*i, at, is_above);
                    pending.push((*side, table, entered));
                }
            }
            (Ok(()) | Err(_), _) => return false,
        }
    }
    true
}
