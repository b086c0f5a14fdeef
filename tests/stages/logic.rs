//! Integers, predicates, quantifiers and facts. In a table, `; ` stands for the end of a line.

use fastrand::Rng;
use tm2pvs::{Options, Problem, Status};

const VARIABLES: &str = "var x, y, z in (-inf, inf); var a in [0, 2]; var n, m: int in (-inf, inf); var k: int in [1, 6]; ";

fn parse(source: &str) -> Result<Problem, tm2pvs::InputErrors> {
    Problem::parse(format!("{VARIABLES}{source}").replace("; ", "\n"))
}

/// Of the last statement.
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
    let solution = Problem::parse(include_str!("../pvs/logic.tm"))
        .unwrap()
        .solve(&Options::default());
    for result in solution.results() {
        assert_eq!(result.status(), Status::Computed, "{result:?}");
    }
}

#[test]
fn a_false_claim_is_refuted() {
    for claim in [
        "exists y: y^2 = x",
        "forall y: x <= y^2",
        "x <= y implies (exists z: x < z and z < y)",
        "n^2 > n",
        "k*a < 12",
    ] {
        assert_eq!(
            status(&format!("prove p: {claim}")),
            Status::Refuted,
            "{claim}"
        );
    }
}

#[test]
fn no_claim_is_settled_the_wrong_way() {
    for (claim, wrong) in [
        ("exists k: 2*k = 5", Status::Computed),
        ("exists y: forall x: x <= y", Status::Computed),
        (
            "x < y implies (exists n: x < n and n < y)",
            Status::Computed,
        ),
        ("exists a: a > x", Status::Computed),
        ("forall y: ln(y) < y", Status::Computed),
        ("exists y: y/(y^2 - 2) = 0 and y > 1", Status::Computed),
        ("n^2 /= 2*m^2 or m = 0", Status::Refuted),
        (
            "sin(pi*n/2)^2 > 0.9 or sin(pi*n/2)^2 < 0.1",
            Status::Refuted,
        ),
        ("exists y, z: y^3 + z = x and z^3 - y = a", Status::Refuted),
        (
            "(forall y: y^2 > x) implies sqrt(-x) > 0",
            Status::Undefined,
        ),
    ] {
        assert_ne!(status(&format!("prove p: {claim}")), wrong, "{claim}");
    }
}

#[test]
fn a_fact_holds_only_on_its_domain_and_only_if_it_is_computed() {
    let cases = [
        (
            "prove l: a^2 <= 2*a; prove p: x > 0 implies x^2 <= 2*x using l(a = x)",
            Status::Refuted,
        ),
        (
            "prove l: k^2 >= k; prove p: a^2 >= a using l(k = a)",
            Status::Refuted,
        ),
        (
            "prove l: n^2 >= n; prove p: a^2 >= a using l(n = a)",
            Status::Refuted,
        ),
        ("prove l: a < 1; prove p: a < 3 using l", Status::Undecided),
    ];
    for (source, expected) in cases {
        assert_eq!(status(source), expected, "{source}");
    }
}

#[test]
fn claims_about_a_few_integers_agree_with_counting() {
    let (mut rng, mut settled) = (Rng::with_seed(3), 0);
    for _ in 0..24 {
        let [p, q, r] = [(); 3].map(|()| rng.i32(-7..=7));
        let holds = |k: i32| k * k + p * k <= 3 * q + r;
        let (quantifier, truth) = match rng.bool() {
            true => ("exists", (1..=6).any(holds)),
            false => ("forall", (1..=6).all(holds)),
        };
        let source = format!(
            "prove p: a < 3 and ({quantifier} k: k^2 + {p}*k <= {})",
            3 * q + r
        );
        let found = status(&source);
        let right = if truth {
            Status::Computed
        } else {
            Status::Refuted
        };
        assert!(found == right || found == Status::Undecided, "{source}");
        settled += usize::from(found == right);
    }
    assert!(settled >= 20, "{settled}");
}

#[test]
fn a_mistake_in_a_fact_is_named() {
    for (source, words) in [
        (
            "prove p: a < 3 using q",
            "not the name of an earlier statement",
        ),
        (
            "prove p: a < 3 using p",
            "not the name of an earlier statement",
        ),
        (
            "prove l: a < 3; prove p: a < 4 using l(x = 1)",
            "no variable `x`",
        ),
    ] {
        let errors = parse(source).err().unwrap().to_string();
        assert!(errors.contains(words), "{source}: {errors}");
    }
}
