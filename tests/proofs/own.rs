//! `tm2pvs prove FILE.pvs`, with real PVS.

use crate::common::small::{Small, theory};
use crate::common::{BINARY, Done, Folder, path_with};
use std::path::Path;

/// The last file's results are these names, each `proved` or failed with that text.
#[track_caller]
fn assert_results(done: &Done, expected: &[(&str, &str)]) {
    let json = done.json();
    let file = json["files"].as_array().unwrap().last().unwrap();
    let results = file["results"].as_array().unwrap();
    assert_eq!(results.len(), expected.len(), "{}", done.out);
    for (result, (name, text)) in results.iter().zip(expected) {
        let said = result["message"].as_str().unwrap_or("proved");
        let agrees = said == *text || (*text != "proved" && said.contains(text));
        assert!(result["name"] == *name && agrees, "{name}: {}", done.out);
    }
}

fn citing(name: &str, lemma: &str) -> String {
    format!("{name}: LEMMA 1 < 2\n%|- {name}: PROOF (then (lemma \"{lemma}\") (assert)) QED\n")
}

#[test]
#[ignore = "needs PVS"]
fn each_formula_says_what_it_rests_on() {
    let small = Small::new();
    let base = "wrong: LEMMA 1 = 2\ngiven: AXIOM 2 = 3\nf(x: real): real = 1/x\n";
    let good = "good: LEMMA 1 < 2\n%|- good: PROOF (assert) QED";
    small.write(
        "work/base",
        &[base, &citing("middle", "given"), good].concat(),
    );
    let mine = [
        "IMPORTING base, interval_arith@believed\n",
        "tree: DATATYPE BEGIN leaf: leaf? node(next: tree): node? END tree\n",
        "thing: TYPE+\n",
        &citing("by_good", "good"),
        &citing("by_wrong", "wrong"),
        &citing("by_axiom", "middle"),
        &citing("by_nasalib", "cited"),
        &citing("by_nasalibs_axiom", "assumed"),
        &citing("by_datatype", "tree_induction"),
        &citing("by_type", "thing_nonempty"),
        "by_tcc: LEMMA f(1) = f(1)\n%|- by_tcc: PROOF (assert) QED\n",
        "bare: LEMMA 1 < 2\n",
        "empty: {x: real | FALSE}\n",
        &citing("after_empty", "good"),
    ];
    small.write("work/mine", &mine.concat());
    let arguments = ["prove", "work/mine.pvs", "--json", "--junit", "report.xml"];
    let expected = [
        ("by_good", "proved"),
        ("by_wrong", "rests on `base.wrong`"),
        ("by_axiom", "the axiom `base.given`"),
        ("by_nasalib", "proved"),
        ("by_nasalibs_axiom", "the axiom `believed.assumed`"),
        ("by_datatype", "proved"),
        ("by_type", "proved"),
        ("by_tcc", "rests on `base.f_TCC1`"),
        ("bare", "untried"),
        ("empty_TCC1", "unfinished"),
        ("after_empty", "rests on `mine.empty_TCC1`"),
    ];
    assert_results(&small.tm2pvs(&arguments).exits(1), &expected);
    let report = small.0.read("report.xml");
    assert!(report.contains("tests=\"11\" failures=\"7\""), "{report}");
    let files = ["base.pvs", "mine.pvs", "mine.tm2pvs.log"];
    assert_eq!(small.0.list("work"), files);

    let plain = small.tm2pvs(&["prove", "work/mine.pvs", "--json", "--plain"]);
    assert_eq!(plain.exits(1).statuses(), ["failed"; 11]);
}

#[test]
#[ignore = "needs PVS"]
fn what_acts_without_being_named_counts_too() {
    let small = Small::new();
    small.write(
        "judged",
        "g(x: real): real = x\nj: JUDGEMENT g(x: real) HAS_TYPE posreal",
    );
    small.write("between", "IMPORTING judged");
    small.write("original", "given: LEMMA 1 = 2");
    let datatype = |name: &str, divisor: &str| {
        let parts = format!("{name}_of(part: {{x: real | 1/({divisor}) > 0}}): {name}?");
        small.0.write(
            &format!("{name}.pvs"),
            &format!("{name}: DATATYPE BEGIN {parts} END {name}"),
        );
        format!("IMPORTING {name}\nl: LEMMA 1 < 2\n%|- l: PROOF (assert) QED")
    };
    small.write("late/others/other", "open: LEMMA 1 = 2");
    let theories = [
        (
            "a",
            "IMPORTING between\nl: LEMMA g(-1) > 0\n%|- l: PROOF (assert) QED".to_owned(),
        ),
        (
            "b",
            format!("copy: THEORY = original\n{}", citing("l", "copy.given")),
        ),
        (
            "c",
            format!("IMPORTING others@other\n{}", citing("l", "open")),
        ),
        ("d", "l: LEMMA 1 < 2\n%|- l: PROOF (assert) QED".to_owned()),
        ("f", datatype("partial", "x")),
        ("g", datatype("total", "1 + abs(x)")),
    ];
    let text = theories.map(|(name, body)| theory(name, &body)).concat();
    small.0.write("my own.pvs", &text);
    let done = small.tm2pvs(&["prove", "my own.pvs", "--json"]).exits(1);
    let expected = [
        ("a.l", "rests on `judged.j"),
        ("b.l", "the axiom"),
        ("c.l", "rests on `other.open`"),
        ("d.l", "proved"),
        ("f.l", "rests on `partial_adt."),
        ("g.l", "proved"),
    ];
    assert_results(&done, &expected);
}

#[test]
#[ignore = "needs PVS"]
fn proofs_come_from_scripts_and_then_from_the_proof_file() {
    let small = Small::new();
    let proof = |name: &str, step: &str| {
        format!("(|{name}| 0 (|{name}-1| NIL 3900000000 (\"\" {step}) NIL SHOSTAK))")
    };
    let proofs = [
        proof("stored", "(ASSERT)"),
        proof("mended", "(POSTPONE)"),
        proof("hidden", "(THEN (LEMMA \"given\") (ASSERT))"),
    ];
    let proofs = format!("(|mine| {})", proofs.concat());
    small.0.write("mine.prf", &proofs);
    let body = "given: AXIOM 1 = 2\nstored: LEMMA 1 < 2\nmended: LEMMA 1 < 3\n\
                %|- mended: PROOF (assert) QED\nhidden: LEMMA 3 = 4";
    small.write("mine", body);
    let expected = [
        ("stored", "proved"),
        ("mended", "proved"),
        ("hidden", "axiom"),
    ];
    assert_results(&small.tm2pvs(&["prove", "mine.pvs", "--json"]), &expected);
    assert_eq!(small.0.read("mine.prf"), proofs);

    for (body, cause) in [
        ("l: LEMMA 1 = TRUE", "rejects mine.pvs:3:12: "),
        ("IMPORTING reals@absent", "absent"),
    ] {
        small.write("mine", body);
        let done = small.tm2pvs(&["prove", "mine.pvs", "--json"]).exits(1);
        assert_results(&done, &[("mine", cause)]);
    }
}

#[test]
#[ignore = "needs PVS"]
fn the_tutorials_theory_proves_with_the_file_that_it_imports() {
    let folder = Folder::with(&[
        ("tutorial.tm", include_str!("../../examples/tutorial.tm")),
        (
            "tutorial_use.pvs",
            include_str!("../../examples/tutorial_use.pvs"),
        ),
    ]);
    let mut command = folder.command(&["prove", "tutorial_use.pvs", "--json"]);
    command.env("PATH", path_with(Path::new(BINARY).parent().unwrap()));
    let done = Done::from(command.output().unwrap()).exits(0);
    let statuses = done.says("\"rounded\"").says("\"accurate\"").statuses();
    assert!(statuses.iter().all(|status| status == "proved"));
}
