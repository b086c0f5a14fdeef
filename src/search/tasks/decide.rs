//! Runs each statement's task on one method after another.

use super::bound::decide_bound;
use super::calculus::decide_calculus;
use super::exists::decide_exists;
use super::logic::decide_logic;
use super::model::decide_model;
use super::prove::decide_claim;
use super::roots::decide_roots;
use crate::stage::search::budget::{NODES_PER_EFFORT, on_large_stack};
use crate::stage::search::methods::rules::Inquiry;
use crate::stage::search::methods::{Method, Run, boxes, cases, flows, improper, rounding};
use crate::stage::search::options::Options;
use crate::stage::search::outcome::{Note, Outcome, Reason, Unsettled, Violation};
use crate::stage::syntax::{Arithmetic, Claim, Expr, Statement, Task};

/// Is told which share of the time each integration has covered.
type Progress<'a> = &'a (dyn Fn(f64) + Sync);

/// Establishes a statement, or says why not. The same input always gives the same outcome.
/// `lemmas` has what each statement that it uses says, if that one is computed.
pub fn decide_statement(
    statement: &Statement,
    lemmas: &[Option<Claim>],
    options: &Options,
    progress: Progress,
) -> Outcome {
    on_large_stack(|| {
        if statement.arithmetic() != Arithmetic::Real {
            return rounding::decide(statement, options).unwrap_or_else(|outcome| *outcome);
        }
        if statement.has_logic() {
            return decide_logic(statement, lemmas, options);
        }
        let search = Search { statement, options };
        let by_cases = (statement.flow.is_none() && !statement.has_calculus())
            .then(|| search.by("cases", cases::run));
        match by_cases {
            Some(outcome @ Outcome::Computed { .. }) => outcome,
            _ => search.decide(progress),
        }
    })
}

/// As [`decide_statement`], without the checker of cases.
pub fn decide(statement: &Statement, options: &Options) -> Outcome {
    on_large_stack(|| Search { statement, options }.decide(&|_| {}))
}

/// Decides a statement by the checker of boxes alone.
pub fn decide_on_box(statement: &Statement, options: &Options) -> Outcome {
    on_large_stack(|| Search { statement, options }.by("boxes", boxes::run))
}

struct Search<'a> {
    statement: &'a Statement,
    options: &'a Options,
}

impl Search<'_> {
    fn inquiry(&self) -> Inquiry<'_> {
        Inquiry::new(self.statement, self.options)
    }

    /// A witness is a point with a derivation, which only the rules have: `rules` is the method if it is they.
    fn task(&self, method: &dyn Method, rules: Option<&Inquiry>) -> Result<Outcome, Unsettled> {
        let rules = rules.ok_or(Reason::BeyondBoxes);
        match &self.statement.task {
            Task::Prove(claim) => decide_claim(method, claim),
            Task::Bound {
                subject,
                digits,
                condition,
            } => decide_bound(method, &subject.body, condition.as_ref(), *digits),
            Task::Model {
                subject,
                degree,
                center,
            } => decide_model(
                method,
                &self.inquiry(),
                &subject.body,
                *degree,
                center.as_deref(),
            ),
            Task::Exists(claim) => decide_exists(rules?, claim),
            Task::Roots { subject, digits } => decide_roots(rules?, &subject.body, *digits),
        }
    }

    /// Runs the task on a method that has to be set up.
    fn by(
        &self,
        name: &'static str,
        run: impl FnOnce(&Statement, &Options, Run) -> Result<Outcome, Unsettled>,
    ) -> Outcome {
        let found = run(self.statement, self.options, &|method| {
            self.task(method, None)
        });
        let outcome = found.unwrap_or_else(|outcome| *outcome);
        if let Some(trace) = self
            .options
            .trace
            .as_ref()
            .filter(|_| !is_declined(&outcome))
        {
            trace.method(name, matches!(outcome, Outcome::Computed { .. }));
        }
        outcome
    }

    fn decide(&self, progress: Progress) -> Outcome {
        if self.statement.has_calculus() {
            return decide_calculus(self.statement, &|statement| {
                let nodes = statement
                    .task
                    .expressions()
                    .into_iter()
                    .map(Expr::size)
                    .max();
                let effort = self.options.effort * (1 + nodes.unwrap_or(0) / NODES_PER_EFFORT);
                let options = &Options {
                    effort,
                    ..self.options.clone()
                };
                Search { statement, options }.by_rules()
            });
        }
        if let Some(flow) = &self.statement.flow {
            return self.by("flows", |statement, options, task| {
                flows::run(statement, flow, options, progress, task)
            });
        }
        let proper = match improper::has_infinite_end(self.statement) {
            true => Outcome::Undecided(Reason::BeyondBoxes),
            false => self.with_proper_integrals(),
        };
        if matches!(proper, Outcome::Computed { .. } | Outcome::Refuted { .. }) {
            return proper;
        }
        let outcome = match (self.by("improper", improper::run), proper) {
            (second, first) if is_declined(&second) => first,
            // Nothing has shown that an integral is improper.
            (Outcome::Undecided(_), first @ Outcome::Undecided(_)) if !is_declined(&first) => first,
            (second, _) => second,
        };
        match outcome {
            Outcome::Undefined {
                violation: Violation::AtEnd(violation),
                ..
            } => Outcome::Undecided(Reason::Singular(violation)),
            outcome => outcome,
        }
    }

    fn by_rules(&self) -> Outcome {
        let rules = self.inquiry();
        (self.task(&rules, Some(&rules))).unwrap_or_else(|outcome| *outcome)
    }

    fn with_proper_integrals(&self) -> Outcome {
        let first = self.by("boxes", boxes::run);
        if !is_open(&first) {
            return first;
        }
        let second = self.by_rules();
        if is_better(&second, &first) {
            second
        } else {
            first
        }
    }
}

/// Whether the method does not take such a statement.
fn is_declined(outcome: &Outcome) -> bool {
    matches!(outcome, Outcome::Undecided(Reason::BeyondBoxes))
}

/// Whether the rules may improve on what the checker of boxes has found.
fn is_open(outcome: &Outcome) -> bool {
    match outcome {
        Outcome::Computed { notes, .. } => is_loose(notes),
        Outcome::Refuted { .. } | Outcome::Undefined { .. } => false,
        Outcome::Undecided(reason) => !matches!(
            reason,
            Reason::EmptyDomain(_) | Reason::EmptyClaim | Reason::TooManyTerms(_)
        ),
    }
}

fn is_loose(notes: &[Note]) -> bool {
    notes.iter().any(|note| matches!(note, Note::Loose(_)))
}

fn is_better(second: &Outcome, first: &Outcome) -> bool {
    match (second, first) {
        (Outcome::Computed { notes, .. }, Outcome::Computed { .. }) => !is_loose(notes),
        (_, Outcome::Computed { .. }) => false,
        // The checker of boxes names the operation or the piece that it is stuck on.
        (
            Outcome::Undecided(Reason::NoRule { .. } | Reason::NoValue),
            Outcome::Undecided(reason),
        ) => !matches!(
            reason,
            Reason::OutOfBudget { .. } | Reason::TooLarge { .. } | Reason::Domain { .. }
        ),
        _ => true,
    }
}
