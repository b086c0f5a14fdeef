//! What the lemma of a computed statement says.

use crate::Rat;
use crate::stage::search;

/// The answer to a statement. All its numbers are exact.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// The claim of a `prove` holds.
    Holds,
    /// The expression of a `bound` lies in `[lo, hi]`.
    #[non_exhaustive]
    Range {
        /// The lower end.
        lo: Rat,
        /// The upper end.
        hi: Rat,
    },
    /// The Taylor model of a `model`.
    Model(Model),
    /// The claim of an `exists` holds at some point of a box.
    #[non_exhaustive]
    Exists {
        /// The two ends for each variable. They are equal where its value is known exactly.
        ranges: Vec<(Rat, Rat)>,
    },
    /// Where the zeros of a `roots` lie.
    #[non_exhaustive]
    Roots {
        /// Disjoint intervals, in rising order, that hold every zero.
        ranges: Vec<(Rat, Rat)>,
    },
}

/// A polynomial in `x - center`, and an interval that holds the expression minus it.
///
/// ```
/// use tm2pvs::{Answer, Options, Problem};
///
/// let problem = Problem::parse("var x in [-1, 1]\nmodel m = sin(x) with degree 3")?;
/// let solution = problem.solve(&Options::default());
/// let Some(Answer::Model(model)) = solution.results()[0].answer() else { panic!() };
///
/// let terms: Vec<String> = model.terms().map(|(powers, c)| format!("{c} x^{}", powers[0])).collect();
/// assert_eq!(terms, ["1 x^1", "-1/6 x^3"]);
/// # Ok::<(), tm2pvs::InputErrors>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    center: Vec<Rat>,
    terms: Vec<(Vec<u32>, Rat)>,
    remainder: (Rat, Rat),
}

impl Answer {
    pub(super) fn new(answer: &search::Answer) -> Self {
        match answer.clone() {
            search::Answer::Holds { .. } => Self::Holds,
            search::Answer::Range(lo, hi) => Self::Range { lo, hi },
            search::Answer::Exists(ranges) => Self::Exists { ranges },
            search::Answer::Roots(ranges) => Self::Roots { ranges },
            search::Answer::Model(model) => Self::Model(Model {
                center: model.center,
                terms: model.terms,
                remainder: model.remainder,
            }),
        }
    }
}

impl Model {
    /// One value for each variable.
    pub fn center(&self) -> &[Rat] {
        &self.center
    }

    /// The power of each variable, and the coefficient: no zeros, by rising total degree.
    pub fn terms(&self) -> impl Iterator<Item = (&[u32], &Rat)> {
        self.terms.iter().map(|(powers, c)| (&powers[..], c))
    }

    /// The lower and the upper end of the interval.
    pub fn remainder(&self) -> (&Rat, &Rat) {
        (&self.remainder.0, &self.remainder.1)
    }
}
