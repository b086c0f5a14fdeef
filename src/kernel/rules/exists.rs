//! A value for one variable of an existential claim: a zero of a continuous term.

use super::boxes::{accepts, comparison, lower_fact};
use super::sequent::{Fact, Signs};
use super::syntax::{Term, int, num};
use crate::stage::kernel::certificate::Certificate;
use crate::stage::kernel::claim::Claim;
use crate::stage::kernel::enclose::Region;
use crate::stage::kernel::reals::Ratio;

/// `term` rises through 0 between `lo` and `hi`. A plain witness `c` is the zero of `x - c`.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub term: Term,
    pub lo: Ratio,
    pub hi: Ratio,
    /// One for each of the [`obligations`](Self::obligations).
    pub certificates: [Certificate; 3],
}

impl Root {
    /// What the checker has to show for a zero of `term` in variable `i`: the sign at each end,
    /// and that it is defined between them.
    pub fn obligations(
        i: usize,
        term: &Term,
        lo: &Ratio,
        hi: &Ratio,
    ) -> Option<[(Claim, Region); 3]> {
        let variable = [Term::var(i)];
        let range = |a: &Ratio, b: &Ratio| vec![(a.clone(), b.clone())];
        let sign = |signs| comparison(term, &int(0), signs, &variable);
        Some([
            (sign(Signs::NONPOSITIVE)?, range(lo, lo)),
            (sign(Signs::NONNEGATIVE)?, range(hi, hi)),
            (lower_fact(term, Signs::ANY, &variable)?, range(lo, hi)),
        ])
    }

    /// What holds at the zero.
    pub fn facts(&self, i: usize) -> [Fact; 3] {
        let from = |end: &Ratio| Term::var(i) - num(end.clone());
        [
            Fact::new(&from(&self.lo), Signs::NONNEGATIVE),
            Fact::new(&from(&self.hi), Signs::NONPOSITIVE),
            Fact::new(&self.term, Signs::ZERO),
        ]
    }

    pub(super) fn is_shown(&self, i: usize) -> bool {
        let shown = |((claim, region), certificate): (&(Claim, Region), &Certificate)| {
            accepts(claim, &[[&region[0].0, &region[0].1]], certificate)
        };
        self.lo <= self.hi
            && Self::obligations(i, &self.term, &self.lo, &self.hi)
                .is_some_and(|all| all.iter().zip(&self.certificates).all(shown))
    }
}
