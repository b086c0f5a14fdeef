//! The budget of a search, and every limit and tolerance with its reason.
//!
//! The budget counts work, never time, so results are the same on every machine.

use std::cell::Cell;

/// The work that a search may still do.
pub struct Budget {
    effort: u32,
    left: Cell<u64>,
    spent: Cell<u64>,
}

impl Budget {
    /// A whole budget.
    pub fn new(effort: u32) -> Self {
        let budget = Self {
            effort: effort.max(1),
            left: Cell::new(0),
            spent: Cell::new(0),
        };
        budget.refill(1);
        budget
    }

    /// Sets what is left to one part in `parts` of a whole budget.
    pub fn refill(&self, parts: u64) {
        self.set(WORK * u64::from(self.effort) / parts);
    }

    pub fn set(&self, work: u64) {
        self.left.set(work);
    }

    pub fn left(&self) -> u64 {
        self.left.get()
    }

    /// All the work so far.
    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    pub fn spend(&self, work: u64) {
        self.left.set(self.left().saturating_sub(work));
        self.spent.set(self.spent().saturating_add(work));
    }

    /// A limit that is `base` at effort 1.
    pub fn limit(&self, base: usize) -> usize {
        base.saturating_mul(self.effort as usize)
    }
}

// Work

/// The work of one search at effort 1, in products of small integers. It takes a few seconds.
pub const WORK: u64 = 120_000_000;
/// The work of setting up an enclosure, which also makes a loop of trivial ones end.
pub const ENCLOSURE_OVERHEAD: u64 = 100;
/// A failed search gets one part in so many again, to look for a counterexample or an undefined
/// point. Single points cost far less than pieces.
pub const COUNTEREXAMPLE_SHARE: u64 = 4;
/// One part in so many goes to the values that a finding quotes.
pub const FINDING_SHARE: u64 = 8;
/// One part in so many goes to comparing two ends. Every statement of a file may ask.
pub const VALIDATION_SHARE: u64 = 20;
/// One part in so many goes to a sample of a plot, which takes hundreds.
pub const SAMPLE_SHARE: u64 = 50;
/// Room for the deepest expression that the parser accepts.
pub const STACK_BYTES: usize = 64 << 20;
/// The most scales whose constants are kept. A search seldom uses more than a dozen.
pub const MAX_SCALES: usize = 24;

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

/// The most pieces at effort 1. PVS takes minutes to typecheck a larger certificate.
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

// The rules in front of the checker.

/// The work of one step of a derivation, and of looking at one node of a term.
pub const STEP_WORK: u64 = 150;
pub const NODE_WORK: u64 = 12;
/// The most nodes of a term that is cheaper to multiply out than to wrap as an atom.
pub const SMALL_TERM: u32 = 24;

// Witnesses

/// The precision at which a term is first evaluated at a point. It then grows fourfold.
pub const FIRST_POINT_BITS: usize = 64;
/// An exact value is kept while it is at most so many times as long as the precision.
pub const EXACT_BITS_PER_BIT: usize = 8;
/// The largest binary exponent of a value at a point. It is that of about `exp(1e30)`.
pub const MAX_FLOAT_EXPONENT: i128 = 1 << 100;
/// The largest binary exponent of a number that is written out as a rational.
pub const MAX_WRITTEN_BITS: usize = 1 << 16;
/// The work of one operation at a point, with so many bits and an exact value so long.
pub const fn point_step_work(bits: usize, exact_bits: usize) -> u64 {
    let (words, exact_words) = (bits as u64 / 64, exact_bits as u64 / 64);
    40 + words * words / 4 + exact_words * (20 + exact_words / 2)
}

/// The work of one operation in floating point.
pub const ESTIMATE_STEP_WORK: u64 = 2;
/// The most ways in which a claim is taken to be true or false. Each gets a search of its own.
pub const MAX_SCENARIOS: usize = 128;
/// The least work for one of them, so that the first are searched even if the last are not.
pub const LEAST_SCENARIO_WORK: u64 = 50_000;
/// The largest float that a search visits. Its reciprocal is the nearest that it comes to 0.
pub const FARTHEST: f64 = 1e300;
/// The powers of ten by which the rungs of a ladder stand off an end or 0.
pub const LADDER: [i32; 16] = [1, 2, 3, 4, 6, 8, 11, 15, 21, 30, 45, 65, 90, 130, 200, 300];
/// The same beyond floating point, where each rung takes a rigorous evaluation.
pub const FAR_LADDER: [i64; 7] = [20, 40, 80, 160, 400, 1000, 4000];
/// The same for telling whether a term grows without bound. Each is twice the last.
pub const ESCAPE_LADDER: [i64; 7] = [4, 8, 16, 32, 64, 128, 256];
/// The bits to which the end that it leads to is known. They reach past its last rung.
pub const ESCAPE_BITS: usize = 960;
/// The bits to which an irrational limit of a variable is known.
pub const LIMIT_BITS: usize = 200;
/// Multiples of pi over this are tried as points. Sines are rational or simple roots there.
pub const PI_PARTS: u8 = 12;
/// The most steps of Newton's method towards the equations of a claim.
pub const NEWTON_STEPS: usize = 10;
/// The samples that are judged rigorously after their estimates have met a scenario.
pub const SURE_SAMPLES: usize = 4;
/// The bits to which an irrational witness is known.
pub const BRACKET_BITS: usize = 100;
/// The steps towards a zero, beyond one for each bit. They cross the exponents of floating point.
pub const MAX_BRACKET_STEPS: usize = 1100;
/// The highest degree of a polynomial whose roots are isolated exactly.
pub const MAX_EXACT_DEGREE: usize = 1000;
/// The bits of an extreme value that a descent in floating point can be trusted with.
pub const FLOAT_SEARCH_BITS: usize = 40;
/// The most steps of one descent in `n` variables.
pub const fn descent_steps(n: usize) -> usize {
    300 * n * (n + 1)
}

/// The steps without a gain after which a descent ends. They shrink its step a millionfold.
pub const fn descent_patience(n: usize) -> usize {
    60 + 40 * n
}

/// How hard points are looked for.
#[derive(Clone, Copy, Debug)]
pub struct Thoroughness {
    /// The work at effort 1.
    pub work: u64,
    pub samples: usize,
    /// The most descents for each scenario.
    pub starts: usize,
    /// Whether it climbs [`FAR_LADDER`].
    pub goes_far: bool,
}

/// Before the rules, where every true claim pays for it.
pub const QUICK: Thoroughness = Thoroughness {
    work: WORK / 150,
    samples: 120,
    starts: 2,
    goes_far: false,
};
/// After the rules have failed, and where a point is the answer.
pub const THOROUGH: Thoroughness = Thoroughness {
    work: WORK / 6,
    samples: 2000,
    starts: 12,
    goes_far: true,
};

// Statements for the rules

/// The work of all calls of the rules for one statement, at effort 1.
pub const RULES_WORK: u64 = WORK;
/// The work of judging the points that the rules suspect in one call.
pub const SUSPECT_WORK: u64 = WORK / 20;
/// A proof that the statement can do without gets one part in so many of what is left.
pub const SIDE_PROOF_SHARE: u64 = 8;
/// The most points that the rules are asked about after no evaluation could judge them.
pub const MAX_DOUBTS: usize = 4;
/// The most witnesses whose proof is tried.
pub const MAX_WITNESSES: usize = 6;
/// The digits of the ends of a range around an irrational witness, unless it needs more.
pub const WITNESS_DIGITS: i64 = 10;
/// The most times that a range is extended, or a list of roots, after a proof has failed.
pub const MAX_EXTENSIONS: usize = 12;
/// How far beyond an extreme value the end of a range is put, in percent of the tolerance: one
/// after the other, until one proves.
pub const RANGE_ENDS: [u32; 7] = [100, 70, 45, 300, 1000, 10_000, 100_000];
/// An extreme value that seems to be a fraction of so few bits is tried as the end itself.
pub const SHORT_FRACTION_BITS: usize = 12;
/// A range that does not prove is taken to be infinite if its peak is so many times a typical value,
/// and 1.
pub const UNBOUNDED_RATIO: f64 = 1e9;
/// The most roots of one statement. Each has a lemma and two checks of its own.
pub const MAX_ROOTS: usize = 100;
/// The cuts that look for them in floating point.
pub const ROOT_CUTS: usize = 12_000;
/// The rigorous values on one stretch where floating point cannot tell the sign.
pub const UNSURE_POINTS: usize = 48;
/// The most digits by which the ranges of two roots are narrowed to keep them apart.
pub const SEPARATING_DIGITS: i64 = 300;
/// A Taylor coefficient is read off differences with a step of 2 to minus this power of the width.
pub const DIFFERENCE_BITS: i64 = 112;
/// The work of taking up a goal, of making ready for the checker, of a linear program, and of asking
/// about a suspect point: each was measured against the checker's.
pub const GOAL_WORK: u64 = 5_000;
pub const SETUP_WORK: u64 = 2_000;
pub const PROGRAM_WORK: u64 = 20_000;
pub const ASKING_WORK: u64 = 50_000;
/// For a step that is easy if it works at all: one piece or a few.
pub const QUICK_WORK: u64 = 400_000;
/// For the checker's first try at a literal, before the search looks for a point of contact.
pub const FIRST_BOX_WORK: u64 = 3_000_000;
/// For a side condition that a rule can do without.
pub const SIDE_WORK: u64 = 4_000_000;
/// For multiplying out a term only to see what kind it is.
pub const FRACTION_WORK: u64 = 1_500_000;
/// For a value at a point.
pub const POINT_WORK: u64 = 2_000_000;
/// For showing that the hypotheses hold nowhere, which only adds a warning.
pub const VACUITY_WORK: u64 = 2_000_000;
/// These end a search that goes round: cuts and changes of variable on the way to one goal, side
/// conditions of side conditions, rounds of simple steps, and atoms inside the equations of atoms.
pub const MAX_GOAL_CUTS: u32 = 250;
pub const MAX_SUBSTITUTIONS: u32 = 24;
pub const MAX_SIDE_CONDITIONS: u32 = 10;
pub const MAX_SETTLE_ROUNDS: usize = 200;
pub const MAX_NORMAL_DEPTH: u32 = 600;
/// The most terms of a polynomial, which PVS multiplies out too.
pub const MAX_POLYNOMIAL_TERMS: usize = 6_000;
/// The most terms of a literal that is multiplied out at sight. A longer one may enclose worse.
pub const SHORT_POLYNOMIAL: usize = 12;
/// The most inequalities of an elimination, which can square their number at each step.
pub const MAX_LINEAR_ROWS: usize = 300;
/// Sample points inside a box, and the most unknowns whose corners are all sampled too.
pub const INNER_SAMPLES: usize = 24;
pub const CORNER_UNKNOWNS: usize = 6;
/// A range is sampled and cut by orders of magnitude when its ends are this far apart.
pub const WIDE_RATIO: f64 = 1_000.0;
/// The least room, relative to the literals, that is worth a multiplier's certificate.
pub const LEAST_MARGIN: f64 = 1e-9;
/// The bits to which a constant such as `pi/2` is bounded, when it is an end of a range.
pub const CONSTANT_BITS: u32 = 64;
/// Intervals take `exp` no further out than this, where its value has a few hundred bits.
pub const EXP_REACH: i32 = 200;
/// A term that is 0 to so many bits after the point counts as 0, until a rule says otherwise.
pub const CONTACT_BITS: u32 = 384;
/// How far from where the checker is stuck a contact is looked for, as a share of the range.
pub const SNAP_TOLERANCES: [f64; 6] = [0.6, 3e-2, 1e-3, 1e-5, 1e-8, 1e-12];
/// The largest denominator of `q` in a contact at `q*pi`, `sqrt(q)`, `exp(q)` or `ln(q)`.
pub const MAX_CONTACT_DENOMINATOR: u32 = 48;
/// The neighbourhoods of a contact that series are tried on, as halvings of the range. A large one
/// leaves the checker less to do, and a small one needs less of the tails.
pub const NEIGHBOURHOODS: [i64; 10] = [0, 1, 3, 5, 8, 14, 24, 44, 90, 180];
/// The same for points that may be counterexamples near a contact.
pub const SUSPECT_LADDER: [i64; 10] = [2, 6, 14, 30, 60, 120, 240, 480, 1000, 4000];
/// The orders of series, which rise by half until the leading term is known.
pub const FIRST_SERIES_ORDER: u32 = 3;
pub const MAX_SERIES_ORDER: u32 = 64;
/// The highest power that an exponential is shown to outgrow.
pub const MAX_DOMINATED_POWER: i64 = 200;
/// Exponents that go to infinity are ranked by their values where the unknown is this small.
pub const FAST_GROWTH_AT: f64 = 1e-12;
/// The highest power that is taken out of a logarithm, or multiple out of a sine, one step at a time.
pub const MAX_SPLIT_POWER: u32 = 64;
/// The doublings of an unbounded range's end that intervals are tried past.
pub const FAR_CUTS: i64 = 24;
/// Where several literals are cut outwards no further, and infinity is turned into 0.
pub const FAR_ENOUGH: u32 = 50;
/// A `floor` with no more values than this is split into them at once.
pub const FEW_FLOORS: f64 = 4.0;
