//! The limits and tolerances of the search for cases in many variables.

/// The numbers of variables for which it goes first. With fewer, a high degree is cheap and the
/// other searches do better. With more, a claim that needs cuts needs too many.
pub const CASE_VARIABLES: std::ops::RangeInclusive<usize> = 5..=7;
/// Its work at effort 1, which is about twice what the hardest of Flyspeck's inequalities take.
pub const CASE_WORK: u64 = 600_000_000;
/// The most for each distinct node of the claim. A short claim that takes more has thousands of
/// pieces along some edge, where the rules do better and should not wait.
pub const CASE_WORK_PER_NODE: u64 = 4_000_000;
/// The most nodes of a claim with its definitions written out, at effort 1. PVS takes some
/// milliseconds for each, and a larger claim would pass its time limit.
pub const MAX_CASE_NODES: u64 = 15_000;
/// A plain inequality that takes less is left to the checker of boxes, which also tells its room.
pub const SLIGHT_CASE_WORK: u64 = 2_000_000;
/// The first precision. Nearly all products of two coefficients then fit a machine word in PVS.
pub const CASE_BITS: u32 = 28;
/// The bits that are added where rounding is what a model loses.
pub const MORE_CASE_BITS: u32 = 14;
/// The most bits. A claim that needs more has next to no room, and is for the rules.
pub const MAX_CASE_BITS: u32 = 56;
/// A radius of so few bits is mostly rounding.
pub const CASE_ROUNDING_BITS: usize = 12;
/// The same for a model whose highest terms have been rounded away.
pub const FLAT_ROUNDING_BITS: usize = 20;
/// The degree that each piece starts with.
pub const FIRST_CASE_DEGREE: u32 = 4;
/// Past this degree a cut is cheaper.
pub const LAST_CASE_DEGREE: u32 = 6;
/// A higher degree is tried if the room is at least this part of the radius.
pub const CASE_DEGREE_GAIN: f64 = 0.2;
/// The most cuts on the way to a piece. They narrow six variables a few hundred times.
pub const MAX_CASE_CUTS: u32 = 48;
/// A mixture may take so many times the work of its models, since a cut would take more.
pub const MIXTURE_SHARE: u64 = 2;
/// And at least this much, for models that cost next to nothing.
pub const LEAST_MIXTURE_WORK: u64 = 300_000;
/// The weights tried on one part of a piece before it is halved.
pub const WEIGHT_ROUNDS: usize = 6;
/// A smaller share of the weights is the noise of the linear program.
pub const LEAST_WEIGHT: f64 = 1e-4;
/// The smallest weight in a sum, so that rounding it changes little.
pub const WEIGHT_UNITS: f64 = 256.0;
/// The line between two low points is tried in so many steps.
pub const SEGMENT_POINTS: u32 = 6;
