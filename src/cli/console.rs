//! Standard output and standard error: colour on a terminal only, and no panic on a closed pipe.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

static CLOSED: AtomicBool = AtomicBool::new(false);

/// Prints results. A reader that has had enough is no error.
pub fn out(text: &str) -> Result<(), String> {
    written(write_all(anstream::stdout(), text.as_bytes()))
}

/// Prints what is meant for a program, byte for byte.
pub fn raw(bytes: &[u8]) -> Result<(), String> {
    written(write_all(io::stdout(), bytes))
}

fn write_all(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    stream.write_all(bytes)?;
    stream.flush()
}

fn written(result: io::Result<()>) -> Result<(), String> {
    match result {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        other => other.map_err(|error| format!("cannot write to standard output: {error}")),
    }
}

/// Whether the reader of standard output has gone.
pub fn is_closed() -> bool {
    CLOSED.load(Ordering::Relaxed)
}

/// Prints to standard error, where a failure cannot be reported.
pub fn err(text: &str) {
    let _ = write_all(anstream::stderr(), text.as_bytes());
}

pub fn note(text: &str) {
    err(&format!("\x1b[1mnote\x1b[0m: {text}\n"));
}

pub fn error(text: &str) {
    err(&format!("\x1b[1;31merror\x1b[0m: {text}\n"));
}

pub fn help(text: &str) {
    err(&format!("\x1b[1;36mhelp\x1b[0m: {text}\n"));
}

/// Keeps a file's name from passing for terminal codes or a new line.
pub fn shown(path: &std::path::Path) -> String {
    (path.to_string_lossy()).replace(char::is_control, "\u{fffd}")
}

/// A bar on a terminal, and elsewhere plain lines. Both go to standard error.
pub struct Progress {
    bar: ProgressBar,
    plain: bool,
}

impl Progress {
    pub fn new(steps: usize) -> Self {
        let bar = ProgressBar::new(steps as u64);
        let style = ProgressStyle::with_template("[{bar:24}] {pos}/{len} {elapsed} {wide_msg}");
        bar.set_style(style.expect("the template is valid").progress_chars("=> "));
        let plain = !io::stderr().is_terminal() || bar.is_hidden();
        if !plain {
            bar.enable_steady_tick(Duration::from_millis(250));
        }
        Self { bar, plain }
    }

    /// Without the plain lines, for work that is usually over in a moment.
    pub fn bar_only(steps: usize, text: &str) -> Self {
        let mut progress = Self::new(steps);
        progress.plain = false;
        progress.say(text.to_owned());
        progress
    }

    pub fn say(&self, text: String) {
        if self.plain {
            err(&format!("{text}\n"));
        }
        self.bar.set_message(text);
    }

    /// How often news of one long task is worth telling.
    pub fn interval(&self) -> Duration {
        Duration::from_millis(if self.bar.is_hidden() { 5000 } else { 250 })
    }

    /// As [`say`](Self::say), with a plain line wherever there is no bar.
    pub fn insist(&self, text: String) {
        if self.bar.is_hidden() {
            err(&format!("{text}\n"));
        }
        self.bar.set_message(text);
    }

    pub fn note(&self, text: &str) {
        self.bar.suspend(|| note(text));
    }

    pub fn advance(&self, steps: usize) {
        self.bar.inc(steps as u64);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
