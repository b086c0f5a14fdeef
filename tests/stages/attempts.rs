//! For each row of the table of attempts, a goal that it takes and one that it leaves alone.
//!
//! In a table, `; ` stands for the end of a line.

use crate::common::Folder;

/// The attempt, how it ends, the rows that would take the goal first, and the statement.
#[rustfmt::skip]
const TAKEN: &[(&str, &str, &str, &str)] = &[
    ("linear", "proved", "", "var x in [0, pi]; prove p: sin(x) >= 0"),
    ("shared-terms", "proved", "", "var x in [-4, 4]; prove p: x^5 - 3*x + 1 > 0 or x^5 - 3*x + 1 <= (x^5 - 3*x + 1)^2*(x + 5)"),
    ("polynomials", "proved", "", "var x, y in (-inf, inf); prove p: x^4 + y^4 + 2 >= 4*x*y"),
    ("squares", "proved", "polynomials", "var x, y in (-inf, inf); prove p: x^4 + y^4 + 2 >= 4*x*y"),
    ("enclosures", "proved", "", "var x in [0, 10]; prove p: sin(x) <= x"),
    ("boxed-algebra", "proved", "", "var x in (-inf, inf); prove p: abs(x - pi*floor(x/pi + 1/2)) <= pi/2"),
    ("identities", "proved", "", "var x, y in [0, inf); prove p: x*exp(-y) <= x"),
    ("sectors", "proved", "", "var x, y in (0, inf); prove p: atan(x*y) <= x*y"),
    ("separation", "proved", "", "var x in [-1e9, 1e9]; prove p: sin(x - floor(x)) >= 0"),
    ("mean-value", "proved", "", "var x, y in [0, 1]; prove p: abs(exp(x) - exp(y)) <= e*abs(x - y)"),
    ("slopes", "proved", "", "var x, y in (-inf, inf); prove p: abs(x - y) <= 1e-3 implies abs(sin(x) - sin(y)) <= 1.001e-3"),
    ("samples", "failed", "", "var x in [-1, 3]; prove p: x > 0 implies ln(x) < x"),
    ("intervals", "proved", "", "var x in (0, inf); prove p: sin(x) < x"),
    ("only-literal", "proved", "", "var x in (0, inf); prove p: tanh(x) < 1"),
    ("literal", "proved", "", "var x in [0, pi]; prove p: sin(x) >= 0"),
    ("choice", "proved", "", "var x in (-inf, inf); prove p: asinh(x)*x >= 0"),
    ("fractional-part", "proved", "", "var x in [-1e9, 1e9]; prove p: sin(x - floor(x)) >= 0"),
    ("jump", "proved", "", "var x in [-2, -1]; var y in [-1, 1]; prove p: abs(atan2(y, x)) >= 2.35"),
    ("equation", "proved", "", "var c, s in [-1, 1]; prove p: c^2 + s^2 = 1 implies 3*c + 4*s <= 5.001"),
    ("joint-kink", "proved", "", "var x, y in [-2, 2]; prove p: abs(x) + abs(y) <= 1 implies exp(x + y) <= 2.72"),
    ("cells", "proved", "boxed-algebra,multipliers,shared-factor,shared-terms,joint-wall", "var x in [0, 3]; prove p: x^3 <= 5 or x^6 + x^4 - 5*x > 25"),
    ("shared-factor", "proved", "", "var x in [0, 3]; prove p: x^3 <= 5 or x^6 + x^4 - 5*x > 25"),
    ("elimination", "proved", "", "var x, y in [0, inf); prove p: y >= exp(x) implies y >= 1 + x"),
    ("joint-wall", "proved", "mean-value", "var x, y in [0, 1]; prove p: y <= x implies y*exp(y) <= x*exp(x) + (x - y)^2"),
    ("multipliers", "proved", "", "var x, y in [0, 1]; prove p: x + y <= 1 implies sin(x) + sin(y) <= 0.96"),
    ("cut", "proved", "", "var x, y in [-1, 1]; prove p: x^2 + y^2 <= 1 implies x + y <= 1.4143"),
    ("bounded-parts", "proved", "", "var x in [-100000, 100000]; prove p: 1/(1 + exp(-x)) in [0, 1]"),
    ("definitions", "proved", "", "var x in (0, inf); prove p: tanh(x) < 1"),
    ("kink", "proved", "", "var x in [0, 1]; prove p: abs(sin(x)) <= max(x, x^2)"),
    ("check", "proved", "", "var x in (0, inf); prove p: sin(x) < x"),
    ("factors", "proved", "", "var x in [0, 10]; prove p: sin(x) <= x"),
    ("remainder", "proved", "", "var a, w in [-1, 1]; prove p: (2*sin(a) + a + w)*w + (a + 2*w)*(-sin(a) - w) <= 0"),
    ("arguments", "proved", "mean-value", "var x in [0, inf); prove p: cbrt(atan(x)) <= cbrt(x)"),
    ("summands", "proved", "", "var x, y, k in [0, 1]; prove p: (1 + k)*exp(x) + exp(y) >= 2 + x + y"),
    ("naming", "proved", "", "var x, y in [0, 1]; prove p: sin(x + y) <= x + y"),
    ("conjugate", "proved", "", "var x in [0, 9]; prove p: sqrt(x + 1) <= 1 + x/2 - x^2/8 + x^3/16"),
    ("end", "proved", "", "var a, b, x in [1, 2]; prove p: a*exp(x - 1) + b*ln(x) >= x"),
    ("outward", "proved", "", "var x in (0, inf); prove p: sin(x) < x"),
    ("face", "failed", "", "var x, y, a in [0, 1]; prove p: a*sin(x)*y <= x*y"),
    ("contact", "proved", "", "var x in (0, inf); prove p: sin(x) < x"),
    ("late-check", "proved", "", "var x in [0, 9]; prove p: sqrt(x + 1) <= 1 + x/2 - x^2/8 + x^3/16"),
    ("cancelling", "proved", "", "var r in [-0.35, 0.35]; var a, b in [-2^-53, 2^-53]; def C = r - r^2/6 + r^4/360; prove p: abs(r*C*(1 + a)/((2 - C)*(1 + b)) - r*C/(2 - C)) <= 2^-53"),
    ("far-ends", "proved", "", "var x in [0, 9000]; prove p: ln(cosh(x)) - x >= -0.7"),
    ("long-check", "proved", "check,intervals,bounded-parts,factors", "var x in (0, 1]; prove p: sin(x) + cos(x) < 1.42"),
];

/// A statement, and attempts that do not apply to its goals or that decline them.
#[rustfmt::skip]
const DECLINED: &[(&str, &str)] = &[
    ("var x in (0, inf); prove p: tanh(x) < 1",
     "linear samples"),
    ("var x in (0, inf); prove p: sin(x) < x",
     "shared-terms polynomials squares enclosures boxed-algebra identities sectors literal choice fractional-part jump equation joint-kink cells elimination cut bounded-parts kink arguments naming end face late-check cancelling far-ends long-check"),
    ("var x, y in [0, 1]; prove p: sin(x + y) <= x + y",
     "separation summands"),
    ("var c, s in [-1, 1]; prove p: c^2 + s^2 = 1 implies 3*c + 4*s <= 5.001",
     "intervals factors remainder"),
    ("var x in [0, 4]; prove p: sin(x) >= 0 implies x <= pi",
     "only-literal"),
    ("var x, y in [0, inf); prove p: y >= exp(x) implies y >= 1 + x",
     "shared-factor"),
    ("var x, y in [0, 1]; prove p: x + y <= 1 implies sin(x) + sin(y) <= 0.96",
     "joint-wall"),
    ("var x in (-inf, inf); prove p: x*exp(x) = x*2 implies x = 0 or x > 0.69",
     "multipliers"),
    ("var x, y in (0, inf); prove p: x < y implies log2(x) < log2(y)",
     "definitions"),
    ("var r in [-0.35, 0.35]; var a, b in [-2^-53, 2^-53]; def C = r - r^2/6 + r^4/360; prove p: abs(r*C*(1 + a)/((2 - C)*(1 + b)) - r*C/(2 - C)) <= 2^-53",
     "check"),
    ("var x in [0, pi]; prove p: sin(x) >= 0",
     "conjugate"),
    ("var x in [0, 10]; prove p: sin(x) <= x",
     "outward mean-value slopes"),
    ("var x, y in [0, 2]; prove p: exp(x^2 + y^2) >= exp(2*x*y)",
     "contact"),
];

/// How each run of each attempt ends, by the trace of a statement that is computed.
fn endings(source: &str, without: &str) -> Vec<(String, String)> {
    let folder = Folder::with(&[("a.tm", &source.replace("; ", "\n"))]);
    let flags = ["a.tm", "-vv", "--without", without];
    let trace = folder
        .tm2pvs(&flags[..if without.is_empty() { 2 } else { 4 }])
        .exits(0)
        .err;
    let ending = |line: &str| {
        let (name, rest) = line.trim().split_once(": ")?;
        Some((name.to_owned(), rest.split([' ', ',']).next()?.to_owned()))
    };
    trace.lines().filter_map(ending).collect()
}

#[test]
fn each_attempt_takes_its_goal() {
    for &(attempt, ending, without, source) in TAKEN {
        let found = endings(source, without);
        assert!(
            found.contains(&(attempt.into(), ending.into())),
            "{attempt}: {found:?}"
        );
    }
}

#[test]
fn each_attempt_leaves_another_goal_alone() {
    for (source, attempts) in DECLINED {
        // The goals about a derivative are other goals.
        let without = ["mean-value", ""][usize::from(attempts.contains("mean-value"))];
        for (name, ending) in endings(source, without) {
            let is_listed = attempts.split(' ').any(|attempt| attempt == name);
            assert!(!is_listed || ending == "declined", "{name}: {source}");
        }
    }
}

#[test]
fn every_row_has_both() {
    let table = include_str!("../../src/search/rules/table.rs");
    let rows = Vec::from_iter(
        table
            .split("row(\"")
            .skip(1)
            .filter_map(|row| row.split('"').next()),
    );
    assert_eq!(Vec::from_iter(TAKEN.iter().map(|taken| taken.0)), rows);
    for row in rows {
        assert!(
            DECLINED
                .iter()
                .any(|(_, names)| names.split(' ').any(|name| name == row)),
            "{row}"
        );
    }
}
