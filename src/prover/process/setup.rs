//! One PVS with its libraries and its cache, and the command that starts it.

use crate::stage::prover::cache::folder::Cache;
use crate::stage::prover::cache::image::{Image, Place};
use crate::stage::prover::error::Error;
use crate::stage::prover::install::identity::{self, Identity};
use crate::stage::prover::install::key::Key;
use crate::stage::prover::install::places::Install;
use crate::stage::prover::lisp;
use crate::stage::prover::options::Options;
use crate::stage::prover::system::cleanup::Scratch;
use crate::stage::prover::system::digest::digest;
use std::ffi::OsString;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;
use std::{env, fs, io, iter};

/// Where proveit puts PVS's output while it runs, and the summary when it is done.
pub(crate) const SUMMARY: &str = "run.summary";
/// Variables with which PVS would serve, debug or time out of its own accord.
const UNSET: [&str; 5] = [
    "DEBUG",
    "PVSPORT",
    "PVSTIMEOUT",
    "PVSEMACS",
    "BACKUP_SUMMARIES",
];
/// More than the depth of any folder that PVS is installed in.
const STEPS_TO_ROOT: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// With the driver's Lisp, from a saved image where there can be one.
    Ready,
    /// `proveit` as it is. It shares no binary and no verdict with the other kind.
    Plain,
}

/// What one PVS process is for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mode {
    /// PVS stays loaded after its summary, and takes more theories.
    pub resident: bool,
    pub save_proofs: bool,
    /// PVS proves a file with all that it imports from its folder, and says what rests on what.
    pub follows_chains: bool,
    /// The image to start from.
    pub image: Option<Image>,
    /// The folder into which PVS saves itself after its summary.
    pub saves_to: Option<PathBuf>,
}

pub(crate) struct Setup {
    pub start: Start,
    pub install: Install,
    pub identity: Identity,
    pub options: Options,
    pub cache: Cache,
    /// Why there is no image is said once.
    pub no_image: Once,
    /// Done once a PVS has declined the patches.
    pub declined: Once,
}

impl Setup {
    pub fn new(start: Start, mut options: Options) -> Result<Self, Error> {
        let mut install = Install::find(options.proveit.as_deref())?;
        Scratch::sweep();
        let is_ready = start == Start::Ready;
        let identity = Identity::of(&mut install, &options, is_ready);
        let key = Key::new(&install, &identity);
        // A wrapper may bring a NASALib of its own. If that cannot be told, PVS will say so.
        if install.home.is_some() && !key.covers("reals@") {
            check_version(&install)?;
            return Err(install.nasalib_missing());
        }
        options.resident &= is_ready;
        let cache = Cache::open(
            options.cache.clone(),
            key,
            if is_ready { &lisp::FILES } else { &[] },
            install.nasalib.clone(),
            is_ready && identity.is_known(),
        )?;
        Ok(Self {
            start,
            install,
            identity,
            options,
            cache,
            no_image: Once::new(),
            declined: Once::new(),
        })
    }

    /// Whether a PVS that starts now is asked to load the patches.
    pub fn is_patched(&self) -> bool {
        self.start == Start::Ready && !self.declined.is_completed()
    }

    /// Fails if `pvs` says that it is too old. That takes a start of PVS.
    pub fn check_version(&self) -> Result<(), Error> {
        check_version(&self.install)
    }

    /// Where the image is kept, if the library is there to stay.
    pub fn image_place(&self) -> Option<Place<'_>> {
        let binaries = &self.cache.binaries;
        let folder = self.cache.folder()?;
        binaries.lib.starts_with(folder).then(|| Place {
            folder: folder.to_owned(),
            key: &self.cache.key,
            dates: digest([&self.cache.key.dates, &binaries.dates()]),
        })
    }

    /// `proveit` for a target in a scratch folder.
    pub fn command(&self, mode: &Mode, folder: &Path, target: &str) -> io::Result<Command> {
        let libraries = iter::once(&self.cache.binaries.lib).chain(&self.install.library_path);
        let libraries = env::join_paths(libraries).map_err(io::Error::other)?;
        let mut command = Command::new(&self.install.proveit);
        command
            .args(
                mode.follows_chains
                    .then_some(["--importchain", "--scripts"])
                    .iter()
                    .flatten(),
            )
            .args(["--disable-oracles", "-l", "-o", SUMMARY, target])
            .current_dir(folder)
            .env("PVS_LIBRARY_PATH", libraries)
            .env("TMPDIR", folder);
        if self.start == Start::Ready {
            for (name, text) in lisp::FILES {
                fs::write(folder.join(name), text)?;
            }
            match self.is_patched() {
                true => command.env("PVSEVALLOAD", first_form(mode)),
                false => command.env("PVSEVALLOAD", lisp::GREETING),
            };
        }
        command.envs(path_with_own_program().map(|path| ("PATH", path)));
        command.envs(self.options.environment.iter().cloned());
        if let Some(image) = &mode.image {
            // The script `pvs` looks for an image below its own folder, and may split a path.
            let link = folder.join("image");
            symlink(image.path(), &link)?;
            let from_anywhere = format!("{}.{}", "../".repeat(STEPS_TO_ROOT), link.display());
            command.env("PVSIMAGE", from_anywhere);
        }
        for name in UNSET {
            command.env_remove(name);
        }
        Ok(command)
    }
}

/// `PATH` after the folder of this program, if that is `tm2pvs`: `(taylor-model)` in a user's theory
/// then asks the version that goes with the library.
fn path_with_own_program() -> Option<OsString> {
    let program = env::current_exe().ok()?;
    let folder = program.parent().filter(|_| program.ends_with("tm2pvs"))?;
    let path = env::var_os("PATH")?;
    env::join_paths(iter::once(folder.to_owned()).chain(env::split_paths(&path))).ok()
}

fn check_version(install: &Install) -> Result<(), Error> {
    identity::ask_version(install).map_or(Ok(()), |version| identity::check_version(&version))
}

/// What a patched PVS evaluates before proveit's own work.
fn first_form(mode: &Mode) -> String {
    let flags = [
        ("resident", mode.resident),
        ("save-proofs", mode.save_proofs),
    ];
    let saving = (mode.saves_to.as_ref()).map(|folder| {
        let folder = format!("{}/", folder.display());
        format!("(tm2pvs-prove-and-save {folder:?})")
    });
    let (patching, saving) = (lisp::patching(&flags), saving.unwrap_or_default());
    let chains = if mode.follows_chains {
        "(tm2pvs-follow-chains)"
    } else {
        ""
    };
    format!("{} {patching} {chains} {saving}", lisp::GREETING)
}
