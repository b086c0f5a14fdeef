//! From written statements to a program.

use super::claims;
use super::imports::{Module, Project};
use super::logic::too_many_quantifiers;
use super::scope::{Meaning, Scope};
use crate::Rat;
use crate::big::One;
use crate::stage::syntax::ast::{Claim, Def, End, Expr, Interval, Quantifier, Sort, Span};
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

/// The body of a `def`.
#[derive(Clone, Copy)]
enum Value<'t, 'a> {
    Number(&'t Tree<'a>),
    Truth(&'t tree::Claim<'a>),
}

/// Each method that gives `None` has an error on record.
pub struct Resolver<'a, 'p> {
    scope: Scope<'a, 'p>,
    /// Where the file starts in the text.
    start: usize,
    items: Vec<Item>,
}

pub fn asks_nothing(message: &str) -> Error {
    Error::of_file(message)
        .with_help("add a `model`, a `bound` or a `prove`, such as `prove p: pi < 22/7`")
}

impl<'a, 'p> Resolver<'a, 'p> {
    pub fn new(text: &'a str, start: usize, project: &'p dyn Project<'a>) -> Self {
        Self {
            scope: Scope::new(text, project),
            start,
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

    pub fn finish(mut self) -> Result<Module<'a>, Vec<Error>> {
        let mut errors = std::mem::take(&mut self.scope.errors);
        errors.sort_by_key(|error| error.span.start);
        if errors.is_empty() && self.scope.globals.is_empty() {
            errors.push(asks_nothing(
                match self.scope.text[self.start..].trim().is_empty() {
                    true => "the file is empty",
                    false => "the file asks for nothing",
                },
            ));
        }
        if errors.is_empty() {
            Ok(self.scope.into_module(Program { items: self.items }))
        } else {
            Err(errors)
        }
    }

    /// Whether to read on. Without an import, most of what follows would be an unknown name.
    pub fn add(&mut self, Written { names, span, body }: Written<'a>) -> bool {
        self.scope.unknown.clear();
        self.scope.defining = None;
        self.scope.is_plain = matches!(body, Ok(Body::Var(..) | Body::Ode(_)));
        match body {
            Ok(Body::Import(_, path)) => return self.scope.import(&path).is_some(),
            Ok(Body::Var(sort, domain)) => self.variables(&names, sort, &domain),
            Ok(Body::Ode(clauses)) => self.ode(&names, &clauses),
            Ok(Body::Input(time, bounds)) => {
                if self.check_new(&names[0], false).is_some() {
                    let bounds = self.domain(Sort::Real, &bounds);
                    self.scope.input(&names[0], &time, bounds);
                }
            }
            Ok(body) => {
                let name = &names[0];
                let is_beside = matches!(body, Body::Prove(..)) && self.is_only_variable(name);
                let is_new = !is_beside && self.check_new(name, false).is_some();
                self.scope.defining = (!matches!(body, Body::Prove(..))).then_some(name.text);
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
        true
    }

    /// A claim has no value, so it may have the name of a `var`, which keeps its meaning.
    fn is_only_variable(&self, name: &Name<'a>) -> bool {
        let is_it = |item: &Item| matches!(item, Item::Statement(s) if s.name == name.text);
        matches!(self.scope.meaning(name.text), Some(Meaning::Variable(_)))
            && !self.items.iter().any(is_it)
    }

    fn check_new(&mut self, name: &Name<'a>, is_variable: bool) -> Option<()> {
        self.scope.check_free(name)?;
        match self.scope.globals.get(name.text) {
            None | Some((_, Meaning::Faulty)) => Some(()),
            Some((_, Meaning::Variable(_) | Meaning::Contested(_))) if is_variable => Some(()),
            Some(_) if self.has_given_up() => None,
            Some((first, _)) => {
                let place = self.scope.project.place(first.start);
                let message = format!("the name {} is already used {place}", quote(name.text));
                self.scope
                    .fail(Error::new(name.span.clone(), message).with_help("rename one of the two"))
            }
        }
    }

    fn variables(&mut self, names: &[Name<'a>], sort: Sort, domain: &tree::Interval<'a>) {
        self.scope.check_distinct(names);
        let domain = self.domain(sort, domain);
        for name in names {
            if self.check_new(name, true).is_none() {
                continue;
            }
            let meaning = domain.clone().map_or(Meaning::Faulty, |domain| {
                Meaning::Variable(Variable {
                    name: name.text.to_owned(),
                    span: name.span.clone(),
                    domain,
                    sort,
                })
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
        let declare = |scope: &mut Scope<'a, 'p>, meaning: Meaning| {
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

    fn domain(&mut self, sort: Sort, written: &tree::Interval<'a>) -> Option<Interval> {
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
        let least = if written.lo.is_open {
            low.floor() + Rat::one()
        } else {
            low.ceil()
        };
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
        } else if sort == Sort::Integer && (least > *high || (least == *high && written.hi.is_open))
        {
            (
                "the domain is empty: it holds no integer".to_owned(),
                "widen it, or leave out `: int`".to_owned(),
            )
        } else {
            return Some(domain);
        };
        self.scope
            .fail(Error::new(lo.start..hi.end, message).with_help(help))
    }

    /// The `var`s among the names that `user` has, in order of declaration.
    fn declared<'n>(
        &mut self,
        user: &Name<'a>,
        names: impl Iterator<Item = &'n String>,
    ) -> Option<Vec<Variable>> {
        let mut variables: Vec<Variable> = names
            .map(|name| self.scope.variable(name, &user.span))
            .collect::<Option<_>>()?;
        variables.sort_by_key(|variable| self.scope.globals.get_index_of(&*variable.name));
        Some(variables)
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
        let most = self.scope.project.variables();
        if used.len() > most {
            let message = format!(
                "{} has {} variables, and the limit is {most}",
                quote(name.text),
                used.len()
            );
            return self.scope.fail(Error::new(name.span.clone(), message));
        }
        self.declared(name, used.iter())
    }

    fn item(&mut self, name: &Name<'a>, span: Span, body: &Body<'a>) -> Option<Meaning> {
        let (posed, facts): (Option<Posed>, &[tree::Use<'a>]) = match body {
            Body::Import(..) | Body::Var(..) | Body::Ode(_) | Body::Input(..) => return None,
            Body::Def(parameters, value) => {
                let def = self.def(name, span, parameters, Value::Number(value))?;
                return Some(self.define(def, parameters.len()));
            }
            Body::Predicate(parameters, claim) => {
                let def = self.def(name, span, parameters, Value::Truth(claim))?;
                return Some(self.define(def, parameters.len()));
            }
            Body::Approx(value, options) => return self.approx(name, &span, value, options),
            Body::Model(value, options) => (self.model(name, &span, value, options), &[]),
            Body::Bound(value, condition, facts, options) => (
                self.bound(name, &span, value, condition.as_ref(), options),
                facts,
            ),
            Body::Roots(value, options) => (self.roots(name, &span, value, options), &[]),
            Body::Prove(claim, facts, _) => (self.prove(name, claim, facts.is_empty()), facts),
        };
        let libm = match body {
            Body::Bound(
                ..,
                Options {
                    libm: Some(ulps), ..
                },
            )
            | Body::Prove(
                ..,
                Options {
                    libm: Some(ulps), ..
                },
            ) => Some(self.scope.libm(ulps)?),
            _ => None,
        };
        let (variables, task) = posed?;
        let used = variables
            .iter()
            .map(|variable| variable.name.clone())
            .collect();
        let mut statement = Statement {
            name: name.text.to_owned(),
            span,
            variables,
            flow: self.scope.solutions.flow(&task.expressions()).ok()?.0,
            using: self.scope.facts(facts, &used)?,
            libm,
            refusal: None,
            approx: None,
            task,
        };
        self.scope.settle_calculus(&mut statement)?;
        if statement.has_logic() {
            self.check_logic(name, &mut statement)?;
        }
        let plain = statement.written_out().unwrap_or_else(|| statement.clone());
        self.items.push(Item::Statement(plain.clone()));
        // Later statements may compute a subject in floating point, where its `fma` counts.
        let statement = if plain.task.parts().0.is_some() {
            statement
        } else {
            plain
        };
        Some(Meaning::Statement(Arc::new(statement)))
    }

    fn define(&mut self, def: Def, written: usize) -> Meaning {
        let def = Arc::new(def);
        if self.scope.solutions.first_call(&def.body).is_none() {
            self.scope.exponents.record(&def);
            self.scope.skipped.record(&def, written);
            self.items.push(Item::Def(def.clone()));
        }
        Meaning::Def(def, written)
    }

    /// Adds the variables of the facts' arguments, and keeps all variables apart.
    fn check_logic(&mut self, name: &Name<'a>, statement: &mut Statement) -> Option<()> {
        let all = Vec::from_iter(
            statement
                .task
                .expressions()
                .into_iter()
                .chain(statement.arguments()),
        );
        let cause = match &statement.task {
            _ if all
                .iter()
                .any(|e| self.scope.solutions.first_call(e).is_some()) =>
            {
                Some(
                    "a statement about the solutions of an `ode` takes no integer variable, quantifier or `using`",
                )
            }
            Task::Model { .. } | Task::Roots { .. } => {
                Some("`model` and `roots` take no integer variable")
            }
            Task::Prove(_) | Task::Exists(_) | Task::Bound { .. } => None,
        };
        if let Some(cause) = cause {
            return self.scope.fail(Error::new(name.span.clone(), cause));
        }
        if all.iter().map(|e| u64::from(e.quantifiers())).sum::<u64>() > limits::QUANTIFIERS.into()
        {
            return self.scope.fail(too_many_quantifiers(name.span.clone()));
        }
        statement.variables = self.ranging_over(name, all.into_iter())?;
        let names = statement
            .variables
            .iter()
            .map(|variable| variable.name.clone())
            .collect();
        if let Task::Prove(claim)
        | Task::Bound {
            condition: Some(claim),
            ..
        } = &mut statement.task
        {
            *claim = claim.unshadowed(&names);
        }
        Some(())
    }

    fn bound(
        &mut self,
        name: &Name<'a>,
        span: &Span,
        value: &Tree<'a>,
        condition: Option<&tree::Claim<'a>>,
        options: &Options<'a>,
    ) -> Option<Posed> {
        let subject = self.subject(name, span, value);
        let condition = condition.map(|claim| self.claim(claim));
        let digits = self.digits(options)?;
        let ((_, subject), condition) = (
            subject?,
            condition.map_or(Some(None), |claim| claim.map(Some))?,
        );
        let sides = condition.iter().flat_map(Claim::expressions);
        let variables = self.ranging_over(name, sides.chain([&subject.body]))?;
        Some((
            variables,
            Task::Bound {
                subject,
                digits,
                condition,
            },
        ))
    }

    /// A claim that only asks for a point is a task of its own, whose answer is that point.
    fn prove(
        &mut self,
        name: &Name<'a>,
        written: &tree::Claim<'a>,
        is_alone: bool,
    ) -> Option<Posed> {
        let claim = match written {
            tree::Claim::Quantified(Quantifier::Exists, names, body) => {
                let (variables, body) = (self.scope.bound_variables(names), self.claim(body));
                let (variables, body) = (variables?, body?);
                if self.scope.is_crossing(name, &variables, &body)? {
                    let named = Expr::variable(&variables[0].name);
                    let all = body.expressions().into_iter().chain([&named]);
                    return Some((self.ranging_over(name, all)?, Task::Exists(body)));
                }
                let is_real = |name: &String| {
                    variables
                        .iter()
                        .any(|v| v.name == *name && v.sort == Sort::Real)
                };
                let mut all =
                    (variables.iter().map(|v| v.name.clone())).chain(body.free_variables());
                if is_alone && body.quantifiers() == 0 && all.all(|name| is_real(&name)) {
                    let named: Vec<Expr> =
                        variables.iter().map(|v| Expr::variable(&v.name)).collect();
                    return Some((self.ranging_over(name, named.iter())?, Task::Exists(body)));
                }
                self.scope
                    .quantify(Quantifier::Exists, names, &variables, body)?
            }
            _ => self.claim(written)?,
        };
        Some((
            self.ranging_over(name, claim.expressions().into_iter())?,
            Task::Prove(claim),
        ))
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

    fn approx(
        &mut self,
        name: &Name<'a>,
        span: &Span,
        value: &Tree<'a>,
        options: &Options<'a>,
    ) -> Option<Meaning> {
        let (subject, written) = (self.subject(name, span, value), options.degree.as_ref());
        let degree = (self.scope).whole(written, "degree", DEFAULT_DEGREE, limits::APPROX_DEGREE);
        let mut statement = self.scope.approx(subject?, degree?, options)?;
        self.scope.settle_calculus(&mut statement)?;
        let found = statement
            .approx
            .iter()
            .flat_map(|approx| &approx.polynomial);
        self.items
            .extend(found.map(|polynomial| Item::Def(polynomial.def.clone())));
        self.items.push(Item::Statement(statement.clone()));
        Some(Meaning::Statement(Arc::new(statement)))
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

    fn def(
        &mut self,
        name: &Name<'a>,
        span: Span,
        written: &[Name<'a>],
        value: Value<'_, 'a>,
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
        self.scope.check_distinct(written)?;
        written
            .iter()
            .try_for_each(|parameter| self.scope.check_free(parameter))?;
        let sides = match value {
            Value::Number(tree) => vec![tree],
            Value::Truth(claim) => claim.sides(),
        };
        let mut parameters: Vec<String> = written
            .iter()
            .map(|parameter| self.scope.bind(parameter.text, &sides))
            .collect();
        let body = match value {
            Value::Number(tree) => self.scope.resolve(tree),
            Value::Truth(claim) => self
                .claim(claim)
                .map(|claim| Expr::truth(claim, span.clone())),
        };
        self.scope.locals.clear();
        let mut body = body?;
        // An argument must be defined even if the body ignores it, so `0*u` keeps it in an expansion.
        let free = self.scope.solutions.variables(&body);
        for parameter in parameters.iter().filter(|name| !free.contains(*name)) {
            if let Value::Number(tree) = value {
                body = self
                    .scope
                    .requiring(body, Expr::variable(parameter), tree.span.clone())?;
            }
        }
        let used = self.declared(name, free.iter().filter(|name| !parameters.contains(name)))?;
        parameters.extend(used.into_iter().map(|variable| variable.name));
        Some(Def {
            name: name.text.to_owned(),
            span,
            parameters,
            body,
            is_claim: matches!(value, Value::Truth(_)),
        })
    }

    fn subject(
        &mut self,
        name: &Name<'a>,
        span: &Span,
        value: &Tree<'a>,
    ) -> Option<(Vec<Variable>, Arc<Def>)> {
        let def = self.def(name, span.clone(), &[], Value::Number(value))?;
        Some((
            self.ranging_over(name, [&def.body].into_iter())?,
            Arc::new(def),
        ))
    }
}
