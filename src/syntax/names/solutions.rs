//! Calls of the functions that an `ode` declares. Each becomes a variable, which the statement's
//! [`Flow`] ties to its function and time.

use crate::stage::syntax::ast::{Def, Expr, Kind, Span};
use crate::stage::syntax::error::{Error, quote};
use crate::stage::syntax::flow::{Call, Equation, Flow, Hold, Input};
use crate::stage::syntax::limits;
use std::collections::{BTreeSet, HashMap};

#[derive(Default)]
pub struct Solutions {
    /// Without calls. Each also has the equations of earlier ones that it uses.
    systems: Vec<Flow>,
    /// The function and the time of each call, by its name.
    calls: HashMap<String, (String, Expr, Span)>,
    /// By their names, each with that of its time.
    pub inputs: HashMap<String, (String, Input)>,
    /// Those of the `ode` that is being read, inner ones first.
    pub holds: Vec<Hold>,
    /// The name of the time, while the equations of an `ode` are read.
    pub time: Option<String>,
}

pub fn check_size(flow: &Flow, span: &Span) -> Result<(), Error> {
    let counts = [
        (flow.equations.len(), "equations"),
        (flow.holds.len(), "`hold`s"),
        (flow.inputs.len(), "inputs"),
    ];
    let limit = limits::EQUATIONS;
    counts.iter().try_for_each(|&(count, what)| {
        let message = format!("this takes more than {limit} {what}, which is the limit");
        (count <= limit).ok_or_else(|| Error::new(span.clone(), message))
    })
}

impl Solutions {
    pub fn add(&mut self, system: Flow) {
        self.systems.push(system);
    }

    pub fn absorb(&mut self, other: &Self) {
        let last = |system: &Flow| system.equations.last().map(|one| one.field.address());
        let is_new = |system: &&Flow| self.systems.iter().all(|own| last(own) != last(system));
        let new: Vec<Flow> = other.systems.iter().filter(is_new).cloned().collect();
        self.systems.extend(new);
        self.calls.extend(other.calls.clone());
        self.inputs.extend(other.inputs.clone());
    }

    /// The variable that stands for a call.
    pub fn call(&mut self, function: &str, time: Expr, span: Span) -> Kind {
        let meaning = |time: &Expr| (time.inline().to_string(), time.free_variables().clone());
        let mut name = format!("{function}({time})");
        while (self.calls.get(&name)).is_some_and(|(_, other, _)| meaning(other) != meaning(&time))
        {
            name.push('′');
        }
        self.calls
            .insert(name.clone(), (function.to_owned(), time, span));
        Kind::Var(name)
    }

    /// The function and the time of the call that a variable stands for, and its last place.
    pub fn called(&self, variable: &str) -> Option<&(String, Expr, Span)> {
        self.calls.get(variable)
    }

    pub fn first_call<'e>(&self, expr: &'e Expr) -> Option<&'e String> {
        (expr.free_variables().iter()).find(|name| self.calls.contains_key(*name))
    }

    /// The free variables of an expression, with those of each call's time in its place.
    pub fn variables(&self, expr: &Expr) -> BTreeSet<String> {
        let through = |name: &String| match self.calls.get(name) {
            Some((_, time, _)) => time.free_variables().clone(),
            None => BTreeSet::from([name.clone()]),
        };
        expr.free_variables().iter().flat_map(through).collect()
    }

    /// The body of a `def` that has calls, at its arguments. Such a `def` is no function of them alone.
    pub fn expand(&mut self, def: &Def, arguments: &[Expr], span: &Span) -> Result<Expr, Error> {
        let given = def
            .parameters
            .iter()
            .cloned()
            .zip(arguments.iter().cloned());
        let mut values: HashMap<String, Expr> = given.collect();
        for name in def.body.free_variables() {
            if let Some((function, time, _)) = self.calls.get(name).cloned() {
                let time = time.substitute(&values);
                self.check_time(&time, span)?;
                let call = self.call(&function, time, span.clone());
                values.insert(name.clone(), Expr::new(call, span.clone()));
            }
        }
        Ok(def.body.substitute(&values))
    }

    pub fn check_time(&self, time: &Expr, span: &Span) -> Result<(), Error> {
        let error = |message: String| Error::new(span.clone(), message);
        if let Some(inner) = self.first_call(time) {
            return Err(error(format!(
                "the time of a call cannot depend on {}",
                quote(inner)
            )));
        }
        if time.inline().size() > limits::TIME_SIZE {
            let limit = limits::TIME_SIZE;
            return Err(error(format!(
                "the time of a call has more than {limit} operations, which is the limit"
            )));
        }
        if !time.is_total() {
            let help =
                "it may use `+ - *`, division by a number, and functions such as `exp` and `sin`";
            return Err(
                error("the time of a call must be defined by its form".to_owned()).with_help(help),
            );
        }
        Ok(())
    }

    /// Adds the equations of an earlier function to a flow, and returns the position of its own.
    pub fn join(
        &self,
        flow: &mut Option<Flow>,
        function: &str,
        span: &Span,
    ) -> Result<usize, Error> {
        let position = |flow: &Flow| flow.equations.iter().position(|one| one.name == function);
        let error = |message: String| Error::new(span.clone(), message);
        let system = self
            .systems
            .iter()
            .find(|system| position(system).is_some());
        if self.inputs.contains_key(function) {
            let message = format!(
                "the input {} can stand only in an equation",
                quote(function)
            );
            let help = "for its integral, add an equation such as `w'(t) = d`";
            return Err(error(message).with_help(help));
        }
        let system = system.ok_or_else(|| error(format!("{} has no equation", quote(function))))?;
        let flow = flow.get_or_insert_with(|| system.clone());
        if (&flow.time, flow.start.span()) != (&system.time, system.start.span()) {
            let message = format!(
                "{} is a function of another time than those beside it",
                quote(function)
            );
            return Err(error(message).with_help("give both `ode`s one `var` as their time"));
        }
        let is_new = |one: &&Equation| flow.equations.iter().all(|known| known.name != one.name);
        let new: Vec<Equation> = system.equations.iter().filter(is_new).cloned().collect();
        flow.equations.extend(new);
        let is_new = |name: &String| flow.functions().all(|known| known != name);
        let holds = Vec::from_iter(system.holds.iter().filter(|h| is_new(&h.name)).cloned());
        let inputs = Vec::from_iter(system.inputs.iter().filter(|d| is_new(&d.name)).cloned());
        flow.holds.extend(holds);
        flow.inputs.extend(inputs);
        check_size(flow, span)?;
        Ok(position(flow).unwrap_or(0))
    }

    /// The flow of the expressions, if they have calls, and the `var`s that both use.
    pub fn flow(&self, exprs: &[&Expr]) -> Result<(Option<Flow>, BTreeSet<String>), Error> {
        let names: BTreeSet<&String> = exprs.iter().flat_map(|e| e.free_variables()).collect();
        let mut used: BTreeSet<String> = exprs.iter().flat_map(|e| self.variables(e)).collect();
        let (mut flow, mut calls) = (None, Vec::new());
        for name in names {
            let Some((function, time, span)) = self.calls.get(name).cloned() else {
                continue;
            };
            if calls.len() == limits::CALLS {
                let message = format!(
                    "the statement has more than {} different calls, which is the limit",
                    limits::CALLS
                );
                return Err(Error::new(span, message));
            }
            calls.push(Call {
                name: name.clone(),
                function: self.join(&mut flow, &function, &span)?,
                span,
                time,
            });
        }
        if let Some(flow) = &mut flow {
            flow.calls = calls;
            used.extend(flow.parameters());
        }
        Ok((flow, used))
    }
}
