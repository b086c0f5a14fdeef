//! The limits and tolerances of the search on a closed box.

// Values at points

/// The precision that every search starts with. A product of two such numbers still fits in two
/// machine words.
pub const FIRST_BITS: u32 = 40;
/// The bits spent on telling a value from its reference, at effort 1. Equal values would take any
/// number.
pub const MAX_BITS: usize = 4096;
/// The bits that rounding takes from a model, beyond what it takes at a point.
pub const GUARD_BITS: f64 = 14.0;
/// The bits to which a room is known. It only picks the remedy, so an eighth is enough.
pub const SIGN_BITS: f64 = 3.0;
/// A value that is too large at this precision is taken to be so, and not a grown rounding error.
pub const BLOW_UP_BITS: u32 = 256;
/// The bits added when an argument is inside its domain and the enclosure does not show it: one
/// more machine word.
pub const DOMAIN_BITS: f64 = 64.0;
/// A longer exact value counts as unknown, since repeated squaring would fill the memory.
pub const MAX_EXACT_VALUE_BITS: usize = 1 << 14;
/// The longest denominator that a scale takes on to stay exact. Every coefficient grows by as much.
pub const MAX_EXACT_SCALE_BITS: usize = 1024;
/// The bits to which an irrational end is known at first, a few more than [`FIRST_BITS`].
pub const END_BITS: f64 = 44.0;
/// The same, after a statement has failed between such an end and its rational bound.
pub const FINE_END_BITS: f64 = 8.0 * END_BITS;
/// An end under 2 to minus this power may be 0, and is not told from it. It is below every `f64`.
pub const SMALLEST_END_BITS: f64 = 1500.0;
/// All vertices of a domain are tried in so many variables, and the others follow suit. Each one
/// more doubles the points.
pub const VERTEX_VARIABLES: usize = 6;
/// The points tried for a counterexample after the pieces have got stuck. They find one that fills
/// a few percent of the domain.
pub const SCATTERED_POINTS: usize = 128;
/// After so many of them whose side of the floor no precision told, the others get few bits.
pub const MAX_TIES: usize = 2;
/// Those few bits.
pub const TIE_BITS: f64 = 100.0;
/// The halvings towards a change of sign, which give more digits than a message shows.
pub const BISECTIONS: usize = 40;
/// How near to a worst point simple ones are tried, in bits of the width. Equality tends to hold at
/// simple points.
pub const SIMPLE_POINT_BITS: [i64; 4] = [3, 6, 12, 24];

/// The bits to which a counterexample's miss is known, for the three digits that are shown.
pub const MISS_BITS: f64 = 14.0;
/// The bits to which an operand outside its domain is known, for the nine digits that are shown.
pub const OPERAND_BITS: f64 = 40.0;
/// The bits of a sample of a plot, which are more than a screen shows.
pub const SAMPLE_BITS: f64 = 20.0;
/// The work of a sample that no enclosure counts: converting its point and its value.
pub const SAMPLE_OVERHEAD: u64 = 500;
/// A sample under 2 to minus this power counts as 0. It is about 1e-400, below every `f64`.
pub const SMALLEST_SAMPLE_BITS: f64 = 1330.0;
/// The digits of the room that a claim is reported to have. Plans do not sharpen it further.
pub const ROOM_DIGITS: i64 = 2;

/// The scattered points of which a walk towards a minimum starts from the lowest.
pub const WALK_STARTS: usize = 64;
/// The most sweeps of a walk over the variables. The pieces find what is left of a narrow valley.
pub const WALK_SWEEPS: usize = 40;
/// Its shortest step, as a part of the width. Near a smooth minimum the value is off by the square.
pub const SHORTEST_STEP: f64 = 1e-6;
/// Walks take one part in so many of the work of a range, so that they never crowd out the pieces.
pub const WALK_SHARE: u64 = 8;

// Integrals

/// As [`MAX_BITS`], for the relative accuracy of an integral, whose bits cost much more.
pub const MAX_INTEGRAL_BITS: usize = 160;
/// The most leaves of a mesh, at effort 1. Each is a term of the certificate.
pub const MAX_LEAVES: usize = 1500;
/// The deepest mesh. Only a singular integrand needs more, and no depth serves that.
pub const MAX_MESH_DEPTH: u32 = 300;
/// The least degree of an integrand. A lower one needs a finer mesh than it saves.
pub const FIRST_INTEGRAND_DEGREE: u32 = 8;
/// Past this degree a finer mesh is the cheaper way to gain.
pub const MAX_INTEGRAND_DEGREE: f64 = 120.0;
/// What a degree gains on a leaf that is well inside the radius of convergence.
pub const BITS_PER_INTEGRAND_DEGREE: f64 = 3.0;
/// The bits gained at a time on an integral whose distance from its reference is unknown.
pub const BLIND_INTEGRAL_BITS: f64 = 10.0;
/// The bits that rounding takes from a leaf. An error under that asks for precision, and not for a
/// finer mesh.
pub const QUADRATURE_NOISE_BITS: f64 = 12.0;
/// Leaves whose error is within so many bits of the worst are split together, which saves rounds.
pub const SPLIT_LEAF_BITS: f64 = 3.0;

// Pieces

/// The most pieces at effort 1. A claim that needs more seldom ends, and the rules should get it.
pub const MAX_PIECES: usize = 1500;
/// The most steps of all their plans, at effort 1, for the same reason.
pub const MAX_STEPS: usize = 10_000;
/// Multiplies both for a range that finishes loosely, since its pending pieces must all be kept.
pub const LOOSE_ALLOWANCE: usize = 3;
/// Such a range gets one part in so many of its budget again. It makes no more cuts for accuracy.
pub const LOOSE_SHARE: u64 = 2;
/// A range in so many variables gets a second budget before it finishes loosely. A piece near an
/// extreme then takes some percent of a budget, and dozens are needed.
pub const MANY_VARIABLES: u32 = 4;
/// The most cuts of one variable on the way to a piece. It bounds the depth of a certificate.
pub const MAX_CUTS: u32 = 200;
/// The most cuts towards a point where the two sides meet, at effort 1. If the polynomial can show
/// equality there, it soon does.
pub const MAX_TOUCHES: usize = 12;
/// The same, at any effort.
pub const MAX_TOUCHES_EVER: usize = 100;
/// The most such cuts of a whole cover, at effort 1. More show that the sides meet all along a
/// curve, which no cuts settle.
pub const MAX_TOUCHING_CUTS: usize = 64;
/// So many pieces with such a point may take any work. A polynomial often passes after a cut
/// through the point in each variable.
pub const FREE_TOUCHES: usize = 3;
/// The work on more of them, at effort 1. The rules do better there, and should not wait long.
pub const TOUCHING_WORK: usize = 6_000_000;
/// The most settings tried on one piece. It ends remedies that undo each other.
pub const MAX_ATTEMPTS: usize = 40;
/// A radius within so many bits of the rounding error at a point is itself rounding, so more bits
/// narrow it.
pub const ROUNDING_BITS: f64 = 16.0;
/// Within so many it may be, which is worth one try after the degree has stopped gaining.
pub const LIKELY_ROUNDING_BITS: f64 = 20.0;
/// A higher degree may take one part in so many of what is left, so that a cut can still follow.
pub const DEGREE_SHARE: u64 = 3;
/// A radius this many bits under the room will do: the model loses twice its radius, and the plan
/// some more.
pub const ROOM_BITS: f64 = 2.0;

// Cuts

/// A range whose ends differ by so many bits is cut at their geometric mean, since halving would
/// take as many cuts.
pub const WIDE_RANGE_BITS: f64 = 8.0;
/// A plain interval gains a bit a cut, so one that misses by more bits than this is not worth
/// following.
pub const MENDABLE_BITS: f64 = 6.0;
/// The degree at which cuts are compared. It ranks them as a higher one would, at less cost.
pub const fn trial_degree(variables: usize) -> u32 {
    if variables > 3 { 3 } else { 6 }
}

/// The least gain of the plain interval that counts for a cut. Less is within the noise of the
/// trial.
pub const INTERVAL_GAIN_BITS: f64 = 0.4;
/// What a bit of the interval is worth in bits of the radius, which a cut narrows several times as
/// fast.
pub const INTERVAL_WEIGHT: f64 = 3.0;
/// So many earlier cuts of a variable count as one bit against it, so that the others get their
/// turn.
pub const CUTS_PER_BIT: f64 = 3.0;

/// A model is useless when its radius is within so many bits of the width of the plain interval,
/// which is where the checker drops the polynomial of some operand.
pub const USELESS_MODEL_BITS: f64 = 3.0;
/// And within so many of what the interval misses by. With a smaller radius a plan may still do.
pub const USELESS_MARGIN_BITS: f64 = 1.5;
/// The rounds of cuts that slice a variable, to see what cutting it can gain. Eight slices part
/// the peaks of a sum, and more cost more than they find.
pub const SLICING_ROUNDS: u32 = 3;
/// The weight of what one cut gains at once, beside what all the slices gain.
pub const IMMEDIATE_WEIGHT: f64 = 0.3;
/// What a cut at the very edge counts against itself, so that a tie goes to the middle.
pub const EDGE_PENALTY: f64 = 0.05;
/// The least part of the overshoot that a variable must promise to remove. Below it the interval
/// has given what it can, and the model decides the cut.
pub const LEAST_INTERVAL_GAIN: f64 = 0.1;
/// A range from 0 that is under 2 to minus this power is cut at its square. Whatever has drawn the
/// cuts that near to 0 may lie at any depth, and ordinary tolerances are met before.
pub const NEAR_ZERO_BITS: f64 = 32.0;
/// The work of finding the ends of the slices of one variable.
pub const SLICING_WORK: u64 = 2000;

// Degrees

/// The most terms that a dense model may have. One product of larger ones takes the whole budget.
pub const MAX_TERMS: f64 = 50_000.0;
/// The highest degree, for the same reason in one variable.
pub const MAX_DEGREE: u32 = 1500;
/// Work that is too little to be worth a cut in several variables.
pub const SLIGHT_WORK: f64 = 1.5e6;
/// The highest degree of a polynomial that is kept whole from the start. Above it the high terms
/// seldom matter.
pub const MAX_FIRST_DEGREE: u32 = 160;
/// A degree that gains fewer bits shows that the series does not converge on the piece.
pub const LEAST_GAIN_BITS: f64 = 0.2;
/// A degree that gains so many bits beats a cut at any height.
pub const FAST_GAIN_BITS: f64 = 2.0;
/// The degree to start with in `n` variables, which keeps a model under some hundreds of terms.
pub const fn base_degree(n: u32) -> u32 {
    match n {
        0 | 1 => 8,
        2 => 6,
        3 | 4 => 4,
        5..=12 => 3,
        _ => 2,
    }
}

/// Up to here a higher degree beats a cut in `n` variables, however slowly it gains. `inner` is the
/// highest degree of a polynomial inside, below which nothing converges.
pub fn cheap_degree(n: u32, inner: u32, has_integral: bool) -> u32 {
    match n {
        0 | 1 if has_integral => 4 * inner + 32,
        0 | 1 => (2 * inner + 16).max(24),
        2 => (inner + 12).max(18),
        3 => (inner + 6).max(10),
        4 => (inner + 3).max(7),
        _ => (inner + 2).max(5),
    }
}

// Plans

/// The most steps of one plan, at effort 1. It leaves some of [`MAX_STEPS`] to the other pieces.
pub const MAX_PLAN_STEPS: usize = 4000;
/// The most machine words of coefficients in the open cells of a plan, which bounds its memory.
pub const MAX_PLAN_WORDS: usize = 1 << 22;
/// The steps spent on a better worst point, once the model is known to fail.
pub const LAST_PLAN_STEPS: usize = 40;
/// The steps after which a low point is looked for directly. Most plans are done by then.
pub const DESCENT_STEPS: usize = 6;
/// The most sweeps over the variables in that descent. A narrow valley is left to the plan.
pub const DESCENT_SWEEPS: usize = 12;
/// The work spent on telling how much room a claim has on one piece, which is only for the report.
pub const SHARPENING_WORK: u64 = 200_000;
/// A plan for a claim may take one part in so many of what is left, so that cuts can follow.
pub const CLAIM_PLAN_SHARE: u64 = 4;
/// The same for a plan that nothing depends on: one that suggests a point, or tries for more than
/// is required.
pub const SPARE_PLAN_SHARE: u64 = 16;
/// The same for a range, whose halves would need plans as long.
pub const RANGE_PLAN_SHARE: u64 = 2;
/// The same for a range that finishes loosely, which has many pieces to serve.
pub const LOOSE_PLAN_SHARE: u64 = 8;

// Ranges

/// The most times that one piece may move an extreme value before it is enclosed again.
pub const MAX_ROUNDS: usize = 8;
/// The steps for the plans of a range that finishes loosely, at effort 1.
pub const SPARE_STEPS: usize = 2000;
/// The power of ten that stands in for the tolerance of an expression that seems to be 0, where a
/// relative one cannot be met.
pub const fn vanishing_exponent(variables: u32) -> i64 {
    if variables > 1 { -6 } else { -20 }
}

/// Exact arithmetic gives exact ends, which is worth so many more bits.
pub const EXACT_RANGE_BITS: u64 = 20;
/// The same for a polynomial, where it nearly always succeeds.
pub const EXACT_POLYNOMIAL_BITS: u64 = 64;
/// A value at a corner that is this short is worth hitting exactly.
pub const SHORT_VALUE_BITS: usize = 24;
/// An exact end that is this short reads better than a rounded one.
pub const SHORT_END_BITS: usize = 32;

/// A little more than `log2(10)`.
pub const BITS_PER_DIGIT: f64 = 3.4;
/// The bits that a range starts with beyond its tolerance, for what rounding takes.
pub const TOLERANCE_BITS: u32 = 16;

// Models

/// The degree that the remainder of a polynomial of degree `order` starts with. The terms up to
/// `order` cancel, so only the others say anything.
pub const fn remainder_degree(variables: usize, order: u32) -> u32 {
    order + if variables > 1 { 2 } else { 4 + order / 8 }
}

/// How far an end of a remainder may be off, in millionths of the larger: what is tried as long as it
/// takes no cut, and what is required. Each digit costs more pieces in more variables.
pub const fn remainder_tolerance(variables: u32) -> (u32, u32) {
    match variables {
        0 | 1 => (20, 6_000),
        2 | 3 => (8_000, 8_000),
        4 | 5 => (8_000, 40_000),
        _ => (40_000, 40_000),
    }
}

/// A longer midpoint is rounded, since every term of the polynomial repeats it.
pub const MAX_CENTER_BITS: usize = 256;
/// The digits of a center that is not rational: those of an `f64`.
pub const CENTER_DIGITS: i64 = 16;
/// The bits that those digits are taken from.
pub const CENTER_BITS: f64 = 64.0;
/// A center under 2 to minus this power may be 0, and is not told from it.
pub const SMALLEST_CENTER_BITS: f64 = 1000.0;
/// An irrational midpoint moves by up to one part in so many of the width, to a short decimal.
pub const CENTER_SHIFT_PARTS: u32 = 200;
/// The bits of the highest coefficient that the first attempt aims at. They recognise the fractions
/// of most series.
pub const COEFFICIENT_BITS: u32 = 80;
/// The same with an integral, whose bits cost much more.
pub const INTEGRAL_COEFFICIENT_BITS: u32 = 54;
/// The most bits of a coefficient that is kept as a fraction. `1/200!` fits.
pub const MAX_FRACTION_BITS: usize = 1400;
/// A fraction counts as the true value when chance would explain it once in 2 to this power.
pub const CERTAINTY_BITS: usize = 36;
/// The bits by which rounding a coefficient stays under the remainder, so that no digit shown
/// changes.
pub const UNDER_REMAINDER: f64 = 24.0;
/// The bits by which it stays under the coefficient: about those of an `f64`.
pub const UNDER_ITSELF: f64 = 50.0;
/// Spare degrees allow a larger box and so fewer bits, but only up to so many terms.
pub const MAX_EXPANSION_TERMS: f64 = 2000.0;
/// The most bits of a model that coefficients are read off, at effort 1. More would not fit in the
/// budget.
pub const MAX_EXPANSION_BITS: usize = 100_000;
/// The boxes tried. Each doubles the bits, and a function with a kink never yields.
pub const EXPANSION_ATTEMPTS: usize = 4;
/// Each way of expanding gets one part in so many of a budget.
pub const EXPANSION_SHARE: u64 = 2;
