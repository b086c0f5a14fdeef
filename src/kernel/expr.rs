//! Expressions as the checker reads them. Equal subterms are one node, so the twin encloses each
//! once, where `ck_check` gets the same value again.

use super::reals::{Ratio, from_rat};
use crate::stage::syntax::{Binary, Binder, Expr, Kind, Unary};
use std::collections::HashMap;

/// A node of a [`Graph`]. Its operands have smaller numbers.
pub(crate) type Id = usize;

/// One step of `ck_enclose`. An integer power is spelt out as `enc_power` computes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Num(Ratio),
    /// In an integrand, 0 is the bound variable and the others move up.
    Var(usize),
    Pi,
    Unary(Unary, Id),
    /// `Pow` is the real power. A quotient is a product with a `Reciprocal`, never a `Div`.
    Binary(Binary, Id, Id),
    Scale(Ratio, Id),
    Square(Id),
    Reciprocal(Id),
    /// The power 0 of a term that must still be defined.
    One(Id),
    Integral {
        body: Id,
        from: Id,
        to: Id,
    },
}

impl Node {
    /// The operands in the same scope, so not the body of an integral.
    pub fn operands(&self) -> impl Iterator<Item = Id> + use<> {
        let pair = match *self {
            Self::Num(_) | Self::Var(_) | Self::Pi => [None, None],
            Self::Unary(_, a)
            | Self::Scale(_, a)
            | Self::Square(a)
            | Self::Reciprocal(a)
            | Self::One(a) => [Some(a), None],
            Self::Binary(_, a, b) | Self::Integral { from: a, to: b, .. } => [Some(a), Some(b)],
        };
        pair.into_iter().flatten()
    }
}

/// An expression that the checker cannot read.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Unreadable(String);

impl Unreadable {
    pub(crate) fn machine() -> Self {
        Self::new("floating point, `fma` and `iterate` cannot stand here")
    }

    pub(crate) fn new(cause: &str) -> Self {
        Self(cause.to_owned())
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    /// The first expression that gave rise to each node.
    sources: Vec<Option<Expr>>,
    ids: HashMap<Node, Id>,
    /// Whether `atan2` is read, as `ck_angle`.
    has_angles: bool,
}

/// The variables in order, and the subexpressions already lowered under them, by address.
struct Scope<'a> {
    names: &'a [&'a str],
    lowered: HashMap<usize, Id>,
}

impl std::ops::Index<Id> for Graph {
    type Output = Node;

    fn index(&self, id: Id) -> &Node {
        &self.nodes[id]
    }
}

impl Graph {
    pub(super) fn with_angles() -> Self {
        Self {
            has_angles: true,
            ..Self::default()
        }
    }

    pub fn get(&self, id: Id) -> Option<&Node> {
        self.nodes.get(id)
    }

    pub fn source(&self, id: Id) -> Option<&Expr> {
        self.sources[id].as_ref()
    }

    pub fn add(&mut self, node: Node) -> Id {
        *self.ids.entry(node).or_insert_with_key(|node| {
            self.nodes.push(node.clone());
            self.sources.push(None);
            self.nodes.len() - 1
        })
    }

    /// How many roots, and nodes that they need in their own scope, use each node.
    pub fn uses(&self, roots: &[Id]) -> Vec<u32> {
        let mut uses = vec![0; roots.iter().max().map_or(0, |last| last + 1)];
        roots.iter().for_each(|&root| uses[root] += 1);
        for id in (0..uses.len()).rev() {
            if uses[id] > 0 {
                self[id].operands().for_each(|operand| uses[operand] += 1);
            }
        }
        uses
    }

    /// The nodes that the roots need in their own scope, operands first.
    pub fn needed(&self, roots: &[Id]) -> Vec<Id> {
        let uses = self.uses(roots);
        (0..uses.len()).filter(|&id| uses[id] > 0).collect()
    }

    /// Adds an expression without calls, whose variables are numbered by `names`.
    pub fn lower(&mut self, e: &Expr, names: &[&str]) -> Result<Id, Unreadable> {
        self.lower_in(
            e,
            &mut Scope {
                names,
                lowered: HashMap::new(),
            },
        )
    }

    fn lower_in(&mut self, e: &Expr, scope: &mut Scope) -> Result<Id, Unreadable> {
        if let Some(&id) = scope.lowered.get(&e.address()) {
            return Ok(id);
        }
        // A long sum leans left, so that side is a loop and not a recursion.
        let mut spine = Vec::new();
        let mut first = e;
        while let (Kind::Binary(operator, a, b), None) = (first.kind(), first.rational()) {
            spine.push((first, *operator, a, b));
            first = a;
        }
        let mut id = self.lower_other(first, scope)?;
        self.sources[id].get_or_insert_with(|| first.clone());
        for (whole, operator, a, b) in spine.into_iter().rev() {
            id = self.lower_binary(whole, operator, (a, id), b, scope)?;
            self.sources[id].get_or_insert_with(|| whole.clone());
        }
        scope.lowered.insert(e.address(), id);
        Ok(id)
    }

    fn lower_other(&mut self, e: &Expr, scope: &mut Scope) -> Result<Id, Unreadable> {
        if let Some(c) = e.rational() {
            return Ok(self.add(Node::Num(from_rat(c))));
        }
        let node = match e.kind() {
            Kind::Var(name) => match scope.names.iter().position(|known| known == name) {
                Some(i) => Node::Var(i),
                None => return Err(Unreadable(format!("`{name}` has no domain"))),
            },
            Kind::Pi => Node::Pi,
            Kind::E => Node::Unary(Unary::Exp, self.add(Node::Num(Ratio::ONE))),
            Kind::Unary(function, _) if function.jumps() => {
                return Err(Unreadable(format!(
                    "`{}` is not continuous",
                    function.name()
                )));
            }
            Kind::Unary(function, a) => Node::Unary(*function, self.lower_in(a, scope)?),
            Kind::Bind {
                binder: Binder::Quantifier(..),
                ..
            } => return Err(Unreadable::quantifier()),
            Kind::Bind {
                binder: Binder::Integral,
                body,
                variable,
                from,
                to,
            } => Node::Integral {
                from: self.lower_in(from, scope)?,
                to: self.lower_in(to, scope)?,
                body: self.lower(body, &[&[variable.as_str()], scope.names].concat())?,
            },
            Kind::Machine(..)
            | Kind::Bind {
                binder: Binder::Iterate,
                ..
            } => return Err(Unreadable::machine()),
            Kind::Infinity { .. } => return Err(Unreadable::infinite_end()),
            Kind::If(..) => return Err(Unreadable::new("the checker does not read `if`")),
            Kind::Number(_) | Kind::Binary(..) | Kind::Call(..) | Kind::Bind { .. } => {
                return Err(Unreadable("a call was not inlined".into()));
            }
        };
        Ok(self.add(node))
    }

    fn lower_binary(
        &mut self,
        whole: &Expr,
        operator: Binary,
        (a, left): (&Expr, Id),
        b: &Expr,
        scope: &mut Scope,
    ) -> Result<Id, Unreadable> {
        if let (Binary::Pow, Some(n)) = (operator, b.integer()) {
            let base = if n < 0 {
                self.reciprocal(left, whole)
            } else {
                left
            };
            return Ok(self.power(base, n.unsigned_abs()));
        }
        let right = self.lower_in(b, scope)?;
        let node = match (operator, a.rational(), b.rational().map(from_rat)) {
            (Binary::Mul, Some(c), _) => Node::Scale(from_rat(c), right),
            (Binary::Div, _, Some(c)) if !c.is_zero() => Node::Scale(Ratio::ONE / c, left),
            (Binary::Atan2, ..) if self.has_angles => {
                let zero = self.add(Node::Num(Ratio::ZERO));
                let run = self.add(Node::Binary(Binary::Max, right, zero));
                let slope = Node::Binary(Binary::Mul, left, self.reciprocal(run, whole));
                Node::Unary(Unary::Atan, self.add(slope))
            }
            (Binary::Atan2, ..) => {
                return Err(Unreadable::new("the checker does not read `atan2`"));
            }
            (Binary::Div, ..) => Node::Binary(Binary::Mul, left, self.reciprocal(right, whole)),
            (Binary::Pow, _, Some(c)) if c.is_int() => {
                return Err(Unreadable("an integer exponent is too large".into()));
            }
            _ => Node::Binary(operator, left, right),
        };
        Ok(self.add(node))
    }

    fn reciprocal(&mut self, divisor: Id, whole: &Expr) -> Id {
        let id = self.add(Node::Reciprocal(divisor));
        self.sources[id].get_or_insert_with(|| whole.clone());
        id
    }

    pub(super) fn power(&mut self, base: Id, n: u64) -> Id {
        let node = match n {
            0 => Node::One(base),
            1 => return base,
            _ if n.is_multiple_of(2) => Node::Square(self.power(base, n / 2)),
            _ => Node::Binary(Binary::Mul, base, self.power(base, n - 1)),
        };
        self.add(node)
    }
}
