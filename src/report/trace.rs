//! What the search tried: the trace of `-v` and `-vv`, and the words of `--explain`.

use super::style::shortened;
use crate::stage::search::{Cause, Ending, Part, Step};
use serde::Serialize;
use std::sync::Arc;

/// The most characters of a goal in a trace, and the most levels that are shown by indenting.
const MAX_GOAL: usize = 200;
const MAX_INDENT: usize = 40;
/// An attempt that declines after more work than this counts as having run.
const GLANCE: u64 = 100_000;

/// All runs of one attempt.
#[derive(Serialize)]
pub(super) struct Tally {
    attempt: &'static str,
    runs: usize,
    /// The runs that are part of a proof.
    used: usize,
    /// Without that of the attempts inside it.
    work: u64,
}

/// The dearest first. An attempt that only declined, and for nothing, is left out.
fn tallies(steps: &[Step]) -> Vec<Tally> {
    let mut all: Vec<Tally> = Vec::new();
    // For each step that is under way: its tally, and whether it and those around it succeed.
    let mut open: Vec<(usize, bool)> = Vec::new();
    for step in steps {
        open.truncate(step.level);
        let known = all.iter().position(|tally| tally.attempt == step.attempt);
        let place = known.unwrap_or(all.len());
        all.extend(known.is_none().then_some(Tally {
            attempt: step.attempt,
            runs: 0,
            used: 0,
            work: 0,
        }));
        let is_used = step.ending == Ending::Proved && open.last().is_none_or(|outer| outer.1);
        all[place].runs += usize::from(step.ending != Ending::Declined || step.work > GLANCE);
        all[place].used += usize::from(is_used);
        all[place].work += step.work;
        if let Some(&(outer, _)) = open.last() {
            all[outer].work -= step.work;
        }
        open.push((place, is_used));
    }
    all.retain(|tally| tally.runs > 0 || tally.work > 0);
    all.sort_by_key(|tally| std::cmp::Reverse(tally.work));
    all
}

fn ending(ending: Ending) -> &'static str {
    match ending {
        Ending::Proved => "proved",
        Ending::Declined => "declined",
        Ending::Unsettled => "gave no answer",
        Ending::Failed(Cause::Counterexample) => "found a counterexample",
        Ending::Failed(Cause::OutOfWork) => "spent its share",
        Ending::Failed(Cause::SeemsFalse) => "failed at a sample",
        Ending::Failed(Cause::SidesMeet) => "failed where the sides meet",
        Ending::Failed(Cause::Series) => "failed by series",
        Ending::Failed(Cause::TooWide) => "failed with wide enclosures",
        Ending::Failed(Cause::TooLarge) => "failed with large terms",
    }
}

fn goal(part: &Part) -> String {
    let claim = (part.claim.as_ref()).map_or("(not written out)".to_owned(), |c| c.to_string());
    let domains = (part.variables.iter()).map(|x| format!(", {} in {}", x.name, x.domain));
    shortened(&(claim + &String::from_iter(domains)), MAX_GOAL)
}

/// A line for each kind of attempt, after one for each step if `is_full`.
pub fn trace(name: &str, steps: &[Step], is_full: bool) -> String {
    let mut out = format!("attempts on `{name}`:\n");
    let mut goals: Vec<&Arc<Part>> = Vec::new();
    let is_shown = |step: &&Step| is_full && (step.ending != Ending::Declined || step.work > 0);
    for step in steps.iter().filter(is_shown) {
        let indent = " ".repeat(2 + 2 * step.level.min(MAX_INDENT));
        goals.truncate(step.level + 1);
        if !goals
            .last()
            .is_some_and(|last| Arc::ptr_eq(last, &step.goal))
        {
            out += &format!("{indent}goal {}\n", goal(&step.goal));
        }
        goals.truncate(step.level);
        goals.push(&step.goal);
        let (attempt, work) = (step.attempt, step.work);
        out += &format!("{indent}{attempt}: {}, work {work}\n", ending(step.ending));
    }
    for tally in tallies(steps) {
        let (attempt, runs, used, work) = (tally.attempt, tally.runs, tally.used, tally.work);
        out += &format!("  = {attempt:16} {runs:6} runs {used:6} used {work:11} work\n");
    }
    out
}

/// The smallest case of the statement that the last failure came down to. Where the work ran out,
/// that is a case which took a good part of it, and not the one that happened to come last.
fn left(steps: &[Step]) -> Option<&Part> {
    let (mut found, mut inside, mut least) = (None, steps, 0);
    for level in 0.. {
        let is_failure =
            |step: &Step| step.level == level && matches!(step.ending, Ending::Failed(_));
        let Some(place) = inside.iter().rposition(is_failure) else {
            break;
        };
        let step = &inside[place];
        let is_spent = step.ending == Ending::Failed(Cause::OutOfWork);
        if !step.goal.is_case || is_spent && step.work < least {
            break;
        }
        least = least.max(step.work / 8);
        found = Some(&*step.goal)
            .filter(|part| part.claim.is_some())
            .or(found);
        let rest = &inside[place + 1..];
        inside = &rest[..rest.iter().take_while(|inner| inner.level > level).count()];
    }
    found
}

/// Why a statement is undecided, in full.
#[derive(Serialize)]
pub(super) struct Explanation {
    tried: Vec<Tally>,
    /// The text of a `.tm` file.
    #[serde(skip_serializing_if = "Option::is_none")]
    left: Option<String>,
}

impl Explanation {
    pub fn new(steps: &[Step]) -> Self {
        let text = |part: &Part| {
            let declared =
                (part.variables.iter()).map(|x| format!("var {} in {}\n", x.name, x.domain));
            let is_free = |name: &String| part.variables.iter().all(|x| x.name != *name);
            let name = (0..)
                .map(|i| format!("left{}", "_".repeat(i)))
                .find(is_free)?;
            Some(format!(
                "{}prove {name}: {}\n",
                String::from_iter(declared),
                part.claim.as_ref()?
            ))
        };
        let mut tried = tallies(steps);
        tried.retain(|tally| tally.runs > 0);
        Self {
            tried,
            left: left(steps).and_then(text),
        }
    }

    pub fn lines(&self) -> Vec<String> {
        let tried = (self.tried.iter()).map(|tally| match tally.runs {
            1 => tally.attempt.to_owned(),
            runs => format!("{} ({runs} times)", tally.attempt),
        });
        let tried = tried.reduce(|all, next| format!("{all}, {next}"));
        let mut lines = Vec::from_iter(tried.map(|tried| format!("tried, dearest first: {tried}")));
        if let Some(left) = &self.left {
            lines.push("this part is left:".to_owned());
            lines.extend(left.lines().map(|line| format!("  {line}")));
        }
        lines
    }
}
