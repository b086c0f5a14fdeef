//! The text of emitted theories. That PVS reads it as we mean it is tested in `pvs_checker.rs`.

use tm2pvs::emit::{self, Theory};
use tm2pvs::search::{self, Options};
use tm2pvs::syntax::{self, Item};

fn theory(source: &str) -> Theory {
    let program = syntax::parse(source).unwrap();
    let outcomes: Vec<_> = (program.items.iter())
        .filter_map(|item| match item {
            Item::Statement(statement) => Some(search::decide(statement, &Options::default())),
            Item::Def(_) => None,
        })
        .collect();
    emit::theory("t", &program, &outcomes)
}

/// The theory on one line, with single spaces.
fn flat(source: &str) -> String {
    let text = theory(source).text;
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn expressions_keep_their_meaning() {
    for (written, printed) in [
        ("-x^2", "-(x^2)"),
        ("(-x)^2", "(-x)^2"),
        ("x^3^2", "x^(3^2)"),
        ("(x^3)^2", "(x^3)^2"),
        ("x^-2", "x^(-2)"),
        ("x^(4/2)", "x^2"),
        ("x^0.5", "x^^0.5"),
        ("-x*x", "(-x) * x"),
        ("x - (x - 1)", "x - (x - 1)"),
        ("x - -x", "x - (-x)"),
        ("x / (2*x)", "x / (2 * x)"),
        ("x / 2.5e-30 / 1e40", "x / (2.5 / 10^30) / 10^40"),
        (
            "0.10*x + 1.5e-9 + 0x1.8p-3",
            "0.1 * x + 0.0000000015 + 0.1875",
        ),
        (
            "integral(exp(t), t, 0, x)",
            "Integral[real](0, x, LAMBDA (t: real): exp(t))",
        ),
    ] {
        let text = flat(&format!("var x in [1, 2]\nprove p: {written} < 1000"));
        let lemma = format!("p: LEMMA FORALL (x: real): x ## [|1, 2|] IMPLIES {printed} < 1000 ");
        assert!(text.contains(&lemma), "{written}: {text}");
    }
}

#[test]
fn declarations_read_as_written() {
    for (source, declaration) in [
        ("prove p: 1 < 2 <= 3", "p: LEMMA 1 < 2 AND 2 <= 3 "),
        (
            "def f(u, v) = ln(u) / v\nprove p: f(2, 3) < 1",
            "f(u: real, v: real | u > 0 AND v /= 0): real = ln(u) / v ",
        ),
        (
            "var x in [0, 1]\nbound r = x\nprove p: r <= 1",
            "IMPLIES r_fun(x) <= 1 ",
        ),
        (
            "var x in [0, 2]\nmodel m = x^2 with degree 2",
            "m_poly(x: real): real = 1 + 2 * (x - 1) + (x - 1)^2 ",
        ),
        (
            "var End, End_ in [0, 1]\nprove real: End + End_ < 3",
            "real_: LEMMA FORALL (End__, End_: real)",
        ),
        ("prove p_check: 0 < 1\nprove p: 0 < 1", "p_check_: LEMMA"),
        ("prove p: 2 < 1", "% p is refuted, so it is not stated."),
    ] {
        assert!(flat(source).contains(declaration), "{}", flat(source));
    }
}

#[test]
fn a_theory_imports_only_what_it_uses() {
    for (claim, tier) in [
        ("sqrt(2) < 2", "algebraic"),
        ("ln(2) < 1", "exponential"),
        ("pi < 4", "elementary"),
    ] {
        let text = flat(&format!("prove p: {claim}"));
        assert!(text.contains(&format!("IMPORTING taylor_models@check_{tier} p_check")));
    }
}

#[test]
fn a_definition_that_no_statement_uses_is_there_for_importers() {
    assert!(flat("def unused = sin(1)\nprove p: 1 < 2").contains("unused: real = sin(1)"));
}

#[test]
fn a_statement_rests_on_the_checks_of_its_constants() {
    let theory = theory("def c = 1/ln(2)\nprove p: c < 2\nprove q: c < 1");
    assert_eq!(theory.rests_on, [vec!["p", "p_check", "c_check"], vec![]]);
}

#[test]
fn stored_files_still_open() {
    assert!(emit::is_pristine(include_str!("../stored/format1.pvs")));
    let theory = theory(include_str!("../stored/format1.tm"));
    assert!(theory.rests_on.iter().all(|formulas| !formulas.is_empty()));
}

#[test]
fn output_is_reproducible_and_shows_edits() {
    let source = include_str!("../../examples/tutorial.tm");
    let theory = theory(source);
    assert_eq!(theory, self::theory(source));
    assert!(emit::is_pristine(&theory.text));
    assert!(emit::is_pristine(&theory.text.replace('\n', "\r\n")));
    assert!(!emit::is_pristine(
        &theory.text.replace("2^(-39)", "2^(-49)")
    ));
    assert!(!emit::is_pristine("t: THEORY BEGIN END t"));
    assert_eq!(theory.renamed("other").renamed("t"), theory);
}
