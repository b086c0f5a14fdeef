//! The limits and tolerances of the rules, and of the search for points.

use super::WORK;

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
/// The most hypotheses of one claim that it is tried on.
pub const MAX_HYPOTHESES: usize = 64;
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
/// The cuts after which polynomials in one unknown are settled by their exact roots. Most goals are
/// done sooner, with shorter derivations.
pub const CUTS_BEFORE_CELLS: u32 = 12;
/// The cuts after which a goal looks new enough for a dear attempt to run again.
pub const CUT_PERIOD: u32 = 4;
/// The most reductions on the way to one goal.
pub const MAX_REDUCTIONS: u32 = 4;
/// The work of a whole small problem.
pub const AMPLE_WORK: u64 = 8_000_000;
/// The most nodes of a goal that a trace writes out.
pub const MAX_WRITTEN_NODES: u64 = 2_000;
/// The most terms of a literal that is multiplied by its conjugate, which may square their number.
pub const MAX_CONJUGATE_TERMS: usize = 40;
/// The most unknowns that are written relative to one, and the relative error within which sampled
/// values count as those of a product.
pub const MAX_SEPARATED_UNKNOWNS: usize = 4;
pub const SEPARATION_TOLERANCE: f64 = 1e-9;
/// The most terms of different growth that are compared. Each becomes an unknown.
pub const MAX_GROWTHS: usize = 16;
/// The room above the highest exponent seen, where one term is compared with another. It costs
/// the bound a few percent.
pub const EXPONENT_MARGIN: f64 = 0.02;

// Improper integrals

/// The points of the domain among which the outermost are taken as samples.
pub const PARAMETER_POINTS: usize = 40;
/// An integrand's decay is read at so many halvings of its gap, and at twice and four times as many.
/// The later ones are for values that are out of reach at the first.
pub const FIT_RUNGS: [i64; 3] = [64, 8, 4];
/// How far a rate that is read so may be off: for a pure power, and beside a logarithm.
pub const EXACT_DECAY: f64 = 1e-6;
pub const ROUGH_DECAY: f64 = 2e-3;
/// The least rate that a reading can tell from none. Above it, no integral is said to diverge.
pub const NO_DECAY: f64 = 1e-11;
/// The most halvings of the gap at a cut. Each costs the quadrature a leaf or two.
pub const FARTHEST_CUT_BITS: i64 = 320;
/// Cuts are tried at each of the first so many halvings, and then at steps of that share of them.
pub const RUNG_SPACING: i64 = 8;
/// A value under 2 to minus this power counts as 0 in a guess. It is below every tolerance.
pub const NEGLIGIBLE_BITS: i128 = 900;
/// Two readings of the logarithm's power that differ by more show a wave, which blurs the rate by
/// up to the second number.
pub const WAVY_LOGS: f64 = 0.1;
pub const WAVY_DECAY: f64 = 0.12;
/// An integral is taken to be at least 2 to this power in size, since samples can miss a bump.
pub const LEAST_SIZE_BITS: f64 = -20.0;
/// The range of a tail is so many times as wide as samples need, and that many times more after
/// each proof that fails.
pub const FIRST_TAIL_SLACK: u8 = 2;
pub const TAIL_SLACK_GROWTH: u8 = 4;
/// The most guesses at the tails of one integral, and the work of proving one. A proof that finds
/// no counterexample and fails counts as two guesses, since it may take all that work.
pub const TAIL_ATTEMPTS: usize = 6;
pub const TAIL_WORK: u64 = WORK / 2;
/// The digits of the integrals in a claim, one after the other until it is settled.
pub const CLAIM_DIGITS: [i64; 10] = [2, 3, 5, 7, 10, 14, 20, 30, 45, 65];
/// The most times that the rests of a range are narrowed, and by how many digits at most.
pub const REST_ROUNDS: usize = 4;
pub const MAX_REST_STEP_DIGITS: i64 = 12;
/// The digits of the integrals in a range that falls short of its own.
pub const LOOSE_REST_DIGITS: i64 = 2;
/// Those for the coefficients of a model, and for where so many cannot be had.
pub const MODEL_REST_DIGITS: [i64; 2] = [13, 4];

/// The nodes of an expression with its sums and derivatives written out. The rules take no larger term.
pub const MAX_COMPUTED_NODES: u32 = 190_000;

/// The derivatives that the mean value rule takes one after the other. Convexity needs two.
pub const MAX_SLOPES: u32 = 3;

/// The digits of the box around a solution of several equations: first those of any witness, and
/// then nearly all that floating point has found. Newton's step needs only a few.
pub const SYSTEM_DIGITS: [i64; 2] = [10, 14];
pub const STEP_DIGITS: i64 = 8;

/// A long sum gets a whole budget for so many nodes, since each evaluation of it costs more.
pub const NODES_PER_EFFORT: u32 = 8000;
