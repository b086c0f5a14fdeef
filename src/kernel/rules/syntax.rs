//! The terms of the rules: expressions and claims in one type.

use super::integral::Integral;
use crate::stage::kernel::reals::Ratio;
use crate::stage::syntax::{Binary, Relation, Unary};
use sha2::{Digest, Sha256};
use std::cmp::Ordering;
use std::collections::HashSet;
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::{fmt, ops};

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Num(Ratio),
    Var(usize),
    Integral(Arc<Integral>),
    /// As in PVS, the two constants have an operand, which is 0.
    Pi,
    E,
    Unary(Unary),
    Power(i64),
    /// The operand, as an atom that `rewrite` does not look into.
    Opaque,
    /// What is left of the function's series after so many terms, over that power of the operand.
    Tail(Unary, u32),
    /// `Pow` is the real power.
    Binary(Binary),
    Compare(Relation),
    Within,
    /// Claims only that the operand is defined.
    Any,
    Not,
    And,
    Or,
    Implies,
    Iff,
    If,
}

/// A term. Clones share their nodes, and two terms are equal when their SHA-256 digests begin
/// alike, so that comparing takes no walk. The order is that of the digests.
#[derive(Clone)]
pub(crate) struct Term(Arc<Node>);

struct Node {
    op: Op,
    args: Vec<Term>,
    digest: u128,
    size: u32,
    depth: u32,
}

pub(crate) fn num(c: Ratio) -> Term {
    Term::new(Op::Num(c), Vec::new())
}

pub(crate) fn int(n: i64) -> Term {
    num(n.into())
}

impl Op {
    fn describe(&self, hasher: &mut Sha256) {
        let (tag, detail): (u8, i64) = match self {
            Self::Num(c) => {
                let numerator = c.numerator().to_le_bytes();
                hasher.update(&numerator);
                hasher.update(c.denominator().to_le_bytes());
                (0, numerator.len() as i64)
            }
            Self::Var(i) => (1, *i as i64),
            Self::Integral(integral) => {
                hasher.update(&integral.digits);
                (2, 0)
            }
            Self::Pi => (3, 0),
            Self::E => (4, 0),
            Self::Unary(function) => (5, *function as i64),
            Self::Power(n) => (6, *n),
            Self::Opaque => (7, 0),
            Self::Tail(function, n) => (8, i64::from(*n) << 8 | *function as i64),
            Self::Binary(operator) => (9, *operator as i64),
            Self::Compare(relation) => (10, *relation as i64),
            Self::Within => (11, 0),
            Self::Any => (12, 0),
            Self::Not => (13, 0),
            Self::And => (14, 0),
            Self::Or => (15, 0),
            Self::Implies => (16, 0),
            Self::Iff => (17, 0),
            Self::If => (18, 0),
        };
        hasher.update(detail.to_le_bytes());
        hasher.update([tag]);
    }
}

impl Term {
    pub fn new(op: Op, args: Vec<Term>) -> Self {
        let mut hasher = Sha256::new();
        for arg in &args {
            hasher.update(arg.0.digest.to_le_bytes());
        }
        op.describe(&mut hasher);
        let digest = (hasher.finalize().iter().take(16)).fold(0, |n, &b| n << 8 | u128::from(b));
        let size = args.iter().fold(1u32, |n, a| n.saturating_add(a.size()));
        let depth = match &op {
            Op::Integral(integral) => integral.depth,
            _ => 1 + args.iter().map(Term::depth).max().unwrap_or(0),
        };
        Self(Arc::new(Node {
            op,
            args,
            digest,
            size,
            depth,
        }))
    }

    pub fn var(i: usize) -> Self {
        Self::new(Op::Var(i), Vec::new())
    }

    pub fn pi() -> Self {
        int(0).under(Op::Pi)
    }

    pub fn op(&self) -> &Op {
        &self.0.op
    }

    pub fn args(&self) -> &[Term] {
        &self.0.args
    }

    /// The number of nodes as a tree, which is how PVS walks it. It saturates.
    pub fn size(&self) -> u32 {
        self.0.size
    }

    /// The number of nodes on the longest path to a leaf, also inside an integral.
    pub fn depth(&self) -> u32 {
        self.0.depth
    }

    pub fn number(&self) -> Option<&Ratio> {
        match self.op() {
            Op::Num(c) => Some(c),
            _ => None,
        }
    }

    /// The two sides, if the term is a difference.
    pub fn sides(&self) -> Option<(&Term, &Term)> {
        match (self.op(), self.args()) {
            (Op::Binary(Binary::Sub), [a, b]) => Some((a, b)),
            _ => None,
        }
    }

    /// What a quotient or a negative power divides by.
    pub fn divisor(&self) -> Option<&Term> {
        match (self.op(), self.args()) {
            (Op::Binary(Binary::Div), [_, divisor]) | (Op::Power(..0), [divisor]) => Some(divisor),
            _ => None,
        }
    }

    /// Whether `rewrite` takes the term as a whole.
    pub fn is_atom(&self) -> bool {
        !matches!(
            self.op(),
            Op::Num(_)
                | Op::Power(_)
                | Op::Unary(Unary::Neg)
                | Op::Binary(Binary::Add | Binary::Sub | Binary::Mul | Binary::Div)
        )
    }

    pub fn under(&self, op: Op) -> Self {
        Self::new(op, vec![self.clone()])
    }

    pub fn join(&self, op: Op, other: &Self) -> Self {
        Self::new(op, vec![self.clone(), other.clone()])
    }

    pub fn call(&self, function: Unary) -> Self {
        self.under(Op::Unary(function))
    }

    pub fn power(&self, n: i64) -> Self {
        self.under(Op::Power(n))
    }

    pub fn opaque(&self) -> Self {
        self.under(Op::Opaque)
    }

    /// The distinct subterms, operands first, without those inside a term that `stop` accepts.
    pub fn subterms(&self, stop: impl Fn(&Term) -> bool) -> Vec<Term> {
        let (mut seen, mut found) = (HashSet::new(), Vec::new());
        let mut stack = vec![(self, false)];
        while let Some((term, entered)) = stack.pop() {
            if entered {
                found.push(term.clone());
            } else if seen.insert(term) {
                stack.push((term, true));
                if !stop(term) {
                    stack.extend(term.args().iter().rev().map(|arg| (arg, false)));
                }
            }
        }
        found
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.0.digest == other.0.digest
    }
}

impl Eq for Term {}

impl Ord for Term {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.digest.cmp(&other.0.digest)
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.digest as u64);
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.op(), self.args()) {
            (Op::Num(c), _) => write!(f, "{c}"),
            (Op::Var(i), _) => write!(f, "x{i}"),
            (Op::Pi, _) => write!(f, "pi"),
            (Op::Integral(integral), _) => write!(f, "{}", integral.expr),
            (Op::Opaque | Op::Tail(..), _) => write!(f, "u{:03x}", self.0.digest & 0xfff),
            (Op::Power(n), [a]) => write!(f, "{a:?}^{n}"),
            (Op::Unary(function), [a]) => write!(f, "{function:?}({a:?})"),
            (Op::Binary(Binary::Add), [a, b]) => write!(f, "({a:?} + {b:?})"),
            (Op::Binary(Binary::Sub), [a, b]) => write!(f, "({a:?} - {b:?})"),
            (Op::Binary(Binary::Mul), [a, b]) => write!(f, "{a:?}*{b:?}"),
            (Op::Binary(Binary::Div), [a, b]) => write!(f, "{a:?}/({b:?})"),
            (op, args) => write!(f, "{op:?}{args:?}"),
        }
    }
}

/// An arithmetic operator on terms and their references. It builds the node, and simplifies nothing.
macro_rules! operator {
    ($name:ident, $method:ident) => {
        operator!($name, $method, Term, Term);
        operator!($name, $method, Term, &Term);
        operator!($name, $method, &Term, Term);
        operator!($name, $method, &Term, &Term);
    };
    ($name:ident, $method:ident, $left:ty, $right:ty) => {
        impl ops::$name<$right> for $left {
            type Output = Term;

            fn $method(self, other: $right) -> Term {
                self.join(Op::Binary(Binary::$name), &other)
            }
        }
    };
}

operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);
operator!(Div, div);

impl ops::Neg for &Term {
    type Output = Term;

    fn neg(self) -> Term {
        self.call(Unary::Neg)
    }
}

impl ops::Neg for Term {
    type Output = Term;

    fn neg(self) -> Term {
        -&self
    }
}
