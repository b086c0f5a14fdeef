//! Refuses `--junit` and `--plot` where they would cost a file, before any work is done.

use super::args::Files;
use super::console::shown;
use super::inputs::{self, Input, caseless};
use super::kinds::Kind;
use super::outputs;
use std::path::Path;

/// The inputs, unless a report would replace one of them, another output or a foreign file.
pub fn inputs(files: &Files) -> Result<Vec<Input>, String> {
    let inputs = inputs::collect(files);
    if files.force {
        return Ok(inputs);
    }
    let (junit, plot) = (files.junit.as_deref(), files.plot.as_deref());
    let reports = [
        ("--junit", junit, Kind::Junit),
        ("--plot", plot, Kind::Plot),
    ];
    for (option, path, kind) in reports {
        let Some(path) = path else { continue };
        let name = caseless(&followed(path));
        let is_it = |other: &Path| caseless(&followed(other)) == name;
        let mut outputs = inputs.iter().filter_map(|input| input.output.as_deref());
        let clash = if inputs.iter().any(|input| is_it(&input.path)) {
            "an input"
        } else if outputs.any(is_it) || junit.zip(plot).is_some_and(|(a, b)| is_it(a) && is_it(b)) {
            "another output"
        } else {
            outputs::check_kind(path, kind).map_err(|fault| format!("{option}: {fault}"))?;
            continue;
        };
        return Err(format!(
            "{option}: {} is {clash} of this run; name another file, or pass --force to overwrite it",
            shown(path)
        ));
    }
    Ok(inputs)
}

/// A file is written through a symbolic link.
fn followed(path: &Path) -> std::path::PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
