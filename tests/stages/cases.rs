//! Disjunctions in many variables, and long certificates.

use crate::common::{Folder, pvs};

const SOURCE: &str = include_str!("../pvs/choices.tm");

fn theory(threads: &str) -> String {
    let folder = Folder::with(&[("choices.tm", SOURCE)]);
    let mut command = folder.command(&["choices.tm"]);
    let output = command.env("RAYON_NUM_THREADS", threads).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    folder.read("choices.pvs")
}

#[test]
fn the_theory_is_compact_and_the_same_on_any_number_of_cores() {
    let text = theory("1");
    assert!(text.starts_with("% Written by tm2pvs, format 3."));
    assert_eq!(text.matches("check_cases(").count(), 3);
    assert_eq!(text.matches("ck_certificate_of(").count(), 1);
    assert_eq!(text, theory("4"));
}

#[test]
fn claims_that_fail_somewhere_are_not_computed() {
    let domains = SOURCE.split("\n\n").next().unwrap();
    for (claim, status) in [
        ("a*a + b*b + c*d < 6 or a + b + c + d - f > 5.6", "refuted"),
        (
            "a*b + f <= c*d or ln(a*b - c*d + f - 1/2) >= -80",
            "undefined",
        ),
        ("ln(a - 1.5) < 1 or a + b + c + d + f < 10", "undefined"),
        ("atan2(a + b + c + d, f) < 1.5", "refuted"),
    ] {
        let folder = Folder::with(&[("a.tm", &format!("{domains}\nprove p: {claim}\n"))]);
        let statuses = folder.tm2pvs(&["a.tm", "--json"]).statuses();
        assert_eq!(statuses, [status], "{claim}");
    }
}

#[test]
#[ignore = "needs PVS"]
fn pvs_proves_the_theory_and_rejects_stronger_claims() {
    let text = theory("0");
    let stronger = (text.replace("5.1", "5.6").replace("0.95", "1.2"))
        .replace("1.415", "1.414")
        .replace("choices: THEORY", "stronger: THEORY")
        .replace("END choices", "END stronger");
    let (summary, _) = pvs(&[("choices", &text), ("stronger", &stronger)]);
    let missed = |theory: &str| -> Vec<String> {
        let formulas = summary.theory(theory).unwrap().formulas.iter();
        let missed = formulas.filter(|formula| !formula.is_proved());
        missed.map(|formula| formula.name.clone()).collect()
    };
    assert_eq!(missed("choices"), [""; 0]);
    assert_eq!(
        missed("stronger"),
        ["edge_check", "guarded_check", "long_check"]
    );
}
