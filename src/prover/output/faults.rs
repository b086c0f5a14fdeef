//! Reads from PVS's output why it gave no summary.

use crate::stage::prover::error::Error;
use crate::stage::prover::install::places::Install;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

/// Signs that Lisp will not go on, and what they mean.
const ALARMS: &[(&str, &str)] = &[
    ("heap exhausted", "PVS ran out of memory (heap exhausted)"),
    ("storage-condition", "PVS ran out of memory"),
    ("welcome to ldb", "PVS crashed into the low-level debugger"),
    ("ldb> ", "PVS crashed into the low-level debugger"),
    ("debugger invoked", "PVS stopped in the Lisp debugger"),
    (
        "in --disable-debugger mode",
        "PVS stopped in the Lisp debugger",
    ),
    ("restart actions (", "PVS stopped in the Lisp debugger"),
    ("restarts (invokable", "PVS stopped in the Lisp debugger"),
    ("error executing (progn", "PVS stopped at the Lisp prompt"),
];

/// The cause, if the text shows that Lisp will not go on.
pub(crate) fn alarm(text: &str) -> Option<&'static str> {
    let text = text.to_ascii_lowercase();
    let found = ALARMS.iter().find(|(sign, _)| text.contains(sign));
    found.map(|&(_, cause)| cause)
}

/// The first error that PVS or Lisp reported, on one short line.
fn first_error(log: &str) -> Option<String> {
    let mut lines = log.lines();
    let error = loop {
        let line = lines.next()?;
        if let Some(error) = line.trim_start_matches("*** ").strip_prefix("Error:") {
            // proveit ends the line with its whole argument.
            break error.rsplit_once(" (@").map_or(error, |(head, _)| head);
        } else if line.starts_with("Unhandled ") && line.contains(" in thread ") {
            break lines.find(|line| !line.ends_with(">:"))?;
        }
    };
    let words: Vec<&str> = error.split_whitespace().collect();
    let printable = |c: &char| !c.is_control();
    Some(
        words
            .join(" ")
            .chars()
            .filter(printable)
            .take(200)
            .collect(),
    )
}

/// A cause, with the first error in the log if there is one.
pub(crate) fn explained(cause: &str, log: &str) -> String {
    first_error(log).map_or_else(|| cause.to_owned(), |error| format!("{cause}: {error}"))
}

pub(crate) fn crash(status: ExitStatus) -> String {
    // A shell reports the signal that ended its child as 128 more.
    match (status.signal().map(|signal| signal + 128)).or(status.code()) {
        Some(code @ 129..192) => format!("PVS crashed on signal {}", code - 128),
        code => format!(
            "PVS crashed or met an error (exit code {})",
            code.unwrap_or(-1)
        ),
    }
}

/// Fails if the log of a failed run shows that this PVS and NASALib can prove no theory at all.
pub(crate) fn check_install(log: &str, install: &Install) -> Result<(), Error> {
    let no_pvs = [
        "PVS could not be located",
        "No executable available in",
        "Check the values of PVSPATH",
        "error while loading shared libraries",
    ];
    let line_with = |signs: &[&str]| {
        let found = log.lines().find(|l| signs.iter().any(|s| l.contains(s)));
        found.map(|line| line.trim().to_owned())
    };
    if let Some(line) = line_with(&no_pvs) {
        return Err(Error::Broken(line));
    }
    if log.contains("(STARTUP-PVS)") && !log.contains("*** Processing") {
        return Err(Error::Broken(explained("it crashes as it starts", log)));
    }
    match (line_with(&["Cannot find library"]), &install.nasalib) {
        (Some(_), None) => Err(install.nasalib_missing()),
        (Some(line), Some(_)) => Err(Error::NoNasalib(first_error(&line).unwrap_or(line))),
        (None, _) => Ok(()),
    }
}
