//! Statements as they are written, before names are resolved.

use super::{Binary, Error, Relation, Span};

#[derive(Clone)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub struct Tree<'a> {
    pub form: Form<'a>,
    pub span: Span,
    pub depth: u32,
}

pub enum Form<'a> {
    Literal(&'a str),
    /// An integer in raised digits.
    Raised(&'a str),
    Name(&'a str),
    Call(Name<'a>, Vec<Tree<'a>>),
    Negate(Box<Tree<'a>>),
    Binary(Binary, Box<Tree<'a>>, Box<Tree<'a>>),
}

impl<'a> Form<'a> {
    pub fn children(&self) -> Vec<&Tree<'a>> {
        match self {
            Self::Literal(_) | Self::Raised(_) | Self::Name(_) => vec![],
            Self::Call(_, arguments) => arguments.iter().collect(),
            Self::Negate(a) => vec![a],
            Self::Binary(_, a, b) => vec![a, b],
        }
    }
}

pub enum Claim<'a> {
    Chain(Tree<'a>, Vec<(Relation, Tree<'a>)>),
    Within([Tree<'a>; 3]),
}

#[derive(Default)]
pub struct Options<'a> {
    pub degree: Option<Tree<'a>>,
    pub digits: Option<Tree<'a>>,
    /// Never empty.
    pub center: Option<Vec<Tree<'a>>>,
}

pub enum Body<'a> {
    Var(Tree<'a>, Tree<'a>),
    Def(Vec<Name<'a>>, Tree<'a>),
    Model(Tree<'a>, Options<'a>),
    Bound(Tree<'a>, Options<'a>),
    Prove(Vec<Claim<'a>>),
}

/// One statement. The names that it declares are known even if the rest is faulty.
pub struct Written<'a> {
    pub names: Vec<Name<'a>>,
    pub span: Span,
    pub body: Result<Body<'a>, Vec<Error>>,
}
