//! Differential equations, as a statement that calls their solutions has them.

use super::ast::{Expr, Span};

/// In the statement's expressions, each call is a variable with the name of the call.
#[derive(Clone, Debug)]
pub struct Flow {
    /// The name of the time in the fields, and the ends of its domain.
    pub time: String,
    pub start: Expr,
    pub stop: Expr,
    pub equations: Vec<Equation>,
    pub calls: Vec<Call>,
}

/// One unknown function. In a field, the name of a function is its value at the time.
#[derive(Clone, Debug)]
pub struct Equation {
    pub name: String,
    pub field: Expr,
    pub initial: Expr,
}

#[derive(Clone, Debug)]
pub struct Call {
    /// As it is written, such as `x(t/2)`. No variable can have this name.
    pub name: String,
    pub span: Span,
    /// The position of its equation.
    pub function: usize,
    /// It is total, and has no call.
    pub time: Expr,
}

impl Flow {
    /// All but the calls themselves.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let equations = (self.equations.iter()).flat_map(|one| [&one.field, &one.initial]);
        let times = self.calls.iter().map(|call| &call.time);
        [&self.start, &self.stop]
            .into_iter()
            .chain(equations)
            .chain(times)
    }
}
