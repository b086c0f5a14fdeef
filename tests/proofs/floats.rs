//! Real PVS on lemmas about floating-point programs, and on its rounding.

use crate::common::floats::{Rounding, roundings};
use crate::common::{emitted, pvs};

#[test]
#[ignore = "needs PVS"]
fn every_construct_and_the_worked_exponential_prove() {
    let constructs = emitted("constructs", include_str!("../pvs/floats.tm"));
    let worked = emitted("worked", include_str!("../../examples/exp.tm"));
    let facts = emitted("facts", include_str!("../pvs/float_facts.tm"));
    assert_eq!(facts.matches(":using").count(), 3);
    let (summary, _) = pvs(&[
        ("constructs", &constructs),
        ("worked", &worked),
        ("facts", &facts),
    ]);
    assert_eq!(summary.missed(), [""; 0]);
}

#[test]
#[ignore = "needs PVS"]
fn pvs_rounds_as_the_hardware_does() {
    let lemma = |(
        place,
        Rounding {
            width,
            exact,
            rounded,
        },
    )| {
        let value = format!("round{width}({exact})");
        let claim = match rounded {
            Some(rounded) => format!("{value} = {rounded} AND finite{width}?({value})"),
            // PVS would move a bare negation out of reach of `eval-formula`.
            None => format!("{value} /= 0 AND NOT finite{width}?({value})"),
        };
        format!("  case_{place}: LEMMA {claim}\n")
    };
    let lemmas: String = roundings(24).into_iter().enumerate().map(lemma).collect();
    let theory = format!(
        "hardware: THEORY\nBEGIN\n  IMPORTING taylor_models@check_floats\n{lemmas}%|- case_*: PROOF (eval-formula) QED\nEND hardware\n"
    );
    let (summary, _) = pvs(&[("hardware", &theory)]);
    assert_eq!(summary.missed(), [""; 0]);
    assert!(summary.theory("hardware").unwrap().formulas.len() >= 96);
}

#[test]
#[ignore = "needs PVS"]
fn the_strategy_takes_goals_about_floats() {
    let theory = |name: &str, lemmas: &[(&str, &str, &str)]| {
        let lemma = |(name, claim, proof): &(&str, &str, &str)| {
            format!(
                "  {name}: LEMMA FORALL (x: (float64?)): x ## [|1, 2|] IMPLIES {claim}\n%|- {name}: PROOF {proof} QED\n"
            )
        };
        let lemmas: String = lemmas.iter().map(lemma).collect();
        format!(
            "{name}: THEORY\nBEGIN\n  IMPORTING taylor_models@strategies, taylor_models@check_floats\n{lemmas}END {name}\n"
        )
    };
    let (near, nearer) = (
        "abs(round64(x / 3) - x / 3) <= 2^-54",
        "abs(round64(x / 3) - x / 3) <= 2^-56",
    );
    let shown = theory(
        "shown",
        &[
            ("holds", near, "(taylor-model :print? t)"),
            ("fails", nearer, "(taylor-model)"),
        ],
    );
    let (summary, log) = pvs(&[
        ("float_goals", include_str!("../pvs/float_goals.pvs")),
        ("shown", &shown),
    ]);
    assert_eq!(summary.missed(), ["shown.fails"]);
    assert!(
        log.contains("taylor-model: refuted") && log.contains("(0x1."),
        "{log}"
    );

    let step = log
        .lines()
        .find(|line| line.starts_with("(taylor-model :certificate"))
        .unwrap();
    let smuggled = step.replace("\")", ") OR (TRUE\")");
    let lemmas = [
        ("holds", near, step),
        ("other", nearer, step),
        ("smuggled", nearer, &smuggled),
    ];
    let (summary, _) = pvs(&[("stored", &theory("stored", &lemmas))]);
    assert_eq!(summary.missed(), ["stored.other", "stored.smuggled"]);
}
