//! The limits on input, which keep every later stage within its time, memory and stack.

use super::expand::{Builder, Expansion};
use super::{Binary, Error, Expr, Kind, Span};
use crate::Rat;
use num_traits::Signed;

pub const FILE_BYTES: usize = 8 << 20;
pub const NAME_CHARACTERS: usize = 200;
/// Brackets, signs and exponents inside each other.
pub const NESTING: u32 = 1000;
/// The height of an expression with its `def`s expanded. A sum of n terms has height n.
pub const DEPTH: u32 = 4000;
/// The nodes of an expression with its `def`s expanded.
pub const SIZE: u32 = 1_000_000;
/// The tokens of one statement.
pub const TOKENS: usize = 500_000;
/// The steps to read a whole file: about two for each node of an expansion, and more for a long constant.
pub const WORK: u64 = 10_000_000;
/// The further steps for a node that is written, and so stays in memory.
const WRITTEN_WORK: u64 = 8;
/// The digits of a literal, and the magnitude of its decimal exponent.
pub const LITERAL_DIGITS: usize = 10_000;
/// The bits of the numerator or denominator of a constant, and a literal's binary exponent.
pub const CONSTANT_BITS: u64 = 1 << 16;
/// The magnitude of a constant integer exponent.
pub const EXPONENT: u64 = 100_000;
/// The comparisons of one `prove`.
pub const COMPARISONS: usize = 1000;
pub const DEGREE: u32 = 200;
/// The monomials that a model's degree allows in its variables.
pub const TERMS: u64 = 25_000;
pub const DIGITS: u32 = 200;
/// The variables of a statement.
pub const VARIABLES: usize = 16;
/// The parameters of a `def`, and the variables of any expression.
pub const PARAMETERS: usize = 64;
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

fn too_long(span: Span) -> Error {
    Error::new(
        span,
        format!(
            "the exact value of this constant is longer than the limit of {CONSTANT_BITS} bits"
        ),
    )
    .with_help("a power `a^b` that need not be exact can be written `exp(b*ln(a))`")
}

fn bits(value: &Rat) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// Builds expressions within the limits, and counts the work for one file.
#[derive(Default)]
pub(super) struct Guard {
    work: u64,
}

impl Guard {
    pub fn is_spent(&self) -> bool {
        self.work > WORK
    }

    fn charge(&mut self, work: u64, span: &Span) -> Result<(), Error> {
        self.work += work;
        if self.is_spent() {
            let message = format!("the file takes more than the limit of {WORK} steps to expand");
            return Err(Error::new(span.clone(), message).with_help("split it into several files"));
        }
        Ok(())
    }

    pub fn build_written(&mut self, kind: Kind, span: Span) -> Result<Expr, Error> {
        self.charge(WRITTEN_WORK, &span)?;
        self.build(kind, span)
    }

    /// Expands all calls, unless that passes a limit.
    pub fn inline(&mut self, expr: &Expr) -> Result<Expr, Error> {
        Expansion::inlining(self).run(expr).map_err(|error| {
            let cause = if self.is_spent() {
                ""
            } else {
                "with its `def`s expanded, "
            };
            Error {
                span: expr.span(),
                message: format!("{cause}{}", error.message),
                help: error.help,
            }
        })
    }
}

impl Builder for Guard {
    type Fault = Error;

    fn visit(&mut self, expr: &Expr, depth: u32) -> Result<(), Error> {
        if depth > DEPTH {
            return Err(too_deep(expr.span()));
        }
        self.charge(1, &expr.span())
    }

    fn build(&mut self, kind: Kind, span: Span) -> Result<Expr, Error> {
        if let Kind::Binary(Binary::Pow, base, exponent) = &kind
            && let Some(power) = exponent.rational().filter(|power| power.is_integer())
        {
            let Some(power) = u64::try_from(power.numer().abs())
                .ok()
                .filter(|&n| n <= EXPONENT)
            else {
                let message = format!("an integer exponent is past the limit of {EXPONENT}");
                return Err(Error::new(exponent.span(), message).with_help(
                    "for a positive `a`, the power `a^b` can be written `exp(b*ln(a))`",
                ));
            };
            if base
                .rational()
                .is_some_and(|base| (bits(base) - 1) * power > CONSTANT_BITS)
            {
                return Err(too_long(span));
            }
        }
        let expr = Expr::new(kind, span.clone());
        if expr
            .rational()
            .is_some_and(|value| bits(value) > CONSTANT_BITS)
        {
            return Err(too_long(span));
        }
        // Reducing a fraction takes time quadratic in its length.
        let operands = expr.children().into_iter().chain([&expr]);
        let longest = operands
            .filter_map(Expr::rational)
            .map(bits)
            .max()
            .unwrap_or(0);
        let folded = if expr.rational().is_some() {
            longest * longest / 12_000
        } else {
            0
        };
        self.charge(1 + folded, &span)?;
        if expr.depth() > DEPTH {
            Err(too_deep(span))
        } else if expr.size() > SIZE {
            Err(Error::new(
                span,
                format!("the expression has more than {SIZE} operations, which is the limit"),
            ))
        } else if expr.free_variables().len() > PARAMETERS {
            Err(Error::new(
                span,
                format!("the expression has more than {PARAMETERS} variables, which is the limit"),
            ))
        } else {
            Ok(expr)
        }
    }
}
