//! One `proveit` process in its scratch folder.

use super::setup::{Mode, SUMMARY, Setup};
use crate::stage::prover::cache::image::Image;
use crate::stage::prover::error::Error;
use crate::stage::prover::event::News;
use crate::stage::prover::install::identity::check_version;
use crate::stage::prover::library;
use crate::stage::prover::output::faults::{alarm, check_install, crash, explained};
use crate::stage::prover::output::monitor::Monitor;
use crate::stage::prover::output::summary::{self, Summary};
use crate::stage::prover::output::tail::{Tail, read_text};
use crate::stage::prover::output::verdict::Uses;
use crate::stage::prover::system::cleanup::{Group, Scratch};
use std::collections::{BTreeSet, HashMap};
use std::fs::{self, File};
use std::io::{self, Write};
use std::process::{ExitStatus, Stdio};
use std::thread;
use std::time::Duration;

/// Where proveit moves PVS's output when it is done.
const LOG: &str = "run.log";
const CONSOLE: &str = "console.txt";
/// proveit's exit code for a run that ended well but left formulas unproved.
const MISSED: i32 = 142;

/// What one run of PVS came to.
#[derive(Clone, Debug)]
pub struct Run {
    /// The summary of this run, or why there is none to rely on.
    pub summary: Result<Summary, String>,
    pub log: String,
    /// The theory that PVS was working for when it ended.
    pub(crate) culprit: Option<usize>,
    pub(crate) spent: Vec<Duration>,
    /// For each theory with a formula that is not proved.
    pub(crate) uses: HashMap<String, Uses>,
}

impl Run {
    /// What PVS said of itself, such as `PVS 8.0 on SBCL 2.2.9`.
    pub fn version(&self) -> Option<&str> {
        let said = self
            .log
            .lines()
            .filter_map(|l| l.strip_prefix("*** tm2pvs: "));
        said.into_iter().find(|text| text.starts_with("PVS "))
    }
}

enum Ending {
    Exited(ExitStatus),
    Waiting,
    Killed(String),
}

pub(crate) struct Session {
    /// Before `scratch`, so that PVS is gone when its folder is removed.
    group: Option<Group>,
    scratch: Scratch,
    mode: Mode,
    output: Tail,
    console: Tail,
    /// The library's theories that this PVS was asked to import.
    imported: BTreeSet<String>,
}

/// What to have PVS prove.
pub(crate) struct Request<'a> {
    /// The name and text of each file to put in the scratch folder.
    pub files: &'a [(String, &'a str)],
    /// The theories, each in the file of its name.
    pub theories: &'a [String],
    /// What to tell proveit to prove, if not just these theories.
    pub target: Option<&'a str>,
    pub timeout: Duration,
}

impl Session {
    pub fn new(mode: Mode) -> io::Result<Self> {
        let scratch = Scratch::new()?;
        Ok(Self {
            group: None,
            output: Tail::new(scratch.path().join(SUMMARY)),
            console: Tail::new(scratch.path().join(CONSOLE)),
            scratch,
            mode,
            imported: BTreeSet::new(),
        })
    }

    /// Whether PVS is loaded and waits for more theories.
    pub fn is_waiting(&mut self) -> bool {
        (self.group.as_mut()).is_some_and(|group| matches!(group.leader.try_wait(), Ok(None)))
    }

    fn image(&self) -> Option<&Image> {
        self.mode.image.as_ref()
    }

    pub fn has_imported(&self, theory: &str) -> bool {
        self.imported.contains(theory)
    }

    /// The text of the `.prf` file that PVS saved for a theory.
    pub fn proofs(&self, theory: &str) -> Option<String> {
        fs::read_to_string(self.scratch.path().join(format!("{theory}.prf"))).ok()
    }

    fn start(&mut self, setup: &Setup, request: &Request) -> Result<(), Error> {
        let folder = self.scratch.path();
        let target = match (request.target, request.theories) {
            (Some(target), _) => target.to_owned(),
            (None, [theory]) => format!("{theory}.pvs"),
            (None, theories) => format!("@{}", theories.join(",")),
        };
        let console = File::create(folder.join(CONSOLE))?;
        let mut command = setup.command(&self.mode, folder, &target)?;
        command.stdout(console.try_clone()?).stderr(console);
        command.stdin(match self.mode.resident && setup.is_patched() {
            true => Stdio::piped(),
            false => Stdio::null(),
        });
        let group = Group::spawn(&mut command).map_err(|error| {
            let proveit = setup.install.proveit.display();
            Error::Broken(format!("`{proveit}` does not start: {error}"))
        })?;
        self.group = Some(group);
        Ok(())
    }

    /// Runs PVS, or hands the request to the one that waits.
    pub fn run(
        &mut self,
        setup: &Setup,
        request: &Request,
        progress: &dyn Fn(News),
    ) -> Result<Run, Error> {
        for (name, text) in request.files {
            let path = self.scratch.path().join(name);
            fs::create_dir_all(path.parent().unwrap_or(&path))?;
            fs::write(path, text)?;
        }
        let sources = request.files.iter().filter(|file| file.0.ends_with(".pvs"));
        let imports = sources.flat_map(|(_, text)| library::imports(text));
        let imports = imports.filter(|name| !self.image().is_some_and(|image| image.holds(name)));
        let imports: BTreeSet<String> = imports.map(str::to_owned).collect();
        self.imported.extend(imports.iter().cloned());
        let mut lease = Some(setup.cache.binaries.lease(imports)?);
        let (is_new, was_patched) = (self.group.is_none(), setup.is_patched());
        match self
            .group
            .as_mut()
            .and_then(|group| group.leader.stdin.as_mut())
        {
            // If PVS has died since, the loop below finds that out.
            Some(input) => drop(writeln!(input, "{}", request.theories.join(","))),
            None => self.start(setup, request)?,
        }
        let mut monitor = Monitor::new(request.theories, request.timeout);
        let ending = loop {
            let group = self.group.as_mut().expect("PVS was started above");
            let status = group.leader.try_wait()?;
            let mut read = |line: &str| monitor.read(line).into_iter().for_each(progress);
            let alarm = (self.output.follow(&mut read)).or(self.console.follow(&mut read));
            monitor.version.as_deref().map_or(Ok(()), check_version)?;
            let unkilled = matches!(status.and_then(|s| s.code()), Some(..128 | MISSED));
            if let Some(lease) = lease.take_if(|_| monitor.loaded || unkilled) {
                lease.release(monitor.loaded || status.is_some_and(|s| s.success()));
            }
            if let Some(cause) = alarm {
                // Lisp is about to say why.
                thread::sleep(Duration::from_millis(100));
                self.output.follow(|_| {});
                break Ending::Killed(cause.to_owned());
            } else if let Some(status) = status {
                break Ending::Exited(status);
            } else if monitor.waiting {
                break Ending::Waiting;
            } else if monitor.is_overdue() {
                let seconds = request.timeout.as_secs_f64();
                break Ending::Killed(format!("PVS ran out of time: timeout after {seconds} s"));
            }
            thread::sleep(Duration::from_millis(10));
        };
        if !matches!(ending, Ending::Waiting) {
            self.group = None;
        }
        drop(lease);
        if let Some(cause) = monitor.declined.take().filter(|_| was_patched) {
            let note = format!("PVS runs without patches or an image, and is slower, as {cause}");
            setup.declined.call_once(|| progress(News::Note(note)));
            if self.mode.saves_to.is_none() {
                *self = Self::new(Mode {
                    image: None,
                    ..self.mode.clone()
                })?;
                return self.run(setup, request, progress);
            }
        }
        let never_spoke = is_new && monitor.version.is_none();
        if let Some(image) = (self.mode.image).take_if(|_| never_spoke && !monitor.is_overdue()) {
            let cause = "the saved image does not start";
            image.discard(cause);
            progress(News::Note(format!("{cause}, so PVS loads its libraries")));
            *self = Self::new(self.mode.clone())?;
            return self.run(setup, request, progress);
        }
        let (summary, log) = self.conclude(ending, setup)?;
        if never_spoke && summary.is_err() {
            setup.check_version()?;
        }
        Ok(Run {
            summary,
            log,
            culprit: monitor.current,
            spent: monitor.spent,
            uses: monitor.uses,
        })
    }

    /// The summary or the cause of failure, and the log.
    fn conclude(
        &mut self,
        ending: Ending,
        setup: &Setup,
    ) -> Result<(Result<Summary, String>, String), Error> {
        let (output, mut console) = (self.output.take(), self.console.take());
        // PVS leaves its totals without a line end, and proveit repeats them so.
        if !console.is_empty() && !console.ends_with('\n') {
            console.push('\n');
        }
        let status = match ending {
            Ending::Waiting => {
                return Ok((summary::parse(&output).map_err(|e| e.to_string()), output));
            }
            Ending::Killed(cause) => {
                let log = format!("{console}{output}");
                check_install(&log, &setup.install)?;
                return Ok((Err(explained(&cause, &log)), log));
            }
            Ending::Exited(status) => status,
        };
        let folder = self.scratch.path();
        let log = format!(
            "{console}{}",
            read_text(&folder.join(LOG)).unwrap_or(output)
        );
        let crashed = (!matches!(status.code(), Some(0 | MISSED))).then(|| crash(status));
        if let Some(cause) = alarm(&log).or(crashed.as_deref()) {
            check_install(&log, &setup.install)?;
            return Ok((Err(explained(cause, &log)), log));
        }
        // The folder was made for this run, so any summary in it is this run's.
        let written = fs::read_dir(folder)?
            .filter_map(|entry| Some(entry.ok()?.path()))
            .filter(|path| path.extension().is_some_and(|end| end == "summary"))
            .filter_map(|path| read_text(&path))
            .reduce(|all, text| all + &text);
        let summary = match summary::parse(written.as_ref().unwrap_or(&console)) {
            Ok(summary) if status.success() || !summary.missed().is_empty() => Ok(summary),
            Ok(_) => Err("proveit's exit code says that it missed a formula".to_owned()),
            Err(malformed) => Err(explained(&malformed.to_string(), &log)),
        };
        Ok((summary, log))
    }
}
