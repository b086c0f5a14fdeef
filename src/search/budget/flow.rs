//! The limits and tolerances of the search for differential equations.

use super::WORK;

/// The work for one statement at effort 1. It is doubled for `MANY_UNKNOWNS` states and parameters.
pub const FLOW_WORK: u64 = 7 * WORK;
pub const MANY_UNKNOWNS: usize = 8;
/// The steps of all tubes of one certificate, which PVS has to take again.
pub const MAX_FLOW_STEPS: usize = 20_000;
/// The pieces of one claim, beside one for each step.
pub const MAX_FLOW_PIECES: usize = 3_000;
/// The cuts towards one point within a step.
pub const MAX_FLOW_CUTS: usize = 60;
/// The nodes of a field or a claim as a tree, which is how PVS walks it in every step.
pub const MAX_FLOW_TERM: u32 = 20_000;
/// The largest common denominator of initial values that the scale holds exactly.
pub const MAX_EXACT_START: u32 = 10_000;

/// The degrees to try for so many uncertain parameters. The terms of a polynomial grow as the
/// degree to the power of that number.
pub fn flow_degrees(parameters: usize) -> &'static [usize] {
    match parameters {
        0 => &[12, 18, 26, 38, 54, 80, 120],
        1 => &[9, 13, 18],
        2 => &[7, 10, 13],
        3 => &[5, 7, 9],
        4..=5 => &[4, 6, 7],
        6..=8 => &[3, 4, 5],
        _ => &[2, 3],
    }
}

/// With up to so many uncertain parameters, a tube that halts is cut before its degree is raised.
pub const FEW_PARAMETERS: usize = 3;
/// The cuts of the parameters' box towards one point.
pub const MAX_PARAMETER_CUTS: usize = 24;
/// No degree narrows a tube whose radii are so many times its highest terms and its tolerance.
pub const KINK_EXCESS: u16 = 1_024;
/// A step may lose so many times more than it cuts in the parameters. Up to there, a longer step saves
/// more work than a cut of their box takes to make up for it.
pub fn truncation_share(parameters: usize) -> u8 {
    match parameters {
        ..=2 => 15,
        3 => 3,
        _ => 0,
    }
}

/// The degree at which one trajectory is followed, to judge a point.
pub const TRAJECTORY_DEGREE: usize = 24;

/// The bits to which one step aims to be right. At 2.4 bits a degree, a step takes about a fifth
/// of its series' radius, which is the cheapest way to cover a span. A low degree is there for
/// many parameters, and makes up for it with shorter steps.
pub fn step_accuracy(degree: usize) -> u32 {
    (8 + 12 * degree / 5).max(16 + 3 * degree / 2) as u32
}

/// The bits past a step's accuracy. Each coefficient is rounded, and a model has hundreds.
pub const FLOW_GUARD_BITS: u32 = 15;
/// The first step is one part in so many of the span, or of 1 if that is less.
pub const FIRST_STEP_PARTS: u8 = 16;
/// A step grows and shrinks by at most these factors.
pub const MOST_STEP_GROWTH: f64 = 2.0;
pub const LEAST_STEP_GROWTH: f64 = 0.1;
/// A step is taken again if its last terms are so many times the tolerance.
pub const STEP_EXCESS: f64 = 8.0;
/// A step whose error is so many times what its last terms suggest has a kink.
pub const ROUGH_EXCESS: f64 = 32.0;
/// Halving a step with a kink pays while the error per time falls to this share.
pub const HALVING_GAIN: f64 = 0.7;
/// After a step has failed, the longest one to try grows by this factor with each that passes.
pub const CEILING_GROWTH: f64 = 1.04;
/// And by this one with each that passes with ease.
pub const EASY_CEILING_GROWTH: f64 = 1.25;
/// The walls to try in one step, and one more for every two states.
pub const WALL_TRIES: usize = 4;
/// The shortest step, as the bits of a sixteenth of its length.
pub const LEAST_STEP_BITS: usize = 6;
/// A tube is given up once its error is one part in so many of its states, or of 1.
pub const WIDEST_TUBE_PARTS: u8 = 8;
/// States that have grown so many times when the steps give out are said to blow up.
pub const BLOW_UP_FACTOR: u16 = 1_000;
/// More precision is worth a try while it takes a tube on by one part in so many of the span.
pub const PROGRESS_PARTS: i64 = 100;
/// One part in so many of the work that is left goes to one plan.
pub const FLOW_PLAN_SHARE: u64 = 8;
/// The rules are told the range of each call to one part in so many.
pub const CALL_RANGE_PARTS: i64 = 1_000;
/// A model's coefficients are read off a box that is 2 to the minus so many of a step, and of
/// each parameter's range. Steps overlap by a sixteenth, so it fits in one.
pub const EXPANSION_BOX_BITS: i64 = 6;
/// The bits that each degree of such an expansion loses.
pub const EXPANSION_BITS_PER_DEGREE: u32 = 16;
/// A model's coefficients are rounded so many digits below its last terms.
pub const COEFFICIENT_DIGITS: i64 = 7;
/// A drawing of a tube has at least so many slices of time.
pub const SKETCH_SLICES: u16 = 400;
/// The work of showing that the fields of one statement are continuous, at effort 1.
pub const CONTINUITY_WORK: u64 = super::WORK / 2;
/// The most choices of cases in a term that is shown to be continuous. Each needs a proof.
pub const MAX_JUMP_CHOICES: usize = 81;
