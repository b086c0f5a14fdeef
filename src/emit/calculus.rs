//! Derivatives, sums and products in ordinary PVS, over NASALib's functions.

use super::conditions::conditions;
use super::plain::{Of, Printer};
use crate::stage::syntax::{Binder, Expr, Kind, Whole};
use std::slice;

impl Printer {
    /// The two ends of a sum, and the `LAMBDA` of its index with a body.
    pub fn over_index(
        &mut self,
        sum: &Expr,
        body: impl Fn(&mut Self) -> String,
    ) -> (Whole, [String; 3]) {
        let Kind::Bind {
            variable, from, to, ..
        } = sum.kind()
        else {
            unreachable!("a sum binds its index");
        };
        let whole = Expr::index_between(from, to, &self.indices).unwrap_or(Whole::Integer);
        let [from, to] = [from, to].map(|end| self.show(&end.as_end()));
        self.indices.push((variable.clone(), whole));
        let (index, body) = self.under(slice::from_ref(variable), body);
        self.indices.pop();
        let sort = if whole == Whole::Natural {
            "nat"
        } else {
            "int"
        };
        (
            whole,
            [from, to, format!("LAMBDA ({}: {sort}): {body}", index[0])],
        )
    }

    /// NASALib takes functions on all numbers, so one that may not be defined is 0 where it is not.
    fn total(&mut self, body: &Expr) -> String {
        match (conditions(self, body).join(" AND "), self.show(body)) {
            (guard, text) if guard.is_empty() => text,
            (guard, text) => format!("IF {guard} THEN {text} ELSE 0 ENDIF"),
        }
    }

    pub fn computed(&mut self, what: Of, e: &Expr) -> String {
        let Kind::Bind {
            binder,
            body,
            variable,
            from,
            to,
        } = e.kind()
        else {
            return self.show(e);
        };
        match binder {
            Binder::Derivative => {
                let (bound, function) =
                    self.under(slice::from_ref(variable), |printer| printer.total(body));
                let operator = self.global(match what {
                    Of::Value => "deriv",
                    Of::Existence => "derivable?",
                });
                format!(
                    "{operator}(LAMBDA ({}: real): {function}, {})",
                    bound[0],
                    self.show(from)
                )
            }
            Binder::Sum | Binder::Product => {
                let (_, arguments) = self.over_index(e, |printer| printer.total(body));
                let operator = self.global(if *binder == Binder::Sum {
                    "sigma"
                } else {
                    "product"
                });
                format!("{operator}({})", arguments.join(", "))
            }
            // The argument is never negative, but PVS would ask that of every index.
            Binder::Factorial if to.wholeness(&self.indices) == Some(Whole::Integer) => {
                format!(
                    "{}({})",
                    self.global("factorial"),
                    self.call("abs", &[to]).text
                )
            }
            Binder::Factorial => self.call("factorial", &[to]).text,
            Binder::Integral | Binder::Iterate | Binder::Quantifier(..) => self.show(e),
        }
    }
}
