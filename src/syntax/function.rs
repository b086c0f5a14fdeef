//! The functions of one argument, each described once.
//!
//! The parser, the search, the printer and the messages read what they need from a function's
//! [`Row`]. `docs/internals/functions.md` has the steps for adding one.

/// Declares [`Unary`] from its rows, so that no function can be missing from a list.
macro_rules! functions {
    ($($variant:ident { $($field:ident: $value:expr),* $(,)? })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Unary {
            $($variant),*
        }

        impl Unary {
            /// Every function, and negation.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn row(self) -> &'static Row {
                match self {
                    $(Self::$variant => &const { Row { $($field: $value),* } }),*
                }
            }
        }
    };
}

/// All that the stages know of a function, but for its enclosure.
#[allow(dead_code, reason = "some columns serve only the rules and the tests")]
#[derive(Debug)]
pub struct Row {
    /// The name in a `.tm` file.
    pub name: &'static str,
    /// Whether a file may not declare the name. Otherwise its declaration wins.
    pub reserved: bool,
    /// The name in a lemma.
    pub pvs: &'static str,
    /// The PVS theory that declares that name, with its library unless that is the prelude.
    pub theory: &'static str,
    pub term: Term,
    pub domain: Domain,
    pub continuity: Continuity,
    pub slope: Slope,
    pub parity: Parity,
    pub zeros: Zeros,
    pub sign: Sign,
    /// The value in floating point. It may rank guesses, and decides nothing.
    pub estimate: fn(f64) -> f64,
}

/// How the checker writes an application of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// With this constructor of `ck_expr`, which every checker reads.
    Operator(&'static str),
    /// As `e_call` of this constructor of `ck_function`, which the checkers from this tier on read.
    Call(&'static str, Tier),
    /// Not at all: the checker's theorem needs continuity. The rules split it into cases.
    Absent,
}

/// The checkers, each with more functions and a longer load than the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Tier {
    Algebraic,
    Exponential,
    Elementary,
}

/// The arguments `a` at which a function is defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Domain {
    Reals,
    /// `a >= end`, or `a > end` if `strict`.
    From {
        end: i8,
        strict: bool,
    },
    /// `-1 <= a <= 1`, or `-1 < a < 1` if `strict`.
    Unit {
        strict: bool,
    },
    /// `cos(a) /= 0`.
    OffPoles,
}

/// How a function behaves inside its domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Continuity {
    /// It is continuous, and has a Taylor series at each inner point.
    Smooth,
    /// It is continuous, and smooth but at 0.
    KinkAtZero,
    /// It is constant on each side of 0.
    JumpAtZero,
    /// It is constant between two integers.
    JumpsAtIntegers,
}

/// Where a function goes as its argument grows, over the whole domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slope {
    /// `a < b` implies `f(a) < f(b)`.
    Rising,
    /// `a < b` implies `f(a) <= f(b)`.
    NeverFalling,
    /// `a < b` implies `f(a) > f(b)`.
    Falling,
    Mixed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    /// `f(-a) = -f(a)`.
    Odd,
    /// `f(-a) = f(a)`.
    Even,
    Neither,
}

/// Where a function is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Zeros {
    Nowhere,
    /// At this argument, and no other.
    At(u8),
    Many,
}

/// What the sign of the argument says of the value's, as far as `rl_signs` knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Unknown,
    Same,
    Opposite,
    Magnitude,
    Positive,
    Nonnegative,
    /// Positive with the argument, and else 0, which stands in outside the domain.
    PositiveIfPositive,
    /// The same, but an argument of this sign may also give 0.
    SameOrZero(i8),
}

use Continuity::{JumpAtZero, JumpsAtIntegers, KinkAtZero, Smooth};
use Domain::{OffPoles, Reals};
use Parity::{Even, Neither, Odd};
use Slope::{Falling, Mixed, NeverFalling, Rising};
use Term::{Absent, Call, Operator};
use Tier::{Algebraic, Elementary, Exponential};
use Zeros::{At, Many, Nowhere};

const POSITIVE: Domain = Domain::From {
    end: 0,
    strict: true,
};

functions! {
    Neg {
        name: "-", reserved: true, pvs: "-", theory: "number_fields",
        term: Operator("e_neg"), domain: Reals, continuity: Smooth,
        slope: Falling, parity: Odd, zeros: At(0), estimate: |a| -a,
        sign: Sign::Opposite,
    }
    Abs {
        name: "abs", reserved: true, pvs: "abs", theory: "real_defs",
        term: Operator("e_abs"), domain: Reals, continuity: KinkAtZero,
        slope: Mixed, parity: Even, zeros: At(0), estimate: f64::abs,
        sign: Sign::Magnitude,
    }
    Sqrt {
        name: "sqrt", reserved: true, pvs: "sqrt", theory: "reals@sqrt",
        term: Call("f_sqrt", Algebraic), domain: Domain::From { end: 0, strict: false },
        continuity: Smooth, slope: Rising, parity: Neither, zeros: At(0), estimate: f64::sqrt,
        sign: Sign::PositiveIfPositive,
    }
    Exp {
        name: "exp", reserved: true, pvs: "exp", theory: "lnexp@ln_exp",
        term: Call("f_exp", Exponential), domain: Reals, continuity: Smooth,
        slope: Rising, parity: Neither, zeros: Nowhere, estimate: libm::exp,
        sign: Sign::Positive,
    }
    Ln {
        name: "ln", reserved: true, pvs: "ln", theory: "lnexp@ln_exp",
        term: Call("f_ln", Exponential), domain: POSITIVE, continuity: Smooth,
        slope: Rising, parity: Neither, zeros: At(1), estimate: libm::log,
        sign: Sign::Unknown,
    }
    Sin {
        name: "sin", reserved: true, pvs: "sin", theory: "trig@sincos_def",
        term: Call("f_sin", Elementary), domain: Reals, continuity: Smooth,
        slope: Mixed, parity: Odd, zeros: Many, estimate: libm::sin,
        sign: Sign::Unknown,
    }
    Cos {
        name: "cos", reserved: true, pvs: "cos", theory: "trig@sincos_def",
        term: Call("f_cos", Elementary), domain: Reals, continuity: Smooth,
        slope: Mixed, parity: Even, zeros: Many, estimate: libm::cos,
        sign: Sign::Unknown,
    }
    Tan {
        name: "tan", reserved: true, pvs: "tan", theory: "trig@trig_basic",
        term: Call("f_tan", Elementary), domain: OffPoles, continuity: Smooth,
        slope: Mixed, parity: Odd, zeros: Many, estimate: libm::tan,
        sign: Sign::Unknown,
    }
    Asin {
        name: "asin", reserved: true, pvs: "asin", theory: "trig@asin",
        term: Call("f_asin", Elementary), domain: Domain::Unit { strict: false },
        continuity: Smooth, slope: Rising, parity: Odd, zeros: At(0), estimate: libm::asin,
        sign: Sign::Unknown,
    }
    Acos {
        name: "acos", reserved: true, pvs: "acos", theory: "trig@acos",
        term: Call("f_acos", Elementary), domain: Domain::Unit { strict: false },
        continuity: Smooth, slope: Falling, parity: Neither, zeros: At(1), estimate: libm::acos,
        sign: Sign::Nonnegative,
    }
    Atan {
        name: "atan", reserved: true, pvs: "atan", theory: "trig@atan",
        term: Call("f_atan", Elementary), domain: Reals, continuity: Smooth,
        slope: Rising, parity: Odd, zeros: At(0), estimate: libm::atan,
        sign: Sign::Same,
    }
    Sinh {
        name: "sinh", reserved: true, pvs: "sinh", theory: "lnexp@hyperbolic",
        term: Call("f_sinh", Elementary), domain: Reals, continuity: Smooth,
        slope: Rising, parity: Odd, zeros: At(0), estimate: libm::sinh,
        sign: Sign::Same,
    }
    Cosh {
        name: "cosh", reserved: true, pvs: "cosh", theory: "lnexp@hyperbolic",
        term: Call("f_cosh", Elementary), domain: Reals, continuity: Smooth,
        slope: Mixed, parity: Even, zeros: Nowhere, estimate: libm::cosh,
        sign: Sign::Positive,
    }
    Tanh {
        name: "tanh", reserved: true, pvs: "tanh", theory: "lnexp@hyperbolic",
        term: Call("f_tanh", Elementary), domain: Reals, continuity: Smooth,
        slope: Rising, parity: Odd, zeros: At(0), estimate: libm::tanh,
        sign: Sign::Same,
    }
    // The prelude's `log2` is the bit length of a natural number.
    Log2 {
        name: "log2", reserved: false, pvs: "log_2", theory: "taylor_models@ck_log",
        term: Call("f_log2", Elementary), domain: POSITIVE, continuity: Smooth,
        slope: Rising, parity: Neither, zeros: At(1), estimate: libm::log2,
        sign: Sign::Unknown,
    }
    Log10 {
        name: "log10", reserved: false, pvs: "log_10", theory: "taylor_models@ck_log",
        term: Call("f_log10", Elementary), domain: POSITIVE, continuity: Smooth,
        slope: Rising, parity: Neither, zeros: At(1), estimate: libm::log10,
        sign: Sign::Unknown,
    }
    Cbrt {
        name: "cbrt", reserved: false, pvs: "cbrt", theory: "taylor_models@ck_cbrt",
        term: Call("f_cbrt", Elementary), domain: Reals, continuity: KinkAtZero,
        slope: Rising, parity: Odd, zeros: At(0), estimate: libm::cbrt,
        sign: Sign::Same,
    }
    Asinh {
        name: "asinh", reserved: false, pvs: "asinh", theory: "lnexp@hyperbolic",
        term: Call("f_asinh", Elementary), domain: Reals, continuity: Smooth,
        slope: Rising, parity: Odd, zeros: At(0), estimate: libm::asinh,
        sign: Sign::Same,
    }
    Acosh {
        name: "acosh", reserved: false, pvs: "acosh", theory: "lnexp@hyperbolic",
        term: Call("f_acosh", Elementary), domain: Domain::From { end: 1, strict: false },
        continuity: Smooth, slope: Rising, parity: Neither, zeros: At(1), estimate: libm::acosh,
        sign: Sign::Nonnegative,
    }
    Atanh {
        name: "atanh", reserved: false, pvs: "atanh", theory: "lnexp@hyperbolic",
        term: Call("f_atanh", Elementary), domain: Domain::Unit { strict: true },
        continuity: Smooth, slope: Rising, parity: Odd, zeros: At(0), estimate: libm::atanh,
        sign: Sign::Unknown,
    }
    Expm1 {
        name: "expm1", reserved: false, pvs: "expm1", theory: "taylor_models@ck_near_one",
        term: Call("f_expm1", Elementary), domain: Reals, continuity: Smooth,
        slope: Rising, parity: Neither, zeros: At(0), estimate: libm::expm1,
        sign: Sign::Same,
    }
    Log1p {
        name: "log1p", reserved: false, pvs: "log1p", theory: "taylor_models@ck_near_one",
        term: Call("f_log1p", Elementary), domain: Domain::From { end: -1, strict: true },
        continuity: Smooth, slope: Rising, parity: Neither, zeros: At(0), estimate: libm::log1p,
        sign: Sign::Unknown,
    }
    Erf {
        name: "erf", reserved: false, pvs: "erf", theory: "taylor_models@ck_error_function",
        term: Call("f_erf", Elementary), domain: Reals, continuity: Smooth,
        slope: Rising, parity: Odd, zeros: At(0), estimate: libm::erf,
        sign: Sign::Same,
    }
    Erfc {
        name: "erfc", reserved: false, pvs: "erfc", theory: "taylor_models@ck_error_function",
        term: Call("f_erfc", Elementary), domain: Reals, continuity: Smooth,
        slope: Falling, parity: Neither, zeros: Nowhere, estimate: libm::erfc,
        sign: Sign::Positive,
    }
    Floor {
        name: "floor", reserved: false, pvs: "floor", theory: "floor_ceil",
        term: Absent, domain: Reals, continuity: JumpsAtIntegers,
        slope: NeverFalling, parity: Neither, zeros: Many, estimate: f64::floor,
        sign: Sign::SameOrZero(1),
    }
    Ceil {
        name: "ceil", reserved: false, pvs: "ceiling", theory: "floor_ceil",
        term: Absent, domain: Reals, continuity: JumpsAtIntegers,
        slope: NeverFalling, parity: Neither, zeros: Many, estimate: f64::ceil,
        sign: Sign::SameOrZero(-1),
    }
    // NASALib's `sign` is 1 at 0.
    Sign {
        name: "sign", reserved: false, pvs: "sign_ext", theory: "reals@sign",
        term: Absent, domain: Reals, continuity: JumpAtZero,
        slope: NeverFalling, parity: Odd, zeros: At(0),
        estimate: |a| if a == 0.0 { 0.0 } else { a.signum() },
        sign: Sign::Same,
    }
}

impl Unary {
    /// Those that are written as a name and an argument: all but negation.
    pub fn functions() -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(|&f| f != Self::Neg)
    }

    /// The function with this name in a `.tm` file.
    pub fn named(name: &str) -> Option<Self> {
        Self::functions().find(|f| f.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.row().name
    }

    pub fn is_total(self) -> bool {
        self.row().domain == Reals
    }

    /// Whether it is discontinuous inside its domain, so that only the rules read it.
    pub fn jumps(self) -> bool {
        match self.row().continuity {
            Smooth | KinkAtZero => false,
            JumpAtZero | JumpsAtIntegers => true,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Multiples of 1/8, which take in each end, kink, jump and single zero.
    fn grid() -> impl Iterator<Item = f64> {
        (-40..=40).map(|n| f64::from(n) / 8.0)
    }

    fn holds(domain: Domain, a: f64) -> bool {
        match domain {
            Reals | OffPoles => true,
            Domain::From { end, strict } => a > f64::from(end) || !strict && a == f64::from(end),
            Domain::Unit { strict } => a.abs() < 1.0 || !strict && a.abs() == 1.0,
        }
    }

    #[test]
    fn each_row_agrees_with_its_values() {
        for function in Unary::ALL {
            let (row, f) = (function.row(), function.row().estimate);
            let name = row.name;
            for a in grid() {
                assert_eq!(f(a).is_finite(), holds(row.domain, a), "{name}({a})");
            }
            let points: Vec<f64> = grid().filter(|&a| holds(row.domain, a)).collect();
            let steps =
                |test: fn(f64, f64) -> bool| points.windows(2).all(|p| test(f(p[0]), f(p[1])));
            let slope = match (
                steps(|a, b| a < b),
                steps(|a, b| a <= b),
                steps(|a, b| a > b),
            ) {
                (true, ..) => Rising,
                (_, true, _) => NeverFalling,
                (.., true) => Falling,
                _ => Mixed,
            };
            assert_eq!(slope, row.slope, "{name}");
            let mirrors = |sign: f64| points.iter().all(|&a| (f(-a) - sign * f(a)).abs() < 1e-12);
            assert_eq!(mirrors(-1.0), row.parity == Odd, "{name}");
            assert_eq!(mirrors(1.0), row.parity == Even, "{name}");
            let zeros: Vec<f64> = points.iter().copied().filter(|&a| f(a) == 0.0).collect();
            let changes = points.windows(2).any(|p| f(p[0]) * f(p[1]) < 0.0);
            match row.zeros {
                Nowhere => assert!(zeros.is_empty() && !changes, "{name}"),
                At(a) => assert!(zeros == [f64::from(a)] && !changes, "{name}"),
                Many => assert!(zeros.len() > 1 || changes, "{name}"),
            }
            let jump = |&a: &f64| (f(a + 1e-9) - f(a - 1e-9)).abs() > 0.5;
            assert_eq!(points.iter().any(jump), function.jumps(), "{name}");
            assert_eq!(row.term == Absent, function.jumps(), "{name}");
        }
    }
}
