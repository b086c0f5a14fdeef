//! The syntax tree of release 0.1.

use crate::Rat;
use crate::stage::syntax::{self as stage, Span};
use std::collections::BTreeSet;
use std::fmt::{self, Debug, Display, Formatter};
use std::sync::Arc;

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
#[derive(Clone)]
pub struct Expr(Arc<Node>);

struct Node {
    /// The same expression in the stage's tree, which knows its value, size and variables.
    /// Its calls need not share their definitions, as those of `kind` do.
    facts: stage::Expr,
    kind: Kind,
}

impl Expr {
    pub fn new(kind: Kind, span: Span) -> Self {
        let facts = kind.staged(
            |e| e.facts().clone(),
            |def| def.staged(def.body.facts().clone()),
        );
        Self::paired(kind, stage::Expr::new(facts, span))
    }

    pub(super) fn paired(kind: Kind, facts: stage::Expr) -> Self {
        Self(Arc::new(Node { facts, kind }))
    }

    pub(super) fn facts(&self) -> &stage::Expr {
        &self.0.facts
    }

    /// The variables that no integral binds, those that a call passes included.
    pub fn free_variables(&self) -> &BTreeSet<String> {
        self.facts().free_variables()
    }

    /// The number of nodes as a tree, without the bodies of calls. It saturates.
    pub fn size(&self) -> u32 {
        self.facts().size()
    }

    /// The height as a tree, without the bodies of calls.
    pub fn depth(&self) -> u32 {
        self.facts().depth()
    }

    /// The same for all clones of an expression, and for no other that is alive.
    pub fn address(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    pub fn kind(&self) -> &Kind {
        &self.0.kind
    }

    pub fn span(&self) -> Span {
        self.facts().span()
    }

    /// The value of a rational constant, where it is defined.
    pub fn rational(&self) -> Option<&Rat> {
        self.facts().rational()
    }

    /// The [`rational`](Self::rational) value, where it is a machine integer.
    pub fn integer(&self) -> Option<i64> {
        self.facts().integer()
    }

    /// The direct subexpressions. For a call these are the arguments.
    pub fn children(&self) -> Vec<&Expr> {
        match self.kind() {
            Kind::Number(_) | Kind::Var(_) | Kind::Pi | Kind::E => vec![],
            Kind::Unary(_, a) => vec![a],
            Kind::Binary(_, a, b) => vec![a, b],
            Kind::Call(_, arguments) => arguments.iter().collect(),
            Kind::Integral { body, from, to, .. } => vec![from, to, body],
        }
    }
}

impl Kind {
    /// The same operation in the stage's tree, given its operands there.
    pub(super) fn staged(
        &self,
        expr: impl Fn(&Expr) -> stage::Expr,
        def: impl FnOnce(&Arc<Def>) -> Arc<stage::Def>,
    ) -> stage::Kind {
        match self {
            Self::Number(value) => stage::Kind::Number(value.clone()),
            Self::Var(name) => stage::Kind::Var(name.clone()),
            Self::Pi => stage::Kind::Pi,
            Self::E => stage::Kind::E,
            Self::Unary(function, a) => stage::Kind::Unary((*function).into(), expr(a)),
            Self::Binary(operator, a, b) => {
                stage::Kind::Binary((*operator).into(), expr(a), expr(b))
            }
            Self::Call(callee, arguments) => {
                stage::Kind::Call(def(callee), arguments.iter().map(expr).collect())
            }
            Self::Integral {
                body,
                variable,
                from,
                to,
            } => stage::Kind::Bind {
                binder: stage::Binder::Integral,
                body: expr(body),
                variable: variable.clone(),
                from: expr(from),
                to: expr(to),
            },
        }
    }
}

impl Def {
    pub(super) fn staged(&self, body: stage::Expr) -> Arc<stage::Def> {
        Arc::new(stage::Def {
            is_claim: false,
            name: self.name.clone(),
            span: self.span.clone(),
            parameters: self.parameters.clone(),
            body,
        })
    }
}

impl Unary {
    /// Those that are written as functions.
    pub const FUNCTIONS: [Self; 13] = [
        Self::Abs,
        Self::Sqrt,
        Self::Exp,
        Self::Ln,
        Self::Sin,
        Self::Cos,
        Self::Tan,
        Self::Asin,
        Self::Acos,
        Self::Atan,
        Self::Sinh,
        Self::Cosh,
        Self::Tanh,
    ];

    pub fn name(self) -> &'static str {
        stage::Unary::from(self).name()
    }
}

impl From<Relation> for stage::Relation {
    fn from(old: Relation) -> Self {
        match old {
            Relation::Lt => Self::Lt,
            Relation::Le => Self::Le,
            Relation::Gt => Self::Gt,
            Relation::Ge => Self::Ge,
            Relation::Ne => Self::Ne,
        }
    }
}

impl From<Unary> for stage::Unary {
    fn from(old: Unary) -> Self {
        match old {
            Unary::Neg => Self::Neg,
            Unary::Abs => Self::Abs,
            Unary::Sqrt => Self::Sqrt,
            Unary::Exp => Self::Exp,
            Unary::Ln => Self::Ln,
            Unary::Sin => Self::Sin,
            Unary::Cos => Self::Cos,
            Unary::Tan => Self::Tan,
            Unary::Asin => Self::Asin,
            Unary::Acos => Self::Acos,
            Unary::Atan => Self::Atan,
            Unary::Sinh => Self::Sinh,
            Unary::Cosh => Self::Cosh,
            Unary::Tanh => Self::Tanh,
        }
    }
}

impl From<Binary> for stage::Binary {
    fn from(old: Binary) -> Self {
        match old {
            Binary::Add => Self::Add,
            Binary::Sub => Self::Sub,
            Binary::Mul => Self::Mul,
            Binary::Div => Self::Div,
            Binary::Pow => Self::Pow,
            Binary::Min => Self::Min,
            Binary::Max => Self::Max,
        }
    }
}

impl Debug for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Debug::fmt(self.facts(), f)
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self.facts(), f)
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&stage::Relation::from(*self), f)
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Compare(relation, a, b) => write!(f, "{a} {relation} {b}"),
            Self::Within(e, lo, hi) => write!(f, "{e} in [{lo}, {hi}]"),
            Self::Defined(e) => write!(f, "{e} is defined"),
        }
    }
}
