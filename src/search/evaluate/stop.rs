//! Why a search ends without a certificate.

use super::exact::Exact;
use crate::stage::kernel::Id;
use crate::stage::kernel::reals::Ratio;

/// Why a search ended without a certificate.
#[derive(Clone, Debug)]
pub enum Stop {
    /// Gap number `gap` of the goal fails at the point.
    False {
        gap: usize,
        point: Vec<Ratio>,
    },
    Undefined(Box<Undefined>),
    Stuck(Stuck),
}

#[derive(Clone, Debug)]
pub struct Stuck {
    pub obstacle: Obstacle,
    /// Empty where no place is to blame.
    pub region: Vec<(Ratio, Ratio)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    OutOfBudget,
    /// The enclosures are too wide, and nothing narrows them.
    TooWide,
    /// The argument of this node cannot be kept inside its domain.
    Domain(Id),
    /// The value of this node has too many digits.
    TooLarge(Id),
    /// The two sides of `/=` cross.
    Crossing,
}

impl From<Obstacle> for Stop {
    fn from(obstacle: Obstacle) -> Self {
        Self::Stuck(Stuck {
            obstacle,
            region: Vec::new(),
        })
    }
}

/// Evidence that a node is not defined everywhere.
#[derive(Clone, Debug)]
pub struct Undefined {
    pub node: Id,
    pub place: Place,
    /// The integrals around the node, innermost first. Their variables come first in a point.
    pub integrals: Vec<Id>,
    /// Whether the variable of one of them was not shown to be strictly between its ends.
    pub is_at_end: bool,
}

#[derive(Clone, Debug)]
pub enum Place {
    At(Vec<Exact>),
    /// The guard is 0 somewhere on the segment between two points.
    Between(Vec<Ratio>, Vec<Ratio>),
}

pub fn undefined_at(node: Id, place: Place) -> Stop {
    Stop::Undefined(Box::new(Undefined {
        node,
        place,
        integrals: Vec::new(),
        is_at_end: false,
    }))
}

/// A point that gives no value is no reason to stop, unless it shows a fault of the statement.
pub fn ignore_stuck<T>(result: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Stuck(_)) => Ok(None),
        Err(stop) => Err(stop),
    }
}
