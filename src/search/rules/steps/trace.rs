//! The record of which attempts ran on which goals.

use super::cause::Cause;
use crate::stage::syntax::{Claim, Variable};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A set of attempts, with a bit for each row of the table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Attempts(pub(crate) u128);

/// What the caller of the rules asks for, beside a proof.
#[derive(Clone, Debug, Default)]
pub struct Watch {
    /// Of the claim's variables.
    pub names: Vec<String>,
    pub without: Attempts,
    pub trace: Option<Trace>,
}

/// A goal in the words of the language.
#[derive(Debug)]
pub struct Part {
    pub variables: Vec<Variable>,
    /// What remains to be shown of them. None if it is too long to write.
    pub claim: Option<Claim>,
    /// Whether it is a case of the statement. Otherwise it may be false though the statement is true.
    pub is_case: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Proved,
    /// On a closer look the attempt had nothing to try.
    Declined,
    Failed(Cause),
    /// A method gave no answer. The statement's outcome says why.
    Unsettled,
}

/// One attempt on one goal.
#[derive(Clone, Debug)]
pub struct Step {
    /// How many attempts were under way around it.
    pub level: usize,
    pub goal: Arc<Part>,
    pub attempt: &'static str,
    /// With that of the attempts inside it.
    pub work: u64,
    pub ending: Ending,
}

#[derive(Debug, Default)]
struct Record {
    steps: Vec<Step>,
    level: usize,
}

/// Clones share one record.
#[derive(Clone, Debug, Default)]
pub struct Trace(Arc<Mutex<Record>>);

impl Trace {
    fn record(&self) -> MutexGuard<'_, Record> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Returns the place of the step, for [`Self::end`].
    pub(crate) fn begin(&self, goal: Arc<Part>, attempt: &'static str) -> usize {
        let mut record = self.record();
        let step = Step {
            level: record.level,
            goal,
            attempt,
            work: 0,
            ending: Ending::Declined,
        };
        record.level += 1;
        record.steps.push(step);
        record.steps.len() - 1
    }

    pub(crate) fn end(&self, place: usize, work: u64, ending: Ending) {
        let mut record = self.record();
        record.level -= 1;
        (record.steps[place].work, record.steps[place].ending) = (work, ending);
    }

    /// Records the run of a method other than the rules, whose work is not counted.
    pub(crate) fn method(&self, name: &'static str, is_proved: bool) {
        let whole = Part {
            variables: Vec::new(),
            claim: None,
            is_case: true,
        };
        let ending = if is_proved {
            Ending::Proved
        } else {
            Ending::Unsettled
        };
        self.end(self.begin(Arc::new(whole), name), 0, ending);
    }

    /// The steps so far, each before those inside it.
    pub fn take(&self) -> Vec<Step> {
        std::mem::take(&mut self.record().steps)
    }
}
