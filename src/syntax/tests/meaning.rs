//! What is accepted, and what it means.

use super::super::ast::{Expr, Kind};
use super::reading::{claim, last, shape, subject, summary};
use std::collections::HashMap;

#[test]
fn connectives_bind_as_documented() {
    for (text, tree) in [
        ("x = 1", "x = 1"),
        ("0 <= x = y < 1", "And(0 <= x; x = y; y < 1)"),
        ("not x < 1 and y < 1", "And(Not(x < 1); y < 1)"),
        ("not 0 < x < 1", "Not(And(0 < x; x < 1))"),
        ("not not -x < 1", "Not(Not(-x < 1))"),
        (
            "x < 1 or x < 2 and x < 3 or x < 4",
            "Or(x < 1; And(x < 2; x < 3); x < 4)",
        ),
        (
            "x < 1 or x < 2 implies x < 3",
            "Implies(Or(x < 1; x < 2); x < 3)",
        ),
        (
            "x < 1 implies x < 2 implies x < 3",
            "Implies(x < 1; Implies(x < 2; x < 3))",
        ),
        (
            "(x < 1 implies x < 2) implies x < 3",
            "Implies(Implies(x < 1; x < 2); x < 3)",
        ),
        (
            "x < 1 iff x < 2 implies x < 3",
            "Iff(x < 1; Implies(x < 2; x < 3))",
        ),
        (
            "x < 1 implies x < 2 iff x < 3",
            "Iff(Implies(x < 1; x < 2); x < 3)",
        ),
        (
            "(x < 1 and x < 2) and 3 < x < 4",
            "And(x < 1; x < 2; 3 < x; x < 4)",
        ),
        (
            "((x + 1)*2 < 1) or ((x))^2 - 1 in (0, 1]",
            "Or((x + 1)*2 < 1; x^2 - 1 in (0, 1])",
        ),
        ("(x)² < 1", "x^2 < 1"),
        (
            "(x in (0, 1] or (x in [2, inf)))",
            "Or(x in (0, 1]; x in [2, inf))",
        ),
        ("x in ((1 + y)/2, (2))", "x in ((1 + y)/2, 2)"),
        (
            "(if x < 1 then 1 else 2) < 3",
            "if x < 1 then 1 else 2 endif < 3",
        ),
        (
            "if x < 1 then 1 else 2 < 3 or y < 1",
            "Or(if x < 1 then 1 else 2 endif < 3; y < 1)",
        ),
    ] {
        assert_eq!(shape(&claim(&format!("prove p: {text}"))), tree);
    }
}

#[test]
fn every_spelling_and_layout_reads_alike() {
    let plain = "prove p: not x in (-inf, 0) or x = 1 implies y < 1 iff if x < y then 1 else 2 > 0";
    for text in [
        "prove p: ¬x ∈ (−∞, 0) ∨ x = 1 ⇒ y < 1 ⇔ if x < y then 1 else 2 > 0",
        "prove p: ¬(x in (-∞,0))∨x=1⟹y<1⟺if(x<y)then(1)else(2)endif>0",
        "prove p: not x in (-inf, 0) or x=1=>y<1<=>if x<y then 1 else 2>0",
        "PROVE p: NOT x IN (-INF, 0) OR x = 1 IMPLIES y < 1 IFF IF x < y THEN 1 ELSE 2 ENDIF > 0",
        "prove p: not\nx in (-inf, 0) or\nx = 1 =>\ny < 1 iff % why\n\nif\nx < y then\n1 else\n2 > 0",
        "prove p: not x in (-inf, 0)\n or x = 1\n ⇒ y < 1\n iff if x < y\n then 1\n else 2\n endif > 0",
    ] {
        assert_eq!(summary(text), summary(plain), "{text}");
    }
}

#[test]
fn the_last_branch_reaches_as_far_as_it_can() {
    for (text, meaning) in [
        (
            "if x < 1 then 1 else 2 + y",
            "if x < 1 then 1 else 2 + y endif",
        ),
        (
            "if x < 1 then 1 else 2 endif^2 + y",
            "if x < 1 then 1 else 2 endif^2 + y",
        ),
        (
            "3*if x < 1 then 1 else 2 + y",
            "3*if x < 1 then 1 else 2 + y endif",
        ),
        (
            "min(if x < 1 then 1 else 2, y)",
            "min(if x < 1 then 1 else 2 endif, y)",
        ),
        (
            "if x < 1 then if y < 1 then 1 else 2 else 3",
            "if x < 1 then if y < 1 then 1 else 2 endif else 3 endif",
        ),
        (
            "if x < 1 then 1 else if y < 1 then 2 else 3 endif + 4",
            "if x < 1 then 1 else if y < 1 then 2 else 3 endif + 4 endif",
        ),
        (
            "if x < 1 then 1 elsif y < 1 then 2 else 3 endif + 4",
            "if x < 1 then 1 else if y < 1 then 2 else 3 endif endif + 4",
        ),
    ] {
        assert_eq!(subject(&format!("bound r = {text}")).to_string(), meaning);
    }
}

#[test]
fn statements_mean_what_they_say() {
    for (text, meaning) in [
        ("var x in (0, pi]\nprove p: x > 0", "x > 0 | x in (0, pi]"),
        (
            "var x in (-inf, +inf)\nprove p: x = x",
            "x = x | x in (-inf, inf)",
        ),
        (
            "prove p: exists y, x: x < y",
            "exists x < y | x in [0, 1] | y in [0, 1]",
        ),
        (
            "prove p: ∃ x, y: x < 1",
            "exists x < 1 | x in [0, 1] | y in [0, 1]",
        ),
        (
            "def g = y\nprove p: exists y:\n g = 1",
            "exists g = 1 | y in [0, 1]",
        ),
        (
            "bound r = y where x < y or x = 1 with digits 3",
            "bound y where Or(x < y; x = 1) to 3 | x in [0, 1] | y in [0, 1]",
        ),
        (
            "bound r = 1/x\n where x > 0\n and x < 1\n with digits 2",
            "bound 1/x where And(x > 0; x < 1) to 2 | x in [0, 1]",
        ),
        (
            "bound r = y where x < 1\nbound s = r",
            "bound r to 4 | y in [0, 1]",
        ),
        ("roots z = x - 1", "roots x - 1 to 4 | x in [0, 1]"),
        (
            "roots z = cos(y) with digits 9",
            "roots cos(y) to 9 | y in [0, 1]",
        ),
        (
            "bound r = ATAN2(y, floor(x))",
            "bound atan2(y, floor(x)) to 4 | x in [0, 1] | y in [0, 1]",
        ),
    ] {
        assert_eq!(summary(text), meaning);
    }
}

#[test]
fn a_name_of_the_user_wins_wherever_it_can_stand() {
    for (text, meaning) in [
        (
            "def floor(u) = u + 1\nprove p: floor(x) < FLOOR(x)",
            "x + 1 < floor(x)",
        ),
        (
            "def atan2(u) = -u\ndef log2(u, v) = u*v\nprove p: atan2(x) < log2(x, y)",
            "-x < x*y",
        ),
        (
            "var sign in [0, 1]\nprove p: sign(sign) < 2",
            "sign(sign) < 2",
        ),
        (
            "def inf = 7\nprove p: x in (-inf, inf) and x in (0, ∞)",
            "And(x in (-7, 7); x in (0, inf))",
        ),
        (
            "def f(inf) = integral(t, t, 0, inf)\nprove p: f(2) < 3",
            "integral(t, t, 0, 2) < 3",
        ),
        ("def if = 7\nprove p: if - 1 < if", "7 - 1 < 7"),
        ("def if(u) = 2*u\nprove p: if(x) < if (y)", "2*x < 2*y"),
        ("def f(if) = if - 1\nprove p: f(x) < 0", "x - 1 < 0"),
        (
            "prove p: integral(if - 1, if, 0, 1) < 0",
            "integral(if - 1, if, 0, 1) < 0",
        ),
        ("def not = 7\nprove p: not - x < 1", "7 - x < 1"),
        (
            "def not(u) = 2*u\nprove p: not(x) < 1 or not (y < 1)",
            "Or(2*x < 1; Not(y < 1))",
        ),
        ("def exists = 7\nprove p: exists - 1 < exists", "7 - 1 < 7"),
        (
            "def or = 7\ndef implies = or\nprove iff: or < or or implies < or",
            "Or(7 < 7; 7 < 7)",
        ),
        (
            "def if = 7\ndef then = 8\ndef else = 9\nprove p: if if < then then else else if < 0",
            "if 7 < 8 then 9 else 7 endif < 0",
        ),
        (
            "def where = 7\nbound roots = where\nprove ode: x <\nroots or x < where",
            "Or(x < 7; x < 7)",
        ),
        ("prove not: x < 2\nprove p: not -x < 1", "Not(-x < 1)"),
    ] {
        assert_eq!(shape(&claim(text).inline()), meaning, "{text}");
    }
}

#[test]
fn an_argument_must_be_defined_even_where_its_def_skips_it() {
    let defs = "def pick(c, u) = if c > 0 then u else 0\n\
                def outer(v) = pick(x, v + 1)\n\
                def either(c, u) = if c > 0 then u else -u\n\
                def late(u) = if x > 0 and u > 0 then 1 else 0\n\
                def hidden(t) = integral(t, t, 0, 1)*pick(x, t)\n\
                def power(u, n) = if x > 0 then u^n else 0\n";
    for (call, meaning) in [
        ("pick(ln(x), sin(y)/2)", "pick(ln(x), sin(y)/2)"),
        ("either(x, ln(y))", "either(x, ln(y))"),
        ("pick(x, ln(y))", "pick(x, ln(y)) + 0*ln(y)"),
        ("pick(x, 1/0)", "pick(x, 1/0) + 0*(1/0)"),
        ("outer(1/y)", "outer(1/y) + 0*(1/y)"),
        ("late(sqrt(y))", "late(sqrt(y)) + 0*sqrt(y)"),
        ("hidden(ln(y))", "hidden(ln(y)) + 0*ln(y)"),
        (
            "power(ln(y), 2)",
            "if x > 0 then ln(y)^2 else 0 endif + 0*ln(y)",
        ),
        (
            "if y > 0 then pick(x, ln(y)) else 1/0",
            "if y > 0 then pick(x, ln(y)) + 0*ln(y) else 1/0 endif",
        ),
    ] {
        assert_eq!(
            subject(&format!("{defs}bound r = {call}")).to_string(),
            meaning
        );
    }
}

#[test]
fn a_condition_captures_nothing() {
    for (text, inlined) in [
        (
            "def g = x\ndef f(x) = if g < x then 1 else 0\nbound r = f(y)",
            "if x < y then 1 else 0 endif",
        ),
        (
            "def g = x\nbound r = integral(if x in (g, 1) then 1 else 0, x, 0, 1)",
            "integral(if x_1 in (x, 1) then 1 else 0 endif, x_1, 0, 1)",
        ),
        (
            "def f(u) = integral(if not u < x then 1 else 0, x, 0, 1)\nbound r = f(x)",
            "integral(if not (x < x_1) then 1 else 0 endif, x_1, 0, 1)",
        ),
    ] {
        assert_eq!(subject(text).inline().to_string(), inlined);
    }
    let name = |name: &str| Expr::new(Kind::Var(name.into()), 0..0);
    let swap = HashMap::from([("x".into(), name("y")), ("y".into(), name("x"))]);
    let swapped =
        claim("prove p: x in (y, inf) implies integral(x*y, x, 0, 1) = x").substitute(&swap);
    assert_eq!(
        swapped.to_string(),
        "y in (x, inf) implies integral(x_1*x, x_1, 0, 1) = y"
    );
}

#[test]
fn the_checker_gets_only_what_it_reads() {
    for (text, atoms) in [
        ("prove p: (0 < x < 1) and log2(y) in [0, 1]", Some(3)),
        ("prove p: x = 1", None),
        ("prove p: x < 1 and (x < 1 or y < 1)", None),
        ("prove p: x in [0, 1)", None),
        ("prove p: x < 1 + ceil(y)", None),
        ("prove p: x in [0, atan2(1, 1)]", None),
        (
            "def f(u) = if u < 0 then 0 else u\ndef g = f(1)\nprove p: x < g",
            None,
        ),
    ] {
        assert_eq!(
            claim(text).atoms().map(|atoms| atoms.len()),
            atoms,
            "{text}"
        );
    }
    for (domain, is_closed, as_claim) in [
        ("[0, 2]", true, "y in [0, 1] and z in [0, 2]"),
        ("(0, 2]", false, "y in [0, 1] and z in (0, 2]"),
        (
            "[0, floor(pi)]",
            false,
            "y in [0, 1] and z in [0, floor(pi)]",
        ),
        ("(-inf, inf)", false, "y in [0, 1]"),
    ] {
        let statement = last(&format!("var z in {domain}\nprove p: z < y"));
        assert_eq!(
            statement.closed_variables().is_some(),
            is_closed,
            "{domain}"
        );
        assert_eq!(statement.domain_claim().unwrap().to_string(), as_claim);
    }
}

fn random_claim(random: &mut fastrand::Rng, depth: u32) -> String {
    let pick = if depth == 0 {
        random.usize(..2)
    } else {
        random.usize(..7)
    };
    let [a, b] = [(); 2].map(|()| match pick {
        0 | 1 => random_expression(random, depth.saturating_sub(1)),
        _ => random_claim(random, depth - 1),
    });
    match pick {
        0 => format!("{a} {} {b}", ["<", "=", "/=", ">="][random.usize(..4)]),
        1 if random.bool() => format!("{a} in (-inf, {b}]"),
        1 => format!("{a} in [{b}, 1)"),
        2 => format!("not ({a})"),
        _ => format!("({a}) {} ({b})", ["and", "or", "implies", "iff"][pick - 3]),
    }
}

fn random_expression(random: &mut fastrand::Rng, depth: u32) -> String {
    if depth == 0 {
        return ["x", "-y", "(x + 1)*y"][random.usize(..3)].to_owned();
    }
    let [a, b] = [(); 2].map(|()| random_expression(random, depth - 1));
    match random.usize(..4) {
        0 => format!("({a}) - ({b})"),
        1 => format!("({a})^({b})"),
        2 => format!("atan2({a}, {b})"),
        _ => format!("(if {} then {a} else {b})", random_claim(random, depth - 1)),
    }
}

#[test]
fn printed_claims_read_back() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let written = claim(&format!("prove p: {}", random_claim(&mut random, 4)));
        let printed = claim(&format!("prove p: {written}"));
        assert_eq!(shape(&printed), shape(&written));
    }
}

#[test]
fn deep_brackets_and_long_chains_are_read() {
    let around = |inner: &str| "(".repeat(900) + inner + &")".repeat(900);
    assert_eq!(
        shape(&claim(&format!("prove p: {}", around("x < 1")))),
        "x < 1"
    );
    assert_eq!(
        shape(&claim(&format!("prove p: {} < 1", around("x")))),
        "x < 1"
    );
    let table = "if x < 1 then 1 else ".repeat(900);
    assert_eq!(subject(&format!("bound r = {table}0")).depth(), 901);
}
