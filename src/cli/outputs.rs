//! Writes files in one step, and never over a user's own work.

use super::compute::Unit;
use super::console::{self, shown};
use crate::stage::emit;
use crate::stage::prover::cleanup::write_atomically;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;

fn cannot_write(path: &Path, cause: impl std::fmt::Display) -> String {
    format!("cannot write {}: {cause}", shown(path))
}

/// Writes a report, which replaces the last one. The path may be a device or a pipe.
pub fn write(path: &Path, text: &str) -> Result<(), String> {
    let written = match path.exists() && !path.is_file() {
        true => fs::write(path, text),
        false => write_atomically(path, text.as_bytes()),
    };
    written.map_err(|error| cannot_write(path, error))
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
    write(path, text)?;
    set_aside(&path.with_extension("prf"))
}

pub fn write_proofs(path: &Path, text: &str) -> Result<(), String> {
    if is_due(path, text, |_| true)? {
        set_aside(path)?;
        write(path, text)?;
    }
    Ok(())
}

fn set_aside(proofs: &Path) -> Result<(), String> {
    let aside = proofs.with_extension("prf.old");
    match fs::rename(proofs, &aside) {
        Ok(()) => {
            let (from, to) = (shown(proofs), shown(&aside));
            console::note(&format!("{from} is out of date, and was moved to {to}"));
            Ok(())
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        Err(error) => Err(cannot_write(&aside, error)),
    }
}

/// Writes each theory, or gives its unit the fault.
pub fn write_all(units: &mut [Unit], force: bool) {
    for unit in units {
        let (Some(work), Some(path)) = (unit.sound(), &unit.input.output) else {
            continue;
        };
        let text = &work.theory.text;
        unit.input.fault = match is_due(path, text, |old| force || emit::is_pristine(old)) {
            Ok(true) => write_theory(path, text).err(),
            other => other.err(),
        };
    }
}

/// Whether each output is as it would be written. Names those that are not.
pub fn are_current(units: &[Unit]) -> bool {
    let mut current = true;
    for unit in units {
        let (Some(work), Some(path)) = (unit.sound(), &unit.input.output) else {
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
