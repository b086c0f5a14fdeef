//! The commands that need no PVS.

use crate::common;

use crate::common::{BINARY, Done, Folder};
use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};
use tm2pvs::prover::library;

const CLAIM: &str = "var x in [0, 1]\nprove p: x * x <= 2\n";

fn with_input(folder: &Folder, arguments: &[&str], input: &str) -> Done {
    let mut command = folder.command(arguments);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    child.wait_with_output().unwrap().into()
}

#[test]
fn folders_are_searched_and_each_file_is_written_once() {
    let files = ["in/a.tm", "in/deep/b.tm", "in/.hidden.tm", "in/notes.txt"];
    let folder = Folder::with(&files.map(|name| (name, CLAIM)));
    let done = folder.tm2pvs(&["in", "./in/a.tm", "--json"]).exits(0);
    assert_eq!(done.statuses(), ["computed"; 2]);
    assert_eq!(done.json()["files"][1]["output"], "in/deep/b.pvs");
    folder.tm2pvs(&["in", "--out-dir", "new/out"]).exits(0);
    assert_eq!(folder.list("new/out"), ["a.pvs", "b.pvs"]);
    assert_eq!(folder.read("new/out/a.pvs"), folder.read("in/a.pvs"));
}

#[test]
fn a_bad_file_keeps_its_output_and_costs_the_others_nothing() {
    let folder = Folder::with(&[("a.tm", CLAIM)]);
    folder.tm2pvs(&["a.tm"]).exits(0);
    let before = folder.read("a.pvs");
    folder.write("a.tm", "prove p: 2x < 1\n");
    folder.write("b.tm", &format!("{CLAIM}prove q: x < 1/2\n"));
    folder.tm2pvs(&["."]).exits(2).says("a.tm:1:");
    assert_eq!(folder.read("a.pvs"), before);
    assert!(folder.read("b.pvs").contains("p: LEMMA"));
    let done = folder.tm2pvs(&["b.tm", "--json"]).exits(1);
    assert_eq!(done.statuses(), ["computed", "refuted"]);
}

#[test]
fn bad_usage_is_named() {
    let files = ["a.tm", "x/same.tm", "y/same.tm", "z.pvs", "empty/notes"];
    let folder = Folder::with(&files.map(|name| (name, CLAIM)));
    let cases: &[(&[&str], &str)] = &[
        (&[], "Usage"),
        (&["prove"], "PATH"),
        (&["absent.tm"], "absent.tm"),
        (&["empty"], "no .tm file"),
        (&["z.pvs", "--force"], "this is a PVS file"),
        (&["x", "y", "--out-dir", "out"], "would both be written"),
        (&["a.tm", "--out-dir", "z.pvs"], "cannot write"),
        (&["a.tm", "--shard", "0/2"], "from 1 to N"),
        (&["a.tm", "--effort", "0"], "--effort"),
        (&["a.tm", "--plot", "a.tm"], ".svg"),
        (&["prove", "a.tm", "--jobs", "0"], "--jobs"),
        (&["prove", "a.tm", "--timeout", "nan"], "seconds"),
        (&["prove", "--watch", "-"], "standard input"),
        (&["export", "a.tm"], "--out-dir"),
        (
            &["export", "a.tm", "--out-dir", "out", "--shard", "1/2"],
            "--shard",
        ),
    ];
    for (arguments, cause) in cases {
        folder.tm2pvs(arguments).exits(2).says(cause);
    }
    assert_eq!(folder.list(""), ["a.tm", "empty", "x", "y", "z.pvs"]);
    assert_eq!(folder.read("z.pvs"), CLAIM);
}

#[test]
fn only_an_unedited_output_is_overwritten_without_force() {
    let folder = Folder::with(&[("a.tm", CLAIM)]);
    folder.tm2pvs(&["a.tm"]).exits(0);
    let written = folder.read("a.pvs");
    for own in [
        format!("{written}% a remark\n"),
        "a: THEORY BEGIN END a\n".into(),
    ] {
        folder.write("a.pvs", &own);
        folder.tm2pvs(&["a.tm"]).exits(2).says("--force");
        assert_eq!(folder.read("a.pvs"), own);
        folder.tm2pvs(&["a.tm", "--force"]).exits(0);
        assert_eq!(folder.read("a.pvs"), written);
    }
    folder.write("a.tm", &CLAIM.replace('2', "3"));
    folder.tm2pvs(&["a.tm"]).exits(0);
    assert_ne!(folder.read("a.pvs"), written);
}

/// PVS prefers a `.prf` file to the scripts in the theory.
#[test]
fn a_proof_file_is_moved_aside_when_its_theory_changes() {
    let folder = Folder::with(&[("a.tm", CLAIM)]);
    folder.tm2pvs(&["a.tm"]).exits(0);
    folder.write("a.prf", "proofs");
    folder.tm2pvs(&["a.tm"]).exits(0);
    assert_eq!(folder.list(""), ["a.prf", "a.pvs", "a.tm"]);
    folder.write("a.tm", &CLAIM.replace('2', "3"));
    folder.tm2pvs(&["a.tm"]).exits(0).says("a.prf.old");
    assert_eq!(folder.list(""), ["a.prf.old", "a.pvs", "a.tm"]);
}

#[test]
fn check_writes_nothing() {
    let folder = Folder::with(&[("a.tm", CLAIM)]);
    folder
        .tm2pvs(&["--check", "."])
        .exits(1)
        .says("a.pvs is missing");
    assert_eq!(folder.list(""), ["a.tm"]);
    folder.tm2pvs(&["."]).exits(0);
    folder.tm2pvs(&["--check", "."]).exits(0);
    let before = folder.read("a.pvs");
    folder.write("a.tm", &CLAIM.replace('2', "3"));
    folder
        .tm2pvs(&["--check", "."])
        .exits(1)
        .says("a.pvs is out of date");
    assert_eq!(folder.read("a.pvs"), before);
}

fn seven_files() -> Folder {
    let names = ["a", "b", "c", "sub/a", "sub/d", "sub/e", "z"].map(|name| format!("in/{name}.tm"));
    Folder::with(&names.each_ref().map(|name| (name.as_str(), CLAIM)))
}

/// The inputs that some JSON documents name, sorted.
fn inputs(documents: &str) -> Vec<String> {
    let mut names = Vec::new();
    for document in serde_json::Deserializer::from_str(documents).into_iter::<serde_json::Value>() {
        let files = document.unwrap()["files"].as_array().unwrap().clone();
        names.extend(files.iter().map(|file| file["input"].to_string()));
    }
    names.sort();
    names
}

#[test]
fn shards_take_each_file_once() {
    let folder = seven_files();
    let all = inputs(&folder.tm2pvs(&["in", "--json"]).out);
    assert_eq!(all.len(), 7);
    for parts in [3, 9] {
        let shard = |k: usize| {
            // The order of the arguments does not matter.
            let paths = [["in/sub", "in"], ["in", "in/z.tm"]][k % 2];
            let shard = format!("--shard={k}/{parts}");
            folder
                .tm2pvs(&[paths[0], paths[1], "--json", &shard])
                .exits(0)
                .out
        };
        assert_eq!(inputs(&(1..=parts).map(shard).collect::<String>()), all);
    }
}

#[test]
fn a_dash_reads_standard_input() {
    let folder = Folder::with(&[]);
    let done = with_input(&folder, &["-", "--json"], CLAIM).exits(0);
    assert_eq!(done.statuses(), ["computed"]);
    assert!(folder.list("").is_empty());
    with_input(&folder, &["-", "--out-dir", "."], CLAIM).exits(0);
    assert_eq!(folder.list(""), ["stdin.pvs"]);
}

#[test]
fn certify_orders_a_sequent_and_leaves_out_what_may_be_undefined() {
    let folder = Folder::with(&[]);
    let cases = [
        ("prove a: x <= 1\nprove b: x^2 > x", 0, "rules a b: "),
        (
            "prove a: sqrt(ln(x)) <= 1\nprove b: ln(x) <= 0\nprove c: x <= 0\nprove d: x > 2",
            0,
            "rules c b a d: ",
        ),
        (
            "prove a: ln(y - x) < 0\nprove b: x <= 1\nprove c: x^2 > x",
            0,
            "rules b c",
        ),
        ("prove a: ln(x) < 0\nprove b: x > 0", 1, "\na\n"),
        ("prove a: exists x: x^2 = 2", 0, "rules a: "),
        ("prove a: abs(x) > 1\nbound b = x + 2", 0, "\nrange "),
        ("bound a = 1\nprove b: x > 0", 2, "a last `bound`"),
        ("", 2, "error"),
    ];
    for (statements, code, part) in cases {
        let input = format!("var x, y in (-inf, inf)\n{statements}");
        let done = with_input(&folder, &["certify", "--sequent"], &input).exits(code);
        assert!(done.out.contains(part), "{done:?}");
    }
}

#[test]
fn certify_prints_a_word_and_one_line() {
    let folder = Folder::with(&[]);
    let cases = [
        (CLAIM, 0, "certificate", ""),
        ("var x in [0, 1]\nprove p: x < 1", 1, "refuted", "x = 1"),
        ("var x in [0, 1]\nprove p: 1/x > 0", 1, "undefined", "x = 0"),
        ("prove p: y < z", 2, "error", "`y`"),
        ("bound b = 1", 2, "error", "exactly one"),
        ("prove p: 1 < 2\nprove q: 1 < 2", 2, "error", "exactly one"),
    ];
    for (input, code, word, part) in cases {
        let done = with_input(&folder, &["certify"], input).exits(code);
        let lines: Vec<&str> = done.out.lines().collect();
        assert!(
            matches!(lines[..], [w, rest] if w == word && rest.contains(part)),
            "{done:?}"
        );
    }
    assert!(folder.list("").is_empty());
}

#[test]
fn lib_writes_the_library_and_spares_an_edited_copy() {
    let folder = Folder::with(&[]);
    folder.tm2pvs(&["lib", "libs"]).exits(0);
    folder.tm2pvs(&["lib", "libs"]).exits(0);
    assert_eq!(
        folder.list("libs/taylor_models").len(),
        library::FILES.len()
    );
    let name = "taylor_models/taylor_model.pvs";
    folder.write(&format!("libs/{name}"), "% mine");
    folder.tm2pvs(&["lib", "libs"]).exits(2).says("--force");
    assert_eq!(folder.read(&format!("libs/{name}")), "% mine");
    folder.tm2pvs(&["lib", "libs", "--force"]).exits(0);
    let source = fs::read_to_string(common::root().join("pvs-lib").join(name)).unwrap();
    assert_eq!(folder.read(&format!("libs/{name}")), source);
}

#[test]
fn colour_is_for_terminals() {
    let folder = Folder::with(&[("a.tm", CLAIM), ("b.tm", "prove p: 2x < 1")]);
    let coloured = |variables: &[(&str, &str)]| {
        let mut command = folder.command(&["."]);
        command
            .env_remove("NO_COLOR")
            .envs(variables.iter().copied());
        let done = Done::from(command.output().unwrap());
        [done.out.contains('\x1b'), done.err.contains('\x1b')]
    };
    assert_eq!(coloured(&[]), [false; 2]);
    assert_eq!(coloured(&[("CLICOLOR_FORCE", "1")]), [true; 2]);
    assert_eq!(
        coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]),
        [false; 2]
    );
}

#[test]
fn a_closed_pipe_is_no_error() {
    let folder = Folder::with(&[("a.tm", CLAIM)]);
    let cases: [&[&str]; 5] = [
        &["a.tm"],
        &["a.tm", "--json"],
        &["--help"],
        &["man"],
        &["completions", "zsh"],
    ];
    for arguments in cases {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = folder.command(arguments).stdout(writer).output().unwrap();
        assert_eq!(Done::from(output).exits(0).err, "");
    }
    assert_eq!(folder.list(""), ["a.pvs", "a.tm"]);
}

#[test]
fn help_completions_man_page_and_plot() {
    let folder = Folder::with(&[("a.tm", CLAIM)]);
    folder
        .tm2pvs(&["--help"])
        .exits(0)
        .says("tm2pvs prove example.tm");
    folder
        .tm2pvs(&["--json", "prove", "--help"])
        .exits(0)
        .says("--watch example.tm");
    for shell in ["bash", "zsh", "fish"] {
        folder
            .tm2pvs(&["completions", shell])
            .exits(0)
            .says("no-cache");
    }
    folder.tm2pvs(&["man"]).exits(0).says(".TH tm2pvs 1");
    folder.tm2pvs(&["man", "--out-dir", "man1"]).exits(0);
    assert!(folder.read("man1/tm2pvs-prove.1").contains("timeout"));
    folder.tm2pvs(&["a.tm", "--plot", "a.svg"]).exits(0);
    assert!(folder.read("a.svg").contains("<svg"));
}

#[test]
fn it_runs_under_a_memory_cap() {
    let folder = Folder::with(&[("a.tm", CLAIM)]);
    let mut command = Command::new("sh");
    command.args([
        "-c",
        "ulimit -v 1000000; RAYON_NUM_THREADS=64 exec \"$0\" a.tm",
        BINARY,
    ]);
    Done::from(command.current_dir(folder.path("")).output().unwrap()).exits(0);
}

#[test]
fn only_takes_the_named_statements_and_writes_nothing_beside_them() {
    let source = "var x in [0, 1]\nbound r = x*x\nprove wrong: x < 0\nprove uses: r <= 2\n";
    let folder = Folder::with(&[("a.tm", source), ("b.tm", "prove other: 1 < 2\n")]);
    let done = folder.tm2pvs(&[".", "--only", "uses", "--json"]).exits(0);
    assert_eq!(done.says("\"uses\"").statuses(), ["computed"]);
    assert_eq!(folder.list(""), ["a.tm", "b.tm"]);
    let done = folder.tm2pvs(&[".", "--only", "r,wrong", "--only", "other", "--json"]);
    assert_eq!(
        done.exits(1).statuses(),
        ["computed", "refuted", "computed"]
    );
    folder
        .tm2pvs(&[".", "--only", "uses", "-o", "out"])
        .exits(0);
    assert_eq!(folder.list("out"), ["a.pvs"]);
    assert_eq!(folder.read("out/a.pvs").matches(": LEMMA").count(), 2);
    folder.write("own.pvs", "own: THEORY BEGIN END own");
    let refusals = [
        ("a.tm --only use", "no input has a statement named `use`"),
        ("prove own.pvs --only uses", "own.pvs is none"),
        ("a.tm --only uses --check", "cannot be used with"),
        ("export a.tm --only uses -o lib", "cannot be used with"),
    ];
    for (line, message) in refusals {
        let words: Vec<&str> = line.split(' ').collect();
        folder.tm2pvs(&words).exits(2).says(message);
    }
}
