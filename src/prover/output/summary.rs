//! Reads the proof summary that `proveit` prints.

use std::fmt;

/// A summary whose totals agree with its lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub theories: Vec<TheorySummary>,
    pub totals: Totals,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TheorySummary {
    pub name: String,
    /// In the theory's order, where a declaration's TCCs come before it.
    pub formulas: Vec<Formula>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Formula {
    pub name: String,
    /// PVS's word for it, in lower case: `proved - incomplete`, `unfinished`, `untried`.
    pub status: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    pub formulas: usize,
    pub attempted: usize,
    pub succeeded: usize,
}

/// Why a text is no summary to rely on.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Malformed {
    #[error("proveit gave no summary with totals")]
    NoTotals,
    #[error("proveit's summary of theory `{0}` does not agree with its totals")]
    Theory(String),
    #[error("proveit's summary does not agree with its grand totals")]
    GrandTotals,
    #[error("proveit's summary repeats theory `{0}`")]
    Repeated(String),
    #[error("proveit's summary goes on after its grand totals")]
    Trailing,
}

impl Summary {
    pub fn theory(&self, name: &str) -> Option<&TheorySummary> {
        self.theories.iter().find(|theory| theory.name == name)
    }

    /// Every formula that is not proved, as `theory.formula`.
    pub fn missed(&self) -> Vec<String> {
        let mut missed = Vec::new();
        for theory in &self.theories {
            let open = theory.formulas.iter().filter(|f| !f.is_proved());
            missed.extend(open.map(|formula| format!("{}.{}", theory.name, formula.name)));
        }
        missed
    }
}

impl Formula {
    /// Whether its own proof went through. That says nothing of what the proof cites, and sound
    /// proofs are `incomplete` too wherever NASALib's proofs were not rerun.
    pub fn is_proved(&self) -> bool {
        matches!(
            self.status.as_str(),
            "proved - complete" | "proved - incomplete"
        )
    }

    pub fn is_tcc(&self) -> bool {
        let stem = self.name.trim_end_matches(|c: char| c.is_ascii_digit());
        stem.ends_with("_TCC")
    }
}

impl fmt::Display for Totals {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} proofs, {} attempted, {} succeeded",
            self.formulas, self.attempted, self.succeeded
        )
    }
}

impl Totals {
    /// Reads `3 formulas, 3 attempted, 2 succeeded (0.00 s)`.
    fn read(text: &str) -> Option<Self> {
        let mut parts = text.split(',');
        let mut count = |nouns: &[&str]| {
            let mut words = parts.next()?.split_whitespace();
            let (number, noun) = (words.next()?.parse().ok()?, words.next()?);
            let expected = nouns.iter().any(|n| n.eq_ignore_ascii_case(noun));
            expected.then_some(number)
        };
        Some(Self {
            formulas: count(&["formulas", "proofs"])?,
            attempted: count(&["attempted"])?,
            succeeded: count(&["succeeded"])?,
        })
    }

    fn counts<'a>(&self, formulas: impl Iterator<Item = &'a Formula> + Clone) -> bool {
        self.formulas == formulas.clone().count()
            && self.succeeded == formulas.filter(|f| f.is_proved()).count()
            && (self.succeeded..=self.formulas).contains(&self.attempted)
    }
}

fn after<'a>(line: &'a str, prefix: &str) -> Option<&'a str> {
    let (head, rest) = line.split_at_checked(prefix.len())?;
    head.eq_ignore_ascii_case(prefix).then(|| rest.trim())
}

/// Reads `name......proved - complete   [SHOSTAK](0.00 s)`.
fn read_formula(line: &str) -> Option<Formula> {
    let (name, rest) = line.split_once("...")?;
    let status = rest.trim_start_matches('.').split('[').next()?;
    (!name.is_empty() && !name.contains(char::is_whitespace)).then(|| Formula {
        name: name.to_owned(),
        status: status.trim().to_ascii_lowercase(),
    })
}

/// Finds the summary in proveit's output, as SBCL or Allegro spells it. Other lines are skipped.
pub fn parse(text: &str) -> Result<Summary, Malformed> {
    let mut theories: Vec<TheorySummary> = Vec::new();
    let mut names = std::collections::HashSet::new();
    let mut open: Option<TheorySummary> = None;
    let mut totals: Option<Totals> = None;
    for line in text.lines().map(str::trim) {
        let header = after(line, "Proof summary for theory ");
        let grand = after(line, "Grand Totals:");
        if header.is_some() || grand.is_some() {
            if totals.is_some() {
                return Err(Malformed::Trailing);
            }
            if let Some(theory) = open {
                return Err(Malformed::Theory(theory.name));
            }
        }
        if let Some(name) = header {
            if !names.insert(name) {
                return Err(Malformed::Repeated(name.to_owned()));
            }
            open = Some(TheorySummary {
                name: name.to_owned(),
                formulas: Vec::new(),
            });
        } else if let Some(rest) = grand {
            let all = theories.iter().flat_map(|theory| &theory.formulas);
            let read = Totals::read(rest).filter(|totals| totals.counts(all));
            totals = Some(read.ok_or(Malformed::GrandTotals)?);
        } else if let Some(rest) = after(line, "Theory totals:") {
            let theory = open.take().ok_or(Malformed::GrandTotals)?;
            if !Totals::read(rest).is_some_and(|totals| totals.counts(theory.formulas.iter())) {
                return Err(Malformed::Theory(theory.name));
            }
            theories.push(theory);
        } else if let Some(theory) = &mut open {
            theory.formulas.extend(read_formula(line));
        }
    }
    let totals = totals.ok_or(Malformed::NoTotals)?;
    Ok(Summary { theories, totals })
}
