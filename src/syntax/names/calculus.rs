//! Resolves `deriv`, `sum`, `product` and `factorial`.

use super::scope::{Meaning, Scope};
use crate::Rat;
use crate::stage::syntax::ast::{Binder, Expr, Kind, Sort};
use crate::stage::syntax::calculus::Order;
use crate::stage::syntax::error::{Error, quote};
use crate::stage::syntax::grammar::tree::{Form, Name, Tree};
use crate::stage::syntax::limits;
use crate::stage::syntax::machine::Arithmetic;
use crate::stage::syntax::program::{Statement, Task};

fn number(n: i64) -> Expr {
    Expr::new(Kind::Number(Rat::from_integer(n.into())), 0..0)
}

/// Whether the test holds of the expression or of a part of it.
fn has(e: &Expr, test: &dyn Fn(&Expr) -> bool) -> bool {
    test(e) || e.children().into_iter().any(|part| has(part, test))
}

impl<'a> Scope<'a, '_> {
    pub fn computed(&mut self, binder: Binder, trees: &[Tree<'a>]) -> Option<Kind> {
        let bind = |body: Expr, variable: String, from: Expr, to: Expr| Kind::Bind {
            binder,
            body,
            variable,
            from,
            to,
        };
        if binder == Binder::Factorial {
            let to = self.resolve(&trees[0])?.as_end();
            return Some(bind(Expr::variable("j"), "j".to_owned(), number(1), to));
        }
        let place = trees[1].span.clone();
        let Form::Name(text) = trees[1].form else {
            return self.fail(
                Error::new(place, "expected the name of a variable").with_help(binder.usage().1),
            );
        };
        if binder == Binder::Derivative {
            let is_real = |meaning: &Meaning| !matches!(meaning, Meaning::Variable(v) if v.sort != Sort::Real);
            let is_local = self.locals.iter().any(|(written, _)| *written == text);
            let variable = match self.value(text, &place)? {
                Kind::Var(name) if is_local || self.meaning(text).is_none_or(is_real) => name,
                _ => {
                    let message = format!("{} is no real variable", quote(text));
                    return self.fail(
                        Error::new(place, message)
                            .with_help("`deriv` takes a real `var`, or a parameter of its `def`"),
                    );
                }
            };
            let at = Expr::new(Kind::Var(variable.clone()), place);
            return Some(bind(self.lower(&trees[0])?, variable, at, number(0)));
        }
        self.check_free(&Name {
            text,
            span: place.clone(),
        })?;
        if self.locals.len() >= 2 * limits::PARAMETERS {
            let message = format!(
                "sums and parameters are nested past the limit of {}",
                2 * limits::PARAMETERS
            );
            return self.fail(Error::new(place, message));
        }
        let variable = self.bind(text, &[&trees[0]]);
        let body = self.lower(&trees[0]);
        self.locals.pop();
        let (from, to, mut body) = (self.lower(&trees[2]), self.lower(&trees[3]), body?);
        // A `def` takes reals, so PVS would not know that the index is whole in it.
        let passes_index = |e: &Expr| {
            self.exponents
                .arguments(e)
                .iter()
                .any(|a| a.free_variables().contains(&variable))
        };
        if has(&body, &passes_index) {
            body = self.inline(&body)?;
        }
        let by_index = |e: &Expr| matches!(e.kind(), Kind::Bind { binder: Binder::Derivative, variable: x, .. } if *x == variable);
        if has(&body, &by_index) {
            return self.fail(Error::new(
                place,
                format!("`deriv` cannot take the index {}", quote(text)),
            ));
        }
        Some(bind(body, variable, from?, to?))
    }

    /// With its sums written out term by term, for a place that takes no derivative.
    pub fn listed(&mut self, e: &Expr, place: &str) -> Option<Expr> {
        if let Some(derivative) = e.first_derivative() {
            let help =
                "write the derivative out, and prove it equal to `deriv` in a statement of its own";
            return self.fail(
                Error::new(
                    derivative.span(),
                    format!("`deriv` cannot stand in {place}"),
                )
                .with_help(help),
            );
        }
        e.summed(Order::FromLeft)
            .map_or_else(|error| self.fail(error), Some)
    }

    /// Checks the statement's sums. Only the rules read them whole, so other methods get their terms.
    pub fn settle_calculus(&mut self, statement: &mut Statement) -> Option<()> {
        if let Some(fact) = statement
            .using
            .iter()
            .find(|fact| fact.statement.has_calculus())
        {
            let message = format!(
                "`using` cannot take {}, which has a derivative, a sum or a product",
                quote(&fact.statement.name)
            );
            return self.fail(Error::new(statement.span.clone(), message));
        }
        for argument in statement
            .using
            .iter_mut()
            .flat_map(|fact| fact.arguments.iter_mut().flatten())
        {
            *argument = self.listed(argument, "an argument of `using`")?;
        }
        if let Task::Model {
            center: Some(center),
            ..
        } = &mut statement.task
        {
            *center = center
                .iter()
                .map(|e| self.listed(e, "a center"))
                .collect::<Option<_>>()?;
        }
        if !statement.has_calculus() {
            return Some(());
        }
        let expressions = statement.task.expressions();
        let place = if statement.flow.is_some() {
            "a statement about the solutions of an `ode`"
        } else if statement.has_logic() {
            "a statement with an integer, a quantifier or `using`"
        } else if statement.arithmetic() == Arithmetic::Floating {
            "a statement about floats"
        } else if statement.arithmetic() == Arithmetic::Abbreviated {
            "a statement with `fma` or `iterate`"
        } else if expressions.iter().any(|e| !e.integrals().is_empty()) {
            "a statement with an integral"
        } else {
            let checked = expressions
                .iter()
                .try_for_each(|e| e.summed(Order::Balanced).map(drop));
            return checked.map_or_else(|error| self.fail(error), Some);
        };
        statement.task = statement
            .task
            .try_map(&mut |e| self.listed(e, place).ok_or(()))
            .ok()?;
        Some(())
    }
}
