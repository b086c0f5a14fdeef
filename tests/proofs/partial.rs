//! Partial operations on cases, inside definitions: PVS proves whatever tm2pvs has computed.

use crate::common::Folder;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use std::env;

const FILES: usize = 60;

/// Each `#` takes an operand. On the domain most are positive, so that many statements are defined.
const CASES: [&str; 16] = [
    "(if # <= 50 then # else 0)",
    "(if # > 50 then -1 else #)",
    "(if # < # then # else #)",
    "(if # > 0 and # < 1.5 then # else 2)",
    "(if # < 0 then 0 elsif # in [1, 1.5] then 1 else #)",
    "(if # = 0 or not # < 50 then 0 else #)",
    "(if 2*# /= 100 then 3 else 1/0.5 - 2)",
    "(if ln(#) < 5 implies sqrt(#) > 0.1 then # else -2)",
    "(2 - (if #/3 >= # then 1 else -#))",
    "(-min(-#, sign(-#)))",
    "abs(#)",
    "abs(-#)",
    "min(#, #)",
    "max(#, -#)",
    "sign(#)",
    "ceil(#)",
];
const PARTIAL: [&str; 11] = [
    "(1/#)",
    "(#/#)",
    "(#^(-1))",
    "(#^(-2))",
    "ln(#)",
    "ln(1 + #)",
    "sqrt(#)",
    "(#^0.5)",
    "(1/(-#))",
    "((-#)^(-3))",
    "(2/(#*#))",
];
const TOTAL: [&str; 4] = ["(# + #)", "(#*#)", "(#*(0.1*#))", "(# - 0.25)"];

/// Statements about `f`, of which each kind has its own commands for TCCs.
const STATEMENTS: [&str; 5] = [
    "prove s: f(x, y) < 100000",
    "prove s: f(x, 2) > -100000",
    "prove s: x < 1.75 implies g(x) + f(y, x) < 100000",
    "prove s: exists x: g(x) < 100000",
    "bound s = g(y) with digits 1",
];

/// Problems that were once computed and not proved.
const KNOWN: [&str; 1] = ["def f(u) = (if x*(0.1*u) <= 5 then 1 else 0)^(-2)\nprove s: f(x) > 0"];

fn filled(forms: &[&'static str], operand: BoxedStrategy<String>) -> BoxedStrategy<String> {
    let fill = |(form, operands): (&str, [String; 4])| {
        (operands.iter()).fold(form.to_owned(), |text, next| text.replacen('#', next, 1))
    };
    (select(forms.to_vec()), prop::array::uniform4(operand))
        .prop_map(fill)
        .boxed()
}

/// A partial operation on a case, in the `names`.
fn expression(names: &[&'static str]) -> BoxedStrategy<String> {
    let leaves = [names, names, &["1", "2", "0.5"]].concat();
    let leaf = select(leaves).prop_map(str::to_owned).boxed();
    let forms = [&CASES[..], &PARTIAL, &TOTAL, &TOTAL].concat();
    let operand = prop_oneof![3 => leaf.clone(), 1 => filled(&forms, leaf)].boxed();
    let case = filled(&CASES, operand.clone());
    let inner = prop_oneof![3 => case.clone(), 1 => filled(&TOTAL, case)].boxed();
    let partial = filled(&PARTIAL, inner);
    let around = filled(&forms, prop_oneof![partial.clone(), operand].boxed());
    prop_oneof![2 => partial, 1 => around].boxed()
}

fn problem() -> impl Strategy<Value = String> {
    let calls = prop_oneof![
        select(&["f(u, 1)", "f(u, u) + u", "f(abs(u), max(u, 1))"][..]).prop_map(str::to_owned),
        expression(&["u"]).prop_map(|e| format!("f({e}, u)")),
        expression(&["u"]),
    ];
    (
        expression(&["u", "v", "u", "x"]),
        calls,
        select(&STATEMENTS[..]),
    )
        .prop_map(|(f, g, statement)| format!("def f(u, v) = {f}\ndef g(u) = {g}\n{statement}"))
}

/// `TM2PVS_SEED` chooses other problems.
#[test]
#[ignore = "needs PVS"]
fn pvs_proves_all_that_is_computed_of_partial_operations_on_cases() {
    let seed = env::var("TM2PVS_SEED").map_or(1, |text| text.parse().unwrap());
    let random = TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]);
    let mut runner = TestRunner::new_with_rng(Config::default(), random);
    let generated = (0..FILES).map(|_| problem().new_tree(&mut runner).unwrap().current());
    let folder = Folder::with(&[]);
    for (number, text) in (KNOWN.map(str::to_owned).into_iter().chain(generated)).enumerate() {
        let text = format!("var x, y in [1, 2]\n{text}\n");
        folder.write(&format!("partial_{number}.tm"), &text);
    }
    let computed = folder.tm2pvs(&[".", "--json"]).statuses();
    let done = folder.tm2pvs(&["prove", ".", "--json", "--no-cache"]);
    let json = done.json();
    let files = json["files"].as_array().unwrap();
    assert_eq!(files.len(), computed.len(), "{}", done.err);

    let taken = files.iter().zip(&computed);
    let taken: Vec<_> = taken.filter(|(_, status)| *status == "computed").collect();
    println!("{} of {} are computed", taken.len(), files.len());
    assert!(taken.len() > FILES / 2);
    let rejected: Vec<String> = (taken.iter())
        .filter(|(file, _)| file["results"][0]["status"] != "proved")
        .map(|(file, _)| {
            let source = folder.read(file["input"].as_str().unwrap());
            format!("{source}{}", file["results"][0]["message"])
        })
        .collect();
    assert!(rejected.is_empty(), "{}", rejected.join("\n\n"));
}
