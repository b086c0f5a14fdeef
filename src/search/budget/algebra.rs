//! The limits of the algebra of polynomials under hypotheses.

// Certificates

/// The work of adding a multiple of one term to a polynomial, with short coefficients.
pub const TERM_WORK: usize = 6;
/// The products and sums of floats that count as one unit of work.
pub const FLOPS_PER_WORK: usize = 12;
/// The work of a linear program with so many rows and coefficients.
pub const fn simplex_work(rows: usize, coefficients: usize) -> usize {
    2_000 + coefficients * (20 + rows / 4)
}
/// The most rows of a linear program, since it cannot be stopped on its way.
pub const MAX_SIMPLEX_ROWS: usize = 600;
/// The highest degree of a fact. Twice as much and the extra degrees fit in a byte.
pub const MAX_CONE_DEGREE: usize = 100;
/// How far the degree of a certificate, and of a consequence of equations, may pass that of the facts.
pub const EXTRA_DEGREE: usize = 6;
pub const BASIS_EXTRA_DEGREE: usize = 3;
/// The most consequences of equations, and the work of finding them.
pub const MAX_BASIS: usize = 40;
pub const BASIS_WORK: u64 = 500_000;
/// The most products of facts in one degree, and the most monomials to make squares of.
pub const MAX_PRODUCTS: usize = 400;
pub const MAX_ROOTS_OF_SQUARES: usize = 4_000;
/// The most terms of a polynomial that is squared because it is not 0.
pub const MAX_SQUARED_TERMS: usize = 12;
/// The steps of the interior-point method: the most, and those that there must be work for.
pub const MAX_INTERIOR_STEPS: usize = 50;
pub const USUAL_INTERIOR_STEPS: usize = 24;
/// The most times that a semidefinite program is narrowed to a face.
pub const MAX_FACES: u32 = 8;
/// The bits to which its solution is rounded, one after the other. Few make a short certificate.
pub const GRAM_BITS: [i64; 7] = [1, 4, 7, 11, 16, 23, 32];
/// The starts and the steps of the search for a point where all facts hold, and its most work.
pub const POINT_STARTS: usize = 12;
pub const POINT_SWEEPS: usize = 60;
pub const CONSISTENCY_WORK: u64 = 100_000;

// Systems of polynomials

/// The work of looking for a certificate: before a case that may spare the search, and before an
/// unknown is eliminated.
pub const GLANCE_WORK: u64 = 300_000;
pub const CERTIFICATE_WORK: u64 = 2_500_000;
/// The most cases and eliminations on the way to one system.
pub const MAX_SYSTEM_STEPS: u32 = 60;
/// The most atoms whose relations are read, and the most terms of one fact.
pub const MAX_SYSTEM_ATOMS: usize = 80;
pub const MAX_ROW_TERMS: usize = 1_500;
/// The most facts that the elimination of one unknown may add.
pub const MAX_ELIMINATION_PAIRS: usize = 40;
/// The most equations that are drawn from one certificate. Each takes steps for all its summands.
pub const MAX_DRAWN_EQUATIONS: usize = 6;
/// The most atoms among which a rotation is looked for.
pub const MAX_ROTATED_ATOMS: usize = 24;
/// The digits of the bounds of a constant such as `pi`, as an atom.
pub const ATOM_BOUND_DIGITS: i64 = 5;

/// The nodes of a term that is worth a name if several facts share it, and the most such names.
pub const LONG_TERM: u32 = 7;
pub const MAX_SHARED_TERMS: usize = 8;

// Functions that are not algebraic

/// The highest multiple of an angle or an exponent that is multiplied out.
pub const MAX_MULTIPLE: u32 = 12;
/// An angle is placed among the multiples of `pi` up to so many on each side of 0.
pub const HALF_TURNS: i64 = 2;
/// The most angles and exponents whose cases are taken for one system.
pub const MAX_LIFTS: usize = 10;
/// The slopes of a sector are multiples of one over this, and are read off so many samples a side.
pub const SECTOR_PARTS: f64 = 64.0;
pub const SECTOR_SAMPLES: i32 = 120;
/// The neighbourhoods of an equilibrium that sectors are tried on, as halvings of the box.
pub const SECTOR_HALVINGS: [i64; 3] = [0, 2, 5];

/// The nodes of a literal past which it is left to enclosures, as a long sum is.
pub const MAX_ALGEBRA_NODES: u32 = 4000;
