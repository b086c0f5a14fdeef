//! A parsed file, with every name resolved.

use crate::Rat;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Byte offsets into the decoded source text. Empty for a term that the user did not write.
pub type Span = std::ops::Range<usize>;

/// The definitions and statements of one file, in source order.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub items: Vec<Item>,
}

#[derive(Clone, Debug)]
pub enum Item {
    Def(Arc<Def>),
    Statement(Statement),
}

/// A `def`, or the expression that the name of a `model` or `bound` stands for.
#[derive(Debug)]
pub struct Def {
    pub name: String,
    pub span: Span,
    /// The written parameters, then the `var`s that the body uses, in order of declaration.
    /// The body has no other free variable, and a call passes them all.
    pub parameters: Vec<String>,
    pub body: Expr,
}

/// A variable and its closed domain. The ends have no free variable.
#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub lo: Expr,
    pub hi: Expr,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub name: String,
    pub span: Span,
    /// The variables that the statement uses, in order of declaration.
    pub variables: Vec<Variable>,
    pub task: Task,
}

/// What a statement asks for. The parameters of a `subject` are the statement's variables.
#[derive(Clone, Debug)]
pub enum Task {
    Model {
        subject: Arc<Def>,
        degree: u32,
        /// One constant expression for each variable.
        center: Option<Vec<Expr>>,
    },
    Bound {
        subject: Arc<Def>,
        digits: u32,
    },
    /// A conjunction, never empty. A chain gives one atom for each of its relations.
    Prove(Vec<Atom>),
}

#[derive(Clone, Debug)]
pub enum Atom {
    Compare(Relation, Expr, Expr),
    /// `e in [lo, hi]`.
    Within(Expr, Expr, Expr),
    /// Says only that the expression is defined. The language has no syntax for it.
    Defined(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    Lt,
    Le,
    Gt,
    Ge,
    Ne,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Neg,
    Abs,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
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
}

#[derive(Clone, Debug)]
pub enum Kind {
    /// A literal as written, never negative, or a number that tm2pvs computed.
    Number(Rat),
    Var(String),
    Pi,
    E,
    Unary(Unary, Expr),
    Binary(Binary, Expr, Expr),
    Call(Arc<Def>, Vec<Expr>),
    Integral {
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
}

/// The most bits that a power of a rational constant may have and still be folded.
const MAX_FOLDED_BITS: u64 = 1 << 20;

impl Expr {
    pub fn new(kind: Kind, span: Span) -> Self {
        let children = kind.children();
        Self(Arc::new(Node {
            size: children.iter().fold(1, |n, c| n.saturating_add(c.size())),
            depth: 1 + children.iter().map(|c| c.depth()).max().unwrap_or(0),
            rational: fold(&kind),
            free: free(&kind),
            kind,
            span,
        }))
    }

    /// The variables that no integral binds, those that a call passes included.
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

    /// The direct subexpressions. For a call these are the arguments.
    pub fn children(&self) -> Vec<&Expr> {
        self.kind().children()
    }
}

impl Kind {
    fn children(&self) -> Vec<&Expr> {
        match self {
            Kind::Number(_) | Kind::Var(_) | Kind::Pi | Kind::E => vec![],
            Kind::Unary(_, a) => vec![a],
            Kind::Binary(_, a, b) => vec![a, b],
            Kind::Call(_, arguments) => arguments.iter().collect(),
            Kind::Integral { body, from, to, .. } => vec![from, to, body],
        }
    }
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
        Kind::Integral {
            body,
            variable,
            from,
            to,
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
                Binary::Min | Binary::Max => None,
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
