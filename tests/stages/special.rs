//! `erf`, `erfc`, `expm1`, `log1p` and `hypot` against `libm`, down to the least values.

use fastrand::Rng;
use num_traits::ToPrimitive;
use tm2pvs::{Answer, Options, Problem, Rat, Status};

/// The range of the last statement.
fn range(source: &str) -> (Rat, Rat) {
    let solution = Problem::parse(source).unwrap().solve(&Options::default());
    let result = solution.results().last().unwrap();
    let Some(Answer::Range { lo, hi, .. }) = result.answer() else {
        panic!("{source}: {result:?}");
    };
    (lo.clone(), hi.clone())
}

fn exact(x: f64) -> String {
    format!("({})", Rat::from_float(x).unwrap())
}

#[test]
fn each_keeps_its_relative_accuracy() {
    let mut rng = Rng::with_seed(1871);
    for _ in 0..12 {
        let tiny = (rng.f64() - 0.5) * 2f64.powi(rng.i32(-900..1));
        let (near, far) = (12.0 * rng.f64() - 6.0, 26.0 * rng.f64());
        for (e, value) in [
            (format!("erf{}", exact(tiny)), libm::erf(tiny)),
            (format!("erf{}", exact(near)), libm::erf(near)),
            (format!("erfc{}", exact(near)), libm::erfc(near)),
            (format!("erfc{}", exact(far)), libm::erfc(far)),
            (format!("expm1{}", exact(tiny)), libm::expm1(tiny)),
            (format!("expm1{}", exact(near)), libm::expm1(near)),
            (format!("log1p{}", exact(tiny)), libm::log1p(tiny)),
            (format!("log1p{}", exact(far)), libm::log1p(far)),
            (
                format!("hypot({0}, 3*{0})", exact(tiny)),
                libm::hypot(tiny, 3.0 * tiny),
            ),
        ] {
            let (lo, hi) = range(&format!("bound r = {e} with digits 17"));
            let is_near = |end: &Rat| (end.to_f64().unwrap() / value - 1.0).abs() < 2e-15;
            assert!(is_near(&lo) && is_near(&hi), "{e}: {lo}, {hi}");
        }
    }
}

/// Operation by operation, `hypot` is off by an ulp at some of these points.
#[test]
fn a_machine_rounds_each_once() {
    let mut rng = Rng::with_seed(754);
    for _ in 0..6 {
        let [x, y] = [(); 2].map(|()| f64::from(3.0 * rng.f32()));
        let (a, b) = (exact(x), exact(y));
        for (e, value) in [
            (format!("erf{a}"), libm::erf(x)),
            (format!("erfc{a}"), libm::erfc(x)),
            (format!("expm1{a}"), libm::expm1(x)),
            (format!("log1p{a}"), libm::log1p(x)),
            (format!("hypot({a}, {b})"), libm::hypot(x, y)),
            (format!("power({a}, {b}, 1)"), libm::hypot(x, y)),
        ] {
            let float = Rat::from_float(value as f32).unwrap();
            let source =
                format!("def power(u, v, n) = hypot(u, v)^n\nprove p: float32({e}) = {float}");
            let solution = Problem::parse(&source).unwrap().solve(&Options::default());
            assert_eq!(solution.results()[0].status(), Status::Computed, "{source}");
        }
    }
}

#[test]
fn each_stands_wherever_a_function_can() {
    let problem = Problem::parse(include_str!("../pvs/special.tm")).unwrap();
    for result in problem.solve(&Options::default()).results() {
        assert_eq!(result.status(), Status::Computed, "{result:?}");
    }
}

#[test]
fn a_declaration_wins() {
    let source = "def erf(u) = u\ndef hypot(u, v) = u + v\nvar erfc in [1, 2]\nbound r = erf(2) + hypot(3, 4) + erfc";
    assert_eq!(
        range(source),
        (Rat::from_integer(10.into()), Rat::from_integer(11.into()))
    );
}
