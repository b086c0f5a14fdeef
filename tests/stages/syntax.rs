//! The `.tm` language: what is accepted, and what it means.

mod refusals;

use std::collections::HashMap;
use tm2pvs::syntax::*;

const PRELUDE: &str = "var x, y in [0, 1]\n";

fn statements(text: &str) -> Vec<Statement> {
    let items = parse(text)
        .unwrap_or_else(|errors| panic!("{text}: {errors:?}"))
        .items;
    let statement = |item| match item {
        Item::Statement(statement) => Some(statement),
        Item::Def(_) => None,
    };
    items.into_iter().filter_map(statement).collect()
}

fn last(text: &str) -> Statement {
    statements(text).pop().unwrap()
}

fn subject(text: &str) -> Expr {
    match last(text).task {
        Task::Model { subject, .. } | Task::Bound { subject, .. } => subject.body.clone(),
        Task::Prove(_) => panic!("a claim has no subject"),
    }
}

fn expr(text: &str) -> Expr {
    subject(&format!("{PRELUDE}bound r = {text}"))
}

/// The tree with a bracket around every operation.
fn shape(e: &Expr) -> String {
    let head = match e.kind() {
        Kind::Number(value) => return value.to_string(),
        Kind::Var(name) => return name.clone(),
        Kind::Unary(f, _) => format!("{f:?}"),
        Kind::Binary(f, ..) => format!("{f:?}"),
        Kind::Call(def, _) => def.name.clone(),
        Kind::Integral { variable, .. } => format!("Integral {variable}"),
        constant => return format!("{constant:?}"),
    };
    format!(
        "({head} {})",
        e.children()
            .into_iter()
            .map(shape)
            .collect::<Vec<_>>()
            .join(" ")
    )
}

/// Each statement without its places.
fn summary(text: &str) -> Vec<String> {
    let describe = |s: Statement| {
        let domains = s
            .variables
            .iter()
            .map(|v| format!("{} in [{}, {}]", v.name, v.lo, v.hi));
        let task = match &s.task {
            Task::Model {
                subject,
                degree,
                center,
            } => {
                let center: Vec<_> = center.iter().flatten().map(Expr::to_string).collect();
                format!(
                    "{} degree {degree} center ({})",
                    subject.body,
                    center.join(", ")
                )
            }
            Task::Bound { subject, digits } => format!("{} digits {digits}", subject.body),
            Task::Prove(atoms) => atoms
                .iter()
                .map(Atom::to_string)
                .collect::<Vec<_>>()
                .join(" and "),
        };
        format!(
            "{}: {task}; {}",
            s.name,
            domains.collect::<Vec<_>>().join(", ")
        )
    };
    statements(text).into_iter().map(describe).collect()
}

#[test]
fn every_problem_parses() {
    let mut count = 0;
    for entry in walkdir::WalkDir::new("tests/problems") {
        let path = entry.unwrap().into_path();
        if path.extension().is_some_and(|e| e == "tm") {
            let text = decode(&std::fs::read(&path).unwrap()).unwrap();
            assert!(tm2pvs::Problem::parse(&text).is_ok(), "{path:?}");
            count += 1;
        }
    }
    assert!(count > 41);
}

#[test]
fn constants_are_exact() {
    for (text, value) in [
        ("0.1", "1/10"),
        (".5", "1/2"),
        ("5.", "5"),
        ("007", "7"),
        ("1.5e-9", "3/2000000000"),
        ("1E+3", "1000"),
        ("2.5e−1", "1/4"),
        ("0x1.8p-3", "3/16"),
        ("0XFF", "255"),
        ("0x.8P1", "1"),
        ("0x1e-1", "29"),
        ("2^3^2", "512"),
        ("-2^2", "-4"),
        ("2^-3", "1/8"),
        ("2^-1*4", "2"),
        ("2**3**2", "512"),
        ("1 - 2 - 3", "-4"),
        ("8/4/2", "1"),
        ("--1", "1"),
        ("+1", "1"),
        ("0^0", "1"),
        ("10⁻³", "1/1000"),
        ("2¹⁰", "1024"),
        ("-3²", "-9"),
        ("2^3²", "512"),
        ("3 × 4 ÷ 2 · 5 − 1", "29"),
    ] {
        assert_eq!(expr(text).rational().unwrap().to_string(), value, "{text}");
    }
}

#[test]
fn operators_bind_as_documented() {
    for (text, tree) in [
        ("-x^2", "(Neg (Pow x 2))"),
        ("-x*y", "(Mul (Neg x) y)"),
        ("x - y + 1", "(Add (Sub x y) 1)"),
        ("x/y*2", "(Mul (Div x y) 2)"),
        ("x^-y^2", "(Pow x (Neg (Pow y 2)))"),
        ("SIN(x)²", "(Pow (Sin x) 2)"),
        ("Max(π, E) + √(PI)", "(Add (Max Pi E) (Sqrt Pi))"),
        ("integral(x*y, x, 0, x)", "(Integral x 0 x (Mul x y))"),
    ] {
        assert_eq!(shape(&expr(text)), tree);
    }
}

#[test]
fn printed_expressions_read_back() {
    let mut seed: u64 = 1;
    fn generate(seed: &mut u64, depth: u32) -> String {
        *seed = seed
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        let pick = (*seed >> 33) as usize;
        if depth == 0 {
            return ["x", "y", "pi", "2", "0.25", "1.5e-9"][pick % 6].to_owned();
        }
        let (a, b) = (
            generate(seed, depth - 1),
            generate(seed, pick as u32 / 16 % depth),
        );
        match pick % 9 {
            5 => format!("-({a})"),
            6 => format!("sin({a})"),
            7 => format!("min({a}, {b})"),
            8 => format!("integral({a}, x, {b}, y)"),
            operator => format!("({a}){}({b})", ["+", "-", "*", "/", "^"][operator]),
        }
    }
    for _ in 0..500 {
        let text = format!("{PRELUDE}bound r = {}", generate(&mut seed, 4));
        if parse(&text).is_err_and(|errors| errors[0].message.contains("limit")) {
            continue;
        }
        let e = subject(&text);
        assert_eq!(shape(&expr(&e.to_string())), shape(&e), "{e}");
    }
}

#[test]
fn statements_mean_what_they_say() {
    for (text, meaning) in [
        (
            "model m = y*x",
            "m: y*x degree 5 center (); x in [0, 1], y in [0, 1]",
        ),
        (
            "model m = x with center (1 + 2)/4, degree 0",
            "m: x degree 0 center ((1 + 2)/4); x in [0, 1]",
        ),
        (
            "model m = x*y with center (0, 1)",
            "m: x*y degree 5 center (0, 1); x in [0, 1], y in [0, 1]",
        ),
        (
            "model m = x*y with center 0",
            "m: x*y degree 5 center (0, 0); x in [0, 1], y in [0, 1]",
        ),
        (
            "model exp = exp(x)\nbound max = max(exp, 2)",
            "max: max(exp, 2) digits 4; x in [0, 1]",
        ),
        (
            "bound r = (x\n+ 1) * % why\n\n 2 with\n digits 6",
            "r: (x + 1)*2 digits 6; x in [0, 1]",
        ),
        (
            "def g = x\nvar x in [2, pi]\nbound r = g",
            "r: g digits 4; x in [2, pi]",
        ),
        (
            "def f(x) = x\nbound r = f(y)",
            "r: f(y) digits 4; y in [0, 1]",
        ),
        (
            "bound r = integral(x, x, 0, 1)",
            "r: integral(x, x, 0, 1) digits 4; ",
        ),
        (
            "var e, X in [1, 1]\nbound r = e + X",
            "r: e + X digits 4; e in [1, 1], X in [1, 1]",
        ),
        (
            "var bound in [0, 2]\nprove model: (1 <\nbound and x /= 2)",
            "model: 1 < bound and x /= 2; x in [0, 1], bound in [0, 2]",
        ),
        (
            "prove p: -1 < x <= 2 and\n(x) in [0, 1]",
            "p: -1 < x and x <= 2 and x in [0, 1]; x in [0, 1]",
        ),
    ] {
        assert_eq!(summary(&format!("{PRELUDE}{text}")).pop().unwrap(), meaning);
    }
}

#[test]
fn scoping_is_lexical() {
    for (text, inlined) in [
        ("def g = x + 1\ndef f(x) = g*x\nbound r = f(y)", "(x + 1)*y"),
        (
            "def g = x\nbound r = integral(g*x, x, 0, 1)",
            "integral(x*x_1, x_1, 0, 1)",
        ),
        (
            "def g = x\ndef f(x, x_1) = g + x - x_1\nbound r = f(2, 3)",
            "x + 2 - 3",
        ),
        (
            "def g = x\ndef f(x_1, x) = g + x - x_1\nbound r = f(2, 3)",
            "x + 3 - 2",
        ),
        (
            "def g = x\ndef f(x) = integral(g*x*x_1, x_1, 0, 1)\nbound r = f(2)",
            "integral(x*2*x_1_1, x_1_1, 0, 1)",
        ),
        (
            "def f(u) = integral(u*x, x, 0, u)\nbound r = f(x)",
            "integral(x*x_1, x_1, 0, x)",
        ),
        (
            "def f(u, v) = u - v\ndef g(v, u) = f(v, u)/f(u, v)\nbound r = g(x, y)",
            "(x - y)/(y - x)",
        ),
        ("def f(u) = 2\nbound r = f(1/x)", "2 + 0*(1/x)"),
        ("def c = 3\ndef f(c) = c^2\nbound r = f(x) + c", "x^2 + 3"),
    ] {
        assert_eq!(
            subject(&format!("{PRELUDE}{text}")).inline().to_string(),
            inlined
        );
    }
}

#[test]
fn substitution_is_simultaneous_and_captures_nothing() {
    let swap = HashMap::from([("x".to_owned(), expr("y")), ("y".to_owned(), expr("x"))]);
    assert_eq!(expr("x - y").substitute(&swap).to_string(), "y - x");
    let swapped = expr("integral(x*y, x, 0, 1)").substitute(&swap);
    assert_eq!(swapped.to_string(), "integral(x_1*x, x_1, 0, 1)");
    assert_eq!(Vec::from_iter(swapped.free_variables()), ["x"]);
}

#[test]
fn a_call_that_fixes_an_exponent_is_expanded() {
    let defs = "def p(u, n) = u^n\ndef q(k) = p(x, 2*k) + 1\ndef two(u) = 2*u\n";
    for (call, meaning) in [
        ("p(x, 2)", "x^2"),
        ("q(two(1))", "x^(2*(2*1)) + 1"),
        ("p(2, x) + p(x, pi) + q(y)", "p(2, x) + p(x, pi) + q(y)"),
    ] {
        assert_eq!(
            subject(&format!("{PRELUDE}{defs}bound r = {call}")).to_string(),
            meaning
        );
    }
}

#[test]
fn an_inlined_node_points_into_its_def() {
    let text = "def f(u) = ln(1 - u)\nbound r = f(2)";
    assert_eq!(&text[subject(text).inline().span()], "ln(1 - u)");
}

#[test]
fn files_read_alike_however_they_were_saved() {
    let clean = "% Cháves\nvar x in [-1, 1]\nprove p: x^2 * pi <= 4 and exp(x) >= 0\n";
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{clean}");
    let mut files = vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
        marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        b"% Ch\xe1ves \x93\x85\x94\nvar x in\xa0[\x961, 1]\nprove p: x\xb2 \xd7 pi <= 4 and exp(x) >= 0\r\n\x1a".to_vec(),
    ];
    files.extend(
        [
            marked.clone(),
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('\n', "\u{2028}"),
            clean.replace(' ', "\t"),
            clean.replace(' ', "\u{a0}"),
            clean.replace(' ', "\u{202f}\u{200b}"),
            clean.replace('^', "**"),
            clean.trim_end().to_owned(),
            "VAR x IN [-1, 1]\nPROVE p: x^2 * PI <= 4 AND EXP(x) >= 0".to_owned(),
            "var x ∈ [−1, 1]\nprove p: x² · π ≤ 4 ∧ exp(x) ≥ 0".to_owned(),
        ]
        .map(String::into_bytes),
    );
    for bytes in files {
        assert_eq!(
            summary(&decode(&bytes).unwrap()),
            summary(clean),
            "{bytes:?}"
        );
    }
}

#[test]
fn the_released_tree_keeps_what_is_shared() {
    let items = parse("def f(u) = u + 1\nbound r = f(1)*f(2)")
        .unwrap()
        .items;
    let [
        Item::Def(f),
        Item::Statement(Statement {
            task: Task::Bound { subject, .. },
            ..
        }),
    ] = &items[..]
    else {
        panic!("{items:?}")
    };
    let swapped = subject.body.substitute(&HashMap::new());
    for call in subject
        .body
        .children()
        .into_iter()
        .chain(swapped.children())
    {
        assert!(matches!(call.kind(), Kind::Call(def, _) if std::sync::Arc::ptr_eq(def, f)));
    }
    let doubling: String = (0..18)
        .map(|k| format!("def a{} = a{k} + a{k}\n", k + 1))
        .collect();
    let sum = self::subject(&format!("{PRELUDE}def a0 = x\n{doubling}bound r = a18")).inline();
    assert_eq!(sum.size(), (1 << 19) - 1);
    assert_eq!(sum.children()[0].address(), sum.children()[1].address());
}

#[test]
fn the_released_tree_refuses_the_rest_of_the_language() {
    for line in [
        "prove p: x < 1 or y < 1",
        "prove p: x in (0, 1)",
        "prove p: exists x: x < 1",
        "var x in (0, inf)\nbound p = x",
        "bound p = x where x < y",
        "roots p = x",
        "bound p = log2(x)",
        "def p = atan2(1, 2)\nbound r = 1",
        "model p = if x < y then x else y",
    ] {
        let errors = parse(&format!("{PRELUDE}{line}")).unwrap_err();
        assert!(
            errors.len() == 1 && errors[0].message.starts_with("`p` uses"),
            "{line}: {errors:?}"
        );
    }
}
