//! The text, diagnostics, JSON, JUnit XML and plots of results.

use serde_json::{Value, json};
use std::io::Write;
use tm2pvs::report::{self, FileReport, Library, Run, StatementReport, Verdict};
use tm2pvs::search;
use tm2pvs::syntax::{self, Item};

const MIXED: &str = "var x in [0, 1]
model m = 1/(1 + x^2) with degree 3, center 0
bound r = x - 1/3
prove p: x <= 2
prove q: x < 1
bound loss = ln(1 - x)
";

/// Computes a text, and gives its statements these verdicts in order.
fn with_run<T>(source: &str, verdicts: &[Verdict], look: impl FnOnce(&Run) -> T) -> T {
    let (program, errors) = syntax::parse(source).map_or_else(
        |errors| (Default::default(), errors),
        |program| (program, vec![]),
    );
    let decided: Vec<_> = (program.items.iter())
        .filter_map(|item| match item {
            Item::Statement(s) => Some((s, search::decide(s, &search::Options::default()))),
            Item::Def(_) => None,
        })
        .collect();
    let results = (decided.iter().enumerate())
        .map(|(at, (statement, outcome))| StatementReport {
            statement,
            outcome,
            verdict: verdicts.get(at).cloned(),
        })
        .collect();
    let output = errors.is_empty().then(|| "a.pvs".to_owned());
    let file = FileReport {
        input: "a.tm".into(),
        output,
        source,
        errors,
        results,
        pvs_time: None,
    };
    look(&Run {
        files: vec![file],
        library: (!verdicts.is_empty()).then_some(Library::NotProved),
    })
}

fn plain(write: impl FnOnce(&mut dyn Write) -> std::io::Result<()>) -> String {
    let mut out = anstream::StripStream::new(Vec::new());
    write(&mut out).unwrap();
    String::from_utf8(out.into_inner()).unwrap()
}

fn document(source: &str, verdicts: &[Verdict]) -> Value {
    serde_json::from_str(&with_run(source, verdicts, |run| {
        plain(|out| report::json(out, run))
    }))
    .unwrap()
}

fn diagnostics(source: &str) -> String {
    with_run(source, &[], |run| {
        plain(|out| report::diagnostics(out, &run.files[0]))
    })
}

fn verdicts() -> Vec<Verdict> {
    let failed = Verdict::Failed {
        message: "PVS <crashed> & \x1b".into(),
        log: Some("a.log".into()),
    };
    let fresh = Verdict::Proved { cached: false };
    vec![
        Verdict::Proved { cached: true },
        failed,
        fresh.clone(),
        fresh,
    ]
}

#[test]
fn results_read_well() {
    let text = with_run(MIXED, &[], |run| {
        plain(|out| report::text(out, &run.files[0]))
    });
    for expected in [
        "a.tm -> a.pvs\n",
        "for x in [0, 1]\n",
        "P = 1 - x^2\n",
        "r in [-0.333",
        "p is true, with room of at least",
        "refuted    q: the claim is false at x = 1",
    ] {
        assert!(text.contains(expected), "{expected} in {text}");
    }
}

#[test]
fn a_polynomial_is_written_about_its_center() {
    let source = "var x in [-3, -1]\nvar y in [0, 1]\nmodel m = -(x + 2)^2*(y - 1/2)/3 - (x + 2)";
    let text = with_run(source, &[], |run| {
        plain(|out| report::text(out, &run.files[0]))
    });
    assert!(
        text.contains("P = -(x + 2) - 1/3*(x + 2)^2*(y - 0.5)\n"),
        "{text}"
    );
}

#[test]
fn json_has_the_documented_fields() {
    let document = document(MIXED, &verdicts());
    let (file, results) = (&document["files"][0], &document["files"][0]["results"]);
    assert_eq!(
        (&file["input"], &file["output"]),
        (&json!("a.tm"), &json!("a.pvs"))
    );
    assert_eq!(results[0]["center"], json!({"x": "0"}));
    assert_eq!(results[0]["coefficients"], json!(["1", "0", "-1", "0"]));
    assert_eq!(results[0]["cached"], true);
    assert_eq!(results[1]["log"], "a.log");
    assert_eq!(results[3]["point"], json!({"x": "1"}));
    assert_eq!(document["library"], json!({"proved": false}));
    // The fourth has a verdict too, which must not make a false claim proved.
    let statuses: Vec<_> = results
        .as_array()
        .unwrap()
        .iter()
        .map(|result| &result["status"])
        .collect();
    assert_eq!(
        statuses,
        ["proved", "failed", "proved", "refuted", "undefined"]
    );
}

#[test]
fn json_gives_terms_in_several_variables() {
    let model = &document("var x, y in [-1, 1]\nmodel m = x*y^2/2", &[])["files"][0]["results"][0];
    assert_eq!(
        model["terms"],
        json!([{"powers": {"x": 1, "y": 2}, "coefficient": "1/2"}])
    );
    assert_eq!(model.get("coefficients"), None);
}

#[test]
fn json_places_errors() {
    let error = &document("% π\nbound r = π + z", &[])["files"][0]["errors"][0];
    assert_eq!((&error["line"], &error["column"]), (&json!(2), &json!(15)));
}

#[test]
fn a_diagnostic_marks_its_place() {
    let text = diagnostics(MIXED);
    for expected in [
        "error: `ln` needs a positive",
        "--> a.tm:6:14\n",
        "6 | bound loss = ln(1 - x)\n  |              ^^^^^^^^^\n",
        "help: x is declared in [0, 1] on line 1\n",
    ] {
        assert!(text.contains(expected), "{expected} in {text}");
    }
    assert!(diagnostics("").starts_with("error: a.tm: the file is empty\n"));
}

#[test]
fn long_lines_are_trimmed_and_controls_are_shown() {
    let terms = "π + ".repeat(1000);
    let text = diagnostics(&format!("bound r = {terms}\x07\u{202e} {terms}1"));
    assert!(
        text.contains("a.tm:1:4011\n") && text.contains('\u{fffd}'),
        "{text}"
    );
    assert!(
        text.lines().all(|line| line.chars().count() < 140),
        "{text}"
    );
    assert!(!text.contains('\u{202e}'));
}

#[test]
fn junit_counts_and_escapes() {
    let xml = |source, verdicts: &[Verdict]| {
        with_run(source, verdicts, |run| plain(|out| report::junit(out, run)))
    };
    let mixed = xml(MIXED, &verdicts());
    assert!(
        mixed.contains(r#"<testsuite name="a.tm" tests="5" failures="3" errors="0""#),
        "{mixed}"
    );
    assert!(
        mixed.contains("type=\"failed\" message=\"PVS &lt;crashed&gt; &amp; \u{fffd}; see a.log\""),
        "{mixed}"
    );
    assert!(xml("bound r = z", &[]).contains("a.tm:1:11: unknown name `z`</error>"));
}

#[test]
fn the_table_has_a_row_for_each_file() {
    let text = with_run(MIXED, &verdicts(), |run| {
        let run = Run {
            files: vec![run.files[0].clone(); 2],
            ..run.clone()
        };
        plain(|out| report::table(out, &run))
    });
    assert_eq!(
        text.matches("a.tm       2        1          1       1  cached\n")
            .count(),
        2,
        "{text}"
    );
    assert!(
        text.contains("4 proved (2 cached), 2 refuted, 2 undefined, 2 failed\n"),
        "{text}"
    );
    assert!(text.contains("was not proved"), "{text}");
}

#[test]
fn a_plot_shows_bounds_and_counterexamples() {
    let svg = with_run(MIXED, &[], |run| report::plot(&run.files)).unwrap();
    for expected in [
        "m - P",
        "computed bounds",
        "claimed bound",
        "refuted at 1",
        "undefined at 1",
        "<circle",
    ] {
        assert!(svg.contains(expected), "{expected}");
    }
    assert!(
        with_run("prove p: pi < 4", &[], |run| report::plot(&run.files))
            .unwrap_err()
            .contains("nothing to plot")
    );
}

#[test]
fn a_plot_reaches_past_floating_point() {
    let svg = with_run("var x in [800, 801]\nbound r = exp(x)", &[], |run| {
        report::plot(&run.files)
    })
    .unwrap();
    assert!(svg.contains("5e347"));
}
