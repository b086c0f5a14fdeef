//! Reads the inputs and all that they import, and parses each file once, after its imports.

use super::args::Files;
use super::console::shown;
use super::inputs::{self, Input, Stamp, identity};
use crate::stage::search;
use crate::stage::syntax::approx::{Request, Unfit};
use crate::stage::syntax::{self, Error, Module, Program, Span, limits};
use indexmap::IndexSet;
use rayon::prelude::*;
use std::collections::{HashMap, HashSet, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Component, Path, PathBuf};

pub const BUG: &str = "this file met a bug in tm2pvs";

/// One `import`.
pub struct Link {
    span: Span,
    pub path: PathBuf,
    /// From before the file was read.
    pub stamp: Stamp,
    /// The place of the file in the project, if there is one.
    pub target: Option<usize>,
}

pub struct File {
    pub input: Input,
    /// Where its text lies in the project's.
    pub span: Span,
    pub links: Vec<Link>,
    /// The files that it imports, directly or not, each after those that it imports itself.
    pub imports: Vec<usize>,
    /// Their spans are within the file.
    pub errors: Vec<Error>,
    /// Whether it is in another shard, and so is neither written nor reported.
    pub is_foreign: bool,
}

pub struct Project {
    pub text: String,
    pub files: Vec<File>,
    /// The files by the length of their longest chain of imports.
    pub rounds: Vec<Vec<usize>>,
}

/// The program, unless it has a fault that takes arithmetic to see.
pub fn validated(program: Program) -> Result<Program, Vec<Error>> {
    let errors = search::validate(&program);
    errors.is_empty().then_some(program).ok_or(errors)
}

/// The path without the detours that `..` undoes, if it is the same file then.
fn shortened(path: PathBuf) -> PathBuf {
    let mut short = PathBuf::new();
    for part in path.components().filter(|part| *part != Component::CurDir) {
        if part != Component::ParentDir || short.file_name().is_none() || !short.pop() {
            short.push(part);
        }
    }
    if identity(&short) == identity(&path) {
        short
    } else {
        path
    }
}

impl Project {
    pub fn read(mut inputs: Vec<Input>, options: &Files) -> Self {
        let mut places: HashMap<PathBuf, usize> = inputs
            .iter()
            .map(|input| identity(&input.path))
            .zip(0..)
            .collect();
        let (mut text, mut read, named) = (String::new(), Vec::new(), inputs.len());
        while read.len() < inputs.len() {
            let source = |input: &Input| {
                let source = if input.fault.is_some() {
                    String::new()
                } else {
                    inputs::source(&input.path)?
                };
                Ok((syntax::imports(&source), source))
            };
            let sources: Vec<Result<_, Error>> =
                inputs[read.len()..].par_iter().map(source).collect();
            for source in sources {
                let folder = inputs[read.len()]
                    .path
                    .parent()
                    .map(Path::to_owned)
                    .unwrap_or_default();
                let (errors, (imports, source)) = match source {
                    Ok(source) => (Vec::new(), source),
                    Err(error) => (vec![error], Default::default()),
                };
                let start = text.len();
                text += &source;
                let link = |(path, span): (String, Span)| {
                    let path = shortened(folder.join(path));
                    let stamp = inputs::stamp(&path);
                    let target = stamp.map(|_| {
                        *places.entry(identity(&path)).or_insert_with(|| {
                            inputs.push(Input::imported(path.clone(), options));
                            inputs.len() - 1
                        })
                    });
                    Link {
                        span: start + span.start..start + span.end,
                        path,
                        stamp,
                        target,
                    }
                };
                read.push((
                    start..text.len(),
                    Vec::from_iter(imports.into_iter().map(link)),
                    errors,
                ));
                text.push('\n');
            }
        }
        let mut listed = HashSet::new();
        if inputs.len() > named {
            inputs::mark_all_clashes(&mut inputs, options);
            if options.shard.is_some() {
                let all = inputs::collect(&Files {
                    shard: None,
                    ..options.clone()
                });
                listed.extend(all.iter().map(|input| identity(&input.path)));
            }
        }
        let file = |(place, (mut input, (span, links, errors))): (usize, (Input, _))| {
            let is_foreign = place >= named && listed.contains(&identity(&input.path));
            input.fault.take_if(|_| is_foreign);
            File {
                input,
                span,
                links,
                imports: Vec::new(),
                errors,
                is_foreign,
            }
        };
        let mut project = Self {
            text,
            files: inputs.into_iter().zip(read).enumerate().map(file).collect(),
            rounds: Vec::new(),
        };
        project.order();
        project
    }

    fn targets(&self, file: usize) -> impl Iterator<Item = usize> {
        self.files[file].links.iter().filter_map(|link| link.target)
    }

    /// Those in a circle, and those that import them, come last and together.
    fn order(&mut self) {
        let mut users = vec![Vec::new(); self.files.len()];
        let mut waiting = Vec::from_iter((0..users.len()).map(|file| self.targets(file).count()));
        (0..users.len()).for_each(|file| {
            self.targets(file)
                .for_each(|target| users[target].push(file))
        });
        let mut round = Vec::from_iter((0..users.len()).filter(|file| waiting[*file] == 0));
        while !round.is_empty() {
            let mut next = Vec::new();
            for &file in &round {
                let through = self
                    .targets(file)
                    .flat_map(|target| self.files[target].imports.iter().copied().chain([target]));
                self.files[file].imports = IndexSet::<usize>::from_iter(through)
                    .into_iter()
                    .take(limits::IMPORTS + 1)
                    .collect();
                for &user in &users[file] {
                    waiting[user] -= 1;
                    next.extend((waiting[user] == 0).then_some(user));
                }
            }
            self.rounds.push(std::mem::replace(&mut round, next));
        }
        self.rounds
            .push((0..users.len()).filter(|file| waiting[*file] > 0).collect());
    }

    /// The last `import` of the shortest chain from one file to another.
    fn closing(&self, from: usize, to: usize) -> Option<(usize, &Link)> {
        let (mut pending, mut seen) = (VecDeque::from([from]), HashSet::from([from]));
        while let Some(file) = pending.pop_front() {
            if let Some(link) = self.files[file]
                .links
                .iter()
                .find(|link| link.target == Some(to))
            {
                return Some((file, link));
            }
            pending.extend(self.targets(file).filter(|target| seen.insert(*target)));
        }
        None
    }

    /// The file that the offset lies in, and the line there.
    fn line(&self, offset: usize) -> (usize, usize) {
        let file = self.files.partition_point(|file| file.span.start <= offset) - 1;
        (
            file,
            1 + self.text[self.files[file].span.start..offset]
                .matches('\n')
                .count(),
        )
    }

    /// A program for each file that has no error.
    pub fn parse(&mut self) -> Vec<Option<Program>> {
        let mut modules: Vec<Option<Module>> = self.files.iter().map(|_| None).collect();
        let mut failures = Vec::new();
        for round in &self.rounds {
            let is_read = |file: &&usize| {
                self.files[**file].errors.is_empty() && self.files[**file].input.fault.is_none()
            };
            let parse = |&file: &usize| {
                let view = View {
                    project: self,
                    modules: &modules,
                    file,
                };
                let parsed = catch_unwind(AssertUnwindSafe(|| view.parse()))
                    .unwrap_or_else(|_| Err(vec![Error::of_file(BUG)]));
                (
                    file,
                    parsed.map_err(|errors| {
                        Vec::from_iter(errors.into_iter().map(|error| view.local(error)))
                    }),
                )
            };
            for (file, parsed) in round
                .par_iter()
                .filter(is_read)
                .map(parse)
                .collect::<Vec<_>>()
            {
                match parsed {
                    Ok(module) => modules[file] = Some(module),
                    Err(errors) => failures.push((file, errors)),
                }
            }
        }
        let programs = modules
            .into_iter()
            .map(|module| Some(module?.program))
            .collect();
        failures
            .into_iter()
            .for_each(|(file, errors)| self.files[file].errors = errors);
        programs
    }
}

/// The project, as one file sees it.
struct View<'a, 'm> {
    project: &'a Project,
    modules: &'m [Option<Module<'a>>],
    file: usize,
}

impl<'a> View<'a, '_> {
    fn parse(&self) -> Result<Module<'a>, Vec<Error>> {
        let (files, own) = (&self.project.files, &self.project.files[self.file]);
        let text = &self.project.text[..own.span.end];
        if inputs::ends_in(&own.input.path, "fpcore") {
            return syntax::parse_fpcore(text, own.span.start);
        }
        let mut module = syntax::parse_in(text, own.span.start, self)?;
        module.program = validated(module.program)?;
        if own.imports.len() > limits::IMPORTS {
            return Err(vec![Error::of_file(format!(
                "it imports more than {} files, which is the limit",
                limits::IMPORTS
            ))]);
        }
        let mut theories = HashMap::new();
        for input in own
            .imports
            .iter()
            .map(|file| &files[*file].input)
            .chain([&own.input])
        {
            if let Some(other) =
                theories.insert(crate::stage::emit::theory_name(&input.stem), &input.path)
            {
                let message = format!(
                    "{} and {} would give theories of one name",
                    shown(other),
                    shown(&input.path)
                );
                return Err(vec![
                    Error::new(own.links[0].span.clone(), message)
                        .with_help("rename one of the two files"),
                ]);
            }
        }
        Ok(module)
    }

    /// The error with its span in the file, or with its place in words if that is in another.
    fn local(&self, error: Error) -> Error {
        let (own, span) = (&self.project.files[self.file].span, error.span.clone());
        match span.start {
            _ if span == (0..0) => error,
            start if (own.start..=own.end).contains(&start) => Error {
                span: start - own.start..span.end - own.start,
                ..error
            },
            start => Error {
                span: 0..0,
                message: format!("{}: {}", syntax::Project::place(self, start), error.message),
                ..error
            },
        }
    }
}

impl<'a> syntax::Project<'a> for View<'a, '_> {
    fn module(&self, path: &Span) -> Result<&Module<'a>, Error> {
        let error = |message: String| Error::new(path.clone(), message);
        let mut links = self.project.files[self.file].links.iter();
        let link = links
            .find(|link| link.span == *path)
            .ok_or_else(|| error(BUG.into()))?;
        let name = shown(&link.path);
        let Some(target) = link.target else {
            let help = "a path starts from the folder of the file that has the `import`, and ends in `.tm`";
            let cause = if link.path.exists() {
                "is not a file"
            } else {
                "does not exist"
            };
            return Err(error(format!("{name} {cause}")).with_help(help));
        };
        self.modules[target]
            .as_ref()
            .ok_or_else(|| match self.project.closing(target, self.file) {
                Some((last, _)) if last == self.file => error("a file cannot import itself".into()),
                Some((_, back)) => error(format!(
                    "the imports form a circle: {name} leads back to this file {}",
                    self.place(back.span.start)
                ))
                .with_help("move what both need into a third file"),
                None => error(format!("{name} has errors")),
            })
    }

    fn fit(&self, request: &Request) -> Result<Vec<crate::Rat>, Unfit> {
        search::fit(request)
    }

    fn place(&self, offset: usize) -> String {
        match self.project.line(offset) {
            (file, line) if file == self.file => format!("on line {line}"),
            (file, line) => format!(
                "in {} on line {line}",
                shown(&self.project.files[file].input.path)
            ),
        }
    }
}
