//! From written statements to a program.

use super::error::quote;
use super::scope::{Builtin, Meaning, Scope};
use super::tree::{self, Body, Name, Tree, Written};
use super::{
    Atom, Binary, Claim, Def, Error, Expr, Interval, Item, Kind, Program, Span, Statement, Task,
    Variable, limits,
};
use crate::Rat;
use num_traits::Zero;
use std::collections::{BTreeSet, HashSet};
use std::sync::Arc;

const DEFAULT_DEGREE: u32 = 5;
const DEFAULT_DIGITS: u32 = 4;

/// Each method that gives `None` has an error on record.
pub struct Resolver<'a> {
    scope: Scope<'a>,
    items: Vec<Item>,
}

impl<'a> Resolver<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            scope: Scope::new(text),
            items: Vec::new(),
        }
    }

    pub fn has_given_up(&self) -> bool {
        self.scope.has_given_up()
    }

    /// The errors so far, and one that says where reading stopped.
    pub fn abandon(self, span: Span) -> Vec<Error> {
        let mut errors = self.finish().err().unwrap_or_default();
        errors.push(Error::new(
            span,
            "the file is not read from here on, because of the errors above",
        ));
        errors
    }

    pub fn finish(self) -> Result<Program, Vec<Error>> {
        let mut errors = self.scope.errors;
        errors.sort_by_key(|error| error.span.start);
        if errors.is_empty()
            && !self
                .items
                .iter()
                .any(|item| matches!(item, Item::Statement(_)))
        {
            let message = if self.scope.text.trim().is_empty() {
                "the file is empty"
            } else {
                "the file asks for nothing"
            };
            errors.push(
                Error::of_file(message).with_help(
                    "add a `model`, a `bound` or a `prove`, such as `prove p: pi < 22/7`",
                ),
            );
        }
        if errors.is_empty() {
            Ok(Program { items: self.items })
        } else {
            Err(errors)
        }
    }

    pub fn add(&mut self, Written { names, span, body }: Written<'a>) {
        self.scope.unknown.clear();
        self.scope.defining = None;
        match body {
            Ok(Body::Var(lo, hi)) => self.variables(&names, &lo, &hi),
            Ok(body) => {
                let name = &names[0];
                let is_new = self.check_new(name, false).is_some();
                self.scope.defining = Some(name.text).filter(|_| !matches!(body, Body::Prove(_)));
                let meaning = self.item(name, span, &body).unwrap_or(Meaning::Faulty);
                if is_new {
                    self.scope
                        .globals
                        .insert(name.text, (name.span.clone(), meaning));
                }
            }
            Err(errors) => {
                self.scope.errors.extend(errors);
                for name in names {
                    self.scope
                        .globals
                        .entry(name.text)
                        .or_insert((name.span, Meaning::Faulty));
                }
            }
        }
    }

    fn check_new(&mut self, name: &Name<'a>, is_variable: bool) -> Option<()> {
        self.scope.check_free(name)?;
        match self.scope.globals.get(name.text) {
            None | Some((_, Meaning::Faulty)) => Some(()),
            Some((_, Meaning::Variable(..))) if is_variable => Some(()),
            Some(_) if self.has_given_up() => None,
            Some((first, _)) => {
                let line = 1 + self.scope.text[..first.start].matches('\n').count();
                let message = format!(
                    "the name {} is already used on line {line}",
                    quote(name.text)
                );
                self.scope
                    .fail(Error::new(name.span.clone(), message).with_help("rename one of the two"))
            }
        }
    }

    fn check_distinct(&mut self, names: &[Name<'a>]) -> Option<()> {
        let mut seen: HashSet<&str> = HashSet::new();
        let Some(name) = names.iter().find(|name| !seen.insert(name.text)) else {
            return Some(());
        };
        let message = format!("the name {} is repeated in this list", quote(name.text));
        self.scope.fail(
            Error::new(name.span.clone(), message).with_help("rename or remove one of the two"),
        )
    }

    fn variables(&mut self, names: &[Name<'a>], lo: &Tree<'a>, hi: &Tree<'a>) {
        self.check_distinct(names);
        let domain = self.domain(lo, hi);
        for name in names {
            if self.check_new(name, true).is_none() {
                continue;
            }
            let place = match self.scope.meaning(name.text) {
                Some(Meaning::Variable(_, place)) => *place,
                _ => name.span.start,
            };
            let meaning = domain.clone().map_or(Meaning::Faulty, |(lo, hi)| {
                Meaning::Variable(
                    Variable {
                        name: name.text.to_owned(),
                        span: name.span.clone(),
                        domain: Interval::between(lo, hi),
                    },
                    place,
                )
            });
            self.scope
                .globals
                .insert(name.text, (name.span.clone(), meaning));
        }
    }

    fn domain(&mut self, lo: &Tree<'a>, hi: &Tree<'a>) -> Option<(Expr, Expr)> {
        let ends = [lo, hi].map(|end| self.scope.constant(end, "an end of a domain"));
        let [Some(low), Some(high)] = ends else {
            return None;
        };
        if low
            .rational()
            .zip(high.rational())
            .is_some_and(|(low, high)| low > high)
        {
            let (a, b) = (
                &self.scope.text[lo.span.clone()],
                &self.scope.text[hi.span.clone()],
            );
            let message = format!("the domain is reversed: {} is above {}", quote(a), quote(b));
            let help = format!("put the lower end first: {}", quote(&format!("[{b}, {a}]")));
            return self
                .scope
                .fail(Error::new(lo.span.start..hi.span.end, message).with_help(help));
        }
        Some((low, high))
    }

    /// The `var`s among the names, in order of declaration.
    fn declared<'n>(&self, names: impl Iterator<Item = &'n String>) -> Option<Vec<Variable>> {
        let mut variables: Vec<(usize, Variable)> = Vec::new();
        for name in names {
            let Meaning::Variable(variable, place) = self.scope.meaning(name)? else {
                return None;
            };
            variables.push((*place, variable.clone()));
        }
        variables.sort_by_key(|(place, _)| *place);
        Some(
            variables
                .into_iter()
                .map(|(_, variable)| variable)
                .collect(),
        )
    }

    fn ranging_over<'e>(
        &mut self,
        name: &Name<'a>,
        exprs: impl Iterator<Item = &'e Expr>,
    ) -> Option<Vec<Variable>> {
        let used: BTreeSet<&String> = exprs.flat_map(Expr::free_variables).collect();
        if used.len() > limits::VARIABLES {
            let message = format!(
                "{} has {} variables, and the limit is {}",
                quote(name.text),
                used.len(),
                limits::VARIABLES
            );
            return self.scope.fail(Error::new(name.span.clone(), message));
        }
        self.declared(used.into_iter())
    }

    fn item(&mut self, name: &Name<'a>, span: Span, body: &Body<'a>) -> Option<Meaning> {
        let (variables, task) = match body {
            Body::Var(..) => return None,
            Body::Def(parameters, value) => {
                let def = Arc::new(self.def(name, span, parameters, value)?);
                self.scope.exponents.record(&def);
                self.items.push(Item::Def(def.clone()));
                return Some(Meaning::Def(def, parameters.len()));
            }
            Body::Model(value, options) => {
                let subject = self.subject(name, &span, value);
                let degree = self.scope.whole(
                    options.degree.as_ref(),
                    "degree",
                    DEFAULT_DEGREE,
                    limits::DEGREE,
                );
                let center = self.scope.center(
                    options,
                    subject.as_ref().map(|(variables, _)| variables.len()),
                );
                let ((variables, subject), degree) = (subject?, degree?);
                self.scope.check_terms(
                    options
                        .degree
                        .as_ref()
                        .map_or(&name.span, |tree| &tree.span),
                    degree,
                    variables.len(),
                )?;
                (
                    variables,
                    Task::Model {
                        subject,
                        degree,
                        center: center?,
                    },
                )
            }
            Body::Bound(value, options) => {
                let subject = self.subject(name, &span, value);
                let digits = self.scope.whole(
                    options.digits.as_ref(),
                    "digits",
                    DEFAULT_DIGITS,
                    limits::DIGITS,
                )?;
                let (variables, subject) = subject?;
                (
                    variables,
                    Task::Bound {
                        subject,
                        digits,
                        condition: None,
                    },
                )
            }
            Body::Prove(claims) => {
                let atoms = self.atoms(claims)?;
                let sides = atoms.iter().flat_map(|atom| match atom {
                    Atom::Compare(_, a, b) => vec![a, b],
                    Atom::Within(e, lo, hi) => vec![e, lo, hi],
                    Atom::Defined(e) => vec![e],
                });
                let variables = self.ranging_over(name, sides)?;
                let claim = Claim::all(atoms.into_iter().map(Claim::from).collect())?;
                (variables, Task::Prove(claim))
            }
        };
        let meaning = match &task {
            Task::Model { subject, .. }
            | Task::Bound { subject, .. }
            | Task::Roots { subject, .. } => Meaning::Def(subject.clone(), 0),
            Task::Prove(_) | Task::Exists(_) => Meaning::Claim,
        };
        self.items.push(Item::Statement(Statement {
            name: name.text.to_owned(),
            span,
            variables,
            task,
        }));
        Some(meaning)
    }

    fn def(
        &mut self,
        name: &Name<'a>,
        span: Span,
        written: &[Name<'a>],
        value: &Tree<'a>,
    ) -> Option<Def> {
        if !written.is_empty()
            && Builtin::named(name.text)
                .is_some_and(|b| !matches!(b, Builtin::Unary(f) if !f.row().reserved))
            && !name.text.contains(char::is_uppercase)
        {
            let message = format!("the function `{}` is built in", name.text);
            return self.scope.fail(
                Error::new(name.span.clone(), message)
                    .with_help("remove this `def`, or choose another name"),
            );
        }
        if let Some(extra) = written.get(limits::PARAMETERS) {
            let message = format!("a `def` has at most {} parameters", limits::PARAMETERS);
            return self.scope.fail(Error::new(extra.span.clone(), message));
        }
        self.check_distinct(written)?;
        written
            .iter()
            .try_for_each(|parameter| self.scope.check_free(parameter))?;
        let mut parameters: Vec<String> = written
            .iter()
            .map(|parameter| self.scope.bind(parameter.text, value))
            .collect();
        let body = self.scope.resolve(value);
        self.scope.locals.clear();
        let mut body = body?;
        // An argument must be defined even if the body ignores it, so `0*u` keeps it in an expansion.
        for parameter in &parameters {
            if !body.free_variables().contains(parameter) {
                let [zero, unused] = [Kind::Number(Rat::zero()), Kind::Var(parameter.clone())]
                    .map(|kind| Expr::new(kind, 0..0));
                let nothing = Expr::new(Kind::Binary(Binary::Mul, zero, unused), 0..0);
                body = self
                    .scope
                    .build(Kind::Binary(Binary::Add, body, nothing), value.span.clone())?;
            }
        }
        let used = self.declared(
            body.free_variables()
                .iter()
                .filter(|name| !parameters.contains(name)),
        )?;
        parameters.extend(used.into_iter().map(|variable| variable.name));
        Some(Def {
            name: name.text.to_owned(),
            span,
            parameters,
            body,
        })
    }

    fn subject(
        &mut self,
        name: &Name<'a>,
        span: &Span,
        value: &Tree<'a>,
    ) -> Option<(Vec<Variable>, Arc<Def>)> {
        let def = self.def(name, span.clone(), &[], value)?;
        Some((
            self.ranging_over(name, [&def.body].into_iter())?,
            Arc::new(def),
        ))
    }

    fn atoms(&mut self, claims: &[tree::Claim<'a>]) -> Option<Vec<Atom>> {
        let mut atoms: Vec<Option<Atom>> = Vec::new();
        for claim in claims {
            match claim {
                tree::Claim::Within(trees) => {
                    let [e, lo, hi] = trees.each_ref().map(|tree| self.scope.resolve(tree));
                    atoms.push(
                        e.zip(lo)
                            .zip(hi)
                            .map(|((e, lo), hi)| Atom::Within(e, lo, hi)),
                    );
                }
                tree::Claim::Chain(first, links) => {
                    let mut left = self.scope.resolve(first);
                    for (relation, tree) in links {
                        let right = self.scope.resolve(tree);
                        atoms.push(
                            left.zip(right.clone())
                                .map(|(a, b)| Atom::Compare(*relation, a, b)),
                        );
                        left = right;
                    }
                }
            }
        }
        if let Some(tree::Claim::Chain(first, _) | tree::Claim::Within([first, ..])) =
            claims.first()
            && atoms.len() > limits::COMPARISONS
        {
            let message = format!(
                "the claim has more than {} comparisons, which is the limit",
                limits::COMPARISONS
            );
            return self.scope.fail(
                Error::new(first.span.clone(), message)
                    .with_help("split it into several statements"),
            );
        }
        atoms.into_iter().collect()
    }
}
