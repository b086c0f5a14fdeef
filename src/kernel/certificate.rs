//! What the search hands to the checker.

use crate::Rat;
use crate::big::BigUint;

/// How to bound a polynomial from below on the unit box.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Plan {
    /// By the signs and sizes of its coefficients.
    Direct,
    /// On the lower and on the upper half of a variable's range.
    Halve(usize, Box<Plan>, Box<Plan>),
    /// On the face where a variable is 1 (`true`) or -1, less what the slope towards it can lose.
    Face(usize, bool, Box<Plan>),
}

/// How the range of each integral is bisected.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Mesh {
    Whole,
    Bisect(Box<Mesh>, Box<Mesh>),
}

/// The arithmetic on one piece. Numbers are integers over the scale `factor * 2^bits`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Setting {
    /// 1, unless the piece needs some denominators to be exact.
    pub factor: BigUint,
    pub bits: u32,
    pub degree: u32,
    pub mesh: Mesh,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Certificate {
    /// Checks one atom on the current box, with a plan for each side of it.
    Piece(Setting, Plan, Plan),
    /// Cuts the range of a variable at a point.
    Cut(usize, Rat, Box<Certificate>, Box<Certificate>),
    /// One certificate for each half of a conjunction.
    Each(Box<Certificate>, Box<Certificate>),
}

/// How to show that one of several models is positive at each point of the unit box.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mixture {
    /// Their sum with these weights is, by the plan.
    Weights(Vec<u64>, Plan),
    /// On the lower and on the upper half of a variable's range.
    Parts(usize, Box<Mixture>, Box<Mixture>),
}

/// A certificate for a disjunction.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cover {
    /// Encloses the first `count` comparisons on the current box.
    Piece {
        bits: u32,
        degree: u32,
        count: usize,
        mixture: Mixture,
    },
    /// Cuts the range of a variable at a point.
    Cut(usize, Rat, Box<Cover>, Box<Cover>),
}
