//! Differential equations, without PVS. `tests/proofs/ode.rs` has the proofs.

use crate::common;

use crate::common::{Done, Folder};
use serde_json::Value;

const DECAY: &str = "var t in [0, 5]; ode y'(t) = -y, y(0) = 1";

/// In the text, `;` separates lines.
fn run(text: &str, options: &[&str]) -> Done {
    let folder = Folder::with(&[("a.tm", &text.replace(';', "\n"))]);
    folder.tm2pvs(&[&["a.tm"], options].concat())
}

fn results(text: &str) -> Vec<Value> {
    let json = run(text, &["--json"]).json();
    json["files"][0]["results"].as_array().unwrap().clone()
}

fn float(value: &Value) -> f64 {
    let text = value.as_str().unwrap();
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    above.parse::<f64>().unwrap() / below.parse::<f64>().unwrap()
}

fn range(result: &Value) -> [f64; 2] {
    [0, 1].map(|end| float(&result["range"][end]))
}

#[test]
fn the_problems_get_their_verdicts() {
    for entry in std::fs::read_dir(common::root().join("tests/problems/ode")).unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let folder = Folder::with(&[("a.tm", &text)]);
        let is_computed = folder.tm2pvs(&["a.tm", "--json"]).statuses() == ["computed"];
        assert_eq!(is_computed, !text.contains("% expect: unproved"), "{text}");
    }
}

#[test]
fn ranges_hold_the_closed_form_and_tighter_claims_never_pass() {
    let mut rng = fastrand::Rng::with_seed(14);
    for _ in 0..8 {
        let [a, b, c] = [(); 3].map(|()| f64::from(rng.i32(1..20)) / 10.0);
        // x + iy turns at the rate b, and decays at the rate a.
        let truth = c * (-2.0 * a).exp() * (2.0 * b).cos();
        let (below, above) = (truth - 1e-12, truth + 1e-12);
        let found = results(&format!(
            "var t in [0, 2]; var u in [{c}, {c} + 0.1];
            ode x'(t) = -{a}*x - {b}*y, y'(t) = {b}*x - {a}*y, x(0) = u, y(0) = 0;
            ode v'(t) = -{a}*v - {b}*w, w'(t) = {b}*v - {a}*w, v(0) = {c}, w(0) = 0;
            bound set = x(2); prove p: v(2) in [{below:e}, {above:e}];
            prove low: v(2) <= {below:e}; prove high: v(2) >= {above:e}"
        ));
        let ([lo, hi], other) = (range(&found[0]), truth * (c + 0.1) / c);
        let slack = 1.001e-4 * other.abs();
        assert!((0.0..slack).contains(&(truth.min(other) - lo)), "{found:?}");
        assert!((0.0..slack).contains(&(hi - truth.max(other))), "{found:?}");
        let statuses: Vec<&Value> = found[1..].iter().map(|one| &one["status"]).collect();
        assert_eq!(statuses, ["computed", "refuted", "refuted"], "{a} {b} {c}");
    }
}

#[test]
fn a_bound_has_its_digits_and_keeps_an_initial_value() {
    let found = results(&format!(
        "{DECAY}; bound a = t*y(t) with digits 10; bound b = y(t); bound c = t where y(t) <= 0.5"
    ));
    assert!((0.0..4e-11).contains(&(range(&found[0])[1] - (-1f64).exp())));
    assert_eq!(range(&found[1])[1], 1.0);
    assert!((0.0..5e-4).contains(&(2f64.ln() - range(&found[2])[0])));
}

#[test]
fn a_model_has_the_taylor_polynomial() {
    let done = run(
        &format!("{DECAY}; model m = y(t) with degree 4, center 0"),
        &[],
    );
    done.exits(0)
        .says("P = 1 - t + 0.5*t^2 - 1/6*t^3 + 1/24*t^4");
}

#[test]
fn every_construct_is_computed() {
    let folder = Folder::with(&[("a.tm", include_str!("../pvs/flows.tm"))]);
    let done = folder.tm2pvs(&["a.tm"]).exits(0);
    assert_eq!(done.out.matches("hypotheses hold nowhere").count(), 1);
    let theory = folder.read("a.pvs");
    assert!(theory.starts_with("% Written by tm2pvs, format 4."));
    assert!(theory.contains("derivable?(y, t) AND deriv(y, t) = -x(t))"));
}

#[test]
fn failures_say_where_and_why() {
    let table = "
        y'(t) = y^2, y(0) = 1; prove p: y(0.1) < 7          ¦ undecided ¦ past t = 0.99 ¦ blow up
        y'(t) = -sqrt(y), y(0) = 0.25; prove p: y(0.1) < 7  ¦ undecided ¦ past t = 0.99 ¦ `sqrt` needs
        y'(t) = sign(t - 1), y(0) = 0; prove p: y(2) < 7    ¦ undecided ¦ past t = 0.99 ¦ may jump
        y'(t) = z, y(0) = 0; prove p: y(2) < 7              ¦ undecided ¦ `z` has no enclosure
        y'(t) = -y, y(0) = 1; prove p: y(t) = sqrt(exp(-2*t)) ¦ undecided ¦ slack
        y'(t) = -1 - sqrt(y), y(0) = 0; prove p: y(1) < 7   ¦ undecided ¦ past t = 0 ¦ `sqrt` needs
        y'(t) = -y, y(0) = 1; prove p: y(t) /= 0.5          ¦ refuted   ¦ near t = 0.693147
        y'(t) = -y, y(0) = 1; prove p: exists t: y(t) = 2   ¦ refuted   ¦ no point
        y'(t) = y, y(0) = 2*a; prove p: y(t) < 29           ¦ refuted   ¦ at t = 2, a = 2 ¦ y(0) = 4
        y'(t) = y, y(0) = 1; prove p: y(1) < 2.7            ¦ refuted   ¦ y(0) = 1, at t = 1
        y'(t) = -1, y(0) = 1; prove p: ln(y(t)) < 7         ¦ undefined ¦ `ln` needs
        y'(t) = 1, y(0) = 0; prove p: t > 0 => y(t + 1) > 0 ¦ undefined ¦ outside the domain";
    for row in table.trim().lines() {
        let cells: Vec<&str> = row.split('¦').map(str::trim).collect();
        let head = "var t in [0, 2]; var a in [1, 2]; var z in (0, inf)";
        let done = run(&format!("{head}; ode {}", cells[0]), &[]).exits(1);
        cells[1..].iter().fold(done, |done, words| done.says(words));
    }
}

#[test]
fn bad_input_gets_an_error_at_its_place() {
    let table = "
        ode y'(t) = y                                   ¦ 2:5  ¦ has no initial value ¦ y(0) = ...
        ode y'(t) = y, y(0) = 1, x(0) = 1               ¦ 2:26 ¦ has no equation
        ode y'(t) = y, y'(t) = 1, y(0) = 1              ¦ 2:16 ¦ a second equation
        ode y'(t) = y, y(0) = 1, y(0) = 2               ¦ 2:26 ¦ a second initial value
        ode y'(t) = y, y(1) = 1                         ¦ 2:18 ¦ lower end
        ode y'(t) = y, y(0) = t                         ¦ 2:23 ¦ cannot depend on `t`
        ode y'(s) = y, y(0) = 1                         ¦ 2:8  ¦ is not a `var`
        ode y' = y, y(0) = 1                            ¦ 2:5  ¦ names the time
        ode y'(t) = y(t - 1), y(0) = 1                  ¦ 2:13 ¦ delays
        ode y'(t) = y' + 1, y(0) = 1                    ¦ 2:14 ¦ on the right
        ode t'(t) = 1, t(0) = 1                         ¦ 2:5  ¦ already used
        ode sin'(t) = 1, sin(0) = 1                     ¦ 2:5  ¦ built in
        ode dy/dt = y, y(0) = 1                         ¦ 2:5  ¦ expected an equation
        ode y''(t) = -y - y'/10, y(0) = 1, y'(0) = 0    ¦ 2:5  ¦ `ode y'(t) = dy, dy'(t) = -y - dy/10, y(0) = 1, dy(0) = 0`
        ode y'(t) = y, y(0) = 1; prove q: y(3) > 0      ¦ 3:11 ¦ outside the domain of `t`
        ode y'(t) = y, y(0) = 1; prove q: y(t - 1) > 0  ¦ 3:11 ¦ outside the domain of `t`
        ode y'(t) = y, y(0) = 1; prove q: y > 0         ¦ 3:11 ¦ needs its arguments
        ode y'(t) = y, y(0) = 1; prove q: y(y(0)) > 0   ¦ 3:11 ¦ cannot depend on
        ode y'(t) = y, y(0) = 1; prove q: y(1/t) > 0    ¦ 3:11 ¦ by its form
        ode y'(t) = y, y(0) = 1; bound r = integral(y(u), u, 0, 1) ¦ 3:12 ¦ one more function
        var u in (0, 1]; ode y'(u) = y, y(0) = 1        ¦ 3:9  ¦ closed domain with a start
        var d(s) in [0, 1]                              ¦ 2:7  ¦ is not a `var`
        var d(t) in [0, pi]                             ¦ 2:5  ¦ rational ends
        var d(t) in [0, 1]; prove q: d(1) < 2           ¦ 3:11 ¦ only in an equation
        var s in [0, 1]; var d(s) in [0, 1]; ode y'(t) = d, y(0) = 1 ¦ 4:14 ¦ another time
        def u = hold(1, 1)                              ¦ 2:9  ¦ only in an equation
        ode y'(t) = hold(y, 0), y(0) = 1                ¦ 2:21 ¦ positive rational
        ode y'(t) = hold(1/y, 1), y(0) = 1              ¦ 2:18 ¦ by its form
        ode y'(t) = 1, y(0) = hold(y, 1)                ¦ 2:23 ¦ cannot depend on `t`
        var a in [0, 1]; ode y'(t) = a, y(0) = 1; prove q: exists a, t: y(t) = 2 ¦ 4:8 ¦ binds one variable";
    for row in table.trim().lines() {
        let cells: Vec<&str> = row.split('¦').map(str::trim).collect();
        let done = run(&format!("var t in [0, 2];{};prove p: 0 < 1", cells[0]), &[]).exits(2);
        let done = done.says(&format!("a.tm:{}\n", cells[1]));
        cells[2..].iter().fold(done, |done, words| done.says(words));
    }
    let many: Vec<String> = (0..17)
        .map(|i| format!("y{i}'(t) = 1, y{i}(0) = 0"))
        .collect();
    let text = format!("var t in [0, 1]; ode {}; prove p: 0 < 1", many.join(", "));
    run(&text, &[]).exits(2).says("at most 16 equations");
}

#[test]
fn equations_read_as_people_paste_them() {
    for ode in [
        "ODE x′(t) = y(t), y’(t) = −x(t), x(0) = 1, y(0) = 0",
        "ode x(0.0) = 1, y(0) = 0,\r\n  x'(t) = y, % the speed\r\n  y' = -x",
        "ode x'(t) = y and y'(t) = -x\n  with x(0) = 1, y(0) = 0",
    ] {
        run(
            &format!("var t in [0, 2]; {ode}; prove p: abs(x(t) - cos(t)) < 1e-9"),
            &[],
        )
        .exits(0);
    }
}

#[test]
fn a_parameter_of_a_def_does_not_capture_a_time() {
    let text = "def c = 1; def at(c) = y(c); def now = y(t); def ahead(t) = y(t) - now;
        prove p: at(2) < y(c) and (t >= 1 implies ahead(0) > 0.6)";
    run(&format!("{DECAY}; {text}"), &[]).exits(0);
}

#[test]
fn a_plot_has_each_state_and_the_phase_plane() {
    let text = "var t in [0, 3]\node x'(t) = y, y'(t) = x^2, x(0) = 1, y(0) = 1\nbound b = x(t)";
    let folder = Folder::with(&[("a.tm", text)]);
    folder.tm2pvs(&["a.tm", "--plot", "a.svg"]).exits(1);
    let svg = folder.read("a.svg");
    for words in [
        "x against t",
        "y against t",
        "y against x",
        "as far as it gets",
    ] {
        assert!(svg.contains(words), "{words}");
    }
}

#[test]
fn every_construct_of_a_control_system_is_computed() {
    let folder = Folder::with(&[("a.tm", include_str!("../pvs/control.tm"))]);
    let done = folder.tm2pvs(&["a.tm"]).exits(0);
    assert_eq!(done.out.matches("exists is not proved").count(), 3);
    assert_eq!(folder.read("a.pvs").matches("_exists: LEMMA").count(), 6);
}

#[test]
fn a_false_claim_gets_the_input_that_breaks_it() {
    let head =
        "var t in [0, 4]; var d(t) in [-1, 1]; ode x'(t) = v, v' = -x + d, x(0) = 0, v(0) = 0";
    // A constant input reaches 1 - cos(4) = 1.65, and the worst 3 + cos(4) = 2.35.
    let done = run(&format!("{head}; prove p: x(4) < 2.3"), &[]).exits(1);
    done.says("refuted")
        .says("under the input d = -1, then 1 from t = 0.8");
    let [lo, hi] = range(&results(&format!("{head}; bound r = x(4)"))[0]);
    let worst = 3.0 + 4f64.cos();
    assert!(
        [-lo, hi]
            .iter()
            .all(|end| (worst..1.15 * worst).contains(end)),
        "{lo} {hi}"
    );
}

#[test]
fn a_false_claim_for_all_time_is_refuted_and_a_slow_escape_is_not_proved() {
    let head = "var t in [0, inf); ode x'(t) = v, v' = -x + v/100, x(0) = 1, v(0) = 0";
    let found = results(&format!(
        "{head}; prove p: x(t) < 1.05; prove q: x(t) < 1e6"
    ));
    assert_eq!(
        [&found[0]["status"], &found[1]["status"]],
        ["refuted", "undecided"]
    );
}

#[test]
fn the_roots_of_a_solution_are_its_zeros() {
    let found =
        results("var t in [0, 8]; ode x'(t) = v, v' = -x, x(0) = 1, v(0) = 0; roots r = x(t)");
    let ranges = found[0]["ranges"].as_array().unwrap();
    assert_eq!(ranges.len(), 3);
    for (range, k) in ranges.iter().zip([0.5, 1.5, 2.5]) {
        let [lo, hi] = [0, 1].map(|end| float(&range[end]));
        assert!((lo..hi).contains(&(k * std::f64::consts::PI)) && hi - lo < 1e-3);
    }
}

#[test]
fn no_simulated_solution_leaves_its_tube() {
    let mut rng = fastrand::Rng::with_seed(24);
    for _ in 0..4 {
        let [k, c, g, b] = [(); 4].map(|()| f64::from(rng.i32(1..20)) / 10.0);
        let (bend, period) = (f64::from(rng.i32(0..2)) / 4.0, rng.usize(1..5));
        let found = results(&format!(
            "var t in [0, 1]; var a in [0.9, 1]; var d(t) in [-0.1, 0.2];
            ode x'(t) = v, v' = -{k}*x - {bend}*x^2 - hold({c}*v + {g}*x, {period}/10) + d + (if t < 0.5 then {b} else 0),
              x(0) = a, v(0) = 0;
            bound middle = x(0.6) with digits 1; bound last = v(1) with digits 1"
        ));
        let [middle, last] = [0, 1].map(|i| range(&found[i])).map(|[lo, hi]| lo..hi);
        for _ in 0..40 {
            let (mut x, mut v, mut held, mut d) =
                (0.9 + 0.1 * f64::from(rng.bool()), 0.0, 0.0, 0.0);
            let (h, dwell) = (1e-3, 1 << rng.usize(4..11));
            for step in 0..1000 {
                if step % (100 * period) == 0 {
                    held = c * v + g * x;
                }
                if step % dwell == 0 {
                    d = [-0.1, 0.2][rng.usize(..2)];
                }
                assert!(step != 600 || middle.contains(&x), "{x} {found:?}");
                let force = |x: f64| -k * x - bend * x * x - held + d + b * f64::from(step < 500);
                let next = x + h * v + h * h / 2.0 * force(x);
                (x, v) = (next, v + h * (force(x) + force(next)) / 2.0);
            }
            assert!(last.contains(&v), "{v} {found:?}");
        }
    }
}
