//! A claim about a floating-point program, as a lemma and as the call of `check_floats` that shows it.

use super::checks::check::{Check, Checker};
use super::checks::rules::digits;
use super::names::Names;
use super::number::number;
use crate::stage::kernel::reals::{Ratio, to_rat};
use crate::stage::kernel::rounding::{Function, Id, Node, Op1, Op2, Program, Test};
use crate::stage::search::Rounded;
use crate::stage::syntax::{Relation, Sort, Statement, Variable};
use std::collections::{HashMap, HashSet};

/// The most nodes of a lemma with its `LET`s written out, which is how PVS reads those. A longer
/// one has a variable and an equation for each name.
const MAX_TREE: u64 = 800;

/// The same for a chain of exact products, on which PVS spends time exponential in its length.
const MAX_PRODUCT: u32 = 4;

fn longest_product(nodes: &[Node], shown: &[Id]) -> u32 {
    let mut lengths = vec![0; nodes.len()];
    for &i in shown {
        if let Node::Binary(Op2::Mul, a, b) = nodes[i] {
            lengths[i] = 1 + lengths[a].max(lengths[b]);
        }
    }
    lengths.into_iter().max().unwrap_or(0)
}

fn numeral(c: &Ratio) -> String {
    number(&to_rat(c), false).text
}

/// The text of each number. PVS folds a sum or product of two plain numerals as it substitutes, so
/// one of the two gets a power, which it leaves alone.
fn numerals(nodes: &[Node], shown: &[Id]) -> HashMap<Id, String> {
    let value = |i: Id| {
        if let Node::Number(c) = &nodes[i] {
            Some(c)
        } else {
            None
        }
    };
    let mut texts: HashMap<Id, String> = shown
        .iter()
        .filter_map(|&i| Some((i, numeral(value(i)?))))
        .collect();
    for &i in shown {
        // It also drops a plain 0 from a difference or a product.
        if let Node::Binary(Op2::Sub | Op2::Mul, a, b) = nodes[i]
            && let Some(zero) = [a, b]
                .into_iter()
                .find(|&operand| value(operand).is_some_and(Ratio::is_zero))
        {
            texts.insert(zero, "0^1".to_owned());
        }
        if let Node::Binary(Op2::Add | Op2::Sub | Op2::Mul, a, b) = nodes[i]
            && [a, b]
                .iter()
                .all(|operand| texts.get(operand).is_some_and(|text| !text.contains('^')))
        {
            let operand = if value(a).is_some_and(Ratio::is_int) {
                b
            } else {
                a
            };
            texts.insert(operand, format!("({})^1", texts[&operand]));
        }
    }
    texts
}

fn relation(relation: Relation) -> (&'static str, &'static str) {
    match relation {
        Relation::Lt => ("<", "fp_lt"),
        Relation::Le => ("<=", "fp_le"),
        Relation::Gt => (">", "fp_gt"),
        Relation::Ge => (">=", "fp_ge"),
        Relation::Ne => ("/=", "fp_ne"),
        Relation::Eq => ("=", "fp_eq"),
    }
}

fn test_term(test: &Test) -> String {
    match test {
        Test::Compare(by, a, b, d) => format!("fp_compare({}, {a}, {b}, {d})", relation(*by).1),
        Test::Within(i, a, b) => format!("fp_within({i}, {a}, {b})"),
        Test::Float(format, i) => format!("fp_float(binary{}, {i})", format.width()),
        Test::Finite(format, i) => format!("fp_finite(binary{}, {i})", format.width()),
        Test::Not(p) => format!("fp_not({})", test_term(p)),
        Test::And(p, q) => format!("fp_and({}, {})", test_term(p), test_term(q)),
        Test::Or(p, q) => format!("fp_or({}, {})", test_term(p), test_term(q)),
        Test::Implies(p, q) => format!("fp_implies({}, {})", test_term(p), test_term(q)),
    }
}

fn node_term(printer: &Printer, i: Id) -> String {
    match &printer.nodes[i] {
        Node::Input(place) => format!(
            "fp_input({}v_0{})",
            "v_next(".repeat(*place),
            ")".repeat(*place)
        ),
        Node::Number(_) => format!("fp_number({})", printer.numerals[&i]),
        Node::Unary(op, a) => {
            let op = match op {
                Op1::Neg => "fp_neg".into(),
                Op1::Abs => "fp_abs".into(),
                Op1::Floor => "fp_floor".into(),
                Op1::Two => "fp_two".into(),
                Op1::Call(function) => format!("fp_call({})", function.constructor()),
                Op1::Rounded(format) => format!("fp_rounded(binary{})", format.width()),
                Op1::Gap(format) => format!("fp_gap(binary{})", format.width()),
            };
            format!("fp_unary({op}, {a})")
        }
        Node::Binary(op, a, b) => {
            let op = match op {
                Op2::Add => "fp_add".into(),
                Op2::Sub => "fp_sub".into(),
                Op2::Mul => "fp_mul".into(),
                Op2::Div => "fp_div".into(),
                Op2::Min => "fp_min".into(),
                Op2::Max => "fp_max".into(),
                Op2::Library(format, ulps) => {
                    format!("fp_library(binary{}, {})", format.width(), numeral(ulps))
                }
            };
            format!("fp_binary({op}, {a}, {b})")
        }
        Node::If(test, a, b) => format!("fp_if({}, {a}, {b})", test_term(test)),
    }
}

fn listing(printer: &Printer, shown: &[Id]) -> String {
    match shown {
        [i] => format!("fp_let({i}, {})", node_term(printer, *i)),
        _ => {
            let (front, back) = shown.split_at(shown.len() / 2);
            format!(
                "fp_join({}, {})",
                listing(printer, front),
                listing(printer, back)
            )
        }
    }
}

/// How tightly a text binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Implication,
    Disjunction,
    Conjunction,
    Sum,
    Product,
    Atom,
}

struct Printer<'a> {
    nodes: &'a [Node],
    names: HashMap<Id, String>,
    numerals: HashMap<Id, String>,
}

fn bracketed((text, level): (String, Level), least: Level) -> String {
    if level >= least {
        text
    } else {
        format!("({text})")
    }
}

impl Printer<'_> {
    fn at(&self, i: Id, least: Level) -> String {
        self.names
            .get(&i)
            .cloned()
            .unwrap_or_else(|| bracketed(self.node(i), least))
    }

    fn node(&self, i: Id) -> (String, Level) {
        let call = |name: &str, operands: &[Id]| {
            let operands: Vec<String> = operands.iter().map(|&a| self.at(a, Level::Sum)).collect();
            (format!("{name}({})", operands.join(", ")), Level::Atom)
        };
        let infix = |sign: &str, a: Id, b: Id, level: Level, next: Level| {
            (
                format!("{} {sign} {}", self.at(a, level), self.at(b, next)),
                level,
            )
        };
        match self.nodes[i] {
            Node::Input(_) => (String::new(), Level::Atom),
            Node::Number(_) => {
                let text = self.numerals[&i].clone();
                let is_plain = text.chars().all(|c| c.is_ascii_digit() || c == '.');
                (text, if is_plain { Level::Atom } else { Level::Sum })
            }
            Node::Unary(op, a) => match op {
                Op1::Neg => (format!("-{}", self.at(a, Level::Atom)), Level::Sum),
                Op1::Abs => call("abs", &[a]),
                Op1::Floor => call("floor", &[a]),
                Op1::Two => call("two_to", &[a]),
                Op1::Call(Function::Sqrt) => call("sqrt0", &[a]),
                Op1::Call(Function::Ln) => call("ln0", &[a]),
                Op1::Call(Function::Log1p) => call("log1p0", &[a]),
                Op1::Call(function) => function
                    .unary()
                    .map_or(("pi".into(), Level::Atom), |function| {
                        call(function.row().pvs, &[a])
                    }),
                Op1::Rounded(format) => call(&format!("round{}", format.width()), &[a]),
                Op1::Gap(format) => call(&format!("ulp{}", format.width()), &[a]),
            },
            Node::Binary(ref op, a, b) => match op {
                Op2::Add => infix("+", a, b, Level::Sum, Level::Product),
                Op2::Sub => infix("-", a, b, Level::Sum, Level::Product),
                Op2::Mul => infix("*", a, b, Level::Product, Level::Atom),
                Op2::Div => (
                    infix("//", a, b, Level::Atom, Level::Atom).0,
                    Level::Product,
                ),
                Op2::Min => call("min", &[a, b]),
                Op2::Max => call("max", &[a, b]),
                Op2::Library(format, ulps) => {
                    let (exact, choice) = (self.at(a, Level::Sum), self.at(b, Level::Sum));
                    (
                        format!(
                            "libm{}({}, {exact}, {choice})",
                            format.width(),
                            numeral(ulps)
                        ),
                        Level::Atom,
                    )
                }
            },
            Node::If(ref test, a, b) => {
                let (a, b) = (self.at(a, Level::Sum), self.at(b, Level::Sum));
                (
                    format!("(IF {} THEN {a} ELSE {b} ENDIF)", self.test(test, true).0),
                    Level::Atom,
                )
            }
        }
    }

    /// Inside a term the connectives must nest as the checker's do. Outside, only their truth counts.
    fn test(&self, test: &Test, is_exact: bool) -> (String, Level) {
        let part = |p: &Test, least: Level| bracketed(self.test(p, is_exact), least);
        let value = |i: &Id| self.at(*i, Level::Sum);
        let first = |level: Level| if is_exact { Level::Atom } else { level };
        match test {
            Test::Compare(by, a, b, _) => (
                format!("{} {} {}", value(a), relation(*by).0, value(b)),
                Level::Atom,
            ),
            Test::Within(i, a, b) => (
                format!(
                    "{} ## [|{}, {}|]",
                    self.at(*i, Level::Atom),
                    value(a),
                    value(b)
                ),
                Level::Atom,
            ),
            Test::Float(format, i) => (
                format!("float{}?({})", format.width(), value(i)),
                Level::Atom,
            ),
            Test::Finite(format, i) => (
                format!("finite{}?({})", format.width(), value(i)),
                Level::Atom,
            ),
            Test::Not(p) => (format!("NOT ({})", self.test(p, is_exact).0), Level::Atom),
            Test::And(p, q) => (
                format!(
                    "{} AND {}",
                    part(p, first(Level::Conjunction)),
                    part(q, Level::Conjunction)
                ),
                Level::Conjunction,
            ),
            Test::Or(p, q) => (
                format!(
                    "{} OR {}",
                    part(p, Level::Conjunction),
                    part(q, Level::Disjunction)
                ),
                Level::Disjunction,
            ),
            Test::Implies(p, q) => (
                format!(
                    "{} IMPLIES {}",
                    part(p, Level::Disjunction),
                    part(q, Level::Disjunction)
                ),
                Level::Implication,
            ),
        }
    }
}

/// The nodes that get a name: each rounding, each operation that is used twice, and enough others
/// to keep the terms shallow.
fn named(nodes: &[Node], shown: &[Id], roots: &[Id], inputs: &[Id]) -> Vec<Id> {
    let (mut uses, mut depths) = (vec![0u32; nodes.len()], vec![0u32; nodes.len()]);
    (shown
        .iter()
        .flat_map(|&i| nodes[i].operands())
        .chain(roots.iter().copied()))
    .for_each(|a| uses[a] += 1);
    let mut is_named = |&i: &Id| {
        // A product counts double, so that no long one is left in a term.
        let own = if matches!(nodes[i], Node::Binary(Op2::Mul, ..)) {
            2
        } else {
            1
        };
        let depth = own
            + nodes[i]
                .operands()
                .into_iter()
                .map(|a| depths[a])
                .max()
                .unwrap_or(0);
        let is_leaf = matches!(
            nodes[i],
            Node::Input(_) | Node::Number(_) | Node::Unary(Op1::Call(Function::Pi), _)
        );
        let is_named = !is_leaf
            && !inputs.contains(&i)
            && (nodes[i].rounding().is_some() || uses[i] > 1 || depth > 6);
        depths[i] = if is_named { 0 } else { depth };
        is_named
    };
    shown.iter().copied().filter(|i| is_named(i)).collect()
}

/// The quantifier over the names, of which the first are those of the variables.
fn binder(names: &[String], variables: &[Variable]) -> String {
    let is_whole = |place: usize| {
        variables
            .get(place)
            .is_some_and(|v| v.sort == Sort::Integer)
    };
    let sorted = Vec::from_iter(
        names
            .iter()
            .enumerate()
            .map(|(place, name)| (name.as_str(), if is_whole(place) { "int" } else { "real" })),
    );
    let group = |alike: &[(&str, &str)]| {
        let names = Vec::from_iter(alike.iter().map(|(name, _)| *name));
        format!("({}: {})", names.join(", "), alike[0].1)
    };
    match Vec::from_iter(sorted.chunk_by(|a, b| a.1 == b.1).map(group)).join(", ") {
        groups if groups.is_empty() => groups,
        groups => format!("FORALL {groups}: "),
    }
}

/// The nodes that the claim needs.
fn needed(program: &Program, claim: &Test) -> Vec<Id> {
    let needed = program.needed(&claim.operands());
    (0..needed.len()).filter(|&i| needed[i]).collect()
}

fn arguments(printer: &Printer, shown: &[Id], rounded: &Rounded) -> Vec<String> {
    vec![
        listing(printer, shown),
        test_term(&rounded.claim),
        digits(&rounded.digits),
    ]
}

/// The arguments of `check_floats`, for a proof command.
pub fn float_certificate(rounded: &Rounded) -> String {
    let (nodes, shown) = (
        &rounded.program.nodes[..],
        needed(&rounded.program, &rounded.claim),
    );
    let printer = Printer {
        nodes,
        names: HashMap::new(),
        numerals: numerals(nodes, &shown),
    };
    arguments(&printer, &shown, rounded).join(", ")
}

/// The check, the names of the inputs, and the formula.
pub fn lemma(
    names: &mut Names,
    name: &str,
    statement: &Statement,
    rounded: &Rounded,
) -> (Check, Vec<String>, String) {
    let Rounded {
        program,
        stated: claim,
        inputs,
        labels,
        ..
    } = rounded;
    let (nodes, roots) = (&program.nodes[..], claim.operands());
    let (listed, shown) = (needed(program, &rounded.claim), needed(program, claim));
    let check = names.fresh(&format!("{name}_check"));
    let mut at: Vec<String> = statement
        .variables
        .iter()
        .map(|variable| names.written(&variable.name))
        .collect();
    let (mut taken, mut counts): (HashSet<String>, HashMap<String, u32>) =
        (at.iter().cloned().collect(), HashMap::new());
    let mut local = |stem: &str| loop {
        let count = counts.entry(stem.to_owned()).or_default();
        *count += 1;
        let name = names.unused(&format!(
            "{stem}{}{count}",
            if stem.ends_with(|c: char| c.is_ascii_digit()) {
                "_"
            } else {
                ""
            }
        ));
        if taken.insert(name.clone()) {
            break name;
        }
    };
    at.extend(
        inputs[statement.variables.len()..]
            .iter()
            .map(|_| local("result")),
    );
    let mut printer = Printer {
        nodes,
        names: inputs.iter().copied().zip(at.clone()).collect(),
        numerals: numerals(nodes, &listed),
    };
    let check = Check {
        name: check,
        checker: Checker::Floats,
        arguments: arguments(&printer, &listed, rounded),
    };
    let (mut bound, mut equations) = (Vec::new(), Vec::new());
    for i in named(nodes, &shown, &roots, inputs) {
        let name = local(labels.get(&i).map_or(
            if program.ideals[i] == i { "r" } else { "t" },
            String::as_str,
        ));
        equations.push(format!("{name} = {}", printer.node(i).0));
        printer.names.insert(i, name.clone());
        bound.push(name);
    }
    let mut sizes = vec![0u64; nodes.len()];
    for &i in &shown {
        sizes[i] = nodes[i]
            .operands()
            .into_iter()
            .fold(1, |size, a| sizes[a].saturating_add(size));
    }
    let is_short = roots
        .iter()
        .fold(0, |size, &root| sizes[root].saturating_add(size))
        <= MAX_TREE;
    let is_short = is_short && longest_product(nodes, &shown) <= MAX_PRODUCT;
    let text = |test: &Test| printer.test(test, false).0;
    let (domain, rest) = match claim {
        Test::Implies(domain, rest)
            if domain
                .operands()
                .iter()
                .all(|i| !printer.names.contains_key(i) || inputs.contains(i)) =>
        {
            (
                format!(
                    "{} IMPLIES",
                    bracketed(printer.test(domain, false), Level::Disjunction)
                ),
                text(rest),
            )
        }
        _ => (String::new(), text(claim)),
    };
    let (body, more) = match (bound.is_empty(), is_short) {
        (true, _) => (rest, &[][..]),
        (false, true) => (
            format!("LET {}\n      IN {rest}", equations.join(",\n          ")),
            &[][..],
        ),
        // They join the first quantifier: PVS is slow to substitute under many.
        (false, false) => (
            format!("{}\n      IMPLIES {rest}", equations.join(" AND\n      ")),
            &bound[..],
        ),
    };
    let binder = binder(&[&at, more].concat(), &statement.variables);
    let formula = format!("{binder}{domain}\n      {body}");
    (check, at, formula.trim_start().to_owned())
}
