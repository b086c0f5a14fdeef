//! Tells one state of all that PVS loads from another.
//!
//! | When | PVS loads |
//! | --- | --- |
//! | At its start | Its Lisp image. `pvs-patches/` of its folder, of each folder on the library path and of `~`. `.pvs.lisp` of the last two, and so NASALib's `.pvslib` files and what they list |
//! | For an import | The first library of that name on the path, which ends in PVS's `lib/`, with its `pvs-lib.lisp` |
//! | For a proof | `pvs-strategies` of its folder, of `~` and of each imported library |
//! | For an evaluation | `~/.pvs-attachments`, and `pvs-attachments` of each imported library |

use super::identity::{Identity, Variables};
use super::places::{Install, is_nasalib};
use crate::stage::emit;
use crate::stage::prover::library;
use crate::stage::prover::system::digest::digest;
use crate::stage::prover::system::files::{files_under, is_source, size_and_date};
use rayon::prelude::*;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

const START_UP: [&str; 4] = [".pvs.lisp", ".pvslib", "pvs-strategies", ".pvs-attachments"];
/// A library, a library within it, and its files.
const LIBRARY_DEPTH: usize = 3;
/// A file that start-up code names, and that is larger than this, counts by its size and date.
const MAX_LISP_BYTES: u64 = 4 << 20;

#[derive(Debug)]
pub(crate) struct Key {
    /// Of PVS, its start-up files, and all that `taylor_models` could import.
    pub base: String,
    /// Changes when a source of those libraries is touched, which a loaded PVS takes for an edit.
    pub dates: String,
    /// Of the user's own libraries. They change often, and an image seldom holds one.
    pub others: String,
    /// The names of the libraries that `base` covers.
    libraries: BTreeSet<String>,
    base_files: BTreeSet<PathBuf>,
    /// The sources on the library path that `base` does not cover.
    other_files: Vec<PathBuf>,
}

impl Key {
    pub fn new(install: &Install, identity: &Identity) -> Self {
        let script = fs::read(&install.proveit).unwrap_or_default();
        let mut facts = vec![format!("{install:?}"), digest([script])];
        let none = Variables::new();
        let variables = match identity {
            Identity::Known(variables) => variables,
            Identity::Unknown(version) => {
                facts.push(version.clone());
                &none
            }
        };
        facts.push(format!("{variables:?}"));
        let mut roots = install.library_path.clone();
        // A wrapper may add folders of its own.
        let seen = variables.get("PVS_LIBRARY_PATH").into_iter();
        roots.extend(seen.flat_map(env::split_paths).filter(|p| p.is_absolute()));
        roots.extend(install.home.as_ref().map(|home| home.join("lib")));
        let roots: BTreeSet<PathBuf> = roots.iter().flat_map(fs::canonicalize).collect();

        let user = (variables.get("HOME").map(PathBuf::from)).or_else(env::home_dir);
        let starts = roots.iter().chain(&install.home).chain(&user);
        let mut loaded = start_up_files(starts, user.as_deref());
        if let Some(home) = &install.home {
            facts.extend(files_under(&home.join("bin"), 3).map(|path| size_and_date(&path)));
            loaded.insert(home.join("pvs"));
        }

        let is_standard = |root: &&PathBuf| is_nasalib(root) || root.join("prelude.pvs").is_file();
        let mut libraries: BTreeSet<String> = BTreeSet::new();
        for path in roots.iter().filter(is_standard).flat_map(|r| sources(r)) {
            libraries.extend(path.parent().and_then(name));
            loaded.insert(path);
        }
        libraries.remove(library::NAME);
        let mut others: Vec<PathBuf> = Vec::new();
        for root in roots.iter().filter(|root| !is_standard(root)) {
            for path in sources(root) {
                let library = path.parent().and_then(name);
                match library.is_some_and(|name| libraries.contains(&name)) {
                    true => drop(loaded.insert(path)),
                    false => others.push(path),
                }
            }
        }
        libraries.insert(library::NAME.to_owned());
        let other_files = others.clone();
        // No emitted theory imports another, so one that changes leaves the others proved.
        others.retain(|path| !fs::read_to_string(path).is_ok_and(|text| emit::is_pristine(&text)));

        let loaded = Vec::from_iter(loaded);
        facts.push(contents(&loaded));
        let theories = loaded
            .iter()
            .filter(|p| p.extension() == Some("pvs".as_ref()));
        Self {
            base: digest(facts),
            dates: digest(theories.map(|path| size_and_date(path))),
            others: contents(&others),
            libraries,
            base_files: loaded.into_iter().collect(),
            other_files,
        }
    }

    /// The files, besides those of `base`, on which it depends what PVS loads from these folders:
    /// their own sources, and those of each library on the path that could take the place of one.
    pub fn sources_beyond_base(&self, folders: &BTreeSet<PathBuf>) -> Vec<PathBuf> {
        // The library's own copy is written anew whenever it differs.
        let folders = folders.iter().filter(|f| !f.ends_with(library::NAME));
        let folders: BTreeSet<&Path> = folders.map(PathBuf::as_path).collect();
        let on_path: BTreeSet<&Path> = self.other_files.iter().filter_map(|p| p.parent()).collect();
        let is_loaded = |f: &&Path| f.canonicalize().is_ok_and(|real| folders.contains(&*real));
        let loaded = on_path.into_iter().filter(is_loaded);
        let names: BTreeSet<String> = loaded.chain(folders.clone()).filter_map(name).collect();
        let is_rival = |p: &&PathBuf| {
            p.parent()
                .and_then(name)
                .is_some_and(|n| names.contains(&n))
        };
        let own = folders.iter().flat_map(|folder| files_under(folder, 1));
        let own = own.filter(|path| is_source(path) && !self.base_files.contains(path));
        own.chain(self.other_files.iter().filter(is_rival).cloned())
            .collect()
    }

    /// Changes with the text or the date of any of [those files](Self::sources_beyond_base).
    pub fn state_of(&self, folders: &BTreeSet<PathBuf>) -> String {
        let sources = self.sources_beyond_base(folders);
        let dates = sources.iter().map(|path| size_and_date(path));
        digest(dates.chain([contents(&sources)]))
    }

    pub fn libraries(&self) -> impl Iterator<Item = &str> {
        self.libraries.iter().map(String::as_str)
    }

    /// Whether `base` covers a file for an import `library@theory`.
    pub fn has_theory(&self, import: &str) -> bool {
        let file = format!("/{}.pvs", import.replace('@', "/"));
        let mut paths = self
            .base_files
            .iter()
            .map(|p| p.as_os_str().as_encoded_bytes());
        paths.any(|path| path.ends_with(file.as_bytes()))
    }

    /// Whether `base` covers an import `library@theory`.
    pub fn covers(&self, import: &str) -> bool {
        (import.split_once('@')).is_some_and(|(library, _)| self.libraries.contains(library))
    }
}

fn name(folder: &Path) -> Option<String> {
    Some(folder.file_name()?.to_string_lossy().into_owned())
}

fn sources(root: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    files_under(root, LIBRARY_DEPTH).filter(|path| is_source(path))
}

fn is_small(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|file| file.len() <= MAX_LISP_BYTES)
}

fn contents(files: &[PathBuf]) -> String {
    let content = |path: &PathBuf| match is_source(path) || is_small(path) {
        true => digest([
            path.as_os_str().as_encoded_bytes(),
            &fs::read(path).unwrap_or_default(),
        ]),
        false => size_and_date(path),
    };
    digest(files.par_iter().map(content).collect::<Vec<String>>())
}

/// The Lisp files that PVS looks for in these folders, and those that they name in turn.
fn start_up_files<'a>(
    folders: impl Iterator<Item = &'a PathBuf>,
    user: Option<&Path>,
) -> BTreeSet<PathBuf> {
    let mut pending: Vec<PathBuf> = Vec::new();
    for folder in folders {
        pending.extend(START_UP.map(|name| folder.join(name)));
        pending.extend(files_under(&folder.join("pvs-patches"), 1).filter(|p| is_source(p)));
    }
    let mut found: BTreeSet<PathBuf> = BTreeSet::new();
    let mut read: BTreeSet<PathBuf> = BTreeSet::new();
    while let Some(path) = pending.pop() {
        let Some(real) = path.canonicalize().ok().filter(|real| real.is_file()) else {
            continue;
        };
        if is_small(&real) && read.insert(real.clone()) {
            pending.extend(named_files(&path, user));
        }
        found.insert(path);
    }
    found
}

/// The files that a Lisp file or a `.pvslib` may load: each string that could be a file's name.
fn named_files(path: &Path, user: Option<&Path>) -> Vec<PathBuf> {
    let text = String::from_utf8_lossy(&fs::read(path).unwrap_or_default()).into_owned();
    let names: Vec<&str> = match path.ends_with(".pvslib") {
        true => text.split([':', '#', '\n']).map(str::trim).collect(),
        false => (text.lines().filter(|line| line.contains("load")))
            .flat_map(|line| line.split('"').skip(1).step_by(2))
            .collect(),
    };
    let folder = path.parent().unwrap_or(path);
    let spellings = |name: &str| ["", ".lisp", ".fasl"].map(|end| format!("{name}{end}"));
    (names.into_iter().flat_map(spellings))
        .map(|name| match (name.strip_prefix("~/"), user) {
            (Some(rest), Some(user)) => user.join(rest),
            _ => folder.join(name),
        })
        .collect()
}
