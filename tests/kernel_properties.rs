//! On generated expressions, enclosures and answers hold the values that floating point gives.

use fastrand::Rng;
use num_traits::ToPrimitive;
use tm2pvs::Rat;
use tm2pvs::kernel::{Mesh, Plan, Setting, TaylorModel};
use tm2pvs::search::{Answer, Options, Outcome, decide, enclose};
use tm2pvs::syntax::{Binary, Expr, Item, Kind, Statement, Task, Unary, parse};

type Point = Vec<(String, f64)>;
type Oracle = fn(f64) -> f64;

const FUNCTIONS: [(&str, Unary, Oracle); 14] = [
    ("-", Unary::Neg, |x| -x),
    ("abs", Unary::Abs, f64::abs),
    ("sqrt", Unary::Sqrt, f64::sqrt),
    ("exp", Unary::Exp, f64::exp),
    ("ln", Unary::Ln, f64::ln),
    ("sin", Unary::Sin, f64::sin),
    ("cos", Unary::Cos, f64::cos),
    ("tan", Unary::Tan, f64::tan),
    ("asin", Unary::Asin, f64::asin),
    ("acos", Unary::Acos, f64::acos),
    ("atan", Unary::Atan, f64::atan),
    ("sinh", Unary::Sinh, f64::sinh),
    ("cosh", Unary::Cosh, f64::cosh),
    ("tanh", Unary::Tanh, f64::tanh),
];

fn float(x: &Rat) -> f64 {
    x.to_f64().unwrap()
}

/// The oracle, which shares nothing with the kernel. Integrals use the midpoint rule.
fn value(e: &Expr, point: &Point) -> f64 {
    match e.kind() {
        Kind::Number(c) => float(c),
        Kind::Var(name) => point.iter().rfind(|(known, _)| known == name).unwrap().1,
        Kind::Pi => std::f64::consts::PI,
        Kind::E => std::f64::consts::E,
        Kind::Unary(function, a) => {
            FUNCTIONS.iter().find(|f| f.1 == *function).unwrap().2(value(a, point))
        }
        Kind::Binary(operator, a, b) => {
            let (a, b) = (value(a, point), value(b, point));
            match operator {
                Binary::Add => a + b,
                Binary::Sub => a - b,
                Binary::Mul => a * b,
                Binary::Div => a / b,
                Binary::Pow => a.powf(b),
                Binary::Min => a.min(b),
                Binary::Max => a.max(b),
            }
        }
        Kind::Call(..) => value(&e.inline(), point),
        Kind::Integral {
            body,
            variable,
            from,
            to,
        } => {
            let (from, to) = (value(from, point), value(to, point));
            let step = (to - from) / 2000.0;
            let mut inner = [point.clone(), vec![(variable.clone(), 0.0)]].concat();
            let at = |k: i32| {
                inner[point.len()].1 = from + (f64::from(k) + 0.5) * step;
                value(body, &inner)
            };
            (0..2000).map(at).sum::<f64>() * step
        }
    }
}

fn expression(rng: &mut Rng, names: &[&str], depth: u32) -> String {
    if depth == 0 {
        return match rng.u8(0..8) {
            0 => "pi".into(),
            1 | 2 => format!("({}/{})", rng.u8(1..9), rng.u8(1..9)),
            _ => names[rng.usize(..names.len())].into(),
        };
    }
    let (a, lower) = (expression(rng, names, depth - 1), rng.u32(..depth));
    let b = expression(rng, names, lower);
    match rng.u8(0..12) {
        0..5 => format!("({}({a}))", FUNCTIONS[rng.usize(..14)].0),
        5..9 => format!("({a} {} {b})", ["+", "-", "*", "/"][rng.usize(..4)]),
        9 => format!(
            "({a}^({}))",
            ["2", "3", "0", "-1", "-2", "1.5"][rng.usize(..6)]
        ),
        10 => format!("{}({a}, {b})", ["min", "max"][rng.usize(..2)]),
        _ => format!("(cosh({a})^sin({b}))"),
    }
}

struct Case {
    text: String,
    statement: Statement,
    subject: Expr,
    /// What the oracle may be off by, relative to 1 or more.
    doubt: f64,
}

impl Case {
    /// A `bound` or a `model` in up to three variables. Every fourth is of an integral.
    fn new(seed: u64, keyword: &str) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let names = &["x", "y", "z"][..rng.usize(1..=3)];
        let mut text = String::new();
        for name in names {
            let lo = rng.i8(-12..12);
            text += &format!("var {name} in [{lo}/10, {}/10]\n", lo + rng.i8(0..7));
        }
        let integral = seed.is_multiple_of(4);
        let body = if integral {
            format!(
                "integral({}, t, 1/3, x)",
                expression(rng, &["t", "t", names[names.len() - 1]], 2)
            )
        } else {
            expression(rng, names, 3)
        };
        text += &format!("{keyword} r = {body}");
        let Some(Item::Statement(statement)) = parse(&text).unwrap().items.pop() else {
            panic!("{text}")
        };
        let (Task::Bound { subject, .. } | Task::Model { subject, .. }) = &statement.task else {
            panic!("{text}")
        };
        Self {
            subject: subject.body.clone(),
            statement,
            text,
            doubt: if integral { 1e-4 } else { 1e-7 },
        }
    }

    fn points(&self, rng: &mut Rng) -> Vec<Point> {
        let mut coordinate = |lo: &Expr, hi: &Expr| {
            let (lo, hi) = (float(lo.rational().unwrap()), float(hi.rational().unwrap()));
            [lo, hi, lo + (hi - lo) * rng.f64()][rng.usize(..5).min(2)]
        };
        let variables = &self.statement.variables;
        (0..16)
            .map(|_| {
                variables
                    .iter()
                    .map(|v| (v.name.clone(), coordinate(&v.lo, &v.hi)))
                    .collect()
            })
            .collect()
    }

    /// `subject - other` lies in the interval at sampled points.
    fn assert_within(&self, other: Option<&Expr>, lo: f64, hi: f64, rng: &mut Rng) {
        for point in self.points(rng) {
            let (y, less) = (
                value(&self.subject, &point),
                other.map_or(0.0, |other| value(other, &point)),
            );
            let doubt = self.doubt * y.abs().max(less.abs()).max(1.0);
            // The oracle can overflow, or round an argument out of its domain.
            let holds = !y.is_finite() || lo - doubt <= y - less && y - less <= hi + doubt;
            assert!(
                holds,
                "{}\n{} is not in [{lo}, {hi}] at {point:?}",
                self.text,
                y - less
            );
        }
    }
}

fn plan(rng: &mut Rng, depth: u32) -> Plan {
    match if depth == 0 { 0 } else { rng.u8(0..4) } {
        0 => Plan::Direct,
        1 => Plan::Face(rng.usize(..3), rng.bool(), Box::new(plan(rng, depth - 1))),
        _ => Plan::Halve(
            rng.usize(..3),
            Box::new(plan(rng, depth - 1)),
            Box::new(plan(rng, depth - 1)),
        ),
    }
}

#[test]
fn enclosures_hold_the_function_under_any_setting_and_plan() {
    let rng = &mut Rng::with_seed(1);
    let mut enclosed = 0;
    for seed in 0..500 {
        let case = Case::new(seed, "bound");
        let mesh = if rng.bool() {
            Mesh::Whole
        } else {
            Mesh::Bisect(Box::new(Mesh::Whole), Box::new(Mesh::Whole))
        };
        let factor = [1u32, 1, 15][rng.usize(..3)];
        let setting = Setting {
            factor: factor.into(),
            bits: rng.u32(4..80),
            degree: rng.u32(0..7),
            mesh,
        };
        let Some((lo, hi, _, least)) = enclose(
            &case.statement.variables,
            &case.subject,
            &setting,
            &plan(rng, 3),
        ) else {
            continue;
        };
        assert!(lo <= least, "{}", case.text);
        let unscale = |units| {
            float(&Rat::new(
                units,
                num_bigint::BigInt::from(factor) << setting.bits,
            ))
        };
        case.assert_within(None, unscale(least), unscale(hi), rng);
        enclosed += 1;
    }
    assert!(enclosed > 250, "{enclosed}");
}

#[test]
fn answers_hold_the_function() {
    let rng = &mut Rng::with_seed(2);
    let mut computed = 0;
    for seed in 0..60 {
        let case = Case::new(seed, if seed % 3 == 0 { "model" } else { "bound" });
        match decide(&case.statement, &Options::default()) {
            Outcome::Computed {
                answer: Answer::Range(lo, hi),
                ..
            } => case.assert_within(None, float(&lo), float(&hi), rng),
            Outcome::Computed {
                answer: Answer::Model(model),
                ..
            } => {
                case.assert_within(
                    Some(&model.polynomial),
                    float(&model.remainder.0),
                    float(&model.remainder.1),
                    rng,
                );
            }
            Outcome::Undefined { .. } => continue,
            other => panic!("{}\n{other:?}", case.text),
        }
        computed += 1;
    }
    assert!(computed > 30, "{computed}");
}

#[test]
fn a_model_stays_within_its_remainder_of_each_function() {
    let rng = &mut Rng::with_seed(3);
    let tenths = |n: i8| Rat::new(n.into(), 10.into());
    for (name, function, oracle) in FUNCTIONS {
        for _ in 0..10 {
            let (a, b) = (rng.i8(4..8), rng.i8(4..8));
            let ranges = [(tenths(a), tenths(a + 2)), (tenths(b), tenths(b + 2))];
            let [x, y] = TaylorModel::variables(ranges, rng.u32(1..8), 40);
            let model = (x * y).apply(function).unwrap();
            for _ in 0..10 {
                let (u, v) = (2.0 * rng.f64() - 1.0, 2.0 * rng.f64() - 1.0);
                let term = |(powers, c): &(Vec<u32>, Rat)| {
                    float(c) * u.powi(powers[0] as i32) * v.powi(powers[1] as i32)
                };
                let polynomial: f64 = model.terms().iter().map(term).sum();
                let exact = oracle((f64::from(a + 1) + u) * (f64::from(b + 1) + v) / 100.0);
                assert!(
                    (exact - polynomial).abs() <= float(&model.remainder()) + 1e-14,
                    "{name}"
                );
            }
        }
    }
}
