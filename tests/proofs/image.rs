//! The saved image, wrappers and `--plain`, with real PVS.

use crate::common;

use crate::common::small::Small;
use crate::common::{BINARY, Done, Folder};
use rustix::process::{Pid, Signal, kill_process};
use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{FileExt, PermissionsExt};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use tm2pvs::emit::Theory;
use tm2pvs::prover::{Install, Options, Prover, Verdict};

/// Only `+ - * /`, which PVS loads quickest.
const CLAIM: &str = "var x in [1, 2]\nprove p: x / (1 + x) <= 0.7\n";
const SAVING: &str = "preparing an image of PVS: saving";

fn command(folder: &Folder, arguments: &[&str]) -> Command {
    let mut command = folder.command(arguments);
    command.env("TM2PVS_CACHE_DIR", folder.path("cache"));
    command
}

/// Proves `a.tm` afresh, and returns the progress.
fn prove(folder: &Folder) -> String {
    let mut command = command(folder, &["prove", "a.tm", "--no-cache", "--json"]);
    let done = Done::from(command.output().unwrap()).exits(0);
    assert_eq!(done.statuses(), ["proved"]);
    assert_eq!(done.err.matches("proving a.tm").count(), 1, "{}", done.err);
    done.err
}

fn in_cache(folder: &Folder, name: &str) -> PathBuf {
    folder.path(&format!("cache/{}/{name}", folder.list("cache")[0]))
}

#[test]
#[ignore = "needs PVS"]
fn an_image_is_saved_once_and_no_fault_of_it_costs_a_verdict() {
    let folder = Folder::with(&[("a.tm", CLAIM)]);
    let mut first = command(&folder, &["prove", "a.tm"]);
    let mut child = first.stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    let was_saving = progress.any(|line| line.unwrap() == SAVING);
    kill_process(Pid::from_child(&child), Signal::TERM).unwrap();
    child.wait().unwrap();
    let image = in_cache(&folder, "image");
    assert!(was_saving && !image.exists());

    assert!(prove(&folder).contains(SAVING));
    assert_eq!(prove(&folder), "loading PVS for 1 file\nproving a.tm\n");
    let doctor = Done::from(command(&folder, &["doctor"]).output().unwrap());
    doctor.exits(0).says(" theories loaded");

    // The same bytes under a new date will do.
    let file = File::options().read(true).write(true).open(&image).unwrap();
    let (mut byte, middle) = ([0], file.metadata().unwrap().len() / 2);
    file.read_exact_at(&mut byte, middle).unwrap();
    file.write_all_at(&byte, middle).unwrap();
    drop(file);
    assert!(!prove(&folder).contains("image"));

    let file = File::options().write(true).open(&image).unwrap();
    file.write_all_at(&[!byte[0]], middle).unwrap();
    drop(file);
    // A limit on the size of files stands for a disk that fills up while PVS saves.
    let mut limited = Command::new("sh");
    limited.args([
        "-c",
        "ulimit -f 100000; exec \"$0\" prove a.tm --no-cache",
        BINARY,
    ]);
    limited.current_dir(folder.path(""));
    limited.env("TM2PVS_CACHE_DIR", folder.path("cache"));
    let done = Done::from(limited.output().unwrap()).exits(0);
    done.says("was damaged")
        .says("no image could be saved")
        .says("1 proved");
    assert!(!image.exists());
    fs::remove_file(in_cache(&folder, "image.failed")).unwrap();
    assert!(prove(&folder).contains(SAVING));

    // As on a disk that is mounted `noexec`.
    fs::set_permissions(&image, Permissions::from_mode(0o644)).unwrap();
    assert!(prove(&folder).contains("the saved image does not start"));
    assert!(!image.exists() && in_cache(&folder, "image.failed").exists());
}

#[test]
#[ignore = "needs PVS"]
fn no_run_changes_what_a_later_one_sees() {
    let verdict = |lisp: &str| {
        let theory = Theory {
            name: "same".to_owned(),
            text: format!(
                "same: THEORY\nBEGIN\nIMPORTING taylor_models@check_algebraic\na: LEMMA 1 < 2\n\
                 %|- a: PROOF (if {lisp} (assert) (skip)) QED\nEND same\n"
            ),
            rests_on: vec![vec!["a".to_owned()]],
        };
        let prover = Prover::new(common::options()).unwrap();
        prover.prove(&[&theory], &|_| {}).unwrap()[0].verdicts[0].clone()
    };
    let is_from_image = "(search \"image\" (environment-variable \"PVSIMAGE\"))";
    assert_eq!(verdict(is_from_image), Verdict::Proved);
    assert_eq!(verdict("(setf (get 'left 'over) t)"), Verdict::Proved);
    assert!(matches!(verdict("(get 'left 'over)"), Verdict::Failed(_)));
}

#[test]
#[ignore = "needs PVS"]
fn the_pvs_behind_a_wrapper_is_identified_with_its_start_up_files() {
    let proveit = Install::find(None).unwrap().proveit;
    let folder = Folder::with(&[("home/.keep", "")]);
    let (home, proveit) = (folder.path("home"), proveit.display());
    let home = home.display();
    let wrapper = format!("#!/bin/sh\nHOME={home} exec {proveit} \"$@\"\n");
    folder.write("source", &wrapper);
    let mut install = Command::new("install");
    install.args([folder.path("source"), folder.path("wrapper")]);
    assert!(install.status().unwrap().success());
    let theory = Theory {
        name: "small".to_owned(),
        text: "small: THEORY\nBEGIN\na: LEMMA 1 < 2\n%|- a: PROOF (assert) QED\nEND small\n".into(),
        rests_on: vec![vec!["a".to_owned()]],
    };
    let is_cached = || {
        let prover = Prover::new(Options {
            proveit: Some(folder.path("wrapper")),
            cache: Some(folder.path("cache")),
            ..Options::default()
        });
        let checked = prover.unwrap().prove(&[&theory], &|_| {}).unwrap();
        assert_eq!(checked[0].verdicts, [Verdict::Proved]);
        checked[0].cached
    };
    assert!(!is_cached() && is_cached());
    folder.write("home/.pvs.lisp", "(defvar *mine* 1)\n");
    assert!(!is_cached());
}

#[test]
#[ignore = "needs PVS"]
fn plain_proves_without_an_image_and_leaves_binaries_that_load() {
    let folder = Folder::with(&[("a.tm", CLAIM), ("b.tm", "bound third = 1/3\n")]);
    for _ in 0..2 {
        let mut command = command(&folder, &["prove", ".", "--plain", "--json"]);
        let done = Done::from(command.output().unwrap()).exits(0);
        assert_eq!(done.statuses(), ["proved"; 2]);
        assert!(!done.out.contains("\"cached\": true") && !done.err.contains("image"));
    }
}

#[test]
#[ignore = "needs PVS"]
fn an_image_follows_a_library_that_it_loaded_from_any_folder_of_the_path() {
    let small = Small::new();
    let claim = "IMPORTING reals@front\none: LEMMA c = 1\n%|- one: PROOF (grind) QED";
    small.write("mine", claim);
    let run = |code: i32| small.tm2pvs(&["prove", "mine.pvs"]).exits(code).err;
    assert!(run(0).contains(SAVING));
    // A library that the image does not hold may change.
    small.write("late/others/other", "");
    assert!(!run(0).contains("image"));
    small.write("late/values/value", "c: real = 1 + 1");
    assert!(run(1).contains(SAVING));
    small.write("early/values/value", "c: real = 2 - 1");
    assert!(run(0).contains(SAVING));
}

#[test]
#[ignore = "needs PVS"]
fn after_prepare_each_changed_statement_proves_alone_from_the_image() {
    let statements = [
        "model m = f(x) with degree 2",
        "prove p: m < c + K",
        "bound r = K/m where x > 1.5",
        "roots z = x*x - 2 - K/9",
        "prove w: exists x: x = 1 + K/9",
    ];
    let folder = Folder::with(&[]);
    folder.tm2pvs(&["prepare"]).exits(0).says("is ready");
    assert!(!folder.tm2pvs(&["doctor"]).exits(0).out.contains("prepare"));
    // The cache is shared and lasts, and the file's name keeps earlier runs' verdicts out.
    let file = format!("{}.tm", folder.path("").file_name().unwrap().display());
    let mut source = format!(
        "var x in [1, 2]\ndef c = 1/ln(2)\ndef f(u) = sqrt(u)/(1 + u)\n{}\n",
        statements.join("\n").replace('K', "(1)")
    );
    let edits = [("", ""), ("degree 2", "degree 3")].into_iter();
    for (round, (old, new)) in edits.chain([("(1)", "(2)"); 4]).enumerate() {
        source = source.replacen(old, new, 1);
        folder.write(&file, &source);
        let done = folder.tm2pvs(&["prove", &file, "--json"]).exits(0);
        assert!(!done.err.contains("image"), "{}", done.err);
        let json = done.json();
        let results = json["files"][0]["results"].as_array().unwrap();
        for (place, result) in results.iter().enumerate() {
            assert_eq!(
                result["cached"],
                round != 0 && place + 1 != round,
                "{result}"
            );
        }
    }
}
