//! Mistakes and limits.

use super::*;

#[test]
fn other_files_are_not_text() {
    for bytes in [
        &b"\x7fELF\x02\x01\x01\0\0\0\0\0"[..],
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        b"%PDF-1.7\n",
        b"\xff\xfev\0a",
        &[0; 64],
    ] {
        assert!(
            decode(bytes)
                .unwrap_err()
                .message
                .contains("not a text file"),
            "{bytes:?}"
        );
    }
}

#[test]
fn a_mistake_gets_one_error_with_place_cause_and_fix() {
    for (line, place, cause, fix) in [
        ("bound r = 2x", "2x", "operator is missing", "`2*x`"),
        ("bound r = 1/2π", "2π", "operator is missing", "`2*π`"),
        ("bound r = (x)(y)", ")(", "operator is missing", "*"),
        ("bound r = x(1 - x)", "x", "not a function", "`x*(...)`"),
        ("bound r = xy", "xy", "unknown name", "`x*y`"),
        ("bound r = sin x", "x", "found `x`", "`sin(x)`"),
        (
            "bound r = sin^2(x)",
            "2(",
            "operator is missing",
            "`sin(x)^2`",
        ),
        ("bound r = log(x)", "log", "ambiguous", "`ln(x)`"),
        (
            "bound r = arctan(x)",
            "arctan",
            "unknown function",
            "`atan(...)`",
        ),
        ("bound r = sqtr(x)", "sqtr", "unknown function", "`sqrt`"),
        ("bound r = X + X", "X", "unknown name", "`x`"),
        ("bound r = |x|", "|", "unexpected character", "`abs(x)`"),
        (
            "bound r = x;",
            ";",
            "unexpected character",
            "ends with its line",
        ),
        ("bound r = 0,5*x", "0,5", "decimal comma", "`0.5`"),
        ("bound r = 1,000", "1,000", "decimal comma", "`1000`"),
        ("bound r = 1 000", "000", "found `000`", "without spaces"),
        (
            "bound r = max(0,5, x)",
            "max(0,5, x)",
            "takes 2 arguments",
            "`0.5`",
        ),
        ("var z in [0,5, 1]", "0,5", "decimal comma", "`0.5`"),
        (
            "model m = x with center 0,5",
            "0,5",
            "decimal comma",
            "`0.5`",
        ),
        (
            "model m = x with center (0, 1)",
            "0, 1",
            "2 coordinates",
            "each variable",
        ),
        (
            "model m = x with digits 3",
            "digits",
            "no option",
            "`degree`",
        ),
        ("model m = x degree 3", "degree", "found `degree`", "`with`"),
        (
            "model m = x with degree 2, degree 3",
            "degree",
            "twice",
            "remove",
        ),
        ("model m = x with degree 2.5", "2.5", "whole number", ""),
        ("var z in [1, -1]", "1, -1", "reversed", "`[-1, 1]`"),
        ("var z in [0, x]", "x", "must be a constant", ""),
        ("var z in ]0, 1[", "]", "expected `[`", "`(a, b]`"),
        ("var z, z in [0, 1]", "z", "repeated", "rename"),
        ("def x = 1", "x", "already used on line 1", "rename"),
        ("def pi = 3.14", "pi", "built in", "another name"),
        ("def sin(u) = u", "sin", "built in", "another name"),
        ("def f(u) = f(u)", "f", "its own definition", "recursive"),
        (
            "def f(u) = u\nbound r = f",
            "f",
            "needs its arguments",
            "`f(...)`",
        ),
        ("prove p: x < 2\nbound r = p", "p", "is a claim", ""),
        ("prove x < 2", "x", "a name and `:`", "prove small:"),
        (
            "prove p: x = 1",
            "prove p: x = 1",
            "cannot hold",
            "`tm2pvs::Problem::parse`",
        ),
        ("prove p: x =< 1", "=<", "not an operator", "`<=`"),
        ("bound r = (x + 1\nbound s = r", "(", "never closed", "`)`"),
        (
            "bound r = x\n + 1",
            "+",
            "expected a statement",
            "line above",
        ),
        (
            "bonud r = x\nbound s = r",
            "bonud",
            "expected a statement",
            "`bound`",
        ),
        (
            "bound r = integral(x, 0, 1, x)",
            "0",
            "variable of integration",
            "integral(e, x, a, b)",
        ),
    ] {
        let text = format!("{PRELUDE}{line}");
        let errors = parse(&text).unwrap_err();
        let [error] = &errors[..] else {
            panic!("{line}: {errors:?}")
        };
        assert_eq!(&text[error.span.clone()], place, "{line}: {error:?}");
        assert!(error.message.contains(cause), "{line}: {error:?}");
        assert!(
            error.help.as_deref().unwrap_or("").contains(fix),
            "{line}: {error:?}"
        );
    }
}

#[test]
fn a_domain_from_a_spreadsheet_is_told_of_comma_and_semicolon() {
    let errors = parse("var x in [0,5; 1]").unwrap_err();
    assert!(errors[0].message.contains("decimal comma") && errors[1].message.contains("`;`"));
}

#[test]
fn a_file_must_ask_for_something() {
    for (text, cause) in [
        ("", "empty"),
        (" \n", "empty"),
        ("% later\nvar x in [0, 1]", "asks for nothing"),
    ] {
        assert!(parse(text).unwrap_err()[0].message.contains(cause));
    }
}

#[test]
fn all_errors_come_in_one_run_without_echoes() {
    let text =
        "var x in [1, 0]\ndef f(u) = 2u\nbound a = f(x) + z*w\nbound b = (a +\nprove c: log(x) < b";
    let places: Vec<_> = parse(text)
        .unwrap_err()
        .into_iter()
        .map(|error| &text[error.span])
        .collect();
    assert_eq!(places, ["1, 0", "2u", "z", "w", "", "log"]);
}

fn defs(first: &str, count: usize, next: impl Fn(usize) -> String) -> String {
    (0..count).fold(format!("{first}\n"), |text, k| text + &next(k) + "\n")
}

#[test]
fn input_past_a_limit_is_refused() {
    let bound = |e: String| format!("bound r = {e}");
    let names = |count: usize| (0..count).map(|k| format!("v{k}")).collect::<Vec<_>>();
    let sum_of = |count: usize| {
        format!(
            "var {} in [0, 1]\nmodel m = {}",
            names(count).join(", "),
            names(count).join(" + ")
        )
    };
    for text in [
        bound("(".repeat(200_000) + "x" + &")".repeat(200_000)),
        format!("prove p: {}x < 1", "(".repeat(200_000)),
        bound("-".repeat(200_000) + "x"),
        bound("x^".repeat(200_000) + "x"),
        bound("x+".repeat(200_000) + "x"),
        bound(format!("max({}x)", "x,".repeat(300_000))),
        bound("9^9^9^9".into()),
        bound("(10^9999)^9999".into()),
        bound("x^1000000".into()),
        bound("1e999999999999".into()),
        bound("0x1p-999999999999999999999".into()),
        bound("7".repeat(100_000)),
        bound("x".repeat(1000)),
        bound("x with digits 201".into()),
        "model m = x with degree 10^9".into(),
        sum_of(17),
        sum_of(8) + " with degree 30",
        format!("prove p: 0{}", " < x".repeat(2000)),
        defs("def a0 = x", 60, |k| {
            format!("def a{} = a{k} + a{k}", k + 1)
        }),
        defs("def a0 = 3", 60, |k| format!("def a{} = a{k}*a{k}", k + 1)),
        defs("def f0(u) = sin(u)", 60, |k| {
            format!("def f{}(u) = f{k}(f{k}(u))", k + 1)
        }),
        defs("def f0(u) = u", 60, |k| {
            format!("def f{}(u) = f{k}(u + 1)*f{k}(u + 2)", k + 1)
        }),
        "def f(u) = u^1000\nbound r = f(f(f(9)))".into(),
        " ".repeat(limits::FILE_BYTES),
    ] {
        let errors = parse(&format!("{PRELUDE}{text}")).unwrap_err();
        assert!(
            errors.len() <= 2 && errors[0].message.contains("limit"),
            "{:.60}: {errors:?}",
            text
        );
    }
}

#[test]
fn real_use_is_within_the_limits() {
    let horner = "1/3 + x*(".repeat(200) + "1" + &")".repeat(200);
    for text in [
        horner,
        "x + ".repeat(3000) + "1",
        "0x1p-16494 + 1e4932 + x^1000".into(),
    ] {
        assert!(expr(&text).free_variables().contains("x"));
    }
    let many = defs(PRELUDE, 10_000, |k| format!("prove p{k}: x*y <= {k} + 1"));
    assert_eq!(statements(&many).len(), 10_000);
}

#[test]
fn a_flood_of_errors_ends() {
    let errors = parse(&"?\n".repeat(100_000)).unwrap_err();
    assert_eq!(errors.len(), limits::ERRORS + 1);
    assert!(
        errors[limits::ERRORS]
            .message
            .contains("not read from here on")
    );
}
