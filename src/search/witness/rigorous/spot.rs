//! One point, whose coordinates need not be rational.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::rules::{Signs, Term};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Position {
    Rational(Ratio),
    /// The value of a term without variables.
    Constant(Term),
    /// Some zero of `term`, which is continuous in this variable and rises through 0 here.
    Zero {
        term: Term,
        lo: Ratio,
        hi: Ratio,
    },
    /// Any value in the range.
    Between(Ratio, Ratio),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Spot {
    pub positions: Vec<Position>,
    /// Signs that terms have at the point, though no enclosure may show it.
    pub known: Vec<(Term, Signs)>,
}

impl Position {
    pub fn rational(&self) -> Option<&Ratio> {
        match self {
            Self::Rational(x) => Some(x),
            Self::Constant(_) | Self::Zero { .. } | Self::Between(..) => None,
        }
    }

    /// The ends, if it is known only to lie between two.
    pub fn range(&self) -> Option<(&Ratio, &Ratio)> {
        match self {
            Self::Zero { lo, hi, .. } | Self::Between(lo, hi) => Some((lo, hi)),
            Self::Rational(_) | Self::Constant(_) => None,
        }
    }
}

impl Spot {
    pub fn at(point: &[Ratio]) -> Self {
        Self {
            positions: point.iter().cloned().map(Position::Rational).collect(),
            known: Vec::new(),
        }
    }

    /// The coordinates, if all are rational.
    pub fn point(&self) -> Option<Vec<Ratio>> {
        self.positions
            .iter()
            .map(|x| x.rational().cloned())
            .collect()
    }

    /// The same with another position for variable `i`, which no known sign may depend on.
    pub fn with(&self, i: usize, position: Position) -> Self {
        let mut moved = self.clone();
        moved.positions[i] = position;
        moved
    }
}
