//! Differential equations, as a statement that calls their solutions has them.

use super::ast::{Binary, Claim, End, Expr, Interval, Kind, Span};
use super::function::Unary;
use super::program::{Statement, domain_claim};
use crate::Rat;
use crate::big::Signed;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::convert::Infallible;

/// In the statement's expressions, each call is a variable with the name of the call.
#[derive(Clone, Debug)]
pub struct Flow {
    /// The name of the time in the fields, and the ends of its domain.
    pub time: String,
    pub start: Expr,
    /// For a flow without an end, the start again.
    pub stop: Expr,
    pub is_endless: bool,
    /// Whether it has been [`eased`](Self::eased).
    pub is_eased: bool,
    pub equations: Vec<Equation>,
    /// Each may use the later ones.
    pub holds: Vec<Hold>,
    pub inputs: Vec<Input>,
    pub calls: Vec<Call>,
}

/// One unknown function. In a field, the name of a function is its value at the time.
#[derive(Clone, Debug)]
pub struct Equation {
    pub name: String,
    pub field: Expr,
    pub initial: Expr,
}

/// The value that a term had at the last multiple of the period after the start.
#[derive(Clone, Debug)]
pub struct Hold {
    /// No variable can have this name.
    pub name: String,
    /// It is total.
    pub term: Expr,
    pub period: Rat,
}

/// Any function of the time with values between two numbers.
#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub ends: [Rat; 2],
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

fn ease(e: &Expr, known: &mut HashMap<usize, Expr>) -> Expr {
    if let Some(eased) = known.get(&e.address()) {
        return eased.clone();
    }
    let Ok(mut kind) = e
        .kind()
        .try_map::<Infallible>(&mut |part| Ok(ease(part, known)));
    let is_root = |n: &Expr| {
        n.rational()
            .is_some_and(|n| n.is_positive() && !n.is_integer())
    };
    let radicand = match &mut kind {
        Kind::Unary(Unary::Sqrt, a) => Some(a),
        Kind::Binary(Binary::Pow, a, n) if is_root(n) => Some(a),
        _ => None,
    };
    if let Some(a) = radicand.filter(|a| !a.free_variables().is_empty()) {
        *a = Expr::new(
            Kind::Binary(Binary::Max, a.clone(), Expr::whole_number(0)),
            a.span(),
        );
    }
    let eased = Expr::new(kind, e.span());
    known.insert(e.address(), eased.clone());
    eased
}

impl Flow {
    fn laws(&self) -> impl Iterator<Item = &Expr> {
        let fields = self.equations.iter().map(|one| &one.field);
        fields.chain(self.holds.iter().map(|hold| &hold.term))
    }

    /// With each root in a field taken of `max(radicand, 0)`. That changes no solution, and lets a tube
    /// start where a radicand is 0.
    pub fn eased(&self) -> Self {
        let (mut eased, mut known) = (self.clone(), HashMap::new());
        let fields = Vec::from_iter(self.equations.iter().map(|one| one.field.inline()));
        (eased.equations.iter_mut().zip(&fields))
            .for_each(|(one, e)| one.field = ease(e, &mut known));
        eased.is_eased = true;
        eased
    }

    /// The domain of the time.
    pub fn span(&self) -> Interval {
        Interval {
            lo: End::Closed(self.start.clone()),
            hi: match self.is_endless {
                true => End::Missing,
                false => End::Closed(self.stop.clone()),
            },
        }
    }

    /// All but the calls themselves.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let equations = (self.equations.iter()).flat_map(|one| [&one.field, &one.initial]);
        let times = self.calls.iter().map(|call| &call.time);
        [&self.start, &self.stop]
            .into_iter()
            .chain(equations)
            .chain(self.holds.iter().map(|hold| &hold.term))
            .chain(times)
    }

    /// The states, the held values and the inputs.
    pub fn functions(&self) -> impl Iterator<Item = &String> {
        let states = self.equations.iter().map(|one| &one.name);
        let held = self.holds.iter().map(|hold| &hold.name);
        (states.chain(held)).chain(self.inputs.iter().map(|input| &input.name))
    }

    /// The `var`s on which a solution depends.
    pub fn parameters(&self) -> BTreeSet<String> {
        let is_own = |name: &String| *name == self.time || self.functions().any(|own| own == name);
        let initials = self.equations.iter().map(|one| &one.initial);
        let names = self.laws().chain(initials).flat_map(Expr::free_variables);
        names.filter(|name| !is_own(name)).cloned().collect()
    }

    /// That those lie in their domains, unless none has an end.
    pub fn region(&self, statement: &Statement) -> Option<Claim> {
        let (mut variables, parameters) = (statement.variables.clone(), self.parameters());
        variables.retain(|variable| parameters.contains(&variable.name));
        domain_claim(&variables)
    }

    /// Of the variables of a field, those that held term `j` may use.
    pub fn held_variables(&self, of_fields: &[String], j: usize) -> Vec<String> {
        let first = 1 + self.equations.len();
        [&of_fields[..first], &of_fields[first + j + 1..]].concat()
    }

    /// The rational numbers with which a test compares the time, in rising order.
    pub fn breaks(&self) -> Vec<Rat> {
        let is_time = |e: &Expr| matches!(e.kind(), Kind::Var(name) if *name == self.time);
        let laws: Vec<Expr> = self.laws().map(Expr::inline).collect();
        let (mut pending, mut seen) = (Vec::from_iter(&laws), HashSet::new());
        let (mut tests, mut breaks): (Vec<&Claim>, _) = (Vec::new(), BTreeSet::new());
        while let Some(e) = pending.pop() {
            if seen.insert(e.address()) {
                pending.extend(e.children());
                if let Kind::If(test, ..) = e.kind() {
                    tests.push(test);
                }
            }
        }
        while let Some(test) = tests.pop() {
            tests.extend(test.parts());
            let sides = test.expressions();
            if test.parts().is_empty() && sides.iter().any(|side| is_time(side)) {
                breaks.extend(sides.iter().filter_map(|side| side.rational().cloned()));
            }
        }
        Vec::from_iter(breaks)
    }
}
