//! The copy of the library that PVS reads, and who may write binaries into it and into NASALib.
//!
//! ```text
//! lib/taylor_models/   the library, with the binaries that PVS makes of it
//! typechecked          NASALib's state, then the imports whose binaries are up to date
//! writing              the library's `.pvscontext` as it was, while a PVS may write binaries
//! ```

use crate::stage::prover::library;
use crate::stage::prover::system::cleanup::write_atomically;
use crate::stage::prover::system::digest::digest;
use crate::stage::prover::system::files::{files_under, is_source, open_lock, size_and_date};
use rustix::fs::{FlockOperation, flock};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::PathBuf;
use walkdir::WalkDir;

#[derive(Debug)]
pub(crate) struct Binaries {
    /// The folder that holds the library, for `PVS_LIBRARY_PATH`.
    pub lib: PathBuf,
    /// Held by each PVS while it loads; by one alone if it may write binaries.
    pub lock: PathBuf,
    pub nasalib: Option<PathBuf>,
}

/// The files that PVS needs in order to use the library. Its proofs would only slow the load.
fn sources() -> impl Iterator<Item = &'static (&'static str, &'static str)> {
    (library::FILES.iter()).filter(|(name, _)| !name.ends_with(".prf"))
}

impl Binaries {
    fn folder(&self) -> PathBuf {
        self.lib.join(library::NAME)
    }

    /// Changes when the library is moved or written again.
    pub fn dates(&self) -> String {
        let folder = self.folder();
        digest(sources().map(|(name, _)| size_and_date(&folder.join(name))))
    }

    /// Changes whenever PVS may have to typecheck a part of NASALib again.
    fn nasalib_state(&self) -> String {
        let files = self.nasalib.iter().flat_map(|root| files_under(root, 3));
        let counts = |path: &PathBuf| is_source(path) || path.ends_with(".pvscontext");
        digest(files.filter(counts).map(|path| size_and_date(&path)))
    }

    /// Where the records of the library's binaries are.
    fn beside_lib(&self, name: &str) -> PathBuf {
        self.lib.with_file_name(name)
    }

    fn is_intact(&self) -> bool {
        let folder = self.folder();
        sources().all(|(name, text)| {
            fs::read(folder.join(name)).is_ok_and(|found| found == text.as_bytes())
        })
    }

    fn context(&self) -> PathBuf {
        self.folder().join(".pvscontext")
    }

    /// Undoes the writes of a PVS that was killed, as any of them may be half done.
    fn roll_back(&self) -> io::Result<()> {
        let saved = self.beside_lib("writing");
        let before = fs::metadata(&saved)?;
        for entry in WalkDir::new(self.folder()) {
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

    fn typechecked(&self) -> BTreeSet<String> {
        let record = fs::read_to_string(self.beside_lib("typechecked")).unwrap_or_default();
        match record.split_once('\n') {
            Some((state, imports)) if state == self.nasalib_state() => {
                imports.lines().map(str::to_owned).collect()
            }
            _ => BTreeSet::new(),
        }
    }

    /// Waits until a PVS may load `imports`: beside others if their binaries are up to date,
    /// and otherwise alone, as two that write one library's binaries at once both die.
    pub fn lease(&self, imports: BTreeSet<String>) -> io::Result<Lease<'_>> {
        let mut lease = Lease {
            binaries: self,
            lock: open_lock(&self.lock)?,
            writes: None,
        };
        for operation in [FlockOperation::LockShared, FlockOperation::LockExclusive] {
            flock(&lease.lock, FlockOperation::Unlock)?;
            rustix::io::retry_on_intr(|| flock(&lease.lock, operation))?;
            let is_sound = self.is_intact() && !self.beside_lib("writing").exists();
            if is_sound && (imports.is_empty() || imports.is_subset(&self.typechecked())) {
                flock(&lease.lock, FlockOperation::LockShared)?;
                return Ok(lease);
            }
        }
        let was_killed = self.beside_lib("writing").exists();
        if was_killed || !self.is_intact() {
            let _ = fs::remove_file(self.beside_lib("typechecked"));
        }
        if !self.is_intact() || (was_killed && self.roll_back().is_err()) {
            let folder = self.folder();
            let _ = fs::remove_dir_all(&folder);
            fs::create_dir_all(&folder)?;
            for (name, text) in sources() {
                fs::write(folder.join(name), text)?;
            }
        }
        lease.writes = Some(&self.typechecked() | &imports);
        let context = fs::read(self.context()).unwrap_or_default();
        write_atomically(&self.beside_lib("writing"), &context)?;
        Ok(lease)
    }
}

/// The right to load libraries. Dropping it as it is means that PVS was killed while it loaded.
pub(crate) struct Lease<'a> {
    binaries: &'a Binaries,
    lock: File,
    /// The imports that will be up to date, if this PVS is the one that may write.
    writes: Option<BTreeSet<String>>,
}

impl Lease<'_> {
    /// PVS has stopped writing binaries, with all of its imports `loaded` or not.
    pub fn release(self, loaded: bool) {
        let Some(imports) = self.writes else { return };
        if loaded {
            let mut lines = vec![self.binaries.nasalib_state()];
            lines.extend(imports);
            let path = self.binaries.beside_lib("typechecked");
            let _ = write_atomically(&path, lines.join("\n").as_bytes());
        }
        let _ = fs::remove_file(self.binaries.beside_lib("writing"));
    }
}
