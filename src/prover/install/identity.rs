//! Finds out which PVS a `proveit` runs, and in what environment.

use super::places::Install;
use crate::stage::prover::error::Error;
use crate::stage::prover::options::Options;
use crate::stage::prover::system::cleanup::{Group, Scratch};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant, UNIX_EPOCH};
use std::{env, thread};

/// The most time that PVS gets to say what it is.
const PATIENCE: Duration = Duration::from_secs(30);
const OLDEST_MAJOR_VERSION: u32 = 8;
/// Lisp counts seconds from 1900.
const LISP_EPOCH: u64 = 2_208_988_800;

/// The variables that decide what PVS loads as it starts, and how it then proves.
const VARIABLES: [&str; 10] = [
    "HOME",
    "PVSDEFAULTDP",
    "PVSFORCEDP",
    "PVSIMAGE",
    "PVSLISP",
    "PVSMINUSQ",
    "PVSPATCHLEVEL",
    "PVSPATH",
    "PVS_LIBRARY_PATH",
    "PVS_SBCL_DYNAMIC_SPACE_SIZE",
];

pub(crate) type Variables = BTreeMap<String, String>;

#[derive(Debug)]
pub(crate) enum Identity {
    /// The PVS in the install's `home`, which starts with these variables.
    Known(Variables),
    /// A wrapper for a PVS whose files cannot be seen from here, and what its `--version` prints.
    Unknown(String),
}

impl Identity {
    /// If `proveit` is a wrapper and Lisp is allowed, asks PVS itself and corrects `install`.
    pub fn of(install: &mut Install, options: &Options, with_lisp: bool) -> Self {
        if is_pvs_own(install) {
            let given = |name: &str| options.environment.iter().rfind(|(key, _)| key == name);
            let variables = VARIABLES.iter().filter_map(|&name| {
                let value = (given(name).map(|(_, value)| value.clone())).or(env::var_os(name))?;
                Some((name.to_owned(), value.to_string_lossy().into_owned()))
            });
            return Self::Known(variables.collect());
        }
        let (printed, report) = ask_wrapper(install, options, with_lisp).unwrap_or_default();
        match read_report(&report) {
            Some((home, variables)) => {
                *install = Install::at(install.proveit.clone(), Some(home));
                Self::Known(variables)
            }
            None => Self::Unknown(printed),
        }
    }

    pub fn is_known(&self) -> bool {
        matches!(self, Self::Known(_))
    }
}

/// Whether `proveit` is the script that came with the PVS in `home`, or a copy of it.
fn is_pvs_own(install: &Install) -> bool {
    let Some(home) = install.home.as_ref().filter(|h| h.join("bin").is_dir()) else {
        return false;
    };
    let own = fs::read(home.join("proveit"));
    own.is_ok_and(|own| fs::read(&install.proveit).is_ok_and(|script| script == own))
}

/// `proveit --version` starts PVS. Returns what it prints, and what that PVS wrote about itself.
fn ask_wrapper(install: &Install, options: &Options, with_lisp: bool) -> Option<(String, String)> {
    let scratch = Scratch::new().ok()?;
    let report = scratch.path().join("report");
    let question = format!(
        "(ignore-errors (with-open-file (out {report:?} :direction :output) \
         (let ((core #+sbcl sb-ext:*core-pathname* #-sbcl (first (uiop:raw-command-line-arguments)))) \
         (format out \"~a~%~a~%~d~%\" *pvs-path* core (file-write-date core))) \
         (dolist (name '({})) (format out \"~a=~@[~a~]~%\" name (environment-variable name)))))",
        VARIABLES.map(|name| format!("{name:?}")).join(" ")
    );
    let mut command = Command::new(&install.proveit);
    command.envs(options.environment.iter().cloned());
    command.arg("--version");
    command.envs(with_lisp.then_some(("PVSEVALLOAD", question)));
    let printed = answer(&mut command, &scratch, options.timeout.min(PATIENCE))?;
    Some((printed, fs::read_to_string(report).unwrap_or_default()))
}

/// PVS's folder and variables, if the Lisp image that it runs is the file of that name here.
fn read_report(report: &str) -> Option<(PathBuf, Variables)> {
    let mut lines = report.lines();
    let home = Path::new(lines.next()?).canonicalize().ok()?;
    let core = Path::new(lines.next()?).canonicalize().ok()?;
    let written = fs::metadata(&core).ok()?.modified().ok()?;
    let date = written.duration_since(UNIX_EPOCH).ok()?.as_secs() + LISP_EPOCH;
    let is_same = lines.next()? == date.to_string() && core.starts_with(&home);
    let pairs = lines.filter_map(|line| line.split_once('='));
    let set = pairs.filter(|(_, value)| !value.is_empty());
    let variables = set.map(|(name, value)| (name.to_owned(), value.to_owned()));
    is_same.then(|| (home, variables.collect()))
}

/// What a command prints, if it ends in time.
fn answer(command: &mut Command, scratch: &Scratch, patience: Duration) -> Option<String> {
    let answer = scratch.path().join("answer");
    command.current_dir(scratch.path()).env_remove("PVSPORT");
    command.stdin(Stdio::null()).stderr(Stdio::null());
    let mut group = Group::spawn(command.stdout(File::create(&answer).ok()?)).ok()?;
    let start = Instant::now();
    while group.leader.try_wait().ok()?.is_none() {
        if start.elapsed() > patience || fs::metadata(&answer).ok()?.len() > 1 << 16 {
            return None;
        }
        thread::sleep(Duration::from_millis(5));
    }
    fs::read_to_string(answer).ok()
}

/// What `pvs -version` gives. That of `proveit` is ProofLite's, which is 7.1.0 in PVS 8.1 too.
pub(crate) fn ask_version(install: &Install) -> Option<String> {
    let mut command = Command::new(install.home.as_ref()?.join("pvs"));
    let printed = answer(command.arg("-version"), &Scratch::new().ok()?, PATIENCE)?;
    let (_, rest) = printed.split_once("PVS Version ")?;
    rest.split_whitespace().next().map(str::to_owned)
}

/// Fails if a version such as `7.1.0` is too old.
pub(crate) fn check_version(version: &str) -> Result<(), Error> {
    match version
        .split('.')
        .next()
        .and_then(|n| n.parse::<u32>().ok())
    {
        Some(major) if major < OLDEST_MAJOR_VERSION => Err(Error::Broken(format!(
            "PVS {version} is too old; tm2pvs needs PVS 8.1 or 8.0"
        ))),
        _ => Ok(()),
    }
}
