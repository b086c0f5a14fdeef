//! Has the user's own PVS prove theories, through `proveit`, and believes only its summary.

mod batch;
mod cache;
pub mod cleanup;
mod faults;
mod install;
pub mod library;
mod monitor;
mod session;
pub mod summary;
mod verdict;

pub use batch::{Checked, Event};
pub use install::Install;
pub use session::Run;
pub use verdict::{Verdict, judge};

use cache::Cache;
use session::{Mode, Request, Session};
use sha2::{Digest, Sha256};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::time::Duration;

/// The least time that each theory of the library gets, whatever the timeout.
const LIBRARY_TIMEOUT: Duration = Duration::from_secs(1800);
/// The most time that `proveit --version` gets.
const VERSION_TIMEOUT: Duration = Duration::from_secs(10);

/// Why nothing can be proved. A theory that fails is a [`Verdict`], not an error.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("PVS was not found: {0}")]
    NoPvs(String),
    #[error("NASALib was not found: {0}")]
    NoNasalib(String),
    #[error("PVS does not work: {0}")]
    Broken(String),
    #[error("cannot prepare a folder for PVS: {0}")]
    Io(#[from] std::io::Error),
}

impl Error {
    /// What the user can do about it.
    pub fn help(&self) -> &'static str {
        match self {
            Self::NoPvs(_) => {
                "install PVS 8.0 (https://pvs.csl.sri.com) and NASALib \
                 (https://github.com/nasa/pvslib), then put PVS's folder on PATH or in PVS_DIR, \
                 or pass --proveit PATH"
            }
            Self::NoNasalib(_) => {
                "get all of NASALib 8.0 (https://github.com/nasa/pvslib), and put its folder in \
                 PVS_LIBRARY_PATH"
            }
            Self::Broken(_) => {
                "check that `pvs -raw` starts and that PVS and NASALib are both version 8.0; if \
                 PVS was moved, run `./install-sh` in its folder"
            }
            Self::Io(_) => "point TMPDIR and TM2PVS_CACHE_DIR at writable folders with free space",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    /// Where `proveit` is, if not in `PVS_DIR` or on `PATH`.
    pub proveit: Option<PathBuf>,
    /// How many PVS processes run at once. By default that depends on the work and the cores.
    pub jobs: Option<usize>,
    /// The time that each theory gets.
    pub timeout: Duration,
    /// Whether a theory that an earlier run proved counts as proved.
    pub reuse: bool,
    /// Whether PVS stays loaded from one [`Prover::prove`] to the next.
    pub resident: bool,
    /// Whether to collect `.prf` files. The theories must then have different names.
    pub save_proofs: bool,
    /// Where the cache is, if not where the environment says.
    pub cache: Option<PathBuf>,
    /// Further environment variables for PVS.
    pub environment: Vec<(String, OsString)>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            proveit: None,
            jobs: None,
            timeout: Duration::from_secs(600),
            reuse: true,
            resident: false,
            save_proofs: false,
            cache: None,
            environment: Vec::new(),
        }
    }
}

/// A PVS with NASALib and the library on its path.
pub struct Prover {
    install: Install,
    options: Options,
    /// Resident processes that wait for theories.
    idle: Mutex<Vec<Session>>,
    /// Counts the scratch names that have been given out.
    serial: AtomicUsize,
    cache: Cache,
}

impl Prover {
    pub fn new(options: Options) -> Result<Self, Error> {
        let install = Install::find(options.proveit.as_deref())?;
        // A wrapper may bring a NASALib of its own. If it does not, PVS will say so.
        if install.home.is_some() && install.nasalib.is_none() {
            return Err(install.nasalib_missing());
        }
        let fingerprint = install.fingerprint(options.timeout.min(VERSION_TIMEOUT));
        let cache = Cache::open(options.cache.clone(), &fingerprint)?;
        Ok(Self {
            install,
            options,
            idle: Mutex::default(),
            serial: AtomicUsize::default(),
            cache,
        })
    }

    /// The cache's folder for this PVS, NASALib and library, unless none could be written.
    pub fn cache_folder(&self) -> Option<&Path> {
        self.cache.lasting.then(|| self.cache.folder())
    }

    /// Proves hand-written theories, each given by its name and text, in one process.
    pub fn run(&self, theories: &[(&str, &str)]) -> Result<Run, Error> {
        let names: Vec<String> = theories.iter().map(|&(name, _)| name.to_owned()).collect();
        let files: Vec<(String, &str)> = (theories.iter())
            .map(|&(name, text)| (format!("{name}.pvs"), text))
            .collect();
        let request = Request {
            files: &files,
            theories: &names,
            target: None,
            timeout: self.options.timeout,
        };
        Session::new(Mode::default())?.run(self, &request, &|_| {})
    }

    /// proveit's totals for the library, if this PVS has proved it with this NASALib.
    pub fn library_totals(&self) -> Option<String> {
        self.cache.library_totals()
    }

    /// Proves a copy of the library from its `.prf` files, and records the result. The summary is
    /// an error unless it has every theory and misses no formula. Tells `proving` of each theory.
    pub fn prove_library(&self, proving: &dyn Fn(&str)) -> Result<Run, Error> {
        let files: Vec<(String, &str)> = (library::FILES.iter())
            .map(|&(name, text)| (format!("{}/{name}", library::NAME), text))
            .collect();
        let theories: Vec<String> = library::theories().into_iter().map(str::to_owned).collect();
        let request = Request {
            files: &files,
            theories: &theories,
            target: Some(library::NAME),
            timeout: self.options.timeout.max(LIBRARY_TIMEOUT),
        };
        let mut session = Session::new(Mode::default())?;
        let mut run = session.run(self, &request, &|event| {
            if let Event::Proving(at) = event {
                proving(&theories[at]);
            }
        })?;
        run.summary = run.summary.and_then(|summary| {
            let absent = theories.iter().find(|name| summary.theory(name).is_none());
            match (absent, summary.missed().first()) {
                (Some(name), _) => Err(format!("proveit's summary lacks theory `{name}`")),
                (_, Some(name)) => Err(format!("`{name}` is not proved ({})", summary.totals)),
                _ => Ok(summary),
            }
        });
        let totals = run.summary.as_ref().map(|all| all.totals.to_string());
        self.cache.set_library_totals(totals.ok().as_deref());
        Ok(run)
    }
}

/// SHA-256 of a list of byte strings, in hexadecimal.
pub fn digest(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> String {
    let mut hash = Sha256::new();
    for part in parts {
        hash.update((part.as_ref().len() as u64).to_le_bytes());
        hash.update(part);
    }
    format!("{:x}", hash.finalize())
}
