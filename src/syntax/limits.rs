//! The limits on input, which keep every later stage within its time, memory and stack.

use super::ast::Span;
use super::error::Error;

pub const FILE_BYTES: usize = 8 << 20;
pub const NAME_CHARACTERS: usize = 200;
/// Brackets, signs, exponents, `if`, `not`, `implies` and `iff` inside each other.
pub const NESTING: u32 = 1000;
/// The height of an expression with its `def`s expanded. A sum of n terms has height n.
pub const DEPTH: u32 = 4000;
/// The nodes of an expression with its `def`s expanded.
pub const SIZE: u32 = 1_000_000;
/// The tokens of one statement.
pub const TOKENS: usize = 500_000;
/// The steps to read a whole file: about two for each node of an expansion, and more for a long constant.
pub const WORK: u64 = 10_000_000;
/// The digits of a literal, and the magnitude of its decimal exponent.
pub const LITERAL_DIGITS: usize = 10_000;
/// The bits of the numerator or denominator of a constant, and a literal's binary exponent.
pub const CONSTANT_BITS: u64 = 1 << 16;
/// The magnitude of a constant integer exponent.
pub const EXPONENT: u64 = 100_000;
/// The comparisons of one claim.
pub const COMPARISONS: usize = 1000;
pub const DEGREE: u32 = 200;
/// The monomials that a model's degree allows in its variables.
pub const TERMS: u64 = 25_000;
pub const DIGITS: u32 = 200;
/// The variables of a statement.
pub const VARIABLES: usize = 16;
/// Those of a prover's sequent, in which each component of a vector counts.
pub const SEQUENT_VARIABLES: usize = 30;
/// The parameters of a `def`, and the variables of any expression.
pub const PARAMETERS: usize = 64;
/// The equations that one statement or `ode` takes.
pub const EQUATIONS: usize = 16;
/// The different calls of their solutions in one statement, and the nodes of the time of one.
pub const CALLS: usize = 32;
pub const TIME_SIZE: u32 = 200;
/// The quantifiers of one statement or `def`, with its predicates expanded.
pub const QUANTIFIERS: u32 = 16;
/// The entries of one `using`.
pub const FACTS: usize = 64;
/// The characters of the path of an `import`.
pub const PATH_CHARACTERS: usize = 1000;
/// The files that one file imports, directly or not.
pub const IMPORTS: usize = 2000;
/// The count of a loop.
pub const ITERATIONS: i64 = 10_000;
/// The terms of all sums and products in one expression, and of those that a lemma lists one by one.
pub const SUMMANDS: i64 = 20_000;
pub const LISTED_SUMMANDS: i64 = 500;
/// The ulps after `libm`.
pub const LIBM_ULPS: i64 = 1 << 20;
/// Of an FPCore file: the brackets inside each other, the programs, and the expressions that one
/// program and all together evaluate with their loops unrolled.
pub const FPCORE_NESTING: usize = 500;
pub const FPCORES: usize = 2000;
pub const FPCORE_STEPS: usize = 30_000;
pub const FPCORE_FILE_STEPS: usize = 1_000_000;
/// The errors after which the rest of a file is not read.
pub const ERRORS: usize = 500;

pub(super) fn check_file(bytes: usize) -> Result<(), Error> {
    if bytes <= FILE_BYTES {
        return Ok(());
    }
    let message = format!(
        "the file is larger than the limit of {} MiB",
        FILE_BYTES >> 20
    );
    Err(Error::of_file(message).with_help("split it into several files"))
}

pub(super) fn too_deep(span: Span) -> Error {
    Error::new(
        span,
        format!("the expression is more than {DEPTH} operations deep, which is the limit"),
    )
    .with_help("group the terms of a long sum or product with brackets")
}
