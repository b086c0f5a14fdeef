//! Floating-point programs, held against the hardware.

use crate::common::floats::{Rounding, roundings};
use crate::common::{self, Folder};
use tm2pvs::{Answer, Options, Problem, Rat, Solution, Status};

fn solve(text: &str) -> Solution {
    Problem::parse(text).unwrap().solve(&Options::default())
}

fn exact(x: f64) -> Rat {
    Rat::from_float(x).unwrap()
}

#[test]
fn rounding_is_the_hardwares() {
    let cases = roundings(120);
    assert!(cases.iter().any(|case| case.rounded.is_none()));
    for Rounding {
        width,
        exact,
        rounded,
    } in cases
    {
        let claim = format!(
            "round{width}({exact}) = {}",
            rounded.clone().unwrap_or_default()
        );
        let wanted = if rounded.is_some() {
            Status::Computed
        } else {
            Status::Undefined
        };
        assert_eq!(
            solve(&format!("prove p: {claim}")).results()[0].status(),
            wanted,
            "{claim}"
        );
    }
}

enum Term {
    Variable(usize),
    Tenths(u8),
    Operation(char, Box<[Term; 2]>),
    Fused(Box<[Term; 3]>),
}

impl Term {
    fn random(random: &mut fastrand::Rng, depth: u32) -> Self {
        let choice = if depth == 0 {
            random.u8(..3)
        } else {
            random.u8(2..10)
        };
        match choice {
            0 => Self::Tenths(random.u8(1..41)),
            1 | 2 => Self::Variable(random.usize(..2)),
            3 => Self::Fused(Box::new([(); 3].map(|()| Self::random(random, depth - 1)))),
            _ => Self::Operation(
                ['+', '-', '*', '/'][random.usize(..4)],
                Box::new([(); 2].map(|()| Self::random(random, depth - 1))),
            ),
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Variable(i) => ["x", "y"][*i].to_owned(),
            Self::Tenths(n) => format!("{}.{}", n / 10, n % 10),
            Self::Operation(sign, parts) => {
                format!("({} {sign} {})", parts[0].text(), parts[1].text())
            }
            Self::Fused(parts) => format!(
                "fma({}, {}, {})",
                parts[0].text(),
                parts[1].text(),
                parts[2].text()
            ),
        }
    }

    /// What the hardware computes, and the real value.
    fn run(&self, point: [f64; 2], is_single: bool) -> (f64, Rat) {
        // A double has more than twice the digits of a single, so rounding twice changes nothing.
        let narrow = |x: f64| if is_single { f64::from(x as f32) } else { x };
        match self {
            Self::Variable(i) => (point[*i], exact(point[*i])),
            Self::Tenths(n) => (
                narrow(f64::from(*n) / 10.0),
                Rat::new((*n).into(), 10.into()),
            ),
            Self::Operation(sign, parts) => {
                let [(a, p), (b, q)] = parts.each_ref().map(|part| part.run(point, is_single));
                match sign {
                    '+' => (narrow(a + b), p + q),
                    '-' => (narrow(a - b), p - q),
                    '*' => (narrow(a * b), p * q),
                    _ => (narrow(a / b), p / q),
                }
            }
            Self::Fused(parts) => {
                let [(a, p), (b, q), (c, r)] =
                    parts.each_ref().map(|part| part.run(point, is_single));
                (
                    if is_single {
                        (a as f32).mul_add(b as f32, c as f32).into()
                    } else {
                        a.mul_add(b, c)
                    },
                    p * q + r,
                )
            }
        }
    }
}

#[test]
fn the_hardware_never_passes_a_bound() {
    let (mut random, mut bounded) = (fastrand::Rng::with_seed(754), 0);
    for turn in 0..24 {
        let (term, is_single) = (Term::random(&mut random, 2), turn % 2 == 1);
        let (float, e) = (if is_single { "float32" } else { "float64" }, term.text());
        let text = format!(
            "var x: {float} in [1, 3]\nvar y: {float} in [4.5, 6]\nbound b = {float}({e}) - {e}"
        );
        let solution = solve(&text);
        let Some(Answer::Range { lo, hi, .. }) = solution.results()[0].answer() else {
            continue;
        };
        bounded += 1;
        for _ in 0..100 {
            let point = [1.0 + 2.0 * random.f64(), 4.5 + 1.5 * random.f64()]
                .map(|x| if is_single { f64::from(x as f32) } else { x });
            let (computed, real) = term.run(point, is_single);
            let error = exact(computed) - real;
            assert!(*lo <= error && error <= *hi, "{text} at {point:?}");
        }
    }
    assert!(bounded >= 16, "{bounded}");
}

#[test]
fn each_problem_gets_its_status() {
    for entry in std::fs::read_dir(common::root().join("tests/problems/floats")).unwrap() {
        let text = std::fs::read_to_string(entry.unwrap().path()).unwrap();
        let wanted = match text
            .lines()
            .find_map(|line| line.strip_prefix("% expect: "))
        {
            Some("refuted") => Status::Refuted,
            Some(_) => Status::Undefined,
            None => Status::Computed,
        };
        assert_eq!(solve(&text).results()[0].status(), wanted, "{text}");
    }
}

#[test]
fn a_counterexample_fails_on_the_hardware() {
    let solution = solve("var x: float64 in [1, 2]\nprove p: float64(x*(1/x)) = 1");
    let result = &solution.results()[0];
    let shown = result.message().unwrap().split_once("x = ").unwrap().1;
    let x: f64 = shown.split(' ').next().unwrap().parse().unwrap();
    assert_eq!(result.point().unwrap(), [exact(x)]);
    assert!(x * (1.0 / x) != 1.0 && shown.contains("(0x1."));
}

#[test]
fn what_is_false_empty_or_out_of_reach_is_not_computed() {
    for (line, status, words) in [
        (
            "prove p: y/4 <= x and x <= 4*y implies float64(x - y) = x - y",
            Status::Refuted,
            "false at",
        ),
        (
            "prove p: round64(x + y) + round64(y - round64(round64(x + y) - x)) = x + y",
            Status::Refuted,
            "false at",
        ),
        (
            "bound p = float64(sqrt(x - 1))",
            Status::Undefined,
            "`sqrt`",
        ),
        (
            "bound p = float32(x*1e38)",
            Status::Undefined,
            "overflows float32",
        ),
        (
            "bound p = float64(x) where x > 9",
            Status::Undecided,
            "holds nowhere",
        ),
        (
            "var z: float32 in [0.1, 0.1]\nprove p: z > 1",
            Status::Undecided,
            "is empty",
        ),
        (
            "var n: int in [1, 60]\nprove p: float64(1/n*n) = 1",
            Status::Refuted,
            "n = 49",
        ),
        (
            "prove p: exists y: float64(x*y) > 0",
            Status::Undecided,
            "floating point",
        ),
        ("model p = float64(x*x)", Status::Undecided, "`model`"),
        (
            "bound p = float64(integral(t, t, 0, x))",
            Status::Undecided,
            "cannot stand",
        ),
    ] {
        let solution = solve(&format!("var x, y: float64 in [0.001, 8]\n{line}"));
        let result = &solution.results()[0];
        assert_eq!(result.status(), status, "{line}");
        assert!(
            result.message().unwrap().contains(words),
            "{:?}",
            result.message()
        );
    }
}

#[test]
fn a_statement_with_floats_is_computed_only_if_all_that_it_uses_is() {
    let solution = solve(
        "var x: float64 in [1, 2]\nvar r in [0, 2]\nprove near: abs(sin(r) - r) <= r^3/6\nprove wrong: r < 1
        bound b = float64(x*x) - x*x\nprove p: float64(sin(x)) <= 1 using near(r = x), b\nprove q: float64(x*x) <= 4 using wrong",
    );
    let statuses = Vec::from_iter(solution.results().iter().map(|result| result.status()));
    assert_eq!(statuses[3..], [Status::Computed, Status::Undecided]);
    assert!(
        solution.results()[4]
            .message()
            .unwrap()
            .contains("it uses `wrong`")
    );
}

#[test]
fn a_turned_test_and_a_constrained_sum_cost_little() {
    for (lines, most) in [
        (
            "def f = if 3*x > 1 then (sqrt(x + 1) - 1)/x else 1/(sqrt(x + 1) + 1)\nbound b = float64(f) - f",
            4e-15,
        ),
        (
            "def f = sqrt((x + y - 1)*(x - y + 1))\nbound b = float64(f) - f where x + y > 1 + 1e-6 and x + 1 > y + 1e-6",
            4e-13,
        ),
    ] {
        let solution = solve(&format!("var x, y: float64 in [0.25, 2]\n{lines}"));
        let Some(Answer::Range { lo, hi, .. }) = solution.results()[0].answer() else {
            panic!("{lines}");
        };
        assert!(-exact(most) <= *lo && *hi <= exact(most), "{lines}");
    }
}

#[test]
fn a_users_own_names_win_and_a_real_loop_needs_no_floats() {
    let solution = solve(
        "var x in [1, 2]\ndef float64(u) = 2*u\nprove p: float64(x) = 2*x\nprove q: iterate(fma(u, 2, 1), u, x, 2) = 4*x + 3",
    );
    assert!(
        solution
            .results()
            .iter()
            .all(|result| result.status() == Status::Computed)
    );
    assert!(!solution.theory("own").text().contains("check_floats"));
}

#[test]
fn one_fpcore_is_refused_and_the_others_go_on() {
    let cores = "(FPCore (x) :name \"a sum\" :pre (<= 1 x 2) (+ x 1))\n\
        (FPCore (x) :name \"endless\" (while (< x 1) ([x x (* x 2)]) x))\n\
        (FPCore (x) :precision binary32 :pre (< 0 x 1) (while (< i 3) ([i 0 (+ i 1)] [u x (* u x)]) u))";
    let folder = Folder::with(&[
        ("cores.fpcore", cores),
        ("open.fpcore", "(FPCore (x)\n  (+ x 1)"),
    ]);
    let done = folder.tm2pvs(&["cores.fpcore", "--json"]);
    assert_eq!(done.statuses(), ["computed", "undecided", "computed"]);
    let results = done.json()["files"][0]["results"].clone();
    assert_eq!(results[0]["name"], "a_sum");
    assert!(
        results[1]["message"]
            .as_str()
            .unwrap()
            .contains("line 2: a loop needs a constant count")
    );
    folder
        .tm2pvs(&["open.fpcore"])
        .exits(2)
        .says("never closed");
}

#[test]
fn a_plot_has_the_runs_under_the_bound() {
    let folder = Folder::with(&[(
        "a.tm",
        "var x: float64 in [1, 2]\nbound b = float64(x/3) - x/3",
    )]);
    folder
        .tm2pvs(&["a.tm", "--plot", "a.svg"])
        .exits(0)
        .says("the largest value seen");
    let svg = folder.read("a.svg");
    assert!(svg.contains("computed bound") && svg.matches("<circle").count() > 100);
}
