//! Writes PVS theories.

use super::bridge::Inward;
use super::search::{Evidence, Outcome};
use super::tree::Program;
use crate::stage::{emit as stage, search};

pub use stage::{Theory, is_pristine, theory_name};

/// The theory for `file_stem.tm`, given one outcome for each statement of the program.
pub fn theory(file_stem: &str, program: &Program, outcomes: &[Outcome]) -> Theory {
    let mut inward = Inward::default();
    let program = inward.program(program);
    let outcomes: Vec<_> = outcomes
        .iter()
        .map(|outcome| outcome.staged(&mut inward))
        .collect();
    let constants = search::constants(&program, &search::Options::default());
    stage::theory(file_stem, &program, &outcomes, &constants)
}

/// The evidence as the last two arguments of the PVS checker.
pub fn certificate(evidence: &Evidence) -> String {
    stage::certificate(&evidence.staged())
}
