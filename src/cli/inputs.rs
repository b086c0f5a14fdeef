//! From the paths on the command line to the files to read and to write.

use super::args::Files;
use crate::stage::emit;
use crate::stage::syntax::{self, limits};
use std::collections::{HashMap, HashSet};
use std::fs::File;
use std::hash::Hash;
use std::io::{self, Read};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf, absolute};
use walkdir::{DirEntry, WalkDir};

/// More than the parser takes, so that it is the one to refuse an endless input.
const MAX_BYTES: u64 = limits::FILE_BYTES as u64 + 1;

#[derive(Clone, Debug)]
pub struct Input {
    pub path: PathBuf,
    /// The file's name without its extension.
    pub stem: String,
    /// Standard input has none without `--out-dir`.
    pub output: Option<PathBuf>,
    /// Why it is not to be read.
    pub fault: Option<String>,
}

pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> = match is_stdin(path) {
        true => Box::new(io::stdin()),
        false => Box::new(File::open(path)?),
    };
    let mut bytes = Vec::new();
    source.take(MAX_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub fn source(path: &Path) -> Result<String, syntax::Error> {
    let unreadable = |error| syntax::Error::of_file(format!("cannot read it: {error}"));
    syntax::decode(&read(path).map_err(unreadable)?)
}

/// Differs after a file was saved, whether in place or by renaming.
pub type Stamp = Option<(u64, u64, i64, i64)>;

pub fn stamp(path: &Path) -> Stamp {
    let file = path.metadata().ok().filter(std::fs::Metadata::is_file);
    file.map(|file| (file.ino(), file.len(), file.ctime(), file.ctime_nsec()))
}

impl Input {
    /// A file that another imports.
    pub fn imported(path: PathBuf, files: &Files) -> Self {
        let mut input = Self::new(path, files.out_dir.as_deref());
        input
            .output
            .take_if(|_| !files.only.is_empty() && files.out_dir.is_none());
        input
    }

    fn new(path: PathBuf, out_dir: Option<&Path>) -> Self {
        let (stem, folder) = match path.file_stem() {
            Some(stem) if !is_stdin(&path) => (stem.to_string_lossy(), out_dir.or(path.parent())),
            _ => ("stdin".into(), out_dir),
        };
        let name = format!("{}.pvs", emit::theory_name(&stem));
        Self {
            output: folder.map(|folder| folder.join(name)),
            stem: stem.into_owned(),
            path,
            fault: None,
        }
    }

    fn faulty(path: &Path, fault: String) -> Self {
        Self {
            path: path.to_owned(),
            stem: String::new(),
            output: None,
            fault: Some(fault),
        }
    }
}

pub fn ends_in(path: &Path, ending: &str) -> bool {
    path.extension()
        .is_some_and(|e| e.eq_ignore_ascii_case(ending))
}

/// All under a folder, sorted. Hidden files are an editor's or a system's.
pub fn walk(folder: &Path) -> impl Iterator<Item = Result<DirEntry, walkdir::Error>> {
    (WalkDir::new(folder).follow_links(true).sort_by_file_name())
        .into_iter()
        .filter_entry(|e| e.depth() == 0 || !e.file_name().as_encoded_bytes().starts_with(b"."))
}

/// The `.tm` and `.fpcore` files under a folder.
fn search(folder: &Path, out_dir: Option<&Path>) -> Vec<Input> {
    let is_tm = |path: &Path| ends_in(path, "tm") || ends_in(path, "fpcore");
    let mut found = Vec::new();
    for entry in walk(folder) {
        match entry {
            Ok(entry) if entry.file_type().is_file() && is_tm(entry.path()) => {
                found.push(Input::new(entry.into_path(), out_dir));
            }
            Ok(_) => {}
            // A loop of links, or a broken link to something else, hides no input.
            Err(error) => {
                let path = error.path().unwrap_or(folder);
                if let Some(cause) = error.io_error().filter(|_| is_tm(path) || path.is_dir()) {
                    found.push(Input::faulty(path, format!("cannot read it: {cause}")));
                }
            }
        }
    }
    if found.is_empty() {
        found.push(Input::faulty(folder, "this folder has no .tm file".into()));
    }
    found
}

/// One spelling for all the paths of a file that need not exist.
pub fn identity(path: &Path) -> PathBuf {
    let whole = absolute(path).unwrap_or_else(|_| path.to_owned());
    let in_folder = || Some(whole.parent()?.canonicalize().ok()?.join(path.file_name()?));
    in_folder().unwrap_or(whole)
}

/// One spelling for the paths that are one file on macOS, which ignores case.
pub fn caseless(path: &Path) -> String {
    identity(path).to_string_lossy().to_lowercase()
}

/// For each name of an output, the inputs that write to it.
fn writers<K: Hash + Eq>(inputs: &[Input], name: fn(&Path) -> K) -> HashMap<K, Vec<usize>> {
    let mut writers: HashMap<K, Vec<usize>> = HashMap::new();
    for (place, input) in inputs.iter().enumerate() {
        if let Some(output) = &input.output {
            writers.entry(name(output)).or_default().push(place);
        }
    }
    writers
}

/// Refuses inputs whose outputs differ only in case, wherever it runs: such a project loses a
/// theory as soon as it is opened on macOS.
fn mark_case_clashes(inputs: &mut [Input]) {
    for places in writers(inputs, caseless).into_values() {
        for &place in &places {
            let Some(&other) = places.iter().find(|&&other| other != place) else {
                continue;
            };
            let fault = format!(
                "its theory and that of {} have names that differ only in case, and are one file \
                 on macOS; rename one, or pass --force",
                inputs[other].path.display()
            );
            inputs[place].fault.get_or_insert(fault);
        }
    }
}

/// Refuses inputs that would overwrite each other's output, or an input.
fn mark_clashes(inputs: &mut [Input]) {
    for (output, places) in writers(inputs, identity) {
        for &place in &places {
            let shown = inputs[place].output.as_ref().unwrap_or(&output).display();
            let clash = match places.iter().find(|&&other| other != place) {
                Some(&other) => Some(format!(
                    "it and {} would both be written to {shown}; rename one, or give each a \
                     folder of its own",
                    inputs[other].path.display()
                )),
                None => (identity(&inputs[place].path) == output)
                    .then(|| "this is a PVS file; give the .tm file that it comes from".to_owned()),
            };
            inputs[place].fault = inputs[place].fault.take().or(clash);
        }
    }
}

pub fn mark_all_clashes(inputs: &mut [Input], files: &Files) {
    mark_clashes(inputs);
    if !files.force {
        mark_case_clashes(inputs);
    }
}

/// Each file once, in the order given. A shard does not depend on that order.
pub fn collect(files: &Files) -> Vec<Input> {
    let out_dir = files.out_dir.as_deref();
    let mut inputs: Vec<Input> = Vec::new();
    for path in &files.paths {
        match path.is_dir() && !is_stdin(path) {
            true => inputs.extend(search(path, out_dir)),
            false => inputs.push(Input::new(path.clone(), out_dir)),
        }
    }
    let mut seen: HashSet<PathBuf> = HashSet::new();
    inputs.retain(|input| seen.insert(identity(&input.path)));
    if !files.only.is_empty() && out_dir.is_none() {
        inputs.iter_mut().for_each(|input| input.output = None);
    }
    mark_all_clashes(&mut inputs, files);
    let Some(shard) = files.shard else {
        return inputs;
    };
    inputs.sort_by_cached_key(|input| absolute(&input.path).ok());
    let rest = inputs.into_iter().skip(shard.part);
    rest.step_by(shard.parts).collect()
}
