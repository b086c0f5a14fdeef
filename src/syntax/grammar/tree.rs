//! Statements as they are written, before names are resolved.

use crate::stage::syntax::ast::{Binary, Quantifier, Relation, Sort, Span};
use crate::stage::syntax::error::Error;
use crate::stage::syntax::machine::Format;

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
    If(Box<(Claim<'a>, Tree<'a>, Tree<'a>)>),
}

impl<'a> Form<'a> {
    pub fn children(&self) -> Vec<&Tree<'a>> {
        match self {
            Self::Literal(_) | Self::Raised(_) | Self::Name(_) => vec![],
            Self::Call(_, arguments) => arguments.iter().collect(),
            Self::Negate(a) => vec![a],
            Self::Binary(_, a, b) => vec![a, b],
            Self::If(parts) => [parts.0.sides(), vec![&parts.1, &parts.2]].concat(),
        }
    }
}

/// An end of an interval. Whether it is `inf` depends on the names in scope.
pub struct End<'a> {
    pub value: Tree<'a>,
    pub is_open: bool,
}

pub struct Interval<'a> {
    pub lo: End<'a>,
    pub hi: End<'a>,
}

pub enum Claim<'a> {
    /// With at least one relation.
    Chain(Tree<'a>, Vec<(Relation, Tree<'a>)>),
    Within(Tree<'a>, Box<Interval<'a>>),
    /// The name or the call of a predicate.
    Holds(Tree<'a>),
    Quantified(Quantifier, Vec<Name<'a>>, Box<Claim<'a>>),
    Not(Box<Claim<'a>>),
    And(Vec<Claim<'a>>),
    Or(Vec<Claim<'a>>),
    Implies(Box<[Claim<'a>; 2]>),
    Iff(Box<[Claim<'a>; 2]>),
}

impl<'a> Claim<'a> {
    /// Its chains, its `in`s and its predicates, from left to right.
    fn leaves(&self) -> Vec<&Self> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self]);
        while let Some(claim) = pending.pop() {
            match claim {
                Self::Chain(..) | Self::Within(..) | Self::Holds(_) => leaves.push(claim),
                Self::Not(a) | Self::Quantified(_, _, a) => pending.push(a),
                Self::And(parts) | Self::Or(parts) => pending.extend(parts.iter().rev()),
                Self::Implies(parts) | Self::Iff(parts) => pending.extend(parts.iter().rev()),
            }
        }
        leaves
    }

    /// Its expressions, from left to right. There is at least one.
    pub fn sides(&self) -> Vec<&Tree<'a>> {
        let mut sides = Vec::new();
        for leaf in self.leaves() {
            if let Self::Chain(first, links) = leaf {
                sides.push(first);
                sides.extend(links.iter().map(|(_, side)| side));
            } else if let Self::Within(e, interval) = leaf {
                sides.extend([e, &interval.lo.value, &interval.hi.value]);
            } else if let Self::Holds(call) = leaf {
                sides.push(call);
            }
        }
        sides
    }

    pub fn comparisons(&self) -> usize {
        let count = |leaf: &Self| {
            if let Self::Chain(_, links) = leaf {
                links.len()
            } else {
                1
            }
        };
        self.leaves().into_iter().map(count).sum()
    }
}

#[derive(Default)]
pub struct Options<'a> {
    pub degree: Option<Tree<'a>>,
    pub digits: Option<Tree<'a>>,
    pub libm: Option<Tree<'a>>,
    pub is_relative: bool,
    pub coefficients: Option<Format>,
    /// Never empty.
    pub center: Option<Vec<Tree<'a>>>,
}

/// An equation of an `ode`, or an initial value.
pub struct Clause<'a> {
    pub name: Name<'a>,
    /// Of the left side.
    pub span: Span,
    pub is_equation: bool,
    /// An initial value has one.
    pub argument: Option<Tree<'a>>,
    pub value: Tree<'a>,
}

/// An entry of `using`, with the values that it gives to variables.
pub struct Use<'a> {
    pub name: Name<'a>,
    pub arguments: Vec<(Name<'a>, Tree<'a>)>,
}

pub enum Body<'a> {
    /// The path, and where it stands.
    Import(String, Span),
    Var(Sort, Interval<'a>),
    Def(Vec<Name<'a>>, Tree<'a>),
    Predicate(Vec<Name<'a>>, Claim<'a>),
    Model(Tree<'a>, Options<'a>),
    Approx(Tree<'a>, Options<'a>),
    /// With the claim after `where`.
    Bound(Tree<'a>, Option<Claim<'a>>, Vec<Use<'a>>, Options<'a>),
    Roots(Tree<'a>, Options<'a>),
    Ode(Vec<Clause<'a>>),
    /// `var d(t) in I`: the time and the interval.
    Input(Name<'a>, Interval<'a>),
    Prove(Claim<'a>, Vec<Use<'a>>, Options<'a>),
}

/// One statement. The names that it declares are known even if the rest is faulty.
pub struct Written<'a> {
    pub names: Vec<Name<'a>>,
    pub span: Span,
    pub body: Result<Body<'a>, Vec<Error>>,
}
