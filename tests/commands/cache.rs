//! What the cache's key covers and how large the cache gets, shown with a fake `proveit`.

use crate::common::Done;
use crate::common::fake::{Bench, CLAIM, HONEST, eventually};
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::process::Stdio;

/// Whether a run with `mine` before NASALib on the library path does without PVS.
fn is_cached(bench: &Bench, more: &[&str], variables: &[(&str, &str)]) -> bool {
    let mut command = bench.command(&["prove", "in"]);
    command.args(more).envs(variables.iter().copied());
    command.env("PVS_LIBRARY_PATH", "mine:fake/nasalib");
    let before = fs::read(bench.0.path("fake/starts")).ok();
    let done = Done::from(command.output().unwrap()).exits(0);
    let cached = before == fs::read(bench.0.path("fake/starts")).ok();
    assert_eq!(done.out.contains("cached"), cached, "{}", done.out);
    cached
}

#[test]
fn the_key_covers_the_theory_and_all_that_pvs_loads() {
    let bench = Bench::new(HONEST, &["a.tm"]);
    bench.0.write("mine/.keep", "");
    let is_new =
        |variables| !is_cached(&bench, &[], variables) && is_cached(&bench, &[], variables);
    assert!(is_new(&[]) && !is_cached(&bench, &["--no-cache"], &[]));
    let changes = [
        ("in/a.tm", CLAIM),
        ("fake/pvs", "# edited"),
        ("fake/bin/machine/runtime/pvs-sbclisp", "rebuilt"),
        ("fake/lib/finite_sets/top.pvs", ""),
        ("fake/pvs-patches/patch-20990101.lisp", ""),
        ("fake/pvs-strategies", ""),
        ("fake/nasalib/reals/sq.pvs", "% changed"),
        ("fake/nasalib/reals/pvs-attachments", ""),
        ("fake/nasalib/.pvslib", "lisploads: .nasalib : other.lisp"),
        ("fake/nasalib/.nasalib", ""),
        ("home/.pvs.lisp", "(load \"~/lisp/first\")"),
        ("home/lisp/first.lisp", "(load \"second.cl\")"),
        ("home/lisp/second.cl", ""),
        ("home/pvs-patches/patch-20990101.lisp", ""),
        ("home/pvs-strategies", ""),
        ("home/.pvs-attachments", ""),
        ("mine/.pvs.lisp", ""),
        ("mine/pvs-patches/patch-20990101.lisp", ""),
        ("mine/reals/sq.pvs", "% hides NASALib's"),
        ("mine/project/top.pvs", ""),
    ];
    for (file, text) in changes {
        bench.0.write(file, text);
        assert!(is_new(&[]), "{file}");
    }
    assert!(is_new(&[("PVSPATCHLEVEL", "0")]) && is_new(&[("PVSDEFAULTDP", "ics")]));
}

#[test]
fn what_pvs_does_not_load_keeps_the_verdicts() {
    let bench = Bench::new(HONEST, &["a.tm"]);
    bench.0.write("mine/project/b.tm", CLAIM);
    assert!(!is_cached(&bench, &[], &[]));
    bench.0.tm2pvs(&["mine"]).exits(0);
    for file in ["home/notes.lisp", "fake/nasalib/reals/pvsbin/sq.bin"] {
        bench.0.write(file, "new");
    }
    assert!(is_cached(&bench, &[], &[]));
    // The user's own libraries end verdicts, but not the typechecked library or the image.
    bench.0.write("mine/project/own.pvs", "");
    assert!(!is_cached(&bench, &[], &[]));
    assert_eq!(bench.0.list("cache").len(), 1);
}

#[test]
fn no_verdict_is_kept_for_a_wrapper_that_hides_its_pvs() {
    let bench = Bench::new(HONEST, &["a.tm"]);
    let hidden = bench.0.path("fake/proveit");
    let wrapper = format!("#!/bin/sh\nexec {} \"$@\"\n", hidden.display());
    bench.script("wrappers/proveit", &wrapper);
    bench.script("wrappers/pvs", &wrapper);
    for _ in 0..2 {
        let done = bench.prove(&["--proveit", "wrappers"]).exits(0);
        let json = done.says("no verdict is cached").json();
        assert_eq!(json["files"][0]["results"][0]["cached"], false);
    }
    assert_eq!(bench.starts().len(), 2);
}

#[test]
fn the_cache_keeps_the_last_keys_and_can_be_cleared() {
    let bench = Bench::new(&format!("[ ! -e $home/slow ] || hang; {HONEST}"), &["a.tm"]);
    bench.0.write("cache/the user's/own", "");
    for version in 0..7 {
        bench.0.write("home/.pvs.lisp", &version.to_string());
        bench.prove(&[]).exits(0);
    }
    assert_eq!(bench.0.list("cache").len(), 4 + 1);
    bench.prove(&[]).exits(0);
    assert_eq!(bench.starts().len(), 7);
    let run = |command: &str| Done::from(bench.command(&[command]).output().unwrap()).exits(0);
    run("doctor").says(" MB; `tm2pvs clear-cache`");

    bench.0.write("fake/slow", "");
    let mut command = bench.command(&["prove", "in", "--no-cache"]);
    let mut running = command.stderr(Stdio::null()).spawn().unwrap();
    eventually(|| bench.0.path("fake/pids").exists());
    run("clear-cache").says("running");
    let left = bench.0.list("cache").len();
    let pid = rustix::process::Pid::from_child(&running);
    rustix::process::kill_process(pid, rustix::process::Signal::TERM).unwrap();
    running.wait().unwrap();
    assert_eq!(left, 1 + 1);
    run("clear-cache").says("Removed");
    assert_eq!(bench.0.list("cache"), ["the user's"]);
}

#[test]
fn the_cache_is_private_and_one_that_others_can_write_is_refused() {
    let bench = Bench::new(HONEST, &["a.tm"]);
    assert!(!is_cached(&bench, &[], &[]));
    let key = format!("cache/{}", bench.0.list("cache")[0]);
    let mode = |name: &str| fs::metadata(bench.0.path(name)).unwrap().mode() & 0o777;
    assert_eq!([mode("cache"), mode(&key)], [0o700; 2]);
    let set = |name: &str, mode| {
        fs::set_permissions(bench.0.path(name), Permissions::from_mode(mode)).unwrap();
    };
    let proved = format!("{key}/proved");
    set(&key, 0o755);
    for entry in bench.0.list(&key) {
        set(&format!("{key}/{entry}"), 0o700);
    }
    let cases = [
        ("cache", 0o770),
        ("cache", 0o1777),
        (&key, 0o702),
        (&proved, 0o777),
        ("", 0o777),
    ];
    for (name, open) in cases {
        let before = mode(name);
        set(name, open);
        assert!(!is_cached(&bench, &[], &[]), "{name}");
        // These runs have another key, so they see only the faults of the cache as a whole.
        if !name.starts_with(&key) {
            let doctor = Done::from(bench.command(&["doctor"]).output().unwrap());
            doctor.says("refused, as others can write to");
            bench.prove(&[]).exits(0).says("TM2PVS_CACHE_DIR");
        }
        set(name, before);
        assert!(is_cached(&bench, &[], &[]), "{name}");
    }
}

#[test]
fn another_users_cache_is_refused() {
    let bench = Bench::new(HONEST, &["a.tm"]);
    bench.prove(&[]).exits(0);
    // Only root can give a folder away, and for anybody else `/` is another's.
    let own = bench.0.path("cache");
    let foreign = match rustix::process::geteuid().is_root() {
        true => chown(&own, Some(1), None).map(|()| own).unwrap(),
        false => "/".into(),
    };
    let mut command = bench.command(&["prove", "in"]);
    let output = command.env("TM2PVS_CACHE_DIR", foreign).output().unwrap();
    Done::from(output).exits(0).says("belongs to another user");
    assert_eq!(bench.starts().len(), 2);
}

/// The statements whose verdicts were cached, and the lemmas that PVS was given.
fn changes(bench: &Bench, source: &str) -> (String, String) {
    bench.0.write("in/a.tm", source);
    bench.0.write("fake/lemmas", "");
    let json = bench.prove(&[]).json();
    let results = json["files"][0]["results"].as_array().unwrap().iter();
    let cached = results.filter(|result| result["cached"] == true);
    let names = cached.map(|result| result["name"].as_str().unwrap());
    (
        names.collect(),
        bench.0.read("fake/lemmas").replace('\n', ""),
    )
}

#[test]
fn an_edit_costs_only_the_statements_that_it_reaches() {
    let script = format!(
        "sed -n 's/^  \\(.\\): LEMMA.*/\\1/p' *.pvs > $home/lemmas; [ -e $home/broken ] || {HONEST}"
    );
    let bench = Bench::new(&script, &[]);
    let mut source = "var x in [0, 1]\ndef f(u) = u*u\ndef g(u) = f(u) + 1\nvar y in [0, 2]
        prove a: g(x) <= 5\nbound b = y*y\nprove c: b <= 9\nprove d: x <= 7\n"
        .to_owned();
    let edits = [
        ("", "", "", "abcd"),
        ("", "% A comment\n", "abcd", ""),
        ("prove d", "prove n: y <= 3\nprove d", "abcd", "n"),
        ("u*u", "u*u*u", "bcnd", "a"),
        ("y*y", "y*y + 1", "and", "bc"),
        ("[0, 1]", "[0, 1.5]", "bcn", "ad"),
        ("y <= 3", "y <= 1", "abcd", ""),
        ("x <= 7", "x <= 8", "abc", "d"),
    ];
    for (old, new, cached, proved) in edits {
        source = source.replacen(old, new, 1);
        assert_eq!(
            changes(&bench, &source),
            (cached.into(), proved.into()),
            "{new}"
        );
    }
    // A failure ends the verdicts of its own statements, and no others.
    bench.0.write("fake/broken", "");
    let edited = source.replace("x <= 8", "x <= 9");
    for _ in 0..2 {
        assert_eq!(changes(&bench, &edited), ("abc".into(), "d".into()));
    }
    bench.prove(&["--no-cache"]).exits(1);
    assert_eq!(changes(&bench, &edited), (String::new(), "abcd".into()));
}

#[test]
fn prepare_fails_where_there_can_be_no_image() {
    let bench = Bench::new(HONEST, &[]);
    let run = |command: &str| Done::from(bench.command(&[command]).output().unwrap());
    run("prepare").exits(3).says("only SBCL").says("no image");
    run("doctor").exits(0).says("none; `tm2pvs prepare`");
}
