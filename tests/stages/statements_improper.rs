//! Improper integrals, and the claims without room that exact roots and slopes settle.
//!
//! In a table, `; ` stands for the end of a line.

use fastrand::Rng;
use num_traits::ToPrimitive;
use std::f64::consts::{LN_2, PI, SQRT_2};
use tm2pvs::{Answer, Options, Problem, StatementResult, Status};

fn solve(source: &str) -> StatementResult {
    let problem =
        Problem::parse(source.replace("; ", "\n")).unwrap_or_else(|e| panic!("{source}: {e}"));
    problem.solve(&Options::default()).results()[0].clone()
}

/// Integrals with their values.
fn known() -> [(&'static str, f64); 10] {
    [
        ("1/sqrt(1 - t^2), t, -1, 1", PI),
        ("ln(1 - t), t, 0, 1", -1.0),
        ("ln(t)/sqrt(t), t, 1, 0", 4.0),
        ("t^2*exp(-t), t, 0, inf", 2.0),
        ("exp(-t^2), t, inf, -inf", -PI.sqrt()),
        ("1/(1 + t^2), t, -inf, 0", PI / 2.0),
        ("1/(t*ln(t)^2), t, 2, inf", 1.0 / LN_2),
        ("t^(-0.9), t, 0, 1", 10.0),
        ("t/(exp(t) - 1), t, 0, inf", PI * PI / 6.0),
        ("sqrt(tan(t)), t, 0, pi/2", PI / SQRT_2),
    ]
}

#[test]
fn the_range_of_an_improper_integral_has_its_digits() {
    for (integral, value) in known() {
        let result = solve(&format!("bound r = integral({integral}) with digits 5"));
        let Some(Answer::Range { lo, hi, .. }) = result.answer() else {
            panic!("{integral}: {result:?}");
        };
        for excess in [value - lo.to_f64().unwrap(), hi.to_f64().unwrap() - value] {
            assert!(
                (0.0..=1e-5 * value.abs()).contains(&excess),
                "{integral}: {result:?}"
            );
        }
    }
}

#[test]
fn no_claim_passes_that_an_integral_misses_by_a_little() {
    let mut rng = Rng::with_seed(1);
    for (integral, value) in known() {
        let miss = (1.0 + rng.f64()) * 0.1f64.powi(rng.i32(2..8));
        let claim = match rng.bool() {
            true => format!("<= {:.12}", value - miss),
            false => format!(">= {:.12}", value + miss),
        };
        let result = solve(&format!("prove p: integral({integral}) {claim}"));
        assert_eq!(
            result.status(),
            Status::Refuted,
            "{integral} {claim}: {result:?}"
        );
    }
}

#[test]
fn an_integral_without_a_value_says_why() {
    for (source, words) in [
        (
            "bound r = integral(1/t, t, 0, 1)",
            "seems to diverge at `0`",
        ),
        (
            "bound r = integral(1/(t*ln(t)), t, 2, inf)",
            "seems to diverge at `inf`",
        ),
        (
            "prove p: integral(t, t, -inf, inf) = 0",
            "seems to diverge at `-inf`",
        ),
        (
            "prove p: 0*integral(1/sqrt(t), t, 1, inf) < 1",
            "seems to diverge",
        ),
        (
            "var a in [0, 1]; bound r = integral(exp(-a*t), t, 0, inf)",
            "seems to diverge",
        ),
        ("bound r = integral(sin(t)/t, t, 1, inf)", "changes sign"),
        ("bound r = integral(1/t^2, t, -1, inf)", "is 0 at t = 0"),
        (
            "var x in [0, 1]; bound r = integral(1/t, t, 0, x)",
            "seems to diverge",
        ),
        (
            "var x in [0, 1]; roots r = integral(exp(-t), t, x, inf) - 0.5",
            "take no improper",
        ),
    ] {
        let result = solve(source);
        assert!(
            result.message().is_some_and(|text| text.contains(words)),
            "{source}: {result:?}"
        );
    }
}

/// Integrals that need a plan, with their values.
fn planned() -> [(&'static str, f64); 9] {
    [
        ("floor(t^2), t, 0, 2", 5.0 - SQRT_2 - 3f64.sqrt()),
        ("sign(sin(t))*exp(-t^2/9), t, 4, 1", -1.115_221_9),
        (
            "if t < 1 then ln(t) else exp(-t), t, 0, inf",
            (-1f64).exp() - 1.0,
        ),
        ("ln(t)^2/t^1.05, t, 1, inf", 16000.0),
        ("1/sqrt(sin(t)), t, 0, pi", 5.244_115_1),
        ("integral(exp(-t*u)/sqrt(u), u, 0, 1), t, 0, 1", 1.723_055_4),
        ("integral((exp(u) - 1)/u, u, 0, t), t, 0, 1", 0.599_620_3),
        ("integral(1/(t + u), u, 0, 1), t, 0, 1", 2.0 * LN_2),
        ("integral(sign(t - u), u, 0, 1), t, 0, 2", 1.0),
    ]
}

#[test]
fn an_integral_that_jumps_or_holds_a_limit_has_its_digits() {
    for (integral, value) in planned() {
        let result = solve(&format!("bound r = integral({integral}) with digits 3"));
        let Some(Answer::Range { lo, hi, .. }) = result.answer() else {
            panic!("{integral}: {result:?}");
        };
        for excess in [value - lo.to_f64().unwrap(), hi.to_f64().unwrap() - value] {
            assert!(
                (-1e-6..=1e-3 * value.abs()).contains(&excess),
                "{integral}: {result:?}"
            );
        }
    }
}

#[test]
fn an_antiderivative_settles_a_claim_without_room_and_none_that_misses() {
    for (domain, claim) in [
        ("[0, 1]", "integral(t^2*exp(-2*t), t, 0, inf) = 1/4 + MISS"),
        ("[0, 1]", "integral(1/(1 + t^2), t, -inf, inf) = pi + MISS"),
        (
            "[-2, 2]",
            "integral(t*cos(t), t, 0, x) = x*sin(x) + cos(x) - 1 + MISS",
        ),
        ("[0, 1]", "integral(exp(-t^2), t, 0, x) >= x - x^3/3 + MISS"),
        (
            "[1, inf)",
            "integral(exp(-t^2), t, x, inf) <= exp(-x^2)/(2*x) - MISS",
        ),
    ] {
        let status = |miss| {
            solve(&format!(
                "var x in {domain}; prove p: {}",
                claim.replace("MISS", miss)
            ))
            .status()
        };
        assert_eq!(status("0"), Status::Computed, "{claim}");
        assert_ne!(status("1e-6"), Status::Computed, "{claim}");
    }
}

#[test]
fn no_plan_passes_an_integral_without_a_value() {
    for integral in [
        "integral(1/u, u, 0, 1), t, 0, 1",
        "integral(1/(t^2 + u^2), u, 0, 1), t, 0, 1",
        "integral(u^(-t), u, 0, 1), t, 0, 2",
        "if t = 0 then 0 else 1/sqrt(abs(t)), t, -1, 1",
        "1/floor(t), t, 0, 2",
        "floor(1/t), t, 0, 1",
    ] {
        let result = solve(&format!("bound r = integral({integral})"));
        assert_ne!(result.status(), Status::Computed, "{integral}");
    }
}

#[test]
fn slopes_show_monotonicity_and_the_best_lipschitz_constant() {
    for (domain, f, constant) in [
        ("(-inf, inf)", "sin", "1"),
        ("(-inf, inf)", "atan", "1"),
        ("[1, inf)", "ln", "1"),
        ("[1, 4]", "sqrt", "0.5"),
    ] {
        let claim = |less| {
            format!(
                "var a, b in {domain}; prove p: abs({f}(a) - {f}(b)) <= ({constant} - {less})*abs(a - b)"
            )
        };
        assert_eq!(solve(&claim("0")).status(), Status::Computed, "{f}");
        assert_ne!(solve(&claim("1e-9")).status(), Status::Computed, "{f}");
    }
    let rising = solve("var a, b in (0, inf); prove p: a < b implies ln(a) < ln(b)");
    assert_eq!(rising.status(), Status::Computed);
}

/// Each claim holds whatever the polynomials are. Their degrees are odd, and products are multiplied out.
#[test]
fn claims_about_random_polynomials_in_one_variable_are_computed() {
    let mut rng = Rng::with_seed(2);
    let mut polynomial = || {
        let lower = (0..rng.u32(1..3) * 2 + 1).map(|k| rng.i64(-5..=5) + i64::from(k == 0));
        lower.chain([1]).collect::<Vec<i64>>()
    };
    let product = |factors: &[&Vec<i64>]| {
        let times = |a: Vec<i64>, b: &&Vec<i64>| {
            let term = |k: usize, i: usize| Some(a.get(i)? * b.get(k - i)?);
            (0..a.len() + b.len() - 1)
                .map(|k| (0..=k).filter_map(|i| term(k, i)).sum())
                .collect()
        };
        let terms = factors.iter().fold(vec![1], times).into_iter().enumerate();
        terms
            .map(|(k, c)| format!("({c})*x^{k}"))
            .collect::<Vec<_>>()
            .join(" + ")
    };
    for _ in 0..4 {
        let (p, q) = (&polynomial(), &polynomial());
        let [a, aa, ab, aaa, abb] =
            [&[p][..], &[p, p], &[p, q], &[p, p, p], &[p, q, q]].map(product);
        for claim in [
            format!("{a} = 0 implies {ab} = 0"),
            format!("{a} >= 0 iff {aaa} >= 0"),
            format!("{abb} > 0 implies {a} > 0"),
            format!("{a} >= 1e-30 implies {aa} > 0"),
            format!("exists x: {aa} <= 0"),
        ] {
            let result = solve(&format!("var x in (-inf, inf); prove p: {claim}"));
            assert_eq!(result.status(), Status::Computed, "{claim}: {result:?}");
        }
    }
}
