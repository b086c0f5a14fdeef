//! A fake `proveit`, for the driver's faults. No verdict of it says anything about a proof.

use super::folder::{Done, Folder};
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Command;
use std::thread::sleep;
use std::time::Duration;
use tm2pvs::prover::library;

pub const CLAIM: &str = "var x in [0, 1]\nprove p: x * x <= 2\n";

/// `summary` prints what proveit would if it proved every lemma of each theory in the folder.
const PRELUDE: &str = r#"#!/bin/sh
home=$(dirname "$0")
[ "$1" != --version ] || { cat "$home/version"; exit; }
echo "$(pwd -P) $*" >> "$home/starts"
summary() {
    total=0
    for file in ${1:-.}/*.pvs; do
        echo " Proof summary for theory $(basename "$file" .pvs)"
        count=0
        for name in $(sed -n 's/^ *\([A-Za-z0-9_?]*\) *: *LEMMA.*/\1/p' "$file"); do
            echo "    $name......proved - incomplete [SHOSTAK](0.00 s)"
            count=$((count + 1))
        done
        echo "    Theory totals: $count formulas, $count attempted, $count succeeded (0.00 s)"
        total=$((total + count))
    done
    echo "Grand Totals: $total proofs, $total attempted, $total succeeded (0.00 s)"
}
hang() {
    sleep 600 &
    echo $$ $! > "$home/pids.new"
    mv "$home/pids.new" "$home/pids"
    wait
}
"#;
pub const HONEST: &str = "summary > run.summary";

/// A folder with a fake PVS, and a home, a cache and a temporary folder of its own.
pub struct Bench(pub Folder);

impl Bench {
    pub fn new(script: &str, files: &[&str]) -> Self {
        let files_of_pvs = [
            "fake/version",
            "fake/pvs",
            "fake/bin/machine/runtime/pvs-sbclisp",
            "fake/lib/prelude.pvs",
            "fake/nasalib/interval_arith/interval.pvs",
            "fake/nasalib/reals/sq.pvs",
            "tmp/.keep",
        ];
        let bench = Self(Folder::with(&files_of_pvs.map(|name| (name, ""))));
        let words = library::FILES
            .iter()
            .flat_map(|(_, text)| text.split_whitespace());
        let libraries = words.filter_map(|word| Some(word.split_once('@')?.0));
        for name in libraries.filter(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_')) {
            fs::create_dir_all(bench.0.path(&format!("fake/nasalib/{name}"))).unwrap();
        }
        bench.script("fake/proveit", &format!("{PRELUDE}{script}\n"));
        for (place, name) in files.iter().enumerate() {
            bench.0.write(
                &format!("in/{name}"),
                &CLAIM.replace('2', &format!("2{place}")),
            );
        }
        bench
    }

    /// `cp` makes the script, as a file that a thread of this process had open may not be run.
    pub fn script(&self, name: &str, text: &str) {
        self.0.write(name, "");
        self.0.write("source", text);
        let paths = [self.0.path("source"), self.0.path(name)];
        fs::remove_file(&paths[1]).unwrap();
        fs::set_permissions(&paths[0], Permissions::from_mode(0o755)).unwrap();
        assert!(Command::new("cp").args(paths).status().unwrap().success());
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = self.0.command(arguments);
        command.env("TM2PVS_CACHE_DIR", self.0.path("cache"));
        command.env("TMPDIR", self.0.path("tmp"));
        command.env("PVS_DIR", self.0.path("fake"));
        command.env("HOME", self.0.path("home"));
        command.env_remove("PVS_LIBRARY_PATH");
        command
    }

    pub fn prove(&self, more: &[&str]) -> Done {
        let mut command = self.command(&["prove", "in", "--json"]);
        command.args(more).output().unwrap().into()
    }

    pub fn starts(&self) -> Vec<String> {
        self.0
            .read("fake/starts")
            .lines()
            .map(String::from)
            .collect()
    }

    #[track_caller]
    pub fn assert_nothing_is_left(&self) {
        assert_eq!(self.0.list("tmp"), [".keep"]);
        let pids = fs::read_to_string(self.0.path("fake/pids")).unwrap_or_default();
        for pid in pids.split_whitespace() {
            // A process that is dead but not yet reaped is gone too.
            eventually(|| {
                let state = fs::read_to_string(format!("/proc/{pid}/stat"));
                state.map_or(true, |state| state.contains(") Z "))
            });
        }
    }
}

#[track_caller]
pub fn eventually(condition: impl Fn() -> bool) {
    let met = (0..6000).any(|_| {
        sleep(Duration::from_millis(10));
        condition()
    });
    assert!(met);
}
