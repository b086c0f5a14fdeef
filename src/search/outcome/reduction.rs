//! The proper form of a statement: each improper integral as an ordinary one plus a variable.

use super::expressions::{binary, number};
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rules::plans::Planned;
use crate::stage::kernel::rules::{Convergence, Derivation};
use crate::stage::syntax::{
    Binary, Binder, Claim, Expr, Interval, Kind, Sort, Span, Statement, Variable,
};

/// An improper integral, and what lies beyond two cuts in it.
#[derive(Clone, Debug)]
pub struct Cut {
    /// Without calls.
    pub integral: Expr,
    pub cuts: [Expr; 2],
    pub convergence: Convergence,
}

impl Cut {
    pub fn ends(&self) -> [&Expr; 2] {
        let parts = self.integral.children();
        [parts[0], parts[1]]
    }

    /// The integral from one cut to the other.
    pub fn proper(&self) -> Expr {
        let mut kind = self.integral.kind().clone();
        if let Kind::Bind {
            binder: Binder::Integral,
            from,
            to,
            ..
        } = &mut kind
        {
            [*from, *to] = self.cuts.clone();
        }
        Expr::new(kind, self.integral.span())
    }
}

/// An integral as an expression in its rest, which is a variable with a constant range.
#[derive(Clone, Debug)]
pub enum Split {
    /// The proper part plus the rest.
    Cut(Box<Cut>),
    /// The estimate plus the rest times the error, with the derivations of the plan's claims.
    Planned(Box<Planned>, Vec<Derivation>),
}

impl Split {
    fn integral(&self) -> &Expr {
        match self {
            Self::Cut(cut) => &cut.integral,
            Self::Planned(planned, _) => &planned.integral,
        }
    }

    fn range(&self) -> (Ratio, Ratio) {
        match self {
            Self::Cut(cut) => cut.convergence.rest.clone(),
            Self::Planned(..) => (-Ratio::ONE, Ratio::ONE),
        }
    }

    fn expr(&self, rest: Expr) -> Expr {
        match self {
            Self::Cut(cut) => binary(Binary::Add, cut.proper(), rest),
            Self::Planned(planned, _) => {
                let share = binary(Binary::Mul, rest, planned.error.clone());
                binary(Binary::Add, planned.estimate.clone(), share)
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Reduction {
    /// The integrals converge wherever it holds: on the domain, under the first hypotheses.
    pub guard: Claim,
    /// Where the integrals are written that the statement takes as improper.
    pub spans: Vec<Span>,
    pub splits: Vec<Split>,
}

impl Reduction {
    /// No file can declare it.
    pub fn rest_name(position: usize) -> String {
        format!("rest#{}", position + 1)
    }

    /// The range of what each integral has beyond its proper part.
    pub fn rests(&self) -> impl Iterator<Item = (Ratio, Ratio)> {
        self.splits.iter().map(Split::range)
    }

    /// The statement with the rests as its last variables. Its task stays as it is.
    pub fn statement(&self, statement: &Statement) -> Statement {
        let rests = self.rests().enumerate().map(|(i, (lo, hi))| Variable {
            sort: Sort::Real,
            name: Self::rest_name(i),
            span: 0..0,
            domain: Interval::between(number(&to_rat(&lo)), number(&to_rat(&hi))),
        });
        let mut proper = statement.clone();
        proper.variables.extend(rests);
        proper
    }

    pub fn expr(&self, e: &Expr) -> Expr {
        e.with_integrals(&|integral| {
            let (text, is_improper) = (integral.to_string(), self.spans.contains(&integral.span()));
            let is_it = |split: &Split| {
                self.spans.contains(&split.integral().span()) == is_improper
                    && split.integral().to_string() == text
            };
            let position = self.splits.iter().position(is_it)?;
            let rest = Expr::new(Kind::Var(Self::rest_name(position)), 0..0);
            Some(self.splits[position].expr(rest))
        })
    }

    pub fn claim(&self, claim: &Claim) -> Claim {
        claim.map(|e| self.expr(e))
    }
}
