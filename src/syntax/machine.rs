//! What an expression says of floating point, and loops with a constant count.

use super::ast::{Binary, Binder, Expr, Kind, Sort};
use super::program::{Statement, Variable};
use std::collections::HashMap;

/// The most nodes of a loop that is written out for the methods that know no loops.
const MAX_UNROLLED: u32 = 5000;

/// A binary format of IEEE 754.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    Binary64,
    Binary32,
}

impl Format {
    /// The number in the names of its functions.
    pub fn width(self) -> u32 {
        match self {
            Self::Binary64 => 64,
            Self::Binary32 => 32,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Machine {
    /// The operand as a machine computes it.
    Float(Format),
    /// Its exact value, rounded once.
    Round(Format),
    /// The result of a library for that exact value. Only FPCore writes it.
    Library(Format),
    Ulp(Format),
    /// `a*b + c`, which a machine rounds once.
    Fma,
}

impl Machine {
    pub const NAMED: [(&str, Self); 7] = [
        ("float64", Self::Float(Format::Binary64)),
        ("float32", Self::Float(Format::Binary32)),
        ("round64", Self::Round(Format::Binary64)),
        ("round32", Self::Round(Format::Binary32)),
        ("ulp64", Self::Ulp(Format::Binary64)),
        ("ulp32", Self::Ulp(Format::Binary32)),
        ("fma", Self::Fma),
    ];

    pub fn name(self) -> &'static str {
        if let Self::Library(format) = self {
            return Self::Round(format).name();
        }
        Self::NAMED
            .iter()
            .find(|(_, machine)| *machine == self)
            .map_or("", |(name, _)| name)
    }

    pub fn arity(self) -> usize {
        if self == Self::Fma { 3 } else { 1 }
    }
}

/// Which methods can read an expression. Each kind takes in those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Arithmetic {
    Real,
    /// It has an `fma` or an `iterate`, which can be written out.
    Abbreviated,
    Floating,
}

impl Kind {
    pub(super) fn own_arithmetic(&self) -> Arithmetic {
        match self {
            Self::Machine(Machine::Fma, _)
            | Self::Bind {
                binder: Binder::Iterate,
                ..
            } => Arithmetic::Abbreviated,
            Self::Machine(..)
            | Self::Bind {
                binder: Binder::Quantifier(_, Sort::Float(_)),
                ..
            } => Arithmetic::Floating,
            Self::Call(def, _) => def.body.arithmetic(),
            _ => Arithmetic::Real,
        }
    }
}

impl Expr {
    /// The same real number without `fma` and `iterate`, unless that is too long.
    fn written_out(&self) -> Option<Expr> {
        if self.arithmetic() == Arithmetic::Real {
            return Some(self.clone());
        }
        let binary = |operator, a: &Expr, b: &Expr| {
            Expr::new(Kind::Binary(operator, a.clone(), b.clone()), self.span())
        };
        let whole = match self
            .kind()
            .try_map(&mut |part| part.written_out().ok_or(()))
            .ok()?
        {
            Kind::Machine(_, operands) => binary(
                Binary::Add,
                &binary(Binary::Mul, &operands[0], &operands[1]),
                &operands[2],
            ),
            Kind::Bind {
                binder: Binder::Iterate,
                body,
                variable,
                from,
                to,
            } => (0..to.integer()?).try_fold(from, |state, _| {
                Some(body.substitute(&HashMap::from([(variable.clone(), state)])))
                    .filter(|next| next.size() <= MAX_UNROLLED && next.depth() <= 1000)
            })?,
            Kind::Call(def, arguments) if def.body.arithmetic() != Arithmetic::Real => def
                .body
                .written_out()?
                .substitute(&def.parameters.iter().cloned().zip(arguments).collect()),
            kind => Expr::new(kind, self.span()),
        };
        (whole.size() <= MAX_UNROLLED).then_some(whole)
    }
}

impl Variable {
    pub fn format(&self) -> Option<Format> {
        match self.sort {
            Sort::Float(format) => Some(format),
            Sort::Real | Sort::Integer => None,
        }
    }
}

impl Statement {
    pub fn arithmetic(&self) -> Arithmetic {
        let ends = self
            .variables
            .iter()
            .flat_map(|variable| variable.domain.ends());
        let parts = self
            .task
            .expressions()
            .into_iter()
            .chain(ends)
            .chain(self.arguments());
        let floats = self
            .variables
            .iter()
            .filter_map(|variable| variable.format().and(Some(Arithmetic::Floating)));
        let facts = self.using.iter().map(|fact| fact.statement.arithmetic());
        let facts = facts.chain(self.refusal.as_ref().and(Some(Arithmetic::Floating)));
        parts
            .map(Expr::arithmetic)
            .chain(floats)
            .chain(facts)
            .max()
            .unwrap_or(Arithmetic::Real)
    }

    /// A statement about real numbers, with each `fma` and `iterate` written out if that is short.
    pub(super) fn written_out(&self) -> Option<Self> {
        (self.arithmetic() == Arithmetic::Abbreviated).then_some(())?;
        let task = self.task.try_map(&mut |e| e.written_out().ok_or(())).ok()?;
        Some(Self {
            task,
            ..self.clone()
        })
    }
}
