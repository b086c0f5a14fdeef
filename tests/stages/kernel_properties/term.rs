//! Generated expressions, as text and as Taylor models.

use crate::function::Unary;
use proptest::prelude::*;
use proptest::sample::select;
use std::fmt::{self, Display, Formatter};
use tm2pvs::Rat;
use tm2pvs::kernel::TaylorModel;

pub const NAMES: [&str; 2] = ["x", "y"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
    Pow,
    Min,
    Max,
}

#[derive(Clone)]
pub enum Term {
    Number(Rat),
    Var(usize),
    Pi,
    Call(Unary, Box<Term>),
    Binary(Operator, Box<Term>, Box<Term>),
}

pub fn ratio(n: i64, d: i64) -> Rat {
    Rat::new(n.into(), d.into())
}

impl Term {
    pub fn call(self, function: Unary) -> Self {
        Self::Call(function, self.into())
    }

    pub fn with(self, operator: Operator, other: Self) -> Self {
        Self::Binary(operator, self.into(), other.into())
    }

    /// `None` where the kernel gives no enclosure.
    pub fn model(&self, variables: &[TaylorModel]) -> Option<TaylorModel> {
        match self {
            Self::Number(c) => Some(variables[0].constant(c)),
            Self::Var(i) => Some(variables[*i].clone()),
            Self::Pi => variables[0].constant(&ratio(-1, 1)).call("acos"),
            Self::Call(Unary::Neg, a) => Some(-a.model(variables)?),
            Self::Call(function, a) => a.model(variables)?.call(function.name()),
            Self::Binary(operator, a, b) => {
                let (a, b) = (a.model(variables)?, b.model(variables)?);
                match operator {
                    Operator::Add => Some(a + b),
                    Operator::Sub => Some(a - b),
                    Operator::Mul => Some(a * b),
                    Operator::Div => a / b,
                    Operator::Pow | Operator::Min | Operator::Max => {
                        panic!("a TaylorModel has no {operator:?}")
                    }
                }
            }
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(c) => write!(f, "({c})"),
            Self::Var(i) => f.write_str(NAMES[*i]),
            Self::Pi => f.write_str("pi"),
            Self::Call(function, a) => write!(f, "({}({a}))", function.name()),
            Self::Binary(operator, a, b) => match operator {
                Operator::Add => write!(f, "({a} + {b})"),
                Operator::Sub => write!(f, "({a} - {b})"),
                Operator::Mul => write!(f, "({a} * {b})"),
                Operator::Div => write!(f, "({a} / {b})"),
                Operator::Pow => write!(f, "({a} ^ {b})"),
                Operator::Min => write!(f, "min({a}, {b})"),
                Operator::Max => write!(f, "max({a}, {b})"),
            },
        }
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

/// The functions that the checker reads.
pub fn continuous() -> Vec<Unary> {
    Unary::ALL.iter().copied().filter(|f| !f.jumps()).collect()
}

/// Those that `tm2pvs::syntax` can hold.
pub fn released() -> Vec<Unary> {
    let has = |f: &Unary| {
        tm2pvs::syntax::Unary::FUNCTIONS
            .iter()
            .any(|old| old.name() == f.name())
    };
    continuous()
        .into_iter()
        .filter(|f| *f == Unary::Neg || has(f))
        .collect()
}

pub const FIELD: &[Operator] = &[Operator::Add, Operator::Sub, Operator::Mul, Operator::Div];

/// Small fractions, of which half are exact in binary.
pub fn number() -> impl Strategy<Value = Rat> + Clone {
    (-24..=24i64, select(&[1, 4, 8, 16, 3, 7, 10, 30][..])).prop_map(|(n, d)| ratio(n, d))
}

/// A point, a narrow range or a wide one. Many start where a domain ends.
pub fn range() -> impl Strategy<Value = (Rat, Rat)> + Clone {
    let start = prop_oneof![3 => number(), 1 => (-1..=1i64).prop_map(|n| ratio(n, 1))];
    let widths = [
        (0, 1),
        (0, 1),
        (1, 1024),
        (1, 100),
        (1, 8),
        (1, 3),
        (1, 1),
        (2, 1),
        (40, 1),
    ];
    (start, select(widths.to_vec()), any::<bool>()).prop_map(|(start, (n, d), upward)| {
        if upward {
            (start.clone(), start + ratio(n, d))
        } else {
            (&start - ratio(n, d), start)
        }
    })
}

/// Terms of the field's operators, and with `all` also of powers, `min` and `max`.
pub fn term(functions: Vec<Unary>, all: bool, depth: u32) -> BoxedStrategy<Term> {
    let leaf = prop_oneof![
        12 => (0..NAMES.len()).prop_map(Term::Var),
        4 => number().prop_map(Term::Number),
        1 => Just(Term::Pi),
    ];
    let deeper = move |inner: BoxedStrategy<Term>| {
        let of = |operators: &'static [Operator], right: BoxedStrategy<Term>| {
            let parts = (inner.clone(), select(operators), right);
            parts
                .prop_map(|(a, operator, b)| a.with(operator, b))
                .boxed()
        };
        let call = (inner.clone(), select(functions.clone())).prop_map(|(a, f)| a.call(f));
        let mut forms = vec![(5, call.boxed()), (5, of(FIELD, inner.clone()))];
        if all {
            let exponents = [
                (2, 1),
                (2, 1),
                (3, 1),
                (0, 1),
                (-1, 1),
                (-2, 1),
                (3, 2),
                (1, 3),
            ];
            let exponent = select(exponents.to_vec()).prop_map(|(n, d)| Term::Number(ratio(n, d)));
            let varying = Just(Term::Var(1).call(Unary::Atan));
            forms.push((
                3,
                of(
                    &[Operator::Pow],
                    prop_oneof![4 => exponent, 1 => varying].boxed(),
                ),
            ));
            forms.push((1, of(&[Operator::Min, Operator::Max], inner.clone())));
        }
        proptest::strategy::Union::new_weighted(forms)
    };
    leaf.prop_recursive(depth, 12, 2, deeper).boxed()
}
