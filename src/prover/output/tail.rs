//! Reads PVS's output as it comes.

use super::faults::alarm;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

const MAX_LOG_BYTES: usize = 32 << 20;

/// A file that another process is writing.
pub(crate) struct Tail {
    path: PathBuf,
    file: Option<File>,
    bytes: Vec<u8>,
    /// Where the first line that has not been handed out starts.
    unread: usize,
}

impl Tail {
    pub fn new(path: PathBuf) -> Self {
        Self {
            path,
            file: None,
            bytes: Vec::new(),
            unread: 0,
        }
    }

    /// Hands out each new whole line, and returns any alarm. A prompt has no line end.
    pub fn follow(&mut self, mut each: impl FnMut(&str)) -> Option<&'static str> {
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

    pub fn take(&mut self) -> String {
        self.unread = 0;
        String::from_utf8_lossy(&std::mem::take(&mut self.bytes)).into_owned()
    }
}

pub(crate) fn read_text(path: &Path) -> Option<String> {
    let mut tail = Tail::new(path.to_owned());
    tail.follow(|_| {});
    tail.file.is_some().then(|| tail.take())
}
