//! Real PVS on lemmas about differential equations, as emitted and as tampered with.

use crate::common::{emitted, pvs};

#[test]
#[ignore = "needs PVS"]
fn every_construct_proves_and_a_lemma_applies_to_a_function() {
    let flows = emitted("flows", include_str!("../pvs/flows.tm"));
    let ode = emitted("ode", include_str!("../../examples/ode.tm"));
    let applied = include_str!("../../examples/ode_use.pvs");
    let (summary, _) = pvs(&[("flows", &flows), ("ode", &ode), ("ode_use", applied)]);
    println!("{}", summary.totals);
    assert_eq!(summary.missed(), [""; 0]);
    assert!(summary.theory("ode_use").unwrap().formulas.len() >= 2);
}

#[test]
#[ignore = "needs PVS"]
fn control_systems_prove_and_a_user_concludes_from_them() {
    let control = emitted("control", include_str!("../pvs/control.tm"));
    let controller = emitted("controller", include_str!("../../examples/controller.tm"));
    let applied = include_str!("../../examples/controller_use.pvs");
    let (summary, _) = pvs(&[
        ("control", &control),
        ("controller", &controller),
        ("controller_use", applied),
        ("flow_goals", include_str!("../pvs/flow_goals.pvs")),
    ]);
    assert_eq!(summary.missed(), [""; 0]);
}

/// The natural number that starts a stream of digits, and the rest.
fn natural(digits: &str) -> (&str, &str) {
    let (length, rest) = match digits.split_at(1) {
        ("9", rest) => natural(rest),
        short => short,
    };
    rest.split_at(length.parse().unwrap_or(0))
}

/// The theory with another number in one place of its certificate.
fn with_number(theory: &str, place: usize, change: fn(u128) -> u128) -> String {
    let start = theory.find("rl_chunk(1").unwrap() + "rl_chunk(1".len();
    let at = (0..place).fold(&theory[start..], |rest, _| natural(rest).1);
    let (old, rest) = natural(at);
    let new = change(old.parse().unwrap_or(0)).to_string();
    let length = match new.len() {
        short @ ..9 => short.to_string(),
        long => format!("9{}{long}", long.to_string().len()),
    };
    format!("{}{length}{new}{rest}", &theory[..theory.len() - at.len()])
}

#[test]
#[ignore = "needs PVS"]
fn pvs_refuses_what_was_tampered_with() {
    let source =
        "var t in [0, 2]\node y'(t) = -3*y, y(0) = 1.25\nprove p: y(2) in [0.003098, 0.003099]";
    let good = emitted("tampered", source);
    let sampled = emitted("tampered", include_str!("../../examples/controller.tm"));
    let trapped =
        "var t in [0, inf)\node y'(t) = y*(1 - y), y(0) = 0.5\nprove p: y(t) in [0.25, 1.75]";
    let trapped = emitted("tampered", trapped);
    // The stream has the factor, the bits, the degree, the fields' bound and that it holds, the kind of
    // argument, a leaf and its steps. Then come the first one's length, rounds, number of walls and wall.
    // A trap has its margin after the kind.
    let cases = [
        ("untouched", good.clone(), ""),
        ("initial", good.replace("1.25", "1.26"), "p_check"),
        ("stated", good.replace("y(0) = 1.25", "y(0) = 1.26"), "p"),
        ("field", good.replace("-3", "-4"), "p_check"),
        ("equation", good.replace("= (-3) *", "= (-4) *"), "p"),
        ("tighter", good.replace("0.003099", "0.0030984"), "p_check"),
        (
            "later",
            good.replace("rl_num(2), fl_called", "rl_num(3), fl_called"),
            "p_check",
        ),
        (
            "longer",
            with_number(&good, 8, |length| 64 * length),
            "p_check",
        ),
        ("shorter", with_number(&good, 8, |_| 16), "p_check"),
        ("limit", with_number(&good, 3, |_| 1), "p_check"),
        (
            "input",
            sampled.replace("-0.1, 0.1", "-0.1, 0.3"),
            "safe_check",
        ),
        (
            "stated_input",
            sampled.replace("[|-0.1, 0.1|]", "[|-0.1, 0.3|]"),
            "safe",
        ),
        ("period", sampled.replace(" 0.1,", " 0.5,"), "safe_check"),
        (
            "stated_period",
            sampled.replace("(0, 0.1, t)", "(0, 0.2, t)"),
            "safe",
        ),
        ("margin", with_number(&trapped, 7, |_| 1), "p_check"),
        ("invariant", trapped.replace("1.75", "0.75"), "p_check"),
        ("wall", with_number(&good, 11, |_| 1), "p_check"),
    ];
    let texts = cases
        .each_ref()
        .map(|(name, text, _)| text.replace("tampered", name));
    let theories: Vec<(&str, &str)> = cases
        .iter()
        .zip(&texts)
        .map(|(c, text)| (c.0, &**text))
        .collect();
    let (summary, _) = pvs(&theories);
    for (name, text, failing) in &cases {
        assert_eq!(*text == good, failing.is_empty(), "{name} is no change");
        let formulas = &summary.theory(name).unwrap().formulas;
        let missed = formulas.iter().find(|formula| !formula.is_proved());
        assert_eq!(
            missed.map_or("", |formula| &formula.name),
            *failing,
            "{name}"
        );
    }
}
