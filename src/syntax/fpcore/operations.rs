//! FPCore's numbers, constants and operations, as exact expressions.

use crate::Rat;
use crate::big::Zero;
use crate::stage::syntax::ast::{Binary, Claim, Expr, Kind, Relation, Span};
use crate::stage::syntax::error::{Error, count, quote};
use crate::stage::syntax::function::Unary;
use crate::stage::syntax::grammar::literal;

/// Who computes an operation.
#[derive(Clone, Copy, PartialEq)]
pub enum Provider {
    /// IEEE 754 has it correctly rounded.
    Hardware,
    Library,
}

/// The value of a word that starts as a number does.
pub fn number(word: &str, span: &Span) -> Option<Result<Rat, Error>> {
    let digits = word.strip_prefix(['-', '+']).unwrap_or(word);
    digits
        .strip_prefix('.')
        .unwrap_or(digits)
        .starts_with(|c: char| c.is_ascii_digit())
        .then(|| {
            let malformed = || Error::new(span.clone(), format!("{} is not a number", quote(word)));
            let part = |text: &str| match literal::length(text) == Some(text.len()) {
                true => literal::value(text, span.clone()),
                false => Err(malformed()),
            };
            let (above, below) = digits.split_once('/').unwrap_or((digits, "1"));
            let (above, below) = (part(above)?, part(below)?);
            let size = (!below.is_zero())
                .then(|| above / below)
                .ok_or_else(malformed)?;
            Ok(if word.starts_with('-') { -size } else { size })
        })
}

pub fn relation(word: &str) -> Option<Relation> {
    Some(match word {
        "<" => Relation::Lt,
        "<=" => Relation::Le,
        ">" => Relation::Gt,
        ">=" => Relation::Ge,
        "==" => Relation::Eq,
        "!=" => Relation::Ne,
        _ => return None,
    })
}

/// Builds the nodes of one written operation.
pub struct At<'s>(pub &'s Span);

impl At<'_> {
    pub fn node(&self, kind: Kind) -> Expr {
        Expr::new(kind, self.0.clone())
    }

    pub fn whole(&self, n: i32) -> Expr {
        self.node(Kind::Number(Rat::from_integer(n.into())))
    }

    fn unary(&self, function: Unary, a: &Expr) -> Expr {
        self.node(Kind::Unary(function, a.clone()))
    }

    fn binary(&self, operator: Binary, a: &Expr, b: &Expr) -> Expr {
        self.node(Kind::Binary(operator, a.clone(), b.clone()))
    }

    pub fn constant(&self, name: &str) -> Option<Expr> {
        let (pi, over) = (self.node(Kind::Pi), |a: &Expr, b: &Expr| {
            self.binary(Binary::Div, a, b)
        });
        let (ln, root) = (
            |n| self.unary(Unary::Ln, &self.whole(n)),
            |a: &Expr| self.unary(Unary::Sqrt, a),
        );
        let (one, two) = (self.whole(1), self.whole(2));
        Some(match name {
            "E" => self.node(Kind::E),
            "PI" => pi,
            "PI_2" => over(&pi, &two),
            "PI_4" => over(&pi, &self.whole(4)),
            "M_1_PI" => over(&one, &pi),
            "M_2_PI" => over(&two, &pi),
            "M_2_SQRTPI" => over(&two, &root(&pi)),
            "LN2" => ln(2),
            "LN10" => ln(10),
            "LOG2E" => over(&one, &ln(2)),
            "LOG10E" => over(&one, &ln(10)),
            "SQRT2" => root(&two),
            "SQRT1_2" => over(&one, &root(&two)),
            _ => return None,
        })
    }

    /// The exact result.
    pub fn operation(&self, name: &str, operands: &[Expr]) -> Result<(Expr, Provider), Error> {
        use Binary::{Add, Atan2, Div, Max, Min, Mul, Pow, Sub};
        use Provider::{Hardware, Library};
        let zero = self.whole(0);
        let by_sign = |a: &Expr, negative: Expr, other: Expr| {
            self.node(Kind::If(
                Claim::Compare(Relation::Lt, a.clone(), zero.clone()),
                negative,
                other,
            ))
        };
        Ok(match (name, operands) {
            ("-", [a]) => (self.unary(Unary::Neg, a), Hardware),
            ("+", [a, b]) => (self.binary(Add, a, b), Hardware),
            ("-", [a, b]) => (self.binary(Sub, a, b), Hardware),
            ("*", [a, b]) => (self.binary(Mul, a, b), Hardware),
            ("/", [a, b]) => (self.binary(Div, a, b), Hardware),
            ("fma", [a, b, c]) => (self.binary(Add, &self.binary(Mul, a, b), c), Hardware),
            ("fmin", [a, b]) => (self.binary(Min, a, b), Hardware),
            ("fmax", [a, b]) => (self.binary(Max, a, b), Hardware),
            ("fdim", [a, b]) => (self.binary(Max, &self.binary(Sub, a, b), &zero), Hardware),
            ("cast", [a]) => (a.clone(), Hardware),
            ("fabs", [a]) => (self.unary(Unary::Abs, a), Hardware),
            ("sqrt", [a]) => (self.unary(Unary::Sqrt, a), Hardware),
            ("floor", [a]) => (self.unary(Unary::Floor, a), Hardware),
            ("ceil", [a]) => (self.unary(Unary::Ceil, a), Hardware),
            ("trunc", [a]) => (
                by_sign(a, self.unary(Unary::Ceil, a), self.unary(Unary::Floor, a)),
                Hardware,
            ),
            ("pow", [a, b]) => (self.binary(Pow, a, b), Library),
            ("atan2", [a, b]) => (self.binary(Atan2, a, b), Library),
            ("hypot", [a, b]) => (
                self.unary(
                    Unary::Sqrt,
                    &self.binary(Add, &self.binary(Mul, a, a), &self.binary(Mul, b, b)),
                ),
                Library,
            ),
            ("exp2", [a]) => (self.binary(Pow, &self.whole(2), a), Library),
            ("log", [a]) => (self.unary(Unary::Ln, a), Library),
            (_, [a])
                if let Some(function) = Unary::named(name)
                    .filter(|f| !matches!(f, Unary::Abs | Unary::Ln | Unary::Sign)) =>
            {
                (self.unary(function, a), Library)
            }
            _ => {
                let message = format!(
                    "tm2pvs has no operation {} of {}",
                    quote(name),
                    count(operands.len(), "operand")
                );
                return Err(Error::new(self.0.clone(), message));
            }
        })
    }
}
