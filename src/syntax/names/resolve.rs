//! From written statements to a program.

use super::claims;
use super::scope::{Meaning, Scope};
use crate::stage::syntax::ast::{Claim, Def, End, Expr, Interval, Kind, Span};
use crate::stage::syntax::builtin::Builtin;
use crate::stage::syntax::error::{Error, count, quote};
use crate::stage::syntax::grammar::declared::Uses;
use crate::stage::syntax::grammar::tree::{self, Body, Clause, Name, Options, Tree, Written};
use crate::stage::syntax::limits;
use crate::stage::syntax::program::{Item, Program, Statement, Task, Variable};
use std::collections::HashSet;
use std::sync::Arc;

const DEFAULT_DEGREE: u32 = 5;
const DEFAULT_DIGITS: u32 = 4;

/// The variables of a statement, and what it asks for.
type Posed = (Vec<Variable>, Task);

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

    /// How a name of an earlier statement can be used.
    pub fn uses(&self, name: &str) -> Uses {
        self.scope
            .meaning(name)
            .map(Meaning::uses)
            .unwrap_or_default()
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
            Ok(Body::Var(domain)) => self.variables(&names, &domain),
            Ok(Body::Ode(clauses)) => self.ode(&names, &clauses),
            Ok(body) => {
                let name = &names[0];
                let is_new = self.check_new(name, false).is_some();
                self.scope.defining =
                    Some(name.text).filter(|_| !matches!(body, Body::Prove(_) | Body::Exists(..)));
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

    fn variables(&mut self, names: &[Name<'a>], domain: &tree::Interval<'a>) {
        self.check_distinct(names);
        let domain = self.domain(domain);
        for name in names {
            if self.check_new(name, true).is_none() {
                continue;
            }
            let place = match self.scope.meaning(name.text) {
                Some(Meaning::Variable(_, place)) => *place,
                _ => name.span.start,
            };
            let meaning = domain.clone().map_or(Meaning::Faulty, |domain| {
                Meaning::Variable(
                    Variable {
                        name: name.text.to_owned(),
                        span: name.span.clone(),
                        domain,
                    },
                    place,
                )
            });
            self.scope
                .globals
                .insert(name.text, (name.span.clone(), meaning));
        }
    }

    fn ode(&mut self, names: &[Name<'a>], clauses: &[Clause<'a>]) {
        let mut seen: HashSet<&str> = HashSet::new();
        let mut new: Vec<&Name<'a>> = names.iter().filter(|name| seen.insert(name.text)).collect();
        new.retain(|name| self.check_new(name, false).is_some());
        let declare = |scope: &mut Scope<'a>, meaning: Meaning| {
            let entries = new
                .iter()
                .map(|name| (name.text, (name.span.clone(), meaning.clone())));
            scope.globals.extend(entries);
        };
        declare(&mut self.scope, Meaning::Solution);
        match (new.len() == seen.len())
            .then(|| self.scope.system(clauses))
            .flatten()
        {
            Some(system) => self.scope.solutions.add(system),
            None => {
                declare(&mut self.scope, Meaning::Faulty);
                for Clause { name, .. } in clauses {
                    let faulty = (name.span.clone(), Meaning::Faulty);
                    self.scope.globals.entry(name.text).or_insert(faulty);
                }
            }
        }
    }

    fn domain(&mut self, written: &tree::Interval<'a>) -> Option<Interval> {
        let domain = claims::interval(&mut self.scope, written, |scope, end| {
            scope.constant(end, "an end of a domain")
        })?;
        let [Some(low), Some(high)] = [&domain.lo, &domain.hi].map(|end| end.expr()?.rational())
        else {
            return Some(domain);
        };
        let (lo, hi) = (&written.lo.value.span, &written.hi.value.span);
        let (a, b) = (&self.scope.text[lo.clone()], &self.scope.text[hi.clone()]);
        let is_closed = matches!((&domain.lo, &domain.hi), (End::Closed(_), End::Closed(_)));
        let (message, help) = if low > high {
            let opening = if written.hi.is_open { '(' } else { '[' };
            let closing = if written.lo.is_open { ')' } else { ']' };
            (
                format!("the domain is reversed: {} is above {}", quote(a), quote(b)),
                format!(
                    "put the lower end first: {}",
                    quote(&format!("{opening}{b}, {a}{closing}"))
                ),
            )
        } else if low == high && !is_closed {
            (
                "the domain is empty: its ends are equal, and one is left out".to_owned(),
                format!("a single point is {}", quote(&format!("[{a}, {b}]"))),
            )
        } else {
            return Some(domain);
        };
        self.scope
            .fail(Error::new(lo.start..hi.end, message).with_help(help))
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
        let exprs: Vec<&Expr> = exprs.collect();
        let used = match self.scope.solutions.flow(&exprs) {
            Ok((_, used)) => used,
            Err(error) => return self.scope.fail(error),
        };
        if used.len() > limits::VARIABLES {
            let message = format!(
                "{} has {} variables, and the limit is {}",
                quote(name.text),
                used.len(),
                limits::VARIABLES
            );
            return self.scope.fail(Error::new(name.span.clone(), message));
        }
        self.declared(used.iter())
    }

    fn item(&mut self, name: &Name<'a>, span: Span, body: &Body<'a>) -> Option<Meaning> {
        let (variables, task) = match body {
            Body::Var(_) | Body::Ode(_) => return None,
            Body::Def(parameters, value) => {
                let def = Arc::new(self.def(name, span, parameters, value)?);
                if self.scope.solutions.first_call(&def.body).is_none() {
                    self.scope.exponents.record(&def);
                    self.scope.skipped.record(&def, parameters.len());
                    self.items.push(Item::Def(def.clone()));
                }
                return Some(Meaning::Def(def, parameters.len()));
            }
            Body::Model(value, options) => self.model(name, &span, value, options)?,
            Body::Bound(value, condition, options) => {
                let subject = self.subject(name, &span, value);
                let condition = condition.as_ref().map(|claim| self.claim(claim));
                let digits = self.digits(options)?;
                let ((_, subject), condition) = (
                    subject?,
                    condition.map_or(Some(None), |claim| claim.map(Some))?,
                );
                let sides = condition.iter().flat_map(Claim::expressions);
                let variables = self.ranging_over(name, sides.chain([&subject.body]))?;
                (
                    variables,
                    Task::Bound {
                        subject,
                        digits,
                        condition,
                    },
                )
            }
            Body::Roots(value, options) => self.roots(name, &span, value, options)?,
            Body::Prove(claim) => {
                let claim = self.claim(claim)?;
                (
                    self.ranging_over(name, claim.expressions().into_iter())?,
                    Task::Prove(claim),
                )
            }
            Body::Exists(witnesses, claim) => self.exists(name, witnesses, claim)?,
        };
        let meaning = match &task {
            Task::Model { subject, .. } | Task::Bound { subject, .. } => {
                Meaning::Def(subject.clone(), 0)
            }
            Task::Prove(_) | Task::Exists(_) => Meaning::Valueless("a claim"),
            Task::Roots { .. } => Meaning::Valueless("a list of roots"),
        };
        self.items.push(Item::Statement(Statement {
            name: name.text.to_owned(),
            span,
            variables,
            flow: self.scope.solutions.flow(&task.expressions()).ok()?.0,
            task,
        }));
        Some(meaning)
    }

    fn claim(&mut self, claim: &tree::Claim<'a>) -> Option<Claim> {
        claims::claim(&mut self.scope, claim, Scope::resolve)
    }

    fn digits(&mut self, options: &Options<'a>) -> Option<u32> {
        self.scope.whole(
            options.digits.as_ref(),
            "digits",
            DEFAULT_DIGITS,
            limits::DIGITS,
        )
    }

    fn model(
        &mut self,
        name: &Name<'a>,
        span: &Span,
        value: &Tree<'a>,
        options: &Options<'a>,
    ) -> Option<Posed> {
        let subject = self.subject(name, span, value);
        let written = options.degree.as_ref();
        let degree = self
            .scope
            .whole(written, "degree", DEFAULT_DEGREE, limits::DEGREE);
        let dimension = subject.as_ref().map(|(variables, _)| variables.len());
        let center = self.scope.center(options, dimension);
        let ((variables, subject), degree) = (subject?, degree?);
        let place = written.map_or(&name.span, |tree| &tree.span);
        self.scope.check_terms(place, degree, variables.len())?;
        Some((
            variables,
            Task::Model {
                subject,
                degree,
                center: center?,
            },
        ))
    }

    fn roots(
        &mut self,
        name: &Name<'a>,
        span: &Span,
        value: &Tree<'a>,
        options: &Options<'a>,
    ) -> Option<Posed> {
        let (subject, digits) = (self.subject(name, span, value), self.digits(options));
        let (variables, subject) = subject?;
        self.refuse_calls("roots", name, &[&subject.body])?;
        if variables.len() != 1 {
            let message = format!(
                "`roots` needs an expression in one variable, but this has {}",
                count(variables.len(), "variable")
            );
            return self.scope.fail(Error::new(value.span.clone(), message));
        }
        Some((
            variables,
            Task::Roots {
                subject,
                digits: digits?,
            },
        ))
    }

    fn exists(
        &mut self,
        name: &Name<'a>,
        witnesses: &[Name<'a>],
        written: &tree::Claim<'a>,
    ) -> Option<Posed> {
        let is_distinct = self.check_distinct(witnesses);
        let named: Vec<Option<Expr>> = witnesses
            .iter()
            .map(|witness| self.witness(witness))
            .collect();
        let claim = self.claim(written);
        let (named, claim, ()): (Vec<Expr>, _, _) = (
            named.into_iter().collect::<Option<_>>()?,
            claim?,
            is_distinct?,
        );
        self.refuse_calls("exists", name, &claim.expressions())?;
        let variables = self.ranging_over(name, named.iter())?;
        let mut used = claim
            .expressions()
            .into_iter()
            .flat_map(Expr::free_variables);
        if let Some(other) =
            used.find(|used| variables.iter().all(|variable| variable.name != **used))
        {
            let place = witnesses[0].span.start..witnesses[witnesses.len() - 1].span.end;
            let message = format!(
                "the claim uses {}, which `exists` does not name",
                quote(other)
            );
            let help =
                "`exists` must name every variable of its claim: there is no \"for all\" around it";
            return self.scope.fail(Error::new(place, message).with_help(help));
        }
        Some((variables, Task::Exists(claim)))
    }

    fn refuse_calls(&mut self, word: &str, name: &Name<'a>, exprs: &[&Expr]) -> Option<()> {
        let Some(call) = exprs
            .iter()
            .find_map(|e| self.scope.solutions.first_call(e))
        else {
            return Some(());
        };
        let message = format!("`{word}` does not take a solution such as {}", quote(call));
        let help = "`prove`, `bound` and `model` do: claim its sign before and after a time";
        self.scope
            .fail(Error::new(name.span.clone(), message).with_help(help))
    }

    /// A name after `exists`.
    fn witness(&mut self, Name { text, span }: &Name<'a>) -> Option<Expr> {
        let help = format!("give it a domain first, as in `var {text} in [0, 1]`");
        let message = match self.scope.meaning(text) {
            Some(Meaning::Variable(..)) => {
                return Some(Expr::new(Kind::Var((*text).to_owned()), span.clone()));
            }
            Some(Meaning::Faulty) => return None,
            Some(Meaning::Def(..) | Meaning::Solution | Meaning::Valueless(_)) => {
                return self.scope.fail(Error::new(
                    span.clone(),
                    format!("{} is not a `var`", quote(text)),
                ));
            }
            None => format!("unknown name {}", quote(text)),
        };
        self.scope.unknown.insert(text);
        self.scope
            .fail(Error::new(span.clone(), message).with_help(help))
    }

    fn def(
        &mut self,
        name: &Name<'a>,
        span: Span,
        written: &[Name<'a>],
        value: &Tree<'a>,
    ) -> Option<Def> {
        if !written.is_empty()
            && Builtin::named(name.text).is_some_and(Builtin::is_reserved)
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
        let free = self.scope.solutions.variables(&body);
        for parameter in &parameters {
            if !free.contains(parameter) {
                let unused = Expr::new(Kind::Var(parameter.clone()), 0..0);
                body = self.scope.requiring(body, unused, value.span.clone())?;
            }
        }
        let used = self.declared(free.iter().filter(|name| !parameters.contains(name)))?;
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
}
