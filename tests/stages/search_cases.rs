//! Tables of statements with what the search makes of them. `;` separates lines.

use num_traits::ToPrimitive;
use tm2pvs::Rat;
use tm2pvs::kernel::Certificate;
use tm2pvs::search::{Answer, Model, Options, Outcome, accepts, decide, defined, sample, validate};
use tm2pvs::syntax::{Atom, Expr, Item, Program, Statement, Task, parse};

fn program(text: &str) -> Program {
    parse(&text.replace(';', "\n")).unwrap()
}

fn statement(text: &str) -> Statement {
    match program(text).items.pop() {
        Some(Item::Statement(statement)) => statement,
        _ => panic!("{text} does not end in a statement"),
    }
}

fn subject(text: &str) -> Expr {
    let Task::Bound { subject, .. } = statement(text).task else {
        panic!("{text} is no bound")
    };
    subject.body.clone()
}

fn outcome(text: &str) -> Outcome {
    decide(&statement(text), &Options::default())
}

fn answer(text: &str) -> Answer {
    match outcome(text) {
        Outcome::Computed {
            answer, note: None, ..
        } => answer,
        other => panic!("{text}: {other:?}"),
    }
}

fn model(text: &str) -> Model {
    let Answer::Model(model) = answer(text) else {
        panic!("{text} is no model")
    };
    model
}

fn range(text: &str) -> (Rat, Rat) {
    match answer(text) {
        Answer::Range(lo, hi) => (lo, hi),
        Answer::Model(model) => model.remainder,
        Answer::Holds { .. } => panic!("{text} has no range"),
    }
}

/// The interval holds the true one, and each end is off by at most `tolerance` of the larger.
fn assert_sharp(text: &str, least: f64, most: f64, tolerance: f64) {
    let (lo, hi) = range(text);
    let size = least.abs().max(most.abs());
    for excess in [least - lo.to_f64().unwrap(), hi.to_f64().unwrap() - most] {
        assert!(
            (-1e-13..=tolerance).contains(&(excess / size)),
            "{text}: [{lo}, {hi}]"
        );
    }
}

#[test]
fn true_claims_are_computed() {
    for text in [
        "var x in [0, 1]; prove p: x - x^2 >= 0 and x^3 <= x and x*(1 - x) <= 1/4",
        "var x in [0, 1]; prove p: ln(1 + x) >= 0 and sin(x) >= 0 and exp(x) >= 1",
        "var x in [0.1, 1]; prove p: x >= 0.1",
        "var x in [-1, 1]; prove p: x^2 - 2*x/3 + 1/9 >= 0",
        "var x in [-1, 1]; prove p: abs(x) >= x and max(x, 0) >= x",
        "var x in [-1, 1]; prove p: sin(x)^2 + cos(x)^2 <= 1 + 1e-40",
        "var x in [0, 1000]; prove p: exp(-x) > 0",
        "var x in [0, pi]; prove p: x <= 3.14159265358979323846264338328",
        "var x in [1e-30, 1]; prove p: (exp(x) - 1)/x >= 0.999",
        "var x, y in [-1, 1]; prove p: abs(x + y) <= abs(x) + abs(y) + 1e-3",
        "var x, y in [-5, 5]; prove p: 4*x^2 - 2.1*x^4 + x^6/3 + x*y - 4*y^2 + 4*y^4 >= -1.0317",
        "var x in [0, 3]; prove p: integral(exp(-t^2), t, 0, x) in [0, 0.88621]",
        "prove p: 1/3 <= 1/3 and exp(pi) > pi^e and integral(t^2, t, 0, 1) >= 1/3",
    ] {
        assert!(matches!(answer(text), Answer::Holds { room: Some(_) }));
    }
}

#[test]
fn the_room_is_near_the_true_one() {
    let Answer::Holds { room } = answer("var x in [0, 3]; prove p: x*exp(-x) < 0.4") else {
        panic!()
    };
    let ratio = room.unwrap().to_f64().unwrap() / (0.4 - (-1f64).exp());
    assert!((0.7..=1.0).contains(&ratio), "{ratio}");
}

#[test]
fn false_claims_get_a_short_point() {
    for (text, expected) in [
        (
            "var x in [0, 1]; prove p: x*(1 - x) < 1/4",
            "the claim is false at x = 0.5: the two sides are equal",
        ),
        (
            "var x in [-1, 1]; prove p: x^2 - 2*x/3 + 1/9 > 0",
            "at x = 1/3",
        ),
        (
            "var x in [0, 2]; prove p: x <= 3 and x^2 <= 3.999",
            "at x = 2: it misses by 0.001",
        ),
        ("var x in [0, pi]; prove p: x <= 3.14", "it misses by"),
        (
            "var x in [-1, 1]; prove p: exp(exp(exp(10*x))) < 5",
            "at x = 0",
        ),
        (
            "var a, b, c, d in [0, 1]; prove p: a*b*c*d <= 0.999",
            "at a = 1, b = 1, c = 1, d = 1",
        ),
        (
            "var x in [0, 3]; prove p: integral(exp(-t^2), t, 0, x) <= 0.8862",
            "at x = 3",
        ),
        (
            "prove p: integral(exp(-t^2), t, 0, 1) <= 0.7468",
            "false: it misses by about 2.41e-5",
        ),
    ] {
        match outcome(text) {
            Outcome::Refuted { message, .. } => {
                assert!(message.contains(expected), "{text}: {message}")
            }
            other => panic!("{text}: {other:?}"),
        }
    }
}

#[test]
fn undefined_expressions_are_named_with_the_place() {
    for (text, culprit, expected) in [
        (
            "var x in [0, 1]; bound r = 2 + ln(1 - x)",
            "ln(1 - x)",
            "`ln` needs a positive argument, but `1 - x` is 0 at x = 1",
        ),
        (
            "var x in [0, 1]; bound r = 1/(x^2 - 1/2)^2",
            "1/(x^2 - 1/2)^2",
            "is 0 near x = 0.7071068",
        ),
        (
            "var x in [0, 1]; bound r = asin(1.0001*x)",
            "asin(1.0001*x)",
            "is 1.0001 at x = 1",
        ),
        (
            "var x in [-1, 1]; bound r = sqrt(x^2 - 1e-30)",
            "sqrt(x^2 - 1e-30)",
            "is -1e-30 at x = 0",
        ),
        (
            "var x in [-1, 1]; bound r = x^0.5",
            "x^0.5",
            "is -1 at x = -1",
        ),
        (
            "var x in [0, 1]; bound r = (x - 1/7)^(-2)",
            "(x - 1/7)^(-2)",
            "at x = 1/7",
        ),
        (
            "var x in [0, 1]; bound r = 1/(1 - sin(2*x))",
            "1/(1 - sin(2*x))",
            "at x = pi/4",
        ),
        (
            "var x in [0, pi/2]; bound r = tan(x)",
            "tan(x)",
            "at x = pi/2",
        ),
        (
            "var x in [pi, 4]; model m = 1/sin(x)",
            "1/sin(x)",
            "at x = pi",
        ),
        (
            "var x in [-1, 1]; prove p: x > 5 and 1/x < 0",
            "1/x",
            "at x = 0",
        ),
        (
            "var x, y in [-1, 1]; bound r = ln(x^2 + y^2)",
            "ln(x^2 + y^2)",
            "at x = 0, y = 0",
        ),
        (
            "bound r = integral(sin(t)/t, t, 0, 1)",
            "sin(t)/t",
            "at t = 0",
        ),
        (
            "var x in [0, 3]; bound r = integral(1/(t^2 - 2), t, 0, x)",
            "1/(t^2 - 2)",
            "near t = 1.414214",
        ),
        (
            "var x in [0, sqrt(1 - pi)]; bound r = x",
            "sqrt(1 - pi)",
            "is 1 - pi",
        ),
    ] {
        let Outcome::Undefined { span, message, .. } = outcome(text) else {
            panic!("{text}")
        };
        assert_eq!(&text[span], culprit);
        assert!(message.ends_with(expected), "{text}: {message}");
    }
}

#[test]
fn undecided_statements_say_where_they_are_stuck() {
    for (text, expected) in [
        (
            "var x in [0, 1]; prove p: sin(x) <= x",
            "the two sides are equal at x = 0",
        ),
        (
            "var x in [0, pi]; prove p: sin(x) >= 0",
            "past an irrational end of the domain, near x = 3.141593",
        ),
        (
            "var x in [0, 1]; bound r = exp(exp(exp(10*x)))",
            "is too large to compute",
        ),
        (
            "var x in [0, 1]; bound r = sqrt(x - sin(x))",
            "neither shown nor refuted for `x - sin(x)`",
        ),
    ] {
        let Outcome::Undecided { message } = outcome(text) else {
            panic!("{text}")
        };
        assert!(message.contains(expected), "{text}: {message}");
    }
}

#[test]
fn short_ranges_are_exact() {
    for (text, expected) in [
        ("var x in [0, 1]; bound r = x - x", "[0, 0]"),
        ("var x in [-2, 2]; bound r = 1/(1 + x^2)", "[1/5, 1]"),
        (
            "var x in [-0.1, 0.1]; bound r = sqrt(0.01 - x^2)",
            "[0, 1/10]",
        ),
        ("var x in [0, 1]; bound r = sqrt(x - x^2)", "[0, 1/2]"),
        ("var x in [-1, 1]; model m = x*x with degree 1", "[0, 1]"),
        ("var x in [-1, 1]; model m = (x + 1/3)^5 - x/7", "[0, 0]"),
        ("bound r = 1/3", "[1/3, 1/3]"),
    ] {
        let (lo, hi) = range(text);
        assert_eq!(format!("[{lo}, {hi}]"), expected, "{text}");
    }
}

#[test]
fn bounds_meet_their_digits() {
    use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI};
    let peak = (-0.5f64).exp() / 6f64.sqrt();
    for (text, least, most) in [
        ("var x in [-1, 1]; bound r = x*exp(-3*x^2)", -peak, peak),
        ("var x in [-1, 1]; bound r = asin(x)", -FRAC_PI_2, FRAC_PI_2),
        (
            "var x in [-1, 1]; bound r = min(sin(3*x), cos(3*x))",
            -1.0,
            FRAC_1_SQRT_2,
        ),
        (
            "var x in [0, 1]; bound r = sqrt(x)*(1 - x)",
            0.0,
            2.0 / 27f64.sqrt(),
        ),
        ("var x in [1e6, 1e6 + 10]; bound r = sin(x)", -1.0, 1.0),
        (
            "var x in [0, 1]; bound r = exp(x - 600)",
            (-600f64).exp(),
            (-599f64).exp(),
        ),
        (
            "var x, y in [0, 2]; bound r = x*y*exp(-x - y)",
            0.0,
            (-2f64).exp(),
        ),
        (
            "bound r = integral(abs(t - 1/3), t, 1, 0)",
            -5.0 / 18.0,
            -5.0 / 18.0,
        ),
        (
            "bound r = integral(t*sin(t)/(1 + cos(t)^2), t, 0, pi)",
            PI * PI / 4.0,
            PI * PI / 4.0,
        ),
        (
            "bound r = integral(integral(s*t, s, 0, t), t, 0, 2)",
            2.0,
            2.0,
        ),
    ] {
        assert_sharp(text, least, most, 1e-4);
        assert_sharp(&format!("{text} with digits 10"), least, most, 1e-10);
    }
}

#[test]
fn a_range_that_cannot_be_sharp_has_a_note() {
    let Outcome::Computed {
        answer: Answer::Range(lo, hi),
        note: Some(_),
        ..
    } = outcome("var x in [-1, 1]; bound r = sin(x)^2 + cos(x)^2 - 1")
    else {
        panic!()
    };
    assert!((hi - lo).to_f64().unwrap() < 1e-19);
}

#[test]
fn polynomials_read_as_a_person_writes_them() {
    for (text, expected) in [
        (
            "var x in [-1, 1]; model m = sin(x)",
            "x - 1/6*x^3 + 1/120*x^5",
        ),
        (
            "var x in [-3, -1]; model m = 4/x with degree 2",
            "-2 - (x + 2) - 0.5*(x + 2)^2",
        ),
        (
            "var x in [0, 1]; model m = -abs(x)*exp(x) with degree 2, center 0",
            "-x - x^2",
        ),
        (
            "var x, y in [-1, 1]; model m = exp(x)*sin(y) with degree 2",
            "y + x*y",
        ),
        (
            "var x in [-1, 1]; model m = integral(exp(-t^2), t, 0, x) with degree 3",
            "x - 1/3*x^3",
        ),
    ] {
        assert_eq!(model(text).polynomial.to_string(), expected);
    }
}

#[test]
fn rational_coefficients_are_exact() {
    let whole = |n: u32| Rat::from_integer(n.into());
    let last = |text| model(text).terms.pop().unwrap().1;
    let factorial: Rat = (1..=80).map(whole).product();
    assert_eq!(
        last("var x in [-1, 1]; model m = exp(x) with degree 80"),
        factorial.recip()
    );
    assert_eq!(
        last("var x in [1, 2]; model m = ln(x) with degree 21"),
        (whole(2) / whole(3)).pow(21) / whole(21)
    );
    assert_eq!(
        last("var x in [-1, 1]; model m = tan(x) with degree 15"),
        whole(929_569) / whole(638_512_875)
    );
}

#[test]
fn a_center_without_an_expansion_has_a_note() {
    let Outcome::Computed {
        answer: Answer::Model(model),
        note: Some(_),
        ..
    } = outcome("var x in [-1, 1]; model m = 1 + x + abs(x)^3")
    else {
        panic!()
    };
    assert_eq!(model.polynomial.to_string(), "1 + x");
}

#[test]
fn the_model_of_erf_is_within_a_percent() {
    // The terms of the series past degree 15, at x = 1.
    let term =
        |k: i32| (-1f64).powi(k) / (1..=k).map(f64::from).product::<f64>() / f64::from(2 * k + 1);
    let error: f64 = (8..30).map(term).sum();
    assert_sharp(
        "var x in [-1, 1]; model m = integral(exp(-t^2), t, 0, x) with degree 15",
        -error,
        error,
        0.01,
    );
}

#[test]
fn a_model_in_three_variables_is_within_a_percent() {
    let factorial = |k: i32| (1..=k).map(f64::from).product::<f64>();
    // The error is largest at a vertex, and odd in y + z.
    let error_at = |x: f64| {
        let terms = [1, 3, 5]
            .into_iter()
            .flat_map(|j| (0..=6 - j).map(move |i| (i, j)));
        let polynomial: f64 = terms
            .map(|(i, j)| x.powi(i) / factorial(i) * (-1f64).powi(j / 2) / factorial(j))
            .sum();
        (x.exp() * 1f64.sin() - polynomial).abs()
    };
    let error = error_at(0.5).max(error_at(-0.5));
    assert_sharp(
        "var x, y, z in [-1/2, 1/2]; model m = exp(x)*sin(y + z) with degree 6",
        -error,
        error,
        0.01,
    );
}

#[test]
fn evidence_serves_only_its_own_claim() {
    let claim = |bound| {
        statement(&format!(
            "var x in [-1, 2]; prove p: abs(x)*exp(-x) <= {bound}"
        ))
    };
    let check = |statement: &Statement, evidence| {
        let Task::Prove(atoms) = &statement.task else {
            panic!()
        };
        accepts(&statement.variables, atoms, evidence)
    };
    let Outcome::Computed { evidence, .. } = decide(&claim("2.72"), &Options::default()) else {
        panic!()
    };
    assert!(check(&claim("2.72"), &evidence));
    assert!(!check(&claim("2.718"), &evidence));
    let mut skipping = evidence.clone();
    let Certificate::Cut(_, _, below, _) = &evidence.certificate else {
        panic!("the kink needs a cut")
    };
    skipping.certificate = (**below).clone();
    assert!(!check(&claim("2.72"), &skipping));
}

#[test]
fn constants_are_shown_to_be_defined() {
    let e = subject("bound r = sqrt(pi - 3.14159265358979)");
    assert!(accepts(
        &[],
        &[Atom::Defined(e.clone())],
        &defined(&e).unwrap()
    ));
    assert!(defined(&subject("bound r = sqrt(3.14159265358979 - pi)")).is_none());
}

#[test]
fn samples_survive_cancellation() {
    let at = |text, x: Rat| sample(&subject(text), &[("x".into(), x)]).map(|y| y.to_f64().unwrap());
    let tiny = Rat::new(1.into(), 10.into()).pow(30);
    assert!(
        (at("var x in [0, 1]; bound r = 1 - cos(x)", tiny.clone()).unwrap() / 5e-61 - 1.0).abs()
            < 1e-5
    );
    assert_eq!(at("var x in [0, 1]; bound r = ln(x)", -tiny), None);
}

#[test]
fn reversed_domains_and_stray_centers_are_errors() {
    let messages = |text| {
        validate(&program(text))
            .into_iter()
            .map(|error| error.message)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        messages("var x, y in [pi, 3]; bound r = x; bound s = x*y"),
        ["the domain is reversed: `pi` is above `3`"]
    );
    assert_eq!(
        messages("var x in [0, pi]; model m = x with center 4"),
        ["the center `4` is outside the domain of `x`"]
    );
    assert!(messages("var x in [pi, pi]; model m = x with center pi").is_empty());
}
