//! The proof command `(taylor-model)`, hand-written theories and stored ones, under real PVS.

mod common;

use common::{Folder, options, path_with, pvs, pvs_with};
use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use tm2pvs::prover::Options;

const NEAR: &str =
    "FORALL (t: real): 0 <= t AND t <= 1/2 IMPLIES abs(1 / (1 + t) - 1 + t - t^2) <= ";

/// A theory with a lemma for each name, bound and proof.
fn theory(name: &str, import: &str, lemmas: &[(&str, &str, &str)]) -> String {
    let lemma = |(name, bound, proof): &(&str, &str, &str)| {
        format!("  {name}: LEMMA {NEAR}{bound}\n%|- {name}: PROOF {proof} QED\n")
    };
    let lemmas: String = lemmas.iter().map(lemma).collect();
    format!("{name}: THEORY\nBEGIN\n  IMPORTING taylor_models@{import}\n{lemmas}END {name}\n")
}

#[test]
#[ignore = "needs PVS"]
fn the_strategy_proves_what_is_true_and_no_liar_can_fool_it() {
    let folder = Folder::with(&[("tutorial.tm", include_str!("../examples/tutorial.tm"))]);
    folder.tm2pvs(&["tutorial.tm"]).exits(0);
    let shown = theory(
        "shown",
        "strategies",
        &[
            ("holds", "0.0834", "(taylor-model :print? t)"),
            ("fails", "0.0833", "(taylor-model)"),
        ],
    );
    let (summary, log) = pvs(&[
        ("by_strategy", include_str!("pvs/by_strategy.pvs")),
        ("tutorial", &folder.read("tutorial.pvs")),
        ("tutorial_use", include_str!("../examples/tutorial_use.pvs")),
        ("shown", &shown),
        ("format1", include_str!("stored/format1.pvs")),
    ]);
    println!("{}, of which one is false", summary.totals);
    assert_eq!(summary.missed(), ["shown.fails"]);
    assert!(
        log.contains("taylor-model: refuted") && log.contains("t!1 = "),
        "{log}"
    );
    let step = log
        .lines()
        .find(|line| line.starts_with("(taylor-model :certificate"));

    // This tm2pvs vouches for everything: first with the true certificate, then with a smuggled
    // formula. The printed step does not ask it.
    let certificate = step.unwrap().split('"').nth(1).unwrap();
    let liar = format!(
        "#!/bin/sh\necho certificate\n\
         if grep -q 833; then echo '{certificate}'; else echo '{certificate}) OR (TRUE'; fi\n"
    );
    folder.write("bin/tm2pvs", &liar);
    fs::set_permissions(folder.path("bin/tm2pvs"), Permissions::from_mode(0o755)).unwrap();
    let lied = theory(
        "lied",
        "check_algebraic",
        &[
            ("replayed", "0.0834", step.unwrap()),
            ("vouched", "0.0833", "(taylor-model)"),
            ("smuggled", "0.08", "(taylor-model)"),
        ],
    );
    let environment = vec![("PATH".into(), path_with(&folder.path("bin")))];
    let (summary, log) = pvs_with(
        Options {
            environment,
            ..options()
        },
        &[("lied", &lied)],
    );
    assert_eq!(summary.missed(), ["lied.vouched", "lied.smuggled"]);
    assert!(log.contains("that is not a certificate"), "{log}");
}
