//! The cache as a whole: a folder for each key, of which only the last few are kept.
//!
//! A run holds a shared lock on its folder's file `used`, whose date is that of the last run.

use crate::stage::prover::install::places::variable;
use crate::stage::prover::system::files::{age, open_lock};
use rustix::fs::{FlockOperation, flock};
use rustix::io::{Errno, retry_on_intr};
use std::fs::{self, File};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use walkdir::WalkDir;

/// How many folders are kept. One with an image takes up to a gigabyte.
const KEPT: usize = 4;
pub(crate) const NAME_DIGITS: usize = 24;
/// Ends the name of a folder that is being removed.
const GONE: &str = "gone";

/// Where the environment says that the cache is.
pub(crate) fn find() -> Option<PathBuf> {
    let xdg = variable("XDG_CACHE_HOME").map(PathBuf::from);
    let shared = (xdg.filter(|folder| folder.is_absolute()))
        .or_else(|| Some(PathBuf::from(variable("HOME")?).join(".cache")));
    (variable("TM2PVS_CACHE_DIR").map(PathBuf::from)).or_else(|| Some(shared?.join("tm2pvs")))
}

/// The folders that tm2pvs made. The root is the user's choice, and may hold other things too.
fn folders(root: &Path) -> Vec<PathBuf> {
    let is_ours = |path: &PathBuf| {
        let stem = path.file_stem().unwrap_or_default().as_encoded_bytes();
        let is_key = stem.len() == NAME_DIGITS && stem.iter().all(u8::is_ascii_hexdigit);
        is_key
            && match path.extension() {
                None => path.join("lock").is_file(),
                Some(end) => end == GONE,
            }
    };
    let entries = fs::read_dir(root).into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).filter(is_ours).collect()
}

fn bytes_in(folder: &Path) -> u64 {
    let entries = WalkDir::new(folder).into_iter().flatten();
    let files = entries.flat_map(|entry| entry.metadata());
    files.filter(|f| f.is_file()).map(|file| file.len()).sum()
}

/// In bytes.
pub(crate) fn size(root: &Path) -> u64 {
    folders(root).iter().map(|folder| bytes_in(folder)).sum()
}

/// Makes a folder, and keeps it from being removed while the file that this returns is open.
/// Fails unless the folder can be written and locked.
pub(crate) fn claim(folder: &Path) -> io::Result<File> {
    loop {
        let path = folder.join("used");
        let used = open_lock(&path)?;
        retry_on_intr(|| flock(&used, FlockOperation::LockShared))?;
        // Otherwise the folder was removed while this waited.
        let held = used.metadata()?.ino();
        if fs::metadata(&path).is_ok_and(|file| file.ino() == held) {
            tempfile::tempfile_in(folder)?;
            open_lock(&folder.join("lock"))?;
            let _ = used.set_modified(SystemTime::now());
            return Ok(used);
        }
    }
}

/// Returns whether the folder is gone: one that a run is using stays.
fn remove(folder: &Path) -> io::Result<bool> {
    let gone = folder.with_extension(GONE);
    if folder != gone {
        let used = open_lock(&folder.join("used"))?;
        match flock(&used, FlockOperation::NonBlockingLockExclusive) {
            Err(Errno::WOULDBLOCK) => return Ok(false),
            locked => locked?,
        }
        let _ = fs::remove_dir_all(&gone);
        fs::rename(folder, &gone)?;
    }
    match fs::remove_dir_all(gone) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(error),
        _ => Ok(true),
    }
}

/// Removes all but the folders that were used last. What cannot be removed stays for next time.
pub(crate) fn trim(root: &Path) {
    let (mut folders, half_gone): (Vec<_>, Vec<_>) =
        (folders(root).into_iter()).partition(|folder| folder.extension().is_none());
    folders.sort_by_cached_key(|folder| age(&folder.join("used")).or_else(|| age(folder)));
    for folder in folders.iter().skip(KEPT).chain(&half_gone) {
        let _ = remove(folder);
    }
}

/// Removes every folder that no run is using. Returns the bytes freed, and how many stay.
pub(crate) fn clear(root: &Path) -> io::Result<(u64, usize)> {
    let (mut freed, mut in_use) = (0, 0);
    for folder in folders(root) {
        let bytes = bytes_in(&folder);
        match remove(&folder)? {
            true => freed += bytes,
            false => in_use += 1,
        }
    }
    Ok((freed, in_use))
}
