//! Lemmas about the solutions of a system: that all of them meet a claim, that each does so at some
//! time, and that there is one.

use super::checks::check::{Check, Checker};
use super::checks::{rules, term};
use super::conditions::conditions;
use super::formula::{Formula, flat};
use super::plain::Printer;
use super::text::Level;
use crate::Rat;
use crate::stage::search::{Checked, Passage};
use crate::stage::syntax::{Call, Claim, Equation, Expr, Flow, Input, Interval, Kind, Statement};
use serde::Serialize;
use std::collections::HashMap;
use std::slice;

/// The arguments of a lemma's proof commands, in the names that the proof gives its variables.
#[derive(Default, Serialize)]
pub struct Script {
    /// The command is `tm-control-ROLE`.
    pub role: &'static str,
    pub check: String,
    /// The values of the check's variables.
    at: Vec<String>,
    states: Vec<String>,
    held: Vec<String>,
    inputs: Vec<String>,
    /// For a passage: the lemma about its range and the ends of that. Then what crosses 0, as a term and as a function.
    pub around: String,
    range: Vec<String>,
    zero: Vec<String>,
}

/// A system among the variables of a statement.
pub struct Writer<'a> {
    pub statement: &'a Statement,
    pub flow: &'a Flow,
}

fn number(x: &Rat) -> Expr {
    Expr::new(Kind::Number(x.clone()), 0..0)
}

fn skolems(names: &[String]) -> Vec<String> {
    names.iter().map(|name| format!("{name}!1")).collect()
}

fn binder(functions: &[String], reals: &[String]) -> String {
    let groups = [(functions, "[real -> real]"), (reals, "real")];
    let groups = groups.iter().filter(|(names, _)| !names.is_empty());
    Vec::from_iter(groups.map(|(names, sort)| format!("{}: {sort}", names.join(", ")))).join(", ")
}

impl Writer<'_> {
    fn variables(&self) -> Vec<String> {
        self.statement
            .variables
            .iter()
            .map(|v| v.name.clone())
            .collect()
    }

    fn machine(&self, printer: &mut Printer, flow: &Flow) -> String {
        let own = self.variables();
        let of_fields = self.statement.field_variables(flow);
        let mut equations = "fl_solved".to_owned();
        for one in flow.equations.iter().rev() {
            let field = rules::expr(printer, &of_fields, &one.field);
            let initial = rules::expr(printer, &own, &one.initial);
            equations = format!("fl_equation({field}, {initial}, {equations})");
        }
        let holds =
            (flow.holds.iter().enumerate()).rfold("fl_no_holds".to_owned(), |rest, (j, hold)| {
                let term = rules::expr(printer, &flow.held_variables(&of_fields, j), &hold.term);
                format!(
                    "fl_held({term}, {}, {rest})",
                    printer.show(&number(&hold.period))
                )
            });
        let inputs = flow
            .inputs
            .iter()
            .rfold("fl_no_inputs".to_owned(), |rest, input| {
                let [lo, hi] = input.ends.each_ref().map(|end| printer.show(&number(end)));
                format!("fl_input({lo}, {hi}, {rest})")
            });
        let breaks = flow
            .breaks()
            .iter()
            .rfold("fl_no_breaks".to_owned(), |rest, time| {
                format!("fl_break({}, {rest})", printer.show(&number(time)))
            });
        let [start, stop] = [&flow.start, &flow.stop].map(|end| rules::expr(printer, &own, end));
        let forever = if flow.is_endless { "TRUE" } else { "FALSE" };
        format!(
            "fl_control(fl_ode({start}, {stop}, {equations}), {holds}, {inputs}, {breaks}, {forever})"
        )
    }

    pub fn check(
        &self,
        printer: &mut Printer,
        name: String,
        formula: &Formula,
        checked: &Checked,
    ) -> Check {
        let own = self.variables();
        let calls = || self.flow.calls.iter().chain(&checked.more_calls);
        let listed = calls().rfold("fl_called".to_owned(), |rest, call| {
            let time = rules::expr(printer, &own, &call.time);
            format!("fl_call({}, {time}, {rest})", term::index(call.function))
        });
        let all = Vec::from_iter(own.iter().chain(calls().map(|call| &call.name)).cloned());
        let region = self.flow.region(self.statement);
        Check {
            name,
            checker: Checker::Control,
            arguments: vec![
                match checked.is_eased {
                    true => self.machine(printer, &self.flow.eased()),
                    false => self.machine(printer, self.flow),
                },
                region.map_or("rl_unary(rl_any, rl_num(0))".to_owned(), |claim| {
                    rules::claim(printer, &own, &claim)
                }),
                own.len().to_string(),
                listed,
                rules::claim(printer, &all, &formula.whole()),
                rules::digits(&checked.digits),
            ],
        }
    }

    /// What the functions are called. A held value has no name in the source.
    fn functions(&self) -> Vec<String> {
        let mut names: Vec<String> = self.flow.functions().cloned().collect();
        let taken = [
            self.variables(),
            names.clone(),
            vec![self.flow.time.clone()],
        ]
        .concat();
        let free = (1..).map(|k| {
            if k == 1 {
                "held".to_owned()
            } else {
                format!("held_{k}")
            }
        });
        let held = &mut names[self.flow.equations.len()..][..self.flow.holds.len()];
        (held
            .iter_mut()
            .zip(free.filter(|name| !taken.contains(name))))
        .for_each(|(own, name)| *own = name);
        names
    }

    /// The states, the held values and the inputs among some names of the functions.
    fn groups<'n>(&self, names: &'n [String]) -> [&'n [String]; 3] {
        let (states, rest) = names.split_at(self.flow.equations.len());
        let (held, inputs) = rest.split_at(self.flow.holds.len());
        [states, held, &inputs[..self.flow.inputs.len()]]
    }

    fn calls(printer: &mut Printer, flow: &Flow, calls: &[Call]) -> Vec<String> {
        let call = |call: &Call| {
            let function = printer.variable(&flow.equations[call.function].name);
            format!("{function}({})", printer.show(&call.time))
        };
        calls.iter().map(call).collect()
    }

    /// Prints with the text of each call for its variable.
    fn with_calls<T>(&self, printer: &mut Printer, print: impl FnOnce(&mut Printer) -> T) -> T {
        let names: Vec<String> = self
            .flow
            .calls
            .iter()
            .map(|call| call.name.clone())
            .collect();
        let values = Self::calls(printer, self.flow, &self.flow.calls);
        printer.standing_for(&names, &values, print)
    }

    /// That the lines, given the name of the time, hold at all times.
    fn always(
        &self,
        printer: &mut Printer,
        lines: impl Fn(&mut Printer, &str) -> Vec<String>,
    ) -> String {
        let now = Expr::variable(&self.flow.time);
        let (bound, body) = printer.under(slice::from_ref(&self.flow.time), |printer| {
            let span = printer
                .claim(&Claim::Within(now.clone(), self.flow.span()))
                .text;
            let time = printer.show(&now);
            format!(
                "{span} IMPLIES\n       {}",
                lines(printer, &time).join(" AND\n       ")
            )
        });
        format!("(FORALL ({}: real): {body})", bound[0])
    }

    fn bounds(&self, printer: &mut Printer, inputs: &[String], time: &str) -> Vec<String> {
        let within = |(input, name): (&Input, &String)| {
            let [lo, hi] = input.ends.each_ref().map(|end| printer.show(&number(end)));
            format!("{}({time}) ## [|{lo}, {hi}|]", printer.variable(name))
        };
        self.flow.inputs.iter().zip(inputs).map(within).collect()
    }

    /// Prints with the time and each function at a time.
    fn at_time<T>(
        &self,
        printer: &mut Printer,
        time: &str,
        print: impl FnOnce(&mut Printer) -> T,
    ) -> T {
        let value = |name: &String| format!("{}({time})", printer.variable(name));
        let values = [time.to_owned()]
            .into_iter()
            .chain(Vec::from_iter(self.functions().iter().map(value)));
        let names = [&self.flow.time]
            .into_iter()
            .chain(self.flow.functions())
            .cloned();
        printer.standing_for(&Vec::from_iter(names), &Vec::from_iter(values), print)
    }

    /// What the functions do at one time. A field's side conditions stand before its equation, and so give its TCCs.
    fn laws(&self, printer: &mut Printer, time: &str) -> Vec<String> {
        let (flow, functions) = (self.flow, self.functions());
        let [states, held, inputs] = self.groups(&functions);
        let (mut lines, mut regular) = (self.bounds(printer, inputs, time), Vec::new());
        for (hold, name) in flow.holds.iter().zip(held) {
            let (start, period) = (
                printer.show(&flow.start),
                printer.show(&number(&hold.period)),
            );
            let sample = format!("fl_last_sample({start}, {period}, {time})");
            let value = self.at_time(printer, &sample, |printer| printer.show(&hold.term));
            lines.push(format!("{}({time}) = {value}", printer.variable(name)));
            regular
                .extend(Some(format!("{time} /= {sample}")).filter(|text| !regular.contains(text)));
        }
        regular.extend(
            flow.breaks()
                .iter()
                .map(|c| format!("{time} /= {}", printer.show(&number(c)))),
        );
        let states: Vec<String> = states.iter().map(|name| printer.variable(name)).collect();
        let equations = self.at_time(printer, time, |printer| {
            let equation = |(one, name): (&Equation, &String)| {
                let mut parts = vec![format!("derivable?({name}, {time})")];
                parts.extend(conditions(printer, &one.field));
                parts.push(format!(
                    "deriv({name}, {time}) = {}",
                    printer.show(&one.field)
                ));
                parts.join(" AND ")
            };
            Vec::from_iter(flow.equations.iter().zip(&states).map(equation))
        });
        if regular.is_empty() {
            return [lines, equations].concat();
        }
        lines.push(
            Vec::from_iter(states.iter().map(|x| format!("continuous?({x}, {time})")))
                .join(" AND "),
        );
        let (regular, equations) = (regular.join(" AND "), equations.join(" AND\n          "));
        lines.push(format!("({regular} IMPLIES\n          {equations})"));
        lines
    }

    /// That the functions solve the system, after a first hypothesis.
    fn solves(&self, printer: &mut Printer, first: Option<String>) -> String {
        let mut parts = Vec::from_iter(first);
        for one in &self.flow.equations {
            parts.extend(conditions(printer, &one.initial));
            let (function, start) = (printer.variable(&one.name), printer.show(&self.flow.start));
            parts.push(format!(
                "{function}({start}) = {}",
                printer.show(&one.initial)
            ));
        }
        let always = self.always(printer, |printer, time| self.laws(printer, time));
        format!("{} AND\n    {always}", parts.join(" AND "))
    }

    /// The script of a lemma that binds all functions and then these variables, under these names.
    fn script(
        &self,
        role: &'static str,
        (bound, names): (&[String], &[String]),
        absent: &str,
    ) -> Script {
        let texts: HashMap<&String, String> = bound.iter().zip(skolems(names)).collect();
        let value = |name: &String| texts.get(name).cloned().unwrap_or(absent.to_owned());
        let function = |name: &String| texts.get(name).unwrap_or(name).clone();
        let functions = Vec::from_iter(self.functions().iter().map(function));
        let [states, held, inputs] = self.groups(&functions).map(<[String]>::to_vec);
        Script {
            role,
            at: self.variables().iter().map(value).collect(),
            states,
            held,
            inputs,
            ..Script::default()
        }
    }

    fn for_all(&self, names: &[String], body: &str) -> String {
        let (functions, reals) = names.split_at(self.flow.functions().count());
        format!("FORALL ({}):\n    {body}", binder(functions, reals))
    }

    pub fn claim(
        &self,
        printer: &mut Printer,
        formula: &Formula,
        checked: &Checked,
    ) -> (String, Script) {
        let bound = [self.functions(), self.variables()].concat();
        let (names, body) = printer.under(&bound, |printer| {
            let (domain, claim) = self.with_calls(printer, |printer| formula.sides(printer));
            format!(
                "{}\n    IMPLIES {}",
                self.solves(printer, domain),
                claim.at(Level::Or)
            )
        });
        let mut script = self.script("claim", (&bound, &names), "0");
        let calls = [&self.flow.calls[..], &checked.more_calls].concat();
        (script.at).extend(printer.standing_for(&bound, &skolems(&names), |p| {
            Self::calls(p, self.flow, &calls)
        }));
        (self.for_all(&names, &body), script)
    }

    fn parameters(&self) -> Vec<String> {
        let parameters = self.flow.parameters();
        (self.variables().into_iter())
            .filter(|name| parameters.contains(name))
            .collect()
    }

    fn region(&self, printer: &mut Printer) -> Option<String> {
        let region = self.flow.region(self.statement)?;
        Some(printer.claim(&flat(&region)).text)
    }

    /// That there is a solution for all parameters and continuous inputs.
    pub fn solution(&self, printer: &mut Printer) -> (String, Script) {
        let functions = self.functions();
        let (unknown, inputs) = functions.split_at(functions.len() - self.flow.inputs.len());
        let bound = [inputs, &self.parameters()].concat();
        let (names, (given, exists)) = printer.under(&bound, |printer| {
            let fed = |printer: &mut Printer, time: &str| {
                let continuous =
                    |name: &String| format!("continuous?({}, {time})", printer.variable(name));
                [
                    Vec::from_iter(inputs.iter().map(continuous)),
                    self.bounds(printer, inputs, time),
                ]
                .concat()
            };
            let given = [
                self.region(printer),
                (!inputs.is_empty()).then(|| self.always(printer, fed)),
            ];
            let (names, body) = printer.under(unknown, |printer| self.solves(printer, None));
            let given = Vec::from_iter(given.into_iter().flatten()).join(" AND\n    ");
            (
                given,
                format!("EXISTS ({}):\n    {body}", binder(&names, &[])),
            )
        });
        let text = match (&names[..], given.is_empty()) {
            ([], _) => exists,
            (_, is_free) => {
                let (inputs, reals) = names.split_at(inputs.len());
                let given = if is_free {
                    given
                } else {
                    format!("\n    {given}\n    IMPLIES")
                };
                format!("FORALL ({}):{given} {exists}", binder(inputs, reals))
            }
        };
        (text, self.script("solution", (&bound, &names), "0"))
    }

    /// That each solution meets the claim at some time.
    pub fn passage(&self, printer: &mut Printer, passage: &Passage) -> (String, Script) {
        let (bound, own) = (
            [self.functions(), self.parameters()].concat(),
            slice::from_ref(&passage.variable),
        );
        let variable = self.statement.variables.iter().find(|v| v.name == own[0]);
        let domain = variable
            .map(|v| v.domain.clone())
            .filter(|domain: &Interval| domain.ends().next().is_some());
        let domain = domain.map(|domain| Claim::Within(Expr::variable(&own[0]), domain));
        let claim = Claim::And(domain.into_iter().chain([passage.claim.clone()]).collect());
        let (names, body) = printer.under(&bound, |printer| {
            let (time, claim) =
                printer.under(own, |p| self.with_calls(p, |p| p.claim(&flat(&claim)).text));
            let region = self.region(printer);
            format!(
                "{}\n    IMPLIES EXISTS ({}: real): {claim}",
                self.solves(printer, region),
                time[0]
            )
        });
        let mut script = self.script("passage", (&bound, &names), "_");
        script.range = (passage.range.iter().map(|end| printer.show(&number(end)))).collect();
        if let Some(zero) = &passage.zero {
            // In the term, the time comes first, then the states, and then all variables.
            let state = |call: &Call| {
                (
                    call.name.clone(),
                    Expr::variable(&self.flow.equations[call.function].name),
                )
            };
            let on_curve = zero.substitute(&self.flow.calls.iter().map(state).collect());
            let curve = [own, self.groups(&self.functions())[0], &self.variables()].concat();
            let (all, texts) = (
                [&bound, own].concat(),
                [skolems(&names), vec!["tm_time".to_owned()]].concat(),
            );
            let function =
                printer.standing_for(&all, &texts, |p| self.with_calls(p, |p| p.show(zero)));
            script.zero = vec![
                rules::expr(printer, &curve, &on_curve),
                format!("LAMBDA (tm_time: real): {function}"),
            ];
        }
        (self.for_all(&names, &body), script)
    }
}
