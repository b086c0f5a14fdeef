//! The peak memory of tm2pvs itself.

use crate::bench::{Bench, scratch};
use crate::table::Row;
use crate::{Result, problems};
use std::io;
use std::process::{Command, Stdio};

const LIMIT_MB: f64 = 200.0;
/// The unit of `ru_maxrss`.
const UNIT_BYTES: f64 = if cfg!(target_os = "macos") {
    1.0
} else {
    1024.0
};

/// The peak resident size in MB of a run that reaches a verdict, whichever it is.
fn peak(command: &mut Command) -> Result<f64> {
    let child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let pid = libc::pid_t::try_from(child.id())?;
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, for which zero is a value.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals, and nothing else waits for this child.
    if unsafe { libc::wait4(pid, &mut status, 0, &mut usage) } != pid {
        return Err(io::Error::last_os_error().into());
    }
    if !libc::WIFEXITED(status) || libc::WEXITSTATUS(status) > 1 {
        return Err(format!("{command:?} reached no verdict").into());
    }
    Ok(usage.ru_maxrss as f64 * UNIT_BYTES / 1e6)
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let mut peaks = Vec::new();
    for problem in problems::read("")? {
        let out = scratch(&[])?;
        let megabytes = peak(bench.tm2pvs().arg(&problem.path).arg("-o").arg(out.path()))?;
        peaks.push((megabytes, problem.name));
    }
    let greatest = peaks.iter().max_by(|a, b| a.0.total_cmp(&b.0));
    let (megabytes, name) = greatest.ok_or("no problems")?;
    Ok(vec![Row {
        work: format!(
            "Peak memory, the most of {} problems (`{name}`)",
            peaks.len()
        ),
        ours: format!("{megabytes:.0} MB"),
        theirs: format!("{LIMIT_MB} MB"),
        ratio: megabytes / LIMIT_MB,
        target: Some(1.0),
    }])
}
