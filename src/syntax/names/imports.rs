//! The names that one file brings into another.

use super::exponents::Exponents;
use super::scope::{Meaning, Scope};
use super::skipped::Skipped;
use super::solutions::Solutions;
use crate::stage::syntax::approx::{Request, Unfit};
use crate::stage::syntax::ast::Span;
use crate::stage::syntax::error::{Error, quote};
use crate::stage::syntax::limits;
use crate::stage::syntax::program::{Program, Variable};
use indexmap::IndexMap;

/// A file that has been read, with all the names that are in scope at its end.
pub struct Module<'a> {
    pub program: Program,
    globals: IndexMap<&'a str, (Span, Meaning)>,
    exponents: Exponents,
    skipped: Skipped,
    solutions: Solutions,
}

impl Module<'_> {
    /// A file that brings no name into another.
    pub(crate) fn nameless(program: Program) -> Self {
        Self {
            program,
            globals: IndexMap::new(),
            exponents: Exponents::default(),
            skipped: Skipped::default(),
            solutions: Solutions::default(),
        }
    }
}

/// The files around the one that is being read.
pub trait Project<'a>: Sync {
    /// The file that the `import` with its path at this span names.
    fn module(&self, path: &Span) -> Result<&Module<'a>, Error>;

    /// Such as "on line 3", or for another file "in a.tm on line 3".
    fn place(&self, offset: usize) -> String;

    /// The coefficients of the polynomial that an `approx` asks for.
    fn fit(&self, request: &Request) -> Result<Vec<crate::Rat>, Unfit>;

    /// The most variables that a statement may have.
    fn variables(&self) -> usize {
        limits::VARIABLES
    }
}

fn is_alike(a: &Variable, b: &Variable) -> bool {
    a.sort == b.sort && a.domain.to_string() == b.domain.to_string()
}

impl<'a> Scope<'a, '_> {
    pub fn into_module(self, program: Program) -> Module<'a> {
        Module {
            program,
            globals: self.globals,
            exponents: self.exponents,
            skipped: self.skipped,
            solutions: self.solutions,
        }
    }

    /// Two domains for one `var` are an error only where it is used, since a `var` may be repeated.
    pub fn import(&mut self, path: &Span) -> Option<()> {
        let module = self
            .project
            .module(path)
            .map_or_else(|error| self.fail(error), Some)?;
        for (&name, (span, meaning)) in &module.globals {
            let meaning = match (self.globals.get(name), meaning) {
                (Some((first, Meaning::Contested(other))), _) if first == span || other == span => {
                    continue;
                }
                (Some((first, _)), Meaning::Contested(_)) if first == span => meaning.clone(),
                (Some((first, _)), _) if first == span => continue,
                (None | Some((_, Meaning::Faulty)), _) => meaning.clone(),
                (Some((_, Meaning::Variable(a))), Meaning::Variable(b)) if is_alike(a, b) => {
                    continue;
                }
                (
                    Some((first, Meaning::Variable(_) | Meaning::Contested(_))),
                    Meaning::Variable(_) | Meaning::Contested(_),
                ) => Meaning::Contested(first.clone()),
                (Some((first, _)), _) => {
                    let [new, old] = [span, first].map(|span| self.project.place(span.start));
                    let message = format!(
                        "the name {} is declared {new}, and is already used {old}",
                        quote(name)
                    );
                    self.fail::<()>(
                        Error::new(path.clone(), message).with_help("rename one of the two"),
                    );
                    continue;
                }
            };
            self.globals.insert(name, (span.clone(), meaning));
        }
        self.exponents.absorb(&module.exponents);
        self.skipped.absorb(&module.skipped);
        self.solutions.absorb(&module.solutions);
        Some(())
    }

    /// The `var` of this name, which is used at the span.
    pub fn variable(&mut self, name: &str, span: &Span) -> Option<Variable> {
        match self.globals.get(name)? {
            (_, Meaning::Variable(variable)) => Some(variable.clone()),
            (last, Meaning::Contested(first)) => {
                let [a, b] = [first, last].map(|span| self.project.place(span.start));
                let message = format!("{} has two domains: one {a}, and one {b}", quote(name));
                let help = format!("choose one with a `var {name}` after the imports");
                self.fail(Error::new(span.clone(), message).with_help(help))
            }
            _ => None,
        }
    }
}
