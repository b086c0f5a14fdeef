//! The `.pvs` files that a user wrote: what they need from their folder, and their results.

use super::args::Files;
use super::compute::Unit;
use super::console::shown;
use super::inputs::{self, identity};
use crate::stage::emit;
use crate::stage::prover::Verdict;
use crate::stage::prover::importings::importings;
use crate::stage::prover::own::Workspace;
use crate::stage::report::FormulaReport;
use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// One such file, and all that is known of it.
#[derive(Default)]
pub struct Own {
    pub path: PathBuf,
    pub source: String,
    /// Why it is bad input.
    pub fault: Option<String>,
    pub workspace: Workspace,
    /// The `.tm` files whose theories it imports.
    needs: Vec<PathBuf>,
    pub results: Vec<FormulaReport>,
    pub time: Option<Duration>,
}

fn read(path: &Path) -> Result<String, String> {
    let bytes = fs::read(path).map_err(|error| format!("cannot read {}: {error}", shown(path)))?;
    String::from_utf8(bytes).map_err(|_| format!("{} is not UTF-8", shown(path)))
}

fn is_own(path: &Path) -> bool {
    path.extension().is_some_and(|end| end == "pvs")
        && path.is_file()
        && !read(path).is_ok_and(|text| emit::is_pristine(&text))
}

fn stem(path: &Path) -> String {
    (path.file_stem().unwrap_or_default().to_string_lossy()).into_owned()
}

impl Own {
    fn new(path: PathBuf) -> Self {
        let mut own = Self {
            path,
            ..Self::default()
        };
        own.fault = own.gather().err();
        own
    }

    /// Copies the file, what it imports from its folder, their proofs and the folder's strategies.
    fn gather(&mut self) -> Result<(), String> {
        self.source = read(&self.path)?;
        let folder = self.path.parent().unwrap_or(Path::new(""));
        let entries = fs::read_dir(Path::new(".").join(folder))
            .into_iter()
            .flatten()
            .flatten();
        let mut beside: Vec<PathBuf> = entries.map(|e| folder.join(e.file_name())).collect();
        beside.retain(|path| path.is_file());
        beside.sort();
        let ends_in = |path: &Path, end: &str| path.extension().is_some_and(|e| e == end);

        let own_stem = stem(&self.path);
        let is_plain = |c: char| c.is_ascii_alphanumeric() || c == '_';
        let workspace = &mut self.workspace;
        workspace.stem = own_stem.replace(|c| !is_plain(c), "_");
        let mut pending = vec![(workspace.stem.clone(), self.path.clone())];
        let mut seen = HashSet::from([workspace.stem.clone()]);
        while let Some((name, path)) = pending.pop() {
            let text = read(&path)?;
            for import in importings(&text) {
                if import.contains('@') || !seen.insert(import.to_owned()) {
                    continue;
                }
                let gives_it =
                    |p: &&PathBuf| ends_in(p, "tm") && emit::theory_name(&stem(p)) == import;
                // PVS writes the theories of a datatype itself.
                let written = import.split_once("_adt").map(|(datatype, _)| datatype);
                let files = written.into_iter().chain([import]);
                let mut files =
                    files.map(|name| (name.to_owned(), folder.join(format!("{name}.pvs"))));
                match beside.iter().find(gives_it) {
                    Some(source) => self.needs.push(source.clone()),
                    None => pending.extend(files.find(|(_, path)| path.is_file())),
                }
            }
            workspace.files.push((format!("{name}.pvs"), text));
            let proofs = path.with_extension("prf");
            if proofs.is_file() {
                workspace
                    .files
                    .push((format!("{name}.prf"), read(&proofs)?));
            }
        }
        for path in &beside {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if ["pvs-strategies", "pvs-attachments"].contains(&&*name) || ends_in(path, "prl") {
                workspace.files.push((name.into_owned(), read(path)?));
            }
        }
        Ok(())
    }

    /// Adds the theories of the `.tm` files that it imports, as this run has made them.
    pub fn link(&mut self, units: &[Unit]) {
        for source in &self.needs {
            let place = identity(source);
            let unit = units
                .iter()
                .find(|unit| identity(&unit.input.path) == place);
            let Some((unit, work)) = unit.and_then(|unit| Some((unit, unit.sound()?))) else {
                self.fault = Some(format!("it imports {}, which has errors", shown(source)));
                return;
            };
            let theory = &work.theory;
            (self.workspace.files).push((format!("{}.pvs", theory.name), theory.text.clone()));
            let is_failure = |verdict: &Verdict| matches!(verdict, Verdict::Failed(_));
            if (unit.checked.as_ref()).is_some_and(|c| !c.verdicts.iter().any(is_failure)) {
                self.workspace.settled.push(theory.name.clone());
            }
        }
    }
}

/// Takes the user's own `.pvs` files out of the paths, and puts in the `.tm` files that they import.
pub fn split(files: &Files) -> Result<(Vec<Own>, Files), String> {
    let (mut paths, others): (Vec<PathBuf>, _) =
        files.paths.iter().cloned().partition(|p| is_own(p));
    let mut rest = Files {
        paths: others,
        ..files.clone()
    };
    let Some(first) = paths.first() else {
        return Ok((Vec::new(), rest));
    };
    if !files.only.is_empty() {
        return Err(format!(
            "--only takes statements of .tm files, and {} is none",
            shown(first)
        ));
    }
    let mut seen = HashSet::new();
    paths.retain(|path| seen.insert(identity(path)));
    if let Some(shard) = files.shard {
        paths.sort_by_cached_key(|path| identity(path));
        paths = (paths.into_iter().skip(shard.part).step_by(shard.parts)).collect();
        rest.paths = inputs::collect(&rest)
            .into_iter()
            .map(|input| input.path)
            .collect();
        rest.shard = None;
    }
    let own: Vec<Own> = paths.into_iter().map(Own::new).collect();
    rest.paths
        .extend(own.iter().flat_map(|own| own.needs.clone()));
    Ok((own, rest))
}
