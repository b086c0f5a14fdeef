//! A piece, what it has to show, and the ways on when it falls short.

use crate::stage::kernel::reals::Ratio;
use crate::stage::kernel::{Id, Plan, Region, Setting};
use crate::stage::search::evaluate::{Enclosed, Evaluator, Probe, Stop};

/// A variable, and a point strictly inside its range.
pub type Cut = (usize, Ratio);

pub struct Piece {
    pub region: Region,
    pub setting: Setting,
    pub times_cut: Vec<u32>,
    /// The cuts in a row towards a point without room.
    pub touches: u32,
}

impl Piece {
    pub fn halves(mut self, (i, at): &Cut) -> [Self; 2] {
        self.times_cut[*i] += 1;
        let mut upper = Self {
            region: self.region.clone(),
            setting: self.setting.clone(),
            times_cut: self.times_cut.clone(),
            touches: self.touches,
        };
        (self.region[*i].1, upper.region[*i].0) = (at.clone(), at.clone());
        [self, upper]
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

    /// Gives up a wish that is not worth a cut. Returns whether there was one.
    fn relax(&mut self) -> bool {
        false
    }

    /// Takes whatever the remaining pieces give. Returns whether the target can, and had not yet.
    fn loosen(&mut self) -> bool {
        false
    }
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
