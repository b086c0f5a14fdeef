//! Tubes for all parameters, and a claim on each.

use super::call::Piece;
use super::checker::Certificate;
use super::tube::Tube;
use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::rules::Term;
use std::rc::Rc;

pub(crate) enum Chart<'a> {
    Leaf(Rc<Tube<'a>>, Certificate),
    Halves(usize, Ratio, Box<[Self; 2]>),
}

impl<'a> Chart<'a> {
    /// With another certificate on each tube.
    pub fn map(self, change: &dyn Fn(Certificate) -> Certificate) -> Self {
        match self {
            Self::Leaf(tube, certificate) => Self::Leaf(tube, change(certificate)),
            Self::Halves(i, x, sides) => {
                Self::Halves(i, x, Box::new(sides.map(|side| side.map(change))))
            }
        }
    }

    pub fn speed_limit(&self) -> Int {
        match self {
            Self::Leaf(tube, _) => tube.speed_limit(),
            Self::Halves(.., sides) => sides[0].speed_limit().max(sides[1].speed_limit()),
        }
    }

    /// Whether the claim holds on the piece, for every solution.
    pub fn shows(&self, piece: &Piece<'a>, claim: &Term) -> bool {
        match self {
            Self::Leaf(tube, certificate) => {
                *tube.ranges() == piece.ranges
                    && tube.is_whole()
                    && piece.with(tube).check(claim, certificate)
            }
            Self::Halves(i, x, sides) => {
                (piece.cut(*i, x).iter().zip(&**sides)).all(|(half, side)| side.shows(half, claim))
            }
        }
    }
}
