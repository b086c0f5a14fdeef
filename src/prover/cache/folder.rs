//! What is kept between runs for one key: [`Binaries`], an image, and verdicts.
//!
//! ```text
//! library-proved   proveit's totals for the library
//! proved/DIGEST    one file for each theory that was proved whole
//! swept            dated when old verdicts were last removed
//! ```

use super::binaries::Binaries;
use super::privacy::{self, Exposed};
use super::root;
use crate::stage::emit::Theory;
use crate::stage::prover::install::key::Key;
use crate::stage::prover::library;
use crate::stage::prover::system::cleanup::{Scratch, write_atomically};
use crate::stage::prover::system::digest::digest;
use crate::stage::prover::system::files::{age, create_private};
use crate::stage::prover::system::leftovers;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

const DAY: Duration = Duration::from_secs(24 * 60 * 60);
const VERDICT_DAYS: u32 = 90;

#[derive(Debug)]
pub(crate) struct Cache {
    pub key: Key,
    pub binaries: Binaries,
    /// The folder and the claim on it, unless none could be written.
    lasting: Option<(PathBuf, File)>,
    /// Why there is no folder, if one was refused.
    pub refusal: Option<Exposed>,
    keeps_verdicts: bool,
    /// What this run knows of the library's proofs, where no verdict is kept.
    totals: Mutex<Option<String>>,
    _scratch: Option<Scratch>,
}

/// Whether a folder can stand in `PVS_LIBRARY_PATH`. If not, the library goes to a scratch folder.
fn suits_lisp(folder: &Path) -> bool {
    let misread = |c: char| !c.is_ascii() || c.is_control() || ":*?[]\\\"~".contains(c);
    !folder.to_string_lossy().contains(misread)
}

/// Once a day, removes the verdicts that are too old.
fn sweep(folder: &Path) {
    let mark = folder.join("swept");
    if age(&mark).is_some_and(|age| age < DAY) || fs::write(mark, "swept").is_err() {
        return;
    }
    let entries = fs::read_dir(folder.join("proved")).into_iter().flatten();
    for path in entries.flatten().map(|entry| entry.path()) {
        if age(&path) > Some(DAY * VERDICT_DAYS) {
            let _ = fs::remove_file(path);
        }
    }
}

/// The folder for a key's name and the claim on it, if it can be written.
fn enter(root: &Path, name: &str) -> Result<Option<(PathBuf, File)>, Exposed> {
    let Ok(root) = create_private(root).and_then(|()| root.canonicalize()) else {
        return Ok(None);
    };
    let folder = root.join(&name[..root::NAME_DIGITS]);
    privacy::check(&root, &folder)?;
    Ok(root::claim(&folder).ok().and_then(|claim| {
        root::trim(&root);
        leftovers::sweep(&folder);
        sweep(&folder);
        Some((folder.canonicalize().ok()?, claim))
    }))
}

impl Cache {
    /// Opens the folder for a key and the Lisp that the driver adds to PVS, or where that fails a
    /// scratch folder.
    pub fn open(
        root: Option<PathBuf>,
        key: Key,
        lisp: &[(&str, &str)],
        nasalib: Option<PathBuf>,
        keeps_verdicts: bool,
    ) -> io::Result<Self> {
        let files = (library::FILES.iter().chain(lisp)).flat_map(|&(name, text)| [name, text]);
        let name = digest(files.chain([&key.base, env!("CARGO_PKG_VERSION")]));
        let (lasting, refusal) = match root.or_else(root::find).map(|root| enter(&root, &name)) {
            Some(Err(exposed)) => (None, Some(exposed)),
            Some(Ok(lasting)) => (lasting, None),
            None => (None, None),
        };
        let folder = lasting.as_ref().map(|(folder, _)| folder.as_path());
        let (holder, scratch) = match folder {
            Some(folder) if suits_lisp(folder) => (folder.to_owned(), None),
            _ => {
                let scratch = Scratch::new()?;
                (scratch.path().to_owned(), Some(scratch))
            }
        };
        Ok(Self {
            key,
            binaries: Binaries {
                lib: holder.join("lib"),
                lock: folder.unwrap_or(&holder).join("lock"),
                nasalib,
            },
            lasting,
            refusal,
            keeps_verdicts,
            totals: Mutex::default(),
            _scratch: scratch,
        })
    }

    /// The folder, if it outlives this run.
    pub fn folder(&self) -> Option<&Path> {
        self.lasting.as_ref().map(|(folder, _)| folder.as_path())
    }

    fn verdict_file(&self, name: &str) -> Option<PathBuf> {
        Some(self.folder().filter(|_| self.keeps_verdicts)?.join(name))
    }

    /// The file for a theory's verdict, and what it holds if that is "proved".
    fn entry(&self, theory: &Theory) -> Option<(PathBuf, String)> {
        let rests_on = format!("{:?}", theory.rests_on);
        let name = digest([&theory.text, &rests_on, &self.key.others]);
        let is_covered = library::imports(&theory.text).all(|import| self.key.covers(import));
        let path = self.verdict_file("proved").filter(|_| is_covered)?;
        Some((path.join(&name), digest([&name, "proved"])))
    }

    pub fn is_proved(&self, theory: &Theory) -> bool {
        (self.entry(theory))
            .is_some_and(|(path, content)| fs::read_to_string(path).is_ok_and(|t| t == content))
    }

    pub fn set_proved(&self, theory: &Theory, proved: bool) {
        if let Some((path, content)) = self.entry(theory) {
            record(&path, proved.then_some(&content));
        }
    }

    pub fn library_totals(&self) -> Option<String> {
        let Some(path) = self.verdict_file("library-proved") else {
            return (self.totals.lock().unwrap_or_else(PoisonError::into_inner)).clone();
        };
        (fs::read_to_string(path).ok()).filter(|text| text.ends_with(" succeeded"))
    }

    pub fn set_library_totals(&self, totals: Option<&str>) {
        *self.totals.lock().unwrap_or_else(PoisonError::into_inner) = totals.map(str::to_owned);
        if let Some(path) = self.verdict_file("library-proved") {
            record(&path, totals);
        }
    }
}

/// An entry that cannot be written costs time in a later run, and nothing else.
fn record(path: &Path, content: Option<&str>) {
    let _ = match content {
        Some(content) => write_atomically(path, content.as_bytes()),
        None => fs::remove_file(path),
    };
}
