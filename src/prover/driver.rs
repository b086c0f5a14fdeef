//! The prover, and its runs that are no batch.

use super::cache::image::Image;
use super::cache::privacy::Exposed;
use super::error::Error;
use super::event::{Event, News};
use super::install::places::Install;
use super::library;
use super::options::Options;
use super::process::samples;
use super::process::saving::{self, Holds};
use super::process::session::{Request, Run, Session};
use super::process::setup::{Mode, Setup, Start};
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;
use std::time::Duration;

/// The least time that each theory of the library gets, whatever the timeout.
const LIBRARY_TIMEOUT: Duration = Duration::from_secs(1800);
/// An image that is saved for this import holds every checker.
const WHOLE_CHECKER: &str = "taylor_models@strategies";

/// A PVS with NASALib and the library on its path.
pub struct Prover {
    /// Resident processes that wait for theories.
    pub(super) idle: Mutex<Vec<Session>>,
    pub(super) setup: Setup,
    /// Counts the scratch names that have been given out.
    pub(super) serial: AtomicUsize,
}

impl Prover {
    pub fn new(options: Options) -> Result<Self, Error> {
        Self::starting(Start::Ready, options)
    }

    pub(crate) fn starting(start: Start, options: Options) -> Result<Self, Error> {
        Ok(Self {
            idle: Mutex::default(),
            setup: Setup::new(start, options)?,
            serial: AtomicUsize::default(),
        })
    }

    /// PVS and NASALib, also where a wrapper hides them.
    pub(crate) fn install(&self) -> &Install {
        &self.setup.install
    }

    /// Fails if PVS is too old, or if NASALib lacks a library that `taylor_models` imports.
    pub(crate) fn check_install(&self) -> Result<(), Error> {
        self.setup.check_version()?;
        self.setup.install.check_libraries()
    }

    /// Whether no verdict and no image is kept because it is not known which PVS `proveit` runs.
    pub(crate) fn is_hidden(&self) -> bool {
        self.setup.start == Start::Ready && !self.setup.identity.is_known()
    }

    /// The cache's folder for this PVS, NASALib and library, unless none could be written.
    pub fn cache_folder(&self) -> Option<&Path> {
        self.setup.cache.folder()
    }

    /// Why the cache is not used, if others could have written it.
    pub(crate) fn cache_refusal(&self) -> Option<&Exposed> {
        self.setup.cache.refusal.as_ref()
    }

    /// The size of the saved image in bytes, and how many theories it holds.
    pub(crate) fn image_size(&self) -> Option<(u64, usize)> {
        Image::current(&self.setup.image_place()?)?.size()
    }

    /// Whether the saved image holds all that an emitted theory or a proof command can need.
    pub(crate) fn is_prepared(&self) -> bool {
        let image = (self.setup.image_place()).and_then(|place| Image::current(&place));
        let wanted = samples::wanted(&[WHOLE_CHECKER].into());
        image.is_some_and(|image| wanted.iter().all(|import| image.holds(import)))
    }

    /// Saves such an image, unless there is one. Returns whether there is one now.
    pub(crate) fn prepare(&self, progress: &dyn Fn(News)) -> Result<bool, Error> {
        let imports = [WHOLE_CHECKER].into();
        Ok(saving::image_for(&self.setup, &imports, Holds::Checker, progress)?.is_some())
    }

    /// Proves hand-written theories, each given by its name and text, in one process.
    pub fn run(&self, theories: &[(&str, &str)]) -> Result<Run, Error> {
        self.run_with_news(theories, &|_| {})
    }

    pub(crate) fn run_with_news(
        &self,
        theories: &[(&str, &str)],
        progress: &dyn Fn(News),
    ) -> Result<Run, Error> {
        let names: Vec<String> = theories.iter().map(|&(name, _)| name.to_owned()).collect();
        let files: Vec<(String, &str)> = (theories.iter())
            .map(|&(name, text)| (format!("{name}.pvs"), text))
            .collect();
        let request = Request {
            files: &files,
            theories: &names,
            target: None,
            timeout: self.setup.options.timeout,
        };
        let imports = theories.iter().flat_map(|(_, text)| library::imports(text));
        let mode = Mode {
            image: saving::image_for(&self.setup, &imports.collect(), Holds::Checker, progress)?,
            ..Mode::default()
        };
        Session::new(mode)?.run(&self.setup, &request, progress)
    }

    /// proveit's totals for the library, if this PVS has proved it with this NASALib.
    pub fn library_totals(&self) -> Option<String> {
        self.setup.cache.library_totals()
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
            timeout: self.setup.options.timeout.max(LIBRARY_TIMEOUT),
        };
        let mut session = Session::new(Mode::default())?;
        let mut run = session.run(&self.setup, &request, &|news| {
            if let News::Batch(Event::Proving(at)) = news {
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
        self.setup.cache.set_library_totals(totals.ok().as_deref());
        Ok(run)
    }
}
