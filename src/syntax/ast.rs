//! Expressions and claims, with every name resolved. Each can hold the other.

use super::function::Unary;
use super::machine::{Arithmetic, Format, Machine};
use crate::Rat;
use crate::big::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Byte offsets into the decoded source text. Empty for a term that the user did not write.
pub type Span = std::ops::Range<usize>;

/// A `def`, or the expression that the name of a `model` or `bound` stands for.
#[derive(Debug)]
pub struct Def {
    pub name: String,
    pub span: Span,
    /// The written parameters, then the `var`s that the body uses, in order of declaration.
    /// The body has no other free variable, and a call passes them all.
    pub parameters: Vec<String>,
    pub body: Expr,
    /// Whether it is a predicate, whose body is [a truth](Expr::truth).
    pub is_claim: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Lt,
    Le,
    Gt,
    Ge,
    Ne,
    Eq,
}

/// One end of an [`Interval`].
#[derive(Clone, Debug)]
pub enum End {
    Closed(Expr),
    Open(Expr),
    /// `inf` above, `-inf` below.
    Missing,
}

#[derive(Clone, Debug)]
pub struct Interval {
    pub lo: End,
    pub hi: End,
}

/// A formula. Each part must be defined only where the parts to its left leave the whole open.
#[derive(Clone, Debug)]
pub enum Claim {
    Compare(Relation, Expr, Expr),
    Within(Expr, Interval),
    /// Says only that the expression is defined. The language has no syntax for it.
    Defined(Expr),
    /// The call of a predicate, or a quantifier.
    Holds(Expr),
    Not(Arc<Claim>),
    /// Two or more. A chain gives one part for each of its relations.
    And(Vec<Claim>),
    /// Two or more.
    Or(Vec<Claim>),
    Implies(Arc<Claim>, Arc<Claim>),
    Iff(Arc<Claim>, Arc<Claim>),
}

impl End {
    pub fn expr(&self) -> Option<&Expr> {
        match self {
            Self::Closed(e) | Self::Open(e) => Some(e),
            Self::Missing => None,
        }
    }
}

impl Interval {
    /// `[lo, hi]`.
    pub fn between(lo: Expr, hi: Expr) -> Self {
        Self {
            lo: End::Closed(lo),
            hi: End::Closed(hi),
        }
    }

    /// The ends that are not missing, the lower first.
    pub fn ends(&self) -> impl Iterator<Item = &Expr> {
        self.lo.expr().into_iter().chain(self.hi.expr())
    }
}

impl Claim {
    /// The conjunction of the claims, unless there is none.
    pub fn all(mut claims: Vec<Claim>) -> Option<Claim> {
        if claims.len() > 1 {
            Some(Self::And(claims))
        } else {
            claims.pop()
        }
    }

    /// The operands of a connective. A comparison has none.
    pub fn parts(&self) -> Vec<&Claim> {
        match self {
            Self::Compare(..) | Self::Within(..) | Self::Defined(_) | Self::Holds(_) => vec![],
            Self::Not(a) => vec![a],
            Self::And(parts) | Self::Or(parts) => parts.iter().collect(),
            Self::Implies(a, b) | Self::Iff(a, b) => vec![a, b],
        }
    }

    /// The sides of all its comparisons, from left to right.
    pub fn expressions(&self) -> Vec<&Expr> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(claim) = pending.pop() {
            match claim {
                Self::Compare(_, a, b) => found.extend([a, b]),
                Self::Within(e, interval) => found.extend([e].into_iter().chain(interval.ends())),
                Self::Defined(e) | Self::Holds(e) => found.push(e),
                Self::Not(_) | Self::And(_) | Self::Or(_) | Self::Implies(..) | Self::Iff(..) => {
                    pending.extend(claim.parts().into_iter().rev());
                }
            }
        }
        found
    }

    /// How many connectives lie inside each other.
    pub fn nesting(&self) -> u32 {
        let parts = self.parts().into_iter();
        parts.map(|part| 1 + part.nesting()).max().unwrap_or(0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    Div,
    /// An integer power when the exponent has an [`Expr::integer`] value, else a real power.
    Pow,
    Min,
    Max,
    /// The angle of the point `(x, y)`, in (-pi, pi]. Its operands are `y`, then `x`.
    Atan2,
}

/// What is made of the values of a body. Scopes and traversals do not look at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binder {
    Integral,
    /// The body is applied to `from`, as often as the number `to` says.
    Iterate,
    /// Over the whole line. The body is [a truth](Expr::truth), which holds the domain.
    Quantifier(Quantifier, Sort),
    /// At the point `from`. `to` is 0.
    Derivative,
    /// Over the integers from `from` to `to`.
    Sum,
    Product,
    /// The product of the variable itself, from 1. Of a constant it is a number instead.
    Factorial,
}

impl Binder {
    /// Whether PVS computes its term, which tm2pvs writes out before it searches.
    pub fn is_computed(self) -> bool {
        matches!(
            self,
            Self::Derivative | Self::Sum | Self::Product | Self::Factorial
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    Forall,
    Exists,
}

/// The numbers that a variable takes from its domain.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sort {
    #[default]
    Real,
    Integer,
    /// The finite numbers of a format.
    Float(Format),
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// A literal as written, never negative, or a number that tm2pvs computed.
    Number(Rat),
    Var(String),
    Pi,
    E,
    /// `inf` or `-inf`, which stands only as an end of an integral.
    Infinity {
        is_above: bool,
    },
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
    Call(Arc<Def>, Vec<Expr>),
    Machine(Machine, Vec<Expr>),
    /// Each branch must be defined only where it is taken.
    If(Claim, Expr, Expr),
    /// `variable` runs from `from` to `to` in `body`, and is unknown to the ends.
    Bind {
        binder: Binder,
        body: Expr,
        variable: String,
        from: Expr,
        to: Expr,
    },
}

/// An expression. Clones share their nodes.
#[derive(Clone, Debug)]
pub struct Expr(Arc<Node>);

#[derive(Debug)]
struct Node {
    kind: Kind,
    span: Span,
    rational: Option<Rat>,
    free: Option<Arc<BTreeSet<String>>>,
    size: u32,
    depth: u32,
    jumps: bool,
    is_total: bool,
    has_calculus: bool,
    quantifiers: u32,
    arithmetic: Arithmetic,
}

/// The most bits that a power of a rational constant may have and still be folded.
const MAX_FOLDED_BITS: u64 = 1 << 20;

/// The largest argument of `factorial`.
pub const MAX_FACTORIAL: i64 = 1000;

impl Expr {
    pub fn new(kind: Kind, span: Span) -> Self {
        let kind = factorial(&kind).map_or(kind, Kind::Number);
        let children = kind.children();
        let (connectives, jumps) = match &kind {
            Kind::Number(_) | Kind::Var(_) | Kind::Pi | Kind::E | Kind::Bind { .. } => (0, false),
            Kind::Infinity { .. } | Kind::Machine(..) => (0, true),
            Kind::Unary(function, _) => (0, function.jumps()),
            Kind::Binary(operator, ..) => (0, *operator == Binary::Atan2),
            Kind::Call(def, _) => (0, def.body.jumps()),
            Kind::If(condition, ..) => (condition.nesting(), true),
        };
        let rational = fold(&kind);
        Self(Arc::new(Node {
            is_total: rational.is_some() || is_total(&kind),
            has_calculus: children.iter().any(|c| c.has_calculus())
                || matches!(&kind, Kind::Call(def, _) if def.body.has_calculus())
                || matches!(&kind, Kind::Bind { binder, .. } if binder.is_computed()),
            quantifiers: (children.iter().map(|c| c.quantifiers()))
                .fold(quantifiers(&kind), u32::saturating_add),
            arithmetic: (children.iter().map(|c| c.arithmetic()))
                .fold(kind.own_arithmetic(), Ord::max),
            size: children
                .iter()
                .fold(kind.own_size(), |n, c| n.saturating_add(c.size())),
            jumps: jumps || children.iter().any(|c| c.jumps()),
            depth: 1 + connectives + children.iter().map(|c| c.depth()).max().unwrap_or(0),
            rational,
            free: free(&kind),
            kind,
            span,
        }))
    }

    /// The variables that nothing binds, those that a call passes included.
    pub fn free_variables(&self) -> &BTreeSet<String> {
        static NONE: BTreeSet<String> = BTreeSet::new();
        self.0.free.as_deref().unwrap_or(&NONE)
    }

    /// The number of nodes as a tree, without the bodies of calls. It saturates.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// The height as a tree, without the bodies of calls.
    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    /// Whether it has an `if`, `floor`, `ceil`, `sign`, `atan2` or `inf`, also in the body of a call.
    /// The checker of boxes reads none of them.
    pub fn jumps(&self) -> bool {
        self.0.jumps
    }

    /// Whether its form alone shows that it is defined everywhere.
    pub fn is_total(&self) -> bool {
        self.0.is_total
    }

    /// Whether it has a derivative, a sum or a product, also in the body of a call.
    pub fn has_calculus(&self) -> bool {
        self.0.has_calculus
    }

    /// How many quantifiers it has, also in the bodies of calls. It saturates.
    pub fn quantifiers(&self) -> u32 {
        self.0.quantifiers
    }

    pub fn arithmetic(&self) -> Arithmetic {
        self.0.arithmetic
    }

    /// The same for all clones of an expression, and for no other that is alive.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn span(&self) -> Span {
        self.0.span.clone()
    }

    /// The value of an expression made of numbers, `+ - * /`, integer powers and `def`s of
    /// such constants without parameters, where it is defined.
    pub fn rational(&self) -> Option<&Rat> {
        self.0.rational.as_ref()
    }

    /// The [`rational`](Self::rational) value, where it is a machine integer.
    pub fn integer(&self) -> Option<i64> {
        self.rational().filter(|r| r.is_integer())?.numer().to_i64()
    }

    /// The direct subexpressions. For a call these are the arguments, and for an `if` the
    /// [`Claim::expressions`] of its condition, then its branches.
    pub fn children(&self) -> Vec<&Expr> {
        self.kind().children()
    }
}

impl Kind {
    /// One, and for an `if` one more for each comparison and connective of its condition.
    pub(super) fn own_size(&self) -> u32 {
        let Kind::If(condition, ..) = self else {
            return 1;
        };
        let (mut size, mut pending) = (1u32, vec![condition]);
        while let Some(claim) = pending.pop() {
            size = size.saturating_add(1);
            pending.extend(claim.parts());
        }
        size
    }

    fn children(&self) -> Vec<&Expr> {
        match self {
            Kind::Number(_) | Kind::Var(_) | Kind::Pi | Kind::E | Kind::Infinity { .. } => vec![],
            Kind::Unary(_, a) => vec![a],
            Kind::Binary(_, a, b) => vec![a, b],
            Kind::Call(_, arguments) | Kind::Machine(_, arguments) => arguments.iter().collect(),
            Kind::If(condition, a, b) => [condition.expressions(), vec![a, b]].concat(),
            Kind::Bind { body, from, to, .. } => vec![from, to, body],
        }
    }
}

/// Those beyond the operands' own.
fn quantifiers(kind: &Kind) -> u32 {
    if let Kind::Call(def, _) = kind {
        return def.body.quantifiers();
    }
    u32::from(matches!(
        kind,
        Kind::Bind {
            binder: Binder::Quantifier(..),
            ..
        }
    ))
}

fn is_total(kind: &Kind) -> bool {
    let given_operands = match kind {
        Kind::Number(_) | Kind::Var(_) | Kind::Pi | Kind::E | Kind::If(..) => true,
        Kind::Unary(function, _) => function.is_total(),
        Kind::Binary(operator, _, b) => match operator {
            Binary::Add | Binary::Sub | Binary::Mul | Binary::Min | Binary::Max => true,
            Binary::Div => b.rational().is_some_and(|divisor| !divisor.is_zero()),
            Binary::Pow => b.integer().is_some_and(|n| n >= 0),
            Binary::Atan2 => false,
        },
        Kind::Call(def, _) => def.body.is_total(),
        Kind::Bind { binder, body, .. } => {
            return matches!(binder, Binder::Quantifier(..)) && body.is_total();
        }
        Kind::Infinity { .. } | Kind::Machine(..) => false,
    };
    given_operands && kind.children().iter().all(|operand| operand.is_total())
}

/// A node shares the set of a child wherever it can.
fn free(kind: &Kind) -> Option<Arc<BTreeSet<String>>> {
    let union = |a: Arc<BTreeSet<String>>, b: Arc<BTreeSet<String>>| {
        if Arc::ptr_eq(&a, &b) || b.is_subset(&a) {
            a
        } else if a.is_subset(&b) {
            b
        } else {
            Arc::new(&*a | &*b)
        }
    };
    let of = |child: &Expr| child.0.free.clone();
    match kind {
        Kind::Var(name) => Some(Arc::new(BTreeSet::from([name.clone()]))),
        Kind::Bind {
            body,
            variable,
            from,
            to,
            ..
        } => {
            let mut inner = body.free_variables().clone();
            inner.remove(variable);
            [Some(Arc::new(inner)), of(from), of(to)]
                .into_iter()
                .flatten()
                .reduce(union)
        }
        _ => kind.children().into_iter().filter_map(of).reduce(union),
    }
}

fn factorial(kind: &Kind) -> Option<Rat> {
    let Kind::Bind {
        binder: Binder::Factorial,
        to,
        ..
    } = kind
    else {
        return None;
    };
    let n = to.integer().filter(|n| (0..=MAX_FACTORIAL).contains(n))?;
    Some(Rat::from_integer(
        (1..=n).map(crate::big::BigInt::from).product(),
    ))
}

fn fold(kind: &Kind) -> Option<Rat> {
    match kind {
        Kind::Number(value) => Some(value.clone()),
        Kind::Unary(Unary::Neg, a) => Some(-a.rational()?.clone()),
        Kind::Call(def, arguments) if arguments.is_empty() => def.body.rational().cloned(),
        Kind::Binary(operator, a, b) => {
            let (x, y) = (a.rational()?, b.rational()?);
            match operator {
                Binary::Add => Some(x + y),
                Binary::Sub => Some(x - y),
                Binary::Mul => Some(x * y),
                Binary::Div => (!y.is_zero()).then(|| x / y),
                Binary::Pow => fold_power(x, b.integer()?),
                Binary::Min | Binary::Max | Binary::Atan2 => None,
            }
        }
        _ => None,
    }
}

fn fold_power(base: &Rat, exponent: i64) -> Option<Rat> {
    let bits = base.numer().bits().max(base.denom().bits());
    let fits = base.abs().is_one() || bits.checked_mul(exponent.unsigned_abs())? <= MAX_FOLDED_BITS;
    let defined = exponent >= 0 || !base.is_zero();
    let exponent = i32::try_from(exponent).ok()?;
    (fits && defined).then(|| base.pow(exponent))
}
