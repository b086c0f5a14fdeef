//! Real PVS on every problem and example, and through each command that runs it.

use crate::common;

use crate::common::{BINARY, Done, Folder, root};
use rustix::process::{Pid, Signal, kill_process};
use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::fs::symlink;
use std::process::{Command, Stdio};
use tm2pvs::prover::{Install, summary};
use walkdir::WalkDir;

/// Only `+ - * /`, which PVS loads quickest.
const CLAIM: &str = "var x in [1, 2]\nprove p: x / (1 + x) <= 0.7\n";

#[test]
#[ignore = "needs PVS"]
fn all_problems_and_examples_get_their_verdicts() {
    let folder = Folder::with(&[]);
    let entries = ["tests/problems", "examples"].map(|tree| WalkDir::new(root().join(tree)));
    let paths = entries
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().into_path());
    let paths: Vec<_> = paths
        .filter(|path| path.extension() == Some("tm".as_ref()))
        .collect();
    for path in &paths {
        let name = path.strip_prefix(root()).unwrap().to_str().unwrap();
        folder.write(name, &fs::read_to_string(path).unwrap());
    }
    let done = folder.tm2pvs(&["prove", ".", "--json", "--no-cache"]);
    assert!(matches!(done.code, Some(0 | 1)), "{}", done.err);
    let json = done.json();
    let files = json["files"].as_array().unwrap();
    assert_eq!(files.len(), paths.len());
    let mut wrong = Vec::new();
    for file in files {
        let source = folder.read(file["input"].as_str().unwrap());
        let expected = source
            .lines()
            .find_map(|line| line.strip_prefix("% expect:"));
        let expected = expected
            .and_then(|rest| rest.split_whitespace().next())
            .unwrap_or("proved");
        let results = file["results"].as_array().unwrap();
        let is_expected = |r: &serde_json::Value| match expected {
            "unproved" => ["refuted", "undefined", "undecided"]
                .iter()
                .any(|status| r["status"] == *status),
            _ => r["status"] == expected,
        };
        let fits = |r: &serde_json::Value| is_expected(r) || r["status"] == "proved";
        if !results.iter().all(fits) || !results.iter().any(is_expected) {
            let report = |r: &serde_json::Value| format!("{} {}", r["status"], r["message"]);
            let found: Vec<String> = results.iter().map(report).collect();
            wrong.push(format!(
                "{} is not {expected}: {}",
                file["input"],
                found.join(", ")
            ));
        }
    }
    let proved = done
        .statuses()
        .iter()
        .filter(|&status| status == "proved")
        .count();
    println!("{} files, {proved} statements proved", files.len());
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[ignore = "needs PVS"]
fn a_plain_proveit_proves_every_construct_of_the_rules() {
    let folder = Folder::with(&[("rules.tm", include_str!("../pvs/rules.tm"))]);
    folder.tm2pvs(&["rules.tm"]).exits(0);
    folder.tm2pvs(&["lib", "."]).exits(0);
    let summary = folder.plain_proveit("rules.pvs");
    println!("{}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
    let lemmas = folder.read("rules.pvs").matches(": LEMMA").count();
    assert!(summary.theory("rules").unwrap().formulas.len() > lemmas);
}

#[test]
#[ignore = "needs PVS"]
fn each_kind_of_step_of_the_algebra_is_proved() {
    let folder = Folder::with(&[("algebra.tm", include_str!("../pvs/algebra.tm"))]);
    let done = folder.tm2pvs(&["prove", "algebra.tm", "--json", "--no-cache"]);
    assert_eq!(done.statuses(), ["proved"; 16], "{}", done.err);
}

/// PVS saves a library's binaries again when it typechecks more of it, here after an evaluation.
#[test]
#[ignore = "needs PVS"]
fn binaries_saved_after_an_evaluation_serve_a_later_pvs() {
    let folder = Folder::with(&[("a.tm", CLAIM), ("b.tm", CLAIM)]);
    folder.tm2pvs(&["a.tm", "b.tm"]).exits(0);
    folder.tm2pvs(&["lib", "."]).exits(0);
    let saving = "  saved: LEMMA 0 < 1\n%|- saved: PROOF \
        (let ((done (with-workspace \"taylor_models\" (write-object-files t)))) (assert)) QED\nEND a";
    folder.write("a.pvs", &folder.read("a.pvs").replace("END a", saving));
    for file in ["a.pvs", "b.pvs"] {
        assert_eq!(folder.plain_proveit(file).missed(), [""; 0]);
    }
    // A binary spells the classes of its objects, with a word for each letter.
    let spells = |name: &String, class: &str| {
        let mut bytes = fs::read(folder.path("taylor_models/pvsbin").join(name)).unwrap();
        bytes.retain(|&byte| byte != 0);
        String::from_utf8_lossy(&bytes).contains(class)
    };
    let binaries = folder.list("taylor_models/pvsbin");
    assert!(binaries.iter().any(|name| spells(name, "CONST-DECL")));
    assert_eq!(binaries.iter().find(|name| spells(name, "EVAL-INFO")), None);
}

#[test]
#[ignore = "needs PVS"]
fn an_export_stands_without_tm2pvs() {
    let folder = Folder::with(&[("in/a.tm", CLAIM), ("in/b.tm", "bound third = 1/3\n")]);
    let export = || {
        folder
            .tm2pvs(&["export", "in", "--out-dir", "bounds"])
            .exits(0)
    };
    export();
    let unchanged = folder.read("bounds/b.prf");
    // The proofs of the first export must not decide the second.
    folder.write(
        "in/a.tm",
        &CLAIM.replace("(1 + x) <= 0.7", "(3 - x) <= 2.1"),
    );
    export();
    assert_eq!(folder.read("bounds/b.prf"), unchanged);
    folder
        .tm2pvs(&["--check", "in", "--out-dir", "bounds"])
        .exits(0);
    folder.tm2pvs(&["lib", "."]).exits(0);
    let summary = folder.plain_proveit("bounds");
    assert_eq!(summary.missed(), [""; 0]);
    assert!(!summary.theory("a").unwrap().formulas.is_empty());

    // prove-all takes the current folder for the whole library path.
    let install = Install::find(None).unwrap();
    let nasalib = install.nasalib.unwrap();
    for entry in fs::read_dir(&nasalib).unwrap().map(Result::unwrap) {
        if entry.path().join("top.pvs").is_file() {
            symlink(entry.path(), folder.path("").join(entry.file_name())).unwrap();
        }
    }
    folder.write("all-libraries", "bounds\n");
    fs::remove_file(folder.path("bounds.summary")).unwrap();
    let mut command = Command::new(nasalib.join("prove-all"));
    command
        .current_dir(folder.path(""))
        .env("PVS_DIR", install.home.unwrap());
    Done::from(command.stdin(Stdio::null()).output().unwrap()).exits(0);
    assert_eq!(
        summary::parse(&folder.read("bounds.summary")).unwrap(),
        summary
    );
}

#[test]
#[ignore = "needs PVS"]
fn doctor_proves_its_probe_or_says_what_is_missing() {
    let folder = Folder::with(&[]);
    let done = folder.tm2pvs(&["doctor"]).exits(0);
    done.says("PVS 8")
        .says("NASALib")
        .says("proved in")
        .says("taylor_models");
    let output = folder
        .command(&["doctor"])
        .env("PVS_LIBRARY_PATH", ".")
        .output();
    Done::from(output.unwrap())
        .exits(3)
        .says("NASALib was not found");
}

#[test]
#[ignore = "needs PVS and GNU parallel"]
fn shards_run_side_by_side_under_gnu_parallel() {
    let folder = Folder::with(&["in/a.tm", "in/it's b.tm", "in/c/a.tm"].map(|name| (name, CLAIM)));
    let mut command = Command::new("parallel");
    command.args([
        "--will-cite",
        BINARY,
        "prove in --no-cache --shard {}/2 --junit {}.xml",
    ]);
    command.args([":::", "1", "2"]).current_dir(folder.path(""));
    command.env("TM2PVS_CACHE_DIR", common::cache());
    Done::from(command.output().expect("GNU parallel is not installed")).exits(0);
    let cases = |name| folder.read(name).matches("<testcase ").count();
    assert_eq!([cases("1.xml"), cases("2.xml")], [2, 1]);
}

/// The cache is empty at first, so PVS typechecks `exp`'s checker after it has evaluated another.
#[test]
#[ignore = "needs PVS"]
fn watch_loads_once_follows_each_change_and_leaves_a_sound_cache() {
    let folder = Folder::with(&[("a.tm", CLAIM), ("b.tm", CLAIM)]);
    let mut command = folder.command(&["prove", "--watch", "a.tm", "--json"]);
    command.env("TM2PVS_CACHE_DIR", folder.path("cache"));
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let reader = BufReader::new(child.stdout.take().unwrap());
    let mut rounds = serde_json::Deserializer::from_reader(reader).into_iter::<serde_json::Value>();
    let mut status = || rounds.next().unwrap().unwrap()["files"][0]["results"][0]["status"].clone();
    let mut seen = vec![status()];
    for bound in ["0.6", "0.7 +", "exp(-0.4)"] {
        folder.write("a.tm", &CLAIM.replace("0.7", bound));
        seen.push(status());
    }
    kill_process(Pid::from_child(&child), Signal::INT).unwrap();
    let progress: Vec<String> = (BufReader::new(child.stderr.take().unwrap()).lines())
        .map(Result::unwrap)
        .collect();
    child.wait().unwrap();
    let seen: Vec<_> = seen.iter().map(serde_json::Value::as_str).collect();
    assert_eq!(
        seen,
        [Some("proved"), Some("refuted"), None, Some("proved")]
    );
    assert_eq!(
        progress
            .iter()
            .filter(|l| l.starts_with("loading PVS"))
            .count(),
        1
    );
    let mut later = folder.command(&["prove", "--no-cache", "b.tm"]);
    later.env("TM2PVS_CACHE_DIR", folder.path("cache"));
    Done::from(later.output().unwrap()).exits(0);
}
