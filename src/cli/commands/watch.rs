//! `tm2pvs prove --watch`.

use super::prove;
use crate::stage::cli::args::{Files, Proving};
use crate::stage::cli::exit::{Ending, Exit};
use crate::stage::cli::inputs::{self, Input};
use crate::stage::cli::{compute, console, outputs, reports};
use crate::stage::prover::{self, Start};
use std::collections::HashMap;
use std::os::unix::fs::MetadataExt;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use std::{fs, thread};

/// The least time between two looks at the files. Polling works on network file systems too.
const PAUSE: Duration = Duration::from_millis(40);

/// Differs after a file was saved, whether in place or by renaming, or has gained or lost a fault.
type Stamp = (Option<(u64, u64, i64, i64)>, Option<String>);

fn stamp(input: &Input) -> Stamp {
    let file = fs::metadata(&input.path).ok().filter(fs::Metadata::is_file);
    let facts = file.map(|file| (file.ino(), file.len(), file.ctime(), file.ctime_nsec()));
    (facts, input.fault.clone())
}

/// Waits for inputs that differ from `done` and have come to rest, as an editor saves in steps.
/// An input differs too if the theory that was `written` for it is gone.
fn changes(
    files: &Files,
    done: &mut HashMap<PathBuf, Stamp>,
    written: &mut HashMap<PathBuf, PathBuf>,
) -> Vec<Input> {
    let mut last: Option<HashMap<PathBuf, Stamp>> = None;
    loop {
        let start = Instant::now();
        for (input, _) in written.extract_if(|_, theory| !theory.exists()) {
            done.remove(&input);
        }
        let mut inputs = inputs::collect(files);
        let now: HashMap<_, _> = inputs.iter().map(|i| (i.path.clone(), stamp(i))).collect();
        if last.as_ref() == Some(&now) && now != *done {
            inputs.retain(|input| done.get(&input.path) != now.get(&input.path));
            done.clone_from(&now);
            if !inputs.is_empty() {
                return inputs;
            }
        }
        last = Some(now);
        thread::sleep(PAUSE.max(4 * start.elapsed()));
    }
}

/// Ends only on a signal, or when PVS is missing or nobody reads the results.
pub fn run(files: &Files, proving: &Proving, how: Start, options: prover::Options) -> Ending {
    if files.paths.iter().any(|path| inputs::is_stdin(path)) {
        return Err("--watch needs files or folders, not standard input".to_owned());
    }
    if let Some(path) = files.paths.iter().find(|path| !path.exists()) {
        return Err(format!(
            "cannot watch {}: it does not exist",
            console::shown(path)
        ));
    }
    reports::inputs(files)?;
    let options = prover::Options {
        resident: true,
        ..options
    };
    let prover = match prove::start(files, proving, how, options) {
        Ok(prover) => prover,
        Err(error) => return Ok(prove::explain(&error)),
    };
    let (mut done, mut written) = (HashMap::new(), HashMap::new());
    loop {
        let is_first = done.is_empty();
        let mut units = compute::all(changes(files, &mut done, &mut written), files);
        if is_first {
            compute::check_names(&units, files)?;
        }
        outputs::write_all(&mut units, files.force);
        let sound = units.iter().filter(|unit| unit.sound().is_some());
        written.extend(sound.filter_map(|u| Some((u.input.path.clone(), u.input.output.clone()?))));
        let exit = prove::with_prover(&mut units, &mut [], files, proving, &prover)?;
        if exit == Exit::NoPvs || console::is_closed() {
            return Ok(exit);
        }
        console::err("watching for changes; Ctrl-C stops\n");
    }
}
