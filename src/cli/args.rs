//! The command line.

use crate::stage::{prover, search};
use clap::{ArgAction, Args, CommandFactory, Parser, Subcommand, ValueHint};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

const ABOUT: &str = "Proves numeric bounds in PVS with Taylor models.

Without a command, computes each .tm file, prints the results and writes the PVS theory NAME.pvs \
beside NAME.tm. That needs no PVS.";

const EXAMPLES: &str = "Examples:
  A .tm file:
    var x in [0, 1]
    model m = exp(x) with degree 3
    bound r = x * (1 - x)
    prove p: sin(x) <= x + 0.001

  tm2pvs example.tm           Compute it, and write example.pvs
  tm2pvs prove example.tm     The same, then have PVS prove it
  tm2pvs --check specs/       Fail if a committed .pvs file is out of date
  echo 'bound p = pi' | tm2pvs -

Exit codes:
  0  Every statement was computed, or under `prove` proved
  1  A statement is refuted, undefined, undecided or failed
  2  Bad input or usage
  3  PVS or NASALib is missing or does not work";

const PROVE_EXAMPLES: &str = "Examples:
  tm2pvs prove example.tm
  tm2pvs prove specs/ --jobs 4 --junit report.xml
  tm2pvs prove specs/ --shard 2/8
  tm2pvs prove --watch example.tm
  tm2pvs prove example.tm --only example1
  tm2pvs prove my_theory.pvs

Environment:
  PVS_DIR            PVS's folder, tried before PATH
  PVS_LIBRARY_PATH   Where NASALib is
  TM2PVS_CACHE_DIR   The cache, by default tm2pvs in XDG_CACHE_HOME or ~/.cache
  TM2PVS_NO_IMAGE    If set, no image of PVS is saved or used";

#[derive(Debug, Parser)]
#[command(
    name = "tm2pvs",
    version,
    about = ABOUT.lines().next(),
    long_about = ABOUT,
    after_help = EXAMPLES,
    arg_required_else_help = true,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    max_term_width = 100
)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub files: Files,
    /// Write nothing, and exit with 1 if a .pvs file is missing or out of date
    #[arg(long, conflicts_with_all = ["force", "plot", "junit", "only"])]
    pub check: bool,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Compute and write, then have PVS prove every lemma and TCC
    #[command(
        after_help = PROVE_EXAMPLES,
        mut_arg("paths", |arg| arg.help(
            ".tm files, folders to search for them, - for standard input, or .pvs files of your own"
        ))
    )]
    Prove {
        #[command(flatten)]
        files: Files,
        #[command(flatten)]
        proving: Proving,
        /// Ask PVS even about theories that it has proved before
        #[arg(long)]
        no_cache: bool,
        /// Keep PVS loaded, and prove each file again whenever it changes
        #[arg(long, conflicts_with_all = ["junit", "shard"])]
        watch: bool,
        /// Run proveit as it is: no Lisp of the driver's, no saved image, no cached verdict
        #[arg(long)]
        plain: bool,
    },
    /// Write a folder that stands as a PVS library: theories, top.pvs and .prf files
    #[command(
        mut_arg("out_dir", |arg| arg.required(true).help("The library's folder")),
        mut_arg("shard", |arg| arg.hide(true).conflicts_with("out_dir")),
        mut_arg("only", |arg| arg.hide(true).conflicts_with("out_dir")),
        after_help = "Example:\n  tm2pvs export specs/ --out-dir libs/bounds && tm2pvs lib libs"
    )]
    Export {
        #[command(flatten)]
        files: Files,
        #[command(flatten)]
        proving: Proving,
    },
    /// Write the PVS library, which this program carries, to DIR/taylor_models
    #[command(
        after_help = "Example:\n  tm2pvs lib libs && export PVS_LIBRARY_PATH=$PWD/libs:$PVS_LIBRARY_PATH"
    )]
    Lib {
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
        /// Overwrite files that were edited, or that tm2pvs did not write
        #[arg(long)]
        force: bool,
    },
    /// Say which PVS and NASALib are found, whether they work, and what to do if not
    Doctor {
        #[command(flatten)]
        pvs: Pvs,
    },
    /// Typecheck the library and save the image of PVS now, so that no later run waits for that
    Prepare {
        #[command(flatten)]
        pvs: Pvs,
    },
    /// Remove the cache: saved images of PVS, the typechecked library and verdicts
    ClearCache,
    /// Print the certificate for one claim on standard input, for the (taylor-model) strategy
    Certify {
        /// Read several claims, of which one must hold at each point, and print a derivation
        #[arg(long)]
        sequent: bool,
        #[command(flatten)]
        effort: Effort,
    },
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  tm2pvs completions bash > ~/.local/share/bash-completion/completions/tm2pvs"
    )]
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    #[command(after_help = "Example:\n  tm2pvs man | man -l -")]
    Man {
        /// Write it here instead, with a page for each command
        #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        out_dir: Option<PathBuf>,
        /// Overwrite files that are not pages of tm2pvs
        #[arg(long)]
        force: bool,
    },
}

#[derive(Clone, Copy, Debug, Args)]
pub struct Effort {
    /// Multiply the search's budget by N, for a statement that is undecided
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..=1000))]
    pub effort: u32,
    /// For what is undecided, say what was tried, and write the part that is left as a .tm text
    #[arg(long)]
    pub explain: bool,
    /// Print what each kind of attempt cost. With -vv, print each attempt on each goal
    #[arg(short, long, action = ArgAction::Count)]
    pub verbose: u8,
    /// Leave out these attempts, to measure what they win
    #[arg(long, hide = true, value_name = "NAME,...", value_parser = attempts)]
    pub without: Option<search::Attempts>,
}

impl Default for Effort {
    fn default() -> Self {
        Self {
            effort: 1,
            explain: false,
            verbose: 0,
            without: None,
        }
    }
}

impl Effort {
    pub fn options(self) -> search::Options {
        search::Options {
            without: self.without.unwrap_or_default(),
            ..search::Options::with_effort(self.effort)
        }
    }
}

fn attempts(names: &str) -> Result<search::Attempts, String> {
    search::attempt_set(names.split(',')).map_err(|name| {
        let known = Vec::from_iter(search::attempt_names()).join(", ");
        format!("no attempt is named `{name}`; there are {known}")
    })
}

/// What to read, and what to write.
#[derive(Clone, Debug, Args)]
#[command(about = None, long_about = None)]
pub struct Files {
    /// .tm files, folders to search for them, or - for standard input
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Write the .pvs files here, not beside the .tm files
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub out_dir: Option<PathBuf>,
    /// Overwrite files that were edited, or that tm2pvs did not write
    #[arg(long)]
    pub force: bool,
    /// Print the results as one JSON document
    #[arg(long)]
    pub json: bool,
    /// Write the results as JUnit XML, for CI
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub junit: Option<PathBuf>,
    /// Draw each function or model error, with its bounds, pieces and counterexample
    #[arg(long, value_name = "FILE.svg", value_parser = svg, value_hint = ValueHint::FilePath)]
    pub plot: Option<PathBuf>,
    /// Take only the Kth of N parts of the files, where K counts from 1
    #[arg(long, value_name = "K/N", value_parser = shard)]
    pub shard: Option<Shard>,
    /// Take only the statements of these names, and write no theory beside the input
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    pub only: Vec<String>,
    #[command(flatten)]
    pub effort: Effort,
}

#[derive(Clone, Debug, Args)]
pub struct Pvs {
    /// The proveit to run, instead of the one in PVS_DIR or on PATH
    #[arg(long, value_name = "PATH", value_hint = ValueHint::ExecutablePath)]
    pub proveit: Option<PathBuf>,
    /// The time that PVS has for each file, loading its imports included
    #[arg(long, value_name = "SECONDS", default_value = "600", value_parser = seconds)]
    pub timeout: Duration,
    /// Prove the taylor_models library too, unless this PVS has done so. It takes minutes
    #[arg(long)]
    pub prove_library: bool,
}

#[derive(Clone, Debug, Args)]
pub struct Proving {
    #[command(flatten)]
    pub pvs: Pvs,
    /// How many PVS processes run at once [default: one for each 4 files, up to the cores or 4]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub jobs: Option<u16>,
    /// Keep the logs of what failed here, not beside the .pvs files
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub log_dir: Option<PathBuf>,
}

impl Pvs {
    pub fn options(&self) -> prover::Options {
        prover::Options {
            proveit: self.proveit.clone(),
            timeout: self.timeout,
            ..prover::Options::default()
        }
    }
}

impl Proving {
    pub fn options(&self) -> prover::Options {
        prover::Options {
            jobs: self.jobs.map(usize::from),
            ..self.pvs.options()
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Shard {
    /// From 0.
    pub part: usize,
    pub parts: usize,
}

fn shard(text: &str) -> Result<Shard, &'static str> {
    let numbers = text.split_once('/');
    match numbers.and_then(|(k, n)| Some((k.parse::<usize>().ok()?, n.parse().ok()?))) {
        Some((k, parts)) if (1..=parts).contains(&k) => Ok(Shard { part: k - 1, parts }),
        _ => Err("write K/N with K from 1 to N, as in 2/8"),
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    (seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()))
        .ok_or("write a positive number of seconds")
}

fn svg(text: &str) -> Result<PathBuf, &'static str> {
    let is_svg = text.to_ascii_lowercase().ends_with(".svg");
    (is_svg.then(|| text.into())).ok_or("a plot is an SVG file, so its name must end in .svg")
}

impl Cli {
    /// Parses the arguments. Options may come before the command, as in `--json prove a.tm`.
    pub fn read(mut arguments: Vec<OsString>) -> Result<Self, clap::Error> {
        let mut command = Self::command();
        command.build();
        let all = command.get_subcommands().flat_map(|c| c.get_arguments());
        let valued: Vec<_> = all.filter(|a| a.get_action().takes_values()).collect();
        let takes_value = |word: &str| {
            valued.iter().any(|arg| {
                arg.get_long().is_some_and(|l| word == format!("--{l}"))
                    || arg.get_short().is_some_and(|s| word == format!("-{s}"))
            })
        };
        let mut place = 1;
        while let Some(word) = arguments.get(place).and_then(|word| word.to_str()) {
            if word.starts_with('-') && word != "-" && word != "--" {
                place += if takes_value(word) { 2 } else { 1 };
                continue;
            }
            let mut leading = arguments[1..place].iter();
            let for_all = leading.any(|a| a == "--version" || a == "-V" || a == "--check");
            if command.find_subcommand(word).is_some() && !for_all && !Path::new(word).is_file() {
                arguments[1..=place].rotate_right(1);
            }
            break;
        }
        Self::try_parse_from(arguments)
    }
}
