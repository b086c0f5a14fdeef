//! Best polynomials. In a table, `; ` stands for the end of a line.

use crate::common::{Folder, schema};
use fastrand::Rng;
use num_traits::{Signed, ToPrimitive};
use tm2pvs::{Answer, Options, Problem, Rat, Status};

fn parse(source: &str) -> Result<Problem, tm2pvs::InputErrors> {
    Problem::parse(source.replace("; ", "\n"))
}

fn statuses(source: &str) -> Vec<Status> {
    let problem = parse(source).unwrap_or_else(|e| panic!("{source}: {e}"));
    let solution = problem.solve(&Options::default());
    solution
        .results()
        .iter()
        .map(|result| result.status())
        .collect()
}

/// The terms of the first statement, and the magnitude of its error.
fn found(source: &str) -> (Vec<(u32, Rat)>, f64) {
    let solution = parse(source).unwrap().solve(&Options::default());
    let Some(Answer::Model(model)) = solution.results()[0].answer() else {
        panic!("{source}: {:?}", solution.results()[0]);
    };
    let (lo, hi) = model.remainder();
    let terms = model.terms().map(|(powers, c)| (powers[0], c.clone()));
    (terms.collect(), lo.abs().max(hi.abs()).to_f64().unwrap())
}

/// By de la Vallée Poussin, no polynomial does better than the least of `degree + 2` errors whose
/// signs alternate.
#[test]
fn the_error_alternates_within_a_percent_of_its_bound() {
    type Case = (&'static str, fn(f64) -> f64);
    let cases: [Case; 6] = [
        ("exp(x)", libm::exp),
        ("ln(2 + x)", |x| libm::log(2.0 + x)),
        ("erfc(x)", libm::erfc),
        ("1 + abs(x - 0.3)", |x| 1.0 + (x - 0.3).abs()),
        ("hypot(x, 0.5)", |x| libm::hypot(x, 0.5)),
        ("2 + sin(9*x)", |x| 2.0 + libm::sin(9.0 * x)),
    ];
    let mut rng = Rng::with_seed(1934);
    for (e, f) in cases.into_iter().cycle().take(18) {
        let (lo, hi) = (
            f64::from(rng.i8(-7..2)) / 8.0,
            f64::from(rng.i8(7..20)) / 8.0,
        );
        let (degree, is_relative) = (rng.usize(0..7), rng.bool());
        let options = if is_relative { ", relative" } else { "" };
        let source = format!("var x in [{lo}, {hi}]; approx q = {e} with degree {degree}{options}");
        let (terms, bound) = found(&source);
        let error = |x: f64| {
            let term = |(k, c): &(u32, Rat)| c.to_f64().unwrap() * x.powi(*k as i32);
            (terms.iter().map(term).sum::<f64>() - f(x)) / if is_relative { f(x) } else { 1.0 }
        };
        let grid = (0..=20_000).map(|k| lo + (hi - lo) * f64::from(k) / 20_000.0);
        let errors: Vec<f64> = grid.map(error).collect();
        assert!(errors.iter().all(|e| e.abs() <= bound + 1e-13), "{source}");
        let peaks = errors.iter().filter(|e| e.abs() >= 0.99 * bound);
        let mut signs: Vec<bool> = peaks.map(|e| *e > 0.0).collect();
        signs.dedup();
        assert!(signs.len() >= degree + 2, "{source}");
    }
}

#[test]
fn coefficients_are_floats_that_do_as_well_as_fpminimax() {
    for (domain, request, format, theirs) in [
        (
            "[-0.35, 0.35]",
            "exp(x) with degree 11, relative",
            64,
            4.98992e-18,
        ),
        ("[1, 2]", "log2(x) with degree 10", 32, 1.41067e-9),
    ] {
        let source = format!("var x in {domain}; approx q = {request}, coefficients float{format}");
        let (terms, error) = found(&source);
        assert!(error <= 1.1 * theirs, "{source}: {error}");
        for (_, c) in terms {
            let near = c.to_f64().unwrap();
            let float = if format == 32 {
                f64::from(near as f32)
            } else {
                near
            };
            assert_eq!(Rat::from_float(float), Some(c), "{source}");
        }
    }
}

#[test]
fn a_degree_too_high_for_the_format_does_no_harm() {
    let source = "var x in [1000, 1001]; approx q = ln(x) with degree 8, coefficients float32";
    assert!(found(source).1 < 1e-12);
}

#[test]
fn symmetry_zeros_and_polynomials_are_kept() {
    for (source, powers) in [
        (
            "var x in [-1, 1]; approx q = sin(x) with degree 6",
            &[1, 3, 5][..],
        ),
        (
            "var x in [-pi/4, pi/4]; approx q = cos(x) with coefficients float32",
            &[0, 2, 4],
        ),
        (
            "var x in (0, 1]; approx q = sin(x)^2 with degree 4, relative",
            &[2, 3, 4],
        ),
        ("var x in [0, 1]; approx q = x^3/3 - x", &[1, 3]),
        (
            "var x in [0, 1]; approx q = 0*x with coefficients float64",
            &[],
        ),
    ] {
        let own = Vec::from_iter(found(source).0.into_iter().map(|(power, _)| power));
        assert_eq!(own, powers, "{source}");
    }
    assert_eq!(found("var x in [0, 1]; approx q = x^3/3 - x").1, 0.0);
}

#[test]
fn the_name_stands_for_the_polynomial() {
    use Status::{Computed, Refuted};
    let source = "var x: float64 in [0, 1]; approx q = exp(x) with degree 3, coefficients float64; \
        prove near: abs(float64(q) - exp(x)) < 5.5e-4; prove same: abs(float64(q) - exp(x)) < 5.4e-4";
    assert_eq!(statuses(source), [Computed, Computed, Refuted]);
    let source =
        "var x in [0, 1]; approx approx = exp(x); prove p: approx < exp(x) + 1.2e-6 using approx";
    assert_eq!(statuses(source), [Computed, Computed]);
    let source = "var x in [0, 1]; approx q = exp(x); var x in [2, 3]; prove p: abs(q(x - 2) - exp(x - 2)) < 1.2e-6";
    assert_eq!(statuses(source), [Computed, Computed]);
}

#[test]
fn what_has_no_value_is_undefined() {
    for request in [
        "ln(x)",
        "sin(x) with relative",
        "cos(2*x) with relative",
        "1/(3*x - 1)",
    ] {
        let source = format!("var x in [0, 1]; approx q = {request}");
        assert_eq!(statuses(&source), [Status::Undefined], "{source}");
    }
    let source = "var x in [0, 1]; approx q = 1e50*exp(x) with coefficients float32";
    assert_eq!(statuses(source), [Status::Undecided]);
}

#[test]
fn a_bad_request_says_why() {
    for (request, cause) in [
        ("x*y", "one variable, but this has 2"),
        ("pi", "one variable, but this has 0"),
        ("z", "both ends"),
        ("n", "no integer variable"),
        ("float64(x/3)", "without rounding"),
        ("x with degree 61", "limit of 60"),
        ("x with center 0", "no option"),
        ("x with relative, relative", "given twice"),
        ("x with coefficients double", "`float64` or `float32`"),
        ("ln(x); bound b = q", "has no polynomial"),
    ] {
        let variables = "var x, y in [0, 1]; var z in [0, inf); var n: int in [0, 9]";
        let errors = parse(&format!("{variables}; approx q = {request}")).unwrap_err();
        assert!(errors.to_string().contains(cause), "{request}: {errors}");
    }
}

#[test]
fn the_reports_have_the_coefficients() {
    let source =
        "var x in [-1, 1]\napprox q = cos(x) with degree 3, relative, coefficients float32\n";
    let folder = Folder::with(&[("a.tm", source)]);
    let document = folder.tm2pvs(&["--json", "a.tm"]).exits(0).json();
    assert_eq!(schema::faults(&document), [""; 0]);
    let result = &document["files"][0]["results"][0];
    assert_eq!(result["kind"], "approx");
    assert_eq!(result["center"]["x"], "0");
    assert_eq!(result["relative"], true);
    assert_eq!(result["coefficients"].as_array().unwrap().len(), 4);
    assert_eq!(result["hexadecimal"][1], "0x0p0");
    let hexadecimal = result["hexadecimal"][2].as_str().unwrap();
    folder
        .tm2pvs(&["a.tm"])
        .says("relative error")
        .says(hexadecimal);
    assert!(folder.read("a.pvs").contains("q_poly(x) / cos(x) - 1"));
}
