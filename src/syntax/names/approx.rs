//! From a written `approx` to a `bound` of its polynomial's error.

use super::scope::Scope;
use crate::stage::syntax::approx::{Approximation, Polynomial, Request};
use crate::stage::syntax::ast::{Def, Expr, Kind, Sort};
use crate::stage::syntax::error::{Error, count, quote};
use crate::stage::syntax::grammar::tree::Options;
use crate::stage::syntax::machine::Arithmetic;
use crate::stage::syntax::program::{Statement, Task, Variable};
use std::sync::Arc;

/// Of the error.
const DIGITS: u32 = 4;

impl<'a> Scope<'a, '_> {
    /// `target` is the expression under the statement's name.
    pub fn approx(
        &mut self,
        (variables, target): (Vec<Variable>, Arc<Def>),
        degree: u32,
        options: &Options<'a>,
    ) -> Option<Statement> {
        let request = Request {
            variable: self.only_variable(variables, &target.body)?,
            target: self.real_target(&target)?,
            degree,
            is_relative: options.is_relative,
            format: options.coefficients,
        };
        let def = |name: String, body| {
            Arc::new(Def {
                name,
                span: target.span.clone(),
                parameters: target.parameters.clone(),
                body,
                is_claim: false,
            })
        };
        let polynomial = self.project.fit(&request).map(|coefficients| Polynomial {
            def: def(target.name.clone(), request.horner(&coefficients)),
            coefficients,
        });
        let x = Expr::variable(&request.variable.name);
        // Without a polynomial, the error of 0 still shows where something is undefined.
        let applied = match &polynomial {
            Ok(found) => Expr::new(Kind::Call(found.def.clone(), vec![x]), 0..0),
            Err(_) => request.horner(&[]),
        };
        let task = Task::Bound {
            subject: def(target.name.clone(), request.error(applied)),
            digits: DIGITS,
            condition: None,
        };
        let plain = Statement::unnamed(vec![request.variable.clone()], task);
        Some(Statement {
            name: target.name.clone(),
            span: target.span.clone(),
            approx: Some(Arc::new(Approximation {
                request,
                polynomial,
            })),
            ..plain
        })
    }

    /// A float takes all reals of its domain here, since nothing is rounded.
    fn only_variable(&mut self, variables: Vec<Variable>, e: &Expr) -> Option<Variable> {
        let message = match &variables[..] {
            _ if let Some(call) = self.solutions.first_call(e) => {
                format!("`approx` does not take a solution such as {}", quote(call))
            }
            [x] if x.sort == Sort::Integer => "`approx` takes no integer variable".to_owned(),
            [x] if x.domain.ends().count() < 2 => format!(
                "`approx` needs a domain with both ends, but {} is in {}",
                quote(&x.name),
                x.domain
            ),
            [x] => {
                return Some(Variable::real(
                    x.name.clone(),
                    x.span.clone(),
                    x.domain.clone(),
                ));
            }
            _ => format!(
                "`approx` needs an expression in one variable, but this has {}",
                count(variables.len(), "variable")
            ),
        };
        self.fail(Error::new(e.span(), message))
    }

    fn real_target(&mut self, target: &Def) -> Option<Expr> {
        let e = &target.body;
        let error = |message: &str| Error::new(e.span(), message);
        if e.arithmetic() == Arithmetic::Floating {
            let help = "for floats as coefficients, write `with coefficients float64`";
            return self
                .fail(error("`approx` takes an expression without rounding").with_help(help));
        }
        (e.written_out()).or_else(|| self.fail(error("this is too long for `approx` to write out")))
    }
}
