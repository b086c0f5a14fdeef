//! One `proveit` process in its scratch folder.

use super::cleanup::{Group, Scratch};
use super::faults::{alarm, check_install, crash, explained};
use super::monitor::Monitor;
use super::summary::{self, Summary};
use super::{Error, Event, Prover, library};
use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, iter, thread};

const LISP_FILES: [(&str, &str); 2] = [
    ("hook.lisp", include_str!("hook.lisp")),
    ("shortcuts.lisp", include_str!("shortcuts.lisp")),
];
/// Where proveit puts PVS's output while it runs, and the summary when it is done.
const SUMMARY: &str = "run.summary";
/// Where proveit moves PVS's output when it is done.
const LOG: &str = "run.log";
const CONSOLE: &str = "console.txt";
const MAX_LOG_BYTES: usize = 32 << 20;
/// proveit's exit code for a run that ended well but left formulas unproved.
const MISSED: i32 = 142;
/// Variables with which PVS would serve, debug or time out of its own accord.
const UNSET: [&str; 5] = [
    "DEBUG",
    "PVSPORT",
    "PVSTIMEOUT",
    "PVSEMACS",
    "BACKUP_SUMMARIES",
];

/// What one run of PVS came to.
#[derive(Clone, Debug)]
pub struct Run {
    /// The summary of this run, or why there is none to rely on.
    pub summary: Result<Summary, String>,
    pub log: String,
    /// The theory that PVS was working for when it ended.
    pub(super) culprit: Option<usize>,
    pub(super) spent: Vec<Duration>,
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

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Mode {
    /// PVS stays loaded after its summary, and takes more theories.
    pub resident: bool,
    pub save_proofs: bool,
}

/// A file that another process is writing.
struct Tail {
    path: PathBuf,
    file: Option<File>,
    bytes: Vec<u8>,
    /// Where the first line that has not been handed out starts.
    unread: usize,
}

impl Tail {
    fn new(path: PathBuf) -> Self {
        Self {
            path,
            file: None,
            bytes: Vec::new(),
            unread: 0,
        }
    }

    /// Hands out each new whole line, and returns any alarm. A prompt has no line end.
    fn follow(&mut self, mut each: impl FnMut(&str)) -> Option<&'static str> {
        if self.file.is_none() {
            self.file = File::open(&self.path).ok();
        }
        let room = MAX_LOG_BYTES - self.bytes.len();
        let mut file = self.file.as_ref()?.take(room as u64);
        if file.read_to_end(&mut self.bytes).ok()? == 0 {
            return (room == 0).then_some("PVS printed without end");
        }
        let new = &self.bytes[self.unread..];
        let whole = new.iter().rposition(|&b| b == b'\n').map_or(0, |at| at + 1);
        self.unread += whole;
        (String::from_utf8_lossy(&new[..whole]).lines()).for_each(&mut each);
        alarm(&String::from_utf8_lossy(new))
    }

    fn take(&mut self) -> String {
        self.unread = 0;
        String::from_utf8_lossy(&std::mem::take(&mut self.bytes)).into_owned()
    }
}

fn read_text(path: &Path) -> Option<String> {
    let mut tail = Tail::new(path.to_owned());
    tail.follow(|_| {});
    tail.file.is_some().then(|| tail.take())
}

enum Ending {
    Exited(ExitStatus),
    Waiting,
    Killed(String),
}

pub(super) struct Session {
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
pub(super) struct Request<'a> {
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
        for (name, text) in LISP_FILES {
            fs::write(scratch.path().join(name), text)?;
        }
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
        (self.group.as_mut()).is_some_and(|group| matches!(group.0.try_wait(), Ok(None)))
    }

    pub fn has_imported(&self, theory: &str) -> bool {
        self.imported.contains(theory)
    }

    /// The text of the `.prf` file that PVS saved for a theory.
    pub fn proofs(&self, theory: &str) -> Option<String> {
        fs::read_to_string(self.scratch.path().join(format!("{theory}.prf"))).ok()
    }

    fn start(&mut self, prover: &Prover, request: &Request) -> Result<(), Error> {
        let folder = self.scratch.path();
        let target = match (request.target, request.theories) {
            (Some(target), _) => target.to_owned(),
            (None, [theory]) => format!("{theory}.pvs"),
            (None, theories) => format!("@{}", theories.join(",")),
        };
        let lisp = |flag: bool| if flag { "t" } else { "nil" };
        let setup = format!(
            "(ignore-errors (load \"hook.lisp\") (tm2pvs-setup :resident {}) \
             (load \"shortcuts.lisp\") (tm2pvs-shortcuts :save-proofs {}))",
            lisp(self.mode.resident),
            lisp(self.mode.save_proofs)
        );
        let libraries = iter::once(&prover.cache.lib).chain(&prover.install.library_path);
        let libraries = env::join_paths(libraries).map_err(io::Error::other)?;
        let console = File::create(folder.join(CONSOLE))?;
        let mut command = Command::new(&prover.install.proveit);
        command
            .args(["--disable-oracles", "-l", "-o", SUMMARY, &target])
            .current_dir(folder)
            .env("PVS_LIBRARY_PATH", libraries)
            .env("PVSEVALLOAD", setup)
            .env("TMPDIR", folder)
            .envs(prover.options.environment.iter().cloned())
            .stdout(console.try_clone()?)
            .stderr(console)
            .stdin(match self.mode.resident {
                true => Stdio::piped(),
                false => Stdio::null(),
            });
        for name in UNSET {
            command.env_remove(name);
        }
        let group = Group::spawn(&mut command).map_err(|error| {
            let proveit = prover.install.proveit.display();
            Error::Broken(format!("`{proveit}` does not start: {error}"))
        })?;
        self.group = Some(group);
        Ok(())
    }

    /// Runs PVS, or hands the request to the one that waits.
    pub fn run(
        &mut self,
        prover: &Prover,
        request: &Request,
        progress: &dyn Fn(Event),
    ) -> Result<Run, Error> {
        for (name, text) in request.files {
            let path = self.scratch.path().join(name);
            fs::create_dir_all(path.parent().unwrap_or(&path))?;
            fs::write(path, text)?;
        }
        let sources = request.files.iter().filter(|file| file.0.ends_with(".pvs"));
        let imports = sources.flat_map(|(_, text)| library::imports(text));
        let imports: BTreeSet<String> = imports.map(str::to_owned).collect();
        self.imported.extend(imports.iter().cloned());
        let mut lease = Some(prover.cache.lease(&prover.install, imports)?);
        match self.group.as_mut().and_then(|group| group.0.stdin.as_mut()) {
            // If PVS has died since, the loop below finds that out.
            Some(input) => drop(writeln!(input, "{}", request.theories.join(","))),
            None => self.start(prover, request)?,
        }
        let mut monitor = Monitor::new(request.theories, request.timeout);
        let ending = loop {
            let group = self.group.as_mut().expect("PVS was started above");
            let status = group.0.try_wait()?;
            let mut read = |line: &str| monitor.read(line).into_iter().for_each(progress);
            let alarm = (self.output.follow(&mut read)).or(self.console.follow(&mut read));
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
        let (summary, log) = self.conclude(ending, prover)?;
        Ok(Run {
            summary,
            log,
            culprit: monitor.current,
            spent: monitor.spent,
        })
    }

    /// The summary or the cause of failure, and the log.
    fn conclude(
        &mut self,
        ending: Ending,
        prover: &Prover,
    ) -> Result<(Result<Summary, String>, String), Error> {
        let (output, console) = (self.output.take(), self.console.take());
        let status = match ending {
            Ending::Waiting => {
                return Ok((summary::parse(&output).map_err(|e| e.to_string()), output));
            }
            Ending::Killed(cause) => {
                let log = format!("{console}{output}");
                check_install(&log, &prover.install)?;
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
            check_install(&log, &prover.install)?;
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
