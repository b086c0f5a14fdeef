//! A `.tm` file that has been read.

use super::error::InputErrors;
use super::solution::Solution;
use super::workers;
use crate::stage::search;
use crate::stage::syntax::{self, Program};
use std::fmt::{self, Debug, Formatter};
use std::sync::Arc;

/// As for `--effort`.
const MAX_EFFORT: u32 = 1000;

/// The definitions and statements of a `.tm` file. Clones share them.
#[derive(Clone)]
pub struct Problem {
    program: Arc<Program>,
}

/// How [`Problem::solve`] searches.
///
/// ```
/// let patient = tm2pvs::Options::default().with_effort(4).with_threads(1);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Options {
    search: search::Options,
    threads: usize,
}

impl Options {
    /// Multiplies the budget of work, as `--effort` does. The default is 1, and it is kept
    /// within 1 to 1000.
    #[must_use]
    pub fn with_effort(mut self, effort: u32) -> Self {
        self.search.effort = effort.clamp(1, MAX_EFFORT);
        self
    }

    /// How many statements are searched at once. The default, 0, is one for each core.
    /// The results do not depend on it.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }
}

impl Problem {
    /// Reads text, or the bytes of a file in any encoding that the command reads.
    ///
    /// # Errors
    ///
    /// Whatever makes the command refuse a file as bad input.
    pub fn parse(source: impl AsRef<[u8]>) -> Result<Self, InputErrors> {
        let text =
            syntax::decode(source.as_ref()).map_err(|error| InputErrors::new("", vec![error]))?;
        let program = search::parse(&text).map_err(|errors| InputErrors::new(&text, errors))?;
        let errors = search::validate(&program);
        if !errors.is_empty() {
            return Err(InputErrors::new(&text, errors));
        }
        Ok(Self {
            program: Arc::new(program),
        })
    }

    /// The names of the statements, in source order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.program
            .statements()
            .map(|statement| statement.name.as_str())
    }

    /// Decides every statement. The same problem and effort always give the same results.
    pub fn solve(&self, options: &Options) -> Solution {
        workers::run(options.threads, || {
            Solution::search(self.program.clone(), &options.search)
        })
    }
}

impl Debug for Problem {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = self.names().collect();
        f.debug_struct("Problem")
            .field("names", &names)
            .finish_non_exhaustive()
    }
}
