//! What the sections share: the binary, scratch folders, and the times that others are held to.

use crate::process::{self, Measured, Missing};
use crate::{Result, coq};
use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use tempfile::TempDir;

/// A file's name and its text.
pub type File = (String, String);

const FLOOR: &str = "floor_imports: THEORY
BEGIN
  IMPORTING lnexp@exp_series, trig@sincos, trig@atan, analysis@taylors
END floor_imports
";
/// Imports each of the library's checkers.
const WARM_UP: &str = "var x in [1/2, 1]
prove algebraic: sqrt(x) < 2
prove exponential: exp(x) < 3
prove p: abs(exp(x) + ln(x) + sqrt(x) + sin(x) + cos(x) + tan(x) + atan(x)) < 4*pi
";

pub struct Bench {
    binary: PathBuf,
    cache: PathBuf,
    floor: OnceCell<f64>,
    coq: OnceCell<f64>,
}

pub fn scratch(files: &[File]) -> Result<TempDir> {
    let folder = tempfile::Builder::new().prefix("tm2pvs-bench").tempdir()?;
    for (name, text) in files {
        fs::write(folder.path().join(name), text)?;
    }
    Ok(folder)
}

pub fn proveit() -> Result<PathBuf> {
    if env::var_os("PVS_LIBRARY_PATH").is_none() {
        return Err(Missing("PVS_LIBRARY_PATH does not name NASALib".into()).into());
    }
    let in_folder = env::var_os("PVS_DIR").map(|folder| Path::new(&folder).join("proveit"));
    match in_folder.filter(|path| path.is_file()) {
        Some(path) => Ok(path),
        None => process::find("proveit", "PVS"),
    }
}

fn once(cell: &OnceCell<f64>, measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    let best = || process::best(2, measure);
    let seconds = cell.get().copied().map_or_else(best, Ok)?;
    Ok(*cell.get_or_init(|| seconds))
}

impl Bench {
    pub fn new() -> Result<Self> {
        let binary = env::var_os("TM2PVS_BENCH_BINARY");
        let binary = binary.unwrap_or_else(|| env!("CARGO_BIN_EXE_tm2pvs").into());
        let cache = env::var_os("TM2PVS_CACHE_DIR").map(PathBuf::from);
        let own_cache = || Path::new(env!("CARGO_TARGET_TMPDIR")).join("bench-cache");
        Ok(Self {
            binary: which::which(&binary).map_err(|_| format!("cannot run {binary:?}"))?,
            cache: std::path::absolute(cache.unwrap_or_else(own_cache))?,
            floor: OnceCell::new(),
            coq: OnceCell::new(),
        })
    }

    /// The binary and its cache.
    pub fn places(&self) -> (&Path, &Path) {
        (&self.binary, &self.cache)
    }

    pub fn tm2pvs(&self) -> Command {
        let mut command = Command::new(&self.binary);
        command.env("TM2PVS_CACHE_DIR", &self.cache);
        command
    }

    /// Times tm2pvs on `path`, writing into a new folder so that nothing is up to date.
    pub fn time(&self, arguments: &[&str], path: &Path) -> Result<(f64, String)> {
        let out = scratch(&[])?;
        let mut command = self.tm2pvs();
        process::time(command.args(arguments).arg(path).arg("-o").arg(out.path()))
    }

    /// The faster of two runs that prove `path` with no cached verdict. It fails unless all is proved.
    pub fn prove(&self, path: &Path) -> Result<Measured> {
        let run = || -> Result<Measured> {
            let (out, mut command) = (scratch(&[])?, self.tm2pvs());
            command.args(["prove", "--no-cache"]).arg(path);
            process::measure(command.arg("-o").arg(out.path()))?.proved()
        };
        Ok(std::cmp::min_by(run()?, run()?, |a, b| {
            a.seconds.total_cmp(&b.seconds)
        }))
    }

    /// Has PVS typecheck the library, once for each version of it, as a user's first run does.
    pub fn warm_up(&self) -> Result<()> {
        proveit()?;
        let folder = scratch(&[("warm_up.tm".into(), WARM_UP.into())])?;
        // Without `--no-cache`, this returns at once if this PVS has proved it with this library.
        self.time(&["prove"], folder.path()).map(drop)
    }

    /// The time that `proveit` takes on a theory that only imports NASALib's analysis.
    pub fn floor(&self) -> Result<(&'static str, f64)> {
        let seconds = once(&self.floor, || {
            let folder = scratch(&[("floor_imports.pvs".into(), FLOOR.into())])?;
            let mut command = Command::new(proveit()?);
            Ok(process::time(command.arg("floor_imports.pvs").current_dir(&folder))?.0)
        })?;
        Ok(("load floor", seconds))
    }

    pub fn coq(&self) -> Result<(&'static str, f64)> {
        Ok(("`coqc`", once(&self.coq, coq::time)?))
    }
}
