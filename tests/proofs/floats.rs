//! Real PVS on lemmas about floating-point programs, and on its rounding.

use crate::common::floats::{Rounding, roundings};
use crate::common::{emitted, pvs};

#[test]
#[ignore = "needs PVS"]
fn every_construct_and_the_worked_exponential_prove() {
    let constructs = emitted("constructs", include_str!("../pvs/floats.tm"));
    let worked = emitted("worked", include_str!("../../examples/exp.tm"));
    let (summary, _) = pvs(&[("constructs", &constructs), ("worked", &worked)]);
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
