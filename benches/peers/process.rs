//! Timing whole processes.

use crate::Result;
use std::io;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

/// A program that is not installed. Its rows are skipped.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Missing(pub String);

pub fn find(program: &str, package: &str) -> Result<PathBuf> {
    let missing = |_| Missing(format!("`{program}` is not on PATH: install {package}")).into();
    which::which(program).map_err(missing)
}

/// The seconds from start to exit, and the standard output, of a command that must succeed.
pub fn time(command: &mut Command) -> Result<(f64, String)> {
    let start = Instant::now();
    let output = command.stdin(Stdio::null()).output()?;
    let seconds = start.elapsed().as_secs_f64();
    let text = String::from_utf8_lossy(&output.stdout).into_owned();
    if !output.status.success() {
        let errors = String::from_utf8_lossy(&output.stderr);
        return Err(format!("{command:?} ended with {}\n{text}{errors}", output.status).into());
    }
    Ok((seconds, text))
}

/// The least of several measurements: noise only ever adds time.
pub fn best(runs: usize, mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    (0..runs).try_fold(f64::INFINITY, |least, _| Ok(least.min(measure()?)))
}

/// The unit of `ru_maxrss`.
const UNIT_BYTES: f64 = if cfg!(target_os = "macos") {
    1.0
} else {
    1024.0
};

pub struct Measured {
    pub seconds: f64,
    /// The peak resident size of the process, or of the largest that it waited for.
    pub megabytes: f64,
    pub printed: String,
    pub succeeded: bool,
}

impl Measured {
    /// The run, if it has proved everything.
    pub fn proved(self) -> Result<Self> {
        match self.succeeded {
            true => Ok(self),
            false => Err(format!("not all is proved:\n{}", self.printed).into()),
        }
    }
}

/// A run of tm2pvs that reaches a verdict, whichever it is.
pub fn measure(command: &mut Command) -> Result<Measured> {
    let start = Instant::now();
    command.stdin(Stdio::null()).stderr(Stdio::null());
    let mut child = command.stdout(Stdio::piped()).spawn()?;
    let printed = io::read_to_string(child.stdout.take().ok_or("no pipe")?)?;
    let pid = libc::pid_t::try_from(child.id())?;
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, for which zero is a value.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals, and nothing else waits for this child.
    if unsafe { libc::wait4(pid, &mut status, 0, &mut usage) } != pid {
        return Err(io::Error::last_os_error().into());
    }
    if !libc::WIFEXITED(status) || libc::WEXITSTATUS(status) > 1 {
        return Err(format!("{command:?} reached no verdict\n{printed}").into());
    }
    Ok(Measured {
        seconds: start.elapsed().as_secs_f64(),
        megabytes: usage.ru_maxrss as f64 * UNIT_BYTES / 1e6,
        printed,
        succeeded: libc::WEXITSTATUS(status) == 0,
    })
}
