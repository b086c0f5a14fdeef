//! `tm2pvs prove --watch`, from saving a file to its verdict.

use crate::bench::{Bench, File, scratch};
use crate::table::Row;
use crate::{Result, process};
use rustix::process::{Pid, Signal, kill_process};
use serde_json::{Deserializer, Value};
use std::collections::HashSet;
use std::fs;
use std::io::BufReader;
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};
use tempfile::TempDir;

const PATIENCE: Duration = Duration::from_secs(900);

pub struct Watcher {
    child: Child,
    rounds: Receiver<Value>,
    folder: TempDir,
}

impl Watcher {
    /// Returns once `files` are proved, and so their imports are loaded.
    pub fn start(bench: &Bench, files: &[File]) -> Result<Self> {
        bench.warm_up()?;
        let folder = scratch(files)?;
        let mut child = (bench.tm2pvs())
            .args(["prove", "--watch", "--no-cache", "--json"])
            .arg(folder.path())
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()?;
        let output = BufReader::new(child.stdout.take().ok_or("no pipe")?);
        let (sender, rounds) = channel();
        std::thread::spawn(move || {
            let documents = Deserializer::from_reader(output).into_iter::<Value>();
            (documents.map_while(|d| d.ok())).try_for_each(|d| sender.send(d))
        });
        let watcher = Self {
            child,
            rounds,
            folder,
        };
        watcher.await_proofs(files)?;
        Ok(watcher)
    }

    /// The seconds from saving `files` until all are proved.
    pub fn save(&self, files: &[File]) -> Result<f64> {
        let staged = scratch(files)?;
        let start = Instant::now();
        for (name, _) in files {
            fs::rename(staged.path().join(name), self.folder.path().join(name))?;
        }
        self.await_proofs(files)?;
        Ok(start.elapsed().as_secs_f64())
    }

    fn await_proofs(&self, files: &[File]) -> Result<()> {
        let mut open: HashSet<&Path> = files.iter().map(|(name, _)| Path::new(name)).collect();
        while !open.is_empty() {
            let round = self.rounds.recv_timeout(PATIENCE);
            let round = round.map_err(|error| format!("--watch gave no verdict: {error}"))?;
            for file in round["files"].as_array().into_iter().flatten() {
                let results = file["results"].as_array().filter(|all| !all.is_empty());
                if !results.is_some_and(|all| all.iter().all(|r| r["status"] == "proved")) {
                    return Err(format!("not proved: {file}").into());
                }
                let input = Path::new(file["input"].as_str().unwrap_or_default());
                open.retain(|name| !input.ends_with(name));
            }
        }
        Ok(())
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        // On SIGTERM, unlike SIGKILL, tm2pvs ends its PVS too.
        let _ = kill_process(Pid::from_child(&self.child), Signal::TERM);
        let _ = self.child.wait();
    }
}

fn claim(version: usize) -> File {
    let text = format!("var x in [0, 1]\nprove p: exp(x - x^2) <= 1 + x + 0.001{version}\n");
    ("claim.tm".into(), text)
}

pub fn run(bench: &Bench) -> Result<Vec<Row>> {
    let watcher = Watcher::start(bench, &[claim(0)])?;
    let mut version = 0;
    let one = process::best(3, || {
        version += 1;
        watcher.save(&[claim(version)])
    })?;
    drop(watcher);
    let work = "`prove --watch`, one changed claim";
    Ok(vec![Row::times(work, one, bench.floor()?, 0.1)])
}
