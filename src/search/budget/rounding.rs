//! The limits of the search about floating-point programs.

/// The most nodes of a program, with its roundings.
pub const MAX_PROGRAM: usize = 20_000;
/// The most laws of exactness that are tried. Each adds a few nodes to the program.
pub const MAX_LAWS: usize = 64;
/// The most pairs of a sum and a constraint that are tried for the sum's sign.
pub const MAX_SIGN_TRIALS: usize = 400;
/// The degrees of a Taylor model, in the order of trial.
pub const MODEL_DEGREES: [u32; 8] = [1, 3, 5, 8, 11, 14, 18, 24];
/// A bound is sharp enough within this share of what the same analysis gives on a tiny piece.
pub const SHARPNESS: f64 = 0.01;
/// Cuts that win less than this share of a bound are not worth PVS's time.
pub const WORTHWHILE: f64 = 0.004;
/// The work of all pieces together, up to which a bound is sharpened. PVS repeats that work.
pub const NARROWING_WORK: u64 = 2_500_000;
/// A bound that is off by so many times what is sharp enough gets so many times that work.
pub const FAR_FROM_SHARP: (f64, u64) = (10.0, 5);
/// The same for a claim, or for a first bound.
pub const SETTLING_WORK: u64 = 40_000_000;
/// The most pieces, and the most cuts that lead to one.
pub const MAX_FLOAT_PIECES: usize = 6000;
pub const MAX_FLOAT_CUTS: usize = 400;
/// After so many tiny pieces on which a claim stays open, no cut is expected to help.
pub const HOPELESS_PIECES: usize = 12;
/// The work of the points at which a program is run, for its largest error or a counterexample.
pub const RUNNING_WORK: u64 = 12_000_000;
/// How many operations a report blames for a bound.
pub const BLAMED: usize = 3;
