//! A piece, what it has to show, and the ways on when it falls short.

use crate::stage::kernel::reals::{Int, Ratio};
use crate::stage::kernel::{Id, Plan, Region, Setting, times_ceiling};
use crate::stage::search::evaluate::{Enclosed, Evaluator, Probe, Stop};

/// A variable, and a point strictly inside its range.
pub type Cut = (usize, Ratio);

pub struct Piece {
    pub region: Region,
    pub setting: Setting,
    pub times_cut: Vec<u32>,
    /// The cuts in a row towards a point without room.
    pub touches: u32,
    /// Whether the last cut was chosen for the plain interval, which may then do alone.
    pub for_intervals: bool,
}

impl Piece {
    pub fn halves(mut self, (i, at): &Cut) -> [Self; 2] {
        self.times_cut[*i] += 1;
        let mut upper = Self {
            region: self.region.clone(),
            setting: self.setting.clone(),
            times_cut: self.times_cut.clone(),
            touches: self.touches,
            for_intervals: self.for_intervals,
        };
        (self.region[*i].1, upper.region[*i].0) = (at.clone(), at.clone());
        [self, upper]
    }
}

/// What a root, or its negation, must not be below.
pub struct Floor {
    /// Which of the roots it is for.
    pub root: usize,
    pub negated: bool,
    pub value: Ratio,
}

impl Floor {
    /// How many units the interval of the root reaches past it, or 0.
    pub fn overshoot(&self, enclosed: &Enclosed) -> Int {
        let value = &enclosed.values[self.root];
        let least = if self.negated {
            -&value.hi
        } else {
            value.lo.clone()
        };
        (times_ceiling(&self.value, enclosed.scale.one()) - least).max(Int::ZERO)
    }
}

/// A bound that a node, or its negation, has to stay above.
#[derive(Clone)]
pub struct Threshold {
    pub floor: Ratio,
    pub negated: bool,
    /// The logarithm of an error that would do.
    pub allowed: f64,
    /// The logarithm of the least room seen anywhere.
    pub tightest: f64,
}

/// Why a piece has not passed.
pub struct Shortfall {
    /// Which of the roots is too wide.
    pub root: usize,
    /// The worst point, and the value there if it could be had.
    pub point: Vec<Ratio>,
    pub probe: Option<Probe>,

    pub threshold: Threshold,
    /// Whether the root has no room at all at the point.
    pub touch: bool,
    /// Whether the model would do, but its plan is too long.
    pub long_plan: bool,
}

pub enum Verdict {
    Pass(Plan, Plan),
    Short(Box<Shortfall>),
    /// A root may be 0.
    Advised(Advice),
}

/// How to go on with a piece.
pub enum Advice {
    Retry(Setting),
    CutAt(Cut),
    /// Cut a variable of `node`. `touch` tells that there is no room at `point`.
    Halve {
        node: Id,
        point: Vec<Ratio>,
        touch: bool,
    },
}

/// What each piece has to show.
pub trait Target {
    fn roots(&self) -> Vec<Id>;

    fn judge(
        &mut self,
        evaluator: &Evaluator,
        piece: &Piece,
        enclosed: &Enclosed,
    ) -> Result<Verdict, Stop>;

    /// The bounds that a piece has to keep to, as they stand. Empty if it has other things to show.
    fn floors(&self) -> Vec<Floor> {
        Vec::new()
    }

    /// Learns what it can from single points of a piece whose model tells nothing.
    fn explore(&mut self, _evaluator: &Evaluator, _piece: &Piece) -> Result<(), Stop> {
        Ok(())
    }

    /// Gives up a wish that is not worth a cut. Returns whether there was one.
    fn relax(&mut self) -> bool {
        false
    }

    /// Whether it can make do with looser pieces, and does not yet.
    fn can_loosen(&self) -> bool {
        false
    }

    /// Takes whatever the remaining pieces give.
    fn loosen(&mut self) {}
}

/// Asks only that the roots are defined.
pub struct Defined(pub Vec<Id>);

impl Target for Defined {
    fn roots(&self) -> Vec<Id> {
        self.0.clone()
    }

    fn judge(&mut self, _: &Evaluator, _: &Piece, _: &Enclosed) -> Result<Verdict, Stop> {
        Ok(Verdict::Pass(Plan::Direct, Plan::Direct))
    }
}
