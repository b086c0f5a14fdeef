//! Claims and derivations as terms of the rules (`rl_syntax`).
//!
//! A claim's term is the one that `kernel::rules::Terms` reads, tree for tree. A rational constant
//! keeps the text that it has in the lemma, so that the two match without arithmetic.

use super::term::{self, Terms};
use crate::stage::emit::plain::{Printer, spelled_out};
use crate::stage::syntax::function::Term;
use crate::stage::syntax::{Binary, Binder, Claim, Expr, Kind, Relation, Whole};
use std::slice;

/// The digits in one literal, which PVS takes apart as a big integer. That is slow for a long one.
const CHUNK: usize = 900;

/// The term of a claim over `variables`.
pub fn claim(printer: &mut Printer, variables: &[String], claim: &Claim) -> String {
    Writer { printer, variables }.claim(&claim.inline())
}

/// The term of an expression over `variables`.
pub fn expr(printer: &mut Printer, variables: &[String], e: &Expr) -> String {
    Writer { printer, variables }.expr(&e.inline())
}

/// A derivation's digits as a balanced tree of literals.
pub fn digits(digits: &str) -> String {
    let chunks = digits.len().div_ceil(CHUNK);
    if chunks <= 1 {
        return format!("rl_chunk(1{digits})");
    }
    let (front, back) = digits.split_at(chunks / 2 * CHUNK);
    format!("rl_join({}, {})", self::digits(front), self::digits(back))
}

struct Writer<'a> {
    printer: &'a mut Printer,
    variables: &'a [String],
}

fn node(operation: &str, operands: &[String]) -> String {
    let arity = ["unary", "binary", "ternary"][operands.len() - 1];
    format!("rl_{arity}({operation}, {})", operands.join(", "))
}

impl Writer<'_> {
    fn claim(&mut self, claim: &Claim) -> String {
        let claim = spelled_out(claim);
        let connective = match &claim {
            Claim::Compare(relation, a, b) => return self.apply(comparison(*relation), &[a, b]),
            Claim::Within(..) => return self.apply("rl_within", &claim.expressions()),
            Claim::Defined(e) => return self.apply("rl_any", &[e]),
            Claim::Holds(e) => return self.expr(e),
            Claim::Not(a) => return node("rl_not", &[self.claim(a)]),
            Claim::And(_) => "rl_and",
            Claim::Or(_) => "rl_or",
            Claim::Implies(..) => "rl_implies",
            Claim::Iff(..) => "rl_iff",
        };
        let parts = claim.parts().into_iter().rev().map(|part| self.claim(part));
        (parts.reduce(|rest, part| node(connective, &[part, rest]))).unwrap_or_default()
    }

    fn apply(&mut self, operation: &str, operands: &[&Expr]) -> String {
        let operands: Vec<String> = operands.iter().map(|e| self.expr(e)).collect();
        node(operation, &operands)
    }

    fn expr(&mut self, e: &Expr) -> String {
        match e.kind() {
            Kind::Number(_) => format!("rl_num({})", self.printer.show(e)),
            _ if e.rational().is_some() => format!("rl_num({})", self.printer.show(e)),
            Kind::Var(_)
            | Kind::Bind {
                binder: Binder::Factorial,
                ..
            } if e.wholeness(&self.printer.indices).is_some() => {
                format!("rl_num({})", self.printer.show(e))
            }
            Kind::Bind {
                binder: Binder::Derivative,
                body,
                variable,
                from,
                ..
            } => {
                let variables = &[slice::from_ref(variable), self.variables].concat();
                let function = Writer {
                    printer: self.printer,
                    variables,
                }
                .expr(body);
                node(
                    "rl_opaque",
                    &[format!("rl_deriv({function}, {})", self.expr(from))],
                )
            }
            Kind::Bind {
                binder: binder @ (Binder::Sum | Binder::Product),
                body,
                ..
            } => {
                let variables = self.variables;
                let (whole, [from, to, terms]) = self
                    .printer
                    .over_index(e, |printer| Writer { printer, variables }.expr(body));
                let sort = if whole == Whole::Natural { "nat_" } else { "" };
                let name = if *binder == Binder::Sum {
                    "sum"
                } else {
                    "product"
                };
                node(
                    "rl_opaque",
                    &[format!("rl_{sort}{name}({terms}, {from}, {to})")],
                )
            }
            Kind::Var(name) => {
                let position = self.variables.iter().position(|known| known == name);
                let index = term::index(position.unwrap_or(self.variables.len()));
                format!("rl_var({index})")
            }
            Kind::Pi => "rl_unary(rl_call(f_pi), rl_num(0))".to_owned(),
            Kind::E => "rl_unary(rl_call(f_e), rl_num(0))".to_owned(),
            Kind::Unary(function, a) => {
                // The rules call an operation of their own by its name in the checker or the source.
                let operation = match function.row().term {
                    Term::Call(constructor, _) => format!("rl_call({constructor})"),
                    Term::Operator(constructor) => constructor.replacen("e_", "rl_", 1),
                    Term::Absent => format!("rl_{}", function.name()),
                };
                self.apply(&operation, &[a])
            }
            Kind::Binary(operator, a, b) => self.binary(*operator, a, b),
            Kind::If(condition, a, b) => node(
                "rl_if",
                &[self.claim(condition), self.expr(a), self.expr(b)],
            ),
            Kind::Call(..) => self.expr(&e.inline()),
            Kind::Bind { .. } | Kind::Infinity { .. } | Kind::Machine(..) => {
                let integral = Terms::new(self.printer, self.variables).expr(e);
                format!("rl_core({integral})")
            }
        }
    }

    fn binary(&mut self, operator: Binary, a: &Expr, b: &Expr) -> String {
        let operation = match operator {
            Binary::Add => "rl_add",
            Binary::Sub => "rl_sub",
            Binary::Mul => "rl_mul",
            Binary::Div => "rl_div",
            Binary::Min => "rl_min",
            Binary::Max => "rl_max",
            Binary::Atan2 => "rl_atan2",
            Binary::Pow => match self.printer.integer_exponent(b) {
                Some(n) => return self.apply(&format!("rl_power({})", n.text), &[a]),
                None => "rl_real_power",
            },
        };
        self.apply(operation, &[a, b])
    }
}

fn comparison(relation: Relation) -> &'static str {
    match relation {
        Relation::Lt => "rl_lt",
        Relation::Le => "rl_le",
        Relation::Gt => "rl_gt",
        Relation::Ge => "rl_ge",
        Relation::Ne => "rl_ne",
        Relation::Eq => "rl_eq",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn chunks_join_to_the_digits_and_keep_leading_zeros() {
        for length in [0, 1, CHUNK, CHUNK + 1, 7 * CHUNK - 1] {
            let stream: String = "0012345".chars().cycle().take(length).collect();
            let tree = digits(&stream);
            let chunks = tree.split("rl_chunk(1").skip(1);
            let joined: String = chunks.map(|c| c.split(')').next().unwrap()).collect();
            assert_eq!(joined, stream);
        }
    }
}
