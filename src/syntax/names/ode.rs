//! From the clauses of an `ode` to its system.

use super::scope::{Meaning, Scope};
use super::solutions::check_size;
use crate::big::Signed;
use crate::stage::syntax::ast::{Claim, End, Expr, Interval, Kind, Sort, Span};
use crate::stage::syntax::builtin::Builtin;
use crate::stage::syntax::error::{Error, quote};
use crate::stage::syntax::flow::{Equation, Flow, Hold, Input};
use crate::stage::syntax::grammar::tree::{Clause, Form, Name};
use crate::stage::syntax::limits;
use crate::stage::syntax::program::Variable;
use std::collections::HashMap;

/// Each method that gives `None` has an error on record.
impl<'a> Scope<'a, '_> {
    /// The functions are in scope already.
    pub fn system(&mut self, clauses: &[Clause<'a>]) -> Option<Flow> {
        let mut flow = self.time(clauses)?;
        let pairs = self.pairs(clauses, &flow);
        self.solutions.time = Some(flow.time.clone());
        let resolve = |(equation, initial): &(&Clause<'a>, &Clause<'a>)| {
            let (field, initial) = (self.resolve(&equation.value), self.initial(initial, &flow));
            Some(Equation {
                name: equation.name.text.to_owned(),
                field: field?,
                initial: initial?,
            })
        };
        let equations: Option<Vec<_>> = pairs.map(|pairs| pairs.iter().map(resolve).collect());
        self.solutions.time = None;
        let holds = std::mem::take(&mut self.solutions.holds);
        flow.equations = equations?.into_iter().collect::<Option<_>>()?;
        let own_equations = flow.equations.len();
        for mut hold in holds {
            hold.term = self.field(&hold.term, &mut flow)?;
            flow.holds.insert(0, hold);
        }
        if !flow.holds.is_empty() && flow.start.rational().is_none() {
            let message = "an `ode` with `hold` has to start at a rational time";
            return self.fail(Error::new(flow.start.span(), message));
        }
        for own in 0..own_equations {
            let field = flow.equations[own].field.clone();
            flow.equations[own].field = self.field(&field, &mut flow)?;
        }
        match check_size(&flow, &clauses[0].span) {
            Ok(()) => Some(flow),
            Err(error) => self.fail(error),
        }
    }

    /// Declares `var name(time) in bounds`.
    pub fn input(&mut self, name: &Name<'a>, time: &Name<'a>, bounds: Option<Interval>) {
        let ends = bounds.and_then(|bounds| {
            if !matches!(self.meaning(time.text), Some(Meaning::Variable(_))) {
                let message = format!("the time {} is not a `var`", quote(time.text));
                let help = "declare it first, as in `var t in [0, 10]`";
                return self.fail(Error::new(time.span.clone(), message).with_help(help));
            }
            let end = |end: &End| match end {
                End::Closed(e) => e.rational().cloned(),
                End::Open(_) | End::Missing => None,
            };
            end(&bounds.lo).zip(end(&bounds.hi)).or_else(|| {
                let message = "an input needs a closed interval with rational ends";
                let help = "write it as in `var d(t) in [-1, 1]`, and scale it in the equation";
                self.fail(Error::new(name.span.clone(), message).with_help(help))
            })
        });
        let meaning = ends.map_or(Meaning::Faulty, |ends| {
            let (name, ends) = (name.text.to_owned(), ends.into());
            (self.solutions.inputs).insert(name.clone(), (time.text.into(), Input { name, ends }));
            Meaning::Solution
        });
        self.globals.insert(name.text, (name.span.clone(), meaning));
    }

    /// The variable that stands for `hold(term, period)`.
    pub fn hold(&mut self, term: Expr, period: &Expr, span: &Span) -> Option<Kind> {
        let error =
            |span: Span, message: &str, help: &str| Error::new(span, message).with_help(help);
        if self.solutions.time.is_none() || !self.locals.is_empty() {
            let help = "write it as in `ode x'(t) = hold(-x, 0.1), x(0) = 1`, outside any `def`";
            return self.fail(error(
                span.clone(),
                "`hold` can stand only in an equation",
                help,
            ));
        }
        let Some(period) = period.rational().filter(|h| h.is_positive()).cloned() else {
            let message = "the period of `hold` has to be a positive rational constant";
            return self.fail(error(
                period.span(),
                message,
                "write it as in `hold(-x, 0.1)`",
            ));
        };
        self.inline(&term)?;
        if !term.is_total() {
            let message = "what `hold` samples must be defined by its form";
            let help = "take a root or a quotient outside, as in `sqrt(hold(x, 0.1))`";
            return self.fail(error(term.span(), message, help));
        }
        let is_same = |hold: &&Hold| {
            hold.period == period
                && hold.term.free_variables() == term.free_variables()
                && hold.term.to_string() == term.to_string()
        };
        if let Some(same) = self.solutions.holds.iter().find(is_same) {
            return Some(Kind::Var(same.name.clone()));
        }
        if self.solutions.holds.len() == limits::EQUATIONS {
            let message = format!("an `ode` has at most {} `hold`s", limits::EQUATIONS);
            return self.fail(Error::new(span.clone(), message));
        }
        let name = format!("hold({term}, {period}) at {}", span.start);
        self.solutions.holds.push(Hold {
            name: name.clone(),
            term,
            period,
        });
        Some(Kind::Var(name))
    }

    /// Whether the claim of an `exists` calls a solution. It then binds one time, and all else in it is a parameter.
    pub fn is_crossing(
        &mut self,
        name: &Name<'a>,
        bound: &[Variable],
        claim: &Claim,
    ) -> Option<bool> {
        let (flow, mut used) = match self.solutions.flow(&claim.expressions()) {
            Ok((Some(flow), used)) => (flow, used),
            Ok((None, _)) => return Some(false),
            Err(error) => return self.fail(error),
        };
        let parameters = flow.parameters();
        used.retain(|name| !parameters.contains(name));
        match bound {
            [time] if used.iter().eq([&time.name]) && claim.quantifiers() == 0 => Some(true),
            _ => {
                let message = "an `exists` about a solution binds one variable, such as its time";
                let help =
                    "any other variable has to be one that the `ode` uses, and stays universal";
                self.fail(Error::new(name.span.clone(), message).with_help(help))
            }
        }
    }

    /// A flow with its time, and no equation yet.
    fn time(&mut self, clauses: &[Clause<'a>]) -> Option<Flow> {
        let mut times = (clauses.iter().filter(|clause| clause.is_equation))
            .filter_map(|clause| Some((clause, clause.argument.as_ref()?)));
        let Some((first, time)) = times.next() else {
            let name = clauses[0].name.text;
            let error = Error::new(clauses[0].span.clone(), "no equation names the time");
            return self.fail(error.with_help(format!("write `{name}'(t) = ...`, for a `var t`")));
        };
        let written = |span: &std::ops::Range<usize>| &self.text[span.clone()];
        if let Some((clause, _)) =
            times.find(|(_, other)| written(&other.span) != written(&time.span))
        {
            let message = format!(
                "this is not a function of {}, as {} is",
                quote(written(&time.span)),
                quote(written(&first.span))
            );
            let help = "all equations have one time, and an initial value has no `'`";
            return self.fail(Error::new(clause.span.clone(), message).with_help(help));
        }
        let meaning = match time.form {
            Form::Name(name) => self.meaning(name).cloned(),
            _ => None,
        };
        let variable = match meaning {
            Some(Meaning::Variable(_) | Meaning::Contested(_)) => {
                let variable = self.variable(written(&time.span), &time.span)?;
                if variable.sort != Sort::Real {
                    return self.fail(Error::new(
                        time.span.clone(),
                        "the time cannot be an integer",
                    ));
                }
                variable
            }
            Some(Meaning::Faulty) => return None,
            _ => {
                let message = format!("the time {} is not a `var`", quote(written(&time.span)));
                let help = "declare it first, as in `var t in [0, 10]`";
                return self.fail(Error::new(time.span.clone(), message).with_help(help));
            }
        };
        match (variable.domain.lo, variable.domain.hi) {
            (End::Closed(start), end @ (End::Closed(_) | End::Missing))
                if start.is_total() && end.expr().is_none_or(Expr::is_total) =>
            {
                Some(Flow {
                    time: variable.name,
                    stop: end.expr().unwrap_or(&start).clone(),
                    start,
                    is_endless: end.expr().is_none(),
                    is_eased: false,
                    equations: Vec::new(),
                    holds: Vec::new(),
                    inputs: Vec::new(),
                    calls: Vec::new(),
                })
            }
            _ => {
                let message = format!(
                    "the time {} needs a closed domain with a start, and ends that are defined by their form",
                    quote(&variable.name)
                );
                let help = format!(
                    "write it as in `var {0} in [0, 2*pi]` or `var {0} in [0, inf)`",
                    variable.name
                );
                self.fail(Error::new(time.span.clone(), message).with_help(help))
            }
        }
    }

    /// The equation and the initial value of each function.
    fn pairs<'c>(
        &mut self,
        clauses: &'c [Clause<'a>],
        flow: &Flow,
    ) -> Option<Vec<(&'c Clause<'a>, &'c Clause<'a>)>> {
        if let Some(extra) = clauses.get(2 * limits::EQUATIONS) {
            let message = format!("an `ode` has at most {} equations", limits::EQUATIONS);
            return self.fail(Error::new(extra.span.clone(), message));
        }
        let (before, mut pairs) = (self.errors.len(), Vec::new());
        for (place, clause) in clauses.iter().enumerate() {
            let name = clause.name.text;
            let find = |is_equation: bool| {
                (clauses.iter())
                    .position(|other| other.name.text == name && other.is_equation == is_equation)
            };
            let what = |is_equation: bool| {
                if is_equation {
                    "equation"
                } else {
                    "initial value"
                }
            };
            let (message, help) = match find(!clause.is_equation) {
                _ if find(clause.is_equation) != Some(place) => (
                    format!("{} has a second {}", quote(name), what(clause.is_equation)),
                    "remove one of the two".to_owned(),
                ),
                _ if Builtin::named(name).is_some_and(Builtin::is_reserved)
                    && !name.contains(char::is_uppercase) =>
                {
                    (
                        format!("the function `{name}` is built in"),
                        "choose another name".to_owned(),
                    )
                }
                Some(other) => {
                    pairs.extend(clause.is_equation.then(|| (clause, &clauses[other])));
                    continue;
                }
                None => (
                    format!("{} has no {}", quote(name), what(!clause.is_equation)),
                    if clause.is_equation {
                        format!("add `, {name}({}) = ...` to this `ode`", flow.start)
                    } else {
                        format!("add `, {name}'({}) = ...` to this `ode`", flow.time)
                    },
                ),
            };
            self.fail::<()>(Error::new(clause.span.clone(), message).with_help(help));
        }
        (self.errors.len() == before).then_some(pairs)
    }

    fn initial(&mut self, clause: &Clause<'a>, flow: &Flow) -> Option<Expr> {
        let (written, start) = (clause.argument.as_ref()?, flow.start.inline());
        let (time, value) = (
            self.resolve(written)?.inline(),
            self.resolve(&clause.value)?,
        );
        let is_start = match time.rational().zip(start.rational()) {
            Some((time, start)) => time == start,
            None => time.free_variables().is_empty() && time.to_string() == start.to_string(),
        };
        if !is_start {
            let message = format!(
                "an initial value is given at the lower end of {}, which is {}",
                quote(&flow.time),
                quote(&flow.start.to_string())
            );
            let help = format!(
                "write `{0}({1}) = ...`, or for an equation `{0}'({2}) = ...`",
                clause.name.text, flow.start, flow.time
            );
            return self.fail(Error::new(written.span.clone(), message).with_help(help));
        }
        let free = value.free_variables();
        let held = (self.solutions.holds.iter()).any(|hold| free.contains(&hold.name));
        let moving = (self.solutions.first_call(&value))
            .or((held || free.contains(&flow.time)).then_some(&flow.time));
        match moving {
            None => Some(value),
            Some(name) => {
                let message = format!("an initial value cannot depend on {}", quote(name));
                let help = "it may use constants, and `var`s other than the time";
                self.fail(Error::new(clause.value.span.clone(), message).with_help(help))
            }
        }
    }

    /// With the name of a function for each call. The equations of earlier functions join the flow.
    fn field(&mut self, field: &Expr, flow: &mut Flow) -> Option<Expr> {
        let mut values = HashMap::new();
        for name in field.free_variables() {
            let Some((function, time, span)) = self.solutions.called(name).cloned() else {
                continue;
            };
            if !matches!(time.kind(), Kind::Var(time) if *time == flow.time) {
                let message = format!(
                    "an equation can call {} only at {}",
                    quote(&function),
                    quote(&flow.time)
                );
                return self.fail(Error::new(span, message).with_help("delays are not supported"));
            }
            if let Some((own, input)) = self.solutions.inputs.get(&function).cloned() {
                if own != flow.time {
                    let (input, own) = (quote(&function), quote(&own));
                    let message = format!("the input {input} is a function of another time, {own}");
                    return self.fail(Error::new(span, message));
                }
                if flow.functions().all(|name| *name != function) {
                    flow.inputs.push(input);
                }
            } else if flow.equations.iter().all(|one| one.name != function) {
                let mut joined = Some(flow.clone());
                if let Err(error) = self.solutions.join(&mut joined, &function, &span) {
                    return self.fail(error);
                }
                *flow = joined?;
            }
            values.insert(name.clone(), Expr::new(Kind::Var(function), span));
        }
        Some(field.substitute(&values))
    }
}
