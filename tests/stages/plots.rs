//! What `--plot` draws for each kind of statement.

use std::process::Command;

/// The plot of a text in which `;` separates lines.
fn plot(text: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.tm"), text.replace(';', "\n")).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_tm2pvs"));
    let output = command
        .current_dir(&folder)
        .args(["a.tm", "--plot", "a.svg"])
        .output()
        .unwrap();
    std::fs::read_to_string(folder.path().join("a.svg"))
        .unwrap_or_else(|_| panic!("{text}: {output:?}"))
}

fn shows(text: &str, phrases: &[&str]) {
    let svg = plot(text);
    for phrase in phrases {
        assert!(svg.contains(phrase), "{text} lacks {phrase}");
    }
}

/// The stretches of curve, which are the blue lines other than the legend's.
fn stretches(svg: &str) -> usize {
    let is_curve = |line: &&str| line.contains("stroke=\"#005AB5\" stroke-width=\"2\"");
    svg.lines().filter(is_curve).count()
}

#[test]
fn two_variables_make_a_map_with_the_worst_point() {
    let text = "var x, y in [-1, 1]; prove p: 1 - (x - 0.5)^2 - (y + 0.25)^2 <= 1.1";
    shows(text, &["worst sample at (0.", ", -0.2", "computed bound"]);
    assert!(plot(text).matches("<rect").count() > 500);
    shows(
        "var x, y in [0, 1]; prove p: x + y < 1.9",
        &["refuted at (1, 1)"],
    );
}

#[test]
fn more_variables_are_sliced_through_the_worst_point() {
    // Through the middle it is 0 all over.
    shows(
        "var x, y, z in [-1, 1]; prove p: x*y*(z + z^2) <= 3",
        &["at z = 1"],
    );
}

#[test]
fn hypotheses_leave_out_where_they_fail() {
    shows(
        "var x in [-2, 2]; prove p: x >= 1 implies sqrt(x - 1) <= 2",
        &["hypotheses fail", "sqrt(x - 1)"],
    );
    shows(
        "var x, y in (-inf, inf); prove p: x^2 + y^2 <= 4 implies x + y <= 3",
        &[
            "hypotheses fail",
            "worst sample at (1.",
            "x (part of its domain)",
        ],
    );
    shows(
        "var c, s in [-1, 1]; prove p: c^2 + s^2 = 1 implies 3*c + 4*s <= 5.5",
        &["worst sample at (0."],
    );
}

#[test]
fn a_curve_breaks_at_its_jumps() {
    assert_eq!(
        stretches(&plot("var x in [0.5, 3.5]; bound r = x - floor(x)")),
        4
    );
    assert_eq!(
        stretches(&plot(
            "var x in [-1, 1]; bound r = if x < 0 then x else x + 1"
        )),
        2
    );
    assert_eq!(
        stretches(&plot("var y in [-1, 1]; bound r = atan2(y, -1)")),
        2
    );
    assert_eq!(
        stretches(&plot("var x in [-1, 1]; bound r = if x < 0 then -x else x")),
        1
    );
}

#[test]
fn wide_domains_show_where_the_curve_moves() {
    shows(
        "var t in [0, inf); prove p: t^3*exp(-t) <= 1.4",
        &["t (part of its domain)"],
    );
    shows(
        "var x in [1e-100, 1e100]; bound r = atan(ln(x))",
        &["1e-100", "1e100"],
    );
}
