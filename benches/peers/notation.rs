//! Expressions and claims as the peers write them.

use crate::Result;
use tm2pvs::syntax::{Atom, Binary, Expr, Kind, Relation, Statement, Task, Unary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    Coq,
    Pvs,
    Sollya,
}

impl Peer {
    /// Fully bracketed, with `def`s expanded and rational constants folded.
    pub fn expression(self, expr: &Expr) -> Result<String> {
        self.term(&expr.inline())
    }

    fn term(self, expr: &Expr) -> Result<String> {
        if let Some(value) = expr.rational() {
            return Ok(format!("({value})"));
        }
        let unknown = || format!("`{expr}` has no translation for {self:?}").into();
        Ok(match expr.kind() {
            Kind::Var(name) => name.clone(),
            Kind::Pi => if self == Self::Coq { "PI" } else { "pi" }.to_owned(),
            Kind::E => "(exp(1))".to_owned(),
            Kind::Unary(function, a) => {
                let name = self.function(*function).ok_or_else(unknown)?;
                format!("({name}({}))", self.term(a)?)
            }
            Kind::Binary(Binary::Pow, a, b) => match b.integer() {
                Some(power) if power >= 0 => format!("({} ^ {power})", self.term(a)?),
                _ => return Err(unknown()),
            },
            Kind::Binary(operator, a, b) => {
                let sign = match operator {
                    Binary::Add => '+',
                    Binary::Sub => '-',
                    Binary::Mul => '*',
                    Binary::Div => '/',
                    _ => return Err(unknown()),
                };
                format!("({} {sign} {})", self.term(a)?, self.term(b)?)
            }
            _ => return Err(unknown()),
        })
    }

    fn function(self, function: Unary) -> Option<&'static str> {
        Some(match function {
            Unary::Neg => "-",
            Unary::Abs if self == Self::Coq => "Rabs",
            Unary::Abs => "abs",
            Unary::Ln if self == Self::Sollya => "log",
            Unary::Ln => "ln",
            Unary::Sqrt => "sqrt",
            Unary::Exp => "exp",
            Unary::Sin => "sin",
            Unary::Cos => "cos",
            Unary::Tan => "tan",
            Unary::Atan => "atan",
            _ => return None,
        })
    }

    /// The one inequality of a `prove`, with a constant on its right.
    pub fn claim(self, statement: &Statement) -> Result<String> {
        let unknown = || format!("`{}` is not a single inequality", statement.name).into();
        let Task::Prove(atoms) = &statement.task else {
            return Err(unknown());
        };
        let [Atom::Compare(relation, a, b)] = &atoms[..] else {
            return Err(unknown());
        };
        let sign = match relation {
            Relation::Lt => "<",
            Relation::Le => "<=",
            Relation::Gt => ">",
            Relation::Ge => ">=",
            Relation::Ne => return Err(unknown()),
        };
        let (left, right) = (self.expression(a)?, self.expression(b)?);
        Ok(if b.free_variables().is_empty() {
            format!("{left} {sign} {right}")
        } else {
            format!("{left} - {right} {sign} 0")
        })
    }
}
