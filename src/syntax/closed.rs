//! What the checker of boxes reads: a conjunction of atoms on closed domains.

use super::ast::{Claim, End, Expr, Interval, Relation, Sort, Span};
use super::program::{Statement, Variable};

/// A variable and its closed domain. The ends have no free variable.
#[derive(Clone, Debug)]
pub struct ClosedVariable {
    pub name: String,
    pub span: Span,
    pub lo: Expr,
    pub hi: Expr,
}

#[derive(Clone, Debug)]
pub enum Atom {
    /// The relation is not `=`.
    Compare(Relation, Expr, Expr),
    /// `e in [lo, hi]`.
    Within(Expr, Expr, Expr),
    /// Says only that the expression is defined.
    Defined(Expr),
}

impl From<Atom> for Claim {
    fn from(atom: Atom) -> Self {
        match atom {
            Atom::Compare(relation, a, b) => Self::Compare(relation, a, b),
            Atom::Within(e, lo, hi) => Self::Within(e, Interval::between(lo, hi)),
            Atom::Defined(e) => Self::Defined(e),
        }
    }
}

impl From<ClosedVariable> for Variable {
    fn from(ClosedVariable { name, span, lo, hi }: ClosedVariable) -> Self {
        Self {
            name,
            span,
            domain: Interval::between(lo, hi),
            sort: Sort::Real,
        }
    }
}

fn closed_ends(interval: &Interval) -> Option<(Expr, Expr)> {
    match (&interval.lo, &interval.hi) {
        (End::Closed(lo), End::Closed(hi)) if !lo.jumps() && !hi.jumps() => {
            Some((lo.clone(), hi.clone()))
        }
        _ => None,
    }
}

impl Variable {
    /// `None` for an end that is open, is missing or [jumps](Expr::jumps), and unless it is real.
    pub fn closed(&self) -> Option<ClosedVariable> {
        let (lo, hi) = closed_ends(&self.domain).filter(|_| self.sort == Sort::Real)?;
        Some(ClosedVariable {
            name: self.name.clone(),
            span: self.span.clone(),
            lo,
            hi,
        })
    }
}

impl Statement {
    /// Its variables, if all are [closed](Variable::closed).
    pub fn closed_variables(&self) -> Option<Vec<ClosedVariable>> {
        self.variables.iter().map(Variable::closed).collect()
    }
}

impl Claim {
    /// The claim as a conjunction. `None` for `=`, another connective, an end that is not closed,
    /// or an expression that [jumps](Expr::jumps).
    pub fn atoms(&self) -> Option<Vec<Atom>> {
        if self.expressions().iter().any(|e| e.jumps()) {
            return None;
        }
        let (mut atoms, mut pending) = (Vec::new(), vec![self]);
        while let Some(claim) = pending.pop() {
            match claim {
                Self::Compare(Relation::Eq, ..)
                | Self::Holds(_)
                | Self::Not(_)
                | Self::Or(_)
                | Self::Implies(..)
                | Self::Iff(..) => return None,
                Self::Compare(relation, a, b) => {
                    atoms.push(Atom::Compare(*relation, a.clone(), b.clone()))
                }
                Self::Within(e, interval) => {
                    let (lo, hi) = closed_ends(interval)?;
                    atoms.push(Atom::Within(e.clone(), lo, hi));
                }
                Self::Defined(e) => atoms.push(Atom::Defined(e.clone())),
                Self::And(parts) => pending.extend(parts.iter().rev()),
            }
        }
        Some(atoms)
    }
}
