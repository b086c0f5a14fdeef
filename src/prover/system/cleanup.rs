//! Process groups, scratch folders and file writes that a signal cannot leave behind or half done.

use super::leftovers::{self, MARK};
use rustix::process::{Pid, Signal, kill_process_group, setsid};
use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};
use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{env, thread, time::Duration};

/// What is to be removed on a signal. Whoever holds the lock is not interrupted.
struct Live {
    groups: Vec<Pid>,
    folders: Vec<PathBuf>,
}

static LIVE: Mutex<Live> = Mutex::new(Live {
    groups: Vec::new(),
    folders: Vec::new(),
});

fn live() -> MutexGuard<'static, Live> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Makes Ctrl-C and its kin end every PVS that was started and remove every scratch folder,
/// before the signal takes its usual effect. PVS runs in a session of its own, out of their reach.
pub fn on_signals() -> io::Result<()> {
    let mut signals = signal_hook::iterator::Signals::new([SIGINT, SIGTERM, SIGQUIT])?;
    // Under `nohup` a hang-up is ignored, and stays so.
    // SAFETY: this installs no handler, and none has been installed for the signal.
    if unsafe { libc::signal(SIGHUP, libc::SIG_IGN) } != libc::SIG_IGN {
        signals.add_signal(SIGHUP)?;
    }
    thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            let live = live();
            for &group in &live.groups {
                let _ = kill_process_group(group, Signal::KILL);
            }
            live.folders.iter().for_each(|folder| remove(folder));
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            std::process::exit(128 + signal);
        }
    })?;
    Ok(())
}

/// A process that was just killed may still add a file, so this tries more than once.
fn remove(folder: &Path) {
    for _ in 0..10 {
        if fs::remove_dir_all(folder).is_ok() || !folder.exists() {
            return;
        }
        thread::sleep(Duration::from_millis(20));
    }
}

/// Replaces a file in one step, through any symbolic link and with the permissions that it had.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
    let folder = path.parent().unwrap_or(&path);
    fs::create_dir_all(folder)?;
    let _uninterrupted = live();
    let (mut file, _lock) = leftovers::held(|| {
        tempfile::Builder::new()
            .prefix(&format!(".{}", *MARK))
            .permissions(Permissions::from_mode(0o666))
            .tempfile_in(folder)
    })?;
    file.write_all(bytes)?;
    if let Ok(old) = fs::metadata(&path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.persist(&path).map(drop).map_err(|error| error.error)
}

/// Whether proveit's shell code and Lisp's pathnames both take a path as it is.
fn is_plain(path: &Path) -> bool {
    let plain = |c: char| c.is_ascii_alphanumeric() || "/._-+".contains(c);
    path.to_str().is_some_and(|text| text.chars().all(plain))
}

/// Where a [`Scratch`] may be, the best place first.
fn temporary_folders() -> impl Iterator<Item = PathBuf> {
    let folders = [env::temp_dir(), "/tmp".into(), "/var/tmp".into()];
    (folders.into_iter().flat_map(fs::canonicalize)).filter(|path| is_plain(path))
}

/// A private folder with a plain path, removed on drop.
#[derive(Debug)]
pub struct Scratch {
    path: PathBuf,
    _lock: File,
}

impl Scratch {
    pub fn new() -> io::Result<Self> {
        let mut failure = io::Error::other("no temporary folder has a path that proveit can take");
        for parent in temporary_folders() {
            match Self::within(&parent, "") {
                Ok(folder) => return Ok(folder),
                Err(error) => failure = error,
            }
        }
        Err(failure)
    }

    pub(crate) fn within(parent: &Path, prefix: &str) -> io::Result<Self> {
        let mut live = live();
        let (folder, lock) = leftovers::held(|| {
            tempfile::Builder::new()
                .prefix(&format!("{prefix}{}", *MARK))
                .permissions(Permissions::from_mode(0o700))
                .tempdir_in(parent)
        })?;
        live.folders.push(folder.path().to_owned());
        Ok(Self {
            path: folder.keep(),
            _lock: lock,
        })
    }

    /// Removes those of runs that were killed.
    pub(crate) fn sweep() {
        temporary_folders().for_each(|folder| leftovers::sweep(&folder));
    }

    pub fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        remove(&self.path);
        live().folders.retain(|folder| *folder != self.path);
    }
}

/// Is told a group, and kills it when its input ends, as it does if tm2pvs gets a SIGKILL.
const GUARD: &str = r#"read group && { read never; kill -s KILL -- "-$group"; }"#;

/// A new session has no terminal, so the Lisp debugger cannot wait on the user's.
fn spawn_in_session(command: &mut Command) -> io::Result<Child> {
    // SAFETY: `setsid` is one system call, which is safe between `fork` and `exec`.
    unsafe { command.pre_exec(|| setsid().map(drop).map_err(io::Error::from)) }.spawn()
}

/// A process and all that it starts, killed on drop and when tm2pvs dies.
#[derive(Debug)]
pub(crate) struct Group {
    pub leader: Child,
    guard: Child,
}

impl Group {
    pub fn spawn(command: &mut Command) -> io::Result<Self> {
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", GUARD]).stdin(Stdio::piped());
        let mut guard = spawn_in_session(shell.stdout(Stdio::null()).stderr(Stdio::null()))?;
        let mut live = live();
        let leader = spawn_in_session(command).inspect_err(|_| drop(guard.wait()))?;
        live.groups.push(Pid::from_child(&leader));
        if let Some(input) = &mut guard.stdin {
            let _ = input.write_all(format!("{}\n", leader.id()).as_bytes());
        }
        Ok(Self { leader, guard })
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        let leader = Pid::from_child(&self.leader);
        let _ = kill_process_group(leader, Signal::KILL);
        live().groups.retain(|&group| group != leader);
        let _ = self.guard.kill();
        let _ = self.guard.wait();
        let _ = self.leader.wait();
    }
}
