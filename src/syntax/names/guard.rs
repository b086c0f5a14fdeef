//! Builds and expands expressions within the limits.

use crate::Rat;
use crate::big::Signed;
use crate::stage::syntax::ast::{Binary, Expr, Kind, Span};
use crate::stage::syntax::error::Error;
use crate::stage::syntax::expand::{Builder, Expansion};
use crate::stage::syntax::limits::{
    CONSTANT_BITS, DEPTH, EXPONENT, PARAMETERS, SIZE, WORK, too_deep,
};
use std::collections::HashMap;

/// The further steps for a node that is written, and so stays in memory.
const WRITTEN_WORK: u64 = 8;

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
pub(crate) struct Guard {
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

    pub fn substitute(
        &mut self,
        expr: &Expr,
        values: &HashMap<String, Expr>,
    ) -> Result<Expr, Error> {
        Expansion::substituting(self, expr, values)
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
        self.charge(u64::from(expr.kind().own_size()) + folded, &span)?;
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
