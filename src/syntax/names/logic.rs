//! The resolution of predicates, quantifiers and `using`.

use super::scope::{Meaning, Scope};
use crate::stage::syntax::ast::{Claim, Expr, Kind, Quantifier, Span};
use crate::stage::syntax::error::{Error, quote};
use crate::stage::syntax::grammar::tree::{self, Form, Name, Tree};
use crate::stage::syntax::limits;
use crate::stage::syntax::program::{Statement, Task, Use, Variable};
use std::collections::BTreeSet;
use std::sync::Arc;

impl<'a> Scope<'a, '_> {
    /// The parser has seen that the tree names a predicate.
    pub fn predicate(&mut self, tree: &Tree<'a>) -> Option<Claim> {
        let span = tree.span.clone();
        let kind = match &tree.form {
            Form::Call(name, arguments) => self.call(name, arguments, &span)?,
            _ => self.value(&self.text[span.clone()], &span)?,
        };
        let Kind::Call(def, _) = &kind else {
            return self.fail(Error::new(
                span,
                "this is a number here, and a claim is needed",
            ));
        };
        // No type of a parameter can say that it is defined under a quantifier.
        let is_partial = def.body.quantifiers() > 0 && !def.body.is_total();
        let call = self.at_solutions(kind, &span)?;
        let needed = self.skipped.at_risk(&call).into_iter().map(Claim::Defined);
        let expanded = self.inline(&call)?;
        let call = if is_partial {
            expanded
        } else {
            self.specialise(call)?
        };
        Claim::all(needed.chain([Claim::of(call)]).collect())
    }

    /// The names after a quantifier, in order of declaration.
    pub fn bound_variables(&mut self, names: &[Name<'a>]) -> Option<Vec<Variable>> {
        let is_distinct = self.check_distinct(names);
        let found: Vec<Option<Variable>> =
            names.iter().map(|name| self.bound_variable(name)).collect();
        let mut found: Vec<Variable> = is_distinct.and(found.into_iter().collect())?;
        found.sort_by_key(|variable| self.globals.get_index_of(&*variable.name));
        Some(found)
    }

    fn bound_variable(&mut self, Name { text, span }: &Name<'a>) -> Option<Variable> {
        let is_local = self
            .locals
            .iter()
            .any(|(written, resolved)| written == text || resolved == text);
        match self.meaning(text) {
            Some(Meaning::Variable(_) | Meaning::Contested(_)) if !is_local => {
                self.variable(text, span)
            }
            Some(Meaning::Faulty) => None,
            None if !is_local => {
                self.unknown.insert(text);
                let help = format!("give it a domain first, as in `var {text} in [0, 1]`");
                self.fail(
                    Error::new(span.clone(), format!("unknown name {}", quote(text)))
                        .with_help(help),
                )
            }
            _ => self.fail(Error::new(
                span.clone(),
                format!("{} is not a `var`", quote(text)),
            )),
        }
    }

    pub fn quantify(
        &mut self,
        quantifier: Quantifier,
        names: &[Name<'a>],
        variables: &[Variable],
        body: Claim,
    ) -> Option<Claim> {
        let span = names[0].span.start..names[names.len() - 1].span.end;
        if let Some(call) = body
            .expressions()
            .into_iter()
            .find_map(|e| self.solutions.first_call(e))
        {
            let message = format!(
                "a quantifier does not take a solution such as {}",
                quote(call)
            );
            let help = "`prove`, `bound` and `model` do: claim its sign before and after a time";
            return self.fail(Error::new(span, message).with_help(help));
        }
        if body.quantifiers() as usize + variables.len() > limits::QUANTIFIERS as usize {
            return self.fail(too_many_quantifiers(span));
        }
        Some(body.over(quantifier, variables, &span))
    }

    /// `used` are the `var`s that the statement has anyway.
    pub fn facts(
        &mut self,
        written: &[tree::Use<'a>],
        used: &BTreeSet<String>,
    ) -> Option<Vec<Use>> {
        if let Some(extra) = written.get(limits::FACTS) {
            let message = format!("a `using` has at most {} entries", limits::FACTS);
            return self.fail(Error::new(extra.name.span.clone(), message));
        }
        let facts: Vec<Option<Use>> = written.iter().map(|fact| self.fact(fact, used)).collect();
        facts.into_iter().collect()
    }

    fn fact(
        &mut self,
        tree::Use { name, arguments }: &tree::Use<'a>,
        used: &BTreeSet<String>,
    ) -> Option<Use> {
        let statement = self.cited(name)?;
        let names: Vec<Name<'a>> = arguments.iter().map(|(name, _)| name.clone()).collect();
        self.check_distinct(&names)?;
        // An `exists` says nothing of any given point.
        let open = if matches!(statement.task, Task::Exists(_)) {
            &[]
        } else {
            &statement.variables[..]
        };
        if let Some(other) = names
            .iter()
            .find(|name| open.iter().all(|v| v.name != name.text))
        {
            let known: Vec<String> = open.iter().map(|v| quote(&v.name)).collect();
            let message = format!(
                "{} has no variable {} to give a value to",
                quote(name.text),
                quote(other.text)
            );
            let help = if known.is_empty() {
                "leave out the brackets".to_owned()
            } else {
                format!("it has {}", known.join(", "))
            };
            return self.fail(Error::new(other.span.clone(), message).with_help(help));
        }
        let mut values = Vec::new();
        for variable in open {
            values.push(
                match arguments
                    .iter()
                    .find(|(name, _)| name.text == variable.name)
                {
                    Some((_, tree)) => Some(self.resolve(tree)?),
                    None => used
                        .contains(&variable.name)
                        .then(|| Expr::variable(&variable.name)),
                },
            );
        }
        Some(Use {
            statement,
            arguments: values,
        })
    }

    fn cited(&mut self, Name { text, span }: &Name<'a>) -> Option<Arc<Statement>> {
        let cause = match self.meaning(text) {
            Some(Meaning::Statement(statement)) if statement.flow.is_none() => {
                return Some(statement.clone());
            }
            Some(Meaning::Statement(_)) => {
                "is about the solutions of an `ode`, which `using` does not take"
            }
            Some(Meaning::Faulty) => return None,
            Some(_) => "is not a statement",
            None => "is not the name of an earlier statement",
        };
        self.fail(Error::new(span.clone(), format!("{} {cause}", quote(text))))
    }
}

pub fn too_many_quantifiers(span: Span) -> Error {
    let limit = limits::QUANTIFIERS;
    Error::new(
        span,
        format!("this has more than {limit} quantified variables, which is the limit"),
    )
}
