//! The sums that the constraints give a sign, and what each piece adds to their ranges.

use super::work::{CALL_BITS, Work};
use crate::stage::kernel::rounding::{Halt, Id, Modelling, Range, Step};
use crate::stage::search::budget::MAX_SIGN_TRIALS;

/// Two sums, the model of the first plus the second, and its range on the whole domain.
type Link = (Id, Id, Modelling, Range);

pub struct Sums {
    /// Those without a rounding in them. They may be cut.
    pub exact: Vec<Id>,
    computed: Vec<Id>,
    links: Vec<Link>,
}

impl Sums {
    pub fn new(root: &Work, sums: &[Id]) -> Self {
        let (exact, computed): (Vec<Id>, Vec<Id>) = sums
            .iter()
            .partition(|&&i| root.table.program.ideals[i] == i);
        let link = |(i, j): (Id, Id)| {
            let how = root.exact_model(i, vec![(1.into(), j)])?;
            let range = root.table.residue(i, &how).ok()?;
            range.is_nonzero().then_some((i, j, how, range))
        };
        let pairs = exact
            .iter()
            .flat_map(|&i| exact.iter().map(move |&j| (i, j)));
        let links = pairs
            .filter(|(i, j)| i != j)
            .take(MAX_SIGN_TRIALS)
            .filter_map(link)
            .collect();
        Self {
            exact,
            computed,
            links,
        }
    }

    /// Where one sum is small, it keeps another from 0. A computed sum lies near its exact one.
    pub fn narrow(&self, work: &mut Work, end: Id) -> Result<(), Halt> {
        let mut first = end;
        for (i, j, how, together) in &self.links {
            let least = together.less(work.table.range(*j)).least();
            if least > work.table.range(*i).least().scaled(1) {
                work.take(Step::Model(*i, how.clone()))?;
                first = first.min(i + 1);
            }
        }
        for &i in &self.computed {
            work.take(Step::Errors(i, CALL_BITS))?;
            first = first.min(i + 1);
        }
        work.compute(first..end)
    }
}
