//! Takes files from text to theory, on all cores.

use super::args::{Effort, Files};
use super::console::{self, Progress};
use super::inputs::{self, Input};
use crate::stage::emit::{self, Theory};
use crate::stage::prover::Checked;
use crate::stage::report;
use crate::stage::search::{self, Outcome};
use crate::stage::syntax::{self, Item, Program, Statement};
use rayon::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::time::Instant;

/// One input, and all that is known of it.
pub struct Unit {
    pub input: Input,
    pub source: String,
    pub errors: Vec<syntax::Error>,
    /// Absent if the file is bad input.
    pub work: Option<Work>,
    /// PVS's verdicts, if it was asked.
    pub checked: Option<Checked>,
    /// For each of them, whether it is an earlier run's.
    pub is_cached: Vec<bool>,
}

pub struct Work {
    pub program: Program,
    /// One for each statement.
    pub outcomes: Vec<Outcome>,
    /// What was tried for each, under `--explain`.
    pub steps: Vec<Option<Vec<search::Step>>>,
    pub theory: Theory,
}

impl Unit {
    /// The work, unless the file is bad input or its output could not be written.
    pub fn sound(&self) -> Option<&Work> {
        self.work.as_ref().filter(|_| self.input.fault.is_none())
    }
}

pub fn statements(program: &Program) -> Vec<&Statement> {
    let statements = program.items.iter().filter_map(|item| match item {
        Item::Statement(statement) => Some(statement),
        Item::Def(_) => None,
    });
    statements.collect()
}

/// Parses a text, and looks for the faults that take arithmetic to see.
pub fn parse(source: &str) -> Result<Program, Vec<syntax::Error>> {
    let program = syntax::parse(source)?;
    let errors = search::validate(&program);
    errors.is_empty().then_some(program).ok_or(errors)
}

/// A fault in the search for one statement must not cost the others their results.
pub fn guarded(effort: Effort, search: impl FnOnce(&search::Options) -> Outcome) -> Outcome {
    let options = effort.options();
    catch_unwind(AssertUnwindSafe(|| search(&options)))
        .unwrap_or_else(|_| Outcome::Undecided(search::Reason::Panicked))
}

/// Tells `progress` how far each integration is, once the statement has taken a while.
fn decide(
    statement: &Statement,
    effort: Effort,
    progress: Option<&Progress>,
) -> (Outcome, Option<Vec<search::Step>>) {
    let last = Mutex::new(Instant::now());
    let tell = |share: f64| {
        if let Some(progress) = progress
            && let Ok(mut last) = last.lock()
            && last.elapsed() >= progress.interval()
        {
            *last = Instant::now();
            let (name, percent) = (&statement.name, (100.0 * share).floor());
            progress.insist(format!("integrating for `{name}`: {percent}% of the time"));
        }
    };
    let trace = (effort.explain || effort.verbose > 0).then(search::Trace::default);
    let outcome = guarded(effort, |options| {
        let options = search::Options {
            trace: trace.clone(),
            ..options.clone()
        };
        search::decide_statement(statement, &options, &tell)
    });
    let steps = trace.map(|trace| trace.take());
    if let Some(steps) = steps.as_ref().filter(|_| effort.verbose > 0) {
        console::err(&report::trace(&statement.name, steps, effort.verbose > 1));
    }
    (outcome, steps.filter(|_| effort.explain))
}

/// Drops the statements that are not named. Later ones may still use their expressions.
fn narrowed(mut program: Program, names: &[String]) -> Program {
    let kept = |item: Item| match &item {
        Item::Statement(statement) if !names.contains(&statement.name) => {
            statement.task.parts().0.cloned().map(Item::Def)
        }
        Item::Statement(_) | Item::Def(_) => Some(item),
    };
    if !names.is_empty() {
        program.items = program.items.into_iter().filter_map(kept).collect();
    }
    program
}

/// Fails if `--only` has a name that no input has. Another shard or a bad file may have it.
pub fn check_names(units: &[Unit], files: &Files) -> Result<(), String> {
    let works: Option<Vec<&Work>> = units.iter().map(Unit::sound).collect();
    let Some(works) = works.filter(|_| files.shard.is_none()) else {
        return Ok(());
    };
    let found = || works.iter().flat_map(|work| work.program.statements());
    match (files.only.iter()).find(|&name| !found().any(|statement| statement.name == *name)) {
        Some(name) => Err(format!("--only: no input has a statement named `{name}`")),
        None => Ok(()),
    }
}

/// With names in `only`, takes just those statements.
pub fn work(
    stem: &str,
    source: &str,
    effort: Effort,
    only: &[String],
    progress: Option<&Progress>,
) -> Result<Work, Vec<syntax::Error>> {
    let program = narrowed(parse(source)?, only);
    let (outcomes, steps): (Vec<Outcome>, _) = (statements(&program).into_par_iter())
        .map(|statement| decide(statement, effort, progress))
        .unzip();
    let constants = search::constants(&program, &effort.options());
    Ok(Work {
        theory: emit::theory(stem, &program, &outcomes, &constants),
        program,
        outcomes,
        steps,
    })
}

pub fn source(path: &std::path::Path) -> Result<String, syntax::Error> {
    let unreadable = |error| syntax::Error::of_file(format!("cannot read it: {error}"));
    syntax::decode(&inputs::read(path).map_err(unreadable)?)
}

fn unit(input: Input, files: &Files, progress: Option<&Progress>) -> Unit {
    let mut unit = Unit {
        input,
        source: String::new(),
        errors: Vec::new(),
        work: None,
        checked: None,
        is_cached: Vec::new(),
    };
    if unit.input.fault.is_some() {
        return unit;
    }
    match source(&unit.input.path) {
        Ok(source) => unit.source = source,
        Err(error) => {
            unit.errors.push(error);
            return unit;
        }
    }
    match catch_unwind(AssertUnwindSafe(|| {
        work(
            &unit.input.stem,
            &unit.source,
            files.effort,
            &files.only,
            progress,
        )
    })) {
        Ok(Ok(work)) => {
            // `--only` has left it nothing to write.
            unit.input.output.take_if(|_| work.outcomes.is_empty());
            unit.work = Some(work);
        }
        Ok(Err(errors)) => unit.errors = errors,
        Err(_) => unit.input.fault = Some("this file met a bug in tm2pvs".to_owned()),
    }
    unit
}

pub fn all(inputs: Vec<Input>, files: &Files) -> Vec<Unit> {
    // A bar would be drawn over what the user types.
    let typed = inputs.iter().any(|input| inputs::is_stdin(&input.path));
    let progress = (!typed).then(|| Progress::bar_only(inputs.len(), "computing"));
    (inputs.into_par_iter().with_max_len(1))
        .map(|input| unit(input, files, progress.as_ref()))
        .inspect(|_| progress.iter().for_each(|progress| progress.advance(1)))
        .collect()
}
