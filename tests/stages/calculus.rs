//! Derivatives, sums, products and systems of equations. In a table, `; ` stands for the end of a line.

use fastrand::Rng;
use tm2pvs::{Options, Problem, Status};

const VARIABLES: &str = "var x, y in [-1, 1]; var u in [1, 2]; var n: int in [0, 3]; ";

fn parse(source: &str) -> Result<Problem, tm2pvs::InputErrors> {
    Problem::parse(format!("{VARIABLES}{source}").replace("; ", "\n"))
}

fn status(source: &str) -> Status {
    let problem = parse(source).unwrap_or_else(|e| panic!("{source}: {e}"));
    problem
        .solve(&Options::default())
        .results()
        .last()
        .unwrap()
        .status()
}

#[test]
fn every_construct_is_computed() {
    let problem = Problem::parse(include_str!("../pvs/calculus.tm")).unwrap();
    for result in problem.solve(&Options::default()).results() {
        assert_eq!(result.status(), Status::Computed, "{result:?}");
    }
}

#[test]
fn each_claim_gets_its_verdict() {
    use Status::{Computed, Refuted, Undecided, Undefined};
    for (claim, wanted) in [
        ("deriv(x^2, x) <= 1.99", Refuted),
        ("deriv(abs(x), x) <= 1", Undefined),
        ("deriv(cbrt(x), x) >= 0", Undefined),
        ("deriv(sqrt(u - 1), u) >= 0", Undefined),
        ("deriv(floor(x), x) = 0", Undefined),
        ("deriv(max(x, y), x) >= 0", Undefined),
        // The function must be defined too, though its derivative's formula is.
        ("x < 0 implies deriv(ln(x), x) < 0", Undefined),
        // This one has a derivative at 0.
        ("deriv(x*abs(x), x) >= 0", Undecided),
        ("deriv(abs(y)*x, x) >= 0", Computed),
        ("sum(k, k, 1, 100) = 5050", Computed),
        ("sum(k, k, 1, 100) = 5051", Refuted),
        ("sum(1/k, k, -1, 1) = 0", Undefined),
        ("product(x - k, k, -1, 1) = x^3 - x", Computed),
        ("sum(n^k, k, 0, 2) <= 13", Computed),
        ("factorial(20) = 2432902008176640000", Computed),
        ("exists x, y: x = cos(y) and y = sin(x) and x < y", Refuted),
        ("x = cos(y) implies y /= sin(x)", Refuted),
    ] {
        assert_eq!(status(&format!("prove p: {claim}")), wanted, "{claim}");
    }
}

#[test]
fn a_file_keeps_its_own_meaning_of_each_new_word() {
    let own = "def sum(a, b) = a + b; def deriv(a) = 2*a; var product, factorial in [0, 1]; ";
    let claim = "prove x: sum(deriv(product), factorial) <= 3 + abs(x)";
    assert_eq!(status(&format!("{own}{claim}")), Status::Computed);
    assert!(parse("prove x: x <= 1; prove x: x <= 2").is_err());
}

#[test]
fn a_mistake_is_named() {
    for (source, cause) in [
        ("bound r = sum(x, k, 1, 10^12)", "limit of 20000"),
        (
            "bound r = sum(sum(x, j, 1, 200), k, 1, 200)",
            "limit of 20000",
        ),
        (
            "bound r = integral(sum(x, k, 1, 501), x, 0, 1)",
            "limit of 500",
        ),
        ("bound r = sum(k, k, 1, x)", "constant whole number"),
        ("bound r = sum(k, k, 0.5, 2)", "constant whole number"),
        (
            "bound r = sum(u^(k/2), k, 1, 4)",
            "whole number by its form",
        ),
        ("bound r = sum(x, 2, 1, 4)", "name of a variable"),
        ("bound r = sum(x, k, 1)", "takes 4 arguments"),
        ("bound r = factorial(x)", "constant whole number"),
        ("bound r = sum(factorial(k - 1), k, 0, 2)", "is given -1"),
        ("bound r = factorial(1001)", "limit of 1000"),
        ("bound r = deriv(x, n)", "no real variable"),
        ("bound r = deriv(x, pi)", "no real variable"),
        (
            "bound r = sum(deriv(k*x, k), k, 0, 2)",
            "cannot take the index",
        ),
        ("bound r = float64(deriv(x^2, x))", "about floats"),
        ("var z in [0, deriv(x, x)]; bound r = z", "cannot stand in"),
    ] {
        let error = parse(source)
            .err()
            .unwrap_or_else(|| panic!("{source}"))
            .to_string();
        assert!(error.contains(cause), "{source}: {error}");
    }
}

/// A text in `x`, with its value and its derivative at a point by dual numbers.
fn dual(rng: &mut Rng, depth: u32, x: f64) -> (String, f64, f64) {
    if depth == 0 {
        let c = f64::from(rng.u8(1..9)) / 4.0;
        return if rng.u8(0..3) > 0 {
            ("x".into(), x, 1.0)
        } else {
            (c.to_string(), c, 0.0)
        };
    }
    let ((s, a, da), (t, b, db)) = (dual(rng, depth - 1, x), dual(rng, depth - 1, x));
    // These lie in every domain.
    let (above, p, dp) = (format!("(2 + ({s})^2)"), 2.0 + a * a, 2.0 * a * da);
    let (inside, q, dq) = (format!("1/{above}"), 1.0 / p, -dp / (p * p));
    let (log2, log10) = (std::f64::consts::LN_2, std::f64::consts::LN_10);
    let rows = [
        (format!("({s} + {t})"), a + b, da + db),
        (format!("({s} - {t})"), a - b, da - db),
        (format!("({s})*({t})"), a * b, da * b + a * db),
        (
            format!("(({t})/{above})"),
            b / p,
            (db * p - b * dp) / (p * p),
        ),
        (format!("{above}^-3"), p.powi(-3), -3.0 * p.powi(-4) * dp),
        (
            format!("{above}^sin({t})"),
            p.powf(b.sin()),
            p.powf(b.sin()) * (b.cos() * db * p.ln() + b.sin() * dp / p),
        ),
        (format!("cos({s})"), a.cos(), -a.sin() * da),
        (format!("atan({s})"), a.atan(), da / (1.0 + a * a)),
        (
            format!("tanh({s})"),
            a.tanh(),
            (1.0 - a.tanh().powi(2)) * da,
        ),
        (format!("asinh({s})"), a.asinh(), da / a.hypot(1.0)),
        (format!("abs(-{above})"), p, dp),
        (format!("min({above}, {inside})"), q, dq),
        (format!("max({above}, {inside})"), p, dp),
        (format!("sqrt({above})"), p.sqrt(), 0.5 * p.powf(-0.5) * dp),
        (
            format!("cbrt(-{above})"),
            -p.cbrt(),
            -p.powf(-2.0 / 3.0) / 3.0 * dp,
        ),
        (format!("ln({above})"), p.ln(), dp / p),
        (format!("log2({above})"), p.log2(), dp / p / log2),
        (format!("log10({above})"), p.log10(), dp / p / log10),
        (format!("acosh({above})"), p.acosh(), dp / p.acosh().sinh()),
        (format!("exp({inside})"), q.exp(), q.exp() * dq),
        (format!("sinh({inside})"), q.sinh(), q.cosh() * dq),
        (format!("cosh({inside})"), q.cosh(), q.sinh() * dq),
        (
            format!("tan({inside})"),
            q.tan(),
            (1.0 + q.tan().powi(2)) * dq,
        ),
        (format!("asin({inside})"), q.asin(), dq / q.asin().cos()),
        (format!("acos({inside})"), q.acos(), -dq / q.acos().sin()),
        (
            format!("atanh({inside})"),
            q.atanh(),
            dq * q.atanh().cosh().powi(2),
        ),
    ];
    rng.choice(rows).unwrap()
}

#[test]
fn a_derivative_agrees_with_dual_numbers() {
    let mut rng = Rng::with_seed(23);
    for _ in 0..80 {
        let x = f64::from(rng.i8(-12..=12)) / 8.0;
        let (text, _, slope) = dual(&mut rng, 2, x);
        let near = |room: f64| {
            format!("def d(x) = deriv({text}, x); prove p: abs(d({x}) - ({slope:e})) < {room:e}")
        };
        let source = near(1e-9 * (1.0 + slope.abs()));
        assert_eq!(status(&source), Status::Computed, "{source}");
    }
}
