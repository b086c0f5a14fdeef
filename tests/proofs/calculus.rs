//! Real PVS on derivatives, sums, products and systems of equations.

use crate::common::Folder;
use crate::common::real::pvs;
use tm2pvs::{Options, Problem};

#[test]
#[ignore = "needs PVS"]
fn each_form_is_proved() {
    let source = include_str!("../pvs/calculus.tm");
    let folder = Folder::with(&[("calculus.tm", source)]);
    let done = folder.tm2pvs(&["prove", "calculus.tm", "--json", "--no-cache"]);
    assert_eq!(done.statuses(), ["proved"; 26], "{}", done.err);
}

#[test]
#[ignore = "needs PVS"]
fn a_lemma_about_another_function_or_range_fails() {
    let source = "var x, y in [0, 2]\nprove slope: deriv(sin(x), x) <= 1\nprove total: sum(1/k, k, 1, 9) < 3\n\
                  prove both: exists x, y: x^2 + y^2 = 4 and y = exp(x)";
    let text = Problem::parse(source)
        .unwrap()
        .solve(&Options::default())
        .theory("tampered")
        .text()
        .to_owned();
    let edits = [
        ("sin(x), x)", "2 * sin(x), x)"),
        ("sigma(1, 9,", "sigma(1, 99,"),
        ("rl_num(4)", "rl_num(40)"),
        ("= 4 AND", "= 40 AND"),
    ];
    let tampered = edits.iter().fold(text, |text, (old, new)| {
        assert!(text.contains(old), "{old}: {text}");
        text.replace(old, new)
    });
    let (summary, _) = pvs(&[("tampered", &tampered)]);
    let mut missed = summary.missed();
    missed.retain(|name| !name.contains("_TCC") && !name.ends_with("_defined"));
    assert_eq!(
        missed,
        ["tampered.slope", "tampered.total", "tampered.both_check"]
    );
}
