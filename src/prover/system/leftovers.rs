//! Tells what a killed run left on disk from what a living one is using.
//!
//! Each temporary file or folder has this machine's mark in its name, and its run holds a lock on
//! it, which the system takes back however the run ends. Other machines' locks may not show.

use super::digest::digest;
use rustix::fs::{FlockOperation, Mode, OFlags, flock};
use rustix::io::{Errno, retry_on_intr};
use rustix::process::geteuid;
use std::fs::{self, File};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::sync::LazyLock;

pub(crate) static MARK: LazyLock<String> = LazyLock::new(|| {
    let mut host = [0u8; 256];
    // SAFETY: it writes no more than the buffer's length.
    unsafe { libc::gethostname(host.as_mut_ptr().cast(), host.len()) };
    format!("tm2pvs_{}_", &digest([host])[..8])
});

fn open(path: &Path) -> rustix::io::Result<File> {
    let flags = OFlags::RDONLY | OFlags::NOFOLLOW | OFlags::NONBLOCK | OFlags::CLOEXEC;
    rustix::fs::open(path, flags, Mode::empty()).map(File::from)
}

/// Makes a file or folder, which no [`sweep`] removes while the lock that this returns is open.
pub(crate) fn held<T: AsRef<Path>>(make: impl Fn() -> io::Result<T>) -> io::Result<(T, File)> {
    loop {
        let made = make()?;
        let lock = match open(made.as_ref()) {
            Err(Errno::NOENT) => continue,
            opened => opened?,
        };
        // Where there are no locks, no sweep gets one either.
        let _ = retry_on_intr(|| flock(&lock, FlockOperation::LockShared));
        // Otherwise a sweep came before the lock.
        if made.as_ref().exists() {
            return Ok((made, lock));
        }
    }
}

fn remove_if_abandoned(path: &Path) -> io::Result<()> {
    let lock = open(path)?;
    let facts = lock.metadata()?;
    if facts.uid() != geteuid().as_raw() {
        return Ok(());
    }
    flock(&lock, FlockOperation::NonBlockingLockExclusive)?;
    match facts.is_dir() {
        true => fs::remove_dir_all(path),
        false => fs::remove_file(path),
    }
}

/// Removes from a folder what this user's killed runs left there.
pub(crate) fn sweep(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().contains(&*MARK) {
            let _ = remove_if_abandoned(&entry.path());
        }
    }
}
