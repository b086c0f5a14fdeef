//! The names that are built in. Their case does not matter.

use super::ast::{Binary, Binder, Kind};
use super::function::Unary;
use super::machine::Machine;

#[derive(Clone, Copy)]
pub enum Builtin {
    Unary(Unary),
    Binary(Binary),
    Integral,
    Iterate,
    /// `deriv`, `sum`, `product` or `factorial`.
    Computed(Binder),
    Machine(Machine),
}

impl Builtin {
    pub fn named(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "min" => Some(Self::Binary(Binary::Min)),
            "max" => Some(Self::Binary(Binary::Max)),
            "atan2" => Some(Self::Binary(Binary::Atan2)),
            "integral" => Some(Self::Integral),
            "√" => Some(Self::Unary(Unary::Sqrt)),
            "deriv" => Some(Self::Computed(Binder::Derivative)),
            "sum" => Some(Self::Computed(Binder::Sum)),
            "product" => Some(Self::Computed(Binder::Product)),
            "factorial" => Some(Self::Computed(Binder::Factorial)),
            "iterate" => Some(Self::Iterate),
            name if let Some((_, machine)) =
                Machine::NAMED.iter().find(|(known, _)| *known == name) =>
            {
                Some(Self::Machine(*machine))
            }
            name => Unary::named(name).map(Self::Unary),
        }
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        Unary::functions()
            .map(Unary::name)
            .chain(["min", "max", "atan2", "integral", "iterate"])
            .chain(["deriv", "sum", "product", "factorial"])
            .chain(Machine::NAMED.map(|(name, _)| name))
    }

    /// Whether a file may not define a function of this name. Otherwise its own wins.
    pub fn is_reserved(self) -> bool {
        match self {
            Self::Unary(function) => function.row().reserved,
            Self::Binary(operator) => operator != Binary::Atan2,
            Self::Integral => true,
            Self::Iterate | Self::Computed(_) | Self::Machine(_) => false,
        }
    }
}

pub fn is_infinity(name: &str) -> bool {
    name == "∞" || name.eq_ignore_ascii_case("inf")
}

pub fn constant(name: &str) -> Option<Kind> {
    match name.to_ascii_lowercase().as_str() {
        "pi" | "π" => Some(Kind::Pi),
        "e" => Some(Kind::E),
        _ => None,
    }
}

impl Binder {
    /// How many arguments it is written with, and how.
    pub(super) fn usage(self) -> (usize, &'static str) {
        match self {
            Self::Derivative => (2, "write `deriv(e, x)` for the derivative of `e` by `x`"),
            Self::Sum => (
                4,
                "write `sum(e, k, a, b)` for `e` over the integers `k` from `a` to `b`",
            ),
            Self::Product => (
                4,
                "write `product(e, k, a, b)` for `e` over the integers `k` from `a` to `b`",
            ),
            Self::Factorial => (1, "write `factorial(n)`"),
            Self::Integral => (
                4,
                "write `integral(e, x, a, b)` for `e` over `x` from `a` to `b`",
            ),
            Self::Iterate => (
                4,
                "write `iterate(e, u, start, n)` to apply `u -> e` to `start`, `n` times",
            ),
            Self::Quantifier(..) => (2, "write `(forall x: claim)` or `(exists x: claim)`"),
        }
    }
}
