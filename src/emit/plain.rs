//! Expressions and claims in ordinary PVS, over NASALib's functions.
//!
//! PVS cannot tell that this text says the wrong thing, so brackets are left out only where
//! PVS and the `.tm` language surely agree.

use super::names::Names;
use super::number::number;
use crate::stage::syntax::{Atom, Binary, Def, Expr, Kind, Relation, Unary};
use std::collections::HashMap;

/// How tightly the outermost operator of a text binds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    /// A sum, a difference, or anything that starts with a minus sign.
    Sum,
    Product,
    Power,
    Atom,
}

pub struct Text {
    pub text: String,
    level: Level,
}

impl Text {
    pub fn new(text: String, level: Level) -> Self {
        Self { text, level }
    }

    fn atom(text: String) -> Self {
        Self::new(text, Level::Atom)
    }

    /// The text, in brackets unless it binds at least as tightly as `level`.
    pub fn at(self, level: Level) -> String {
        if self.level >= level {
            self.text
        } else {
            format!("({})", self.text)
        }
    }

    /// `-a/b` has one value however it is read.
    pub fn negated_number(self) -> Self {
        let magnitude = match self.level {
            Level::Power => self.at(Level::Atom),
            _ => self.text,
        };
        Self::new(format!("-{magnitude}"), Level::Sum)
    }
}

/// Whether an expression without calls is defined everywhere by its form, as `ck_total?` has it.
pub fn is_total(e: &Expr) -> bool {
    let own = match e.kind() {
        _ if e.rational().is_some() => return true,
        Kind::Unary(function, _) => function.is_total(),
        Kind::Binary(Binary::Div, _, b) => b.rational().is_some(),
        Kind::Binary(Binary::Pow, _, b) => b.integer().is_some_and(|n| n >= 0),
        Kind::Integral { .. } => false,
        _ => true,
    };
    own && e.children().into_iter().all(is_total)
}

/// Whether PVS knows, with no TCC, that the text of `e` is a natural number.
fn is_natural(e: &Expr) -> bool {
    match e.kind() {
        Kind::Number(value) => value.is_integer(),
        Kind::Binary(Binary::Add | Binary::Mul | Binary::Pow, a, b) => {
            is_natural(a) && is_natural(b)
        }
        _ => false,
    }
}

#[derive(Default)]
pub struct Printer {
    pub names: Names,
    /// The PVS name of each definition that the theory declares, by its address.
    declared: HashMap<*const Def, String>,
}

impl Printer {
    pub fn new(names: Names) -> Self {
        Self {
            names,
            declared: HashMap::new(),
        }
    }

    pub fn declare(&mut self, def: &Def, name: String) {
        self.declared.insert(def, name);
    }

    pub fn declared(&self, def: &Def) -> Option<&String> {
        self.declared.get(&std::ptr::from_ref(def))
    }

    pub fn show(&mut self, e: &Expr) -> String {
        self.text(e).text
    }

    /// As the left side of `##` or a comparison, or an argument.
    pub fn text(&mut self, e: &Expr) -> Text {
        match e.kind() {
            Kind::Number(value) => number(value, !e.span().is_empty()),
            Kind::Var(name) => Text::atom(self.names.written(name)),
            Kind::Pi => Text::atom("pi".to_owned()),
            Kind::E => Text::atom("e".to_owned()),
            Kind::Unary(Unary::Neg, a) => {
                Text::new(format!("-{}", self.text(a).at(Level::Atom)), Level::Sum)
            }
            Kind::Unary(function, a) => self.call(function.row().pvs, &[a]),
            Kind::Binary(operator, a, b) => self.binary(*operator, a, b),
            Kind::Call(def, arguments) => match self.declared(def).cloned() {
                Some(name) if arguments.is_empty() => Text::atom(name),
                Some(name) => self.call(&name, &arguments.iter().collect::<Vec<_>>()),
                None => self.text(&e.inline()),
            },
            Kind::If(..) => unreachable!("the checker reads no `if`"),
            Kind::Integral { .. } => Text::atom(self.integral("Integral", e)),
        }
    }

    fn call(&mut self, name: &str, arguments: &[&Expr]) -> Text {
        let arguments: Vec<String> = arguments.iter().map(|a| self.show(a)).collect();
        Text::atom(format!("{name}({})", arguments.join(", ")))
    }

    fn binary(&mut self, operator: Binary, a: &Expr, b: &Expr) -> Text {
        let (sign, level, right) = match operator {
            Binary::Add => (" + ", Level::Sum, Level::Product),
            Binary::Sub => (" - ", Level::Sum, Level::Product),
            Binary::Mul => (" * ", Level::Product, Level::Power),
            Binary::Div if a.rational().is_some() && b.rational().is_some() => {
                ("/", Level::Product, Level::Power)
            }
            Binary::Div => (" / ", Level::Product, Level::Power),
            Binary::Min => return self.call("min", &[a, b]),
            Binary::Max => return self.call("max", &[a, b]),
            Binary::Atan2 => unreachable!("the checker reads no `atan2`"),
            Binary::Pow => return self.power(a, b),
        };
        let (a, b) = (self.text(a).at(level), self.text(b).at(right));
        Text::new(format!("{a}{sign}{b}"), level)
    }

    /// PVS groups `^` to the left, so both sides are bracketed.
    fn power(&mut self, base: &Expr, exponent: &Expr) -> Text {
        let base = self.text(base).at(Level::Atom);
        let text = match self.integer_exponent(exponent) {
            Some(n) => format!("{base}^{}", n.at(Level::Atom)),
            None => format!("{base}^^{}", self.text(exponent).at(Level::Atom)),
        };
        Text::new(text, Level::Power)
    }

    /// An exponent such as `4/2` is written as its value, which PVS knows to be an integer.
    pub fn integer_exponent(&mut self, exponent: &Expr) -> Option<Text> {
        let exponent = exponent.inline();
        exponent.integer()?;
        Some(match exponent.rational() {
            Some(value) if !is_natural(&exponent) => number(value, false),
            _ => self.text(&exponent),
        })
    }

    /// Says that `variable` lies between `from` and `to`, in either order.
    pub fn between(&mut self, variable: &str, from: &Expr, to: &Expr) -> String {
        let (t, a, b) = (self.names.written(variable), self.show(from), self.show(to));
        format!("({a} <= {t} AND {t} <= {b}) OR ({b} <= {t} AND {t} <= {a})")
    }

    /// `operator(from, to, integrand)`. NASALib integrates functions on all reals, so an
    /// integrand that may not be one is 0 outside the range.
    pub fn integral(&mut self, operator: &str, integral: &Expr) -> String {
        let integral = with_free_binder(integral);
        let Kind::Integral {
            body,
            variable,
            from,
            to,
        } = integral.kind()
        else {
            return self.show(&integral);
        };
        let mut integrand = self.show(body);
        if !is_total(&body.inline()) {
            let guard = self.between(variable, from, to);
            integrand = format!("IF {guard} THEN {integrand} ELSE 0 ENDIF");
        }
        let (t, a, b) = (self.names.written(variable), self.show(from), self.show(to));
        format!("{operator}[real]({a}, {b}, LAMBDA ({t}: real): {integrand})")
    }

    pub fn interval(&mut self, lo: &Expr, hi: &Expr) -> String {
        format!("[|{}, {}|]", self.show(lo), self.show(hi))
    }

    pub fn atom(&mut self, atom: &Atom) -> String {
        match atom {
            Atom::Compare(relation, a, b) => {
                let sign = match relation {
                    Relation::Lt => "<",
                    Relation::Le => "<=",
                    Relation::Gt => ">",
                    Relation::Ge => ">=",
                    Relation::Ne => "/=",
                    Relation::Eq => "=",
                };
                format!("{} {sign} {}", self.show(a), self.show(b))
            }
            Atom::Within(e, lo, hi) => format!("{} ## {}", self.show(e), self.interval(lo, hi)),
            Atom::Defined(_) => "TRUE".to_owned(),
        }
    }
}

/// The same integral, with a bound variable that its ends do not use: the guard of the
/// integrand repeats the ends under the binder.
pub fn with_free_binder(integral: &Expr) -> Expr {
    let Kind::Integral {
        body,
        variable,
        from,
        to,
    } = integral.kind()
    else {
        return integral.clone();
    };
    let free = integral.free_variables();
    let mut name = variable.clone();
    while free.contains(&name) {
        name.push('_');
    }
    let renamed = Expr::new(Kind::Var(name.clone()), 0..0);
    let kind = Kind::Integral {
        body: body.substitute(&HashMap::from([(variable.clone(), renamed)])),
        variable: name,
        from: from.clone(),
        to: to.clone(),
    };
    Expr::new(kind, integral.span())
}
