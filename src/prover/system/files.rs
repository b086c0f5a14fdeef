//! Walks, dates and locks the files of PVS, its libraries and the cache.

use std::ffi::OsStr;
use std::fs::{self, DirBuilder, File};
use std::io;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};
use std::time::Duration;
use walkdir::WalkDir;

/// The files under a folder, in a fixed order, without what PVS and git keep there.
pub(crate) fn files_under(folder: &Path, depth: usize) -> impl Iterator<Item = PathBuf> + use<> {
    WalkDir::new(folder)
        .max_depth(depth)
        .follow_links(true)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(|entry| entry.file_name() != "pvsbin" && entry.file_name() != ".git")
        .filter_map(Result::ok)
        .filter(|entry| entry.file_type().is_file())
        .map(walkdir::DirEntry::into_path)
}

pub(crate) fn size_and_date(path: &Path) -> String {
    let facts = fs::metadata(path).map(|file| (file.len(), file.modified().ok()));
    format!("{path:?} {:?}", facts.ok())
}

/// The time since a file was last written.
pub(crate) fn age(path: &Path) -> Option<Duration> {
    let written = fs::metadata(path).ok()?.modified().ok()?;
    Some(written.elapsed().unwrap_or_default())
}

/// Whether PVS reads such a file of a library, and did not make it itself.
pub(crate) fn is_source(path: &Path) -> bool {
    let name = path.file_name().and_then(OsStr::to_str).unwrap_or("");
    let read = [".pvs", ".lisp", ".pvslib", "pvs-strategies", "-attachments"];
    let made = ["_adt.pvs", "_codt.pvs"];
    read.iter().any(|end| name.ends_with(end)) && !made.iter().any(|end| name.ends_with(end))
}

/// Makes a folder and those above it, where they are missing, for this user alone.
pub(crate) fn create_private(folder: &Path) -> io::Result<()> {
    DirBuilder::new().recursive(true).mode(0o700).create(folder)
}

/// A file to `flock`.
pub(crate) fn open_lock(path: &Path) -> io::Result<File> {
    create_private(path.parent().unwrap_or(path))?;
    let mut options = File::options();
    options.read(true).append(true).create(true).open(path)
}
