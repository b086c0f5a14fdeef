//! Follows PVS's log, to know which theory is using the time.

use super::verdict::Uses;
use crate::stage::prover::event::{Event, News};
use std::collections::HashMap;
use std::time::{Duration, Instant};

/// The longest that PVS may take over one theory of a library, unless the timeout is longer.
const TYPECHECK_PATIENCE: Duration = Duration::from_secs(1200);

/// Each theory has `timeout` for all that PVS does on its behalf, loading its imports included.
/// Typechecking a library is done once for all later runs, and is nobody's time.
pub(crate) struct Monitor {
    places: HashMap<String, usize>,
    timeout: Duration,
    /// When the time was last put on an account, or the last step that is nobody's began.
    since: Instant,
    in_library: bool,
    pub spent: Vec<Duration>,
    /// The theory that PVS is working for.
    pub current: Option<usize>,
    /// Whether PVS has all of its imports, and has begun to prove.
    pub loaded: bool,
    /// Whether a resident PVS has given its summary.
    pub waiting: bool,
    /// PVS's version, which it gives as soon as Lisp is up.
    pub version: Option<String>,
    /// Why PVS did not take the patches, if it has said so.
    pub declined: Option<String>,
    /// By theory.
    pub uses: HashMap<String, Uses>,
}

/// The rest of a line, short enough to show.
fn words_after(line: &str, skipped: usize) -> String {
    let words: Vec<&str> = line.split_whitespace().skip(skipped).collect();
    let text = words.join(" ");
    text.chars().filter(|c| !c.is_control()).take(300).collect()
}

impl Monitor {
    pub fn new(theories: &[String], timeout: Duration) -> Self {
        Self {
            places: theories.iter().cloned().zip(0..).collect(),
            timeout,
            since: Instant::now(),
            in_library: false,
            spent: vec![Duration::ZERO; theories.len()],
            current: None,
            loaded: false,
            waiting: false,
            version: None,
            declined: None,
            uses: HashMap::new(),
        }
    }

    fn step(&mut self, current: Option<usize>, in_library: bool) {
        // PVS's start-up goes on the account of the first theory.
        let account = self.current.or(current).filter(|_| !self.in_library);
        if let Some(place) = account {
            self.spent[place] += self.since.elapsed();
        }
        self.since = Instant::now();
        (self.current, self.in_library) = (current, in_library);
    }

    /// Takes one line of the log. Returns what the user may want to hear of it.
    pub fn read(&mut self, line: &str) -> Option<News> {
        let words: Vec<&str> = line.split_whitespace().take(8).collect();
        let place = |name: &str| self.places.get(name.trim_end_matches('.')).copied();
        match words[..] {
            ["Parsing" | "Typechecking", name] => match place(name) {
                Some(own) => self.step(Some(own), false),
                None if self.current.is_some() => {
                    self.step(self.current, true);
                    let news = News::Batch(Event::Typechecking);
                    return (words[0] == "Typechecking").then_some(news);
                }
                None => {}
            },
            ["Restored", "theory", ..] if self.in_library => self.step(self.current, false),
            [name, "typechecked", "in", ..]
            | [
                "Installing",
                "inlined",
                "proof",
                "scripts",
                "into",
                "theory",
                name,
            ] => {
                let own = place(name)?;
                self.step(Some(own), false);
            }
            ["Proving", "theory", name] => {
                let own = place(name);
                self.loaded = true;
                self.step(own, false);
                return own.map(Event::Proving).map(News::Batch);
            }
            ["***", "tm2pvs:", "summing", "up"] => self.step(None, false),
            ["***", "tm2pvs:", "waiting"] => self.waiting = true,
            ["***", "tm2pvs:", "saving"] => return Some(News::SavingImage),
            ["***", "tm2pvs:", "PVS", version, ..] => self.version = Some(version.to_owned()),
            ["***", "tm2pvs:", "unpatched", ..] => self.declined = Some(words_after(line, 3)),
            ["***", "Warning:", "the", "patch", ..] => {
                return Some(News::Note(words_after(line, 2)));
            }
            ["***", "tm2pvs:", "uses", theory, name, ..] => {
                let uses = self.uses.entry(theory.to_owned()).or_default();
                let used = line.split_whitespace().skip(5).map(str::to_owned);
                uses.entry(name.to_owned()).or_default().extend(used);
            }
            _ => {}
        }
        None
    }

    pub fn is_overdue(&self) -> bool {
        let elapsed = self.since.elapsed();
        match self.current {
            _ if self.in_library => elapsed > self.timeout.max(TYPECHECK_PATIENCE),
            Some(place) => self.spent[place] + elapsed > self.timeout,
            None => elapsed > self.timeout,
        }
    }
}
