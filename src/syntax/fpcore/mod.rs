//! Reads [FPCore 2.0](https://fpbench.org). Each `FPCore` is a `bound` of its computed value less its real one.

mod datum;
mod evaluate;
mod operations;

use super::ast::{Binary, Claim, Def, End, Expr, Kind, Relation, Sort};
use super::error::{Error, quote};
use super::expand::fresh;
use super::limits;
use super::machine::Format;
use super::program::{Item, Program, Statement, Task, Variable};
use datum::{Datum, Shape, properties};
use evaluate::{Callee, Evaluator, Precision, Scope, Value, precision};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

/// The digits of a bound's ends.
const DIGITS: u32 = 4;

struct Core<'d, 'a> {
    identifier: Option<&'a str>,
    arguments: &'d [Datum<'a>],
    properties: Vec<(&'a str, &'d Datum<'a>)>,
    body: &'d Datum<'a>,
}

impl<'d, 'a> Core<'d, 'a> {
    fn new(whole: &'d Datum<'a>) -> Result<Self, Error> {
        let malformed = || {
            Error::new(
                whole.span.clone(),
                "expected `(FPCore (arguments) properties body)`",
            )
        };
        let rest = whole
            .list()
            .and_then(|items| items.split_first())
            .filter(|(head, _)| head.word() == Some("FPCore"))
            .ok_or_else(malformed)?
            .1;
        let identifier = rest.first().and_then(Datum::word);
        let (arguments, rest) = rest[usize::from(identifier.is_some())..]
            .split_first()
            .ok_or_else(malformed)?;
        match (arguments.list(), properties(rest)) {
            (Some(arguments), (properties, [body])) => Ok(Self {
                identifier,
                arguments,
                properties,
                body,
            }),
            _ => Err(malformed()),
        }
    }

    fn property(&self, name: &str) -> Option<&'d Datum<'a>> {
        self.properties
            .iter()
            .rfind(|(key, _)| *key == name)
            .map(|(_, value)| *value)
    }

    fn precision(&self) -> Result<Precision, Error> {
        precision(&self.properties, Some(Format::Binary64))
    }

    fn name(&self) -> Option<String> {
        let given = match self.property("name").map(|name| &name.shape) {
            Some(Shape::Text(text)) => Some(text.as_str()),
            _ => self.identifier,
        };
        let words: Vec<&str> = given?
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .filter(|word| !word.is_empty())
            .collect();
        (!words.is_empty()).then(|| {
            words
                .join("_")
                .chars()
                .take(limits::NAME_CHARACTERS)
                .collect()
        })
    }

    fn variables(&self) -> Result<Vec<(&'a str, Variable)>, Error> {
        let mut variables: Vec<(&str, Variable)> = Vec::new();
        for argument in self.arguments {
            let refuse = |message: String| Err(Error::new(argument.span.clone(), message));
            let (found, rest) = match argument.list() {
                Some([mark, rest @ ..]) if mark.word() == Some("!") => properties(rest),
                _ => (Vec::new(), std::slice::from_ref(argument)),
            };
            let Some(name) = rest
                .first()
                .and_then(Datum::word)
                .filter(|_| rest.len() == 1)
            else {
                return refuse("an argument must be one number, and tensors are not taken".into());
            };
            if variables.iter().any(|(other, _)| *other == name) {
                return refuse(format!("the argument {} is repeated", quote(name)));
            } else if variables.len() == limits::PARAMETERS {
                return refuse(format!(
                    "there are more arguments than the limit of {}",
                    limits::PARAMETERS
                ));
            }
            let sort = precision(&found, self.precision()?)?.map_or(Sort::Real, Sort::Float);
            variables.push((
                name,
                Variable {
                    span: argument.span.clone(),
                    sort,
                    ..Variable::unbounded(name.to_owned())
                },
            ));
        }
        Ok(variables)
    }

    fn statement(
        &self,
        name: &str,
        evaluator: &mut Evaluator<'_, 'd, 'a>,
    ) -> Result<Statement, Error> {
        let (names, mut variables): (Vec<&str>, Vec<Variable>) =
            self.variables()?.into_iter().unzip();
        let scope: Scope = names
            .iter()
            .map(|&name| {
                (
                    name,
                    Value::Number([Expr::variable(name), Expr::variable(name)]),
                )
            })
            .collect();
        let [computed, mut real] = evaluator.number(self.body, &scope, self.precision()?)?;
        if let Some(spec) = self.property("spec") {
            [_, real] = evaluator.number(spec, &scope, None)?;
        }
        let pre = self
            .property("pre")
            .map(|pre| evaluator.condition(pre, &scope))
            .transpose()?;
        let mut conditions = Vec::new();
        pre.into_iter()
            .flatten()
            .for_each(|claim| separate(claim, &mut variables, &mut conditions));
        let span = self.body.span.clone();
        let body = Expr::new(Kind::Binary(Binary::Sub, computed, real), span.clone());
        let parameters = names.into_iter().map(str::to_owned).collect();
        let subject = Arc::new(Def {
            name: name.to_owned(),
            span,
            parameters,
            body,
            is_claim: false,
        });
        Ok(Statement::unnamed(
            variables,
            Task::Bound {
                subject,
                digits: DIGITS,
                condition: Claim::all(conditions),
            },
        ))
    }
}

/// Makes each comparison of a variable with a constant an end of its domain, and keeps the rest.
fn separate(claim: Claim, variables: &mut [Variable], rest: &mut Vec<Claim>) {
    if let Claim::And(parts) = claim {
        return parts
            .into_iter()
            .for_each(|part| separate(part, variables, rest));
    }
    if let Claim::Compare(
        relation @ (Relation::Lt | Relation::Le | Relation::Gt | Relation::Ge),
        a,
        b,
    ) = &claim
    {
        let (less, more) = if matches!(relation, Relation::Lt | Relation::Le) {
            (a, b)
        } else {
            (b, a)
        };
        let end = if matches!(relation, Relation::Lt | Relation::Gt) {
            End::Open
        } else {
            End::Closed
        };
        for Variable { name, domain, .. } in variables {
            for (this, edge, slot) in [(more, less, &mut domain.lo), (less, more, &mut domain.hi)] {
                let is_plain = edge.free_variables().is_empty()
                    && edge.is_total()
                    && matches!(slot, End::Missing);
                if is_plain && matches!(this.kind(), Kind::Var(other) if other == name) {
                    *slot = end(edge.clone());
                    return;
                }
            }
        }
    }
    rest.push(claim);
}

/// The program of the file that lies in `text` from `start` on. An `FPCore` that is well formed,
/// but cannot be taken, becomes a statement with its refusal.
pub(super) fn read(text: &str, start: usize) -> Result<Program, Error> {
    limits::check_file(text.len() - start)?;
    let data = datum::read(text, start)?;
    if let Some(extra) = data.get(limits::FPCORES) {
        return Err(Error::new(
            extra.span.clone(),
            format!(
                "the file has more than the limit of {} programs",
                limits::FPCORES
            ),
        ));
    }
    let (mut items, mut callees, mut names, mut spent) =
        (Vec::new(), HashMap::new(), HashSet::new(), 0);
    for whole in &data {
        let core = Core::new(whole)?;
        let name = fresh(&core.name().unwrap_or_else(|| "error".to_owned()), |name| {
            names.contains(name)
        });
        names.insert(name.clone());
        let mut evaluator = Evaluator {
            callees: &callees,
            steps: 0,
            depth: 0,
        };
        let statement = core
            .statement(&name, &mut evaluator)
            .unwrap_or_else(|error| {
                let nothing = Claim::Defined(Expr::new(Kind::Pi, 0..0));
                let line = 1 + text[start..error.span.start.max(start)]
                    .matches('\n')
                    .count();
                Statement {
                    refusal: Some((line, error.message)),
                    ..Statement::unnamed(Vec::new(), Task::Prove(nothing))
                }
            });
        spent += evaluator.steps;
        if spent > limits::FPCORE_FILE_STEPS {
            let message = format!(
                "with its loops unrolled the file takes more than the limit of {} steps",
                limits::FPCORE_FILE_STEPS
            );
            return Err(
                Error::new(whole.span.clone(), message).with_help("split it into several files")
            );
        }
        items.push(Item::Statement(Statement {
            name,
            span: whole.span.clone(),
            ..statement
        }));
        if let (Some(identifier), Ok(variables), Ok(precision)) =
            (core.identifier, core.variables(), core.precision())
        {
            callees.insert(
                identifier,
                Callee {
                    parameters: variables.into_iter().map(|(name, _)| name).collect(),
                    precision,
                    body: core.body,
                },
            );
        }
    }
    match items.is_empty() {
        true => Err(Error::of_file("the file has no `FPCore`")),
        false => Ok(Program { items }),
    }
}
