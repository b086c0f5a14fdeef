//! Every problem in `tests/problems` gets the verdict that its file expects, and each range holds
//! the true one and is as sharp as its digits promise.

use num_traits::{Pow, Signed, ToPrimitive};
use std::path::Path;
use tm2pvs::Rat;
use tm2pvs::search::{Answer, Options, Outcome, decide, validate};
use tm2pvs::syntax::{Item, Statement, Task, parse};

/// The true range of each `bound`, by its file. An end is exact, or good to 40 digits.
const TRUE_RANGES: &[(&str, &str, &str)] = &[
    ("decorrelation", "0", "0"),
    ("full_period", "-1", "1"),
    // `sqrt(pi)/2 * erf(3)`.
    ("gauss", GAUSS, GAUSS),
    ("half_circle", "0", "1"),
    ("negative_power", "-1", "-0.5"),
    // It is linear in each variable, so its extremes are at vertices.
    ("rigid_body", "-21.27", "-0.54"),
    ("runge", "0.2", "1"),
];
const GAUSS: &str = "0.886207348259521233894484577911845579569641935";
/// `exp(-1)`, and `exp(-1/2)`.
const EXP_1: &str = "0.367879441171442321595523770161460867445811131";
const EXP_HALF: &str = "0.606530659712633423603799534991180453441918135";

fn decimal(text: &str) -> Rat {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits: Rat = format!("{whole}{fraction}").parse().unwrap();
    digits / power_of_ten(fraction.len() as u32)
}

fn power_of_ten(exponent: u32) -> Rat {
    Rat::from_integer(10.into()).pow(exponent)
}

/// Each end lies outside the true range, by at most `10^-digits` of the larger true end.
fn check_range(statement: &Statement, (lo, hi): (Rat, Rat), truth: [&str; 2], what: &str) {
    let Task::Bound { digits, .. } = statement.task else {
        panic!("{what} is no bound")
    };
    let [least, most] = truth.map(decimal);
    let size = least.abs().max(most.abs());
    for excess in [least - &lo, &hi - most] {
        assert!(!excess.is_negative(), "{what}: [{lo}, {hi}] misses a value");
        assert!(
            excess * power_of_ten(digits) <= size,
            "{what}: [{lo}, {hi}] is too wide"
        );
    }
}

/// The number after `label` in a comment.
fn figure(text: &str, label: &str) -> Option<f64> {
    let word = text.split_once(label)?.1.split_whitespace().next()?;
    Some(word.trim_end_matches('.').parse().unwrap())
}

fn check(folder: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/problems")
        .join(folder);
    let mut statements = 0;
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let expected = text
            .lines()
            .find_map(|line| line.strip_prefix("% expect: "))
            .unwrap_or("computed");
        let program = parse(&text).unwrap();
        assert_eq!(validate(&program), [], "{path:?}");
        for item in &program.items {
            let Item::Statement(statement) = item else {
                continue;
            };
            statements += 1;
            match (expected, decide(statement, &Options::default())) {
                (
                    "computed",
                    Outcome::Computed {
                        answer, note: None, ..
                    },
                ) => {
                    let model = match answer {
                        Answer::Model(model) => model,
                        Answer::Range(lo, hi) => {
                            let name = path.file_stem().unwrap().to_str().unwrap();
                            let truth = TRUE_RANGES.iter().find(|truth| truth.0 == name);
                            let (_, least, most) =
                                truth.unwrap_or_else(|| panic!("{name} has no true range"));
                            check_range(statement, (lo, hi), [least, most], name);
                            continue;
                        }
                        Answer::Holds { .. } => continue,
                    };
                    let Some(error) =
                        figure(&text, "Largest true error").or(figure(&text, "the true one is"))
                    else {
                        continue;
                    };
                    let (lo, hi) = model.remainder;
                    let excess = lo.abs().max(hi.abs()).to_f64().unwrap() / error;
                    assert!((0.9999..1.001).contains(&excess), "{path:?}: {excess}");
                }
                ("refuted", Outcome::Refuted { .. }) | ("undefined", Outcome::Undefined { .. }) => {
                }
                (_, outcome) => panic!("{path:?} should be {expected}: {outcome:?}"),
            }
        }
    }
    assert!(statements > 0);
}

macro_rules! folders {
    ($($test:ident: $folder:literal),*) => {$(
        #[test]
        fn $test() {
            check($folder);
        }
    )*};
}

folders!(
    edge: "edge", near_misses: "false", integrals: "integrals", models: "models",
    multivariate: "multivariate", paper: "paper", published: "published", supnorm: "supnorm"
);

/// The last statement of a text in which `;` separates lines, and its outcome.
fn decided(text: &str) -> (Statement, Outcome) {
    let Some(Item::Statement(statement)) = parse(&text.replace(';', "\n")).unwrap().items.pop()
    else {
        panic!("{text} does not end in a statement")
    };
    let outcome = decide(&statement, &Options::default());
    (statement, outcome)
}

#[test]
fn ranges_are_sharp_where_the_cuts_matter() {
    let minus_half = format!("-{EXP_HALF}");
    for (text, least, most) in [
        // A fast oscillation, whose own variables are not worth a cut.
        (
            "var t in [0, 1000]; var a in [0.5, 3]; var w in [10, 90]; bound r = a/(1 + a^2)*cos(w*t) with digits 4",
            "-0.5",
            "0.5",
        ),
        // Narrow peaks far apart. At each, the other is under 1e-70.
        (
            "var x, y, z, w in [0, 1]; def peak(a, b) = exp(-300*((x - a)^2 + (y - b)^2 + (z - a)^2 + (w - b)^2)); bound r = 3*peak(0.2, 0.7) - 2*peak(0.8, 0.3) with digits 4",
            "-2",
            "3",
        ),
        // An exponential on a wide domain, with its extremes at x = y = 1/2 and -1/2.
        (
            "var x, y in [-500, 500]; bound r = exp(-x^2 - y^2)*(x + y) with digits 3",
            &minus_half,
            EXP_HALF,
        ),
        // Many orders of magnitude.
        (
            "var x in [1, 1e300]; bound r = ln(x)/x with digits 6",
            "0",
            EXP_1,
        ),
        (
            "var x in [0, 1e300]; bound r = x*exp(-x) with digits 6",
            "0",
            EXP_1,
        ),
        (
            "var x in [-1e200, 1e200]; bound r = x/(1 + x^2) with digits 9",
            "-0.5",
            "0.5",
        ),
    ] {
        match decided(text) {
            (
                statement,
                Outcome::Computed {
                    answer: Answer::Range(lo, hi),
                    note: None,
                    ..
                },
            ) => check_range(&statement, (lo, hi), [least, most], text),
            (_, outcome) => panic!("{text}: {outcome:?}"),
        }
    }
}

#[test]
fn claims_with_room_get_the_cuts_that_they_need() {
    for text in [
        // Cuts of `t` only ever shave off what has passed.
        "var t in [0.35, 10]; var v in [0, 10]; prove p: (1.565 + 0.313*v)*cos(1.16*v)*exp(-1.34*t) - (6.55 + 1.31*v)*exp(-0.318*t) + v + 10 > 0",
        "var t in [0, 100]; var w in [10, 90]; var k in [0.1, 2]; prove p: t*exp(-k*t)*k*sin(w*t) <= 0.37",
        "var x, y in [1e-30, 1e30]; prove p: x/y + y/x > 0.5",
        // The cuts have to reach 1e-100 from a domain that starts at 0.
        "var x in [0, 1]; prove p: x/(x + 1e-100) <= 1.5",
    ] {
        let (_, outcome) = decided(text);
        assert!(
            matches!(outcome, Outcome::Computed { .. }),
            "{text}: {outcome:?}"
        );
    }
}
