//! Timing whole processes.

use crate::Result;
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
