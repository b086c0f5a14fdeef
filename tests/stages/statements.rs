//! Statements beyond a closed box: their verdicts, witnesses, ranges and roots.
//!
//! In a table, `; ` stands for the end of a line.

use crate::common;

use crate::common::Folder;
use num_traits::ToPrimitive;
use serde_json::{Value, json};
use std::f64::consts::{E, FRAC_PI_2, LN_2, PI, SQRT_2};
use tm2pvs::{Answer, Options, Problem, Rat, StatementResult, Status};

/// The zero of `cos(x) - x`.
const DOTTIE: f64 = 0.739_085_133_215_160_7;

fn solve(source: &str) -> StatementResult {
    let problem =
        Problem::parse(source.replace("; ", "\n")).unwrap_or_else(|e| panic!("{source}: {e}"));
    problem.solve(&Options::default()).results()[0].clone()
}

fn answer(source: &str) -> Answer {
    let result = solve(source);
    assert_eq!(result.message(), None, "{source}");
    result.answer().unwrap().clone()
}

fn float(x: &Rat) -> f64 {
    x.to_f64().unwrap()
}

fn assert_says(status: Status, table: &[(&str, &str)]) {
    for (source, words) in table {
        let result = solve(source);
        let message = result.message().unwrap_or_default();
        assert!(
            result.status() == status && message.contains(words),
            "{source}: {result:?}"
        );
    }
}

#[test]
fn counterexamples_meet_the_hypotheses_and_are_short() {
    assert_says(
        Status::Refuted,
        &[
            ("var x in (0, 1]; prove p: ln(x) > -2000", "at x = 1e-869"),
            ("var x in [0, inf); prove p: sqrt(x) < 3e20", "at x = 1e41"),
            ("var x in [1e21, inf); prove p: exp(-x) <= 0", "at x = 1e21"),
            (
                "var x in (1, 1 + 1e-30); prove p: x <= 1",
                "at x = 1 + 5e-31",
            ),
            (
                "var x in (0, 3); prove p: x > 1 iff x^2 > 1.0001",
                "at x = 1.0000",
            ),
            (
                "var x in (-1, 3); prove p: x > 2 implies ceil(x) < 3",
                "the two sides are equal",
            ),
            (
                "var x, y in (-1, 1); prove p: x < 0 implies atan2(y, x) < pi",
                "y = 0",
            ),
            (
                "var x in (0, 3); prove p: integral(exp(-t^2), t, 0, x) < 0.886",
                "misses by about",
            ),
            (
                "var n in (0, inf); prove p: floor(n) = n implies n^2 /= 1522756",
                "at n = 1234:",
            ),
            (
                "var m, n in (1, inf); prove p: floor(m) = m and floor(n) = n and m < n implies m*n /= 391",
                "at m = 17, n = 23",
            ),
            ("prove p: floor(pi) = 4", "it misses by 1"),
        ],
    );
}

#[test]
fn a_claim_may_fail_only_at_irrational_points() {
    assert_says(
        Status::Refuted,
        &[
            (
                "var x in [0, 1]; prove p: cos(x) = x implies x < 0.739",
                "near x = 0.7390851",
            ),
            (
                "var x in (0, 4); prove p: x^6 - 6*x^3 + 9 > 0",
                "near x = 1.44225",
            ),
            ("var x in (0, 4); prove p: cos(x) > -1", "near x = 3.141593"),
            (
                "var x in (0, 4); prove p: x^2 < 2 or x^4 > 4",
                "near x = 1.414214",
            ),
            (
                "var x, y in [-2, 2]; prove p: x^2 + y^2 = 3 implies x + y <= 2.449",
                "at a point near",
            ),
            (
                "var x in (0, 3); prove p: integral(exp(-t^2), t, 0, x) /= 0.5",
                "near x = 0.5510394",
            ),
        ],
    );
}

#[test]
fn each_part_must_be_defined_where_it_is_reached() {
    assert_says(
        Status::Undefined,
        &[
            (
                "var x in (0, 3); prove p: 1/(x^2 - 2) /= 0",
                "`x^2 - 2` is 0 near x = 1.414214",
            ),
            (
                "var x in (0, 3); prove p: 1/(cos(x) - x)^2 > 0",
                "near x = 0.7390851",
            ),
            ("var x in (0, 3); roots r = tan(x)", "at x = pi/2"),
            (
                "var x in (-1, 3); prove p: sqrt(x) >= 0 or x < 0",
                "`sqrt` needs",
            ),
            (
                "var x in (-1, 3); prove p: (if x < 2 then 0 else ln(x - 2)) < 1",
                "is 0 at x = 2",
            ),
            (
                "var x, y in (-1, 3); prove p: atan2(y - 1/3, x) < 4",
                "at x = 0, y = 1/3",
            ),
            (
                "var x in (-1, 3); prove p: integral(sqrt(t), t, x, 4) < 40",
                "but `t` is",
            ),
            (
                "var x in (-1, 3); bound r = 1/x where x < 1",
                "is 0 at x = 0",
            ),
            (
                "var x in (-1, 3); prove p: exists x: ln(x) > 0",
                "`ln` needs",
            ),
        ],
    );
    for source in [
        "var x in (-1, 3); prove p: x < 0 or sqrt(x) >= 0",
        "var x in (-1, 3); prove p: (if x <= 2 then 0 else ln(x - 2)) < 1",
    ] {
        assert_eq!(answer(source), Answer::Holds, "{source}");
    }
}

#[test]
fn a_witness_lies_in_the_ranges_that_are_given_for_it() {
    let table: &[(&str, &[f64])] = &[
        ("var x in [0, 1]; prove p: exists x: 3*x = 1", &[1.0 / 3.0]),
        ("var x in [0, 1]; prove p: exists x: x = cos(x)", &[DOTTIE]),
        (
            "var x in [0, 1]; prove p: exists x: cos(x) = x and x > 0.739",
            &[DOTTIE],
        ),
        (
            "var x in [0, 1]; prove p: exists x: (cos(x) - x)^2 = 0",
            &[DOTTIE],
        ),
        (
            "var x in (0, inf); prove p: exists x: x^4 - 4*x^2 + 4 <= 0",
            &[SQRT_2],
        ),
        (
            "var x in (0, inf); prove p: exists x: x^2 = 2 and x^4 >= 4",
            &[SQRT_2],
        ),
        (
            "var x in [0, sqrt(2)]; prove p: exists x: x^2 >= 2",
            &[SQRT_2],
        ),
        ("var x in [0, 4]; prove p: exists x: cos(x) = -1", &[PI]),
        (
            "var x in [0, 3]; prove p: exists x: floor(x)*x^2 = 2",
            &[SQRT_2],
        ),
        (
            "var n in (0, inf); prove p: exists n: floor(n) = n and 150 < n^2 < 170",
            &[13.0],
        ),
        (
            "var x, y in (0, 3); prove p: exists x, y: x^2 = 2 and ln(y) = 1",
            &[SQRT_2, E],
        ),
        (
            "var x, y in (0, 3); prove p: exists x, y: x + y = 3 and x - y = 0.5",
            &[1.75, 1.25],
        ),
        (
            "var x, y in (0, 3); prove p: exists x, y: x = 2 and exp(y) = x",
            &[2.0, LN_2],
        ),
    ];
    for (source, point) in table {
        let Answer::Exists { ranges, .. } = answer(source) else {
            panic!("{source}");
        };
        assert_eq!(ranges.len(), point.len());
        for ((lo, hi), x) in ranges.iter().zip(*point) {
            let (lo, hi) = (float(lo), float(hi));
            assert!(
                lo <= *x && *x <= hi && hi - lo < 1e-8,
                "{source}: {lo} {hi}"
            );
        }
    }
}

#[test]
fn no_witness_is_found_across_a_jump_or_a_pole() {
    let nowhere = "no point of the domain";
    assert_says(
        Status::Refuted,
        &[
            (
                "var x in [-1, 1]; prove p: exists x: (if x < 0.3 then -1 else 1) = 0",
                nowhere,
            ),
            (
                "var x in [0, 2]; prove p: exists x: x + floor(x) = 1.5",
                nowhere,
            ),
            (
                "var x in [0, 2]; prove p: exists x: x^2 /= 2 and 1/(x^2 - 2) = 0",
                nowhere,
            ),
            (
                "var n in [0, 9]; prove p: exists n: floor(n) = n and n^2 = 2",
                nowhere,
            ),
            ("var x in (0, 1); prove p: exists x: x^2 >= 1", nowhere),
        ],
    );
}

#[test]
fn a_range_is_as_sharp_as_was_asked() {
    let table = [
        ("var x in (0, 1); bound r = x*(1 - x)", 6, 0.0, 0.25),
        ("var x in [0, inf); bound r = x*exp(-x)", 6, 0.0, 1.0 / E),
        (
            "var x in (-inf, inf); bound r = atan(x)",
            6,
            -FRAC_PI_2,
            FRAC_PI_2,
        ),
        ("var x in (0, 1]; bound r = x*ln(x)", 5, -1.0 / E, 0.0),
        (
            "var x in [-1, 1]; bound r = sin(x)/x where x /= 0",
            5,
            1f64.sin(),
            1.0,
        ),
        ("var x in [0, 3]; bound r = x - floor(x)", 4, 0.0, 1.0),
        (
            "var x in [0, 9]; bound r = (if 4.1 < x < 4.1001 then 20 else x)",
            4,
            0.0,
            20.0,
        ),
        (
            "var x, y in (-inf, inf); bound r = x + y where x^2 + y^2 <= 1",
            3,
            -SQRT_2,
            SQRT_2,
        ),
        (
            "var x, y in [-2, 2]; bound r = 3*x + 4*y where x^2 + y^2 = 1",
            3,
            -5.0,
            5.0,
        ),
    ];
    for (source, digits, least, most) in table {
        let Answer::Range { lo, hi, .. } = answer(&format!("{source} with digits {digits}")) else {
            panic!("{source}");
        };
        let slack = most.max(-least) * 0.1f64.powi(digits) * 1.001;
        for excess in [least - float(&lo), float(&hi) - most] {
            assert!((0.0..=slack).contains(&excess), "{source}: {lo} {hi}");
        }
    }
}

#[test]
fn what_has_no_answer_says_why() {
    assert_says(
        Status::Undecided,
        &[
            (
                "var x in (0, 1]; bound r = ln(x)",
                "unbounded below as x goes to 0",
            ),
            (
                "var x in [0, inf); bound r = exp(x)",
                "unbounded above as x goes to inf",
            ),
            (
                "var x in (-inf, 0]; bound r = ln(1 + ln(1 - x))",
                "above as x goes to -inf",
            ),
            (
                "var x in [0, pi/2); bound r = tan(x)",
                "above as x goes to 1.570796",
            ),
            (
                "var x in [0, 3]; bound r = 1/(x - 1)^2 where x /= 1",
                "above as x goes to 1",
            ),
            (
                "var x in [0, 3]; bound r = x where sin(x) > 2",
                "holds nowhere",
            ),
            ("var x in [0, inf); roots r = sin(x)", "more than 100 zeros"),
            (
                "var x in [0, 3]; roots r = floor(x)",
                "seems to be 0 throughout",
            ),
            (
                "var x in [0, 3]; roots r = sin(x)^2 + cos(x)^2 - 1",
                "seems to be 0 throughout",
            ),
        ],
    );
}

#[test]
fn each_root_gets_a_narrow_range_of_its_own() {
    let table: &[(&str, &[f64])] = &[
        ("var x in [-1, 7]; roots r = sin(x)", &[0.0, PI, 2.0 * PI]),
        ("var x in (0, pi); roots r = sin(x)", &[]),
        ("var x in (-inf, inf); roots r = cos(x) - x", &[DOTTIE]),
        (
            "var x in (-inf, inf); roots r = (x^2 - 2)^2*(3*x - 1)",
            &[-SQRT_2, 1.0 / 3.0, SQRT_2],
        ),
        (
            "var x in [0, 2]; roots r = (x - 1)*(x - 1 - 1e-12)",
            &[1.0, 1.0 + 1e-12],
        ),
        ("var x in [0, 4]; roots r = 1 + cos(x)", &[PI]),
        ("var x in (0, inf); roots r = ln(x) + 30", &[(-30f64).exp()]),
        ("var x in [0, 2]; roots r = x + floor(x) - 1.5", &[]),
    ];
    for (source, zeros) in table {
        let Answer::Roots { ranges, .. } = answer(&format!("{source} with digits 8")) else {
            panic!("{source}");
        };
        assert_eq!(ranges.len(), zeros.len(), "{source}");
        assert!(
            ranges.windows(2).all(|pair| pair[0].1 < pair[1].0),
            "{source}"
        );
        for ((lo, hi), x) in ranges.iter().zip(*zeros) {
            let (lo, hi, size) = (float(lo), float(hi), if *x == 0.0 { 1.0 } else { x.abs() });
            assert!(
                lo <= *x && *x <= hi && hi - lo <= 1e-8 * size,
                "{source}: {lo} {hi}"
            );
        }
    }
}

#[test]
fn a_model_looks_through_a_removable_singularity() {
    let source = "var x in [-1, 1]; model m = (if x = 0 then 1 else sin(x)/x) with degree 4";
    let Answer::Model(model) = answer(source) else {
        panic!("{source}");
    };
    let terms: Vec<String> = model
        .terms()
        .map(|(powers, c)| format!("{powers:?} {c}"))
        .collect();
    assert_eq!(terms, ["[0] 1", "[2] -1/6", "[4] 1/120"]);
    let worst = 1f64.sin() - (1.0 - 1.0 / 6.0 + 1.0 / 120.0);
    let (lo, hi) = model.remainder();
    assert!((1.0..1.01).contains(&(float(lo) / worst)) && float(hi) <= -0.01 * worst);
}

#[test]
fn the_reports_give_points_ranges_and_warnings() {
    let source = "var x in [0, 2]\nvar y in [0, 1]\n\
        prove plain: exists x: 4*x = 1\n\
        prove root: exists x, y: x^2 = 2 and y = 1\n\
        roots zeros = x^2 - 2 with digits 2\n\
        prove empty: x > 3 implies x > 4\n\
        prove never: exists x: x > 3\n\
        prove touch: x^2 = 2 implies x < 1\n";
    let folder = Folder::with(&[("a.tm", source)]);
    let document = folder.tm2pvs(&["a.tm", "--json"]).json();
    let result = |k: usize| -> &Value { &document["files"][0]["results"][k] };
    assert_eq!(result(0)["point"], json!({"x": "1/4"}));
    assert_eq!(
        result(1)["region"],
        json!({"x": result(1)["range"], "y": ["1", "1"]})
    );
    assert_eq!(result(2)["ranges"], json!([["1413/1000", "177/125"]]));
    assert_eq!(result(2)["has_zero"], json!([true]));
    assert!(result(4)["status"] == "refuted" && result(4).get("point").is_none());
    assert!(result(5)["range"].is_array() && result(5).get("point").is_none());
    folder
        .tm2pvs(&["a.tm", "--junit", "a.xml"])
        .says("plain is true for x = 0.25")
        .says("root is true for some x in [1.414213561, 1.414213564], y = 1")
        .says("x in [1.413, 1.416]")
        .says("warning: the hypotheses hold nowhere");
    let junit = folder.read("a.xml");
    assert!(
        junit.contains(r#"failures="2""#) && junit.contains("zeros has its zeros in 1 interval")
    );
}

#[test]
fn open_and_missing_ends_are_checked_too() {
    for (source, words) in [
        ("var x in (pi, pi]\nprove p: x > 0", "the domain is empty"),
        ("var x in (pi, 3]\nprove p: x > 0", "write `[3, pi)`"),
        (
            "var x in [1, inf)\nmodel m = 1/x with center 0.5",
            "choose a center in [1, inf)",
        ),
    ] {
        let errors = Problem::parse(source).unwrap_err().to_string();
        assert!(errors.contains(words), "{errors}");
    }
}

/// Each claim `0 <= gap` is true, and its gap reaches 0 or tends to it.
const TIGHT: [(&str, &str); 20] = [
    ("var x in (-inf, inf)", "sqrt(2) - sin(x) - cos(x)"),
    ("var x in [0, 1]", "acos(x) - sqrt(2*(1 - x))"),
    ("var x in [1, 2]", "exp(x^3 - x - 1) - x^3 + x"),
    ("var x, y in (0, inf)", "x*ln(x/y) - x + y"),
    ("var x, y in (-inf, inf)", "exp(y) - exp(x)*(1 + y - x)"),
    ("var x, y in (0, inf)", "x*ln(x) - x + exp(y) - x*y"),
    (
        "var x, y in [0, inf)",
        "ln(1 + x) + ln(1 + y) - ln(1 + x + y)",
    ),
    (
        "var x, y in (-inf, inf)",
        "abs(x - y) - abs(tanh(x) - tanh(y))",
    ),
    ("var x, y in (-inf, inf)", "sqrt(2*(x^2 + y^2)) - x - y"),
    (
        "var x, y, z in (0, inf)",
        "(x + y + z)*(1/x + 1/y + 1/z) - 9",
    ),
    ("var x in [0, 10]", "x - sin(x)"),
    ("var x in (-inf, inf)", "exp(x) - 1 - x"),
    ("var x in (0, inf)", "x - 1 - ln(x)"),
    ("var x in [0, pi]", "sin(x)"),
    ("var x in [1, inf)", "exp(-x)"),
    ("var x in (0, 1]", "1 - sin(x)/x"),
    ("var x in [-3, 3]", "x^4 - 4*x^2 + 4"),
    ("var x in [-1, 1]", "pi/2 - abs(asin(x))"),
    ("var x, y in [-1, 1]", "x^2 + x*y + y^2"),
    ("var x, y in (-inf, inf)", "x^2 + y^2 - 2*x*y"),
];

#[test]
fn no_tight_claim_passes_once_it_is_lowered() {
    let mut rng = fastrand::Rng::with_seed(12);
    for (domain, gap) in TIGHT {
        assert_eq!(
            answer(&format!("{domain}; prove p: {gap} >= 0")),
            Answer::Holds
        );
        for _ in 0..3 {
            let amount = format!("{}e-{}", rng.u8(1..10), rng.u8(3..80));
            let weight = rng.choice(["1", "(2 + sin(x))", "(1 + x^2)"]).unwrap();
            let source = format!("{domain}; prove p: {gap} >= {amount}*{weight}");
            assert_eq!(solve(&source).status(), Status::Refuted, "{source}");
        }
    }
}

/// The expectation of each problem of a folder, and what came of it.
fn problems(folder: &str) -> impl Iterator<Item = (String, StatementResult)> {
    let entries = std::fs::read_dir(common::root().join("tests/problems").join(folder)).unwrap();
    entries.map(|entry| {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let solution = Problem::parse(&text).unwrap().solve(&Options::default());
        (text, solution.results()[0].clone())
    })
}

fn assert_as_expected(folder: &str) {
    let is_wrong = |(text, result): &(String, StatementResult)| match text
        .lines()
        .find_map(|line| line.strip_prefix("% expect: "))
    {
        None => result.status() != Status::Computed || result.message().is_some(),
        Some("refuted") => result.status() != Status::Refuted,
        Some("undefined") => result.status() != Status::Undefined,
        Some(_) => result.status() == Status::Computed,
    };
    assert_eq!(problems(folder).filter(is_wrong).collect::<Vec<_>>(), []);
}

#[test]
fn logic_problems() {
    assert_as_expected("logic");
}

#[test]
fn search_problems() {
    assert_as_expected("search");
}

#[test]
fn tight_problems() {
    assert_as_expected("tight");
}

#[test]
fn nearly_true_problems() {
    assert_as_expected("nearly");
}

#[test]
fn equality_on_the_edge_of_a_hypothesis() {
    for source in [
        "var x, y in (-inf, inf); prove p: x^2 + y^2 <= 1 implies x + y <= sqrt(2)",
        "var x, y in [-1, 1]; prove p: x^2 + 4*y^2 <= 1 implies x*y <= 1/4",
        "var x, y in [-0.1, 0.1]; prove p: abs(x - y) <= 1e-6 implies abs(x^2 - y^2) <= abs(x - y) + 1e-9",
    ] {
        assert_eq!(answer(source), Answer::Holds, "{source}");
    }
}

#[test]
fn every_rising_function_is_shown_to_rise() {
    for (domain, functions) in [
        ("(-inf, inf)", &["exp", "sinh", "tanh", "atan", "cbrt"][..]),
        ("(0, inf)", &["ln", "sqrt", "log2", "cosh"]),
        ("[-1, 1]", &["sin", "tan", "asin", "-acos"]),
    ] {
        for f in functions {
            let head = format!("var a, b in {domain}; prove p: a < b implies");
            let (rises, falls) = (format!("{f}(a) < {f}(b)"), format!("{f}(a) > {f}(b)"));
            assert_eq!(answer(&format!("{head} {rises}")), Answer::Holds, "{f}");
            let status = solve(&format!("{head} {falls}")).status();
            assert_eq!(status, Status::Refuted, "{f}");
        }
    }
}
