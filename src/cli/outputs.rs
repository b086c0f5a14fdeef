//! Writes files in one step, and never over a user's own work.

use super::compute::Unit;
use super::console::{self, shown};
use super::kinds::{self, Kind};
use crate::stage::emit;
use crate::stage::prover::cleanup::write_atomically;
use crate::stage::prover::leftovers;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> String {
    format!("cannot write {}: {cause}", shown(path))
}

/// Whether a path is a device or a pipe, even if that leads to a file, as `/dev/stdout` can.
fn is_stream(path: &Path) -> bool {
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"];
    is_descriptor.iter().any(|name| path.starts_with(name)) || (path.exists() && !path.is_file())
}

/// Replaces a file, or writes to a device or a pipe.
pub fn write(path: &Path, text: &str) -> Result<(), String> {
    let written = match is_stream(path) {
        true => (File::options().append(true).open(path))
            .and_then(|mut stream| stream.write_all(text.as_bytes())),
        false => write_atomically(path, text.as_bytes()),
    };
    written.map_err(|error| cannot_write(path, error))
}

/// Fails if writing a file of some kind to a path would lose a file of another.
pub fn check_kind(path: &Path, kind: Kind) -> Result<(), String> {
    if is_stream(path) {
        return Ok(());
    }
    let mut start = Vec::new();
    match File::open(path).and_then(|file| file.take(kinds::START_BYTES).read_to_end(&mut start)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Err(error) => Err(cannot_write(path, error)),
        Ok(_) if start.is_empty() || kind.starts(&String::from_utf8_lossy(&start)) => Ok(()),
        Ok(_) => Err(format!(
            "{} is not {} that tm2pvs wrote; move it away, or pass --force to overwrite it",
            shown(path),
            kind.noun()
        )),
    }
}

/// What is at a path now, if anything.
fn existing(path: &Path) -> Result<Option<Vec<u8>>, String> {
    if path.exists() && !path.is_file() {
        return Err(cannot_write(path, "it is not a file"));
    }
    match fs::read(path) {
        Ok(bytes) => Ok(Some(bytes)),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(cannot_write(path, error)),
    }
}

/// Line ends do not count, since git may convert them.
fn same(old: &[u8], text: &str) -> bool {
    String::from_utf8_lossy(old).replace("\r\n", "\n") == text
}

/// Whether a file has to be written to hold `text`. Fails if that would lose something that is not
/// `replaceable`. A file that is up to date keeps its date, and so PVS keeps its binary.
pub fn is_due(path: &Path, text: &str, replaceable: impl Fn(&str) -> bool) -> Result<bool, String> {
    match existing(path)? {
        Some(old) if same(&old, text) => Ok(false),
        Some(old) if !replaceable(&String::from_utf8_lossy(&old)) => Err(format!(
            "{} was edited, or was not written by this tm2pvs; move it away, or pass --force to \
             overwrite it",
            shown(path)
        )),
        _ => Ok(true),
    }
}

/// Writes a theory. PVS would prefer the last theory's `.prf` file to the new scripts, so that goes.
pub fn write_theory(path: &Path, text: &str) -> Result<(), String> {
    set_aside(&path.with_extension("prf"))?;
    write(path, text)
}

pub fn write_proofs(path: &Path, text: &str) -> Result<(), String> {
    if is_due(path, text, |_| true)? {
        set_aside(path)?;
        write(path, text)?;
    }
    Ok(())
}

/// Moves a `.prf` file to the first of `.prf.old`, `.prf.old.2` and so on that is free, or that
/// holds the same bytes. Any of them may be the only copy of a user's proof.
fn set_aside(proofs: &Path) -> Result<(), String> {
    let Some(bytes) = existing(proofs)? else {
        return Ok(());
    };
    let is_plain_file = |path: &Path| fs::symlink_metadata(path).map(|file| file.is_file());
    let mut names = (1..).map(|count| match count {
        1 => proofs.with_extension("prf.old"),
        _ => proofs.with_extension(format!("prf.old.{count}")),
    });
    let is_free = |aside: &PathBuf| match is_plain_file(aside) {
        Ok(is_file) => is_file && fs::read(aside).is_ok_and(|kept| kept == bytes),
        Err(_) => true,
    };
    let aside = names
        .find(is_free)
        .expect("a folder has finitely many files");
    fs::rename(proofs, &aside).map_err(|error| cannot_write(&aside, error))?;
    let (from, to) = (shown(proofs), shown(&aside));
    console::note(&format!("{from} is out of date, and was moved to {to}"));
    Ok(())
}

/// Names the files of earlier runs that are one file with a new theory on macOS.
fn note_case_clashes(units: &[Unit]) {
    let mut folders: BTreeMap<&Path, HashMap<OsString, &Path>> = BTreeMap::new();
    let sound = units.iter().filter(|unit| unit.sound().is_some());
    for path in sound.filter_map(|unit| unit.input.output.as_deref()) {
        if let (Some(folder), Some(name)) = (path.parent(), path.file_name()) {
            (folders.entry(folder).or_default()).insert(name.to_ascii_lowercase(), path);
        }
    }
    for (folder, theories) in folders {
        let entries = fs::read_dir(Path::new(".").join(folder)).into_iter();
        for name in entries.flatten().flatten().map(|entry| entry.file_name()) {
            let theory = theories.get(&name.to_ascii_lowercase());
            if let Some(theory) = theory.filter(|path| path.file_name() != Some(&name)) {
                let (new, old) = (shown(theory), shown(&folder.join(name)));
                console::note(&format!(
                    "{new} and {old} differ only in case, and are one file on macOS"
                ));
            }
        }
    }
}

/// Writes each theory, or gives its unit the fault.
pub fn write_all(units: &mut [Unit], force: bool) {
    note_case_clashes(units);
    let outputs = units.iter().filter_map(|unit| unit.input.output.as_deref());
    for folder in outputs.filter_map(Path::parent).collect::<BTreeSet<_>>() {
        leftovers::sweep(&Path::new(".").join(folder));
    }
    for unit in units.iter_mut() {
        let Some((work, path)) = unit.output() else {
            continue;
        };
        let text = &work.theory.text;
        unit.input.fault = match is_due(path, text, |old| force || emit::is_pristine(old)) {
            Ok(true) => write_theory(path, text).err(),
            other => other.err(),
        };
    }
    for place in 0..units.len() {
        let mut imported = units[place].imports.iter().map(|other| &units[*other]);
        if let Some(other) = imported
            .find(|other| other.sound().is_none())
            .filter(|_| units[place].sound().is_some())
        {
            units[place].input.fault = Some(format!(
                "it imports {}, whose theory was not written",
                shown(&other.input.path)
            ));
        }
    }
}

/// Whether each output is as it would be written. Names those that are not.
pub fn are_current(units: &[Unit]) -> bool {
    let mut current = true;
    for unit in units {
        let Some((work, path)) = unit.output() else {
            continue;
        };
        let state = match existing(path) {
            Ok(Some(old)) if same(&old, &work.theory.text) => continue,
            Ok(Some(_)) => "is out of date",
            Ok(None) => "is missing",
            Err(_) => "cannot be read",
        };
        let (output, input) = (shown(path), shown(&unit.input.path));
        console::error(&format!("{output} {state}; run tm2pvs on {input}"));
        current = false;
    }
    current
}
