//! The `.pvs` files that a user wrote: what they need from their folder, and their results.

use super::args::Files;
use super::compute::Unit;
use super::console::shown;
use super::inputs::{self, ends_in, identity};
use crate::stage::emit;
use crate::stage::prover::importings::importings;
use crate::stage::prover::own::Workspace;
use crate::stage::prover::{Verdict, flattened, library};
use crate::stage::report::FormulaReport;
use std::collections::{BTreeSet, HashSet};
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
    /// The name and text of each `.prf` file that PVS has saved, for an export.
    pub proofs: Vec<(String, String)>,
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

    /// The places of the units that it imports, directly or not. The error is one that has no theory.
    pub fn imports(&self, units: &[Unit]) -> Result<BTreeSet<usize>, String> {
        let mut found = BTreeSet::new();
        for source in &self.needs {
            let file = identity(source);
            let is_it = |unit: &Unit| unit.sound().is_some() && identity(&unit.input.path) == file;
            let place = units
                .iter()
                .position(is_it)
                .ok_or_else(|| format!("it imports {}, which has errors", shown(source)))?;
            found.extend(units[place].imports.iter().chain([&place]));
        }
        Ok(found)
    }

    /// Adds the theories of the `.tm` files that it imports, as this run has made them.
    pub fn link(&mut self, units: &[Unit]) {
        let imports = self.imports(units).unwrap_or_else(|fault| {
            self.fault = Some(fault);
            BTreeSet::new()
        });
        for (unit, work) in imports
            .into_iter()
            .filter_map(|place| Some((&units[place], units[place].sound()?)))
        {
            let (theory, file) = (&work.theory, format!("{}.pvs", work.theory.name));
            if self.workspace.files.iter().any(|(name, _)| *name == file) {
                self.fault = Some(format!(
                    "it imports two theories named `{}`; rename {}",
                    theory.name,
                    shown(&unit.input.path)
                ));
            }
            self.workspace.files.push((file, flattened(&theory.text)));
            let is_failure = |verdict: &Verdict| matches!(verdict, Verdict::Failed(_));
            if (unit.checked.as_ref()).is_some_and(|c| !c.verdicts.iter().any(is_failure)) {
                self.workspace.settled.push(theory.name.clone());
            }
        }
    }
}

/// The theories under a folder that the user wrote and gave proofs, and whether it has a `.tm` file.
fn in_folder(folder: &Path) -> (Vec<PathBuf>, bool) {
    let all = Vec::from_iter(
        inputs::walk(folder)
            .flatten()
            .map(|entry| entry.into_path()),
    );
    let sources = all.iter().filter(|path| ends_in(path, "tm"));
    let outputs = HashSet::<PathBuf>::from_iter(
        sources.map(|path| path.with_file_name(format!("{}.pvs", emit::theory_name(&stem(path))))),
    );
    let has_proofs = |path: &Path| {
        path.with_extension("prf").is_file() || read(path).is_ok_and(|text| text.contains("%|-"))
    };
    let is_library = |path: &Path| {
        path.parent()
            .is_some_and(|folder| folder.ends_with(library::NAME))
    };
    let own = all.iter().filter(|path| {
        is_own(path) && !outputs.contains(path.as_path()) && !is_library(path) && has_proofs(path)
    });
    (own.cloned().collect(), !outputs.is_empty())
}

/// Takes the user's own `.pvs` files out of the paths, and puts in the `.tm` files that they import.
pub fn split(files: &Files) -> Result<(Vec<Own>, Files), String> {
    let (mut paths, mut others): (Vec<PathBuf>, Vec<_>) =
        files.paths.iter().cloned().partition(|p| is_own(p));
    // An earlier export into the folder holds only copies.
    let out_dir = files
        .out_dir
        .as_ref()
        .and_then(|folder| folder.canonicalize().ok());
    others.retain(|folder| {
        if !folder.is_dir() || !files.only.is_empty() {
            return true;
        }
        let (mut own, has_sources) = in_folder(folder);
        let out_dir = out_dir
            .as_ref()
            .filter(|out| !identity(folder).starts_with(out));
        own.retain(|path| out_dir.is_none_or(|out| !identity(path).starts_with(out)));
        paths.extend(own.iter().cloned());
        has_sources || own.is_empty()
    });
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
