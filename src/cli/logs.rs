//! Keeps PVS's output for what failed.

use super::args::{Files, Proving};
use super::console::shown;
use super::kinds::{Kind, LOG_HEADING};
use super::outputs;
use crate::stage::prover::digest;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, Default)]
pub struct Logs<'a> {
    /// One folder for all logs.
    folder: Option<&'a Path>,
    force: bool,
}

fn name(stem: &str) -> String {
    format!("{stem}.tm2pvs.log")
}

impl<'a> Logs<'a> {
    pub fn of(files: &Files, proving: &'a Proving) -> Self {
        Self {
            folder: proving.log_dir.as_deref(),
            force: files.force,
        }
    }

    /// For a log that belongs to no input.
    pub fn path(self, stem: &str) -> PathBuf {
        self.folder.unwrap_or(Path::new("")).join(name(stem))
    }

    /// Beside the output. In one folder for all logs, files of one name are told apart by a digest.
    pub fn path_for(self, output: Option<&Path>, theory: &str) -> PathBuf {
        let output = output.unwrap_or(Path::new(""));
        if self.folder.is_none() {
            return output.with_file_name(name(theory));
        }
        let mark = digest([output.as_os_str().as_encoded_bytes()]);
        self.path(&format!("{theory}-{}", &mark[..8]))
    }

    /// Writes a log, and says where it is or why it is not kept.
    pub fn keep(self, path: &Path, log: &str) -> String {
        let allowed = match self.force {
            true => Ok(()),
            false => outputs::check_kind(path, Kind::Log),
        };
        match allowed.and_then(|()| outputs::write(path, &format!("{LOG_HEADING}{log}"))) {
            Ok(()) => format!("see {}", shown(path)),
            Err(fault) => format!("the log is not kept: {fault}"),
        }
    }
}

/// Removes the log of an earlier failure, and nothing else of that name.
pub fn remove(path: &Path) {
    if path.is_file() && outputs::check_kind(path, Kind::Log).is_ok() {
        let _ = fs::remove_file(path);
    }
}
