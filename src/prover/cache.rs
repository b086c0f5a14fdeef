//! What is kept between runs for one PVS, one NASALib and one library.
//!
//! ```text
//! KEY/lib/taylor_models/   the library, with the binaries that PVS makes of it
//! KEY/lock                 held by each PVS while it loads; by one alone if it may write binaries
//! KEY/typechecked          NASALib's state, then the imports whose binaries are up to date
//! KEY/writing              the library's `.pvscontext` as it was, while a PVS may write binaries
//! KEY/library-proved       proveit's totals for the library
//! KEY/proved/DIGEST        one file for each theory that was proved whole
//! ```

use super::cleanup::{Scratch, write_atomically};
use super::{Install, digest, library};
use crate::stage::emit::Theory;
use rustix::fs::{FlockOperation, flock};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{env, io};
use walkdir::WalkDir;

#[derive(Debug)]
pub(super) struct Cache {
    folder: PathBuf,
    /// The folder that holds the library, for `PVS_LIBRARY_PATH`.
    pub lib: PathBuf,
    /// Whether the folder outlives this run.
    pub lasting: bool,
    _scratch: Option<Scratch>,
}

fn default_root() -> Option<PathBuf> {
    let named = |name: &str| env::var_os(name).filter(|value| !value.is_empty());
    let xdg = named("XDG_CACHE_HOME").map(PathBuf::from);
    let shared = (xdg.filter(|folder| folder.is_absolute()))
        .or_else(|| Some(PathBuf::from(named("HOME")?).join(".cache")));
    (named("TM2PVS_CACHE_DIR").map(PathBuf::from)).or_else(|| Some(shared?.join("tm2pvs")))
}

fn open_lock(folder: &Path) -> io::Result<File> {
    let mut options = File::options();
    options.read(true).append(true).create(true);
    options.open(folder.join("lock"))
}

/// Fails unless the folder can be written and locked.
fn prepare(folder: &Path) -> io::Result<PathBuf> {
    fs::create_dir_all(folder)?;
    tempfile::tempfile_in(folder)?;
    match flock(open_lock(folder)?, FlockOperation::NonBlockingLockShared) {
        Ok(()) | Err(rustix::io::Errno::WOULDBLOCK) => folder.canonicalize(),
        Err(error) => Err(error.into()),
    }
}

/// Whether a folder can stand in `PVS_LIBRARY_PATH`. If not, the library goes to a scratch folder.
fn suits_lisp(folder: &Path) -> bool {
    let misread = |c: char| !c.is_ascii() || c.is_control() || ":*?[]\\\"~".contains(c);
    !folder.to_string_lossy().contains(misread)
}

/// The files that PVS needs in order to use the library. Its proofs would only slow the load.
fn sources() -> impl Iterator<Item = &'static (&'static str, &'static str)> {
    (library::FILES.iter()).filter(|(name, _)| !name.ends_with(".prf"))
}

impl Cache {
    /// Opens the folder for a fingerprint of PVS and NASALib, or where that fails a scratch folder.
    pub fn open(root: Option<PathBuf>, fingerprint: &str) -> io::Result<Self> {
        let files = library::FILES.iter().flat_map(|&(name, text)| [name, text]);
        let key = digest(files.chain([fingerprint, env!("CARGO_PKG_VERSION")]));
        let kept =
            (root.or_else(default_root)).and_then(|root| prepare(&root.join(&key[..24])).ok());
        let lasting = kept.is_some();
        let (folder, scratch) = match kept {
            Some(folder) if suits_lisp(&folder) => (folder, None),
            kept => {
                let scratch = Scratch::new()?;
                (kept.unwrap_or(scratch.path().to_owned()), Some(scratch))
            }
        };
        let lib = scratch.as_ref().map_or(folder.as_path(), Scratch::path);
        Ok(Self {
            lib: lib.join("lib"),
            folder,
            lasting,
            _scratch: scratch,
        })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    fn entry(&self, theory: &Theory) -> (PathBuf, String) {
        let name = digest([&theory.text, &format!("{:?}", theory.rests_on)]);
        let content = digest([&name, "proved"]);
        (self.folder.join("proved").join(name), content)
    }

    pub fn is_proved(&self, theory: &Theory) -> bool {
        let (path, content) = self.entry(theory);
        fs::read_to_string(path).is_ok_and(|found| found == content)
    }

    /// An entry that cannot be written costs time in a later run, and nothing else.
    pub fn set_proved(&self, theory: &Theory, proved: bool) {
        let (path, content) = self.entry(theory);
        let _ = match proved {
            true => write_atomically(&path, content.as_bytes()),
            false => fs::remove_file(path),
        };
    }

    pub fn library_totals(&self) -> Option<String> {
        let totals = fs::read_to_string(self.folder.join("library-proved")).ok();
        totals.filter(|text| text.ends_with(" succeeded"))
    }

    pub fn set_library_totals(&self, totals: Option<&str>) {
        let path = self.folder.join("library-proved");
        let _ = match totals {
            Some(totals) => write_atomically(&path, totals.as_bytes()),
            None => fs::remove_file(path),
        };
    }

    /// Where the records of the library's binaries are.
    fn beside_lib(&self, name: &str) -> PathBuf {
        self.lib.with_file_name(name)
    }

    fn is_intact(&self) -> bool {
        let folder = self.lib.join(library::NAME);
        sources().all(|(name, text)| {
            fs::read(folder.join(name)).is_ok_and(|found| found == text.as_bytes())
        })
    }

    fn context(&self) -> PathBuf {
        self.lib.join(library::NAME).join(".pvscontext")
    }

    /// Undoes the writes of a PVS that was killed, as any of them may be half done.
    fn roll_back(&self) -> io::Result<()> {
        let saved = self.beside_lib("writing");
        let before = fs::metadata(&saved)?;
        for entry in WalkDir::new(self.lib.join(library::NAME)) {
            let entry = entry?;
            let is_source = sources().any(|&(name, _)| entry.file_name() == name);
            let is_new = entry.metadata()?.modified()? >= before.modified()?;
            if is_new && entry.file_type().is_file() && !is_source {
                fs::remove_file(entry.path())?;
            }
        }
        match before.len() {
            0 => fs::remove_file(saved),
            _ => fs::rename(saved, self.context()),
        }
    }

    fn typechecked(&self, install: &Install) -> BTreeSet<String> {
        let record = fs::read_to_string(self.beside_lib("typechecked")).unwrap_or_default();
        match record.split_once('\n') {
            Some((state, imports)) if state == install.nasalib_state() => {
                imports.lines().map(str::to_owned).collect()
            }
            _ => BTreeSet::new(),
        }
    }

    /// Waits until a PVS may load `imports`: beside others if their binaries are up to date,
    /// and otherwise alone, as two that write one library's binaries at once both die.
    pub fn lease<'a>(
        &'a self,
        install: &'a Install,
        imports: BTreeSet<String>,
    ) -> io::Result<Lease<'a>> {
        fs::create_dir_all(&self.folder)?;
        let mut lease = Lease {
            cache: self,
            install,
            lock: open_lock(&self.folder)?,
            writes: None,
        };
        for operation in [FlockOperation::LockShared, FlockOperation::LockExclusive] {
            flock(&lease.lock, FlockOperation::Unlock)?;
            rustix::io::retry_on_intr(|| flock(&lease.lock, operation))?;
            let is_sound = self.is_intact() && !self.beside_lib("writing").exists();
            if is_sound && imports.is_subset(&self.typechecked(install)) {
                flock(&lease.lock, FlockOperation::LockShared)?;
                return Ok(lease);
            }
        }
        let was_killed = self.beside_lib("writing").exists();
        if was_killed || !self.is_intact() {
            let _ = fs::remove_file(self.beside_lib("typechecked"));
        }
        if !self.is_intact() || (was_killed && self.roll_back().is_err()) {
            let folder = self.lib.join(library::NAME);
            let _ = fs::remove_dir_all(&folder);
            fs::create_dir_all(&folder)?;
            for (name, text) in sources() {
                fs::write(folder.join(name), text)?;
            }
        }
        lease.writes = Some(&self.typechecked(install) | &imports);
        let context = fs::read(self.context()).unwrap_or_default();
        write_atomically(&self.beside_lib("writing"), &context)?;
        Ok(lease)
    }
}

/// The right to load libraries. Dropping it as it is means that PVS was killed while it loaded.
pub(super) struct Lease<'a> {
    cache: &'a Cache,
    install: &'a Install,
    lock: File,
    /// The imports that will be up to date, if this PVS is the one that may write.
    writes: Option<BTreeSet<String>>,
}

impl Lease<'_> {
    /// PVS has stopped writing binaries, with all of its imports `loaded` or not.
    pub fn release(self, loaded: bool) {
        let Some(imports) = self.writes else { return };
        if loaded {
            let mut lines = vec![self.install.nasalib_state()];
            lines.extend(imports);
            let path = self.cache.beside_lib("typechecked");
            let _ = write_atomically(&path, lines.join("\n").as_bytes());
        }
        let _ = fs::remove_file(self.cache.beside_lib("writing"));
    }
}
