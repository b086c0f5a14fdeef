//! The limits of the search for the values of quantified variables.

/// The functions and kinks that are undone on the way to an unknown.
pub const MAX_INVERSIONS: u32 = 5;
/// The values that are tried for one quantifier, and those among them that solve a comparison.
pub const MAX_CANDIDATES: usize = 120;
pub const MAX_LANDMARKS: usize = 12;
/// The values of inner quantifiers that an outer one's candidates are tried with.
pub const MAX_INNER_CHOICES: usize = 6;
/// The nodes of one value, as a tree, and of a claim with all its instances.
pub const MAX_WITNESS_SIZE: u32 = 600;
pub const MAX_GROUND_SIZE: u32 = 200_000;
/// The counterexamples that may each change the choice, and the choices that may stay undecided.
pub const MAX_REFINEMENTS: usize = 40;
pub const MAX_FAILED_CHOICES: usize = 4;
/// The work of evaluating candidates at counterexamples.
pub const CHOICE_WORK: u64 = 100_000_000;
/// The branches of a proof in PVS, each of which reads the whole check.
pub const MAX_BRANCHES: usize = 128;
/// The pairs of ends between which a change of sign is tried.
pub const MAX_BRACKETS: usize = 6;
/// The comparisons of integers that are told that nothing lies between `n` and `n + 1`.
pub const MAX_GAPS: usize = 8;
