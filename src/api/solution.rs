//! All that the search found for a problem, and the theory that states it.

use super::result::StatementResult;
use super::workers;
use crate::stage::emit;
use crate::stage::search::{self, Constants, Outcome};
use crate::stage::syntax::Program;
use std::fmt::{self, Debug, Formatter};
use std::sync::Arc;

/// A result for each statement of a problem, with the certificates.
pub struct Solution {
    program: Arc<Program>,
    outcomes: Vec<Outcome>,
    constants: Constants,
    results: Vec<StatementResult>,
}

/// A PVS theory with its proof scripts. PVS needs the library that `tm2pvs lib` writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theory {
    name: String,
    text: String,
}

impl Solution {
    pub(super) fn search(program: Arc<Program>, options: &search::Options) -> Self {
        let decided = search::decide_all(&program, &|_| None, |statement, lemmas| {
            let outcome = search::decide_statement(statement, lemmas, options, &|_| {});
            let result = StatementResult::new(statement, &outcome);
            (outcome, result)
        });
        let (outcomes, results) = decided.into_iter().unzip();
        Self {
            constants: search::constants(&program, options),
            program,
            outcomes,
            results,
        }
    }

    /// One for each statement, in source order.
    pub fn results(&self) -> &[StatementResult] {
        &self.results
    }

    /// The result of the statement of this name.
    pub fn result(&self, name: &str) -> Option<&StatementResult> {
        self.results.iter().find(|result| result.name() == name)
    }

    /// The theory that the command writes for `file_stem.tm`. It has a lemma for each statement
    /// that is [computed](crate::Status::Computed).
    pub fn theory(&self, file_stem: &str) -> Theory {
        let theory = workers::run(1, || {
            emit::theory(file_stem, &self.program, &self.outcomes, &self.constants)
        });
        Theory {
            name: theory.name,
            text: theory.text,
        }
    }
}

impl Theory {
    /// The file stem, changed if PVS would not take it. Save the text as `NAME.pvs`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The whole file.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl Debug for Solution {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solution")
            .field("results", &self.results)
            .finish_non_exhaustive()
    }
}
