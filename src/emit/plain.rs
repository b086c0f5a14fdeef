//! Expressions and claims in ordinary PVS, over NASALib's functions.
//!
//! PVS cannot tell that this text says the wrong thing, so brackets are left out only where
//! PVS and the `.tm` language surely agree.

use super::names::Names;
use super::number::number;
use super::scope::Scope;
use super::text::{Level, Text};
use crate::stage::syntax::{
    Binary, Binder, Claim, Def, End, Expr, Indices, Interval, Kind, Quantifier, Relation, Sort,
    Span, Unary,
};
use std::collections::HashMap;
use std::slice;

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

/// What is said of an integral.
#[derive(Clone, Copy)]
pub enum Of {
    Value,
    Existence,
}

pub struct Printer {
    pub names: Names,
    scope: Scope,
    /// The PVS name of each definition that the theory declares, by its address, and the
    /// integrals in it that it takes as improper.
    declared: HashMap<*const Def, (String, Vec<Span>)>,
    /// Where the integrals are written that the current statement takes as improper.
    pub improper: Vec<Span>,
    pub indices: Indices,
}

impl Printer {
    pub fn new(names: Names) -> Self {
        Self {
            names,
            scope: Scope::default(),
            declared: HashMap::new(),
            improper: Vec::new(),
            indices: Indices::new(),
        }
    }

    pub fn declare(&mut self, def: &Def, name: String) {
        self.declared.insert(def, (name, self.improper_in(def)));
    }

    /// The name of each definition, and the integrals in it that it takes as improper.
    pub fn declaration(&self, def: &Def) -> Option<&(String, Vec<Span>)> {
        self.declared.get(&std::ptr::from_ref(def))
    }

    pub fn import(&mut self, def: &Def, declaration: (String, Vec<Span>)) {
        self.declared.insert(def, declaration);
    }

    /// `None` also if the declaration takes other integrals as improper than the statement does.
    pub fn declared(&self, def: &Def) -> Option<&String> {
        let (name, improper) = self.declaration(def)?;
        (*improper == self.improper_in(def)).then_some(name)
    }

    pub fn improper_in(&self, def: &Def) -> Vec<Span> {
        if self.improper.is_empty() {
            return Vec::new();
        }
        let spans = def.body.integrals().into_iter().map(Expr::span);
        spans.filter(|span| self.improper.contains(span)).collect()
    }

    /// Prints under a binder of `variables`, and gives their names. A variable keeps its usual
    /// name, unless the text needs that for something else.
    pub fn under<T>(
        &mut self,
        variables: &[String],
        print: impl Fn(&mut Self) -> T,
    ) -> (Vec<String>, T) {
        let mut names: Vec<String> = variables.iter().map(|v| self.names.written(v)).collect();
        loop {
            self.scope.enter(variables, &names);
            let printed = print(self);
            let Some(i) = self.scope.leave(names.len()) else {
                return (names, printed);
            };
            let mut other = names[i].clone();
            while names.contains(&other) {
                other = self.names.unused(&format!("{other}_"));
            }
            names[i] = other;
        }
    }

    /// Prints with a text for each of the variables.
    pub fn standing_for<T>(
        &mut self,
        variables: &[String],
        texts: &[String],
        print: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scope.enter(variables, texts);
        let printed = print(self);
        self.scope.leave(texts.len());
        printed
    }

    pub fn global(&mut self, name: &str) -> String {
        self.scope.global(name)
    }

    pub fn variable(&mut self, source: &str) -> String {
        (self.scope.variable(source)).expect("a variable is printed under its binder")
    }

    pub fn show(&mut self, e: &Expr) -> String {
        self.text(e).text
    }

    /// As the left side of `##` or a comparison, or an argument.
    pub fn text(&mut self, e: &Expr) -> Text {
        match e.kind() {
            Kind::Number(value) => number(value, !e.span().is_empty()),
            Kind::Var(name) => Text::atom(self.variable(name)),
            Kind::Pi => Text::atom(self.scope.global("pi")),
            Kind::E => Text::atom(self.scope.global("e")),
            Kind::Unary(Unary::Neg, a) => {
                Text::new(format!("-{}", self.text(a).at(Level::Atom)), Level::Sum)
            }
            Kind::Unary(function, a) => self.call(function.row().pvs, &[a]),
            Kind::Binary(operator, a, b) => self.binary(*operator, a, b),
            Kind::Call(def, arguments) => match self.declared(def).cloned() {
                Some(name) if arguments.is_empty() => Text::atom(self.scope.global(&name)),
                Some(name) => self.call(&name, &arguments.iter().collect::<Vec<_>>()),
                None => self.text(&e.inline()),
            },
            Kind::If(..) => Text::atom(format!("IF {} ENDIF", self.branches(e))),
            Kind::Bind {
                binder: Binder::Integral,
                ..
            } => Text::atom(self.integral(Of::Value, e)),
            Kind::Bind {
                binder: Binder::Quantifier(..),
                ..
            } => self.holds(e),
            Kind::Bind {
                binder: Binder::Derivative | Binder::Sum | Binder::Product | Binder::Factorial,
                ..
            } => Text::atom(self.computed(Of::Value, e)),
            Kind::Machine(..)
            | Kind::Bind {
                binder: Binder::Iterate,
                ..
            } => unreachable!("a program is printed from its nodes"),
            Kind::Infinity { is_above: true } => Text::atom(self.scope.global("plus_infinity")),
            Kind::Infinity { is_above: false } => Text::atom(self.scope.global("minus_infinity")),
        }
    }

    /// What stands between `IF` and `ENDIF`.
    fn branches(&mut self, mut e: &Expr) -> String {
        let mut cases = Vec::new();
        while let Kind::If(condition, then, otherwise) = e.kind() {
            let condition = self.claim(condition).text;
            cases.push(format!("{condition} THEN {}", self.show(then)));
            e = otherwise;
        }
        format!("{} ELSE {}", cases.join(" ELSIF "), self.show(e))
    }

    pub fn call(&mut self, name: &str, arguments: &[&Expr]) -> Text {
        let name = self.scope.global(name);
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
            Binary::Atan2 => return self.call("tm_atan2", &[a, b]),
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
        if exponent.integer().is_none() {
            return exponent
                .wholeness(&self.indices)
                .map(|_| self.text(&exponent));
        }
        Some(match exponent.rational() {
            Some(value) if !is_natural(&exponent) => number(value, false),
            _ => self.text(&exponent),
        })
    }

    fn is_improper(&self, integral: &Expr) -> bool {
        self.improper.contains(&integral.span())
    }

    fn ends(&mut self, integral: &Expr) -> [String; 2] {
        let is_improper = self.is_improper(integral);
        let parts = integral.children();
        [parts[0], parts[1]].map(|end| match is_improper && end.infinity().is_none() {
            true => self.call("end_at", &[end]).text,
            false => self.show(end),
        })
    }

    /// Says that `variable` lies between the integral's ends, in either order.
    pub fn between(&mut self, variable: &str, integral: &Expr) -> String {
        let (t, [a, b]) = (self.variable(variable), self.ends(integral));
        match self.is_improper(integral) {
            true => format!("between_ends?({t}, {a}, {b})"),
            false => format!("({a} <= {t} AND {t} <= {b}) OR ({b} <= {t} AND {t} <= {a})"),
        }
    }

    /// NASALib integrates functions on all reals, so an integrand that may not be one is 0 outside
    /// the range.
    pub fn integral(&mut self, what: Of, integral: &Expr) -> String {
        let integral = with_free_binder(integral);
        let Kind::Bind {
            binder: Binder::Integral,
            body,
            variable,
            ..
        } = integral.kind()
        else {
            return self.show(&integral);
        };
        let is_guarded = !body.inline().is_total();
        let (bound, integrand) = self.under(slice::from_ref(variable), |printer| {
            let integrand = printer.show(body);
            if !is_guarded {
                return integrand;
            }
            let guard = printer.between(variable, &integral);
            format!("IF {guard} THEN {integrand} ELSE 0 ENDIF")
        });
        let (operator, domain) = match (what, self.is_improper(&integral)) {
            (Of::Value, false) => ("Integral", "[real]"),
            (Of::Existence, false) => ("Integrable?", "[real]"),
            (Of::Value, true) => ("improper_integral", ""),
            (Of::Existence, true) => ("improper_integrable?", ""),
        };
        let operator = self.scope.global(operator);
        let (t, [a, b]) = (&bound[0], self.ends(&integral));
        format!("{operator}{domain}({a}, {b}, LAMBDA ({t}: real): {integrand})")
    }

    pub fn interval(&mut self, lo: &Expr, hi: &Expr) -> String {
        format!("[|{}, {}|]", self.show(lo), self.show(hi))
    }

    /// The call of a predicate, or a quantifier with those of its kind right inside it.
    fn holds(&mut self, e: &Expr) -> Text {
        let Some(first) = Claim::Holds(e.clone()).quantified() else {
            return match e.kind() {
                Kind::Call(def, _) if self.declared(def).is_some() => self.text(e),
                _ => self.claim(&Claim::of(e.inline())),
            };
        };
        let (mut variables, mut sorts, mut body) =
            (vec![first.variable], vec![first.sort], first.body);
        while let Some(next) = body.quantified().filter(|next| {
            next.quantifier == first.quantifier && !variables.contains(&next.variable)
        }) {
            variables.push(next.variable);
            sorts.push(next.sort);
            body = next.body;
        }
        let (names, body) = self.under(&variables, |printer| printer.claim(&body).text);
        Text::atom(format!(
            "({}: {body})",
            binder(first.quantifier, &names, &sorts)
        ))
    }

    /// PVS nests `AND` and `OR` to the right, as the rules do.
    pub fn claim(&mut self, claim: &Claim) -> Text {
        let (word, level, parts) = match claim {
            Claim::Compare(relation, a, b) => {
                let text = format!("{} {} {}", self.show(a), sign(*relation), self.show(b));
                return Text::new(text, Level::Comparison);
            }
            Claim::Within(e, interval) => {
                let (End::Closed(lo), End::Closed(hi)) = (&interval.lo, &interval.hi) else {
                    return self.claim(&as_comparisons(e, interval));
                };
                let text = format!("{} ## {}", self.show(e), self.interval(lo, hi));
                return Text::new(text, Level::Comparison);
            }
            Claim::Defined(_) => return Text::atom("TRUE".to_owned()),
            Claim::Holds(e) => return self.holds(e),
            Claim::Not(a) => {
                let text = format!("NOT {}", self.claim(a).at(Level::Atom));
                return Text::new(text, Level::Comparison);
            }
            Claim::And(_) => (" AND ", Level::And, Level::Comparison),
            Claim::Or(_) => (" OR ", Level::Or, Level::And),
            Claim::Implies(..) => (" IMPLIES ", Level::Implication, Level::Or),
            Claim::Iff(..) => (" IFF ", Level::Implication, Level::Or),
        };
        let print = |part| self.claim(part).at(parts);
        let parts: Vec<String> = claim.parts().into_iter().map(print).collect();
        Text::new(parts.join(word), level)
    }
}

/// Such as `FORALL (x, y: real, n: int)`.
pub fn binder(quantifier: Quantifier, names: &[String], sorts: &[Sort]) -> String {
    let word = match quantifier {
        Quantifier::Forall => "FORALL",
        Quantifier::Exists => "EXISTS",
    };
    let typed = |(place, name): (usize, &String)| match sorts[place] {
        sort if sorts.get(place + 1) == Some(&sort) => name.clone(),
        Sort::Real | Sort::Float(_) => format!("{name}: real"),
        Sort::Integer => format!("{name}: int"),
    };
    format!(
        "{word} ({})",
        Vec::from_iter(names.iter().enumerate().map(typed)).join(", ")
    )
}

fn sign(relation: Relation) -> &'static str {
    match relation {
        Relation::Lt => "<",
        Relation::Le => "<=",
        Relation::Gt => ">",
        Relation::Ge => ">=",
        Relation::Ne => "/=",
        Relation::Eq => "=",
    }
}

/// `e in interval`, with a comparison for each end.
fn as_comparisons(e: &Expr, interval: &Interval) -> Claim {
    let relation = |end: &End| match end {
        End::Closed(bound) => Some((Relation::Le, bound.clone())),
        End::Open(bound) => Some((Relation::Lt, bound.clone())),
        End::Missing => None,
    };
    let above = relation(&interval.lo).map(|(r, lo)| Claim::Compare(r, lo, e.clone()));
    let below = relation(&interval.hi).map(|(r, hi)| Claim::Compare(r, e.clone(), hi));
    Claim::all(above.into_iter().chain(below).collect()).unwrap_or(Claim::Defined(e.clone()))
}

/// The claim as PVS and the rules have it: only a closed interval is left as one.
pub fn spelled_out(claim: &Claim) -> Claim {
    match claim {
        Claim::Within(e, interval) => match (&interval.lo, &interval.hi) {
            (End::Closed(_), End::Closed(_)) => claim.clone(),
            _ => as_comparisons(e, interval),
        },
        _ => claim.clone(),
    }
}

/// The same integral, with a bound variable that its ends do not use: the guard of the
/// integrand repeats the ends under the binder.
pub fn with_free_binder(integral: &Expr) -> Expr {
    let Kind::Bind {
        binder: Binder::Integral,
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
    let kind = Kind::Bind {
        binder: Binder::Integral,
        body: body.substitute(&HashMap::from([(variable.clone(), renamed)])),
        variable: name,
        from: from.clone(),
        to: to.clone(),
    };
    Expr::new(kind, integral.span())
}
