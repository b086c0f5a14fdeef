//! On generated expressions, the kernel's enclosures hold the values of an independent evaluation.
//!
//! Many cases have few bits, ranges that are points, or both. There a bound is often the nearest
//! integer to the value, so that rounding the wrong way by one unit breaks it.

use crate::common;
use crate::function;
mod oracle;
mod term;

use function::Unary;
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};
use oracle::{doubt, value};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::cell::Cell;
use term::{NAMES, Operator, Term, continuous, number, range, ratio, released, term};
use tm2pvs::Rat;
use tm2pvs::kernel::{Certificate, Mesh, Plan, Setting, TaylorModel};
use tm2pvs::search::{Evidence, accepts, enclose};
use tm2pvs::syntax::{Item, Statement, Task, parse};

type Ranges = [(Rat, Rat); 2];

/// Runs a property with a fixed seed. It returns whether the case had anything to check, and at
/// least `percent` of the cases must.
fn check<S: Strategy>(cases: u32, percent: u32, strategy: S, property: impl Fn(S::Value) -> bool) {
    let config = Config {
        cases,
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    };
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let checked = Cell::new(0);
    let result = TestRunner::new_with_rng(config, rng).run(&strategy, |case| {
        checked.set(checked.get() + u32::from(property(case)));
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(
        checked.get() * 100 >= cases * percent,
        "only {} of {cases} cases",
        checked.get()
    );
}

fn ranges() -> impl Strategy<Value = Ranges> {
    [range(), range()]
}

fn bits() -> impl Strategy<Value = u32> {
    prop_oneof![2 => 2..12u32, 1 => 12..100u32]
}

/// The corners and the center of the unit box, and two other points.
fn unit_points() -> impl Iterator<Item = [Rat; 2]> {
    let sevenths = [(-7, -7), (-7, 7), (7, -7), (7, 7), (0, 0), (-3, 5), (4, -2)];
    sevenths
        .into_iter()
        .map(|(u, v)| [ratio(u, 7), ratio(v, 7)])
}

fn point_at(ranges: &Ranges, unit: &[Rat; 2]) -> [Rat; 2] {
    std::array::from_fn(|i| {
        let (lo, hi) = &ranges[i];
        (lo + hi + (hi - lo) * &unit[i]) / ratio(2, 1)
    })
}

fn points(ranges: &Ranges) -> impl Iterator<Item = [Rat; 2]> {
    unit_points().map(|unit| point_at(ranges, &unit))
}

/// The value of a term that the kernel has enclosed, and so has found defined.
fn defined(term: &Term, point: &[Rat; 2]) -> Rat {
    value(term, point).unwrap_or_else(|| panic!("undefined at {}, {}", point[0], point[1]))
}

#[track_caller]
fn assert_within(y: &Rat, lo: &Rat, hi: &Rat) {
    let excess = (lo - y).max(y - hi);
    let [y_about, lo, hi, by] = [y, lo, hi, &excess].map(|x| x.to_f64().unwrap_or(f64::NAN));
    assert!(
        excess <= doubt(y),
        "{y_about} is outside [{lo}, {hi}] by {by:e}"
    );
}

/// Checks both the interval and the model.
fn model_holds((term, ranges, degree, bits): (Term, Ranges, u32, u32)) -> bool {
    let Some(model) = term.model(&TaylorModel::variables(ranges.clone(), degree, bits)) else {
        return false;
    };
    let ((lo, hi), terms, radius) = (model.range(), model.terms(), model.remainder());
    for unit in unit_points() {
        let y = defined(&term, &point_at(&ranges, &unit));
        let at = |(powers, c): &(Vec<u32>, Rat)| {
            c * unit[0].pow(powers[0] as i32) * unit[1].pow(powers[1] as i32)
        };
        let center: Rat = terms.iter().map(at).sum();
        assert_within(&y, &lo, &hi);
        assert_within(&y, &(&center - &radius), &(&center + &radius));
    }
    true
}

#[test]
fn each_function_is_held_by_its_model() {
    for function in continuous() {
        let term = Just(Term::Var(0).call(function));
        check(150, 10, (term, ranges(), 0..10u32, bits()), model_holds);
    }
}

#[test]
fn each_operator_is_held_by_its_model() {
    let operand = |i| prop_oneof![3 => Just(Term::Var(i)), 1 => number().prop_map(Term::Number)];
    let term = (operand(0), select(term::FIELD), operand(1))
        .prop_map(|(a, operator, b)| a.with(operator, b));
    check(2000, 70, (term, ranges(), 0..10u32, bits()), model_holds);
}

#[test]
fn compositions_are_held_by_their_models() {
    check(
        600,
        50,
        (term(continuous(), false, 3), ranges(), 0..7u32, bits()),
        model_holds,
    );
}

/// An enclosure of everything would pass the tests above.
#[test]
fn at_a_point_each_function_is_sharp_or_undefined() {
    for function in continuous() {
        check(40, 100, (-40..=40i64, 40..100u32), |(eighths, bits)| {
            let x = ratio(eighths, 8);
            let variables = TaylorModel::variables([(x.clone(), x.clone())], 4, bits);
            let model = Term::Var(0).call(function).model(&variables);
            let y = oracle::apply(function, &x);
            assert_eq!(model.is_some(), y.is_some(), "{function:?}({x})");
            if let Some((model, y)) = model.zip(y) {
                let (lo, hi) = model.range();
                let units = (hi - lo) * Rat::from(BigInt::one() << bits);
                assert!(
                    units <= ratio(1 << 12, 1) * (&y * &y + Rat::one()),
                    "{function:?}({x})"
                );
            }
            true
        });
    }
}

#[test]
fn roots_reach_the_ends_of_their_domains_and_odd_functions_cross_zero() {
    let cases = [
        (Unary::Sqrt, (0, 4), Some((0, 2))),
        (Unary::Cbrt, (0, 8), Some((0, 2))),
        (Unary::Cbrt, (-27, 0), Some((-3, 0))),
        (Unary::Cbrt, (-1, 8), Some((-1, 2))),
        (Unary::Cbrt, (-8, -1), Some((-2, -1))),
        (Unary::Acosh, (1, 1), Some((0, 0))),
        (Unary::Acosh, (1, 5), None),
        (Unary::Asin, (-1, 1), None),
        (Unary::Asinh, (-1000, 1000), None),
    ];
    for (function, (lo, hi), exact) in cases {
        let (term, range) = (Term::Var(0).call(function), (ratio(lo, 1), ratio(hi, 1)));
        assert!(
            model_holds((term.clone(), [range.clone(), range.clone()], 5, 40)),
            "{term}"
        );
        if let Some((lo, hi)) = exact {
            let model = term.model(&TaylorModel::variables([range], 5, 40)).unwrap();
            assert_eq!(model.range(), (ratio(lo, 1), ratio(hi, 1)), "{term}");
        }
    }
}

fn setting() -> impl Strategy<Value = Setting> {
    let mesh = Just(Mesh::Whole).prop_recursive(2, 4, 2, |half| {
        (half.clone(), half).prop_map(|(a, b)| Mesh::Bisect(a.into(), b.into()))
    });
    (select(&[1u8, 1, 3, 15][..]), bits(), 0..7u32, mesh).prop_map(
        |(factor, bits, degree, mesh)| Setting {
            factor: factor.into(),
            bits,
            degree,
            mesh,
        },
    )
}

fn plan() -> impl Strategy<Value = Plan> {
    Just(Plan::Direct).prop_recursive(3, 8, 2, |next| {
        prop_oneof![
            (0..3usize, any::<bool>(), next.clone()).prop_map(|(i, top, next)| Plan::Face(
                i,
                top,
                next.into()
            )),
            (0..3usize, next.clone(), next).prop_map(|(i, a, b)| Plan::Halve(
                i,
                a.into(),
                b.into()
            )),
        ]
    })
}

fn source(ranges: &Ranges, line: &str) -> String {
    let declare = |(name, (lo, hi)): (&&str, &(Rat, Rat))| format!("var {name} in [{lo}, {hi}]\n");
    NAMES.iter().zip(ranges).map(declare).collect::<String>() + line
}

/// `None` for a term that the parser sees to be undefined.
fn statement(ranges: &Ranges, line: &str) -> Option<Statement> {
    match parse(&source(ranges, line)).ok()?.items.pop()? {
        Item::Statement(statement) => Some(statement),
        Item::Def(_) => None,
    }
}

/// The kernel's bounds of `text`, the lower one by the plan, hold the values of `equal`.
fn bounds_hold(text: &str, equal: &Term, ranges: &Ranges, setting: &Setting, plan: &Plan) -> bool {
    let Some(Statement {
        variables,
        task: Task::Bound { subject, .. },
        ..
    }) = statement(ranges, &format!("bound r = {text}"))
    else {
        return false;
    };
    let Some((lo, hi, _, least)) = enclose(&variables, &subject.body, setting, plan) else {
        return false;
    };
    assert!(lo <= least);
    let unscaled = |units| Rat::new(units, (&setting.factor << setting.bits).into());
    let (least, hi) = (unscaled(least), unscaled(hi));
    points(ranges).for_each(|point| assert_within(&defined(equal, &point), &least, &hi));
    true
}

#[test]
fn expressions_are_held_under_any_setting_and_plan() {
    for (functions, depth) in [(vec![Unary::Neg, Unary::Abs], 2), (released(), 3)] {
        let cases = (term(functions, true, depth), ranges(), setting(), plan());
        check(800, 50, cases, |(term, ranges, setting, plan)| {
            bounds_hold(&term.to_string(), &term, &ranges, &setting, &plan)
        });
    }
}

/// Around 0, and over a scale that the first factorials divide, the terms of a series are exact.
/// No other rounding then hides a bound on its rest that is one unit too small.
#[test]
fn a_series_with_exact_terms_is_held_by_its_rest() {
    let x = || Term::Var(0);
    let ln_1p = x()
        .with(Operator::Add, Term::Number(Rat::one()))
        .call(Unary::Ln);
    let mut terms = [Unary::Exp, Unary::Sin, Unary::Cos, Unary::Atan]
        .map(|f| x().call(f))
        .to_vec();
    terms.push(ln_1p);
    let setting =
        (select(&[3u16, 15, 45, 315][..]), 0..6u32, 0..10u32).prop_map(|(factor, bits, degree)| {
            Setting {
                factor: factor.into(),
                bits,
                degree,
                mesh: Mesh::Whole,
            }
        });
    let cases = (select(terms), any::<[bool; 2]>(), 1..=2i64, setting);
    check(1000, 80, cases, |(term, [negated, top], n, setting)| {
        let term = if negated { term.call(Unary::Neg) } else { term };
        let ranges = [(); 2].map(|()| (ratio(-1, n), ratio(1, n)));
        let plan = Plan::Face(0, top, Plan::Direct.into());
        bounds_hold(&term.to_string(), &term, &ranges, &setting, &plan)
    });
}

/// Integrands in `t`, each with an antiderivative.
fn antiderivative(integrand: &str, t: Term) -> Term {
    let (number, y) = (|n| Term::Number(ratio(n, 1)), Term::Var(1));
    let monomial = |n| {
        t.clone()
            .with(Operator::Pow, number(n))
            .with(Operator::Div, number(n))
    };
    match integrand {
        "t" => monomial(2),
        "y*t^2" => monomial(3).with(Operator::Mul, y),
        "t^4" => monomial(5),
        "exp(t)" => t.call(Unary::Exp),
        "cos(t + y)" => t.with(Operator::Add, y).call(Unary::Sin),
        "1/(1 + t^2)" => t.call(Unary::Atan),
        "1/t" => t.call(Unary::Abs).call(Unary::Ln),
        "abs(t)" => t
            .clone()
            .call(Unary::Abs)
            .with(Operator::Mul, t)
            .with(Operator::Div, number(2)),
        "integral(s*y, s, 0, t)" => monomial(3)
            .with(Operator::Mul, y)
            .with(Operator::Div, number(2)),
        other => panic!("no antiderivative of {other}"),
    }
}

#[test]
fn integrals_are_held_under_any_mesh() {
    let integrands = [
        "t",
        "y*t^2",
        "t^4",
        "exp(t)",
        "cos(t + y)",
        "1/(1 + t^2)",
        "1/t",
        "abs(t)",
        "integral(s*y, s, 0, t)",
    ];
    let end = || {
        prop_oneof![
            (0..2usize).prop_map(Term::Var),
            number().prop_map(Term::Number)
        ]
    };
    let cases = (
        select(integrands.to_vec()),
        end(),
        end(),
        ranges(),
        setting(),
        plan(),
    );
    check(
        500,
        80,
        cases,
        |(integrand, a, b, ranges, setting, plan)| {
            let text = format!("integral({integrand}, t, {a}, {b})");
            let equal =
                antiderivative(integrand, b).with(Operator::Sub, antiderivative(integrand, a));
            bounds_hold(&text, &equal, &ranges, &setting, &plan)
        },
    );
}

/// Each claim fails at a sampled point, by far less than a unit or by equality.
#[test]
fn the_checker_accepts_no_claim_that_barely_fails() {
    let exact = term(vec![Unary::Neg, Unary::Abs], false, 2);
    let exact = exact.prop_filter("pi is not exact", |term| !term.to_string().contains("pi"));
    check(
        400,
        70,
        (exact, ranges(), setting(), plan()),
        |(term, ranges, setting, plan)| {
            let Some(values) = points(&ranges)
                .map(|point| value(&term, &point))
                .collect::<Option<Vec<_>>>()
            else {
                return false;
            };
            let (lo, hi) = (values.iter().min().unwrap(), values.iter().max().unwrap());
            let tiny = ratio(1, 10).pow(40);
            let (above, below) = (lo + &tiny, hi - &tiny);
            let evidence = Evidence {
                ends: setting.clone(),
                certificate: Certificate::Piece(setting, plan.clone(), plan),
            };
            let claims = [
                format!("{term} > {lo}"),
                format!("{term} < {hi}"),
                format!("{term} >= {above}"),
                format!("{term} <= {below}"),
                format!("{term} /= {lo}"),
                format!("{term} in [{above}, 1e30]"),
                format!("{term} in [-1e30, {below}]"),
                format!("abs({term}) < {}", lo.abs().max(hi.abs())),
            ];
            claims.iter().all(
                |claim| match statement(&ranges, &format!("prove p: {claim}")) {
                    Some(Statement {
                        variables,
                        task: Task::Prove(atoms),
                        ..
                    }) => {
                        assert!(!accepts(&variables, &atoms, &evidence), "{claim}");
                        true
                    }
                    _ => false,
                },
            )
        },
    );
}

/// What must not be 0, for each operation in the term that has a pole or an open end.
fn guards(term: &Term) -> Vec<Term> {
    let one = || Term::Number(Rat::one());
    let (own, mut inner) = match term {
        Term::Number(_) | Term::Var(_) | Term::Pi => return vec![],
        Term::Call(function, a) => {
            let own = match function {
                Unary::Tan => Some(a.clone().call(Unary::Cos)),
                Unary::Atanh => Some(one().with(Operator::Sub, a.clone().call(Unary::Abs))),
                Unary::Ln | Unary::Log2 | Unary::Log10 => Some(*a.clone()),
                _ => None,
            };
            (own, guards(a))
        }
        Term::Binary(operator, a, b) => {
            let own = match (operator, &**b) {
                (Operator::Div, _) => Some(*b.clone()),
                (Operator::Pow, Term::Number(n)) if n.is_negative() => Some(*a.clone()),
                _ => None,
            };
            (own, [guards(a), guards(b)].concat())
        }
    };
    inner.extend(own);
    inner
}

/// Whether a grid shows a point where the term is undefined, or a guard that changes its sign or
/// nearly vanishes.
fn has_gap(term: &Term, ranges: &Ranges) -> bool {
    let unit = |k: i64| [ratio(k / 13 - 6, 6), ratio(k % 13 - 6, 6)];
    let grid: Vec<_> = (0..13 * 13).map(|k| point_at(ranges, &unit(k))).collect();
    let vanishes = |guard: &Term| {
        let values: Vec<Rat> = grid
            .iter()
            .filter_map(|point| value(guard, point))
            .collect();
        let margin = ratio(1, 100);
        values.iter().any(|y| *y < margin) && values.iter().any(|y| *y > -&margin)
    };
    guards(term).iter().any(vanishes) || grid.iter().any(|point| value(term, point).is_none())
}

/// Through the command line, which reads every function: a range holds the values, and a term
/// that is called undefined is so, at the point that is given.
#[test]
fn ranges_hold_the_values_and_undefined_terms_are_undefined() {
    let (at_points, between) = (Cell::new(0), Cell::new(0));
    let narrow = || {
        (number(), 0..=8i64)
            .prop_map(|(lo, n)| (&lo / ratio(8, 1), (lo + ratio(2 * n, 1)) / ratio(8, 1)))
    };
    let partial: Vec<_> = continuous().into_iter().filter(|f| !f.is_total()).collect();
    let outer = prop_oneof![select(partial), select(continuous())];
    let terms = (term(continuous(), true, 2), outer).prop_map(|(a, f)| a.call(f));
    check(150, 90, (terms, [narrow(), narrow()]), |(term, ranges)| {
        let folder = common::Folder::with(&[(
            "case.tm",
            &source(&ranges, &format!("bound r = {term} with digits 3")),
        )]);
        let json = folder.tm2pvs(&["--json", "case.tm"]).json();
        let result = &json["files"][0]["results"][0];
        let number = |text: &serde_json::Value| Some(text.as_str()?.parse::<Rat>().unwrap());
        match result["status"].as_str() {
            Some("computed") => {
                let [lo, hi] = [0, 1].map(|i| number(&result["range"][i]).unwrap());
                points(&ranges).for_each(|point| assert_within(&defined(&term, &point), &lo, &hi));
            }
            Some("undefined") if result["point"].is_object() => {
                let at =
                    |i: usize| number(&result["point"][NAMES[i]]).unwrap_or(ranges[i].0.clone());
                let point = [at(0), at(1)];
                for (x, (lo, hi)) in point.iter().zip(&ranges) {
                    assert!(lo <= x && x <= hi, "{result}");
                }
                let vanishes = |guard: &Term| {
                    value(guard, &point).is_some_and(|y| y.abs() < doubt(&Rat::zero()))
                };
                assert!(
                    value(&term, &point).is_none() || guards(&term).iter().any(vanishes),
                    "{result}"
                );
                at_points.set(at_points.get() + 1);
            }
            Some("undefined") => {
                assert!(has_gap(&term, &ranges), "{result}");
                between.set(between.get() + 1);
            }
            _ => return false,
        }
        true
    });
    assert!(
        at_points.get() >= 20 && between.get() >= 1,
        "{at_points:?} {between:?}"
    );
}
