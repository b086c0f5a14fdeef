//! `tm2pvs prove --watch`.

use super::prove;
use crate::stage::cli::args::{Files, Proving};
use crate::stage::cli::compute::Unit;
use crate::stage::cli::exit::{Ending, Exit};
use crate::stage::cli::inputs::{self, Input, Stamp, stamp};
use crate::stage::cli::{compute, console, outputs, reports};
use crate::stage::prover::{self, Start};
use indexmap::IndexSet;
use std::collections::HashMap;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

/// The least time between two looks at the files. Polling works on network file systems too.
const PAUSE: Duration = Duration::from_millis(40);

/// The state of an input's file, whether it has a fault, and the state of each file that it imports.
type State = (Stamp, Option<String>, Vec<(PathBuf, Stamp)>);

/// Waits for inputs that differ from `done` and have come to rest, as an editor saves in steps.
/// An input differs too if a theory that was `written` for it is gone.
fn changes(
    files: &Files,
    done: &mut HashMap<PathBuf, State>,
    written: &mut HashMap<PathBuf, Vec<PathBuf>>,
) -> Vec<Input> {
    let mut last: Option<HashMap<PathBuf, State>> = None;
    loop {
        let start = Instant::now();
        for (input, _) in
            written.extract_if(|_, theories| !theories.iter().all(|theory| theory.exists()))
        {
            done.remove(&input);
        }
        let mut inputs = inputs::collect(files);
        let state = |input: &Input| {
            let imported = done.get(&input.path).into_iter().flat_map(|state| &state.2);
            (
                stamp(&input.path),
                input.fault.clone(),
                imported
                    .map(|(path, _)| (path.clone(), stamp(path)))
                    .collect(),
            )
        };
        let now: HashMap<_, State> = inputs.iter().map(|i| (i.path.clone(), state(i))).collect();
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

/// The unit, and those that its imports lead to, even in a circle.
fn reached(units: &[Unit], place: usize) -> Vec<&Unit> {
    let (mut found, mut next) = (IndexSet::from([place]), 0);
    while let Some(&place) = found.get_index(next) {
        found.extend(units[place].links.iter().filter_map(|link| link.target));
        next += 1;
    }
    found.into_iter().map(|place| &units[place]).collect()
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
        for (place, unit) in units.iter().enumerate() {
            if let Some(state) = done.get_mut(&unit.input.path) {
                let all = reached(&units, place);
                state.2 = all
                    .iter()
                    .flat_map(|unit| &unit.links)
                    .map(|link| (link.path.clone(), link.stamp))
                    .collect();
                let theories = all
                    .iter()
                    .filter_map(|unit| Some(unit.output()?.1.to_owned()));
                written.insert(unit.input.path.clone(), theories.collect());
            }
        }
        let exit = prove::with_prover(&mut units, &mut [], files, proving, &prover)?;
        if exit == Exit::NoPvs || console::is_closed() {
            return Ok(exit);
        }
        console::err("watching for changes; Ctrl-C stops\n");
    }
}
