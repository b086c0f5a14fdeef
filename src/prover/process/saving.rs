//! Finds the image for a run, or has PVS save one. Whatever goes wrong, the run goes on without.

use super::samples;
use super::session::{Request, Session};
use super::setup::{Mode, Setup};
use crate::stage::prover::cache::image::{Damaged, Image, Place};
use crate::stage::prover::error::Error;
use crate::stage::prover::event::{Event, News};
use crate::stage::prover::install::places::variable;
use crate::stage::prover::system::cleanup::Scratch;
use crate::stage::prover::system::files::{files_under, open_lock};
use rustix::fs::{FlockOperation, flock, statvfs};
use rustix::io::{Errno, retry_on_intr};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// The least time that each step of saving gets, whatever the timeout.
const PATIENCE: Duration = Duration::from_secs(1200);
/// With less free space than this, an image would fill the disk or nearly so.
const ROOM_BYTES: u64 = 1 << 30;
/// PVS's own image is several times this.
const LEAST_CORE_BYTES: u64 = 20 << 20;
/// Starts the name of the folder that PVS saves into.
const UNFINISHED: &str = "saving_";

enum Failure {
    /// No run can prove anything.
    Install(Error),
    /// This run goes without an image, for this cause.
    Image(String),
    /// PVS declined the patches, and that has been said.
    Unpatched,
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Image(format!("no image could be saved: {error}"))
    }
}

/// Which of a run's imports an image is made for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holds {
    /// Those of `taylor_models`, which bring nearly all that an emitted theory needs.
    Checker,
    /// Those of NASALib too.
    All,
}

/// The image to start from for theories with these imports, if there can be one.
pub(crate) fn image_for(
    setup: &Setup,
    imports: &BTreeSet<&str>,
    holds: Holds,
    progress: &dyn Fn(News),
) -> Result<Option<Image>, Error> {
    let is_covered = imports.iter().all(|import| setup.cache.key.covers(import));
    let is_wanted = setup.is_patched() && variable("TM2PVS_NO_IMAGE").is_none();
    if !is_wanted || !setup.identity.is_known() || !is_covered {
        return Ok(None);
    }
    let mut wanted = samples::wanted(imports);
    // A misspelt import is to fail its own theory, and not the image.
    let is_held = |import: &&&str| holds == Holds::All && setup.cache.key.has_theory(import);
    wanted.extend(
        imports
            .iter()
            .filter(is_held)
            .map(|&import| import.to_owned()),
    );
    match find_or_save(setup, &wanted, progress) {
        Ok(image) => Ok(image),
        Err(Failure::Install(error)) => Err(error),
        Err(Failure::Unpatched) => Ok(None),
        Err(Failure::Image(cause)) => {
            let note = format!("PVS has to load its libraries, as {cause}");
            setup.no_image.call_once(|| progress(News::Note(note)));
            Ok(None)
        }
    }
}

fn place(setup: &Setup) -> Result<Place<'_>, Failure> {
    let cause = "an image needs a cache that can be written, with a plain ASCII path";
    (setup.image_place()).ok_or_else(|| Failure::Image(cause.to_owned()))
}

fn find_or_save(
    setup: &Setup,
    wanted: &BTreeSet<String>,
    progress: &dyn Fn(News),
) -> Result<Option<Image>, Failure> {
    let suffices = |image: &Image| wanted.iter().all(|import| image.holds(import));
    let first_look = place(setup)?;
    let found = Image::current(&first_look).filter(suffices);
    if found.is_some() || wanted.is_empty() {
        return Ok(found);
    }
    if !runs_on_sbcl(setup) {
        return Err(Failure::Image("only SBCL can save an image".to_owned()));
    }
    let _lock = lock(&first_look.lock(), progress)?;
    let place = place(setup)?;
    let smaller = match Image::checked(&place) {
        Ok(Some(image)) if suffices(&image) => return Ok(Some(image)),
        Ok(smaller) => smaller,
        Err(Damaged) => {
            progress(News::Note(
                "the saved image was damaged, and is not used".into(),
            ));
            None
        }
    };
    if let Some(cause) = place.recent_failure() {
        let again = "it is tried again within an hour, or after `tm2pvs clear-cache`";
        return Err(Failure::Image(format!("{cause} ({again})")));
    }
    remove_unfinished(&place.folder);
    if statvfs(&place.folder).is_ok_and(|disk| disk.f_bavail * disk.f_frsize < ROOM_BYTES) {
        let cause = "the cache's disk has less than 1 GB free for an image";
        return Err(Failure::Image(cause.to_owned()));
    }
    let saved = save(setup, &place.folder, wanted, smaller, progress);
    if let Err(Failure::Image(cause)) = &saved {
        place.set_failure(cause);
    }
    saved.map(Some)
}

fn runs_on_sbcl(setup: &Setup) -> bool {
    let mut files = (setup.install.home.iter()).flat_map(|home| files_under(&home.join("bin"), 3));
    files.any(|path| {
        path.file_stem() == Some("pvs-sbclisp".as_ref())
            && fs::metadata(&path).is_ok_and(|file| file.len() >= LEAST_CORE_BYTES)
    })
}

fn lock(path: &Path, progress: &dyn Fn(News)) -> io::Result<File> {
    let file = open_lock(path)?;
    if flock(&file, FlockOperation::NonBlockingLockExclusive) == Err(Errno::WOULDBLOCK) {
        progress(News::Note(
            "waiting for another run to save the image".into(),
        ));
    }
    retry_on_intr(|| flock(&file, FlockOperation::LockExclusive))?;
    Ok(file)
}

/// Removes what killed runs left half written, also on other machines. Needs the lock.
fn remove_unfinished(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        if entry.file_name().to_string_lossy().starts_with(UNFINISHED) {
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}

/// Has PVS, started from a `smaller` image or afresh, prove the samples and save itself.
fn save(
    setup: &Setup,
    folder: &Path,
    wanted: &BTreeSet<String>,
    smaller: Option<Image>,
    progress: &dyn Fn(News),
) -> Result<Image, Failure> {
    progress(News::LoadingImage);
    let began = SystemTime::now();
    let unfinished = Scratch::within(folder, UNFINISHED)?;
    let theories = samples::theories(wanted);
    let names: Vec<String> = theories.iter().map(|(name, _)| name.clone()).collect();
    let files: Vec<(String, &str)> = (theories.iter())
        .map(|(name, text)| (format!("{name}.pvs"), text.as_str()))
        .collect();
    let request = Request {
        files: &files,
        theories: &names,
        target: None,
        timeout: setup.options.timeout.max(PATIENCE),
    };
    let mut session = Session::new(Mode {
        image: smaller,
        saves_to: Some(unfinished.path().to_owned()),
        ..Mode::default()
    })?;
    let run = session.run(setup, &request, &|news| match news {
        News::Batch(Event::Proving(0)) => progress(News::Compiling),
        News::Batch(Event::Proving(_)) => {}
        other => progress(other),
    });
    let run = run.map_err(Failure::Install)?;
    if !setup.is_patched() {
        return Err(Failure::Unpatched);
    }
    if let Err(cause) = run.summary {
        return Err(Failure::Image(format!("no image could be saved: {cause}")));
    }
    let held = fs::read_to_string(unfinished.path().join("theories"))?;
    let held = held
        .lines()
        .map(str::to_owned)
        .chain(wanted.iter().cloned());
    let folders = fs::read_to_string(unfinished.path().join("folders"))?;
    let folders: BTreeSet<PathBuf> = folders.lines().map(PathBuf::from).collect();
    let sources = setup.cache.key.sources_beyond_base(&folders);
    let is_newer = |path: &&PathBuf| {
        let written = fs::metadata(path).and_then(|file| file.modified());
        written.is_ok_and(|date| (began..SystemTime::now()).contains(&date))
    };
    if let Some(path) = sources.iter().find(is_newer) {
        let path = path.display();
        return Err(Failure::Image(format!(
            "{path} changed while the image was made"
        )));
    }
    // Only now has the library surely been written, and got its dates.
    let place = place(setup)?;
    Ok(Image::adopt(
        &place,
        &unfinished.path().join("image"),
        held.collect(),
        folders,
    )?)
}
