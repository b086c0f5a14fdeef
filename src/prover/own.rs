//! Proves a file that the user wrote, with the theories that it imports from its own folder.

use super::driver::Prover;
use super::error::Error;
use super::event::{Event, News};
use super::importings::{importings, tokens};
use super::output::summary::{Formula, Summary};
use super::output::verdict::Verdict;
use super::process::saving::{self, Holds};
use super::process::session::{Request, Session};
use super::process::setup::Mode;
use std::collections::{BTreeSet, HashMap};
use std::time::{Duration, Instant};

/// A copy of what PVS needs of a user's folder.
#[derive(Debug, Default)]
pub struct Workspace {
    /// The name of the file to prove, less `.pvs`. proveit must be able to take it.
    pub stem: String,
    /// The name and text of each file.
    pub files: Vec<(String, String)>,
    /// The theories among them that PVS has proved whole in this run.
    pub settled: Vec<String>,
}

#[derive(Debug)]
pub struct Judged {
    /// The theory, the name and the verdict of each formula of the file, or why there are none.
    pub formulas: Result<Vec<(String, String, Verdict)>, String>,
    pub time: Duration,
    pub log: String,
    /// The name and text of each `.prf` file, under `Options::save_proofs`.
    pub proofs: Vec<(String, String)>,
}

/// The theories of a text, and its datatypes.
pub fn declared(text: &str) -> Vec<&str> {
    let tokens = tokens(text);
    let ends = tokens
        .windows(2)
        .filter(|w| w[0].eq_ignore_ascii_case("END"));
    ends.map(|pair| pair[1]).collect()
}

/// What `chains.lisp` says of each `theory.formula`: nothing if it is sound, or else the cause.
fn chains(log: &str) -> HashMap<&str, Option<String>> {
    let lines = (log.lines()).filter_map(|line| line.strip_prefix("*** tm2pvs: chain "));
    let said = lines.filter_map(|line| line.split_once(' '));
    let cause = |words: &str| match words.split_once(' ') {
        None if words == "sound" => None,
        Some(("axiom", name)) => Some(format!("it rests on the axiom `{name}`")),
        Some((_, name)) => Some(format!("it rests on `{name}`, which is not proved")),
        None => Some(format!("PVS says `{words}` of what it rests on")),
    };
    said.map(|(name, words)| (name, cause(words))).collect()
}

/// The error in the text at which PVS stopped, with its file, line and column.
fn rejection(log: &str) -> Option<String> {
    let error = log.lines().find_map(|line| line.strip_prefix("Error: "))?;
    let (message, place) = error.rsplit_once(" In file ")?;
    let (path, rest) = place.split_once(" (line ")?;
    let (line, rest) = rest.split_once(", col ")?;
    let column = rest.split(')').next()?.parse::<usize>().ok()? + 1;
    let words: Vec<&str> = message.split_whitespace().take(60).collect();
    let file = path.rsplit('/').next()?;
    Some(format!(
        "PVS rejects {file}:{line}:{column}: {}",
        words.join(" ")
    ))
}

impl Workspace {
    /// The name and text of each `.pvs` file.
    fn sources(&self) -> impl Iterator<Item = (&str, &str)> {
        (self.files.iter()).filter_map(|(name, text)| Some((name.strip_suffix(".pvs")?, &**text)))
    }

    fn library_imports(&self) -> BTreeSet<&str> {
        let imports = self.sources().flat_map(|(_, text)| importings(text));
        imports.filter(|name| name.contains('@')).collect()
    }
}

impl Prover {
    /// Where PVS does not say what rests on what, anything unproved or assumed counts against all.
    fn doubt(&self, workspace: &Workspace, summary: &Summary) -> Option<String> {
        let is_axiom = |word: &&str| ["AXIOM", "POSTULATE"].contains(&&*word.to_uppercase());
        let assumes = |(_, text): &(&str, &str)| tokens(text).iter().any(is_axiom);
        let is_foreign = |import: &&str| !self.setup.cache.key.covers(import);
        if let Some(name) = summary.missed().first() {
            Some(format!("it may rest on `{name}`, which is not proved"))
        } else if let Some((name, _)) = workspace.sources().find(assumes) {
            Some(format!("it may rest on an axiom of {name}.pvs"))
        } else {
            let import = workspace.library_imports().into_iter().find(is_foreign)?;
            Some(format!(
                "it may rest on `{import}`, which this run does not prove"
            ))
        }
    }

    pub(crate) fn prove_own(
        &self,
        workspace: &Workspace,
        progress: &dyn Fn(News),
    ) -> Result<Judged, Error> {
        let setup = &self.setup;
        let believed = setup.cache.key.libraries().collect::<Vec<_>>().join("\n");
        let settled = workspace.settled.join("\n");
        let files = (workspace.files.iter()).map(|(name, text)| (name.clone(), text.as_str()));
        let lists = [
            ("believed.txt".into(), &*believed),
            ("settled.txt".into(), &settled),
        ];
        let names = (workspace.sources()).flat_map(|(stem, text)| [vec![stem], declared(text)]);
        let names: BTreeSet<String> = names.flatten().map(str::to_owned).collect();
        let request = Request {
            files: &files.chain(lists).collect::<Vec<_>>(),
            theories: &Vec::from_iter(names),
            target: Some(&format!("{}.pvs", workspace.stem)),
            timeout: setup.options.timeout,
        };
        let mode = Mode {
            follows_chains: true,
            save_proofs: setup.options.save_proofs,
            image: saving::image_for(setup, &workspace.library_imports(), Holds::All, progress)?,
            ..Mode::default()
        };
        progress(News::Batch(Event::Loading(1)));
        let start = Instant::now();
        let mut session = Session::new(mode)?;
        let run = session.run(setup, &request, progress)?;
        let is_saved = |stem: &&str| {
            setup.options.save_proofs && !workspace.settled.iter().any(|name| name == stem)
        };
        let saved = workspace.sources().map(|(stem, _)| stem).filter(is_saved);
        let proofs = saved
            .filter_map(|stem| Some((format!("{stem}.prf"), session.proofs(stem)?)))
            .collect();
        let summary = (run.summary).map_err(|cause| rejection(&run.log).unwrap_or(cause));
        let formulas = summary.and_then(|summary| {
            let (chains, doubt) = (chains(&run.log), self.doubt(workspace, &summary));
            let verdict = |theory: &str, formula: &Formula| {
                let Formula { name, status } = formula;
                let cause = match chains.get(&*format!("{theory}.{name}")) {
                    _ if !formula.is_proved() => Some(format!("PVS left `{name}` {status}")),
                    Some(cause) => cause.clone(),
                    None => doubt.clone(),
                };
                let verdict = cause.map_or(Verdict::Proved, Verdict::Failed);
                (theory.to_owned(), name.clone(), verdict)
            };
            let own = workspace
                .sources()
                .filter(|(stem, _)| *stem == workspace.stem);
            let names: Vec<&str> = own.flat_map(|(_, text)| declared(text)).collect();
            let theories: Vec<_> = names.iter().filter_map(|n| summary.theory(n)).collect();
            if theories.is_empty() {
                return Err("proveit's summary has no theory of this file".to_owned());
            }
            let formulas = (theories.iter()).flat_map(|t| t.formulas.iter().map(|f| (&t.name, f)));
            Ok(formulas
                .map(|(theory, formula)| verdict(theory, formula))
                .collect())
        });
        Ok(Judged {
            formulas,
            time: start.elapsed(),
            log: run.log,
            proofs,
        })
    }
}
