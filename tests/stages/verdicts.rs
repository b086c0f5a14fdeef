//! No lemma is empty without a word of it, and no report says what is not so.
//!
//! In a table, `; ` stands for the end of a line.

use crate::common::Folder;
use fastrand::Rng;
use tm2pvs::{Options, Problem, StatementResult, Status};

fn solve(source: &str) -> StatementResult {
    let problem =
        Problem::parse(source.replace("; ", "\n")).unwrap_or_else(|e| panic!("{source}: {e}"));
    problem.solve(&Options::default()).results()[0].clone()
}

fn assert_says(source: &str, status: Status, words: &str) {
    let result = solve(source);
    let message = result.message().unwrap_or_default();
    assert!(
        result.status() == status && message.contains(words),
        "{source}: {result:?}"
    );
}

fn printed(source: &str, flags: &[&str]) -> String {
    let folder = Folder::with(&[("a.tm", &source.replace("; ", "\n"))]);
    folder.tm2pvs(&[&["a.tm"], flags].concat()).out
}

/// Terms that may jump at x = 0, with their values left of it, at it and right of it.
const JUMPS: [(&str, [i8; 3]); 9] = [
    ("sign(x)", [-1, 0, 1]),
    ("(if x > 0 then 1 else 0)", [0, 0, 1]),
    ("(if x >= 0 then 1 else 0)", [0, 1, 1]),
    ("(if x /= 0 then sign(x) else 0)", [-1, 0, 1]),
    ("(if sign(x) > 0 then 0 else 1)", [1, 1, 0]),
    ("(if x = 0 then 1 else 0)", [0, 1, 0]),
    ("floor(x/8)", [-1, 0, 0]),
    ("atan2(x, -1)/pi", [-1, 1, 1]),
    ("x*sign(x)", [0, 0, 0]),
];

#[test]
fn no_claim_is_settled_of_a_solution_that_crosses_a_jump() {
    let (mut rng, mut jumping) = (Rng::with_seed(1), 0);
    for _ in 0..40 {
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| JUMPS[rng.usize(..JUMPS.len())]);
        let values = [0, 1, 2].map(|side| x[side] * y[side] + z[side]);
        if values == [values[0]; 3] {
            continue;
        }
        jumping += 1;
        let claim = ["x(1) < 5", "x(1) > 5"][rng.usize(..2)];
        let source = format!(
            "var t in [0, 1]; ode x'(t) = -3 + ({a}*{b} + {c})/4, x(0) = 1; prove p: {claim}"
        );
        // At its jump, `atan2` also leaves the domain on which it has Taylor models.
        let cause = if source.contains("atan2") {
            ""
        } else {
            "may jump"
        };
        assert_says(&source, Status::Undecided, cause);
    }
    assert!(jumping > 20);
}

#[test]
fn a_field_whose_cases_agree_on_their_edges_is_taken() {
    for field in [
        "x*sign(x)",
        "(if x > 0 then x else 0)",
        "(if x /= 0 then x*sign(x) else 0)",
        "(if x > 0 then 1 else 0)*x*sign(x)",
        "(if x > 0.5 then 0.5 else if x < -0.5 then -0.5 else x)",
    ] {
        let source =
            format!("var t in [0, 1]; ode x'(t) = -3 + {field}/4, x(0) = 1; prove p: x(1) < 0");
        assert_eq!(solve(&source).status(), Status::Computed, "{field}");
    }
}

#[test]
fn a_hypothesis_that_never_holds_is_warned_of_however_it_is_spelt() {
    let box_of_five = "var x, a, b, c, d in [0, 1]";
    let flow = "var t in [0, 1]; ode x'(t) = -x, x(0) = 1";
    for (declared, claim, words) in [
        (
            "var x in [0, 1]",
            "not x > 2 or x > 5",
            "the claim says nothing",
        ),
        (
            "var x in [0, 1]",
            "x > 5 or not x > 2",
            "the claim says nothing",
        ),
        (
            "var x in [0, 1]",
            "not (x > 2 and x < 5)",
            "the claim says nothing",
        ),
        (
            "var x in [0, 1]",
            "x > 0.6 implies not x < 0.5 or x > 5",
            "the claim says nothing",
        ),
        (
            "var x in [0, 1]",
            "x <= 2 or x > 5",
            "nothing of its last part",
        ),
        (
            "var x in [0, 1]",
            "x < 3 and (x > 2 implies x > 5)",
            "that part says nothing",
        ),
        (
            box_of_five,
            "not x + a*b > 3 or c > d",
            "the claim says nothing",
        ),
        (flow, "not x(t) > 2 or x(t) > 5", "the claim says nothing"),
    ] {
        let out = printed(&format!("{declared}; prove p: {claim}"), &[]);
        assert!(
            out.contains("warning: ") && out.contains(words),
            "{claim}: {out}"
        );
    }
    for claim in [
        "x < 0.5 or x > 0.4",
        "not x > 0.5 or x > 0.4",
        "x > 0.5 implies x > 0 or x > 7",
    ] {
        let out = printed(&format!("var x in [0, 1]; prove p: {claim}"), &[]);
        assert!(
            out.contains("computed") && !out.contains("warning"),
            "{claim}: {out}"
        );
    }
}

#[test]
fn what_the_lemma_does_not_state_is_marked_as_found() {
    for (claim, words, field) in [
        ("x < 2", "the room is found, not proved", "room"),
        (
            "exists x: 2*x = 1",
            "x = 0.5 (this witness is found, not proved)",
            "point",
        ),
    ] {
        let source = format!("var x in [0, 1]; prove p: {claim}");
        assert!(printed(&source, &[]).contains(words), "{claim}");
        let json: serde_json::Value = serde_json::from_str(&printed(&source, &["--json"])).unwrap();
        assert_eq!(json["files"][0]["results"][0]["not_in_lemma"][0], field);
    }
}

/// An expression in x that is defined and positive for all x, though its parts are partial.
fn positive(rng: &mut Rng, depth: u32) -> String {
    if depth == 0 {
        return ["2", "exp(x)", "(1 + x^2)"][rng.usize(..3)].to_owned();
    }
    let (a, b) = (positive(rng, depth - 1), positive(rng, depth - 1));
    match rng.u8(..8) {
        0 => format!("sqrt({a})"),
        1 => format!("({a}/{b})"),
        2 => format!("ln(1 + {a})"),
        3 => format!("(if x > 0 then {a}/x else {b})"),
        4 => format!("({a})^(-2)"),
        5 => format!("({a}*integral(1/sqrt(u), u, 0, 1))"),
        6 => format!("({a}*integral(integral(1/sqrt(u), u, 0, t), t, 0, 1))"),
        _ => format!("({a} + integral(integral(-ln(t - u), u, 0, t), t, 0, 0.5))"),
    }
}

#[test]
fn what_is_defined_is_never_called_undefined_nor_refuted() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..30 {
        let source = format!("var x in [-1, 1]; prove p: {} > 0", positive(&mut rng, 2));
        let status = solve(&source).status();
        assert!(
            matches!(status, Status::Computed | Status::Undecided),
            "{source}"
        );
    }
    assert_says(
        "var x in [0, integral(ln(1/u), u, 0, 1)]; prove p: x < 2",
        Status::Undecided,
        "may converge",
    );
    assert_says(
        "prove p: integral(integral(1/(u - 0.3), u, 0, t), t, 0, 1) < 2",
        Status::Undefined,
        "at u = 0.3",
    );
}

#[test]
fn a_pole_is_found_and_named() {
    for (source, words) in [
        (
            "var x in [0.1, 2]; roots r = 1/(exp(x) - 3*x) + ln(x/(3 - x))",
            "`exp(x) - 3*x` is 0",
        ),
        (
            "var w in [0, 29]; roots r = tan(sqrt(2*w)) + sqrt(w/(3*pi^2 - w))",
            "off its poles",
        ),
        (
            "var x in [1, 9]; roots r = sqrt(x/(10 - x)) + ln(x) + 1/(sin(x) - x/4)",
            "`sin(x) - x/4` is 0",
        ),
    ] {
        assert_says(source, Status::Undefined, words);
    }
}

#[test]
fn printed_roots_stay_apart() {
    let out = printed(
        "var x in [0, 1]; roots r = (x - 0.5)*(x - 0.5000001)*(x - 0.5000002)",
        &[],
    );
    let ranges = out
        .lines()
        .filter_map(|line| line.trim().strip_prefix("x in ["));
    let ends: Vec<f64> = (ranges.flat_map(|range| range.trim_end_matches(']').split(", ")))
        .map(|end| end.parse().unwrap())
        .collect();
    assert!(ends.len() == 6 && ends.is_sorted_by(|a, b| a < b), "{out}");
}

#[test]
fn no_guess_is_made_against_what_is_true() {
    for source in [
        "var a, b in [0, inf); prove p: atan(a + b) <= atan(a) + b",
        "prove p: integral(x^-1.0001, x, 1, inf) < 10001",
        "prove p: integral(1/(x*ln(x)^1.01), x, 2, inf) < 1000",
    ] {
        let message = solve(source).message().unwrap_or_default().to_owned();
        assert!(!message.contains("seems"), "{source}: {message}");
    }
    assert_says(
        "prove p: integral(1/x, x, 1, inf) < 9",
        Status::Undecided,
        "seems to diverge",
    );
}

#[test]
fn a_message_speaks_of_the_statement_that_was_written() {
    for (source, foreign) in [
        (
            "var x in [0, 9]; roots r = floor(x) - x + sin(x)^2*0",
            &["claim", "slack"][..],
        ),
        (
            "var x in [1, 2]; roots r = (cosh(x) - sin(9*x) - sqrt(2))^2*exp(x) + 1e-400",
            &["claim", "slack"],
        ),
        (
            "var x in [sqrt(2)^2*exp(1e-2000), 2 + sin(1e-2000)*2); bound b = x",
            &["where"],
        ),
    ] {
        let message = solve(source).message().unwrap_or_default().to_owned();
        assert!(
            foreign.iter().all(|word| !message.contains(word)),
            "{source}: {message}"
        );
    }
}

#[test]
fn deep_nesting_gets_an_answer() {
    let integrals = (0..24).fold("u0".to_owned(), |body, i| {
        format!("integral({body}, u{i}, 0, u{})", i + 1)
    });
    let result = solve(&format!("var u24 in [0, 1]; prove p: {integrals} < 5"));
    assert!(matches!(
        result.status(),
        Status::Computed | Status::Undecided
    ));

    let defs = String::from_iter((1..=6).map(|i| format!("def f{i}(u) = f{0}(f{0}(u)); ", i - 1)));
    let source = format!("var x in [0, 1]; def f0(u) = ln(u + 2); {defs}prove p: f6(x) < 5");
    assert!(printed(&source, &[]).contains("1 computed"));
}

#[test]
fn wide_domains_and_small_perturbations_are_settled() {
    for source in [
        "var x in [-5000, 5000]; prove p: ln(1 + exp(-2*x)) + 2*min(x, 0) <= 0.7",
        "var x in [0, 9000]; prove p: ln(cosh(x)) - x >= -0.7",
        "var r in [-0.35, 0.35]; var a, b in [-2^-53, 2^-53]; def C = r - r^2/6 + r^4/360; \
         prove p: abs(r*C*(1 + a)/((2 - C)*(1 + b)) - r*C/(2 - C)) <= 2^-53",
    ] {
        assert_eq!(solve(source).status(), Status::Computed, "{source}");
    }
}
