//! Whether only this user can have written the cache, which holds a program and verdicts.

use rustix::process::geteuid;
use std::fs::{self, Metadata};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};

const GROUP_WRITES: u32 = 0o020;
const ALL_WRITE: u32 = 0o002;
const OTHERS_ENTER: u32 = 0o011;
/// Only an entry's owner may rename it, as in `/tmp`.
const STICKY: u32 = 0o1000;

/// Why a cache is refused.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Exposed {
    #[error("{} belongs to another user", .0.display())]
    Foreign(PathBuf),
    #[error("others can write to {}", .0.display())]
    Writable(PathBuf),
}

/// Fails if a file is another's, or has one of the `forbidden` bits of a mode.
fn check_entry(path: &Path, facts: &Metadata, forbidden: u32) -> Result<(), Exposed> {
    if facts.uid() != geteuid().as_raw() {
        Err(Exposed::Foreign(path.to_owned()))
    } else if facts.mode() & forbidden != 0 {
        Err(Exposed::Writable(path.to_owned()))
    } else {
        Ok(())
    }
}

/// Checks a key's folder, which need not exist, with its entries and the cache that holds it.
/// Whoever can write to a folder above the cache can put another in its place.
pub(crate) fn check(root: &Path, folder: &Path) -> Result<(), Exposed> {
    let is_open = |facts: Metadata| facts.mode() & (ALL_WRITE | STICKY) == ALL_WRITE;
    let mut above = root.ancestors().skip(1);
    if let Some(open) = above.find(|path| fs::metadata(path).is_ok_and(is_open)) {
        return Err(Exposed::Writable(open.to_owned()));
    }
    let mut forbidden = GROUP_WRITES | ALL_WRITE;
    for path in [root, folder] {
        let Ok(facts) = fs::metadata(path) else {
            return Ok(());
        };
        check_entry(path, &facts, forbidden)?;
        if path == folder && facts.mode() & OTHERS_ENTER == 0 {
            forbidden = 0;
        }
    }
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).try_for_each(|path| {
        fs::metadata(&path).map_or(Ok(()), |facts| check_entry(&path, &facts, forbidden))
    })
}
