//! From the command line to the command.

use super::args::{Cli, Command, Files};
use super::commands::{cache, doctor, export, man, prepare, prove, watch};
use super::exit::{Ending, Exit};
use super::{certify, compute, console, outputs, present, reports};
use crate::stage::prover::{self, Start, cleanup};
use clap::CommandFactory;
use rustix::process::{Resource, getrlimit};
use std::ffi::OsString;
use std::process::ExitCode;

/// Expressions are walked by recursion, to the depth that the parser allows.
const STACK_BYTES: usize = 256 << 20;

/// Runs a command line, whose first word is the program's name.
pub fn run(arguments: Vec<OsString>) -> ExitCode {
    let cli = match Cli::read(arguments) {
        Ok(cli) => cli,
        Err(error) => {
            let _ = error.print();
            return ExitCode::from(error.exit_code() as u8);
        }
    };
    let ending = cleanup::on_signals()
        .map_err(|error| format!("cannot handle signals: {error}"))
        .and_then(|()| threads()?.install(|| dispatch(cli)));
    ExitCode::from(ending.unwrap_or_else(|message| {
        console::error(&message);
        Exit::BadInput
    }) as u8)
}

/// One thread for each core, unless their stacks would crowd a limited address space.
fn threads() -> Result<rayon::ThreadPool, String> {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let room = (getrlimit(Resource::As).current).map(|bytes| bytes as usize / (4 * STACK_BYTES));
    rayon::ThreadPoolBuilder::new()
        .num_threads(room.map_or(0, |room| room.clamp(1, cores)))
        .stack_size(STACK_BYTES)
        .build()
        .map_err(|error| format!("cannot start threads: {error}"))
}

fn dispatch(cli: Cli) -> Ending {
    let Some(command) = cli.command else {
        return build(&cli.files, cli.check);
    };
    match command {
        Command::Prove {
            files,
            proving,
            no_cache,
            watch,
            plain,
        } => {
            let start = if plain { Start::Plain } else { Start::Ready };
            let options = prover::Options {
                reuse: !no_cache,
                ..proving.options()
            };
            match watch {
                true => watch::run(&files, &proving, start, options),
                false => prove::run(&files, &proving, start, options),
            }
        }
        Command::Export { files, proving } => export::run(&files, &proving),
        Command::Lib { dir, force } => export::library(&dir, force),
        Command::Doctor { pvs } => doctor::run(&pvs),
        Command::Prepare { pvs } => prepare::run(&pvs),
        Command::Certify { sequent, effort } => certify::run(effort, sequent),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "tm2pvs", &mut script);
            console::raw(&script).map(|()| Exit::Success)
        }
        Command::Man { out_dir, force } => man::run(out_dir.as_deref(), force),
        Command::ClearCache => cache::clear(),
    }
}

fn build(files: &Files, check: bool) -> Ending {
    let mut units = compute::all(reports::inputs(files)?, files);
    compute::check_names(&units, files)?;
    let mut exit = Exit::Success;
    if !check {
        outputs::write_all(&mut units, files.force);
    } else if !outputs::are_current(&units) {
        exit = Exit::Unsettled;
    }
    Ok(exit.max(present::all(&units, &[], files, None)?))
}
