//! Takes files from text to theory, on all cores.

use super::args::{Effort, Files};
use super::console::{self, Progress};
use super::inputs::{Input, identity};
use super::project::{BUG, File, Link, Project};
use crate::stage::emit::{self, Exports, Import, Theory};
use crate::stage::prover::Checked;
use crate::stage::report;
use crate::stage::search::{self, Outcome};
use crate::stage::syntax::{self, Claim, Item, Program, Span, Statement};
use rayon::prelude::*;
use std::collections::{HashMap, HashSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::time::Instant;

/// One input, and all that is known of it.
pub struct Unit {
    pub input: Input,
    /// The text of all files of the run, and where this one's lies in it.
    pub text: Arc<str>,
    pub span: Span,
    pub links: Vec<Link>,
    /// The places of the units that it imports, directly or not, each after its own imports.
    pub imports: Vec<usize>,
    /// Whether it is in another shard, and so is neither written nor reported.
    pub is_foreign: bool,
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
    exports: Exports,
}

impl Unit {
    pub fn source(&self) -> &str {
        &self.text[self.span.clone()]
    }

    /// The work and where to write its theory, if this run writes one.
    pub fn output(&self) -> Option<(&Work, &Path)> {
        self.sound()
            .zip(self.input.output.as_deref())
            .filter(|_| !self.is_foreign)
    }

    /// The work, unless the file is bad input or its output could not be written.
    pub fn sound(&self) -> Option<&Work> {
        self.work.as_ref().filter(|_| self.input.fault.is_none())
    }
}

pub fn statements(program: &Program) -> Vec<&Statement> {
    program.statements().collect()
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
    lemmas: &[Option<Claim>],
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
        search::decide_statement(statement, lemmas, &options, &tell)
    });
    let steps = trace.map(|trace| trace.take());
    if let Some(steps) = steps.as_ref().filter(|_| effort.verbose > 0) {
        console::err(&report::trace(&statement.name, steps, effort.verbose > 1));
    }
    (outcome, steps.filter(|_| effort.explain))
}

/// Drops the statements that are neither named nor used by one that is. Later ones may still use
/// their expressions.
fn narrow(programs: &mut [Option<Program>], names: &[String]) {
    let all = programs.iter().flatten().flat_map(Program::statements);
    let (mut pending, mut kept) = (
        Vec::from_iter(all.filter(|statement| names.contains(&statement.name))),
        HashSet::new(),
    );
    while let Some(statement) = pending.pop() {
        if kept.insert(statement.span.start) {
            pending.extend(statement.using.iter().map(|used| &*used.statement));
        }
    }
    let keep = |item: Item| match &item {
        Item::Statement(statement) if !kept.contains(&statement.span.start) => {
            let subject = statement
                .task
                .parts()
                .0
                .filter(|_| statement.approx.is_none());
            subject.cloned().map(Item::Def)
        }
        Item::Statement(_) | Item::Def(_) => Some(item),
    };
    for program in programs.iter_mut().flatten() {
        program.items = std::mem::take(&mut program.items)
            .into_iter()
            .filter_map(keep)
            .collect();
    }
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

/// For a file that imports none, or whose imports are given with their work.
pub fn work(
    stem: &str,
    program: Program,
    imports: &[(&Work, Import)],
    effort: Effort,
    progress: Option<&Progress>,
) -> Work {
    let outcomes = imports
        .iter()
        .flat_map(|(work, _)| work.program.statements().zip(&work.outcomes));
    let uses_any = program
        .statements()
        .any(|statement| !statement.using.is_empty());
    let known: HashMap<&str, &Outcome> = outcomes
        .take_while(|_| uses_any)
        .map(|(s, outcome)| (&*s.name, outcome))
        .collect();
    let decided = search::decide_all(
        &program,
        &|name| known.get(name).copied(),
        |statement, lemmas| decide(statement, lemmas, effort, progress),
    );
    let (outcomes, steps): (Vec<Outcome>, _) = decided.into_iter().unzip();
    let constants = search::constants(&program, &effort.options());
    let imports = Vec::from_iter(imports.iter().map(|(_, import)| import.clone()));
    let (theory, exports) = emit::theory_among(stem, &program, &outcomes, &constants, &imports);
    Work {
        program,
        outcomes,
        steps,
        theory,
        exports,
    }
}

/// What a file imports, unless one of those has no theory.
fn imports<'w>(
    project: &Project,
    file: &File,
    works: &'w [Option<Work>],
) -> Option<Vec<(&'w Work, Import<'w>)>> {
    let folder = |file: &File| Some(identity(file.input.output.as_ref()?).parent()?.to_owned());
    let import = |&place: &usize| {
        let (work, is_direct) = (
            works[place].as_ref()?,
            file.links.iter().any(|link| link.target == Some(place)),
        );
        let way =
            is_direct.then(|| pathdiff::diff_paths(folder(&project.files[place])?, folder(file)?));
        let folder = way
            .flatten()
            .unwrap_or_default()
            .to_string_lossy()
            .into_owned();
        Some((
            work,
            Import {
                exports: &work.exports,
                is_direct,
                folder,
            },
        ))
    };
    file.imports.iter().map(import).collect()
}

/// The inputs, and after them the other files that they import.
pub fn all(inputs: Vec<Input>, files: &Files) -> Vec<Unit> {
    let mut project = Project::read(inputs, files);
    let mut programs = project.parse();
    if !files.only.is_empty() {
        narrow(&mut programs, &files.only);
    }
    let progress = Progress::bar_only(programs.len(), "computing");
    let mut works: Vec<Option<Work>> = programs.iter().map(|_| None).collect();
    for round in &project.rounds {
        let each = |&place: &usize| {
            let (file, program) = (&project.files[place], programs[place].clone()?);
            let imports = imports(&project, file, &works)?;
            let run = || {
                work(
                    &file.input.stem,
                    program,
                    &imports,
                    files.effort,
                    Some(&progress),
                )
            };
            Some((place, catch_unwind(AssertUnwindSafe(run)).ok()?))
        };
        let found = round
            .par_iter()
            .with_max_len(1)
            .map(each)
            .inspect(|_| progress.advance(1));
        for (place, work) in found.flatten().collect::<Vec<_>>() {
            works[place] = Some(work);
        }
    }
    let (text, imported) = (
        Arc::from(project.text),
        HashSet::<usize>::from_iter(project.files.iter().flat_map(|file| file.imports.clone())),
    );
    let unit = |(place, (file, work)): (usize, (File, Option<Work>))| {
        let File {
            mut input,
            span,
            links,
            imports,
            errors,
            is_foreign,
        } = file;
        if work.is_none() && errors.is_empty() {
            input.fault.get_or_insert_with(|| BUG.to_owned());
        }
        let is_left_out = |work: &Work| {
            work.outcomes.is_empty() && !files.only.is_empty() && !imported.contains(&place)
        };
        input
            .output
            .take_if(|_| work.as_ref().is_some_and(is_left_out));
        Unit {
            input,
            text: Arc::clone(&text),
            span,
            links,
            imports,
            is_foreign,
            errors,
            work,
            checked: None,
            is_cached: Vec::new(),
        }
    };
    project
        .files
        .into_iter()
        .zip(works)
        .enumerate()
        .map(unit)
        .collect()
}
