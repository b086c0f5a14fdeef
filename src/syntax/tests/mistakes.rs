//! What is refused, and with which hint.

use super::super::error::Error;
use super::super::file::parse;
use super::reading::{PRELUDE, subject};

/// The place and the only error of a text.
fn refusal(line: &str) -> (String, Error) {
    let text = format!("{PRELUDE}{line}");
    let errors = parse(&text).expect_err(line);
    let [error] = &errors[..] else {
        panic!("{line}: {errors:?}")
    };
    (text[error.span.clone()].to_owned(), error.clone())
}

/// Each row is a text, the place of its error, and a part of its message and of its help.
fn check(table: &str) {
    for row in table.trim().lines() {
        let cells: Vec<&str> = row.split('¦').map(str::trim).collect();
        let (place, error) = refusal(&cells[0].replace('⏎', "\n"));
        assert_eq!(place, cells[1], "{row}: {error:?}");
        assert!(error.message.contains(cells[2]), "{row}: {error:?}");
        match &error.help {
            Some(help) => assert!(
                !cells[3].is_empty() && help.contains(cells[3]),
                "{row}: {help}"
            ),
            None => assert_eq!(cells[3], "", "{row}"),
        }
    }
}

#[test]
fn mistakes_in_claims() {
    check(
        r"
        prove p: x => 1                      ¦ =>     ¦ found `=>`      ¦ `=>` means `implies`
        prove p: x == 1                      ¦ ==     ¦ not an operator ¦ `=`
        prove p: x <> 1                      ¦ <>     ¦ not an operator ¦ `/=`
        prove p: x < = 1                     ¦ < =    ¦ not an operator ¦ without a space
        prove p: x > 0 -> y > 0              ¦ ->     ¦ not an operator ¦ `implies`
        prove p: x > 0 <-> y > 0             ¦ <->    ¦ not an operator ¦ `iff`
        prove p: x > 0 || y > 0              ¦ |      ¦ character       ¦ `or`
        prove p: x > 0 /\ y > 0              ¦ \      ¦ character       ¦ `and`
        prove p: !(x > 0)                    ¦ !      ¦ character       ¦ `not`
        prove p: x > 0 xor y > 0             ¦ xor    ¦ found `xor`     ¦ not (a iff b)
        prove p: x > 1 implys y > 0          ¦ implys ¦ found `implys`  ¦ did you mean `implies`
        prove p: x > 1 when y > 0            ¦ when   ¦ found `when`    ¦
        prove p: x or y > 0                  ¦ or     ¦ expected `<`    ¦ whole claim
        prove p: x < 0 or 1                  ¦        ¦ expected `<`    ¦ each side
        prove p: x not in [0, 1]             ¦ not    ¦ found `not`     ¦ `not x in [0, 1]`
        prove p: (x > 0) + 1 > 0             ¦ +      ¦ found `+`       ¦ not a number
        prove p: 2*(x > 0) > 0               ¦ >      ¦ expected `)`    ¦ not a number
        prove p: x < 2 where x > 0           ¦ where  ¦ found `where`   ¦ implies
        prove p: exists z: z > 0             ¦ z      ¦ unknown name    ¦ var z in
        def c = 1⏎prove p: exists c: c > 0   ¦ c      ¦ not a `var`     ¦
        prove p: exists x, x: x > 0          ¦ x      ¦ repeated        ¦ remove
        prove p: exists x in [0, 1]: x > 0   ¦ in     ¦ expected `:`    ¦ `var`
        prove exists x: x > 0                ¦ exists ¦ a name and `:`  ¦ prove small:
    ",
    );
}

#[test]
fn mistakes_in_domains_and_statements() {
    check("
        var z in [0, inf]                        ¦ inf    ¦ cannot be closed ¦ `[a, inf)`
        var z in [-∞, 0]                         ¦ -∞     ¦ cannot be closed ¦ `(-inf, b]`
        var z in (inf, 0)                        ¦ inf    ¦ lower end        ¦ `[a, inf)`
        var z in (0, -inf)                       ¦ -inf   ¦ upper end        ¦ `(-inf, b]`
        var z in (1, 1]                          ¦ 1, 1   ¦ empty            ¦ `[1, 1]`
        var z in (1, 0]                          ¦ 1, 0   ¦ reversed         ¦ `[0, 1)`
        var z in (0, x)                          ¦ x      ¦ a constant       ¦
        var z in (0, 1                           ¦ (      ¦ never closed     ¦ `]` or `)`
        var z in [0, 1[                          ¦ [      ¦ expected `]`     ¦ round bracket
        var z in (0,5, 1)                        ¦ 0,5    ¦ decimal comma    ¦ `0.5`
        var z in [0, oo)                         ¦ oo     ¦ unknown name     ¦ `inf`
        var ∞ in [0, 1]                          ¦ ∞      ¦ built in         ¦ another name
        prove p: x < inf                         ¦ inf    ¦ not a number     ¦ end of an interval
        bound r = if x > 0 then 1                ¦ if     ¦ has no `else`    ¦ else b
        bound r = if x then 1 else 2             ¦ then   ¦ expected `<`     ¦ a condition is a claim
        bound r = if x > 0 1 else 2              ¦ 1      ¦ expected `then`  ¦ if c then
        bound r = if(x > 0, 1, 2)                ¦ ,      ¦ expected `)`     ¦ if c then
        bound r = 1 if x > 0 else 2              ¦ if     ¦ found `if`       ¦ if c then
        prove p: if x > 0 then y > 0 else y < 0  ¦ >      ¦ expected `else`  ¦ implies
        bound r = 1 implies 2                    ¦ implies ¦ found `implies` ¦ in a claim
        bound r = x with digits 3 where x > 0    ¦ where  ¦ found `where`    ¦ before its `with`
        model m = x where x > 0                  ¦ where  ¦ found `where`    ¦ only a `bound`
        roots r = x*y                            ¦ x*y    ¦ has 2 variables  ¦
        roots r = 2                              ¦ 2      ¦ has 0 variables  ¦
        roots r = x = 1                          ¦ =      ¦ found `=`        ¦ a - b
        roots r = x⏎bound s = r                  ¦ r      ¦ has no value     ¦
        bound r = integral(1/t, t, inf, inf)     ¦ inf, inf ¦ same infinity  ¦ whole line
    ");
}

#[test]
fn a_function_gets_no_hint_that_changes_its_meaning() {
    check(
        "
        bound r = gamma(x)           ¦ gamma      ¦ not built in     ¦
        bound r = acot(x)            ¦ acot       ¦ not built in     ¦
        bound r = binomial(3, 1)     ¦ binomial   ¦ not built in     ¦ `factorial(n)`
        bound r = prod(k, 1, 3, k^2) ¦ prod       ¦ not built in     ¦ `product(e, k, a, b)`
        bound r = sinc(x)            ¦ sinc       ¦ ambiguous        ¦ def sinc(u)
        bound r = round(x)           ¦ round      ¦ ambiguous        ¦ ties up
        bound r = sgn(x)             ¦ sgn        ¦ unknown function ¦ `sign(...)`
        bound r = expi(x)            ¦ expi       ¦ unknown function ¦ def expi(u) = ...
        bound r = log3(x)            ¦ log3       ¦ unknown function ¦ def log3(u) = ...
        bound r = sinn(x)            ¦ sinn       ¦ unknown function ¦ did you mean `sin`
        bound r = atan(y, x)         ¦ atan(y, x) ¦ takes 1 argument ¦ `atan2(y, x)`
        bound r = atan2(x)           ¦ atan2(x)   ¦ takes 2          ¦ `atan2(y, x)`
        def gain = 1⏎bound r = gains(x) ¦ gains   ¦ unknown function ¦ def gains(u) = ...
    ",
    );
}

#[test]
fn a_definition_that_is_offered_can_be_pasted() {
    for name in "exp2 exp10 sq sec csc cot sech csch coth sind cosd tand trunc sinc".split(' ') {
        let call = format!("bound r = {name}(x)");
        let help = refusal(&call).1.help.unwrap();
        let def = help.split('`').nth(1).unwrap();
        assert_eq!(
            subject(&format!("{def}\n{call}")).to_string(),
            format!("{name}(x)")
        );
    }
}

#[test]
fn input_past_a_limit_is_refused() {
    let doubling = |first: &str, step: &str| {
        let step = |k: usize| {
            format!(
                "def f{}(u) = {}\n",
                k + 1,
                step.replace('F', &format!("f{k}"))
            )
        };
        format!("def f0(u) = {first}\n") + &(0..60).map(step).collect::<String>()
    };
    for text in [
        format!("prove p: {}x < 1", "not ".repeat(100_000)),
        format!("prove p: {}x < 1", "x < 1 implies ".repeat(100_000)),
        format!("prove p: {}x < 1", "x < 1 iff ".repeat(100_000)),
        format!("prove p: {}x < 1", "x < 1 or ".repeat(1000)),
        format!("bound r = x where {}x < 1", "x < 1 or ".repeat(1000)),
        format!(
            "bound r = if {}x < 1 then 1 else 0",
            "x < 1 or ".repeat(1000)
        ),
        format!("bound r = {}x", "if ".repeat(100_000)),
        format!("bound r = {}0", "if x < 1 then 1 else ".repeat(50_000)),
        format!(
            "bound r = if x < 1 then 1 {}else 0",
            "elsif x < 1 then 1 ".repeat(50_000)
        ),
        format!(
            "bound r = {}x{}",
            "if 0 < ".repeat(60),
            " < 1 then 1 else 0".repeat(60)
        ),
        format!(
            "def f(u) = if x < 1 then u else 0\nbound r = {}ln(x){}",
            "f(".repeat(60),
            ")".repeat(60)
        ),
        doubling("u", "if F(u + 1) < F(u + 2) then 1 else 0"),
    ] {
        let errors = parse(&format!("{PRELUDE}{text}")).unwrap_err();
        assert!(
            errors.len() <= 2 && errors[0].message.contains("limit"),
            "{text:.60}: {errors:?}"
        );
    }
}
