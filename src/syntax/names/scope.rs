//! What names stand for, and the resolution of expressions.

use super::claims::{self, Context};
use super::exponents::Exponents;
use super::guard::Guard;
use super::imports::Project;
use super::skipped::Skipped;
use super::solutions::Solutions;
use crate::Rat;
use crate::big::Zero;
use crate::stage::syntax::ast::{Binary, Binder, Claim, Def, Expr, Kind, Quantifier, Span};
use crate::stage::syntax::builtin::{Builtin, HYPOT, constant, is_infinity};
use crate::stage::syntax::error::{Error, count, quote};
use crate::stage::syntax::expand::fresh;
use crate::stage::syntax::function::Unary;
use crate::stage::syntax::grammar::declared::Uses;
use crate::stage::syntax::grammar::lexer::RAISED_DIGITS;
use crate::stage::syntax::grammar::tree::{Form, Name, Tree};
use crate::stage::syntax::grammar::{hints, literal};
use crate::stage::syntax::program::{Statement, Task, Variable};
use crate::stage::syntax::{limits, spelling};
use indexmap::IndexMap;
use std::collections::HashSet;
use std::sync::Arc;

#[derive(Clone)]
pub enum Meaning {
    Variable(Variable),
    /// A `var` that has another domain at this place.
    Contested(Span),
    /// A definition, and how many parameters it was written with.
    Def(Arc<Def>, usize),
    /// A function that an `ode` declares.
    Solution,
    /// A `model` or a `bound` stands for its expression, and an `approx` for its polynomial.
    Statement(Arc<Statement>),
    /// Its declaration had an error, so a use of it is not reported again.
    Faulty,
}

impl Meaning {
    pub fn uses(&self) -> Uses {
        let written = self.definition().map(|(_, written)| written);
        Uses {
            alone: written == Some(0)
                || matches!(self, Self::Variable(_) | Self::Contested(_) | Self::Faulty),
            with_arguments: written > Some(0)
                || matches!(self, Self::Solution | Self::Faulty)
                || matches!(self, Self::Statement(statement) if statement.approx.is_some()),
            as_claim: matches!(self, Self::Faulty)
                || self.definition().is_some_and(|(def, _)| def.is_claim),
        }
    }

    /// What it stands for, and how many parameters that was written with.
    fn definition(&self) -> Option<(&Arc<Def>, usize)> {
        match self {
            Self::Def(def, written) => Some((def, *written)),
            Self::Statement(statement) if let Some(approx) = &statement.approx => {
                Some((&approx.polynomial.as_ref().ok()?.def, 0))
            }
            Self::Statement(statement) => match &statement.task {
                Task::Model { subject, .. } | Task::Bound { subject, .. } => Some((subject, 0)),
                Task::Prove(_) | Task::Exists(_) | Task::Roots { .. } => None,
            },
            Self::Variable(_) | Self::Contested(_) | Self::Solution | Self::Faulty => None,
        }
    }
}

/// Each method that gives `None` has an error on record.
pub struct Scope<'a, 'p> {
    pub text: &'a str,
    pub project: &'p dyn Project<'a>,
    /// In order of their first declaration.
    pub globals: IndexMap<&'a str, (Span, Meaning)>,
    /// Parameters and variables of integration, as written and as resolved, innermost last.
    pub locals: Vec<(&'a str, String)>,
    /// The name that the current statement defines.
    pub defining: Option<&'a str>,
    /// The unknown names that the current statement has been told of.
    pub unknown: HashSet<&'a str>,
    /// Whether the current declaration has its sums written out.
    pub is_plain: bool,
    pub exponents: Exponents,
    pub skipped: Skipped,
    pub solutions: Solutions,
    pub guard: Guard,
    pub errors: Vec<Error>,
}

impl<'a, 'p> Scope<'a, 'p> {
    pub fn new(text: &'a str, project: &'p dyn Project<'a>) -> Self {
        Self {
            text,
            project,
            globals: IndexMap::new(),
            locals: Vec::new(),
            defining: None,
            unknown: HashSet::new(),
            is_plain: false,
            exponents: Exponents::default(),
            skipped: Skipped::default(),
            solutions: Solutions::default(),
            guard: Guard::default(),
            errors: Vec::new(),
        }
    }

    pub fn has_given_up(&self) -> bool {
        self.errors.len() >= limits::ERRORS || self.guard.is_spent()
    }

    pub fn fail<T>(&mut self, error: Error) -> Option<T> {
        if self.errors.len() < limits::ERRORS {
            self.errors.push(error);
        }
        None
    }

    pub fn build(&mut self, kind: Kind, span: Span) -> Option<Expr> {
        if self.has_given_up() {
            return None;
        }
        self.guard
            .build_written(kind, span)
            .map_or_else(|error| self.fail(error), Some)
    }

    pub fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.globals.get(name).map(|(_, meaning)| meaning)
    }

    pub fn check_distinct(&mut self, names: &[Name<'a>]) -> Option<()> {
        let mut seen: HashSet<&str> = HashSet::new();
        let Some(name) = names.iter().find(|name| !seen.insert(name.text)) else {
            return Some(());
        };
        let message = format!("the name {} is repeated in this list", quote(name.text));
        self.fail(
            Error::new(name.span.clone(), message).with_help("rename or remove one of the two"),
        )
    }

    /// Refuses the names that always mean what is built in.
    pub fn check_free(&mut self, name: &Name<'a>) -> Option<()> {
        if !["pi", "π", "√", "∞"].contains(&name.text) {
            return Some(());
        }
        self.fail(
            Error::new(name.span.clone(), format!("`{}` is built in", name.text))
                .with_help("choose another name"),
        )
    }

    /// Opens the scope of a parameter or a variable of integration. It is renamed if it would
    /// capture a `var` that a `def` in `body` uses, or a local that was itself renamed.
    pub fn bind(&mut self, name: &'a str, body: &[&Tree<'a>]) -> String {
        let is_variable = matches!(
            self.meaning(name),
            Some(Meaning::Variable(_) | Meaning::Contested(_))
        );
        let is_local = |candidate: &str| {
            self.locals
                .iter()
                .any(|(written, resolved)| resolved == candidate && *written != name)
        };
        let resolved =
            if is_local(name) || (is_variable && body.iter().any(|tree| self.passes(name, tree))) {
                fresh(name, |candidate| {
                    candidate == name || is_local(candidate) || self.globals.contains_key(candidate)
                })
            } else {
                name.to_owned()
            };
        self.locals.push((name, resolved.clone()));
        resolved
    }

    /// Whether the tree names a `def` that uses the `var`.
    fn passes(&self, variable: &str, tree: &Tree<'a>) -> bool {
        let callee = match &tree.form {
            Form::Name(text) | Form::Call(Name { text, .. }, _) => self.meaning(text),
            _ => None,
        };
        matches!(callee.and_then(Meaning::definition), Some((def, written)) if def.parameters[written..].iter().any(|name| name == variable))
            || tree
                .form
                .children()
                .iter()
                .any(|child| self.passes(variable, child))
    }

    /// Resolves a whole expression, and checks the limits on its expansion.
    pub fn resolve(&mut self, tree: &Tree<'a>) -> Option<Expr> {
        let expr = self.lower(tree)?;
        if self.is_plain {
            return self
                .inline(&expr)
                .and_then(|_| self.listed(&expr, "a domain or an `ode`"));
        }
        self.inline(&expr).and(Some(expr))
    }

    pub fn inline(&mut self, expr: &Expr) -> Option<Expr> {
        self.guard
            .inline(expr)
            .map_or_else(|error| self.fail(error), Some)
    }

    /// Expands a call that puts a rational constant into an exponent.
    pub fn specialise(&mut self, expr: Expr) -> Option<Expr> {
        for argument in self.exponents.arguments(&expr) {
            if argument.free_variables().is_empty() && self.inline(argument)?.rational().is_some() {
                return self.inline(&expr);
            }
        }
        Some(expr)
    }

    pub fn lower(&mut self, tree: &Tree<'a>) -> Option<Expr> {
        if self.has_given_up() {
            return None;
        }
        let span = tree.span.clone();
        let kind = match &tree.form {
            Form::Literal(text) => self.number(text, &span)?,
            Form::Raised(text) => {
                let digit = |c: char| {
                    char::from_digit(RAISED_DIGITS.iter().position(|&d| d == c)? as u32, 10)
                };
                let number =
                    self.number(&text.chars().filter_map(digit).collect::<String>(), &span)?;
                if text.starts_with('⁻') {
                    Kind::Unary(Unary::Neg, self.build(number, span.clone())?)
                } else {
                    number
                }
            }
            Form::Name(name) => self.value(name, &span)?,
            Form::Call(name, arguments) => self.call(name, arguments, &span)?,
            Form::Negate(a) => Kind::Unary(Unary::Neg, self.lower(a)?),
            Form::Binary(operator, a, b) => {
                let (a, b) = (self.lower(a), self.lower(b));
                Kind::Binary(*operator, a?, b?)
            }
            Form::If(parts) => {
                let condition = claims::claim(self, &parts.0, Self::lower);
                let (a, b) = (self.lower(&parts.1), self.lower(&parts.2));
                if condition
                    .as_ref()
                    .is_some_and(|claim| claim.quantifiers() > 0)
                {
                    return self.fail(
                        Error::new(span, "the condition of an `if` cannot have a quantifier")
                            .with_help("write the two cases as hypotheses, each with `implies`"),
                    );
                }
                Kind::If(condition?, a?, b?)
            }
        };
        if let Kind::Call(def, _) = &kind
            && def.is_claim
        {
            let message = format!("{} is a claim, and has no value", quote(&def.name));
            return self
                .fail(Error::new(span, message).with_help("write `if claim then 1 else 0`"));
        }
        let expr = self.at_solutions(kind, &span)?;
        if let (
            Kind::Bind {
                binder: Binder::Integral,
                body,
                ..
            },
            Form::Call(name, _),
        ) = (expr.kind(), &tree.form)
            && let Some(call) = self.solutions.first_call(body)
        {
            let error = Error::new(
                name.span.clone(),
                format!("an integrand cannot use {}", quote(call)),
            );
            return self.fail(
                error.with_help(
                    "give the `ode` one more function, whose derivative is the integrand",
                ),
            );
        }
        let at_risk = self.skipped.at_risk(&expr);
        let expr = self.specialise(expr)?;
        at_risk.into_iter().try_fold(expr, |expr, argument| {
            self.requiring(expr, argument, span.clone())
        })
    }

    /// Builds the node, but expands a `def` that calls a solution.
    pub fn at_solutions(&mut self, kind: Kind, span: &Span) -> Option<Expr> {
        if let Kind::Call(def, arguments) = &kind
            && self.solutions.first_call(&def.body).is_some()
        {
            (arguments.iter()).try_for_each(|argument| self.inline(argument).map(drop))?;
            return match self.solutions.expand(def, arguments, span) {
                Ok(expr) => self.inline(&expr).and(Some(expr)),
                Err(error) => self.fail(error),
            };
        }
        self.build(kind, span.clone())
    }

    /// `expr + 0*needed`, which has the value of `expr` and is defined only where `needed` is.
    pub fn requiring(&mut self, expr: Expr, needed: Expr, span: Span) -> Option<Expr> {
        let zero = Expr::new(Kind::Number(Rat::zero()), 0..0);
        let nothing = Expr::new(Kind::Binary(Binary::Mul, zero, needed), 0..0);
        self.build(Kind::Binary(Binary::Add, expr, nothing), span)
    }

    fn number(&mut self, text: &str, span: &Span) -> Option<Kind> {
        literal::value(text, span.clone())
            .map_or_else(|error| self.fail(error), |value| Some(Kind::Number(value)))
    }

    pub fn value(&mut self, name: &'a str, span: &Span) -> Option<Kind> {
        if let Some((_, resolved)) = self.locals.iter().rfind(|(written, _)| *written == name) {
            return Some(Kind::Var(resolved.clone()));
        }
        let error = |cause: &str| Error::new(span.clone(), format!("{} {cause}", quote(name)));
        let needs_arguments = || {
            error("is a function, and needs its arguments")
                .with_help(format!("write `{name}(...)`"))
        };
        if let Some((def, 0)) = self.meaning(name).and_then(Meaning::definition) {
            return Some(apply(def, Vec::new()));
        }
        match (self.meaning(name), constant(name)) {
            (Some(Meaning::Variable(_) | Meaning::Contested(_)), _) => {
                Some(Kind::Var(name.to_owned()))
            }
            (Some(Meaning::Faulty), _) => None,
            (Some(Meaning::Solution), _) => match self.solutions.time.clone() {
                Some(time) => Some((self.solutions).call(
                    name,
                    Expr::new(Kind::Var(time), 0..0),
                    span.clone(),
                )),
                None => self.fail(needs_arguments()),
            },
            (_, Some(constant)) => Some(constant),
            (Some(Meaning::Def(..)), _) => self.fail(needs_arguments()),
            (Some(Meaning::Statement(statement)), _)
                if let Some(Err(cause)) = statement.approx.as_ref().map(|a| &a.polynomial) =>
            {
                self.fail(error(&format!("has no polynomial: {cause}")))
            }
            (Some(Meaning::Statement(statement)), _) => {
                let what = if matches!(statement.task, Task::Roots { .. }) {
                    "a list of roots"
                } else {
                    "a claim"
                };
                self.fail(error(&format!("is {what}, and has no value")))
            }
            (None, _) if Builtin::named(name).is_some() => self.fail(needs_arguments()),
            (None, _) => self.unknown(name, span, false),
        }
    }

    fn unknown(&mut self, name: &'a str, span: &Span, is_call: bool) -> Option<Kind> {
        if !self.unknown.insert(name) || self.has_given_up() {
            return None;
        }
        if self.defining == Some(name) {
            let message = format!("{} is used in its own definition", quote(name));
            return self.fail(
                Error::new(span.clone(), message).with_help("a definition cannot be recursive"),
            );
        }
        // Past this many names, a search for a near one would take longer than it is worth.
        let globals = self.globals.iter().take(if self.globals.len() <= 2000 {
            usize::MAX
        } else {
            0
        });
        let fits = |uses: Uses| {
            if is_call {
                uses.with_arguments
            } else {
                uses.alone
            }
        };
        let mut known: Vec<&str> = globals
            .filter(|(_, (_, meaning))| fits(meaning.uses()))
            .map(|(name, _)| *name)
            .collect();
        self.fail(if is_call {
            spelling::unknown_function(name, span.clone(), &known)
        } else {
            known.extend(self.locals.iter().map(|(written, _)| *written));
            spelling::unknown_value(name, span.clone(), &known)
        })
    }

    pub fn call(&mut self, name: &Name<'a>, trees: &[Tree<'a>], span: &Span) -> Option<Kind> {
        let is_local = self.locals.iter().any(|(written, _)| *written == name.text);
        let meaning = self.meaning(name.text).filter(|_| !is_local).cloned();
        let builtin = Builtin::named(name.text).filter(|builtin| match meaning {
            Some(Meaning::Def(_, 1..) | Meaning::Solution) => false,
            Some(Meaning::Faulty) => builtin.is_reserved(),
            _ => true,
        });
        if let Some(Builtin::Computed(binder)) = builtin {
            self.check_arity(name, binder.usage().0, trees.len(), span)?;
            return self.computed(binder, trees);
        }
        if meaning.is_none() && !is_local && name.text == "hold" {
            self.check_arity(name, 2, trees.len(), span)?;
            let (term, period) = (self.lower(&trees[0]), self.lower(&trees[1]));
            return self.hold(term?, &period?, span);
        }
        if meaning.is_none() && !is_local && spelling::binds(name.text) {
            return self.unknown(name.text, &name.span, true);
        }
        if let Some(Builtin::Integral) = builtin {
            self.check_arity(name, 4, trees.len(), span)?;
            return self.integral(trees);
        }
        if let Some(Builtin::Iterate) = builtin {
            self.check_arity(name, 4, trees.len(), span)?;
            return self.iterate(trees);
        }
        let arguments: Vec<Option<Expr>> = trees.iter().map(|tree| self.lower(tree)).collect();
        match (builtin, meaning) {
            (Some(Builtin::Machine(machine)), _) => {
                self.check_arity(name, machine.arity(), trees.len(), span)?;
                Some(Kind::Machine(
                    machine,
                    arguments.into_iter().collect::<Option<_>>()?,
                ))
            }
            (Some(Builtin::Hypot), _) => {
                self.check_arity(name, 2, trees.len(), span)?;
                Some(apply(&HYPOT, arguments.into_iter().collect::<Option<_>>()?))
            }
            (Some(Builtin::Unary(function)), _) => {
                self.check_arity(name, 1, trees.len(), span)?;
                Some(Kind::Unary(function, arguments[0].clone()?))
            }
            (Some(Builtin::Binary(operator)), _) => {
                self.check_arity(name, 2, trees.len(), span)?;
                Some(Kind::Binary(
                    operator,
                    arguments[0].clone()?,
                    arguments[1].clone()?,
                ))
            }
            (_, Some(Meaning::Def(def, written @ 1..))) => {
                self.check_arity(name, written, trees.len(), span)?;
                Some(apply(&def, arguments.into_iter().collect::<Option<_>>()?))
            }
            (_, Some(Meaning::Statement(statement))) if statement.approx.is_some() => {
                self.check_arity(name, 1, trees.len(), span)?;
                let mut arguments = arguments.into_iter();
                let polynomial = self.value(name.text, &name.span)?;
                polynomial
                    .try_map(&mut |_| arguments.next().flatten().ok_or(()))
                    .ok()
            }
            (_, Some(Meaning::Solution)) => {
                self.check_arity(name, 1, trees.len(), span)?;
                let time = arguments[0].clone()?;
                self.inline(&time)?;
                if let Err(error) = self.solutions.check_time(&time, span) {
                    return self.fail(error);
                }
                Some(self.solutions.call(name.text, time, span.clone()))
            }
            (_, Some(Meaning::Faulty)) => None,
            (_, None) if !is_local && constant(name.text).is_none() => {
                self.unknown(name.text, &name.span, true)
            }
            _ => self.fail(
                Error::new(
                    name.span.clone(),
                    format!("{} is not a function", quote(name.text)),
                )
                .with_help(format!(
                    "for a product, write `{}*(...)`; a function is defined as in `def f(u) = ...`",
                    name.text
                )),
            ),
        }
    }

    fn check_arity(
        &mut self,
        name: &Name<'a>,
        wanted: usize,
        given: usize,
        span: &Span,
    ) -> Option<()> {
        if wanted == given {
            return Some(());
        }
        let message = format!(
            "{} takes {}, but is given {given}",
            quote(name.text),
            count(wanted, "argument")
        );
        let error = Error::new(span.clone(), message);
        let comma = hints::decimal_comma(self.text, span.clone()).filter(|_| given > wanted);
        self.fail(match (comma, Builtin::named(name.text)) {
            (Some(comma), _) => error.with_help(format!(
                "{}: {}",
                comma.message,
                comma.help.unwrap_or_default()
            )),
            (_, Some(Builtin::Integral)) => {
                error.with_help("write `integral(e, x, a, b)` for `e` over `x` from `a` to `b`")
            }
            (_, Some(Builtin::Computed(binder))) => error.with_help(binder.usage().1),
            (_, Some(Builtin::Binary(Binary::Min | Binary::Max))) if given > 2 => {
                error.with_help(format!("write `{0}(a, {0}(b, c))`", name.text))
            }
            (_, Some(Builtin::Binary(Binary::Atan2))) => error.with_help("write `atan2(y, x)`"),
            (_, Some(Builtin::Unary(Unary::Atan))) if given == 2 => {
                error.with_help("the angle of the point (x, y) is `atan2(y, x)`")
            }
            _ => error,
        })
    }

    fn integral(&mut self, trees: &[Tree<'a>]) -> Option<Kind> {
        let Form::Name(text) = trees[1].form else {
            return self.fail(
                Error::new(
                    trees[1].span.clone(),
                    "expected the name of the variable of integration",
                )
                .with_help("write `integral(e, x, a, b)` for `e` over `x` from `a` to `b`"),
            );
        };
        self.check_free(&Name {
            text,
            span: trees[1].span.clone(),
        })?;
        if self.locals.len() >= 2 * limits::PARAMETERS {
            let message = format!(
                "integrals and parameters are nested past the limit of {}",
                2 * limits::PARAMETERS
            );
            return self.fail(Error::new(trees[1].span.clone(), message));
        }
        let variable = self.bind(text, &[&trees[0]]);
        let body = self.lower(&trees[0]);
        self.locals.pop();
        let [from, to] = [&trees[2], &trees[3]].map(|end| match self.infinity(end) {
            None => self.lower(end),
            Some(is_above) => self.build(Kind::Infinity { is_above }, end.span.clone()),
        });
        if self
            .infinity(&trees[2])
            .is_some_and(|is_above| self.infinity(&trees[3]) == Some(is_above))
        {
            let span = trees[2].span.start..trees[3].span.end;
            return self.fail(
                Error::new(span, "both ends of the integral are the same infinity")
                    .with_help("the whole line goes from `-inf` to `inf`"),
            );
        }
        Some(Kind::Bind {
            binder: Binder::Integral,
            body: body?,
            variable,
            from: from?,
            to: to?,
        })
    }
}

impl<'a> Context<'a> for Scope<'a, '_> {
    fn holds(&mut self, call: &Tree<'a>) -> Option<Claim> {
        self.predicate(call)
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        names: &[Name<'a>],
        body: &dyn Fn(&mut Self) -> Option<Claim>,
    ) -> Option<Claim> {
        let (variables, body) = (self.bound_variables(names), body(self));
        self.quantify(quantifier, names, &variables?, body?)
    }

    fn refuse(&mut self, error: Error) {
        self.fail::<()>(error);
    }

    fn infinity(&self, tree: &Tree<'a>) -> Option<bool> {
        match &tree.form {
            Form::Negate(inner) => self.infinity(inner).map(|is_above| !is_above),
            Form::Name(name) if is_infinity(name) => {
                let is_local = self.locals.iter().any(|(written, _)| written == name);
                let is_global = self
                    .meaning(name)
                    .is_some_and(|meaning| meaning.uses().alone);
                (!is_local && !is_global).then_some(true)
            }
            _ => None,
        }
    }
}

/// A call with the written arguments, and then the `var`s that the definition uses.
fn apply(def: &Arc<Def>, mut arguments: Vec<Expr>) -> Kind {
    let implied = &def.parameters[arguments.len()..];
    arguments.extend(
        implied
            .iter()
            .map(|name| Expr::new(Kind::Var(name.clone()), 0..0)),
    );
    Kind::Call(def.clone(), arguments)
}
