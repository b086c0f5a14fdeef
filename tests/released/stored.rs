//! What users of the releases rely on: their sources, flags, exit codes, JSON and stored proofs.

use crate::common::{Done, Folder, options, pvs_with, root, schema};
use num_traits::Signed;
use serde_json::{Value, json};
use std::fs;
use tm2pvs::Rat;
use tm2pvs::prover::Options;

/// The sources of the second release whose theories are stored too.
pub const SECOND: [&str; 4] = ["claims", "covers", "flows", "improper"];

pub fn stored(name: &str) -> String {
    fs::read_to_string(root().join("tests/stored").join(name)).unwrap()
}

/// Each old field is still there, with its value. Wording, estimates and the choice of a
/// counterexample may change, and numbers by up to `slack` times one more than their magnitude.
fn assert_keeps(old: &Value, new: &Value, slack: &Rat, path: &str) {
    let may_change = ["/message", "/help", "/note", "/room", "/point/"];
    match (old, new) {
        (Value::Object(old), Value::Object(_)) => {
            for (name, field) in old {
                assert_keeps(field, &new[name], slack, &format!("{path}/{name}"));
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            for (place, (old, new)) in old.iter().zip(new).enumerate() {
                assert_keeps(old, new, slack, &format!("{path}/{place}"));
            }
        }
        (Value::String(_), Value::String(_)) if may_change.iter().any(|f| path.contains(f)) => {}
        (Value::String(old), Value::String(new)) => {
            match (old.parse::<Rat>(), new.parse::<Rat>()) {
                (Ok(a), Ok(b)) => assert!(
                    (&a - b).abs() <= slack * a.abs() + slack,
                    "{path}: {old} became {new}"
                ),
                _ => assert_eq!(old, new, "{path}"),
            }
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

#[test]
fn stored_sources_give_the_same_results_and_exit_codes() {
    let cases = [
        ("coming_words", 1, "0"),
        ("coming_calls", 0, "0"),
        ("format1", 0, "1/100"),
        ("format1_functions", 0, "1/100"),
        ("statuses", 1, "0"),
        ("errors", 2, "0"),
        ("second/claims", 0, "1/100"),
        ("second/covers", 0, "0"),
        ("second/flows", 0, "1/100"),
        ("second/improper", 0, "1/100"),
        ("second/unsettled", 1, "1/100000"),
    ];
    for (name, code, slack) in cases {
        let source = format!("{}.tm", name.trim_start_matches("second/"));
        let folder = Folder::with(&[(&source, &stored(&format!("{name}.tm")))]);
        let done = folder.tm2pvs(&[&source, "--json", "--out-dir", "out"]);
        let old: Value = serde_json::from_str(&stored(&format!("{name}.json"))).unwrap();
        assert_eq!(schema::faults(&old), [""; 0]);
        assert_keeps(
            &old,
            &done.exits(code).json(),
            &slack.parse().unwrap(),
            name,
        );
    }
}

#[test]
fn a_stored_theory_is_known_as_unedited() {
    let files = ["format1.tm", "format1.pvs"].map(|name| (name, stored(name)));
    let folder = Folder::with(&files.each_ref().map(|(name, text)| (*name, text.as_str())));
    folder.tm2pvs(&["format1.tm"]).exits(0);
}

#[test]
fn every_released_command_line_is_taken() {
    let files = "a.tm -o out --force --json --junit a.xml --plot a.svg --effort 2";
    let pvs = "--proveit absent --timeout 0.5 --prove-library";
    let cases = [
        (format!("{files} --shard 1/1"), 0),
        ("a.tm --out-dir out --check".into(), 0),
        ("a.tm --check".into(), 1),
        ("absent.tm".into(), 2),
        (format!("prove {files} {pvs} -j 2 --shard 1/1"), 3),
        (format!("prove a.tm {pvs} --log-dir logs --no-cache"), 3),
        (format!("--json prove a.tm {pvs} --jobs 2 --watch"), 3),
        (format!("export {files} {pvs} -j 2 --log-dir logs"), 3),
        (format!("doctor {pvs}"), 3),
        (format!("prove a.tm {pvs} --plain"), 3),
        ("clear-cache".into(), 0),
        ("certify --sequent --effort 2".into(), 2),
        ("man --out-dir pages --force".into(), 0),
        ("lib libs --force".into(), 0),
        ("completions elvish".into(), 0),
        ("completions powershell".into(), 0),
        ("man --out-dir pages".into(), 0),
        ("-V".into(), 0),
        ("--version".into(), 0),
        ("-h".into(), 0),
    ];
    let folder = Folder::with(&[("a.tm", "var x in [0, 1]\nprove p: x * x <= 2\n")]);
    for (line, code) in cases {
        let words: Vec<&str> = line.split(' ').collect();
        let mut command = folder.command(&words);
        command.env("TM2PVS_CACHE_DIR", folder.path("cache"));
        Done::from(command.output().unwrap()).exits(code);
    }
    let empty = folder.tm2pvs(&["certify", "--effort", "2"]).exits(2);
    assert!(empty.out.starts_with("error\n"), "{empty:?}");
}

#[test]
fn certify_answers_a_sequent_in_the_released_form() {
    let cases = [
        (
            "prove h: x > 2\nprove g: x < 3",
            0,
            "certificate\nrules h g: ",
        ),
        (
            "prove h: x > 2\nbound g = x",
            0,
            "certificate\nrange 0 2; rules h g: ",
        ),
        ("prove g: x < 3", 1, "refuted\n"),
    ];
    for (statements, code, start) in cases {
        let folder = Folder::with(&[("in", &format!("var x in [0, 4]\n{statements}\n"))]);
        let mut command = folder.command(&["certify", "--sequent"]);
        command.stdin(fs::File::open(folder.path("in")).unwrap());
        let done = Done::from(command.output().unwrap()).exits(code);
        assert!(done.out.starts_with(start), "{done:?}");
    }
}

#[test]
fn the_schema_refuses_what_it_does_not_describe() {
    let with = |field: &str, value: Value| {
        let mut result = json!({"name": "r", "kind": "bound", "status": "computed"});
        result[field] = value;
        schema::faults(&json!({"files": [{"input": "-", "output": null, "results": [result]}]}))
    };
    assert_eq!(with("range", json!(["-1/2", "3"])), [""; 0]);
    let cases = [
        ("range", json!(["0.5", "1"])),
        ("range", json!(["1"])),
        ("point", json!({"x": 1})),
        ("status", json!("true")),
        ("undocumented", json!(1)),
    ];
    for (field, value) in cases {
        assert_ne!(with(field, value), [""; 0], "{field}");
    }
}

#[test]
fn the_manual_has_each_field_of_the_schema_and_a_true_example() {
    let page = include_str!("../../docs/guide/json.md");
    let schema: Value = serde_json::from_str(schema::SCHEMA).unwrap();
    let parts = schema["$defs"].as_object().unwrap().values();
    let fields = (parts.chain([&schema])).filter_map(|part| part["properties"].as_object());
    for (name, _) in fields.flatten() {
        assert!(page.contains(&format!("`{name}`")), "{name}");
    }
    let shown = page.split("```json").nth(1).unwrap().split("```").next();
    let shown: Value = serde_json::from_str(shown.unwrap()).unwrap();
    let folder = Folder::with(&[("a.tm", "var x in [0, 1]\nbound swing = x * (1 - x)\n")]);
    let printed = folder.tm2pvs(&["a.tm", "--json"]).json();
    assert_eq!(shown["files"][0]["results"], printed["files"][0]["results"]);
}

#[test]
#[ignore = "needs PVS"]
fn stored_theories_and_steps_prove_without_tm2pvs() {
    let names = [
        "format1",
        "format1_functions",
        "format1_steps",
        "format2",
        "format3_boxes",
        "format3_flows",
        "format3_improper",
        "format4_floats",
        "format4_logic",
        "second/claims",
        "second/covers",
        "second/flows",
        "second/improper",
        "second/steps",
    ];
    let texts = names.map(|name| stored(&format!("{name}.pvs")));
    let names = names.map(|name| name.trim_start_matches("second/"));
    let theories: Vec<(&str, &str)> = names.into_iter().zip(texts.iter().map(|t| &**t)).collect();
    let without_tm2pvs = Options {
        environment: vec![("PATH".into(), "/usr/bin:/bin".into())],
        ..options()
    };
    let (summary, _) = pvs_with(without_tm2pvs, &theories);
    println!("stored theories: {}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
    for name in names {
        assert!(summary.theory(name).unwrap().formulas.len() >= 4, "{name}");
    }
}
