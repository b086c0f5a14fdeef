//! The limits and tolerances of the search for differential equations.

use super::WORK;

/// The work for one statement at effort 1. It is doubled for `MANY_UNKNOWNS` states and parameters.
pub const FLOW_WORK: u64 = 9 * WORK;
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
/// With so many, each degree costs ten times the last. A `bound` is then done once its ends are right to one part
/// in so many of its width, at effort 1.
pub const MANY_PARAMETERS: usize = 6;
pub const MANY_BOUND_PARTS: i64 = 50;
/// Of so many tubes, one that is too wide is cut before the degree of all is raised.
pub const MANY_TUBES: usize = 3;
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
/// More precision or a cut is worth a try while it takes a tube on by one part in so many of the span.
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

/// The degrees to try for a system with inputs. Each has a [`fineness`].
pub const INPUT_DEGREES: &[usize] = &[3, 4, 5];

/// How closely a tube follows what its inputs can do.
#[derive(Clone, Copy)]
pub struct Fineness {
    /// The field may feed this share of a step's new error back into it. The tube is too wide by about as much.
    pub feedback: f64,
    /// The errors of so many steps share their variables, and lose the angle between them.
    pub steps_per_slot: usize,
    /// The variables for errors. A field that is not linear multiplies them with each other.
    pub generators: usize,
}

pub fn fineness(degree: usize, is_linear: bool) -> Fineness {
    let (feedback, steps_per_slot, generators) = match degree {
        ..=3 => (1.0 / 8.0, 3, [4, 32]),
        4 => (1.0 / 24.0, 5, [8, 96]),
        _ => (1.0 / 64.0, 8, [12, 192]),
    };
    Fineness {
        feedback,
        steps_per_slot,
        generators: generators[usize::from(is_linear)],
    }
}

/// With inputs, a step may cut one part in so many of what they add to its error.
pub const INPUT_ERROR_PARTS: u8 = 64;
/// With inputs, a `bound` is done once a solution comes within one part in so many of its width of each end.
pub const INPUT_BOUND_PARTS: i64 = 16;
/// The largest common denominator of periods and times that the scale holds exactly.
pub const MAX_EXACT_TIME: u64 = 1_000_000_000_000;
/// The worst input is sought among those that are constant on about so many pieces of the time.
pub const STEER_PIECES: usize = 64;
/// The steps of a simulation in each, the passes over all pieces, and the times of a claim that are tried.
pub const STEER_STEPS: usize = 4;
pub const STEER_PASSES: usize = 3;
pub const STEER_TIMES: i64 = 100;
/// A sign is probed so often for each step of a tube, and in all.
pub const SIGN_PROBES_PER_STEP: usize = 4;
pub const MAX_SIGN_PROBES: usize = 2_000;
/// A crossing is placed to so many digits of its variable's range, unless more are asked for.
pub const CROSSING_DIGITS: i64 = 5;
/// The solutions that are simulated to suggest an invariant, and their steps.
pub const ORBIT_SAMPLES: usize = 16;
pub const ORBIT_STEPS: usize = 2_048;
/// Without an end, they take so many steps in the time in which the field changes much.
pub const ORBIT_STEPS_PER_UNIT: u8 = 4;
/// Tubes lead into a trap after so many of those times.
pub const LEAD_UNITS: [f64; 3] = [4.0, 32.0, 256.0];
/// A `bound` for all time is tried with one part in so many of the simulated range to spare.
pub const ENDLESS_ROOM_PARTS: [i64; 3] = [64, 8, 1];
/// A crossing in a system without an end is sought up to so long after the start.
pub const ENDLESS_HORIZONS: [i64; 3] = [4, 32, 256];
/// A barrier keeps one part in so many of a strict claim's bound away from it.
pub const STRICT_PARTS: u16 = 1_024;
/// The points to which a barrier is fitted, its terms, and the rounds of the fit.
pub const FIT_SAMPLES: usize = 2_000;
pub const MAX_FIT_TERMS: usize = 70;
pub const FIT_ROUNDS: usize = 600;
/// The points at which the field has to point inward, for a side of its box to need no barrier.
pub const WALL_SAMPLES: usize = 200;
/// So often a fit is tried on as many new points.
pub const FIT_BATCHES: usize = 12;
/// The curves around one state: their degrees, their steps, and the share of the state's spread that they gain on it.
pub const FENCE_DEGREES: [usize; 2] = [4, 10];
pub const FENCE_STEPS: usize = 256;
pub const FENCE_SPARES: [f64; 4] = [1.0 / 8.0, 1.0 / 32.0, 1.0 / 128.0, 1.0 / 512.0];
/// A fit with less margin does not hold between its points.
pub const LEAST_FIT_MARGIN: f64 = 1e-4;
/// The work of the rules on all traps of one statement, and the share that one claim may take.
pub const TRAP_WORK: u64 = 4 * WORK;
pub const TRAP_CLAIM_PARTS: u64 = 4;
/// The fields in a trap are shown to stay below so many times the largest that was seen.
pub const TRAP_SPEED_FACTOR: f64 = 1e4;
