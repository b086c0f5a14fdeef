//! The search for a best polynomial.

/// The bits of the first samples. They are doubled until they are well below the error.
pub const FIRST_FIT_BITS: usize = 80;
/// An error that these bits do not show is none: the function is taken for a polynomial.
pub const LAST_FIT_BITS: usize = 1280;
/// The bits by which the error must lie above the noise of the samples.
pub const FIT_GUARD_BITS: usize = 32;
/// The first samples for each swing of the error.
pub const SAMPLES_PER_SWING: usize = 8;
/// Peaks are level, and resolved, to 2 to minus this power of the error. That is the fifth digit.
pub const LEVEL_BITS: isize = 15;
/// The most exchanges on one grid. They converge quadratically.
pub const MAX_EXCHANGES: usize = 30;
/// The most halvings of the grid around the peaks. Only a jump or a cusp takes so many.
pub const MAX_GRID_HALVINGS: usize = 40;
/// The most work of all samples.
pub const MAX_FIT_WORK: u64 = 2 * super::WORK;
/// The most choices of the coefficients' exponents. They settle after two or three, unless the
/// format is far too short for the degree.
pub const MAX_EXPONENT_ROUNDS: usize = 6;
/// The most operations of all reductions for one degree. A basis that is half reduced still serves.
pub const MAX_LATTICE_WORK: u64 = 4_000_000;
/// The steps that move a least sum of squares towards a least maximum.
pub const REWEIGHTINGS: usize = 40;
