//! Boxes and claims as terms of the PVS checker (`ck_syntax`).

use crate::stage::emit::plain::Printer;
use crate::stage::kernel::cases;
use crate::stage::syntax::function::{self, Tier};
use crate::stage::syntax::{Atom, Binary, Binder, Claim, ClosedVariable, Expr, Kind, Relation};

/// `ck_syntax` has a name for the variables up to this one.
const LAST_NAMED_INDEX: usize = 7;

pub fn index(i: usize) -> String {
    if i <= LAST_NAMED_INDEX {
        format!("v_{i}")
    } else {
        format!("v_next({})", index(i - 1))
    }
}

/// Writes the terms of one check, and notes which checker they need. A rational constant keeps
/// the text that it has in the lemma, so that the two match without arithmetic.
pub struct Terms<'a> {
    printer: &'a mut Printer,
    /// The variables in scope, from number 0 on.
    scope: Vec<String>,
    pub tier: Tier,
}

impl<'a> Terms<'a> {
    pub fn new(printer: &'a mut Printer, variables: &[String]) -> Self {
        Self {
            printer,
            scope: variables.to_vec(),
            tier: Tier::Algebraic,
        }
    }

    pub fn domain(&mut self, variables: &[ClosedVariable]) -> String {
        match variables {
            [] => "box_end".to_owned(),
            [first, rest @ ..] => {
                let ends = self.list(&[&first.lo.inline(), &first.hi.inline()]);
                format!("box_range({ends}, {})", self.domain(rest))
            }
        }
    }

    pub fn claim(&mut self, atoms: &[Atom]) -> String {
        let atoms: Vec<String> = atoms.iter().map(|atom| self.atom(atom)).collect();
        let nested = atoms.into_iter().rev();
        nested
            .reduce(|rest, atom| format!("c_both({atom}, {rest})"))
            .unwrap_or_default()
    }

    /// A disjunction of inequalities.
    pub fn choice(&mut self, claim: &Claim) -> String {
        let mut choice = String::new();
        for case in cases(claim).into_iter().rev() {
            let Claim::Compare(relation, a, b) = case else {
                unreachable!("the checker of cases reads only inequalities")
            };
            let case = self.atom(&Atom::Compare(*relation, a.clone(), b.clone()));
            choice = match choice.is_empty() {
                true => format!("ck_only({case})"),
                false => format!("ck_either({case}, {choice})"),
            };
        }
        choice
    }

    fn atom(&mut self, atom: &Atom) -> String {
        match atom {
            Atom::Compare(relation, a, b) => {
                let relation = match relation {
                    Relation::Lt => "r_lt",
                    Relation::Le => "r_le",
                    Relation::Gt => "r_gt",
                    Relation::Ge => "r_ge",
                    Relation::Ne => "r_ne",
                    Relation::Eq => unreachable!("the checker reads no `=`"),
                };
                let sides = self.list(&[&a.inline(), &b.inline()]);
                format!("c_compare({relation}, {sides})")
            }
            Atom::Within(e, lo, hi) => {
                let parts = self.list(&[&e.inline(), &lo.inline(), &hi.inline()]);
                format!("c_within({parts})")
            }
            Atom::Defined(e) => format!("c_defined({})", self.expr(&e.inline())),
        }
    }

    fn list(&mut self, parts: &[&Expr]) -> String {
        let parts: Vec<String> = parts.iter().map(|e| self.expr(e)).collect();
        parts.join(", ")
    }

    fn needs(&mut self, tier: Tier) {
        self.tier = self.tier.max(tier);
    }

    fn call(&mut self, constructor: &str, tier: Tier, argument: &str) -> String {
        self.needs(tier);
        format!("e_call({constructor}, {argument})")
    }

    pub fn expr(&mut self, e: &Expr) -> String {
        match e.kind() {
            Kind::Number(_) => format!("e_num({})", self.printer.show(e)),
            _ if e.rational().is_some() => format!("e_num({})", self.printer.show(e)),
            Kind::Var(name) => {
                let position = self.scope.iter().position(|bound| bound == name);
                format!("e_var({})", index(position.unwrap_or(self.scope.len())))
            }
            Kind::Pi => self.call("f_pi", Tier::Elementary, "e_num(0)"),
            Kind::E => self.call("f_e", Tier::Exponential, "e_num(0)"),
            Kind::Unary(function, a) => {
                let argument = self.expr(a);
                match function.row().term {
                    function::Term::Operator(constructor) => format!("{constructor}({argument})"),
                    function::Term::Call(constructor, tier) => {
                        self.call(constructor, tier, &argument)
                    }
                    function::Term::Absent => {
                        unreachable!("the checker accepts no claim that jumps")
                    }
                }
            }
            Kind::Binary(operator, a, b) => self.binary(*operator, a, b),
            Kind::Machine(..)
            | Kind::Bind {
                binder:
                    Binder::Iterate
                    | Binder::Derivative
                    | Binder::Sum
                    | Binder::Product
                    | Binder::Factorial,
                ..
            } => unreachable!("only `check_floats` reads a program"),
            Kind::Infinity { .. } => unreachable!("the checker reads no infinite end"),
            Kind::If(..)
            | Kind::Bind {
                binder: Binder::Quantifier(..),
                ..
            } => unreachable!("the checker reads no claim in a term"),
            Kind::Call(..) => self.expr(&e.inline()),
            Kind::Bind {
                binder: Binder::Integral,
                body,
                variable,
                from,
                to,
            } => {
                self.needs(Tier::Elementary);
                let extent = if body.is_total() {
                    "on_whole_line"
                } else {
                    "on_range"
                };
                self.scope.insert(0, variable.clone());
                let body = self.expr(body);
                self.scope.remove(0);
                format!("e_integral({extent}, {body}, {})", self.list(&[from, to]))
            }
        }
    }

    fn binary(&mut self, operator: Binary, a: &Expr, b: &Expr) -> String {
        let name = match operator {
            Binary::Add => "add",
            Binary::Sub => "sub",
            Binary::Mul => "mul",
            Binary::Div => "div",
            Binary::Min => "min",
            Binary::Max => "max",
            Binary::Atan2 => return format!("ck_angle({})", self.list(&[a, b])),
            Binary::Pow => {
                if let Some(exponent) = self.printer.integer_exponent(b) {
                    return format!("e_power({}, {})", self.expr(a), exponent.text);
                }
                self.needs(Tier::Exponential);
                "real_power"
            }
        };
        format!("e_{name}({})", self.list(&[a, b]))
    }
}
