//! Real PVS, with the library on its path.

use super::paths::{BINARY, cache, path_with};
use std::path::Path;
use tm2pvs::prover::summary::Summary;
use tm2pvs::prover::{Options, Prover};

/// Options under which PVS finds the built `tm2pvs` on `PATH`, and no verdict is reused.
pub fn options() -> Options {
    Options {
        cache: Some(cache()),
        reuse: false,
        environment: vec![(
            "PATH".into(),
            path_with(Path::new(BINARY).parent().unwrap()),
        )],
        ..Options::default()
    }
}

/// Has real PVS prove theories, each given by name and text, in one process. Returns its summary
/// and its log. Panics with the end of the log if there is no summary, as after a type error.
pub fn pvs(theories: &[(&str, &str)]) -> (Summary, String) {
    pvs_with(options(), theories)
}

pub fn pvs_with(options: Options, theories: &[(&str, &str)]) -> (Summary, String) {
    let run = Prover::new(options).unwrap().run(theories).unwrap();
    match run.summary {
        Ok(summary) => (summary, run.log),
        Err(cause) => panic!("{cause}\n{}", last_lines(&run.log)),
    }
}

pub fn last_lines(log: &str) -> String {
    let lines: Vec<&str> = log.lines().collect();
    lines[lines.len().saturating_sub(40)..].join("\n")
}
